//! One contender of a benchmark: `arborxml-benches JOB LIBRARY FILE [EXPRESSION]`.
//!
//! `benches/run` starts a process for each contender, so that none inherits another's heap, and
//! lets them take turns. A number on standard input runs the job that many times and is answered
//! with the nanoseconds taken. `show` prints what the job produces, to be compared with the other
//! contenders', and ends the process.

#![forbid(unsafe_code)]

mod digest;
mod mapping;
mod models;
mod serve;
mod tokens;
mod trees;
mod updating;

use std::io;

use serve::{Outcome, serve};

fn main() -> Outcome {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match Vec::from_iter(arguments.iter().map(String::as_str))[..] {
        ["digest"] => digest::print(&io::read_to_string(io::stdin())?),
        ["parse", library, file] => trees::parse(library, file),
        ["tokens", library, file] => tokens::run(library, file),
        ["open", "arborxml", file] => trees::open(file),
        ["write", "arborxml", file, target] => trees::write_after_edit(file, target),
        ["xpath", "arborxml", file, expression] => trees::xpath(file, expression),
        ["indent", "arborxml", file] => trees::indent(file),
        ["parse-indent", "arborxml", file] => trees::parse_and_indent(file),
        ["update", identity, count] => updating::run(identity, count),
        [job, library, file] => mapping::run(job, library, file),
        _ => Err("usage: echo RUNS | arborxml-benches JOB LIBRARY FILE [EXPRESSION]".into()),
    }
}
