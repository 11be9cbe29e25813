//! To linked tables, and to Parquet.

use std::collections::HashSet;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use arborxml::convert::{Rows, TableFormat, TableWriter, Tables};

use super::leftovers;
use super::plan::Plan;
use crate::args::Target;
use crate::batch::Batch;
use crate::inputs::{Input, Inputs, fingerprint};
use crate::out_dir::OutDir;
use crate::report::{PROGRAM, Problem};
use crate::result_file::{ResultFile, cannot_write};
use crate::task::Task;

/// One set of tables for all inputs. No file appears before all are complete.
pub fn write_linked(plan: &Plan<'_>, batch: &mut Batch, folder: &Path) -> Result<(), Problem> {
    let format = if plan.args.to == Target::Csv { TableFormat::Csv } else { TableFormat::Parquet };
    let tables = Tables::new(plan.conversion.clone(), format)?.temporary_folder(folder);
    fs::create_dir_all(folder).map_err(|error| cannot_write(folder, error))?;
    let path_of = |name: &str| folder.join(format!("{name}.{}", format.extension()));
    refuse_replacing_inputs(tables.names().map(path_of), &mut batch.inputs)?;
    print_warnings(&tables);
    let mut writer = tables.writer(|name| Ok(ResultFile::create(path_of(name))?))?;

    // A second set of rows for one file would have the same keys.
    let mut files = HashSet::new();
    let job = |task: &mut Task<'_>| {
        let rows = read(plan, &tables, task, &key_name(task.input))?;
        Ok((fingerprint(&task.input.path), rows))
    };
    batch.try_run(job, |(file, rows)| match files.insert(file) {
        true => Ok(writer.append(rows)?),
        false => Ok(()),
    })?;
    if batch.has_successes() {
        writer.finish()?.into_iter().try_for_each(ResultFile::persist)?;
        let written = tables.names().map(path_of).collect();
        leftovers::warn_of_other_tables(folder, format.extension(), &written);
    }
    Ok(())
}

fn print_warnings(tables: &Tables) {
    tables.warnings().iter().for_each(|warning| Problem::from(warning).print(PROGRAM));
}

/// The name for `_file`. Bytes that are not UTF-8 are spelled out, so that two names stay two.
fn key_name(input: &Input) -> String {
    if input.path.to_str().is_some() {
        return input.name();
    }
    let chunks = input.path.as_os_str().as_encoded_bytes().utf8_chunks();
    chunks.map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii())).collect()
}

fn refuse_replacing_inputs(
    results: impl Iterator<Item = PathBuf>,
    inputs: &mut Inputs,
) -> Result<(), Problem> {
    let replaced: HashSet<_> = results.filter_map(|path| fs::canonicalize(path).ok()).collect();
    if replaced.is_empty() {
        return Ok(());
    }
    for input in inputs.read()? {
        let path = input?.path;
        if fs::canonicalize(&path).is_ok_and(|file| replaced.contains(&file)) {
            return Err(Problem::error("this input would be overwritten by a table")
                .with_hint("choose another --out-dir")
                .in_file(&path));
        }
    }
    Ok(())
}

/// A row for each record: one file for each input, or one for all on standard output.
pub fn write_records(
    plan: &Plan<'_>,
    batch: &mut Batch,
    out_dir: Option<&OutDir>,
) -> Result<(), Problem> {
    if let Some(out_dir) = out_dir {
        return batch.run(|task| write_own_file(plan, task, out_dir), |()| {});
    }
    let tables = Tables::new(plan.conversion.clone(), TableFormat::Parquet)?;
    print_warnings(&tables);
    // It is written on this thread, which holds the lock, and only once an input is good.
    let mut writer: Option<TableWriter<_>> = None;
    batch.try_run(
        |task| read(plan, &tables, task, &task.input.name()),
        |rows| match &mut writer {
            Some(writer) => Ok(writer.append(rows)?),
            none => Ok(none.insert(tables.writer(|_| Ok(io::stdout()))?).append(rows)?),
        },
    )?;
    writer.map(TableWriter::finish).transpose()?;
    Ok(())
}

fn write_own_file(plan: &Plan<'_>, task: &mut Task<'_>, out_dir: &OutDir) -> Result<(), Problem> {
    let tables = Tables::new(plan.conversion_for(task)?.into_owned(), TableFormat::Parquet)?;
    let tables = tables.temporary_folder(out_dir.folder());
    let rows = read(plan, &tables, task, &task.input.name())?;
    task.problems.extend(tables.warnings().iter().map(Problem::from));
    if tables.names().len() == 0 {
        task.problems
            .push(Problem::warning("no file is written: without records there are no columns"));
        return Ok(());
    }
    out_dir.write(task.input, |file| {
        let mut file = Some(file);
        let mut writer = tables.writer(|_| Ok(file.take().expect("there is one table")))?;
        writer.append(rows)?;
        Ok(writer.finish().map(drop)?)
    })
}

fn read(
    plan: &Plan<'_>,
    tables: &Tables,
    task: &mut Task<'_>,
    file: &str,
) -> Result<Rows, Problem> {
    let mut reader = task.reader()?;
    let rows = tables.read(&mut reader, file)?;
    plan.report(task, rows.report());
    Ok(rows)
}
