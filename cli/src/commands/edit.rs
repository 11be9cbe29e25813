//! `arborxml edit`

use std::io::{self, IsTerminal};

use arborxml::{Document, ParseOptions, Query, Warning};

use crate::advice::bare_words;
use crate::args::{EditArgs, Operation};
use crate::batch::Batch;
use crate::diff;
use crate::inputs::Access;
use crate::inputs::kind::Kind;
use crate::report::{Problem, Status, why_empty};
use crate::task::Task;

/// What an operation came to, in one file or in all so far. The later variant outweighs.
enum Effect {
    /// Its path matched nothing, or it was not reached.
    Unused,
    /// Its regex matched nowhere. In a batch that is worth a word only if it holds for every file.
    Fruitless {
        file: String,
        warning: Warning,
    },
    Applied,
}

struct Outcome {
    status: Status,
    /// Of the operations in order, as far as they were reached.
    effects: Vec<Effect>,
}

pub fn run(args: &EditArgs) -> Result<Status, Problem> {
    let operations = args.operations.compile(args)?;
    let access = if args.in_place { Access::Rewrite } else { Access::Read(Kind::Xml) };
    let mut batch = Batch::new(&args.common, access, ParseOptions::new())?;
    let mut missed = 0;
    let mut effects = Vec::from_iter(operations.iter().map(|_| Effect::Unused));
    let collect = |outcome: Outcome| {
        missed += usize::from(outcome.status == Status::No);
        for (so_far, effect) in effects.iter_mut().zip(outcome.effects) {
            if matches!(so_far, Effect::Unused) || matches!(effect, Effect::Applied) {
                *so_far = effect;
            }
        }
    };
    batch.run(|task| edit(task, &operations, args), collect)?;
    for (operation, effect) in operations.iter().zip(&effects) {
        if let Effect::Fruitless { file, warning } = effect {
            Problem::from(warning).within(operation.label()).print(file);
        }
    }
    batch.summarise(missed, "were not edited, because a path matched nothing");
    batch.finish(missed > 0)
}

fn edit(
    task: &mut Task<'_>,
    operations: &[Operation],
    args: &EditArgs,
) -> Result<Outcome, Problem> {
    let mut document = task.document()?;
    let before = if args.in_place || args.diff { render(&document, args)? } else { Vec::new() };

    let mut effects = Vec::new();
    for operation in operations {
        let finds_nothing = |path: &&Query, document: &Document| {
            path.first(document.root()).is_ok_and(|node| node.is_none())
        };
        let mut warnings = Vec::new();
        let missing = match operation.edit.apply_with_warnings(&mut document, &mut warnings) {
            Ok(0) => &operation.path,
            Ok(_) => {
                let fruitless = |warning| Effect::Fruitless { file: task.input.name(), warning };
                effects.push(warnings.pop().map_or(Effect::Applied, fruitless));
                continue;
            }
            Err(error) => match operation.target.iter().find(|to| finds_nothing(to, &document)) {
                Some(target) => target,
                None => return Err(Problem::from(error).within(operation.label())),
            },
        };
        if !args.allow_missing {
            task.problems.push(miss(operation, missing, document, args).within(operation.label()));
            return Ok(Outcome { status: Status::No, effects });
        }
        effects.push(Effect::Unused);
    }

    let after = render(&document, args)?;
    if args.diff {
        print_diff(task, &before, &after, args)?;
    } else if !args.in_place {
        task.out.write_all(&after)?;
    } else if after != before {
        task.write_back(&after)?;
    }
    Ok(Outcome { status: Status::Done, effects })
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
    } else if matches!(operation.flag, "set" | "set-expr" | "append") {
        "--create can add only steps by name under an existing element, as in /a/b[@k='v']/@c; "
    } else {
        ""
    };
    problem.with_hint(format!("{create}--allow-missing skips the operation"))
}

/// Whether a diff is for a person to read, not for `patch`.
fn shows_text(args: &EditArgs) -> bool {
    args.diff && io::stdout().is_terminal()
}

fn render(document: &Document, args: &EditArgs) -> arborxml::Result<Vec<u8>> {
    if shows_text(args) { Ok(document.to_string().into_bytes()) } else { document.to_bytes() }
}

fn print_diff(
    task: &mut Task<'_>,
    before: &[u8],
    after: &[u8],
    args: &EditArgs,
) -> Result<(), Problem> {
    if task.is_packed() && before != after && !shows_text(args) {
        // Scripts already read the diff of a gzip file, so that one is still printed.
        if !task.is_gzip_file() {
            let hint = "-i makes the change; on a terminal, --diff shows it for reading";
            return Err(Problem::error("no patch can change a packed file").with_hint(hint));
        }
        let message = "the diff is of the unpacked text, so `patch` cannot apply it to this file";
        task.problems.push(Problem::warning(message).with_hint("-i makes the change"));
    }
    let name = match task.input.is_stdin() {
        true => task.input.name().into(),
        false => task.input.path.clone().into_os_string(),
    };
    Ok(diff::write(name.as_encoded_bytes(), before, after, task.out)?)
}
