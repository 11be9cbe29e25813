//! Turns prose into doc comments in which nothing is taken for a link, a list or a doctest.

/// The paragraphs of plain text, as Markdown.
pub(crate) fn markdown(text: &str) -> Vec<String> {
    let text = text.replace("<code>", "`").replace("</code>", "`");
    let lines: Vec<_> = text.lines().collect();
    let paragraphs = lines.split(|line| line.trim().is_empty()).map(|lines| {
        let words: Vec<_> = lines.iter().flat_map(|line| line.split_whitespace()).collect();
        escaped(&words.join(" ").replace(is_invisible, ""))
    });
    paragraphs.filter(|paragraph| !paragraph.trim().is_empty()).collect()
}

/// A value as inline code.
pub(crate) fn code_span(value: &str) -> String {
    let shown: String = value.replace('`', "'").replace(is_invisible, " ");
    if shown.trim().is_empty() { format!("`\"{shown}\"`") } else { format!("`{shown}`") }
}

/// The compiler refuses a comment that changes the direction of text.
fn is_invisible(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Keeps inline code, if the backticks pair up.
fn escaped(paragraph: &str) -> String {
    let pieces: Vec<_> = paragraph.split('`').collect();
    let has_code = pieces.len() % 2 == 1 && !paragraph.contains("``");
    let pieces =
        pieces.iter().enumerate().map(|(index, &piece)| match has_code && index % 2 == 1 {
            true => piece.to_owned(),
            false => piece.split(' ').map(escaped_word).collect::<Vec<_>>().join(" "),
        });
    pieces.collect::<Vec<_>>().join(if has_code { "`" } else { "\\`" })
}

fn escaped_word(word: &str) -> String {
    let escape = |text: &str| {
        text.replace('\\', "\\\\").replace('<', "\\<").replace('[', "\\[").replace(']', "\\]")
    };
    let Some(start) = word.find("http://").or_else(|| word.find("https://")) else {
        return escape(word);
    };
    let (before, rest) = word.split_at(start);
    let url = rest.split(['<', '>', '"', ')', ']']).next().unwrap_or(rest);
    let url = url.trim_end_matches(['.', ',', ';', ':', '\'']);
    format!("{}<{url}>{}", escape(before), escape(&rest[url.len()..]))
}

/// Breaks a paragraph into lines of at most `width` characters, where its words allow it.
pub(super) fn wrap(paragraph: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in paragraph.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.chars().count() + 1 + word.chars().count() <= width => {
                line.extend([" ", word]);
            }
            _ => lines.push(at_line_start(word)),
        }
    }
    lines
}

/// Keeps a word from opening a list, a quotation, a heading or a block of code.
fn at_line_start(word: &str) -> String {
    let after_digits = word.trim_start_matches(|character: char| character.is_ascii_digit());
    let digits = &word[..word.len() - after_digits.len()];
    if word.starts_with(['-', '+', '*', '>', '#', '=', '~', '|']) {
        format!("\\{word}")
    } else if !digits.is_empty() && matches!(after_digits, "." | ")") {
        format!("{digits}\\{after_digits}")
    } else {
        word.to_owned()
    }
}
