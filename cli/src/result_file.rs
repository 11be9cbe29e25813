//! A result that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::interrupt::{self, RemovedOnSignal};
use crate::report::explained;

/// A hidden file beside its final place, which is removed unless it is persisted. It names that
/// place in its errors, which would otherwise seem to be about the input.
pub struct ResultFile {
    out: BufWriter<File>,
    temporary: TempPath,
    path: PathBuf,
    _removal: RemovedOnSignal,
}

impl ResultFile {
    /// Makes the folders that are missing.
    pub fn create(path: PathBuf) -> io::Result<Self> {
        let folder = path.parent().unwrap_or(Path::new("."));
        let created = interrupt::uninterrupted(|| {
            let temporary = temporary_file_in(folder).or_else(|_| {
                fs::create_dir_all(folder)?;
                temporary_file_in(folder)
            })?;
            Ok((RemovedOnSignal::new(temporary.path()), temporary))
        });
        let (_removal, temporary) = created.map_err(|error| cannot_write(&path, error))?;
        let (file, temporary) = temporary.into_parts();
        Ok(Self { out: BufWriter::with_capacity(32 << 10, file), temporary, path, _removal })
    }

    /// Replaces whatever is at its final place.
    pub fn persist(mut self) -> io::Result<()> {
        // No sync: the input is still there, and one for each of many files would dominate.
        self.flush()?;
        drop(self.out);
        self.temporary
            .persist(&self.path)
            .map_err(|failure| cannot_write(&self.path, failure.error))
    }
}

impl Write for ResultFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes).map_err(|error| cannot_write(&self.path, error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush().map_err(|error| cannot_write(&self.path, error))
    }
}

/// With the permissions that any new file gets.
fn temporary_file_in(folder: &Path) -> io::Result<tempfile::NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".arborxml-").suffix(".tmp").make_in(folder, |path| File::create_new(path))
}

pub fn cannot_write(path: &Path, error: io::Error) -> io::Error {
    explained(&format!("cannot write {}", path.display()), &error)
}
