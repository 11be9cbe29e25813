//! Replacing the matches of a regular expression in text.

use std::borrow::Cow;

use foldhash::HashSet;
use regex::Regex;

use super::splice::Replacement;
use crate::base::chars::is_blank;
use crate::base::error::quoted;
use crate::base::{Error, ErrorKind, Result};
use crate::query::regex_fault;
use crate::tree::{Document, Gap, Node, NodeId};

/// A regular expression, and what takes the place of its matches.
#[derive(Clone, Debug)]
pub(super) struct Substitution {
    pub regex: Regex,
    /// As the user wrote it.
    pub with: String,
    /// `with` in the regex crate's syntax.
    template: String,
}

impl Substitution {
    pub fn new(regex: &str, with: &str) -> Result<Self> {
        let regex = Regex::new(regex).map_err(|error| {
            let message =
                format!("the regex {} is not valid: {}", quoted(regex), regex_fault(&error));
            Error::new(ErrorKind::Query, message)
        })?;
        Ok(Self { template: template(with, &regex)?, with: with.into(), regex })
    }

    /// The replacements that would change `value`.
    pub fn replacements(&self, value: &str) -> Vec<Replacement> {
        let mut replacements = Vec::new();
        for captures in self.regex.captures_iter(value) {
            let range = captures.get(0).map_or(0..0, |whole| whole.range());
            let mut text = String::new();
            captures.expand(&self.template, &mut text);
            if text != value[range.clone()] {
                replacements.push(Replacement { range, text });
            }
        }
        replacements
    }
}

/// In the regex crate `$1x` names a group `1x`, and an unknown group is silently empty. Here a
/// number ends at its last digit, and an unknown group is an error.
fn template(with: &str, regex: &Regex) -> Result<String> {
    let mut template = String::new();
    let mut rest = with;
    while let Some((before, after)) = rest.split_once('$') {
        template += before;
        let digits = after.bytes().take_while(u8::is_ascii_digit).count();
        let braced = after.strip_prefix('{').and_then(|inner| inner.split_once('}'));
        let Some((group, after)) = braced.or((digits > 0).then(|| after.split_at(digits))) else {
            template += "$$";
            rest = after.strip_prefix('$').unwrap_or(after);
            continue;
        };
        let is_numbered = group.parse().is_ok_and(|number: usize| number < regex.captures_len());
        if !is_numbered && !regex.capture_names().any(|name| name == Some(group)) {
            let error =
                Error::new(ErrorKind::Query, format!("the regex has no group {}", quoted(group)));
            return Err(error.with_hint("write `$$` for a dollar sign"));
        }
        template.extend(["${", group, "}"]);
        rest = after;
    }
    Ok(template + rest)
}

/// A text that a substitution works on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Subject {
    Gap(Gap),
    /// An attribute, comment or instruction.
    Node(NodeId),
}

impl Document {
    /// The texts in `matches`, each once. In an element those are the text nodes at any depth that
    /// are more than layout.
    pub(super) fn subjects_in(&self, matches: &[NodeId]) -> Result<Vec<Subject>> {
        let mut searched = HashSet::default();
        let mut subjects = Vec::new();
        for &id in matches {
            let node = self.live(id)?;
            match (node.gap(), node.container()) {
                (Some(gap), _) => subjects.push(Subject::Gap(gap)),
                (_, Some(index)) if searched.contains(&index) => {}
                (_, Some(index)) if node.first_child().is_none() => {
                    subjects.push(Subject::Gap(Gap::Lead(index)));
                }
                (_, Some(index)) => {
                    searched.extend(node.descendant_elements().map(Node::index).chain([index]));
                    let texts = node.descendants().filter_map(Node::gap);
                    subjects.extend(texts.filter(|&gap| self.is_content(gap)).map(Subject::Gap));
                }
                (None, None) => subjects.push(Subject::Node(id)),
            }
        }
        let mut seen = HashSet::default();
        subjects.retain(|&subject| seen.insert(subject));
        Ok(subjects)
    }

    fn is_content(&self, gap: Gap) -> bool {
        !is_blank(self.gap_source(gap)) || self.first_child(self.gap_parent(gap)).is_none()
    }

    pub(super) fn subject_text(&self, subject: Subject) -> Cow<'_, str> {
        match subject {
            Subject::Gap(gap) => self.gap_value(gap),
            Subject::Node(id) => self.get(id).map(Node::text).unwrap_or_default(),
        }
    }

    /// Makes the substitution in matches that are no attributes.
    pub(super) fn substitute(&mut self, matches: &[NodeId], how: &Substitution) -> Result<()> {
        for subject in self.subjects_in(matches)? {
            let old = self.subject_text(subject);
            let replacements = how.replacements(&old);
            if replacements.is_empty() {
                continue;
            }
            let new = Replacement::apply_all(&replacements, &old);
            match subject {
                Subject::Gap(gap) => self.splice_gap(gap, &replacements, &new)?,
                Subject::Node(id) => self.set_text(id, &new)?,
            }
        }
        Ok(())
    }
}
