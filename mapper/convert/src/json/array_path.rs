//! The paths at which an array is forced.

use arborxml_dom::__private::{NamePath, quoted};
use arborxml_dom::{Error, ErrorKind, NameRef, Result};

use crate::outline::{Outline, PathId, TOP};

/// A path of names that matches at any depth, unless it starts with one slash.
#[derive(Clone, Debug)]
pub(super) struct ArrayPath(NamePath);

/// Reads a path that may have no predicates.
pub(super) fn names_only(text: &str) -> Result<NamePath> {
    NamePath::parse(text).ok().filter(|path| path.predicates.is_empty()).ok_or_else(|| {
        Error::new(ErrorKind::Convert, format!("{} is not a path of names", quoted(text)))
            .with_hint("write it like `a>b`, `/a/b` or `//b`")
    })
}

impl ArrayPath {
    pub fn new(text: &str) -> Result<Self> {
        names_only(text).map(Self)
    }

    /// Compares from the last step upwards. What stands above a record is unknown, so steps
    /// that reach beyond it are taken on trust.
    pub fn matches(&self, outline: &Outline, mut path: PathId) -> bool {
        let NamePath { steps, is_absolute, .. } = &self.0;
        let in_record = !outline.name(TOP).is_empty();
        // The steps that may stand for the element at `path`.
        let mut candidates = vec![steps.len() - 1];
        while !candidates.is_empty() && (path != TOP || in_record) {
            let parent = outline.paths[path].parent;
            let mut above = Vec::new();
            for index in candidates {
                let fits = steps[index].matches(NameRef::from(outline.name(path)));
                let may_wait = steps.get(index + 1).is_some_and(|next| next.at_any_depth);
                let may_start =
                    !is_absolute || steps[0].at_any_depth || (parent == TOP && !in_record);
                if (path == TOP && (fits || may_wait)) || (fits && index == 0 && may_start) {
                    return true;
                }
                above.extend(index.checked_sub(1).filter(|_| fits));
                above.extend(may_wait.then_some(index));
            }
            above.dedup();
            (candidates, path) = (above, parent);
        }
        false
    }
}
