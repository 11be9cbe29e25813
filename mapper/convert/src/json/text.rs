//! JSON text, written piece by piece.

use std::collections::BTreeSet;
use std::io::{self, Write};

use arborxml_dom::__private::{NodeInternals, append};
use arborxml_dom::Node;

/// Small enough to stay in the cache, large enough to make writes rare.
const CHUNK: usize = 64 * 1024;

#[derive(Clone, Debug, Default)]
pub(crate) struct JsonText {
    text: String,
}

/// What stands before a name in a key.
#[derive(Clone, Copy)]
pub(crate) enum Marker {
    None,
    At,
}

impl JsonText {
    #[inline]
    pub fn punctuation(&mut self, byte: u8) {
        self.text.push(char::from(byte));
    }

    #[inline]
    pub fn literal(&mut self, json: &str) {
        self.text.push_str(json);
    }

    /// Writes a comma, unless this is the first item of an object or an array.
    #[inline]
    pub fn separate(&mut self) {
        if !matches!(self.as_bytes().last(), Some(b'{' | b'[')) {
            self.text.push(',');
        }
    }

    /// Starts a member. XML names hold nothing that JSON escapes.
    #[inline(always)]
    pub fn key(&mut self, marker: Marker, name: &str) {
        self.separate();
        match marker {
            Marker::None => append(&mut self.text, "\"", name, "\":"),
            Marker::At => append(&mut self.text, "\"@", name, "\":"),
        }
    }

    #[inline]
    pub fn string(&mut self, text: &str) {
        if needs_escapes(text.as_bytes()) {
            self.escaped_string(text);
        } else {
            append(&mut self.text, "\"", text, "\"");
        }
    }

    #[inline(never)]
    fn escaped_string(&mut self, text: &str) {
        self.text.push('"');
        let mut done = 0;
        for (at, byte) in text.bytes().enumerate() {
            let escape = match byte {
                b'"' => "\\\"",
                b'\\' => "\\\\",
                b'\n' => "\\n",
                b'\r' => "\\r",
                b'\t' => "\\t",
                0..0x20 => &format!("\\u{byte:04x}"),
                _ => continue,
            };
            append(&mut self.text, "", &text[done..at], escape);
            done = at + 1;
        }
        append(&mut self.text, "", &text[done..], "\"");
    }

    /// Writes namespace declarations and attributes as members, with `marker` before each name.
    #[inline(always)]
    pub fn attributes(&mut self, marker: Marker, element: Node<'_>, inherited: &[Binding<'_>]) {
        for binding in inherited {
            self.declaration(marker, binding.prefix, binding.uri);
        }
        if element.has_attributes_or_declarations() {
            self.own_attributes(marker, element);
        }
    }

    fn own_attributes(&mut self, marker: Marker, element: Node<'_>) {
        for declaration in element.namespace_declarations() {
            self.declaration(marker, declaration.qualified_name(), &declaration.text());
        }
        for attribute in element.attributes() {
            self.key(marker, attribute.qualified_name());
            self.string(&attribute.text());
        }
    }

    #[inline(never)]
    fn declaration(&mut self, marker: Marker, prefix: &str, uri: &str) {
        match prefix {
            "" => self.key(marker, "xmlns"),
            prefix => self.key(marker, &format!("xmlns:{prefix}")),
        }
        self.string(uri);
    }

    /// Passes on a full buffer. The last character stays, because [`Self::separate`] looks at it.
    #[inline]
    pub fn drain_if_full(&mut self, out: &mut dyn Write) -> io::Result<()> {
        if self.text.len() > CHUNK {
            let last = self.text.pop();
            out.write_all(self.text.as_bytes())?;
            self.text.clear();
            self.text.extend(last);
        }
        Ok(())
    }

    pub fn clear(&mut self) {
        self.text.clear();
    }

    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        self.text.as_bytes()
    }
}

/// Most values are a few bytes long, and a loop over those would mispredict its end each time.
/// So they are tested a word at a time, with loads that overlap instead of a remainder.
#[inline]
fn needs_escapes(text: &[u8]) -> bool {
    if let Some(last) = text.last_chunk::<8>() {
        let words = text.as_chunks::<8>().0;
        words.iter().fold(has_special(*last), |any, word| any | has_special(*word))
    } else if let (Some(&[a, b, c, d]), Some(&[e, f, g, h])) =
        (text.first_chunk(), text.last_chunk())
    {
        has_special([a, b, c, d, e, f, g, h])
    } else if let (Some(&first), Some(&last)) = (text.first(), text.last()) {
        has_special([first, text[text.len() / 2], last, b' ', b' ', b' ', b' ', b' '])
    } else {
        false
    }
}

/// Whether any byte is a control character, `"` or `\`. Subtracting `limit` from a smaller byte
/// sets its top bit, and a byte that equals another differs from it by less than 1.
#[inline]
fn has_special(bytes: [u8; 8]) -> bool {
    let each = |byte: u8| u64::from_ne_bytes([byte; 8]);
    let below = |word: u64, limit: u8| word.wrapping_sub(each(limit)) & !word & each(0x80);
    let word = u64::from_ne_bytes(bytes);
    below(word, b' ') | below(word ^ each(b'"'), 1) | below(word ^ each(b'\\'), 1) != 0
}

/// A namespace declaration. The default namespace has the prefix "".
pub(crate) struct Binding<'d> {
    prefix: &'d str,
    uri: &'d str,
}

/// The declarations from outside an element that names inside it use, by prefix. JSON of the
/// element alone must repeat them to be convertible back.
pub(super) fn inherited_declarations(element: Node<'_>) -> Vec<Binding<'_>> {
    if element.ancestors().all(|outer| outer.namespace_declarations().next().is_none()) {
        return Vec::new();
    }
    let (mut wanted, mut last) = (BTreeSet::new(), None);
    for inner in std::iter::once(element).chain(element.descendant_elements()) {
        let own = inner.prefix().unwrap_or("");
        if last.replace(own) != Some(own) {
            wanted.insert(own);
        }
        wanted.extend(inner.attributes().filter_map(|attribute| attribute.prefix()));
    }
    wanted.remove("xml");
    for own in element.namespace_declarations() {
        wanted.remove(own.qualified_name());
    }
    let bound = |prefix| Some(Binding { prefix, uri: element.lookup_namespace(prefix)? });
    wanted.into_iter().filter_map(bound).collect()
}

/// The inherited declarations that the keyed shapes repeat. The default namespace is not among
/// them: keys can be read without it, and it would turn every record into an object.
pub(super) fn inherited_prefixes(element: Node<'_>) -> Vec<Binding<'_>> {
    let mut inherited = inherited_declarations(element);
    inherited.retain(|binding| !binding.prefix.is_empty());
    inherited
}

#[cfg(test)]
mod tests {
    use super::needs_escapes;

    #[test]
    fn every_byte_is_judged_right_at_every_place() {
        for length in 1..20 {
            for (place, byte) in
                (0..length).flat_map(|place| (0..=255).map(move |byte| (place, byte)))
            {
                let mut text = vec![b' '; length];
                text[place] = byte;
                assert_eq!(
                    needs_escapes(&text),
                    matches!(byte, 0..0x20 | b'"' | b'\\'),
                    "{text:?}"
                );
            }
        }
    }
}
