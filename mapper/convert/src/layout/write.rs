//! A layout as JSON.

use std::fmt::Write;

use super::{Layout, VERSION};
use crate::column_type::ColumnType;
use crate::json::text::JsonText;
use crate::outline::{PathId, Step, TOP, Values};

/// The type of a column whose values are all empty, and of one that has none.
pub(super) const EMPTY: &str = "empty";
pub(super) const UNKNOWN: &str = "unknown";

/// The members of one object, which takes one line.
#[derive(Default)]
struct Line(String);

impl Line {
    fn literal(&mut self, key: &str, json: &str) {
        let comma = if self.0.is_empty() { "" } else { ", " };
        let _ = write!(self.0, "{comma}{}: {json}", string(key));
    }

    fn text(&mut self, key: &str, text: Option<&str>) {
        if let Some(text) = text {
            self.literal(key, &string(text));
        }
    }

    fn flag(&mut self, key: &str, is_set: bool) {
        if is_set {
            self.literal(key, "true");
        }
    }

    fn values(&mut self, kind: Option<ColumnType>, values: Values) {
        let no_type = if values.has_empty { EMPTY } else { UNKNOWN };
        self.text("type", Some(&kind.map_or(no_type.to_owned(), |kind| kind.to_string())));
        if matches!(kind, Some(ColumnType::Integer | ColumnType::Decimal { .. }))
            && values.whole_digits > 0
        {
            self.literal("digits", &values.whole_digits.to_string());
        }
        self.flag("coerce", values.coerces);
    }
}

fn string(text: &str) -> String {
    let mut json = JsonText::default();
    json.string(text);
    String::from_utf8_lossy(json.as_bytes()).into_owned()
}

impl Layout {
    /// The stored form. Every later release reads it.
    pub fn to_json(&self) -> String {
        let records = self.records().map_or("null".to_owned(), string);
        let namespaces = self.namespaces_line();
        let (key, lines) = match self.chosen.is_empty() {
            true => ("paths", self.path_lines()),
            false => ("columns", self.chosen_lines()),
        };
        let lines: Vec<_> = lines.iter().map(|line| format!("\n    {{{}}}", line.0)).collect();
        format!(
            "{{\n  \"version\": {VERSION},\n  \"records\": {records},{namespaces}\n  \"tables\": {},\n  \"{key}\": [{}\n  ]\n}}\n",
            self.outline.folds,
            lines.join(",")
        )
    }

    /// Most layouts have none, and then no such line.
    fn namespaces_line(&self) -> String {
        if self.namespaces.is_empty() {
            return String::new();
        }
        let mut line = Line::default();
        for (prefix, uri) in &self.namespaces {
            line.text(prefix, Some(uri));
        }
        format!("\n  \"namespaces\": {{{}}},", line.0)
    }

    fn chosen_lines(&self) -> Vec<Line> {
        let mut lines = Vec::new();
        for column in &self.chosen {
            let mut line = Line::default();
            line.text("column", Some(&column.name));
            line.flag("repeats", column.repeats);
            line.values(column.value_type(), column.values);
            lines.push(line);
        }
        lines
    }

    fn path_lines(&self) -> Vec<Line> {
        let (outline, names) = (&self.outline, self.names());
        let children = outline.children();
        let line = |id: PathId| {
            let (path, mut line) = (&outline.paths[id], Line::default());
            let has_child =
                |step| children[id].iter().any(|&child| outline.paths[child].step == step);
            line.text("path", Some(&self.outline.path_text(id)));
            // Whether an element inside itself repeats or is optional makes no difference, and is
            // not exact.
            line.flag("repeats", path.facts.repeats && !path.facts.nests);
            line.flag("nests", path.facts.nests);
            line.flag("optional", outline.is_optional(id) && !path.facts.nests);
            line.flag("has_children", path.facts.has_children && !has_child(Step::Element));
            line.flag("has_declarations", path.facts.has_attributes && !has_child(Step::Attribute));
            line.text("table", names[id].table.as_deref());
            if outline.holds_value(id, &children) {
                line.text("column", names[id].column.as_deref());
                line.values(outline.value_type(id), path.values);
            } else {
                // Should a merge bring values, these decide whether the column can have a type.
                let has_blanks = path.values.has_empty || path.values.has_space;
                line.flag("has_empty", has_blanks && !path.facts.has_children);
            }
            line
        };
        self.listing_order(&children).into_iter().map(line).collect()
    }

    /// Each path with those inside it. But records of several names share their columns, whose
    /// order is that of first appearance in any of them.
    fn listing_order(&self, children: &[Vec<PathId>]) -> Vec<PathId> {
        if self.records.is_some() && children[TOP].len() > 1 && !self.outline.folds {
            return (1..children.len()).collect();
        }
        let (mut order, mut unvisited) = (Vec::new(), vec![TOP]);
        while let Some(id) = unvisited.pop() {
            order.extend((id != TOP).then_some(id));
            unvisited.extend(children[id].iter().rev());
        }
        order
    }
}
