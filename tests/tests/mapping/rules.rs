//! Where a field's value stands: elements, paths, attributes, text, comments and inner markup.

use arborxml::{Document, FromXml, WriteOptions};

use crate::{both_ways, mapped, read_error, reads, write_error, writes};

#[test]
fn elements_attributes_and_paths() {
    mapped! {
        #[xml("person")]
        struct Person {
            #[xml("id,attr")] id: u64,
            #[xml("name>first")] first: String,
            #[xml("name>last")] last: String,
            age: Option<u8>,
            #[xml("addresses>address")] addresses: Vec<Address>,
        }
        struct Address { #[xml("type", attr)] kind: String, city: String }
    }
    let addresses = vec![Address { kind: "home".into(), city: "Oslo".into() }];
    let person = Person { id: 7, first: "A".into(), last: "B".into(), age: Some(3), addresses };
    both_ways(
        "<person id=\"7\"><name><first>A</first><last>B</last></name><age>3</age><addresses>\
         <address type=\"home\"><city>Oslo</city></address></addresses></person>",
        person.clone(),
    );
    let indented = [
        r#"> <person id="7">"#,
        "> \t<name>",
        "> \t\t<first>A</first>",
        "> \t\t<last>B</last>",
        "> \t</name>",
        "> \t<addresses/>",
        "> </person>",
    ];
    let bare = Person { age: None, addresses: Vec::new(), ..person };
    assert_eq!(arborxml::to_string_indent(&bare, "> ", "\t").unwrap(), indented.join("\n"));
}

#[test]
fn a_list_gathers_elements_that_are_apart_and_a_single_field_takes_the_last() {
    mapped! { struct R { p: Vec<u32>, q: String, #[xml("w>i")] i: Vec<u32> } }
    reads(
        "<r><p>1</p><q>a</q><w><i>3</i></w><p>2</p><q>b</q><w><i>4</i></w></r>",
        R { p: vec![1, 2], q: "b".into(), i: vec![3, 4] },
    );
}

#[test]
fn only_neighbours_share_parents() {
    mapped! {
        struct R {
            #[xml("a>b>x")] x: u8,
            #[xml("a>c>y")] y: u8,
            #[xml("a>z")] z: u8,
            other: u8,
            #[xml("a>b>w")] w: u8,
            #[xml(">item")] list: Vec<u16>,
        }
    }
    both_ways(
        "<R><a><b><x>1</x></b><c><y>2</y></c><z>3</z></a><other>4</other><a><b><w>5</w></b></a>\
         <list><item>6</item></list></R>",
        R { x: 1, y: 2, z: 3, other: 4, w: 5, list: vec![6] },
    );
}

#[test]
fn an_attribute_at_the_end_of_a_path() {
    mapped! {
        struct R {
            #[xml("a>b>c,attr")] c: Option<u8>,
            #[xml("a>b>d")] d: Option<u8>,
            #[xml("price>unit,attr")] unit: Option<String>,
            price: Option<f32>,
            #[xml("a>k,attr")] k: Option<u8>,
        }
    }
    let empty = R { c: None, d: None, unit: None, price: None, k: None };
    both_ways("<R/>", empty.clone());
    both_ways(r#"<R><a><b c="1"/></a></R>"#, R { c: Some(1), ..empty.clone() });
    both_ways(r#"<R><price unit="x"/></R>"#, R { unit: Some("x".into()), ..empty });
    both_ways(
        r#"<R><a k="4"><b c="1"><d>2</d></b></a><price unit="kr">3</price></R>"#,
        R { c: Some(1), d: Some(2), unit: Some("kr".into()), price: Some(3.0), k: Some(4) },
    );
}

#[test]
fn chardata_joins_the_own_text() {
    mapped! { struct A { #[xml(chardata)] text: String, b: Option<u8> } }
    reads("<a>1<!--c-->2<![CDATA[]]>3</a>", A { text: "123".into(), b: None });
    reads("<a>x<b>1</b>y</a>", A { text: "xy".into(), b: Some(1) });
    both_ways("<A> &lt;&amp;<b>1</b></A>", A { text: " <&".into(), b: Some(1) });
    both_ways("<A/>", A { text: String::new(), b: None });
}

#[test]
fn indentation_never_becomes_text() {
    mapped! { struct A { b: u8, #[xml(",chardata")] text: String } }
    both_ways("<A><b>1</b>x</A>", A { b: 1, text: "x".into() });
    both_ways("<A><b>1</b></A>", A { b: 1, text: String::new() });
}

#[test]
fn cdata_is_split_at_its_own_end() {
    mapped! { struct A { #[xml(",cdata")] text: String } }
    both_ways("<A><![CDATA[a]]]]><![CDATA[>b]]></A>", A { text: "a]]>b".into() });
}

#[test]
fn innerxml_is_verbatim_and_other_rules_still_apply() {
    mapped! {
        struct D { #[xml(",innerxml")] inner: String }
        struct Both { #[xml(innerxml)] inner: String, i: String }
    }
    both_ways("<D>a <i>b</i> &amp; c</D>", D { inner: "a <i>b</i> &amp; c".into() });
    reads("<d><i  >&#98;</i></d>", Both { inner: "<i  >&#98;</i>".into(), i: "b".into() });
    for broken in ["<i>", "</D><D>", "a & b", "<p:a/>", "]]>"] {
        assert!(write_error(D { inner: broken.into() }).contains("not well-formed"), "{broken}");
    }
}

#[test]
fn comments_are_joined_and_get_their_own_line() {
    mapped! { struct A { b: u8, #[xml(",comment")] note: String } }
    let value = A { b: 1, note: " x y ".into() };
    reads("<a><!-- x--><b>1<!--no--></b><!-- y --></a>", value.clone());
    both_ways("<A><b>1</b></A>", A { b: 1, note: String::new() });
    let indented = arborxml::to_string_indent(&value, "", " ").unwrap();
    assert_eq!(indented, "<A>\n <b>1</b>\n <!-- x y -->\n</A>");
    assert!(write_error(A { b: 1, note: "a--b".into() }).contains("a comment cannot hold `--`"));
}

#[test]
fn omitempty_leaves_out_empty_values_and_their_parents() {
    mapped! {
        #[derive(Default)]
        struct R {
            #[xml("k,attr,omitempty")] k: i32,
            #[xml(",omitempty")] flag: bool,
            #[xml(omitempty)] text: String,
            #[xml(omitempty)] zero: Option<u8>,
            #[xml("tags>tag,omitempty")] tags: Vec<String>,
        }
    }
    both_ways("<R/>", R::default());
    both_ways(
        r#"<R k="1"><flag>true</flag><text>t</text><zero>0</zero><tags><tag/></tags></R>"#,
        R { k: 1, flag: true, text: "t".into(), zero: Some(0), tags: vec![String::new()] },
    );
}

#[test]
fn skipped_fields_are_not_mapped() {
    mapped! {
        struct R { #[xml("-")] a: u8, #[xml(skip)] b: std::time::Duration, #[xml(skip, default = seven)] c: u8 }
    }
    let value = R { a: 0, b: Default::default(), c: 7 };
    reads("<r><a>1</a><b/><c>2</c></r>", value.clone());
    writes(R { a: 5, ..value }, "<R/>");
}

fn seven() -> u8 {
    7
}

#[test]
fn defaults_on_fields_and_types() {
    mapped! {
        struct Fields { #[xml(default)] a: u8, #[xml(attr, default = seven)] b: u8 }
        #[xml(default)]
        struct All { a: u8, #[xml(attr)] b: String, #[xml(default = seven)] c: u8 }
        #[xml(default = preset)]
        struct Preset { a: u8, b: u8 }
    }
    fn preset() -> Preset {
        Preset { a: 1, b: 2 }
    }
    reads("<r/>", Fields { a: 0, b: 7 });
    reads("<r b='2'><a>1</a></r>", Fields { a: 1, b: 2 });
    reads("<r><a/></r>", All { a: 0, b: String::new(), c: 7 });
    reads("<r><b>5</b></r>", Preset { a: 1, b: 5 });
    assert!(read_error::<All>("<r><a>x</a></r>").contains("cannot read"));
}

#[test]
fn lists_of_words() {
    mapped! {
        struct R {
            #[xml(attr, list)] class: Vec<String>,
            #[xml(attr, list)] at: Option<[i8; 2]>,
            #[xml(list)] values: Vec<u8>,
        }
    }
    let value = R { class: vec!["a".into(), "b".into()], at: Some([1, -1]), values: vec![1, 2] };
    both_ways(r#"<R class="a b" at="1 -1"><values>1 2</values></R>"#, value.clone());
    reads("<r class=' a  b' at='1 -1'><values>\n1\t2\n</values></r>", value.clone());
    reads("<r/>", R { class: vec![], at: None, values: vec![] });
    assert!(read_error::<R>("<r at='1'/>").contains("expected 2 items, found 1"));
    assert!(write_error(R { class: vec!["a b".into()], ..value }).contains("holds white space"));
}

#[test]
fn strings_are_verbatim_unless_trimmed() {
    mapped! { struct R { a: String, #[xml(trim)] b: Vec<String>, #[xml(attr, trim)] c: String } }
    reads(
        "<r c=' z '><a> x </a><b>\n y\u{A0} </b></r>",
        R { a: " x ".into(), b: vec!["y\u{A0}".into()], c: "z".into() },
    );
}

#[test]
fn deny_unknown_names_the_stranger() {
    mapped! { #[xml(deny_unknown)] struct R { #[xml(attr)] k: Option<u8>, #[xml("a>b")] b: u8 } }
    reads("<r xmlns='u' k='1'>\n<!--c--><a><b>2</b></a></r>", R { k: Some(1), b: 2 });
    for (xml, path) in [
        ("<r x='1'/>", "/r/@x"),
        ("<r><x/></r>", "/r/x"),
        ("<r><a><b>1</b><x/></a></r>", "/r/a/x"),
        ("<r>x</r>", "/r/text()"),
    ] {
        let error = arborxml::from_str::<R>(xml).unwrap_err();
        assert_eq!(error.path(), Some(path));
        assert!(error.message().starts_with("un"), "{error}");
    }
}

#[test]
fn query_fields_are_computed_and_never_written() {
    mapped! {
        struct Order {
            #[xml(query = "sum(line/@n)")] total: u32,
            #[xml(query = "line[@n > 1]")] large: Vec<Line>,
            #[xml(query = "line/@n")] first: u8,
            #[xml(query = "ancestor::shop/@name")] shop: Option<String>,
            #[xml(query = "boolean(gift)")] is_gift: bool,
        }
        struct Line { #[xml(attr)] n: u8 }
        struct Broken { #[xml(query = "a[")] a: u8 }
    }
    let doc = Document::parse("<shop name='s'><o><line n='1'/><line n='2'/></o></shop>").unwrap();
    let order: Order = arborxml::from_node(doc.select("//o").unwrap()[0]).unwrap();
    let (large, shop) = (vec![Line { n: 2 }], Some("s".into()));
    assert_eq!(order, Order { total: 3, large, first: 1, shop, is_gift: false });
    writes(order, "<Order/>");
    assert!(read_error::<Order>("<o/>").contains("missing match of `line/@n`"));
    assert!(read_error::<Broken>("<o/>").contains("the query `a[` of `Broken.a`"));
}

#[test]
fn query_matches_map_straight_into_a_type() {
    #[derive(Debug, PartialEq, FromXml)]
    struct Item {
        #[xml(attr)]
        n: u8,
    }
    fn query<T: arborxml::FromXmlOwned>(expression: &str) -> arborxml::Result<T> {
        let doc = Document::parse("<r><i n='1'/><i n='2'/></r>")?;
        arborxml::from_query(doc.root(), &arborxml::Query::new(expression)?)
    }
    assert_eq!(query::<Vec<Item>>("r>i").unwrap(), [Item { n: 1 }, Item { n: 2 }]);
    assert_eq!(query::<Vec<u32>>("//@n").unwrap(), [1, 2]);
    assert_eq!(query::<Item>("//i").unwrap(), Item { n: 1 });
    assert_eq!(query::<Option<Item>>("//x").unwrap(), None);
    assert!(query::<Item>("/r/x").unwrap_err().message().contains("matches nothing"));
    assert!(query::<Item>("1 + 1").unwrap_err().message().contains("must select nodes"));
}

#[test]
fn reading_into_a_value_keeps_what_is_absent() {
    mapped! {
        struct Config { #[xml(attr)] v: u8, name: String, db: Db, hosts: Vec<String>, log: Option<Db> }
        struct Db { host: String, port: u16 }
    }
    let db = Db { host: "h".into(), port: 1 };
    let hosts = vec!["a".into()];
    let preset = Config { v: 1, name: "n".into(), db: db.clone(), hosts, log: Some(db.clone()) };
    let mut config = preset.clone();
    arborxml::from_str_into("<c/>", &mut config).unwrap();
    assert_eq!(config, preset);
    let xml = "<c v='2'><db><port>9</port></db><hosts>b</hosts><log><port>9</port></log></c>";
    arborxml::from_str_into(xml, &mut config).unwrap();
    let db = Db { port: 9, ..db };
    assert_eq!(
        config,
        Config { v: 2, db: db.clone(), hosts: vec!["b".into()], log: Some(db), ..preset }
    );
}

#[test]
fn output_options() {
    mapped! { struct A { b: String } }
    let value = A { b: String::new() };
    let options = WriteOptions::new().expand_empty(true).declaration(true);
    let expected = format!("{}<A><b></b></A>", arborxml::DECLARATION);
    assert_eq!(arborxml::to_string_with(&value, &options).unwrap(), expected);
    assert_eq!(arborxml::to_document(&value).unwrap().to_string(), "<A><b/></A>");
    assert!(arborxml::to_document(&[&value, &value]).unwrap_err().message().contains("one root"));
}
