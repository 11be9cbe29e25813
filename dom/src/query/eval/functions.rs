//! The function library, grouped by result type. The parser has checked the number of arguments.

use std::borrow::Cow;
use std::ops::ControlFlow::Continue;

use foldhash::HashMap;

use super::{Evaluator, Focus, sorted};
use crate::query::pattern::Pattern;
use crate::query::strings;
use crate::query::strings::Translation;
use crate::query::syntax::ast::{Call, Expr};
use crate::query::syntax::library::Function;
use crate::query::value::{Type, parse_number, round};
use crate::tree::Node;

impl<'d> Evaluator<'_, 'd> {
    pub(super) fn call_boolean(&self, call: &Call, focus: Focus<'d>) -> bool {
        let string = |index: usize| self.string(&call.arguments[index], focus);
        match call.function {
            Function::True => true,
            Function::False => false,
            Function::Boolean => self.boolean(&call.arguments[0], focus),
            Function::Not => !self.boolean(&call.arguments[0], focus),
            Function::Contains => string(0).contains(&*string(1)),
            Function::StartsWith => string(0).starts_with(&*string(1)),
            Function::EndsWith => string(0).ends_with(&*string(1)),
            Function::Lang => self
                .first(&call.arguments[1], focus)
                .is_some_and(|tag| strings::is_language(&tag.text(), &string(0))),
            Function::Matches => {
                self.with_pattern(call, focus, |pattern| Ok(pattern.is_match(&string(0))))
            }
            other => unreachable!("{other:?} gives no boolean"),
        }
    }

    pub(super) fn call_number(&self, call: &Call, focus: Focus<'d>) -> f64 {
        let number = || self.number(&call.arguments[0], focus);
        match call.function {
            Function::Position => focus.position as f64,
            Function::Last => focus.size as f64,
            Function::Count => self.count(&call.arguments[0], focus) as f64,
            Function::Sum => self.sum(&call.arguments[0], focus),
            Function::StringLength => self.string(&call.arguments[0], focus).chars().count() as f64,
            Function::Number => number(),
            Function::Floor => number().floor(),
            Function::Ceiling => number().ceil(),
            Function::Round => round(number()),
            Function::Min | Function::Max | Function::Avg => self.aggregate(call, focus),
            Function::Compare => self.order_of(&call.arguments[0], &call.arguments[1], focus),
            other => unreachable!("{other:?} gives no number"),
        }
    }

    pub(super) fn call_string<'e>(&'e self, call: &'e Call, focus: Focus<'d>) -> Cow<'e, str> {
        let arguments = &call.arguments;
        let string = |index: usize| self.string(&arguments[index], focus);
        let name = |part: fn(Node<'d>) -> &'d str| {
            Cow::Borrowed(self.first(&arguments[0], focus).map_or("", part))
        };
        match call.function {
            Function::String => string(0),
            Function::ListItem => Cow::Owned(self.list_item.borrow().clone()),
            Function::Name => name(|node| node.qualified_name()),
            Function::LocalName => name(|node| node.local_name()),
            Function::NamespaceUri => name(|node| node.namespace().unwrap_or("")),
            Function::Concat => Cow::Owned((0..arguments.len()).map(string).collect()),
            Function::SubstringBefore => strings::before(string(0), &string(1)),
            Function::SubstringAfter => strings::after(string(0), &string(1)),
            Function::Substring => {
                let length = arguments.get(2).map(|length| self.number(length, focus));
                strings::substring(string(0), self.number(&arguments[1], focus), length)
            }
            Function::NormalizeSpace => strings::normalize_space(string(0)),
            Function::LowerCase => Cow::Owned(string(0).to_lowercase()),
            Function::UpperCase => Cow::Owned(string(0).to_uppercase()),
            Function::Translate => Cow::Owned(self.translate(call, focus)),
            Function::StringJoin => self.unless_too_long(call, self.string_join(arguments, focus)),
            Function::Replace => {
                let replace = |pattern: &Pattern| {
                    pattern.replace(string(0), &string(2), self.longest_string())
                };
                self.unless_too_long(call, self.with_pattern(call, focus, replace))
            }
            other => unreachable!("{other:?} gives no string"),
        }
    }

    pub(super) fn call_nodes(&self, call: &Call, focus: Focus<'d>) -> Vec<Node<'d>> {
        match call.function {
            Function::Id => self.call_id(&call.arguments[0], focus),
            Function::DistinctValues => self.distinct_nodes(&call.arguments[0], focus),
            other => unreachable!("{other:?} gives no nodes"),
        }
    }

    /// `compare()`: -1, 0 or 1 by code point. Where XPath 2 gives the empty sequence, because a
    /// side has no value, this gives NaN, so that a missing date is neither early nor late.
    fn order_of(&self, left: &Expr, right: &Expr, focus: Focus<'d>) -> f64 {
        let value = |expr| match self.type_of(expr) {
            Type::Nodes => self.first(expr, focus).map(Node::text),
            Type::Strings => self.strings(expr, focus).first().cloned().map(Cow::Owned),
            _ => Some(self.string(expr, focus)),
        };
        match (value(left), value(right)) {
            // UTF-8 sorts as code points do.
            (Some(left), Some(right)) => f64::from(left.cmp(&right) as i8),
            _ => f64::NAN,
        }
    }

    fn call_id(&self, argument: &Expr, focus: Focus<'d>) -> Vec<Node<'d>> {
        let ids = self.ids.get_or_init(|| {
            let mut ids = HashMap::default();
            for element in self.document.root().descendant_elements() {
                for attribute in
                    element.attributes().filter(|attribute| attribute.is_id_attribute())
                {
                    ids.entry(strings::normalize_space(attribute.text())).or_insert(element);
                }
            }
            ids
        });
        let mut found = Vec::new();
        self.each_string(argument, focus, |list| {
            found.extend(strings::words(list).filter_map(|id| ids.get(id)))
        });
        sorted(found)
    }

    fn count(&self, nodes: &Expr, focus: Focus<'d>) -> usize {
        if self.type_of(nodes) == Type::Strings {
            return self.strings(nodes, focus).len();
        }
        if let Some(set) = self.shared(nodes, focus) {
            return set.nodes.len();
        }
        match nodes {
            Expr::Path(path) => {
                if let Some(stretch) = self.whole_stretch(path, focus) {
                    return stretch.len;
                }
            }
            // `count(. | $set) = count($set)` is how XPath 1.0 asks whether a node is in a set.
            Expr::Union(operands) if operands.len() == 2 => {
                for (large, small) in [(0, 1), (1, 0)] {
                    if let Some(set) = self.shared(&operands[large], focus) {
                        let others = self.nodes(&operands[small], focus);
                        let is_new = |node: &&Node<'d>| set.nodes.binary_search(node).is_err();
                        return set.nodes.len() + others.iter().filter(is_new).count();
                    }
                }
            }
            _ => {}
        }
        let mut count = 0;
        let _ = self.each(nodes, focus, &mut |_| {
            count += 1;
            Continue(())
        });
        count
    }

    fn sum(&self, nodes: &Expr, focus: Focus<'d>) -> f64 {
        if self.type_of(nodes) == Type::Strings {
            return self.strings(nodes, focus).iter().map(|text| parse_number(text)).sum();
        }
        if let Some(set) = self.shared(nodes, focus) {
            return set.sum();
        }
        // In document order, because rounding makes the order matter.
        let mut sum = 0.0;
        let _ = self.each_in_order(nodes, focus, &mut |node| {
            sum += parse_number(&node.text());
            Continue(())
        });
        sum
    }

    fn translate(&self, call: &Call, focus: Focus<'d>) -> String {
        let string = |index: usize| self.string(&call.arguments[index], focus);
        let text = string(0);
        match &call.translation {
            Some(table) => table.apply(&text),
            None => translate_once(&text, &string(1), &string(2)),
        }
    }

    /// `None` if the result would be too long.
    fn string_join(&self, arguments: &[Expr], focus: Focus<'d>) -> Option<Cow<'d, str>> {
        let separator = arguments.get(1).map(|it| self.string(it, focus)).unwrap_or_default();
        let (mut joined, mut length) = (String::new(), 0usize);
        self.each_string(&arguments[0], focus, |text| {
            length = length.saturating_add(text.len() + separator.len());
            if length <= self.longest_string() {
                joined.extend([text, &separator]);
            }
        });
        let is_whole = joined.len() == length;
        joined.truncate(length.saturating_sub(separator.len()));
        is_whole.then_some(Cow::Owned(joined))
    }

    /// `replace()` and `string-join()` multiply lengths, so a few nested calls could fill any
    /// memory.
    fn longest_string(&self) -> usize {
        (self.document.source.len() + self.document.store.len()).saturating_mul(16).max(64 << 20)
    }

    fn unless_too_long<'t>(&self, call: &Call, text: Option<Cow<'t, str>>) -> Cow<'t, str> {
        text.unwrap_or_else(|| {
            let limit = self.longest_string();
            self.fail(
                call.offset,
                format_args!("the result is longer than the limit of {limit} bytes"),
            );
            Cow::Borrowed("")
        })
    }

    pub(super) fn with_pattern<T: Default>(
        &self,
        call: &Call,
        focus: Focus<'d>,
        job: impl FnOnce(&Pattern) -> Result<T, String>,
    ) -> T {
        let flags = call.function.flags_argument().and_then(|index| call.arguments.get(index));
        let flags = flags.map(|flags| self.string(flags, focus)).unwrap_or_default();
        let source = self.string(&call.arguments[1], focus);
        if self.fault.get().is_some() {
            return T::default(); // Do not compile a bad pattern again for every node.
        }
        call.pattern.with(&source, &flags, job).and_then(|result| result).unwrap_or_else(
            |message| {
                self.fail(call.offset, format_args!("{message}"));
                T::default()
            },
        )
    }
}

/// Not inlined, so that the table is not on the stack while nested arguments are evaluated.
#[inline(never)]
fn translate_once(text: &str, from: &str, to: &str) -> String {
    Translation::new(from, to).apply(text)
}
