//! Walks the thirteen axes and applies node tests.

use std::iter::successors;
use std::ops::ControlFlow::Continue;

use super::{Evaluator, Flow, Sink};
use crate::base::NameId;
use crate::query::syntax::ast::{Axis, NameTest, NamespaceTest, Step, Test};
use crate::syntax::Attribute;
use crate::tree::{Document, Index, ItemKind, Node, NodeKind, Part};

/// Moves through the tree. When the test can match only elements it keeps to the arena, which holds
/// no text.
#[derive(Clone, Copy)]
struct Moves {
    skips_text: bool,
}

impl Moves {
    fn for_test(test: &Test) -> Self {
        Self { skips_text: matches!(test, Test::Name(_) | Test::AnyName | Test::Container) }
    }

    /// Follows a link of the arena, or else its counterpart that knows about text.
    #[inline(always)]
    fn either<'d>(
        self,
        node: Node<'d>,
        link: impl FnOnce(&Document, Index) -> Option<Index>,
        with_text: impl FnOnce(Node<'d>) -> Option<Node<'d>>,
    ) -> Option<Node<'d>> {
        if self.skips_text && node.part() == Part::Item {
            link(node.document(), node.index()).map(|index| node.document().node(index))
        } else {
            with_text(node)
        }
    }

    #[inline]
    fn first_child(self, node: Node<'_>) -> Option<Node<'_>> {
        self.either(node, Document::first_child, Node::first_child)
    }

    #[inline]
    fn last_child(self, node: Node<'_>) -> Option<Node<'_>> {
        self.either(node, Document::last_child, Node::last_child)
    }

    #[inline]
    fn next(self, node: Node<'_>) -> Option<Node<'_>> {
        self.either(node, Document::next_sibling, Node::next_sibling)
    }

    #[inline]
    fn previous(self, node: Node<'_>) -> Option<Node<'_>> {
        self.either(node, Document::previous_sibling, Node::previous_sibling)
    }

    #[inline]
    fn descend<'d>(self, node: Node<'d>, visit: impl FnMut(Node<'d>) -> Flow) -> Flow {
        if self.skips_text {
            node.descendant_elements().try_for_each(visit)
        } else {
            node.descendants().try_for_each(visit)
        }
    }

    fn following<'d>(self, node: Node<'d>, visit: &mut Sink<'_, 'd>) -> Flow {
        let start = in_content(node);
        if start != node {
            self.descend(start, &mut *visit)?;
        }
        for level in successors(Some(start), |node| node.parent()) {
            for sibling in successors(self.next(level), |node| self.next(*node)) {
                visit(sibling)?;
                self.descend(sibling, &mut *visit)?;
            }
        }
        Continue(())
    }

    /// In reverse document order.
    fn preceding<'d>(self, node: Node<'d>, visit: &mut Sink<'_, 'd>) -> Flow {
        let mut node = in_content(node);
        let mut ancestor = node.parent();
        loop {
            if let Some(sibling) = self.previous(node) {
                node = successors(Some(sibling), |node| self.last_child(*node))
                    .last()
                    .unwrap_or(sibling);
            } else if let Some(parent) = node.parent() {
                node = parent;
                if Some(parent) == ancestor {
                    ancestor = parent.parent();
                    continue;
                }
            } else {
                return Continue(());
            }
            visit(node)?;
        }
    }
}

/// Attributes and namespaces have a parent, but are not among its children.
pub(crate) fn is_in_tag(node: Node<'_>) -> bool {
    matches!(node.kind(), NodeKind::Attribute | NodeKind::Namespace)
}

/// The node itself, or the element whose tag it is in.
fn in_content(node: Node<'_>) -> Node<'_> {
    if is_in_tag(node) { node.parent().unwrap_or(node) } else { node }
}

impl<'d> Evaluator<'_, 'd> {
    /// The nodes on the step's axis that pass its test and leading predicates, nearest first.
    #[inline]
    pub(super) fn candidates(
        &self,
        step: &Step,
        context: Node<'d>,
        sink: &mut Sink<'_, 'd>,
    ) -> Flow {
        self.candidates_on(step.axis, step, context, sink)
    }

    pub(super) fn candidates_on(
        &self,
        axis: Axis,
        step: &Step,
        context: Node<'d>,
        sink: &mut Sink<'_, 'd>,
    ) -> Flow {
        let mut filter = |node| self.filter(step, node, sink);
        match (&step.test, axis) {
            (Test::Name(name), Axis::Child | Axis::Attribute) => {
                self.named(axis, name, context, filter)
            }
            (Test::Name(name), Axis::Descendant) if self.document.in_source_order => {
                let Some(root) = context.container() else { return Continue(()) };
                let mut slot = root;
                while let Some(found) = self.next_named(name, slot, root) {
                    filter(self.document.node(found))?;
                    slot = found;
                }
                Continue(())
            }
            (Test::Name(name), Axis::Descendant) => {
                let mut elements = context.descendant_elements();
                elements.try_for_each(|node| match self.is_named(name, node.item().name) {
                    true => filter(node),
                    false => Continue(()),
                })
            }
            (Test::AnyName, Axis::Descendant) => {
                context.descendant_elements().try_for_each(|node| {
                    self.count_visit();
                    filter(node)
                })
            }
            _ => self.other_candidates(axis, step, context, sink),
        }
    }

    /// The inner loop of `//name`, with nothing else in it to take up registers.
    #[inline(never)]
    fn next_named(&self, name: &NameTest, after: Index, root: Index) -> Option<Index> {
        let mut slot = after;
        let is_found = self.document.items_after(after, root).any(|item| {
            slot += 1;
            self.names.matches(name, item.name.0) && item.kind == ItemKind::Element
        });
        self.visited.set(self.visited.get() + u64::from(slot - after));
        is_found.then_some(slot)
    }

    /// Apart, so that the common cases above need few registers.
    #[inline(never)]
    fn other_candidates(
        &self,
        axis: Axis,
        step: &Step,
        context: Node<'d>,
        sink: &mut Sink<'_, 'd>,
    ) -> Flow {
        let offer = |node| self.offer(step, node, sink);
        match step.test {
            Test::Declaration(_) if context.is_element() => {
                context.namespace_declarations().try_for_each(offer)
            }
            _ => along(axis, Moves::for_test(&step.test), context, offer),
        }
    }

    /// The child elements or attributes of a name. This is most of all work, so it reads the tree's
    /// tables directly and is inlined into each caller's test.
    #[inline(always)]
    pub(super) fn named(
        &self,
        axis: Axis,
        name: &NameTest,
        context: Node<'d>,
        mut visit: impl FnMut(Node<'d>) -> Flow,
    ) -> Flow {
        let (document, slot) = (self.document, context.index());
        if context.part() != Part::Item {
            return Continue(());
        }
        if axis == Axis::Attribute {
            for (place, row) in (0..).zip(document.attribute_rows(slot)) {
                if self.is_named(name, row.name)
                    && !row.has(Attribute::DECLARATION | Attribute::REMOVED)
                {
                    visit(document.part(slot, Part::Attribute(place)))?;
                }
            }
        } else {
            for child in document.children(slot) {
                let item = document.item(child);
                if self.is_named(name, item.name) && item.kind == ItemKind::Element {
                    visit(document.node(child))?;
                }
            }
        }
        Continue(())
    }

    /// As [`Self::candidates`] on the child axis, from the last.
    pub(super) fn candidates_from_last(
        &self,
        step: &Step,
        parent: Node<'d>,
        sink: &mut Sink<'_, 'd>,
    ) -> Flow {
        let moves = Moves::for_test(&step.test);
        follow(
            moves.last_child(parent),
            |node| moves.previous(node),
            |node| self.offer(step, node, sink),
        )
    }

    #[inline(always)]
    fn count_visit(&self) {
        self.visited.set(self.visited.get() + 1);
    }

    #[inline(always)]
    fn is_named(&self, test: &NameTest, name: NameId) -> bool {
        self.count_visit();
        self.names.matches(test, name.0)
    }

    #[inline]
    pub(super) fn offer(&self, step: &Step, node: Node<'d>, sink: &mut Sink<'_, 'd>) -> Flow {
        self.count_visit();
        if self.passes_test(step, node) { self.filter(step, node, sink) } else { Continue(()) }
    }

    #[inline]
    fn filter(&self, step: &Step, node: Node<'d>, sink: &mut Sink<'_, 'd>) -> Flow {
        let passes = step.predicates.leading.iter().all(|it| self.holds(it, node));
        if passes { sink(node) } else { Continue(()) }
    }

    #[inline]
    pub(in crate::query) fn passes_test(&self, step: &Step, node: Node<'d>) -> bool {
        let principal = match step.axis {
            Axis::Attribute => NodeKind::Attribute,
            Axis::Namespace => NodeKind::Namespace,
            _ => NodeKind::Element,
        };
        match &step.test {
            Test::Name(name) if principal == NodeKind::Namespace => {
                !matches!(name.namespace, NamespaceTest::Of(_))
                    && name.local.as_deref() == Some(node.local_name())
            }
            Test::Name(name) => {
                node.kind() == principal && self.names.matches(name, node.name_key())
            }
            Test::AnyName => node.kind() == principal,
            Test::Declaration(wanted) => {
                let prefix = node.local_name();
                node.kind() == NodeKind::Namespace
                    && wanted.as_deref().map_or(!prefix.is_empty(), |it| it == prefix)
            }
            Test::Node => true,
            Test::Container => matches!(node.kind(), NodeKind::Element | NodeKind::Document),
            Test::Text => node.is_text(),
            Test::Comment => node.kind() == NodeKind::Comment,
            Test::ProcessingInstruction(target) => {
                node.kind() == NodeKind::ProcessingInstruction
                    && target.as_deref().is_none_or(|target| target == node.local_name())
                    && !node.document().is_stand_in(node.index())
            }
        }
    }
}

/// Every node on an axis, nearest first.
pub(in crate::query) fn whole_axis<'d>(
    axis: Axis,
    context: Node<'d>,
    visit: &mut Sink<'_, 'd>,
) -> Flow {
    along(axis, Moves { skips_text: false }, context, visit)
}

#[inline]
fn along<'d>(
    axis: Axis,
    moves: Moves,
    context: Node<'d>,
    mut visit: impl FnMut(Node<'d>) -> Flow,
) -> Flow {
    match axis {
        Axis::Itself => visit(context),
        Axis::Parent => context.parent().map_or(Continue(()), visit),
        Axis::Ancestor => context.ancestors().try_for_each(visit),
        Axis::AncestorOrSelf => follow(Some(context), |node| node.parent(), visit),
        Axis::Attribute => context.attributes().try_for_each(visit),
        Axis::Namespace => context.namespaces().try_for_each(visit),
        Axis::Child => follow(moves.first_child(context), |node| moves.next(node), visit),
        Axis::Descendant | Axis::DescendantOrSelf => {
            if axis == Axis::DescendantOrSelf {
                visit(context)?;
            }
            moves.descend(context, visit)
        }
        Axis::FollowingSibling | Axis::PrecedingSibling if is_in_tag(context) => Continue(()),
        Axis::FollowingSibling => follow(moves.next(context), |node| moves.next(node), visit),
        Axis::PrecedingSibling => {
            follow(moves.previous(context), |node| moves.previous(node), visit)
        }
        Axis::Following => moves.following(context, &mut visit),
        Axis::Preceding => moves.preceding(context, &mut visit),
    }
}

/// Unlike `successors`, moves on only after the visit, which may be the last.
#[inline]
fn follow<'d>(
    mut current: Option<Node<'d>>,
    next: impl Fn(Node<'d>) -> Option<Node<'d>>,
    mut visit: impl FnMut(Node<'d>) -> Flow,
) -> Flow {
    while let Some(node) = current {
        visit(node)?;
        current = next(node);
    }
    Continue(())
}
