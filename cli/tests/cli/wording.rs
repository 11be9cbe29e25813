//! The command line speaks of its flags, and not of the library's options.

use crate::scratch::{Scratch, commands, flags_in, gzip, pipe};

#[test]
fn advice_from_the_library_names_a_flag_of_the_command() {
    let scratch = Scratch::with(&[]);
    scratch.pipe("<t><r><v>1</v></r></t>", "convert --to csv --save-layout l.json");
    for (input, line, advice) in [
        (&b"<a>&</a>"[..], "check", "reads this (--lenient)"),
        (b"<a>&e;</a>", "check", "with --dtd, or read on in lenient mode (--lenient)"),
        (b"<!DOCTYPE a SYSTEM 'a'><a>&nbsp;</a>", "check", "declares it or --lenient reads"),
        (b"<a/><a/>", "check", "with --multiple"),
        (b"<a>\xE9</a>", "check", "with --encoding"),
        (b"<?xml version='1.0' encoding='x'?><a/>", "check", "with --encoding\n"),
        (b"<a><b/></a>", "check --max-depth 1", "with --max-depth"),
        (b"<a><b/></a>", "check --max-input 5", "with `convert --records`"),
        (b"<a/>", "query //p:a", "with --ns P=URI"),
        (b"<a/>", "query $v", "with --var NAME=VALUE"),
        (b"<a/>", "edit --var v=1 --set /a $v", "use --set-expr PATH '$v'"),
        (b"<a>1<b/>2</a>", "convert --to json", "(--shape ordered)"),
        (b"<a><b><b/></b></a>", "convert --to jsonl --records //b", "--nested makes"),
        (
            b"<t><r/><r/></t>",
            "convert --to csv --records t/r --column n=count(../r)",
            "use `query`",
        ),
        (b"<t><r><w/></r></t>", "convert --to csv --layout l.json", "with --drop-misfits"),
        (b"<t><r><v>x</v></r></t>", "convert --to parquet --type v=date", "another --type"),
        (b"{\"a b\":1}", "convert --to xml", "--mend-names turns"),
        (b"[[[1]]]", "convert --to xml --max-depth 1", "with --max-depth"),
    ] {
        let run = scratch.pipe(input, line);
        assert!(!run.says(advice).stderr.contains("::"), "{line}: {}", run.stderr);
        let help = pipe("", &format!("{} --help", line.split(' ').next().unwrap())).stdout;
        for flag in flags_in(&run.stderr.replace("convert --records", "")) {
            assert!(flags_in(&help).contains(&flag), "{line}: {flag}");
        }
    }
}

#[test]
fn an_option_that_no_flag_stands_for_is_not_mentioned() {
    let mut twice = Vec::new();
    arborxml::unpack::Compression::Gzip.pack(&gzip("<a/>"), &mut twice).unwrap();
    pipe(twice, "check").says("hint: unpack it first\n");
}

#[test]
fn no_flag_is_suggested_for_a_schema_or_a_layout() {
    let scratch = Scratch::with(&[("a.xsd", "<a>&</a>"), ("l.json", &"[".repeat(20_000))]);
    for line in ["generate a.xsd", "merge-layouts l.json"] {
        let run = scratch.run(line);
        assert_eq!(flags_in(&run.exits(2, "").says("error").stderr), [""; 0], "{line}");
    }
}

#[test]
fn help_mentions_only_flags_that_exist_and_no_option() {
    let helps = commands().into_iter().map(|it| (pipe("", &format!("{it} --help")).stdout, it));
    for (help, command) in helps {
        let listed = help.lines().filter(|line| line.trim_start().starts_with('-'));
        let listed: Vec<_> = listed.filter_map(|line| flags_in(line).first().copied()).collect();
        for flag in flags_in(&help) {
            assert!(listed.contains(&flag), "{command} --help mentions {flag}");
        }
        // An XPath axis is no Rust path, and the commands that print Rust name its types.
        let allowed = ["ancestor::", "xsd::Decimal", "arborxml::", "rust_decimal::", "serde::"];
        let rest = allowed.iter().fold(help.clone(), |text, path| text.replace(path, ""));
        assert!(!rest.contains("::"), "{help}");
    }
}
