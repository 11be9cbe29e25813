//! A result that waits for its turn to be printed.

use std::fs::File;
use std::io::{self, Seek, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::report::explained;

const CHUNK: usize = 32 << 10;
/// Once all results together hold this many chunks, one that needs more moves to a temporary file.
const MAX_CHUNKS: usize = 512;

/// Chunks are used again, because fresh memory costs page faults that the threads queue for.
struct Pool {
    spare: Vec<Vec<u8>>,
    in_use: usize,
}

fn pool() -> MutexGuard<'static, Pool> {
    static POOL: Mutex<Pool> = Mutex::new(Pool { spare: Vec::new(), in_use: 0 });
    POOL.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The bytes written are those in the file, followed by those in the chunks.
#[derive(Default)]
pub struct Held {
    file: Option<File>,
    chunks: Vec<Vec<u8>>,
}

impl Held {
    pub fn is_empty(&self) -> bool {
        self.chunks.is_empty()
    }

    pub fn release(mut self, out: &mut impl Write) -> io::Result<()> {
        if let Some(file) = &mut self.file {
            file.rewind()?;
            io::copy(file, out)?;
        }
        self.chunks.iter().try_for_each(|chunk| out.write_all(chunk))
    }

    fn add_chunk(&mut self) -> io::Result<()> {
        if !self.chunks.is_empty() && (self.file.is_some() || pool().in_use >= MAX_CHUNKS) {
            let file = match &mut self.file {
                Some(file) => file,
                none => none.insert(tempfile::tempfile()?),
            };
            self.chunks.iter().try_for_each(|chunk| file.write_all(chunk))?;
            self.return_chunks();
        }
        let mut pool = pool();
        pool.in_use += 1;
        self.chunks.push(pool.spare.pop().unwrap_or_else(|| Vec::with_capacity(CHUNK)));
        Ok(())
    }

    fn return_chunks(&mut self) {
        self.chunks.iter_mut().for_each(Vec::clear);
        let mut pool = pool();
        pool.in_use -= self.chunks.len();
        pool.spare.append(&mut self.chunks);
    }
}

impl Write for Held {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        loop {
            if let Some(chunk) = self.chunks.last_mut().filter(|chunk| chunk.len() < CHUNK) {
                return chunk.write(&bytes[..bytes.len().min(CHUNK - chunk.len())]);
            }
            self.add_chunk()
                .map_err(|error| explained("cannot hold the result in a temporary file", &error))?;
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        self.return_chunks();
    }
}
