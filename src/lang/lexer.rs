//! Text to tokens. Characters that come with text pasted from a PDF become their ASCII forms here.

use crate::diagnostic::{Diagnostic, Result, Span};
use crate::expr::greek_name;

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Number(String),
    Name(String),
    /// A name after `idr.`, which means the built-in whatever the user has defined.
    Builtin(String),
    Text(String),
    /// An operator, a bracket or a keyword.
    Symbol(&'static str),
    Newline,
    End,
}

const QUALIFIER: &str = "idr.";

const KEYWORDS: [&str; 9] = ["assert", "for", "in", "if", "and", "or", "not", "true", "false"];

/// Spellings with their meanings, longer ones before their prefixes.
#[rustfmt::skip]
const SYMBOLS: [(&str, &str); 33] = [
    ("(", "("), (")", ")"), ("**", "^"), ("*", "*"), ("+", "+"), ("-", "-"), ("/", "/"), ("^", "^"),
    (",", ","), ("[", "["), ("]", "]"), ("==", "=="), ("=", "="), ("!=", "!="), ("<=", "<="),
    (">=", ">="), ("<", "<"), (">", ">"), ("..", ".."), (";", ";"), ("−", "-"), ("–", "-"),
    ("‐", "-"), ("·", "*"), ("⋅", "*"), ("×", "*"), ("∗", "*"), ("÷", "/"), ("∕", "/"), ("≠", "!="),
    ("≤", "<="), ("≥", ">="), ("!", "!"),
];

/// Splits `source`, which begins at byte `offset` of its file. The last token is [`Token::End`].
pub fn tokenize(source: &str, offset: usize) -> Result<Vec<(Token, Span)>> {
    let mut tokens: Vec<(Token, Span)> = Vec::new();
    let (mut position, mut open_brackets) = (0, 0_usize);
    while let Some(character) = source[position..].chars().next() {
        let rest = &source[position..];
        let start = offset + position;
        let here = start..start + character.len_utf8();
        let (token, length) = match character {
            '\n' => {
                let continues =
                    open_brackets > 0 || tokens.last().is_none_or(|last| expects_more(&last.0));
                ((!continues).then_some(Token::Newline), 1)
            }
            '#' => (None, rest.find('\n').unwrap_or(rest.len())),
            '\u{200b}' | '\u{2060}' | '\u{feff}' => (None, character.len_utf8()),
            _ if character.is_whitespace() => (None, character.len_utf8()),
            '"' | '“' => {
                text(rest).map(|(text, n)| (Some(Token::Text(text)), n)).map_err(|e| e.at(here))?
            }
            _ if number_length(rest) > 0 => {
                let length = number_length(rest);
                (Some(Token::Number(rest[..length].to_ascii_lowercase())), length)
            }
            _ if let Some(after) = rest.strip_prefix(QUALIFIER)
                && after.starts_with(starts_name) =>
            {
                let (name, length) = name(after);
                (Some(Token::Builtin(name)), QUALIFIER.len() + length)
            }
            _ if starts_name(character) => {
                let (name, length) = name(rest);
                let keyword = KEYWORDS.into_iter().find(|&keyword| keyword == name);
                (Some(keyword.map_or(Token::Name(name), Token::Symbol)), length)
            }
            _ => match SYMBOLS.iter().find(|symbol| rest.starts_with(symbol.0)) {
                Some(&(spelling, meaning)) => (Some(Token::Symbol(meaning)), spelling.len()),
                None => return Err(unknown(character).at(here)),
            },
        };
        match token {
            Some(Token::Symbol("(" | "[")) => open_brackets += 1,
            Some(Token::Symbol(")" | "]")) => open_brackets = open_brackets.saturating_sub(1),
            _ => {}
        }
        tokens.extend(token.map(|token| (token, (start..start + length).into())));
        position += length;
    }
    let end = tokens.last().map_or(offset, |last| last.1.end);
    tokens.push((Token::End, (end..end).into()));
    Ok(tokens)
}

/// Whether the last statement of `source` goes on in the next line.
pub fn is_incomplete(source: &str) -> bool {
    let tokens = tokenize(&format!("{source}\n"), 0).unwrap_or_default();
    tokens.iter().rev().nth(1).is_some_and(|last| last.0 != Token::Newline)
}

fn expects_more(token: &Token) -> bool {
    matches!(token, Token::Symbol(symbol) if !matches!(*symbol, ")" | "]" | ";" | "!" | "true" | "false"))
}

fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let digits = |from: usize| bytes.iter().skip(from).take_while(|b| b.is_ascii_digit()).count();
    let mut length = digits(0);
    if bytes.get(length) == Some(&b'.') && digits(length + 1) > 0 {
        length += 1 + digits(length + 1);
    }
    if length > 0 && matches!(bytes.get(length), Some(b'e' | b'E')) {
        let first = length + 1 + usize::from(matches!(bytes.get(length + 1), Some(b'+' | b'-')));
        if digits(first) > 0 {
            length = first + digits(first);
        }
    }
    length
}

fn starts_name(character: char) -> bool {
    character.is_ascii_alphabetic() || character == '_' || greek_name(character).is_some()
}

/// A Greek letter is spelled out, which keeps the text form in ASCII.
fn name(text: &str) -> (String, usize) {
    let greek = text.chars().next().and_then(|first| Some((greek_name(first)?, first.len_utf8())));
    let (head, start) = greek.unwrap_or(("", 0));
    // `αx` is a product with its star missing, not the name `alphax`.
    let is_complete = start > 0 && text[start..].starts_with(|c: char| c.is_ascii_alphabetic());
    let tail = text[start..]
        .bytes()
        .take_while(|&b| !is_complete && (b.is_ascii_alphanumeric() || b == b'_'));
    let end = start + tail.count();
    (format!("{head}{}", &text[start..end]), end)
}

/// The name that `text` is, for a setting that declares names.
pub fn read_name(text: &str) -> Result<String> {
    match tokenize(text, 0).as_deref() {
        Ok([(Token::Name(name), _), _]) if !text.contains('#') => Ok(name.clone()),
        _ => Err(Diagnostic::error(format!("`{text}` cannot be a name"))
            .hint("a name is a letter followed by letters, digits and `_`, and is not a keyword")),
    }
}

/// Only `\"`, `\\` and `\u{…}` are escapes, so that `"$\alpha$"` means what it says.
fn text(source: &str) -> Result<(String, usize)> {
    let closer = if source.starts_with('"') { '"' } else { '”' };
    let mut rest = &source[source.chars().next().map_or(0, char::len_utf8)..];
    let mut text = String::new();
    loop {
        let (character, length) = match rest.chars().next() {
            None | Some('\n') => {
                return Err(Diagnostic::error("this string is never closed")
                    .hint("end it with `\"` on the same line"));
            }
            Some(last) if last == closer => {
                return Ok((text, source.len() - rest.len() + last.len_utf8()));
            }
            _ if rest.starts_with("\\\"") => ('"', 2),
            _ if rest.starts_with("\\\\") => ('\\', 2),
            Some(other) => code_point(rest).unwrap_or((other, other.len_utf8())),
        };
        text.push(character);
        rest = &rest[length..];
    }
}

fn code_point(text: &str) -> Option<(char, usize)> {
    let rest = text.strip_prefix("\\u{")?;
    let digits = rest.bytes().take(7).position(|b| b == b'}').filter(|&n| n > 1)?;
    Some((char::from_u32(u32::from_str_radix(&rest[..digits], 16).ok()?)?, digits + 4))
}

fn unknown(character: char) -> Diagnostic {
    let hint = match character {
        '\'' | '′' | '’' | '∂' => "a derivative is `D(f)`, and a string is in double quotes",
        '∫' => "an integral is `Int(f)`",
        '√' => "a root is `sqrt(p)`",
        '{' | '}' => "group with round brackets, as in `x^(n + 1)`",
        '\\' | '$' => "a block is not LaTeX: write `Int(1/x)`",
        '²' | '³' | '¹' | '⁰' | '⁴'..='⁹' | '⁻' => "a power is written `x^2`",
        '%' => "a comment starts with `#`",
        ':' => "a definition is `f = …`, and an option line starts with `#|`",
        '&' => "conditions are joined with `and` and `or`",
        '|' => "conditions are joined with `or`, and the absolute value of a real f is `sqrt(f^2)`",
        '.' => "a decimal has digits after its point, and a range is `1..5`",
        _ => "names are ASCII or one Greek letter, and the operators are `+ - * / ^`",
    };
    Diagnostic::error(format!(
        "unexpected character `{}`",
        character.escape_debug().to_string().replace("\\'", "'").replace("\\\\", "\\")
    ))
    .hint(hint)
}
