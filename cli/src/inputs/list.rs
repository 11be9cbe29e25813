//! Reads the list of paths that `--files-from` names.

use std::io::{self, BufRead, BufReader, Read};
use std::path::PathBuf;

use encoding_rs_io::DecodeReaderBytesBuilder;

use super::path_from_bytes;

/// The paths, one a line or each ended by a NUL. UTF-16 with a byte order mark, as PowerShell
/// writes it, is decoded; any other bytes are the paths' own.
pub fn paths(list: impl Read) -> io::Result<impl Iterator<Item = io::Result<PathBuf>>> {
    let decoded = DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(list);
    // A pipe may deliver less than one path at a time.
    let (mut rest, mut start) = (BufReader::new(decoded), Vec::new());
    rest.by_ref().take(64 << 10).read_to_end(&mut start)?;
    let separator = if start.contains(&0) { 0 } else { b'\n' };
    Ok(io::Cursor::new(start).chain(rest).split(separator).filter_map(move |line| {
        let mut line = match line {
            Ok(line) => line,
            Err(error) => return Some(Err(error)),
        };
        line.pop_if(|last| separator == b'\n' && *last == b'\r');
        if line.contains(&0) {
            return Some(Err(io::Error::other("a path holds a NUL")));
        }
        (!line.trim_ascii().is_empty()).then(|| Ok(path_from_bytes(line)))
    }))
}
