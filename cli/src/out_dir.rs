//! Where `--out-dir` puts each result.
//!
//! A result's name depends on its input's path and on the files beside that input, never on what
//! else is in the run. That is why a list can be split over processes.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};
use std::ffi::OsString;
use std::fs;
use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use crate::args::Common;
use crate::inputs::kind::{Kind, unpacked_name};
use crate::inputs::{self, Input, Inputs, fingerprint};
use crate::report::Problem;
use crate::result_file::{ResultFile, cannot_write};
use crate::task::Task;

pub struct OutDir {
    folder: PathBuf,
    extension: &'static str,
    kind: Kind,
    current: PathBuf,
    /// What the mirrored paths are relative to.
    base: PathBuf,
    /// For each input folder, the files that would get the same result as another.
    namesakes: Mutex<HashMap<PathBuf, HashSet<PathBuf>>>,
    /// The inputs that are not to be converted, by their place in the list.
    skipped: HashMap<usize, Skip>,
    /// The inputs that have the results' extension, so that a result could land on them.
    endangered: HashSet<u128>,
}

enum Skip {
    NamedBefore,
    ResultTaken,
}

impl OutDir {
    pub fn plan(
        folder: &Path,
        (kind, extension): (Kind, &'static str),
        common: &Common,
        inputs: &mut Inputs,
    ) -> Result<Self, Problem> {
        if inputs.has_stdin {
            return Err(Problem::error("--out-dir needs inputs with names, not standard input")
                .with_hint("name a FILE, or leave out --out-dir and redirect the output"));
        }
        let current = std::env::current_dir()?;
        let base = match &common.files[..] {
            [only] if common.files_from.is_none() && inputs::is_folder(only) => {
                absolute(&current, only)
            }
            _ => current.clone(),
        };
        let mut plan = Self {
            folder: folder.to_owned(),
            extension,
            kind,
            current,
            base,
            namesakes: Mutex::default(),
            skipped: HashMap::new(),
            endangered: HashSet::new(),
        };

        let may_hold_inputs = folder.exists();
        let mut owners = HashMap::new();
        for input in inputs.read()? {
            let Input { index, path } = input?;
            let owner = fingerprint(&identity(&plan.current, &path));
            match owners.entry(fingerprint(&plan.result_path(&path))) {
                Entry::Vacant(entry) => _ = entry.insert(owner),
                Entry::Occupied(entry) if *entry.get() == owner => {
                    plan.skipped.insert(index, Skip::NamedBefore);
                }
                Entry::Occupied(_) => _ = plan.skipped.insert(index, Skip::ResultTaken),
            }
            if may_hold_inputs {
                let file = fs::canonicalize(&path).ok();
                let at_risk = |name: &Path| plan.has_result_extension(name);
                let file = file.filter(|file| at_risk(file) || at_risk(&path));
                plan.endangered.extend(file.as_deref().map(fingerprint));
            }
        }
        fs::create_dir_all(folder).map_err(|error| cannot_write(folder, error))?;
        Ok(plan)
    }

    /// Writes an input's result whole, or not at all.
    pub fn write(
        &self,
        input: &Input,
        fill: impl FnOnce(&mut ResultFile) -> Result<(), Problem>,
    ) -> Result<(), Problem> {
        let path = self.result_path(&input.path);
        let refuse = |why| Err(Problem::error(format!("not converted: {} {why}", path.display())));
        match self.skipped.get(&input.index) {
            Some(Skip::NamedBefore) => return Ok(()),
            Some(Skip::ResultTaken) => return refuse("is already the result of another input"),
            None if self.is_input(&path) => return refuse("is an input, and would be overwritten"),
            None => {}
        }
        let mut file = ResultFile::create(path)?;
        fill(&mut file)?;
        Ok(file.persist()?)
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    fn is_input(&self, path: &Path) -> bool {
        !self.endangered.is_empty()
            && fs::canonicalize(path)
                .is_ok_and(|file| self.endangered.contains(&fingerprint(&file)))
    }

    fn result_path(&self, input: &Path) -> PathBuf {
        let input = absolute(&self.current, input);
        let relative: PathBuf = match input.strip_prefix(&self.base) {
            Ok(inside) => inside.to_owned(),
            Err(_) => input.components().filter(|it| matches!(it, Component::Normal(_))).collect(),
        };
        let mut name = if self.keeps_extension(&input) {
            relative.into_os_string()
        } else {
            unpacked_name(&relative).with_extension("").into_os_string()
        };
        name.push(".");
        name.push(self.extension);
        self.folder.join(name)
    }

    /// `x.xml` always becomes `x.json`. So does `x.svg`, unless an input with its stem stands
    /// beside it; then it becomes `x.svg.json`.
    fn keeps_extension(&self, input: &Path) -> bool {
        if input.extension().is_some_and(|extension| extension == self.kind.extension()) {
            return false;
        }
        let folder = input.parent().unwrap_or(input);
        let mut known = self.namesakes.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry(folder.to_owned()).or_insert_with(|| self.namesakes_in(folder)).contains(input)
    }

    /// Any file can be named as an input, so of those with one stem only one may keep the short
    /// name: the only one that is plainly of our kind.
    fn namesakes_in(&self, folder: &Path) -> HashSet<PathBuf> {
        let mut by_stem: HashMap<OsString, Vec<PathBuf>> = HashMap::new();
        let files = inputs::entries(folder).into_iter();
        // The results of an earlier run must not change the names in this one.
        for file in files.filter(|file| !self.has_result_extension(file)) {
            by_stem.entry(stem(&file)).or_default().push(file);
        }
        // Members of an archive are not on the disk.
        let is_file = |path: &Path| path.is_file() || !folder.is_dir();
        let mut namesakes = HashSet::new();
        for files in by_stem.into_values().filter(|files| files.len() > 1) {
            let (plain, others): (Vec<_>, Vec<_>) =
                files.into_iter().partition(|file| is_file(file) && self.kind.includes(file));
            namesakes.extend(others);
            if plain.len() > 1 {
                namesakes.extend(plain);
            }
        }
        namesakes
    }

    fn has_result_extension(&self, file: &Path) -> bool {
        file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(self.extension))
    }
}

fn stem(path: &Path) -> OsString {
    unpacked_name(path).file_stem().unwrap_or_default().to_owned()
}

/// Resolves `.` and `..` by spelling alone, so that no result can leave the output folder.
fn absolute(current: &Path, path: &Path) -> PathBuf {
    let mut resolved = PathBuf::new();
    for component in current.join(path).components() {
        if component == Component::ParentDir {
            resolved.pop();
        } else {
            resolved.push(component);
        }
    }
    resolved
}

/// [`absolute`] as the system resolves it: `..` after a link leaves the link's target.
fn identity(current: &Path, path: &Path) -> PathBuf {
    let mut resolved = PathBuf::new();
    for component in current.join(path).components() {
        if component != Component::ParentDir {
            resolved.push(component);
            continue;
        }
        if resolved.is_symlink() {
            resolved = fs::canonicalize(&resolved).unwrap_or(resolved);
        }
        resolved.pop();
    }
    resolved
}

/// Does the work for one input, with its output going to its own file if there is a folder.
pub fn or_printed(
    out_dir: Option<&OutDir>,
    task: &mut Task<'_>,
    work: impl FnOnce(&mut Task<'_>) -> Result<(), Problem>,
) -> Result<(), Problem> {
    match out_dir {
        Some(out_dir) => out_dir.write(task.input, |file| task.redirected(file, work)),
        None => work(task),
    }
}
