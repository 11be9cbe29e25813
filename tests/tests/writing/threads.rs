//! Any number of threads gives the same bytes and errors.

use std::collections::BTreeMap;
use std::rc::Rc;

use arborxml::{Element, ToXml, to_string, to_string_indent};

use crate::on_threads;
use crate::script::{outcomes, script};

#[test]
fn long_scripts_are_written_alike() {
    for seed in (0..8).map(|number| number * 16) {
        let value = script(seed);
        assert!(on_threads(1, || outcomes(&value)) == on_threads(3, || outcomes(&value)), "{seed}");
    }
}

#[test]
fn a_large_value_that_is_not_sync_is_written_alike() {
    let write = || {
        let entries = (0..30_000).map(|number| (format!("key{number}"), Rc::new(number)));
        to_string_indent(&BTreeMap::from_iter(entries), "", " ").unwrap()
    };
    let text = on_threads(1, write);
    assert!(text.ends_with(" <key9999>9999</key9999>\n</map>") && text == on_threads(3, write));
}

#[test]
fn a_large_element_is_copied_alike() {
    #[derive(ToXml)]
    #[xml("holder")]
    struct Holder(#[xml(any)] Element);
    let items = "<p:i k='1'>a &amp; b</p:i>\n".repeat(12_000);
    let xml = format!("<r xmlns:p='u'><list>{items}</list></r>");
    let holder = Holder(Element::parse(&xml).unwrap());
    let expected = format!("<holder>{}</holder>", xml.replace('\'', "\""));
    for threads in [1, 3] {
        assert!(on_threads(threads, || to_string(&holder)).unwrap() == expected);
    }
}
