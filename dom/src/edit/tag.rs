//! Rewriting a start tag in place. The scanner reads the result back, so the tree always holds
//! what a parse of the output would.

use std::borrow::Cow;

use foldhash::HashMap;

use super::as_refusal;
use super::splice::Replacement;
use crate::base::markup::Markup;
use crate::base::{NameId, Position, Result, Span, fresh_serial};
use crate::syntax::Attribute;
use crate::syntax::scan::Scanner;
use crate::tree::{AddedRows, Document, Index};

pub(super) enum Change<'a> {
    Value(Cow<'a, str>),
    /// The new value, and the replacements that lead to it.
    Parts(String, Vec<Replacement>),
    Name(String),
    Remove,
}

impl Change<'_> {
    pub fn value(&self) -> Option<&str> {
        match self {
            Self::Value(value) => Some(value),
            Self::Parts(value, _) => Some(value),
            Self::Name(_) | Self::Remove => None,
        }
    }
}

/// Everything to be done to one tag. Attributes are named by their place among its rows.
#[derive(Default)]
pub(super) struct Rewrite<'a> {
    pub name: Option<&'a str>,
    pub changes: &'a [(u32, Change<'a>)],
    /// The name and value of each new attribute.
    pub additions: Vec<(String, &'a str)>,
    /// Whether those values are markup already.
    pub are_escaped: bool,
}

impl Document {
    /// Changes nothing if it fails.
    pub(super) fn rewrite_tag(&mut self, element: Index, rewrite: &Rewrite<'_>) -> Result<()> {
        let rewritten = self.rewritten_tag(element, rewrite).and_then(|tag| {
            if tag.text == self.piece_text(self.start_piece(element)) {
                return Ok(());
            }
            self.adopt_tag(element, tag, rewrite.changes)
        });
        rewritten.map_err(|error| as_refusal(error).at(self.node(element)))
    }

    fn adopt_tag(
        &mut self,
        element: Index,
        tag: Markup,
        changes: &[(u32, Change<'_>)],
    ) -> Result<()> {
        let mut scanned = Vec::new();
        let name = self.with_scope(self.parent(element), Some(&tag.text), |_, tags| {
            let read = tags.start_tag(&mut Scanner::new(&tag.text, 0), 1, &mut scanned);
            read.map_err(|fault| fault.locate(Position::START, &tag.text))
        })?;
        let rows = self.matched_rows(element, scanned, &tag.text, changes)?;
        let declarations = |rows: &[Attribute]| -> Vec<(NameId, Span)> {
            let live = rows.iter().filter(|row| !row.has(Attribute::REMOVED));
            live.filter(|row| row.has(Attribute::DECLARATION)).map(|r| (r.name, r.value)).collect()
        };
        let rebinds = declarations(&rows) != declarations(self.attribute_rows(element));
        let commit = |doc: &mut Self| {
            doc.mark_dirty(element);
            doc.patch_mut(element).start_tag = Some(tag);
            doc.item_mut(element).name = name.name;
            doc.store_rows(element, &rows);
        };
        if !rebinds {
            commit(self);
            return Ok(());
        }
        let was_bound = self.bound_prefixes_of(element);
        self.transaction(|doc| {
            commit(doc);
            doc.check_still_bound(element, &was_bound)?;
            doc.resolve_again(element)
        })
    }

    /// The scanned attributes at the places that they had, so that their ids last.
    fn matched_rows(
        &mut self,
        element: Index,
        scanned: Vec<Attribute>,
        text: &str,
        changes: &[(u32, Change<'_>)],
    ) -> Result<Vec<Attribute>> {
        let mut rows = self.attribute_rows(element).to_vec();
        let mut places: HashMap<_, _> = (self.node(element).rows())
            .map(|(place, row)| (self.names.record(row.name).qualified, place as usize))
            .collect();
        for (place, change) in changes {
            if let Change::Name(name) = change {
                places.retain(|_, other| *other != *place as usize);
                places.insert(self.names.symbol(name), *place as usize);
            }
        }
        rows.iter_mut().for_each(|row| row.flags |= Attribute::REMOVED);
        for mut row in scanned {
            let place = places.get(&self.names.record(row.name).qualified).copied();
            if !row.has(Attribute::DEFAULTED) {
                let source = &text[row.value.range()];
                let old =
                    place.map(|place| rows[place]).filter(|old| !old.has(Attribute::DEFAULTED));
                row.value = match old.filter(|old| self.slice(old.value) == source) {
                    Some(old) => old.value,
                    None => self.add_to_store(source).map_err(|fault| fault.unplaced())?,
                };
            }
            match place {
                Some(place) => rows[place] = row,
                None => rows.push(row),
            }
        }
        Ok(rows)
    }

    fn store_rows(&mut self, element: Index, rows: &[Attribute]) {
        let mut range = self.item(element).attributes.range();
        if rows.len() > range.len() {
            self.prepare_to_grow();
            let added = AddedRows { first_place: range.len() as u32, birth: fresh_serial() };
            self.patch_mut(element).added_rows.push(added);
        }
        // Rows can grow only at the end of the table.
        if rows.len() > range.len() && range.end != self.attributes.len() {
            range = self.attributes.len()..self.attributes.len();
        }
        range.clone().zip(rows).for_each(|(at, row)| self.set_row(at, *row));
        self.attributes.extend(&rows[range.len()..]);
        self.item_mut(element).attributes = Span::new(range.start..range.start + rows.len());
        self.rows_changed(element);
    }
}
