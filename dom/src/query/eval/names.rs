//! Matches name tests against a document's interned names.

use std::cell::{Cell, OnceCell};

use crate::base::Error;
use crate::base::name::declaration_name;
use crate::query::explain::listed;
use crate::query::syntax::ast::{NameTest, NamespaceTest, Prefix};
use crate::query::{BIND_HINT, Compiled, error_at};
use crate::tree::Document;

/// The error for a prefix of the expression that neither the options nor the document know.
#[inline]
pub(super) fn unknown_prefix(query: &Compiled, document: &Document) -> Option<Error> {
    let unknown =
        query.prefixes.iter().find(|it| it.uri.is_none() && !knows(document, &it.name))?;
    let mut known: Vec<_> = document.declared_prefixes().map(|(name, _)| name).collect();
    known.sort_unstable();
    known.dedup();
    let declared = match known.is_empty() {
        true => "the document declares no prefixes".into(),
        false => format!("the document declares: {}", listed(&known)),
    };
    let message = format!("unknown prefix `{}`", unknown.name);
    Some(
        error_at(&query.source, unknown.offset, message)
            .with_hint(format!("{BIND_HINT}; {declared}")),
    )
}

/// Asks the table of names, because a query may run for each record and must not walk the tree.
fn knows(document: &Document, prefix: &str) -> bool {
    // Lenient parsing lets a name keep a prefix that nothing declares.
    let is_used = |key| document.name_at(key).prefix() == Some(prefix);
    document.names.find(&declaration_name(prefix)).is_some()
        || (0..document.name_count()).any(is_used)
}

const VERDICTS: usize = 256;

/// Compares strings only the first time a test meets a name. Resolving on demand costs a tiny
/// document little, and a short search in a document of many names no more than the names it meets.
pub(super) struct Names<'q, 'd> {
    document: &'d Document,
    prefixes: &'q [Prefix],
    /// What the document first binds each prefix to. Few evaluations need to know.
    bindings: OnceCell<Vec<OnceCell<Option<&'d str>>>>,
    /// A direct-mapped cache. An entry holds the test's number, the name's key and, in its lowest
    /// bit, the verdict.
    verdicts: [Cell<u64>; VERDICTS],
}

impl<'q, 'd> Names<'q, 'd> {
    pub(super) fn new(document: &'d Document, prefixes: &'q [Prefix]) -> Self {
        let verdicts = [const { Cell::new(0) }; VERDICTS];
        Self { document, prefixes, bindings: OnceCell::new(), verdicts }
    }

    fn binding(&self, index: usize) -> Option<&'d str> {
        let bindings = self.bindings.get_or_init(|| vec![OnceCell::new(); self.prefixes.len()]);
        *bindings[index].get_or_init(|| {
            let wanted = &*self.prefixes[index].name;
            self.document.declared_prefixes().find(|(name, _)| *name == wanted).map(|(_, uri)| uri)
        })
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
                            || name.namespace().is_some_and(|uri| self.binding(index) == Some(uri))
                    }
                },
            }
    }
}
