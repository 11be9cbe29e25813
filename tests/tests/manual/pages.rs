//! Every page can be found, its links lead somewhere, and its code is tested.

use std::path::PathBuf;

use arborxml_tests::entries;

use crate::{checkout, read};

fn pages() -> Vec<PathBuf> {
    let mut pages = entries(&checkout().join("docs"));
    pages.retain(|page| page.extension() == Some("md".as_ref()));
    pages
}

/// The lines outside fenced code.
fn prose(page: &str) -> impl Iterator<Item = &str> {
    page.split("```").step_by(2).flat_map(str::lines)
}

fn link_targets(page: &str) -> Vec<&str> {
    let inline = prose(page).flat_map(|line| line.split("](").skip(1));
    let defined = prose(page).filter_map(|line| line.strip_prefix('[')?.split_once("]: "));
    inline.filter_map(|rest| rest.split(')').next()).chain(defined.map(|(_, to)| to)).collect()
}

/// The anchors that GitHub gives the headings.
fn anchors(page: &str) -> Vec<String> {
    let headings = prose(page).filter(|line| line.starts_with('#'));
    let anchor = |heading: &str| {
        let title = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        title.replace(|c: char| !c.is_alphanumeric() && !matches!(c, '-' | '_'), "")
    };
    headings.map(anchor).collect()
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let top = ["README.md", "CONTRIBUTING.md"].map(|name| checkout().join(name));
    for page in pages().into_iter().chain(top) {
        for target in link_targets(&read(&page)).into_iter().filter(|it| !it.contains("://")) {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let file = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let is_there = file.exists()
                && (anchor.is_empty() || anchors(&read(&file)).iter().any(|it| it == anchor));
            assert!(is_there, "{}: {target}", page.display());
        }
    }
}

#[test]
fn every_page_is_in_the_readme_and_its_code_is_a_doctest() {
    let readme = read("README.md");
    let roots = [
        "tests/src/lib.rs",
        "mapper/src/lib.rs",
        "mapper/src/serde/mod.rs",
        "mapper/src/tokio/mod.rs",
    ];
    let includers = roots.map(read).concat();
    for page in pages() {
        let name = format!("docs/{}", page.file_name().unwrap().display());
        assert!(link_targets(&readme).contains(&&*name), "the README does not link {name}");
        let needs_doctest = read(&page).contains("```rust") && name != "docs/tutorial.md";
        assert!(!needs_doctest || includers.contains(&name), "no doctest includes {name}");
    }
}

#[test]
fn the_front_page_lists_every_feature() {
    let (manifest, front_page) = (read("mapper/Cargo.toml"), read("mapper/src/lib.rs"));
    let table = manifest.split_once("[features]\n").unwrap().1.split("\n[").next().unwrap();
    let rows = front_page.lines().filter_map(|line| line.strip_prefix("//! | ")?.split('|').next());
    let listed: String = rows.collect();
    for (feature, _) in table.lines().filter_map(|line| line.split_once(" = ")) {
        assert!(feature == "default" || listed.contains(&format!("`{feature}`")), "{feature}");
    }
}
