//! `key`, `origin` and `Tracked`, and the report of what went with removed items.

use std::collections::{BTreeMap, HashSet};

use arborxml::{Document, FromXml, NodeKind, Origin, ToXml, Tracked, UpdateOptions};

use crate::{attempt, strictly, updated};

#[derive(Clone, Debug, FromXml, ToXml)]
struct Manifest<P> {
    perm: Vec<P>,
    #[xml("later>perm,omitempty")]
    later: Vec<P>,
}

#[derive(FromXml, ToXml)]
struct Keyed {
    #[xml("name,attr,key")]
    name: String,
    #[xml(attr)]
    max: Option<u32>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, FromXml, ToXml)]
struct Known {
    #[xml(attr)]
    name: String,
    #[xml(origin)]
    origin: Origin,
}

fn known(name: &str) -> Known {
    Known { name: name.into(), origin: Origin::default() }
}

const MANIFEST: &str = "<m><perm name='NET'/><perm name='AD' node='remove'/></m>";

#[test]
fn a_new_item_never_inherits_from_the_one_that_it_replaces() {
    let expected = "<m><perm name='NET'/><perm name='CAMERA'/></m>";
    let output = strictly(MANIFEST, |m: &mut Manifest<Keyed>| {
        m.perm[1] = Keyed { name: "CAMERA".into(), max: None };
    });
    assert_eq!(output.unwrap(), expected);
    let output = strictly(MANIFEST, |m: &mut Manifest<Known>| m.perm[1] = known("CAMERA"));
    assert_eq!(output.unwrap(), expected);
    let output = updated(MANIFEST, |m: &mut Manifest<Known>| m.perm[1] = known("AD"));
    assert_eq!(output, "<m><perm name='NET'/><perm name='AD'/></m>");
}

#[derive(FromXml, ToXml)]
struct Menu {
    i: Vec<Entry>,
}

#[derive(FromXml, ToXml)]
struct Entry(#[xml("order,attr")] u32, #[xml(origin)] Origin);

#[test]
fn an_origin_outlasts_any_change() {
    let input = "<m><i order='1' label='Open'/><i order='2' label='Save'/></m>";
    let output =
        strictly(input, |menu: &mut Menu| menu.i.iter_mut().for_each(|entry| entry.0 += 1));
    assert_eq!(output.unwrap(), "<m><i order='2' label='Open'/><i order='3' label='Save'/></m>");
    let twins = "<m><i order='1' label='Open'/><i order='1' label='Save'/></m>";
    let output = updated(twins, |menu: &mut Menu| menu.i.reverse());
    assert_eq!(output, "<m><i order='1' label='Save'/><i order='1' label='Open'/></m>");
}

#[derive(FromXml, ToXml)]
struct Dependencies {
    d: Vec<Dependency>,
}

#[derive(FromXml, ToXml)]
struct Dependency {
    #[xml(key)]
    g: String,
    #[xml(flatten)]
    artifact: Artifact,
    v: u32,
}

#[derive(FromXml, ToXml)]
struct Artifact {
    #[xml("x>a", key, trim)]
    a: String,
}

#[test]
fn several_fields_make_one_key_and_items_with_one_key_pair_in_order() {
    let d = |g, a, v, own| format!("<d own='{own}'><g>{g}</g><x><a> {a} </a></x><v>{v}</v></d>");
    let input = format!(
        "<r>{}{}{}{}</r>",
        d(1, 1, 1, 'A'),
        d(1, 2, 2, 'B'),
        d(2, 1, 3, 'C'),
        d(1, 1, 4, 'D')
    );
    let output = updated(&input, |all: &mut Dependencies| all.d.reverse());
    assert_eq!(
        output,
        format!(
            "<r>{}{}{}{}</r>",
            d(1, 1, 4, 'A'),
            d(2, 1, 3, 'C'),
            d(1, 2, 2, 'B'),
            d(1, 1, 1, 'D')
        )
    );
}

#[test]
fn an_item_takes_its_parts_and_comments_to_another_list() {
    let input = "<m>\n  <!-- ads -->\n  <perm name='AD' node='remove'/> <!-- ! -->\n  <perm name='NET'/>\n</m>";
    let expected = "<m>\n  <perm name='NET'/>\n  <later>\n    <!-- ads -->\n    \
                    <perm name='AD' node='remove'/> <!-- ! -->\n  </later>\n</m>";
    assert_eq!(updated(input, |m: &mut Manifest<Keyed>| m.later.push(m.perm.remove(0))), expected);
    assert_eq!(updated(input, |m: &mut Manifest<Known>| m.later.push(m.perm.remove(0))), expected);
}

#[derive(FromXml, ToXml)]
struct Board {
    todo: Vec<Tracked<String>>,
    done: Vec<Tracked<String>>,
}

#[test]
fn a_tracked_item_takes_the_name_of_its_new_list() {
    let output = updated("<b><todo by='me'>a</todo><todo>b</todo></b>", |board: &mut Board| {
        board.done.push(board.todo.remove(0));
        board.done[0].push('!');
        board.done.push(String::from("c").into());
    });
    assert_eq!(output, "<b><todo>b</todo><done by='me'>a!</done><done>c</done></b>");
}

#[test]
fn a_clone_gets_a_copy_of_the_unmapped_parts() {
    let output = updated(MANIFEST, |m: &mut Manifest<Known>| {
        m.perm.insert(0, Known { name: "AD2".into(), ..m.perm[1].clone() });
        m.later.push(m.perm[2].clone());
    });
    let expected = "<m><perm name='AD2' node='remove'/><perm name='NET'/><perm name='AD' node='remove'/>\
                    <later><perm name='AD' node='remove'/></later></m>";
    assert_eq!(output, expected);
}

#[test]
fn a_second_update_finds_what_the_first_one_added() {
    let mut doc = Document::parse(MANIFEST).unwrap();
    let id = doc.root_element().id();
    let mut manifest: Manifest<Known> = arborxml::from_node(doc.root_element()).unwrap();
    manifest.perm.push(known("NEW"));
    arborxml::update(&mut doc, id, &manifest).unwrap();
    let added = doc.root_element().last_child().unwrap().id();
    doc.set_attribute(added, "by", "hand").unwrap();
    manifest.perm[2].name = "NEWER".into();
    manifest.perm.reverse();
    arborxml::update(&mut doc, id, &manifest).unwrap();
    assert_eq!(
        doc.to_string(),
        "<m><perm name='NEWER' by='hand'/><perm name='AD' node='remove'/><perm name='NET'/></m>"
    );
}

#[test]
fn an_item_from_outside_the_element_is_copied_in() {
    let mut doc = Document::parse("<r><m><perm name='A' x='1'><y/></perm></m><m/></r>").unwrap();
    let [from, to] = [0, 1].map(|at| doc.select("/r/m").unwrap()[at].id());
    let [mut source, mut target] =
        [from, to].map(|id| arborxml::from_node::<Manifest<Known>>(doc.get(id).unwrap()).unwrap());
    target.perm.extend(source.perm.pop());
    target.perm[0].name = "B".into();
    arborxml::update(&mut doc, to, &target).unwrap();
    arborxml::update(&mut doc, from, &source).unwrap();
    arborxml::update(&mut doc, to, &target).unwrap();
    assert_eq!(doc.to_string(), "<r><m></m><m><perm name='B' x='1'><y/></perm></m></r>");
}

#[test]
fn an_origin_that_is_not_in_the_document_is_an_error() {
    let mut doc = Document::parse(MANIFEST).unwrap();
    let id = doc.root_element().id();
    let foreign: Manifest<Known> = arborxml::from_str(MANIFEST).unwrap();
    let error = arborxml::update(&mut doc, id, &foreign).unwrap_err();
    assert!(error.message().ends_with(".perm[0]`: its origin is from another document"), "{error}");
    assert!(!doc.is_modified());

    let mut manifest: Manifest<Known> = arborxml::from_node(doc.root_element()).unwrap();
    let removed = manifest.perm.remove(1);
    arborxml::update(&mut doc, id, &manifest).unwrap();
    manifest.perm.push(removed);
    let error = arborxml::update(&mut doc, id, &manifest).unwrap_err();
    assert!(error.message().contains("perm[1]") && error.message().contains("removed"), "{error}");
}

#[test]
fn an_origin_is_invisible() {
    fn is_shareable<T: Send + Sync>(_: &T) {}
    let read: Known = arborxml::from_str("<perm name='A'/>").unwrap();
    is_shareable(&read);
    assert!(read == known("A") && read.cmp(&known("A")).is_eq());
    assert_eq!(HashSet::from([read.clone(), known("A")]).len(), 1);
    assert_eq!(arborxml::to_string(&read).unwrap(), r#"<Known name="A"/>"#);
}

#[test]
fn the_report_lists_what_went_with_removed_items() {
    let input = "<m>\n <!-- ads -->\n <perm name='AD' node='remove'>why<!--c--><x k='1'/></perm>\n <perm name='NET' max='1'/>\n</m>";
    let removed = |options: &UpdateOptions| {
        let (output, report) =
            attempt(input, options, |m: &mut Manifest<Keyed>| m.perm.clear()).unwrap();
        (output, report.removed().to_vec())
    };
    let (output, parts) = removed(&UpdateOptions::new());
    assert_eq!(output, "<m>\n <!-- ads -->\n</m>");
    let expected = [
        ("/m/perm[1]/@node", r#"node="remove""#),
        ("/m/perm[1]/text()", "why"),
        ("/m/perm[1]/comment()", "<!--c-->"),
        ("/m/perm[1]/x", "<x k='1'/>"),
    ];
    assert_eq!(Vec::from_iter(parts.iter().map(|part| (part.path(), part.xml()))), expected);
    assert_eq!((parts[0].kind(), parts[0].position().unwrap().line()), (NodeKind::Attribute, 3));

    let (output, parts) = removed(&UpdateOptions::new().with_comments(true));
    assert_eq!((&*output, parts.len(), parts[0].xml()), ("<m>\n</m>", 5, "<!-- ads -->"));
}

#[derive(FromXml, ToXml)]
#[xml(rename_all = "lowercase")]
enum Feature {
    Node {
        #[xml(attr, key)]
        id: u32,
    },
    Way {
        #[xml(attr, key)]
        id: u32,
    },
}

#[derive(FromXml, ToXml)]
#[xml(tag = "kind", rename_all = "lowercase")]
enum Account {
    User {
        #[xml(attr, key)]
        id: u32,
    },
    Group {
        #[xml(attr, key)]
        id: u32,
    },
}

#[derive(FromXml, ToXml)]
#[xml("m")]
struct All<T>(Vec<T>);

#[test]
fn variants_that_share_a_key_stay_themselves() {
    let input = "<m><node id='1' by='N'/><way id='1' by='W'/></m>";
    let output = updated(input, |all: &mut All<Feature>| _ = all.0.remove(0));
    assert_eq!(output, "<m><way id='1' by='W'/></m>");
    let output = updated(input, |all: &mut All<Feature>| all.0.reverse());
    assert_eq!(output, "<m><way id='1' by='W'/><node id='1' by='N'/></m>");
    let input = "<m><a kind='user' id='1' pw='U'/><a kind='group' id='1' pw='G'/></m>";
    let output = updated(input, |all: &mut All<Account>| _ = all.0.remove(0));
    assert_eq!(output, "<m><a kind='group' id='1' pw='G'/></m>");
}

#[test]
fn an_item_that_is_given_its_first_key_stays_itself() {
    #[derive(FromXml, ToXml)]
    struct Notes {
        note: Vec<Note>,
    }
    #[derive(FromXml, ToXml)]
    struct Note {
        #[xml(attr, key)]
        id: Option<u32>,
        #[xml(chardata)]
        text: String,
    }
    let input = "<n><note by='A'>a</note><note id='1'>b</note><note by='C'>c</note></n>";
    let output = strictly(input, |notes: &mut Notes| {
        (notes.note[0].id, notes.note[2].id) = (Some(2), Some(3));
    });
    assert_eq!(output.unwrap(), input.replace("'A'", "'A' id='2'").replace("'C'", "'C' id='3'"));
    let replace = |notes: &mut Notes| notes.note[0] = Note { id: Some(2), text: "z".into() };
    assert_eq!(updated(input, replace), input.replace("by='A'>a", "id='2'>z"));
    let error = strictly(input, replace).unwrap_err();
    assert!(error.message().ends_with("replaced, or given a key"), "{error}");
}

#[test]
fn a_tracked_entry_that_is_set_anew_keeps_the_element_of_its_name() {
    let output = updated("<p><a u='1'>1</a></p>", |map: &mut BTreeMap<String, Tracked<u32>>| {
        map.insert("a".into(), 9.into());
    });
    assert_eq!(output, "<p><a u='1'>9</a></p>");
}
