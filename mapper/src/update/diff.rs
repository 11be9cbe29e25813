//! The difference between two texts, as small replacements, so that the rest keeps its spelling.

use std::ops::Range;

use arborxml_dom::__private::Replacement;
use foldhash::HashMap;

use super::sequence::in_order;
use crate::space;

/// How often the stretch between two matches is searched for more. It keeps the time linear.
const MOST_PASSES: usize = 4;

/// Tokens of the old text that became tokens of the new.
struct Hunk {
    old: Range<usize>,
    new: Range<usize>,
}

/// The stretches in which two lists of tokens differ, in order.
fn hunks(old: &[&str], new: &[&str]) -> Vec<Hunk> {
    let whole = Hunk { old: 0..old.len(), new: 0..new.len() };
    let mut hunks = Vec::from_iter(trimmed(whole, old, new));
    for _ in 0..MOST_PASSES {
        let parts = hunks.into_iter().flat_map(|hunk| split(hunk, old, new));
        hunks = parts.filter_map(|hunk| trimmed(hunk, old, new)).collect();
    }
    hunks
}

/// `hunk` without the tokens that both sides start or end with, unless that is all of them.
fn trimmed(mut hunk: Hunk, old: &[&str], new: &[&str]) -> Option<Hunk> {
    let has_both = |hunk: &Hunk| !hunk.old.is_empty() && !hunk.new.is_empty();
    while has_both(&hunk) && old[hunk.old.start] == new[hunk.new.start] {
        hunk.old.start += 1;
        hunk.new.start += 1;
    }
    while has_both(&hunk) && old[hunk.old.end - 1] == new[hunk.new.end - 1] {
        hunk.old.end -= 1;
        hunk.new.end -= 1;
    }
    (!hunk.old.is_empty() || !hunk.new.is_empty()).then_some(hunk)
}

/// Splits a hunk at the tokens that both sides have equally often.
fn split(hunk: Hunk, old: &[&str], new: &[&str]) -> Vec<Hunk> {
    #[derive(Default)]
    struct Places {
        old: Vec<usize>,
        new: Vec<usize>,
    }
    let mut places: HashMap<&str, Places> = HashMap::default();
    hunk.old.clone().for_each(|at| places.entry(old[at]).or_default().old.push(at));
    hunk.new.clone().for_each(|at| places.entry(new[at]).or_default().new.push(at));
    let mut sources = vec![None; hunk.new.len()];
    for (token, places) in places {
        // White space is everywhere, and would match wherever it is.
        if places.old.len() == places.new.len() && !space::is_blank(token) {
            for (from, to) in places.old.into_iter().zip(places.new) {
                sources[to - hunk.new.start] = Some(from);
            }
        }
    }
    let matches = hunk.new.clone().zip(&sources).zip(in_order(&sources));
    let matches =
        matches.filter_map(|((to, &from), is_kept)| Some((from.filter(|_| is_kept)?, to)));
    let (mut parts, mut rest) = (Vec::new(), hunk);
    for (from, to) in matches {
        parts.push(Hunk { old: rest.old.start..from, new: rest.new.start..to });
        (rest.old.start, rest.new.start) = (from + 1, to + 1);
    }
    parts.push(rest);
    parts
}

/// Words, runs of white space, and single other characters.
fn tokens(text: &str) -> Vec<&str> {
    let belong_together = |left: char, right: char| {
        (left.is_alphanumeric() && right.is_alphanumeric())
            || (left.is_ascii_whitespace() && right.is_ascii_whitespace())
    };
    let (mut tokens, mut start, mut last) = (Vec::new(), 0, None);
    for (at, character) in text.char_indices() {
        if last.is_some_and(|last| !belong_together(last, character)) {
            tokens.push(&text[start..at]);
            start = at;
        }
        last = Some(character);
    }
    tokens.extend(last.map(|_| &text[start..]));
    tokens
}

/// The replacements that turn `old` into `new`.
pub(super) fn replacements(old: &str, new: &str) -> Vec<Replacement> {
    let (old_tokens, new_tokens) = (tokens(old), tokens(new));
    let mut offsets = vec![0];
    old_tokens.iter().for_each(|token| offsets.push(offsets[offsets.len() - 1] + token.len()));
    let mut replacements = Vec::new();
    let mut replace = |range: Range<usize>, with: &str| {
        if old[range.clone()] != *with {
            replacements.push(Replacement::between(old, range, with));
        }
    };
    for hunk in hunks(&old_tokens, &new_tokens) {
        if hunk.old.len() == hunk.new.len() {
            for (from, to) in hunk.old.zip(hunk.new) {
                replace(offsets[from]..offsets[from + 1], new_tokens[to]);
            }
        } else {
            replace(offsets[hunk.old.start]..offsets[hunk.old.end], &new_tokens[hunk.new].concat());
        }
    }
    replacements
}

/// All that lies between the start and the end that `old` and `new` share.
pub(super) fn one_replacement(old: &str, new: &str) -> Vec<Replacement> {
    vec![Replacement::between(old, 0..old.len(), new)]
}

/// A word as the document has it.
#[derive(Clone, Copy)]
struct Spelled<'a> {
    space_before: &'a str,
    word: &'a str,
}

fn spelled_words(text: &str) -> Vec<Spelled<'_>> {
    let mut rest = text;
    let spell = |word| {
        let (space_before, from_word) = rest.split_at(rest.len() - rest.trim_ascii_start().len());
        rest = &from_word[str::len(word)..];
        Spelled { space_before, word }
    };
    space::words(text).map(spell).collect()
}

/// If `old` and `new` are lists of words, and `written` is `old` in another spelling or layout:
/// `new`, in which the words that stay are as they were written.
pub(super) fn respelled_list(written: &str, old: &str, new: &str) -> Option<String> {
    let spelled = spelled_words(written);
    let old_words = Vec::from_iter(old.split(' '));
    let new_words = Vec::from_iter(new.split(' '));
    let is_list =
        |words: &[&str]| words.iter().all(|&word| space::words(word).next() == Some(word));
    let is_respelled = written.trim_ascii() != old && spelled.len() == old_words.len();
    if !is_respelled || spelled.len() < 2 || !is_list(&old_words) || !is_list(&new_words) {
        return None;
    }
    let starts_line = |word: &&Spelled<'_>| word.space_before.contains('\n');
    let has_one_a_line = spelled[1..].iter().all(|word| starts_line(&word));
    let usual_space = if has_one_a_line { spelled[1].space_before } else { " " };
    let (mut result, mut done) = (Vec::new(), 0);
    let mut spelled_after = spelled.clone();
    spelled_after[0].space_before = usual_space;
    for hunk in hunks(&old_words, &new_words) {
        result.extend(&spelled_after[done..hunk.old.start]);
        let mut replaced = spelled_after[hunk.old.clone()].iter();
        for &word in &new_words[hunk.new] {
            let space_before = replaced.next().map_or(usual_space, |old| old.space_before);
            result.push(Spelled { space_before, word });
        }
        // If a line loses its first words, the next one starts it.
        let line_start = replaced.rfind(starts_line).map(|word| word.space_before);
        done = hunk.old.end;
        if let (Some(space), Some(next)) = (line_start, spelled_after.get_mut(done))
            && !starts_line(&&*next)
        {
            next.space_before = space;
        }
    }
    result.extend(&spelled_after[done..]);
    result[0].space_before = spelled[0].space_before;
    let words = result.iter().flat_map(|word| [word.space_before, word.word]);
    Some(words.chain([&written[written.trim_ascii_end().len()..]]).collect())
}
