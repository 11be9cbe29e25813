//! Writes the `ordered` shape: JsonML, extended for comments and processing instructions.

use std::io::{self, Write};

use arborxml_dom::__private::NodeInternals;
use arborxml_dom::{Node, NodeKind};

use super::COMMENT_KEY;
use super::text::{Binding, JsonText, Marker, inherited_declarations};

pub(super) fn write(top: Node<'_>, json: &mut JsonText, out: &mut dyn Write) -> io::Result<()> {
    let inherited = inherited_declarations(top);
    start(top, &inherited, json);
    if inherited.is_empty()
        && !top.has_attributes_or_declarations()
        && top.children().all(Node::is_text)
    {
        // Without this it would be a flat array of strings, which reads back as a list.
        json.literal(",{}");
    }
    let mut open = vec![top.children()];
    while let Some(children) = open.last_mut() {
        json.drain_if_full(out)?;
        let Some(node) = children.next() else {
            json.punctuation(b']');
            open.pop();
            continue;
        };
        json.punctuation(b',');
        match node.kind() {
            NodeKind::Element => {
                start(node, &[], json);
                open.push(node.children());
            }
            NodeKind::Comment => pair(COMMENT_KEY, &node.text(), json),
            NodeKind::ProcessingInstruction => {
                pair(&format!("?{}", node.qualified_name()), &node.text(), json);
            }
            _ => json.string(&node.text()),
        }
    }
    Ok(())
}

fn start(element: Node<'_>, inherited: &[Binding<'_>], json: &mut JsonText) {
    json.punctuation(b'[');
    json.string(element.qualified_name());
    if element.has_attributes_or_declarations() || !inherited.is_empty() {
        json.literal(",{");
        json.attributes(Marker::None, element, inherited);
        json.punctuation(b'}');
    }
}

fn pair(name: &str, text: &str, json: &mut JsonText) {
    json.punctuation(b'[');
    json.string(name);
    json.punctuation(b',');
    json.string(text);
    json.punctuation(b']');
}
