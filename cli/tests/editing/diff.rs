use std::fs;
use std::process::Command;

use arborxml::Document;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use crate::scratch::{Run, Scratch, gzip, pipe};

#[test]
fn a_diff_has_the_files_own_bytes_and_lines() {
    let input = b"<?xml version='1.0' encoding='ISO-8859-1'?>\n<b>\xE0</b>\r";
    let diff = pipe(input, "edit --diff --set //b café").bytes;
    let ending = b"\n-<b>\xE0</b>\r\n\\ No newline at end of file\n\
                   +<b>caf\xE9</b>\r\n\\ No newline at end of file\n";
    assert!(diff.ends_with(ending), "{}", diff.escape_ascii());
}

#[test]
fn a_diff_of_a_packed_file_says_that_it_is_no_patch() {
    pipe(gzip("<a/>"), "edit --diff --set /a 1").says("`patch` cannot apply it");
}

/// Every encoding that is read, by one of its names.
fn encodings() -> Vec<String> {
    let numbered = (1..=16).filter(|&n| n != 12).map(|n| format!("ISO-8859-{n}"));
    let pages = (1250..=1258).chain([874]).map(|n| format!("windows-{n}"));
    let named = "UTF-8 UTF-16LE UTF-16BE UTF-32LE UTF-32BE US-ASCII Shift_JIS EUC-JP ISO-2022-JP \
                 GB2312 GBK GB18030 EUC-KR Big5 KOI8-R KOI8-U IBM866 macintosh x-mac-cyrillic";
    numbered.chain(pages).chain(named.split(' ').map(String::from)).collect()
}

#[derive(Clone, Debug)]
struct Case {
    name: &'static str,
    /// The text of each item, and what follows the item.
    items: Vec<(String, &'static str)>,
    has_mark: bool,
    ending: &'static str,
    operation: Vec<String>,
}

fn case() -> impl Strategy<Value = Case> {
    // In UTF-16, Ċ and ਊ hold the byte of a line feed, and č that of a carriage return.
    let text = "[a\\\\ éяŁ日表한€Ċčਊ😀\n+-]{0,5}";
    let mixed = vec!["\n", "\r\n", "\r", "", "\n\n"];
    let ends = select(vec![vec!["\n"], vec!["\r\n"], vec!["\r"], mixed]);
    let items = ends.prop_flat_map(move |ends| prop::collection::vec((text, select(ends)), 1..24));
    let names = select(vec!["a.xml", "a b.xml", "d/é ü.xml", " a\t\"b\\.xml"]);
    let operation = (select(vec!["--set", "--after", "--delete"]), 1..12, text).prop_map(
        |(flag, step, text)| {
            let path = format!("//i[(position() - 1) mod {step} = 0]");
            match flag {
                "--set" => vec![flag.into(), path, text + "!"],
                "--after" => vec![flag.into(), path, format!("<n>{text}</n>")],
                _ => vec![flag.into(), path],
            }
        },
    );
    (names, items, any::<bool>(), select(vec!["", "\n", "\r\n", "\r"]), operation).prop_map(
        |(name, items, has_mark, ending, operation)| Case {
            name,
            items,
            has_mark,
            ending,
            operation,
        },
    )
}

fn file_of(case: &Case, encoding: &str) -> Vec<u8> {
    let items = case.items.iter().map(|(text, end)| format!("<i>{text}</i>{end}"));
    let (first_end, ending) = (case.items[0].1, case.ending);
    let text = format!(
        "<?xml version='1.0' encoding='{encoding}'?>{first_end}<r>{}</r>{ending}",
        String::from_iter(items)
    );
    let bytes = Document::parse(text).unwrap().to_bytes().unwrap();
    match (encoding, case.has_mark) {
        ("UTF-8", true) => ["\u{FEFF}".as_bytes(), &bytes].concat(),
        ("UTF-16LE" | "UTF-16BE", false) => bytes[2..].to_vec(),
        _ => bytes,
    }
}

fn assert_patches_as_it_edits(case: &Case, encoding: &str) {
    let (scratch, before) = (Scratch::with(&[]), file_of(case, encoding));
    let edit = |mode: &str| {
        let run = Run::of(scratch.command(mode).arg(case.name).args(&case.operation), b"");
        assert_eq!((run.status, &*run.stderr), (Some(0), ""), "{encoding}");
        run.bytes
    };
    scratch.write(case.name, &before);
    scratch.write("change.diff", edit("edit --diff"));
    edit("edit -i");
    let after = fs::read(scratch.path(case.name)).unwrap();
    assert_ne!(after, before);
    for line in ["patch --batch --fuzz=0 -p0 -i change.diff", "git apply -p0 change.diff"] {
        scratch.write(case.name, &before);
        let words = Vec::from_iter(line.split(' '));
        let mut tool = Command::new(words[0]);
        let output = tool.args(&words[1..]).current_dir(scratch.path("")).output().unwrap();
        assert!(output.status.success(), "{line} in {encoding}: {output:?}");
        assert!(fs::read(scratch.path(case.name)).unwrap() == after, "{line} in {encoding}");
    }
}

proptest! {
    #![proptest_config(Config {
        cases: 12,
        max_shrink_iters: 20,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    #[ignore = "needs patch and git"]
    fn an_applied_diff_equals_an_edit_in_place(case in case()) {
        encodings().iter().for_each(|encoding| assert_patches_as_it_edits(&case, encoding));
    }
}
