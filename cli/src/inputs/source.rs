//! The bytes of one input, unpacked if they are compressed.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use arborxml::unpack::{Compression, Unpacked};

use super::Input;
use super::archives::InArchive;
use crate::report::explained;

pub type Bytes = Box<dyn Read + Send>;

pub struct Source {
    pub bytes: Bytes,
    pub packing: Packing,
}

/// How an input is packed. It can still be asked when the bytes have gone to a reader.
#[derive(Clone, Default)]
pub struct Packing {
    pub compression: Option<Compression>,
    is_padded: Arc<AtomicBool>,
}

impl Packing {
    /// What to say if zeros followed the compressed data that has been read. It is said once.
    pub fn take_complaint(&self) -> Option<String> {
        let is_padded = self.is_padded.swap(false, Ordering::Relaxed);
        self.compression.filter(|_| is_padded).map(|it| format!("zero bytes follow the {it} data"))
    }
}

pub fn unpack(raw: Bytes) -> io::Result<Source> {
    let unpacked = Unpacked::new(raw)?;
    let packing = Packing { compression: unpacked.compression(), ..Packing::default() };
    Ok(Source { bytes: Box::new(Watched { unpacked, packing: packing.clone() }), packing })
}

struct Watched {
    unpacked: Unpacked<Bytes>,
    packing: Packing,
}

impl Read for Watched {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.unpacked.read(buffer)?;
        self.packing.is_padded.store(self.unpacked.is_padded(), Ordering::Relaxed);
        Ok(length)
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

pub fn open_once(input: &Input) -> io::Result<Bytes> {
    if input.is_stdin() { Ok(Box::new(io::stdin())) } else { open_path(&input.path) }
}

/// A file, or a member of a zip file.
pub fn open_path(path: &Path) -> io::Result<Bytes> {
    match File::open(path) {
        Ok(file) => Ok(Box::new(file)),
        Err(error) => {
            let InArchive { archive, name, .. } = InArchive::locate(path).ok_or(error)??;
            Ok(Box::new(archive.member(&name)?))
        }
    }
}
