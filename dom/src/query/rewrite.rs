//! Turns paths into equivalent ones that are cheaper to evaluate.

use std::mem;

use super::syntax::ast::{Axis, Comparison, Expr, Path, Predicates, Start, Step, Test};
use super::syntax::library::Function;
use super::value::Type;

/// Tells positional predicates from the rest, drops `.` and makes `//x` one walk.
pub(super) fn normalize(path: &mut Path) {
    if let Start::Filter(_, predicates) = &mut path.start {
        split_predicates(predicates);
    }
    path.steps.iter_mut().for_each(|step| split_predicates(&mut step.predicates));
    path.steps = merge_steps(mem::take(&mut path.steps));
}

fn split_predicates(predicates: &mut Predicates) {
    let all = &mut predicates.leading;
    if let Some(last) = all.iter().rposition(is_positional) {
        predicates.trailing = all.split_off(last + 1);
        predicates.positional = all.split_off(all.iter().position(is_positional).unwrap_or(last));
    }
}

/// A variable counts, because it may hold a number.
fn is_positional(predicate: &Expr) -> bool {
    matches!(predicate.static_type(), None | Some(Type::Number)) || predicate.uses_position()
}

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

/// In a condition, `ancestor::a/b = 1` means `ancestor::a[b = 1]`. The second form lets the step's
/// index hold only the nodes that satisfy it.
pub(super) fn fold_condition(condition: &mut Expr) {
    match condition {
        Expr::Or(operands) | Expr::And(operands) => operands.iter_mut().for_each(fold_condition),
        Expr::Call(call) if matches!(call.function, Function::Not | Function::Boolean) => {
            fold_condition(&mut call.arguments[0]);
        }
        Expr::Path(path) => {
            if let Some(at) = folding_step(path).filter(|at| at + 1 < path.steps.len()) {
                fold(path, at, None);
            }
        }
        Expr::Compare(left, rest) => {
            let [(how, right)] = &mut rest[..] else { return };
            let (nodes, how, value) = match is_fixed_value(right) {
                true => (&mut **left, *how, right),
                false => (right, how.swapped(), &mut **left),
            };
            if let Expr::Path(path) = nodes
                && is_fixed_value(value)
                && let Some(at) = folding_step(path)
            {
                fold(path, at, Some((how, value.take())));
                *condition = nodes.take();
            }
        }
        _ => {}
    }
}

/// A boolean is compared with the set as a whole, not with each node, and a variable may be one.
fn is_fixed_value(expr: &Expr) -> bool {
    expr.static_type().is_some_and(|found| found != Type::Boolean) && !expr.uses_focus()
}

fn folding_step(path: &mut Path) -> Option<usize> {
    normalize(path);
    let at = path.steps.iter().position(|step| step.axis.reaches_far())?;
    let is_relative = matches!(path.start, Start::Context);
    (is_relative && path.steps[at].predicates.positional.is_empty()).then_some(at)
}

fn fold(path: &mut Path, at: usize, comparison: Option<(Comparison, Expr)>) {
    let rest = Expr::relative_path(path.steps.split_off(at + 1), path.offset);
    path.steps[at].predicates.leading.push(match comparison {
        Some(comparison) => Expr::Compare(Box::new(rest), vec![comparison]),
        None => rest,
    });
}
