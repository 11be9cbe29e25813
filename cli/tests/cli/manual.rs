//! The commands in the manual print what it shows.

#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};

use crate::scratch::Scratch;

fn checkout() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn read(file: impl AsRef<Path>) -> String {
    fs::read_to_string(checkout().join(file)).unwrap()
}

/// The samples where a checkout has them, and the tutorial's copy of its own.
fn with_samples() -> Scratch {
    let [people, orders] = ["tests/samples/people.xml", "tests/samples/orders.xml"];
    Scratch::with(&[
        (people, &read(people)),
        (orders, &read(orders)),
        ("orders.xml", &read(orders)),
    ])
}

/// Each command of a page's `console` blocks, and the output that is shown for it.
fn exchanges(page: &str) -> Vec<(String, String)> {
    let mut exchanges: Vec<(String, String)> = Vec::new();
    for block in page.split("```console\n").skip(1) {
        for line in block.split_inclusive('\n').take_while(|line| !line.starts_with("```")) {
            match (line.strip_prefix("$ "), exchanges.last_mut()) {
                (Some(command), _) => exchanges.push((command.into(), String::new())),
                (None, Some((command, _))) if command.ends_with("\\\n") => *command += line,
                (None, Some((_, shown))) => *shown += line,
                (None, None) => panic!("output before any command: {line}"),
            }
        }
    }
    exchanges
}

#[test]
fn the_first_command_of_the_readme_works() {
    let readme = read("README.md");
    let arguments = readme.lines().find_map(|line| line.strip_prefix("cargo run --release --"));
    with_samples().shell(&format!("arborxml {}", arguments.unwrap())).prints("Kraków\nLagos\n");
}

#[test]
fn each_console_session_is_true() {
    let pages = fs::read_dir(checkout().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.filter(|page| page.extension() == Some("md".as_ref()));
    let mut count = 0;
    for page in pages.chain(["README.md".into()]) {
        let scratch = with_samples();
        for (command, shown) in exchanges(&read(&page)) {
            let run = scratch.shell(&command);
            assert_eq!(run.stdout + &run.stderr, shown, "{}: {command}", page.display());
            count += 1;
        }
    }
    assert!(count >= 30, "only {count} commands were found");
}
