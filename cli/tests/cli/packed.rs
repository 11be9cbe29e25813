//! Compressed files, and zip files as folders.

use std::fs;
use std::io::{Read, Write};
use std::path::MAIN_SEPARATOR;

use arborxml::unpack::{Archive, Compression, Unpacked};
use rawzip::path::EntryPath;
use rawzip::{CompressionMethod, ZipArchiveWriter};

use crate::scratch::{Run, Scratch, gzip, pipe};

const FORMATS: [(Compression, &str); 4] = [
    (Compression::Gzip, "gz"),
    (Compression::Bzip2, "bz2"),
    (Compression::Xz, "xz"),
    (Compression::Zstd, "zst"),
];

fn packed(compression: Compression, text: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    compression.pack(text.as_bytes(), &mut bytes).unwrap();
    bytes
}

/// A member called `mimetype` is stored, as epub demands, and the others are deflated.
fn zip(members: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = ZipArchiveWriter::new(Vec::new());
    archive.set_comment("a comment");
    for &(name, text) in members {
        let is_stored = name == "mimetype";
        let method = if is_stored { CompressionMethod::STORE } else { CompressionMethod::DEFLATE };
        let file = archive.new_file(EntryPath::verbatim(name.as_bytes()));
        let (mut entry, config) = file.compression_method(method).start().unwrap();
        let mut plain = config.wrap(Vec::new());
        plain.write_all(text.as_bytes()).unwrap();
        let (mut bytes, descriptor) = plain.finish().unwrap();
        if !is_stored {
            let mut deflated = Vec::new();
            let mut encoder = flate2::read::DeflateEncoder::new(&bytes[..], Default::default());
            encoder.read_to_end(&mut deflated).unwrap();
            bytes = deflated;
        }
        entry.write_all(&bytes).unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap()
}

const BOOK: &[(&str, &str)] = &[
    ("mimetype", "application/x-book"),
    ("xl/workbook.xml", "<r>book</r>"),
    ("xl/sheets/1.xml", "<r>one</r>"),
    ("_rels/.rels", "<?xml version='1.0'?><r>rels</r>"),
    ("__MACOSX/xl/._workbook.xml", "\0\u{5}"),
    ("image.png", "not XML"),
];

fn with_book() -> Scratch {
    let scratch = Scratch::with(&[]);
    scratch.write("book.xlsx", zip(BOOK));
    scratch
}

#[test]
fn every_format_is_read_by_content_and_in_several_streams() {
    for (compression, extension) in FORMATS {
        let bytes =
            [packed(compression, "<a><b>1</b>"), packed(compression, "<b>2</b></a>")].concat();
        pipe(&bytes, "query //b").prints("1\n2\n");
        pipe(&bytes, "convert --to jsonl --records //b").prints("\"1\"\n\"2\"\n");
        pipe(&bytes, "check").prints("");
        pipe(&bytes, "query //b --max-input 20").exits(2, "").says("--max-input");

        let scratch = Scratch::with(&[]);
        scratch.write(&format!("d/a.xml.{extension}"), &bytes);
        scratch.run("convert d --to json --out-dir o").prints("");
        assert_eq!(scratch.tree("o"), [r#"a.json={"a":{"b":["1","2"]}}"#]);
    }
}

#[test]
fn broken_data_is_blamed_on_its_format() {
    for (compression, _) in FORMATS {
        let bytes = packed(compression, "<a>some text</a>");
        let mut flipped = bytes.clone();
        flipped[bytes.len() - 3] ^= 1;
        let with_junk = [&bytes[..], b"junk"].concat();
        for broken in [&bytes[..bytes.len() - 1], &flipped, &with_junk] {
            pipe(broken, "query /a").exits(2, "").says(&format!("cannot unpack the {compression}"));
        }
    }
}

#[test]
fn zeros_after_compressed_data_are_a_warning_except_to_check() {
    let padded = [gzip("<a><b>1</b></a>"), vec![0; 512]].concat();
    pipe(&padded, "query /a").exits(0, "1\n").says("warning: zero bytes follow the gzip data");
    let run = pipe(&padded, "convert --to jsonl --records //b");
    assert_eq!(run.exits(0, "\"1\"\n").stderr.matches("zero bytes").count(), 1);
    pipe(&padded, "check").exits(2, "").says("--lenient");
    pipe(&padded, "check --lenient").exits(0, "").says("warning");
    pipe([packed(Compression::Xz, "<a/>"), vec![0; 8]].concat(), "check").prints("");
}

#[test]
fn a_diff_that_no_patch_can_carry_is_refused_except_for_gzip() {
    for (compression, _) in FORMATS {
        let input = packed(compression, "<a>1</a>\n");
        pipe(&input, "edit --diff --set /a 1").prints("");
        let run = pipe(&input, "edit --diff --set /a 2");
        if compression == Compression::Gzip {
            let diff = "--- <stdin>\n+++ <stdin>\n@@ -1 +1 @@\n-<a>1</a>\n+<a>2</a>\n";
            run.exits(0, diff).says("warning");
        } else {
            run.exits(2, "").says("-i makes the change");
        }
    }
    let run = with_book().run("edit book.xlsx/xl/workbook.xml --diff --append /* <new/>");
    run.exits(2, "").says("no patch can change a packed file");
}

#[test]
fn in_place_packs_again() {
    for (compression, _) in FORMATS {
        let scratch = Scratch::with(&[]);
        scratch.write("a", packed(compression, "<a >1</a>"));
        scratch.run("edit a -i --set /a 2").prints("");
        let unpacked = Unpacked::new(fs::File::open(scratch.path("a")).unwrap()).unwrap();
        assert_eq!(unpacked.compression(), Some(compression));
        assert_eq!(std::io::read_to_string(unpacked).unwrap(), "<a >2</a>");
    }
}

#[test]
fn a_zip_file_is_a_folder_whose_members_are_files() {
    let scratch = with_book();
    let all = "book.xlsx/_rels/.rels:rels\nbook.xlsx/xl/sheets/1.xml:one\nbook.xlsx/xl/workbook.xml:book\n";
    // Windows puts a backslash between the archive and the member.
    let finds = |arguments: &str, expected: &str| {
        let run = scratch.run(&format!("query /r {arguments}"));
        Run { stdout: run.stdout.replace(MAIN_SEPARATOR, "/"), ..run }.prints(expected);
    };
    finds("book.xlsx", all);
    finds("--glob *.xlsx", all);
    finds("book.xlsx/xl/workbook.xml", "book\n");
    finds("book.xlsx/xl/sheets/", "book.xlsx/xl/sheets/1.xml:one\n");
    finds("book.xlsx --glob *.xml --glob !sheets", "book.xlsx/xl/workbook.xml:book\n");
    scratch.run("query /r book.xlsx/none.xml").exits(2, "").says("no such member");
    scratch.run("query /r book.xlsx --glob *.no").exits(2, "").says("no file in this archive");
    pipe(zip(BOOK), "query /r").exits(2, "").says("zip archive").says("FILE");
}

#[test]
fn a_broken_archive_or_member_is_named() {
    let scratch = Scratch::with(&[]);
    scratch.write("cut.zip", &zip(BOOK)[..200]);
    scratch.run("check cut.zip").exits(2, "").says("cut.zip: error: cannot read the zip archive");

    let mut flipped = zip(&[("mimetype", "<r>1</r>")]);
    let digit = flipped.windows(3).position(|bytes| bytes == b">1<").unwrap() + 1;
    flipped[digit] = b'2';
    scratch.write("flipped.zip", flipped);
    scratch.run("query /r flipped.zip/mimetype").exits(2, "").says("checksum");

    scratch.write("twice.zip", zip(&[("a.xml", "<r>1</r>"), ("a.xml", "<r>2</r>")]));
    scratch.run("query /r twice.zip").exits(2, "").says("several members");
}

#[test]
fn limits_count_unpacked_bytes() {
    let scratch = Scratch::with(&[]);
    scratch.write("a.zip", zip(&[("a.xml", &format!("<r>{}</r>", " ".repeat(100_000)))]));
    scratch.run("query /r a.zip --max-input 10K").exits(2, "").says("--max-input");
    scratch.run("check a.zip --max-token 10K").exits(1, "").says("--max-token");
}

#[test]
fn in_place_changes_members_and_copies_the_rest() {
    let scratch = with_book();
    let before = zip(BOOK);
    scratch.run("edit -i book.xlsx/xl/workbook.xml --set /r book").prints("");
    assert_eq!(fs::read(scratch.path("book.xlsx")).unwrap(), before);

    let twice = "book.xlsx/xl/workbook.xml ./book.xlsx/xl";
    scratch.run(&format!("edit -i {twice} --append /r '<more/>'")).prints("");
    let archive = Archive::open(scratch.path("book.xlsx")).unwrap();
    for (name, text) in BOOK {
        let expected = if name.starts_with("xl/") {
            text.replace("</r>", "<more/></r>")
        } else {
            text.to_string()
        };
        assert_eq!(std::io::read_to_string(archive.member(name).unwrap()).unwrap(), expected);
    }
    // The members before and after the changed ones, headers and all.
    let find =
        |bytes: &[u8], text: &[u8]| bytes.windows(text.len()).position(|it| it == text).unwrap();
    let untouched = |bytes: &[u8]| {
        let (first, later) = (find(bytes, b"xl/workbook") - 30, find(bytes, b"_rels") - 30);
        [&bytes[..first], &bytes[later..find(bytes, b"PK\x01\x02")]].concat()
    };
    let after = fs::read(scratch.path("book.xlsx")).unwrap();
    assert_eq!(untouched(&after), untouched(&before));
    assert!(after.ends_with(b"a comment"));
    assert_eq!(fs::read_dir(scratch.path("")).unwrap().count(), 1);
}

#[test]
fn no_member_leads_out_of_the_output_folder() {
    let scratch = Scratch::with(&[]);
    let names = ["../../up.xml", "/root.xml", "..\\back.xml", "a/x.xml", "a/x.svg", "a/y.svg"];
    scratch.write("in/bad.zip", zip(&names.map(|name| (name, "<r/>"))));
    scratch.run("convert in/bad.zip --to json --out-dir deep/er/o").prints("");
    let results = ["%2E%2E/%2E%2E/up", "%2E%2E/back", "a/x", "a/x.svg", "a/y", "root"];
    assert_eq!(scratch.tree("deep"), results.map(|it| format!(r#"er/o/{it}.json={{"r":""}}"#)));
}
