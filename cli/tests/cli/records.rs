use crate::scratch::{Scratch, gzip, pipe};

#[test]
fn a_record_in_a_record_is_reported_or_written() {
    let xml = "<t><s n='all'><s n='unit'/></s></t>";
    pipe(xml, "convert --to csv --records //s --column n=@n").exits(0, "n\nall\n").says("--nested");
    pipe(xml, "convert --to csv --records //s --column n=@n --nested").prints("n\nall\nunit\n");
}

#[test]
fn the_input_limit_is_for_each_record() {
    let small = "<e>1</e>".repeat(2000);
    let command = "convert --to csv --records //e --max-input 1K";
    pipe(format!("<t>{small}</t>"), command).prints(&format!("e\n{}", "1\n".repeat(2000)));
    let large = format!("<t>{small}<e>{}</e></t>", "x".repeat(1024));
    pipe(&large, command).exits(2, "").says("--max-input");
}

#[test]
fn an_input_that_spells_the_records_otherwise_is_named() {
    let scratch = Scratch::with(&[
        ("1.xml", "<t xmlns='u'><e>1</e></t>"),
        ("2.xml", "<p:t xmlns:p='u'><p:e>2</p:e></p:t>"),
    ]);
    let columns = "--to csv --column e=. --column f=$file";
    scratch
        .run(&format!("convert 1.xml 2.xml --records //e {columns}"))
        .exits(0, "e,f\n1,1.xml\n")
        .says("2.xml: warning")
        .says("`p:e`");
    scratch
        .run(&format!("convert 1.xml 2.xml --records //n:e --ns n=u --var file=x {columns}"))
        .prints("e,f\n1,x\n2,x\n");
}

#[test]
fn presence_order_and_names_are_not_lost_in_silence() {
    pipe("<r><a k='1'><deleted/></a><a k='2'/></r>", "convert --to csv")
        .prints("k,deleted\n1,true\n2,\n");
    let pairs = "<t><d><key>A</key><int>1</int><key>B</key><str>x</str></d></t>";
    for format in ["json", "json --shape xmltodict", "csv", "parquet", "csv --tables --out-dir o"] {
        pipe(pairs, &format!("convert --to {format}")).says("--shape ordered");
    }
    let json = r#"{"r":{"first name":1,"first_name":2,"@a:b":3}}"#;
    pipe(json, "convert --to xml").exits(2, "");
    pipe(r#"{"first name":1}"#, "convert --to xml").says("--mend-names");
    pipe(json, "convert --to xml --mend-names")
        .exits(0, "<r a_b=\"3\"><first_name_2>1</first_name_2><first_name>2</first_name></r>\n")
        .says("`first name` is written as `first_name_2`");
}

#[test]
fn arrays_and_records_take_the_same_paths() {
    let xml = "<t xmlns:p='u'><g><p:i>1</p:i></g></t>";
    for path in ["t//p:i", "/t/*/p:*", "//*:i"] {
        pipe(xml, &format!("convert --to json --array {path}"))
            .prints("{\"t\":{\"@xmlns:p\":\"u\",\"g\":{\"p:i\":[\"1\"]}}}\n");
        pipe(xml, &format!("convert --to csv --records {path}")).prints("p:i\n1\n");
    }
}

#[test]
fn each_root_of_a_row_is_a_record() {
    let row = "<e n='1'/>\n<?xml version='1.0'?><e n='2'/>";
    pipe(row, "convert --multiple --to csv").prints("n\n1\n2\n");
    pipe(row, "convert --multiple --to jsonl").prints("{\"@n\":\"1\"}\n{\"@n\":\"2\"}\n");
    pipe(row, "convert --multiple --to json")
        .prints("{\"e\":{\"@n\":\"1\"}}\n{\"e\":{\"@n\":\"2\"}}\n");
    let scratch = Scratch::with(&[("d.dtd", "<!ENTITY u 'ü'><!ATTLIST e k CDATA 'v'>")]);
    scratch.pipe("<t><e>&u;</e></t>", "convert --dtd d.dtd --to csv").prints("e,k\nü,v\n");
}

#[test]
fn a_bad_input_is_named_and_leaves_no_rows() {
    let late_fault = format!("<t>{}<e><new/></e></t>", "<e>2</e>".repeat(40_000));
    let scratch = Scratch::with(&[
        ("1.xml", "<t><e>1</e><e>3</e></t>"),
        ("2.xml", &late_fault),
        ("3.xml", "<t><e>4"),
    ]);
    let tables = [
        "e.csv=_file,_id,_parent_id,e\n1.xml,2,1,1\n1.xml,3,1,3",
        "t.csv=_file,_id,_parent_id\n1.xml,1,",
    ];
    scratch
        .run("convert 1.xml 3.xml 1.xml --to csv --tables --out-dir a --save-layout l.json")
        .exits(2, "")
        .says("3.xml:1:");
    assert_eq!(scratch.tree("a"), tables);
    scratch
        .run("convert 2.xml 1.xml --to csv --tables --out-dir b --layout l.json")
        .exits(2, "")
        .says("`/t/e/new`");
    assert_eq!(scratch.tree("b"), tables);
    scratch.run("convert 2.xml --to csv --tables --out-dir b --layout l.json").exits(2, "");
    assert_eq!(scratch.tree("b"), tables);
}

#[test]
fn layouts_are_learned_merged_and_used() {
    let scratch = Scratch::with(&[
        ("1.xml", "<t><r><a>1</a></r></t>"),
        ("2.xml", "<t><r><b>x</b><b>y</b></r></t>"),
    ]);
    for number in [1, 2] {
        scratch.write(
            &format!("{number}.json"),
            scratch.run(&format!("convert {number}.xml --to layout --records //r")).stdout,
        );
    }
    let merged = scratch.run("merge-layouts 1.json 2.json").stdout;
    scratch.run("convert 1.xml 2.xml --to layout --records //r").prints(&merged);
    scratch.run("convert 1.xml --to csv --layout 1.json --layout 2.json").prints("a,b\n1,\n");
    scratch
        .run("convert 2.xml --to jsonl --layout 1.json")
        .exits(2, "")
        .says("`/t/r/b`")
        .says("--drop-misfits");
    scratch
        .run("convert 2.xml --to jsonl --layout 1.json --drop-misfits")
        .exits(0, "{}\n")
        .says("warning");
    scratch.run("convert --to csv --save-layout 1.xml 2.xml").exits(2, "").says("no layout");
    scratch.run("convert 1.xml --to csv --layout 1.xml").exits(2, "").says("1.xml:1:1");
}

#[test]
fn the_result_is_the_same_on_any_number_of_threads_and_from_a_pipe() {
    let records: String =
        (0..12_000).map(|n| format!("<r n='{n}'><i>{n}.5</i><i>1</i></r>")).collect();
    let xml = format!("<t>{records}</t>");
    let scratch = Scratch::with(&[("t.xml", &xml)]);
    for format in ["parquet", "jsonl --records //r"] {
        let alone = scratch.run(&format!("convert t.xml -j1 --to {format}")).bytes;
        assert!(alone.len() > 10_000);
        assert!(
            scratch.pipe(gzip(&xml), &format!("convert -j5 --to {format}")).bytes == alone,
            "{format}"
        );
    }
}

#[test]
fn flags_for_tables_that_would_do_nothing_are_refused() {
    for flags in [
        "json --tables --out-dir o",
        "csv --tables",
        "csv --nested",
        "csv --strings",
        "csv --type a=integer",
        "parquet --type a=number",
        "csv --drop-misfits",
        "json --mend-names",
        "xml --multiple",
        "xml --save-layout l",
    ] {
        pipe("<t><r><a>1</a></r></t>", &format!("convert --to {flags}"))
            .exits(2, "")
            .says(flags.split(' ').nth(1).unwrap());
    }
    pipe("<t><r><a>1</a></r></t>", "convert --to parquet --type b=integer")
        .exits(2, "")
        .says("the columns are a");
}

#[test]
fn a_search_through_an_ancestor_does_not_pass_for_one_in_the_record() {
    let xml = "<b><g><i>I</i><e k='1'><a>5</a></e><e k='2'><a>6</a></e></g></b>";
    let run = |column| pipe(xml, &format!("convert --to csv --records //e --column c={column}"));
    for column in ["sum(//g/e/a)", "count(//g//a)", "//g/e/@k"] {
        run(column).exits(2, "c\n").says("reaches into other records");
    }
    for column in ["//a", "//e/a", "//*/a", "//*//a"] {
        run(column).prints("c\n5\n6\n");
    }
    run("//g/i").prints("c\nI\nI\n");
}

#[test]
fn a_layout_keeps_the_namespaces_of_its_records() {
    let xml = "<t xmlns='u' xmlns:p='u' xmlns:q='v'><e q:k='1'/><p:e q:k='2'/><e/></t>";
    let scratch = Scratch::with(&[("1.xml", xml)]);
    let learn = "convert 1.xml --to jsonl --records //p:e[@n:k] --column k=@*";
    let both = "{\"k\":\"1\"}\n{\"k\":\"2\"}\n";
    scratch
        .run(&format!("{learn} --ns p=u --ns n=v --ns idle=w --save-layout l.json"))
        .prints(both);
    assert!(scratch.read("l.json").contains(r#""namespaces": {"n": "v", "p": "u"},"#));

    let reuse = "convert 1.xml --to jsonl --column k=@* --layout l.json";
    scratch.run(reuse).prints(both);
    scratch.run(&format!("{reuse} --ns p=other")).exits(1, "");

    scratch.write("other.json", scratch.read("l.json").replace(r#""u""#, r#""other""#));
    scratch.run("merge-layouts l.json other.json").exits(2, "").says("bind `p` to different");
}

#[test]
fn merged_layouts_of_elements_inside_themselves_equal_one_run() {
    let scratch = Scratch::with(&[("1.xml", "<r><a><a/></a></r>"), ("2.xml", "<r/>")]);
    let learn = |files| scratch.run(&format!("convert {files} --tables --to layout")).stdout;
    scratch.write("1.json", learn("1.xml"));
    scratch.write("2.json", learn("2.xml"));
    scratch.run("merge-layouts 1.json 2.json").prints(&learn("1.xml 2.xml"));
}

#[test]
fn a_table_never_replaces_an_input() {
    let xml = "<r><e/><e/></r>";
    let scratch = Scratch::with(&[("e.csv", xml)]);
    scratch.run("convert e.csv --to csv --tables --out-dir .").exits(2, "").says("overwritten");
    assert_eq!(scratch.read("e.csv"), xml);
    assert!(!scratch.path("r.csv").exists());
}

#[test]
#[cfg(target_os = "linux")]
fn files_whose_names_are_not_utf8_keep_keys_of_their_own() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    let scratch = Scratch::with(&[("in/a.xml", "<r/>")]);
    for name in [b"\xe8.xml", b"\xe9.xml"] {
        std::fs::write(scratch.path("in").join(OsStr::from_bytes(name)), "<r/>").unwrap();
    }
    scratch.run("convert in --to csv --tables --out-dir o").prints("");
    assert_eq!(
        scratch.read("o/r.csv"),
        "_file,_id,_parent_id,r\nin/a.xml,1,,\nin/\\xe8.xml,1,,\nin/\\xe9.xml,1,,\n"
    );
}

#[test]
fn a_column_cannot_ask_for_the_position_of_its_record() {
    let (xml, convert) = ("<r><i><v>a</v><v>b</v></i></r>", "convert --to csv --column");
    pipe(xml, &format!("{convert} n=1+position()")).exits(2, "").says("--tables");
    pipe(xml, &format!("{convert} n=v[last()]")).prints("n\nb\n");
}

#[test]
fn decimals_that_differ_only_in_their_zeros_are_warned_of() {
    let convert = |values: &str, flags: &str| {
        let records: String = values.split(' ').map(|it| format!("<i><v>{it}</v></i>")).collect();
        pipe(
            format!("<r>{records}</r>"),
            &format!("convert --to parquet --out-dir o --tables{flags}"),
        )
    };
    convert("1.10 1.1", "").exits(0, "").says("`v`").says("--type");
    convert("1.10 1.1", " --type v=decimal(9,2)").prints("");
    convert("1.10 2.25 3", "").prints("");
    convert("1.1 2.25 3", "").prints("");
}

#[test]
fn a_table_of_an_earlier_run_is_named() {
    let scratch = Scratch::with(&[("o/notes.csv", "mine\n")]);
    for format in ["csv", "parquet"] {
        let convert = format!("convert --to {format} --tables --out-dir o");
        scratch.pipe("<r><o><l>1</l><l>2</l></o><o/></r>", &convert).prints("");
        scratch
            .pipe("<r><o><l>7</l></o><o/></r>", &convert)
            .exits(0, "")
            .says(&format!("l.{format}"));
    }
}
