//! Finds the `--column` expressions that match in no record of an input, and says why.

use arborxml::{Node, Query, Value};

use crate::advice::leaves_its_context;
use crate::report::Problem;

pub struct EmptyColumns<'a> {
    chosen: &'a [(&'a str, Query)],
    /// The columns without a match so far. None until a record has been seen.
    empty: Option<Vec<Empty<'a>>>,
}

struct Empty<'a> {
    name: &'a str,
    query: &'a Query,
    /// Taken from the first record, because records are not kept.
    reason: Option<String>,
    /// Whether that record has an attribute that the expression names without its `@`.
    lacks_at_sign: bool,
}

impl<'a> EmptyColumns<'a> {
    pub fn among(chosen: &'a [(&'a str, Query)]) -> Self {
        Self { chosen, empty: None }
    }

    pub fn observe(&mut self, record: Node<'_>) {
        let misses = |query: &Query| matches!(query.evaluate(record), Ok(Value::Nodes(nodes)) if nodes.is_empty());
        if let Some(empty) = &mut self.empty {
            empty.retain(|column| misses(column.query));
        } else {
            let missing = self.chosen.iter().filter(|(_, query)| misses(query));
            let explained = missing.map(|(name, query)| Empty {
                name,
                query,
                reason: query.explain_empty(record),
                lacks_at_sign: record.attribute(query.as_str()).is_some(),
            });
            self.empty = Some(explained.collect());
        }
    }

    pub fn warnings(self) -> impl Iterator<Item = Problem> {
        self.empty.into_iter().flatten().map(|Empty { name, query, reason, lacks_at_sign }| {
            let expression = query.as_str();
            let why = reason.map(|why| format!("; in the first, {why}")).unwrap_or_default();
            let warning = Problem::warning(format!(
                "column `{name}` is empty: `{expression}` matched in no record{why}"
            ));
            if lacks_at_sign {
                warning.with_hint(format!("the attribute is `@{expression}`"))
            } else if leaves_its_context(expression) {
                warning.with_hint(
                    "a column starts at the record and sees nothing outside it; \
                     for a parent's value, give the parent to --records",
                )
            } else {
                warning
            }
        })
    }
}
