//! From JSON to XML.

use arborxml::ParseOptions;
use arborxml::convert::FromJson;

use super::plan::shape;
use crate::args::ConvertArgs;
use crate::batch::Batch;
use crate::inputs::Access;
use crate::inputs::kind::Kind;
use crate::out_dir::{self, OutDir};
use crate::report::{Problem, Status};
use crate::task::Task;

pub fn run(args: &ConvertArgs) -> Result<Status, Problem> {
    let from_json = converter(args)?;
    let mut batch = Batch::new(&args.common, Access::Read(Kind::Json), ParseOptions::new())?;
    let plan = |folder| OutDir::plan(folder, (Kind::Json, "xml"), &args.common, &mut batch.inputs);
    let out_dir = args.out_dir.as_deref().map(plan).transpose()?;
    batch.settings.prints_as_it_reads = out_dir.is_none();
    let convert = |task: &mut Task<'_>| {
        let (xml, warnings) = from_json.convert_with_warnings(task.bytes()?)?;
        task.warn(&warnings);
        Ok(writeln!(task.out, "{xml}")?)
    };
    batch.run(|task| out_dir::or_printed(out_dir.as_ref(), task, convert), |()| {})?;
    batch.finish(false)
}

fn converter(args: &ConvertArgs) -> Result<FromJson, Problem> {
    let mut from_json = FromJson::new().mend_names(args.mend_names);
    if let Some(shape) = shape(args) {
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
