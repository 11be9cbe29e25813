//! Writes Rust types for XML. Use it through `arborxml`, which re-exports its modules.

#![forbid(unsafe_code)]
#![allow(clippy::mutable_key_type, reason = "a definition is hashed by where it stands")]

// The layers, from the bottom up. Each imports only from those above it here.
mod code;
mod xsd;

pub mod generate;
pub mod infer;
