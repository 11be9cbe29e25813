//! What every other layer uses: characters, names, places, errors, options and vector code.

#[forbid(unsafe_code)]
pub(crate) mod chars;
#[forbid(unsafe_code)]
pub(crate) mod charset;
#[forbid(unsafe_code)]
pub(crate) mod declarations;
#[forbid(unsafe_code)]
pub(crate) mod error;
#[forbid(unsafe_code)]
pub(crate) mod iso_2022_jp;
#[forbid(unsafe_code)]
pub(crate) mod markup;
#[allow(unsafe_code)]
pub(crate) mod memory;
#[forbid(unsafe_code)]
pub(crate) mod name;
#[forbid(unsafe_code)]
pub(crate) mod name_path;
#[forbid(unsafe_code)]
pub(crate) mod names;
#[forbid(unsafe_code)]
pub(crate) mod options;
#[forbid(unsafe_code)]
pub(crate) mod position;
#[forbid(unsafe_code)]
pub(crate) mod repertoire;
pub(crate) mod simd;
#[forbid(unsafe_code)]
pub(crate) mod spool;
#[forbid(unsafe_code)]
pub(crate) mod threads;

pub(crate) use arborxml_arena::{NameId, Span};
pub(crate) use charset::Charset;
pub use charset::CustomEncoding;
pub use error::{Error, ErrorKind, Result, Warning};
pub use name::{Name, NameRef};
pub(crate) use names::{Names, Symbol, fresh_serial};
pub use options::{Mode, ParseOptions};
pub use position::Position;
