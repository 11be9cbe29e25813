//! The library's messages name its options, and the command line has a flag for each of them.
//!
//! These read the string literals in the source, to cover the messages that no other test provokes.

use std::fs;
use std::path::Path;

use arborxml_tests::files_under;
use cli_wording::in_flags;

#[path = "../../cli/src/wording.rs"]
mod cli_wording;

/// The libraries whose errors and warnings the command line prints.
const BEHIND_THE_CLI: [&str; 4] =
    ["dom/src", "dom/unpack/src", "mapper/convert/src", "mapper/codegen/src"];

/// Advice for mistakes that only a program can make, and an example of a value for `--derive`.
const NOT_FOR_A_FLAG: [&str; 3] = [
    "learn one, and give it to `Conversion::layout`",
    "supply it with `ParseOptions::custom_encoding`, or take the text with `to_string`",
    "name one like `serde::Serialize`",
];

/// The string literals of some code, with continued lines joined.
fn literals(code: &str) -> Vec<String> {
    let (mut found, mut rest) = (Vec::new(), code);
    while let Some(next) = rest.chars().next() {
        let skipped = ["'\"'", "'\\\"'"].into_iter().find(|quote| rest.starts_with(quote));
        rest = if let Some(quote) = skipped {
            &rest[quote.len()..]
        } else if rest.starts_with("//") {
            rest.split_once('\n').map_or("", |(_, after)| after)
        } else if let Some(raw) = rest.strip_prefix("r#\"") {
            let (text, after) = raw.split_once("\"#").unwrap();
            found.push(text.to_owned());
            after
        } else if let Some(raw) = rest.strip_prefix(" r\"").or(rest.strip_prefix("(r\"")) {
            raw.split_once('"').unwrap().1
        } else if next == '"' {
            let mut is_escaped = false;
            let length = rest[1..].find(|c| {
                let ends = c == '"' && !is_escaped;
                is_escaped = c == '\\' && !is_escaped;
                ends
            });
            let (text, after) = rest[1..].split_at(length.unwrap());
            found.push(text.split("\\\n").map(str::trim_start).collect());
            &after[1..]
        } else {
            &rest[next.len_utf8()..]
        };
    }
    found
}

/// The literals of these folders, outside unit tests.
fn messages(folders: &[&str]) -> Vec<String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let files = folders.iter().flat_map(|folder| files_under(&root.join(folder)));
    let code =
        files.filter(|it| it.extension() == Some("rs".as_ref()) && !it.ends_with("tests.rs"));
    let outside_tests =
        |text: String| literals(text.split("#[cfg(test)]\nmod tests {").next().unwrap());
    code.flat_map(|file| outside_tests(fs::read_to_string(file).unwrap())).collect()
}

/// Whether the message has a name such as `Type` or `Type::method` in backticks.
fn names_an_item(message: &str) -> bool {
    let is_item = |code: &str| {
        let mut letters = code.chars();
        let is_type =
            letters.next().is_some_and(char::is_uppercase) && letters.any(char::is_lowercase);
        is_type || code.contains("::")
    };
    message.split('`').skip(1).step_by(2).any(is_item)
}

#[test]
fn no_message_of_the_library_names_a_flag() {
    let messages = messages(&[&BEHIND_THE_CLI[..], &["mapper/src", "mapper/derive/src"]].concat());
    assert!(messages.iter().any(|it| it == "raise it with `ParseOptions::max_depth`"));
    for message in messages {
        let is_flag = |word: &str| {
            word.strip_prefix("--").is_some_and(|it| it.starts_with(char::is_lowercase))
        };
        assert!(!message.split([' ', '(', '`']).any(is_flag), "{message}");
    }
}

#[test]
fn the_command_line_has_its_own_words_for_each_option_that_a_message_names() {
    let mut named: Vec<_> = messages(&BEHIND_THE_CLI);
    named.retain(|it| names_an_item(it) && !NOT_FOR_A_FLAG.contains(&it.as_str()));
    assert!(named.len() > 25, "{named:#?}");
    named.retain(|message| names_an_item(&in_flags(message)));
    assert!(named.is_empty(), "add these to cli/src/wording.rs: {named:#?}");
}
