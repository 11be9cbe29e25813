//! One module for each subcommand.

pub mod check;
pub mod completions;
pub mod convert;
pub mod edit;
pub mod fmt;
pub mod generate;
pub mod infer;
pub mod layouts;
pub mod man;
pub mod query;
