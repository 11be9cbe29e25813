//! The namespace bindings in force while writing.

use foldhash::HashMap;

use crate::base::name::XML_NAMESPACE;

/// A stack of bindings that answers in constant time, however many there are.
#[derive(Clone, Default)]
pub(super) struct Bindings {
    stack: Vec<Binding>,
    by_prefix: HashMap<String, usize>,
    /// The latest binding of each URI to a prefix that is not empty.
    by_uri: HashMap<String, usize>,
    default: Option<usize>,
}

#[derive(Clone)]
struct Binding {
    prefix: String,
    uri: String,
    hides_prefix: Option<usize>,
    hides_uri: Option<usize>,
}

impl Bindings {
    #[inline]
    pub fn len(&self) -> usize {
        self.stack.len()
    }

    pub fn push(&mut self, prefix: &str, uri: &str) {
        let index = self.stack.len();
        let (hides_prefix, hides_uri) = match prefix {
            "" => (self.default.replace(index), None),
            _ => {
                (self.by_prefix.insert(prefix.into(), index), self.by_uri.insert(uri.into(), index))
            }
        };
        self.stack.push(Binding {
            prefix: prefix.into(),
            uri: uri.into(),
            hides_prefix,
            hides_uri,
        });
    }

    #[inline]
    pub fn truncate(&mut self, length: usize) {
        while self.stack.len() > length {
            self.pop();
        }
    }

    #[inline(never)]
    fn pop(&mut self) {
        let Some(binding) = self.stack.pop() else { return };
        if binding.prefix.is_empty() {
            self.default = binding.hides_prefix;
            return;
        }
        let restore = |map: &mut HashMap<String, usize>, key: String, hidden: Option<usize>| {
            match hidden {
                Some(hidden) => map.insert(key, hidden),
                None => map.remove(&key),
            };
        };
        restore(&mut self.by_prefix, binding.prefix, binding.hides_prefix);
        restore(&mut self.by_uri, binding.uri, binding.hides_uri);
    }

    /// The place in the stack of a prefix's binding, and its URI.
    #[inline]
    pub fn find(&self, prefix: &str) -> Option<(usize, &str)> {
        let index = if prefix.is_empty() { self.default? } else { *self.by_prefix.get(prefix)? };
        Some((index, &self.stack[index].uri))
    }

    /// Prefix and URI of each binding, the oldest first.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.stack.iter().map(|binding| (&*binding.prefix, &*binding.uri))
    }

    fn latest_prefix(&self, uri: &str) -> Option<&str> {
        Some(&self.stack[*self.by_uri.get(uri)?].prefix)
    }
}

#[derive(Clone, Default)]
pub(super) struct Namespaces {
    /// Declared on the open elements as they were written.
    pub local: Bindings,
    /// Added to the outermost element after the fact.
    pub hoisted: Bindings,
    /// How many prefixes have been made up, so that the search for a free one never repeats.
    invented: usize,
}

impl Namespaces {
    /// The URI of a prefix. The default namespace is always bound, if only to an empty URI.
    #[inline]
    pub fn uri(&self, prefix: &str) -> Option<&str> {
        match self.local.find(prefix) {
            Some((_, uri)) => Some(uri),
            None if prefix.is_empty() => Some(""),
            None if prefix == "xml" => Some(XML_NAMESPACE),
            None => self.hoisted.find(prefix).map(|found| found.1),
        }
    }

    /// A prefix, not empty, that is bound to `uri`.
    pub fn prefix(&self, uri: &str) -> Option<&str> {
        let candidates =
            [self.local.latest_prefix(uri), self.hoisted.latest_prefix(uri), Some("xml")];
        candidates.into_iter().flatten().find(|prefix| self.uri(prefix) == Some(uri))
    }

    /// Changes whenever an element leaves something behind for its later siblings.
    pub fn progress(&self) -> (usize, usize) {
        (self.hoisted.len(), self.invented)
    }

    pub fn invent_prefix(&mut self) -> String {
        loop {
            self.invented += 1;
            let prefix = format!("ns{}", self.invented);
            if self.uri(&prefix).is_none() {
                return prefix;
            }
        }
    }
}
