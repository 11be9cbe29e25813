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
    let separator =
        [0, b'\n', b'\r'].into_iter().find(|byte| start.contains(byte)).unwrap_or(b'\n');
    let entries = io::Cursor::new(start).chain(rest).split(separator);
    Ok(entries.filter_map(move |entry| match entry {
        Err(error) => Some(Err(error)),
        Ok(entry) if entry.trim_ascii().is_empty() => None,
        Ok(entry) if separator == 0 => Some(Ok(path_from_bytes(entry))),
        Ok(line) => Some(path_on_line(&line)),
    }))
}

/// People leave spaces around a path, and Windows copies it in quotes. But a name may hold both,
/// so they are dropped only if there is no such file.
fn path_on_line(line: &[u8]) -> io::Result<PathBuf> {
    if line.contains(&0) {
        return Err(io::Error::other("a path holds a NUL"));
    }
    let exact = path_from_bytes(line.strip_suffix(b"\r").unwrap_or(line).to_vec());
    let bare = match line.trim_ascii() {
        [b'"', inside @ .., b'"'] => inside,
        trimmed => trimmed,
    };
    let bare = path_from_bytes(bare.to_vec());
    Ok(if bare == exact || exact.exists() { exact } else { bare })
}
