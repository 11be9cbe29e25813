//! Unpacking and packing the content of one member.

use std::fmt;
use std::io::{self, BufReader, Read, Write};

use flate2::CrcReader;
use flate2::read::DeflateDecoder;
use flate2::write::DeflateEncoder;
use rawzip::CompressionMethod;

use super::Entry;
use crate::compression::Compression;
use crate::decoder::{Decoder, invalid};

/// The content of a member of an [`Archive`](super::Archive), which has an example. Reading fails
/// if its size or its checksum is not what the archive states.
pub struct Member {
    content: CrcReader<Box<dyn Read + Send>>,
    remaining: u64,
    checksum: u32,
}

impl Member {
    pub(super) fn new(entry: &Entry, packed: impl Read + Send + 'static) -> io::Result<Self> {
        let content: Box<dyn Read + Send> = match entry.method {
            CompressionMethod::STORE => Box::new(packed),
            CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(packed)),
            other => Box::new(Decoder::new(compression_of(other)?, BufReader::new(packed))?),
        };
        let content = CrcReader::new(content);
        Ok(Self { content, remaining: entry.size, checksum: entry.checksum })
    }

    fn read_checked(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.content.read(buffer)?;
        let Some(remaining) = self.remaining.checked_sub(length as u64) else {
            return Err(invalid("it is larger than the archive states"));
        };
        self.remaining = remaining;
        if length == 0 && (remaining > 0 || self.content.crc().sum() != self.checksum) {
            return Err(invalid("the checksum does not match"));
        }
        Ok(length)
    }
}

impl Read for Member {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if buffer.is_empty() {
            return Ok(0);
        }
        self.read_checked(buffer).map_err(|error| {
            io::Error::new(error.kind(), format!("cannot unpack this member: {error}"))
        })
    }
}

pub(super) fn pack(method: CompressionMethod, content: &[u8]) -> io::Result<Vec<u8>> {
    let mut packed = Vec::new();
    match method {
        CompressionMethod::STORE => packed.extend(content),
        CompressionMethod::DEFLATE => {
            let mut encoder = DeflateEncoder::new(&mut packed, Default::default());
            encoder.write_all(content)?;
            encoder.finish()?;
        }
        other => compression_of(other)?.pack(content, &mut packed)?,
    }
    Ok(packed)
}

fn compression_of(method: CompressionMethod) -> io::Result<Compression> {
    match method {
        CompressionMethod::BZIP2 => Ok(Compression::Bzip2),
        CompressionMethod::XZ => Ok(Compression::Xz),
        CompressionMethod::ZSTD => Ok(Compression::Zstd),
        other => {
            let message = format!("this member's zip method, {other}, is not supported");
            Err(io::Error::new(io::ErrorKind::Unsupported, message))
        }
    }
}

impl fmt::Debug for Member {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Member").field("remaining", &self.remaining).finish_non_exhaustive()
    }
}
