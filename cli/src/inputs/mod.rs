//! Turns FILE arguments, folders, archives and lists into one ordered list of inputs.

pub mod archives;
pub mod dtd;
pub mod kind;
mod list;
pub mod source;
mod walk;

use std::collections::HashSet;
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, BufRead, BufReader, BufWriter, IsTerminal, Read, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::SpooledTempFile;

use crate::args::Common;
use crate::report::{PROGRAM, Problem};
use archives::InArchive;
use kind::Kind;

/// A longer list of paths moves to a temporary file.
const LIST_IN_MEMORY: usize = 1 << 20;

#[derive(Clone)]
pub struct Input {
    /// Its place in the list.
    pub index: usize,
    pub path: PathBuf,
}

impl Input {
    pub fn is_stdin(&self) -> bool {
        is_stdin(&self.path)
    }

    pub fn name(&self) -> String {
        if self.is_stdin() { "<stdin>".to_owned() } else { self.path.display().to_string() }
    }
}

/// What a command does with its inputs, as far as listing them is concerned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Read(Kind),
    /// Each is written back, so it must be a file, and is taken once however often it is named.
    Rewrite,
}

/// The paths, each ended by a NUL, in a form that can be read again in bounded memory.
pub struct Inputs {
    paths: SpooledTempFile,
    pub count: usize,
    /// Whether the arguments could stand for more than one file, whether or not they do today.
    pub several: bool,
    pub has_stdin: bool,
    /// Folders that could not be searched, which have been reported.
    pub failed_folders: usize,
}

impl Inputs {
    pub fn list(common: &Common, access: Access) -> Result<Self, Problem> {
        let mut lister = Lister {
            common,
            access,
            paths: BufWriter::new(SpooledTempFile::new(LIST_IN_MEMORY)),
            count: 0,
            stdin_taken: false,
            found_folder: false,
            failed_folders: 0,
            rewritten: HashSet::new(),
        };
        if common.files.is_empty() && common.files_from.is_none() {
            lister.add_default()?;
        }
        common.files.iter().try_for_each(|path| lister.add(path))?;
        let has_stdin = lister.stdin_taken;
        if let Some(list) = &common.files_from {
            lister.add_listed(list)?;
        }
        Ok(Self {
            paths: lister.paths.into_inner().map_err(io::IntoInnerError::into_error)?,
            count: lister.count,
            several: lister.found_folder || common.files.len() > 1 || common.files_from.is_some(),
            has_stdin,
            failed_folders: lister.failed_folders,
        })
    }

    pub fn read(&mut self) -> io::Result<impl Iterator<Item = io::Result<Input>>> {
        self.paths.rewind()?;
        let paths = BufReader::new(&mut self.paths).split(0).enumerate();
        Ok(paths.map(|(index, bytes)| Ok(Input { index, path: path_from_bytes(bytes?) })))
    }
}

struct Lister<'a> {
    common: &'a Common,
    access: Access,
    paths: BufWriter<SpooledTempFile>,
    count: usize,
    stdin_taken: bool,
    found_folder: bool,
    failed_folders: usize,
    rewritten: HashSet<u128>,
}

impl Lister<'_> {
    fn add_default(&mut self) -> Result<(), Problem> {
        if !self.common.glob.is_empty() {
            return self.add(Path::new("."));
        }
        if io::stdin().is_terminal() {
            return Err(Problem::error("no input").with_hint(
                "name a FILE or a folder, pipe something in, or give `-` to type it here",
            ));
        }
        self.add(Path::new("-"))
    }

    fn add_listed(&mut self, list: &Path) -> Result<(), Problem> {
        let unreadable = |error| Problem::from(error).within(list.display());
        let bytes: Box<dyn Read> = if is_stdin(list) {
            self.take_stdin()?;
            Box::new(io::stdin())
        } else {
            Box::new(File::open(list).map_err(unreadable)?)
        };
        for path in list::paths(bytes).map_err(unreadable)? {
            let path = path.map_err(unreadable)?;
            self.add(if is_stdin(&path) { Path::new("./-") } else { &path })?;
        }
        Ok(())
    }

    fn add(&mut self, path: &Path) -> Result<(), Problem> {
        if is_stdin(path) {
            if self.access == Access::Rewrite {
                return Err(Problem::error("standard input cannot be changed in place")
                    .with_hint("name a FILE, or leave out -i to print the result"));
            }
            self.take_stdin()?;
        } else if path.is_dir() {
            return self.add_folder(path);
        } else {
            return self.add_file(path, &self.common.glob);
        }
        Ok(self.push(path)?)
    }

    /// A zip file stands for the members that `globs` choose.
    fn add_file(&mut self, path: &Path, globs: &[String]) -> Result<(), Problem> {
        match InArchive::locate(path) {
            Some(Ok(place)) if place.is_folder() => {
                self.found_folder = true;
                let members = walk::members(path, &place, globs, self.kind())?;
                if members.is_empty() {
                    self.fail(path, &self.nothing_found("archive", globs));
                }
                members.iter().try_for_each(|member| self.push(member))?;
            }
            Some(Err(error)) => self.fail(path, &error.into()),
            _ => self.push(path)?,
        }
        Ok(())
    }

    fn kind(&self) -> Kind {
        if let Access::Read(kind) = self.access { kind } else { Kind::Xml }
    }

    fn add_folder(&mut self, folder: &Path) -> Result<(), Problem> {
        self.found_folder = true;
        let (globs, kind) = (&self.common.glob, self.kind());
        let mut found = false;
        for file in walk::files(folder, globs, kind)? {
            found = true;
            match file {
                // `--glob '*.docx'` chooses archives.
                Ok(path) if !globs.is_empty() && !kind.is_named_by(&path) => {
                    self.add_file(&path, &[])?
                }
                Ok(path) => self.push(&path)?,
                Err(error) => self.fail(folder, &Problem::error(error)),
            }
        }
        if !found {
            self.fail(folder, &self.nothing_found("folder", globs));
        }
        Ok(())
    }

    fn nothing_found(&self, container: &str, globs: &[String]) -> Problem {
        if !globs.is_empty() {
            return Problem::error(format!("no file in this {container} matches --glob"));
        }
        Problem::error(format!("no {} files in this {container}", self.kind()))
            .with_hint("choose files by name with --glob")
    }

    fn fail(&mut self, folder: &Path, problem: &Problem) {
        problem.print(&folder.display().to_string());
        self.failed_folders += 1;
    }

    fn take_stdin(&mut self) -> Result<(), Problem> {
        if std::mem::replace(&mut self.stdin_taken, true) {
            return Err(Problem::error("standard input is named twice, but can be read only once"));
        }
        if io::stdin().is_terminal() {
            Problem::note("reading from the terminal; end the input with Ctrl-D").print(PROGRAM);
        }
        Ok(())
    }

    fn push(&mut self, path: &Path) -> io::Result<()> {
        if self.access == Access::Rewrite
            && canonical(path).is_ok_and(|file| !self.rewritten.insert(fingerprint(&file)))
        {
            return Ok(());
        }
        self.count += 1;
        self.paths.write_all(path.as_os_str().as_encoded_bytes())?;
        self.paths.write_all(&[0])
    }
}

/// Whether a FILE stands for the files under it.
pub fn is_folder(path: &Path) -> bool {
    path.is_dir() || InArchive::locate(path).is_some_and(|it| it.is_ok_and(|it| it.is_folder()))
}

/// What is directly in a folder, which may be in an archive. Nothing, if it cannot be read.
pub fn entries(folder: &Path) -> Vec<PathBuf> {
    if let Some(Ok(place)) = InArchive::locate(folder) {
        let files = place.members().filter(|member| !member.contains('/'));
        return files.map(|member| folder.join(member)).collect();
    }
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect()
}

/// [`fs::canonicalize`] that also knows members of archives.
fn canonical(path: &Path) -> io::Result<PathBuf> {
    fs::canonicalize(path).or_else(|error| InArchive::locate(path).ok_or(error)??.canonical())
}

/// Stands for a path in sets that may hold millions, at 16 bytes each.
pub fn fingerprint(path: &Path) -> u128 {
    let mut hasher = DefaultHasher::new();
    path.hash(&mut hasher);
    let first = hasher.finish();
    path.hash(&mut hasher);
    u128::from(first) << 64 | u128::from(hasher.finish())
}

fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

#[cfg(unix)]
fn path_from_bytes(bytes: Vec<u8>) -> PathBuf {
    <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into()
}

#[cfg(not(unix))]
fn path_from_bytes(bytes: Vec<u8>) -> PathBuf {
    String::from_utf8_lossy(&bytes).into_owned().into()
}
