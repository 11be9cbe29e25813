//! Parses JSON into a flat list.
//!
//! A general JSON value would round long numbers, drop repeated keys and recurse on deep input.
//! The tape keeps every spelling, every member and every offset, and nothing here recurses.

use std::borrow::Cow;

use arborxml_dom::__private::ErrorInternals;
use arborxml_dom::{Error, ErrorKind, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Object,
    Array,
    /// A member's name. Its value is the next item.
    Key,
    String,
    /// A number, `true` or `false`, as spelled.
    Literal,
    Null,
}

#[derive(Debug)]
pub(crate) struct Item<'j> {
    pub kind: Kind,
    pub text: Cow<'j, str>,
    pub offset: usize,
    /// The index after this item and all that is inside it.
    pub end: usize,
}

/// Item 0 is an array of the values in the text, so that JSON Lines read like one more level.
#[derive(Debug)]
pub(crate) struct Tape<'j> {
    pub source: &'j str,
    pub items: Vec<Item<'j>>,
}

impl<'j> Tape<'j> {
    /// Refuses early what cannot fit in `max_depth` levels of elements.
    pub fn parse(source: &'j str, max_depth: usize) -> Result<Self> {
        let mut parser = Parser { source, at: 0, items: Vec::new(), open: Vec::new(), max_depth };
        parser.push(Kind::Array, "".into(), 0);
        while parser.peek().is_some() {
            parser.whole_value()?;
        }
        parser.items[0].end = parser.items.len();
        Ok(Self { source, items: parser.items })
    }

    /// The values of an array, or the keys of an object.
    pub fn children(&self, container: usize) -> impl Iterator<Item = usize> + Clone + use<'_, 'j> {
        let end = self.items[container].end;
        let inside = move |index: usize| (index < end).then_some(index);
        std::iter::successors(inside(container + 1), move |&index| inside(self.after(index)))
    }

    /// The index after a value, or after a key and its value.
    pub fn after(&self, index: usize) -> usize {
        self.items[index + usize::from(self.items[index].kind == Kind::Key)].end
    }

    /// The text of a value that is neither an object nor an array.
    pub fn scalar(&self, index: usize) -> Option<&str> {
        let item = &self.items[index];
        (!matches!(item.kind, Kind::Object | Kind::Array)).then_some(&item.text)
    }

    /// The innermost key that is, or whose value holds, the item.
    pub fn key_of(&self, index: usize) -> Option<&str> {
        let holds = |&key: &usize| self.items[key].kind == Kind::Key && self.after(key) > index;
        (0..=index).rev().find(holds).map(|key| &*self.items[key].text)
    }
}

pub(crate) fn too_deep(max_depth: usize) -> Error {
    Error::new(
        ErrorKind::Limit,
        format!("the JSON nests deeper than the depth limit of {max_depth}"),
    )
    .with_hint("raise it with `FromJson::max_depth`")
}

struct Parser<'j> {
    source: &'j str,
    at: usize,
    items: Vec<Item<'j>>,
    open: Vec<usize>,
    max_depth: usize,
}

impl<'j> Parser<'j> {
    // object ::= '{' (string ':' value (',' string ':' value)*)? '}'
    // array  ::= '[' (value (',' value)*)? ']'
    fn whole_value(&mut self) -> Result<()> {
        self.value()?;
        while let Some(&container) = self.open.last() {
            let is_object = self.items[container].kind == Kind::Object;
            if self.eat(if is_object { b'}' } else { b']' }) {
                self.items[container].end = self.items.len();
                self.open.pop();
                continue;
            }
            if self.items.len() > container + 1 && !self.eat(b',') {
                return Err(self.expected(if is_object { "`,` or `}`" } else { "`,` or `]`" }));
            }
            if is_object {
                if self.peek() != Some(b'"') {
                    return Err(self.expected("a key in double quotes"));
                }
                self.string(Kind::Key)?;
                if !self.eat(b':') {
                    return Err(self.expected("`:`"));
                }
            }
            self.value()?;
        }
        Ok(())
    }

    // value ::= object | array | string | number | 'true' | 'false' | 'null'
    fn value(&mut self) -> Result<()> {
        let kind = match self.peek() {
            Some(b'{') => Kind::Object,
            Some(b'[') => Kind::Array,
            Some(b'"') => return self.string(Kind::String),
            _ => return self.word(),
        };
        // An element takes at most an array and an object.
        if self.open.len() / 2 > self.max_depth {
            return Err(too_deep(self.max_depth).in_text(self.source, self.at));
        }
        self.open.push(self.items.len());
        self.push(kind, "".into(), self.at);
        self.at += 1;
        Ok(())
    }

    fn word(&mut self) -> Result<()> {
        let rest = &self.source[self.at..];
        let in_word = |byte: &u8| byte.is_ascii_alphanumeric() || b"+-.".contains(byte);
        let word = &rest[..rest.bytes().take_while(in_word).count()];
        match word {
            "null" => self.push(Kind::Null, "".into(), self.at),
            "true" | "false" => self.push(Kind::Literal, word.into(), self.at),
            _ if is_number(word) => self.push(Kind::Literal, word.into(), self.at),
            "" => return Err(self.expected("a value")),
            _ => return Err(self.error(format!("`{word:.40}` is not a value"), self.at)),
        }
        self.at += word.len();
        Ok(())
    }

    // string ::= '"' ([^"\#x0-#x1F] | escape)* '"'
    fn string(&mut self, kind: Kind) -> Result<()> {
        let start = self.at;
        self.at += 1;
        let mut text = Cow::Borrowed(self.plain_run());
        loop {
            match self.source.as_bytes().get(self.at) {
                Some(b'"') => break,
                Some(b'\\') => text.to_mut().push(self.escape()?),
                Some(_) => {
                    let message = "a line break or control character in a string must be escaped";
                    return Err(self.error(message, self.at));
                }
                None => return Err(self.error("this string never ends", start)),
            }
            text.to_mut().push_str(self.plain_run());
        }
        self.at += 1;
        self.push(kind, text, start);
        Ok(())
    }

    fn plain_run(&mut self) -> &'j str {
        let rest = &self.source[self.at..];
        let length =
            rest.bytes().take_while(|byte| !matches!(byte, b'"' | b'\\' | 0..0x20)).count();
        self.at += length;
        &rest[..length]
    }

    // escape ::= '\' ["\/bfnrt] | '\u' hex hex hex hex
    fn escape(&mut self) -> Result<char> {
        let start = self.at;
        let character = match self.source.as_bytes().get(start + 1) {
            Some(&byte @ (b'"' | b'\\' | b'/')) => char::from(byte),
            Some(b'b') => '\u{8}',
            Some(b'f') => '\u{c}',
            Some(b'n') => '\n',
            Some(b'r') => '\r',
            Some(b't') => '\t',
            _ => {
                let first = self.code_unit().ok_or_else(|| self.error("unknown escape", start))?;
                let second =
                    if (0xD800..0xDC00).contains(&first) { self.code_unit() } else { None };
                let decoded = char::decode_utf16(std::iter::once(first).chain(second)).next();
                return decoded
                    .and_then(|character| character.ok())
                    .ok_or_else(|| self.error("this escape is half a surrogate pair", start));
            }
        };
        self.at += 2;
        Ok(character)
    }

    fn code_unit(&mut self) -> Option<u16> {
        let digits = self.source[self.at..].strip_prefix("\\u")?.get(..4)?;
        let unit = u16::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
        self.at += 6;
        Some(unit)
    }

    /// The next byte that is not white space.
    fn peek(&mut self) -> Option<u8> {
        let bytes = self.source.as_bytes();
        while matches!(bytes.get(self.at), Some(b' ' | b'\n' | b'\r' | b'\t')) {
            self.at += 1;
        }
        bytes.get(self.at).copied()
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    fn push(&mut self, kind: Kind, text: Cow<'j, str>, offset: usize) {
        self.items.push(Item { kind, text, offset, end: self.items.len() + 1 });
    }

    fn expected(&self, what: &str) -> Error {
        let found = match self.source[self.at..].chars().next() {
            Some(character) => format!("{character:?}"),
            None => "the end of the input".to_owned(),
        };
        let error = self.error(format!("expected {what}, found {found}"), self.at);
        let follows_comma = self.source[..self.at].trim_end().ends_with(',');
        match self.source.as_bytes().get(self.at) {
            Some(b'<') if self.items.len() == 1 => error.with_hint("this looks like XML already"),
            Some(b'/' | b'#') => error.with_hint("JSON has no comments"),
            Some(b'}' | b']') if follows_comma => error.with_hint("remove the last comma"),
            _ => error,
        }
    }

    fn error(&self, message: impl std::fmt::Display, offset: usize) -> Error {
        Error::new(ErrorKind::Syntax, format!("not valid JSON: {message}"))
            .in_text(self.source, offset)
    }
}

// number ::= '-'? ('0' | [1-9] [0-9]*) ('.' [0-9]+)? ([eE] [+-]? [0-9]+)?
fn is_number(word: &str) -> bool {
    let digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = word.strip_prefix('-').unwrap_or(word);
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
    digits(whole)
        && (whole == "0" || !whole.starts_with('0'))
        && digits(fraction)
        && digits(exponent.strip_prefix(['+', '-']).unwrap_or(exponent))
}
