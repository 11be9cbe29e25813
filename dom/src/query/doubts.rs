//! What is valid XPath, yet cannot be what was meant.

use super::syntax::ast::{Arithmetic, Comparison, Expr};
use super::value::parse_number;
use super::{Query, QueryOptions, Value, error_at};
use crate::base::error::quoted;
use crate::base::{Error, ErrorKind, Result, Warning};

/// `<`, `<=`, `>` or `>=` with a string that is no number, such as a date. XPath 1.0 orders only
/// numbers, so the comparison is false for every node, and its negation true.
#[derive(Clone)]
pub(super) struct TextOrdering {
    message: String,
    hint: String,
    offset: usize,
}

impl TextOrdering {
    pub(super) fn find(
        how: Comparison,
        operand: &Expr,
        offset: usize,
        options: &QueryOptions,
    ) -> Option<Self> {
        let operator = ordering_operator(how)?;
        if let Some(date) = unquoted_date(operand) {
            let message = format!("without quotes, `{date}` is a subtraction and no date");
            let hint = format!("use compare(), as in `compare(a, '{date}') {operator} 0`");
            return Some(Self { message, hint, offset });
        }
        let text = match operand {
            Expr::Literal(text) => &**text,
            Expr::Variable(variable) => match options.variables.get(&variable.name)? {
                Value::String(text) => text,
                _ => return None,
            },
            _ => return None,
        };
        if !parse_number(text).is_nan() {
            return None;
        }
        let text = quoted(text);
        let message =
            format!("`{operator}` compares numbers, and {text} is none, so this is never true");
        Some(Self { message, hint: compare_hint(operator), offset })
    }
}

/// The same mistake where only the document shows it: both sides hold dates, times or versions, or
/// one a date and the other a year.
///
/// Other text is let through, since `n/a` among numbers is rightly neither less nor greater.
pub(super) fn ordered_dates(left: &str, how: Comparison, right: &str) -> Option<Error> {
    let operator = ordering_operator(how)?;
    let (left, right) = (left.trim(), right.trim());
    let culprit = if is_like_date(left) && is_like_date(right) {
        format!("{} and {} are none", quoted(left), quoted(right))
    } else if starts_with_month(left) && is_year(right) {
        format!("{} is none", quoted(left))
    } else if is_year(left) && starts_with_month(right) {
        format!("{} is none", quoted(right))
    } else {
        return None;
    };
    let message = format!("`{operator}` compares numbers, and {culprit}, so this is never true");
    Some(Error::new(ErrorKind::Query, message).with_hint(compare_hint(operator)))
}

fn is_year(text: &str) -> bool {
    text.len() == "2024".len() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// As `2024-01` and `2024-01-31T12:00:00` do.
fn starts_with_month(text: &str) -> bool {
    let is_month = |rest: &str| rest.starts_with(|c: char| c.is_ascii_digit());
    text.split_once('-').is_some_and(|(year, rest)| is_year(year) && is_month(rest))
}

/// Whether the text starts with groups of digits that make no number, as `2024-01-31`, `12:30` and
/// `1.2.3` do, but not `1.5px`.
fn is_like_date(text: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    let ends_groups = |c: char| !is_digit(c) && !"-/:.T".contains(c);
    let groups = text.trim_start().split(ends_groups).next().unwrap_or_default();
    let groups = groups.trim_end_matches(|c| !is_digit(c));
    groups.starts_with(is_digit) && parse_number(groups).is_nan()
}

/// The date that `2024-01-31` was meant to be.
fn unquoted_date(operand: &Expr) -> Option<String> {
    use {Arithmetic::Subtract, Expr::Number};
    let Expr::Compute(first, rest) = operand else { return None };
    let (Number(year), [(Subtract, Number(month)), (Subtract, Number(day))]) =
        (&**first, &rest[..])
    else {
        return None;
    };
    let is_date = (1900.0..=9999.0).contains(year)
        && (1.0..=12.0).contains(month)
        && (1.0..=31.0).contains(day);
    is_date.then(|| format!("{year}-{month:02}-{day:02}"))
}

fn ordering_operator(how: Comparison) -> Option<&'static str> {
    match how {
        Comparison::Equal | Comparison::NotEqual => None,
        Comparison::Less => Some("<"),
        Comparison::LessOrEqual => Some("<="),
        Comparison::Greater => Some(">"),
        Comparison::GreaterOrEqual => Some(">="),
    }
}

fn compare_hint(operator: &str) -> String {
    format!("to order text or dates use compare(), as in `compare(a, b) {operator} 0`")
}

impl Query {
    /// Likely mistakes in the expression. It is evaluated as XPath says all the same, but an
    /// [`Edit`](crate::Edit) refuses it.
    ///
    /// ```
    /// let query = arborxml_dom::Query::new("//e[@date >= '2023-01-01']")?;
    /// assert!(query.warnings()[0].message().contains("compare()"));
    /// # Ok::<(), arborxml_dom::Error>(())
    /// ```
    pub fn warnings(&self) -> Vec<Warning> {
        let warning = |it: &TextOrdering| Warning::new(format!("{}; {}", it.message, it.hint));
        self.0.text_orderings.iter().map(warning).collect()
    }

    /// The first of [`Query::warnings`] as an error.
    pub(crate) fn refuse_doubts(&self) -> Result<()> {
        let Some(doubt) = self.0.text_orderings.first() else { return Ok(()) };
        Err(error_at(self.as_str(), doubt.offset, &doubt.message).with_hint(doubt.hint.clone()))
    }

    /// The same query, but failing where it meets [`ordered_dates`].
    pub(crate) fn refusing_ordered_dates(self) -> Self {
        if !self.as_str().contains(['<', '>']) {
            return self;
        }
        let mut options = self.0.options.clone();
        options.refuses_ordered_dates = true;
        Self::with_options(self.as_str(), &options).unwrap_or(self)
    }

    /// Whether the options give `$name` a value.
    pub(crate) fn has_variable(&self, name: &str) -> bool {
        self.0.options.variables.get(name).is_some()
    }
}
