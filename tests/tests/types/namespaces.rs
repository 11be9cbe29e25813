//! Namespaces along a path, and those that nested types inherit.

use std::collections::BTreeMap;

use arborxml::Name;

use crate::{both_ways, mapped, read, refuses};

#[test]
fn the_prefix_of_a_paths_end_serves_its_other_steps() {
    mapped! {
        #[xml("pt", ns = "urn:gpx")]
        struct Point { #[xml("extensions>t:tpx>t:hr", ns = "urn:t")] rate: u8 }
    }
    let xml = r#"<pt xmlns="urn:gpx" xmlns:t="urn:t"><extensions><t:tpx><t:hr>9</t:hr></t:tpx></extensions></pt>"#;
    both_ways(xml, Point { rate: 9 });
    assert_eq!(
        read::<Point>(&xml.replace("t:t", "u:t").replace("t:h", "u:h").replace(":t=", ":u=")).rate,
        9
    );
}

#[test]
fn each_step_may_have_its_own_namespace() {
    mapped! {
        #[xml("a:r", xmlns(a = "urn:a", "b-2" = "urn:b", none = ""))]
        struct R {
            #[xml("a:x>b-2:y>c:k,attr", xmlns(c = "urn:c"))] k: u8,
            #[xml("a:x>none:z>a:n")] n: u8,
            choice: Choice,
        }
        #[xml(xmlns(b = "urn:b"))]
        enum Choice { #[xml("b:one")] One { #[xml("b:k,attr")] k: u8 } }
    }
    let xml = r#"<a:r xmlns:a="urn:a" xmlns:b-2="urn:b" xmlns:c="urn:c" xmlns:b="urn:b">"#
        .to_owned()
        + r#"<a:x><b-2:y c:k="1"/><z><a:n>2</a:n></z></a:x><b:one b:k="3"/></a:r>"#;
    both_ways(&xml, R { k: 1, n: 2, choice: Choice::One { k: 3 } });
    refuses::<R>(&xml.replace("<z>", "<z xmlns='urn:z'>"), "missing element");
}

mapped! {
    #[xml("doc", ns = "urn:w", prefix = "w", inherit_ns)]
    struct Doc { body: Body, #[xml(ns = "urn:m", prefix = "m")] math: Option<Run> }
    struct Body {
        #[xml(attr)] id: u8,
        #[xml("p>r")] runs: Vec<Run>,
        block: Vec<Block>,
        table: Vec<Vec<Run>>,
        named: BTreeMap<Name, Run>,
        wrapped: Wrapped,
        #[xml(any)] rest: Vec<Name>,
    }
    struct Run { t: String }
    enum Block { Quote(Run), Rule { t: String } }
    #[xml("wrapped")] struct Wrapped(Block);
}

#[test]
fn nested_types_inherit_their_holders_namespace() {
    let run = |t: &str| Run { t: t.into() };
    let body = Body {
        id: 1,
        runs: vec![run("a")],
        block: vec![Block::Quote(run("b")), Block::Rule { t: "c".into() }],
        table: vec![vec![run("d")]],
        named: [(Name::new("k").with_namespace("urn:w"), run("e"))].into(),
        wrapped: Wrapped(Block::Quote(run("f"))),
        rest: vec![],
    };
    both_ways(
        "<w:doc xmlns:w=\"urn:w\" xmlns:m=\"urn:m\"><w:body id=\"1\">\
         <w:p><w:r><w:t>a</w:t></w:r></w:p>\
         <w:Quote><w:t>b</w:t></w:Quote><w:Rule><w:t>c</w:t></w:Rule>\
         <w:table><w:item><w:t>d</w:t></w:item></w:table>\
         <w:named><w:k><w:t>e</w:t></w:k></w:named>\
         <w:wrapped><w:Quote><w:t>f</w:t></w:Quote></w:wrapped>\
         </w:body><m:math><m:t>g</m:t></m:math></w:doc>",
        Doc { body, math: Some(run("g")) },
    );
}

#[test]
fn an_inherited_namespace_is_checked() {
    let doc = |body: &str| {
        let wrapped = "<wrapped><Rule><t/></Rule></wrapped>";
        format!("<doc xmlns='urn:w' xmlns:x='urn:x'><body id='1'>{body}{wrapped}</body></doc>")
    };
    refuses::<Doc>(&doc("<p><r><x:t>a</x:t></r></p>"), "missing element `t`");
    let body = read::<Doc>(&doc("<x:p><r><t>a</t></r></x:p>")).body;
    assert_eq!((body.runs, body.rest), (vec![], vec![Name::new("p").with_namespace("urn:x")]));
    // Outside such a holder the same type is as lenient as ever.
    assert_eq!(read::<Run>("<r><t xmlns='urn:x'>a</t></r>").t, "a");
}
