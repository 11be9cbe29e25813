//! Which paths of an outline become columns, and what those are called.

use foldhash::HashSet;

use super::{Outline, PathId, Step};
use crate::column_type::ColumnType;

/// Where records differ in name, these hold the name and the record's own text.
pub(crate) const NAME_COLUMN: &str = "#name";
const TEXT_COLUMN: &str = "#text";

/// What a flag holds where its element is present.
pub(crate) const PRESENT: &str = "true";

#[derive(Clone, Debug)]
pub(crate) struct PathColumn {
    pub path: PathId,
    pub name: String,
    /// The element is always empty and sometimes absent, so all it says is that it is there.
    pub is_flag: bool,
}

impl Outline {
    /// For each path its attributes and then its elements, in the order of first appearance.
    pub(crate) fn children(&self) -> Vec<Vec<PathId>> {
        let mut children = vec![Vec::new(); self.paths.len()];
        for step in [Step::Attribute, Step::Element] {
            for (id, path) in self.paths.iter().enumerate().skip(1).filter(|it| it.1.step == step) {
                children[path.parent].push(id);
            }
        }
        children
    }

    /// Whether an attribute, or the text of an element, is at this path.
    pub(crate) fn holds_value(&self, id: PathId, children: &[Vec<PathId>]) -> bool {
        let facts = self.paths[id].facts;
        facts.has_text || (children[id].is_empty() && !facts.has_children)
    }

    /// Whether an element that could have this path is somewhere without it.
    pub(crate) fn is_optional(&self, id: PathId) -> bool {
        let path = &self.paths[id];
        path.holders < self.paths[path.parent].count
    }

    /// The type that holds all values at a path. `None` if there are none, or only empty ones.
    pub(crate) fn value_type(&self, id: PathId) -> Option<ColumnType> {
        self.paths[id].values.column_type(self.paths[id].facts.has_children)
    }

    /// The columns of a table whose rows are the elements at `top`. `is_elsewhere` tells the paths
    /// that have a table of their own, and `taken` are the names of the columns before these.
    pub(crate) fn columns(
        &self,
        top: PathId,
        children: &[Vec<PathId>],
        is_elsewhere: impl Fn(PathId) -> bool,
        taken: &[&str],
    ) -> Vec<PathColumn> {
        let own_text = if self.tops_differ { TEXT_COLUMN } else { self.name(top) };
        let mut columns = Vec::new();
        let mut dotted = String::new();
        let mut unvisited = vec![(top, 0, false)];
        while let Some((id, parent_length, may_be_absent)) = unvisited.pop() {
            dotted.truncate(parent_length);
            if id != top {
                self.push_step(&mut dotted, id);
            }
            let may_be_absent = may_be_absent || (id != top && self.is_optional(id));
            if self.holds_value(id, children) {
                let path = &self.paths[id];
                let usual = if id == top { own_text } else { &dotted };
                let name = path.column_name.as_deref().unwrap_or(usual).to_owned();
                let is_empty = path.step == Step::Element && self.value_type(id).is_none();
                columns.push(PathColumn { path: id, name, is_flag: is_empty && may_be_absent });
            }
            let inside = children[id].iter().rev().filter(|&&child| !is_elsewhere(child));
            unvisited.extend(inside.map(|&child| (child, dotted.len(), may_be_absent)));
        }
        make_distinct(&mut columns, taken);
        columns
    }

    /// An attribute goes without `@` where it can, since a spreadsheet takes that for a formula.
    fn push_step(&self, dotted: &mut String, id: PathId) {
        let (path, name) = (&self.paths[id], self.name(id));
        if !dotted.is_empty() {
            dotted.push('.');
        }
        if path.step == Step::Attribute && self.find(path.parent, name, Step::Element).is_some() {
            dotted.push('@');
        }
        dotted.push_str(name);
    }
}

/// Names may hold dots themselves, so two paths can spell one column. No name holds `#`.
fn make_distinct(columns: &mut [PathColumn], taken: &[&str]) {
    let mut taken: HashSet<String> = taken.iter().map(|&name| name.to_owned()).collect();
    for PathColumn { name, .. } in columns {
        let (length, mut copy) = (name.len(), 1);
        while !taken.insert(name.clone()) {
            copy += 1;
            name.replace_range(length.., &format!("#{copy}"));
        }
    }
}
