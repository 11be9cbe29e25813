//! What a command works with while it handles one input.

use std::fs::{self, File};
use std::io::{self, Read, Write};

use arborxml::{Document, Error, ParseOptions, Reader, Warning};
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::inputs::Input;
use crate::inputs::source::{self, Copies, Source};
use crate::progress;
use crate::report::Problem;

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
    was_gzip: bool,
}

impl<'a> Task<'a> {
    pub fn new(input: &'a Input, settings: &'a Settings, out: &'a mut dyn Write) -> Self {
        let metadata = (!input.is_stdin()).then(|| fs::metadata(&input.path).ok()).flatten();
        let file_length = metadata.filter(fs::Metadata::is_file).map(|file| file.len());
        Self { input, out, problems: Vec::new(), settings, file_length, was_gzip: false }
    }

    pub fn options(&self) -> &'a ParseOptions {
        &self.settings.parse
    }

    pub fn warn(&mut self, warnings: &[Warning]) {
        self.problems.extend(warnings.iter().map(Problem::from));
    }

    /// Does some work with its output going elsewhere.
    pub fn redirected<T>(
        &mut self,
        out: &mut dyn Write,
        work: impl FnOnce(&mut Task<'_>) -> T,
    ) -> T {
        let mut inner = Task { out, problems: Vec::new(), ..*self };
        let result = work(&mut inner);
        self.problems.append(&mut inner.problems);
        result
    }

    /// The input as a tree, with its warnings reported.
    pub fn document(&mut self) -> Result<Document, Error> {
        let (mut source, options) = (self.open()?, &self.settings.parse);
        let document = match self.file_length.filter(|_| !source.is_gzip) {
            None => Document::from_reader_with(source.bytes, options)?,
            Some(LARGE_FILE..) => Document::open_with(&self.input.path, options)?,
            Some(length) => {
                let mut bytes = Vec::with_capacity(length as usize + 1);
                source.bytes.read_to_end(&mut bytes)?;
                Document::from_bytes_with(bytes, options)?
            }
        };
        self.warn(document.warnings());
        Ok(document)
    }

    /// The input as a stream.
    pub fn reader(&mut self) -> Result<Reader<Box<dyn Read>>, Error> {
        Ok(Reader::with_options(self.open()?.bytes, &self.settings.parse))
    }

    /// The whole input, unpacked. The limit keeps an endless pipe from filling the memory.
    pub fn bytes(&mut self) -> Result<Vec<u8>, Problem> {
        let limit = self.settings.max_input.map_or(MAX_INPUT, |limit| limit.min(MAX_INPUT));
        let mut bytes = Vec::new();
        if self.open()?.bytes.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
            let message = format!("the input passes the input limit of {limit} bytes");
            return Err(Problem::error(message).with_hint("raise it with --max-input, up to 4G"));
        }
        Ok(bytes)
    }

    /// Replaces the input's file whole, compressed again if it was.
    pub fn write_back(&self, bytes: &[u8]) -> Result<(), Problem> {
        if self.file_length.is_none() {
            return Err(Problem::error("only a regular file can be changed in place"));
        }
        let written = arborxml::write_atomically(&self.input.path, |file| {
            if !self.was_gzip {
                return Ok(file.write_all(bytes)?);
            }
            let mut gzip = GzEncoder::new(file, Compression::default());
            gzip.write_all(bytes)?;
            Ok(gzip.try_finish()?)
        });
        written.map_err(|error| Problem::from(error).within("cannot write the file"))
    }

    /// The input from its start, unpacked.
    pub fn open(&mut self) -> io::Result<Source> {
        let Settings { copies, is_only_input, prints_as_it_reads, .. } = self.settings;
        let length = self.file_length;
        let bar = length
            .filter(|_| *is_only_input)
            .and_then(|length| progress::bytes(length, *prints_as_it_reads));
        let source = match (bar, copies) {
            (Some(bar), _) => source::unpack(bar.wrap_read(File::open(&self.input.path)?))?,
            (None, Some(copies)) if length.is_none() => source::unpack(copies.open(self.input)?)?,
            (None, _) => source::unpack(source::open_once(self.input)?)?,
        };
        self.was_gzip = source.is_gzip;
        Ok(source)
    }
}
