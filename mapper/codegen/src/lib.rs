//! Writes Rust types for XML. Use it through `arborxml`, which re-exports its modules.

#![forbid(unsafe_code)]

pub mod infer;
