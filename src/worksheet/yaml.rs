//! YAML to keys with strings. The only file that uses `serde_yaml`.
//!
//! Each key is parsed on its own, which gives it a position, and as a string, which keeps long
//! integers and dates as they were typed.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};

use crate::diagnostic::{Diagnostic, Result, Span};

/// The parser's time grows with the square of the depth.
const MOST_BRACKETS: usize = 1000;

pub struct Entry {
    /// In lower case, with `-` for `_`.
    pub key: String,
    pub value: Field,
    pub key_span: Span,
    pub span: Span,
    /// Where a `#` cuts an unquoted value short.
    pub comment: Option<usize>,
}

pub enum Field {
    Text(String),
    List(Vec<String>),
    Other,
}

#[derive(Deserialize)]
struct Person {
    name: String,
}

/// The key that a line starts with, and the length up to its colon.
pub fn key_of(line: &str) -> Option<(&str, usize)> {
    let colon = line.find(':')?;
    let key = line[..colon].trim_end().trim_matches(['"', '\'']);
    let is_key = key.starts_with(char::is_alphabetic)
        && key.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c));
    is_key.then_some((key, colon))
}

/// The entries of a mapping that begins at byte `offset` of its file.
pub fn entries(text: &str, offset: usize, diagnostics: &mut Vec<Diagnostic>) -> Vec<Entry> {
    let indent = |line: &str| line.len() - line.trim_start().len();
    let content: Vec<_> = super::lines(text)
        .filter(|line| !matches!(line.1.trim_start().chars().next(), None | Some('#')))
        .collect();
    let Some(&(first, first_line)) = content.first() else { return Vec::new() };
    let columns = |line: &str| line[..indent(line)].chars().count();
    let starts_entry =
        |line: &str| columns(line) <= columns(first_line) && key_of(line.trim_start()).is_some();
    if !starts_entry(first_line) {
        let place =
            offset + first + indent(first_line)..offset + first + first_line.trim_end().len();
        diagnostics.push(
            Diagnostic::error("expected `key: value`")
                .hint("for example `ring: rational`")
                .at(place),
        );
    }
    let starts: Vec<_> = content
        .iter()
        .filter(|line| starts_entry(line.1))
        .map(|line| line.0 + indent(line.1))
        .collect();
    let mut entries: Vec<Entry> = Vec::new();
    let mut seen = std::collections::HashSet::new();
    for (i, &start) in starts.iter().enumerate() {
        match entry(&text[start..starts.get(i + 1).copied().unwrap_or(text.len())], offset + start)
        {
            Ok(entry) if !seen.insert(entry.key.clone()) => {
                diagnostics.push(
                    Diagnostic::error(format!("`{}` is given twice", entry.key))
                        .hint("keep one")
                        .at(entry.key_span),
                );
            }
            Ok(entry) => entries.push(entry),
            Err(error) => diagnostics.push(error),
        }
    }
    entries
}

fn entry(text: &str, offset: usize) -> Result<Entry> {
    let (key, colon) = key_of(text).unwrap_or_default();
    let rest = text[colon + 1..].trim_start_matches([' ', '\t', '\u{a0}']);
    let start = offset + text.len() - rest.trim_start().len();
    let span = Span::from(start..(offset + text.trim_end().len()).max(start));
    let is_plain = !rest.starts_with(['"', '\'', '|', '>', '\n']);
    let comment = rest
        .lines()
        .next()
        .and_then(|line| line.find(" #").or(line.starts_with('#').then_some(0)))
        .filter(|_| is_plain);
    let yaml = format!(
        "key: {}\n",
        if rest.starts_with('"') { keep_backslashes(rest) } else { rest.into() }.trim_end()
    );
    let value = field(&yaml).map_err(|error| error.at(span))?;
    let key_span = (offset..offset + colon).into();
    Ok(Entry {
        key: key.to_lowercase().replace('_', "-"),
        value,
        key_span,
        span,
        comment: comment.map(|at| start + at),
    })
}

/// YAML would read `"\beta"` as a backspace and `eta`. Only `\"`, `\\`, `\uXXXX` and a `\n` that
/// does not start a command stay escapes.
fn keep_backslashes(text: &str) -> String {
    let mut kept = String::new();
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        kept.push(character);
        let rest = characters.as_str().as_bytes();
        match (character, rest) {
            ('\\', [b'"' | b'\\' | b'\n', ..]) => kept.extend(characters.next()),
            ('\\', [b'u', digits @ ..])
                if digits.len() >= 4 && digits[..4].iter().all(u8::is_ascii_hexdigit) => {}
            ('\\', [b'n', next, ..]) if !next.is_ascii_lowercase() => {}
            ('\\', _) => kept.push('\\'),
            _ => {}
        }
    }
    kept
}

fn read<T: DeserializeOwned>(yaml: &str) -> Option<T> {
    serde_yaml::from_str::<BTreeMap<String, T>>(yaml)
        .ok()
        .filter(|map| map.len() == 1)?
        .into_values()
        .next()
}

fn field(yaml: &str) -> Result<Field> {
    if yaml.bytes().filter(|byte| b"[{".contains(byte)).count() > MOST_BRACKETS {
        return Err(Diagnostic::error(format!(
            "this value exceeds the limit of {MOST_BRACKETS} brackets"
        ))
        .hint("move long LaTeX into a file and `\\input` it"));
    }
    let quote = "if this is text, put it in single quotes";
    // `@` is as good as `&` and `*` inside a string, and an error where they make an anchor or alias.
    if yaml.contains(['&', '*'])
        && let Err(error) = serde_yaml::from_str::<IgnoredAny>(&yaml.replace(['&', '*'], "@"))
        && error
            .location()
            .is_some_and(|at| matches!(yaml.as_bytes().get(at.index()), Some(b'&' | b'*')))
    {
        return Err(Diagnostic::error(
            "YAML anchors and aliases are refused, since they can expand without limit",
        )
        .hint(format!("write the value out; {quote}")));
    }
    let field = match read::<Option<String>>(yaml) {
        Some(text) => Field::Text(text.unwrap_or_default()),
        None => match read(yaml).or_else(|| {
            read::<Vec<Person>>(yaml).map(|people| people.into_iter().map(|p| p.name).collect())
        }) {
            Some(items) => Field::List(items),
            None => match serde_yaml::from_str::<BTreeMap<String, IgnoredAny>>(yaml) {
                Ok(map) if map.len() == 1 => Field::Other,
                Ok(_) => {
                    return Err(Diagnostic::error(
                        "a line after this key is not a known `key: value`",
                    )
                    .hint("indent a line that continues a value"));
                }
                Err(error) => {
                    let error = error.to_string();
                    let reason = error
                        .split(" at line")
                        .next()
                        .unwrap_or_default()
                        .trim_start_matches("key: ");
                    return Err(
                        Diagnostic::error(format!("this is not valid YAML: {reason}")).hint(quote)
                    );
                }
            },
        },
    };
    let is_garbled =
        |text: &String| text.contains(|c: char| c.is_control() && c != '\n' && c != '\t');
    match &field {
        Field::Text(text) if is_garbled(text) => {}
        Field::List(items) if items.iter().any(is_garbled) => {}
        _ => return Ok(field),
    }
    Err(Diagnostic::error("a backslash in double quotes makes a control character here")
        .hint("use single quotes"))
}

impl Entry {
    pub fn invalid(&self, expected: &str) -> Diagnostic {
        Diagnostic::error(format!("`{}` takes {expected}", self.key))
            .hint("if this is text, put it in single quotes")
            .at(self.span)
    }

    pub fn text(&self) -> Result<&str> {
        match &self.value {
            Field::Text(text) => Ok(text.trim()),
            _ => Err(self.invalid("one value")),
        }
    }

    pub fn texts(&self) -> Result<Vec<&str>> {
        match &self.value {
            Field::Text(text) => {
                Ok(Vec::from_iter(Some(text.trim()).filter(|text| !text.is_empty())))
            }
            Field::List(items) => Ok(items.iter().map(|item| item.trim()).collect()),
            Field::Other => Err(self.invalid("a value or a list of values")),
        }
    }

    /// A list, which may also be written `a, b`.
    pub fn words(&self) -> Result<Vec<&str>> {
        Ok(self.texts()?.into_iter().flat_map(|text| text.split(',')).map(str::trim).collect())
    }
}
