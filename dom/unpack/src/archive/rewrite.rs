//! Copies an archive with new content for some members.
//!
//! A zip writer would spell every header anew and drop the fields that it does not know. So the
//! file is copied as bytes, and only sizes, checksums and offsets are patched.

use std::collections::BTreeMap;
use std::io::{self, Read, Write};
use std::ops::Range;

use super::{Archive, Entry, broken, member};

/// Where the fields are in a member's header, or in its record in the directory.
struct Layout {
    flags: usize,
    checksum: usize,
    /// Unpacked size, packed size and, in a record, the header's offset: as zip64 orders them.
    numbers: &'static [usize],
    /// The length of the extra fields follows it.
    name_length: usize,
    name: usize,
}

const HEADER: Layout =
    Layout { flags: 6, checksum: 14, numbers: &[22, 18], name_length: 26, name: 30 };
const RECORD: Layout =
    Layout { flags: 8, checksum: 16, numbers: &[24, 20, 42], name_length: 28, name: 46 };

const UNPACKED_SIZE: usize = 0;
const PACKED_SIZE: usize = 1;
const HEADER_OFFSET: usize = 2;

/// The flag that says that sizes and checksum follow the data.
const HAS_DESCRIPTOR: u8 = 1 << 3;
/// In a field of 32 bits, this says that the number is among the zip64 fields.
const SEE_ZIP64: u64 = u32::MAX as u64;
const ZIP64_FIELDS_ID: u64 = 1;

/// What the headers say of a member's new content.
struct Replacement {
    checksum: u32,
    size: u64,
    packed_size: u64,
}

/// How far the bytes from each old offset on have moved, as a wrapping difference.
#[derive(Default)]
struct Shifts(BTreeMap<u64, u64>);

impl Shifts {
    fn at(&self, offset: u64) -> u64 {
        self.0.range(..=offset).next_back().map_or(0, |(_, shift)| *shift)
    }
}

impl Archive {
    /// Writes a copy of the archive in which the named members have new content. [`Archive`] has
    /// an example.
    ///
    /// The other members are copied byte for byte and keep their order. A changed one keeps its
    /// method, its time and its other fields.
    pub fn write_with<'a>(
        &self,
        changes: impl IntoIterator<Item = (&'a str, &'a [u8])>,
        mut out: impl Write,
    ) -> io::Result<()> {
        let mut in_file_order = BTreeMap::new();
        for (name, content) in changes {
            let entry = &self.entries[self.index_of(name)?];
            in_file_order.insert(entry.header_start, (entry, content));
        }
        let directory_start = self.file.0.directory_offset();
        let mut starts: Vec<_> = self.entries.iter().map(|entry| entry.header_start).collect();
        starts.push(directory_start);
        starts.sort_unstable();
        if starts.last() != Some(&directory_start) || starts.windows(2).any(|it| it[0] == it[1]) {
            return Err(broken("its members overlap"));
        }

        let (mut replaced, mut shifts, mut done) = (BTreeMap::new(), Shifts::default(), 0);
        for (start, (entry, content)) in in_file_order {
            let end = starts[starts.partition_point(|&other| other <= start)];
            self.copy(done..start, &mut out)?;
            let (replacement, length) = self.write_member(entry, content, &mut out)?;
            shifts.0.insert(end, shifts.at(start).wrapping_add(length).wrapping_sub(end - start));
            replaced.insert(start, replacement);
            done = end;
        }
        self.copy(done..directory_start, &mut out)?;
        out.write_all(&self.patched_directory(&replaced, &shifts)?)?;
        self.copy(self.file.0.end_offset()..self.length, &mut out)
    }

    /// Writes a header and the packed content. Returns how many bytes they took, too.
    fn write_member(
        &self,
        entry: &Entry,
        content: &[u8],
        out: &mut impl Write,
    ) -> io::Result<(Replacement, u64)> {
        let packed = member::pack(entry.method, content)?;
        let replacement = Replacement {
            checksum: rawzip::crc32(content),
            size: content.len() as u64,
            packed_size: packed.len() as u64,
        };
        let mut header = Vec::new();
        self.copy(entry.header_start..self.data_of(entry)?.start, &mut header)?;
        HEADER.describe(&mut header, &replacement)?;
        out.write_all(&header)?;
        out.write_all(&packed)?;
        Ok((replacement, (header.len() + packed.len()) as u64))
    }

    /// The directory and the records that end the archive. None changes its length.
    fn patched_directory(
        &self,
        replaced: &BTreeMap<u64, Replacement>,
        shifts: &Shifts,
    ) -> io::Result<Vec<u8>> {
        let start = self.file.0.directory_offset();
        let mut directory = Vec::new();
        self.copy(start..self.file.0.end_offset(), &mut directory)?;
        let mut records_end = 0;
        for entry in &self.entries {
            let record_start = (entry.record_start - start) as usize;
            let record = directory.get_mut(record_start..).ok_or_else(damaged)?;
            let offset = RECORD.number(record, HEADER_OFFSET)?;
            shift(record, offset, shifts.at(entry.header_start))?;
            if let Some(replacement) = replaced.get(&entry.header_start) {
                RECORD.describe(record, replacement)?;
            }
            let comment_length = get(record, 32..34)? as usize;
            records_end = record_start + RECORD.extra_fields(record)?.end + comment_length;
        }
        let end_record = (self.file.0.eocd_offset() - start) as usize;
        let ending = directory.get_mut(records_end..).ok_or_else(damaged)?;
        let end_record = end_record.checked_sub(records_end).ok_or_else(damaged)?;
        shift_ending(ending, end_record, shifts.at(start))?;
        Ok(directory)
    }

    fn copy(&self, range: Range<u64>, out: &mut impl Write) -> io::Result<()> {
        let length = range.end.checked_sub(range.start).ok_or_else(damaged)?;
        let copied = io::copy(&mut self.file.part(range).take(length), out)?;
        if copied == length { Ok(()) } else { Err(damaged()) }
    }
}

/// Patches the offsets in what follows the directory: the end record at `end_record` and, before
/// it in a zip64 archive, that format's own end record and its locator.
fn shift_ending(ending: &mut [u8], end_record: usize, by: u64) -> io::Result<()> {
    const LOCATOR_LENGTH: usize = 20;
    if ending.starts_with(b"PK\x06\x06") {
        let locator = end_record.checked_sub(LOCATOR_LENGTH).ok_or_else(damaged)?;
        shift(ending, 48..56, by)?;
        shift(ending, locator + 8..locator + 16, by)?;
    } else if end_record > 0 {
        return Err(broken("there are unknown records after its directory"));
    }
    let directory_offset = end_record + 16..end_record + 20;
    match get(ending, directory_offset.clone())? {
        SEE_ZIP64 => Ok(()),
        _ => shift(ending, directory_offset, by),
    }
}

impl Layout {
    fn describe(&self, bytes: &mut [u8], new: &Replacement) -> io::Result<()> {
        let (size, packed_size) =
            (self.number(bytes, UNPACKED_SIZE)?, self.number(bytes, PACKED_SIZE)?);
        set(bytes, size, new.size)?;
        set(bytes, packed_size, new.packed_size)?;
        bytes[self.checksum..self.checksum + 4].copy_from_slice(&new.checksum.to_le_bytes());
        bytes[self.flags] &= !HAS_DESCRIPTOR;
        Ok(())
    }

    fn extra_fields(&self, bytes: &[u8]) -> io::Result<Range<usize>> {
        let at = self.name_length;
        let start = self.name + get(bytes, at..at + 2)? as usize;
        Ok(start..start + get(bytes, at + 2..at + 4)? as usize)
    }

    /// Where one of the `numbers` really is: in its own field, or among the zip64 fields.
    fn number(&self, bytes: &[u8], which: usize) -> io::Result<Range<usize>> {
        let is_wide = |&&at: &&usize| get(bytes, at..at + 4).is_ok_and(|value| value == SEE_ZIP64);
        let own = self.numbers[which];
        if !is_wide(&&own) {
            return Ok(own..own + 4);
        }
        let Range { start: mut field, end } = self.extra_fields(bytes)?;
        while field < end {
            let data = field + 4;
            let data_end = data + get(bytes, field + 2..data)? as usize;
            let at = data + 8 * self.numbers[..which].iter().filter(is_wide).count();
            if get(bytes, field..field + 2)? == ZIP64_FIELDS_ID && at + 8 <= data_end {
                return Ok(at..at + 8);
            }
            field = data_end;
        }
        Err(damaged())
    }
}

fn get(bytes: &[u8], field: Range<usize>) -> io::Result<u64> {
    let bytes = bytes.get(field).ok_or_else(damaged)?;
    Ok(bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte)))
}

fn set(bytes: &mut [u8], field: Range<usize>, number: u64) -> io::Result<()> {
    let width = field.len();
    if width == 4 && number >= SEE_ZIP64 {
        return Err(io::Error::other("the archive would pass the 4 GiB that its format allows"));
    }
    bytes.get_mut(field).ok_or_else(damaged)?.copy_from_slice(&number.to_le_bytes()[..width]);
    Ok(())
}

fn shift(bytes: &mut [u8], field: Range<usize>, by: u64) -> io::Result<()> {
    let old = get(bytes, field.clone())?;
    set(bytes, field, old.wrapping_add(by))
}

fn damaged() -> io::Error {
    broken("its directory is damaged")
}
