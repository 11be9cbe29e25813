//! The types that fields can have.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashSet, VecDeque};
use std::sync::Arc;

use arborxml::{Document, FromXml, ToXml};

use crate::{both_ways, mapped, read_error, reads, write_error, writes};

const XSI: &str = r#"xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance""#;

#[test]
fn numbers_and_booleans_are_trimmed_and_checked() {
    reads("<b> 1 </b>", true);
    reads("<n>\n+7\n</n>", 7u8);
    reads("<f>INF</f>", f64::INFINITY);
    reads("<f>-1e3</f>", -1000f32);
    assert!(arborxml::from_str::<f64>("<f>NaN</f>").unwrap().is_nan());
    assert!(read_error::<u8>("<n>300</n>").contains("too large"));
    assert!(read_error::<f32>("<n>1e39</n>").contains("too large"));
    assert!(read_error::<u8>("<n/>").contains("cannot read"));
    assert!(read_error::<bool>("<b>yes</b>").contains("expected true, false"));
}

#[test]
fn extreme_numbers_survive() {
    both_ways("<i128>-170141183460469231731687303715884105728</i128>", i128::MIN);
    both_ways("<f64>-INF</f64>", f64::NEG_INFINITY);
    both_ways("<f64>1.7976931348623157e308</f64>", f64::MAX);
    both_ways("<f64>0.00000012345678901234566</f64>", 1.2345678901234566e-7);
    both_ways("<f32>0.1</f32>", 0.1f32);
    both_ways("<char> </char>", ' ');
    writes(f64::NAN, "<f64>NaN</f64>");
}

#[test]
fn empty_and_nil_elements_in_options() {
    mapped! { struct R { n: Option<u32>, m: Option<u32>, s: Option<String>, t: Option<String> } }
    reads(
        &format!("<r {XSI}><n/><m xsi:nil='true'/><s/><t xsi:nil='1'/></r>"),
        R { n: None, m: None, s: Some(String::new()), t: None },
    );
    assert!(read_error::<R>("<r><n>x</n></r>").contains("cannot read"));
}

#[test]
fn none_in_a_list_keeps_its_place() {
    mapped! { struct R { n: Vec<Option<u32>> } }
    both_ways(
        &format!(r#"<R {XSI}><n>1</n><n xsi:nil="true"/></R>"#),
        R { n: vec![Some(1), None] },
    );
}

#[test]
fn characters_that_xml_lacks_are_refused() {
    mapped! { struct R { #[xml(attr)] k: String, e: String } }
    assert!(write_error(R { k: "\0".into(), e: String::new() }).contains("U+0000"));
    assert!(write_error(R { k: String::new(), e: "\u{1B}".into() }).contains("U+001B"));
    both_ways(
        "<R k=\"&#9;&#10;&#13;&quot;\"><e>\t\n&#13;\"</e></R>",
        R { k: "\t\n\r\"".into(), e: "\t\n\r\"".into() },
    );
}

#[test]
fn bytes_are_text() {
    mapped! { struct R { #[xml(attr)] k: Vec<u8>, e: Vec<u8>, fixed: [u8; 2] } }
    let value = R { k: b"a".into(), e: b"<b".into(), fixed: *b"xy" };
    both_ways(r#"<R k="a"><e>&lt;b</e><fixed>xy</fixed></R>"#, value.clone());
    assert!(read_error::<R>("<r><e>1</e><e>2</e></r>").contains("for a list of numbers"));
    assert!(write_error(R { e: vec![0xFF], ..value }).contains("cannot write bytes as text"));
}

#[test]
fn collections_and_pointers() {
    mapped! {
        struct R {
            a: VecDeque<u16>, b: BTreeSet<u16>, c: HashSet<u16>, d: [u16; 2], e: Box<[u16]>,
            f: Box<u16>, g: Arc<str>, h: Option<Vec<u16>>, i: Option<()>, j: Option<()>,
        }
    }
    both_ways(
        "<R><a>1</a><b>2</b><c>3</c><c>4</c><d>5</d><d>6</d><e>7</e><f>8</f><g>9</g><i/></R>",
        R {
            a: [1].into(),
            b: [2].into(),
            c: [4, 3].into(),
            d: [5, 6],
            e: [7].into(),
            f: 8.into(),
            g: "9".into(),
            h: None,
            i: Some(()),
            j: None,
        },
    );
}

#[test]
fn lists_and_scalars_at_the_top() {
    mapped! {
        #[xml("item")] struct Item(u16);
        #[xml("items")] struct Items(Vec<Item>);
    }
    writes([Item(1), Item(2)], "<item>1</item><item>2</item>");
    reads("<item>1</item>", vec![Item(1)]);
    both_ways("<items><item>1</item><item>2</item></items>", Items(vec![Item(1), Item(2)]));
    writes(None::<Item>, "");
}

#[test]
fn newtypes_stand_for_their_content() {
    mapped! {
        struct Id(u32);
        struct Words(#[xml(list)] Vec<String>);
        struct Pair(#[xml("k,attr")] Id, #[xml(chardata)] Words);
        struct R { id: Id, pair: Pair }
    }
    let pair = Pair(Id(2), Words(vec!["a".into(), "b".into()]));
    both_ways(r#"<R><id>1</id><pair k="2">a b</pair></R>"#, R { id: Id(1), pair });
}

#[test]
fn generic_types() {
    mapped! {
        #[xml("page")]
        struct Page<T, K = u8, const N: usize = 1> { #[xml(attr)] key: K, item: Vec<T>, pad: [u16; N] }
        struct Tree<T> { value: T, child: Vec<Tree<T>> }
    }
    both_ways(
        r#"<page key="1"><item>a</item><pad>0</pad></page>"#,
        Page::<String> { key: 1, item: vec!["a".into()], pad: [0] },
    );
    let leaf = Tree { value: false, child: vec![] };
    both_ways(
        "<Tree><value>true</value><child><value>false</value></child></Tree>",
        Tree { value: true, child: vec![leaf] },
    );
}

#[test]
fn each_instance_of_a_generic_type_has_its_own_names() {
    mapped! {
        struct Holder<T> { content: T }
        #[xml("a")] struct A;
        #[xml("b")] struct B;
    }
    both_ways("<Holder><a/></Holder>", Holder { content: A });
    both_ways("<Holder><b/></Holder>", Holder { content: B });
}

#[test]
fn cow_fields_borrow_from_the_document() {
    #[derive(FromXml, ToXml)]
    struct R<'a> {
        #[xml(attr)]
        k: Cow<'a, str>,
        e: Vec<Cow<'a, str>>,
    }
    let xml = r#"<R k="a"><e>b</e><e>&amp;</e></R>"#;
    let doc = Document::parse(xml).unwrap();
    let value: R<'_> = arborxml::from_node(doc.root_element()).unwrap();
    assert!(matches!(value.k, Cow::Borrowed("a")));
    assert!(matches!(value.e[..], [Cow::Borrowed("b"), Cow::Owned(_)]));
    writes(value, xml);
}

#[test]
fn a_list_inside_a_list_keeps_its_shape() {
    mapped! {
        struct R { row: Vec<Vec<u16>>, group: Vec<Box<[Cell]>>, bytes: Vec<Vec<u8>> }
        #[xml("cell")] struct Cell;
    }
    both_ways(
        "<R><row><item>1</item><item>2</item></row><row/><group><cell/><cell/></group>\
         <bytes>a</bytes><bytes/></R>",
        R {
            row: vec![vec![1, 2], vec![]],
            group: vec![[Cell, Cell].into()],
            bytes: vec![b"a".into(), vec![]],
        },
    );
}
