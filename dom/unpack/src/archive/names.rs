//! The names of members, which are whatever bytes the archive's maker chose.

use std::cmp::Ordering;

/// A relative path that stays inside any folder that it is joined to.
pub(super) fn safe_name(stored: &[u8]) -> String {
    // Some Windows tools store their own separator.
    let parts = stored.split(|byte| b"/\\".contains(byte));
    let parts: Vec<_> = parts.filter(|part| !matches!(*part, b"" | b".")).map(safe_part).collect();
    if parts.is_empty() { escaped(b".") } else { parts.join("/") }
}

fn safe_part(part: &[u8]) -> String {
    if part == b".." {
        return escaped(part);
    }
    let mut safe = String::new();
    for chunk in part.utf8_chunks() {
        for character in chunk.valid().chars() {
            // On Windows a colon would name a drive or a stream.
            match character.is_control() || (cfg!(windows) && character == ':') {
                true => safe += &escaped(character.to_string().as_bytes()),
                false => safe.push(character),
            }
        }
        safe += &escaped(chunk.invalid());
    }
    safe
}

fn escaped(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("%{byte:02X}")).collect()
}

/// Part by part, so that the files of a folder stay together.
pub(super) fn order(one: &str, other: &str) -> Ordering {
    one.split('/').cmp(other.split('/'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_leaves_its_folder() {
        for (stored, safe) in [
            (&b"xl/workbook.xml"[..], "xl/workbook.xml"),
            (b"../../a.xml", "%2E%2E/%2E%2E/a.xml"),
            (b"/etc/./a.xml", "etc/a.xml"),
            (b"..\\dir\\a.xml", "%2E%2E/dir/a.xml"),
            (b"caf\x82\x1B\0.xml", "caf%82%1B%00.xml"),
            (b"", "%2E"),
        ] {
            assert_eq!(safe_name(stored), safe);
        }
    }
}
