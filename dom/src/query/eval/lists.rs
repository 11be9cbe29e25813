//! Lists of strings, and the functions that take many values.
//!
//! XPath 1.0 has no type for what `tokenize()` gives. Inside an expression such a list acts like a
//! set of text nodes: it can be counted, joined, compared and filtered.

use std::ops::ControlFlow::Continue;
use std::rc::Rc;

use foldhash::HashSet;

use super::{Evaluator, Focus};
use crate::base::error::quoted;
use crate::query::strings::{is_space, words};
use crate::query::syntax::ast::{Call, Comparison, Expr};
use crate::query::syntax::library::Function;
use crate::query::value::{Type, parse_number};
use crate::tree::Node;

impl<'d> Evaluator<'_, 'd> {
    /// The strings of a list, the value of each node, or the one string of a scalar.
    pub(in crate::query) fn strings(&self, expr: &Expr, focus: Focus<'d>) -> Rc<Vec<String>> {
        match expr {
            Expr::Call(call) if call.result == Type::Strings => {
                Rc::new(self.call_list(call, focus))
            }
            Expr::Once(slot, inner) => {
                Rc::clone(self.remembered[*slot].strings.get_or_init(|| self.strings(inner, focus)))
            }
            _ => {
                let mut strings = Vec::new();
                self.each_string(expr, focus, |text| strings.push(text.to_owned()));
                Rc::new(strings)
            }
        }
    }

    /// [`Self::strings`] without making a list of what is none.
    pub(super) fn each_string(&self, expr: &Expr, focus: Focus<'d>, mut visit: impl FnMut(&str)) {
        match self.type_of(expr) {
            Type::Strings => self.strings(expr, focus).iter().for_each(|text| visit(text)),
            Type::Nodes => {
                let _ = self.each_in_order(expr, focus, &mut |node| {
                    visit(&node.text());
                    Continue(())
                });
            }
            _ => visit(&self.string(expr, focus)),
        }
    }

    fn call_list(&self, call: &Call, focus: Focus<'d>) -> Vec<String> {
        match call.function {
            Function::Tokenize => self.tokenize(call, focus),
            Function::Filter => self.filter_list(call, focus),
            Function::DistinctValues => {
                let all = self.strings(&call.arguments[0], focus);
                let mut seen = HashSet::default();
                all.iter().filter(|text| seen.insert(*text)).cloned().collect()
            }
            other => unreachable!("{other:?} gives no list"),
        }
    }

    fn tokenize(&self, call: &Call, focus: Focus<'d>) -> Vec<String> {
        let texts = self.strings(&call.arguments[0], focus);
        if call.arguments.len() == 1 {
            return texts.iter().flat_map(|text| words(text)).map(str::to_owned).collect();
        }
        self.with_pattern(call, focus, |pattern| {
            pattern.check_separator()?;
            Ok(texts.iter().flat_map(|text| pattern.split(text)).map(str::to_owned).collect())
        })
    }

    fn filter_list(&self, call: &Call, focus: Focus<'d>) -> Vec<String> {
        let mut list = Rc::unwrap_or_clone(self.strings(&call.arguments[0], focus));
        let outer_item = self.list_item.take();
        for predicate in &call.arguments[1..] {
            let mut focus = Focus { position: 0, size: list.len(), ..focus };
            list.retain(|item| {
                focus.position += 1;
                self.list_item.borrow_mut().clone_from(item);
                match self.type_of(predicate) {
                    Type::Number => self.number(predicate, focus) == focus.position as f64,
                    _ => self.boolean(predicate, focus),
                }
            });
        }
        self.list_item.replace(outer_item);
        list
    }

    /// Whether `item how other` holds for some item of the list. `other` is no boolean.
    pub(super) fn compare_list(
        &self,
        list: &Expr,
        how: Comparison,
        other: &Expr,
        focus: Focus<'d>,
    ) -> bool {
        let list = self.strings(list, focus);
        if self.type_of(other) == Type::Number {
            let number = self.number(other, focus);
            return list.iter().any(|item| how.holds(parse_number(item), number));
        }
        if self.type_of(other) == Type::Nodes {
            return list.iter().any(|item| self.has_string(other, how.swapped(), item, focus));
        }
        let others = self.strings(other, focus);
        match how {
            Comparison::Equal => {
                let known = HashSet::from_iter(others.iter());
                list.iter().any(|item| known.contains(item))
            }
            Comparison::NotEqual => list.iter().any(|item| others.iter().any(|it| it != item)),
            // Against the least or the greatest it holds if it does against any.
            _ => [f64::min, f64::max].into_iter().any(|pick| {
                let extreme = others.iter().map(|it| parse_number(it)).fold(f64::NAN, pick);
                list.iter().any(|item| how.holds(parse_number(item), extreme))
            }),
        }
    }

    /// `distinct-values()` of nodes: the first node that has each value.
    pub(super) fn distinct_nodes(&self, nodes: &Expr, focus: Focus<'d>) -> Vec<Node<'d>> {
        let mut seen = HashSet::default();
        let mut nodes = self.nodes(nodes, focus);
        nodes.retain(|node| seen.insert(node.text()));
        nodes
    }

    /// `min()`, `max()` or `avg()`. No values give NaN, which stands for XPath 2's empty sequence.
    pub(super) fn aggregate(&self, call: &Call, focus: Focus<'d>) -> f64 {
        let values = &call.arguments[0];
        if matches!(self.type_of(values), Type::Number | Type::Boolean) {
            return self.number(values, focus);
        }
        let summarise = || {
            let mut summary = Summary::EMPTY;
            self.each_string(values, focus, |text| match parse_double(text) {
                Some(number) => summary.add(number),
                None => {
                    let way_out = "`[number() = number()]` keeps only the numbers";
                    self.fail(
                        call.offset,
                        format_args!("{} is no number; {way_out}", quoted(text)),
                    );
                }
            });
            summary
        };
        // `x[@v = max(../x/@v)]` asks about the same set for each node.
        let is_nodes = self.type_of(values) == Type::Nodes;
        let summary = match is_nodes.then(|| self.shared(values, focus)).flatten() {
            Some(set) => *set.summary.get_or_init(summarise),
            None => summarise(),
        };
        summary.result_of(call.function)
    }
}

/// What `min()`, `max()` and `avg()` need to know of some numbers.
#[derive(Clone, Copy)]
pub(super) struct Summary {
    least: f64,
    greatest: f64,
    sum: f64,
    count: usize,
    has_nan: bool,
}

impl Summary {
    const EMPTY: Self =
        Self { least: f64::NAN, greatest: f64::NAN, sum: 0.0, count: 0, has_nan: false };

    fn add(&mut self, number: f64) {
        self.least = self.least.min(number);
        self.greatest = self.greatest.max(number);
        self.sum += number;
        self.count += 1;
        self.has_nan |= number.is_nan();
    }

    fn result_of(self, function: Function) -> f64 {
        match function {
            _ if self.has_nan => f64::NAN,
            Function::Min => self.least,
            Function::Max => self.greatest,
            _ => self.sum / self.count as f64,
        }
    }
}

/// XML Schema's `double`, which unlike XPath 1.0's numbers has exponents, `+`, `INF` and `NaN`.
fn parse_double(text: &str) -> Option<f64> {
    let text = text.trim_matches(is_space);
    let is_numeral = text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte));
    let is_named = matches!(text, "INF" | "+INF" | "-INF" | "NaN");
    (is_numeral || is_named).then(|| text.parse().ok())?
}
