//! Searches a folder or an archive.

use std::path::{Path, PathBuf};

use ignore::WalkBuilder;
use ignore::overrides::{Override, OverrideBuilder};

use super::archives::InArchive;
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
    let overrides = compile(folder, globs)?;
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

/// [`files`] for the place in an archive that `folder` names.
///
/// Hidden members count, as `_rels/.rels` does in a docx. Only what macOS adds is passed over.
pub fn members(
    folder: &Path,
    place: &InArchive,
    globs: &[String],
    kind: Kind,
) -> Result<Vec<PathBuf>, Problem> {
    let overrides = compile(Path::new("."), globs)?;
    let is_excluded = |member: &Path| {
        let mut folders = member.ancestors().skip(1).filter(|it| !it.as_os_str().is_empty());
        let is_fork = member.file_name().is_some_and(|it| it.as_encoded_bytes().starts_with(b"._"));
        is_fork
            || overrides.matched(member, false).is_ignore()
            || folders.any(|folder| overrides.matched(folder, true).is_ignore())
    };
    let candidates = place.members().map(Path::new).filter(|member| !is_excluded(member));
    let paths = candidates.map(|member| folder.join(member));
    Ok(paths.filter(|path| overrides.num_whitelists() > 0 || kind.includes(path)).collect())
}

fn compile(folder: &Path, globs: &[String]) -> Result<Override, Problem> {
    let invalid = |error| Problem::error(error).within("--glob");
    let mut overrides = OverrideBuilder::new(folder);
    for glob in globs {
        overrides.add(glob).map_err(invalid)?;
    }
    overrides.build().map_err(invalid)
}
