//! What must hold for a document and the types of its schema. Generated programs use it too.

use arborxml::{Document, FromXmlOwned, Node, ToXml};

/// Reads `original`, and checks that `update` leaves it alone and that writing loses nothing.
/// Two texts count as equal if `is_same_value` says so. Returns what was written.
pub fn round_trip<T: FromXmlOwned + ToXml>(
    original: &Document,
    is_same_value: fn(&str, &str) -> bool,
) -> arborxml::Result<String> {
    let value: T = arborxml::from_node(original.root_element())?;
    let mut updated = original.clone();
    arborxml::update(&mut updated, original.root_element().id(), &value)?;
    assert!(updated.to_string() == original.to_string(), "`update` changed the document");

    let written = arborxml::to_string(&value)?;
    let copy = Document::parse(written.as_str())?;
    let (mut before, mut after) = (Vec::new(), Vec::new());
    describe(original.root_element(), "", &mut before);
    describe(copy.root_element(), "", &mut after);
    for (before, after) in before.iter().zip(&after) {
        let is_same = before.place == after.place && is_same_value(&before.value, &after.value);
        assert!(is_same, "{before:?} became {after:?}");
    }
    assert_eq!(before.len(), after.len(), "{written}");
    Ok(written)
}

/// An element, an attribute or a text.
#[derive(Debug)]
struct Part {
    place: String,
    value: String,
}

fn describe(element: Node<'_>, parent: &str, parts: &mut Vec<Part>) {
    let place = format!("{parent}/{}", element.local_name());
    parts.push(Part { place: format!("{parent}/{}", name_of(element)), value: String::new() });
    let mut attributes: Vec<_> = element.attributes().collect();
    attributes.sort_by_key(|&attribute| name_of(attribute));
    for attribute in attributes {
        let value = match attribute.qualified_name() {
            "xsi:type" => resolved(&attribute.text(), element),
            _ => attribute.text().into_owned(),
        };
        parts.push(Part { place: format!("{place}/@{}", name_of(attribute)), value });
    }
    // White space between children is layout, unless there is other text beside it.
    let has_text = !element.own_text().trim().is_empty();
    let mut text = String::new();
    for child in element.children().map(Some).chain([None]) {
        match child {
            Some(child) if child.is_text() => text.push_str(&child.text()),
            Some(child) if !child.is_element() => {}
            _ => {
                let value = std::mem::take(&mut text);
                parts.extend(has_text.then(|| Part { place: format!("{place}/text()"), value }));
                child.into_iter().for_each(|child| describe(child, &place, parts));
            }
        }
    }
}

fn name_of(node: Node<'_>) -> String {
    format!("{{{}}}{}", node.namespace().unwrap_or(""), node.local_name())
}

/// A type's name means the same under any prefix.
fn resolved(name: &str, element: Node<'_>) -> String {
    let (prefix, local) = name.split_once(':').unwrap_or(("", name));
    format!("{{{}}}{local}", element.lookup_namespace(prefix).unwrap_or(""))
}
