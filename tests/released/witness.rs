//! Built once against the release and once against today's library, so that `run` can compare
//! what the two print.
//!
//! - `scripts COUNT` prints a digest of all that each seeded script writes.
//! - `to-json SHAPE FILE` and `from-json SHAPE FILE` print the converted file.

mod script;

use std::error::Error;
use std::hash::{DefaultHasher, Hash, Hasher};

use arborxml::Document;
use arborxml::convert::{FromJson, Shape, ToJson};

fn shape_named(name: &str) -> Result<Shape, String> {
    match name {
        "stable" => Ok(Shape::Stable),
        "xmltodict" => Ok(Shape::XmlToDict),
        "ordered" => Ok(Shape::Ordered),
        _ => Err(format!("no shape is called {name}")),
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match Vec::from_iter(arguments.iter().map(String::as_str))[..] {
        ["scripts", count] => {
            for seed in 0..count.parse()? {
                for (way, outcome) in script::outcomes(&script::script(seed)).iter().enumerate() {
                    let mut hasher = DefaultHasher::new();
                    outcome.hash(&mut hasher);
                    let start: String = outcome.chars().take(300).collect();
                    println!("seed {seed}, way {way}: {:016x} {start:?}", hasher.finish());
                }
            }
        }
        ["to-json", shape, file] => {
            let doc = Document::open(file)?;
            ToJson::new(shape_named(shape)?).write(doc.root(), std::io::stdout().lock())?;
        }
        ["from-json", shape, file] => {
            print!("{}", FromJson::new().shape(shape_named(shape)?).convert(std::fs::read(file)?)?);
        }
        _ => return Err("usage: scripts COUNT | to-json SHAPE FILE | from-json SHAPE FILE".into()),
    }
    Ok(())
}
