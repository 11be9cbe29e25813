//! The character classes of XML 1.0, fifth edition.

pub(crate) const BYTE_ORDER_MARK: char = '\u{FEFF}';
pub(crate) const SPACE: [char; 4] = [' ', '\t', '\n', '\r'];

// S ::= (#x20 | #x9 | #xD | #xA)+
#[inline]
pub(crate) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}

#[inline]
pub(crate) fn is_blank(text: &str) -> bool {
    text.bytes().all(is_space)
}

/// The line break that `text` starts with.
pub(crate) fn leading_break(text: &str) -> Option<&'static str> {
    ["\r\n", "\n", "\r"].into_iter().find(|newline| text.starts_with(newline))
}

pub(crate) fn first_break(text: &str) -> Option<&'static str> {
    leading_break(&text[memchr::memchr2(b'\n', b'\r', text.as_bytes())?..])
}

// Char ::= #x9 | #xA | #xD | [#x20-#xD7FF] | [#xE000-#xFFFD] | [#x10000-#x10FFFF]
pub(crate) fn is_char(character: char) -> bool {
    matches!(character, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

// NameStartChar
pub(crate) fn is_name_start(character: char) -> bool {
    matches!(character,
        'a'..='z' | 'A'..='Z' | '_' | ':'
        | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{2FF}'
        | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}' | '\u{200C}'..='\u{200D}'
        | '\u{2070}'..='\u{218F}' | '\u{2C00}'..='\u{2FEF}' | '\u{3001}'..='\u{D7FF}'
        | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}' | '\u{10000}'..='\u{EFFFF}')
}

// NameChar ::= NameStartChar | "-" | "." | [0-9] | #xB7 | [#x0300-#x036F] | [#x203F-#x2040]
pub(crate) fn is_name_char(character: char) -> bool {
    is_name_start(character)
        || matches!(character,
            '-' | '.' | '0'..='9' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}')
}

const STARTS: u8 = 1;
const CONTINUES: u8 = 2;

/// The role of each ASCII byte in a name without colons.
const ASCII_ROLES: [u8; 256] = {
    let mut roles = [0; 256];
    let mut byte = 0u8;
    while byte < 128 {
        roles[byte as usize] = match byte {
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => STARTS | CONTINUES,
            b'0'..=b'9' | b'-' | b'.' => CONTINUES,
            _ => 0,
        };
        byte += 1;
    }
    roles
};

/// Whether `text` is a name without a colon.
#[inline]
pub fn is_ncname(text: &str) -> bool {
    let Some(&first) = text.as_bytes().first() else { return false };
    let shared = text.bytes().fold(CONTINUES, |shared, byte| shared & ASCII_ROLES[byte as usize]);
    (shared != 0 && ASCII_ROLES[first as usize] & STARTS != 0) || is_unicode_ncname(text)
}

fn is_unicode_ncname(text: &str) -> bool {
    text.starts_with(is_name_start) && text.chars().all(|c| c != ':' && is_name_char(c))
}

/// Whether `text` is a name with at most one colon, between a prefix and a local part.
pub fn is_qname(text: &str) -> bool {
    is_ncname(text)
        || text.split_once(':').is_some_and(|(prefix, local)| is_ncname(prefix) && is_ncname(local))
}

/// The length of the run of name characters that `text` starts with.
pub(crate) fn name_chars_length(text: &str) -> usize {
    let ascii =
        text.bytes().take_while(|&byte| ASCII_ROLES[usize::from(byte)] != 0 || byte == b':');
    let (ascii, rest) = text.split_at(ascii.count());
    // Nearly every name ends at an ASCII character, which the table has judged already.
    if rest.as_bytes().first().is_none_or(u8::is_ascii) {
        return ascii.len();
    }
    ascii.len() + rest.find(|character| !is_name_char(character)).unwrap_or(rest.len())
}

/// Everything in `text` that could be a namespace prefix, in names or in values.
pub fn possible_prefixes(text: &str) -> impl Iterator<Item = &str> {
    memchr::memchr_iter(b':', text.as_bytes()).filter_map(|colon| {
        let start = text[..colon].trim_end_matches(|c| c != ':' && is_name_char(c)).len();
        (start < colon).then(|| &text[start..colon])
    })
}

/// The prefixes that the attribute `name` lists without their colons. In other attributes a word
/// that happens to be a prefix, as in `kind="w"`, is only a word.
pub fn listed_prefixes<'v>(name: &str, value: &'v str) -> impl Iterator<Item = &'v str> + use<'v> {
    // Those of OOXML and XAML, of XSLT and XProc, and of canonical XML.
    const ENDINGS: [&str; 6] =
        ["Ignorable", "MustUnderstand", "Requires", "-prefix", "-prefixes", "PrefixList"];
    let is_list = ENDINGS.iter().any(|ending| name.ends_with(ending));
    let list = if is_list { value } else { "" };
    list.split_ascii_whitespace().filter(|word| is_ncname(word))
}

/// Everything in `markup` that could be a prefix: before a colon, or listed in an attribute.
pub fn mentioned_prefixes(markup: &str) -> impl Iterator<Item = &str> {
    let lists = memchr::memchr_iter(b'=', markup.as_bytes()).filter_map(|equals| {
        let rest = markup[equals + 1..].trim_start_matches(SPACE);
        let quote = rest.chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
        let up_to_name = markup[..equals].trim_end_matches(SPACE);
        Some(listed_prefixes(up_to_name, rest[1..].split_once(quote)?.0))
    });
    possible_prefixes(markup).chain(lists.flatten())
}

/// How many bytes two texts share at their start, and how many more at their end.
pub fn shared_ends(one: &str, other: &str) -> (usize, usize) {
    fn shared(one: impl Iterator<Item = char>, other: impl Iterator<Item = char>) -> usize {
        one.zip(other).take_while(|pair| pair.0 == pair.1).map(|pair| pair.0.len_utf8()).sum()
    }
    let start = shared(one.chars(), other.chars());
    (start, shared(one[start..].chars().rev(), other[start..].chars().rev()))
}
