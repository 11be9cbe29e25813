//! The name under which the crate that is being compiled knows `arborxml`.
//!
//! A derive is not told where it was re-exported from, so a renamed dependency can only be found in
//! the manifest. A TOML parser would be most of every user's build, so this looks only for the
//! usual spellings. `#[xml(crate = path)]` serves where it finds nothing.

use std::path::PathBuf;

const PACKAGE: &str = "arborxml";

/// The name to use in paths.
pub fn name() -> String {
    let folder = std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).unwrap_or_default();
    // The package's manifest comes first; a workspace's above it may do the renaming.
    let mut manifests = folder.ancestors().map(|folder| folder.join("Cargo.toml"));
    let found = manifests.find_map(|path| key_in(&std::fs::read_to_string(path).ok()?));
    found.map_or(PACKAGE.into(), |key| key.replace('-', "_"))
}

/// The key of the dependency on this package. Its own name wins over any other.
fn key_in(manifest: &str) -> Option<String> {
    let mut table = String::new();
    let mut renamed = None;
    for line in manifest.lines() {
        let code = line.split('#').next().unwrap_or_default();
        let code = code.replace([' ', '\t', '"', '\''], "");
        if let Some(header) = code.strip_prefix('[') {
            table = header.trim_end_matches(']').to_owned();
            continue;
        }
        // Under `[dependencies.key]` the header has the key, and elsewhere the line starts with it.
        let key = match table.rsplit_once("dependencies") {
            Some((_, "")) => code.split(['=', '.']).next().unwrap_or_default(),
            Some((_, rest)) => rest.trim_start_matches('.'),
            None => continue,
        };
        if key == PACKAGE {
            return Some(PACKAGE.into());
        }
        let mut settings = code.split([',', '{', '}', '.']);
        if settings.any(|setting| setting.strip_prefix("package=") == Some(PACKAGE)) {
            renamed.get_or_insert(key.to_owned());
        }
    }
    renamed.filter(|key| crate::names::is_ncname(key))
}

#[cfg(test)]
mod tests {
    use super::key_in;

    #[test]
    fn each_spelling_of_a_renamed_dependency_is_found() {
        for manifest in [
            "[dependencies]\nxml = { version = \"0.1\", package = \"arborxml\" } # why",
            "[dev-dependencies]\nxml.version = '0.1'\nxml.package = 'arborxml'",
            "[target.'cfg(unix)'.dependencies.xml]\nversion = \"0.1\"\npackage = \"arborxml\"",
            "[workspace.dependencies]\n\"xml\"={package=\"arborxml\"}",
        ] {
            assert_eq!(key_in(manifest).as_deref(), Some("xml"), "{manifest}");
        }
    }

    #[test]
    fn only_a_dependency_on_this_package_counts() {
        let both = "[dependencies]\nold = { package = 'arborxml' }\narborxml.workspace = true";
        assert_eq!(key_in(both).as_deref(), Some("arborxml"));
        assert_eq!(key_in("[dependencies]\ndom = { package = 'arborxml-dom' }"), None);
        assert_eq!(key_in("[dependencies]\n# xml = { package = 'arborxml' }"), None);
        assert_eq!(key_in("[package.metadata]\npackage = 'arborxml'"), None);
    }
}
