//! The manual as a whole. Its Rust blocks are doctests, and the CLI's tests run its commands.

mod pages;
mod tutorial;

use std::fs;
use std::path::{Path, PathBuf};

fn checkout() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().to_owned()
}

fn read(file: impl AsRef<Path>) -> String {
    fs::read_to_string(checkout().join(file)).unwrap()
}
