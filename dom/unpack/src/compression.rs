//! The formats that compress one stream of bytes: how to tell them, and how to write them.

use std::fmt;
use std::io::{self, Read, Write};

use lzma_rust2::{XzOptions, XzWriter};
use ruzstd::decoding::StreamingDecoder;
use ruzstd::encoding::CompressionLevel;

/// A way to compress a file.
///
/// ```
/// # use arborxml::unpack::Compression;
/// assert_eq!(Compression::from_extension("BZ2"), Some(Compression::Bzip2));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Compression {
    /// `.gz`, and so `.svgz`.
    Gzip,
    /// `.bz2`.
    Bzip2,
    /// `.xz`.
    Xz,
    /// `.zst`.
    Zstd,
}

/// How each format's streams start.
pub(crate) const MAGIC_NUMBERS: [(&[u8], Compression); 5] = [
    (b"\x1F\x8B", Compression::Gzip),
    (b"BZh", Compression::Bzip2),
    (b"\xFD7zXZ\0", Compression::Xz),
    (b"\x28\xB5\x2F\xFD", Compression::Zstd),
    // The frame of other data that `pzstd` puts first.
    (b"\x50\x2A\x4D\x18", Compression::Zstd),
];

/// What the `xz` command uses.
const XZ_PRESET: u32 = 6;

impl Compression {
    /// The format whose files usually have this extension, in any case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "gz" => Some(Self::Gzip),
            "bz2" => Some(Self::Bzip2),
            "xz" => Some(Self::Xz),
            "zst" | "zstd" => Some(Self::Zstd),
            _ => None,
        }
    }

    /// Writes `bytes` as one stream of this format, at its usual level; zstd at its fastest. The
    /// [module](crate) has an example.
    pub fn pack(self, bytes: &[u8], mut out: impl Write) -> io::Result<()> {
        self.pack_to(bytes, &mut out)
    }

    fn pack_to(self, bytes: &[u8], out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Gzip => {
                let mut encoder = flate2::write::GzEncoder::new(out, Default::default());
                encoder.write_all(bytes)?;
                encoder.finish().map(drop)
            }
            Self::Bzip2 => {
                let mut encoder = bzip2::write::BzEncoder::new(out, bzip2::Compression::best());
                encoder.write_all(bytes)?;
                encoder.finish().map(drop)
            }
            Self::Xz => {
                let mut options = XzOptions::with_preset(XZ_PRESET);
                // Setting up the full dictionary would take longer than packing a small file.
                let needed = u32::try_from(bytes.len()).unwrap_or(u32::MAX);
                let dictionary = &mut options.lzma_options.dict_size;
                *dictionary = needed.clamp(lzma_rust2::DICT_SIZE_MIN, *dictionary);
                let mut encoder = XzWriter::new(out, options)?;
                encoder.write_all(bytes)?;
                encoder.finish().map(drop)
            }
            Self::Zstd => out.write_all(&checked_zstd(bytes)?),
        }
    }
}

/// The zstd encoder is much younger than the others, and its output may replace the only copy.
fn checked_zstd(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let packed = ruzstd::encoding::compress_to_vec(bytes, CompressionLevel::Fastest);
    let mut unpacked = Vec::with_capacity(bytes.len());
    StreamingDecoder::new(&packed[..]).map_err(io::Error::other)?.read_to_end(&mut unpacked)?;
    if unpacked != bytes {
        return Err(io::Error::other("the data did not survive packing with zstd"));
    }
    Ok(packed)
}

impl fmt::Display for Compression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Gzip => "gzip",
            Self::Bzip2 => "bzip2",
            Self::Xz => "xz",
            Self::Zstd => "zstd",
        })
    }
}
