//! Bytes that wait to be read again, in memory while they are few and else in a temporary file.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;

/// How much stays in memory, and how much is read from the file at once.
const BUFFER: usize = 256 << 10;

/// The content is that of the file, followed by the tail.
#[derive(Debug, Default)]
pub struct Spool {
    /// Where the file goes, if not to the system's folder for temporary files.
    folder: Option<PathBuf>,
    file: Option<File>,
    file_length: u64,
    tail: Vec<u8>,
    /// A copy of the file from `window_start` on, which spares a system call for each small read.
    window: Vec<u8>,
    window_start: u64,
}

fn explained(error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot hold records in a temporary file: {error}"))
}

impl Spool {
    /// An empty spool whose file, if it comes to need one, is in `folder`.
    pub fn new(folder: Option<PathBuf>) -> Self {
        Self { folder, ..Self::default() }
    }

    /// The offset at which the next bytes will stand.
    pub fn end(&self) -> u64 {
        self.file_length + self.tail.len() as u64
    }

    /// Appends bytes. They stay together, in the file or in memory.
    pub fn push(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.tail.len() + bytes.len() <= BUFFER {
            self.tail.extend_from_slice(bytes);
            return Ok(());
        }
        self.append_to_file(bytes).map_err(explained)
    }

    fn append_to_file(&mut self, bytes: &[u8]) -> io::Result<()> {
        let file = match (&mut self.file, &self.folder) {
            (Some(file), _) => file,
            (none, Some(folder)) => none.insert(tempfile::tempfile_in(folder)?),
            (none, None) => none.insert(tempfile::tempfile()?),
        };
        file.seek(SeekFrom::Start(self.file_length))?;
        file.write_all(&self.tail)?;
        file.write_all(bytes)?;
        self.file_length += (self.tail.len() + bytes.len()) as u64;
        self.tail.clear();
        Ok(())
    }

    /// Replaces a part of what one call of [`Spool::push`] added.
    pub(crate) fn overwrite(&mut self, at: u64, bytes: &[u8]) -> io::Result<()> {
        self.window.clear();
        match &mut self.file {
            Some(file) if at < self.file_length => file
                .seek(SeekFrom::Start(at))
                .and_then(|_| file.write_all(bytes))
                .map_err(explained),
            _ => {
                self.tail[(at - self.file_length) as usize..][..bytes.len()].copy_from_slice(bytes);
                Ok(())
            }
        }
    }

    /// Fills `bytes` with a part of what one call of [`Spool::push`] added.
    pub fn read(&mut self, at: u64, bytes: &mut [u8]) -> io::Result<()> {
        let Some(file) = self.file.as_mut().filter(|_| at < self.file_length) else {
            bytes.copy_from_slice(&self.tail[(at - self.file_length) as usize..][..bytes.len()]);
            return Ok(());
        };
        let window_end = self.window_start + self.window.len() as u64;
        if at < self.window_start || at + bytes.len() as u64 > window_end {
            file.seek(SeekFrom::Start(at)).map_err(explained)?;
            if bytes.len() > BUFFER / 16 {
                return file.read_exact(bytes).map_err(explained);
            }
            self.window_start = at;
            self.window.resize(BUFFER.min((self.file_length - at) as usize), 0);
            file.read_exact(&mut self.window).map_err(explained)?;
        }
        bytes.copy_from_slice(&self.window[(at - self.window_start) as usize..][..bytes.len()]);
        Ok(())
    }

    /// Forgets the content. The file is kept, to be written over.
    pub(crate) fn clear(&mut self) {
        self.file_length = 0;
        self.tail.clear();
        self.window.clear();
    }
}
