//! Imports point one way: a module uses only those that its crate's root declares before it.

use std::fs;
use std::path::Path;

use arborxml_tests::files_under;

/// The names that follow `crate::` in the code of a file, outside comments and unit tests.
fn used_by(file: &Path) -> Vec<String> {
    let text = fs::read_to_string(file).unwrap();
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
    let name = |rest: &str| rest.chars().take_while(|&c| c.is_alphanumeric() || c == '_').collect();
    lines.flat_map(|line| line.split("crate::").skip(1)).map(name).collect()
}

#[test]
fn no_module_imports_from_a_later_one() {
    for folder in ["../dom/src", "../mapper/src"] {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
        let root = fs::read_to_string(folder.join("lib.rs")).unwrap();
        let declared = root.lines().map(|line| line.trim_start_matches("pub "));
        let layers: Vec<_> =
            declared.filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect();
        assert!(layers.len() > 5);
        for (number, layer) in layers.iter().enumerate() {
            let files = [folder.join(layer), folder.join(layer).with_extension("rs")];
            for file in files
                .iter()
                .flat_map(|it| files_under(it))
                .filter(|file| !file.ends_with("tests.rs"))
            {
                for used in used_by(&file) {
                    assert!(layers[..=number].contains(&&*used), "{file:?} uses `crate::{used}`");
                }
            }
        }
    }
}
