use crate::scratch::{Run, Scratch, gzip};

#[test]
fn results_come_in_input_order_on_any_number_of_threads() {
    let scratch = Scratch::with(&[]);
    let (mut list, mut expected) = (String::new(), String::new());
    for number in (0..250).rev() {
        let text = number.to_string().repeat(if number % 70 == 0 { 100_000 } else { 1 });
        scratch.write(&format!("{number}.xml"), format!("<r>{text}</r>"));
        list += &format!("{number}.xml\n");
        expected += &format!("{number}.xml:{text}\n");
    }
    for threads in [1, 2, 8, 1000] {
        assert!(
            scratch.pipe(&list, &format!("query /r --files-from - -j{threads}")).stdout == expected
        );
    }
}

#[test]
fn a_result_too_large_to_wait_in_memory_is_printed_whole() {
    let text = "0123456789".repeat(10_000);
    let xml = format!("{}{text}{}", "<n>".repeat(180), "</n>".repeat(180));
    let scratch = Scratch::with(&[("a.xml", &xml), ("b.xml", "<n>b</n>")]);
    let expected = format!("b.xml:b\n{}b.xml:b\n", format!("a.xml:{text}\n").repeat(180));
    assert!(scratch.run("query //n b.xml a.xml b.xml").stdout == expected);
}

#[test]
fn a_bad_file_is_named_and_the_rest_are_done() {
    let scratch = Scratch::with(&[("a.xml", "<r>1</r>"), ("b.xml", "<r>"), ("c.xml", "<r>3</r>")]);
    let run = scratch.run("query /r a.xml b.xml gone.xml c.xml");
    run.exits(2, "a.xml:1\nc.xml:3\n")
        .says("b.xml:1:")
        .says("gone.xml: error")
        .says("2 of 4 files failed");
}

#[test]
fn a_folder_gives_its_xml_files_or_what_the_globs_choose() {
    let scratch = Scratch::with(&[
        ("b.SVG", "<r>b</r>"),
        ("a.xml", "<r>a</r>"),
        ("a.xml.bak", "<?xml version='1.0'?><r>old</r>"),
        ("c.custom", "\u{feff}<?xml version='1.0'?><r>c</r>"),
        ("d.txt", "<r>d</r>"),
        (".hidden/e.xml", "<r>e</r>"),
        ("sub/f.xml", "<r>f</r>"),
        ("empty/notes.md", ""),
    ]);
    scratch.write("g.xml.gz", gzip("<r>g</r>"));
    let found = |arguments: &str| -> String {
        let run = scratch.run(&format!("query /r {arguments}"));
        run.stdout.lines().map(|line| line.rsplit(':').next().unwrap()).collect()
    };
    assert_eq!(found("."), "abcgf");
    assert_eq!(found(". --glob *.txt --glob *.xml"), "adf");
    assert_eq!(found(". --glob !sub --glob !a.*"), "bcg");
    assert_eq!(found("--glob sub/*"), "f");
    scratch.run("check empty").exits(2, "").says("no XML files");
}

#[test]
fn lists_may_come_from_windows_or_from_find() {
    let scratch = Scratch::with(&[("a b.xml", "<r>1</r>"), ("c.xml", "<r>2</r>")]);
    for list in ["\u{feff}a b.xml\r\n\r\nc.xml", "a b.xml\0c.xml\0", "\"a b.xml\"\r c.xml \r"] {
        scratch.write("list", list);
        scratch.run("query /r --files-from list").prints("a b.xml:1\nc.xml:2\n");
    }
    let units = "\u{feff}c.xml\r\n".encode_utf16().flat_map(u16::to_le_bytes);
    scratch.pipe(units.collect::<Vec<_>>(), "query /r --files-from -").prints("c.xml:2\n");
    scratch.run("query /r --files-from -").exits(1, "").says("no files");
    scratch.run("check - --files-from -").exits(2, "").says("only once");
}

#[cfg(unix)]
#[test]
fn a_listed_name_keeps_its_spaces_if_the_file_has_them() {
    let scratch = Scratch::with(&[("a.xml ", "<r>1</r>"), ("a.xml", "<r>2</r>")]);
    scratch.pipe("a.xml \n", "query /r --files-from -").prints("a.xml :1\n");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let scratch =
        Scratch::with(&[("a.xml", &format!("<r>{}</r>", "<i>some text</i>".repeat(20_000)))]);
    for line in [
        "query //i a.xml",
        "edit a.xml a.xml a.xml",
        "convert a.xml --to csv",
        "convert a.xml --to json",
        "completions bash",
        "man",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        Run::of(scratch.command(line).stdout(writer), b"").prints("");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_a_failure() {
    let full = std::fs::File::create("/dev/full").unwrap();
    Run::of(Scratch::with(&[]).command("fmt").stdout(full), b"<a/>")
        .exits(2, "")
        .says("cannot write the output");
}
