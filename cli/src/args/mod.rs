//! The command line, as clap reads it.

mod code;
mod common;
mod convert;
mod operations;

use clap::error::{ContextKind, ContextValue};
use clap::{Args, Parser, Subcommand};

pub use code::{GenerateArgs, InferArgs};
pub use common::{Common, QueryFlags};
pub use convert::{ConvertArgs, MergeLayoutsArgs, ShapeName, Target};
pub use operations::{Operation, Operations};

/// Check, query, edit, format and convert XML. Edits keep every byte that they do not change.
#[derive(Parser)]
#[command(name = "arborxml", version)]
#[command(after_help = "\
Examples:
  arborxml query '//dependency/artifactId' pom.xml
  arborxml edit pom.xml -i --set /project/version 2.0
  arborxml convert data/ --to json --out-dir json/

Exit status: 0 done; 1 a clean \"no\" (nothing matched, a file is ill-formed for `check`, or
`fmt --check` would change one); 2 any other failure.")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Check that files are well-formed XML with namespaces
    Check(CheckArgs),
    /// Print what an XPath 1.0 expression or a tag path finds
    Query(QueryArgs),
    /// Change documents, keeping every other byte
    Edit(EditArgs),
    /// Indent or minify documents
    Fmt(FmtArgs),
    /// Convert XML to JSON, JSON Lines, CSV or Parquet, or JSON to XML
    Convert(ConvertArgs),
    /// Print the layout that covers several which `convert` has stored
    MergeLayouts(MergeLayoutsArgs),
    /// Print Rust structs that the sample files map to
    Infer(InferArgs),
    /// Print Rust structs for XML Schema files
    Generate(GenerateArgs),
    /// Print a completion script for a shell
    Completions(CompletionsArgs),
    /// Print the manual page, in roff
    #[command(after_help = "\
Examples:
  arborxml man | man -l -
  arborxml man > ~/.local/share/man/man1/arborxml.1")]
    Man,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  arborxml check pom.xml
  arborxml check src/ --glob '*.svg'")]
pub struct CheckArgs {
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  arborxml query 'people>person>name>first' people.xml
  arborxml query '//person[@id=$id]' --var id=2 --xml people.xml")]
pub struct QueryArgs {
    /// An XPath expression, or a tag path like a>b>c
    #[arg(allow_negative_numbers = true)]
    pub expr: String,
    /// Print each match as XML
    #[arg(long, group = "style")]
    pub xml: bool,
    /// Print one JSON value for each file
    #[arg(long, group = "style")]
    pub json: bool,
    /// Print the number of matches
    #[arg(long, group = "style")]
    pub count: bool,
    #[command(flatten)]
    pub query: QueryFlags,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  arborxml edit pom.xml --set /project/version 2.0 --diff
  arborxml edit app.xml -i --set-expr //@build '. + 1'
  arborxml edit pom.xml -i --delete '//dependency[scope=\"test\"]' --append //modules '<module>b</module>'")]
pub struct EditArgs {
    /// Write each result back to its file
    #[arg(short, long, conflicts_with = "diff")]
    pub in_place: bool,
    /// Print a unified diff instead of the result
    #[arg(long)]
    pub diff: bool,
    /// Create the missing steps of a simple path
    #[arg(long)]
    pub create: bool,
    /// Treat the comments right above an element, and one that ends its line, as part of it
    #[arg(long)]
    pub with_comments: bool,
    /// Go on when a path matches nothing
    #[arg(long)]
    pub allow_missing: bool,
    #[command(flatten)]
    pub operations: Operations,
    #[command(flatten)]
    pub query: QueryFlags,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  arborxml fmt feed.xml --indent 4
  arborxml fmt res/ --check")]
pub struct FmtArgs {
    /// Write each result back to its file
    #[arg(short, long, conflicts_with = "check")]
    pub in_place: bool,
    /// List the files that would change, and exit with 1 if there are any
    #[arg(long)]
    pub check: bool,
    /// Spaces for each level
    #[arg(long, value_name = "N", default_value_t = 2, group = "style")]
    pub indent: u8,
    /// Indent with tabs
    #[arg(long, group = "style")]
    pub tabs: bool,
    /// Remove the white space between elements
    #[arg(long, group = "style")]
    pub minify: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
#[command(after_help = "\
Example:
  arborxml completions bash > ~/.local/share/bash-completion/completions/arborxml")]
pub struct CompletionsArgs {
    /// The shell to write for
    pub shell: clap_complete::Shell,
}

/// Points `format` to `fmt`, which is spelt too differently for clap to think of it.
pub fn with_suggestion(mut error: clap::Error) -> clap::Error {
    let unknown = error.get(ContextKind::InvalidSubcommand);
    if matches!(unknown, Some(ContextValue::String(name)) if name == "format") {
        error.insert(ContextKind::SuggestedSubcommand, ContextValue::String("fmt".into()));
    }
    error
}
