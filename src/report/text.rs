//! Users' text as LaTeX that prints it and does nothing else, and their mathematics made safe.
//!
//! Each function adds the characters that it cannot set to `unset`.

use super::unicode::{Glyph, glyph, math_accent, text_accent};
use crate::diagnostic::Diagnostic;
use crate::worksheet::split_mathematics;

/// A longer run without a blank gets places to break.
const LONGEST_WORD: usize = 20;
const BETWEEN_BREAKS: usize = 6;

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Prose,
    /// Blanks and quotes are kept as they are.
    Code,
    /// Inside a box, which cannot break.
    Boxed,
}

fn placeholder(character: char, unset: &mut Vec<char>) -> String {
    unset.push(character);
    format!("\\mbox{{[U+{:04X}]}}\\allowbreak{{}}", u32::from(character))
}

pub fn cannot_set(character: char) -> Diagnostic {
    let code = u32::from(character);
    Diagnostic::warning(format!(
        "LaTeX has no character `{}` here, so [U+{code:04X}] stands in for it",
        character.escape_debug()
    ))
    .hint("write it as LaTeX, in mathematics or in a `{=latex}` fence")
}

/// Puts a combining accent that has no composed form, as in x̄, on the letter before it.
fn accent_last_letter(latex: &mut String, accent: Option<&str>) -> bool {
    let stem = latex.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let Some(accent) = accent.filter(|_| stem.len() < latex.len() && !stem.ends_with('\\')) else {
        return false;
    };
    latex.insert_str(latex.len() - 1, &format!("\\{accent}{{"));
    latex.push('}');
    true
}

/// Joins `^{2}` to a superscript that `latex` ends in, and likewise for subscripts.
fn attach_script(latex: &mut String, script: &str) {
    let opening =
        latex.strip_suffix('}').and_then(|rest| rest.rfind(['{', '}'])).filter(|&at| at > 0);
    match (opening.and_then(|at| latex.get(at - 1..=at)), script.split_at_checked(2)) {
        (Some(last), Some((mark, content))) if last == mark => {
            latex.replace_range(latex.len() - 1.., content)
        }
        _ => latex.push_str(script),
    }
}

fn push_character(latex: &mut String, character: char, mode: Mode, unset: &mut Vec<char>) {
    let command = match character {
        '\\' => "\\textbackslash{}",
        '~' => "\\textasciitilde{}",
        '^' => "\\textasciicircum{}",
        '<' => "\\textless{}",
        '>' => "\\textgreater{}",
        '|' => "\\textbar{}",
        '`' => "\\textasciigrave{}",
        '"' => "\\UseTextSymbol{T1}{\\textquotedbl}",
        '\'' if mode == Mode::Code => "\\textquotesingle{}",
        ' ' if mode == Mode::Code => "\\ ",
        '\t' if mode == Mode::Code => "\\ \\ \\ \\ ",
        '\t' | '\n' | '\x0c' => " ",
        '{' | '}' | '$' | '&' | '#' | '%' | '_' => return latex.extend(['\\', character]),
        // Doubled, these would join into another character.
        '-' | '\'' | ',' if latex.ends_with(character) => {
            return latex.extend(['{', '}', character]);
        }
        ' '..='~' => return latex.push(character),
        _ if accent_last_letter(latex, text_accent(character)) => return,
        _ => &match glyph(character) {
            Some(Glyph::Text(text)) => text,
            Some(Glyph::Math(math)) => format!("\\ensuremath{{{math}}}"),
            None => placeholder(character, unset),
        },
    };
    latex.push_str(command);
}

pub fn escape(text: &str, mode: Mode, unset: &mut Vec<char>) -> String {
    let mut latex = String::with_capacity(text.len());
    for word in text.split_inclusive(char::is_whitespace) {
        let breaks =
            mode != Mode::Boxed && word.len() > LONGEST_WORD && word.chars().count() > LONGEST_WORD;
        let mut run = 0;
        for character in word.chars() {
            push_character(&mut latex, character, mode, unset);
            run += if character.is_alphanumeric() { 1 } else { BETWEEN_BREAKS };
            if breaks && run >= BETWEEN_BREAKS && !character.is_whitespace() {
                latex.push_str(if character.is_alphanumeric() {
                    "\\idrbreak4"
                } else {
                    "\\idrbreak2"
                });
                run = 0;
            }
        }
    }
    latex
}

/// A string of the language: text, with mathematics between `$` signs.
pub fn string(text: &str, unset: &mut Vec<char>) -> String {
    let pieces = split_mathematics(text).into_iter().map(|(is_math, piece)| {
        match is_math && unbalanced(piece).is_none() {
            true => format!("${}$", mathematics(piece, false, unset)),
            false => escape(piece, Mode::Prose, unset),
        }
    });
    pieces.collect()
}

/// The words of a string, each with its width, for use inside a formula.
pub fn words_in_math(text: &str, unset: &mut Vec<char>) -> Vec<(String, usize)> {
    let mut words = Vec::new();
    for (is_math, piece) in split_mathematics(text) {
        if is_math && unbalanced(piece).is_none() {
            words.push((mathematics(piece, false, unset), piece.len()));
            continue;
        }
        for word in piece.split_whitespace() {
            for part in word.chars().collect::<Vec<_>>().chunks(LONGEST_WORD + BETWEEN_BREAKS) {
                words.push((
                    format!("\\text{{{}}}", escape(&String::from_iter(part), Mode::Boxed, unset)),
                    part.len(),
                ));
            }
        }
    }
    words
}

/// Where a brace has no partner.
pub fn unbalanced(math: &str) -> Option<usize> {
    let (mut open, mut bytes) = (Vec::new(), math.bytes().enumerate());
    while let Some((position, byte)) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'{' => open.push(position),
            b'}' if open.pop().is_none() => return Some(position),
            _ => {}
        }
    }
    open.pop()
}

/// Typed mathematics, with no blank line and nothing beyond ASCII. A `%` starts a comment only in a
/// display of several lines, and not after a digit.
pub fn mathematics(math: &str, is_display: bool, unset: &mut Vec<char>) -> String {
    let has_comments = is_display && math.contains('\n');
    let has_columns = is_display || math.contains("\\begin");
    let has_definitions = math.contains("command") || math.contains("\\def");
    let has_text = math.contains("\\text") || math.contains("\\mbox");
    let mut lines = Vec::new();
    for line in math.lines() {
        let (mut latex, mut characters) = (String::new(), line.trim().chars().peekable());
        while let Some(character) = characters.next() {
            match character {
                '\\' => latex.extend(['\\', characters.next_if(char::is_ascii).unwrap_or(' ')]),
                '%' if has_comments && !latex.ends_with(|c: char| c.is_ascii_digit()) => break,
                '#' if has_definitions && characters.peek().is_some_and(char::is_ascii_digit) => {
                    latex.push('#')
                }
                '%' | '#' => latex.extend(['\\', character]),
                '&' if !has_columns => latex.push_str("\\&"),
                '\x0c' => latex.push(' '),
                _ if character.is_ascii() => latex.push(character),
                _ if accent_last_letter(&mut latex, math_accent(character)) => {}
                _ => match glyph(character) {
                    Some(Glyph::Math(script)) if script.starts_with("{}") && !has_text => {
                        attach_script(&mut latex, &script[2..])
                    }
                    Some(Glyph::Math(symbol)) => latex += &format!("\\ensuremath{{{symbol}}}"),
                    Some(Glyph::Text(text)) => latex += &format!("\\text{{{text}}}"),
                    None => latex += &placeholder(character, unset),
                },
            }
        }
        lines.extend(Some(latex).filter(|line| !line.trim().is_empty()));
    }
    lines.join("\n")
}

/// Breaks long lines of generated LaTeX, for the sake of TeX's buffer and of readable differences.
pub fn wrap(latex: &str) -> String {
    const LINE: usize = 100;
    let (mut wrapped, mut column) = (String::with_capacity(latex.len()), 0);
    for word in latex.split_inclusive([' ', '\n']) {
        column += word.len();
        match word
            .strip_suffix(' ')
            .filter(|word| column > LINE && !word.is_empty() && !word.ends_with('\\'))
        {
            Some(word) => wrapped.extend([word, "\n"]),
            None if word.trim().is_empty() && wrapped.ends_with('\n') && word != "\n" => {}
            None => wrapped.push_str(word),
        }
        column = if wrapped.ends_with('\n') { 0 } else { column };
    }
    wrapped
}
