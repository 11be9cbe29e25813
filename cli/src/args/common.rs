//! The flags that several commands share.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use arborxml::{Document, ErrorKind, ParseOptions, Query, QueryOptions};
use clap::Args;

use crate::report::{PROGRAM, Problem};

const INPUT: &str = "Input";
const LIMITS: &str = "Limits";
const QUERIES: &str = "Expressions";

#[derive(Args)]
pub struct Common {
    /// Files (also gzip, bzip2, xz, zstd), folders or zip files; - is standard input, the default
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Also take the paths in LIST, one a line or NUL-separated; - is standard input
    #[arg(long, value_name = "LIST", help_heading = INPUT)]
    pub files_from: Option<PathBuf>,
    /// In folders, take the files that match; a leading ! excludes
    #[arg(long, help_heading = INPUT)]
    pub glob: Vec<String>,
    /// Threads to use, at most 8 a core [default: one for each core]
    #[arg(short, long, value_name = "N", help_heading = INPUT)]
    pub jobs: Option<NonZeroUsize>,
    /// Read each input as a row of documents or of root elements (not for edit and fmt)
    #[arg(long, help_heading = INPUT)]
    pub multiple: bool,
    /// Take entities and attribute defaults from this DTD; may be repeated
    #[arg(long, value_name = "FILE", help_heading = INPUT)]
    pub dtd: Vec<PathBuf>,
    /// Accept slips and damage: missing end tags, bare &, control characters, a cut-off end
    #[arg(long, help_heading = INPUT)]
    pub lenient: bool,
    /// Read the input in this encoding, whatever it declares
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = INPUT)]
    pub encoding: Option<String>,
    /// How deep elements may nest [default: 10000]
    #[arg(long, value_name = "N", help_heading = LIMITS)]
    pub max_depth: Option<usize>,
    /// How much text entities may produce, as a multiple of the input [default: 20]
    #[arg(long, value_name = "RATIO", help_heading = LIMITS)]
    pub max_expansion: Option<u64>,
    /// The largest input to hold in memory, such as 500M [default: 4G]
    #[arg(long, value_name = "SIZE", value_parser = size, help_heading = LIMITS)]
    pub max_input: Option<u64>,
    /// The largest token or record to hold when streaming [default: 256M]
    #[arg(long, value_name = "SIZE", value_parser = size, help_heading = LIMITS)]
    pub max_token: Option<u64>,
}

impl Common {
    /// Lays the flags over a command's own defaults, but for `--encoding` and `--dtd`.
    pub fn parse_options(&self, mut options: ParseOptions) -> ParseOptions {
        if self.lenient {
            options = options.html();
        }
        if let Some(depth) = self.max_depth {
            options = options.max_depth(depth);
        }
        if let Some(ratio) = self.max_expansion {
            options = options.max_expansion(ratio);
        }
        if let Some(bytes) = self.max_input {
            options = options.max_input(bytes);
        }
        if let Some(bytes) = self.max_token {
            options = options.max_token(bytes);
        }
        options
    }
}

#[derive(Args)]
pub struct QueryFlags {
    /// Bind the prefix P, besides the document's own
    #[arg(long, value_name = "P=URI", value_parser = pair, help_heading = QUERIES)]
    ns: Vec<(String, String)>,
    /// Give $NAME a string value
    #[arg(long, value_name = "NAME=VALUE", value_parser = pair, help_heading = QUERIES)]
    var: Vec<(String, String)>,
    /// Follow XPath strictly: a name without a prefix is in no namespace, and only --ns binds
    #[arg(long, help_heading = QUERIES)]
    strict_ns: bool,
}

impl QueryFlags {
    /// Compiles an expression and prints its warnings.
    pub fn compile(&self, expression: &str) -> Result<Query, Problem> {
        let query = self.compile_quietly(expression)?;
        query.warnings().iter().for_each(|warning| Problem::from(warning).print(PROGRAM));
        Ok(query)
    }

    pub fn compile_quietly(&self, expression: &str) -> Result<Query, Problem> {
        Ok(Query::with_options(expression, &self.options())?)
    }

    pub fn options(&self) -> QueryOptions {
        let mut options = QueryOptions::new().strict_namespaces(self.strict_ns);
        for (prefix, uri) in &self.ns {
            options = options.namespace(prefix, uri);
        }
        for (name, value) in &self.var {
            options = options.variable(name, value.as_str());
        }
        options
    }
}

pub fn pair(text: &str) -> Result<(String, String), &'static str> {
    match text.split_once('=') {
        Some((name, value)) if !name.is_empty() => Ok((name.to_owned(), value.to_owned())),
        _ => Err("expected a name, `=` and a value"),
    }
}

/// An unknown name is one mistake on the command line, not a fault in every file.
fn encoding(name: &str) -> Result<String, String> {
    match Document::from_bytes_with(Vec::new(), &ParseOptions::new().encoding(name)) {
        Err(error) if error.kind() == ErrorKind::Encoding => Err(error.message().to_owned()),
        _ => Ok(name.to_owned()),
    }
}

fn size(text: &str) -> Result<u64, &'static str> {
    let (digits, unit) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let unit = match unit.trim().to_ascii_uppercase().as_str() {
        "" | "B" => Some(1),
        "K" | "KB" | "KIB" => Some(1 << 10),
        "M" | "MB" | "MIB" => Some(1 << 20),
        "G" | "GB" | "GIB" => Some(1 << 30),
        _ => None,
    };
    unit.and_then(|unit| digits.parse::<u64>().ok()?.checked_mul(unit))
        .ok_or("expected a whole number of bytes, with K, M or G if you like")
}
