//! A zip file as a folder of members.

mod member;
mod names;
mod rewrite;

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

pub use member::Member;
use rawzip::{
    CompressionMethod, FileReader, RangeReader, ReaderAt, ZipArchive, ZipArchiveEntryWayfinder,
};

use crate::decoder::invalid;

/// Holds the longest record that a directory can have: three fields of 64 KiB, and a header.
const LONGEST_RECORD: usize = 4 << 16;

/// An open zip file, and so also a docx, xlsx, odt, epub or kmz file. Threads can share it.
///
/// ```no_run
/// use arborxml::Document;
/// use arborxml::unpack::Archive;
///
/// let book = Archive::open("book.xlsx")?;
/// let mut doc = Document::from_reader(book.member("xl/workbook.xml")?)?;
/// let sheets = doc.root_element().child("sheets").unwrap();
/// doc.set_attribute(sheets.child("sheet").unwrap().id(), "name", "Totals")?;
///
/// let bytes = doc.to_bytes()?;
/// arborxml::write_atomically("book.xlsx", |file| {
///     Ok(book.write_with([("xl/workbook.xml", &bytes[..])], file)?)
/// })?;
/// # Ok::<(), arborxml::Error>(())
/// ```
pub struct Archive {
    file: SharedFile,
    length: u64,
    /// In the order of the directory, with those of folders.
    entries: Vec<Entry>,
    /// The indexes of the entries that are files, in name order.
    by_name: Vec<usize>,
}

struct Entry {
    name: String,
    method: CompressionMethod,
    is_encrypted: bool,
    checksum: u32,
    size: u64,
    /// Where its header and its record in the directory start.
    header_start: u64,
    record_start: u64,
    wayfinder: ZipArchiveEntryWayfinder,
}

/// Reads at any offset, with no cursor that readers would share.
#[derive(Clone)]
struct SharedFile(Arc<ZipArchive<FileReader>>);

impl ReaderAt for SharedFile {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        self.0.get_ref().read_at(buffer, offset)
    }
}

impl SharedFile {
    fn part(&self, range: Range<u64>) -> RangeReader<Self> {
        RangeReader::new(self.clone(), range)
    }
}

impl Archive {
    /// Whether `path` is a regular file that starts like a zip file, whatever its name.
    ///
    /// ```
    /// assert!(!arborxml::unpack::Archive::is_zip("Cargo.toml"));
    /// ```
    pub fn is_zip(path: impl AsRef<Path>) -> bool {
        let mut start = [0; 4];
        // Looking into a pipe would take its bytes away.
        path.as_ref().is_file()
            && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
            && matches!(&start, b"PK\x03\x04" | b"PK\x05\x06")
    }

    /// Reads the archive's directory.
    pub fn open(path: impl AsRef<Path>) -> io::Result<Self> {
        Self::from_file(File::open(path)?)
    }

    fn from_file(file: File) -> io::Result<Self> {
        let length = file.metadata()?.len();
        let mut buffer = vec![0; LONGEST_RECORD];
        let zip = ZipArchive::from_file(file, &mut buffer).map_err(broken)?;
        let (mut entries, mut by_name, mut packed_total) = (Vec::new(), Vec::new(), 0_u64);
        let mut records = zip.entries(&mut buffer);
        while let Some(record) = records.next_entry().map_err(broken)? {
            let name = record.file_path().as_bytes();
            if !matches!(name.last(), Some(b'/' | b'\\')) {
                by_name.push(entries.len());
            }
            packed_total = packed_total.saturating_add(record.compressed_size_hint());
            entries.push(Entry {
                name: names::safe_name(name),
                method: record.compression_method(),
                is_encrypted: record.flags().is_encrypted(),
                checksum: record.crc32(),
                size: record.uncompressed_size_hint(),
                header_start: record.local_header_offset(),
                record_start: record.central_directory_offset(),
                wayfinder: record.wayfinder(),
            });
        }
        if packed_total > length {
            // Members that share their data would make a small file take any time to read.
            return Err(broken("its members claim more bytes than it has"));
        }
        by_name.sort_by(|&one, &other| names::order(&entries[one].name, &entries[other].name));
        Ok(Self { file: SharedFile(Arc::new(zip)), length, entries, by_name })
    }

    /// The names of the files in it, each once, in the order in which a folder is searched.
    ///
    /// Each is a relative path with `/` between its parts, and is safe to join to a folder. A part
    /// that is `..`, a control character and a byte that is not UTF-8 are spelled as in a URL
    /// (`%2E%2E`).
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let name = |&index: &usize| self.entries[index].name.as_str();
        let namesakes = self.by_name.chunk_by(move |one, other| name(one) == name(other));
        namesakes.map(move |indexes| name(&indexes[0]))
    }

    /// Whether this is one of the [names](Archive::names).
    pub fn contains(&self, name: &str) -> bool {
        !self.indexes_of(name).is_empty()
    }

    /// The content of a member, which is unpacked as it is read.
    pub fn member(&self, name: &str) -> io::Result<Member> {
        let entry = &self.entries[self.index_of(name)?];
        Member::new(entry, self.file.part(self.data_of(entry)?))
    }

    fn indexes_of(&self, name: &str) -> &[usize] {
        let compare = |&index: &usize| names::order(&self.entries[index].name, name);
        let start = self.by_name.partition_point(|index| compare(index).is_lt());
        let end = self.by_name.partition_point(|index| compare(index).is_le());
        &self.by_name[start..end]
    }

    fn index_of(&self, name: &str) -> io::Result<usize> {
        match *self.indexes_of(name) {
            [index] if self.entries[index].is_encrypted => {
                Err(io::Error::new(io::ErrorKind::Unsupported, "this member is encrypted"))
            }
            [index] => Ok(index),
            [] => Err(io::Error::new(io::ErrorKind::NotFound, "the archive has no such member")),
            _ => Err(invalid("the archive has several members of this name")),
        }
    }

    /// Where the packed bytes of a member are.
    fn data_of(&self, entry: &Entry) -> io::Result<Range<u64>> {
        let located = self.file.0.get_entry(entry.wayfinder).map_err(broken)?;
        let (start, end) = located.compressed_data_range();
        Ok(start..end)
    }
}

fn broken(cause: impl fmt::Display) -> io::Error {
    invalid(format!("cannot read the zip archive: {cause}"))
}

impl fmt::Debug for Archive {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Archive").field("members", &self.by_name.len()).finish_non_exhaustive()
    }
}
