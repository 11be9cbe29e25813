//! Values computed by an expression, and arguments that are likely mistakes.

use arborxml::{Document, Edit, Query, QueryOptions};

use crate::{at, edited, refused};

#[test]
fn each_match_gets_the_value_that_the_expression_has_there() {
    let input = "<r><a n='1'>&#xE9;</a><a n='3'>b</a></r>";
    for (path, expr, expected) in [
        ("//@n", ". + 1", "<a n='2'>&#xE9;</a><a n='4'>b</a>"),
        ("//@n", ". div sum(//@n)", "<a n='0.25'>&#xE9;</a><a n='0.75'>b</a>"),
        (
            "//a",
            "concat(., '<', position(), '/', last())",
            "<a n='1'>&#xE9;&lt;1/2</a><a n='3'>b&lt;2/2</a>",
        ),
        ("//a | //@n", "string(@n | ../text())", "<a n='é'>1</a><a n='b'>3</a>"),
        ("//text()", "../@n > 2", "<a n='1'>false</a><a n='3'>true</a>"),
    ] {
        assert_eq!(edited(input, Edit::set_expr(at(path), at(expr))), format!("<r>{expected}</r>"));
    }
    let numbered = Edit::set_expr(at("//a/@id"), at("position()")).create(true);
    assert_eq!(edited("<r><a/><a/></r>", numbered), r#"<r><a id="1"/><a id="2"/></r>"#);
}

#[test]
fn a_value_that_would_destroy_data_is_refused() {
    let input = "<r><a>1</a><a>one</a><b>9007199254740993</b></r>";
    for (path, expr, cause) in [
        ("//a", ". + 1", "gives NaN"),
        ("//a[1]", ". div 0", "gives Infinity"),
        ("//a", "../typo", "matches nothing"),
        ("//b", ". + 2", "too large to be exact"),
    ] {
        let error = refused(input, Edit::set_expr(at(path), at(expr)));
        assert!(error.message().contains(cause) && error.path().is_some(), "{error}");
    }
    let rounded = refused("<b>9007199254740993</b>", Edit::set_expr(at("b"), at(". - 10")));
    assert!(rounded.message().contains("too large to be exact"), "{rounded}");
    assert!(edited(input, Edit::set_expr(at("//b"), at("string(../typo)"))).contains("<b></b>"));
}

#[test]
fn ordering_by_text_is_refused_wherever_it_stands() {
    let (input, doubtful) = ("<r><e d='2024-01-01'/></r>", "//e[not(@d >= '2023-01-01')]");
    for edit in [
        Edit::delete(at(doubtful)),
        Edit::move_to(at("//@d"), at(doubtful)),
        Edit::set_expr(at("//@d"), at(". < '2025-01-01'")),
    ] {
        assert!(edit.check().is_err());
        assert!(refused(input, edit).to_string().contains("compare()"));
    }
}

#[test]
fn ordering_two_dates_of_the_document_is_refused() {
    for (from, to) in [
        ("2023-01-01", "2024-01-01"),
        (" 2023-01-01T10:00:00Z", "2023-01-01 11:00"),
        ("09:30", "17:00"),
        ("1.2.3", "1.2.4-beta"),
    ] {
        let input = format!("<r><e from='1' to='2'/><e from='{from}' to='{to}'/></r>");
        for edit in [
            Edit::delete(at("//e[not(@from <= @to)]")),
            Edit::delete(at("//e[not(string(@to) > ../e[2]/@from)]")),
            Edit::set(at("//e[not(@from < @to)]/@bad"), "yes").create(true),
            Edit::set_expr(at("//e"), at("@from < @to")),
            Edit::move_to(at("//e[1]"), at("//e[not(@from < @to)]")),
        ] {
            assert!(refused(&input, edit).to_string().contains("compare()"), "{input}");
        }
        let doc = Document::parse(&input).unwrap();
        assert_eq!(doc.select("//e[@from < @to]").unwrap().len(), 1);
    }
}

#[test]
fn ordering_a_date_and_a_year_is_refused() {
    for test in ["@t > 2010", "@t > '2010'", "2030 >= @t", "@t > @year"] {
        let edit = Edit::delete(at(&format!("//e[not({test})]")));
        let error = refused("<r><e t='2020-01-01' year='2010'/></r>", edit);
        assert!(error.message().contains("`2020-01-01` is none"), "{error}");
    }
}

#[test]
fn other_text_among_numbers_is_neither_less_nor_greater() {
    let others = "<e a='n/a' b='-'/><e a='1.5px' b='2TB'/><e a='2023-01-01' b='3'/><e a=''/>";
    let input = format!("<r><e a='1' b='2'/>{others}</r>");
    for path in ["//e[@a < @b]", "//e[@a < 2]", "//e[@a < 10-3-2]"] {
        assert_eq!(edited(&input, Edit::delete(at(path))), format!("<r>{others}</r>"));
    }
}

#[test]
fn a_date_without_quotes_is_refused() {
    let edit = Edit::delete(at("//e[not(@d >= 2023-01-09)]"));
    let error = refused("<r><e d='2024-01-01'/></r>", edit);
    assert!(error.to_string().contains("`compare(a, '2023-01-09') >= 0`"), "{error}");
}

#[test]
fn the_spelling_of_another_tool_gets_a_warning_with_ours() {
    let advice = |edit: Edit| {
        Vec::from_iter(edit.check().unwrap().iter().map(|it| it.to_string())).join("\n")
    };
    let replace = |regex, with| Edit::replace(at("//v"), regex, with).unwrap();
    assert!(advice(replace(r"(\d+)\.\d+", r"\1.3")).ends_with("`$1.3`"));
    assert!(advice(replace("(a)(b)", r"\2\10")).ends_with("`$2${1}0`"));
    assert_eq!(advice(replace("a", r"C:\1")), "");

    let path = || Query::with_options("//v", &QueryOptions::new().variable("v", "2")).unwrap();
    for edit in
        [Edit::set(path(), "$v"), Edit::set(path(), "${v}.0"), Edit::append(path(), "<a>$v.0</a>")]
    {
        assert!(advice(edit).contains("`Edit::set_expr` with the expression '$v'"));
    }
    assert_eq!(advice(Edit::set(path(), "${version} $5")), "");
}

#[test]
fn a_regex_that_matches_nowhere_gets_a_warning() {
    for (path, regex, ending) in [
        ("//v", r"\([0-9]\+\)", Some("`([0-9]+)` would")),
        ("//v", r"\\d", Some(r"`\d` would")),
        ("//v", "1+2", Some(r"`1\+2` would")),
        ("//@k", "y", Some("the first text is `x`")),
        ("//v | //@k", "x", None),
    ] {
        let (mut doc, mut warnings) = (Document::parse("<v k='x'>1+2</v>").unwrap(), Vec::new());
        let edit = Edit::replace(at(path), regex, "x").unwrap();
        edit.apply_with_warnings(&mut doc, &mut warnings).unwrap();
        assert_eq!(warnings.len(), usize::from(ending.is_some()), "{regex}");
        assert!(
            warnings.iter().zip(ending).all(|(it, end)| it.message().ends_with(end)),
            "{warnings:?}"
        );
    }
}
