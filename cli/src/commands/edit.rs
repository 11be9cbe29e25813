//! `arborxml edit`

use std::io::{self, Write};
use std::time::Duration;

use arborxml::{Document, ParseOptions, Query};
use similar::TextDiff;

use crate::advice::bare_words;
use crate::args::{EditArgs, Operation};
use crate::batch::Batch;
use crate::inputs::Access;
use crate::inputs::kind::Kind;
use crate::report::{Problem, Status, why_empty};
use crate::task::Task;

/// After this the search for the shortest diff gives way to a longer, equally correct one.
const DIFF_PATIENCE: Duration = Duration::from_secs(2);

pub fn run(args: &EditArgs) -> Result<Status, Problem> {
    let operations = args.operations.compile(&args.query, args.create)?;
    let access = if args.in_place { Access::Rewrite } else { Access::Read(Kind::Xml) };
    let mut batch = Batch::new(&args.common, access, ParseOptions::new())?;
    let missed = batch.count_noes(|task| edit(task, &operations, args))?;
    batch.summarise(missed, "were not edited, because a path matched nothing");
    batch.finish(missed > 0)
}

fn edit(task: &mut Task<'_>, operations: &[Operation], args: &EditArgs) -> Result<Status, Problem> {
    let mut document = task.document()?;
    let render = if args.diff { diffable } else { Document::to_bytes };
    let before = if args.in_place || args.diff { render(&document)? } else { Vec::new() };

    for operation in operations {
        let context = || format!("--{} {}", operation.flag, operation.path.as_str());
        let finds_nothing = |path: &&Query, document: &Document| {
            path.first(document.root()).is_ok_and(|node| node.is_none())
        };
        let missing = match operation.edit.apply(&mut document) {
            Ok(0) => &operation.path,
            Ok(_) => continue,
            Err(error) => match operation.target.iter().find(|to| finds_nothing(to, &document)) {
                Some(target) => target,
                None => return Err(Problem::from(error).within(context())),
            },
        };
        if !args.allow_missing {
            task.problems.push(miss(operation, missing, document, args).within(context()));
            return Ok(Status::No);
        }
    }

    let after = render(&document)?;
    if args.diff {
        print_diff(&task.input.name(), &before, &after, task.out)?;
    } else if !args.in_place {
        task.out.write_all(&after)?;
    } else if after != before {
        task.write_back(&after)?;
    }
    Ok(Status::Done)
}

/// Takes the document, which is not written after a miss, to try `--create` on it.
fn miss(operation: &Operation, path: &Query, mut document: Document, args: &EditArgs) -> Problem {
    let problem = Problem::error(format!("nothing matched{}", why_empty(path, &document)));
    let names_no_element = |word: &String| {
        !document.root().descendant_elements().any(|element| element.local_name() == word)
    };
    if let Some(word) = bare_words(path.as_str()).into_iter().find(names_no_element) {
        return problem.with_hint(format!(
            "without quotes, `{word}` means a child element; for the text, write '{word}'"
        ));
    }
    let create = if !args.create {
        let trial = operation.edit.clone().create(true).apply(&mut document);
        if matches!(trial, Ok(1..)) { "--create adds the missing steps; " } else { "" }
    } else if matches!(operation.flag, "set" | "append") {
        "--create can add only steps by name under an existing element, as in /a/b[@k='v']/@c; "
    } else {
        ""
    };
    problem.with_hint(format!("{create}--allow-missing skips the operation"))
}

/// The file's own bytes, so that `patch` can apply the diff; but UTF-16 has no lines as bytes.
fn diffable(document: &Document) -> arborxml::Result<Vec<u8>> {
    let bytes = document.to_bytes()?;
    Ok(if bytes.contains(&0) { document.to_string().into_bytes() } else { bytes })
}

fn print_diff(name: &str, before: &[u8], after: &[u8], out: &mut dyn Write) -> io::Result<()> {
    let diff = TextDiff::configure().timeout(DIFF_PATIENCE).diff_lines(before, after);
    diff.unified_diff().header(name, name).to_writer(out)
}
