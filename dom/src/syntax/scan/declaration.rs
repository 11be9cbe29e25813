//! The XML declaration.

use super::{Context, Fault, Scan, Scanner};
use crate::base::Mode;
use crate::base::chars::{BYTE_ORDER_MARK, is_space};
use crate::base::error::quoted;

pub(crate) struct Declaration<'a> {
    pub start: usize,
    /// The encoding's name and its offset.
    pub encoding: Option<(&'a str, usize)>,
    pub standalone: bool,
}

impl<'a> Scanner<'a> {
    pub fn sees_byte_order_mark(&self) -> bool {
        self.rest().starts_with(BYTE_ORDER_MARK)
    }

    pub fn sees_declaration(&self) -> bool {
        self.sees("<?xml") && is_space(self.peek("<?xml".len()))
    }

    /// Skips a byte order mark and white space, then scans the declaration if there is one.
    // XMLDecl ::= '<?xml' VersionInfo EncodingDecl? SDDecl? S? '?>'
    pub fn declaration(&mut self) -> Scan<Option<Declaration<'a>>> {
        if self.sees_byte_order_mark() {
            self.at += BYTE_ORDER_MARK.len_utf8();
        }
        self.skip_space();
        if !self.sees_declaration() {
            return Ok(None);
        }
        let start = self.at;
        self.at += "<?xml".len();
        if self.setting("version", is_version)?.is_none() {
            self.skip_space();
            return Err(self.expected("`version`"));
        }
        let encoding = self.setting("encoding", is_encoding_name)?;
        let standalone = self.setting("standalone", |value| matches!(value, "yes" | "no"))?;
        self.skip_space();
        self.expect("?>")?;
        let standalone = matches!(standalone, Some(("yes", _)));
        Ok(Some(Declaration { start, encoding, standalone }))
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

impl Context {
    /// The start of the input, up to the end of the declaration if there is one.
    pub fn first_declaration<'a>(
        &mut self,
        scanner: &mut Scanner<'a>,
    ) -> Scan<Option<Declaration<'a>>> {
        let declaration = scanner.declaration()?;
        if let Some(Declaration { start, .. }) = declaration
            && scanner.bytes()[..start].last().copied().is_some_and(is_space)
        {
            self.harmless_slip(start, "white space before the XML declaration")?;
        }
        Ok(declaration)
    }

    /// A slip that every mode but the strict one reads.
    pub fn harmless_slip(&mut self, at: usize, message: &str) -> Scan<()> {
        if self.options.mode == Mode::Strict {
            return Err(Fault::syntax(at, message));
        }
        self.warn(at, message.into());
        Ok(())
    }
}
