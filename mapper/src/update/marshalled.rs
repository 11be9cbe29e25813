//! A value as a document of its own, with the notes that were taken while it was written.

use arborxml_dom::__private::OutputInternals;
use arborxml_dom::{Document, Error, ErrorKind, Node, Result};

use crate::read::FromXmlOwned;
use crate::unmarshal::from_node;
use crate::write::notes::{Note, Notes};
use crate::write::{Tag, ToXml};

/// The root around the value's element. It declares the prefixes of the document being updated.
const SCOPE: &str = "scope";

pub(super) struct Marshalled {
    pub doc: Document,
    /// By element number. Those of the last elements may be missing.
    pub notes: Vec<Note>,
    /// What errors call the value.
    pub type_name: String,
}

impl Marshalled {
    /// Writes `value` as it would be written in place of `element`.
    pub fn new<T: ToXml>(value: &T, element: Node<'_>, type_name: &str) -> Result<Self> {
        let mut notes = None;
        let built = Document::build(|out| {
            *out.notes() = Some(Box::new(Notes::default()));
            out.start(SCOPE)?;
            for namespace in element.namespaces().filter(|it| !it.qualified_name().is_empty()) {
                out.node(namespace)?;
            }
            let written = Tag::default().write(out, value);
            notes = out.notes().take();
            written.and_then(|()| out.end())
        });
        let notes = notes.and_then(|notes| notes.downcast::<Notes>().ok()).unwrap_or_default();
        let doc = built.map_err(|cause| unwritable(type_name, &notes, &cause).at(element))?;
        let count = doc.root_element().child_elements().count();
        if count != 1 {
            let message =
                format!("`{type_name}` must write one element to update one, not {count}");
            return Err(Error::new(ErrorKind::Edit, message).at(element));
        }
        Ok(Self { doc, notes: notes.elements, type_name: type_name.into() })
    }

    /// The value that `element` holds.
    pub fn held_by<T: ToXml + FromXmlOwned>(element: Node<'_>, type_name: &str) -> Result<Self> {
        Self::new(&from_node::<T>(element)?, element, type_name)
    }

    pub fn element(&self) -> Node<'_> {
        let scope = self.doc.root_element();
        scope.child_elements().next().unwrap_or(scope)
    }
}

fn unwritable(type_name: &str, notes: &Notes, cause: &Error) -> Error {
    // The first two steps of the XML's path are the scope and the value's own element.
    let names = Vec::from_iter(cause.path().unwrap_or_default().split('/').skip(3));
    let mut steps = vec![type_name];
    if notes.failed_in.is_empty() {
        steps.extend(names);
    } else {
        steps.extend(notes.failed_in.iter().rev().map(String::as_str));
        steps.extend(names.last().filter(|last| last.starts_with('@')));
    }
    because_of(&steps.join("."), cause)
}

/// The refusal to update the field at `path`, without a place in the document.
pub(super) fn because_of(path: &str, cause: &Error) -> Error {
    let error = Error::new(cause.kind(), format!("cannot update `{path}`: {}", cause.message()));
    match cause.hint() {
        Some(hint) => error.with_hint(hint),
        None => error,
    }
}
