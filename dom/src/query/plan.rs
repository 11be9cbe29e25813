//! Prepares a parsed expression for evaluation: works out where sorting can be skipped, and marks
//! what is worth remembering.

use super::rewrite::{fold_condition, normalize};
use super::syntax::ast::{Anchor, Axis, Expr, Order, Path, Predicates, Start, Step, Test};
use super::syntax::library::Function;

/// How many values of each sort one evaluation may remember.
#[derive(Default)]
pub(super) struct Slots {
    pub once: usize,
    pub anchors: usize,
    pub indexes: usize,
}

/// With `repeats`, one evaluation asks for the expression's value at many nodes.
pub(super) fn prepare(expr: &mut Expr, repeats: bool) -> Slots {
    let mut slots = Slots::default();
    slots.plan(expr, Scope { depth: 0, repeats });
    slots
}

#[derive(Clone, Copy)]
struct Scope {
    /// How many expressions enclose this one.
    depth: usize,
    /// Whether it is evaluated for each node of a step.
    repeats: bool,
}

impl Scope {
    /// Whether there is stack to spare for optimisations that use more of it.
    fn is_shallow(self) -> bool {
        self.depth < 8
    }

    /// Each streamed step holds stack frames while later ones run, so a path streams only so many
    /// at a time.
    fn longest_stream(self) -> usize {
        if self.is_shallow() { 8 } else { 1 }
    }
}

fn take_slot(count: &mut usize) -> usize {
    *count += 1;
    *count - 1
}

impl Slots {
    fn plan(&mut self, expr: &mut Expr, scope: Scope) {
        let is_literal = matches!(expr, Expr::Number(_) | Expr::Literal(_));
        if scope.repeats && !is_literal && !expr.uses_focus() {
            self.plan(expr, Scope { repeats: false, ..scope });
            let inner = Box::new(expr.take());
            *expr = Expr::Once(take_slot(&mut self.once), inner);
            return;
        }
        let inside = Scope { depth: scope.depth + 1, ..scope };
        for operand in expr.operands_mut() {
            self.plan(operand, inside);
        }
        if let Expr::Path(path) = expr {
            self.plan_path(path, inside);
        }
    }

    fn plan_path(&mut self, path: &mut Path, scope: Scope) {
        normalize(path);
        if let Start::Filter(_, predicates) = &mut path.start {
            self.plan_predicates(predicates, scope);
        }
        for step in &mut path.steps {
            self.plan_predicates(&mut step.predicates, scope);
        }

        let mut order = path.order_after(0);
        let mut streamed = 0;
        for step in &mut path.steps {
            // Descending skips nodes inside one already searched, which takes sorted input.
            let needs_sorted = step.axis.descends() && order == Order::Unsorted;
            step.restarts = needs_sorted || streamed == scope.longest_stream();
            if step.restarts {
                (order, streamed) = (order.min(Order::Nested), 0);
            }
            if step.axis.reaches_far() && (scope.repeats || order != Order::Single) {
                step.index_slot = Some(take_slot(&mut self.indexes));
            }
            step.input = order;
            step.output = output_order(step);
            (order, streamed) = (step.output, streamed + 1);
        }

        let climbing_steps = path.steps.iter().take_while(|step| step.axis.climbs()).count();
        if scope.repeats
            && matches!(path.start, Start::Context)
            && (1..path.steps.len()).contains(&climbing_steps)
        {
            path.anchor = Some(Anchor { climbing_steps, slot: take_slot(&mut self.anchors) });
        }
    }

    fn plan_predicates(&mut self, predicates: &mut Predicates, scope: Scope) {
        for predicate in predicates.iter_mut() {
            if scope.is_shallow() {
                fold_condition(predicate);
            }
            self.plan(predicate, Scope { repeats: true, ..scope });
        }
    }
}

fn output_order(step: &Step) -> Order {
    let is_one_position = |predicate: &Expr| {
        matches!(predicate, Expr::Number(_)) || predicate.is_call_to(Function::Last)
    };
    let positional = &step.predicates.positional;
    match (step.axis, step.input) {
        (_, Order::Single) if positional.iter().any(is_one_position) => Order::Single,
        (Axis::Itself, input) | (Axis::Parent, input @ Order::Single) => input,
        (_, Order::Unsorted) => Order::Unsorted,
        // An element's attributes come before everything inside it.
        (Axis::Attribute | Axis::Namespace, _) => Order::Flat,
        (Axis::Child, Order::Single | Order::Flat) | (Axis::FollowingSibling, Order::Single) => {
            Order::Flat
        }
        (Axis::Descendant | Axis::DescendantOrSelf, Order::Single | Order::Flat) => Order::Nested,
        (Axis::Following, Order::Single) => Order::Nested,
        // An attribute among the input is its own match, and would come after its element's
        // content.
        (Axis::DescendantOrSelf, _) if matches!(step.test, Test::Node) => Order::Unsorted,
        (Axis::Descendant | Axis::DescendantOrSelf, _) if positional.is_empty() => Order::Nested,
        _ => Order::Unsorted,
    }
}
