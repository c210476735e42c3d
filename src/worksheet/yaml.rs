//! YAML to keys with strings. The only file that uses `serde_yaml`.
//!
//! Each key is parsed on its own, which gives it a position, and as a string, which keeps long
//! integers and dates as they were typed.

use std::collections::BTreeMap;

use serde::de::{DeserializeOwned, IgnoredAny};
use serde_yaml::Value;

use super::yaml_text::{keep_backslashes, key_of};
use crate::diagnostic::{Diagnostic, Result, Span};

/// The parser's time grows with the square of the depth.
const MOST_BRACKETS: usize = 1000;

#[derive(Clone)]
pub struct Entry {
    /// In lower case, with `-` for `_`.
    pub key: String,
    pub value: Field,
    pub key_span: Span,
    pub span: Span,
    /// Where a `#` cuts an unquoted value short.
    pub comment: Option<usize>,
}

#[derive(Clone)]
pub enum Field {
    Text(String),
    List(Vec<String>),
    Other,
    /// An error only to whoever asks for it, since another tool may understand it.
    Unreadable(Box<Diagnostic>),
}

/// The name of a person who is given as a string or with several fields.
fn name(person: &Value) -> Option<String> {
    let parts = ["given", "given-names", "non-dropping-particle", "family", "family-names"];
    match person.get("name").or(person.get("literal")) {
        Some(inner) => name(inner),
        None if person.is_mapping() => {
            let parts: Vec<_> =
                parts.iter().filter_map(|part| person.get(part)?.as_str()).collect();
            (!parts.is_empty()).then(|| parts.join(" "))
        }
        None => person.as_str().map(String::from),
    }
}

fn names(people: Value) -> Option<Vec<String>> {
    people
        .as_sequence()
        .map_or(std::slice::from_ref(&people), Vec::as_slice)
        .iter()
        .map(name)
        .collect()
}

/// Like [`key_of`], but for the keys of several words that note-taking programs write.
fn entry_key(line: &str) -> Option<(&str, usize)> {
    key_of(line).or_else(|| {
        let (key, rest) = line.split_once(':')?;
        let is_word = |word: &str| key_of(&format!("{word}:")).is_some();
        (key.split(' ').all(is_word) && rest.starts_with([' ', '\n'])).then_some((key, key.len()))
    })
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
        |line: &str| columns(line) <= columns(first_line) && entry_key(line.trim_start()).is_some();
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
    let (key, colon) = entry_key(text).unwrap_or_default();
    let rest = text[colon + 1..].trim_start_matches([' ', '\t', '\u{a0}']);
    let start = offset + text.len() - rest.trim_start().len();
    let span = Span::from(start..(offset + text.trim_end().len()).max(start));
    let is_plain = !rest.starts_with(['"', '\'', '|', '>', '\n']);
    let comment = rest
        .lines()
        .next()
        .and_then(|line| line.find(" #").or(line.starts_with('#').then_some(0)))
        .filter(|_| is_plain);
    let value = field(&format!("key: {}\n", keep_backslashes(rest).trim_end()));
    // A line that is not indented may be a mistyped key of ours, and must not get lost.
    let is_whole = rest.lines().skip(1).all(|line| !line.starts_with(char::is_alphanumeric));
    let value = match value.map_err(|error| error.at(span)) {
        Err(error) if is_whole => Field::Unreadable(error.into()),
        value => value?,
    };
    let key_span = (offset..offset + colon).into();
    Ok(Entry {
        key: key.to_lowercase().replace('_', "-"),
        value,
        key_span,
        span,
        comment: comment.map(|at| start + at),
    })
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
        None => match read(yaml).or_else(|| read(yaml).and_then(names)) {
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
            Field::Unreadable(error) => Err((**error).clone()),
            _ => Err(self.invalid("one value")),
        }
    }

    pub fn texts(&self) -> Result<Vec<&str>> {
        match &self.value {
            Field::Text(text) => {
                Ok(Vec::from_iter(Some(text.trim()).filter(|text| !text.is_empty())))
            }
            Field::List(items) => Ok(items.iter().map(|item| item.trim()).collect()),
            Field::Unreadable(error) => Err((**error).clone()),
            Field::Other => Err(self.invalid("a value or a list of values")),
        }
    }

    /// A list, which may also be written `a, b`.
    pub fn words(&self) -> Result<Vec<&str>> {
        Ok(self.texts()?.into_iter().flat_map(|text| text.split(',')).map(str::trim).collect())
    }
}
