//! `arborxml query`

use std::fmt::Display;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use arborxml::convert::value_to_json;
use arborxml::{ParseOptions, Value};

use crate::args::QueryArgs;
use crate::batch::Batch;
use crate::inputs::Access;
use crate::inputs::kind::Kind;
use crate::report::{PROGRAM, Problem, Status, why_empty};
use crate::task::Task;

pub fn run(args: &QueryArgs) -> Result<Status, Problem> {
    let result = answer(args);
    // `pom.xml` is a valid expression, so a file in its place fails in ways that do not say so.
    if !matches!(result, Ok(Status::Done)) && Path::new(&args.expr).is_file() {
        let message = format!("`{}` is a file, but the expression comes first", args.expr);
        Problem::note(message).with_hint("arborxml query EXPR [FILE...]").print(PROGRAM);
    }
    result
}

fn answer(args: &QueryArgs) -> Result<Status, Problem> {
    let query = args.query.compile(&args.expr)?;
    let mut batch = Batch::new(&args.common, Access::Read(Kind::Xml), ParseOptions::new())?;
    let several = batch.inputs.several;
    batch.settings.prints_as_it_reads = args.common.multiple;
    let matched = AtomicBool::new(false);

    // A miss is explained only if every file misses, and then for the first of them.
    let mut first_miss = None;
    let job = |task: &mut Task<'_>| {
        let mut miss = None;
        task.for_each_document(|task, document| {
            if query.gives_list() {
                let list = query.strings(document.root())?;
                if !list.is_empty() {
                    matched.store(true, Ordering::Relaxed);
                } else if miss.is_none() {
                    miss = Some((task.input.name(), ": the list is empty".to_owned()));
                }
                return print_list(list, args, several, task);
            }
            let value = query.evaluate(document.root())?;
            if !matches!(&value, Value::Nodes(nodes) if nodes.is_empty()) {
                matched.store(true, Ordering::Relaxed);
            } else if miss.is_none() && !matched.load(Ordering::Relaxed) {
                miss = Some((task.input.name(), why_empty(&query, document)));
            }
            print(&value, args, several, task)
        })?;
        Ok(miss)
    };
    batch.run(job, |miss| first_miss = first_miss.take().or(miss))?;

    let matched = matched.into_inner();
    if let Some((file, why)) = first_miss.filter(|_| !matched) {
        let scope = if several { " in any file" } else { "" };
        Problem::note(format!("nothing matched{scope}{why}")).print(&file);
    } else if batch.inputs.count == 0 && !batch.has_failures() {
        Problem::note("nothing matched: the list has no files").print(PROGRAM);
    } else if !matched && !batch.has_failures() {
        Problem::note("nothing matched: the input has no documents").print(PROGRAM);
    }
    batch.finish(!matched)
}

/// Prints the strings of `tokenize()` as the values of nodes are printed.
fn print_list(
    list: Vec<String>,
    args: &QueryArgs,
    several: bool,
    task: &mut Task<'_>,
) -> Result<(), Problem> {
    let label = label(args, several, task);
    let lines = if args.count {
        vec![list.len().to_string()]
    } else if args.json {
        let items = Vec::from_iter(list.into_iter().map(|item| value_to_json(&item.into())));
        vec![format!("[{}]", items.join(","))]
    } else {
        list
    };
    Ok(lines.iter().try_for_each(|line| writeln!(task.out, "{label}{line}"))?)
}

/// What each line starts with. JSON goes without the path, so that it is valid JSON Lines.
fn label(args: &QueryArgs, several: bool, task: &Task<'_>) -> String {
    if several && !args.json { task.input.name() + ":" } else { String::new() }
}

fn print(
    value: &Value<'_>,
    args: &QueryArgs,
    several: bool,
    task: &mut Task<'_>,
) -> Result<(), Problem> {
    let label = label(args, several, task);
    let mut line = |text: &dyn Display| writeln!(task.out, "{label}{text}");
    match value {
        Value::Nodes(nodes) if args.count => line(&nodes.len())?,
        _ if args.count => {
            return Err(Problem::error("--count needs an expression that selects nodes")
                .with_hint("leave out --count to print this expression's value"));
        }
        _ if args.json => line(&value_to_json(value))?,
        Value::Nodes(nodes) if args.xml => {
            nodes.iter().try_for_each(|node| line(&node.to_xml()))?
        }
        Value::Nodes(nodes) => nodes.iter().try_for_each(|node| line(&node.text()))?,
        scalar => line(scalar)?,
    }
    Ok(())
}
