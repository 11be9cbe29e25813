//! `arborxml completions`

use clap::CommandFactory;

use crate::args::{Cli, CompletionsArgs};
use crate::report::{PROGRAM, Problem, Status};
use crate::stdout::Stdout;

pub fn run(args: &CompletionsArgs) -> Result<Status, Problem> {
    // The generator panics if a write fails, so it gets one that cannot.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), PROGRAM, &mut script);
    let mut stdout = Stdout::new();
    stdout.print(script);
    stdout.finish(Status::Done)
}
