//! Learns a layout from sections, on several threads.

use arborxml_dom::__private::{NodeInternals, Section};
use arborxml_dom::{Node, Result};
use foldhash::{HashMap, HashSet};

use super::Layout;
use crate::cell::Places;
use crate::outline::{PathId, Step, TOP, Values};

/// What one batch of sections has shown.
pub(crate) struct Learned {
    layout: Layout,
    pieces: Vec<Piece>,
}

/// What one section has of an element that spans several.
struct Piece {
    number: u64,
    path: PathId,
    is_continued: bool,
    is_unfinished: bool,
    /// The paths of its attributes and children.
    holds: HashSet<PathId>,
    /// Those of the children that start here.
    starts: HashSet<PathId>,
}

impl Learned {
    /// `blank` is a layout that has seen nothing.
    pub fn new(blank: &Layout) -> Self {
        Self { layout: blank.clone(), pieces: Vec::new() }
    }

    pub fn record(&mut self, record: Node<'_>) {
        self.layout.outline.learn_below_top(record);
    }

    pub fn chosen_values(&mut self, values: &[Places]) {
        for (column, places) in self.layout.chosen.iter_mut().zip(values) {
            column.repeats |= places.iter().len() > 1;
            places.iter().flatten().for_each(|value| column.values.observe(value));
        }
    }

    /// Learns all that is in a section.
    pub fn section(&mut self, section: &Section) {
        let outline = &mut self.layout.outline;
        outline.learn_below_top(section.root().document().root_element());
        let (continued, unfinished) = (section.continued(), section.unfinished());
        let shared = continued.iter().zip(&unfinished).take_while(|pair| pair.0 == pair.1).count();
        if continued.is_empty() && unfinished.is_empty() {
            return;
        }
        let number_of = section.numbers();
        for (chain, is_first_chain) in [(&continued, true), (&unfinished, false)] {
            let mut path = TOP;
            for (depth, &element) in chain.iter().enumerate() {
                path = outline.enter(path, element, Step::Element);
                if depth < shared && !is_first_chain {
                    continue;
                }
                if element.has_own_text() {
                    // It has children in some section, so this is mixed content.
                    outline.paths[path].values.include(Values::STRINGS);
                }
                let mut holds: HashSet<_> = element
                    .attributes()
                    .map(|it| outline.enter(path, it, Step::Attribute))
                    .collect();
                let mut starts = HashSet::default();
                for child in element.child_elements() {
                    let child_path = outline.enter(path, child, Step::Element);
                    holds.insert(child_path);
                    starts.extend((continued.get(depth + 1) != Some(&child)).then_some(child_path));
                }
                let (is_continued, is_unfinished) =
                    (is_first_chain, !is_first_chain || depth < shared);
                self.pieces.push(Piece {
                    number: number_of(element),
                    path,
                    is_continued,
                    is_unfinished,
                    holds,
                    starts,
                });
            }
        }
    }
}

/// Adds up what the batches have shown, in their order.
pub(crate) struct Learner {
    pub layout: Layout,
    /// By number, the paths that each element which is still open has held so far.
    open: HashMap<u64, HashSet<PathId>>,
}

impl Learner {
    pub fn new(blank: &Layout) -> Self {
        Self { layout: blank.clone(), open: HashMap::default() }
    }

    pub fn add(&mut self, learned: Learned) -> Result<()> {
        for (ours, theirs) in self.layout.chosen.iter_mut().zip(&learned.layout.chosen) {
            ours.repeats |= theirs.repeats;
            ours.values.include(theirs.values);
        }
        let outline = &mut self.layout.outline;
        let ours = outline.absorb(&learned.layout.outline);
        for piece in learned.pieces {
            // Each section has counted the element, and its holding of each path, for itself.
            outline.paths[ours[piece.path]].count -= u64::from(piece.is_continued);
            let mut held = self.open.remove(&piece.number).unwrap_or_default();
            for path in piece.holds {
                if !held.insert(ours[path]) {
                    outline.paths[ours[path]].holders -= 1;
                    outline.paths[ours[path]].facts.repeats |= piece.starts.contains(&path);
                }
            }
            if piece.is_unfinished {
                self.open.insert(piece.number, held);
            }
        }
        if outline.folds { outline.check_size(true) } else { Ok(()) }
    }
}
