//! Where a node is: its path, its line and column.
//!
//! Each answer has a table that is made on first use, so asking about every node stays linear.

use std::fmt::Write;
use std::sync::OnceLock;

use foldhash::{HashMap, HashSet};

use super::ordinals::Ordinals;
use super::{Document, Index, Node, NodeKind, Part};
use crate::base::chars::{first_break, possible_prefixes};
use crate::base::{Position, Span};

/// Stands in a section where an element was left out between two texts, which would otherwise
/// become one. Queries do not see it.
pub(crate) const STAND_IN: &str = "<?arborxml left-out?>";

#[derive(Clone, Default)]
pub(super) struct Lookups {
    /// By slot: when a walk enters and when it leaves the node.
    pub ranks: OnceLock<Vec<(u32, u32)>>,
    pub ordinals: Ordinals,
    /// The position at the start of each stretch of the source.
    milestones: OnceLock<Vec<Position>>,
    /// The row of each declaration on an element with many attributes.
    pub declarations: OnceLock<HashMap<Index, HashMap<String, u32>>>,
    supplied_prefixes: OnceLock<Vec<String>>,
    /// The first line break in the source.
    newline: OnceLock<Option<&'static str>>,
}

const STRETCH: usize = 2048;

impl Document {
    /// The line break that the source uses.
    pub(crate) fn newline(&self) -> &'static str {
        self.first_newline().unwrap_or("\n")
    }

    /// The prefixes that the DTD's entities and attribute defaults may bring into any markup.
    pub(crate) fn supplied_prefixes(&self) -> impl Iterator<Item = &str> {
        let prefixes = self.lookups.supplied_prefixes.get_or_init(|| {
            let supplied = self.dtd.iter().flat_map(|dtd| dtd.supplied_markup());
            let distinct = HashSet::from_iter(supplied.flat_map(possible_prefixes));
            distinct.into_iter().map(str::to_owned).collect()
        });
        prefixes.iter().map(String::as_str)
    }

    pub(crate) fn has_line_breaks(&self) -> bool {
        self.first_newline().is_some()
    }

    fn first_newline(&self) -> Option<&'static str> {
        *self.lookups.newline.get_or_init(|| first_break(&self.source))
    }

    /// The source as far as it stands like this in the input, and `offset` within that.
    pub(super) fn original_source(&self, offset: usize) -> Option<(&str, usize)> {
        let Some(range) = self.original.map(Span::range) else {
            return Some((&self.source, offset));
        };
        range.contains(&offset).then(|| (&self.source[range.clone()], offset - range.start))
    }

    /// Whether an instruction is only the [`STAND_IN`] for an element that a section left out.
    pub(crate) fn is_stand_in(&self, instruction: Index) -> bool {
        let span = self.item(instruction).outer();
        self.original_source(span.start as usize).is_none() && self.slice(span) == STAND_IN
    }

    fn position_at(&self, source: &str, offset: usize) -> Position {
        if offset < STRETCH {
            return self.origin.after(&source[..offset]);
        }
        let boundary = |stretch: usize| {
            (0..=stretch * STRETCH).rev().find(|&at| source.is_char_boundary(at)).unwrap_or(0)
        };
        let milestones = self.lookups.milestones.get_or_init(|| {
            let step = |position: &mut Position, stretch: usize| {
                *position =
                    position.after(&source[boundary(stretch.saturating_sub(1))..boundary(stretch)]);
                Some(*position)
            };
            (0..=source.len() / STRETCH).scan(self.origin, step).collect()
        });
        milestones[offset / STRETCH].after(&source[boundary(offset / STRETCH)..offset])
    }
}

impl<'d> Node<'d> {
    pub(crate) fn source_offset(self) -> Option<usize> {
        let item = self.item();
        if item.start >= self.doc.store_start {
            return None;
        }
        let written = self.row().and_then(|row| row.name_start(&self.doc.source));
        Some(written.unwrap_or(match self.part() {
            Part::Lead => item.open_end,
            Part::Tail => item.end,
            _ => item.start,
        } as usize))
    }

    /// Where the node starts in the input as it was read. `None` for a node that an edit or an
    /// entity brought. See [`Position`] for an example.
    pub fn position(self) -> Option<Position> {
        let (source, offset) = self.doc.original_source(self.source_offset()?)?;
        Some(self.doc.position_at(source, offset))
    }

    /// An XPath that selects this node. A step has a number only where it needs one.
    ///
    /// ```
    /// # use arborxml_dom::Document;
    /// let doc = Document::parse("<r><i/><i n='x'/></r>")?;
    /// let n = doc.root_element().last_child().unwrap().attributes().next().unwrap();
    /// assert_eq!(n.path(), "/r/i[2]/@n");
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn path(self) -> String {
        let steps: Vec<_> = std::iter::once(self).chain(self.ancestors()).collect();
        let mut path = String::new();
        for node in steps.into_iter().rev().skip(1) {
            let name = node.qualified_name();
            let _ = match node.kind() {
                NodeKind::Attribute => write!(path, "/@{name}"),
                NodeKind::Namespace if name.is_empty() => {
                    write!(path, "/namespace::*[not(name())]")
                }
                NodeKind::Namespace => write!(path, "/namespace::{name}"),
                NodeKind::Text => write!(path, "/text()"),
                NodeKind::Comment => write!(path, "/comment()"),
                NodeKind::ProcessingInstruction => {
                    write!(path, "/processing-instruction('{name}')")
                }
                NodeKind::Element | NodeKind::Document => write!(path, "/{name}"),
            };
            if let Some(ordinal) = node.ordinal() {
                let _ = write!(path, "[{ordinal}]");
            }
        }
        if path.is_empty() { "/".into() } else { path }
    }
}
