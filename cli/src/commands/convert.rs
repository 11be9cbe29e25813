//! `arborxml convert`

use std::collections::HashSet;
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};

use arborxml::convert::{Columns, FromJson, Outline, Shape, ToCsv, ToJson};
use arborxml::{Node, ParseOptions, Query, Reader};

use crate::args::{ConvertArgs, ShapeName, Target};
use crate::batch::Batch;
use crate::empty_columns::EmptyColumns;
use crate::inputs::Access;
use crate::inputs::kind::Kind;
use crate::inputs::source::Copies;
use crate::out_dir::OutDir;
use crate::report::{PROGRAM, Problem, Status};
use crate::task::Task;

/// The records of a table when no path is given.
const CHILDREN_OF_THE_ROOT: &str = "/*/*";

pub fn run(args: &ConvertArgs) -> Result<Status, Problem> {
    let mut plan = Plan::new(args)?;
    let (kind, extension) = match args.to {
        Target::Json => (Kind::Xml, "json"),
        Target::Jsonl => (Kind::Xml, "jsonl"),
        Target::Csv => (Kind::Xml, "csv"),
        Target::Xml => (Kind::Json, "xml"),
    };
    let mut batch = Batch::new(&args.common, Access::Read(kind), ParseOptions::new())?;
    let out_dir = args.out_dir.as_ref();
    let out_dir = out_dir
        .map(|folder| OutDir::plan(folder, (kind, extension), &args.common, &mut batch.inputs))
        .transpose()?;

    // All that goes to standard output as CSV is one table, under one header.
    let is_one_table = args.to == Target::Csv && out_dir.is_none();
    if plan.needs_outline {
        batch.settings.copies = Some(Copies::default());
        if args.uniform || is_one_table {
            let mut outline = Outline::new();
            batch.run(|task| plan.first_pass(task), |one| outline.merge(&one))?;
            plan.shared_outline = Some(outline);
        }
    }
    if is_one_table {
        let mut header = Vec::new();
        plan.header(&plan.columns(plan.shared_outline.as_ref()), &mut header)?;
        batch.stdout.print(header);
    }

    batch.settings.prints_as_it_reads = out_dir.is_none();
    let job = |task: &mut Task<'_>| match &out_dir {
        Some(out_dir) => {
            out_dir.write(task.input, |file| task.redirected(file, |task| plan.convert(task)))
        }
        None => plan.convert(task),
    };
    batch.run(job, |()| {})?;

    let found_nothing = batch.inputs.count > 0 && !plan.found_records.load(Ordering::Relaxed);
    let unmatched = plan.records.filter(|_| found_nothing && args.to != Target::Xml);
    if let Some(path) = unmatched.filter(|_| !batch.has_failures()) {
        no_records(path).print(PROGRAM);
    }
    batch.finish(unmatched.is_some())
}

fn no_records(path: &str) -> Problem {
    let note = Problem::note(format!("nothing matched the records path `{path}`"));
    let name = path.rsplit(['/', '>']).next().unwrap_or(path).trim();
    if path.starts_with("//") || name == "*" {
        return note;
    }
    note.with_hint(format!("a path starts with the root element; `//{name}` looks anywhere"))
}

/// The arguments, checked and compiled.
struct Plan<'a> {
    args: &'a ConvertArgs,
    records: Option<&'a str>,
    chosen: Vec<(&'a str, Query)>,
    to_json: ToJson<'static>,
    from_json: FromJson,
    /// Whether the result depends on more than the document or record being written.
    needs_outline: bool,
    shared_outline: Option<Outline>,
    found_records: AtomicBool,
}

impl<'a> Plan<'a> {
    fn new(args: &'a ConvertArgs) -> Result<Self, Problem> {
        refuse_idle_flags(args)?;
        let shape = args.shape.map(|name| match name {
            ShapeName::Stable => Shape::Stable,
            ShapeName::Xmltodict => Shape::XmlToDict,
            ShapeName::Ordered => Shape::Ordered,
        });
        let mut to_json = ToJson::new(shape.unwrap_or_default());
        for path in &args.array {
            to_json =
                to_json.array(path).map_err(|error| Problem::from(error).within("--array"))?;
        }

        let (mut chosen, mut names) = (Vec::new(), HashSet::new());
        for (name, expression) in &args.column {
            if !names.insert(name) {
                return Err(Problem::error(format!("--column {name} is given twice")));
            }
            let query = args.query.compile(expression);
            chosen.push((&**name, query.map_err(|it| it.within(format!("--column {name}")))?));
        }

        let is_table = args.to == Target::Csv || !chosen.is_empty();
        let records = args.records.as_deref().or(is_table.then_some(CHILDREN_OF_THE_ROOT));
        let mut from_json = FromJson::new();
        if args.to == Target::Xml {
            from_json = json_reader(args, shape)?;
        } else if let Some(path) = records {
            // A bad path is one mistake, not one in every file.
            let checked = Reader::new(&[][..]).records(path).map(drop);
            checked.map_err(|error| Problem::from(error).within("--records"))?;
        }
        let needs_outline = args.to != Target::Xml
            && chosen.is_empty()
            && shape.unwrap_or_default() == Shape::Stable
            && (records.is_some() || args.uniform);
        Ok(Self {
            args,
            records,
            chosen,
            to_json,
            from_json,
            needs_outline,
            shared_outline: None,
            found_records: AtomicBool::new(false),
        })
    }

    fn first_pass(&self, task: &mut Task<'_>) -> Result<Outline, Problem> {
        let mut outline = Outline::new();
        self.for_each(task, |node, _| {
            outline.learn(node);
            Ok(())
        })?;
        // The second pass meets the same warnings.
        task.problems.clear();
        Ok(outline)
    }

    fn convert(&self, task: &mut Task<'_>) -> Result<(), Problem> {
        let needs_own = self.needs_outline && self.shared_outline.is_none();
        let own_outline = needs_own.then(|| self.first_pass(task)).transpose()?;
        let outline = self.shared_outline.as_ref().or(own_outline.as_ref());
        match self.args.to {
            Target::Json | Target::Jsonl => self.write_json(task, outline),
            Target::Csv => self.write_csv(task, outline),
            Target::Xml => {
                let xml = self.from_json.convert(task.bytes()?)?;
                Ok(writeln!(task.out, "{xml}")?)
            }
        }
    }

    fn write_json(&self, task: &mut Task<'_>, outline: Option<&Outline>) -> Result<(), Problem> {
        let mut json = self.to_json.clone();
        if let Some(outline) = outline {
            json = json.outline(outline);
        }
        let mut columns = self.columns(None);
        let names = columns.names().to_vec();
        let in_array = self.args.to == Target::Json && self.records.is_some();
        let mut is_first = true;
        let mut empty = EmptyColumns::among(&self.chosen);
        self.for_each(task, |node, out| {
            if in_array {
                out.write_all(if is_first { b"[\n" } else { b",\n" })?;
            }
            is_first = false;
            if names.is_empty() {
                json.write(node, &mut *out)?;
            } else {
                empty.observe(node);
                let fields = names.iter().zip(columns.row(node)?);
                json.write_fields(fields.map(|(name, cell)| (&**name, &**cell)), &mut *out)?;
            }
            Ok(out.write_all(if in_array { b"" } else { b"\n" })?)
        })?;
        if in_array {
            task.out.write_all(if is_first { b"[]\n" } else { b"\n]\n" })?;
        }
        task.warn(json.warnings());
        task.problems.extend(empty.warnings());
        Ok(())
    }

    fn write_csv(&self, task: &mut Task<'_>, outline: Option<&Outline>) -> Result<(), Problem> {
        let mut columns = self.columns(outline);
        if self.args.out_dir.is_some() {
            self.header(&columns, task.out)?;
        }
        let mut reader = task.reader()?;
        let mut empty = EmptyColumns::among(&self.chosen);
        let mut csv = ToCsv::new(&mut *task.out).raw_cells(self.args.raw_cells);
        for record in reader.records(self.records.unwrap_or(CHILDREN_OF_THE_ROOT))? {
            self.found_records.store(true, Ordering::Relaxed);
            let record = record?;
            empty.observe(record.root_element());
            csv.write(columns.row(record.root_element())?)?;
        }
        csv.finish()?;
        task.warn(reader.warnings());
        if self.chosen.is_empty() {
            task.warn(&columns.warnings());
        }
        task.problems.extend(empty.warnings());
        Ok(())
    }

    fn columns<'o>(&self, outline: Option<&'o Outline>) -> Columns<'o> {
        outline.map_or_else(|| Columns::chosen(self.chosen.iter().cloned()), Columns::all)
    }

    fn header(&self, columns: &Columns<'_>, out: &mut dyn Write) -> Result<(), Problem> {
        let mut csv = ToCsv::new(out).raw_cells(self.args.raw_cells);
        if !columns.names().is_empty() {
            csv.write(columns.names())?;
        }
        Ok(csv.finish().map(drop)?)
    }

    /// Visits each record of the input, or else its document node.
    fn for_each(
        &self,
        task: &mut Task<'_>,
        mut visit: impl FnMut(Node<'_>, &mut dyn Write) -> Result<(), Problem>,
    ) -> Result<(), Problem> {
        let Some(path) = self.records else { return visit(task.document()?.root(), task.out) };
        let mut reader = task.reader()?;
        for record in reader.records(path)? {
            self.found_records.store(true, Ordering::Relaxed);
            visit(record?.root_element(), task.out)?;
        }
        task.warn(reader.warnings());
        Ok(())
    }
}

fn json_reader(args: &ConvertArgs, shape: Option<Shape>) -> Result<FromJson, Problem> {
    let mut from_json = FromJson::new();
    if let Some(shape) = shape {
        from_json = from_json.shape(shape);
    }
    if let Some(path) = &args.records {
        from_json = from_json.records(path)?;
    }
    if let Some(name) = &args.common.encoding {
        from_json = from_json.encoding(name)?;
    }
    if let Some(depth) = args.common.max_depth {
        from_json = from_json.max_depth(depth);
    }
    Ok(from_json)
}

/// A flag that would be silently ignored is more likely a misunderstanding.
fn refuse_idle_flags(args: &ConvertArgs) -> Result<(), Problem> {
    let (to_csv, to_xml) = (args.to == Target::Csv, args.to == Target::Xml);
    let has_columns = !args.column.is_empty();
    let is_table = to_csv || has_columns;
    let is_ordered = args.shape == Some(ShapeName::Ordered);
    let is_stable = matches!(args.shape, None | Some(ShapeName::Stable));
    let rules = [
        (args.raw_cells && !to_csv, "--raw-cells applies only to --to csv"),
        (has_columns && to_xml, "--column does not apply to --to xml"),
        (args.shape.is_some() && is_table, "--shape does not apply to --to csv or --column"),
        (
            !args.array.is_empty() && (is_table || to_xml || is_ordered),
            "--array applies only when writing JSON in the stable or xmltodict shape",
        ),
        (
            args.uniform && (to_xml || !is_stable),
            "--uniform applies only when writing CSV, or JSON in the stable shape",
        ),
    ];
    match rules.into_iter().find(|(is_broken, _)| *is_broken) {
        Some((_, message)) => Err(Problem::error(message)),
        None => Ok(()),
    }
}
