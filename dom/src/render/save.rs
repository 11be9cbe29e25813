//! Writing a file whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::access;
use crate::base::{Error, Result};
use crate::tree::Document;

impl Document {
    /// Writes [`Document::to_bytes`] to a file, atomically: a full disk or a kill leaves the old
    /// file whole. Symbolic links are followed. A file that has these bytes already is left alone.
    ///
    /// # Errors
    ///
    /// As [`Document::to_bytes`], if the file cannot be written, or if it would not keep its
    /// permissions, its group and, on Linux and macOS, its extended attributes.
    ///
    /// ```
    /// # use arborxml_dom::Document;
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("a.xml");
    /// Document::parse("<a  k='v'/>")?.save(&path)?;
    /// assert_eq!(std::fs::read(&path)?, b"<a  k='v'/>");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let (path, bytes) = (path.as_ref(), self.to_bytes()?);
        let same_size = |old: fs::Metadata| old.is_file() && old.len() == bytes.len() as u64;
        if fs::metadata(path).is_ok_and(same_size) && fs::read(path).is_ok_and(|old| old == bytes) {
            return Ok(());
        }
        write_atomically(path, |file| Ok(file.write_all(&bytes)?))
    }
}

/// Replaces a file with what `fill` writes, as [`Document::save`] does: if anything fails, the old
/// file stays whole.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("a.xml");
/// arborxml_dom::write_atomically(&path, |file| Ok(file.write_all(b"<a/>")?))?;
/// assert_eq!(std::fs::read(&path)?, b"<a/>");
/// # Ok::<(), arborxml_dom::Error>(())
/// ```
pub fn write_atomically(
    path: impl AsRef<Path>,
    fill: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let write_to = |file: &File| {
        let mut writer = BufWriter::with_capacity(64 << 10, file);
        fill(&mut writer).and_then(|()| Ok(writer.flush()?))
    };
    let old = fs::metadata(&path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe must be written to, not replaced.
        return write_to(&File::create(path)?);
    }
    let target = final_target(path.as_ref())?;
    // A rename needs no right to write the file, so a read-only file must be refused here.
    let old = old.map(|_| File::options().append(true).open(&target)).transpose()?;
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
    let mut builder = tempfile::Builder::new();
    builder.prefix(".arborxml-").suffix(".tmp");
    #[cfg(unix)]
    if old.is_none() {
        // As for any new file, the umask then decides.
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    }
    let temporary = builder.tempfile_in(folder.unwrap_or(Path::new(".")))?;
    write_to(temporary.as_file())?;
    if let Some(old) = old {
        access::carry_over(&old, temporary.as_file()).map_err(|cause| {
            Error::from(cause)
                .with_hint("write the result to another file, and copy that over this one")
        })?;
    }
    temporary.as_file().sync_all()?;
    temporary.persist(target).map_err(|failure| failure.error)?;
    Ok(())
}

/// Follows symbolic links, also to a file that does not exist yet.
fn final_target(path: &Path) -> io::Result<PathBuf> {
    let mut target = path.to_owned();
    for _ in 0..40 {
        let Ok(link) = fs::read_link(&target) else { return Ok(target) };
        target = target.parent().unwrap_or(Path::new("")).join(link);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}
