//! What an update leaves with the document for the next one. A value does not change when it is
//! written back, so it knows nothing of the elements that were made for it.

use std::hash::{DefaultHasher, Hash, Hasher};

use arborxml_dom::__private::{DocumentInternals, Identity};
use arborxml_dom::{Document, NodeId};

/// Records that `element` stands for the items with `origin`.
pub(super) fn made_from(doc: &mut Document, element: NodeId, origin: Identity) {
    doc.remark_mut(element).made_from = Some(origin);
}

/// Records that a value whose `innerxml` field is `markup` has been written to `element`, though
/// its other fields have made the content another since.
pub(super) fn stale_markup(doc: &mut Document, element: NodeId, markup: &str) {
    doc.remark_mut(element).stale_markup = Some(digest(markup));
}

/// Whether `markup` differs from the element's content only because it is out of date.
pub(super) fn is_stale_markup(doc: &Document, element: NodeId, markup: &str) -> bool {
    doc.remark(element).stale_markup == Some(digest(markup))
}

fn digest(markup: &str) -> u64 {
    let mut hasher = DefaultHasher::new();
    markup.hash(&mut hasher);
    hasher.finish()
}
