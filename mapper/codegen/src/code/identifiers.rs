//! Rust identifiers for XML names.

use arborxml_dom::Name;
use foldhash::HashMap;
use unicode_ident::{is_xid_continue, is_xid_start};

/// Usable as raw identifiers.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub \
    ref return static struct trait true try type typeof unsafe unsized use virtual where while yield";

/// Not usable even as raw identifiers.
const PATH_KEYWORDS: [&str; 3] = ["crate", "self", "super"];

/// Type names that the generated code, or the code around it, needs for something else.
const RESERVED_TYPES: &str =
    "Box Clone Debug Default FromXml Option PartialEq Result Self String ToXml Vec";

/// The signs that tell values apart.
const SIGNS: [(char, &str); 13] = [
    ('+', "plus"),
    ('-', "minus"),
    ('*', "star"),
    ('/', "slash"),
    ('<', "less"),
    ('=', "equal"),
    ('>', "greater"),
    ('!', "not"),
    ('%', "percent"),
    ('#', "hash"),
    ('?', "question"),
    ('.', "dot"),
    (',', "comma"),
];

/// The signs that only separate the words of a value.
const SEPARATORS: &str = "-/#.,";

/// Splits `XMLHttp-request2` into `xml`, `http` and `request2`.
pub(crate) fn words(name: &str) -> Vec<String> {
    let mut words = Vec::new();
    for part in name.split(|c: char| c == '_' || !is_xid_continue(c)) {
        let letters: Vec<char> = part.chars().collect();
        let mut word = String::new();
        for (index, letter) in letters.iter().enumerate() {
            let before_lowercase = letters.get(index + 1).is_some_and(|next| next.is_lowercase());
            let starts_word = index > 0
                && letter.is_uppercase()
                && (!letters[index - 1].is_uppercase() || before_lowercase);
            if starts_word {
                words.push(std::mem::take(&mut word));
            }
            word.extend(letter.to_lowercase());
        }
        words.extend((!word.is_empty()).then_some(word));
    }
    words
}

#[derive(Clone, Copy)]
pub(crate) enum Case {
    Field,
    Type,
    Variant,
    /// A variant that stands for a text, which may be all digits and signs.
    Value,
}

/// Hands out identifiers that differ from each other.
pub(crate) struct Scope {
    case: Case,
    /// Each identifier given out, and the last number tried after it.
    taken: HashMap<String, usize>,
}

impl Scope {
    pub fn new(case: Case) -> Self {
        Self { case, taken: HashMap::default() }
    }

    /// Tries the local name, then with its prefix, then with `suffix`, and then with a number.
    pub fn claim(&mut self, name: &Name, suffix: &str) -> String {
        self.claim_text(name.prefix().unwrap_or(""), name.local(), suffix)
    }

    /// Like [`Self::claim`], for any text.
    pub fn claim_text(&mut self, prefix: &str, local: &str, suffix: &str) -> String {
        let plain = self.spell(local);
        let choices = [
            plain.clone(),
            self.spell(&format!("{prefix} {local}")),
            self.spell(&format!("{local} {suffix}")),
        ];
        let mut free = choices.into_iter().find(|choice| !self.taken.contains_key(choice));
        while free.is_none() {
            let number = self.taken.entry(plain.clone()).or_default();
            *number += 1;
            let numbered = format!("{local} {number}");
            free = Some(self.spell(&numbered)).filter(|choice| !self.taken.contains_key(choice));
        }
        let identifier = free.unwrap_or(plain);
        self.taken.insert(identifier.clone(), 1);
        identifier
    }

    /// The identifier for `name` if nothing stands in its way.
    pub fn spell(&self, name: &str) -> String {
        if let Case::Value = self.case {
            return spell_value(name);
        }
        let mut words = words(name);
        if !words.first().is_some_and(|word| word.starts_with(is_xid_start)) {
            words.insert(0, "x".to_owned());
        }
        let is_in = |list: &str, identifier: &str| list.split(' ').any(|word| word == identifier);
        if let Case::Field = self.case {
            return match words.join("_") {
                field if is_in(KEYWORDS, &field) => format!("r#{field}"),
                field if PATH_KEYWORDS.contains(&field.as_str()) => field + "_",
                field => field,
            };
        }
        let camel: String = words.iter().map(|word| capitalised(word)).collect();
        let reserved = if let Case::Type = self.case { RESERVED_TYPES } else { "Self" };
        if is_in(reserved, &camel) { camel + "Element" } else { camel }
    }
}

/// `1.5` is `V1_5`, `>=` is `GreaterEqual` and `C++` is `CPlusPlus`.
fn spell_value(value: &str) -> String {
    let has_words = !words(value).is_empty();
    let mut spelled = String::new();
    for (index, character) in value.char_indices() {
        let is_inside = index > 0 && index + 1 < value.len();
        let sign = SIGNS.iter().find(|(sign, _)| *sign == character);
        match sign.filter(|_| !(has_words && is_inside && SEPARATORS.contains(character))) {
            Some((_, word)) => spelled.extend([" ", word, " "]),
            None => spelled.push(character),
        }
    }
    let mut identifier = String::new();
    for word in words(&spelled) {
        if identifier.is_empty() && !word.starts_with(is_xid_start) {
            identifier.push('V');
        } else if identifier.ends_with(char::is_numeric) && word.starts_with(char::is_numeric) {
            identifier.push('_');
        }
        identifier.push_str(&capitalised(&word));
    }
    match identifier.as_str() {
        "" => "Empty".to_owned(),
        "Self" => "SelfValue".to_owned(),
        _ => identifier,
    }
}

/// Whether the text can be written as an identifier just as it is.
pub(crate) fn is_identifier(text: &str) -> bool {
    let is_keyword = KEYWORDS.split(' ').chain(PATH_KEYWORDS).any(|keyword| keyword == text);
    text.starts_with(is_xid_start)
        && text.chars().all(is_xid_continue)
        && !is_keyword
        && text != "Self"
}

fn capitalised(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
