//! Counts the nodes that evaluation passes over, which shows its complexity without timing it.

use super::{Evaluator, Focus};
use crate::query::{Query, Variables};
use crate::tree::Document;

fn visits(document: &Document, expression: &str, first_only: bool) -> u64 {
    let (query, variables) = (Query::new(expression).unwrap(), Variables::new());
    let evaluator = Evaluator::new(&query.0, document, &variables);
    if first_only {
        assert!(
            evaluator.first(&query.0.expr, Focus::on(document.root())).is_some(),
            "{expression}"
        );
    } else {
        evaluator.value(&query.0.expr, Focus::on(document.root()));
    }
    evaluator.check().unwrap();
    evaluator.visited.get()
}

fn siblings(count: usize) -> Document {
    let items: String =
        (0..count).map(|number| format!("<x k='{number}'><v>{number}</v></x> ")).collect();
    Document::parse(format!("<r><head/>{items}<tail/></r>")).unwrap()
}

#[test]
fn no_step_is_quadratic_in_siblings() {
    let (small, large) = (siblings(200), siblings(800));
    for expression in [
        "//x/following-sibling::x",
        "//x/following-sibling::x[1]",
        "//x/following-sibling::tail[1]",
        "//x/following-sibling::absent",
        "//x/following-sibling::x[last()]",
        "//x/following-sibling::x[position() > 1]",
        "//x/preceding-sibling::head",
        "//x/preceding-sibling::x[@k = 0][1]",
        "//v/preceding::x",
        "//v/preceding::head[1]",
        "//v/preceding::*[last()]",
        "//v/following::x",
        "//v/following::tail[1]",
        "//x/../x",
        "//x[last()]",
        "//x[following-sibling::tail]",
        "//x[not(preceding::absent)]",
        "//x[count(preceding-sibling::x) = 7]",
        "//x[../tail]",
        "//x[count(../x) > 1]",
        "//x[@k = ../x[last()]/@k]",
        "//v[. = ancestor::r/x/@k]",
        "//x[@k = //v]",
        "//x[@k > sum(/r/x/v) div count(/r/x)]",
        "//x[not(@k = preceding-sibling::x/@k)]",
        "//x[following-sibling::x/@k = @absent]",
        "//v[not(preceding::v = .)]",
        "//x[following-sibling::x/absent]",
        "//x[preceding-sibling::x = 5]",
        "//x[name(preceding-sibling::*) = 'head']",
        "//x[(../x)[last()]]",
        "//x/@k = //tail",
        "//x/@k != //x/v",
    ] {
        let (before, after) =
            (visits(&small, expression, false), visits(&large, expression, false));
        assert!(after < before * 5, "{expression}: {before} visits grew to {after}");
    }
}

#[test]
fn nested_matches_are_searched_once() {
    let document = Document::parse("<a>".repeat(500) + &"</a>".repeat(500)).unwrap();
    for expression in ["//a//b", "//a//a//a", "//a/a//b", "//a/ancestor::a"] {
        let count = visits(&document, expression, false);
        assert!(count < 4 * 500, "{expression}: {count} visits");
    }
}

#[test]
fn no_step_is_quadratic_in_depth() {
    let comb = |depth: usize| {
        Document::parse("<a><x/>".repeat(depth) + "<end/>" + &"<y/></a>".repeat(depth)).unwrap()
    };
    let (small, large) = (comb(200), comb(800));
    for expression in [
        "//a[.//absent]",
        "//a[.//end]",
        "//a[count(.//x) = 3]",
        "//a/descendant::y[last()]",
        "//x/ancestor::absent",
        "//x/ancestor::a[last()]",
        "//x[ancestor-or-self::absent]",
        "//x[count(ancestor::*) = 3]",
        "//x[ancestor::*/@absent]",
        "//a[.//@absent]",
        "//x[lang('en')]",
        "//x/preceding::y[1]",
        "//y/following::x[1]",
    ] {
        let (before, after) =
            (visits(&small, expression, false), visits(&large, expression, false));
        assert!(after < before * 5, "{expression}: {before} visits grew to {after}");
    }
}

#[test]
fn a_query_on_one_record_does_not_visit_the_others() {
    let record = format!("<x>{}</x>", format!("<p>{}</p>", "<q/>".repeat(50)).repeat(5));
    let document = Document::parse(format!("<r>{}</r>", record.repeat(50))).unwrap();
    let count = visits(&document, "/r/x[1]/p[.//absent]", false);
    assert!(count < 2 * 5 * 50, "{count} visits");
}

#[test]
fn first_match_and_existence_stop_early() {
    let document = siblings(500);
    for expression in
        ["//v", "//x/v", "//r/x", "/r/x[@k = 2]/v", "//r//v", "//@k", "//x | //v", "(//v)[2]"]
    {
        assert!(visits(&document, expression, true) < 20, "{expression}");
    }
    for expression in
        ["boolean(//x/..)", "not(//v)", "string(//x/v)", "//x/@k = 1", "/r[x]", "/r/x[last()]"]
    {
        assert!(visits(&document, expression, false) < 20, "{expression}");
    }
}
