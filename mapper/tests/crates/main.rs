//! Other crates' types as fields. Run with `--all-features`.

mod dates;
mod others;

use std::fmt::Debug;

use arborxml::{Document, FromXmlOwned, ToXml};

/// The value of an element that holds `text`, with white space around it.
fn read<T: FromXmlOwned>(text: &str) -> arborxml::Result<T> {
    arborxml::from_str(&format!("<v>\n {text}\t</v>"))
}

#[track_caller]
fn text_of<T: ToXml>(value: &T) -> String {
    let doc: Document = arborxml::to_document(value).unwrap();
    doc.root_element().text().into_owned()
}

/// Each text reads as a `T`, which is written as the second text.
#[track_caller]
fn respells<T: FromXmlOwned + ToXml>(cases: &[(&str, &str)]) {
    for (text, written) in cases {
        assert_eq!(text_of(&read::<T>(text).unwrap()), *written, "{text}");
    }
}

#[track_caller]
fn refuses<T: FromXmlOwned + Debug>(text: &str, cause: &str) {
    let error = read::<T>(text).unwrap_err().to_string();
    assert!(error.contains(cause), "{error}");
}
