//! The bytes of one input, unpacked if they are gzip.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::sync::{Mutex, PoisonError};

use flate2::read::MultiGzDecoder;

use super::Input;
use crate::report::explained;

const GZIP_MAGIC: [u8; 2] = [0x1F, 0x8B];

pub struct Source {
    pub bytes: Box<dyn Read>,
    pub is_gzip: bool,
}

/// Goes by the first bytes rather than the name, so that pipes and `.svgz` files work too.
pub fn unpack(mut raw: impl Read + 'static) -> io::Result<Source> {
    let mut magic = Vec::with_capacity(GZIP_MAGIC.len());
    raw.by_ref().take(GZIP_MAGIC.len() as u64).read_to_end(&mut magic)?;
    let is_gzip = magic == GZIP_MAGIC;
    let raw = Cursor::new(magic).chain(raw);
    let bytes: Box<dyn Read> =
        if is_gzip { Box::new(Gzip(MultiGzDecoder::new(raw))) } else { Box::new(raw) };
    Ok(Source { bytes, is_gzip })
}

/// Says that it is the compression which is broken, not the XML.
struct Gzip<R>(MultiGzDecoder<R>);

impl<R: Read> Read for Gzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| explained("cannot unpack the gzip data", &error))
    }
}

/// Temporary copies of the inputs that can be read only once, for commands that take two passes.
#[derive(Default)]
pub struct Copies(Mutex<HashMap<usize, File>>);

impl Copies {
    /// The copy of a pipe or of standard input, from its start.
    pub fn open(&self, input: &Input) -> io::Result<File> {
        let copies = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = copies().remove(&input.index);
        let mut copy = match known {
            Some(copy) => copy,
            None => {
                let mut original = open_once(input)?;
                let copied = tempfile::tempfile()
                    .and_then(|mut copy| io::copy(&mut original, &mut copy).map(|_| copy));
                copied
                    .map_err(|error| explained("cannot keep a copy for the second pass", &error))?
            }
        };
        copy.rewind()?;
        copies().insert(input.index, copy.try_clone()?);
        Ok(copy)
    }
}

pub fn open_once(input: &Input) -> io::Result<Box<dyn Read>> {
    Ok(if input.is_stdin() { Box::new(io::stdin()) } else { Box::new(File::open(&input.path)?) })
}
