//! What a command works with while it handles one input.

use std::fs::{self, File};
use std::io::{self, Read, Write};

use arborxml::unpack::Compression;
use arborxml::{Document, Error, ParseOptions, Reader, Warning};

use crate::args::Common;
use crate::inputs::archives::{ChangedMembers, InArchive};
use crate::inputs::source::{self, Bytes, Copies, Packing, Source};
use crate::inputs::{Input, dtd};
use crate::report::Problem;
use crate::{interrupt, progress};

/// The most that a tree can hold, and so the most that is worth reading into memory.
const MAX_INPUT: u64 = 4 << 30;

/// A file of this size is worth opening again for the library, which reads it into huge pages.
const LARGE_FILE: u64 = 2 << 20;

/// How inputs are read, resolved once from the flags.
pub struct Settings {
    pub parse: ParseOptions,
    pub max_input: Option<u64>,
    /// Present when inputs will be read twice.
    pub copies: Option<Copies>,
    pub is_only_input: bool,
    pub prints_as_it_reads: bool,
    /// Each input is a row of documents.
    pub multiple: bool,
    pub changed_members: ChangedMembers,
}

impl Settings {
    pub fn new(common: &Common, defaults: ParseOptions, inputs: usize) -> Result<Self, Problem> {
        let mut parse = common.parse_options(defaults);
        let encoding = common.encoding.as_deref();
        for file in &common.dtd {
            let dtd = dtd::read(file, &parse, encoding)?;
            parse = parse.dtd(&dtd);
        }
        Ok(Self {
            parse: encoding.into_iter().fold(parse, ParseOptions::encoding),
            max_input: common.max_input,
            copies: None,
            is_only_input: inputs == 1,
            prints_as_it_reads: false,
            multiple: common.multiple,
            changed_members: ChangedMembers::new(),
        })
    }
}

pub struct Task<'a> {
    pub input: &'a Input,
    /// Reaches standard output in input order.
    pub out: &'a mut dyn Write,
    /// Printed after the output.
    pub problems: Vec<Problem>,
    settings: &'a Settings,
    /// The size on disk, if the input is a regular file.
    file_length: Option<u64>,
    /// Nothing on the disk has its path, so if it can be read it is a member of an archive.
    is_member: bool,
    /// Known once the input has been opened.
    packing: Packing,
}

impl<'a> Task<'a> {
    pub fn new(input: &'a Input, settings: &'a Settings, out: &'a mut dyn Write) -> Self {
        let metadata = (!input.is_stdin()).then(|| fs::metadata(&input.path).ok()).flatten();
        let is_member = metadata.is_none() && !input.is_stdin();
        let file_length = metadata.filter(fs::Metadata::is_file).map(|file| file.len());
        Self {
            input,
            out,
            problems: Vec::new(),
            settings,
            file_length,
            is_member,
            packing: Packing::default(),
        }
    }

    pub fn options(&self) -> &'a ParseOptions {
        &self.settings.parse
    }

    /// Whether the file on the disk has other bytes than those that were read.
    pub fn is_packed(&self) -> bool {
        self.is_member || self.packing.compression.is_some()
    }

    /// Whether gzip is all that the input is packed with.
    pub fn is_gzip_file(&self) -> bool {
        !self.is_member && self.packing.compression == Some(Compression::Gzip)
    }

    /// What was forgiven in unpacking the input, unless that has been reported.
    pub fn take_unpacking_complaint(&self) -> Option<String> {
        self.packing.take_complaint()
    }

    /// Reports what was forgiven in reading the input: these, and what unpacking it met.
    pub fn warn(&mut self, warnings: &[Warning]) {
        self.problems.extend(warnings.iter().map(Problem::from));
        self.problems.extend(self.take_unpacking_complaint().map(Problem::warning));
    }

    /// Does some work with its output going elsewhere.
    pub fn redirected<T>(
        &mut self,
        out: &mut dyn Write,
        work: impl FnOnce(&mut Task<'_>) -> T,
    ) -> T {
        let mut inner = Task { out, problems: Vec::new(), packing: self.packing.clone(), ..*self };
        let result = work(&mut inner);
        self.problems.append(&mut inner.problems);
        result
    }

    /// The input as a tree, with its warnings reported.
    pub fn document(&mut self) -> Result<Document, Error> {
        let document = self.quiet_document()?;
        self.warn(document.warnings());
        Ok(document)
    }

    /// Visits the input as a tree, or with `--multiple` each of its documents in turn.
    pub fn for_each_document(
        &mut self,
        mut visit: impl FnMut(&mut Self, &Document) -> Result<(), Problem>,
    ) -> Result<(), Problem> {
        if !self.settings.multiple {
            let document = self.document()?;
            return visit(self, &document);
        }
        let mut reader = self.reader()?;
        while let Some(document) = reader.next_document()? {
            visit(self, &document)?;
        }
        self.warn(reader.warnings());
        Ok(())
    }

    /// The input as a tree, whose warnings are the caller's to report.
    pub fn quiet_document(&mut self) -> Result<Document, Error> {
        let (mut source, options) = (self.open()?, &self.settings.parse);
        Ok(match self.file_length.filter(|_| !self.is_packed()) {
            None => Document::from_reader_with(source.bytes, options)?,
            Some(LARGE_FILE..) => Document::open_with(&self.input.path, options)?,
            Some(length) => {
                let mut bytes = Vec::with_capacity(length as usize + 1);
                source.bytes.read_to_end(&mut bytes)?;
                Document::from_bytes_with(bytes, options)?
            }
        })
    }

    /// The input as a stream.
    pub fn reader(&mut self) -> Result<Reader<Bytes>, Error> {
        let mut reader = Reader::with_options(self.open()?.bytes, &self.settings.parse);
        reader.set_multiple_documents(self.settings.multiple);
        Ok(reader)
    }

    /// The whole input, unpacked. The limit keeps an endless pipe from filling the memory.
    pub fn bytes(&mut self) -> Result<Vec<u8>, Problem> {
        let limit = self.settings.max_input.map_or(MAX_INPUT, |limit| limit.min(MAX_INPUT));
        let mut bytes = Vec::new();
        if self.open()?.bytes.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
            let message = format!("the input passes the input limit of {limit} bytes");
            return Err(Problem::error(message).with_hint("raise it with --max-input, up to 4G"));
        }
        self.warn(&[]);
        Ok(bytes)
    }

    /// Replaces the input's file whole, compressed again if it was. A member's archive is replaced
    /// at the end of the run.
    pub fn write_back(&self, bytes: &[u8]) -> Result<(), Problem> {
        let pack = |out: &mut dyn Write| match self.packing.compression {
            Some(compression) => compression.pack(bytes, out),
            None => out.write_all(bytes),
        };
        if self.is_member
            && let Some(member) = InArchive::locate(&self.input.path)
        {
            let mut content = Vec::new();
            pack(&mut content)?;
            return Ok(self.settings.changed_members.add(&member?, &content)?);
        } else if self.file_length.is_none() {
            return Err(Problem::error("only a regular file can be changed in place"));
        }
        let written = interrupt::write_atomically(&self.input.path, |file| Ok(pack(file)?));
        written.map_err(|error| Problem::from(error).within("cannot write the file"))
    }

    /// The input from its start, unpacked.
    pub fn open(&mut self) -> io::Result<Source> {
        let Settings { copies, is_only_input, prints_as_it_reads, .. } = self.settings;
        let length = self.file_length;
        let bar = length
            .filter(|_| *is_only_input)
            .and_then(|length| progress::bytes(length, *prints_as_it_reads));
        let is_pipe = length.is_none() && !self.is_member;
        let source = source::unpack(match (bar, copies) {
            (Some(bar), _) => Box::new(bar.wrap_read(File::open(&self.input.path)?)),
            (None, Some(copies)) if is_pipe => Box::new(copies.open(self.input)?),
            (None, _) => source::open_once(self.input)?,
        })?;
        self.packing = source.packing.clone();
        Ok(source)
    }
}
