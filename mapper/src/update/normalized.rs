//! Values that reading puts in a normal form: a codec may lower the case, or a type sort its items.

use foldhash::HashMap;

use super::tree::{Digest, Tree};

/// Whether `read`, which `written` reads as by itself, has the same fields in another spelling or
/// order. It has not if a default filled a gap, or one field took another's element.
pub(super) fn is_normal_form(read: &Tree<'_>, written: &Tree<'_>) -> bool {
    let (read, written) = (census(read), census(written));
    let is_filled_in = read.iter().any(|(part, count)| written.get(part) < Some(count));
    let is_lost =
        written.iter().any(|(part, count)| part.is_field && read.get(part) != Some(count));
    !is_filled_in && !is_lost
}

/// An element, an attribute, or the text of either, whatever its value.
#[derive(PartialEq, Eq, Hash)]
struct Part {
    path: Digest,
    /// It is the element of a derived field. A type written by hand may write more than it reads.
    is_field: bool,
}

/// How often the value has each part.
fn census(tree: &Tree<'_>) -> HashMap<Part, usize> {
    let mut counts = HashMap::default();
    let mut count = |path, is_field| *counts.entry(Part { path, is_field }).or_default() += 1;
    let mut paths: Vec<Digest> = Vec::with_capacity(tree.items.len());
    for item in &tree.items {
        let path = tree.digest((item.parent.map(|parent| paths[parent]), item.name));
        paths.push(path);
        if !item.is_path_parent() {
            count(path, item.field.is_some());
        }
        for attribute in item.attributes() {
            let path = tree.digest((path, attribute.name()));
            count(path, false);
            if !attribute.text().trim_ascii().is_empty() {
                count(tree.digest(path), false);
            }
        }
        if !item.text().trim_ascii().is_empty() {
            count(tree.digest(path), false);
        }
    }
    counts
}
