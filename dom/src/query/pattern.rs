//! The regular expressions of `matches()`, `replace()` and `tokenize()`.

use std::borrow::Cow;
use std::sync::{Arc, Mutex, OnceLock};

use regex::{Regex, RegexBuilder};

use super::strings::is_space;
use crate::base::error::quoted;
use crate::base::threads::locked;

/// The compiled pattern of one call in an expression.
#[derive(Default)]
pub(super) struct PatternCache {
    /// The first pattern seen, which for a literal or an option's variable is the only one. It
    /// needs no lock.
    first: OnceLock<Arc<Pattern>>,
    latest: Mutex<Option<Arc<Pattern>>>,
}

impl PatternCache {
    pub(super) fn with<T>(
        &self,
        source: &str,
        flags: &str,
        job: impl FnOnce(&Pattern) -> T,
    ) -> Result<T, String> {
        let fits = |pattern: &Arc<Pattern>| pattern.source == source && pattern.flags == flags;
        if let Some(pattern) = self.first.get().filter(|pattern| fits(pattern)) {
            return Ok(job(pattern));
        }
        let latest = || locked(&self.latest);
        let known = latest().clone().filter(fits);
        let pattern = match known {
            Some(pattern) => pattern,
            None => Arc::new(Pattern::new(source, flags)?),
        };
        if self.first.set(Arc::clone(&pattern)).is_err() {
            *latest() = Some(Arc::clone(&pattern));
        }
        Ok(job(&pattern))
    }
}

/// Why a pattern did not compile. The crate's own message draws the pattern above that.
pub(crate) fn regex_fault(error: &regex::Error) -> String {
    let report = error.to_string();
    report.lines().last().unwrap_or_default().trim_start_matches("error: ").to_owned()
}

/// XPath's flag `x` drops white space outside character classes. The regex crate's flag of that
/// name also drops it inside them, and starts a comment at `#`.
fn without_free_space(pattern: &str) -> String {
    let mut kept = String::with_capacity(pattern.len());
    let mut open_classes = 0_usize;
    let mut is_escaped = false;
    // Where the members of the latest class start. A `]` there is one of them.
    let mut members_start = 0;
    for character in pattern.chars() {
        match character {
            _ if open_classes == 0 && is_space(character) => continue,
            _ if is_escaped => {}
            '[' => {
                open_classes += 1;
                members_start = kept.len() + 1;
            }
            ']' if matches!(&kept[members_start..], "" | "^") => {}
            ']' => open_classes = open_classes.saturating_sub(1),
            _ => {}
        }
        is_escaped = character == '\\' && !is_escaped;
        kept.push(character);
    }
    kept
}

pub(super) struct Pattern {
    source: String,
    flags: String,
    regex: Regex,
}

impl Pattern {
    fn new(source: &str, flags: &str) -> Result<Self, String> {
        if let Some(flag) = flags.chars().find(|flag| !"imsxq".contains(*flag)) {
            return Err(format!("unknown flag `{flag}`; the flags are i, m, s, x and q"));
        }
        let spelled = match (flags.contains('q'), flags.contains('x')) {
            (true, _) => regex::escape(source),
            (false, true) => without_free_space(source),
            (false, false) => source.to_owned(),
        };
        let regex = RegexBuilder::new(&spelled)
            .case_insensitive(flags.contains('i'))
            .multi_line(flags.contains('m'))
            .dot_matches_new_line(flags.contains('s'))
            .build()
            .map_err(|error| {
                format!("bad regular expression {}: {}", quoted(source), regex_fault(&error))
            })?;
        Ok(Self { source: source.into(), flags: flags.into(), regex })
    }

    pub(super) fn is_match(&self, text: &str) -> bool {
        self.regex.is_match(text)
    }

    /// A separator that matches nothing would stand everywhere.
    pub(super) fn check_separator(&self) -> Result<(), String> {
        match self.is_match("") {
            true => Err(format!("the separator {} matches the empty string", quoted(&self.source))),
            false => Ok(()),
        }
    }

    /// The parts between the matches. The empty text has none.
    pub(super) fn split<'t>(&self, text: &'t str) -> impl Iterator<Item = &'t str> {
        self.regex.split(text).filter(|_| !text.is_empty())
    }

    /// `None` if the result could be longer than `limit`.
    pub(super) fn replace<'t>(
        &self,
        text: Cow<'t, str>,
        replacement: &str,
        limit: usize,
    ) -> Result<Option<Cow<'t, str>>, String> {
        let template = self.template(replacement)?;
        let groups = template.matches("${").count();
        let (mut replaced, mut copied) = (String::new(), None);
        for found in self.regex.captures_iter(&text) {
            let Some(whole) = found.get(0) else { continue };
            if (replaced.len() + template.len()).saturating_add(groups.saturating_mul(whole.len()))
                > limit
            {
                return Ok(None);
            }
            replaced += &text[copied.unwrap_or(0)..whole.start()];
            found.expand(&template, &mut replaced);
            copied = Some(whole.end());
        }
        Ok(Some(match copied {
            Some(end) => Cow::Owned(replaced + &text[end..]),
            None => text,
        }))
    }

    /// Turns XPath's `$1`, `\$` and `\\` into the regex crate's notation, in which `$1st` would
    /// name a group `1st`.
    fn template<'r>(&self, replacement: &'r str) -> Result<Cow<'r, str>, String> {
        if !replacement.contains(['$', '\\']) {
            return Ok(Cow::Borrowed(replacement));
        }
        if self.flags.contains('q') {
            return Ok(Cow::Owned(replacement.replace('$', "$$")));
        }
        let mut template = String::new();
        let mut characters = replacement.chars().peekable();
        while let Some(character) = characters.next() {
            if !matches!(character, '$' | '\\') {
                template.push(character);
                continue;
            }
            let digit = |character: char| character.to_digit(10).map(|digit| digit as usize);
            match (character, characters.next()) {
                ('\\', Some('\\')) => template.push('\\'),
                ('\\', Some('$')) => template.push_str("$$"),
                ('$', Some(first @ '0'..='9')) => {
                    let mut group = digit(first).unwrap_or_default();
                    // A further digit belongs to the number only if there is such a group.
                    while let Some(next) = characters.peek().copied().and_then(digit)
                        && group * 10 + next < self.regex.captures_len()
                    {
                        group = group * 10 + next;
                        characters.next();
                    }
                    template.push_str(&format!("${{{group}}}"));
                }
                _ => {
                    return Err(format!(
                        r"bad replacement {}: write `$1` for a group, `\$` for `$`, `\\` for `\`",
                        quoted(replacement)
                    ));
                }
            }
        }
        Ok(Cow::Owned(template))
    }
}
