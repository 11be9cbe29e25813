//! The `query` fields of a type and of the types inside it, which a stream must know beforehand.

use arborxml_dom::__private::Reach;
use arborxml_dom::Query;

use super::Naming;

/// Reports the `query` fields of one type, and the types of its other fields.
pub type ListQueries = fn(&mut Queries);

/// Gathers what the `query` fields of a record's type can see.
#[derive(Debug, Default)]
pub struct Queries {
    reach: Reach,
    /// How far inside the record the element of the current type is, at least.
    levels: usize,
    /// Each type with the fewest levels that it was seen at. Types may hold themselves.
    seen: Vec<(&'static str, usize)>,
}

impl Queries {
    /// That of the type with this naming, read from a record.
    pub(crate) fn reach(naming: Naming) -> Reach {
        let mut queries = Self::default();
        queries.inner(0, naming);
        queries.reach
    }

    /// Whether the fields of `T` are yet to be reported.
    pub fn is_new<T>(&mut self) -> bool {
        let name = std::any::type_name::<T>();
        let is_new = !self.seen.iter().any(|seen| seen.0 == name && seen.1 <= self.levels);
        self.seen.extend(is_new.then_some((name, self.levels)));
        is_new
    }

    pub fn query(&mut self, expression: &str) {
        // A malformed one is reported, with its field, when the type is read.
        if let Ok(query) = Query::new(expression) {
            self.reach.add(&query, self.levels);
        }
    }

    /// A field whose type is read from an element so many levels further in.
    pub fn inner(&mut self, levels: usize, naming: Naming) {
        self.levels += levels;
        naming.queries.inspect(|list| list(self));
        self.levels -= levels;
    }
}
