//! Rewriting a start tag in place. The scanner reads the result back, so the tree always holds
//! what a parse of the output would.

use std::borrow::Cow;
use std::ops::Range;

use foldhash::HashMap;

use super::splice::{Replacement, splice};
use super::style::{BREAKS, final_indent};
use super::{as_refusal, refusal};
use crate::base::chars::{is_space, name_chars_length};
use crate::base::markup::Markup;
use crate::base::{NameId, Position, Result, Span};
use crate::syntax::Attribute;
use crate::syntax::escape::push_attribute_value;
use crate::syntax::scan::Scanner;
use crate::tree::{Document, Index};

pub(super) enum Change<'a> {
    Value(Cow<'a, str>),
    /// The new value, and the replacements that lead to it.
    Parts(String, Vec<Replacement>),
    Name(String),
    Remove,
}

/// Everything to be done to one tag. Attributes are named by their place among its rows.
#[derive(Default)]
pub(super) struct Rewrite<'a> {
    pub name: Option<&'a str>,
    pub changes: &'a [(u32, Change<'a>)],
    pub additions: Vec<(String, &'a str)>,
}

/// An attribute in the text of a tag.
pub(super) struct Written {
    /// The white space before it.
    pub space: Range<usize>,
    name: Range<usize>,
    value: Range<usize>,
    /// Lenient mode reads attributes without.
    quote: Option<char>,
    end: usize,
}

/// The attributes of a tag that has been scanned.
pub(super) fn written_attributes(tag: &str) -> impl Iterator<Item = Written> {
    let mut scanner = Scanner::new(tag, 1 + name_chars_length(&tag[1..]));
    std::iter::from_fn(move || {
        let start = scanner.at;
        scanner.skip_space();
        let space = start..scanner.at;
        let name = scanner.name().map(|_| space.end..scanner.at).ok()?;
        let mut probe = scanner;
        probe.skip_space();
        let (mut value, mut quote) = (name.end..name.end, None);
        if probe.eat("=") {
            probe.skip_space();
            let (first, start) = (probe.peek(0), probe.at);
            quote = matches!(first, b'"' | b'\'').then_some(char::from(first));
            value = probe.literal().unwrap_or_else(|_| {
                while !(is_space(probe.peek(0)) || probe.sees(">") || probe.sees("/>")) {
                    probe.at += 1;
                }
                start..probe.at
            });
            scanner = probe;
        }
        Some(Written { space, name, value, quote, end: scanner.at })
    })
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

    fn rewritten_tag(&self, element: Index, rewrite: &Rewrite<'_>) -> Result<Markup> {
        let (old, rows) = (self.markup_of(self.start_piece(element)), self.attribute_rows(element));
        let quote = self.quote_near(Some(element), self.gap_before(element)).unwrap_or('"');
        let by_name = rewrite.changes.iter().map(|(place, change)| {
            let row = &rows[*place as usize];
            (self.names.qualified(row.name), (row, change))
        });
        let changes: HashMap<_, _> = by_name.collect();
        let mut done = 1 + name_chars_length(&old.text[1..]);
        let mut new = match rewrite.name {
            Some(name) => Markup::new(format!("<{name}")),
            None => old.part(0..done),
        };
        let mut separator = " ";
        // The indentation of a removed attribute, for the next one if that shared its line.
        let mut vacated: Option<Range<usize>> = None;
        for written in written_attributes(&old.text) {
            done = written.end;
            let shares_line = !old.text[written.space.clone()].contains(BREAKS);
            let space = vacated.take().filter(|_| shares_line).unwrap_or(written.space.clone());
            let change = changes.get(&old.text[written.name.clone()]);
            if let Some((_, Change::Remove)) = change {
                vacated = Some(space).filter(|space| old.text[space.clone()].contains(BREAKS));
                continue;
            }
            let before = &old.text[space.clone()];
            separator = final_indent(before).map_or(" ", |indent| {
                let line_start = before.len() - indent.len();
                &before[line_start - if before[..line_start].ends_with("\r\n") { 2 } else { 1 }..]
            });
            new.push_part(&old, space);
            match change {
                Some((row, change)) => {
                    self.push_changed(&mut new, (&old, &written), row, change)?
                }
                None => new.push_part(&old, written.name.start..written.end),
            }
        }
        let mut add = |name: &str, value: &str| {
            let value = self.value_markup(value, quote)?;
            new.text += &format!("{separator}{name}={quote}{value}{quote}");
            Ok(())
        };
        for (place, change) in rewrite.changes {
            let row = &rows[*place as usize];
            let (name, default) = (self.names.qualified(row.name), || self.attribute_value(row));
            match change {
                _ if !row.has(Attribute::DEFAULTED) => {}
                Change::Value(value) if *value == default() => {}
                Change::Value(value) => add(name, value)?,
                Change::Parts(value, _) => add(name, value)?,
                Change::Name(_) | Change::Remove => {
                    return Err(refusal(format!("`{name}` is not written: the DTD supplies it")));
                }
            }
        }
        rewrite
            .additions
            .iter()
            .try_for_each(|(name, value)| -> Result<()> { add(name, value) })?;
        // A value without quotes may end in a slash.
        new.text += if new.text.ends_with('/') && &old.text[done..] == ">" { " " } else { "" };
        new.push_part(&old, done..old.text.len());
        Ok(new)
    }

    fn push_changed(
        &self,
        new: &mut Markup,
        (old, written): (&Markup, &Written),
        row: &Attribute,
        change: &Change<'_>,
    ) -> Result<()> {
        let (value, parts) = match change {
            Change::Value(value) if *value != self.attribute_value(row) => (&**value, None),
            Change::Parts(value, parts) => (&**value, Some(parts)),
            Change::Name(name) if written.end == written.name.end => {
                new.text += &format!("{name}=\"{}\"", self.attribute_value(row));
                return Ok(());
            }
            Change::Name(name) => {
                new.text += name;
                new.push_part(old, written.name.end..written.end);
                return Ok(());
            }
            _ => {
                new.push_part(old, written.name.start..written.end);
                return Ok(());
            }
        };
        let Some(quote) = written.quote else {
            new.push_part(old, written.name.clone());
            new.text += &format!("=\"{}\"", self.value_markup(value, '"')?);
            return Ok(());
        };
        let read = |source: &str| self.entities().attribute_value(source).into_owned();
        let spliced = parts.and_then(|parts| {
            let spell = |text: &str, _| self.value_markup(text, quote).ok();
            splice(&old.part(written.value.clone()), parts, |part| read(part).len(), spell)
        });
        new.push_part(old, written.name.start..written.value.start);
        match spliced.filter(|spliced| read(&spliced.text) == value) {
            Some(spliced) => new.push(&spliced),
            None => new.text += &self.value_markup(value, quote)?,
        }
        new.text.push(quote);
        Ok(())
    }

    fn value_markup(&self, value: &str, quote: char) -> Result<String> {
        let mut markup = String::new();
        push_attribute_value(&mut markup, value, quote)?;
        Ok(self.spelling.fit(&markup)?.into_owned())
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
        let rows = self.matched_rows(element, (scanned, &tag.text), changes)?;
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
        (scanned, text): (Vec<Attribute>, &str),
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
        if rows.len() > range.len() && range.end != self.attributes.len() {
            range = self.attributes.len()..self.attributes.len();
        }
        range.clone().zip(rows).for_each(|(at, row)| self.set_row(at, *row));
        self.attributes.extend(&rows[range.len()..]);
        self.item_mut(element).attributes = Span::new(range.start..range.start + rows.len());
    }
}
