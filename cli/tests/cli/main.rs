//! Drives the real binary in scratch folders.

mod batches;
mod check;
mod convert;
mod edit;
mod fmt;
mod generate;
mod man;
mod manual;
mod out_dir;
mod packed;
mod query;
mod reading;
mod records;
mod scratch;
mod usage;
mod wording;
