use crate::scratch::{Scratch, gzip};

#[test]
fn paths_are_mirrored() {
    let scratch =
        Scratch::with(&[("a/x.xml", "<a/>"), ("b/x.xml", "<b/>"), ("b/c/y.1.kml", "<c/>")]);
    scratch.write("b/z.xml.gz", gzip("<z/>"));
    scratch.run("convert a/x.xml b/x.xml ./a/x.xml --to json --out-dir files").prints("");
    assert_eq!(scratch.tree("files"), [r#"a/x.json={"a":""}"#, r#"b/x.json={"b":""}"#]);
    scratch.run("convert b --to json --out-dir folder").prints("");
    assert_eq!(
        scratch.tree("folder"),
        [r#"c/y.1.json={"c":""}"#, r#"x.json={"b":""}"#, r#"z.json={"z":""}"#]
    );
    scratch.run("convert folder --to xml --out-dir back").prints("");
    assert_eq!(scratch.tree("back"), ["c/y.1.xml=<c/>", "x.xml=<b/>", "z.xml=<z/>"]);
}

#[test]
fn no_result_overwrites_another() {
    let scratch =
        Scratch::with(&[("x.xml", "<a/>"), ("x.svg", "<b/>"), ("y.svg", "<c/>"), ("y.png", "")]);
    scratch.run("convert x.svg x.xml y.svg --to json --out-dir out").prints("");
    assert_eq!(
        scratch.tree("out"),
        [r#"x.json={"a":""}"#, r#"x.svg.json={"b":""}"#, r#"y.json={"c":""}"#]
    );

    scratch.write("x.svg.xml", "<d/>");
    scratch
        .run("convert x.svg x.svg.xml --to json --out-dir out")
        .exits(2, "")
        .says("x.svg.xml: error");
    assert_eq!(scratch.read("out/x.svg.json"), "{\"b\":\"\"}\n");
}

#[test]
fn no_result_overwrites_an_input_or_leaves_the_folder() {
    let scratch = Scratch::with(&[("x.xml", "<a/>"), ("x.json", "<b/>"), ("sub/keep", "")]);
    scratch.run("convert x.xml x.json --to json --out-dir .").exits(2, "").says("is an input");
    assert_eq!(scratch.read("x.json"), "<b/>");

    let mut from_below = scratch.command("convert ../x.xml --to json --out-dir out");
    assert!(from_below.current_dir(scratch.path("sub")).status().unwrap().success());
    assert_eq!(scratch.tree("sub/out").len(), 1);
}

#[test]
fn a_result_is_written_whole_or_not_at_all() {
    let scratch = Scratch::with(&[
        ("in/bad.xml", "<t><r>1</r><r>"),
        ("in/good.xml", "<t><r>2</r></t>"),
        ("out/bad.csv", "old"),
    ]);
    scratch
        .run("convert in --to csv --column v=. --out-dir out")
        .exits(2, "")
        .says("1 of 2 files failed");
    assert_eq!(scratch.tree("out"), ["bad.csv=old", "good.csv=v\n2"]);
}

#[test]
fn a_list_split_over_processes_gives_the_same_files() {
    let names =
        ["a/x.xml", "a/x.svg", "b/x.xml", "a/x.kml", "b/c/y.gpx", "b/c/y.dat", "z.1", "z.2"];
    let scratch = Scratch::with(&[]);
    names.iter().for_each(|name| scratch.write(name, format!("<r>{name}</r>")));
    let convert = |names: &[&str], folder: &str| {
        scratch
            .pipe(names.join("\n"), &format!("convert --files-from - --to json --out-dir {folder}"))
            .prints("");
    };
    convert(&names, "whole");
    assert_eq!(scratch.tree("whole").len(), names.len());
    for size in [1, 2, 4] {
        let folder = format!("split{size}");
        std::thread::scope(|scope| {
            for part in names.chunks(size).chain([&[][..]]) {
                scope.spawn(|| convert(part, &folder));
            }
        });
        assert_eq!(scratch.tree(&folder), scratch.tree("whole"));
    }
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_halfway_leaves_the_old_files() {
    let xml = format!("<r><v/>{}</r>", "<i>text</i>".repeat(20_000));
    let scratch = Scratch::with(&[("a.xml", &xml), ("a.json", "old")]);
    for line in ["convert a.xml --to json --out-dir .", "edit -i a.xml --set //v 1", "fmt -i a.xml"]
    {
        // A limit on the size of files stands in for a full disk.
        let script = format!("trap '' XFSZ; ulimit -f 8; arborxml {line}");
        scratch.shell(&script).exits(2, "").says("cannot write");
        assert!(scratch.tree("") == ["a.json=old".to_owned(), format!("a.xml={xml}")], "{line}");
    }
}

#[test]
fn xml_results_always_end_in_xml() {
    let scratch = Scratch::with(&[("in/x.svg.json", r#"{"svg":null}"#)]);
    scratch.run("convert in --to xml --out-dir out").prints("");
    assert_eq!(scratch.tree("out"), ["x.svg.xml=<svg/>"]);
}
