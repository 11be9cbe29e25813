//! Takes the cells of one row, or of one item of a list, from an element.

use std::borrow::Cow;

use arborxml_dom::__private::NodeInternals;
use arborxml_dom::{Node, Result};

use super::plan::{Column, Plan};
use crate::column_type::ColumnType;
use crate::loss::{Loss, Losses};
use crate::misfit::{Judge, Misfit};
use crate::outline::{Lookup, Outline, PRESENT, PathId, Step, is_blank, says_nil};

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) enum Cell<'d> {
    #[default]
    Null,
    Text(Cow<'d, str>),
    /// See [`ColumnType::stored`].
    Stored(i128),
}

impl Column {
    /// The cell for a value, unless that does not fit.
    #[inline(always)]
    pub(super) fn cell<'d>(&self, text: Cow<'d, str>) -> std::result::Result<Cell<'d>, Misfit> {
        let text = match self.is_flag {
            true if is_blank(&text) => Cow::Borrowed(PRESENT),
            true => return Err(Misfit::Text),
            false => text,
        };
        if self.kind == ColumnType::String {
            return Ok(Cell::Text(text));
        }
        let spelling = if self.coerces { text.trim() } else { &text };
        match self.kind.stored(spelling, self.coerces) {
            Some(stored) => Ok(Cell::Stored(stored)),
            None if self.coerces && spelling.is_empty() => Ok(Cell::Null),
            None => Err(Misfit::Value(self.kind)),
        }
    }
}

/// An element that is a group of its own.
#[derive(Clone, Copy)]
pub(super) struct Member<'d> {
    pub element: Node<'d>,
    pub path: PathId,
    pub group: usize,
}

/// The elements of a section that span several, and what one row has of them.
#[derive(Default)]
pub(super) struct Spanning<'d> {
    pub continued: Vec<Node<'d>>,
    pub unfinished: Vec<Node<'d>>,
    /// By column, the text that such an element has here. It is judged once it is whole.
    pub texts: Vec<(usize, String)>,
    /// The elements that start here and may not repeat, which other sections must not have too.
    pub singles: Vec<PathId>,
}

impl Spanning<'_> {
    /// Both lists are in document order, and may be as long as the document is deep.
    pub fn is_continued(&self, element: Node<'_>) -> bool {
        self.continued.last().is_some_and(|last| element <= *last)
    }

    pub fn is_unfinished(&self, element: Node<'_>) -> bool {
        self.unfinished.binary_search_by(|it| it.cmp(&element)).is_ok()
    }

    pub fn has(&self, element: Node<'_>) -> bool {
        self.is_continued(element) || self.is_unfinished(element)
    }
}

pub(super) struct Filler<'a, 'd> {
    plan: &'a Plan,
    pub lookup: Lookup<'a>,
    judge: Judge,
    pub losses: &'a mut Losses,
    /// By column. Whoever takes a group's cells leaves them null.
    pub cells: Vec<Cell<'d>>,
    /// The groups directly inside those that were filled. Whoever asked takes them.
    pub members: Vec<Member<'d>>,
    /// For each path, the value of `clock` when it was last met.
    last_met: Vec<u64>,
    /// Counts the elements that were met.
    clock: u64,
    unvisited: Vec<(Node<'d>, PathId)>,
}

impl<'a, 'd> Filler<'a, 'd> {
    pub fn new(plan: &'a Plan, outline: &'a Outline, judge: Judge, losses: &'a mut Losses) -> Self {
        Self {
            plan,
            lookup: Lookup::new(outline),
            judge,
            losses,
            cells: vec![Cell::Null; plan.columns.len()],
            members: Vec::new(),
            last_met: vec![0; outline.paths.len()],
            clock: 0,
            unvisited: Vec::new(),
        }
    }

    pub fn misfit(&mut self, misfit: Misfit, node: Node<'_>) -> Result<()> {
        self.judge.rule(misfit, node, self.losses)
    }

    /// Fills the group's own cells, and adds the groups inside it to `members`, in document order.
    /// `spanning` is given if its element spans sections.
    pub fn fill(
        &mut self,
        top: Node<'d>,
        path: PathId,
        mut spanning: Option<&mut Spanning<'d>>,
    ) -> Result<()> {
        let (group_start, first_member) = (self.clock, self.members.len());
        let mut holders_of_members = 0;
        let mut next = self.own_values(top, path, spanning.as_deref_mut())?.then_some((top, path));
        while let Some((holder, parent)) = next {
            let (holder_start, known_members) = (self.clock, self.members.len());
            // The last child whose place among its siblings the result does not show.
            let mut last_unordered = 0;
            for element in holder.child_elements() {
                self.clock += 1;
                let Some(path) = self.lookup.find(parent, element, Step::Element) else {
                    self.misfit(Misfit::Unknown, element)?;
                    continue;
                };
                let last_met = std::mem::replace(&mut self.last_met[path], self.clock);
                if let Some(group) = self.plan.roles[path].group {
                    if last_met > holder_start && last_unordered > last_met {
                        self.losses.note(Loss::Interleaving, holder);
                    }
                    self.members.push(Member { element, path, group });
                    // Linked rows keep their order in `_id`.
                    last_unordered = if self.plan.is_linked { last_unordered } else { self.clock };
                } else if last_met > group_start {
                    self.misfit(Misfit::Repeats, element)?;
                } else {
                    last_unordered = self.clock;
                    if let Some(spanning) = spanning.as_mut().filter(|it| !it.is_continued(element))
                    {
                        spanning.singles.push(path);
                    }
                    if self.own_values(element, path, spanning.as_deref_mut())? {
                        self.unvisited.push((element, path));
                    }
                }
            }
            holders_of_members += usize::from(self.members.len() > known_members);
            next = self.unvisited.pop();
        }
        if holders_of_members > 1 {
            self.members[first_member..].sort_by_key(|member| member.element);
        }
        Ok(())
    }

    /// Puts an element's attributes and text, and tells whether it has child elements.
    #[inline(always)]
    fn own_values(
        &mut self,
        element: Node<'d>,
        path: PathId,
        spanning: Option<&mut Spanning<'d>>,
    ) -> Result<bool> {
        let spanning = spanning.filter(|it| it.has(element));
        let mut is_nil = false;
        if spanning.as_ref().is_none_or(|it| !it.is_continued(element)) {
            for attribute in element.attributes() {
                let path = self.lookup.find(path, attribute, Step::Attribute);
                match path.and_then(|path| self.plan.roles[path].column) {
                    Some(column) => self.put(column, attribute, attribute.text())?,
                    None => self.misfit(Misfit::Unknown, attribute)?,
                }
                is_nil |= says_nil(attribute);
            }
        }

        let (column, has_children) = (self.plan.roles[path].column, element.has_child_elements());
        match (column, spanning) {
            (None, _) if element.has_own_text() => self.misfit(Misfit::Text, element)?,
            (None, _) => {}
            (Some(column), None) if !has_children => {
                let text = element.text();
                let may_be_layout = is_nil || self.lookup.outline.paths[path].facts.has_children;
                if !(may_be_layout && is_blank(&text)) {
                    self.put(column, element, text)?;
                }
            }
            (Some(column), spanning) => {
                let has_text = element.has_own_text();
                if has_text {
                    self.losses.note(Loss::MixedContent, element);
                }
                if let Some(spanning) = spanning {
                    spanning.texts.push((column, element.own_text().into_owned()));
                } else if has_text {
                    self.put(column, element, element.own_text())?;
                }
            }
        }
        Ok(has_children)
    }

    #[inline(always)]
    fn put(&mut self, column: usize, node: Node<'_>, text: Cow<'d, str>) -> Result<()> {
        match self.plan.columns[column].cell(text) {
            Ok(cell) => self.cells[column] = cell,
            Err(misfit) => self.misfit(misfit, node)?,
        }
        Ok(())
    }
}
