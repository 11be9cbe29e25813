//! A fingerprint of a document's data, blind to indentation, quoting and the spelling of numbers.

use std::hash::{DefaultHasher, Hash, Hasher};

use crate::Outcome;

pub fn print(xml: &str) -> Outcome {
    let mut hasher = DefaultHasher::new();
    for node in roxmltree::Document::parse(xml)?.descendants() {
        if node.is_element() {
            (node.ancestors().count(), node.tag_name().name()).hash(&mut hasher);
            node.attributes().for_each(|it| (it.name(), it.value()).hash(&mut hasher));
        } else if let Some(text) = node.text().filter(|text| !text.trim().is_empty()) {
            text.parse::<f64>().map(f64::to_bits).map_err(|_| text).hash(&mut hasher);
        }
    }
    println!("{:016x}", hasher.finish());
    Ok(())
}
