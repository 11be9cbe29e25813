//! Evaluates a planned expression.
//!
//! There is one method for each type that a caller can want, so no intermediate value is boxed up,
//! strings borrow from the document, and nodes flow into a [`Sink`] that can stop the search.

mod axis;
mod compare;
mod functions;
mod index;
mod listing;
mod lists;
mod names;
mod node_set;
mod path;
mod position;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::cell::{Cell, OnceCell, RefCell};
use std::ops::ControlFlow::{self, Break, Continue};
use std::rc::Rc;

use foldhash::HashMap;

use super::syntax::ast::{Expr, Order, Variable};
use super::value::{Type, format_number, is_true, parse_number};
use super::{Compiled, Value, Variables, error_at};
use crate::base::{Error, Result};
use crate::tree::{Document, Node};
use index::StepIndex;
use names::Names;
use node_set::{AnchoredSets, NodeSet};

pub(crate) use axis::is_in_tag;
pub(super) use axis::whole_axis;

pub(super) type Flow = ControlFlow<()>;
pub(super) type Sink<'s, 'd> = dyn FnMut(Node<'d>) -> Flow + 's;

/// The node an expression is evaluated for, and its place among the nodes being filtered.
#[derive(Clone, Copy)]
pub(super) struct Focus<'d> {
    pub node: Node<'d>,
    position: usize,
    size: usize,
}

impl<'d> Focus<'d> {
    pub(super) fn on(node: Node<'d>) -> Self {
        Self { node, position: 1, size: 1 }
    }

    pub(super) fn among(nodes: &[Node<'d>], index: usize) -> Self {
        Self { node: nodes[index], position: index + 1, size: nodes.len() }
    }
}

/// The value of an [`Expr::Once`], in each type that has been asked for.
#[derive(Default)]
struct Remembered<'d> {
    value_type: OnceCell<Type>,
    boolean: OnceCell<bool>,
    number: OnceCell<f64>,
    string: OnceCell<String>,
    nodes: OnceCell<Rc<NodeSet<'d>>>,
    strings: OnceCell<Rc<Vec<String>>>,
}

/// The state of one evaluation.
pub(super) struct Evaluator<'q, 'd> {
    query: &'q Compiled,
    variables: &'q Variables<'d>,
    document: &'d Document,
    names: Names<'q, 'd>,
    remembered: Vec<Remembered<'d>>,
    anchored: Vec<AnchoredSets<'d>>,
    indexes: Vec<StepIndex<'d>>,
    ids: OnceCell<HashMap<Cow<'d, str>, Node<'d>>>,
    /// What `.` means in a predicate on a list of strings.
    list_item: RefCell<String>,
    /// How many nodes the axes have passed over. It shows which steps are worth an index.
    visited: Cell<u64>,
    /// Whether an ordering that is false has its sides looked at for dates.
    watches_orderings: Cell<bool>,
    /// Faults are rare, so the first is kept here and evaluation goes on with an empty value. That
    /// keeps `Result` out of the inner loops.
    fault: OnceCell<Error>,
}

fn defaults<T: Default>(count: usize) -> Vec<T> {
    std::iter::repeat_with(T::default).take(count).collect()
}

impl<'q, 'd> Evaluator<'q, 'd> {
    pub(super) fn new(
        query: &'q Compiled,
        document: &'d Document,
        variables: &'q Variables<'d>,
    ) -> Self {
        Self {
            query,
            variables,
            document,
            names: Names::new(document, &query.prefixes),
            remembered: defaults(query.slots.once),
            anchored: defaults(query.slots.anchors),
            indexes: defaults(query.slots.indexes),
            ids: OnceCell::new(),
            list_item: RefCell::default(),
            visited: Cell::new(0),
            watches_orderings: Cell::new(query.options.refuses_ordered_dates),
            fault: names::unknown_prefix(query, document)
                .map_or_else(OnceCell::new, OnceCell::from),
        }
    }

    pub(super) fn source(&self) -> &'q str {
        &self.query.source
    }

    pub(super) fn check(&self) -> Result<()> {
        self.fault.get().cloned().map_or(Ok(()), Err)
    }

    #[cold]
    fn fail(&self, offset: usize, message: std::fmt::Arguments<'_>) {
        self.fault.get_or_init(|| error_at(self.source(), offset, message.to_string()));
    }

    /// Fails unless the whole expression gives nodes.
    pub(super) fn expect_nodes(&self) {
        let found = self.type_of(&self.query.expr);
        if found != Type::Nodes {
            self.fail(0, format_args!("the expression gives {found}, not nodes"));
        }
    }

    fn variable(&self, variable: &Variable) -> &'q Value<'d> {
        static MISSING: Value<'static> = Value::Nodes(Vec::new());
        let Variable { name, offset } = variable;
        let fixed: &'q Variables<'d> = &self.query.options.variables;
        self.variables.get(name).or_else(|| fixed.get(name)).unwrap_or_else(|| {
            self.fault.get_or_init(|| {
                let hint = "give it a value with `QueryOptions::variable`";
                error_at(self.source(), *offset, format!("unknown variable `${name}`"))
                    .with_hint(hint)
            });
            &MISSING
        })
    }

    fn variable_nodes(&self, variable: &Variable) -> Vec<Node<'d>> {
        let Variable { name, offset } = variable;
        match self.variable(variable) {
            Value::Nodes(nodes)
                if nodes.iter().all(|it| std::ptr::eq(it.document(), self.document)) =>
            {
                return sorted(nodes.clone());
            }
            Value::Nodes(_) => {
                self.fail(*offset, format_args!("`${name}` holds nodes of another document"))
            }
            other => {
                self.fail(*offset, format_args!("`${name}` is {}, not nodes", other.value_type()))
            }
        }
        Vec::new()
    }

    #[inline]
    fn type_of(&self, expr: &Expr) -> Type {
        match expr {
            Expr::Path(_) => Type::Nodes,
            Expr::Literal(_) => Type::String,
            Expr::Number(_) => Type::Number,
            _ => self.computed_type(expr),
        }
    }

    fn computed_type(&self, expr: &Expr) -> Type {
        match expr {
            Expr::Variable(variable) => self.variable(variable).value_type(),
            Expr::Once(slot, inner) => {
                *self.remembered[*slot].value_type.get_or_init(|| self.type_of(inner))
            }
            _ => expr.static_type().unwrap_or(Type::Nodes),
        }
    }

    pub(super) fn value(&self, expr: &Expr, focus: Focus<'d>) -> Value<'d> {
        match self.type_of(expr) {
            Type::Nodes => Value::Nodes(self.nodes(expr, focus)),
            Type::String => Value::String(self.string(expr, focus).into_owned()),
            Type::Number => Value::Number(self.number(expr, focus)),
            Type::Boolean => Value::Boolean(self.boolean(expr, focus)),
            Type::Strings => Value::String(self.strings(expr, focus).join(" ")),
        }
    }

    fn boolean(&self, expr: &Expr, focus: Focus<'d>) -> bool {
        match expr {
            Expr::Compare(first, rest) => self.compare_chain(first, rest, focus),
            Expr::Path(_) => self.any(expr, focus, &mut |_| Break(())).is_break(),
            Expr::Or(operands) => operands.iter().any(|it| self.boolean(it, focus)),
            Expr::And(operands) => operands.iter().all(|it| self.boolean(it, focus)),
            Expr::Call(call) if call.result == Type::Boolean => self.call_boolean(call, focus),
            Expr::Variable(variable) => self.variable(variable).to_boolean(),
            Expr::Once(slot, inner) => {
                *self.remembered[*slot].boolean.get_or_init(|| self.boolean(inner, focus))
            }
            _ => match self.type_of(expr) {
                Type::Number => is_true(self.number(expr, focus)),
                Type::String => !self.string(expr, focus).is_empty(),
                Type::Strings => !self.strings(expr, focus).is_empty(),
                _ => self.any(expr, focus, &mut |_| Break(())).is_break(),
            },
        }
    }

    fn number(&self, expr: &Expr, focus: Focus<'d>) -> f64 {
        match expr {
            Expr::Number(number) => *number,
            Expr::Compute(first, rest) => {
                rest.iter().fold(self.number(first, focus), |left, (how, right)| {
                    how.apply(left, self.number(right, focus))
                })
            }
            Expr::Call(call) if call.result == Type::Number => self.call_number(call, focus),
            Expr::Once(slot, inner) => {
                *self.remembered[*slot].number.get_or_init(|| self.number(inner, focus))
            }
            _ => match (self.type_of(expr), expr) {
                (Type::Number, Expr::Variable(variable)) => self.variable(variable).to_number(),
                (Type::Boolean, _) => f64::from(self.boolean(expr, focus)),
                _ => parse_number(&self.string(expr, focus)),
            },
        }
    }

    fn string<'e>(&'e self, expr: &'e Expr, focus: Focus<'d>) -> Cow<'e, str> {
        match expr {
            Expr::Literal(text) => Cow::Borrowed(text),
            Expr::Call(call) if call.result == Type::String => self.call_string(call, focus),
            Expr::Once(slot, inner) => Cow::Borrowed(
                self.remembered[*slot]
                    .string
                    .get_or_init(|| self.string(inner, focus).into_owned()),
            ),
            _ => match (self.type_of(expr), expr) {
                (Type::Number, _) => Cow::Owned(format_number(self.number(expr, focus))),
                (Type::Boolean, _) => {
                    Cow::Borrowed(if self.boolean(expr, focus) { "true" } else { "false" })
                }
                (Type::String, Expr::Variable(variable)) => {
                    Cow::Owned(self.variable(variable).to_string())
                }
                (Type::Strings, _) => {
                    Cow::Owned(self.strings(expr, focus).first().cloned().unwrap_or_default())
                }
                _ => self.first(expr, focus).map(|node| node.text()).unwrap_or_default(),
            },
        }
    }

    /// Distinct nodes in document order.
    pub(super) fn nodes(&self, expr: &Expr, focus: Focus<'d>) -> Vec<Node<'d>> {
        match expr {
            Expr::Path(path) if path.order() == Order::Unsorted => {
                sorted(collect(|sink| self.each(expr, focus, sink)))
            }
            Expr::Path(_) | Expr::Once(..) => collect(|sink| self.each(expr, focus, sink)),
            Expr::Union(operands) => {
                let mut nodes = Vec::new();
                let mut distinct = 0;
                for operand in operands {
                    nodes.append(&mut self.nodes(operand, focus));
                    // Many operands that overlap must not pile up.
                    if nodes.len() > 2 * distinct + 4096 {
                        nodes = sorted(nodes);
                        distinct = nodes.len();
                    }
                }
                sorted(nodes)
            }
            Expr::Variable(variable) => self.variable_nodes(variable),
            Expr::Call(call) if call.result == Type::Nodes => self.call_nodes(call, focus),
            // `expect_nodes` has reported it; the parser allows no scalar anywhere else.
            _ => Vec::new(),
        }
    }

    /// Distinct nodes in any order.
    #[inline]
    fn each(&self, expr: &Expr, focus: Focus<'d>, sink: &mut Sink<'_, 'd>) -> Flow {
        match expr {
            Expr::Path(path) if path.anchor.is_none() => {
                self.walk(path, path.steps.len(), focus, sink)
            }
            _ => self.each_indirect(expr, focus, sink),
        }
    }

    fn each_indirect(&self, expr: &Expr, focus: Focus<'d>, sink: &mut Sink<'_, 'd>) -> Flow {
        match (self.shared(expr, focus), expr) {
            (Some(set), _) => set.nodes.iter().copied().try_for_each(sink),
            (None, Expr::Path(path)) => {
                self.metered(path, || self.walk(path, path.steps.len(), focus, sink))
            }
            (None, _) => self.nodes(expr, focus).into_iter().try_for_each(sink),
        }
    }

    fn each_in_order(&self, expr: &Expr, focus: Focus<'d>, sink: &mut Sink<'_, 'd>) -> Flow {
        match expr {
            Expr::Path(path) if path.order() != Order::Unsorted => self.each(expr, focus, sink),
            _ => self.nodes(expr, focus).into_iter().try_for_each(sink),
        }
    }

    /// Nodes in any order, perhaps more than once: enough to search them.
    #[inline]
    fn any(&self, expr: &Expr, focus: Focus<'d>, sink: &mut Sink<'_, 'd>) -> Flow {
        match expr {
            Expr::Union(operands) => operands.iter().try_for_each(|it| self.any(it, focus, sink)),
            _ => self.each(expr, focus, sink),
        }
    }

    pub(super) fn first(&self, expr: &Expr, focus: Focus<'d>) -> Option<Node<'d>> {
        if let Some((axis, name)) = expr.as_lone_name() {
            return take_first(|sink| self.named(axis, name, focus.node, sink));
        }
        match (self.shared(expr, focus), expr) {
            (Some(set), _) => set.nodes.first().copied(),
            (None, Expr::Path(path)) => self.metered(path, || self.first_of_path(path, focus)),
            (None, Expr::Union(operands)) => {
                operands.iter().filter_map(|it| self.first(it, focus)).min()
            }
            (None, _) => self.nodes(expr, focus).first().copied(),
        }
    }
}

pub(super) fn collect<'d>(source: impl FnOnce(&mut Sink<'_, 'd>) -> Flow) -> Vec<Node<'d>> {
    let mut nodes = Vec::new();
    let _ = source(&mut |node| {
        nodes.push(node);
        Continue(())
    });
    nodes
}

pub(super) fn take_first<'d>(source: impl FnOnce(&mut Sink<'_, 'd>) -> Flow) -> Option<Node<'d>> {
    let mut first = None;
    let _ = source(&mut |node| {
        first = Some(node);
        Break(())
    });
    first
}

/// In document order, without repeats. The stable sort merges runs, and these nodes mostly are a
/// few runs.
pub(super) fn sorted(mut nodes: Vec<Node<'_>>) -> Vec<Node<'_>> {
    nodes.sort();
    nodes.dedup();
    nodes
}
