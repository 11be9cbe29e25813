use crate::scratch::{Scratch, pipe};

#[test]
fn each_style_is_applied() {
    let xml = "<r> <a><p>see <b/>.</p></a></r>\n";
    let indented = |unit: &str| "<r>\n_<a>\n__<p>see <b/>.</p>\n_</a>\n</r>\n".replace('_', unit);
    pipe(xml, "fmt").prints(&indented("  "));
    pipe(xml, "fmt --indent 3").prints(&indented("   "));
    pipe(xml, "fmt --tabs").prints(&indented("\t"));
    assert_eq!(pipe(xml, "fmt --minify").stdout.trim_end(), "<r><a><p>see <b/>.</p></a></r>");
    pipe(xml, "fmt --tabs --indent 3").exits(2, "");
}

#[test]
fn check_lists_what_in_place_would_change() {
    let scratch = Scratch::with(&[("a.xml", "<r><a/></r>"), ("b.xml", "<r/>\n")]);
    scratch.run("fmt --check .").exits(1, "a.xml\n").says("1 of 2 files would change");
    assert_eq!(scratch.read("a.xml"), "<r><a/></r>");
    scratch.run("fmt -i .").prints("");
    assert_eq!(scratch.read("a.xml"), "<r>\n  <a/>\n</r>\n");
    scratch.run("fmt --check .").prints("");
}
