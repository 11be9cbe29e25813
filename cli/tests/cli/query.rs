use crate::scratch::{Scratch, pipe};

const XML: &str = "<r xmlns='urn:d' xmlns:x='urn:x'><i n='1'>a</i><i n='2'>\"</i><x:e/></r>";

#[test]
fn results_print_in_each_style() {
    for (arguments, expected) in [
        ("r>i", "a\n\"\n"),
        ("r>i>@n", "1\n2\n"),
        ("'sum(//@n) div 2'", "1.5\n"),
        ("1=2", "false\n"),
        ("-1", "-1\n"),
        ("//i --count", "2\n"),
        ("//i --json", "[\"a\",\"\\\"\"]\n"),
        ("count(//i) --json", "2\n"),
        ("//i[@n=$n] --var n=1", "a\n"),
        ("--strict-ns --ns d=urn:d //d:i[1]", "a\n"),
    ] {
        pipe(XML, &format!("query {arguments}")).prints(expected);
    }
    pipe(r#"<r xmlns:x="urn:x"><x:a/></r>"#, "query /r/* --xml")
        .prints("<x:a xmlns:x=\"urn:x\"/>\n");
}

#[test]
fn a_miss_exits_with_one_and_says_what_is_there() {
    let xml = "<person><addresses><address/></addresses></person>";
    pipe(xml, "query /person/addresses/adress")
        .exits(1, "")
        .says("no `adress` under /person/addresses; it has: address");
    pipe(xml, "query //x --count").exits(1, "0\n");
    pipe(xml, "query //x --json").exits(1, "[]\n");
    pipe(XML, "query //i --strict-ns").exits(1, "");
}

#[test]
fn a_bad_expression_gets_a_caret() {
    pipe(XML, "query //i[nope()]").exits(2, "").says("    //i[nope()]\n        ^");
    pipe(XML, "query //y:i").exits(2, "").says("<stdin>: error").says("    //y:i\n      ^");
    pipe(XML, "query 1 --count").exits(2, "").says("--count");
}

#[test]
fn several_files_are_labelled_and_one_match_is_enough() {
    let scratch = Scratch::with(&[("a.xml", "<r><i>1</i><i>2</i></r>"), ("b.xml", "<r/>")]);
    scratch.run("query //i b.xml a.xml").prints("a.xml:1\na.xml:2\n");
    scratch.run("query //i b.xml a.xml --count").prints("b.xml:0\na.xml:2\n");
    scratch.run("query //i b.xml a.xml --json").prints("[]\n[\"1\",\"2\"]\n");
    assert_eq!(scratch.run("query //x b.xml a.xml").exits(1, "").stderr.lines().count(), 1);
}

#[test]
fn a_file_in_the_place_of_the_expression_is_pointed_out() {
    let scratch = Scratch::with(&[("a.xml", "<r/>")]);
    scratch.run("query a.xml //r").exits(2, "").says("the expression comes first");
}
