//! The XML declaration.

use super::{Fault, Scan, Scanner};
use crate::base::chars::{BYTE_ORDER_MARK, is_space};
use crate::base::error::quoted;

pub(crate) struct Declaration<'a> {
    pub start: usize,
    /// The encoding's name and its offset.
    pub encoding: Option<(&'a str, usize)>,
    pub standalone: bool,
    pub is_xml_1_1: bool,
}

impl<'a> Scanner<'a> {
    pub fn sees_byte_order_mark(&self) -> bool {
        self.rest().starts_with(BYTE_ORDER_MARK)
    }

    pub fn eat_byte_order_mark(&mut self) -> bool {
        let found = self.sees_byte_order_mark();
        if found {
            self.at += BYTE_ORDER_MARK.len_utf8();
        }
        found
    }

    pub fn skip_space_and_marks(&mut self) {
        while self.skip_space() || self.eat_byte_order_mark() {}
    }

    pub fn sees_declaration(&self) -> bool {
        self.sees("<?xml") && is_space(self.peek("<?xml".len()))
    }

    /// Skips byte order marks and white space, then scans the declaration if there is one.
    // XMLDecl ::= '<?xml' VersionInfo EncodingDecl? SDDecl? S? '?>'
    pub fn declaration(&mut self) -> Scan<Option<Declaration<'a>>> {
        self.any_declaration(true)
    }

    /// The same for a DTD file, whose declaration need not have a version.
    pub fn text_declaration(&mut self) -> Scan<Option<Declaration<'a>>> {
        self.any_declaration(false)
    }

    fn any_declaration(&mut self, needs_version: bool) -> Scan<Option<Declaration<'a>>> {
        self.skip_space_and_marks();
        if !self.sees_declaration() {
            return Ok(None);
        }
        let start = self.at;
        self.at += "<?xml".len();
        let version = self.setting("version", is_version)?;
        if needs_version && version.is_none() {
            self.skip_space();
            return Err(self.expected("`version`"));
        }
        let encoding = self.setting("encoding", is_encoding_name)?;
        let standalone = self.setting("standalone", |value| matches!(value, "yes" | "no"))?;
        self.skip_space();
        self.expect("?>")?;
        let standalone = matches!(standalone, Some(("yes", _)));
        let is_xml_1_1 = matches!(version, Some(("1.1", _)));
        Ok(Some(Declaration { start, encoding, standalone, is_xml_1_1 }))
    }

    // S name Eq ("'" value "'" | '"' value '"')
    fn setting(&mut self, name: &str, valid: fn(&str) -> bool) -> Scan<Option<(&'a str, usize)>> {
        let start = self.at;
        if !(self.skip_space() && self.eat(name)) {
            self.at = start;
            return Ok(None);
        }
        self.skip_space();
        self.expect("=")?;
        self.skip_space();
        let range = self.literal()?;
        let value = &self.text[range.clone()];
        if !valid(value) {
            let message = format!("{} is not a valid value for `{name}`", quoted(value));
            return Err(Fault::syntax(range.start, message));
        }
        Ok(Some((value, range.start)))
    }
}

// VersionNum ::= '1.' [0-9]+
fn is_version(value: &str) -> bool {
    let minor = value.strip_prefix("1.").unwrap_or_default();
    !minor.is_empty() && minor.bytes().all(|byte| byte.is_ascii_digit())
}

// EncName ::= [A-Za-z] ([A-Za-z0-9._] | '-')*
fn is_encoding_name(value: &str) -> bool {
    value.starts_with(|first: char| first.is_ascii_alphabetic())
        && value.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte))
}
