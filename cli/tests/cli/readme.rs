//! The README's commands print what it shows.

#![cfg(unix)]

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::scratch::Scratch;

#[test]
fn the_commands_print_what_the_readme_shows() {
    let checkout = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let sample = "tests/samples/people.xml";
    let scratch = Scratch::with(&[(sample, &fs::read_to_string(checkout.join(sample)).unwrap())]);
    let run = |line: &str| {
        let script = format!("arborxml() {{ \"$0\" \"$@\"; }}; {line}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_arborxml")]).current_dir(scratch.path(""));
        String::from_utf8(shell.output().unwrap().stdout).unwrap()
    };
    let readme = fs::read_to_string(checkout.join("README.md")).unwrap();

    let first = readme.lines().find_map(|line| line.strip_prefix("cargo run --release --"));
    assert_eq!(run(&format!("arborxml {}", first.unwrap())), "Kraków\nLagos\n");

    let session = readme.split("```console\n$ ").nth(1).and_then(|rest| rest.split("```").next());
    for exchange in session.unwrap().split("$ ") {
        let (command, shown) = exchange.split_once('\n').unwrap();
        assert_eq!(run(command), shown, "{command}");
    }
}
