//! The text of a start tag after a [`Rewrite`]. What is not changed keeps its spelling.

use std::ops::Range;

use foldhash::HashMap;

use super::refusal;
use super::style::{BREAKS, final_line_start};
use super::tag::{Change, Rewrite};
use crate::base::Result;
use crate::base::markup::Markup;
use crate::render::spell;
use crate::syntax::Attribute;
use crate::syntax::escape::push_attribute_value;
use crate::syntax::scan::{WrittenAttribute, WrittenTag};
use crate::tree::{Document, Index};

impl Document {
    pub(super) fn rewritten_tag(&self, element: Index, rewrite: &Rewrite<'_>) -> Result<Markup> {
        let old = self.markup_of(self.start_piece(element));
        let rows = self.attribute_rows(element);
        let by_name = rewrite.changes.iter().map(|(place, change)| {
            let row = &rows[*place as usize];
            (self.names.qualified(row.name), (row, change))
        });
        let changes: HashMap<_, _> = by_name.collect();

        let mut tag = WrittenTag::new(&old.text);
        let mut new = Markup::default();
        match rewrite.name {
            Some(name) => spell::push_tag_start(&mut new.text, name),
            None => new.push_part(&old, 0..tag.offset()),
        }
        // New attributes are set apart as the last one is.
        let mut separator = " ";
        // The indentation of a removed attribute, for the next one if that shared its line.
        let mut vacated: Option<Range<usize>> = None;
        let begins_line = |space: &Range<usize>| old.text[space.clone()].contains(BREAKS);
        for written in tag.by_ref() {
            let inherited = vacated.take().filter(|_| !begins_line(&written.space));
            let space = inherited.unwrap_or(written.space.clone());
            let change = changes.get(&old.text[written.name.clone()]);
            if let Some((_, Change::Remove)) = change {
                vacated = Some(space).filter(begins_line);
                continue;
            }
            separator = final_line_start(&old.text[space.clone()]).unwrap_or(" ");
            new.push_part(&old, space);
            match change {
                Some((row, change)) => self.push_changed(&mut new, &old, &written, row, change)?,
                None => new.push_part(&old, written.name.start..written.end),
            }
        }
        self.push_additions(&mut new.text, element, rewrite, separator)?;
        // A value without quotes may end in a slash, which must not come to close the tag.
        if new.text.ends_with('/') && &old.text[tag.offset()..] == ">" {
            new.text.push(' ');
        }
        new.push_part(&old, tag.offset()..old.text.len());
        Ok(new)
    }

    /// Appends the new attributes, and those of the DTD that get another value.
    fn push_additions(
        &self,
        tag: &mut String,
        element: Index,
        rewrite: &Rewrite<'_>,
        separator: &str,
    ) -> Result<()> {
        let quote = self.quote_near(Some(element), self.gap_before(element)).unwrap_or('"');
        let mut add = |name: &str, markup: &str| {
            *tag += separator;
            spell::push_name_and_markup(tag, name, markup, quote);
        };
        for (place, change) in rewrite.changes {
            let row = &self.attribute_rows(element)[*place as usize];
            let name = self.names.qualified(row.name);
            match change.value() {
                _ if !row.has(Attribute::DEFAULTED) => {}
                Some(value) if value == self.attribute_value(row) => {}
                Some(value) => add(name, &self.value_markup(value, quote)?),
                None => {
                    return Err(refusal(format!("`{name}` is not written: the DTD supplies it")));
                }
            }
        }
        for (name, value) in &rewrite.additions {
            match rewrite.are_escaped {
                true => add(name, value),
                false => add(name, &self.value_markup(value, quote)?),
            }
        }
        Ok(())
    }

    fn push_changed(
        &self,
        new: &mut Markup,
        old: &Markup,
        written: &WrittenAttribute,
        row: &Attribute,
        change: &Change<'_>,
    ) -> Result<()> {
        let old_value = self.attribute_value(row);
        let new_value = change.value().filter(|value| *value != old_value);
        match (change, new_value, written.quote) {
            // In lenient mode a lone name is its own value, which must outlast the name.
            (Change::Name(name), ..) if written.end == written.name.end => {
                spell::push_name_and_value(&mut new.text, name, &old_value, '"')?;
            }
            (Change::Name(name), ..) => {
                new.text += name;
                new.push_part(old, written.name.end..written.end);
            }
            (_, None, _) => new.push_part(old, written.name.start..written.end),
            (_, Some(value), None) => {
                // The name is copied, which keeps its bytes.
                new.push_part(old, written.name.clone());
                spell::push_name_and_markup(
                    &mut new.text,
                    "",
                    &self.value_markup(value, '"')?,
                    '"',
                );
            }
            (_, Some(value), Some(quote)) => {
                new.push_part(old, written.name.start..written.value.start);
                if let Change::Parts(_, parts) = change {
                    let source = old.part(written.value.clone());
                    new.push(&self.spliced_value(&source, parts, value, quote)?);
                } else {
                    new.text += &self.value_markup(value, quote)?;
                }
                new.push_part(old, written.value.end..written.end);
            }
        }
        Ok(())
    }

    /// `value` escaped to stand in `quote`, within the document's encoding.
    pub(super) fn value_markup(&self, value: &str, quote: char) -> Result<String> {
        let mut markup = String::new();
        push_attribute_value(&mut markup, value, quote)?;
        Ok(self.spelling.fit(&markup)?.into_owned())
    }
}
