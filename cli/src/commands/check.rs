//! `arborxml check`

use std::io::{Cursor, Read};

use arborxml::{Document, Error, ErrorKind, Mode, ParseOptions, Reader, Token, Warning};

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

fn check(task: &mut Task<'_>, flags: &Common) -> Result<(), Error> {
    let warnings = read(task, flags)?;
    if !flags.lenient
        && let Some(complaint) = task.take_unpacking_complaint()
    {
        return Err(Error::new(ErrorKind::Io, complaint).with_hint("--lenient reads this"));
    }
    task.warn(&warnings);
    Ok(())
}

/// A limit that the user sets is checked in the way of reading that it belongs to.
fn read(task: &mut Task<'_>, flags: &Common) -> Result<Vec<Warning>, Error> {
    if flags.max_input.is_some() && !flags.multiple {
        return Ok(task.quiet_document()?.warnings().to_vec());
    }
    let (mut start, mut rest) = (Vec::new(), task.open()?.bytes);
    let length = rest.by_ref().take(LARGEST_TREE).read_to_end(&mut start)?;
    if (length as u64) < LARGEST_TREE && flags.max_token.is_none() && !flags.multiple {
        return Ok(Document::from_bytes_with(start, task.options())?.warnings().to_vec());
    }
    let mut reader = Reader::with_options(Cursor::new(start).chain(rest), task.options());
    reader.set_multiple_documents(flags.multiple);
    if flags.max_input.is_some() {
        while reader.next_document()?.is_some() {}
    } else {
        while let Some(token) = reader.next_token()? {
            // Skipping checks as much, and makes no tokens.
            if matches!(token, Token::Start(_)) {
                reader.skip_element()?;
            }
        }
    }
    Ok(reader.warnings().to_vec())
}
