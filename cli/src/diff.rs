//! Unified diffs that `patch` and `git apply` turn into the very bytes of the edit.
//!
//! Those tools know nothing of encodings, and end a line only at the byte 0x0A. So does this.

use std::io::{self, Write};
use std::ops::Range;
use std::time::{Duration, Instant};

use similar::{Algorithm, DiffOp, DiffTag};

/// After this the search for the shortest diff gives way to a longer, equally correct one.
const PATIENCE: Duration = Duration::from_secs(2);
const CONTEXT_LINES: usize = 3;

/// Writes nothing if the two are the same.
pub fn write(name: &[u8], before: &[u8], after: &[u8], out: &mut dyn Write) -> io::Result<()> {
    if before == after {
        return Ok(());
    }
    let old = Vec::from_iter(before.split_inclusive(|&byte| byte == b'\n'));
    let new = Vec::from_iter(after.split_inclusive(|&byte| byte == b'\n'));
    let deadline = Some(Instant::now() + PATIENCE);
    let changes = similar::capture_diff_slices_deadline(Algorithm::Myers, &old, &new, deadline);

    let name = header_name(name);
    out.write_all(&[b"--- ", &name[..], b"\n+++ ", &name, b"\n"].concat())?;
    for hunk in similar::group_diff_ops(changes, CONTEXT_LINES) {
        let old_lines = hunk_range(&hunk, DiffOp::old_range);
        let new_lines = hunk_range(&hunk, DiffOp::new_range);
        writeln!(out, "@@ -{old_lines} +{new_lines} @@")?;
        for change in &hunk {
            if change.tag() == DiffTag::Equal {
                write_lines(b' ', &old[change.old_range()], out)?;
            } else {
                write_lines(b'-', &old[change.old_range()], out)?;
                write_lines(b'+', &new[change.new_range()], out)?;
            }
        }
    }
    Ok(())
}

/// The first line and the number of lines that a hunk covers on one side.
fn hunk_range(hunk: &[DiffOp], side: fn(&DiffOp) -> Range<usize>) -> String {
    let covered = hunk.iter().map(side).filter(|lines| !lines.is_empty());
    let start = covered.clone().next().map_or(0, |lines| lines.start + 1);
    match covered.map(|lines| lines.len()).sum() {
        1_usize => start.to_string(),
        count => format!("{start},{count}"),
    }
}

fn write_lines(sign: u8, lines: &[&[u8]], out: &mut dyn Write) -> io::Result<()> {
    for line in lines {
        out.write_all(&[sign])?;
        out.write_all(line)?;
        if !line.ends_with(b"\n") {
            out.write_all(b"\n\\ No newline at end of file\n")?;
        }
    }
    Ok(())
}

/// A file's name as git writes it: ended by a tab if it holds a space, and as a C string if that
/// is not enough.
fn header_name(name: &[u8]) -> Vec<u8> {
    let is_special = |byte: &u8| byte.is_ascii_control() || b"\"\\".contains(byte);
    if !name.iter().any(is_special) && name.trim_ascii() == name {
        let ending = if name.contains(&b' ') { "\t" } else { "" };
        return [name, ending.as_bytes()].concat();
    }
    let mut quoted = vec![b'"'];
    for byte in name {
        match is_special(byte) {
            true => quoted.extend(format!("\\{byte:03o}").bytes()),
            false => quoted.push(*byte),
        }
    }
    quoted.push(b'"');
    quoted
}
