//! The parts of an expression that records and their columns ask about.

use super::syntax::ast::{Expr, Start};
use super::{Query, QueryOptions, error_at};
use crate::base::Result;

/// The first steps of a path.
#[derive(Clone, Debug)]
pub struct PathStart {
    /// The same for two paths that begin with the same steps, however those are joined.
    pub key: String,
    /// Selects what these steps do.
    pub query: Query,
}

impl Query {
    /// Compiles the predicates of a record path, to be evaluated on a record.
    pub(crate) fn of_predicates(predicates: &str, options: &QueryOptions) -> Result<Self> {
        let source = format!("self::*{predicates}");
        let query = Self::with_options(&source, options)?;
        let step = match &query.0.expr {
            Expr::Path(path) if path.steps.len() == 1 => &path.steps[0],
            _ => {
                let message = "only the last step of a record path can have predicates";
                return Err(error_at(predicates, 0, message).with_hint(
                    "test an ancestor from the record, as in `//port[../@up = 'yes']`",
                ));
            }
        };
        if !step.predicates.positional.is_empty() {
            return Err(error_at(predicates, 0, "a record cannot be chosen by its position")
                .with_hint("test what it holds, as in `//port[@id = 22]`"));
        }
        Ok(query)
    }

    /// Whether it asks for the position of its own context, and not only inside predicates.
    pub(crate) fn uses_position(&self) -> bool {
        self.0.expr.uses_position()
    }

    /// Whether its options give the variable a value.
    pub(crate) fn binds(&self, variable: &str) -> bool {
        self.0.options.variables.get(variable).is_some()
    }

    /// If this is a path: its first step, its first two, and so on.
    pub(crate) fn path_starts(&self) -> Vec<PathStart> {
        let (Expr::Path(path), source) = (&self.0.expr, self.as_str()) else { return Vec::new() };
        let mut key = match path.start {
            Start::Context => String::new(),
            Start::Root => "/".to_owned(),
            Start::Filter(..) => return Vec::new(),
        };
        let mut starts = Vec::new();
        for step in &path.steps {
            let test = source.get(step.test_span.start..step.span.end).unwrap_or_default();
            key += &format!("{:?}::{}/", step.axis, test.trim_start_matches('/').trim());
            // The step that `//` stands for has no text of its own.
            let text = source.get(path.offset..step.span.end).filter(|_| !step.span.is_empty());
            if let Some(Ok(query)) = text.map(|text| Self::with_options(text, &self.0.options)) {
                starts.push(PathStart { key: key.clone(), query });
            }
        }
        starts
    }
}

impl QueryOptions {
    /// Each prefix that is bound, with its namespace.
    pub(crate) fn bindings(&self) -> impl Iterator<Item = (&String, &String)> {
        self.namespaces.iter()
    }

    /// The namespace that an element's name with this prefix must have, which is empty for none.
    /// `None` leaves it to the document.
    pub(crate) fn element_namespace(&self, prefix: &str) -> Option<&str> {
        self.uri_of(prefix).or((self.strict_namespaces && prefix.is_empty()).then_some(""))
    }
}
