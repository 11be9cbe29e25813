//! Zip files as folders: finding a member by its path, and changing members in place.

use std::collections::{BTreeMap, VecDeque};
use std::fs;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use arborxml::unpack::Archive;
use tempfile::SpooledTempFile;

use crate::report::{Problem, explained};

/// Inputs are worked on in order, so few archives are in use at a time.
const MOST_KEPT_OPEN: usize = 32;
/// More changed content than this waits in a temporary file.
const CHANGES_IN_MEMORY: usize = 16 << 20;

/// A path that is a zip file, or leads into one.
pub struct InArchive {
    /// The zip file's own path.
    pub file: PathBuf,
    pub archive: Arc<Archive>,
    /// The name of a member or of a folder of members. It is empty for the whole archive.
    pub name: String,
}

impl InArchive {
    /// `None` if `path` has nothing to do with a zip file.
    pub fn locate(path: &Path) -> Option<io::Result<Self>> {
        let file =
            path.ancestors().find(|start| start.exists()).filter(|file| Archive::is_zip(file))?;
        let parts = path.strip_prefix(file).ok()?.components();
        let parts = parts.filter(|part| *part != Component::CurDir);
        let parts: Vec<_> = parts.map(|part| part.as_os_str().to_string_lossy()).collect();
        let name = parts.join("/");
        Some(open(file).map(|archive| Self { file: file.to_owned(), archive, name }))
    }

    /// The names of the members under this place, relative to it.
    pub fn members(&self) -> impl Iterator<Item = &str> {
        self.archive.names().filter_map(|member| match self.name.as_str() {
            "" => Some(member),
            folder => member.strip_prefix(folder)?.strip_prefix('/'),
        })
    }

    pub fn is_folder(&self) -> bool {
        self.name.is_empty()
            || (!self.archive.contains(&self.name) && self.members().next().is_some())
    }

    /// The same for every path that leads here.
    pub fn canonical(&self) -> io::Result<PathBuf> {
        Ok(fs::canonicalize(&self.file)?.join(&self.name))
    }
}

/// Reading the directory again for each member would take quadratic time.
fn open(file: &Path) -> io::Result<Arc<Archive>> {
    let mut recent = RECENT.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, archive)) = recent.iter().find(|(known, _)| known == file) {
        return Ok(archive.clone());
    }
    let archive = Arc::new(Archive::open(file)?);
    recent.truncate(MOST_KEPT_OPEN - 1);
    recent.push_front((file.to_owned(), archive.clone()));
    Ok(archive)
}

static RECENT: Mutex<VecDeque<(PathBuf, Arc<Archive>)>> = Mutex::new(VecDeque::new());

/// New content for members, kept to the end of the run so that each archive is replaced once.
pub struct ChangedMembers(Mutex<Changes>);

struct Changes {
    contents: SpooledTempFile,
    /// By the canonical path of the archive.
    archives: BTreeMap<PathBuf, ChangedArchive>,
}

struct ChangedArchive {
    /// As the user named it.
    file: PathBuf,
    members: Vec<ChangedMember>,
}

struct ChangedMember {
    name: String,
    /// Where its content is in [`Changes::contents`].
    start: u64,
    length: usize,
}

impl ChangedMembers {
    pub fn new() -> Self {
        let contents = SpooledTempFile::new(CHANGES_IN_MEMORY);
        Self(Mutex::new(Changes { contents, archives: BTreeMap::new() }))
    }

    pub fn add(&self, member: &InArchive, content: &[u8]) -> io::Result<()> {
        let canonical = fs::canonicalize(&member.file)?;
        let mut changes = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let start = changes.contents.seek(SeekFrom::End(0))?;
        let kept = changes.contents.write_all(content);
        kept.map_err(|error| explained("cannot hold the result in a temporary file", &error))?;
        let unchanged = || ChangedArchive { file: member.file.clone(), members: Vec::new() };
        let archive = changes.archives.entry(canonical).or_insert_with(unchanged);
        archive.members.push(ChangedMember {
            name: member.name.clone(),
            start,
            length: content.len(),
        });
        Ok(())
    }

    /// Replaces each archive whole or not at all. Reports those that fail, and tells whether none did.
    pub fn write_all(&mut self) -> bool {
        // Some systems cannot replace a file that is open.
        RECENT.lock().unwrap_or_else(PoisonError::into_inner).clear();
        let changes = self.0.get_mut().unwrap_or_else(PoisonError::into_inner);
        let mut are_written = true;
        for archive in std::mem::take(&mut changes.archives).into_values() {
            if let Err(error) = archive.write(&mut changes.contents) {
                let problem = Problem::from(error).within("cannot write the archive");
                problem.print(&archive.file.display().to_string());
                are_written = false;
            }
        }
        are_written
    }
}

impl ChangedArchive {
    fn write(&self, contents: &mut SpooledTempFile) -> arborxml::Result<()> {
        let mut loaded = Vec::new();
        for member in &self.members {
            let mut content = vec![0; member.length];
            contents.seek(SeekFrom::Start(member.start))?;
            contents.read_exact(&mut content)?;
            loaded.push((member.name.as_str(), content));
        }
        let changes = loaded.iter().map(|(name, content)| (*name, content.as_slice()));
        crate::interrupt::write_atomically(&self.file, |file| {
            Ok(Archive::open(&self.file)?.write_with(changes, file)?)
        })
    }
}
