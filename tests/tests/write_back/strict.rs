//! `strict` refuses a guess on which unmapped content depends, and nothing else.

use arborxml::{FromXml, ToXml};

use crate::{strictly, updated};

#[derive(FromXml, ToXml)]
struct Menu {
    i: Vec<Entry>,
}

#[derive(FromXml, ToXml)]
struct Entry {
    #[xml(attr)]
    order: u32,
}

#[test]
fn the_refusal_names_the_list_and_the_ways_out() {
    let input = "<m><i order='1' label='Open'/><i order='2' label='Save'/></m>";
    let raise = |menu: &mut Menu| menu.i.iter_mut().for_each(|entry| entry.order += 1);
    let error = strictly(input, raise).unwrap_err();
    assert!(error.message().starts_with("cannot update `Menu.i`: "), "{error}");
    assert!(error.hint().is_some_and(|hint| hint.contains("key") && hint.contains("origin")));
    assert_eq!(error.path(), Some("/m/i[1]"));
    assert!(strictly("<m><i order='1'/><i order='2' label='Save'/></m>", raise).is_err());
    assert!(strictly(input, |menu: &mut Menu| menu.i.reverse()).is_err());
    assert!(strictly("<m><i order='1'/><i order='2'/></m>", raise).is_ok());
}

#[derive(FromXml, ToXml)]
struct Manifest {
    title: Option<String>,
    perm: Vec<Permission>,
}

#[derive(FromXml, ToXml)]
struct Permission {
    #[xml(attr)]
    name: String,
    #[xml(attr, omitempty)]
    max: u32,
}

fn named(name: &str) -> Permission {
    Permission { name: name.into(), max: 0 }
}

#[test]
fn an_item_that_may_be_changed_or_replaced_is_refused() {
    let replace_last =
        |manifest: &mut Manifest| *manifest.perm.last_mut().unwrap() = named("CAMERA");
    let input = "<m><perm name='NET'/><perm name='AD' node='remove'/></m>";
    assert!(strictly(input, replace_last).is_err());
    assert!(strictly("<m><perm name='AD' node='remove'/></m>", replace_last).is_err());
    assert!(strictly("<m>\n<!-- ads -->\n<perm name='AD'/>\n</m>", replace_last).is_err());
    assert!(
        strictly("<m><perm name='NET' x='1'/><perm name='AD' max='0'/></m>", replace_last).is_ok()
    );
}

#[test]
fn one_of_two_equal_items_cannot_be_removed() {
    let remove = |manifest: &mut Manifest| drop(manifest.perm.remove(0));
    assert!(strictly("<m><perm name='A' x='1'/><perm name='A' x='2'/></m>", remove).is_err());
    assert!(strictly("<m><perm name='A' x='1'/><perm name='A' x='1'/></m>", remove).is_ok());
}

#[test]
fn a_change_with_one_reading_is_made() {
    let input = "<m><title lang='en'>t</title><perm name='A' max='1' x='a'/>\
                 <perm name='B' max='2' x='b'/><perm name='C' max='3' x='c'/></m>";
    let changes: [fn(&mut Manifest); 6] = [
        |manifest| manifest.title = Some("u".into()),
        |manifest| manifest.perm[1].max = 9,
        |manifest| manifest.perm.iter_mut().for_each(|perm| perm.max += 10),
        |manifest| manifest.perm.reverse(),
        |manifest| drop(manifest.perm.remove(1)),
        |manifest| manifest.perm.insert(1, named("N")),
    ];
    for change in changes {
        assert_eq!(strictly(input, change).unwrap(), updated(input, change));
    }
}
