//! The flags that do not go together.

use std::io::{self, IsTerminal};

use crate::args::{ConvertArgs, ShapeName, Target};
use crate::report::Problem;

/// A flag that would be silently ignored is more likely a misunderstanding.
pub fn refuse_idle(args: &ConvertArgs) -> Result<(), Problem> {
    let [to_csv, to_parquet, to_xml, to_layout] =
        [Target::Csv, Target::Parquet, Target::Xml, Target::Layout].map(|target| args.to == target);
    let has_columns = !args.column.is_empty();
    let is_table = to_csv || to_parquet || has_columns || args.tables;
    let is_ordered = args.shape == Some(ShapeName::Ordered);
    let is_stable = matches!(args.shape, None | Some(ShapeName::Stable));
    let (loads, saves) = (!args.layout.is_empty(), args.save_layout.is_some() || to_layout);
    let has_types = !args.types.is_empty();
    let rules = [
        (args.raw_cells && !to_csv, "--raw-cells applies only to --to csv"),
        (has_columns && to_xml, "--column does not apply to --to xml"),
        (
            args.shape.is_some() && is_table,
            "--shape does not apply to --to csv, --to parquet or --column",
        ),
        (
            !args.array.is_empty() && (is_table || to_xml || is_ordered),
            "--array applies only when writing JSON in the stable or xmltodict shape",
        ),
        (
            args.uniform && (to_xml || !is_stable),
            "--uniform applies only when writing CSV, Parquet, or JSON in the stable shape",
        ),
        (args.mend_names && !to_xml, "--mend-names applies only to --to xml"),
        (
            to_xml && (args.common.multiple || !args.common.dtd.is_empty()),
            "--multiple and --dtd do not apply to --to xml, which reads JSON",
        ),
        (
            args.tables && !(to_csv || to_parquet || to_layout),
            "--tables needs --to csv or --to parquet",
        ),
        (
            args.tables && !to_layout && args.out_dir.is_none(),
            "--tables writes several files, and so needs --out-dir",
        ),
        (
            args.tables && has_columns,
            "--column does not apply to --tables, which writes all columns",
        ),
        (
            args.tables && args.nested,
            "--nested does not apply to --tables, where every record is a row already",
        ),
        (
            args.nested && (to_xml || (args.records.is_none() && !loads)),
            "--nested applies only when reading --records",
        ),
        (
            (args.strings || has_types) && !(to_parquet || saves),
            "--strings and --type apply only to --to parquet, or to a layout that is saved",
        ),
        (
            (loads || saves) && (to_xml || !is_stable),
            "--layout and --save-layout apply only to CSV, Parquet, and JSON in the stable shape",
        ),
        (
            args.drop_misfits && !(loads || has_types),
            "--drop-misfits applies only with --layout or --type",
        ),
        (
            to_layout && args.out_dir.is_some(),
            "--out-dir does not apply to --to layout, which prints one for all inputs",
        ),
        (to_layout && loads, "--layout does not apply to --to layout; `merge-layouts` merges them"),
        (
            to_parquet && args.out_dir.is_none() && io::stdout().is_terminal(),
            "--to parquet is not for a terminal: redirect the output, or give --out-dir",
        ),
    ];
    match rules.into_iter().find(|(is_broken, _)| *is_broken) {
        Some((_, message)) => Err(Problem::error(message)),
        None => Ok(()),
    }
}
