//! The functions and flags that come from XPath 2.

use arborxml::{Document, Query, QueryOptions};

use crate::check;

const SHOP: &str = "<r><e n='1' d='2022-12-31' v='10' t='a b'/><e n='2' d='2023-01-01' v=' 9 ' t='b, c'/>\
                    <e n='3' v='2.3e1' t=''/><e n='4' d='2022-12-31' v='10'/></r>";

fn failure(expression: &str) -> String {
    let doc = Document::parse(SHOP).unwrap();
    let outcome = Query::new(expression).and_then(|query| query.strings(doc.root()));
    outcome.unwrap_err().message().to_owned()
}

#[test]
fn compare_orders_by_code_point_and_a_missing_value_is_in_no_order() {
    check(
        SHOP,
        &[
            ("compare('a', 'b')", "-1"),
            ("compare('a', 'a')", "0"),
            ("compare('a', 'B')", "1"),
            ("compare('\u{FFFD}', '😀')", "-1"),
            ("compare('', //none)", "NaN"),
            ("//e[compare(@d, '2023-01-01') < 0]", "e1 e4"),
            ("//e[compare(@d, '2023-01-01') >= 0]", "e2"),
        ],
    );
}

#[test]
fn min_max_and_avg_take_numbers_and_name_what_is_none() {
    check(
        SHOP,
        &[
            ("min(//@v)", "9"),
            ("max(//@v)", "23"),
            ("avg(//@v)", "13"),
            ("concat(min(//none), max(//none), avg(//none))", "NaNNaNNaN"),
            ("max(tokenize('1 NaN 2'))", "NaN"),
            ("min(tokenize('1 -INF +2'))", "-Infinity"),
            ("max(3)", "3"),
            ("//e[@v = min(../e/@v)]", "e2"),
            ("max((//@d | //@n)[number() = number()])", "4"),
        ],
    );
    assert!(failure("max(//@d)").contains("`2022-12-31` is no number"));
    assert!(failure("avg(tokenize('inf'))").contains("`inf` is no number"));
}

#[test]
fn distinct_values_keeps_the_first_of_each() {
    check(
        SHOP,
        &[
            ("distinct-values(//@d)", "@d=2022-12-31 @d=2023-01-01"),
            ("distinct-values(//@d)[last()]/..", "e2"),
            ("count(distinct-values(//@v))", "3"),
            ("string-join(distinct-values(tokenize(//@t, '[, ]+')), '|')", "a|b|c"),
            ("distinct-values('x')", "x"),
        ],
    );
}

#[test]
fn a_list_of_tokens_is_counted_joined_compared_and_filtered() {
    check(
        SHOP,
        &[
            ("string-join(tokenize(',a,,b,', ','), '|')", "|a||b|"),
            ("string-join(tokenize(' a \n b '), '|')", "a|b"),
            ("string-join(tokenize('1X2x3', 'x', 'i'), '|')", "1|2|3"),
            ("count(tokenize('', ','))", "0"),
            ("sum(tokenize('1 2 3'))", "6"),
            ("tokenize('1.22.3', '\\.')[2] + 1", "23"),
            ("tokenize('a/b/c', '/')[last()]", "c"),
            ("tokenize('a bb c dd')[string-length() = 2][2]", "dd"),
            ("tokenize('a-b c-d')[tokenize(., '-')[. = 'd'] and . = 'c-d']", "c-d"),
            ("tokenize('1 5 3')[. = //@n]", "1 3"),
            ("//e[tokenize(@t) = 'b']", "e1"),
            ("//e[tokenize(@t)]", "e1 e2"),
            ("//e[tokenize(@t)[. = 'c']]", "e2"),
            ("//e[tokenize(@t) = tokenize('x c')]", "e2"),
            ("//e[@n = tokenize('2 4')]", "e2 e4"),
            ("//e[@n > tokenize('9 3')]", "e4"),
            ("//e[count(tokenize('x y')) = @n]", "e2"),
            ("concat(tokenize('1 2') > 1, tokenize('1 2') < tokenize('0 1'))", "truefalse"),
            ("concat(tokenize('a a') != 'a', tokenize('a b') != 'a')", "falsetrue"),
        ],
    );
    assert!(failure("tokenize('a', 'x*')").contains("matches the empty string"));
    assert!(failure("tokenize('a', concat('x', '*'))").contains("matches the empty string"));
    assert!(failure("tokenize('a')/b").contains("a list of strings"));
    assert!(failure("tokenize('a')[@k]").contains("`.` is a string"));
}

#[test]
fn the_flag_x_drops_white_space_outside_classes_and_has_no_comments() {
    check(
        SHOP,
        &[
            ("matches('a', 'a#b', 'x')", "false"),
            ("matches('a#b', 'a # b', 'x')", "true"),
            ("matches('a b', 'a[ ]b', 'x')", "true"),
            ("matches('a b', 'a[] ] b', 'x')", "true"),
            ("matches('[b', '\\[ b', 'x')", "true"),
            ("matches('a b', 'a\\ sb', 'x')", "true"),
            ("matches('a\u{A0}b', 'a\u{A0}b', 'x')", "true"),
        ],
    );
}

#[test]
fn ordering_by_text_that_is_no_number_gives_a_warning() {
    let options = QueryOptions::new().variable("day", "2023-01-01").variable("n", "5");
    for (expression, count) in [
        ("//e[not(@d >= '2023-01-01')]", 1),
        ("'a' < @d or @d > $day", 2),
        ("//e[@v > '5' and @v < $n and @d = 'x' and compare(@d, $day) > 0]", 0),
    ] {
        let warnings = Query::with_options(expression, &options).unwrap().warnings();
        assert_eq!(warnings.len(), count, "{expression}");
        assert!(warnings.iter().all(|it| it.message().contains("compare()")));
    }
}
