//! What `update` needs to know about a value beyond its XML. It is recorded beside the tree while
//! the value is written, by element number. Other marshalling has no notes, and skips all this.

use arborxml_dom::__private::{Identity, OutputInternals};
use arborxml_dom::{Output, Result, WriteOptions};

use super::{Tag, ToXml};
use crate::origin::Origin;
use crate::schema::Rule;
use crate::schema::plan::{Plan, PlannedField};

#[derive(Default)]
pub(crate) struct Notes {
    /// By element number. Those of the last elements may be missing.
    pub elements: Vec<Note>,
    /// If writing failed, the fields that it was in, from the inside out.
    pub failed_in: Vec<String>,
}

/// What is known about one element.
pub(crate) struct Note {
    /// The field that wrote this element, and perhaps its next siblings.
    pub starts_field: Option<FieldSpan>,
    /// The struct whose fields are in this element, and the level of its paths that this is.
    pub level: Option<(&'static Plan, usize)>,
    /// It is an item of a list, a set or a map, at this depth.
    pub item_depth: Option<usize>,
    /// It is a list's own element, whose children are read as items whatever their names.
    pub is_list: bool,
    pub is_set_member: bool,
    pub is_map_entry: bool,
    pub origin: Option<Identity>,
    /// The values of the `key` fields.
    pub key: Vec<Option<String>>,
    /// What the qualified names in its text and attributes mean, which their spelling does not say.
    pub names: Vec<String>,
    /// The markup of an `innerxml` field, which is not in the tree.
    pub inner_xml: Option<InnerXml>,
}

impl Note {
    pub const BLANK: Self = Self {
        starts_field: None,
        level: None,
        item_depth: None,
        is_list: false,
        is_set_member: false,
        is_map_entry: false,
        origin: None,
        key: Vec::new(),
        names: Vec::new(),
        inner_xml: None,
    };
}

#[derive(Clone, Copy)]
pub(crate) struct FieldSpan {
    pub field: &'static PlannedField,
    /// The number of the first element that the field did not write.
    pub end: usize,
}

pub(crate) struct InnerXml {
    pub markup: String,
    /// The number of the element that was written next.
    pub before: usize,
}

#[inline]
pub(crate) fn are_taken(out: &mut Output) -> bool {
    out.notes().is_some()
}

fn all(out: &mut Output) -> Option<&mut Notes> {
    out.notes().as_mut()?.downcast_mut()
}

/// The note on the element `number`, if notes are taken.
pub(crate) fn on(out: &mut Output, number: usize) -> Option<&mut Note> {
    let notes = &mut all(out)?.elements;
    if notes.len() <= number {
        notes.resize_with(number + 1, || Note::BLANK);
    }
    notes.get_mut(number)
}

/// The note on the innermost open element, if notes are taken.
pub(crate) fn on_open(out: &mut Output) -> Option<&mut Note> {
    let number = out.open_element_number()?;
    on(out, number)
}

/// The note on the element `first`, if it has been written.
fn on_written(out: &mut Output, first: usize) -> Option<&mut Note> {
    if first < out.next_element_number() { on(out, first) } else { None }
}

/// Writes the elements of `field`.
pub(crate) fn field(
    out: &mut Output,
    field: &'static PlannedField,
    write: impl FnOnce(&mut Output) -> Result<()>,
) -> Result<()> {
    let (first, depth) = (out.next_element_number(), out.depth());
    write(out).inspect_err(|_| note_failure(out, field, first, depth))?;
    let end = out.next_element_number();
    if let Some(note) = on_written(out, first) {
        note.starts_field = Some(FieldSpan { field, end });
    }
    Ok(())
}

#[cold]
fn note_failure(out: &mut Output, planned: &PlannedField, first: usize, depth: usize) {
    let Some(notes) = all(out) else { return };
    let mut step = planned.field.ident.to_owned();
    if matches!(planned.field.rule, Rule::Element { naming, .. } if naming().is_list) {
        let finished = notes.elements.iter().skip(first).filter(|it| it.item_depth == Some(depth));
        step += &format!("[{}]", finished.count());
    }
    notes.failed_in.push(step);
}

/// Records that the value of an attribute or text field could not be made text.
#[cold]
pub(crate) fn text_failed(out: &mut Output, planned: &PlannedField) {
    if let Some(notes) = all(out) {
        notes.failed_in.push(planned.field.ident.to_owned());
    }
}

/// Records the origin of the element `first`.
pub(crate) fn tracked(out: &mut Output, first: usize, origin: &Origin) {
    if let Some(note) = on_written(out, first) {
        // A new wrapper around a value that knows its own element does not make that new.
        if origin.element().is_some() || note.origin.is_none() {
            note.origin = Some(origin.0);
        }
    }
}

/// Writes one item of a collection.
#[inline]
pub(crate) fn item(out: &mut Output, write: impl FnOnce(&mut Output) -> Result<()>) -> Result<()> {
    let first = out.next_element_number();
    write(out)?;
    if are_taken(out) {
        mark_item(out, first);
    }
    Ok(())
}

#[cold]
fn mark_item(out: &mut Output, first: usize) {
    let depth = out.depth();
    if let Some(note) = on_written(out, first) {
        note.item_depth = Some(depth);
    }
}

/// What a `key` field of child elements writes, unless that is nothing.
pub(crate) fn key_markup(value: &dyn ToXml) -> Result<Option<String>> {
    let mut out = Output::new(&WriteOptions::new());
    value.to_xml(&mut out, &Tag::suggest("key".into()))?;
    Ok(Some(out.finish()?).filter(|markup| !markup.is_empty()))
}

/// Writes a set, whose members are their own keys and have no order.
#[inline]
pub(crate) fn set(out: &mut Output, write: impl FnOnce(&mut Output) -> Result<()>) -> Result<()> {
    collection(out, |note| note.is_set_member = true, write)
}

/// Writes the entries of a map, whose names are their keys.
#[inline]
pub(crate) fn map(out: &mut Output, write: impl FnOnce(&mut Output) -> Result<()>) -> Result<()> {
    collection(out, |note| note.is_map_entry = true, write)
}

/// Writes a collection, and calls `mark` with the note on each of its own items.
#[inline]
fn collection(
    out: &mut Output,
    mark: fn(&mut Note),
    write: impl FnOnce(&mut Output) -> Result<()>,
) -> Result<()> {
    let first = out.next_element_number();
    write(out)?;
    if let Some(notes) = all(out) {
        let written = notes.elements.get_mut(first..).unwrap_or_default();
        let outermost = written.iter().find_map(|note| note.item_depth);
        let own = written.iter_mut().filter(|note| note.item_depth == outermost);
        own.filter(|note| note.item_depth.is_some()).for_each(mark);
    }
    Ok(())
}
