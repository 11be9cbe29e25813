//! Rows of documents, named DTDs, and damaged input.

use crate::scratch::{Scratch, gzip, pipe};

const EVENTS: &str = "<E id='1'><v>a</v></E>\n<E id='2'><v>b</v></E>\n";
const DECLARED: &str = "<?xml version='1.0'?>\n<E id='1'><v>a</v></E>\n<?xml version='1.0'?>\n<E id='2'><v>b</v></E>\n";

#[test]
fn a_row_of_documents_is_read_with_the_flag_that_the_refusal_names() {
    for input in [EVENTS.into(), DECLARED.into(), gzip(EVENTS)] {
        pipe(&input, "check").exits(1, "").says("--multiple");
        pipe(&input, "query //v").exits(2, "").says("--multiple");
        pipe(&input, "check --multiple").prints("");
        pipe(&input, "query /E/v --multiple").prints("a\nb\n");
        pipe(&input, "query count(//v) --multiple").prints("1\n1\n");
        assert!(pipe(&input, "infer --multiple").stdout.contains("pub struct E"));
    }
    pipe(EVENTS, "query /E[@id=2]/v --multiple").prints("b\n");
    pipe(EVENTS, "query /E/w --multiple").exits(1, "").says("nothing matched");
    pipe("", "query /E --multiple").exits(1, "").says("no documents");
    pipe("<E>1</E>\n<E>", "query /E --multiple").exits(2, "1\n").says("<stdin>:2:4");
    pipe("<E/><E>", "check --multiple").exits(1, "");
    pipe(EVENTS, "check --multiple --max-input 10").exits(1, "").says("--max-input");
    pipe(EVENTS, "fmt --multiple").exits(2, "").says("check, query, convert and infer");
}

#[test]
fn a_named_dtd_is_read_and_the_one_in_the_doctype_is_not() {
    let input = "<!DOCTYPE d SYSTEM 'd.dtd'><d><a>J&uuml;rg</a></d>";
    let dtd = "<!ENTITY uuml '&#252;'><!ATTLIST a k CDATA 'v'>";
    let scratch = Scratch::with(&[("d.xml", input), ("d.dtd", dtd), ("bad.dtd", "\n<!ENTITY>")]);
    scratch.run("query //a d.xml").exits(0, "J&uuml;rg\n").says("--dtd").says("--lenient");
    scratch.run("query //a|//@k d.xml --dtd d.dtd").prints("Jürg\nv\n");
    scratch.run("convert d.xml --to csv --dtd d.dtd --column name=.").prints("name\nJürg\n");
    scratch.run("edit d.xml --dtd d.dtd --rename //a b").prints(&input.replace("a>", "b>"));
    scratch.run("check d.xml --dtd bad.dtd").exits(2, "").says("bad.dtd:2:9: error");
    scratch.run("check d.xml --dtd none.dtd").exits(2, "").says("none.dtd: error");
}

#[test]
fn check_refuses_what_the_other_commands_forgive() {
    for input in
        ["<r>1</r>\n\0\0\0", "\u{FEFF}\u{FEFF}<r>1</r>", "<?xml version='1.1'?><r k='&#27;'>1</r>"]
    {
        pipe(input, "check").exits(1, "").says("--lenient");
        pipe(input, "query /r").exits(0, "1\n").says("warning");
        pipe(input, "edit --set /r 2").exits(0, &input.replace(">1<", ">2<"));
    }
}

#[test]
fn no_message_holds_a_control_character_of_the_document() {
    let input = "<r xmlns:p='\u{9B}\u{1B}]0;x\u{7}'><p:a>\u{1B}[31m\u{85}</p:a></r>";
    for command in ["check", "check --lenient", "query /r/b --lenient", "edit --lenient --set /r 1"]
    {
        let said = pipe(input, command).stderr;
        assert!(
            !said.is_empty() && !said.contains(|c: char| c.is_control() && c != '\n'),
            "{said:?}"
        );
    }
}
