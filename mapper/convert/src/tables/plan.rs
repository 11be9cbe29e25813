//! The tables and columns of a result, and where each path goes.

use arborxml_dom::__private::{WarningInternals, quoted};
use arborxml_dom::{Error, ErrorKind, Result, Warning};

use crate::column_type::ColumnType;
use crate::conversion::{Conversion, misuse};
use crate::outline::{NAME_COLUMN, Outline, PathColumn, PathId, TOP};

/// Readers of Parquet recurse on lists, and some refuse deep ones.
const DEEPEST_LIST: usize = 24;
const ONLY_TABLE: &str = "records";

#[derive(Debug)]
pub(super) struct Plan {
    pub tables: Vec<Table>,
    /// Those of each table stand together.
    pub columns: Vec<Column>,
    /// Of linked tables, one for each. Else the record, and then each element that repeats in it.
    pub groups: Vec<Group>,
    /// By path.
    pub roles: Vec<Role>,
    pub is_linked: bool,
}

#[derive(Debug)]
pub(super) struct Table {
    pub name: String,
    pub columns: std::ops::Range<usize>,
}

#[derive(Debug)]
pub(super) struct Column {
    pub name: String,
    pub kind: ColumnType,
    pub coerces: bool,
    pub is_flag: bool,
    may_differ_in_zeros: bool,
    /// In how many lists its values are.
    pub depth: u8,
}

/// An element that gives one value to each of some columns: a row, or an item of lists.
#[derive(Debug, Default)]
pub(super) struct Group {
    /// Those whose paths lead through no other group.
    pub own_columns: Vec<usize>,
    /// In a table with lists: also those of the groups inside.
    pub all_columns: Vec<usize>,
    /// In a table with lists: the groups directly inside.
    pub inner: Vec<usize>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Role {
    pub column: Option<usize>,
    pub group: Option<usize>,
}

impl Plan {
    /// Without `is_typed`, every column is a string.
    pub fn new(conversion: &Conversion, is_typed: bool) -> Result<Self> {
        let fitted = conversion.fitted()?;
        let outline = &fitted.outline;
        let roles = vec![Role::default(); outline.paths.len()];
        let is_linked = conversion.as_tables;
        let mut plan =
            Self { tables: Vec::new(), columns: Vec::new(), groups: Vec::new(), roles, is_linked };
        if is_linked {
            plan.add_linked_tables(outline);
        } else if conversion.path.is_none() || !is_typed {
            return Err(misuse("only records in Parquet can be one table with lists"));
        } else {
            for column in &fitted.layout.chosen {
                let (kind, coerces) =
                    (column.value_type().unwrap_or(ColumnType::String), column.values.coerces);
                let depth = column.repeats.into();
                plan.columns.push(Column {
                    name: column.name.clone(),
                    kind,
                    coerces,
                    is_flag: false,
                    may_differ_in_zeros: column.values.may_differ_in_zeros(),
                    depth,
                });
            }
            if conversion.chosen.is_empty() && !outline.is_empty() {
                plan.add_records(outline)?;
            }
            let table = Table { name: ONLY_TABLE.to_owned(), columns: 0..plan.columns.len() };
            plan.tables.extend((!plan.columns.is_empty()).then_some(table));
        }
        for column in &mut plan.columns {
            if !is_typed || (conversion.strings && column.is_flag) {
                (column.kind, column.coerces) = (ColumnType::String, false);
            }
        }
        Ok(plan)
    }

    pub fn warnings(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        for table in &self.tables {
            for column in &self.columns[table.columns.clone()] {
                if column.may_differ_in_zeros && matches!(column.kind, ColumnType::Decimal { .. }) {
                    let (column, table) = (quoted(&column.name), quoted(&table.name));
                    warnings.push(Warning::new(format!(
                        "the column {column} of {table} becomes a decimal, in which 1.1 and 1.10 are the \
                         same; if it holds versions or codes, make it a string with `Conversion::column_type`"
                    )));
                }
            }
        }
        warnings
    }

    fn add_linked_tables(&mut self, outline: &Outline) {
        for table in outline.tables() {
            let first = self.columns.len();
            table.columns.into_iter().for_each(|column| self.add_column(outline, column, 0));
            let columns = first..self.columns.len();
            self.roles[table.path].group = Some(self.groups.len());
            self.groups.push(Group { own_columns: columns.clone().collect(), ..Group::default() });
            self.tables.push(Table { name: table.name, columns });
        }
    }

    fn add_records(&mut self, outline: &Outline) -> Result<()> {
        outline.check_size(false)?;
        self.groups.push(Group::default());
        // For each path, the groups that it is in, from the record inwards.
        let mut within: Vec<Vec<usize>> = vec![vec![0]];
        for (id, path) in outline.paths.iter().enumerate().skip(1) {
            let mut groups = within[path.parent].clone();
            if path.facts.repeats {
                let group = self.groups.len();
                self.groups.push(Group::default());
                self.groups[groups[groups.len() - 1]].inner.push(group);
                self.roles[id].group = Some(group);
                groups.push(group);
            }
            if groups.len() > DEEPEST_LIST + 1 {
                return Err(too_deep(outline, id));
            }
            within.push(groups);
        }
        if outline.tops_differ {
            let name = NAME_COLUMN.to_owned();
            self.columns.push(Column {
                name,
                kind: ColumnType::String,
                coerces: false,
                is_flag: false,
                may_differ_in_zeros: false,
                depth: 0,
            });
            self.groups[0].own_columns.push(0);
        }
        for column in outline.columns(TOP, &outline.children(), |_| false, &[]) {
            let (groups, index) = (&within[column.path], self.columns.len());
            groups.iter().for_each(|&group| self.groups[group].all_columns.push(index));
            self.groups[groups[groups.len() - 1]].own_columns.push(index);
            self.add_column(outline, column, groups.len() as u8 - 1);
        }
        Ok(())
    }

    fn add_column(
        &mut self,
        outline: &Outline,
        PathColumn { path, name, is_flag }: PathColumn,
        depth: u8,
    ) {
        let usual = if is_flag { ColumnType::Boolean } else { ColumnType::String };
        let (kind, coerces) =
            (outline.value_type(path).unwrap_or(usual), outline.paths[path].values.coerces);
        self.roles[path].column = Some(self.columns.len());
        let may_differ_in_zeros = outline.paths[path].values.may_differ_in_zeros();
        self.columns.push(Column { name, kind, coerces, is_flag, may_differ_in_zeros, depth });
    }
}

fn too_deep(outline: &Outline, id: PathId) -> Error {
    let message = format!("at `{}`, lists nest past the limit of {DEEPEST_LIST}", outline.name(id));
    Error::new(ErrorKind::Limit, message)
        .with_hint("`Conversion::tables` keeps an element inside itself in one table")
}
