//! Indenting and minifying.

mod chunks;
mod formatter;

use formatter::Formatter;

use crate::base::chars::{BYTE_ORDER_MARK, SPACE, first_break, is_blank};
use crate::base::error::quoted;
use crate::base::markup::Markup;
use crate::base::memory::large_string;
use crate::base::{Error, ErrorKind, Result};
use crate::syntax::scan::Scanner;
use crate::tree::{DOCUMENT, Document, Gap, Index, Item, Node};

/// A new layout for a whole document.
///
/// Only white space between tags and inside tags changes. An element with text of its own, or
/// with `xml:space="preserve"`, keeps its content byte for byte.
///
/// ```
/// # use arborxml_dom::{Document, Format};
/// let doc = Document::parse("<r> <p>see <b/>.</p><q/></r>")?;
/// assert_eq!(doc.format(&Format::indent("  "))?, "<r>\n  <p>see <b/>.</p>\n  <q/>\n</r>\n");
/// assert_eq!(doc.format(&Format::minify())?, "<r><p>see <b/>.</p><q/></r>");
/// # Ok::<(), arborxml_dom::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Format {
    unit: Option<String>,
}

impl Format {
    /// A line for each element, comment and instruction, indented by one `unit` of spaces or tabs
    /// a level.
    pub fn indent(unit: impl Into<String>) -> Self {
        Self { unit: Some(unit.into()) }
    }

    /// No white space that is only layout.
    pub fn minify() -> Self {
        Self { unit: None }
    }
}

/// How lines begin. With no `newline` there is only one.
#[derive(Clone, Default)]
pub(crate) struct Lines {
    pub newline: &'static str,
    pub indent: String,
    pub unit: String,
}

impl Document {
    /// The document as text in a new layout. See [`Format`] for an example.
    pub fn format(&self, format: &Format) -> Result<String> {
        Ok(self.formatted(format)?.text)
    }

    /// [`Document::format`] in the document's encoding.
    pub fn format_to_bytes(&self, format: &Format) -> Result<Vec<u8>> {
        self.encode(self.formatted(format)?)
    }

    fn formatted(&self, format: &Format) -> Result<Markup> {
        if self.is_record {
            let options = self.options.clone();
            return Self::parse_with(self.to_string(), &options)?.formatted(format);
        }
        let lines = match &format.unit {
            None => Lines::default(),
            Some(unit) if unit.trim_matches([' ', '\t']).is_empty() => {
                Lines { newline: self.layout_newline(), indent: String::new(), unit: unit.clone() }
            }
            Some(unit) => {
                let message = format!("the indent {} is not spaces or tabs", quoted(unit));
                return Err(Error::new(ErrorKind::Output, message));
            }
        };
        let size = self.source.len() + self.store.len();
        let mut out = Markup::new(large_string(size + size / 2));
        for gap in self.gaps(DOCUMENT) {
            self.push_prolog(&mut out, gap, lines.newline);
            let Some(node) = self.node_after(gap) else { break };
            out = chunks::format_node(self, node, &lines, out);
            // Without its end tag, the root would take the line break for its text.
            out.text += if self.item(node).lacks_end_tag() { "" } else { lines.newline };
        }
        Ok(out)
    }

    /// The line break around the root's start tag, or else behind its end. The output has its own
    /// in those places, so a document with several kinds keeps the same on a second run.
    fn layout_newline(&self) -> &'static str {
        let root = self.root_element;
        let before = self.gap_source(self.gap_before(root));
        let spaces = [
            self.gap_source(Gap::Lead(root)),
            &before[before.trim_end_matches(SPACE).len()..],
            self.gap_source(Gap::Tail(root)),
        ];
        let mut blank = spaces.into_iter().filter(|space| is_blank(space));
        blank.find_map(first_break).unwrap_or(self.newline())
    }

    /// The byte order mark, declaration and DOCTYPE in a gap outside the root element.
    fn push_prolog(&self, out: &mut Markup, gap: Gap, newline: &str) {
        let prolog = self.markup_of(self.gap_piece(gap));
        let text = prolog.text.trim_end_matches(SPACE);
        let mut scanner = Scanner::new(text, 0);
        out.text.extend(text.starts_with(BYTE_ORDER_MARK).then_some(BYTE_ORDER_MARK));
        let declaration = scanner.declaration().ok().flatten().map(|found| found.start..scanner.at);
        scanner.skip_space();
        let doctype = Some(scanner.at..text.len()).filter(|range| !range.is_empty());
        for range in declaration.into_iter().chain(doctype) {
            out.push_part(&prolog, range);
            out.text += newline;
        }
    }

    /// The children of the document node on lines of their own, without the first line's start.
    pub(crate) fn format_content(&self, lines: &Lines, keep_insides: bool) -> String {
        let mut formatter = Formatter::new(self, lines, Markup::default());
        for child in self.children(DOCUMENT) {
            if self.previous_sibling(child).is_some() {
                formatter.line(0);
            }
            if formatter.enter(child, 0, !keep_insides) {
                formatter.content(Gap::Lead(child), 1, None);
            }
        }
        formatter.finish().text
    }

    /// Whether an element's own white space can change without changing what it says.
    pub(crate) fn has_only_layout(&self, index: Index) -> bool {
        let Some(last) = self.last_child(index) else { return false };
        let node = self.node(index);
        let preserves = || node.attribute("xml:space").as_deref() == Some("preserve");
        let lead = self.gap_source(Gap::Lead(index));
        if !is_blank(lead)
            || self.item(last).lacks_end_tag()
            || (self.names.has_xml_space && preserves())
        {
            return false;
        }
        let (mut has_element, mut has_space) = (false, false);
        for child in self.children(index) {
            let tail = self.gap_source(Gap::Tail(child));
            if self.item(child).has(Item::FROM_ENTITY) || !is_blank(tail) {
                return false;
            }
            has_element |= self.node(child).is_element();
            has_space |= !tail.is_empty();
        }
        has_element && !(has_space && lead.is_empty() && self.is_phrase(index))
    }

    /// Whether the only white space is blanks between elements, two of them with text, as
    /// in `<p><b>a</b> <i>b</i></p>`.
    fn is_phrase(&self, index: Index) -> bool {
        let is_word =
            |node: Node<'_>| node.gap().is_some_and(|gap| !is_blank(self.gap_source(gap)));
        let has_text = |child: &Index| self.node(*child).descendants().any(is_word);
        self.gap_source(self.last_gap(index)).is_empty()
            && self.gaps(index).all(|gap| !self.gap_source(gap).contains(['\n', '\r']))
            && self.children(index).filter(has_text).nth(1).is_some()
    }
}
