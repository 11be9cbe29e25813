//! Start tags: names, attributes, defaults from the DTD and namespaces.

use std::borrow::Cow;

use super::name_cache::{Found, NameCache};
use super::scope::Scope;
use super::written::ValueForm;
use super::{Context, Fault, Scan, Scanner};
use crate::base::error::quoted;
use crate::base::name::binding_objection;
use crate::base::{ErrorKind, NameId, Names, Span, Symbol};
use crate::syntax::Attribute;

pub(crate) struct TagReader {
    pub names: Names,
    pub scope: Scope,
    pub context: Context,
    pub(super) cache: NameCache,
}

#[derive(Clone, Copy)]
pub(crate) struct StartTag {
    pub name: NameId,
    pub name_length: u32,
    pub ending: Ending,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ending {
    Open,
    SelfClosing,
    /// On the auto-close list: see [`super::has_own_end_tag`].
    PerhapsVoid,
}

/// `="value"` with nothing in it to unescape, as nearly all are.
#[inline(always)]
fn plain_value(scanner: &mut Scanner<'_>) -> Option<Span> {
    let mut value = Scanner::new(scanner.text, scanner.at + 2);
    let is_plain = match *scanner.bytes().get(scanner.at..value.at)? {
        [b'=', b'"'] => value.skip_to(*b"\"<&", b' ') == b'"',
        [b'=', b'\''] => value.skip_to(*b"'<&", b' ') == b'\'',
        _ => false,
    };
    is_plain.then(|| Span::new(std::mem::replace(&mut scanner.at, value.at + 1) + 2..value.at))
}

impl TagReader {
    pub fn new(names: Names, context: Context, input_size: usize) -> Self {
        Self { names, scope: Scope::default(), context, cache: NameCache::new(input_size) }
    }

    /// Binds a prefix, or the default namespace for an empty one, from `depth` inwards.
    pub fn bind(&mut self, depth: usize, prefix: &str, uri: &str) {
        let (prefix, uri) = (self.names.optional_symbol(prefix), self.names.optional_symbol(uri));
        self.scope.bind(depth, prefix, uri);
    }

    /// To be called when the DTD or the table of names changes.
    pub fn forget_cached_names(&mut self) {
        self.cache.clear();
    }

    /// Scans the tag of an element at `depth` and appends its attributes. Its bindings last until
    /// [`Scope::leave`].
    // STag ::= '<' QName (S Attribute)* S? '>'
    // EmptyElemTag ::= '<' QName (S Attribute)* S? '/>'
    #[inline(always)]
    pub fn start_tag(
        &mut self,
        scanner: &mut Scanner<'_>,
        depth: usize,
        attributes: &mut Vec<Attribute>,
    ) -> Scan<StartTag> {
        let start = scanner.at;
        scanner.at += 1;
        let element = self.name(scanner, false)?;
        let name_length = (scanner.at - start - 1) as u32;
        let (mut name, mut ending) = (element.name(), Ending::Open);
        if scanner.peek(0) == b'>' && !element.is_special() {
            scanner.at += 1;
        } else {
            let (mut copy, first) = (Scanner::new(scanner.text, scanner.at), attributes.len());
            let scanned = self.attributes(&mut copy, attributes);
            scanner.at = copy.at;
            let is_special;
            (ending, is_special) = scanned?;
            if is_special || element.is_special() {
                name =
                    self.finish_special(name, (scanner.text, start), depth, attributes, first)?;
                if ending == Ending::Open && self.closes_automatically(name) {
                    ending = Ending::PerhapsVoid;
                }
            }
        }
        Ok(StartTag { name, name_length, ending })
    }

    #[inline(never)]
    fn closes_automatically(&self, name: NameId) -> bool {
        self.context.options.closes_automatically(self.names.qualified(name))
    }

    /// The rest of a tag. Returns how it ends, and whether an attribute needs a closer look.
    // Attribute ::= QName Eq AttValue
    #[inline(never)]
    fn attributes(
        &mut self,
        cursor: &mut Scanner<'_>,
        attributes: &mut Vec<Attribute>,
    ) -> Scan<(Ending, bool)> {
        // Only the rare paths see `cursor`, which lets this copy live in registers.
        let mut scanner = *cursor;
        let mut all = Found::default();
        loop {
            let spaced = scanner.skip_space();
            match scanner.peek(0) {
                b'>' => {
                    cursor.at = scanner.at + 1;
                    return Ok((Ending::Open, all.is_special()));
                }
                b'/' if scanner.peek(1) == b'>' => {
                    cursor.at = scanner.at + 2;
                    return Ok((Ending::SelfClosing, all.is_special()));
                }
                _ if !spaced => {
                    cursor.at = scanner.at;
                    return Err(cursor.expected("white space, `>` or `/>`"));
                }
                _ => {}
            }
            let name_start = scanner.at;
            let found = self.name(&mut scanner, true).inspect_err(|_| cursor.at = scanner.at)?;
            all = all.and(found);
            let (value, flags) = match plain_value(&mut scanner) {
                Some(value) => (value, 0),
                None => {
                    cursor.at = scanner.at;
                    let value = self.unusual_value(cursor, name_start)?;
                    scanner.at = cursor.at;
                    (value, Attribute::ESCAPED)
                }
            };
            attributes.push(Attribute { name: found.name(), value, flags });
        }
    }

    #[inline(never)]
    fn unusual_value(&mut self, scanner: &mut Scanner<'_>, name_start: usize) -> Scan<Span> {
        let text = scanner.text;
        let name = name_start..scanner.at;
        let about =
            |problem: &str| format!("the attribute {} {problem}", quoted(&text[name.clone()]));
        match scanner.value_form() {
            ValueForm::Quoted(quote) => {
                let start = scanner.at;
                self.context.attribute_value(scanner, quote)?;
                let value = Span::new(start..scanner.at);
                scanner.at += 1;
                Ok(value)
            }
            ValueForm::Bare { start } if start == scanner.at => {
                Err(scanner.expected("a value in quotation marks"))
            }
            ValueForm::Bare { start } => {
                let message = about("has a value without quotation marks");
                self.context.tolerate(ErrorKind::Syntax, start, message)?;
                self.context.attribute_value(&mut Scanner::new(&text[..scanner.at], start), 0)?;
                Ok(Span::new(start..scanner.at))
            }
            ValueForm::Absent => {
                let is_whole = scanner.at > name.end || matches!(scanner.peek(0), b'>' | b'/');
                if scanner.is_done() || !is_whole {
                    return Err(scanner.expected("`=`"));
                }
                // As in HTML, an attribute without a value has its name for one.
                scanner.at = name.end;
                self.context.tolerate(ErrorKind::Syntax, name.end, about("has no value"))?;
                Ok(Span::new(name))
            }
        }
    }

    /// Everything that few tags need. The tag's attributes are those from `first` on.
    #[inline(never)]
    fn finish_special(
        &mut self,
        element: NameId,
        (text, start): (&str, usize),
        depth: usize,
        attributes: &mut Vec<Attribute>,
        first: usize,
    ) -> Scan<NameId> {
        self.apply_dtd(element, start, attributes, first)?;
        let attributes = &mut attributes[first..];
        for attribute in attributes.iter_mut() {
            if self.names.record(attribute.name).declares {
                attribute.flags |= Attribute::DECLARATION;
                self.declare(attribute, (text, start), depth)?;
            }
        }
        let element = self.resolve_or_report(element, false, || start + 1)?;
        for attribute in attributes.iter_mut() {
            let place = || attribute.name_start(text).unwrap_or(start);
            attribute.name = self.resolve_or_report(attribute.name, true, place)?;
        }
        if let Some(repeat) = self.names.repeated_attribute(attributes) {
            let name = quoted(self.names.qualified(repeat.name));
            let at = repeat.name_start(text).unwrap_or(start);
            return Err(Fault::syntax(at, format!("duplicate attribute {name}")));
        }
        Ok(element)
    }

    fn apply_dtd(
        &mut self,
        element: NameId,
        at: usize,
        attributes: &mut Vec<Attribute>,
        first: usize,
    ) -> Scan<()> {
        let Some(dtd) = &self.context.dtd else { return Ok(()) };
        let produced = dtd.apply(element, &mut self.names, attributes, first);
        self.context.charge(at, produced)
    }

    fn declare(&mut self, attribute: &Attribute, tag: (&str, usize), depth: usize) -> Scan<()> {
        let (text, start) = tag;
        let uri: Cow<'_, str> =
            attribute.value(|span| &text[span.range()], self.context.entities());
        let prefix = self.names.name(attribute.name).declared_prefix().unwrap_or_default();
        if let Some(objection) = binding_objection(prefix, &uri) {
            let at = attribute.name_start(text).unwrap_or(start);
            return Err(Fault::new(ErrorKind::Namespace, at, objection));
        }
        let record = self.names.record(attribute.name);
        let prefix: Option<Symbol> = record.prefix.map(|_| record.local);
        self.scope.bind(depth, prefix, self.names.optional_symbol(&uri));
        Ok(())
    }

    fn resolve_or_report(
        &mut self,
        name: NameId,
        is_attribute: bool,
        place: impl FnOnce() -> usize,
    ) -> Scan<NameId> {
        if let Some(resolved) = self.resolve(name, is_attribute) {
            return Ok(resolved);
        }
        let message =
            format!("the prefix {} is not declared", quoted(self.names.name(name).prefix));
        self.context.tolerate(ErrorKind::Namespace, place(), message)?;
        Ok(self.names.in_namespace(name, None))
    }
}
