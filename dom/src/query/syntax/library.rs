//! The functions an expression can call, with their signatures.

use std::ops::RangeInclusive;

use crate::query::value::Type;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::query) enum Function {
    Last,
    Position,
    Count,
    Id,
    LocalName,
    NamespaceUri,
    Name,
    String,
    Concat,
    StartsWith,
    EndsWith,
    Contains,
    SubstringBefore,
    SubstringAfter,
    Substring,
    StringLength,
    NormalizeSpace,
    Translate,
    LowerCase,
    UpperCase,
    StringJoin,
    Matches,
    Replace,
    Boolean,
    Not,
    True,
    False,
    Lang,
    Number,
    Sum,
    Floor,
    Ceiling,
    Round,
    Compare,
    Min,
    Max,
    Avg,
    DistinctValues,
    Tokenize,
    /// A list of strings and its predicates. It is written with brackets, and has no name.
    Filter,
    /// `.` in such a predicate.
    ListItem,
}

/// Name, function, result and number of arguments. A lone optional argument defaults to `.`.
type Signature = (&'static str, Function, Type, RangeInclusive<usize>);

pub(super) static SIGNATURES: [Signature; 39] = [
    ("last", Function::Last, Type::Number, 0..=0),
    ("position", Function::Position, Type::Number, 0..=0),
    ("count", Function::Count, Type::Number, 1..=1),
    ("id", Function::Id, Type::Nodes, 1..=1),
    ("local-name", Function::LocalName, Type::String, 0..=1),
    ("namespace-uri", Function::NamespaceUri, Type::String, 0..=1),
    ("name", Function::Name, Type::String, 0..=1),
    ("string", Function::String, Type::String, 0..=1),
    ("concat", Function::Concat, Type::String, 2..=usize::MAX),
    ("starts-with", Function::StartsWith, Type::Boolean, 2..=2),
    ("ends-with", Function::EndsWith, Type::Boolean, 2..=2),
    ("contains", Function::Contains, Type::Boolean, 2..=2),
    ("substring-before", Function::SubstringBefore, Type::String, 2..=2),
    ("substring-after", Function::SubstringAfter, Type::String, 2..=2),
    ("substring", Function::Substring, Type::String, 2..=3),
    ("string-length", Function::StringLength, Type::Number, 0..=1),
    ("normalize-space", Function::NormalizeSpace, Type::String, 0..=1),
    ("translate", Function::Translate, Type::String, 3..=3),
    ("lower-case", Function::LowerCase, Type::String, 1..=1),
    ("upper-case", Function::UpperCase, Type::String, 1..=1),
    ("string-join", Function::StringJoin, Type::String, 1..=2),
    ("matches", Function::Matches, Type::Boolean, 2..=3),
    ("replace", Function::Replace, Type::String, 3..=4),
    ("boolean", Function::Boolean, Type::Boolean, 1..=1),
    ("not", Function::Not, Type::Boolean, 1..=1),
    ("true", Function::True, Type::Boolean, 0..=0),
    ("false", Function::False, Type::Boolean, 0..=0),
    ("lang", Function::Lang, Type::Boolean, 1..=1),
    ("number", Function::Number, Type::Number, 0..=1),
    ("sum", Function::Sum, Type::Number, 1..=1),
    ("floor", Function::Floor, Type::Number, 1..=1),
    ("ceiling", Function::Ceiling, Type::Number, 1..=1),
    ("round", Function::Round, Type::Number, 1..=1),
    ("compare", Function::Compare, Type::Number, 2..=2),
    ("min", Function::Min, Type::Number, 1..=1),
    ("max", Function::Max, Type::Number, 1..=1),
    ("avg", Function::Avg, Type::Number, 1..=1),
    // Of anything but nodes it gives a list of strings.
    ("distinct-values", Function::DistinctValues, Type::Nodes, 1..=1),
    ("tokenize", Function::Tokenize, Type::Strings, 1..=3),
];

impl Function {
    /// Whether the argument must be nodes, to which no other type converts.
    pub(super) fn takes_nodes(self) -> bool {
        matches!(self, Self::Count | Self::Sum | Self::LocalName | Self::NamespaceUri | Self::Name)
    }

    /// Whether a list of strings may stand for those nodes.
    pub(super) fn takes_list(self) -> bool {
        matches!(self, Self::Count | Self::Sum)
    }

    /// Which argument holds the flags, for a function whose second is a regular expression.
    pub(in crate::query) fn flags_argument(self) -> Option<usize> {
        match self {
            Self::Matches | Self::Tokenize => Some(2),
            Self::Replace => Some(3),
            _ => None,
        }
    }
}

/// For an error message: "1 argument", "2 or 3 arguments".
pub(super) fn describe_arity(arity: &RangeInclusive<usize>) -> String {
    match (*arity.start(), *arity.end()) {
        (0, 0) => "no arguments".into(),
        (1, 1) => "1 argument".into(),
        (least, usize::MAX) => format!("{least} or more arguments"),
        (least, most) if least == most => format!("{least} arguments"),
        (least, most) => format!("{least} or {most} arguments"),
    }
}

/// The function that `name` differs from only in case, punctuation, a prefix or a last letter.
pub(super) fn similar_to(name: &str) -> Option<&'static str> {
    let letters = |name: &str| name.to_lowercase().replace(['-', '_'], "");
    let wanted = letters(name.rsplit(':').next().unwrap_or(name));
    SIGNATURES.iter().map(|signature| signature.0).find(|known| {
        let known = letters(known);
        known.len().abs_diff(wanted.len()) <= 1
            && (known.starts_with(&wanted) || wanted.starts_with(&known))
    })
}
