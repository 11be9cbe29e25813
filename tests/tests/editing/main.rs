//! Edits, write-back and formatting. A test reads as input, edit, expected output.

mod by_id;
mod by_query;
mod bytes;
mod comments;
mod computed;
mod declarations;
mod encodings;
mod first_child;
mod format;
mod ids;
mod layout;
mod model;
mod namespaces;
mod transactions;
mod unread_entities;
mod update;

use arborxml::{Document, Edit, Error, NodeId, Query};

fn at(path: &str) -> Query {
    Query::new(path).unwrap()
}

fn id(doc: &Document, path: &str) -> NodeId {
    doc.select(path).unwrap()[0].id()
}

#[track_caller]
fn edited(input: &str, edit: Edit) -> String {
    let mut doc = Document::parse(input).unwrap();
    assert_ne!(edit.apply(&mut doc).unwrap(), 0);
    doc.to_string()
}

/// The error of an edit that must be refused without a trace.
#[track_caller]
fn refused(input: &str, edit: Edit) -> Error {
    let mut doc = Document::parse(input).unwrap();
    let error = edit.apply(&mut doc).unwrap_err();
    assert_eq!((doc.to_string(), doc.is_modified()), (input.into(), false));
    error
}
