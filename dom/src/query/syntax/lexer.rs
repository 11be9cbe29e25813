//! Splits an expression into tokens. Whether `*` or `div` is an operator is left to the parser.

use std::ops::Range;

use super::ast::Comparison;
use crate::base::Result;
use crate::base::chars::is_ncname;
use crate::query::error_at;
use crate::query::strings::is_space;
use crate::query::value::parse_number;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'s> {
    /// `name`, `prefix:name`, `prefix:*`, `*:name` or `*`.
    Name(&'s str),
    Number(f64),
    Literal(&'s str),
    Variable(&'s str),
    Compare(Comparison),
    /// Any other operator or punctuation.
    Symbol(&'static str),
    End,
}

/// Longer spellings come before those they start with.
const SYMBOLS: [&str; 14] =
    ["//", "/", "::", "..", ".", "@", "[", "]", "(", ")", ",", "|", "+", "-"];
const COMPARISONS: [(&str, Comparison); 6] = [
    ("!=", Comparison::NotEqual),
    ("<=", Comparison::LessOrEqual),
    (">=", Comparison::GreaterOrEqual),
    ("=", Comparison::Equal),
    ("<", Comparison::Less),
    (">", Comparison::Greater),
];

pub(super) type Spanned<'s> = (Token<'s>, Range<usize>);

/// The tokens of `source`, the last being `End`.
pub(super) fn tokenize(source: &str) -> Result<Vec<Spanned<'_>>> {
    let mut tokens = Vec::new();
    let mut at = 0;
    loop {
        at = source.len() - source[at..].trim_start_matches(is_space).len();
        if at == source.len() {
            break;
        }
        let (token, length) =
            next_token(&source[at..]).map_err(|message| error_at(source, at, message))?;
        tokens.push((token, at..at + length));
        at += length;
    }
    if is_tag_path(&tokens) {
        for (token, _) in tokens.iter_mut().filter(|(token, _)| *token == TAG_SEPARATOR) {
            *token = Token::Symbol("/");
        }
    }
    tokens.push((Token::End, at..at));
    Ok(tokens)
}

const TAG_SEPARATOR: Token<'_> = Token::Compare(Comparison::Greater);

/// `Name ('>' Name)* ('>@' Name)?`, without spaces.
fn is_tag_path(tokens: &[Spanned<'_>]) -> bool {
    let touching = tokens.windows(2).all(|pair| pair[0].1.end == pair[1].1.start);
    let mut steps = tokens.rsplit(|(token, _)| *token == TAG_SEPARATOR).enumerate();
    touching
        && steps.all(|(from_end, step)| match step {
            [(Token::Name(_), _)] => true,
            [(Token::Symbol("@"), _), (Token::Name(_), _)] => from_end == 0,
            _ => false,
        })
}

/// The token that starts `text`, and its length.
fn next_token(text: &str) -> Result<(Token<'_>, usize), String> {
    match text.as_bytes() {
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
            let digits =
                |from: usize| from + text[from..].bytes().take_while(u8::is_ascii_digit).count();
            let whole = digits(0);
            let length = if text[whole..].starts_with('.') { digits(whole + 1) } else { whole };
            Ok((Token::Number(parse_number(&text[..length])), length))
        }
        [quote @ (b'"' | b'\''), ..] => match text[1..].split_once(char::from(*quote)) {
            Some((literal, _)) => Ok((Token::Literal(literal), literal.len() + 2)),
            None => Err(format!("this string has no closing {}", char::from(*quote))),
        },
        [b'$', ..] => match name_test(&text[1..]) {
            name if name.is_empty() || name.contains('*') => {
                Err("expected a name after `$`".into())
            }
            name => Ok((Token::Variable(name), name.len() + 1)),
        },
        _ => {
            if let Some(symbol) = SYMBOLS.into_iter().find(|symbol| text.starts_with(symbol)) {
                return Ok((Token::Symbol(symbol), symbol.len()));
            }
            if let Some((symbol, comparison)) = COMPARISONS.iter().find(|it| text.starts_with(it.0))
            {
                return Ok((Token::Compare(*comparison), symbol.len()));
            }
            match name_test(text) {
                "" => Err(stray_character(text.chars().next().unwrap_or_default())),
                name => Ok((Token::Name(name), name.len())),
            }
        }
    }
}

fn stray_character(character: char) -> String {
    let advice = match character {
        '&' => "; write `and`",
        '!' => "; write `not(...)` or `!=`",
        '%' => "; write `mod`",
        '‘' | '’' | '“' | '”' | '`' => "; strings take straight quotes",
        '\\' => "; steps are separated by `/`",
        '{' => "; give a namespace a prefix, or write `*:name`",
        _ => "",
    };
    format!("unexpected character {character:?}{advice}")
}

/// The `(NCName | '*') (':' (NCName | '*'))?` that starts `text`, or nothing.
fn name_test(text: &str) -> &str {
    let part = |text: &str| if text.starts_with('*') { 1 } else { ncname_length(text) };
    let first = part(text);
    match text[first..].strip_prefix(':').map(part) {
        Some(second) if first > 0 && second > 0 => &text[..first + 1 + second],
        _ => &text[..first],
    }
}

fn ncname_length(text: &str) -> usize {
    let continues = |character: char| match character {
        '-' | '_' | '.' => true,
        _ if character.is_ascii() => character.is_ascii_alphanumeric(),
        _ => is_ncname(&format!("_{character}")),
    };
    let length = text.find(|character| !continues(character)).unwrap_or(text.len());
    if is_ncname(&text[..length]) { length } else { 0 }
}
