//! `arborxml check`

use std::io::{Cursor, Read};

use arborxml::{Document, Error, ErrorKind, Mode, ParseOptions, Reader};

use crate::args::{CheckArgs, Common};
use crate::batch::Batch;
use crate::inputs::Access;
use crate::inputs::kind::Kind;
use crate::report::{Problem, Status};
use crate::task::Task;

/// A larger input is streamed, so that one of any size can be checked in little memory.
const LARGEST_TREE: u64 = 4 << 20;

pub fn run(args: &CheckArgs) -> Result<Status, Problem> {
    let strict = ParseOptions::new().mode(Mode::Strict);
    let mut batch = Batch::new(&args.common, Access::Read(Kind::Xml), strict)?;
    let refused = batch.count_noes(|task| match check(task, &args.common) {
        Ok(()) => Ok(Status::Done),
        Err(error) if error.kind() == ErrorKind::Io => Err(error.into()),
        Err(error) => {
            task.problems.push(error.into());
            Ok(Status::No)
        }
    })?;
    batch.summarise(refused, "did not pass");
    batch.finish(refused > 0)
}

/// A limit that the user sets is checked in the way of reading that it belongs to.
fn check(task: &mut Task<'_>, flags: &Common) -> Result<(), Error> {
    if flags.max_input.is_some() {
        return task.document().map(drop);
    }
    let (mut start, mut rest) = (Vec::new(), task.open()?.bytes);
    let length = rest.by_ref().take(LARGEST_TREE).read_to_end(&mut start)?;
    if (length as u64) < LARGEST_TREE && flags.max_token.is_none() {
        task.warn(Document::from_bytes_with(start, task.options())?.warnings());
    } else {
        let mut reader = Reader::with_options(Cursor::new(start).chain(rest), task.options());
        while reader.next_token()?.is_some() {}
        task.warn(reader.warnings());
    }
    Ok(())
}
