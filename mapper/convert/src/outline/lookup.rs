//! Finds the paths of nodes in an outline that is complete.

use arborxml_dom::__private::{DocumentInternals, NodeInternals};
use arborxml_dom::Node;

use super::{Outline, PathId, Step, Symbol};

/// What is known of each name key of a document, which saves hashing for nearly every node.
#[derive(Clone, Debug, Default)]
pub(super) struct KnownKeys {
    keys: Vec<KnownKey>,
    serial: Option<u64>,
}

#[derive(Clone, Copy, Debug, Default)]
struct KnownKey {
    symbol: Option<Symbol>,
    /// Most names have one parent, so the last answer is nearly always the next.
    last: Option<Answer>,
}

#[derive(Clone, Copy, Debug)]
struct Answer {
    parent: u32,
    step: Step,
    path: u32,
}

impl KnownKeys {
    /// To be called before the nodes of another document are looked up.
    #[inline]
    pub fn prepare(&mut self, node: Node<'_>) {
        let serial = Some(node.document().names_serial());
        if self.serial != serial {
            self.serial = serial;
            self.keys.clear();
        }
        let count = node.document().name_count() as usize;
        if self.keys.len() < count {
            self.keys.resize(count, KnownKey::default());
        }
    }

    pub fn symbol(&mut self, node: Node<'_>) -> &mut Option<Symbol> {
        &mut self.keys[node.name_key() as usize].symbol
    }

    /// The path of `node`, if its name was last asked for under the same parent.
    #[inline(always)]
    pub fn recall(&self, parent: PathId, node: Node<'_>, step: Step) -> Option<PathId> {
        let last = self.keys[node.name_key() as usize].last?;
        (last.parent == parent as u32 && last.step == step).then_some(last.path as PathId)
    }

    pub fn remember(&mut self, parent: PathId, node: Node<'_>, step: Step, path: PathId) {
        let answer = Answer { parent: parent as u32, step, path: path as u32 };
        self.keys[node.name_key() as usize].last = Some(answer);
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

    #[inline(always)]
    pub fn find(&mut self, parent: PathId, node: Node<'_>, step: Step) -> Option<PathId> {
        self.keys.recall(parent, node, step).or_else(|| self.search(parent, node, step))
    }

    #[inline(never)]
    fn search(&mut self, parent: PathId, node: Node<'_>, step: Step) -> Option<PathId> {
        let outline = self.outline;
        let name = match self.keys.symbol(node) {
            Some(known) => *known,
            unknown => *unknown.insert(*outline.symbols.get(node.qualified_name())?),
        };
        let path = match outline.index.get(&(parent as u32, name, step)) {
            Some(&path) => path as PathId,
            None => {
                outline.namesake(parent, name, step).filter(|&it| outline.paths[it].facts.nests)?
            }
        };
        self.keys.remember(parent, node, step, path);
        Some(path)
    }
}
