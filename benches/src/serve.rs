//! The contender's side of a race. The programs that are built from schemas use it too.

use std::hint::black_box;
use std::io::{self, Write};
use std::time::Instant;

pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// Answers the requests on standard input. The time includes dropping each result.
pub fn serve<T, E: Into<Box<dyn std::error::Error>>>(
    mut job: impl FnMut() -> Result<T, E>,
    show: impl FnOnce(T) -> Outcome<String>,
) -> Outcome {
    for request in io::stdin().lines() {
        let request = request?;
        if request == "show" {
            return Ok(io::stdout().write_all(show(job().map_err(Into::into)?)?.as_bytes())?);
        }
        let runs: u64 = request.parse()?;
        let start = Instant::now();
        for _ in 0..runs {
            black_box(black_box(&mut job)().map_err(Into::into)?);
        }
        println!("{}", start.elapsed().as_nanos());
    }
    Ok(())
}
