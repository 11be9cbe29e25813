//! `arborxml convert`

mod flags;
mod from_json;
mod leftovers;
mod plan;
mod tables;
mod text;

use arborxml::ParseOptions;

use crate::args::{ConvertArgs, Target};
use crate::batch::Batch;
use crate::inputs::Access;
use crate::inputs::kind::Kind;
use crate::out_dir::OutDir;
use crate::report::{Problem, Status};
use plan::Plan;

pub fn run(args: &ConvertArgs) -> Result<Status, Problem> {
    flags::refuse_idle(args)?;
    let extension = match args.to {
        Target::Xml => return from_json::run(args),
        Target::Json | Target::Layout => "json",
        Target::Jsonl => "jsonl",
        Target::Csv => "csv",
        Target::Parquet => "parquet",
    };
    let mut plan = Plan::new(args)?;
    let mut batch = Batch::new(&args.common, Access::Read(Kind::Xml), ParseOptions::new())?;
    let out_dir = args.out_dir.as_ref().filter(|_| !args.tables);
    let out_dir = out_dir
        .map(|folder| OutDir::plan(folder, (Kind::Xml, extension), &args.common, &mut batch.inputs))
        .transpose()?;

    plan.settle_layout(&mut batch)?;
    match (args.to, &args.out_dir) {
        (Target::Layout, _) => {
            let layout = plan.conversion.layout_in_use().map(|layout| layout.to_json());
            batch.stdout.print(layout.unwrap_or_default());
            return batch.finish(false);
        }
        (_, Some(folder)) if args.tables => tables::write_linked(&plan, &mut batch, folder)?,
        (Target::Parquet, _) => tables::write_records(&plan, &mut batch, out_dir.as_ref())?,
        _ => text::write(&plan, &mut batch, out_dir.as_ref())?,
    }
    plan.finish(batch)
}
