//! What an expression consists of and depends on.

use super::ast::{Axis, Expr, NameTest, Start, Test};
use super::library::Function;

/// Defines a method that lists the direct parts of an expression that share its focus: all but
/// predicates.
macro_rules! operands {
    ($name:ident $(, $mut:tt)?) => {
        pub(in crate::query) fn $name(&$($mut)? self) -> Vec<&$($mut)? Expr> {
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

    /// The axis and test of a path that is only `name` or `@name`.
    #[inline(always)]
    pub(in crate::query) fn as_lone_name(&self) -> Option<(Axis, &NameTest)> {
        let Self::Path(path) = self else { return None };
        let (Start::Context, [step]) = (&path.start, &path.steps[..]) else { return None };
        match (step.axis, &step.test) {
            (Axis::Child | Axis::Attribute, Test::Name(name)) if step.predicates.is_empty() => {
                Some((step.axis, name))
            }
            _ => None,
        }
    }

    pub(in crate::query) fn uses_position(&self) -> bool {
        self.is_call_to(Function::Position)
            || self.is_call_to(Function::Last)
            || self.operands().into_iter().any(Self::uses_position)
    }

    /// Whether its value can differ from one node of a step to the next.
    pub(in crate::query) fn uses_focus(&self) -> bool {
        self.is_call_to(Function::Position)
            || self.is_call_to(Function::Last)
            || self.is_call_to(Function::ListItem)
            || matches!(self, Self::Path(path) if matches!(path.start, Start::Context))
            || self.operands().into_iter().any(Self::uses_focus)
    }
}
