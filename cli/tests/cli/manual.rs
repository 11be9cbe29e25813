//! The commands in the manual print what it shows.

#![cfg(unix)]

use std::fs;
use std::path::Path;

use crate::scratch::Scratch;

const SAMPLE: &str = "tests/samples/people.xml";

fn from_checkout(file: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(file)).unwrap()
}

#[test]
fn the_first_command_of_the_readme_works() {
    let readme = from_checkout("README.md");
    let arguments = readme.lines().find_map(|line| line.strip_prefix("cargo run --release --"));
    let scratch = Scratch::with(&[(SAMPLE, &from_checkout(SAMPLE))]);
    scratch.shell(&format!("arborxml {}", arguments.unwrap())).prints("Kraków\nLagos\n");
}

#[test]
fn each_console_session_is_true() {
    for page in [
        "README.md",
        "docs/cli.md",
        "docs/converting.md",
        "docs/inferring.md",
        "docs/inputs.md",
        "docs/json.md",
        "docs/layouts.md",
        "docs/records.md",
    ] {
        let scratch = Scratch::with(&[(SAMPLE, &from_checkout(SAMPLE))]);
        let text = from_checkout(page);
        let sessions: Vec<_> = text.split("```console\n$ ").skip(1).collect();
        assert!(!sessions.is_empty(), "{page}");
        for exchange in sessions.iter().flat_map(|it| it.split("```").next().unwrap().split("$ ")) {
            let (command, shown) = exchange.split_once('\n').unwrap();
            let run = scratch.shell(command);
            assert_eq!(run.stdout + &run.stderr, shown, "{page}: {command}");
        }
    }
}
