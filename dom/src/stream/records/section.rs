//! A part of a stream as a document of its own.

use std::ops::Range;
use std::sync::Arc;

use crate::base::{ParseOptions, Position, Result, Warning};
use crate::syntax::dtd::Dtd;
use crate::tree::{Document, Node};

/// A section before it is parsed.
#[derive(Debug)]
pub struct SectionText {
    pub(super) text: String,
    /// The part of `text` that stands like this in the input, from `origin` on.
    pub(super) original: Range<usize>,
    pub(super) origin: Position,
    pub(super) surroundings: Surroundings,
    pub(super) numbering: Numbering,
}

/// What the prolog of a stream means for its elements.
#[derive(Clone, Debug)]
pub(super) struct Surroundings {
    pub options: ParseOptions,
    pub dtd: Option<Arc<Dtd>>,
}

/// The elements of a stream are numbered from 1, in document order.
#[derive(Debug, Default)]
pub(super) struct Numbering {
    /// Those that started in an earlier section, from the outside in.
    pub continued: Vec<u64>,
    /// The first that starts in this section.
    pub first: u64,
    /// How many end in a later section.
    pub unfinished: usize,
}

impl SectionText {
    /// Its length in bytes.
    pub fn size(&self) -> usize {
        self.text.len()
    }

    /// Builds its tree. Positions, also those of errors, are those of the input.
    pub fn parse(self) -> Result<Section> {
        let Surroundings { options, dtd } = self.surroundings;
        let doc = Document::from_section(self.text, self.original, self.origin, &options, dtd)?;
        Ok(Section { doc, numbering: self.numbering })
    }
}

/// A section's tree.
#[derive(Debug)]
pub struct Section {
    pub(super) doc: Document,
    numbering: Numbering,
}

impl Section {
    /// The document node.
    pub fn root(&self) -> Node<'_> {
        self.doc.root()
    }

    /// What parsing it has forgiven. The reader may have reported the same.
    pub fn warnings(&self) -> &[Warning] {
        self.doc.warnings()
    }

    /// The elements whose start is in an earlier section, from the outside in.
    pub fn continued(&self) -> Vec<Node<'_>> {
        let chain = std::iter::successors(Some(self.root()), |it| it.child_elements().next());
        chain.skip(1).take(self.numbering.continued.len()).collect()
    }

    /// The elements whose end is in a later section, from the outside in.
    pub fn unfinished(&self) -> Vec<Node<'_>> {
        let chain = std::iter::successors(Some(self.root()), |it| it.child_elements().last());
        chain.skip(1).take(self.numbering.unfinished).collect()
    }

    /// A function that gives an element's number in the whole stream, counted from 1.
    pub fn numbers(&self) -> impl Fn(Node<'_>) -> u64 + use<> {
        let mut by_slot = vec![0; self.doc.arena.len()];
        let numbers = self.numbering.continued.iter().copied().chain(self.numbering.first..);
        let elements = std::iter::once(self.doc.root_element());
        for (element, number) in
            elements.chain(self.doc.root_element().descendant_elements()).zip(numbers)
        {
            by_slot[element.index() as usize] = number;
        }
        move |element| by_slot[element.index() as usize]
    }
}
