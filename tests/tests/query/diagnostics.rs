//! Errors, limits, and explanations of empty results.

use arborxml::{Document, ErrorKind, Query, QueryOptions, Variables};

#[test]
fn a_mistake_is_shown_where_it_stands() {
    let document = Document::parse("<r xmlns:x='urn:x' bad='('><a/></r>").unwrap();
    for (expression, column, message) in [
        ("", 1, "the expression is empty"),
        ("/r/", 4, "expected a name, `*` or a node test such as `text()`, but the expression ends"),
        ("/r[1", 5, "expected `]`, but the expression ends"),
        ("/r r", 4, "expected an operator or the end of the expression, found `r`"),
        ("é = 'x", 5, "this string has no closing '"),
        ("a && b", 3, "unexpected character '&'; write `and`"),
        ("a == b", 4, "expected a path or a value, found `=`"),
        ("sibling::a", 1, "unknown axis `sibling`"),
        ("/r[size(a)]", 4, "unknown function `size()`"),
        ("/r/string()", 4, "`string()` cannot be a step of a path"),
        ("contains(a)", 1, "`contains()` takes 2 arguments, not 1"),
        ("count('a')", 7, "`count()` needs nodes, but this is a string"),
        ("a | 1", 5, "`|` needs nodes, but this is a number"),
        ("matches(a, '(')", 12, "bad regular expression `(`: unclosed group"),
        ("matches(a, 'a', 'g')", 12, "unknown flag `g`; the flags are i, m, s, x and q"),
        ("/r[matches(a, @bad)]", 4, "bad regular expression `(`: unclosed group"),
        ("/none/y:a", 7, "unknown prefix `y`"),
        ("/r[@id = $id]", 10, "unknown variable `$id`"),
    ] {
        let error =
            Query::new(expression).and_then(|query| query.evaluate(document.root())).unwrap_err();
        assert_eq!(
            (error.kind(), error.column(), error.message()),
            (ErrorKind::Query, Some(column), message)
        );
    }
}

#[test]
fn an_error_has_a_caret_and_a_hint() {
    let error = Query::new("//a[startsWith(., 'b')]").unwrap_err();
    assert_eq!(error.excerpt(), Some("//a[startsWith(., 'b')]\n    ^"));
    assert_eq!(error.hint(), Some("did you mean `starts-with()`?"));
    let error = Document::parse("<r xmlns:x='urn:x'/>").unwrap().select("y:r").unwrap_err();
    let hint = "bind it with `QueryOptions::namespace`; the document declares: x";
    assert_eq!(error.hint(), Some(hint));
    let error = Document::parse("<r/>").unwrap().select("r[$v]").unwrap_err();
    assert!(error.hint().unwrap().contains("QueryOptions::variable"));
}

#[test]
fn only_nodes_can_be_selected() {
    let (document, other) = (Document::parse("<r/>").unwrap(), Document::parse("<r/>").unwrap());
    assert_eq!(
        document.select("count(r)").unwrap_err().message(),
        "the expression gives a number, not nodes"
    );
    let query = Query::new("$v/r").unwrap();
    let message = |variables| {
        query.select_with(document.root(), &variables).unwrap_err().message().to_owned()
    };
    assert_eq!(message(Variables::new().with("v", "r")), "`$v` is a string, not nodes");
    assert_eq!(
        message(Variables::new().with("v", other.root())),
        "`$v` holds nodes of another document"
    );
}

#[test]
fn strings_cannot_multiply_without_bound() {
    let document = Document::parse(format!("<r>{}</r>", "<a>xxxxxxxxxx</a>".repeat(1000))).unwrap();
    for expression in [
        format!("replace(/r, '.+', '{}')", "$0".repeat(10_000)),
        "replace(/r, '', string(/r))".into(),
        "string-join(//a, string-join(//a, /r))".into(),
    ] {
        let error = Query::new(&expression).unwrap().evaluate(document.root()).unwrap_err();
        assert_eq!(error.message(), "the result is longer than the limit of 67108864 bytes");
    }
}

fn on_a_small_stack(job: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(job).unwrap().join().unwrap();
}

#[test]
fn nesting_is_evaluated_up_to_the_limit_and_refused_beyond_it() {
    on_a_small_stack(|| {
        let document = Document::parse("<a><a/><a/></a>").unwrap();
        let context = document.root_element().first_child().unwrap();
        for (open, close) in [
            ("(", ")"),
            ("not(", ")"),
            ("translate(", ", 'x', name())"),
            (
                "0 or 1 and 1 = 1 < 1 + 1 * -b | ../a[1]/../a[1]/../a[1]/self::a[position() = 1 and ",
                "][1]",
            ),
            (
                "(self::a)[b = 1 or . != ancestor::a/a[1]/following-sibling::a/preceding::*[1][",
                "]]",
            ),
        ] {
            let levels =
                100 / close.matches(']').count().saturating_sub(close.matches('[').count()).max(1);
            let nested =
                |levels: usize| format!("{}.{}", open.repeat(levels), close.repeat(levels));
            Query::new(&nested(levels)).unwrap().evaluate(context).unwrap();
            let error = Query::new(&nested(levels + 1)).unwrap_err();
            assert_eq!(error.message(), "the expression nests deeper than the limit of 100");
        }
        assert!(Query::new(&"(".repeat(100_000)).is_err());
    });
}

#[test]
fn long_chains_are_not_deep() {
    on_a_small_stack(|| {
        let document = Document::parse("<a>1</a>").unwrap();
        for (link, last, expected) in [
            ("1 + ", "0", "10000"),
            ("1 * 1 - ", "0", "-9998"),
            ("1 = 1 < ", "2", "false"),
            ("b or ", "a", "true"),
            ("a | ", "a", "1"),
            ("-", "a", "1"),
            ("a/../", "a", "1"),
        ] {
            let query = Query::new(&(link.repeat(10_000) + last)).unwrap();
            assert_eq!(query.evaluate(document.root()).unwrap().to_string(), expected, "{link}");
        }
        assert_eq!(document.select(&format!("a{}", "[1][.]".repeat(5000))).unwrap().len(), 1);
    });
}

#[test]
fn deep_documents_need_no_stack() {
    on_a_small_stack(|| {
        let document = Document::parse("<a>".repeat(10_000) + &"</a>".repeat(10_000)).unwrap();
        assert_eq!(document.select("//a[not(a)]/ancestor::a").unwrap().len(), 9999);
        assert_eq!(document.select(&"/a".repeat(10_000)).unwrap().len(), 1);
    });
}

#[test]
fn an_empty_result_is_explained() {
    let xml = "<person id='1'><name/><addresses><address type='home'/><address type='work'/></addresses></person>";
    let document = Document::parse(xml).unwrap();
    let explain = |expression| Query::new(expression).unwrap().explain_empty(document.root());
    for (expression, expected) in [
        ("/person/addresses/adress/city", "no `adress` under /person/addresses; it has: address"),
        ("person>addresses>adress", "no `adress` under /person/addresses; it has: address"),
        ("/people", "no `people` under /; it has: person"),
        ("//nam", "no `nam` anywhere under /; it has: person, name, addresses, address"),
        ("/person//nam[1]", "no `nam` anywhere under /person; it has: name, addresses, address"),
        ("//address/@kind", "no `@kind` on //address; it has: @type"),
        ("/person/name/first", "no `first` under /person/name; it has no child elements"),
        ("//addresses/address[3]", "2 `address` under /person/addresses, but none passes `[3]`"),
        ("(//name)[2]", "the predicates leave none of 1 node"),
        ("/a | (/b)[1]", "no `a` under /; it has: person; and no `b` under /; it has: person"),
    ] {
        assert_eq!(explain(expression).as_deref(), Some(expected));
    }
    assert_eq!(explain("/person"), None);
    assert_eq!(explain("count(/none)"), None);
}

#[test]
fn an_explanation_names_the_namespace_that_differs() {
    let document = Document::parse("<p xmlns='urn:p'/>").unwrap();
    let query = Query::with_options("/p", &QueryOptions::new().strict_namespaces(true)).unwrap();
    assert_eq!(
        query.explain_empty(document.root()).unwrap(),
        "no `p` under /; it has: p (in namespace urn:p)"
    );
}

#[test]
fn a_long_list_of_names_starts_with_the_likeliest() {
    let children: String = (0..50).map(|number| format!("<e{number}/>")).collect();
    let document = Document::parse(format!("<r>{children}<address/></r>")).unwrap();
    let reason = Query::new("/r/adress").unwrap().explain_empty(document.root()).unwrap();
    assert!(reason.starts_with("no `adress` under /r; it has: address, e0,"), "{reason}");
    assert!(reason.ends_with("e18 and 31 more"), "{reason}");
}
