//! A fingerprint of a document's data. It is blind to indentation, quoting, the spelling of numbers
//! and the order of children with different names, which hard-xml does not keep.

use std::hash::{DefaultHasher, Hash, Hasher};

use crate::Outcome;

pub fn print(xml: &str) -> Outcome {
    let mut hasher = DefaultHasher::new();
    add(roxmltree::Document::parse(xml)?.root_element(), &mut hasher);
    println!("{:016x}", hasher.finish());
    Ok(())
}

fn add(element: roxmltree::Node<'_, '_>, hasher: &mut DefaultHasher) {
    let mut children: Vec<_> = element.children().filter(|child| child.is_element()).collect();
    children.sort_by_key(|child| child.tag_name().name());
    (element.tag_name().name(), children.len()).hash(hasher);
    element.attributes().for_each(|it| (it.name(), it.value()).hash(hasher));
    let text = element.text().unwrap_or_default().trim();
    text.parse::<f64>().map(f64::to_bits).map_err(|_| text).hash(hasher);
    children.into_iter().for_each(|child| add(child, hasher));
}
