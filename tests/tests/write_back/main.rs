//! `update` never loses or misplaces what the struct does not map. A test reads as input, change,
//! expected output.

mod guessing;
mod identity;
mod model;
mod nested_lists;
mod normalized;
mod placement;
mod real;
mod refusals;
mod report;
mod spelling;
mod strict;

use arborxml::{Document, Error, FromXmlOwned, Result, ToXml, UpdateOptions, UpdateReport};

/// Reads the root, lets `change` work on the value, and writes it back. Doing that again must
/// change nothing, and so must a refusal.
#[track_caller]
fn attempt<T: FromXmlOwned + ToXml>(
    input: &str,
    options: &UpdateOptions,
    change: impl FnOnce(&mut T),
) -> Result<(String, UpdateReport)> {
    let mut doc = Document::parse(input).unwrap();
    let id = doc.root_element().id();
    let mut value = arborxml::from_node(doc.root_element()).unwrap();
    change(&mut value);
    let outcome = arborxml::update_with(&mut doc, id, &value, options);
    let output = doc.to_string();
    if outcome.is_ok() {
        let again = arborxml::update_with(&mut doc, id, &value, options).unwrap();
        assert_eq!((doc.to_string(), again.removed()), (output.clone(), &[][..]), "second update");
    } else {
        assert_eq!((&*output, doc.is_modified()), (input, false));
    }
    outcome.map(|report| (output, report))
}

#[track_caller]
fn updated<T: FromXmlOwned + ToXml>(input: &str, change: impl FnOnce(&mut T)) -> String {
    attempt(input, &UpdateOptions::new(), change).unwrap().0
}

#[track_caller]
fn refused<T: FromXmlOwned + ToXml>(input: &str, change: impl FnOnce(&mut T)) -> Error {
    attempt(input, &UpdateOptions::new(), change).unwrap_err()
}

#[track_caller]
fn strictly<T: FromXmlOwned + ToXml>(input: &str, change: impl FnOnce(&mut T)) -> Result<String> {
    attempt(input, &UpdateOptions::new().strict(true), change).map(|(output, _)| output)
}

/// A small generator that gives the same numbers everywhere.
struct Dice(u64);

impl Dice {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        (mixed >> 32) as usize % limit
    }

    fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|at| items.swap(at, self.below(at + 1)));
    }
}
