//! The one way to make new content. Whatever it accepts is well-formed.
//!
//! An [`Output`] checks each call, settles namespaces and layout, and adds a node to its draft. It
//! writes no text: each draft that is full goes to the renderer.

mod assembly;
mod content;
mod copy;
mod document;
mod fork;
mod link;
mod namespaces;
mod notes;
mod options;
mod prefixes;
mod streaming;
mod tag;

use std::fmt;
use std::panic::AssertUnwindSafe;

use self::assembly::Assembly;
pub use self::fork::WriteItem;
use self::namespaces::Namespaces;
pub use self::notes::Notes;
pub use self::options::{DECLARATION, WriteOptions};
pub(crate) use self::tag::{check_binding, check_name};
use crate::base::error::quoted;
use crate::base::{Error, ErrorKind, NameId, NameRef, Result};
use crate::render::draft::Rendered;
use crate::tree::draft::ReusedDraft;

/// A draft of this size, in bytes of output, stays in the processor's nearest caches.
const FULL_DRAFT: usize = 8 << 10;
/// A draft must be larger to be worth handing to another thread.
const FULL_SHARED_DRAFT: usize = 64 << 10;

/// Where values build their XML, element by element.
///
/// It makes a tree of the calls, which becomes text with [`Output::finish`], or a document with
/// [`Document::build`](crate::Document::build). It escapes text, declares namespaces and indents,
/// and each method refuses what would not be well-formed.
///
/// ```
/// # use arborxml_dom::{Output, Result};
/// fn price(out: &mut Output) -> Result<()> {
///     out.start("price")?;
///     out.attribute("currency", "EUR")?;
///     out.text("< 5")?;
///     out.end()
/// }
/// let mut out = Output::new(&Default::default());
/// price(&mut out)?;
/// assert_eq!(out.finish()?, r#"<price currency="EUR">&lt; 5</price>"#);
/// # Ok::<(), arborxml_dom::Error>(())
/// ```
pub struct Output {
    draft: ReusedDraft,
    /// The size at which the draft is rendered.
    draft_limit: usize,
    /// The text of the drafts before it.
    assembly: Assembly,
    options: WriteOptions,
    open: Vec<Open>,
    tag: tag::OpenTag,
    namespaces: Namespaces,
    /// Elements deeper than this have not been sent anywhere, so they can still be revised. The
    /// outermost of them takes the declarations that its descendants share.
    revisable_depth: usize,
    /// In a fork, how many of the open elements are not its own to end.
    inherited_depth: usize,
    progress: Progress,
    has_doctype: bool,
    /// Outside all elements, whether the current line has markup on it.
    line_is_used: bool,
    element_count: usize,
    notes: AssertUnwindSafe<Option<Notes>>,
    /// Room to put a prefix and a local name together.
    spelling: String,
}

#[derive(Clone, Copy)]
struct Open {
    name: NameId,
    /// How many elements started before it.
    number: usize,
    /// How many bindings were in force around it.
    outer_bindings: usize,
    /// White space added inside would change the content.
    is_inline: bool,
    /// An `xmlns` attribute was set on a name without a namespace, so such names now mean it.
    adopts_plain_names: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Progress {
    Nothing,
    Prolog,
    AfterDoctype,
    Elements,
}

#[cold]
fn refusal(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Output, message)
}

impl Output {
    /// An empty output. See [`Output`] for an example.
    pub fn new(options: &WriteOptions) -> Self {
        let mut out = Self {
            draft: ReusedDraft::take(),
            draft_limit: FULL_DRAFT,
            assembly: Assembly::new(Rendered::default()),
            options: options.clone(),
            open: Vec::with_capacity(8),
            tag: tag::OpenTag::default(),
            namespaces: Namespaces::default(),
            revisable_depth: 0,
            inherited_depth: 0,
            progress: Progress::Nothing,
            has_doctype: false,
            line_is_used: false,
            element_count: 0,
            notes: AssertUnwindSafe(None),
            spelling: String::new(),
        };
        if options.declaration {
            out.prolog(DECLARATION);
        }
        out
    }

    /// The text of all that was built. It is an error if an element is still open.
    pub fn finish(mut self) -> Result<String> {
        self.check_closed(0)?;
        let rendered = self.rendered();
        rendered.apply_splices();
        Ok(std::mem::take(&mut rendered.text))
    }

    /// How many elements are open.
    #[inline]
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// Whether [`WriteOptions::group_paths`] was asked for.
    #[inline]
    pub(crate) fn groups_paths(&self) -> bool {
        self.options.group_paths
    }

    /// About how many bytes have been written.
    #[inline]
    fn size(&self) -> usize {
        self.assembly.size() + self.draft.size()
    }

    /// To be called after a node is complete.
    #[inline]
    fn render_if_full(&mut self) {
        if self.draft.size() >= self.draft_limit {
            self.render_full_draft();
        }
    }

    #[inline(never)]
    fn render_full_draft(&mut self) {
        match self.assembly.find_helper() {
            None => self.render_draft(),
            Some(_) if self.draft_limit < FULL_SHARED_DRAFT => self.draft_limit = FULL_SHARED_DRAFT,
            Some(helper) => {
                let next = self.draft.successor();
                let mut full = std::mem::replace(&mut *self.draft, next);
                full.seal();
                self.assembly.add_on(helper, full, self.options.indent.clone());
                self.start_draft();
            }
        }
    }

    /// Renders the draft on this thread. No start tag may be open.
    fn render_draft(&mut self) {
        if !self.draft.is_empty() {
            self.draft.seal();
            self.assembly.add(&self.draft, self.options.indent.as_ref());
            self.start_draft();
        }
    }

    fn start_draft(&mut self) {
        self.draft.clear(self.open.len());
        if self.draft.names.is_crowded() {
            self.draft.names.start_anew(self.open.iter_mut().map(|open| &mut open.name));
        }
    }

    /// The text of all that has been built. No start tag may be open.
    fn rendered(&mut self) -> &mut Rendered {
        self.render_draft();
        self.assembly.settled()
    }

    fn open_name(&self) -> Option<&str> {
        self.open.last().map(|open| self.draft.names.spelling(open.name))
    }

    /// Gives an error the path of the open elements, followed by `last_step`.
    #[cold]
    pub(crate) fn placed(&self, error: Error, last_step: &str) -> Error {
        let mut path = String::new();
        for open in &self.open {
            path.extend(["/", self.draft.names.spelling(open.name)]);
        }
        path += last_step;
        if path.is_empty() { error } else { error.at_path(path) }
    }

    #[cold]
    fn placed_at(&self, error: Error, axis: &str, name: &NameRef<'_>) -> Error {
        self.placed(error, &format!("{axis}{name}"))
    }

    pub(crate) fn check_closed(&self, depth: usize) -> Result<()> {
        match self.open_name().filter(|_| self.open.len() > depth) {
            Some(name) => Err(refusal(format!("the element {} is not closed", quoted(name)))),
            None => Ok(()),
        }
    }
}

impl fmt::Debug for Output {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Output").field("open", &self.open_name()).finish_non_exhaustive()
    }
}
