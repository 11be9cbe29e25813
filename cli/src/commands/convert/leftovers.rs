//! Linked tables that an earlier run left in the folder, and that would join to the wrong rows.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use crate::report::Problem;

const KEY_COLUMN: &[u8] = b"_parent_id";
/// CSV names its columns at its start, and Parquet near its end.
const CSV_START: u64 = "_file,_id,_parent_id".len() as u64;
const PARQUET_END: u64 = 1 << 20;

pub fn warn_of_other_tables(folder: &Path, extension: &str, written: &HashSet<PathBuf>) {
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let is_other = |path: &PathBuf| {
        path.extension() == Some(extension.as_ref()) && path.is_file() && !written.contains(path)
    };
    let mut others: Vec<_> = paths.filter(is_other).collect();
    others.sort();
    for path in others.iter().filter(|path| is_linked_table(path).unwrap_or(false)) {
        Problem::warning("this table is from another run, so its ids do not fit the new tables")
            .with_hint("remove it, or keep the same tables with --layout")
            .print(&path.display().to_string());
    }
}

fn is_linked_table(path: &Path) -> io::Result<bool> {
    let mut file = File::open(path)?;
    let mut names = Vec::new();
    if path.extension() == Some("csv".as_ref()) {
        file.take(CSV_START).read_to_end(&mut names)?;
    } else {
        file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(PARQUET_END)))?;
        file.read_to_end(&mut names)?;
    }
    Ok(names.windows(KEY_COLUMN.len()).any(|name| name == KEY_COLUMN))
}
