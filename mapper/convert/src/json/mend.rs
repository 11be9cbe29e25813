//! Turns the keys that are no XML names into names.

use arborxml_dom::__private::{WarningInternals, is_ncname, is_qname, quoted};
use arborxml_dom::Warning;
use foldhash::{HashMap, HashSet};

use super::tape::{Kind, Tape};
use super::{COMMENT_KEY, TEXT_KEY};

const MOST_WARNINGS: usize = 100;

/// Changes the keys on the tape, and says which. Different keys stay different.
pub(super) fn mend_names(tape: &mut Tape<'_>) -> Vec<Warning> {
    let keys = tape.items.iter().filter(|item| item.kind == Kind::Key);
    let mut taken: HashSet<String> = keys.map(|key| key.text.to_string()).collect();
    let mut prefixes: HashSet<String> = ["xml", "xmlns"].map(String::from).into_iter().collect();
    prefixes.extend(taken.iter().filter_map(|key| key.strip_prefix("@xmlns:")).map(String::from));

    let mut mended: HashMap<String, String> = HashMap::default();
    let mut copies: HashMap<String, usize> = HashMap::default();
    let mut warnings = Vec::new();
    for key in tape.items.iter_mut().filter(|item| item.kind == Kind::Key) {
        let (marker, name) = key.text.split_at(usize::from(key.text.starts_with('@')));
        let has_known_prefix =
            name.split_once(':').is_none_or(|(prefix, _)| prefixes.contains(prefix));
        if (is_qname(name) && has_known_prefix) || [TEXT_KEY, COMMENT_KEY].contains(&&*key.text) {
            continue;
        }
        let new = mended.entry(key.text.to_string()).or_insert_with(|| {
            let stem = format!("{marker}{}", to_name(name));
            let (mut new, copy) = (stem.clone(), copies.entry(stem.clone()).or_insert(1));
            while !taken.insert(new.clone()) {
                *copy += 1;
                new = format!("{stem}_{copy}");
            }
            if warnings.len() < MOST_WARNINGS {
                warnings.push(Warning::new(format!(
                    "the key {} is written as {}",
                    quoted(&key.text),
                    quoted(&new)
                )));
            }
            new
        });
        key.text = new.clone().into();
    }
    if mended.len() > MOST_WARNINGS {
        warnings.push(Warning::new(format!(
            "{} more keys are mended in the same way",
            mended.len() - MOST_WARNINGS
        )));
    }
    warnings
}

/// `_` stands for each character that no name holds, and before one that none starts with.
fn to_name(key: &str) -> String {
    let fitting =
        |character: char| if is_ncname(&format!("_{character}")) { character } else { '_' };
    let name: String = key.chars().map(fitting).collect();
    if is_ncname(&name) { name } else { format!("_{name}") }
}
