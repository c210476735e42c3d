//! Users' text as Markdown that prints it and does nothing else, in any dialect.

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

/// What could end an address in Markdown, or a cell around it.
const IN_ADDRESS: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'(')
    .add(b')')
    .add(b'<')
    .add(b'>')
    .add(b'"')
    .add(b'\\')
    .add(b'|')
    .add(b'$');
const IN_PATH: &AsciiSet = &IN_ADDRESS.add(b'%').add(b'#').add(b'?').add(b'&');

pub fn text(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        let character = if character.is_ascii_whitespace() { ' ' } else { character };
        let is_doubled = escaped.ends_with(character);
        if "\\`*_{}[]<>#|$@~^&\"".contains(character) || is_doubled && "-.=:".contains(character) {
            escaped.push('\\');
        }
        if character != ' ' || !is_doubled {
            escaped.push(character);
        }
    }
    escaped
}

/// A line that starts no list, heading or table, whatever its text starts with.
pub fn line(markdown: &str) -> String {
    let markdown = markdown.trim_matches(' ');
    let rest = markdown.trim_start_matches(|c: char| c.is_ascii_alphanumeric());
    let word = &markdown[..markdown.len() - rest.len()];
    let is_counter = word.len() == 1
        || word.chars().all(|c| c.is_ascii_digit())
        || word.chars().all(|c| "ivxlcdm".contains(c.to_ascii_lowercase()));
    let is_mark = match word {
        "" => rest.starts_with(['-', '+', '=', ':', '(', '%']),
        "Table" | "table" => rest.starts_with(':'),
        _ => {
            is_counter
                && rest.starts_with(['.', ')'])
                && rest[1..].chars().next().is_none_or(|next| next == ' ')
        }
    };
    format!("{word}{}{rest}", if is_mark { "\\" } else { "" })
}

/// Appends `next` so that the joint makes no markup, and undoes none.
pub fn join(markdown: &mut String, next: &str) {
    let (last, first) = (markdown.chars().last(), next.chars().next());
    let is_escaped = markdown[..markdown.len() - last.map_or(0, char::len_utf8)].ends_with('\\');
    match (last, first) {
        // Pandoc takes `$x$2` for money, and two formulas in a row for a display.
        (Some('$'), Some('0'..='9' | '$')) if !is_escaped => markdown.push_str("<!-- -->"),
        (Some('!'), Some('[')) => markdown.insert(markdown.len() - 1, '\\'),
        (Some(']'), Some('(')) if !is_escaped => markdown.push('\\'),
        (Some(']'), Some(':')) if markdown.starts_with("[^") => markdown.push('\\'),
        (Some(' '), Some(' ')) => _ = markdown.pop(),
        _ => {}
    }
    markdown.push_str(next);
}

/// More backticks in a row than `code` has, and at least `least`.
fn backticks(code: &str, least: usize) -> String {
    "`".repeat(code.split(|c| c != '`').map(|run| run.len() + 1).fold(least, usize::max))
}

pub fn code(code: &str) -> String {
    let (ticks, pad) = (backticks(code, 1), if code.contains('`') { " " } else { "" });
    format!("{ticks}{pad}{}{pad}{ticks}", code.replace('\n', " "))
}

pub fn fence(info: &str, code: &str) -> String {
    let ticks = backticks(code, 3);
    format!("{ticks}{}\n{}\n{ticks}", info.replace('`', ""), code.trim_matches('\n'))
}

pub fn address(url: &str) -> String {
    utf8_percent_encode(url, IN_ADDRESS).to_string()
}

pub fn path(path: &str) -> String {
    utf8_percent_encode(path, IN_PATH).to_string()
}

/// `markdown` with `first` before its first line, and `rest` before the others.
pub fn prefixed(first: &str, rest: &str, markdown: &str) -> String {
    let prefixes = std::iter::once(first).chain(std::iter::repeat(rest));
    let lines = markdown.split('\n').zip(prefixes).map(|(line, prefix)| match line {
        "" => prefix.trim_end().into(),
        _ => format!("{prefix}{line}"),
    });
    lines.collect::<Vec<String>>().join("\n")
}

/// A pipe table, whose first row is the header. `rules` are the `---` or `--:` of its columns.
pub fn table(rows: &[Vec<String>], rules: &[&str]) -> String {
    let line = |cells: Vec<&str>| format!("| {} |", cells.join(" | "));
    let mut lines: Vec<_> =
        rows.iter().map(|row| line(row.iter().map(String::as_str).collect())).collect();
    lines.insert(lines.len().min(1), line(rules.into()));
    lines.join("\n")
}
