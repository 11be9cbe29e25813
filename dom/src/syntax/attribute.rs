//! An attribute as the scanner records it: a row of a table.

use std::borrow::Cow;

use crate::base::chars::SPACE;
use crate::base::{NameId, Names, Span};
use crate::syntax::scan::{Entities, collapse_spaces};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Attribute {
    pub name: NameId,
    pub value: Span,
    pub flags: u8,
}

impl Attribute {
    /// The value has references, or white space other than spaces.
    pub const ESCAPED: u8 = 1;
    /// The DTD gives it a type whose spaces collapse.
    pub const TOKENIZED: u8 = 1 << 1;
    pub const ID: u8 = 1 << 2;
    /// Not written: `value.start` is the number of a default in the DTD.
    pub const DEFAULTED: u8 = 1 << 3;
    /// `xmlns` or `xmlns:p`.
    pub const DECLARATION: u8 = 1 << 4;
    /// The row stays, so that the ids of the rows behind it do.
    pub const REMOVED: u8 = 1 << 5;
    /// With any of these, the value is not simply the text of its span.
    pub const NOT_AS_WRITTEN: u8 = Self::ESCAPED | Self::TOKENIZED | Self::DEFAULTED;

    #[inline(always)]
    pub fn has(&self, flags: u8) -> bool {
        self.flags & flags != 0
    }

    #[inline(always)]
    pub fn value<'a>(
        &self,
        slice: impl FnOnce(Span) -> &'a str,
        entities: Entities<'a>,
    ) -> Cow<'a, str> {
        match self.has(Self::NOT_AS_WRITTEN) {
            false => Cow::Borrowed(slice(self.value)),
            true => self.decoded_value(slice, entities),
        }
    }

    #[inline(never)]
    fn decoded_value<'a>(
        &self,
        slice: impl FnOnce(Span) -> &'a str,
        entities: Entities<'a>,
    ) -> Cow<'a, str> {
        if let Some(dtd) = entities.dtd.filter(|_| self.has(Self::DEFAULTED)) {
            return Cow::Borrowed(dtd.default_value(self.value.start));
        }
        let source = slice(self.value);
        let value =
            if self.has(Self::ESCAPED) { entities.attribute_value(source) } else { source.into() };
        if self.has(Self::TOKENIZED) { collapse_spaces(value) } else { value }
    }

    /// Where the name starts, found by going back from the value. `None` if it is not in `text`.
    pub fn name_start(&self, text: &str) -> Option<usize> {
        let before =
            text.get(..self.value.range().start).filter(|_| self.value.range().end < text.len());
        let before = before.filter(|_| !self.has(Self::DEFAULTED))?;
        let unquoted = before.strip_suffix(['"', '\'']).unwrap_or(before);
        Some(match unquoted.trim_end_matches(SPACE).strip_suffix('=') {
            Some(name) => {
                name.trim_end_matches(SPACE).trim_end_matches(|c| !SPACE.contains(&c)).len()
            }
            None => before.len(),
        })
    }
}

impl Names {
    /// The first attribute that repeats an earlier one.
    pub fn repeated_attribute<'a>(&self, attributes: &'a [Attribute]) -> Option<&'a Attribute> {
        let identity = |index: usize| self.identity(attributes[index].name);
        let repeat = if attributes.len() <= 8 {
            (1..attributes.len())
                .find(|&late| (0..late).any(|early| identity(early) == identity(late)))
        } else {
            let mut seen = foldhash::HashSet::default();
            (0..attributes.len()).find(|&index| !seen.insert(identity(index)))
        };
        repeat.map(|index| &attributes[index])
    }
}
