//! Streams nodes through the steps of a path, each node once.

use std::ops::ControlFlow::{Break, Continue};

use foldhash::HashSet;

use super::axis::is_in_tag;
use super::{Evaluator, Flow, Focus, Sink, collect, sorted, take_first};
use crate::query::syntax::ast::{Axis, Order, Path, Start, Step};
use crate::tree::Node;

impl<'d> Evaluator<'_, 'd> {
    /// The distinct nodes that the first `count` steps give, in the order that the plan promises.
    #[inline(always)]
    pub(in crate::query) fn walk(
        &self,
        path: &Path,
        count: usize,
        focus: Focus<'d>,
        sink: &mut Sink<'_, 'd>,
    ) -> Flow {
        match (&path.start, &path.steps[..count]) {
            (Start::Context, [step]) => self.step(step, focus.node, sink),
            (start, steps) => self.walk_steps(start, steps, focus, sink),
        }
    }

    fn walk_steps(
        &self,
        start: &Start,
        steps: &[Step],
        focus: Focus<'d>,
        sink: &mut Sink<'_, 'd>,
    ) -> Flow {
        match start {
            Start::Context => self.walk_from(&[focus.node], steps, sink),
            Start::Root => self.walk_from(&[self.document.root()], steps, sink),
            Start::Filter(inner, predicates) => {
                self.walk_from(&self.filter_expression(inner, predicates, focus), steps, sink)
            }
        }
    }

    pub(super) fn walk_from(
        &self,
        start: &[Node<'d>],
        mut steps: &[Step],
        sink: &mut Sink<'_, 'd>,
    ) -> Flow {
        let mut collected;
        let mut start = start;
        while let Some(before) = steps.iter().skip(1).position(|step| step.restarts) {
            let (streamed, rest) = steps.split_at(before + 1);
            collected = sorted(collect(|sink| self.stream(start, streamed, sink)));
            (start, steps) = (&collected, rest);
        }
        self.stream(start, steps, sink)
    }

    /// Feeds the last step from a stream of the others.
    fn stream(&self, start: &[Node<'d>], steps: &[Step], sink: &mut Sink<'_, 'd>) -> Flow {
        let Some((step, before)) = steps.split_last() else {
            return start.iter().copied().try_for_each(sink);
        };
        let contexts = |sink: &mut Sink<'_, 'd>| self.stream(start, before, sink);
        let never_overlaps = step.input == Order::Single
            || step.axis.is_local()
            || (step.axis.descends() && step.input == Order::Flat);
        if never_overlaps {
            contexts(&mut |context| self.step(step, context, sink))
        } else if step.axis.descends() && step.predicates.positional.is_empty() {
            self.step_from_outermost(step, contexts, sink)
        } else if matches!(step.axis, Axis::Following | Axis::Preceding) && self.is_open_ended(step)
        {
            self.step_from_widest(step, contexts, sink)
        } else {
            self.step_without_repeats(step, contexts, sink)
        }
    }

    /// Descending from a node inside the last one searched can find nothing new.
    fn step_from_outermost(
        &self,
        step: &Step,
        contexts: impl FnOnce(&mut Sink<'_, 'd>) -> Flow,
        sink: &mut Sink<'_, 'd>,
    ) -> Flow {
        let mut searched = None;
        contexts(&mut |context| {
            if !is_in_tag(context) {
                if searched.is_some_and(|last| !context.is_past(last)) {
                    return Continue(());
                }
                searched = Some(context);
            }
            self.step(step, context, sink)
        })
    }

    /// What follows the node that ends first, or precedes the last, includes all that the others
    /// reach.
    fn step_from_widest(
        &self,
        step: &Step,
        contexts: impl FnOnce(&mut Sink<'_, 'd>) -> Flow,
        sink: &mut Sink<'_, 'd>,
    ) -> Flow {
        let contexts = collect(contexts).into_iter();
        let widest = if step.axis == Axis::Preceding {
            contexts.max()
        } else {
            contexts.reduce(|first, other| {
                let is_inside = first < other && !other.is_past(first);
                if is_inside || first.is_past(other) { other } else { first }
            })
        };
        widest.map_or(Continue(()), |context| self.step(step, context, sink))
    }

    fn step_without_repeats(
        &self,
        step: &Step,
        contexts: impl FnOnce(&mut Sink<'_, 'd>) -> Flow,
        sink: &mut Sink<'_, 'd>,
    ) -> Flow {
        // Siblings and ancestors run to the same far end, so past a node already seen all have been
        // seen.
        let stops_at_repeat = !step.axis.descends() && self.is_open_ended(step);
        let mut seen = Seen::default();
        contexts(&mut |context| {
            let mut flow = Continue(());
            let _ = self.step(step, context, &mut |node| {
                if seen.insert(node) {
                    flow = sink(node);
                    flow
                } else if stops_at_repeat {
                    Break(())
                } else {
                    Continue(())
                }
            });
            flow
        })
    }

    pub(super) fn first_of_path(&self, path: &Path, focus: Focus<'d>) -> Option<Node<'d>> {
        let count = path.steps.len();
        if path.order() != Order::Unsorted {
            return take_first(|sink| self.walk(path, count, focus, sink));
        }
        if let Some(stretch) = self.whole_stretch(path, focus) {
            // One step gives unsorted nodes only if it is a reverse one, whose first is its
            // farthest.
            return stretch.len.checked_sub(1).map(|last| stretch.get(last));
        }
        let sorted_steps =
            path.steps.iter().rposition(|step| step.input != Order::Unsorted).unwrap_or(0);
        let rest = &path.steps[sorted_steps..];
        if !rest.iter().all(|step| step.axis.is_local() && !step.restarts) {
            return collect(|sink| self.walk(path, count, focus, sink)).into_iter().min();
        }
        // These steps only lead inwards, so only a context before the best match can give a better.
        let first_from = |context| take_first(|sink| self.stream(&[context], rest, sink));
        let search = path.steps[..sorted_steps].last();
        let search = search.filter(|it| it.axis.descends() && it.predicates.positional.is_empty());
        let mut best: Option<Node<'d>> = None;
        let _ = self.walk(path, sorted_steps, focus, &mut |context| {
            if best.is_some_and(|best| best <= context) {
                return Break(());
            }
            best = best.into_iter().chain(first_from(context)).min();
            let (Some(search), Some(best)) = (search, &mut best) else { return Continue(()) };
            // Left to itself, the search would run to the end of the document for one more context.
            for inner in context.descendant_elements() {
                if *best <= inner {
                    break;
                }
                let passed = take_first(|sink| self.offer(search, inner, sink));
                *best = passed.and_then(first_from).map_or(*best, |found| found.min(*best));
            }
            Break(())
        });
        best
    }
}

/// A set of nodes that hashes nothing while they arrive in document order, as they mostly do.
#[derive(Default)]
struct Seen<'d> {
    ascending: Vec<Node<'d>>,
    others: HashSet<Node<'d>>,
}

impl<'d> Seen<'d> {
    fn insert(&mut self, node: Node<'d>) -> bool {
        match self.ascending.last() {
            Some(last) if node == *last => false,
            Some(last) if node < *last => {
                self.ascending.binary_search(&node).is_err() && self.others.insert(node)
            }
            _ => {
                self.ascending.push(node);
                true
            }
        }
    }
}
