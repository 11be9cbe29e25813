//! Numbered marks in an input, by which a loss shows in any output format.

use std::collections::BTreeSet;

use arborxml::Node;

/// Turns each `~` into a mark of its own, such as `~7~`.
pub fn numbered(text: &str) -> String {
    let mut pieces = text.split('~');
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.enumerate().fold(first, |done, (number, piece)| format!("{done}~{number}~{piece}"))
}

/// The marks in the text, attributes, comments and instructions in and below `top`.
pub fn within(top: Node<'_>) -> BTreeSet<String> {
    let nodes = std::iter::once(top).chain(top.descendants());
    let parts = nodes.flat_map(|node| node.attributes().chain([node]));
    parts.filter(|part| !part.is_element()).flat_map(|part| in_text(&part.text())).collect()
}

fn in_text(text: &str) -> Vec<String> {
    let numbers = text.split('~').skip(1).step_by(2);
    numbers.map(|number| format!("~{number}~")).collect()
}
