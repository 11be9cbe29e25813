//! Axes, node tests, predicates and tag paths.

use arborxml::{Document, Query};

use crate::check;

const TREE: &str = "<r><a n='1'><b n='1'/>t<a n='2'><b n='2'/></a><b n='3'/></a><!--c--><?p d?><a n='3'><b n='4'/></a></r>";

#[test]
fn axes_give_nodes_in_document_order() {
    check(
        TREE,
        &[
            ("/", "/"),
            ("/r/node()", "a1 'c' 'd' a3"),
            ("//a/b", "b1 b2 b3 b4"),
            ("//a//b", "b1 b2 b3 b4"),
            ("//b/..", "a1 a2 a3"),
            ("//b[@n=2]/ancestor::*", "r a1 a2"),
            ("//b[@n=2]/ancestor-or-self::node()", "/ r a1 a2 b2"),
            ("/r/a[1]/descendant::*", "b1 a2 b2 b3"),
            ("/r/a[2]/descendant-or-self::*", "a3 b4"),
            ("//a[@n=2]/following::*", "b3 a3 b4"),
            ("//a[@n=2]/following-sibling::node()", "b3"),
            ("//b[@n=3]/preceding::node()", "b1 't' a2 b2"),
            ("//b[@n=3]/preceding-sibling::*", "b1 a2"),
            ("//*/self::a/@n", "@n=1 @n=2 @n=3"),
            ("//text()/following-sibling::*", "a2 b3"),
            ("//text()/preceding::*", "b1"),
            (
                "//comment() | //processing-instruction('p') | //processing-instruction('q')",
                "'c' 'd'",
            ),
            ("//b | //a | //b", "a1 b1 a2 b2 b3 a3 b4"),
        ],
    );
}

#[test]
fn attributes_have_a_parent_but_no_siblings() {
    check(
        TREE,
        &[
            ("/r/a[2]/@n/..", "a3"),
            ("/r/a[2]/@n/following::*", "b4"),
            ("//a[@n=2]/@n/preceding::*", "b1"),
            ("//@n/following-sibling::node() | //@n/preceding-sibling::node() | //@n/node()", ""),
            ("//@n/self::n", ""),
            ("(/r/a[2] | /r/a[2]/@n)/descendant-or-self::node()", "a3 @n=3 b4"),
        ],
    );
}

#[test]
fn positions_count_along_the_axis() {
    check(
        TREE,
        &[
            ("//b[1]", "b1 b2 b4"),
            ("(//b)[1]", "b1"),
            ("//b[last()]", "b2 b3 b4"),
            ("(//b)[last() - 1]", "b3"),
            ("//b[@n=2]/ancestor::*[1]", "a2"),
            ("(//b[@n=2]/ancestor::*)[1]", "r"),
            ("//b[@n=4]/preceding::b[position() < 3]", "b2 b3"),
            ("(//b)[position() > 1][2]", "b3"),
            ("(//b)[@n > 1][1]", "b2"),
            ("(//b)[1][@n > 1]", ""),
            ("(//b)[position() > 1 and position() < 4]", "b2 b3"),
            ("(//b)[position() mod 2 = 0]", "b2 b4"),
            ("(//b)[count(//a)]", "b3"),
            ("(//b)[number(@n)]", "b1 b2 b3 b4"),
            ("(//b)[0] | (//b)[1.5] | (//b)[0 div 0] | (//b)[-1]", ""),
            ("(//b)['2']", "b1 b2 b3 b4"),
            ("(//b)[position() = '2']", "b2"),
        ],
    );
}

#[test]
fn touching_text_is_one_node() {
    check(
        "<a>1<![CDATA[2]]>&#51;<!--c-->4</a>",
        &[("/a/text()", "'123' '4'"), ("string(/a)", "1234")],
    );
}

#[test]
fn a_tag_path_is_names_joined_without_spaces() {
    check(
        "<div><or k='5'><x>2</x></or><n>3</n><m>1</m></div>",
        &[
            ("div>or>x", "x"),
            ("div>*>x", "x"),
            ("div>or>@k", "@k=5"),
            ("div>*:or>@*", "@k=5"),
            (" div>n\n", "n"),
            ("div > n", "false"),
            ("div/n>div/m", "true"),
            ("div[n>m]", "div"),
            ("div>1", "true"),
        ],
    );
}

#[test]
fn operator_names_can_be_element_names() {
    check(
        "<div><mod>7</mod><and>2</and><text/></div>",
        &[
            ("div/mod mod div/and", "1"),
            ("div div div", "1"),
            ("* * *", "5184"),
            ("div/text", "text"),
        ],
    );
}

#[test]
fn the_context_is_the_node_queried() {
    let document = Document::parse(TREE).unwrap();
    let inner = document.select("//a[@n=2]").unwrap()[0];
    assert_eq!(inner.select("b").unwrap().len(), 1);
    assert_eq!(inner.select("//b").unwrap().len(), 4);
    assert_eq!(inner.select(".").unwrap(), [inner]);
}

#[test]
fn one_query_serves_many_documents_and_threads() {
    let query = Query::new("string(/r/wanted[matches(., '^[0-9]$')])").unwrap();
    std::thread::scope(|scope| {
        for (xml, expected) in
            [("<r><wanted>1</wanted></r>", "1"), ("<r><other>3</other><wanted>2</wanted></r>", "2")]
        {
            let query = &query;
            scope.spawn(move || {
                let document = Document::parse(xml).unwrap();
                assert_eq!(query.evaluate(document.root()).unwrap().to_string(), expected);
            });
        }
    });
}

#[test]
fn many_names_do_not_get_confused() {
    let children: String = (0..1000).map(|number| format!("<e{number}/>")).collect();
    check(
        &format!("<r>{children}{children}</r>"),
        &[("//e3 | //e259 | //e999", "e3 e259 e999 e3 e259 e999")],
    );
}
