//! The arguments of `convert` and `merge-layouts`.

use std::path::PathBuf;

use arborxml::convert::ColumnType;
use clap::{Args, ValueEnum};

use super::{Common, QueryFlags, common};

const RECORDS: &str = "Records and tables";
const LAYOUTS: &str = "Layouts";

#[derive(Args)]
#[command(after_help = "\
Examples:
  arborxml convert statements/ --to parquet --tables --out-dir tables/
  arborxml convert data/ --to json --out-dir json/
  arborxml convert people.xml --to jsonl --records 'people>person'
  arborxml convert scan.xml --to csv --records //port --column port=@portid --column host=ancestor::host/address/@addr
  arborxml convert people.json --to xml")]
pub struct ConvertArgs {
    /// The format to write
    #[arg(long, value_name = "FORMAT")]
    pub to: Target,
    /// Write the tables here, or else one file for each input, mirroring their relative paths
    #[arg(long, value_name = "DIR")]
    pub out_dir: Option<PathBuf>,
    /// How XML is laid out as JSON [default: stable]
    #[arg(long)]
    pub shape: Option<ShapeName>,
    /// Make the elements at PATH an array even where there is only one
    #[arg(long, value_name = "PATH")]
    pub array: Vec<String>,
    /// Read all inputs first, and give them one shape or one set of columns
    #[arg(long)]
    pub uniform: bool,
    /// Turn JSON keys that are no XML names into names, and say which
    #[arg(long)]
    pub mend_names: bool,

    /// Write a table for each element that repeats, linked by _file, _id and _parent_id
    #[arg(long, help_heading = RECORDS)]
    pub tables: bool,
    /// Stream the elements at PATH as records; it may end in [predicates]
    /// [default for CSV and Parquet: the root's children]
    #[arg(long, value_name = "PATH", help_heading = RECORDS)]
    pub records: Option<String>,
    /// Also write the records that are inside records
    #[arg(long, help_heading = RECORDS)]
    pub nested: bool,
    /// Write this column instead of all; EXPR starts at the record, and sees its ancestors and $file
    #[arg(long, value_name = "NAME=EXPR", value_parser = column, help_heading = RECORDS)]
    pub column: Vec<(String, String)>,
    /// Put no ' before CSV cells that a spreadsheet would run as formulas
    #[arg(long, help_heading = RECORDS)]
    pub raw_cells: bool,
    /// Make every Parquet column a string
    #[arg(long, help_heading = RECORDS)]
    pub strings: bool,
    /// Give a Parquet column, or TABLE.COLUMN, a type: string, boolean, integer,
    /// decimal(DIGITS,SCALE), double, date, timestamp or timestamptz
    #[arg(long = "type", value_name = "COLUMN=TYPE", value_parser = column_type, help_heading = RECORDS)]
    pub types: Vec<(String, ColumnType)>,

    /// Store the shapes, tables and types of all inputs in FILE
    #[arg(long, value_name = "FILE", help_heading = LAYOUTS)]
    pub save_layout: Option<PathBuf>,
    /// Convert in one pass with the layout in FILE; several are merged
    #[arg(long, value_name = "FILE", help_heading = LAYOUTS)]
    pub layout: Vec<PathBuf>,
    /// Leave out what does not fit --layout or --type, with a warning, instead of failing
    #[arg(long, help_heading = LAYOUTS)]
    pub drop_misfits: bool,

    #[command(flatten)]
    pub query: QueryFlags,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Target {
    /// A value for each input
    Json,
    /// A line for each record
    Jsonl,
    /// A row for each record, or linked tables
    Csv,
    /// The same with types, and lists for what repeats
    Parquet,
    /// From JSON
    Xml,
    /// Only what --save-layout would store
    Layout,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum ShapeName {
    Stable,
    Xmltodict,
    Ordered,
}

#[derive(Args)]
#[command(after_help = "\
Example:
  arborxml merge-layouts january.json february.json > both.json")]
pub struct MergeLayoutsArgs {
    /// Layouts that `convert` has stored
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
}

fn column(text: &str) -> Result<(String, String), &'static str> {
    common::pair(text)
        .map_err(|_| "expected a name, `=` and an expression, as in `--column city=address/city`")
}

fn column_type(text: &str) -> Result<(String, ColumnType), String> {
    let (column, name) = text
        .rsplit_once('=')
        .ok_or("expected a column, `=` and a type, as in `--type zip=string`")?;
    Ok((column.to_owned(), name.parse().map_err(|error: arborxml::Error| error.to_string())?))
}
