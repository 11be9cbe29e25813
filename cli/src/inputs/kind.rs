//! Which files in a folder are inputs.

use std::fmt;
use std::io::Read;
use std::path::{Path, PathBuf};

use arborxml::unpack::Compression;

use super::source;

/// Formats whose files often lack the declaration that would give them away.
const XML_EXTENSIONS: &[&str] = &[
    "xml", "atom", "csproj", "fsproj", "gpx", "kml", "nuspec", "opml", "osm", "pom", "props",
    "rdf", "rels", "resx", "rss", "svg", "targets", "vbproj", "vcxproj", "wsdl", "wxs", "xaml",
    "xhtml", "xlf", "xliff", "xsd", "xsl", "xslt",
];

const JSON_EXTENSIONS: &[&str] = &["json", "jsonl", "ndjson"];

/// Copies that editors and merges leave behind.
const BACKUP_ENDINGS: &[&str] = &["~", ".bak", ".orig"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Xml,
    Json,
}

impl Kind {
    /// The extension that files of this kind usually have.
    pub fn extension(self) -> &'static str {
        self.extensions()[0]
    }

    pub fn includes(self, file: &Path) -> bool {
        let name = unpacked_name(file);
        let is_backup =
            || BACKUP_ENDINGS.iter().any(|ending| name.to_string_lossy().ends_with(ending));
        self.is_named_by(&name) || (self == Kind::Xml && !is_backup() && has_xml_declaration(file))
    }

    pub fn is_named_by(self, file: &Path) -> bool {
        let extension = file.extension().unwrap_or_default();
        self.extensions().iter().any(|known| extension.eq_ignore_ascii_case(known))
    }

    fn extensions(self) -> &'static [&'static str] {
        match self {
            Kind::Xml => XML_EXTENSIONS,
            Kind::Json => JSON_EXTENSIONS,
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.extension().to_uppercase())
    }
}

/// The path without an extension such as `.gz`.
pub fn unpacked_name(path: &Path) -> PathBuf {
    let extension = path.extension().and_then(|extension| extension.to_str());
    match extension.and_then(Compression::from_extension) {
        Some(_) => path.with_extension(""),
        None => path.to_owned(),
    }
}

fn has_xml_declaration(file: &Path) -> bool {
    let mut start = Vec::new();
    let read = source::open_path(file)
        .and_then(source::unpack)
        .and_then(|source| source.bytes.take(32).read_to_end(&mut start));
    // What is left of UTF-16, UTF-32 or a byte-order mark after this is plain ASCII.
    start.retain(u8::is_ascii_graphic);
    read.is_ok() && start.starts_with(b"<?xml")
}
