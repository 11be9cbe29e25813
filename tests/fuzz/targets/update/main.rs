//! A document, a NUL, and bytes that choose changes to its value. After `update` the document reads
//! as the new value, and what is unmapped is still there or is reported.

#![no_main]

mod model;

use arborxml::{Document, ParseOptions, UpdateOptions};
use arborxml_fuzz::{Dice, Vocabulary, marks, mutate};
use arborxml_tests::meaning_of;

use crate::model::{Keyed, Model, Plain, Tracked};

const MOST_CHANGES: usize = 6;
const WORDS: Vocabulary = Vocabulary {
    elements: "i j group name info label tags tag size map note para b em u p:i p:name",
    attributes: "id n p:k k words lang own u xsi:nil xmlns xmlns:p xml:space",
    values: "~ ~ ~ a b 1 1.50 true urn:p preserve",
};

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
    mutate(data, size, most, seed, &WORDS)
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(end) = bytes.iter().position(|&byte| byte == 0) else { return };
    let (Ok(text), [mode, script @ ..]) = (str::from_utf8(&bytes[..end]), &bytes[end + 1..]) else {
        return;
    };
    let parsed = Document::parse_with(marks::numbered(text), &ParseOptions::new().max_expansion(1));
    let Ok(doc) = parsed else { return };
    let options = UpdateOptions::new().strict(mode & 1 != 0).with_comments(mode & 2 != 0);
    match (mode >> 2) % 3 {
        0 => _ = check::<Plain>(doc, script, &options),
        1 => _ = check::<Keyed>(doc, script, &options),
        _ => {
            if let Some(Outcome { mut wanted, mut found }) = check::<Tracked>(doc, script, &options)
            {
                assert_in_own_elements(&mut wanted, &mut found);
            }
        }
    }
});

struct Outcome<T> {
    wanted: T,
    found: T,
}

fn written(value: &impl Model) -> String {
    arborxml::to_string(value).expect("the value can be written")
}

/// `None` if the document does not read as `T`, or the update is refused.
fn check<T: Model>(
    mut doc: Document,
    script: &[u8],
    options: &UpdateOptions,
) -> Option<Outcome<T>> {
    let (id, before) = (doc.root_element().id(), doc.to_string());
    let mut wanted: T = arborxml::from_node(doc.root_element()).ok()?;
    let mapped = arborxml::to_string(&wanted).ok()?;
    let mut unmapped = marks::within(doc.root_element());
    // `xsi:nil` belongs to the value, however it is spelled.
    let nils = doc.select("//@*[local-name() = 'nil']").expect("a valid query");
    let nils = String::from_iter(nils.iter().map(|nil| nil.text()));
    unmapped.retain(|mark| !mapped.contains(mark) && !nils.contains(mark));

    arborxml::update_with(&mut doc, id, &wanted, options).expect("an unchanged value is taken");
    assert_eq!(doc.to_string(), before, "the value has not changed");

    for pair in script.chunks(2).take(MOST_CHANGES) {
        let seed = pair.iter().fold(0, |seed, &byte| seed << 8 | u64::from(byte));
        model::change(&mut wanted, &mut Dice(seed));
    }
    let outcome = arborxml::update_with(&mut doc, id, &wanted, options);
    let after = doc.to_string();
    let Ok(report) = outcome else {
        assert_eq!(after, before, "the update was refused");
        return None;
    };
    let context =
        format!("\nbefore: {before:?}\nwanted: {:?}\nafter:  {after:?}", written(&wanted));
    let saved = Document::parse(&*after).unwrap_or_else(|error| panic!("{error}{context}"));
    assert_eq!(meaning_of(saved.root()), meaning_of(doc.root()), "{context}");
    let mut found: T = arborxml::from_node(saved.root_element()).expect("the result reads");
    // Reading joins neighbouring texts, for example.
    let mut normalized: T = arborxml::from_str(&written(&wanted)).expect("the value reads");
    let is_exact = written(&found) == written(&normalized);
    [&mut found, &mut normalized].into_iter().for_each(model::remove_layout);
    assert_eq!(written(&found), written(&normalized), "{context}");

    let left = marks::within(saved.root_element());
    for mark in unmapped.difference(&left) {
        let is_reported = report.removed().iter().any(|part| part.xml().contains(mark));
        assert!(is_reported, "{mark} is lost in silence{context}");
    }
    arborxml::update_with(&mut doc, id, &wanted, options).expect("the same value is taken again");
    assert!(!is_exact || doc.to_string() == after, "a second update gives {doc}{context}");
    Some(Outcome { wanted, found })
}

/// An item with an origin keeps its element, and a new one gets no other's.
fn assert_in_own_elements(wanted: &mut Tracked, found: &mut Tracked) {
    assert_eq!(found.fields().own, wanted.fields().own);
    for (wanted, found) in wanted.lists().into_iter().zip(found.lists()) {
        wanted
            .iter_mut()
            .zip(found)
            .for_each(|(wanted, found)| assert_in_own_elements(wanted, found));
    }
}
