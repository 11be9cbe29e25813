//! Mutations that keep XML well-formed. Most changes to bytes get no further than the parser.

use arborxml::{Document, Node, ParseOptions, Place, Result};

use crate::Dice;

/// What a target's documents are made of. Each field is a list with spaces between the words.
pub struct Vocabulary {
    pub elements: &'static str,
    pub attributes: &'static str,
    pub values: &'static str,
}

/// A body for `fuzz_mutator!`. The input is parts with a NUL between them. Mostly it edits the tree
/// of one part, and otherwise leaves the bytes to libFuzzer.
pub fn mutate(data: &mut [u8], size: usize, most: usize, seed: u32, words: &Vocabulary) -> usize {
    let mut dice = Dice(seed.into());
    let edited = (dice.below(4) > 0).then(|| with_one_part_edited(&data[..size], words, &mut dice));
    match edited.flatten() {
        Some(edited) if edited.len() <= most && edited != data[..size] => {
            data[..edited.len()].copy_from_slice(&edited);
            edited.len()
        }
        _ => libfuzzer_sys::fuzzer_mutate(data, size, most),
    }
}

fn with_one_part_edited(input: &[u8], words: &Vocabulary, dice: &mut Dice) -> Option<Vec<u8>> {
    let mut parts: Vec<_> = input.split(|&byte| byte == 0).map(Vec::from).collect();
    let chosen = dice.below(parts.len());
    let options = ParseOptions::new().max_expansion(1);
    let mut doc = Document::from_bytes_with(&parts[chosen][..], &options).ok()?;
    for _ in 0..=dice.below(3) {
        // A refused edit changes nothing.
        _ = edit(&mut doc, words, dice);
    }
    parts[chosen] = doc.to_bytes().ok()?;
    Some(parts.join(&0))
}

fn edit(doc: &mut Document, words: &Vocabulary, dice: &mut Dice) -> Result<()> {
    let elements: Vec<_> = doc.root().descendants().filter(|node| node.is_element()).collect();
    let attributes: Vec<_> = elements.iter().copied().flat_map(Node::attributes).collect();
    let mut word = |list: &'static str| dice.pick(&Vec::from_iter(list.split_ascii_whitespace()));
    let (name, key) = (word(words.elements), word(words.attributes));
    let mut value = word(words.values).to_owned();
    // A value that the document has already makes references and duplicates.
    if !attributes.is_empty() && dice.below(2) == 0 {
        value = dice.pick(&attributes).text().into_owned();
    }
    let element = dice.pick(&elements).id();
    let attribute = if attributes.is_empty() { element } else { dice.pick(&attributes).id() };
    let side = dice.pick(&[Place::Before, Place::After, Place::First, Place::Last]);
    let place = side(dice.pick(&elements).id());
    match dice.below(12) {
        0 => doc.copy_to(element, place).map(drop),
        1 => doc.copy_to(element, Place::After(element)).map(drop),
        2 => doc.move_to(element, place),
        3 => doc.remove(element),
        4 => doc.remove(attribute),
        5 => doc.rename(element, name),
        6 => doc.insert_element(place, name).map(drop),
        7 | 8 => doc.set_attribute(element, key, &value),
        9 | 10 => doc.set_text(attribute, &value),
        _ if dice.below(3) == 0 => doc.insert_comment(place, &value).map(drop),
        _ => doc.insert_text(place, &value),
    }
}
