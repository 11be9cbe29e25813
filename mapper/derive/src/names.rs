//! Valid XML names, and the styles of `rename_all`.

use syn::LitStr;

use crate::mistakes::Mistakes;

/// NCName ::= (NameStartChar - ':') (NameChar - ':')*
pub fn is_ncname(name: &str) -> bool {
    fn starts(character: char) -> bool {
        matches!(u32::from(character),
            0x41..=0x5A | 0x5F | 0x61..=0x7A | 0xC0..=0xD6 | 0xD8..=0xF6 | 0xF8..=0x2FF
            | 0x370..=0x37D | 0x37F..=0x1FFF | 0x200C..=0x200D | 0x2070..=0x218F | 0x2C00..=0x2FEF
            | 0x3001..=0xD7FF | 0xF900..=0xFDCF | 0xFDF0..=0xFFFD | 0x10000..=0xEFFFF)
    }
    fn continues(character: char) -> bool {
        starts(character)
            || matches!(u32::from(character),
                0x2D | 0x2E | 0x30..=0x39 | 0xB7 | 0x300..=0x36F | 0x203F..=0x2040)
    }
    name.starts_with(starts) && name.chars().all(continues)
}

/// Turns an identifier into a name.
#[derive(Clone, Copy)]
pub struct Style(pub fn(&str) -> String);

const STYLES: &[(&str, Style)] = &[
    ("lowercase", Style(str::to_lowercase)),
    ("UPPERCASE", Style(str::to_uppercase)),
    ("camelCase", Style(|identifier| capitalize_from(1, identifier))),
    ("PascalCase", Style(|identifier| capitalize_from(0, identifier))),
    ("snake_case", Style(|identifier| words(identifier).join("_").to_lowercase())),
    ("SCREAMING_SNAKE_CASE", Style(|identifier| words(identifier).join("_").to_uppercase())),
    ("kebab-case", Style(|identifier| words(identifier).join("-").to_lowercase())),
    ("SCREAMING-KEBAB-CASE", Style(|identifier| words(identifier).join("-").to_uppercase())),
];

impl Style {
    pub fn parse(name: &LitStr, mistakes: &mut Mistakes) -> Option<Self> {
        let style = STYLES.iter().find(|(known, _)| *known == name.value());
        if style.is_none() {
            let known: Vec<_> = STYLES.iter().map(|(known, _)| *known).collect();
            mistakes
                .add(name.span(), format!("unknown style; expected one of {}", known.join(", ")));
        }
        style.map(|(_, style)| *style)
    }
}

/// Joins the words in lower case, with a capital on each from the word at `first` on.
fn capitalize_from(first: usize, identifier: &str) -> String {
    let mut name = String::new();
    for (index, word) in words(identifier).iter().enumerate() {
        let mut characters = word.chars();
        if index >= first {
            name.extend(characters.next().into_iter().flat_map(char::to_uppercase));
        }
        name.extend(characters.flat_map(char::to_lowercase));
    }
    name
}

/// Splits at underscores and where a capital starts a word: `HTTPProxy_url` has three.
fn words(identifier: &str) -> Vec<String> {
    let mut words = Vec::new();
    for part in identifier.split('_').filter(|part| !part.is_empty()) {
        let characters: Vec<char> = part.chars().collect();
        let mut word = String::new();
        for (index, &character) in characters.iter().enumerate() {
            let ends_acronym = characters.get(index + 1).is_some_and(|next| next.is_lowercase());
            if index > 0
                && character.is_uppercase()
                && (!characters[index - 1].is_uppercase() || ends_acronym)
            {
                words.push(std::mem::take(&mut word));
            }
            word.push(character);
        }
        words.push(word);
    }
    words
}
