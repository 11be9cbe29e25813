//! Interned names and namespaces.

use std::sync::atomic::{AtomicU64, Ordering};

use arborxml_arena::NameId;
use foldhash::HashMap;
use foldhash::fast::RandomState;
use string_interner::backend::StringBackend;
use string_interner::symbol::SymbolU32;
use string_interner::{StringInterner, Symbol as _};

use crate::base::NameRef;

/// An interned string.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Symbol(SymbolU32);

impl Symbol {
    pub fn index(self) -> usize {
        self.0.to_usize()
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct NameRecord {
    pub qualified: Symbol,
    pub local: Symbol,
    pub prefix: Option<Symbol>,
    pub namespace: Option<Symbol>,
    /// The name is `xmlns` or has that prefix.
    pub declares: bool,
}

/// A number that is never given out twice.
pub(crate) fn fresh_serial() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// Names are only ever added, so an id stays valid.
pub(crate) struct Names {
    strings: StringInterner<StringBackend<SymbolU32>, RandomState>,
    records: Vec<NameRecord>,
    /// By symbol, the name with that spelling and no namespace.
    plain: Vec<Option<NameId>>,
    namespaced: HashMap<(Symbol, Symbol), NameId>,
    pub serial: u64,
    /// The serial is that of a table which may have grown since this was copied from it.
    is_snapshot: bool,
    text_length: usize,
    /// Whether any name is `xmlns` or has that prefix.
    pub has_declarations: bool,
    pub has_xml_space: bool,
}

impl Default for Names {
    fn default() -> Self {
        Self::with_capacity(0)
    }
}

impl Clone for Names {
    fn clone(&self) -> Self {
        Self {
            strings: self.strings.clone(),
            records: self.records.clone(),
            plain: self.plain.clone(),
            namespaced: self.namespaced.clone(),
            // The copies may go on to give one id to different names.
            serial: fresh_serial(),
            ..*self
        }
    }
}

impl Names {
    pub fn with_capacity(names: usize) -> Self {
        Self {
            strings: StringInterner::with_capacity_and_hasher(names, RandomState::default()),
            records: Vec::with_capacity(names),
            plain: Vec::with_capacity(names),
            namespaced: HashMap::default(),
            serial: if names == 0 { 0 } else { fresh_serial() },
            is_snapshot: false,
            text_length: 0,
            has_declarations: false,
            has_xml_space: false,
        }
    }

    /// A copy with the same serial, so that what is known about these ids holds for it too.
    pub fn snapshot(&self) -> Self {
        Self { serial: self.serial, is_snapshot: true, ..self.clone() }
    }

    /// Roughly how many bytes a copy takes.
    pub fn size(&self) -> usize {
        self.text_length + 32 * (self.strings.len() + self.records.len())
    }

    pub fn len(&self) -> usize {
        self.records.len()
    }

    pub fn symbol(&mut self, text: &str) -> Symbol {
        let known = self.strings.len();
        let symbol = Symbol(self.strings.get_or_intern(text));
        self.text_length += if self.strings.len() > known { text.len() } else { 0 };
        symbol
    }

    /// `None` for an empty prefix or URI.
    pub fn optional_symbol(&mut self, text: &str) -> Option<Symbol> {
        (!text.is_empty()).then(|| self.symbol(text))
    }

    /// The symbol of a string, if the document has it.
    #[inline]
    pub fn find(&self, text: &str) -> Option<Symbol> {
        self.strings.get(text).map(Symbol)
    }

    #[inline(always)]
    pub fn text(&self, symbol: Symbol) -> &str {
        self.strings.resolve(symbol.0).unwrap_or_default()
    }

    #[inline]
    pub fn record(&self, name: NameId) -> NameRecord {
        self.records[name.0 as usize]
    }

    #[inline(always)]
    pub fn qualified(&self, name: NameId) -> &str {
        self.text(self.record(name).qualified)
    }

    #[inline(always)]
    pub fn name(&self, name: NameId) -> NameRef<'_> {
        let record = self.record(name);
        let text = |symbol: Option<Symbol>| symbol.map_or("", |symbol| self.text(symbol));
        NameRef::new(self.text(record.local))
            .with_prefix(text(record.prefix))
            .with_namespace(text(record.namespace))
    }

    /// What [`Names::unresolved`] gives, if that would add nothing.
    pub fn find_unresolved(&self, spelling: &str) -> Option<NameId> {
        *self.plain.get(self.find(spelling)?.index())?
    }

    /// The name with a valid spelling, in no namespace.
    pub fn unresolved(&mut self, spelling: &str) -> NameId {
        let qualified = self.symbol(spelling);
        if let Some(&Some(known)) = self.plain.get(qualified.index()) {
            return known;
        }
        let parts = NameRef::from(spelling);
        let prefix = self.optional_symbol(parts.prefix);
        let local = if prefix.is_some() { self.symbol(parts.local) } else { qualified };
        let declares = parts.declared_prefix().is_some();
        self.has_declarations |= declares;
        self.has_xml_space |= spelling == "xml:space";
        let name = self.add(NameRecord { qualified, local, prefix, namespace: None, declares });
        while self.plain.len() <= qualified.index() {
            self.plain.push(None);
        }
        self.plain[qualified.index()] = Some(name);
        name
    }

    /// The name spelled like `name`, in `namespace`.
    #[inline]
    pub fn in_namespace(&mut self, name: NameId, namespace: Option<Symbol>) -> NameId {
        let record = self.record(name);
        match namespace {
            _ if record.namespace == namespace => name,
            None => self.plain[record.qualified.index()].unwrap_or(name),
            Some(uri) => match self.namespaced.get(&(record.qualified, uri)) {
                Some(&known) => known,
                None => {
                    let added = self.add(NameRecord { namespace, ..record });
                    self.namespaced.insert((record.qualified, uri), added);
                    added
                }
            },
        }
    }

    /// The name with a valid spelling, in the namespace `uri` unless that is empty.
    pub fn resolved(&mut self, spelling: &str, uri: &str) -> NameId {
        let (name, namespace) = (self.unresolved(spelling), self.optional_symbol(uri));
        self.in_namespace(name, namespace)
    }

    fn add(&mut self, record: NameRecord) -> NameId {
        if std::mem::take(&mut self.is_snapshot) {
            self.serial = fresh_serial();
        }
        self.records.push(record);
        NameId(self.records.len() as u32 - 1)
    }

    /// What two attributes of one element may not share.
    pub fn identity(&self, name: NameId) -> (Symbol, Option<Symbol>) {
        let record = self.record(name);
        (if record.namespace.is_some() { record.local } else { record.qualified }, record.namespace)
    }
}
