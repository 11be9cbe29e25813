//! Character and entity references: their syntax, and what they stand for.

use super::{Context, Fault, Scan, Scanner, html};
use crate::base::chars::{is_char, is_name_start, name_chars_length};
use crate::base::error::quoted;
use crate::base::{ErrorKind, ParseOptions};
use crate::syntax::dtd::{Dtd, EntityValue};

pub(crate) enum Reference<'a> {
    Character(char),
    Entity(&'a str),
    /// Well spelled, but XML has no such character.
    IllegalCharacter,
    /// An `&` that starts no reference.
    Bare,
}

impl<'a> Scanner<'a> {
    // Reference ::= '&' Name ';' | '&#' [0-9]+ ';' | '&#x' [0-9a-fA-F]+ ';'
    /// After [`Reference::Bare`] the cursor is where the spelling went wrong.
    pub fn reference(&mut self) -> Reference<'a> {
        self.at += 1;
        if !self.eat("#") {
            let name = &self.rest()[..name_chars_length(self.rest())];
            self.at += name.len();
            let complete = name.starts_with(is_name_start) && self.eat(";");
            return if complete { Reference::Entity(name) } else { Reference::Bare };
        }
        let radix = if self.eat("x") { 16 } else { 10 };
        let count = self.rest().bytes().take_while(|&b| char::from(b).is_digit(radix)).count();
        let digits = &self.rest()[..count];
        self.at += count;
        if count == 0 || !self.eat(";") {
            return Reference::Bare;
        }
        let character = u32::from_str_radix(digits, radix).ok().and_then(char::from_u32);
        character.filter(|&c| is_char(c)).map_or(Reference::IllegalCharacter, Reference::Character)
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
        if let Some(value) = self.dtd.and_then(|dtd| dtd.entities.get(name)) {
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
            Reference::IllegalCharacter => {
                let reference = quoted(&scanner.text[at..scanner.at]);
                let message = format!("{reference} refers to a character that XML does not allow");
                return self.tolerate(ErrorKind::Entity, at, message).map(|()| None);
            }
            Reference::Bare => {
                let message = "`&` starts no reference here: write `&amp;`".into();
                return self.tolerate(ErrorKind::Entity, at, message).map(|()| None);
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
                self.warn(at, about("is not declared in this file; the reference stays as text"));
            }
            Meaning::Unknown => self.tolerate(ErrorKind::Entity, at, about("is not declared"))?,
        }
        Ok(None)
    }
}
