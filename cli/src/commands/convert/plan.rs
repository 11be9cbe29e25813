//! The arguments as a conversion, and the first pass that gives it a layout.

use std::borrow::Cow;
use std::sync::atomic::{AtomicBool, Ordering};

use arborxml::convert::{Conversion, Layout, Report, Shape, ToJson};

use crate::args::{ConvertArgs, ShapeName, Target};
use crate::batch::Batch;
use crate::commands::layouts;
use crate::inputs::source::Copies;
use crate::report::{PROGRAM, Problem, Status};
use crate::task::Task;

/// The records of a table when no path is given, in one document and in a row of them.
const CHILDREN_OF_THE_ROOT: &str = "/*/*";
const ROOTS: &str = "/*";

pub struct Plan<'a> {
    pub args: &'a ConvertArgs,
    pub records: Option<String>,
    pub conversion: Conversion,
    /// Whether each input gets a first pass and a layout of its own.
    learns_each: bool,
    has_several_inputs: bool,
    found_records: AtomicBool,
}

pub fn shape(args: &ConvertArgs) -> Option<Shape> {
    args.shape.map(|name| match name {
        ShapeName::Stable => Shape::Stable,
        ShapeName::Xmltodict => Shape::XmlToDict,
        ShapeName::Ordered => Shape::Ordered,
    })
}

fn usual_records(args: &ConvertArgs) -> Option<&'static str> {
    let is_table = matches!(args.to, Target::Csv | Target::Parquet) || !args.column.is_empty();
    match (is_table && !args.tables, args.common.multiple) {
        (true, false) => Some(CHILDREN_OF_THE_ROOT),
        (is_table, true) if is_table || args.to == Target::Jsonl => Some(ROOTS),
        _ => None,
    }
}

fn conversion(args: &ConvertArgs, records: Option<&str>) -> Result<Conversion, Problem> {
    let mut json = ToJson::new(shape(args).unwrap_or_default());
    for path in &args.array {
        json = json.array(path).map_err(|error| Problem::from(error).within("--array"))?;
    }
    let mut conversion = match records {
        Some(path) => Conversion::of_records(path, &args.query.options())
            .map_err(|error| Problem::from(error).within("--records"))?,
        None => Conversion::of_documents(),
    };
    for (name, expression) in &args.column {
        let added =
            args.query.compile(expression).and_then(|query| Ok(conversion.column(name, query)?));
        conversion = added.map_err(|problem| problem.within(format!("--column {name}")))?;
    }
    for (column, kind) in &args.types {
        conversion = conversion.column_type(column, *kind);
    }
    let conversion =
        conversion.json(json).nested(args.nested).tables(args.tables).strings(args.strings);
    Ok(conversion.raw_cells(args.raw_cells).drop_misfits(args.drop_misfits))
}

impl<'a> Plan<'a> {
    pub fn new(args: &'a ConvertArgs) -> Result<Self, Problem> {
        args.save_layout.as_deref().map(layouts::check_replaceable).transpose()?;
        let layout = layouts::load(&args.layout)?;
        let stored_records = layout.as_ref().and_then(Layout::records);
        // A layout of whole documents suits JSON Lines too, where each is then a line.
        let usual_records =
            usual_records(args).filter(|_| layout.is_none() || args.to != Target::Jsonl);
        let records =
            args.records.as_deref().or(stored_records).or(usual_records).map(String::from);
        let mut conversion = conversion(args, records.as_deref())?;
        if let Some(layout) = layout {
            conversion = conversion.layout(layout)?;
        }
        let found_records = AtomicBool::new(false);
        Ok(Self {
            args,
            records,
            conversion,
            learns_each: false,
            has_several_inputs: false,
            found_records,
        })
    }

    /// Takes the first pass over all inputs if they are to share a layout, and saves the layout.
    pub fn settle_layout(&mut self, batch: &mut Batch) -> Result<(), Problem> {
        let args = self.args;
        self.has_several_inputs = batch.inputs.count > 1;
        let is_stored = args.save_layout.is_some() || args.to == Target::Layout;
        let has_learned_shape = args.column.is_empty()
            && shape(args).unwrap_or_default() == Shape::Stable
            && (self.records.is_some() || args.uniform || args.tables);
        if args.layout.is_empty() && (has_learned_shape || is_stored || args.to == Target::Parquet)
        {
            batch.settings.copies = (args.to != Target::Layout).then(Copies::default);
            // All that goes to standard output as a table is one table.
            let is_one_table =
                matches!(args.to, Target::Csv | Target::Parquet) && args.out_dir.is_none();
            if is_stored || is_one_table || args.uniform || args.tables {
                self.conversion = self.conversion.clone().layout(self.learn_all(batch)?)?;
            } else {
                self.learns_each = true;
            }
        }
        match (&args.save_layout, self.conversion.layout_in_use()) {
            // Yesterday's layout is worth more than that of nothing.
            (Some(file), Some(layout)) if batch.has_successes() => layouts::save(layout, file),
            _ => Ok(()),
        }
    }

    fn learn_all(&self, batch: &mut Batch) -> Result<Layout, Problem> {
        let mut all = self.conversion.blank_layout();
        batch.try_run(|task| self.learn(task), |one| Ok(all.merge(&one)?))?;
        Ok(all)
    }

    /// It reports no warnings, since the second pass meets the same.
    fn learn(&self, task: &mut Task<'_>) -> Result<Layout, Problem> {
        let mut reader = task.reader()?;
        let layout = self.conversion.learn(&mut reader, &task.input.name())?;
        task.take_unpacking_complaint();
        Ok(layout)
    }

    /// The conversion with the layout for one input.
    pub fn conversion_for(&self, task: &mut Task<'_>) -> Result<Cow<'_, Conversion>, Problem> {
        Ok(match self.learns_each {
            true => Cow::Owned(self.conversion.clone().layout(self.learn(task)?)?),
            false => Cow::Borrowed(&self.conversion),
        })
    }

    /// Passes on what converting an input has shown.
    pub fn report(&self, task: &mut Task<'_>, report: &Report) {
        task.warn(report.warnings());
        self.found_records.fetch_or(report.records() > 0, Ordering::Relaxed);
        let Some(path) = self.records.as_ref().filter(|_| report.records() == 0) else { return };
        let warning = format!("no records in this input: nothing matched `{path}`");
        if let Some(name) = report.near_miss() {
            let local = name.rsplit(':').next().unwrap_or(name);
            let hint = format!(
                "`*:{local}` matches it with any prefix, and a prefix that --ns binds matches by namespace"
            );
            task.problems
                .push(Problem::warning(format!("{warning}, but it has `{name}`")).with_hint(hint));
        } else if self.has_several_inputs
            && !path.contains('[')
            && ![CHILDREN_OF_THE_ROOT, ROOTS].contains(&&**path)
        {
            task.problems.push(Problem::warning(warning));
        }
    }

    pub fn finish(self, mut batch: Batch) -> Result<Status, Problem> {
        // A closed output ends an input before its records are counted.
        let has_read_all = batch.inputs.count > 0 && batch.stdout.is_open();
        let found_nothing = has_read_all && !self.found_records.into_inner();
        let unmatched = self.records.filter(|_| found_nothing);
        if let Some(path) = unmatched.as_ref().filter(|_| !batch.has_failures()) {
            no_records(path).print(PROGRAM);
        }
        batch.finish(unmatched.is_some())
    }
}

fn no_records(path: &str) -> Problem {
    let note = Problem::note(format!("nothing matched the records path `{path}`"));
    let names = path.split('[').next().unwrap_or(path);
    let name = names.rsplit(['/', '>']).next().unwrap_or(names).trim();
    if path.starts_with("//") || name == "*" {
        return note;
    }
    note.with_hint(format!("a path starts with the root element; `//{name}` looks anywhere"))
}
