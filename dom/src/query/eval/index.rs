//! Keeps far-reaching steps linear.
//!
//! Taken from each of many nodes, `following-sibling::x[1]`, `ancestor::x` or `[.//x]` could scan
//! the same nodes again and again. Once a step has spent more on long scans than a [`Listing`] of
//! its candidates costs, it makes one.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use foldhash::HashMap;

use super::axis::is_in_tag;
use super::listing::{Listing, Stretch};
use super::{Evaluator, Flow, Focus, Sink, collect};
use crate::query::syntax::ast::{Axis, Expr, Path, Start, Step, Test};
use crate::tree::Node;

/// Adds up the nodes that the long runs of a job have passed over.
#[derive(Default)]
pub(super) struct Meter {
    spent: Cell<u64>,
}

impl Meter {
    /// Looking a result up costs about as much as passing over this many nodes.
    pub(super) const LONG_RUN: u64 = 32;

    pub(super) fn is_hot(&self) -> bool {
        self.spent.get() > 4 * Self::LONG_RUN
    }

    #[inline]
    pub(super) fn measure<T>(&self, visited: &Cell<u64>, job: impl FnOnce() -> T) -> T {
        let before = visited.get();
        let result = job();
        let run = visited.get() - before;
        if run > Self::LONG_RUN {
            self.spent.set(self.spent.get() + run);
        }
        result
    }
}

#[derive(Default)]
pub(super) struct StepIndex<'d> {
    meter: Meter,
    /// By parent for a sibling axis; otherwise one, of the whole document.
    listings: RefCell<HashMap<Node<'d>, Rc<Listing<'d>>>>,
}

/// Splits a path that takes a sideways step and then only looks inside the nodes it reaches.
#[inline]
pub(super) fn sideways_steps(expr: &Expr) -> Option<(&Step, &[Step])> {
    let Expr::Path(path) = expr else { return None };
    let (step, rest) = path.steps.split_first()?;
    let fits = step.axis.goes_sideways()
        && matches!(path.start, Start::Context)
        && step.predicates.positional.is_empty()
        && rest.iter().all(|step| step.axis.is_local());
    fits.then_some((step, rest))
}

impl<'d> Evaluator<'_, 'd> {
    pub(super) fn indexed_step(
        &self,
        slot: usize,
        step: &Step,
        context: Node<'d>,
        sink: &mut Sink<'_, 'd>,
    ) -> Flow {
        match self.stretch(step, context) {
            Some(found) => self.pick(&step.predicates, found.len, &|index| found.get(index), sink),
            None => {
                let scan = || self.scanned_step(step, context, sink);
                self.indexes[slot].meter.measure(&self.visited, scan)
            }
        }
    }

    /// `None` while scanning is the cheaper way.
    #[inline]
    fn stretch(&self, step: &Step, context: Node<'d>) -> Option<Stretch<'d>> {
        Some(self.listing(step, context)?.stretch(step.axis, context))
    }

    /// The nodes of a path that is one indexed step and picks none by position.
    pub(super) fn whole_stretch(&self, path: &Path, focus: Focus<'d>) -> Option<Stretch<'d>> {
        match (&path.start, &path.steps[..]) {
            (Start::Context, [step]) if step.predicates.positional.is_empty() => {
                self.stretch(step, focus.node)
            }
            _ => None,
        }
    }

    /// Whether a path such as `preceding-sibling::x/@k` has a node of this value, which is how
    /// XPath 1.0 finds duplicates. `None` while scanning is the cheaper way.
    pub(super) fn finds_sideways(
        &self,
        nodes: &Expr,
        text: &str,
        context: Node<'d>,
    ) -> Option<bool> {
        let (step, rest) = sideways_steps(nodes)?;
        let listing = self.listing(step, context)?;
        let values = |candidate| collect(|sink| self.walk_from(&[candidate], rest, sink));
        Some(listing.has_value(step.axis, context, text, values))
    }

    #[inline]
    fn listing(&self, step: &Step, context: Node<'d>) -> Option<Rc<Listing<'d>>> {
        let index = &self.indexes[step.index_slot?];
        if index.meter.is_hot() { self.hot_listing(index, step, context) } else { None }
    }

    fn hot_listing(
        &self,
        index: &StepIndex<'d>,
        step: &Step,
        context: Node<'d>,
    ) -> Option<Rc<Listing<'d>>> {
        let (owner, axis) = match (step.axis, &step.test) {
            (Axis::FollowingSibling | Axis::PrecedingSibling, _) => {
                (context.parent().filter(|_| !is_in_tag(context))?, Axis::Child)
            }
            // An attribute would be its own match, and no listing holds it.
            (Axis::AncestorOrSelf | Axis::DescendantOrSelf, Test::Node) if is_in_tag(context) => {
                return None;
            }
            // A query on one record of a large document must not pay for all the others.
            _ if index.meter.spent.get() < 2 * self.document.slot_count() as u64 => return None,
            _ => (self.document.root(), Axis::DescendantOrSelf),
        };
        let known = index.listings.borrow().get(&owner).cloned();
        known.or_else(|| {
            let candidates = collect(|sink| self.candidates_on(axis, step, owner, sink));
            let listing = Rc::new(Listing::new(candidates));
            index.listings.borrow_mut().insert(owner, Rc::clone(&listing));
            Some(listing)
        })
    }
}
