use std::fs;
use std::io::Read;

use crate::scratch::{Scratch, gzip, pipe};

const XML: &str = "<c  k='a'>\r\n\t<v>1</v>\r\n\t<e></e>\r\n</c>";

#[test]
fn each_operation_changes_only_its_part() {
    for (operation, from, to) in [
        ("", "", ""),
        ("--set /c/v 2", ">1<", ">2<"),
        ("--set /c/v <b>", ">1<", ">&lt;b&gt;<"),
        ("--set /c/v --diff", ">1<", ">--diff<"),
        ("--set /c/@k -1", "'a'", "'-1'"),
        ("--set //*[.=$old][1]/text() 2 --var old=1", ">1<", ">2<"),
        ("--delete /c/v", "\t<v>1</v>\r\n", ""),
        ("--rename /c/v w", "<v>1</v>", "<w>1</w>"),
        (r"--replace /c/v (\d) -$1", ">1<", ">-1<"),
        ("--append /c <n/>", "</c>", "\t<n/>\r\n</c>"),
        ("--before /c/e <n/>", "<e>", "<n/>\r\n\t<e>"),
        ("--after /c/v <n/>", "<e>", "<n/>\r\n\t<e>"),
        ("--move /c/v /c", "<v>1</v>\r\n\t<e></e>", "<e></e>\r\n\t<v>1</v>"),
        ("--create --set /c/n 1 --set /c/n 1", "</c>", "\t<n>1</n>\r\n</c>"),
    ] {
        pipe(XML, &format!("edit {operation}")).prints(&XML.replace(from, to));
    }
}

#[test]
fn operations_apply_in_the_order_given() {
    pipe(
        "<r><a/></r>",
        "edit --set //a 1 --rename //a b --replace //b 1 2 --append /r <a/> --set //a 3",
    )
    .prints("<r><b>2</b><a>3</a></r>");
}

#[test]
fn a_miss_or_a_refusal_writes_nothing() {
    let scratch = Scratch::with(&[("a.xml", XML)]);
    scratch
        .run("edit a.xml --set //v 2 --delete //x")
        .exits(1, "")
        .says("--delete //x: nothing matched");
    scratch.run("edit a.xml -i --set //v 2 --delete //x").exits(1, "").says("--allow-missing");
    scratch.run("edit a.xml -i --move //v /c/x").exits(1, "").says("no `x` under /c");
    scratch.run("edit a.xml -i --move //v /c/x --allow-missing").prints("");
    scratch.run("edit a.xml -i --move //v /c/*").exits(2, "").says("one element");
    scratch.run("edit a.xml -i --set //v 2 --set /c 3").exits(2, "").says("--set /c");
    scratch.run("edit a.xml -i --append /c <open>").exits(2, "").says("--append /c");
    scratch.run("edit a.xml -i --replace //v ( x").exits(2, "").says("--replace");
    assert_eq!(scratch.tree(""), [format!("a.xml={XML}")]);
    scratch.run("edit -i --allow-missing --set //v 2 --delete //x a.xml").prints("");
    assert_eq!(scratch.read("a.xml"), XML.replace('1', "2"));
}

#[test]
fn a_diff_shows_the_edit_and_leaves_the_file() {
    let scratch = Scratch::with(&[("a.xml", "<c>\n<v>1</v>\n</c>\n")]);
    scratch
        .run("edit a.xml --diff --set //v 2")
        .prints("--- a.xml\n+++ a.xml\n@@ -1,3 +1,3 @@\n <c>\n-<v>1</v>\n+<v>2</v>\n </c>\n");
    scratch.run("edit a.xml --diff --set //v 1").prints("");
}

#[test]
fn the_encoding_is_kept() {
    let run = pipe(
        b"<?xml version='1.0' encoding='ISO-8859-2'?><a k='\xB1'/>",
        "edit --create --set /a/@n ą",
    );
    assert_eq!(run.bytes, b"<?xml version='1.0' encoding='ISO-8859-2'?><a k='\xB1' n='\xB1'/>");
}

#[test]
fn an_unchanged_file_is_left_alone() {
    let scratch = Scratch::with(&[("a.xml", XML)]);
    let long_ago = std::time::UNIX_EPOCH;
    fs::File::options()
        .write(true)
        .open(scratch.path("a.xml"))
        .unwrap()
        .set_modified(long_ago)
        .unwrap();
    scratch.run("edit -i a.xml --set //v 2 --set //v 1").prints("");
    assert_eq!(fs::metadata(scratch.path("a.xml")).unwrap().modified().unwrap(), long_ago);
}

#[test]
fn in_place_keeps_gzip_takes_a_file_once_and_refuses_standard_input() {
    let scratch = Scratch::with(&[("d/a.xml", "<r/>")]);
    scratch.write("d/b.xml.gz", gzip("<r/>"));
    scratch.run("edit -i d/a.xml ./d/../d/a.xml d --append /r <n/>").prints("");
    assert_eq!(scratch.read("d/a.xml"), "<r><n/></r>");
    let (packed, mut unpacked) = (fs::read(scratch.path("d/b.xml.gz")).unwrap(), String::new());
    flate2::read::GzDecoder::new(&packed[..]).read_to_string(&mut unpacked).unwrap();
    assert_eq!(unpacked, "<r><n/></r>");
    pipe("<r/>", "edit -i --set /r 1").exits(2, "").says("standard input");
}

#[cfg(unix)]
#[test]
fn in_place_follows_links_and_keeps_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let scratch = Scratch::with(&[("a.xml", "<r/>")]);
    fs::set_permissions(scratch.path("a.xml"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("a.xml", scratch.path("link.xml")).unwrap();
    scratch.run("edit -i link.xml a.xml --append /r <n/>").prints("");
    assert_eq!(scratch.read("a.xml"), "<r><n/></r>");
    assert!(scratch.path("link.xml").is_symlink());
    assert_eq!(fs::metadata(scratch.path("a.xml")).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn create_is_suggested_only_where_it_works() {
    for (operation, works) in [
        ("--set /c/n 1", true),
        ("--append /c/n <x/>", true),
        ("--move /c/v /c/n", true),
        ("--set c.v 1", false),
        ("--set //n 1", false),
        ("--delete /c/n", false),
    ] {
        let run = pipe(XML, &format!("edit {operation}"));
        assert_eq!(run.exits(1, "").stderr.contains("--create"), works, "{operation}");
        let created = pipe(XML, &format!("edit --create {operation}"));
        assert_eq!(created.status == Some(0), works, "{operation}");
    }
}

#[test]
fn a_bare_word_in_a_predicate_is_told_to_take_quotes() {
    pipe(XML, "edit --create --set /c/v[@name=hi] Hi").exits(1, "").says("write 'hi'");
    pipe(XML, "edit --delete '//v[@a = b-1 and @c]'").exits(1, "").says("write 'b-1'");
    for path in ["/c[v=e]", "/c[@k=\"x=y]\"]", "/c[v=2]", "/c[@k=name()]", "/c[v=@k]"] {
        let run = pipe(XML, &format!("edit --delete {path}"));
        assert!(!run.exits(1, "").stderr.contains("quotes"), "{path}");
    }
}

#[test]
fn each_hint_is_printed_once_in_a_run() {
    let scratch = Scratch::with(&[("a.xml", XML), ("b.xml", XML), ("c.xml", "<other/>")]);
    let run = scratch.run("edit -i . --set /c/n 1");
    let count = |part| run.stderr.matches(part).count();
    assert_eq!(count("error: --set /c/n: nothing matched"), 3);
    assert_eq!((count("hint: --create"), count("hint: --allow-missing")), (1, 1));
}
