//! A layout from JSON, which a person may have edited.

use std::collections::BTreeMap;

use arborxml_dom::__private::{ErrorInternals, is_qname, quoted};
use arborxml_dom::{Error, ErrorKind, Result};

use super::write::{EMPTY, UNKNOWN};
use super::{ChosenLayout, Layout, Names, VERSION};
use crate::column_type::ColumnType;
use crate::column_type::LONG_PRECISION;
use crate::json::tape::{Kind, Tape};
use crate::outline::{Facts, PathId, Step, TOP, Values};

const TOP_KEYS: &[&str] = &["version", "records", "namespaces", "tables", "paths", "columns"];
const CHOSEN_KEYS: &[&str] = &["column", "repeats", "type", "digits", "coerce"];
const PATH_KEYS: &[&str] = &[
    "path",
    "repeats",
    "nests",
    "optional",
    "has_empty",
    "has_children",
    "has_declarations",
    "table",
    "column",
    "type",
    "digits",
    "coerce",
];

/// An object on the tape.
#[derive(Clone, Copy)]
struct Object<'t> {
    tape: &'t Tape<'t>,
    index: usize,
}

impl<'t> Object<'t> {
    fn error(self, message: impl Into<String>, index: usize) -> Error {
        Error::new(ErrorKind::Convert, message)
            .in_text(self.tape.source, self.tape.items[index].offset)
    }

    /// A key that is misspelled or repeated would otherwise do nothing, in silence.
    fn check_keys(self, known: &[&str]) -> Result<()> {
        if self.tape.items[self.index].kind != Kind::Object {
            return Err(self.error("a layout has an object here", self.index));
        }
        for key in self.tape.children(self.index) {
            let name = &*self.tape.items[key].text;
            if !known.contains(&name) {
                let error = self.error(format!("a layout has no key {} here", quoted(name)), key);
                return Err(error.with_hint(format!("the keys are {}", known.join(", "))));
            } else if self.find(name) != Some(key + 1) {
                return Err(self.error(format!("the key {} is given twice", quoted(name)), key));
            }
        }
        Ok(())
    }

    fn find(self, key: &str) -> Option<usize> {
        let mut keys = self.tape.children(self.index);
        keys.find(|&index| self.tape.items[index].text == key).map(|index| index + 1)
    }

    /// The value of `key`, unless it is absent or null. `read` takes its index and its text.
    fn get<T>(
        self,
        key: &str,
        kind: Kind,
        what: &str,
        read: impl FnOnce(usize, &'t str) -> Option<T>,
    ) -> Result<Option<T>> {
        let items = &self.tape.items;
        let Some(index) = self.find(key).filter(|&index| items[index].kind != Kind::Null) else {
            return Ok(None);
        };
        let value = (items[index].kind == kind).then(|| read(index, &items[index].text)).flatten();
        value.map(Some).ok_or_else(|| self.error(format!("{} must be {what}", quoted(key)), index))
    }

    fn text(self, key: &str) -> Result<Option<&'t str>> {
        self.get(key, Kind::String, "a string that is not empty", |_, text| {
            (!text.is_empty()).then_some(text)
        })
    }

    fn required_text(self, key: &str) -> Result<&'t str> {
        self.text(key)?.ok_or_else(|| self.error(format!("{} is missing", quoted(key)), self.index))
    }

    fn flag(self, key: &str) -> Result<bool> {
        Ok(self
            .get(key, Kind::Literal, "true or false", |_, text| text.parse().ok())?
            .unwrap_or(false))
    }

    fn objects(self, key: &str, known: &[&str]) -> Result<Vec<Self>> {
        let array = self.get(key, Kind::Array, "an array", |index, _| Some(index))?;
        let items = array.into_iter().flat_map(|array| self.tape.children(array));
        items
            .map(|index| Self { index, ..self })
            .map(|it| it.check_keys(known).map(|()| it))
            .collect()
    }

    /// An object whose values are all strings.
    fn strings(self, key: &str) -> Result<BTreeMap<String, String>> {
        let mut strings = BTreeMap::new();
        let Some(index) = self.get(key, Kind::Object, "an object", |index, _| Some(index))? else {
            return Ok(strings);
        };
        let object = Self { index, ..self };
        let names: Vec<_> =
            self.tape.children(index).map(|key| &*self.tape.items[key].text).collect();
        object.check_keys(&names)?;
        for name in names {
            let text =
                object.get(name, Kind::String, "a string", |_, text| Some(text.to_owned()))?;
            strings.extend(text.map(|text| (name.to_owned(), text)));
        }
        Ok(strings)
    }

    fn values(self) -> Result<Values> {
        let name = self.text("type")?.unwrap_or(UNKNOWN);
        let parse = || {
            name.parse::<ColumnType>().map_err(|error| {
                error.in_text(
                    self.tape.source,
                    self.tape.items[self.find("type").unwrap_or(self.index)].offset,
                )
            })
        };
        let kind = (![EMPTY, UNKNOWN].contains(&name)).then(parse).transpose()?;
        let read_digits = |_, text: &str| text.parse().ok().filter(|&it| it <= LONG_PRECISION);
        let whole_digits =
            self.get("digits", Kind::Literal, "a number up to 38", read_digits)?.unwrap_or(0);
        let coerces = self.flag("coerce")? && kind.is_some();
        Ok(Values { kind, whole_digits, has_empty: name == EMPTY, coerces, ..Values::default() })
    }
}

impl Layout {
    /// Reads the stored form.
    ///
    /// # Errors
    ///
    /// If it is no layout, or one of a later version. The error has the line and column.
    pub fn from_json(json: &str) -> Result<Self> {
        let tape = Tape::parse(json.trim_start_matches('\u{FEFF}'), 8)?;
        if tape.children(0).count() != 1 || tape.items[1].kind != Kind::Object {
            return Err(Error::new(ErrorKind::Convert, "a layout is one JSON object"));
        }
        let top = Object { tape: &tape, index: 1 };
        match top.get("version", Kind::Literal, "a number", |_, text| Some(text))? {
            Some(VERSION) => top.check_keys(TOP_KEYS)?,
            Some(other) => {
                let message = format!(
                    "the layout has version {other}, and this release reads version {VERSION}"
                );
                return Err(top.error(message, top.find("version").unwrap_or(top.index)));
            }
            None => return Err(top.error("this is no layout: it has no `version`", top.index)),
        }

        let mut layout = Self::new(top.text("records")?, top.flag("tables")?, Vec::new());
        layout.namespaces = top.strings("namespaces")?;
        for line in top.objects("columns", CHOSEN_KEYS)? {
            let (name, repeats) = (line.required_text("column")?.to_owned(), line.flag("repeats")?);
            layout.chosen.push(ChosenLayout { name, repeats, values: line.values()? });
        }
        let mut named = Vec::new();
        for line in top.objects("paths", PATH_KEYS)? {
            let (table, column) =
                (line.text("table")?.map(String::from), line.text("column")?.map(String::from));
            named.push((layout.read_path(line)?, Names { table, column }));
        }
        if layout.outline.folds {
            layout.outline.check_size(true)?;
        }
        layout.keep_unusual_names(named);
        Ok(layout)
    }

    fn read_path(&mut self, line: Object<'_>) -> Result<PathId> {
        let text = line.required_text("path")?;
        let refuse =
            |why: &str| Err(line.error(format!("the path {} {why}", quoted(text)), line.index));
        let (above, last) = text.rsplit_once('/').unwrap_or(("", text));
        let (name, step) =
            last.strip_prefix('@').map_or((last, Step::Element), |it| (it, Step::Attribute));
        let mut steps = above.split('/').filter(|_| !above.is_empty());
        let Some(parent) =
            steps.try_fold(TOP, |parent, name| self.outline.find(parent, name, Step::Element))
        else {
            return refuse("needs a line for its parent before it");
        };
        if !is_qname(name) || (parent == TOP && step == Step::Attribute) {
            return refuse("is not names joined by `/`, with `@` before an attribute");
        }
        let known = self.outline.paths.len();
        let id = self.outline.enter_name(parent, name, step);
        if id < known {
            return refuse("is there already");
        }

        let parent = &mut self.outline.paths[parent].facts;
        *(if step == Step::Element {
            &mut parent.has_children
        } else {
            &mut parent.has_attributes
        }) = true;
        let path = &mut self.outline.paths[id];
        path.values = line.values()?;
        path.values.has_empty |= line.flag("has_empty")?;
        path.facts = Facts {
            repeats: line.flag("repeats")? && step == Step::Element,
            nests: line.flag("nests")?,
            has_attributes: line.flag("has_declarations")?,
            has_children: line.flag("has_children")?,
            has_text: path.values.kind.is_some(),
        };
        // As if there were one element at each path, which merging adds up rightly.
        path.count = 1;
        path.holders = u64::from(!line.flag("optional")?);
        Ok(id)
    }

    /// The usual names are not kept, because they may have to change when layouts are merged.
    fn keep_unusual_names(&mut self, named: Vec<(PathId, Names)>) {
        let usual = self.names();
        for (id, Names { table, column }) in named {
            let path = &mut self.outline.paths[id];
            path.table_name =
                table.filter(|name| Some(name) != usual[id].table.as_ref()).map(Into::into);
            path.column_name =
                column.filter(|name| Some(name) != usual[id].column.as_ref()).map(Into::into);
        }
    }
}
