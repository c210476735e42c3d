//! YAML as it was typed: its keys, and the backslashes of LaTeX in double quotes, where a parser
//! would read `"\beta"` as a backspace and `eta`.

/// The commands in which a capital follows `\n`.
const NEGATIONS: [&str; 5] = ["Rightarrow", "Leftarrow", "Leftrightarrow", "Vdash", "VDash"];

/// The value of a key, in which only `\"`, `\\`, `\uXXXX` and a `\n` that starts no command stay
/// escapes, however deep in it the string is.
pub fn keep_backslashes(mut value: &str) -> String {
    let mut kept = String::new();
    // The indentation of the line that began a block of text, in which quotes mean nothing.
    let mut block: Option<usize> = None;
    while !value.is_empty() {
        let line = value.split_inclusive('\n').next().unwrap_or(value);
        let indent = line.len() - line.trim_start().len();
        block = block.filter(|&outer| indent > outer);
        // What continues a value is indented further than its key, or than its dash.
        let (mut scalar, mut parent) = (line, 0);
        if !kept.is_empty() {
            let item = line.trim_start_matches([' ', '-']);
            (scalar, parent) = match key_of(item).filter(|_| !item.starts_with('"')) {
                Some((_, colon)) => {
                    (item[colon + 1..].trim_start_matches(' '), line.len() - item.len())
                }
                None => (item, indent),
            };
        }
        let start = line.len() - scalar.len();
        if block.is_none() && scalar.starts_with(['"', '\'', '[', '{']) {
            kept.push_str(&value[..start]);
            value = flow(&value[start..], &mut kept);
            continue;
        }
        if block.is_none() && !scalar.trim().is_empty() {
            block = Some(parent);
        }
        kept.push_str(line);
        value = &value[line.len()..];
    }
    kept
}

/// Copies a quoted string or a bracketed collection, and returns what follows it.
fn flow<'a>(mut text: &'a str, kept: &mut String) -> &'a str {
    let mut depth = 0;
    let mut may_quote = true;
    while let Some(character) = text.chars().next() {
        kept.push(character);
        text = &text[character.len_utf8()..];
        match character {
            '"' if may_quote => text = double_quoted(text, kept),
            '\'' if may_quote => {
                let mut length = 0;
                while let Some(quote) = text[length..].find('\'') {
                    length += quote + 1;
                    if !text[length..].starts_with('\'') {
                        break;
                    }
                    length += 1;
                }
                kept.push_str(&text[..length]);
                text = &text[length..];
            }
            '[' | '{' => depth += 1,
            ']' | '}' => depth -= 1,
            _ => {}
        }
        may_quote = "[{,:".contains(character) || may_quote && character.is_whitespace();
        if depth <= 0 {
            break;
        }
    }
    text
}

fn double_quoted<'a>(text: &'a str, kept: &mut String) -> &'a str {
    let (mut characters, mut in_mathematics) = (text.chars(), false);
    while let Some(character) = characters.next() {
        kept.push(character);
        let rest = characters.as_str();
        match (character, rest.as_bytes()) {
            ('"', _) => break,
            ('$', _) => in_mathematics = !in_mathematics && !rest.starts_with(char::is_numeric),
            ('\\', [b'"' | b'\\' | b'\n', ..]) => kept.extend(characters.next()),
            ('\\', [b'u', digits @ ..])
                if digits.len() >= 4 && digits[..4].iter().all(u8::is_ascii_hexdigit) => {}
            ('\\', [b'n', next, ..])
                if !(next.is_ascii_lowercase()
                    || next.is_ascii_uppercase() && in_mathematics
                    || NEGATIONS.iter().any(|name| rest[1..].starts_with(name))) => {}
            ('\\', _) => kept.push('\\'),
            _ => {}
        }
    }
    characters.as_str()
}

/// The key that a line starts with, and the length up to its colon.
pub fn key_of(line: &str) -> Option<(&str, usize)> {
    let colon = line.find(':')?;
    let key = line[..colon].trim_end().trim_matches(['"', '\'']);
    let is_key = key.starts_with(|c: char| c.is_alphabetic() || "_$".contains(c))
        && key.chars().all(|c| c.is_alphanumeric() || "-_.$".contains(c));
    is_key.then_some((key, colon))
}
