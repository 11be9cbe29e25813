use crate::scratch::{Scratch, pipe};

#[test]
fn set_expr_computes_each_value() {
    let input = "<r build='41'><v>1</v></r>";
    pipe(input, "edit --set-expr //@build '. + 1'").prints("<r build='42'><v>1</v></r>");
    pipe(input, "edit --var v=2 --set-expr //v $v").prints("<r build='41'><v>2</v></r>");
    pipe(input, "edit --set-expr //v '@none + 1'").exits(2, "").says("gives NaN (at /r/v)");
}

#[test]
fn with_comments_takes_an_elements_own_along() {
    let input = "<r>\n <!--A-->\n <a/>\n</r>";
    pipe(input, "edit --with-comments --delete //a").prints("<r>\n</r>");
    pipe(input, "edit --with-comments --before //a <b/>")
        .prints("<r>\n <b/>\n <!--A-->\n <a/>\n</r>");
}

#[test]
fn edit_refuses_ordering_by_text_and_query_warns() {
    let (input, path) = ("<r><e d='2024-01-01'>x</e></r>", r#"'//e[not(@d >= "2023-01-01")]'"#);
    let refusal = pipe(input, &format!("edit --delete {path}"));
    assert!(!refusal.exits(2, "").says("compare()").stderr.contains("warning"));
    pipe(input, &format!("query {path}")).exits(0, "x\n").says("warning").says("compare()");
    pipe(input, r#"edit --delete '//e[compare(@d, "2023-01-01") >= 0]'"#).prints("<r></r>");
}

#[test]
fn likely_slips_give_the_same_result_and_a_warning() {
    let input = "<v>1.2</v>";
    pipe(input, r"edit --replace //v (\d+)\.\d+ \1.3").exits(0, r"<v>\1.3</v>").says("`$1.3`");
    pipe(input, "edit --var v=2 --set //v $v").exits(0, "<v>$v</v>").says("--set-expr");
    pipe(input, r"edit --replace //v \(1\) 2").exits(0, input).says("nowhere; `(1)` would");
}

#[test]
fn in_a_batch_a_regex_is_fruitless_only_if_it_is_in_every_file() {
    let scratch = Scratch::with(&[("a.xml", "<v>a</v>"), ("b.xml", "<v>b</v>"), ("c.xml", "<v/>")]);
    scratch.run("edit -i . --replace //v b B").prints("");
    assert_eq!(scratch.run("edit -i . --replace //v x y").stderr.matches("nowhere").count(), 1);
}

#[test]
fn declarations_and_bound_prefixes_can_be_written() {
    let input = r#"<m xmlns:a="urn:a"/>"#;
    pipe(input, "edit --create --set /m/@xmlns:t urn:t")
        .prints(r#"<m xmlns:a="urn:a" xmlns:t="urn:t"/>"#);
    pipe(input, "edit --strict-ns --set /m/@xmlns:a urn:b").prints(r#"<m xmlns:a="urn:b"/>"#);
    pipe(input, "edit --set /m/@xmlns:t urn:t").exits(1, "").says("--create adds");
    pipe("<m/>", r#"edit --ns t=urn:t --append /m '<x t:k="1"/>'"#)
        .prints(r#"<m><x t:k="1" xmlns:t="urn:t"/></m>"#);
}

#[test]
fn query_prints_a_list_as_it_prints_nodes() {
    let input = "<a t='x y,z'/>";
    pipe(input, r#"query 'tokenize(//@t, ",")'"#).prints("x y\nz\n");
    pipe(input, r#"query --json 'tokenize(//@t, ",")'"#).prints("[\"x y\",\"z\"]\n");
    pipe(input, "query --count tokenize(//@t)").prints("2\n");
    pipe(input, "query tokenize(//@none)").exits(1, "").says("the list is empty");
}

#[cfg(unix)]
#[test]
fn two_files_whose_paths_differ_only_by_a_link_are_not_taken_for_one() {
    let scratch = Scratch::with(&[("x.xml", "<a/>"), ("d/x.xml", "<b/>"), ("d/e/keep", "")]);
    std::os::unix::fs::symlink("d/e", scratch.path("link")).unwrap();
    let run = scratch.run("convert x.xml link/../x.xml --to json --out-dir o");
    run.exits(2, "").says("link/../x.xml: error: not converted");
    scratch.run("convert x.xml d/../x.xml --to json --out-dir o").prints("");
}
