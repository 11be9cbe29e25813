//! Records: the elements at a path of a stream.
//!
//! A *section* is a part of the stream as a small document: the start tags of the elements that
//! are open where it begins, the part itself, and end tags. Cutting the text into sections is
//! quick and must be done in order; parsing and using them can be done on any thread.
//!
//! | module | job |
//! |---|---|
//! | `path` | Says which elements are records. |
//! | `section` | A section's text, and its tree. |
//! | `cutter` | Cuts the stream into sections of about one size. |
//! | `placer` | Makes a section for each record, with what expressions need from around it. |
//! | `iterate` | Hands out records one at a time. |

mod backlog;
mod bulk;
mod cutter;
mod iterate;
mod keeper;
mod path;
mod placer;
mod section;
mod sections;
mod skim;

pub(super) use iterate::Pending;
pub use iterate::PlacedRecord;
pub use path::{Found, RecordPath};
pub use section::{Section, SectionText};
pub use sections::Sections;
