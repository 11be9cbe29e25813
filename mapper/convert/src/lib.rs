//! Converts XML to JSON and back (feature `json`), and records to CSV (feature `csv`).
//!
//! | type | job |
//! |---|---|
//! | `ToJson` | Writes a document or a record as JSON, in one of three shapes. |
//! | `FromJson` | Turns JSON, ours or anyone's, into XML. |
//! | `Columns`, `ToCsv` | Choose the columns of a table, and write records as its rows. |
//! | [`Outline`] | Learns from a first pass what many documents or records must share. |

#![forbid(unsafe_code)]
#![cfg(any(feature = "json", feature = "csv"))]

#[cfg(feature = "csv")]
mod csv;
#[cfg(feature = "json")]
mod json;
mod outline;

use arborxml_dom::__private::{WarningInternals, quoted};
use arborxml_dom::{Node, Warning};

#[cfg(feature = "csv")]
pub use self::csv::{Columns, ToCsv};
#[cfg(feature = "json")]
pub use json::{FromJson, Shape, ToJson, to_json, value_to_json};
pub use outline::Outline;

/// The warning for a format that cannot say where text stood among elements.
fn lost_order(element: Node<'_>) -> Warning {
    let message = format!(
        "{} mixes text and elements, and their order is lost; the ordered JSON shape keeps it",
        quoted(element.qualified_name())
    );
    Warning::new(message).at(element)
}
