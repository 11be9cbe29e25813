//! Files that people take for XML and that are something else, known by their first bytes.

use crate::base::{Error, ErrorKind, Result};

struct Foreign {
    start: &'static [u8],
    what: &'static str,
    hint: &'static str,
}

const UNPACK: &str = "unpack it first, as `arborxml::unpack::Unpacked` does";

const FORMATS: &[Foreign] = &[
    Foreign {
        start: b"bplist",
        what: "a binary property list (plist)",
        hint: "convert it first, with `plutil -convert xml1` or `plistutil`",
    },
    Foreign {
        start: b"\x03\x00\x08\x00",
        what: "Android's compiled XML",
        hint: "convert it first, with `apktool` or `aapt2 dump xmltree`",
    },
    Foreign {
        start: b"ABX\0",
        what: "Android's binary XML",
        hint: "convert it first, with `abx2xml`",
    },
    Foreign {
        start: b"ElfFile\0",
        what: "a binary Windows event log (evtx)",
        hint: "export it first, with `wevtutil qe FILE /lf:true`",
    },
    Foreign {
        start: b"\xD0\xCF\x11\xE0",
        what: "an old or encrypted Office file",
        hint: "save it as docx, xlsx or pptx, without a password",
    },
    Foreign {
        start: b"PK\x03\x04",
        what: "a zip archive",
        hint: "open it with `arborxml::unpack::Archive`",
    },
    Foreign { start: b"7z\xBC\xAF", what: "a 7z archive", hint: "extract it first" },
    Foreign { start: b"\x1F\x8B", what: "gzip data", hint: UNPACK },
    Foreign { start: b"BZh", what: "bzip2 data", hint: UNPACK },
    Foreign { start: b"\xFD7zXZ", what: "xz data", hint: UNPACK },
    Foreign { start: b"\x28\xB5\x2F\xFD", what: "zstd data", hint: UNPACK },
];

/// A tar archive starts with the name of a member, and has its mark only here.
const TAR_MARK_AT: usize = 257;

/// POSIX's and GNU's.
const TAR_FORMATS: &[Foreign] = &[
    Foreign { start: b"ustar\x0000", what: "a tar archive", hint: "extract it first" },
    Foreign { start: b"ustar  \0", what: "a tar archive", hint: "extract it first" },
];

/// Names the format of such a file, which would otherwise seem to be in a wrong encoding.
#[cold]
pub(super) fn refuse_foreign(bytes: &[u8]) -> Result<()> {
    let is_tar =
        |tar: &&Foreign| bytes.get(TAR_MARK_AT..).is_some_and(|it| it.starts_with(tar.start));
    let found = FORMATS.iter().find(|it| bytes.starts_with(it.start));
    let Some(Foreign { what, hint, .. }) = found.or_else(|| TAR_FORMATS.iter().find(is_tar)) else {
        return Ok(());
    };
    Err(Error::new(ErrorKind::Encoding, format!("this is {what}, not text")).with_hint(*hint))
}
