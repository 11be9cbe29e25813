//! To JSON, JSON Lines and one table of CSV.

use super::plan::Plan;
use crate::args::Target;
use crate::batch::Batch;
use crate::out_dir::{self, OutDir};
use crate::report::Problem;
use crate::task::Task;

const MOST_WARNINGS: usize = 100;

pub fn write(plan: &Plan<'_>, batch: &mut Batch, out_dir: Option<&OutDir>) -> Result<(), Problem> {
    if plan.args.to == Target::Csv && out_dir.is_none() {
        let mut header = Vec::new();
        plan.conversion.write_csv_header(&mut header)?;
        batch.stdout.print(header);
    }
    batch.settings.prints_as_it_reads = out_dir.is_none();
    batch.run(|task| out_dir::or_printed(out_dir, task, |task| convert(plan, task)), |()| {})
}

fn convert(plan: &Plan<'_>, task: &mut Task<'_>) -> Result<(), Problem> {
    let conversion = plan.conversion_for(task)?;
    if plan.records.is_none() {
        let mut warnings = Vec::new();
        task.for_each_document(|task, doc| {
            let report = conversion.write_document(doc, &mut *task.out)?;
            // In a row of documents, each message is given once.
            for warning in report.warnings() {
                let is_new =
                    warnings.iter().all(|it: &arborxml::Warning| it.message() != warning.message());
                warnings
                    .extend((is_new && warnings.len() < MOST_WARNINGS).then(|| warning.clone()));
            }
            Ok(())
        })?;
        task.warn(&warnings);
        return Ok(());
    }
    let (mut reader, file) = (task.reader()?, task.input.name());
    let out = &mut *task.out;
    let report = match plan.args.to {
        Target::Csv => {
            if plan.args.out_dir.is_some() {
                conversion.write_csv_header(&mut *out)?;
            }
            conversion.write_csv_rows(&mut reader, &file, out)?
        }
        Target::Jsonl => conversion.write_json_lines(&mut reader, &file, out)?,
        _ => conversion.write_json_array(&mut reader, &file, out)?,
    };
    plan.report(task, &report);
    Ok(())
}
