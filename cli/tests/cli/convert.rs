use crate::scratch::{Scratch, gzip, pipe};

const RECORDS: &str = "<t><r id='1'><a>=1</a></r><r id='2'><a>x</a><a>y</a><b>2</b></r></t>";

#[test]
fn each_shape_is_written_and_read_back() {
    let xml = "<r k=\"1\"><a/></r>";
    for (shape, json) in [
        ("", r#"{"r":{"@k":"1","a":""}}"#),
        ("--shape xmltodict", r#"{"r":{"@k":"1","a":null}}"#),
        ("--shape ordered", r#"["r",{"k":"1"},["a"]]"#),
        ("--array r>a", r#"{"r":{"@k":"1","a":[""]}}"#),
    ] {
        pipe(xml, &format!("convert --to json {shape}")).prints(&format!("{json}\n"));
        pipe(json, "convert --to xml").prints(&format!("{xml}\n"));
    }
    pipe(r#"{"r":{"2 x":"a&b"}}"#, "convert --to xml")
        .exits(2, "")
        .says("<stdin>:1:7: error: key `2 x`");
}

#[test]
fn the_limits_hold_for_json_too() {
    for (flag, too_low, enough) in [("--max-input", 12, 13), ("--max-depth", 1, 2)] {
        let run = |limit| pipe(r#"{"r":{"a":1}}"#, &format!("convert --to xml {flag} {limit}"));
        run(too_low).exits(2, "").says(flag);
        run(enough).prints("<r><a>1</a></r>\n");
    }
}

#[test]
fn warnings_come_once_though_there_are_two_passes() {
    let xml = "\n<?xml version='1.0'?><t><p>a<x/></p><p>b<x/></p></t>";
    for flags in ["json --uniform", "jsonl --records t>p", "csv"] {
        let run = pipe(xml, &format!("convert --to {flags}"));
        assert_eq!(run.says("order is lost").stderr.matches("warning:").count(), 2, "{flags}");
    }
}

#[test]
fn records_of_one_input_share_one_shape() {
    let [first, second] = [r#"{"@id":"1","a":["=1"]}"#, r#"{"@id":"2","a":["x","y"],"b":"2"}"#];
    let lines = format!("{first}\n{second}\n");
    pipe(RECORDS, "convert --to jsonl --records t>r").prints(&lines);
    pipe(gzip(RECORDS), "convert --to jsonl --records //r").prints(&lines);
    pipe(RECORDS, "convert --to json --records t>r").prints(&format!("[\n{first},\n{second}\n]\n"));
    pipe(&lines, "convert --to xml --records t>r").prints(&(RECORDS.replace('\'', "\"") + "\n"));
    for path in ["b", "r>b", "t>r>b", "/t/r/b"] {
        pipe(RECORDS, &format!("convert --to jsonl --records t>r --array {path}"))
            .prints(&lines.replace(r#""b":"2""#, r#""b":["2"]"#));
    }
}

#[test]
fn tables_have_all_columns_or_the_chosen_ones() {
    pipe(RECORDS, "convert --to csv").prints("id,a,b\n1,'=1,\n2,x|y,2\n");
    pipe(RECORDS, "convert --to csv --records t>r --raw-cells").prints("id,a,b\n1,=1,\n2,x|y,2\n");
    let columns = "--column n=count(a) --column is=@id=2";
    pipe(RECORDS, &format!("convert --to csv {columns}")).prints("n,is\n1,false\n2,true\n");
    pipe(RECORDS, "convert --to jsonl --column b=b").prints("{\"b\":\"\"}\n{\"b\":\"2\"}\n");
    pipe(RECORDS, "convert --to csv --column id=@id --column x=x")
        .exits(0, "id,x\n1,\n2,\n")
        .says("column `x`");
}

#[test]
fn several_inputs_make_one_table_or_one_shape() {
    let scratch = Scratch::with(&[
        ("1.xml", "<t><r><a>1</a></r></t>"),
        ("2.xml", "<t><r><lost/></r>"),
        ("3.xml", "<t><r><b>2</b></r><r/></t>"),
    ]);
    let run = scratch.run("convert . --to csv");
    assert_eq!(run.exits(2, "a,b\n1,\n,2\n,\n").stderr.matches("2.xml").count(), 1);
    let third = "{\"t\":{\"r\":[{\"b\":\"2\"},{}]}}\n";
    scratch
        .run("convert 1.xml 3.xml --to json")
        .prints(&format!("{}\n{third}", r#"{"t":{"r":{"a":"1"}}}"#));
    scratch
        .run("convert 1.xml 3.xml --to json --uniform")
        .prints(&format!("{}\n{third}", r#"{"t":{"r":[{"a":"1"}]}}"#));
}

#[test]
fn records_whose_names_differ_between_inputs_keep_them() {
    let scratch = Scratch::with(&[("1.xml", "<t><i>1</i></t>"), ("2.xml", "<t><j>2</j></t>")]);
    scratch.run("convert . --to csv").prints("#name,#text\ni,1\nj,2\n");
}

#[test]
fn no_records_is_a_clean_no_and_a_broken_input_gives_no_rows() {
    pipe(RECORDS, "convert --to jsonl --records r").exits(1, "").says("nothing matched");
    pipe(RECORDS, "convert --to csv --records r").exits(1, "");
    pipe(RECORDS, "convert --to json --records r").exits(1, "[]\n");
    pipe(RECORDS.replace("</t>", ""), "convert --to jsonl --records t>r").exits(2, "");
}

#[test]
fn flags_that_would_do_nothing_are_refused() {
    for flags in [
        "json --raw-cells",
        "csv --shape ordered",
        "csv --array a",
        "xml --uniform",
        "xml --column a=a",
        "json --array a[1]",
        "csv --records a[1]",
        "csv --column a=a --column a=b",
    ] {
        let flag = flags.split(' ').nth(1).unwrap();
        pipe(RECORDS, &format!("convert --to {flags}")).exits(2, "").says(flag);
    }
}

#[test]
fn an_empty_column_is_explained() {
    for format in ["csv", "jsonl"] {
        let column = |it| pipe(RECORDS, &format!("convert --to {format} --column c={it}"));
        column("id").says("the attribute is `@id`");
        let inside = column("z");
        inside.says("matched in no record; in the first, no `z` under /r; it has: a");
        assert_eq!(inside.stderr.lines().count(), 1, "{}", inside.stderr);
        for outside in ["../@k", "ancestor::t/@k", "/t/@k"] {
            column(outside).says("sees nothing outside it");
        }
        assert!(!column("a[.=\"..\"]").says("none passes").stderr.contains("outside"));
        assert_eq!(column("b").stderr, "");
    }
}
