use std::process::{Command, Stdio};

use crate::scratch::{Run, commands, flags_in, pipe};

/// The page without roff's escapes for hyphens and fonts.
fn page() -> String {
    let run = pipe("", "man");
    assert_eq!((run.status, &*run.stderr), (Some(0), ""));
    ["\\fB", "\\fI", "\\fR"]
        .iter()
        .fold(run.stdout.replace("\\-", "-"), |it, font| it.replace(font, ""))
}

/// The text under a heading, up to the next one of its level or above.
fn section<'p>(page: &'p str, heading: &str) -> &'p str {
    let (_, rest) = page.split_once(&format!("\n{heading}\n")).expect(heading);
    let ends = ["\n.SH ", &format!("\n{} ", &heading[..3])].map(|next| rest.find(next));
    &rest[..ends.into_iter().flatten().min().unwrap_or(rest.len())]
}

/// The first line of each entry.
fn terms(section: &str) -> Vec<&str> {
    section.split(".TP\n").skip(1).filter_map(|entry| entry.lines().next()).collect()
}

#[test]
fn every_command_is_described_with_an_example_and_each_of_its_flags_once() {
    let page = page();
    let shared = terms(section(&page, ".SH \"SHARED FLAGS\""));
    for command in commands() {
        assert!(section(&page, ".SH SYNOPSIS").contains(&format!("arborxml {command}")));
        let own = section(&page, &format!(".SS {command}"));
        assert!(own.split_once("Example").unwrap().1.contains(&format!("\narborxml {command} ")));

        let described = [terms(own), shared.clone()].concat().join("\n");
        let help = pipe("", &format!("{command} -h")).stdout;
        let listed = help.lines().filter(|line| line.trim_start().starts_with('-'));
        for flag in listed.filter_map(|line| flags_in(line).first().copied()) {
            let count = flags_in(&described).iter().filter(|&&it| it == flag).count();
            assert_eq!(count, 1, "{command} {flag}");
        }
    }
}

#[test]
fn values_choices_defaults_and_the_exit_status_are_given() {
    let page = page();
    assert!(page.contains(concat!(".TH ARBORXML 1 \"\" \"arborxml ", env!("CARGO_PKG_VERSION"))));
    assert!(terms(section(&page, ".SS edit")).contains(&"--replace PATH REGEX WITH"));
    assert!(section(&page, ".SS convert").contains("jsonl: A line for each record"));
    assert!(section(&page, ".SS fmt").contains("[default: 2]"));
    assert_eq!(terms(section(&page, ".SH \"EXIT STATUS\"")), ["0", "1", "2"]);
}

#[test]
#[ignore = "needs groff"]
fn groff_sets_the_page_without_a_warning() {
    let mut groff = Command::new("groff");
    groff.args(["-man", "-ww", "-Tascii", "-P-cbou"]);
    groff.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let run = Run::of(&mut groff, &pipe("", "man").bytes);
    assert_eq!((run.status, &*run.stderr), (Some(0), ""));
    assert!(run.stdout.contains("arborxml edit app.xml -i --set-expr //@build '. + 1'"));
}
