//! Matches name tests against a document's interned names.

use std::cell::Cell;

use crate::query::syntax::ast::{NameTest, NamespaceTest, Prefix};
use crate::query::{Compiled, error_at};
use crate::{Document, NameRef, Result};

/// What the document binds each of the expression's prefixes to first. Empty if the options bind
/// them all.
pub(super) fn bind_prefixes<'d>(
    query: &Compiled,
    document: &'d Document,
) -> Result<Vec<Option<&'d str>>> {
    if query.prefixes.iter().all(|prefix| prefix.uri.is_some()) {
        return Ok(Vec::new());
    }
    let bind = |prefix: &Prefix| {
        if prefix.uri.is_some() {
            return Ok(None);
        }
        // Nearly always it is on the root, and a small document is spared its list of declarations.
        let is_wanted = |(name, _): &(&str, &str)| *name == &*prefix.name;
        let on_root = document.root_element().own_bindings().find(is_wanted);
        let declared = on_root.or_else(|| document.declared_prefixes().find(is_wanted));
        // Lenient parsing lets a name keep a prefix that nothing declares.
        let is_used = || all_names(document).any(|name| name.prefix() == Some(&prefix.name));
        if declared.is_some() || is_used() {
            return Ok(declared.map(|(_, uri)| uri));
        }
        let mut known: Vec<_> = document.declared_prefixes().map(|(name, _)| name).collect();
        known.retain(|name| !name.is_empty());
        known.sort_unstable();
        known.dedup();
        let hint = match known.is_empty() {
            true => "the document declares no prefixes".into(),
            false => format!("the document declares: {}", crate::query::explain::listed(&known)),
        };
        Err(error_at(&query.source, prefix.offset, format!("unknown prefix `{}`", prefix.name))
            .with_hint(hint))
    };
    query.prefixes.iter().map(bind).collect()
}

fn all_names(document: &Document) -> impl Iterator<Item = NameRef<'_>> {
    (0..document.name_count()).map(|key| document.name_at(key))
}

const VERDICTS: usize = 256;

/// Compares strings only the first time a test meets a name. Resolving on demand costs a tiny
/// document little, and a short search in a document of many names no more than the names it meets.
pub(super) struct Names<'q, 'd> {
    document: &'d Document,
    prefixes: &'q [Prefix],
    bindings: Vec<Option<&'d str>>,
    /// A direct-mapped cache. An entry holds the test's number, the name's key and, in its lowest
    /// bit, the verdict.
    verdicts: [Cell<u64>; VERDICTS],
}

impl<'q, 'd> Names<'q, 'd> {
    pub(super) fn new(
        document: &'d Document,
        prefixes: &'q [Prefix],
        bindings: Vec<Option<&'d str>>,
    ) -> Self {
        Self { document, prefixes, bindings, verdicts: [const { Cell::new(0) }; VERDICTS] }
    }

    #[inline]
    pub(super) fn matches(&self, test: &NameTest, key: u32) -> bool {
        let tag = u64::from(test.number) << 33 | u64::from(key) << 1;
        // The odd stride gives each test its own stretch of the table.
        let entry =
            &self.verdicts[key.wrapping_add(test.number.wrapping_mul(97)) as usize % VERDICTS];
        if entry.get() & !1 != tag {
            entry.set(tag | u64::from(self.compare(test, key)));
        }
        entry.get() & 1 == 1
    }

    #[cold]
    fn compare(&self, test: &NameTest, key: u32) -> bool {
        let name = self.document.name_at(key);
        test.local.as_deref().is_none_or(|local| local == name.local())
            && match test.namespace {
                NamespaceTest::Any => true,
                NamespaceTest::Unprefixed => name.prefix().is_none(),
                NamespaceTest::Absent => name.namespace().is_none() && name.prefix().is_none(),
                NamespaceTest::Of(index) => match &self.prefixes[index] {
                    Prefix { uri: Some(uri), .. } => name.namespace().unwrap_or("") == &**uri,
                    Prefix { name: prefix, .. } => {
                        name.prefix() == Some(prefix)
                            || self.bindings[index].is_some_and(|uri| name.namespace() == Some(uri))
                    }
                },
            }
    }
}
