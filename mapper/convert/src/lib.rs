//! Converts XML to JSON and back (feature `json`), to CSV (`csv`) and to Parquet (`parquet`).
//!
//! For whole streams, on all cores:
//!
//! | type | job |
//! |---|---|
//! | [`Conversion`] | Says what to take from a stream, and writes it as JSON or CSV. |
//! | [`Layout`] | Holds the shapes, tables and types that a first pass has learned. |
//! | `Tables` | Writes linked tables as CSV or Parquet, and records as Parquet. |
//!
//! For one document or record at a time:
//!
//! | type | job |
//! |---|---|
//! | [`ToJson`] | Writes it as JSON, in one of three shapes. |
//! | [`FromJson`] | Turns JSON, ours or anyone's, into XML. |
//! | `Columns`, `ToCsv` | Choose the columns of a table, and write records as its rows. |
//! | [`Outline`] | Learns from a first pass what many of them must share. |

#![forbid(unsafe_code)]
#![cfg(feature = "json")]
#![cfg_attr(docsrs, feature(doc_cfg))]
// Layouts are the same with any features, so parts of them serve only the formats that are off.
#![cfg_attr(not(feature = "parquet"), allow(dead_code, unused_imports))]

// The layers, from the bottom up. Each imports only from those above it here.
mod cell;
mod loss;
mod spelling;

mod column_type;

mod outline;

mod chosen;
mod json;
mod misfit;

#[cfg(feature = "csv")]
mod csv;
mod layout;

mod conversion;

#[cfg(feature = "csv")]
mod tables;

// The definitions repeat this `cfg`, because only there do the docs of `arborxml` find it.
#[cfg(feature = "csv")]
pub use self::csv::{Columns, ToCsv};
pub use column_type::ColumnType;
pub use conversion::{Conversion, Report};
pub use json::{FromJson, Shape, ToJson, to_json, value_to_json};
pub use layout::Layout;
pub use outline::Outline;
#[cfg(feature = "csv")]
pub use tables::{Rows, TableFormat, TableWriter, Tables};
