//! Finds the paths of nodes in an outline that is complete.

use arborxml_dom::__private::{DocumentInternals, NodeInternals};
use arborxml_dom::Node;

use super::{Outline, PathId, Step, Symbol};

/// A document's name keys as an outline's symbols, which saves hashing a name for each node.
#[derive(Clone, Debug, Default)]
pub(super) struct KnownKeys {
    symbols: Vec<Option<Symbol>>,
    serial: Option<u64>,
}

impl KnownKeys {
    /// To be called before the nodes of another document are looked up.
    pub fn prepare(&mut self, node: Node<'_>) {
        let serial = Some(node.document().names_serial());
        if self.serial != serial {
            self.serial = serial;
            self.symbols.clear();
        }
        self.symbols.resize(node.document().name_count() as usize, None);
    }

    #[inline]
    pub fn slot(&mut self, node: Node<'_>) -> &mut Option<Symbol> {
        &mut self.symbols[node.name_key() as usize]
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Lookup<'o> {
    pub outline: &'o Outline,
    keys: KnownKeys,
}

impl<'o> Lookup<'o> {
    pub fn new(outline: &'o Outline) -> Self {
        Self { outline, keys: KnownKeys::default() }
    }

    /// To be called before the nodes of another document are looked up.
    pub fn prepare(&mut self, node: Node<'_>) {
        self.keys.prepare(node);
    }

    #[inline]
    pub fn find(&mut self, parent: PathId, node: Node<'_>, step: Step) -> Option<PathId> {
        let name = match self.keys.slot(node) {
            Some(known) => *known,
            unknown => *unknown.insert(*self.outline.symbols.get(node.qualified_name())?),
        };
        match self.outline.index.get(&(parent as u32, name, step)) {
            Some(&path) => Some(path as PathId),
            None => self
                .outline
                .namesake(parent, name, step)
                .filter(|&it| self.outline.paths[it].facts.nests),
        }
    }
}
