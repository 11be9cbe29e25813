//! Which paths of an outline become tables, and what those are called.

use arborxml_dom::{Error, ErrorKind, Result};
use foldhash::{HashMap, HashSet};

use super::columns::PathColumn;
use super::{Outline, PathId, Step, TOP};

/// Each table is an open file, and systems allow about a thousand.
const MOST_TABLES: usize = 500;
/// In all tables together.
const MOST_COLUMNS: usize = 10_000;
/// With an extension, a name must stay within the 255 bytes that file systems allow.
const LONGEST_NAME: usize = 200;

/// The columns that link tables.
pub(crate) const KEY_COLUMNS: [&str; 3] = ["_file", "_id", "_parent_id"];

pub(crate) struct PathTable {
    pub path: PathId,
    pub name: String,
    /// Without the key columns.
    pub columns: Vec<PathColumn>,
}

impl Outline {
    /// In an outline with a nameless top.
    pub(crate) fn is_table(&self, id: PathId) -> bool {
        let path = &self.paths[id];
        id != TOP
            && path.step == Step::Element
            && (path.parent == TOP || path.facts.repeats || path.facts.nests)
    }

    /// Keeps to the limits. It is quick enough to be asked whenever the outline has grown.
    pub(crate) fn check_size(&self, as_tables: bool) -> Result<()> {
        let has_value = |path: &&super::Path| {
            path.facts.has_text || !(path.facts.has_children || path.facts.has_attributes)
        };
        let too_many = if as_tables
            && (0..self.paths.len()).filter(|&id| self.is_table(id)).count() > MOST_TABLES
        {
            format!("{MOST_TABLES} tables")
        } else if self.paths.iter().filter(has_value).count() > MOST_COLUMNS
            || self.paths.len() > 4 * MOST_COLUMNS
        {
            format!("{MOST_COLUMNS} columns")
        } else {
            return Ok(());
        };
        Err(Error::new(ErrorKind::Limit, format!("this passes the limit of {too_many}")).with_hint(
            "choose the elements that you need with `Conversion::of_records`, or convert to JSON",
        ))
    }

    /// Outer tables come before those inside them.
    pub(crate) fn tables(&self) -> Vec<PathTable> {
        let children = self.children();
        let paths: Vec<_> = (0..self.paths.len()).filter(|&id| self.is_table(id)).collect();
        let table = |(&path, name)| {
            let columns = self.columns(path, &children, |id| self.is_table(id), &KEY_COLUMNS);
            PathTable { path, name, columns }
        };
        paths.iter().zip(self.table_names(&paths)).map(table).collect()
    }

    /// Names that clash get one more ancestor each, until they differ or there is none left.
    fn table_names(&self, paths: &[PathId]) -> Vec<String> {
        let mut names: Vec<_> = paths.iter().map(|&id| file_name(self.name(id))).collect();
        let mut above: Vec<_> = paths.iter().map(|&id| self.outwards(id).skip(1)).collect();
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            // Some file systems, and SQL, ignore case.
            let mut users: HashMap<String, usize> = HashMap::default();
            names.iter().for_each(|name| *users.entry(name.to_lowercase()).or_default() += 1);
            for (name, above) in names.iter_mut().zip(&mut above) {
                let must_grow = users[&name.to_lowercase()] > 1 && name.len() < LONGEST_NAME;
                if let Some(ancestor) = must_grow.then(|| above.next()).flatten() {
                    *name = format!("{}_{name}", file_name(self.name(ancestor)));
                    has_grown = true;
                }
            }
        }
        let mut taken = HashSet::default();
        for (name, &id) in names.iter_mut().zip(paths) {
            let stem = file_name(self.paths[id].table_name.as_deref().unwrap_or(name));
            let numbered = (2..).map(|copy| format!("{stem}_{copy}"));
            let mut candidates = std::iter::once(stem.clone()).chain(numbered);
            *name = candidates.find(|it| taken.insert(it.to_lowercase())).unwrap_or_default();
        }
        names
    }
}

/// What is safe as the name of a file, which never leaves its folder.
fn file_name(name: &str) -> String {
    let is_unsafe = |character: char| character.is_control() || r#"/\:*?"<>|"#.contains(character);
    let fitting = name.char_indices().take_while(|&(at, _)| at < LONGEST_NAME).map(|it| it.1);
    fitting.map(|character| if is_unsafe(character) { '_' } else { character }).collect()
}
