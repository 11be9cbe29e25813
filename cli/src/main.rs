//! The `arborxml` command: arguments, files and progress around the library.

#![forbid(unsafe_code)]

mod advice;
mod args;
mod batch;
mod commands;
mod diff;
mod held;
mod inputs;
mod interrupt;
mod out_dir;
mod progress;
mod report;
mod result_file;
mod stdout;
mod task;
mod wording;

use std::process::ExitCode;

use clap::Parser;

use crate::args::{Cli, Command, EditArgs, FmtArgs};
use crate::report::{Problem, Status};

fn main() -> ExitCode {
    let cli = Cli::try_parse().unwrap_or_else(|error| args::with_suggestion(error).exit());
    let result = match cli.command {
        Command::Edit(EditArgs { common, .. }) | Command::Fmt(FmtArgs { common, .. })
            if common.multiple =>
        {
            Err(Problem::error("--multiple is for check, query, convert and infer")
                .with_hint("edit and fmt work on one document at a time"))
        }
        Command::Check(args) => commands::check::run(&args),
        Command::Query(args) => commands::query::run(&args),
        Command::Edit(args) => commands::edit::run(&args),
        Command::Fmt(args) => commands::fmt::run(&args),
        Command::Convert(args) => commands::convert::run(&args),
        Command::MergeLayouts(args) => commands::layouts::run(&args),
        Command::Infer(args) => commands::infer::run(&args),
        Command::Generate(args) => commands::generate::run(&args),
        Command::Completions(args) => commands::completions::run(&args),
        Command::Man => commands::man::run(),
    };
    let status = result.unwrap_or_else(|problem| {
        problem.print(report::PROGRAM);
        Status::Failed
    });
    ExitCode::from(status as u8)
}
