//! Operators, conversions, functions and variables.

use arborxml::{Document, Query, QueryOptions, Variables};

use crate::{check, shown};

#[test]
fn numbers_are_written_in_full_and_read_strictly() {
    check(
        "<r/>",
        &[
            ("1 div 3", "0.3333333333333333"),
            ("0.1 + 0.2", "0.30000000000000004"),
            ("1000000 * 1000000 * 1000000 * 1000", "1000000000000000000000"),
            ("1 div 10000000", "0.0000001"),
            ("-0", "0"),
            ("1 div -0", "-Infinity"),
            ("0 div 0", "NaN"),
            ("-5 mod 3", "-2"),
            ("--'3'", "3"),
            ("2 * -(1 + 2) - -1", "-5"),
            ("1 - (2 - 3)", "2"),
            ("number(' -.5\n') + 5.", "4.5"),
            (
                "concat(number('1e3'), number('+1'), number('-'), number('.'), number('inf'), number(''))",
                "NaNNaNNaNNaNNaNNaN",
            ),
            ("concat(round(2.5), round(-2.5), round(0.49999999999999994))", "3-20"),
            ("1 div round(-0.2)", "-Infinity"),
            ("round(4503599627370497)", "4503599627370497"),
            ("concat(floor(-1.5), ceiling(-1.5), round(1 div 0))", "-2-1Infinity"),
        ],
    );
}

#[test]
fn comparisons_follow_the_types_of_their_operands() {
    check(
        "<r><a>1</a><a>2</a><b>2.0</b><b>x</b><c>2</c><c>2</c></r>",
        &[
            ("//a = 2 and //a != 2", "true"),
            ("//a = //b", "false"),
            ("//b = 2", "true"),
            ("//b = '2'", "false"),
            ("//a = //c", "true"),
            ("//c != //c", "false"),
            ("//a < //b", "true"),
            ("//a > //b", "false"),
            ("//none = //none or //none != //a or //none != 1", "false"),
            ("//none = false()", "true"),
            ("//b > false()", "true"),
            ("'10' > '9'", "true"),
            ("'1.0' = 1", "true"),
            ("'x' = true()", "true"),
            ("2 > true()", "true"),
            ("0 div 0 != 0 div 0", "true"),
            ("//a[. = //c]", "a"),
            ("count(//a[number() != //c])", "1"),
            ("count(//a[number() != //b])", "2"),
            ("count(//a[. >= //b])", "1"),
        ],
    );
}

#[test]
fn string_functions_count_characters() {
    check(
        "<r> a\n\tb </r>",
        &[
            ("string-length('né😀')", "3"),
            ("substring('né😀!', 2, 2)", "é😀"),
            ("translate('née', 'éeé', 'E')", "nE"),
            ("translate('née', string('éeé'), 'E')", "nE"),
            ("normalize-space()", "a b"),
            ("normalize-space('\u{a0}a')", "\u{a0}a"),
            ("substring-before('a=b=c', '=')", "a"),
            ("substring-after('a=b=c', '=')", "b=c"),
            ("substring-after('abc', '')", "abc"),
            ("substring-after('abc', 'x')", ""),
        ],
    );
}

#[test]
fn extra_functions() {
    check(
        "<r><w p='^s'>straße</w><w p='^É'>ÉTÉ</w><w p='x'/></r>",
        &[
            ("upper-case(//w)", "STRASSE"),
            ("lower-case(//w[2])", "été"),
            ("ends-with(//w, 'ße')", "true"),
            ("string-join(//w, ', ')", "straße, ÉTÉ, "),
            ("string-join(//w)", "straßeÉTÉ"),
            ("string-join(//none, ', ')", ""),
            ("count(//w[matches(., 'été', 'i')])", "1"),
            ("count(//w[matches(., @p)])", "2"),
            ("matches('a\nb', '^b$', 'm') and matches('a\nb', 'a . b', 'sx')", "true"),
            ("matches('abc', 'a.c', 'q')", "false"),
            (r"replace('2024-05', '(\d+)-(\d+)', '$2th of $10')", "05th of 20240"),
            (r"replace('a.b', '\.', '\$\\')", r"a$\b"),
            ("replace('a.b', '.', '$1', 'q')", "a$1b"),
        ],
    );
}

#[test]
fn id_and_lang() {
    let xml = "<!DOCTYPE r [<!ATTLIST a key ID #IMPLIED>]>\
        <r xml:lang='en-GB' see='y x'><a key='x' n='1'/><a key='y' n='2' xml:lang='de'/><b id='z'/><c xml:id='w'/></r>";
    check(
        xml,
        &[
            ("id('y x x')", "a1 a2"),
            ("id(/r/@see)[2]/@n", "@n=2"),
            ("id('z')", ""),
            ("id('w')", "c"),
            ("//a[lang('EN')]", "a1"),
            ("//a[lang('e')]", ""),
        ],
    );
}

#[test]
fn variables_are_values_and_never_syntax() {
    let document = Document::parse("<r><a n='1'>' or '1'='1</a><a n='2'>b</a></r>").unwrap();
    let options =
        QueryOptions::new().variable("text", "' or '1'='1").variable("at", 2).variable("yes", true);
    let run = |expression: &str, variables: &Variables<'_>| {
        let query = Query::with_options(expression, &options).unwrap();
        shown(&query.evaluate_with(document.root(), variables).unwrap())
    };
    let none = Variables::new();
    assert_eq!(run("//a[. = $text]", &none), "a1");
    assert_eq!(run("//a[$at]", &none), "a2");
    assert_eq!(run("//a[$yes]", &none), "a1 a2");
    assert_eq!(run("//a[position() = $yes]", &none), "a1 a2");
    assert_eq!(run("//a[$at]", &Variables::new().with("at", 1)), "a1");
    assert_eq!(run("//a[$at]", &Variables::new().with("at", "1")), "a1 a2");

    let mut backwards = document.select("//a").unwrap();
    backwards.reverse();
    let nodes = Variables::new().with("found", backwards);
    assert_eq!(run("$found[1]/@n", &nodes), "@n=1");
    assert_eq!(run("//a[@n < $found/@n]", &nodes), "a1");
}
