//! `arborxml fmt`

use arborxml::{Format, ParseOptions};

use crate::args::FmtArgs;
use crate::batch::Batch;
use crate::inputs::Access;
use crate::inputs::kind::Kind;
use crate::report::{Problem, Status};

pub fn run(args: &FmtArgs) -> Result<Status, Problem> {
    let format = match (args.minify, args.tabs) {
        (true, _) => Format::minify(),
        (_, true) => Format::indent("\t"),
        _ => Format::indent(" ".repeat(args.indent.into())),
    };
    let access = if args.in_place { Access::Rewrite } else { Access::Read(Kind::Xml) };
    let mut batch = Batch::new(&args.common, access, ParseOptions::new())?;
    let unformatted = batch.count_noes(|task| {
        let document = task.document()?;
        let formatted = document.format_to_bytes(&format)?;
        if !args.in_place && !args.check {
            task.out.write_all(&formatted)?;
        } else if formatted != document.to_bytes()? {
            if args.check {
                writeln!(task.out, "{}", task.input.name())?;
                return Ok(Status::No);
            }
            task.write_back(&formatted)?;
        }
        Ok(Status::Done)
    })?;
    batch.summarise(unformatted, "would change");
    batch.finish(unformatted > 0)
}
