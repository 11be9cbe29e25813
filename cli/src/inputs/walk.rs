//! Searches a folder.

use std::path::{Path, PathBuf};

use ignore::WalkBuilder;
use ignore::overrides::OverrideBuilder;

use super::kind::Kind;
use crate::report::Problem;

/// The files under a folder in name order: those that the globs choose, or else those of the kind.
///
/// Hidden entries and links to folders are passed over. Ignore files are not read, because the
/// data that people convert and check is often just what they keep out of version control.
pub fn files(
    folder: &Path,
    globs: &[String],
    kind: Kind,
) -> Result<impl Iterator<Item = Result<PathBuf, ignore::Error>> + use<>, Problem> {
    let invalid = |error| Problem::error(error).within("--glob");
    let mut overrides = OverrideBuilder::new(folder);
    for glob in globs {
        overrides.add(glob).map_err(invalid)?;
    }
    let overrides = overrides.build().map_err(invalid)?;
    let globs_choose = overrides.num_whitelists() > 0;

    let walk = WalkBuilder::new(folder)
        .standard_filters(false)
        .overrides(overrides)
        .filter_entry(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."))
        .sort_by_file_name(Ord::cmp)
        .build();
    Ok(walk.filter_map(move |entry| {
        let entry = match entry {
            Ok(entry) => entry,
            Err(error) => return Some(Err(error)),
        };
        let (path, file_type) = (entry.path(), entry.file_type()?);
        let is_file = file_type.is_file() || (file_type.is_symlink() && path.is_file());
        (is_file && (globs_choose || kind.includes(path)))
            .then(|| Ok(path.strip_prefix(".").unwrap_or(path).to_owned()))
    }))
}
