//! The arguments of the commands that print Rust.

use std::path::PathBuf;

use arborxml::generate::{CodeOptions, Dates, Decimals};
use clap::{Args, ValueEnum};

use super::Common;

#[derive(Args)]
#[command(after_help = "\
Examples:
  arborxml infer samples/ > src/model.rs
  arborxml infer invoices/ --decimals exact --dates jiff")]
pub struct InferArgs {
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub code: CodeFlags,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  arborxml generate camt.053.001.02.xsd > src/camt.rs
  arborxml generate kml.xsd gx.xsd --root kml --origin

Only local files are read. An import that gives a URL, or no place, is looked for among the
SCHEMAs by its namespace, and then beside them by its file name. The types do not check facets
or identity constraints.")]
pub struct GenerateArgs {
    /// XML Schema 1.0 files
    #[arg(value_name = "SCHEMA", required = true)]
    pub schemas: Vec<PathBuf>,
    /// A global element for `AnyRoot`, as NAME, PREFIX:NAME or {URI}NAME; may be repeated
    /// [default: all those of the SCHEMAs]
    #[arg(long, value_name = "NAME")]
    pub root: Vec<String>,
    #[command(flatten)]
    pub code: CodeFlags,
    /// With another crate's dates, take its types for times that have no zone
    #[arg(long, requires = "dates", help_heading = HEADING)]
    pub local_times: bool,
}

const HEADING: &str = "Generated code";

#[derive(Args)]
#[command(next_help_heading = HEADING)]
pub struct CodeFlags {
    /// The type of decimals [default: exact for `generate`, f64 for `infer`]
    #[arg(long, value_name = "TYPE")]
    decimals: Option<DecimalsFlag>,
    /// The types of dates and times [default: exact for `generate`, strings for `infer`]
    #[arg(long, value_name = "TYPES")]
    dates: Option<DatesFlag>,
    /// Further derives for every type, such as Default or serde::Serialize
    #[arg(long, value_name = "PATH", value_delimiter = ',')]
    derive: Vec<String>,
    /// Give every struct an `origin` field, so that items keep their identity when written back
    #[arg(long)]
    origin: bool,
    /// Make it an error to read an element or attribute that has no field
    #[arg(long)]
    deny_unknown: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum DecimalsFlag {
    /// arborxml::xsd::Decimal, which keeps every digit as written
    Exact,
    /// rust_decimal::Decimal, for arithmetic
    #[value(name = "rust_decimal", alias = "rust-decimal")]
    RustDecimal,
    /// f64, which rounds
    F64,
}

#[derive(Clone, Copy, ValueEnum)]
enum DatesFlag {
    Exact,
    Jiff,
    Chrono,
    Time,
}

impl CodeFlags {
    pub fn options(&self) -> arborxml::Result<CodeOptions> {
        let mut options = CodeOptions::new().origin(self.origin).deny_unknown(self.deny_unknown);
        if let Some(decimals) = self.decimals {
            options = options.decimals(match decimals {
                DecimalsFlag::Exact => Decimals::Exact,
                DecimalsFlag::RustDecimal => Decimals::RustDecimal,
                DecimalsFlag::F64 => Decimals::F64,
            });
        }
        if let Some(dates) = self.dates {
            options = options.dates(match dates {
                DatesFlag::Exact => Dates::Exact,
                DatesFlag::Jiff => Dates::Jiff,
                DatesFlag::Chrono => Dates::Chrono,
                DatesFlag::Time => Dates::Time,
            });
        }
        self.derive.iter().try_fold(options, |options, path| options.derive(path.trim()))
    }
}
