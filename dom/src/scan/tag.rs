//! Start tags: names, attributes, defaults from the DTD and namespaces.

use std::borrow::Cow;

use super::name_cache::{Entry, HEAD_LENGTH, Head, NameCache, head, shape};
use super::scope::Scope;
use super::{Context, Fault, Scan, Scanner};
use crate::chars::is_space;
use crate::error::quoted;
use crate::name::{XML_NAMESPACE, binding_objection};
use crate::tree::{Attribute, NameId, Names, Span, Symbol};
use crate::{ErrorKind, simd};

pub(crate) struct TagReader {
    pub names: Names,
    pub scope: Scope,
    pub context: Context,
    cache: NameCache,
}

#[derive(Clone, Copy)]
pub(crate) struct StartTag {
    pub name: NameId,
    pub ending: Ending,
    spelling: Spelling,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ending {
    Open,
    SelfClosing,
    /// On the auto-close list: see [`super::has_own_end_tag`].
    PerhapsVoid,
}

/// Enough of an element's name to know its end tag by one comparison.
#[derive(Clone, Copy)]
struct Spelling {
    head: Head,
    length: usize,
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
        let spelling = Spelling { head: element.head, length: scanner.at - start - 1 };
        let first = attributes.len();
        let mut special = element.special;
        let mut seen = 0u64;
        let ending = loop {
            let spaced = scanner.skip_space();
            match scanner.peek(0) {
                b'>' => {
                    scanner.at += 1;
                    break Ending::Open;
                }
                b'/' if scanner.peek(1) == b'>' => {
                    scanner.at += 2;
                    break Ending::SelfClosing;
                }
                _ if !spaced => return Err(scanner.expected("white space, `>` or `/>`")),
                _ => {}
            }
            let name_start = scanner.at;
            let name = self.name(scanner, true)?;
            let bit = 1 << (name.local_hash & 63);
            special |= name.special | (seen & bit != 0);
            seen |= bit;
            attributes.push(self.attribute(scanner, name.name, name_start)?);
        };
        let tag = StartTag { name: element.name, ending, spelling };
        match special {
            false => Ok(tag),
            true => self.finish_special(tag, (scanner.text, start), depth, attributes, first),
        }
    }

    /// Moves behind the end tag at the cursor if it closes `open`, and tells whether it did.
    #[inline(always)]
    pub fn eat_end_tag(&self, scanner: &mut Scanner<'_>, open: &StartTag) -> bool {
        let Spelling { head: expected, length } = open.spelling;
        let mut tag = Scanner::new(scanner.text, scanner.at + "</".len());
        if head(tag.bytes(), tag.at, length) != expected
            || (length > HEAD_LENGTH && !tag.sees(self.names.qualified(open.name)))
        {
            return false;
        }
        tag.at += length;
        if tag.peek(0) != b'>' && !(tag.skip_space() && tag.peek(0) == b'>') {
            return false;
        }
        scanner.at = tag.at + 1;
        true
    }

    #[inline(always)]
    fn name(&mut self, scanner: &mut Scanner<'_>, is_attribute: bool) -> Scan<Entry> {
        let (bytes, start) = (scanner.bytes(), scanner.at);
        // A wrong character before the delimiter makes a name that the cache cannot hold.
        let end = simd::find(bytes, start, *b">/=", b' ' + 1);
        let length = end - start;
        let (head, shape) = (head(bytes, start, length), shape(length, is_attribute));
        let entry = *self.cache.slot(NameCache::home(head, shape));
        if entry.head == head
            && entry.shape == shape
            && entry.epoch == self.scope.epoch
            && (length <= HEAD_LENGTH || self.is_spelled(entry.name, &bytes[start..end]))
        {
            scanner.at = end;
            return Ok(entry);
        }
        let mut copy = *scanner;
        let entry = self.uncached_name(&mut copy, end, is_attribute);
        scanner.at = copy.at;
        entry
    }

    fn is_spelled(&self, name: NameId, spelling: &[u8]) -> bool {
        self.names.qualified(name).as_bytes() == spelling
    }

    #[inline(never)]
    fn uncached_name(
        &mut self,
        scanner: &mut Scanner<'_>,
        end: usize,
        is_attribute: bool,
    ) -> Scan<Entry> {
        let start = scanner.at;
        let spelling = &scanner.bytes()[start..end];
        let head = head(scanner.bytes(), start, spelling.len());
        let shape = shape(spelling.len(), is_attribute);
        let home = NameCache::home(head, shape);
        let mut free = home;
        for index in home..home + NameCache::PROBES {
            let entry = *self.cache.slot(index);
            if entry.shape == 0 {
                free = index;
                break;
            }
            if entry.head == head
                && entry.shape == shape
                && (spelling.len() <= HEAD_LENGTH || self.is_spelled(entry.name, spelling))
            {
                scanner.at = end;
                if entry.epoch != self.scope.epoch {
                    *self.cache.slot(index) = self.entry(entry.name, head, shape);
                }
                return Ok(*self.cache.slot(index));
            }
        }
        let name = scanner.qualified_name()?;
        let name = self.names.unresolved(name);
        let entry = self.entry(name, head, shape);
        // Otherwise the name ends at a wrong character, which the caller reports.
        if scanner.at == end {
            *self.cache.slot(free) = entry;
        }
        Ok(entry)
    }

    fn entry(&mut self, name: NameId, head: Head, shape: u32) -> Entry {
        let is_attribute = shape % 2 == 1;
        let resolved = self.resolve(name, is_attribute);
        let spelling = self.names.qualified(name);
        let special = resolved.is_none()
            || match is_attribute {
                true => self.names.record(name).declares,
                false => {
                    self.context.options.closes_automatically(spelling)
                        || self.context.dtd.as_ref().is_some_and(|dtd| dtd.has_rules_for(spelling))
                }
            };
        let local_hash = self.names.record(name).local.index() as u8;
        let name = resolved.unwrap_or(name);
        Entry { head, shape, epoch: self.scope.epoch, name, local_hash, special }
    }

    /// The name spelled like `name` under the bindings in force. `None` if its prefix has none.
    pub fn resolve(&mut self, name: NameId, is_attribute: bool) -> Option<NameId> {
        let record = self.names.record(name);
        let namespace = match record.prefix {
            _ if is_attribute && record.declares => None,
            None if is_attribute => None,
            None => self.scope.lookup(None),
            Some(prefix) => match self.scope.lookup(Some(prefix)) {
                None if self.names.text(prefix) == "xml" => Some(self.names.symbol(XML_NAMESPACE)),
                bound => Some(bound?),
            },
        };
        Some(self.names.in_namespace(name, namespace))
    }

    // Attribute ::= QName Eq AttValue
    #[inline(always)]
    fn attribute(
        &mut self,
        scanner: &mut Scanner<'_>,
        name: NameId,
        name_start: usize,
    ) -> Scan<Attribute> {
        let quote = scanner.peek(1);
        if scanner.peek(0) == b'=' && matches!(quote, b'"' | b'\'') {
            let start = scanner.at + 2;
            let mut value = Scanner::new(scanner.text, start);
            if value.skip_to([quote, b'<', b'&'], b' ') == quote {
                scanner.at = value.at + 1;
                return Ok(Attribute { name, value: Span::new(start..value.at), flags: 0 });
            }
        }
        let mut copy = *scanner;
        let value = self.unusual_value(&mut copy, name_start);
        scanner.at = copy.at;
        Ok(Attribute { name, value: value?, flags: Attribute::ESCAPED })
    }

    #[inline(never)]
    fn unusual_value(&mut self, scanner: &mut Scanner<'_>, name_start: usize) -> Scan<Span> {
        let name = name_start..scanner.at;
        let about = |problem: &str| {
            format!("the attribute {} {problem}", quoted(&scanner.text[name.clone()]))
        };
        let mut probe = *scanner;
        let spaced = probe.skip_space();
        if !probe.eat("=") {
            if probe.is_done() || !(spaced || matches!(probe.peek(0), b'>' | b'/')) {
                *scanner = probe;
                return Err(probe.expected("`=`"));
            }
            // As in HTML, an attribute without a value has its name for one.
            let tolerated =
                self.context.tolerate(ErrorKind::Syntax, name.end, about("has no value"));
            return tolerated.map(|()| Span::new(name));
        }
        probe.skip_space();
        let (start, quote) = (probe.at, probe.peek(0));
        if matches!(quote, b'"' | b'\'') {
            scanner.at = start + 1;
            self.context.attribute_value(scanner, quote)?;
            scanner.at += 1;
            return Ok(Span::new(start + 1..scanner.at - 1));
        }
        let ends = |byte: u8| is_space(byte) || b"\0<>\"'".contains(&byte);
        while !ends(probe.peek(0)) && !probe.sees("/>") {
            probe.at += 1;
        }
        let message = about("has a value without quotation marks");
        *scanner = probe;
        if probe.at == start {
            return Err(probe.expected("a value in quotation marks"));
        }
        self.context.tolerate(ErrorKind::Syntax, start, message)?;
        self.context.attribute_value(&mut Scanner::new(&probe.text[..probe.at], start), 0)?;
        Ok(Span::new(start..probe.at))
    }

    /// Everything that few tags need. The tag's attributes are those from `first` on.
    #[inline(never)]
    fn finish_special(
        &mut self,
        mut tag: StartTag,
        (text, start): (&str, usize),
        depth: usize,
        attributes: &mut Vec<Attribute>,
        first: usize,
    ) -> Scan<StartTag> {
        self.apply_dtd(tag.name, start, attributes, first)?;
        let attributes = &mut attributes[first..];
        for attribute in attributes.iter_mut() {
            if self.names.record(attribute.name).declares {
                attribute.flags |= Attribute::DECLARATION;
                self.declare(attribute, (text, start), depth)?;
            }
        }
        tag.name = self.resolve_or_report(tag.name, false, || start + 1)?;
        for attribute in attributes.iter_mut() {
            let place = || attribute.name_start(text).unwrap_or(start);
            attribute.name = self.resolve_or_report(attribute.name, true, place)?;
        }
        if let Some(repeat) = self.names.repeated_attribute(attributes) {
            let name = quoted(self.names.qualified(repeat.name));
            let at = repeat.name_start(text).unwrap_or(start);
            return Err(Fault::syntax(at, format!("duplicate attribute {name}")));
        }
        if tag.ending == Ending::Open
            && self.context.options.closes_automatically(self.names.qualified(tag.name))
        {
            tag.ending = Ending::PerhapsVoid;
        }
        Ok(tag)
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
