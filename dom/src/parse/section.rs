//! Text that was put together from parts of a stream as a document, and back to one record.

use std::ops::Range;
use std::sync::Arc;

use crate::base::position::excerpt;
use crate::base::{Error, ParseOptions, Position, Result, Span, Warning};
use crate::syntax::decode::Detected;
use crate::syntax::dtd::Dtd;
use crate::syntax::scan::Context;
use crate::tree::{Document, Node};

/// What the prolog of a stream means for its elements.
#[derive(Clone, Debug)]
pub(crate) struct Surroundings {
    pub options: ParseOptions,
    pub dtd: Option<Arc<Dtd>>,
}

impl Document {
    /// `text` is one element. Its `original` part stands in the input at `origin`.
    pub(crate) fn from_section(
        text: String,
        original: Range<usize>,
        origin: Position,
        Surroundings { options, dtd }: Surroundings,
    ) -> Result<Self> {
        // The stream has checked the entities against the limit already.
        let context = Context::new(&options, dtd, u64::MAX);
        let outer = options.outer_namespace().map(|uri| ("", uri));
        let mut failure: Option<Error> = None;
        let scanned =
            Self::scan_text(text.into(), context, outer.as_slice(), Position::START, |builder, text| {
                builder.document(text, &mut { Detected::TEXT }).inspect_err(|fault| {
                    let fault = fault.in_text_from(original.start);
                    failure = Some(fault.locate(origin, &text[original.start..]));
                })
            });
        let mut doc = scanned.map_err(|error| failure.unwrap_or(error))?;

        let text = &doc.source[original.clone()];
        let moved = |warning: &Warning| {
            let offset = (warning.position()?.offset() as usize).checked_sub(original.start)?;
            let position = origin.after(text.get(..offset)?);
            Some(Warning::placed(warning.message().to_owned(), position, excerpt(text, offset)))
        };
        doc.warnings = doc.warnings.iter().filter_map(moved).collect();
        doc.origin = origin;
        doc.original = Some(Span::new(original));
        Ok(doc)
    }
}

impl Node<'_> {
    /// An element of an unedited document as a stream would give it: a document of its own.
    pub(crate) fn to_record(self) -> Result<Document> {
        let doc = self.document();
        let mut outer: Vec<_> = self.parent().into_iter().flat_map(Node::bindings_outwards).collect();
        // The sort is stable, so the nearest binding of each prefix stays.
        outer.sort_by_key(|binding| binding.0);
        outer.dedup_by_key(|binding| binding.0);
        outer.retain(|binding| !binding.1.is_empty());
        let origin = self.position().unwrap_or(doc.origin);
        let context = (&doc.options, doc.dtd.clone());
        Document::from_record(doc.slice(self.item().outer()), context, &outer, origin)
    }
}
