//! Text, comments and instructions, and the lines that nodes start on.

use super::tag::invalid_name;
use super::{Output, Progress, refusal};
use crate::base::chars::is_blank;
use crate::base::error::quoted;
use crate::base::{NameRef, Result};
use crate::render::spell::{check_comment, check_instruction};
use crate::syntax::escape::{check_characters, text_needs_escaping};
use crate::tree::draft::{Leaf, LeafKind, Line};

impl Output {
    /// Writes an element that holds only text.
    #[inline]
    pub fn text_element<'n>(&mut self, name: impl Into<NameRef<'n>>, text: &str) -> Result<()> {
        self.leaf(&name.into(), text)
    }

    fn leaf(&mut self, name: &NameRef<'_>, text: &str) -> Result<()> {
        if text.is_empty() || !self.is_spelled_plainly(name) {
            self.start(*name)?;
            self.text(text)?;
            return self.end();
        }
        // Most elements are of this kind. Nothing can be added to one, so it need not be opened.
        let id = self.draft.names.plain(name.local).ok_or_else(|| invalid_name(*name))?;
        let line = self.begin_child()?;
        let needs_escaping =
            text_needs_escaping(text).map_err(|error| self.placed_at(error, "/", name))?;
        let value = self.draft.store(text);
        let element = Leaf::new(LeafKind::TextElement);
        self.draft.leaves.push(Leaf { name: id, line, value, needs_escaping, ..element });
        self.progress = Progress::Elements;
        self.element_count += 1;
        self.render_if_full();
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
        self.close_tag()?;
        let needs_escaping = text_needs_escaping(text)?;
        self.character_data(LeafKind::Text, text, needs_escaping);
        Ok(())
    }

    /// Writes text as CDATA, in several sections if it holds `]]>`.
    pub fn cdata(&mut self, text: &str) -> Result<()> {
        if text.is_empty() {
            return Ok(());
        } else if self.open.is_empty() {
            return Err(refusal("CDATA cannot stand outside an element"));
        }
        self.close_tag()?;
        check_characters(text)?;
        self.character_data(LeafKind::Cdata, text, false);
        Ok(())
    }

    /// Writes a comment, which may not hold `--`.
    pub fn comment(&mut self, text: &str) -> Result<()> {
        check_comment(text)?;
        self.node_on_a_line(Leaf::new(LeafKind::Comment), text)
    }

    /// Writes `<?target data?>`. The target `xml` makes the declaration, which must come first.
    pub fn processing_instruction(&mut self, target: &str, data: &str) -> Result<()> {
        if target == "xml" {
            return self.declaration(data);
        }
        check_instruction(target, data)?;
        let name = self.draft.names.intern(target);
        let node = Leaf { name, ..Leaf::new(LeafKind::Instruction) };
        self.node_on_a_line(node, data)
    }

    /// Adds no indentation inside the open element, because white space matters there.
    #[inline]
    pub fn keep_inline(&mut self) {
        let Some(open) = self.open.last_mut() else { return };
        let was_inline = std::mem::replace(&mut open.is_inline, true);
        if !was_inline && self.options.indent.is_some() {
            self.void_lines();
        }
    }

    /// Takes back the lines that the open element's children have so far, if that is possible.
    fn void_lines(&mut self) {
        if self.open.len() <= self.revisable_depth.max(self.inherited_depth) {
            return;
        }
        match self.draft.open_element() {
            Some(element) => element.is_inline = true,
            None => self.rendered().take_back_breaks(),
        }
    }

    /// Adds what has been checked to the open element, whose start tag has been closed.
    #[inline]
    pub(super) fn character_data(&mut self, kind: LeafKind, text: &str, needs_escaping: bool) {
        self.keep_inline();
        let value = self.draft.store(text);
        self.draft.leaves.push(Leaf { value, needs_escaping, ..Leaf::new(kind) });
        self.render_if_full();
    }

    fn outer_space(&mut self, text: &str) -> Result<()> {
        if !is_blank(text) {
            return Err(refusal(format!("the text {} is outside any element", quoted(text))));
        }
        self.prolog(text);
        self.line_is_used &= !text.ends_with('\n');
        Ok(())
    }

    /// Adds a declaration or white space outside all elements.
    pub(super) fn prolog(&mut self, text: &str) {
        let value = self.draft.store(text);
        self.draft.leaves.push(Leaf { value, ..Leaf::new(LeafKind::Prolog) });
        self.progress = self.progress.max(Progress::Prolog);
    }

    /// Adds `node` with `value`, on a line of its own if output is indented.
    pub(super) fn node_on_a_line(&mut self, node: Leaf, value: &str) -> Result<()> {
        let line = self.begin_child()?;
        let value = self.draft.store(value);
        self.draft.leaves.push(Leaf { line, value, ..node });
        self.progress = self.progress.max(Progress::Prolog);
        self.render_if_full();
        Ok(())
    }

    /// Prepares for an element, comment or instruction, and returns the line that it starts on.
    #[inline(always)]
    pub(super) fn begin_child(&mut self) -> Result<Line> {
        self.close_tag()?;
        if self.options.indent.is_some() { self.next_line() } else { Ok(Line::Same) }
    }

    fn next_line(&mut self) -> Result<Line> {
        if let Some(parent) = self.open.last() {
            return Ok(if parent.is_inline { Line::Same } else { Line::Next });
        }
        let unit = self.options.indent.as_ref().map_or("", |indent| &indent.unit);
        if !is_blank(unit) {
            return Err(refusal(format!("the indent {} is not white space", quoted(unit))));
        }
        let was_used = std::mem::replace(&mut self.line_is_used, true);
        Ok(if was_used { Line::Next } else { Line::Current })
    }
}
