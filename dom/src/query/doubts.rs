//! What is valid XPath, yet cannot be what was meant.

use super::syntax::ast::{Comparison, Expr};
use super::value::parse_number;
use super::{Query, QueryOptions, Value, error_at};
use crate::base::error::quoted;
use crate::base::{Result, Warning};

/// `<`, `<=`, `>` or `>=` with a string that is no number, such as a date. XPath 1.0 orders only
/// numbers, so the comparison is false for every node, and its negation true.
#[derive(Clone)]
pub(super) struct TextOrdering {
    operator: &'static str,
    text: String,
    offset: usize,
}

impl TextOrdering {
    pub(super) fn find(
        how: Comparison,
        operand: &Expr,
        offset: usize,
        options: &QueryOptions,
    ) -> Option<Self> {
        let operator = match how {
            Comparison::Equal | Comparison::NotEqual => return None,
            Comparison::Less => "<",
            Comparison::LessOrEqual => "<=",
            Comparison::Greater => ">",
            Comparison::GreaterOrEqual => ">=",
        };
        let text = match operand {
            Expr::Literal(text) => &**text,
            Expr::Variable(variable) => match options.variables.get(&variable.name)? {
                Value::String(text) => text,
                _ => return None,
            },
            _ => return None,
        };
        parse_number(text).is_nan().then(|| Self { operator, text: text.into(), offset })
    }

    fn message(&self) -> String {
        let (operator, text) = (self.operator, quoted(&self.text));
        format!("`{operator}` compares numbers, and {text} is none, so this is never true")
    }

    fn hint(&self) -> String {
        format!("to order text or dates use compare(), as in `compare(a, b) {} 0`", self.operator)
    }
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
        let warning = |it: &TextOrdering| Warning::new(format!("{}; {}", it.message(), it.hint()));
        self.0.text_orderings.iter().map(warning).collect()
    }

    /// The first of [`Query::warnings`] as an error.
    pub(crate) fn refuse_doubts(&self) -> Result<()> {
        let Some(doubt) = self.0.text_orderings.first() else { return Ok(()) };
        Err(error_at(self.as_str(), doubt.offset, doubt.message()).with_hint(doubt.hint()))
    }

    /// Whether the options give `$name` a value.
    pub(crate) fn has_variable(&self, name: &str) -> bool {
        self.0.options.variables.get(name).is_some()
    }
}
