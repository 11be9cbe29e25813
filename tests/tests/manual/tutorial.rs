//! The tutorial's program needs a folder to run in, which a doctest does not have.

use std::{env, fs};

use crate::read;

mod program {
    include!("program.rs.in");

    pub fn run() -> arborxml::Result<()> {
        main()
    }
}

/// The tutorial's only block in this language.
fn block(language: &str) -> String {
    let page = read("docs/tutorial.md");
    let [_, rest] = page.split(&format!("```{language}\n")).collect::<Vec<_>>()[..] else {
        panic!("the tutorial must have one {language} block");
    };
    rest.split("```").next().unwrap().to_owned()
}

#[test]
fn the_excerpt_is_from_the_sample() {
    assert!(read("tests/samples/orders.xml").contains(&block("xml")));
}

#[test]
fn the_program_makes_the_change_that_is_shown() {
    assert_eq!(block("rust"), include_str!("program.rs.in"));

    let (folder, before) = (tempfile::tempdir().unwrap(), read("tests/samples/orders.xml"));
    fs::write(folder.path().join("orders.xml"), &before).unwrap();
    // The other tests of this program use absolute paths, so they do not notice.
    let previous = env::current_dir().unwrap();
    env::set_current_dir(&folder).unwrap();
    let result = program::run();
    env::set_current_dir(previous).unwrap();
    result.unwrap();

    let after = fs::read_to_string(folder.path().join("changed.xml")).unwrap();
    let (old, new) = (before.split_inclusive('\n'), after.split_inclusive('\n'));
    assert_eq!(old.clone().count(), new.clone().count());
    let changed = (1..).zip(old.zip(new)).filter(|(_, (old, new))| old != new);
    let diff: String =
        changed.map(|(n, (old, new))| format!("{n}c{n}\n< {old}---\n> {new}")).collect();
    assert_eq!(diff, block("diff"));
}
