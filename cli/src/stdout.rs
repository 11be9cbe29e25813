//! Standard output that remembers its own failure.

use std::io::{self, BufWriter, ErrorKind, StdoutLock, Write};

use crate::report::{Problem, Status};

/// A write can fail deep inside the library. Remembering it here tells a closed pipe or a full
/// disk from a fault in the file being read.
pub struct Stdout {
    out: BufWriter<StdoutLock<'static>>,
    failure: Option<io::Error>,
}

impl Stdout {
    pub fn new() -> Self {
        Self { out: BufWriter::with_capacity(64 * 1024, io::stdout().lock()), failure: None }
    }

    /// Flushes, and says whether it is worth writing more.
    pub fn is_open(&mut self) -> bool {
        self.failure.is_none() && self.flush().is_ok()
    }

    /// Writes text whose failure [`Self::finish`] will report.
    pub fn print(&mut self, text: impl AsRef<[u8]>) {
        let _ = self.write_all(text.as_ref());
    }

    /// A reader that has seen enough, like `head`, is no failure.
    pub fn finish(mut self, status: Status) -> Result<Status, Problem> {
        self.is_open();
        match self.failure {
            Some(error) if error.kind() != ErrorKind::BrokenPipe => {
                Err(Problem::from(error).within("cannot write the output"))
            }
            _ => Ok(status),
        }
    }

    fn remember<T>(&mut self, result: io::Result<T>) -> io::Result<T> {
        result.map_err(|error| {
            let kind = error.kind();
            if kind != ErrorKind::Interrupted {
                self.failure.get_or_insert(error);
            }
            kind.into()
        })
    }
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let result = self.out.write(bytes);
        self.remember(result)
    }

    fn flush(&mut self) -> io::Result<()> {
        let result = self.out.flush();
        self.remember(result)
    }
}
