//! Unpacks one stream of any format, and reads no further than its end.

use std::io::{self, BufRead, Read};

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;
use lzma_rust2::XzReader;
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use crate::compression::Compression;

/// The most history that a stream may ask to be kept: what `zstd --long=31` uses.
const LARGEST_WINDOW: u64 = 2 << 30;

pub(crate) enum Decoder<R: BufRead> {
    Gzip(Box<GzDecoder<R>>),
    Bzip2(BzDecoder<R>),
    Xz(Box<XzReader<R>>),
    Zstd(Box<Zstd<R>>),
    /// A zstd frame that holds no data, and has been passed over.
    Skipped(R),
}

impl<R: BufRead> Decoder<R> {
    pub fn new(compression: Compression, source: R) -> io::Result<Self> {
        Ok(match compression {
            Compression::Gzip => Self::Gzip(Box::new(GzDecoder::new(source))),
            Compression::Bzip2 => Self::Bzip2(BzDecoder::new(source)),
            Compression::Xz => {
                let most_kilobytes = (LARGEST_WINDOW >> 10) as u32;
                Self::Xz(Box::new(XzReader::new_mem_limit(source, false, most_kilobytes)))
            }
            Compression::Zstd => return Self::zstd(source),
        })
    }

    fn zstd(mut source: R) -> io::Result<Self> {
        let mut frame = FrameDecoder::new();
        frame.set_max_window_size(LARGEST_WINDOW);
        match frame.init(&mut source) {
            Ok(()) => Ok(Self::Zstd(Box::new(Zstd { frame, source }))),
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => {
                let skipped = io::copy(&mut source.by_ref().take(length.into()), &mut io::sink())?;
                match skipped == u64::from(length) {
                    true => Ok(Self::Skipped(source)),
                    false => Err(io::ErrorKind::UnexpectedEof.into()),
                }
            }
            Err(error) => Err(invalid(error)),
        }
    }

    /// The source, after the stream has been read to its end.
    pub fn into_source(self) -> R {
        match self {
            Self::Gzip(decoder) => decoder.into_inner(),
            Self::Bzip2(decoder) => decoder.into_inner(),
            Self::Xz(decoder) => decoder.into_inner(),
            Self::Zstd(decoder) => decoder.source,
            Self::Skipped(source) => source,
        }
    }
}

impl<R: BufRead> Read for Decoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Gzip(decoder) => decoder.read(buffer),
            Self::Bzip2(decoder) => decoder.read(buffer),
            Self::Xz(decoder) => decoder.read(buffer),
            Self::Zstd(decoder) => decoder.read(buffer),
            Self::Skipped(_) => Ok(0),
        }
    }
}

pub(crate) struct Zstd<R> {
    frame: FrameDecoder,
    source: R,
}

impl<R: Read> Read for Zstd<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Self { frame, source } = self;
        while frame.can_collect() == 0 && !frame.is_finished() {
            frame
                .decode_blocks(&mut *source, BlockDecodingStrategy::UptoBlocks(1))
                .map_err(invalid)?;
        }
        let length = frame.read(buffer)?;
        // The crate computes the checksum, but leaves comparing it to its user.
        let stated = frame.get_checksum_from_data();
        if length == 0 && stated.is_some() && stated != frame.get_calculated_checksum() {
            return Err(invalid("the checksum does not match"));
        }
        Ok(length)
    }
}

pub(crate) fn invalid(cause: impl ToString) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause.to_string())
}
