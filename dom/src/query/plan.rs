//! Prepares a parsed expression for evaluation: merges steps, works out where sorting can be
//! skipped, and marks what is worth remembering.

use std::mem;

use super::syntax::ast::{Anchor, Axis, Expr, Order, Path, Predicates, Start, Step, Test};
use super::syntax::library::Function;
use super::value::Type;

/// How many values of each sort one evaluation may remember.
#[derive(Default)]
pub(super) struct Slots {
    pub once: usize,
    pub anchors: usize,
    pub indexes: usize,
}

pub(super) fn prepare(expr: &mut Expr) -> Slots {
    let mut slots = Slots::default();
    slots.plan(expr, Scope { depth: 0, repeats: false });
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
    /// Each streamed step holds stack frames while later ones run, so a path streams only so many
    /// at a time.
    fn longest_stream(self) -> usize {
        if self.depth < 8 { 8 } else { 1 }
    }
}

fn take_slot(count: &mut usize) -> usize {
    *count += 1;
    *count - 1
}

impl Slots {
    fn plan(&mut self, expr: &mut Expr, scope: Scope) {
        let is_literal = matches!(expr, Expr::Number(_) | Expr::Literal(_));
        if scope.repeats && !is_literal && !uses_focus(expr) {
            self.plan(expr, Scope { repeats: false, ..scope });
            let inner = Box::new(mem::replace(expr, Expr::Number(0.0)));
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
        if let Start::Filter(_, predicates) = &mut path.start {
            self.plan_predicates(predicates, scope);
        }
        for step in &mut path.steps {
            self.plan_predicates(&mut step.predicates, scope);
        }
        path.steps = merge_steps(mem::take(&mut path.steps));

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
        let all = &mut predicates.leading;
        if let Some(last) = all.iter().rposition(is_positional) {
            predicates.trailing = all.split_off(last + 1);
            predicates.positional =
                all.split_off(all.iter().position(is_positional).unwrap_or(last));
        }
        for predicate in predicates.iter_mut() {
            self.plan(predicate, Scope { repeats: true, ..scope });
        }
    }
}

/// Drops `.` and makes `//x` one walk.
fn merge_steps(steps: Vec<Step>) -> Vec<Step> {
    let is_bare = |step: &Step, axis| {
        step.axis == axis && matches!(step.test, Test::Node) && step.predicates.is_empty()
    };
    let mut merged: Vec<Step> = Vec::with_capacity(steps.len());
    for mut step in steps.into_iter().filter(|step| !is_bare(step, Axis::Itself)) {
        if let Some(slashes) =
            merged.last_mut().filter(|last| is_bare(last, Axis::DescendantOrSelf))
        {
            match step.axis {
                // Positions count among siblings, so `//x[1]` is not `descendant::x[1]`.
                Axis::Child | Axis::Descendant if step.predicates.positional.is_empty() => {
                    step.axis = Axis::Descendant;
                    step.span.start = slashes.span.start;
                    merged.pop();
                }
                Axis::Child | Axis::Descendant | Axis::Attribute | Axis::Namespace => {
                    slashes.test = Test::Container;
                }
                _ => {}
            }
        }
        merged.push(step);
    }
    merged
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

/// A variable counts, because it may hold a number.
fn is_positional(predicate: &Expr) -> bool {
    matches!(predicate.static_type(), None | Some(Type::Number)) || uses_position(predicate)
}

fn uses_position(expr: &Expr) -> bool {
    expr.is_call_to(Function::Position)
        || expr.is_call_to(Function::Last)
        || expr.operands().into_iter().any(uses_position)
}

fn uses_focus(expr: &Expr) -> bool {
    [Function::Position, Function::Last, Function::Lang].into_iter().any(|it| expr.is_call_to(it))
        || matches!(expr, Expr::Path(path) if matches!(path.start, Start::Context))
        || expr.operands().into_iter().any(uses_focus)
}

/// Defines a method that lists the direct parts of an expression that share its focus: all but
/// predicates.
macro_rules! operands {
    ($name:ident $(, $mut:tt)?) => {
        fn $name(&$($mut)? self) -> Vec<&$($mut)? Expr> {
            match self {
                Self::Number(_) | Self::Literal(_) | Self::Variable(_) | Self::Once(..) => Vec::new(),
                Self::Or(list) | Self::And(list) | Self::Union(list) => Vec::from_iter(list),
                Self::Call(call) => Vec::from_iter(&$($mut)? call.arguments),
                Self::Compare(first, rest) => {
                    rest.into_iter().map(|(_, it)| it).chain([&$($mut)? **first]).collect()
                }
                Self::Compute(first, rest) => {
                    rest.into_iter().map(|(_, it)| it).chain([&$($mut)? **first]).collect()
                }
                Self::Path(path) => match &$($mut)? path.start {
                    Start::Filter(inner, _) => vec![inner],
                    Start::Context | Start::Root => Vec::new(),
                },
            }
        }
    };
}

impl Expr {
    operands!(operands);
    operands!(operands_mut, mut);
}
