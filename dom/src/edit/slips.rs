//! Arguments of an edit that are valid, yet look like the spelling of another tool.

use std::borrow::Cow;

use regex::Regex;

use super::replace::Substitution;
use crate::base::Warning;
use crate::base::chars::name_chars_length;
use crate::base::error::quoted;
use crate::query::Query;

/// `$name` or `${name}` in text, where `path` has such a variable.
pub(super) fn variable_in_text(text: &str, path: &Query) -> Option<Warning> {
    let name = text.split('$').skip(1).find_map(|after| {
        let after = after.strip_prefix('{').unwrap_or(after);
        let name = &after[..name_chars_length(after)];
        // In `$v.0` or `$v-beta` the name may be meant to end early.
        let start = name.split(['.', '-', ':']).next().unwrap_or(name);
        [name, start].into_iter().find(|name| path.has_variable(name))
    })?;
    Some(Warning::new(format!(
        "`${name}` is written as it stands, because only expressions have variables; \
         for its value use `Edit::set_expr` with the expression '${name}'"
    )))
}

/// `\1` for a group, as sed and Python have it.
pub(super) fn backslash_group(substitution: &Substitution) -> Option<Warning> {
    let mut likely = substitution.with.clone();
    let mut first = None;
    for group in 0..substitution.regex.captures_len().min(10) {
        let mut parts = likely.split(&format!("\\{group}")).map(str::to_owned).collect::<Vec<_>>();
        for after in &mut parts[1..] {
            first.get_or_insert(group);
            // Braces keep a digit that follows out of the number.
            let needs_braces = after.starts_with(|next: char| next.is_ascii_digit());
            after.insert_str(
                0,
                &if needs_braces { format!("${{{group}}}") } else { format!("${group}") },
            );
        }
        likely = parts.concat();
    }
    let (first, likely) = (first?, quoted(&likely));
    let message = format!("`\\{first}` is written as it stands; for the group write {likely}");
    Some(Warning::new(message))
}

/// For a regex that matches in none of `texts`: that, and a spelling that would match.
pub(super) fn fruitless_regex(regex: &Regex, texts: &[Cow<'_, str>]) -> Warning {
    let written = regex.as_str();
    let unescape = |pattern: String, sign| pattern.replace(&format!("\\{sign}"), sign);
    let spellings = [
        // The basic regular expressions of sed and grep.
        ["(", ")", "{", "}", "+", "?", "|"].into_iter().fold(written.to_owned(), unescape),
        // Escaped once too often for the shell.
        written.replace(r"\\", r"\"),
        written.trim_matches('/').to_owned(),
        regex::escape(written),
        format!("(?i){written}"),
    ];
    let matches = |spelling: &&String| {
        !spelling.is_empty()
            && Regex::new(spelling).is_ok_and(|regex| texts.iter().any(|it| regex.is_match(it)))
    };
    let advice = match (spellings.iter().find(matches), texts.first()) {
        (Some(likely), _) => format!("; {} would", quoted(likely)),
        (None, Some(text)) => format!("; the first text is {}", quoted(text)),
        (None, None) => String::new(),
    };
    Warning::new(format!("the regex {} matches nowhere{advice}", quoted(written)))
}
