//! Takes one step from one node, applying the predicates that depend on position.

use std::ops::ControlFlow::{Break, Continue};
use std::ops::Range;

use super::{Evaluator, Flow, Focus, Sink, collect, take_first};
use crate::query::syntax::ast::{Arithmetic, Axis, Comparison, Expr, Predicates, Step};
use crate::query::syntax::library::Function;
use crate::query::value::Type;
use crate::tree::Node;

/// The consecutive positions that a predicate such as `[2]`, `[last()]` or `[position() < 4]`
/// keeps, counted from zero.
struct Window {
    from_end: bool,
    indexes: Range<usize>,
}

impl Window {
    /// The positions that compare so with `bound`.
    fn new(from_end: bool, how: Comparison, bound: f64) -> Option<Self> {
        // The casts saturate, and take NaN to zero.
        let (below, up_to) = ((bound.ceil() - 1.0) as usize, bound.floor() as usize);
        let indexes = match how {
            Comparison::NotEqual if bound == 1.0 => 1..usize::MAX,
            Comparison::NotEqual => return None,
            _ if bound.is_nan() => 0..0,
            Comparison::Equal => below..up_to,
            Comparison::Less => 0..below,
            Comparison::LessOrEqual => 0..up_to,
            Comparison::Greater => up_to..usize::MAX,
            Comparison::GreaterOrEqual => below..usize::MAX,
        };
        Some(Self { from_end, indexes })
    }

    fn narrow(&self, range: Range<usize>) -> Range<usize> {
        let (start, end) = (self.indexes.start.min(range.len()), self.indexes.end.min(range.len()));
        if self.from_end {
            range.end - end..range.end - start
        } else {
            range.start + start..range.start + end
        }
    }
}

impl<'d> Evaluator<'_, 'd> {
    /// The step's nodes from one context: in the axis's order, if it is a forward one.
    #[inline]
    pub(in crate::query) fn step(
        &self,
        step: &Step,
        context: Node<'d>,
        sink: &mut Sink<'_, 'd>,
    ) -> Flow {
        match step.index_slot {
            Some(slot) => self.indexed_step(slot, step, context, sink),
            None => self.scanned_step(step, context, sink),
        }
    }

    #[inline]
    pub(super) fn scanned_step(
        &self,
        step: &Step,
        context: Node<'d>,
        sink: &mut Sink<'_, 'd>,
    ) -> Flow {
        if step.predicates.positional.is_empty() {
            self.candidates(step, context, sink)
        } else {
            self.positional_step(step, context, sink)
        }
    }

    fn positional_step(&self, step: &Step, context: Node<'d>, sink: &mut Sink<'_, 'd>) -> Flow {
        let predicates = &step.predicates;
        let mut last_filter = |node| self.apply_trailing(predicates, node, sink);
        let window = self.window(&predicates.positional[0]);
        let is_only = predicates.positional.len() == 1;
        let nodes = match window {
            Some(Window { from_end: false, indexes }) if is_only => {
                return within(
                    indexes,
                    |sink| self.candidates(step, context, sink),
                    &mut last_filter,
                );
            }
            Some(Window { from_end: true, indexes })
                if is_only && indexes.len() == 1 && step.axis == Axis::Child =>
            {
                return within(
                    indexes,
                    |sink| self.candidates_from_last(step, context, sink),
                    &mut last_filter,
                );
            }
            Some(Window { from_end: false, indexes }) => collect(|sink| {
                within(0..indexes.end, |sink| self.candidates(step, context, sink), sink)
            }),
            _ => collect(|sink| self.candidates(step, context, sink)),
        };
        self.pick(predicates, nodes.len(), &|index| nodes[index], sink)
    }

    /// `inner[predicates]`, in document order.
    pub(super) fn filter_expression(
        &self,
        inner: &Expr,
        predicates: &Predicates,
        focus: Focus<'d>,
    ) -> Vec<Node<'d>> {
        if let Some(set) =
            predicates.leading.is_empty().then(|| self.shared(inner, focus)).flatten()
        {
            return collect(|sink| {
                self.pick(predicates, set.nodes.len(), &|at| set.nodes[at], sink)
            });
        }
        let window = predicates.positional.first().and_then(|first| self.window(first));
        let needed = window.filter(|it| !it.from_end).map_or(usize::MAX, |it| it.indexes.end);
        let passes = |node| predicates.leading.iter().all(|it| self.boolean(it, Focus::on(node)));
        let candidates = |sink: &mut Sink<'_, 'd>| {
            self.each_in_order(inner, focus, &mut |node| {
                if passes(node) { sink(node) } else { Continue(()) }
            })
        };
        let nodes = match needed {
            1 if predicates.leading.is_empty() => Vec::from_iter(self.first(inner, focus)),
            1 => Vec::from_iter(take_first(candidates)),
            _ => collect(|sink| within(0..needed, candidates, sink)),
        };
        collect(|sink| self.pick(predicates, nodes.len(), &|index| nodes[index], sink))
    }

    /// Applies the positional and trailing predicates to a sequence of candidates.
    pub(super) fn pick(
        &self,
        predicates: &Predicates,
        size: usize,
        candidate: &dyn Fn(usize) -> Node<'d>,
        sink: &mut Sink<'_, 'd>,
    ) -> Flow {
        let (mut range, mut rest) = (0..size, &predicates.positional[..]);
        while let Some(window) = rest.first().and_then(|first| self.window(first)) {
            (range, rest) = (window.narrow(range), &rest[1..]);
        }
        if rest.is_empty() {
            return range
                .try_for_each(|index| self.apply_trailing(predicates, candidate(index), sink));
        }
        let mut nodes: Vec<_> = range.map(candidate).collect();
        for predicate in rest {
            let (mut position, size) = (0, nodes.len());
            nodes.retain(|&node| {
                position += 1;
                let focus = Focus { node, position, size };
                match self.type_of(predicate) {
                    Type::Number => self.number(predicate, focus) == position as f64,
                    _ => self.boolean(predicate, focus),
                }
            });
        }
        nodes.into_iter().try_for_each(|node| self.apply_trailing(predicates, node, sink))
    }

    #[inline]
    fn apply_trailing(
        &self,
        predicates: &Predicates,
        node: Node<'d>,
        sink: &mut Sink<'_, 'd>,
    ) -> Flow {
        let passes = predicates.trailing.iter().all(|it| self.boolean(it, Focus::on(node)));
        if passes { sink(node) } else { Continue(()) }
    }

    /// Whether the step drops at most a fixed number of nodes at one end of its axis. Then a longer
    /// stretch of the axis gives all that a shorter one gives.
    pub(super) fn is_open_ended(&self, step: &Step) -> bool {
        match &step.predicates.positional[..] {
            [] => true,
            [only] => self.window(only).is_some_and(|window| window.indexes.end == usize::MAX),
            _ => false,
        }
    }

    fn window(&self, predicate: &Expr) -> Option<Window> {
        let (how, bound) = match predicate {
            Expr::Compare(left, rest) => match &rest[..] {
                [(how, right)] if left.is_call_to(Function::Position) => (*how, right),
                [(how, right)] if right.is_call_to(Function::Position) => (how.swapped(), &**left),
                _ => return None,
            },
            Expr::And(operands) => return self.common_window(operands),
            Expr::Once(..) if self.type_of(predicate) != Type::Number => return None,
            _ => (Comparison::Equal, predicate),
        };
        match self.distance_from_last(bound) {
            Some(distance) => Window::new(true, how.swapped(), distance + 1.0),
            None => Window::new(false, how, self.constant(bound)?),
        }
    }

    /// The window of `position() > 2 and position() < 6`.
    fn common_window(&self, operands: &[Expr]) -> Option<Window> {
        let mut common = 0..usize::MAX;
        for operand in operands {
            // Under `and` a bare number is a boolean, not a position.
            let is_comparison = matches!(operand, Expr::Compare(..));
            let window = is_comparison.then(|| self.window(operand))?.filter(|it| !it.from_end)?;
            common = common.start.max(window.indexes.start)..common.end.min(window.indexes.end);
        }
        Some(Window { from_end: false, indexes: common.start..common.end.max(common.start) })
    }

    /// The `n` of `last() - n`. Only whole numbers subtract without rounding.
    fn distance_from_last(&self, expr: &Expr) -> Option<f64> {
        match expr {
            Expr::Compute(first, rest) if first.is_call_to(Function::Last) => match &rest[..] {
                [(Arithmetic::Subtract, distance)] => {
                    self.constant(distance).filter(|it| it.fract() == 0.0)
                }
                _ => None,
            },
            _ => expr.is_call_to(Function::Last).then_some(0.0),
        }
    }

    /// A value that is the same for every node, and compares with a position as a number.
    fn constant(&self, expr: &Expr) -> Option<f64> {
        match expr {
            Expr::Number(number) => Some(*number),
            Expr::Once(..) if matches!(self.type_of(expr), Type::Number | Type::String) => {
                Some(self.number(expr, Focus::on(self.document.root())))
            }
            _ => None,
        }
    }
}

/// Passes on the nodes at `indexes`, and stops the source after the last of them.
#[inline]
fn within<'d>(
    indexes: Range<usize>,
    source: impl FnOnce(&mut Sink<'_, 'd>) -> Flow,
    sink: &mut Sink<'_, 'd>,
) -> Flow {
    let (mut index, mut flow) = (0, Continue(()));
    if !indexes.is_empty() {
        let _ = source(&mut |node| {
            if index >= indexes.start {
                flow = sink(node);
            }
            index += 1;
            if index == indexes.end { Break(()) } else { flow }
        });
    }
    flow
}
