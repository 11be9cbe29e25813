//! A result that waits for its turn to be printed.

use std::fs::File;
use std::io::{self, Seek, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::report::explained;

/// More than this moves to a temporary file.
const IN_MEMORY: usize = 1 << 20;

/// Buffers to use again. Fresh ones cost page faults, which the threads would queue for.
static SPARE: Mutex<Vec<Vec<u8>>> = Mutex::new(Vec::new());

fn spare() -> MutexGuard<'static, Vec<Vec<u8>>> {
    SPARE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The bytes written are those in the file, followed by those in memory.
pub struct Held {
    file: Option<File>,
    memory: Vec<u8>,
}

impl Held {
    pub fn new() -> Self {
        Self { file: None, memory: spare().pop().unwrap_or_default() }
    }

    pub fn is_empty(&self) -> bool {
        self.file.is_none() && self.memory.is_empty()
    }

    pub fn release(mut self, out: &mut impl Write) -> io::Result<()> {
        if let Some(mut file) = self.file {
            file.rewind()?;
            io::copy(&mut file, out)?;
        }
        out.write_all(&self.memory)?;
        self.memory.clear();
        spare().push(self.memory);
        Ok(())
    }

    fn spill(&mut self, more: &[u8]) -> io::Result<()> {
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(tempfile::tempfile()?),
        };
        file.write_all(&self.memory)?;
        self.memory.clear();
        file.write_all(more)
    }
}

impl Write for Held {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.memory.len() + bytes.len() <= IN_MEMORY {
            return self.memory.write(bytes);
        }
        let spilled = self.spill(bytes).map(|()| bytes.len());
        spilled.map_err(|error| explained("cannot hold the result in a temporary file", &error))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
