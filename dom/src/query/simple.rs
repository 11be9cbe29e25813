//! The steps at the end of a path that say enough about their nodes for an edit to create them.

use super::eval::{collect, sorted};
use super::syntax::ast::{Axis, Comparison, Expr, NamespaceTest, Path, Start, Step, Test};
use super::{Query, Value, Variables};
use crate::base::name::declaration_name;
use crate::base::{NameRef, Result};
use crate::tree::Node;

/// A child step by name, or a closing attribute step.
#[derive(Debug, PartialEq)]
pub(crate) struct SimpleStep {
    pub name: SimpleName,
    pub is_attribute: bool,
    /// From `[@name='value']`.
    pub attributes: Vec<(SimpleName, String)>,
    /// From `[name='value']`.
    pub children: Vec<(SimpleName, String)>,
    /// From a closing `[n]`, counted from 1.
    pub position: Option<usize>,
}

#[derive(Debug, PartialEq)]
pub(crate) struct SimpleName {
    pub prefix: Option<String>,
    pub local: String,
    /// Set only if the query's options fix it; otherwise the name means what it would in the
    /// document.
    pub namespace: Option<String>,
}

impl Query {
    /// The longest run of simple steps that ends the expression, which is empty unless it is a
    /// path.
    pub(crate) fn simple_tail(&self) -> Vec<SimpleStep> {
        let steps = self.path().map_or(&[][..], |path| &path.steps);
        let mut tail: Vec<_> = (0..steps.len())
            .rev()
            .map_while(|index| {
                let follows_slashes = steps[..index].last().is_some_and(|it| it.span.is_empty());
                let step = self.simple_step(&steps[index]).filter(|_| !follows_slashes)?;
                (!step.is_attribute || index + 1 == steps.len()).then_some(step)
            })
            .collect();
        tail.reverse();
        tail
    }

    /// The matches of the path without its last `dropped` steps.
    pub(crate) fn select_before_tail<'d>(
        &self,
        context: Node<'d>,
        dropped: usize,
    ) -> Result<Vec<Node<'d>>> {
        let Some(path) = self.path() else { return self.select(context) };
        self.run(context, &Variables::new(), |evaluator, focus| {
            sorted(collect(|sink| evaluator.walk(path, path.steps.len() - dropped, focus, sink)))
        })
    }

    /// The matches of one step of the simple tail, taken from `parent`. The last step is 1 from the
    /// end.
    pub(crate) fn select_tail_step<'d>(
        &self,
        parent: Node<'d>,
        from_end: usize,
    ) -> Result<Vec<Node<'d>>> {
        let Some(path) = self.path() else { return Ok(Vec::new()) };
        self.run(parent, &Variables::new(), |evaluator, _| {
            collect(|sink| evaluator.step(&path.steps[path.steps.len() - from_end], parent, sink))
        })
    }

    fn path(&self) -> Option<&Path> {
        if let Expr::Path(path) = &self.0.expr { Some(path) } else { None }
    }

    fn simple_step(&self, step: &Step) -> Option<SimpleStep> {
        let is_attribute = step.axis == Axis::Attribute;
        if !step.predicates.trailing.is_empty() || (is_attribute && !step.predicates.is_empty()) {
            return None;
        }
        let position = match &step.predicates.positional[..] {
            [] => None,
            [only] => match self.constant(only)? {
                Value::Number(number) if number >= 1.0 && number.fract() == 0.0 => {
                    Some(number as usize)
                }
                _ => return None,
            },
            _ => return None,
        };
        let name = self.simple_name(step)?;
        let mut simple = SimpleStep {
            name,
            is_attribute,
            attributes: Vec::new(),
            children: Vec::new(),
            position,
        };
        step.predicates.leading.iter().try_for_each(|it| self.add_condition(&mut simple, it))?;
        Some(simple)
    }

    /// Takes in `name = value`, `@name = value`, or several joined by `and`.
    fn add_condition(&self, simple: &mut SimpleStep, condition: &Expr) -> Option<()> {
        let (path, value) = match condition {
            Expr::And(operands) => {
                return operands.iter().try_for_each(|it| self.add_condition(simple, it));
            }
            Expr::Compare(left, rest) => match (&**left, &rest[..]) {
                (Expr::Path(path), [(Comparison::Equal, value)])
                | (value, [(Comparison::Equal, Expr::Path(path))]) => (path, value),
                _ => return None,
            },
            _ => return None,
        };
        let (Start::Context, [step]) = (&path.start, &path.steps[..]) else { return None };
        let name = self.simple_name(step).filter(|_| step.predicates.is_empty())?;
        let list = if step.axis == Axis::Attribute {
            &mut simple.attributes
        } else {
            &mut simple.children
        };
        list.push((name, self.constant(value)?.to_string()));
        Some(())
    }

    fn simple_name(&self, step: &Step) -> Option<SimpleName> {
        if let Test::Declaration(Some(prefix)) = &step.test {
            let written = declaration_name(prefix);
            let name = NameRef::from(&written);
            let prefix = name.prefix().map(Into::into);
            return Some(SimpleName { prefix, local: name.local().into(), namespace: None });
        }
        let (Axis::Child | Axis::Attribute, Test::Name(test)) = (step.axis, &step.test) else {
            return None;
        };
        let (prefix, namespace) = match test.namespace {
            NamespaceTest::Any => return None,
            NamespaceTest::Unprefixed => (None, None),
            NamespaceTest::Absent => (None, Some("")),
            NamespaceTest::Of(index) => {
                let prefix = &self.0.prefixes[index];
                (Some(&*prefix.name).filter(|name| !name.is_empty()), prefix.uri.as_deref())
            }
        };
        let local = test.local.as_deref()?.into();
        Some(SimpleName {
            prefix: prefix.map(Into::into),
            local,
            namespace: namespace.map(Into::into),
        })
    }

    /// A string or number that is written out or held by a variable of the options.
    fn constant(&self, expr: &Expr) -> Option<Value<'static>> {
        match expr {
            Expr::Literal(text) => Some(Value::from(&**text)),
            Expr::Number(number) => Some(Value::Number(*number)),
            Expr::Once(_, inner) => self.constant(inner),
            Expr::Variable(variable) => {
                let value = self.0.options.variables.get(&variable.name)?;
                matches!(value, Value::String(_) | Value::Number(_)).then(|| value.clone())
            }
            _ => None,
        }
    }
}
