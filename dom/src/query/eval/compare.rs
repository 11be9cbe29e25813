//! XPath's comparisons. One with a set of nodes holds if it holds for any of them.

use std::ops::ControlFlow::{Break, Continue};
use std::rc::Rc;

use super::index::sideways_steps;
use super::node_set::NodeSet;
use super::{Evaluator, Flow, Focus};
use crate::query::doubts::ordered_dates;
use crate::query::syntax::ast::{Comparison, Expr};
use crate::query::value::{Type, parse_number};
use crate::tree::Node;

impl<'d> Evaluator<'_, 'd> {
    /// Tries a predicate that ignores position. `[@k]` and `[@k = 'v']` are so common that they
    /// skip the general dispatch.
    #[inline]
    pub(super) fn holds(&self, predicate: &Expr, node: Node<'d>) -> bool {
        let (path, value) = match predicate {
            Expr::Compare(left, rest) => match &rest[..] {
                [(Comparison::Equal, Expr::Literal(text))] => (&**left, Some(&**text)),
                _ => (predicate, None),
            },
            _ => (predicate, None),
        };
        let Some((axis, name)) = path.as_lone_name() else {
            return self.boolean(predicate, Focus::on(node));
        };
        let test = |found| stop_if(value.is_none_or(|text| has_text(found, text)));
        self.named(axis, name, node, test).is_break()
    }

    /// `a < b < c` compares the truth of `a < b` with `c`.
    #[inline]
    pub(super) fn compare_chain(
        &self,
        first: &Expr,
        rest: &[(Comparison, Expr)],
        focus: Focus<'d>,
    ) -> bool {
        let (how, second) = &rest[0];
        let mut truth = self.compare(first, *how, second, focus);
        if self.watches_orderings.get() && !truth && !how.is_equality() {
            self.refuse_dates(first, *how, second, focus);
        }
        for (how, next) in &rest[1..] {
            truth = self.compare_with_boolean(next, how.swapped(), truth, focus);
        }
        truth
    }

    /// Fails if an ordering is one of dates. Of several nodes, the first speaks for all.
    #[cold]
    fn refuse_dates(&self, left: &Expr, how: Comparison, right: &Expr, focus: Focus<'d>) {
        let is_computed =
            |side| self.type_of(side) == Type::Number && !matches!(side, &Expr::Number(_));
        if is_computed(left) || is_computed(right) {
            return;
        }
        // The orderings inside the two sides have been watched already. Watching them again would
        // double the work at each level.
        self.watches_orderings.set(false);
        match ordered_dates(&self.string(left, focus), how, &self.string(right, focus)) {
            Some(error) => _ = self.fault.set(error),
            None => self.watches_orderings.set(true),
        }
    }

    fn compare(&self, left: &Expr, how: Comparison, right: &Expr, focus: Focus<'d>) -> bool {
        match (self.type_of(left), self.type_of(right)) {
            (_, Type::Boolean) => {
                self.compare_with_boolean(left, how, self.boolean(right, focus), focus)
            }
            (Type::Boolean, _) => {
                self.compare_with_boolean(right, how.swapped(), self.boolean(left, focus), focus)
            }
            (Type::Strings, _) => self.compare_list(left, how, right, focus),
            (_, Type::Strings) => self.compare_list(right, how.swapped(), left, focus),
            (Type::Nodes, Type::Nodes) => self.compare_sets(left, how, right, focus),
            (Type::Nodes, Type::String) if how.is_equality() => {
                self.has_string(left, how, &self.string(right, focus), focus)
            }
            (Type::Nodes, _) => self.has_number(left, how, self.number(right, focus), focus),
            (_, Type::Nodes) => self.compare(right, how.swapped(), left, focus),
            (Type::String, Type::String) if how.is_equality() => {
                (self.string(left, focus) == self.string(right, focus))
                    == (how == Comparison::Equal)
            }
            _ => how.holds(self.number(left, focus), self.number(right, focus)),
        }
    }

    fn compare_with_boolean(
        &self,
        left: &Expr,
        how: Comparison,
        right: bool,
        focus: Focus<'d>,
    ) -> bool {
        let left = if how.is_equality() || self.type_of(left) == Type::Nodes {
            f64::from(self.boolean(left, focus))
        } else {
            self.number(left, focus)
        };
        how.holds(left, f64::from(right))
    }

    /// Digests one side and streams the other past it.
    fn compare_sets(&self, left: &Expr, how: Comparison, right: &Expr, focus: Focus<'d>) -> bool {
        let (set, how, other) = match (self.shared(left, focus), self.shared(right, focus)) {
            (Some(set), Some(smaller)) if set.nodes.len() >= smaller.nodes.len() => {
                (set, how, right)
            }
            (_, Some(set)) => (set, how.swapped(), left),
            (Some(set), None) => (set, how, right),
            (None, None) => {
                let (near, how, far) = match sideways_steps(left) {
                    Some(_) => (right, how.swapped(), left),
                    None => (left, how, right),
                };
                let nodes = self.nodes(near, focus);
                let most = if sideways_steps(far).is_some() { 8 } else { 1 };
                if nodes.len() <= most {
                    return nodes
                        .iter()
                        .any(|it| self.has_string(far, how.swapped(), &it.text(), focus));
                }
                (Rc::new(NodeSet::new(nodes)), how, far)
            }
        };
        self.has_node(other, focus, |node| set.has_string(how, &node.text()))
    }

    #[inline]
    pub(super) fn has_string(
        &self,
        nodes: &Expr,
        how: Comparison,
        text: &str,
        focus: Focus<'d>,
    ) -> bool {
        if !how.is_equality() {
            return self.has_number(nodes, how, parse_number(text), focus);
        }
        let wants_equal = how == Comparison::Equal;
        if wants_equal && let Some(found) = self.finds_sideways(nodes, text, focus.node) {
            return found;
        }
        match self.shared(nodes, focus) {
            Some(set) => set.has_string(how, text),
            None => self.has_node(nodes, focus, |node| has_text(node, text) == wants_equal),
        }
    }

    fn has_number(&self, nodes: &Expr, how: Comparison, number: f64, focus: Focus<'d>) -> bool {
        match self.shared(nodes, focus) {
            Some(set) => set.has_number(how, number),
            None => {
                self.has_node(nodes, focus, |node| how.holds(parse_number(&node.text()), number))
            }
        }
    }

    #[inline]
    fn has_node(&self, nodes: &Expr, focus: Focus<'d>, wanted: impl Fn(Node<'d>) -> bool) -> bool {
        let mut test = |node| stop_if(wanted(node));
        match nodes.as_lone_name() {
            Some((axis, name)) => self.named(axis, name, focus.node, test).is_break(),
            None => self.any(nodes, focus, &mut test).is_break(),
        }
    }
}

#[inline(always)]
fn stop_if(is_found: bool) -> Flow {
    if is_found { Break(()) } else { Continue(()) }
}

/// `node.text() == text`, without joining all the text of a large element.
#[inline(always)]
fn has_text(node: Node<'_>, text: &str) -> bool {
    match node.row() {
        Some(row) => node.document().attribute_value(row) == text,
        None if node.has_child_elements() => has_nested_text(node, text),
        None => node.text() == text,
    }
}

fn has_nested_text(node: Node<'_>, text: &str) -> bool {
    let mut pieces = node.descendants().filter(|inner| inner.is_text());
    pieces.try_fold(text, |rest, piece| rest.strip_prefix(&*piece.text())) == Some("")
}
