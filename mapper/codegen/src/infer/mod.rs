//! Infers Rust types from sample documents (feature `infer`). Start at [`Model`].

mod code;
mod dates;
mod model;
mod scalar;
mod types;

pub use model::Model;

pub use crate::code::{CodeOptions, Dates, Decimals};
