//! Likely mistakes in a path that matched nothing, read from its text.

/// The words that predicates compare with, where quotes may have been meant: `hi` in `[@k=hi]`.
pub fn bare_words(expression: &str) -> Vec<String> {
    let code = without_literals(expression);
    let mut depth = 0_usize;
    let mut words = Vec::new();
    for (place, character) in code.char_indices() {
        match character {
            '[' => depth += 1,
            ']' => depth = depth.saturating_sub(1),
            '=' if depth > 0 => {
                let operand = code[place + 1..].trim_start();
                let (word, rest) = operand.split_at(operand.find(|c| !is_in_name(c)).unwrap_or(0));
                let goes_on = rest.trim_start().starts_with(['(', '/', ':', '[']);
                if word.starts_with(|c: char| c.is_alphabetic() || c == '_') && !goes_on {
                    words.push(word.to_owned());
                }
            }
            _ => {}
        }
    }
    words
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '-' | '.')
}

/// The expression with its quoted strings emptied, so that their text is not taken for syntax.
fn without_literals(expression: &str) -> String {
    let mut open = None;
    let is_code = |&character: &char| {
        match open {
            Some(quote) if quote == character => open = None,
            None if matches!(character, '"' | '\'') => open = Some(character),
            _ => return open.is_none(),
        }
        true
    };
    expression.chars().filter(is_code).collect()
}
