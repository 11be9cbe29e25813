//! Reads the files that `--dtd` names.

use std::io::Read;
use std::path::Path;

use arborxml::{ErrorKind, ExternalDtd, ParseOptions};

use super::source;
use crate::report::Problem;

/// Real ones have a few megabytes at most. This stops a dump that was named by mistake.
const LARGEST_DTD: u64 = 64 << 20;

/// Its problems are printed under its own name, once for the whole run.
pub fn read(
    file: &Path,
    options: &ParseOptions,
    encoding: Option<&str>,
) -> Result<ExternalDtd, Problem> {
    let name = file.display().to_string();
    let dtd = parse(file, options, encoding).map_err(|problem| {
        problem.print(&name);
        Problem::error("the file that --dtd names cannot be used")
    })?;
    dtd.warnings().iter().for_each(|warning| Problem::from(warning).print(&name));
    Ok(dtd)
}

fn parse(
    file: &Path,
    options: &ParseOptions,
    encoding: Option<&str>,
) -> Result<ExternalDtd, Problem> {
    let mut bytes = Vec::new();
    source::unpack(source::open_path(file)?)?
        .bytes
        .take(LARGEST_DTD + 1)
        .read_to_end(&mut bytes)?;
    if bytes.len() as u64 > LARGEST_DTD {
        return Err(Problem::error("a DTD may have at most 64 MiB"));
    }
    match (ExternalDtd::parse(&bytes, options), encoding) {
        // `--encoding` describes the documents, so it is only the last resort for their DTD.
        (Err(error), Some(name)) if error.kind() == ErrorKind::Encoding => {
            Ok(ExternalDtd::parse(&bytes, &options.clone().encoding(name))?)
        }
        (parsed, _) => Ok(parsed?),
    }
}
