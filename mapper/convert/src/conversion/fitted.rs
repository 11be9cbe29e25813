//! A layout made ready for one conversion.

use arborxml_dom::__private::RecordPath;
use arborxml_dom::{Node, Result};

use super::{Conversion, misuse};
use crate::layout::Layout;
use crate::outline::{Outline, Step, TOP};

#[derive(Debug)]
pub(crate) struct Fitted {
    pub layout: Layout,
    /// What is converted has its top: a record of any name, or else what is above the tables or
    /// the root element.
    pub outline: Outline,
}

impl Fitted {
    pub fn new(conversion: &Conversion, mut layout: Layout) -> Result<Self> {
        let records = conversion.path.as_ref().map(RecordPath::as_str);
        layout.check_describes(records, conversion.chosen.names())?;
        match (conversion.as_tables, layout.outline.folds) {
            (true, _) if !conversion.chosen.is_empty() => {
                return Err(misuse("linked tables cannot have chosen columns"));
            }
            (true, false) => layout.fold(),
            (false, true) => layout.unfold()?,
            _ => {}
        }
        if conversion.as_tables {
            layout.outline.check_size(true)?;
        }
        if conversion.strings {
            layout.forget_types();
        }
        for (column, kind) in &conversion.types {
            layout.set_type(column, *kind)?;
        }

        let (mut outline, paths) = match records.is_some() && !conversion.as_tables {
            true => layout.outline.of_records(),
            false => (layout.outline.clone(), (0..layout.outline.paths.len()).collect()),
        };
        for (stored, id) in layout.outline.paths.iter_mut().zip(paths) {
            // A record and the root element are never arrays.
            if stored.parent != TOP
                && stored.step == Step::Element
                && conversion.json.forces_array(&outline, id)
            {
                stored.facts.repeats = true;
                outline.paths[id].facts.repeats = true;
            }
        }
        Ok(Self { layout, outline })
    }

    /// Whether the layout has records of this name.
    pub fn knows(&self, record: Node<'_>) -> bool {
        let name = record.qualified_name();
        match self.outline.tops_differ || self.outline.is_empty() {
            true => self.layout.outline.find(TOP, name, Step::Element).is_some(),
            false => self.outline.name(TOP) == name,
        }
    }

    /// For each path, whether it may have text. In a table, a flag may not.
    pub fn takes_text(&self, is_table: bool) -> Vec<bool> {
        let (outline, children) = (&self.outline, self.outline.children());
        let mut takes: Vec<_> =
            (0..children.len()).map(|id| outline.holds_value(id, &children)).collect();
        if is_table && !outline.is_empty() {
            for column in outline.columns(TOP, &children, |_| false, &[]) {
                takes[column.path] = !column.is_flag;
            }
        }
        takes
    }
}
