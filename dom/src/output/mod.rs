//! The one generator of new markup. Whatever it accepts is well-formed.

mod copy;
mod document;
mod fork;
mod namespaces;
mod notes;
mod spacing;
mod tag;

use std::fmt;
use std::ops::Range;

pub use notes::Notes;
pub(crate) use tag::{check_binding, check_name};

use self::namespaces::Namespaces;
use self::spacing::{Indent, Splices};
use crate::base::chars::is_blank;
use crate::base::error::quoted;
use crate::base::{Error, ErrorKind, NameRef, Result};
use crate::render::spell::{comment_markup, instruction_markup, push_cdata};
use crate::syntax::escape::push_text;

/// The usual XML declaration, with a line feed behind it.
///
/// ```
/// let xml = format!("{}<a/>", arborxml_dom::DECLARATION);
/// assert!(arborxml_dom::Document::parse(xml).is_ok());
/// ```
pub const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

/// How new markup is laid out. By default it is compact and has no declaration.
///
/// ```
/// # use arborxml_dom::{WriteOptions, Writer};
/// let mut writer = Writer::with_options(Vec::new(), &WriteOptions::new().indent("", "  "));
/// writer.start("a")?;
/// writer.text_element("b", "1")?;
/// writer.end()?;
/// assert_eq!(writer.finish()?, b"<a>\n  <b>1</b>\n</a>");
/// # Ok::<(), arborxml_dom::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct WriteOptions {
    indent: Option<Indent>,
    declaration: bool,
    expand_empty: bool,
    marks_structure: bool,
}

impl WriteOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Puts each element and comment on a line that starts with `prefix`, then one `indent` a
    /// level. An element with text stays on one line. If both are empty, output is compact.
    #[must_use]
    pub fn indent(self, prefix: impl Into<String>, indent: impl Into<String>) -> Self {
        let indent = Indent { prefix: prefix.into(), unit: indent.into() };
        Self { indent: (indent != Indent::default()).then_some(indent), ..self }
    }

    /// Whether to begin with [`DECLARATION`].
    #[must_use]
    pub fn declaration(self, declaration: bool) -> Self {
        Self { declaration, ..self }
    }

    /// Whether to write an empty element as `<a></a>` instead of `<a/>`.
    #[must_use]
    pub fn expand_empty(self, expand_empty: bool) -> Self {
        Self { expand_empty, ..self }
    }

    /// Asks the mapper to mark what `update` cannot tell from plain markup.
    #[must_use]
    pub(crate) fn mark_structure(self) -> Self {
        Self { marks_structure: true, ..self }
    }
}

/// Where values write their XML. It escapes text, declares namespaces and indents, and each
/// method refuses what would not be well-formed.
///
/// ```
/// # use arborxml_dom::{Output, Result};
/// fn price(out: &mut Output) -> Result<()> {
///     out.start("price")?;
///     out.attribute("currency", "EUR")?;
///     out.text("< 5")?;
///     out.end()
/// }
/// # let mut out = Output::new(&Default::default());
/// # price(&mut out)?;
/// # assert_eq!(out.finish()?, r#"<price currency="EUR">&lt; 5</price>"#);
/// # Ok::<(), arborxml_dom::Error>(())
/// ```
pub struct Output {
    text: String,
    options: WriteOptions,
    open: Vec<Open>,
    /// The names of the open elements, end to end.
    open_names: String,
    tag: tag::OpenTag,
    namespaces: Namespaces,
    /// The depth from which elements are sure to be in `text` still, and so can be revised.
    revisable_depth: usize,
    /// In a fork, how many of the open elements are not its own to end.
    inherited_depth: usize,
    /// Where declarations go on the outermost revisable element.
    hoist_at: usize,
    /// The line breaks inside revisable elements, to be taken out if text turns up beside them.
    breaks: Vec<Range<usize>>,
    splices: Splices,
    progress: Progress,
    /// Outside all elements, whether the current line has markup on it.
    line_is_used: bool,
    element_count: usize,
    notes: Option<Notes>,
}

#[derive(Clone, Copy)]
struct Open {
    number: usize,
    name_start: usize,
    bindings: usize,
    breaks: usize,
    /// White space added inside would change the content.
    inline: bool,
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
    /// An empty output.
    pub fn new(options: &WriteOptions) -> Self {
        let mut text = String::with_capacity(1000);
        text += if options.declaration { DECLARATION } else { "" };
        Self {
            text,
            options: options.clone(),
            open: Vec::with_capacity(8),
            open_names: String::with_capacity(64),
            tag: tag::OpenTag::default(),
            namespaces: Namespaces::default(),
            revisable_depth: 0,
            inherited_depth: 0,
            hoist_at: 0,
            breaks: Vec::new(),
            splices: Splices::default(),
            progress: if options.declaration { Progress::Prolog } else { Progress::Nothing },
            line_is_used: false,
            element_count: 0,
            notes: None,
        }
    }

    /// The text of all that was written. It is an error if an element is still open.
    pub fn finish(mut self) -> Result<String> {
        self.check_closed(0)?;
        self.splices.apply(&mut self.text);
        Ok(self.text)
    }

    #[inline]
    pub(crate) fn marks_structure(&self) -> bool {
        self.options.marks_structure
    }

    /// How many elements are open.
    #[inline]
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// Writes an element that holds only text.
    #[inline]
    pub fn text_element<'n>(&mut self, name: impl Into<NameRef<'n>>, text: &str) -> Result<()> {
        self.leaf(name.into(), text)
    }

    fn leaf(&mut self, name: NameRef<'_>, text: &str) -> Result<()> {
        if text.is_empty() || !self.needs_no_binding(name) {
            self.start(name)?;
            self.text(text)?;
            return self.end();
        }
        // Most elements are of this kind. Nothing can be added to one, so it need not be opened.
        check_name(name)?;
        self.begin_child()?;
        let length = self.text.len();
        self.text.push('<');
        self.text += name.local;
        self.text.push('>');
        if let Err(error) = push_text(&mut self.text, text) {
            self.text.truncate(length);
            return Err(self.placed(error, &format!("/{name}")));
        }
        self.text += "</";
        self.element_count += 1;
        self.text += name.local;
        self.text.push('>');
        self.progress = Progress::Elements;
        Ok(())
    }

    /// Writes escaped text. Outside all elements only white space is allowed.
    #[inline]
    pub fn text(&mut self, text: &str) -> Result<()> {
        if text.is_empty() {
            return Ok(());
        } else if self.open.is_empty() {
            return self.outer_space(text);
        }
        self.character_data(|out| push_text(out, text))
    }

    /// Writes text as CDATA, in several sections if it holds `]]>`.
    pub fn cdata(&mut self, text: &str) -> Result<()> {
        match (text.is_empty(), self.open.is_empty()) {
            (true, _) => Ok(()),
            (_, true) => Err(refusal("CDATA cannot stand outside an element")),
            _ => self.character_data(|out| push_cdata(out, text)),
        }
    }

    /// Writes a comment, which may not hold `--`.
    pub fn comment(&mut self, text: &str) -> Result<()> {
        self.line_of_markup(&comment_markup(text)?)
    }

    /// Writes `<?target data?>`. The target `xml` makes the declaration, which must come first.
    pub fn processing_instruction(&mut self, target: &str, data: &str) -> Result<()> {
        match target {
            "xml" => self.declaration(data),
            _ => self.line_of_markup(&instruction_markup(target, data)?),
        }
    }

    /// Adds no indentation inside the open element, because white space matters there.
    #[inline]
    pub fn keep_inline(&mut self) {
        let Some(open) = self.open.last_mut() else { return };
        open.inline = true;
        if self.breaks.len() > open.breaks {
            let taken_back = self.breaks.drain(open.breaks..);
            self.splices.0.extend(taken_back.map(|range| (range, String::new())));
        }
    }

    #[inline]
    fn character_data(&mut self, push: impl FnOnce(&mut String) -> Result<()>) -> Result<()> {
        self.close_tag()?;
        let length = self.text.len();
        push(&mut self.text).inspect_err(|_| self.text.truncate(length))?;
        self.keep_inline();
        Ok(())
    }

    fn outer_space(&mut self, text: &str) -> Result<()> {
        if !is_blank(text) {
            return Err(refusal(format!("the text {} is outside any element", quoted(text))));
        }
        self.text += text;
        self.progress = self.progress.max(Progress::Prolog);
        self.line_is_used &= !text.ends_with('\n');
        Ok(())
    }

    fn line_of_markup(&mut self, markup: &str) -> Result<()> {
        self.begin_child()?;
        self.text += markup;
        self.progress = self.progress.max(Progress::Prolog);
        Ok(())
    }

    /// Prepares for an element, comment or instruction.
    #[inline]
    fn begin_child(&mut self) -> Result<()> {
        self.close_tag()?;
        if self.options.indent.is_some() {
            self.break_line(self.open.len())?;
        }
        Ok(())
    }

    /// Starts a line at `depth`, unless the innermost open element is inline.
    fn break_line(&mut self, depth: usize) -> Result<()> {
        let Some(indent) = &self.options.indent else { return Ok(()) };
        let start = self.text.len();
        match self.open.last() {
            Some(open) if open.inline => return Ok(()),
            Some(_) => self.text.push('\n'),
            None if !is_blank(&indent.unit) => {
                return Err(refusal(format!(
                    "the indent {} is not white space",
                    quoted(&indent.unit)
                )));
            }
            None => self.text += if self.line_is_used { "\n" } else { "" },
        }
        indent.push(&mut self.text, depth);
        self.line_is_used = true;
        if self.open.len() > self.revisable_depth {
            self.breaks.push(start..self.text.len());
        }
        Ok(())
    }

    fn open_name(&self) -> Option<&str> {
        self.open.last().map(|open| &self.open_names[open.name_start..])
    }

    /// Gives an error the path of the open elements, followed by `last_step`.
    #[cold]
    pub(crate) fn placed(&self, error: Error, last_step: &str) -> Error {
        let mut path = String::new();
        for (index, open) in self.open.iter().enumerate() {
            let next = self.open.get(index + 1);
            let end = next.map_or(self.open_names.len(), |next| next.name_start);
            path.extend(["/", &self.open_names[open.name_start..end]]);
        }
        path += last_step;
        if path.is_empty() { error } else { error.at_path(path) }
    }

    pub(crate) fn check_closed(&self, depth: usize) -> Result<()> {
        match self.open_name().filter(|_| self.open.len() > depth) {
            Some(name) => Err(refusal(format!("the element {} is not closed", quoted(name)))),
            None => Ok(()),
        }
    }

    /// For a stream: from now on, what is written may be taken at any time.
    pub(crate) fn stop_revising(&mut self) {
        self.revisable_depth = usize::MAX;
    }

    /// Runs `write`, which must close what it opens. If it fails, nothing of it stays.
    pub(crate) fn whole_value(
        &mut self,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.close_tag()?;
        let (depth, parent) = (self.open.len(), self.open.last().copied());
        let lengths = (self.text.len(), self.open_names.len(), self.namespaces.local.len());
        let state = (self.progress, self.line_is_used);
        self.revisable_depth = depth;
        let written = write(self).map_err(|error| self.placed(error, ""));
        let written = written.and_then(|()| self.check_closed(depth));
        self.stop_revising();
        self.breaks.clear();
        if written.is_err() {
            self.splices.0.retain(|splice| splice.0.start < lengths.0);
            self.text.truncate(lengths.0);
            self.open_names.truncate(lengths.1);
            self.namespaces.local.truncate(lengths.2);
            self.namespaces.hoisted.truncate(0);
            self.open.truncate(depth.saturating_sub(1));
            self.open.extend(parent);
            self.tag = tag::OpenTag::default();
            (self.progress, self.line_is_used) = state;
        }
        written
    }

    /// How much text is waiting to be taken.
    pub(crate) fn pending(&self) -> usize {
        if self.tag.is_open { 0 } else { self.text.len() }
    }

    /// Hands the text so far to `sink`. An open start tag is ended first.
    pub(crate) fn drain(&mut self, sink: impl FnOnce(&str) -> Result<()>) -> Result<()> {
        self.close_tag()?;
        self.splices.apply(&mut self.text);
        // What comes next cannot see this bracket, and might complete a `]]>`.
        crate::base::markup::protect_seam(&mut self.text, "]>");
        let sunk = sink(&self.text);
        self.text.clear();
        sunk
    }
}

impl fmt::Debug for Output {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Output").field("open", &self.open_name()).finish_non_exhaustive()
    }
}
