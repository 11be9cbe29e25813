//! The namespace bindings in force while scanning.

use foldhash::HashMap;

use crate::base::Symbol;

#[derive(Default)]
pub(crate) struct Scope {
    default: Option<Symbol>,
    prefixes: HashMap<Symbol, Symbol>,
    undo: Vec<Undo>,
    /// The depth of the innermost element that changed a binding.
    innermost: usize,
    /// Changes whenever a binding does, so that resolved names know when they are out of date.
    pub epoch: u32,
}

struct Undo {
    depth: usize,
    prefix: Option<Symbol>,
    previous: Option<Symbol>,
}

impl Scope {
    #[inline]
    pub fn lookup(&self, prefix: Option<Symbol>) -> Option<Symbol> {
        match prefix {
            None => self.default,
            Some(prefix) => self.prefixes.get(&prefix).copied(),
        }
    }

    /// Binds a prefix until the element at `depth` ends. Depth 0 is outside the root.
    pub fn bind(&mut self, depth: usize, prefix: Option<Symbol>, uri: Option<Symbol>) {
        let previous = self.lookup(prefix);
        if previous != uri {
            self.undo.push(Undo { depth, prefix, previous });
            self.innermost = depth;
            self.set(prefix, uri);
        }
    }

    /// Ends the bindings of the element at `depth`.
    #[inline(always)]
    pub fn leave(&mut self, depth: usize) {
        if self.innermost >= depth {
            self.unwind(depth);
        }
    }

    #[inline(never)]
    fn unwind(&mut self, depth: usize) {
        while let Some(undo) = self.undo.pop_if(|undo| undo.depth >= depth) {
            self.set(undo.prefix, undo.previous);
        }
        self.innermost = self.undo.last().map_or(0, |undo| undo.depth);
    }

    fn set(&mut self, prefix: Option<Symbol>, uri: Option<Symbol>) {
        self.epoch = self.epoch.wrapping_add(1);
        match (prefix, uri) {
            (None, _) => self.default = uri,
            (Some(prefix), Some(uri)) => drop(self.prefixes.insert(prefix, uri)),
            (Some(prefix), None) => drop(self.prefixes.remove(&prefix)),
        }
    }

    pub fn prefixes(&self) -> impl ExactSizeIterator<Item = (Symbol, Symbol)> {
        self.prefixes.iter().map(|(&prefix, &uri)| (prefix, uri))
    }

    /// Moves every symbol to another table of names.
    pub fn translate(&mut self, mut symbol: impl FnMut(Symbol) -> Symbol) {
        self.default = self.default.map(&mut symbol);
        self.prefixes =
            self.prefixes().map(|(prefix, uri)| (symbol(prefix), symbol(uri))).collect();
        for undo in &mut self.undo {
            undo.prefix = undo.prefix.map(&mut symbol);
            undo.previous = undo.previous.map(&mut symbol);
        }
    }
}
