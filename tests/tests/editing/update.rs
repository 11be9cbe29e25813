//! Writing a struct back into its document.

use std::collections::BTreeMap;

use arborxml::{Document, Element, FromXml, FromXmlOwned, ToXml};
use arborxml_tests::seeded;
use proptest::prelude::*;

/// Reads the root, lets `change` work on the value, and writes it back.
#[track_caller]
fn updated<T: FromXmlOwned + ToXml>(input: &str, change: impl FnOnce(&mut T)) -> String {
    let mut doc = Document::parse(input).unwrap();
    let (id, mut value) =
        (doc.root_element().id(), arborxml::from_node(doc.root_element()).unwrap());
    arborxml::update(&mut doc, id, &value).unwrap();
    assert!(!doc.is_modified(), "an unchanged value changed {doc:?}");
    change(&mut value);
    arborxml::update(&mut doc, id, &value).unwrap();
    doc.to_string()
}

#[derive(Clone, Debug, Default, PartialEq, FromXml, ToXml)]
struct Shop {
    #[xml(attr)]
    open: Option<bool>,
    name: Option<String>,
    #[xml("prices>net")]
    net: Option<f64>,
    #[xml(omitempty)]
    stock: u32,
    #[xml("items>item,omitempty")]
    items: Vec<Item>,
    #[xml(default)]
    rank: u8,
}

#[derive(Clone, Debug, PartialEq, FromXml, ToXml)]
struct Item {
    #[xml(attr)]
    id: u8,
    size: u8,
}

const SHOP: &str = "<shop xmlns='urn:s' x='?' open='1'>
  <!-- net -->
  <prices><net> 1.50 </net><gross>2</gross></prices>
  <name>A &#38; B</name>
  <stock>0</stock>
  <items>
    <!-- one -->
    <item id='1' u='a'><size>5</size></item>
    <!-- two -->
    <item id='2'><size>5</size><u/></item> <!-- ! -->
    <!-- three -->
    <item id='3'><size>05</size></item>
  </items>
</shop>";

#[test]
fn only_the_changed_value_changes() {
    let changes: [(fn(&mut Shop), _, _); 8] = [
        (|shop| shop.net = Some(2.5), " 1.50 ", " 2.5 "),
        (|shop| shop.open = Some(false), "open='1'", "open='false'"),
        (|shop| shop.open = None, " open='1'", ""),
        (|shop| shop.name = None, "  <name>A &#38; B</name>\n", ""),
        (|shop| shop.net = None, "<net> 1.50 </net>", ""),
        (|shop| shop.stock = 7, "<stock>0", "<stock>7"),
        (|shop| shop.rank = 1, "</items>\n", "</items>\n  <rank>1</rank>\n"),
        (|shop| shop.items[1].size = 6, "5</size><u/>", "6</size><u/>"),
    ];
    for (change, from, to) in changes {
        assert_eq!(updated(SHOP, change), SHOP.replace(from, to));
    }
}

#[test]
fn list_items_keep_their_own_comments_and_unknown_parts() {
    let first = "    <item id='1' u='a'><size>5</size></item>\n";
    let second = "    <!-- two -->\n    <item id='2'><size>5</size><u/></item> <!-- ! -->\n";
    let new = "    <item id='9'><size>9</size></item>\n";
    let without_first = updated(SHOP, |shop: &mut Shop| {
        shop.items.remove(0);
        shop.items[0].size = 6;
    });
    assert_eq!(without_first, SHOP.replace(first, "").replace("5</size><u/>", "6</size><u/>"));
    let inserted =
        |at| updated(SHOP, |shop: &mut Shop| shop.items.insert(at, Item { id: 9, size: 9 }));
    assert_eq!(inserted(0), SHOP.replace("<items>\n", &format!("<items>\n{new}")));
    assert_eq!(inserted(2), SHOP.replace(second, &format!("{second}{new}")));
    let swapped = updated(SHOP, |shop: &mut Shop| shop.items.swap(1, 2));
    assert_eq!(
        swapped,
        SHOP.replace(second, "").replace("  </items>", &format!("{second}  </items>"))
    );
}

#[test]
fn a_path_parent_comes_with_its_first_child_and_goes_with_its_last() {
    let (bare, full) = (
        "<s>\n <name/>\n</s>",
        "<s>\n <name/>\n <items>\n  <item id=\"1\">\n   <size>2</size>\n  </item>\n </items>\n</s>",
    );
    assert_eq!(updated(bare, |shop: &mut Shop| shop.items.push(Item { id: 1, size: 2 })), full);
    assert_eq!(updated(full, |shop: &mut Shop| shop.items.clear()), bare);
}

#[test]
fn the_element_that_was_read_is_the_one_that_changes() {
    let rename = |shop: &mut Shop| shop.name = Some("new".into());
    assert_eq!(
        updated("<s><name>1</name><name>2</name></s>", rename),
        "<s><name>1</name><name>new</name></s>"
    );
    assert_eq!(
        updated("<s xmlns:p='u'><name/><p:name/></s>", rename),
        "<s xmlns:p='u'><name>new</name><p:name/></s>"
    );
    assert_eq!(
        updated("<s><name>1</name><name>2</name></s>", |shop: &mut Shop| shop.name = None),
        "<s></s>"
    );
    let xsi = "<s xmlns:i='http://www.w3.org/2001/XMLSchema-instance'>";
    assert_eq!(
        updated(&format!("{xsi}<name i:nil='true'/></s>"), rename),
        format!("{xsi}<name>new</name></s>")
    );
    let added = updated("<p:s xmlns:p='u'><p:rank>1</p:rank></p:s>", rename);
    assert_eq!(added, "<p:s xmlns:p='u'><p:name>new</p:name><p:rank>1</p:rank></p:s>");
}

#[derive(FromXml, ToXml)]
struct Note {
    #[xml(chardata, trim)]
    text: String,
    #[xml(comment)]
    remark: String,
    #[xml(default)]
    props: BTreeMap<String, String>,
}

#[test]
fn text_comments_and_maps_change_in_place() {
    let input = "<n>\n  old\n  <!--a--><x/>\n  <props><z>1</z><y>2</y></props>\n</n>";
    let output = updated(input, |note: &mut Note| {
        (note.text, note.remark) = ("new".into(), "b".into());
        note.props.insert("y".into(), "3".into());
    });
    assert_eq!(output, input.replace("old", "new").replace("-a-", "-b-").replace('2', "3"));
}

#[derive(FromXml, ToXml)]
struct Paragraph {
    #[xml(mixed)]
    parts: Vec<Part>,
}

#[derive(FromXml, ToXml)]
enum Part {
    #[xml(chardata)]
    Text(String),
    #[xml("b")]
    Bold(String),
}

#[test]
fn mixed_content_keeps_its_order() {
    let output = updated("<p>a&#33; <b k='1'>b</b> c</p>", |paragraph: &mut Paragraph| {
        paragraph.parts[2] = Part::Text(" d ".into());
        paragraph.parts.extend([Part::Bold("e".into()), Part::Text(".".into())]);
    });
    assert_eq!(output, "<p>a&#33; <b k='1'>b</b> d <b>e</b>.</p>");
}

#[derive(FromXml, ToXml)]
struct Open {
    title: Option<String>,
    #[xml(innerxml)]
    inner: String,
}

#[derive(FromXml, ToXml)]
struct Rest {
    #[xml(any)]
    rest: Vec<Element>,
}

#[test]
fn inner_markup_and_kept_subtrees_are_written_back() {
    let input = "<o xmlns:p='u'><title>1</title><p:x  k='1'/></o>";
    assert_eq!(
        updated(input, |open: &mut Open| open.title = Some("2".into())),
        input.replace(">1<", ">2<")
    );
    assert_eq!(
        updated(input, |open: &mut Open| (open.title, open.inner) = (None, "<p:y/>".into())),
        "<o xmlns:p='u'><p:y/></o>"
    );
    let reversed = updated(input, |value: &mut Rest| value.rest.reverse());
    assert_eq!(reversed, "<o xmlns:p='u'><p:x  k='1'/><title>1</title></o>");
}

#[test]
fn a_value_that_cannot_be_written_changes_nothing() {
    let mut doc =
        Document::parse("<?xml version='1.0' encoding='ascii'?><n>1<!--a--></n>").unwrap();
    let note = Note { text: "2".into(), remark: "é".into(), props: BTreeMap::new() };
    let id = doc.root_element().id();
    assert!(arborxml::update(&mut doc, id, &note).is_err() && !doc.is_modified());
}

#[derive(FromXml, ToXml)]
struct Labels {
    #[xml(attr, default)]
    k: String,
    i: std::collections::BTreeSet<String>,
}

#[test]
fn a_set_need_not_be_sorted_in_the_file() {
    let output =
        updated("<r><i>b</i><i>a</i></r>", |labels: &mut Labels| drop(labels.i.pop_first()));
    assert_eq!(output, "<r><i>b</i></r>");
}

#[test]
fn the_unchanged_part_of_a_text_keeps_its_spelling() {
    let input = "<!DOCTYPE r SYSTEM 'r.dtd'><r k='&p; 1'><i>&p;&#xE9; 1</i></r>";
    let output = updated(input, |labels: &mut Labels| {
        labels.k = labels.k.replace('1', "2");
        labels.i = labels.i.iter().map(|text| text.replace('1', "2")).collect();
    });
    assert_eq!(output, input.replace('1', "2"));
}

#[test]
fn a_new_item_does_not_inherit_from_a_removed_one_elsewhere() {
    let output = updated(SHOP, |shop: &mut Shop| {
        shop.items.remove(0);
        shop.items.push(Item { id: 9, size: 5 });
    });
    assert!(!output.contains("u='a'") && output.contains("id='9'"), "{output}");
}

fn shop() -> impl Strategy<Value = Shop> {
    let item = (0..4u8, 4..7u8).prop_map(|(id, size)| Item { id, size });
    let fields =
        (any::<Option<bool>>(), prop::option::of("[a <&\n]{0,3}"), prop::option::of(0..3u8));
    (fields, 0..2u32, prop::collection::vec(item, 0..6), 0..2u8).prop_map(
        |((open, name, net), stock, items, rank)| Shop {
            open,
            name,
            net: net.map(f64::from),
            stock,
            items,
            rank,
        },
    )
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_series_of_values_reads_back_and_leaves_the_unknown(values in prop::collection::vec(shop(), 1..4)) {
        let mut doc = Document::parse(SHOP).unwrap();
        let id = doc.root_element().id();
        for value in values {
            arborxml::update(&mut doc, id, &value).unwrap();
            let text = doc.to_string();
            prop_assert_eq!(arborxml::from_str::<Shop>(&text).unwrap(), value);
            prop_assert_eq!(doc.select("//comment() | //gross | //@x").unwrap().len(), 7, "{}", text);
        }
    }
}
