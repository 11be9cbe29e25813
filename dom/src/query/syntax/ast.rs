//! The tree of an expression. Operators of one precedence form a list, so only brackets make it
//! deep.

use std::ops::Range;

use super::library::Function;
use crate::query::pattern::PatternCache;
use crate::query::strings::Translation;
use crate::query::value::Type;

pub(in crate::query) enum Expr {
    Number(f64),
    Literal(Box<str>),
    Variable(Variable),
    Or(Vec<Expr>),
    And(Vec<Expr>),
    Compare(Box<Expr>, Vec<(Comparison, Expr)>),
    Compute(Box<Expr>, Vec<(Arithmetic, Expr)>),
    Union(Vec<Expr>),
    Call(Box<Call>),
    Path(Box<Path>),
    /// Part of a predicate that is the same for every node, with the slot that keeps its value.
    Once(usize, Box<Expr>),
}

impl Expr {
    pub(in crate::query) fn relative_path(steps: Vec<Step>, offset: usize) -> Self {
        Self::Path(Box::new(Path { start: Start::Context, steps, offset, anchor: None }))
    }

    /// Moves the expression out, leaving a placeholder.
    pub(in crate::query) fn take(&mut self) -> Self {
        std::mem::replace(self, Self::Number(0.0))
    }

    /// `None` for a variable, whose type is known only when it is evaluated.
    pub(in crate::query) fn static_type(&self) -> Option<Type> {
        match self {
            Self::Number(_) | Self::Compute(..) => Some(Type::Number),
            Self::Literal(_) => Some(Type::String),
            Self::Or(_) | Self::And(_) | Self::Compare(..) => Some(Type::Boolean),
            Self::Union(_) | Self::Path(_) => Some(Type::Nodes),
            Self::Call(call) => Some(call.result),
            Self::Once(_, inner) => inner.static_type(),
            Self::Variable(_) => None,
        }
    }

    pub(in crate::query) fn is_call_to(&self, function: Function) -> bool {
        matches!(self, Self::Call(call) if call.function == function)
    }
}

pub(in crate::query) struct Variable {
    pub name: Box<str>,
    pub offset: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::query) enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Comparison {
    /// The comparison that says the same with its operands swapped.
    pub(in crate::query) fn swapped(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::Greater => Self::Less,
            Self::GreaterOrEqual => Self::LessOrEqual,
            Self::Equal | Self::NotEqual => self,
        }
    }

    pub(in crate::query) fn is_equality(self) -> bool {
        matches!(self, Self::Equal | Self::NotEqual)
    }

    pub(in crate::query) fn holds(self, left: f64, right: f64) -> bool {
        match self {
            Self::Equal => left == right,
            Self::NotEqual => left != right,
            Self::Less => left < right,
            Self::LessOrEqual => left <= right,
            Self::Greater => left > right,
            Self::GreaterOrEqual => left >= right,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::query) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
}

impl Arithmetic {
    pub(in crate::query) fn apply(self, left: f64, right: f64) -> f64 {
        match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            Self::Modulo => left % right,
        }
    }
}

pub(in crate::query) struct Call {
    pub function: Function,
    pub result: Type,
    pub arguments: Vec<Expr>,
    pub offset: usize,
    pub pattern: PatternCache,
    /// The table of a `translate()` whose alphabets are literals.
    pub translation: Option<Box<Translation>>,
}

impl Call {
    pub(in crate::query) fn new(
        function: Function,
        result: Type,
        arguments: Vec<Expr>,
        offset: usize,
    ) -> Box<Self> {
        let pattern = PatternCache::default();
        Box::new(Self { function, result, arguments, offset, pattern, translation: None })
    }
}

pub(in crate::query) struct Path {
    pub start: Start,
    pub steps: Vec<Step>,
    pub offset: usize,
    pub anchor: Option<Anchor>,
}

impl Path {
    /// What is known about the nodes that the first `count` steps give.
    pub(in crate::query) fn order_after(&self, count: usize) -> Order {
        match (self.steps[..count].last(), &self.start) {
            (Some(step), _) => step.output,
            (None, Start::Context | Start::Root) => Order::Single,
            (None, Start::Filter(..)) => Order::Nested,
        }
    }

    pub(in crate::query) fn order(&self) -> Order {
        self.order_after(self.steps.len())
    }
}

pub(in crate::query) enum Start {
    Context,
    Root,
    Filter(Expr, Predicates),
}

/// Marks a path in a predicate that climbs before it does anything else, as `../price` does. Nodes
/// that climb to the same place can share its result.
#[derive(Clone, Copy)]
pub(in crate::query) struct Anchor {
    pub climbing_steps: usize,
    pub slot: usize,
}

pub(in crate::query) struct Step {
    pub axis: Axis,
    pub test: Test,
    pub predicates: Predicates,
    /// Where the step is written, with the slashes before it.
    pub span: Range<usize>,
    pub test_span: Range<usize>,
    pub input: Order,
    pub output: Order,
    /// Whether the nodes so far are collected and sorted before this step, rather than streamed
    /// into it.
    pub restarts: bool,
    /// For a far-reaching step that is taken from many nodes, the slot of its index.
    pub index_slot: Option<usize>,
}

impl Step {
    pub(in crate::query) fn new(axis: Axis, test: Test, span: Range<usize>) -> Self {
        Self {
            axis,
            test,
            predicates: Predicates::default(),
            test_span: span.clone(),
            span,
            input: Order::Unsorted,
            output: Order::Unsorted,
            restarts: false,
            index_slot: None,
        }
    }
}

/// What is known about a stream of distinct nodes, from most to least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::query) enum Order {
    /// At most one node.
    Single,
    /// In document order, and none lies inside another.
    Flat,
    /// In document order.
    Nested,
    Unsorted,
}

/// The predicates of a step. A *positional* one is a number or uses `position()` or `last()`.
#[derive(Default)]
pub(in crate::query) struct Predicates {
    /// Those before the first positional one, which can be tried on each node as it is found.
    pub leading: Vec<Expr>,
    /// From the first positional one to the last.
    pub positional: Vec<Expr>,
    pub trailing: Vec<Expr>,
}

impl Predicates {
    pub(in crate::query) fn iter_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        self.leading.iter_mut().chain(&mut self.positional).chain(&mut self.trailing)
    }

    pub(in crate::query) fn is_empty(&self) -> bool {
        self.leading.is_empty() && self.positional.is_empty()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::query) enum Axis {
    Ancestor,
    AncestorOrSelf,
    Attribute,
    Child,
    Descendant,
    DescendantOrSelf,
    Following,
    FollowingSibling,
    Namespace,
    Parent,
    Preceding,
    PrecedingSibling,
    Itself,
}

impl Axis {
    pub(in crate::query) const NAMED: [(&str, Self); 13] = [
        ("ancestor", Self::Ancestor),
        ("ancestor-or-self", Self::AncestorOrSelf),
        ("attribute", Self::Attribute),
        ("child", Self::Child),
        ("descendant", Self::Descendant),
        ("descendant-or-self", Self::DescendantOrSelf),
        ("following", Self::Following),
        ("following-sibling", Self::FollowingSibling),
        ("namespace", Self::Namespace),
        ("parent", Self::Parent),
        ("preceding", Self::Preceding),
        ("preceding-sibling", Self::PrecedingSibling),
        ("self", Self::Itself),
    ];

    /// Whether the axis stays at the node or goes one level down, so that no two nodes reach the
    /// same one.
    pub(in crate::query) fn is_local(self) -> bool {
        matches!(self, Self::Itself | Self::Child | Self::Attribute | Self::Namespace)
    }

    pub(in crate::query) fn descends(self) -> bool {
        matches!(self, Self::Descendant | Self::DescendantOrSelf)
    }

    pub(in crate::query) fn climbs(self) -> bool {
        matches!(self, Self::Parent | Self::Ancestor | Self::AncestorOrSelf)
    }

    pub(in crate::query) fn goes_sideways(self) -> bool {
        !(self.is_local() || self.descends() || self.climbs())
    }

    pub(in crate::query) fn is_reverse(self) -> bool {
        self.climbs() || matches!(self, Self::Preceding | Self::PrecedingSibling)
    }

    pub(in crate::query) fn reaches_far(self) -> bool {
        !self.is_local() && self != Self::Parent
    }
}

pub(in crate::query) enum Test {
    Name(NameTest),
    /// `*`
    AnyName,
    Node,
    Text,
    Comment,
    ProcessingInstruction(Option<Box<str>>),
    /// `@xmlns:p`, which XPath does not count as an attribute. `None` stands for any prefix.
    Declaration(Option<Box<str>>),
    /// `node()` where only elements and the document can lead anywhere, as in `//@id`.
    Container,
}

pub(in crate::query) struct NameTest {
    pub namespace: NamespaceTest,
    /// `None` for `prefix:*`.
    pub local: Option<Box<str>>,
    /// Tells the name tests of one expression apart; counted from 1.
    pub number: u32,
}

pub(in crate::query) enum NamespaceTest {
    /// `*:name`
    Any,
    /// Written without a prefix, in whatever namespace that means.
    Unprefixed,
    /// In no namespace.
    Absent,
    /// The namespace of this entry in the expression's list of prefixes.
    Of(usize),
}

/// A prefix that the expression uses.
pub(in crate::query) struct Prefix {
    pub name: Box<str>,
    pub offset: usize,
    /// `None` leaves it to each document.
    pub uri: Option<Box<str>>,
}
