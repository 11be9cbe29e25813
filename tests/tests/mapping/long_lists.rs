//! Long lists give the same values, bytes and errors on any number of threads.

use std::rc::Rc;

use arborxml::{Element, Name, Output, Result, Tag, ToXml, WriteOptions, Writer};

use crate::{both_ways, mapped};

const LENGTH: usize = 2500;

mapped! {
    #[xml("list", ns = "urn:list")]
    struct List { #[xml("items>*")] items: Vec<Item>, #[xml(chardata, trim)] after: String }
    enum Item {
        Number(u32),
        Nested { #[xml("a>b")] b: String },
        #[xml(any)] Other(Element),
    }
}

fn on_threads<T: Send>(count: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap().install(work)
}

#[track_caller]
fn same_on_any_threads<T: Send + PartialEq>(work: impl Fn() -> T + Sync) -> T {
    let alone = on_threads(1, &work);
    assert!(on_threads(2, &work) == alone && on_threads(8, &work) == alone);
    alone
}

fn list_with(odd_one: Item) -> List {
    let item = |index: usize| match index % 2 {
        0 => Item::Number(index as u32),
        _ => Item::Nested { b: index.to_string() },
    };
    let mut items: Vec<_> = (0..LENGTH).map(item).collect();
    items[1500] = odd_one.clone();
    items[2200] = odd_one;
    List { items, after: String::new() }
}

fn each_output(value: &(impl ToXml + Sync)) -> [Result<String, String>; 3] {
    let indented = WriteOptions::new().indent("", " ");
    let streamed = || {
        let mut writer = Writer::with_options(Vec::new(), &indented);
        writer.start("outer")?;
        writer.value(value)?;
        writer.end()?;
        Ok(String::from_utf8(writer.finish()?).unwrap())
    };
    same_on_any_threads(|| {
        [arborxml::to_string(value), arborxml::to_string_with(value, &indented), streamed()]
            .map(|result| result.map_err(|error| error.to_string()))
    })
}

#[test]
fn the_children_of_a_large_element_keep_their_order() {
    mapped! {
        struct Large { #[xml("i>n")] numbers: Vec<usize>, last: usize }
    }
    let padding = "x".repeat(500);
    // Most nodes are so deep in a child that looking for it from there is given up.
    for depth in [0, 3, 40] {
        let deep = format!("{}{padding}{}", "<d>".repeat(depth), "</d>".repeat(depth));
        let item = |number| format!("<i><n>{number}</n>{deep}</i><!--c--><last>{number}</last>");
        let items: String = (0..LENGTH).map(item).collect();
        let large: Large = arborxml::from_str(&format!("<Large><?p?>{items}</Large>")).unwrap();
        assert!(large.numbers.into_iter().eq(0..LENGTH) && large.last == LENGTH - 1, "{depth}");
    }
}

#[test]
fn bytes_and_values_are_the_same() {
    let late_text = Item::Other(Element::parse("<p xmlns=''><b/>text</p>").unwrap());
    for list in [list_with(late_text), List { after: "text".into(), ..list_with(Item::Number(0)) }]
    {
        let xml = each_output(&list)[1].clone().unwrap();
        assert!(same_on_any_threads(|| arborxml::from_str::<List>(&xml).unwrap()) == list);
    }
}

#[test]
fn a_prefix_that_first_occurs_late_is_still_declared_once() {
    mapped! { struct Names { #[xml(any)] names: Vec<Name> } }
    let mut names = vec![Name::new("n"); 1500];
    names.resize(LENGTH, Name::new("n").with_namespace("urn:late").with_prefix("late"));
    for xml in each_output(&Names { names }) {
        assert_eq!(xml.unwrap().matches("urn:late").count(), 1);
    }
}

#[test]
fn items_that_reach_outside_themselves_are_written_in_order() {
    #[derive(Clone)]
    struct Script(fn(&mut Output) -> Result<()>);
    impl ToXml for Script {
        fn to_xml(&self, out: &mut Output, _: &Tag<'_>) -> Result<()> {
            self.0(out)
        }
    }
    #[derive(ToXml)]
    struct R {
        #[xml("a>i")]
        items: Vec<Script>,
    }
    for (script, expected) in [
        (Script(|out| out.text("late")), "<i/>late<i/>"),
        (Script(|out| out.end().and_then(|()| out.start("other"))), "</a><other><i/>"),
    ] {
        let mut items = vec![Script(|out| out.text_element("i", "")); LENGTH];
        items[1500] = script;
        assert!(each_output(&R { items })[0].as_ref().unwrap().contains(expected));
    }
}

#[test]
fn the_first_error_is_reported() {
    let refused = each_output(&list_with(Item::Nested { b: "\0".into() }))[0].clone();
    assert!(refused.unwrap_err().starts_with("at /list/items/Nested/a/b: the character"));
    let xml = arborxml::to_string(&list_with(Item::Number(u32::MAX))).unwrap();
    let xml = xml.replace(&u32::MAX.to_string(), "x");
    let error = same_on_any_threads(|| arborxml::from_str::<List>(&xml).unwrap_err().to_string());
    assert!(error.contains("at /list/items/Number[751]: cannot read `x`"), "{error}");
}

#[test]
fn items_need_not_be_send_or_sync() {
    mapped! { struct R { i: Vec<Rc<u16>> } }
    let shared = Rc::new(1);
    both_ways(&format!("<R>{}</R>", "<i>1</i>".repeat(LENGTH)), R { i: vec![shared; LENGTH] });
}
