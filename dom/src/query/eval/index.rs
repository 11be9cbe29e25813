//! Keeps sideways steps linear.
//!
//! Taken from each of many siblings, `following-sibling::x[1]` or `preceding::x[last()]` could scan
//! the same nodes again and again. Once a step has made long scans, its candidates are listed once
//! and each context finds its stretch of the list by binary search.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use foldhash::HashMap;

use super::axis::{first_following, in_content, is_in_tag};
use super::{Evaluator, Flow, Sink, collect};
use crate::Node;
use crate::query::syntax::ast::{Axis, Step};

/// Notices when a job is repeatedly expensive.
#[derive(Default)]
pub(super) struct Meter {
    long_runs: Cell<u8>,
}

impl Meter {
    /// Looking a result up costs about as much as passing over this many nodes.
    pub(super) const LONG_RUN: u64 = 32;

    pub(super) fn is_hot(&self) -> bool {
        self.long_runs.get() >= 2
    }

    pub(super) fn measure<T>(&self, visited: &Cell<u64>, job: impl FnOnce() -> T) -> T {
        let before = visited.get();
        let result = job();
        if visited.get() - before > Self::LONG_RUN {
            self.long_runs.set(self.long_runs.get().saturating_add(1));
        }
        result
    }
}

#[derive(Default)]
pub(super) struct StepIndex<'d> {
    meter: Meter,
    /// The candidates among a parent's children, or for `following` and `preceding` in the whole
    /// document.
    lists: RefCell<HashMap<Node<'d>, Rc<[Node<'d>]>>>,
}

/// The candidates of one context, nearest first.
pub(super) struct Stretch<'d> {
    list: Rc<[Node<'d>]>,
    start: usize,
    pub len: usize,
    reversed: bool,
    /// For each ancestor in the list, which `preceding` leaves out, how many candidates come before
    /// it.
    gaps: Vec<usize>,
}

impl<'d> Stretch<'d> {
    fn get(&self, index: usize) -> Node<'d> {
        let index = if self.reversed { self.len - 1 - index } else { index };
        self.list[self.start + index + self.gaps.partition_point(|&before| before <= index)]
    }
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
            Some(stretch) => {
                self.pick(&step.predicates, stretch.len, &|index| stretch.get(index), sink)
            }
            None => self.indexes[slot]
                .meter
                .measure(&self.visited, || self.scanned_step(step, context, sink)),
        }
    }

    /// `None` while scanning is the cheaper way.
    pub(super) fn stretch(&self, step: &Step, context: Node<'d>) -> Option<Stretch<'d>> {
        let index = Some(&self.indexes[step.index_slot?]).filter(|index| index.meter.is_hot())?;
        let (owner, axis) = match step.axis {
            Axis::Following | Axis::Preceding => (self.document.root(), Axis::Descendant),
            _ if is_in_tag(context) => return None,
            _ => (context.parent()?, Axis::Child),
        };
        let known = index.lists.borrow().get(&owner).cloned();
        let list = known.unwrap_or_else(|| {
            let list = Rc::from(collect(|sink| self.candidates_on(axis, step, owner, sink)));
            index.lists.borrow_mut().insert(owner, Rc::clone(&list));
            list
        });
        let before = |node: Node<'d>| list.partition_point(|&listed| listed < node);
        let mut gaps = Vec::new();
        let (range, reversed) = match step.axis {
            Axis::FollowingSibling => {
                (list.partition_point(|&listed| listed <= context)..list.len(), false)
            }
            Axis::Following => {
                (first_following(context).map_or(list.len(), before)..list.len(), false)
            }
            Axis::PrecedingSibling => (0..before(context), true),
            _ => {
                let context = in_content(context);
                gaps.extend(
                    context.ancestors().filter_map(|ancestor| list.binary_search(&ancestor).ok()),
                );
                gaps.reverse();
                gaps.iter_mut().enumerate().for_each(|(earlier_gaps, at)| *at -= earlier_gaps);
                (0..before(context), true)
            }
        };
        Some(Stretch { start: range.start, len: range.len() - gaps.len(), reversed, gaps, list })
    }
}
