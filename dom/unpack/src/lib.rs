//! Reads XML out of gzip, bzip2, xz and zstd data and out of zip archives, and puts it back.
//!
//! ```
//! use arborxml::Document;
//! use arborxml::unpack::{Compression, Unpacked};
//!
//! let mut file = Vec::new();
//! Compression::Xz.pack(b"<a>1</a>", &mut file)?;
//! let doc = Document::from_reader(Unpacked::new(&file[..])?)?;
//! assert_eq!(doc.root_element().text(), "1");
//! # Ok::<(), arborxml::Error>(())
//! ```

#![forbid(unsafe_code)]

// The layers, from the bottom up. Each imports only from those above it here.
mod compression;

mod decoder;

mod unpacked;

mod archive;

pub use archive::{Archive, Member};
pub use compression::Compression;
pub use unpacked::Unpacked;
