//! The one scanner, which the tree and the stream share.
//!
//! It only looks for delimiters: illegal characters are found beforehand, see [`characters`].
//! When a construct is cut off, the cursor is left near the end of the text: that is how the
//! stream tells that more input may mend a fault.

mod characters;
mod context;
mod declaration;
mod expand;
mod fault;
mod html;
mod lookup;
mod name_cache;
mod reference;
mod repair;
mod scope;
mod tag;
mod value;
mod void;
mod written;

use std::ops::Range;

pub(crate) use characters::{first_refused, is_padding, survey};
pub(crate) use context::{Context, TextRun};
pub(crate) use declaration::Declaration;
pub(crate) use fault::{Fault, LENIENT_HINT, Opened, Scan};
pub(crate) use reference::{Entities, Reference};
pub(crate) use tag::{Ending, StartTag, TagReader};
pub(crate) use value::{collapse_spaces, normalize_line_ends};
pub(crate) use void::{WINDOW as VOID_WINDOW, has_own_end_tag};
pub(crate) use written::{WrittenAttribute, WrittenTag};

use crate::base::chars::{is_name_start, is_qname, is_space, name_chars_length};
use crate::base::error::quoted;
use crate::base::{ErrorKind, simd};

pub(crate) const CDATA_START: &str = "<![CDATA[";
pub(crate) const CDATA_END: &str = "]]>";
/// A fault this near the end of the text may come from a keyword that is cut off.
pub(crate) const LONGEST_KEYWORD: usize = 16;
const DASHES_IN_COMMENT: &str = "`--` is not allowed inside a comment";

/// A cursor over text, with a method for each small production.
#[derive(Clone, Copy)]
pub(crate) struct Scanner<'a> {
    pub text: &'a str,
    pub at: usize,
}

/// What stands at the cursor when a run of text has ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Next {
    StartTag,
    EndTag,
    /// `<!`: a comment, the DOCTYPE or a mistake.
    Bang,
    Instruction,
    End,
}

impl<'a> Scanner<'a> {
    #[inline]
    pub fn new(text: &'a str, at: usize) -> Self {
        Self { text, at }
    }

    #[inline(always)]
    pub fn bytes(&self) -> &'a [u8] {
        self.text.as_bytes()
    }

    /// The byte `ahead` of the cursor, or NUL past the end.
    #[inline(always)]
    pub fn peek(&self, ahead: usize) -> u8 {
        self.bytes().get(self.at + ahead).copied().unwrap_or(0)
    }

    pub fn is_done(&self) -> bool {
        self.at >= self.text.len()
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    #[inline]
    pub fn sees(&self, expected: &str) -> bool {
        self.bytes()[self.at..].starts_with(expected.as_bytes())
    }

    /// Whether more text could still turn the rest into `opening`.
    #[inline]
    pub fn may_become(&self, opening: &str) -> bool {
        self.text.len() - self.at < opening.len() && opening.starts_with(self.rest())
    }

    #[inline]
    pub fn eat(&mut self, expected: &str) -> bool {
        let found = self.sees(expected);
        if found {
            self.at += expected.len();
        }
        found
    }

    pub fn expect(&mut self, expected: &str) -> Scan<()> {
        if self.eat(expected) { Ok(()) } else { Err(self.expected(&quoted(expected))) }
    }

    #[cold]
    pub fn expected(self, what: &str) -> Fault {
        let found = match self.rest().chars().next() {
            None => "the end of the input".into(),
            Some(' ' | '\t' | '\n' | '\r') => "white space".into(),
            Some(other) if other.is_ascii() => quoted(&other.to_string()),
            Some(other) => format!("{} (U+{:04X})", quoted(&other.to_string()), u32::from(other)),
        };
        let fault = Fault::syntax(self.at, format!("expected {what}, found {found}"));
        if self.is_done() { fault.run_out() } else { fault }
    }

    /// Skips white space and tells whether there was any.
    #[inline(always)]
    pub fn skip_space(&mut self) -> bool {
        let start = self.at;
        if is_space(self.peek(0)) {
            self.at += 1;
            if self.peek(0) <= b' ' {
                self.at = simd::skip_space(self.bytes(), self.at);
            }
        }
        self.at > start
    }

    pub fn expect_space(&mut self) -> Scan<()> {
        if self.skip_space() { Ok(()) } else { Err(self.expected("white space")) }
    }

    /// Moves to the first of `needles`, or byte less than `below`, and returns it; NUL at the end.
    #[inline(always)]
    pub fn skip_to<const N: usize>(&mut self, needles: [u8; N], below: u8) -> u8 {
        self.at = simd::find(self.bytes(), self.at, needles, below);
        self.peek(0)
    }

    /// The cursor is at `<` or at the end.
    #[inline(always)]
    pub fn next(&self) -> Next {
        match self.peek(1) {
            b'/' => Next::EndTag,
            b'!' => Next::Bang,
            b'?' => Next::Instruction,
            _ if self.is_done() => Next::End,
            _ => Next::StartTag,
        }
    }

    // Name ::= NameStartChar (NameChar)*
    pub fn name(&mut self) -> Scan<&'a str> {
        if !self.rest().starts_with(is_name_start) {
            return Err(self.expected("a name"));
        }
        self.name_token()
    }

    // Nmtoken ::= (NameChar)+
    pub fn name_token(&mut self) -> Scan<&'a str> {
        let token = &self.rest()[..name_chars_length(self.rest())];
        self.at += token.len();
        if token.is_empty() { Err(self.expected("a name token")) } else { Ok(token) }
    }

    // QName ::= (NCName ':')? NCName
    pub fn qualified_name(&mut self) -> Scan<&'a str> {
        let (start, name) = (self.at, self.name()?);
        if is_qname(name) {
            return Ok(name);
        }
        let message = format!(
            "{} is not a valid name: one colon may stand between a prefix and a local name",
            quoted(name)
        );
        Err(Fault::new(ErrorKind::Namespace, start, message))
    }

    /// The name of an entity, notation or instruction.
    pub fn colonless_name(&mut self) -> Scan<&'a str> {
        let (start, name) = (self.at, self.name()?);
        if name.contains(':') {
            let message = format!("the name {} may not hold a colon here", quoted(name));
            return Err(Fault::new(ErrorKind::Namespace, start, message));
        }
        Ok(name)
    }

    /// Moves behind `terminator` and returns the range before it. `what` began at `start`.
    fn skip_past(&mut self, terminator: &str, start: usize, what: &str) -> Scan<Range<usize>> {
        let from = self.at;
        loop {
            if self.skip_to([terminator.as_bytes()[0]], 0) == 0 {
                return Err(never_closed(start, what));
            }
            if self.eat(terminator) {
                return Ok(from..self.at - terminator.len());
            }
            self.at += 1;
        }
    }

    /// Text in single or double quotes; the range excludes them.
    pub fn literal(&mut self) -> Scan<Range<usize>> {
        let start = self.at;
        match ["\"", "'"].into_iter().find(|quote| self.eat(quote)) {
            Some(quote) => self.skip_past(quote, start, "quotation"),
            None => Err(self.expected("a quotation mark")),
        }
    }

    /// A comment as XML allows it.
    pub fn comment(&mut self) -> Scan<&'a str> {
        self.comment_with(|at| Err(Fault::syntax(at, DASHES_IN_COMMENT)))
    }

    /// A comment, in which `on_dashes` decides about each `--` that does not end it.
    // Comment ::= '<!--' ((Char - '-') | ('-' (Char - '-')))* '-->'
    pub fn comment_with(&mut self, mut on_dashes: impl FnMut(usize) -> Scan<()>) -> Scan<&'a str> {
        let start = self.at;
        if !self.eat("<!--") {
            let message = match self.sees("<!DOCTYPE") {
                true => return Err(misplaced_doctype(start)),
                false if self.sees(CDATA_START) => "CDATA may stand only inside an element",
                false => "expected `<!--`, `<![CDATA[` or `<!DOCTYPE` after `<!`",
            };
            return Err(Fault::syntax(start, message));
        }
        loop {
            let dashes = self.skip_past("--", start, "comment")?.end;
            if self.eat(">") {
                return Ok(&self.text[start + "<!--".len()..dashes]);
            }
            on_dashes(dashes)?;
            self.at -= 1;
        }
    }

    // PI ::= '<?' PITarget (S (Char* - (Char* '?>' Char*)))? '?>'
    pub fn instruction(&mut self) -> Scan<(&'a str, &'a str)> {
        let start = self.at;
        self.at += "<?".len();
        let target = self.colonless_name()?;
        if target.eq_ignore_ascii_case("xml") {
            return Err(misplaced_declaration(start));
        }
        if !self.sees("?>") {
            self.expect_space()?;
        }
        let data = self.skip_past("?>", start, "processing instruction")?;
        Ok((target, &self.text[data]))
    }

    // CDSect ::= '<![CDATA[' (Char* - (Char* ']]>' Char*)) ']]>'
    pub fn cdata(&mut self) -> Scan<&'a str> {
        let start = self.at;
        self.at += CDATA_START.len();
        Ok(&self.text[self.skip_past(CDATA_END, start, "CDATA section")?])
    }

    // ETag ::= '</' Name S? '>'
    pub fn end_tag(&mut self) -> Scan<&'a str> {
        self.at += "</".len();
        let name = self.name()?;
        self.skip_space();
        self.expect(">")?;
        Ok(name)
    }

    /// Moves behind the end tag at the cursor if it has the name at `name`, and tells whether it did.
    #[inline(always)]
    pub fn eat_end_tag_like(&mut self, name: Range<usize>) -> bool {
        let (bytes, start) = (self.bytes(), self.at + "</".len());
        let length = name.end - name.start;
        let is_same = match (simd::window(bytes, name.start), simd::window(bytes, start)) {
            (Some(opened), Some(found)) if length <= 16 => {
                simd::shared_start(opened, found) >= length
            }
            _ => bytes.get(start..start + length) == bytes.get(name),
        };
        is_same && self.eat_tag_end(start + length)
    }

    /// [`Scanner::eat_end_tag_like`] for a name that is not in this text.
    #[inline]
    pub fn eat_end_tag(&mut self, name: &str) -> bool {
        let start = self.at + "</".len();
        self.bytes().get(start..start + name.len()) == Some(name.as_bytes())
            && self.eat_tag_end(start + name.len())
    }

    #[inline(always)]
    fn eat_tag_end(&mut self, at: usize) -> bool {
        let mut tag = Scanner::new(self.text, at);
        let ends = tag.peek(0) == b'>' || (tag.skip_space() && tag.peek(0) == b'>');
        if ends {
            self.at = tag.at + 1;
        }
        ends
    }

    /// Moves behind the `>` of a tag without checking the tag.
    pub fn skip_tag(&mut self) -> Scan<()> {
        loop {
            match self.skip_to(*b">\"'", 0) {
                b'"' | b'\'' => _ = self.literal()?,
                _ => return self.expect(">"),
            }
        }
    }
}

pub(crate) fn never_closed(start: usize, what: &str) -> Fault {
    Fault::syntax(start, format!("this {what} is never closed")).run_out()
}

pub(crate) fn misplaced_doctype(at: usize) -> Fault {
    Fault::syntax(at, "a DOCTYPE may stand only once, before the root element")
}

pub(crate) fn misplaced_declaration(at: usize) -> Fault {
    Fault::syntax(at, "the XML declaration must be `<?xml ...?>` at the very start of the input")
}

pub(crate) fn stray_end_tag(at: usize, name: &str) -> Fault {
    Fault::syntax(at, format!("the end tag of {} closes no open element", quoted(name)))
}
