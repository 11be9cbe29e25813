//! A reader that unpacks whatever its source turns out to be.

use std::fmt;
use std::io::{self, BufRead, BufReader, Chain, Cursor, Read};

use crate::compression::{Compression, MAGIC_NUMBERS};
use crate::decoder::{Decoder, invalid};

const BUFFER: usize = 64 << 10;

/// The source, with the bytes that were looked at put back in front.
type Whole<R> = Chain<Cursor<Vec<u8>>, R>;

/// Reads a source that may be compressed. It goes by the first bytes and not by a name, so pipes
/// and `.svgz` files work, and anything else passes through as it is.
///
/// Several streams in a row read as one. Checksums are verified. The source must be blocking.
///
/// ```
/// # use arborxml::unpack::{Compression, Unpacked};
/// let mut file = Vec::new();
/// Compression::Zstd.pack(b"<a>", &mut file)?;
/// Compression::Zstd.pack(b"</a>", &mut file)?;
/// let unpacked = Unpacked::new(&file[..])?;
/// assert_eq!(unpacked.compression(), Some(Compression::Zstd));
/// assert_eq!(std::io::read_to_string(unpacked)?, "<a></a>");
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct Unpacked<R: Read>(Inner<R>);

enum Inner<R: Read> {
    Plain(Whole<R>),
    Packed(Streams<BufReader<Whole<R>>>),
}

struct Streams<R: BufRead> {
    compression: Compression,
    /// `None` after the end, or after a failure.
    current: Option<Decoder<R>>,
    has_ended: bool,
    is_padded: bool,
}

impl<R: Read> Unpacked<R> {
    /// Reads the first bytes, and no more of plain text than its first.
    pub fn new(mut source: R) -> io::Result<Self> {
        let mut start = Vec::new();
        let compression = loop {
            let mut candidates = MAGIC_NUMBERS.iter().filter(|(it, _)| it.starts_with(&start));
            match candidates.next() {
                Some(&(magic, compression)) if magic == start => break Some(compression),
                Some(_) if source.by_ref().take(1).read_to_end(&mut start)? == 1 => {}
                _ => break None,
            }
        };
        let whole = Cursor::new(start).chain(source);
        let Some(compression) = compression else { return Ok(Self(Inner::Plain(whole))) };
        let first = Decoder::new(compression, BufReader::with_capacity(BUFFER, whole));
        let current = Some(first.map_err(|error| explained(compression, &error))?);
        Ok(Self(Inner::Packed(Streams {
            compression,
            current,
            has_ended: false,
            is_padded: false,
        })))
    }

    /// How the source is compressed, if it is.
    pub fn compression(&self) -> Option<Compression> {
        match &self.0 {
            Inner::Plain(_) => None,
            Inner::Packed(streams) => Some(streams.compression),
        }
    }

    /// Whether zero bytes after a stream have been passed over, although the format does not
    /// provide for them. Tapes and block devices leave them.
    pub fn is_padded(&self) -> bool {
        matches!(&self.0, Inner::Packed(streams) if streams.is_padded)
    }
}

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match &mut self.0 {
            Inner::Plain(source) => source.read(buffer),
            // A decoder's answer to this would look like the end of its stream.
            Inner::Packed(_) if buffer.is_empty() => Ok(0),
            Inner::Packed(streams) => {
                streams.read(buffer).map_err(|error| explained(streams.compression, &error))
            }
        }
    }
}

impl<R: BufRead> Streams<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = &mut self.current {
            let length = decoder.read(buffer)?;
            if length > 0 {
                return Ok(length);
            }
            self.start_next()?;
        }
        if self.has_ended { Ok(0) } else { Err(invalid("it is broken at an earlier place")) }
    }

    fn start_next(&mut self) -> io::Result<()> {
        let Some(mut source) = self.current.take().map(Decoder::into_source) else { return Ok(()) };
        loop {
            let ahead = source.fill_buf()?;
            let zeros = ahead.iter().take_while(|&&byte| byte == 0).count();
            if ahead.is_empty() {
                self.has_ended = true;
                return Ok(());
            } else if zeros == 0 {
                self.current = Some(Decoder::new(self.compression, source)?);
                return Ok(());
            }
            self.is_padded |= self.compression != Compression::Xz;
            source.consume(zeros);
        }
    }
}

/// Says that it is the compression which is broken, not what is inside.
fn explained(compression: Compression, error: &io::Error) -> io::Error {
    let cause = match error.kind() {
        // Each decoder has its own words for this, such as "failed to fill whole buffer".
        io::ErrorKind::UnexpectedEof => "unexpected end of file".into(),
        _ => error.to_string(),
    };
    io::Error::new(error.kind(), format!("cannot unpack the {compression} data: {cause}"))
}

impl<R: Read> fmt::Debug for Unpacked<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Unpacked").field("compression", &self.compression()).finish_non_exhaustive()
    }
}
