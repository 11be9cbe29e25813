//! Infers Rust types from sample documents (feature `infer`). Start at [`Model`].

mod code;
mod identifiers;
mod model;
mod scalar;
mod types;

pub use model::Model;
