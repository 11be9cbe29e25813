use crate::scratch::{Scratch, gzip, pipe};

#[test]
fn a_fault_is_shown_with_place_line_caret_and_cause() {
    let scratch = Scratch::with(&[("good.xml", "<a/>"), ("bad.xml", "<a>\n  <b></c>\n</a>")]);
    scratch.run("check good.xml").prints("");
    let run = scratch.run("check bad.xml good.xml");
    run.exits(1, "").says("bad.xml:2:6: error: ").says("\n      <b></c>\n         ^\n");
    run.says("1 of 2 files did not pass");
}

#[test]
fn an_unreadable_file_is_a_failure_not_a_no() {
    let scratch = Scratch::with(&[("bad.xml", "<a>")]);
    scratch
        .run("check missing.xml bad.xml")
        .exits(2, "")
        .says("missing.xml: error")
        .says("bad.xml:1");
    pipe(&gzip("<a>text</a>")[..15], "check").exits(2, "").says("gzip");
}

#[test]
fn check_is_strict_where_other_commands_warn() {
    let late_declaration = "\n<?xml version='1.0'?><a>1</a>";
    pipe(late_declaration, "check").exits(1, "").says("<stdin>:");
    pipe(late_declaration, "query /a").exits(0, "1\n").says("warning: white space before");
}

#[test]
fn a_refusal_names_the_flag_that_helps_and_the_flag_does() {
    let entities =
        format!("<!DOCTYPE a [<!ENTITY e '{}'>]><a>{}</a>", "x".repeat(9000), "&e;".repeat(1000));
    let long_comment = format!("<a><!--{}--></a>", "x".repeat(200_000));
    for (input, before, flag, value) in [
        (&b"<a>b & c&nbsp;<br></a>"[..], "", "--lenient", ""),
        (b"<a>\xE9</a>", "", "--encoding", "latin1"),
        (b"<a><b/></a>", "--max-depth 1", "--max-depth", "2"),
        (b"<a><b/></a>", "--max-input 10", "--max-input", "1K"),
        (long_comment.as_bytes(), "--max-token 1K", "--max-token", "1M"),
        (entities.as_bytes(), "", "--max-expansion", "100"),
    ] {
        pipe(input, &format!("check {before}")).exits(1, "").says(flag);
        pipe(input, &format!("check {flag} {value}")).exits(0, "");
    }
}

#[test]
fn a_streamed_input_is_checked_to_its_end() {
    let large = format!("<a>\n{}</a>\n", format!("<b>{}</b>\n", "x".repeat(1000)).repeat(5000));
    pipe(&large, "check").prints("");
    pipe(large + "<a/>", "check").exits(1, "").says("<stdin>:5003:1: error");
    for ill_formed in ["", "<a>", "<a/><b/>", "<a/>x"] {
        pipe(ill_formed, "check").exits(1, "");
        pipe(ill_formed, "check --max-token 1M").exits(1, "");
    }
}

#[test]
fn a_minified_line_is_clipped() {
    let run = pipe(format!("<a>{0}&{0}</a>", "<b/>".repeat(5000)), "check");
    assert!(run.exits(1, "").says(":1:20004:").stderr.len() < 600);
}
