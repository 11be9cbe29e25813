//! Data that a layout has no place for.

use arborxml_dom::__private::{ErrorInternals, NodeInternals, quoted};
use arborxml_dom::{Document, Error, ErrorKind, Node, NodeKind, Result};

use crate::column_type::ColumnType;
use crate::loss::{Loss, Losses};
use crate::outline::{Lookup, PathId, Step, TOP};

/// How a node does not fit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Misfit {
    Unknown,
    Repeats,
    Text,
    /// An element that is a string in JSON declares a namespace.
    Declarations,
    Value(ColumnType),
}

/// Fails at a misfit, or drops it with a warning.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Judge {
    pub drops: bool,
}

impl Judge {
    /// `Ok` means that the data is to be left out.
    #[cold]
    pub fn rule(self, misfit: Misfit, node: Node<'_>, losses: &mut Losses) -> Result<()> {
        self.rule_on(misfit, &path_of(node), &node.own_text(), node, losses)
    }

    /// The same for `value`, which stands at `path`, near `node`.
    #[cold]
    pub fn rule_on(
        self,
        misfit: Misfit,
        path: &str,
        value: &str,
        node: Node<'_>,
        losses: &mut Losses,
    ) -> Result<()> {
        if self.drops {
            losses.note(Loss::Other(dropped(misfit, path)), node);
            return Ok(());
        }
        Err(refusal(misfit, path, value).near(node))
    }
}

fn problem(misfit: Misfit, path: &str) -> String {
    match misfit {
        Misfit::Unknown => format!("`{path}` is not in the layout"),
        Misfit::Repeats => format!("`{path}` repeats, and in the layout it does not"),
        Misfit::Text => format!("`{path}` has text, and in the layout it has none"),
        Misfit::Declarations => {
            format!("`{path}` declares a namespace, and in the layout it does not")
        }
        Misfit::Value(kind) => format!("`{path}` has a value that does not fit the type {kind}"),
    }
}

pub(crate) fn dropped(misfit: Misfit, path: &str) -> String {
    format!("{}; what does not fit is dropped", problem(misfit, path))
}

pub(crate) fn refusal(misfit: Misfit, path: &str, value: &str) -> Error {
    let (shown, remedy) = match misfit {
        Misfit::Value(_) => {
            (format!(": {}", quoted(value)), "give it another `Conversion::column_type`")
        }
        _ => (String::new(), "add it to the layout"),
    };
    Error::new(ErrorKind::Convert, problem(misfit, path) + &shown).with_hint(format!(
        "{remedy}, or leave out what does not fit with `Conversion::drop_misfits`"
    ))
}

/// Without positions, which a section cannot know.
pub(crate) fn path_of(node: Node<'_>) -> String {
    let marker = if node.kind() == NodeKind::Attribute { "@" } else { "" };
    let mut steps: Vec<_> = node.ancestors().map(Node::qualified_name).collect();
    steps.reverse();
    format!("{}/{marker}{}", steps.join("/"), node.qualified_name())
}

/// Checks whole records or documents against an outline, for the formats that have no types.
pub(crate) struct Checker<'o> {
    lookup: Lookup<'o>,
    /// For each path, whether the format has a place for its text.
    takes_text: &'o [bool],
    checks_declarations: bool,
    /// For each path, the visit of the element that held it last.
    last_holders: Vec<u64>,
    visits: u64,
}

impl<'o> Checker<'o> {
    pub fn new(lookup: Lookup<'o>, takes_text: &'o [bool], checks_declarations: bool) -> Self {
        Self {
            lookup,
            takes_text,
            checks_declarations,
            last_holders: vec![0; takes_text.len()],
            visits: 0,
        }
    }

    /// The misfits in `top`, without those inside others.
    pub fn misfits<'d>(&mut self, top: Node<'d>) -> Vec<(Misfit, Node<'d>)> {
        let outline = self.lookup.outline;
        if outline.is_empty() {
            return vec![(Misfit::Unknown, top)];
        }
        self.lookup.prepare(top);
        let (mut found, mut unvisited) = (Vec::new(), Vec::with_capacity(16));
        self.check_own(top, TOP, &mut found);
        let mut next = Some((top, TOP));
        while let Some((holder, parent)) = next {
            self.visits += 1;
            for child in holder.child_elements() {
                let Some(path) = self.lookup.find(parent, child, Step::Element) else {
                    found.push((Misfit::Unknown, child));
                    continue;
                };
                let is_repeat =
                    std::mem::replace(&mut self.last_holders[path], self.visits) == self.visits;
                if is_repeat && !outline.paths[path].facts.repeats {
                    found.push((Misfit::Repeats, child));
                    continue;
                }
                self.check_own(child, path, &mut found);
                if child.has_child_elements() {
                    unvisited.push((child, path));
                }
            }
            next = unvisited.pop();
        }
        found.sort_by_key(|misfit| misfit.1);
        found
    }

    #[inline(always)]
    fn check_own<'d>(
        &mut self,
        element: Node<'d>,
        path: PathId,
        found: &mut Vec<(Misfit, Node<'d>)>,
    ) {
        for attribute in element.attributes() {
            if self.lookup.find(path, attribute, Step::Attribute).is_none() {
                found.push((Misfit::Unknown, attribute));
            }
        }
        if !self.takes_text[path] && element.has_own_text() {
            found.push((Misfit::Text, element));
        }
        let facts = self.lookup.outline.paths[path].facts;
        let is_string = self.checks_declarations && !(facts.has_attributes || facts.has_children);
        if is_string && element.is_element() && element.namespace_declarations().next().is_some() {
            found.push((Misfit::Declarations, element));
        }
    }

    /// A copy of a record or a document without its misfits.
    pub fn fitting_copy(&mut self, top: Node<'_>) -> Result<Document> {
        let mut copy = if top.is_element() { top.to_record()? } else { top.document().clone() };
        let mut unwanted = Vec::new();
        for (misfit, node) in
            self.misfits(if top.is_element() { copy.root_element() } else { copy.root() })
        {
            match misfit {
                Misfit::Text => {
                    unwanted.extend(node.children().filter(|it| it.is_text()).map(Node::id))
                }
                // A string is written without them.
                Misfit::Declarations => {}
                _ => unwanted.push(node.id()),
            }
        }
        // From the back, since removing an element joins the texts around it.
        unwanted.sort_by_cached_key(|&id| std::cmp::Reverse(copy.get(id)));
        for id in unwanted {
            if copy.get(id).is_some() {
                copy.remove(id)?;
            }
        }
        Ok(copy)
    }
}
