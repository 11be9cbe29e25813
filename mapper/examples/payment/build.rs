//! Generates the types for `payments.xsd`.

use std::path::Path;
use std::{env, fs};

use arborxml::generate::{CodeOptions, Schemas};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let schemas = Schemas::open(["payments.xsd"])?;
    let code = schemas.to_rust_with(&CodeOptions::new().origin(true))?;
    fs::write(Path::new(&env::var("OUT_DIR")?).join("payments.rs"), code)?;
    for file in schemas.files() {
        println!("cargo::rerun-if-changed={}", file.display());
    }
    Ok(())
}
