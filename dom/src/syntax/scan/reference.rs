//! Character and entity references: their syntax, and what they stand for.

use super::{Context, Fault, Scan, Scanner, html};
use crate::base::chars::{is_char, is_name_start, name_chars_length};
use crate::base::declarations::EntityValue;
use crate::base::error::quoted;
use crate::base::{ErrorKind, ParseOptions};
use crate::syntax::dtd::Dtd;

const UNDECLARED_HINT: &str = "supply a file that declares it with `ParseOptions::dtd`, \
    or read on in lenient mode (`Mode::Lenient`), which knows HTML's entities";

pub(crate) enum Reference<'a> {
    Character(char),
    Entity(&'a str),
    /// A control character, which XML 1.1 lets a reference stand for.
    Control(char),
    /// Two references to the halves that UTF-16 cuts this character into.
    SurrogatePair(char),
    /// Well spelled, but XML has no such character.
    IllegalCharacter,
    /// An `&` that starts no reference.
    Bare,
}

impl<'a> Scanner<'a> {
    // Reference ::= '&' Name ';' | '&#' [0-9]+ ';' | '&#x' [0-9a-fA-F]+ ';'
    /// After [`Reference::Bare`] the cursor is where the spelling went wrong.
    pub fn reference(&mut self) -> Reference<'a> {
        if !self.sees("&#") {
            self.at += 1;
            let name = &self.rest()[..name_chars_length(self.rest())];
            self.at += name.len();
            let complete = name.starts_with(is_name_start) && self.eat(";");
            return if complete { Reference::Entity(name) } else { Reference::Bare };
        }
        let Some(code) = self.character_code() else { return Reference::Bare };
        match char::from_u32(code) {
            Some(character) if is_char(character) => Reference::Character(character),
            Some(control @ '\u{1}'..' ') => Reference::Control(control),
            _ => {
                self.second_half(code).map_or(Reference::IllegalCharacter, Reference::SurrogatePair)
            }
        }
    }

    /// The number of the character reference at the cursor, if it is well spelled.
    fn character_code(&mut self) -> Option<u32> {
        self.at += "&#".len();
        let radix = if self.eat("x") { 16 } else { 10 };
        let count = self.rest().bytes().take_while(|&b| char::from(b).is_digit(radix)).count();
        let digits = &self.rest()[..count];
        self.at += count;
        (count > 0 && self.eat(";")).then(|| u32::from_str_radix(digits, radix).unwrap_or(u32::MAX))
    }

    /// Moves past the reference at the cursor if it completes the surrogate `first`.
    #[cold]
    fn second_half(&mut self, first: u32) -> Option<char> {
        let mut after = Some(*self).filter(|scanner| scanner.sees("&#"))?;
        let halves = [u16::try_from(first).ok()?, u16::try_from(after.character_code()?).ok()?];
        let character = char::decode_utf16(halves).next()?.ok().filter(|c| c.len_utf16() == 2)?;
        *self = after;
        Some(character)
    }
}

/// Everything that gives entity names a meaning.
#[derive(Clone, Copy)]
pub(crate) struct Entities<'a> {
    pub dtd: Option<&'a Dtd>,
    pub options: &'a ParseOptions,
}

pub(super) enum Meaning<'a> {
    /// Plain text, never markup.
    Text(&'a str),
    Declared(&'a EntityValue),
    Unknown,
}

impl<'a> Entities<'a> {
    pub(super) fn meaning(self, name: &str) -> Meaning<'a> {
        match name {
            "amp" => return Meaning::Text("&"),
            "lt" => return Meaning::Text("<"),
            "gt" => return Meaning::Text(">"),
            "quot" => return Meaning::Text("\""),
            "apos" => return Meaning::Text("'"),
            _ => {}
        }
        if let Some(value) = self.dtd.and_then(|dtd| dtd.declared.entities.get(name)) {
            return Meaning::Declared(value);
        }
        let knows_html = self.options.is_lenient() || self.dtd.is_some_and(Dtd::is_xhtml);
        let known = self.options.custom_entity(name);
        let known = known.or_else(|| html::entity(name).filter(|_| knows_html));
        known.map_or(Meaning::Unknown, Meaning::Text)
    }
}

impl Context {
    /// Checks the reference at the cursor and moves behind it. For an internal entity of the DTD
    /// it returns the name, and the caller must still check the replacement text.
    pub(super) fn reference<'a>(
        &mut self,
        scanner: &mut Scanner<'a>,
        in_attribute: bool,
    ) -> Scan<Option<&'a str>> {
        let at = scanner.at;
        let name = match scanner.reference() {
            Reference::Character(_) => return Ok(None),
            Reference::Entity(name) => name,
            other => {
                return self
                    .unusual_reference(other, &scanner.text[at..scanner.at], at)
                    .map(|()| None);
            }
        };
        let about = |problem: &str| format!("the entity {} {problem}", quoted(name));
        let refuse = |problem: &str| Err(Fault::new(ErrorKind::Entity, at, about(problem)));
        match self.entities().meaning(name) {
            Meaning::Text(_) => {}
            Meaning::Declared(EntityValue::Internal(_)) => return Ok(Some(name)),
            Meaning::Declared(EntityValue::Unparsed) => {
                return refuse("is unparsed data, not text");
            }
            Meaning::Declared(EntityValue::External) if in_attribute => {
                return refuse("is external, which an attribute value does not allow");
            }
            Meaning::Declared(EntityValue::External) => {
                self.warn(at, about("is external and is not loaded; the reference stays as text"));
            }
            Meaning::Unknown if name.contains(':') => {
                self.tolerate(ErrorKind::Namespace, at, about("may not have a colon in its name"))?;
            }
            Meaning::Unknown if self.dtd.as_deref().is_some_and(Dtd::may_be_incomplete) => {
                self.warn_of_unread_entity(name, at);
            }
            Meaning::Unknown => self
                .tolerate(ErrorKind::Entity, at, about("is not declared"))
                .map_err(|fault| fault.hint(UNDECLARED_HINT))?,
        }
        Ok(None)
    }

    /// Decides about a reference, `written` at `at`, that is not well-formed in XML 1.0.
    #[cold]
    pub fn unusual_reference(
        &mut self,
        reference: Reference<'_>,
        written: &str,
        at: usize,
    ) -> Scan<()> {
        let message = match reference {
            Reference::Control(_) if self.options.is_xml_1_1 => {
                let message = "a reference to a control character needs XML 1.1";
                return self.harmless_slip(at, message).map_err(|it| it.of_kind(ErrorKind::Entity));
            }
            Reference::SurrogatePair(_) => {
                "two references stand for the halves of one character, which XML does not allow"
                    .into()
            }
            Reference::Bare => "`&` starts no reference here: write `&amp;`".into(),
            _ => format!("{} refers to a character that XML does not allow", quoted(written)),
        };
        self.tolerate(ErrorKind::Entity, at, message)
    }

    /// The entity may be declared in a file that the document names, and that is not opened.
    #[cold]
    fn warn_of_unread_entity(&mut self, name: &str, at: usize) {
        let mut message = format!(
            "the entity {} is not declared in this file; the reference stays as text, \
             unless `ParseOptions::dtd` supplies a file that declares it",
            quoted(name)
        );
        if html::entity(name).is_some() {
            message += " or `Mode::Lenient` reads it as HTML's";
        }
        self.warn(at, message);
    }
}
