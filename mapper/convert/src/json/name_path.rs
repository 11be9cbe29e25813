//! Paths of names, which say where an array is forced or where records go.

use arborxml_dom::__private::{is_qname, quoted};
use arborxml_dom::{Error, ErrorKind, Result};

use crate::outline::{Outline, PathId, TOP};

/// A path of names, `*` and `*:name`, written `a>b`, `a/b`, `/a/b` or `//b`.
#[derive(Clone, Debug)]
pub(super) struct NamePath {
    pub steps: Vec<String>,
    from_root: bool,
}

impl NamePath {
    pub fn new(text: &str) -> Result<Self> {
        let (rest, from_root) = match (text.strip_prefix("//"), text.strip_prefix('/')) {
            (Some(rest), _) => (rest, false),
            (None, Some(rest)) => (rest, true),
            (None, None) => (text, false),
        };
        let steps: Vec<String> = rest.split(['>', '/']).map(String::from).collect();
        if steps
            .iter()
            .any(|step| step != "*" && !is_qname(step.strip_prefix("*:").unwrap_or(step)))
        {
            return Err(Error::new(
                ErrorKind::Convert,
                format!("{} is not a path of names", quoted(text)),
            )
            .with_hint("write it like `a>b`, `/a/b` or `//b`"));
        }
        Ok(Self { steps, from_root })
    }

    /// Compares from the last step upwards. What stands above a record is unknown, so steps
    /// that reach beyond it are taken on trust.
    pub fn matches(&self, outline: &Outline, mut path: PathId) -> bool {
        let in_record = !outline.name(TOP).is_empty();
        for step in self.steps.iter().rev() {
            let name = outline.name(path);
            let fits = match step.strip_prefix("*:") {
                Some(local) => name.rsplit(':').next() == Some(local),
                None => step == "*" || step == name,
            };
            if path == TOP || !fits {
                return fits && in_record;
            }
            path = outline.paths[path].parent;
        }
        !self.from_root || (path == TOP && !in_record)
    }
}
