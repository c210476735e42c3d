//! Finds what Markdown must not look into: mathematics, and the inline markup of other dialects.

use std::ops::Range;

use pulldown_cmark::Tag;
use rustc_hash::FxHashMap;

use super::atom::{Atom, Shelter};
use super::items::Item;
use super::marks::{self, is_line_start};
use super::shelters::inline_program;
use super::theorems::Theorems;
use super::{citations, latex};
use crate::diagnostic::Diagnostic;

/// Environments that start mathematics themselves.
const OUTER_ENVIRONMENTS: [&str; 8] =
    ["equation", "align", "alignat", "flalign", "gather", "multline", "eqnarray", "displaymath"];
/// Environments that need mathematics around them.
const INNER_ENVIRONMENTS: [&str; 12] = [
    "aligned",
    "alignedat",
    "gathered",
    "split",
    "cases",
    "array",
    "matrix",
    "pmatrix",
    "bmatrix",
    "Bmatrix",
    "vmatrix",
    "Vmatrix",
];

/// Looking further for the end of `$…$` or `[@…]` would make a file of openers take quadratic time.
const LONGEST_INLINE: usize = 4000;

pub struct Scanner<'a> {
    text: &'a str,
    /// Present in Markdown, where there is more to find than mathematics.
    theorems: Option<&'a Theorems>,
    /// For each closing delimiter, a position before which it is known not to occur.
    missing: FxHashMap<String, usize>,
    pub warnings: Vec<(Diagnostic, Range<usize>)>,
}

fn near(text: &str) -> &str {
    &text[..text.floor_char_boundary(LONGEST_INLINE)]
}

fn environment_name(text: &str) -> Option<&str> {
    let rest = text.strip_prefix("\\begin{")?;
    Some(&rest[..rest.bytes().take(30).position(|byte| byte == b'}')?])
}

fn is_outer(name: &str) -> bool {
    OUTER_ENVIRONMENTS.contains(&name.trim_end_matches('*')) || name == "subequations"
}

pub fn starts_with_outer_environment(latex: &str) -> bool {
    let latex = latex.trim_start_matches(|c: char| c.is_whitespace() || c == '>');
    environment_name(latex).is_some_and(is_outer)
}

/// Whether `\[…\]` around `inner` are the escaped brackets of CommonMark, as in `\[12\]`.
fn are_brackets(before: &str, inner: &str, after: &str) -> bool {
    let is_alone =
        is_line_start(before) && after.trim_start_matches([' ', '.', ',']).starts_with('\n');
    let is_padded = inner.starts_with(char::is_whitespace) || inner.ends_with(char::is_whitespace);
    let pieces = split_mathematics(inner);
    let mut text = pieces.iter().filter(|piece| !piece.0).flat_map(|piece| piece.1.chars());
    !is_alone && !is_padded && !text.any(|c| "\\^_=+<>{(|≤≥≠∈".contains(c))
}

/// A string as pieces of text and of mathematics, the latter marked `true`.
pub fn split_mathematics(text: &str) -> Vec<(bool, &str)> {
    let (mut pieces, mut position) = (Vec::new(), 0);
    for (range, atom) in Scanner::new(text, None).scan(&[]) {
        if let Atom::Math { inner, is_environment: false, .. } = atom {
            pieces.extend([(false, &text[position..range.start]), (true, &text[inner])]);
            position = range.end;
        }
    }
    pieces.push((false, &text[position..]));
    pieces
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, theorems: Option<&'a Theorems>) -> Scanner<'a> {
        Scanner { text, theorems, missing: FxHashMap::default(), warnings: Vec::new() }
    }

    /// The atoms in order. `shelters` ascend by their starts.
    pub fn scan(&mut self, shelters: &[Shelter]) -> Vec<(Range<usize>, Atom)> {
        let walls: Vec<_> = shelters
            .iter()
            .filter(|shelter| !shelter.is_passable)
            .map(|shelter| shelter.range.start)
            .collect();
        let (mut atoms, mut position, mut shelters) = (Vec::new(), 0, shelters.iter().peekable());
        while let Some(skipped) = self
            .text
            .as_bytes()
            .get(position..)
            .and_then(|rest| rest.iter().position(|b| b"$\\[@!^~=%{(:".contains(b)))
        {
            position += skipped;
            crate::limits::tick();
            while shelters.next_if(|shelter| shelter.range.end <= position).is_some() {}
            if let Some(shelter) = shelters.next_if(|shelter| shelter.range.start <= position) {
                position = shelter.range.end;
                continue;
            }
            let wall = walls
                .get(walls.partition_point(|&wall| wall <= position))
                .copied()
                .unwrap_or(self.text.len());
            match self.atom(position, wall) {
                Some((end, atom)) => atoms.push((std::mem::replace(&mut position, end)..end, atom)),
                None => {
                    let rest = &self.text[position..];
                    position +=
                        if rest.starts_with('\\') || rest.starts_with("$$") { 2 } else { 1 };
                }
            }
        }
        atoms
    }

    fn atom(&mut self, start: usize, wall: usize) -> Option<(usize, Atom)> {
        let mathematics = self.mathematics(start, wall);
        mathematics
            .or_else(|| self.markup(start, wall).map(|(length, atom)| (start + length, atom)))
    }

    fn mathematics(&mut self, start: usize, wall: usize) -> Option<(usize, Atom)> {
        let (before, rest) = (&self.text[..start], &self.text[start..wall]);
        let math =
            |inner, is_display, is_environment| Atom::Math { inner, is_display, is_environment };
        let pairs = [("$$", "$$"), ("\\[", "\\]"), ("\\(", "\\)")];
        if let Some((_, closer)) = pairs.into_iter().find(|pair| rest.starts_with(pair.0)) {
            let end = self.closer(start, closer, wall)?;
            let inner = &self.text[start + 2..end];
            if closer == "\\]"
                && !inner.contains("\\[")
                && are_brackets(before, inner, &self.text[end + 2..])
            {
                return None;
            }
            let atom = math(start + 2..end, closer != "\\)", starts_with_outer_environment(inner));
            return Some((end + 2, atom));
        }
        if let Some(name) = environment_name(rest)
            .filter(|name| is_outer(name) || INNER_ENVIRONMENTS.contains(name))
        {
            let closer = format!("\\end{{{name}}}");
            let end = self.closer(start, &closer, wall)? + closer.len();
            return Some((end, math(start..end, true, is_outer(name))));
        }
        if rest.starts_with('\\') && is_line_start(before) && self.theorems.is_some() {
            let (definitions, after) = latex::leading_definitions(rest);
            let end = start + rest[..rest.len() - after.len()].trim_end().len();
            return (!definitions.is_empty()).then(|| (end, math(start..end, true, false)));
        }
        // GitHub's $`…`$.
        let quoted =
            near(&self.text[start..]).strip_prefix("$`").and_then(|rest| rest.split_once('`'));
        if let Some((inner, after)) = quoted
            && after.starts_with('$')
            && inline_program(inner).is_none()
        {
            let end = start + 2 + inner.len();
            return Some((end + 2, math(start + 2..end, false, false)));
        }
        let length = rest.starts_with('$').then(|| inline_length(near(rest)))??;
        Some((start + length, math(start + 1..start + length - 1, false, false)))
    }

    /// The length of the markup at `start`. Some of it may hold code spans, which are walls to the rest.
    fn markup(&mut self, start: usize, wall: usize) -> Option<(usize, Atom)> {
        let (theorems, before) = (self.theorems?, &self.text[..start]);
        let (text, walled) = (near(&self.text[start..]), near(&self.text[start..wall]));
        let items = |length, items| Some((length, Atom::Items(items)));
        match text.as_bytes() {
            [b'[', ..] => marks::bracket(before, text, start),
            [b'!', b'[', b'[', ..] => marks::embedding(walled),
            [b'^', ..] => marks::caret(before, text, start),
            [b'~', b'\\', ..] => {
                citations::command(&walled[1..]).and(items(1, vec![Item::text("\u{a0}")]))
            }
            [b'~', ..] if !before.ends_with('~') => marks::script(walled, Tag::Subscript),
            [b'=', b'=', ..] => marks::highlight(before, text, start),
            [b'%', b'%', ..] => marks::comment(before, text),
            [b'(', ..] => marks::bookdown_label(walled),
            // Without a blank after it, the colon starts no definition.
            [b':', next, ..] if is_line_start(before) && !next.is_ascii_whitespace() => {
                items(1, vec![Item::text(":")])
            }
            [b'@', ..] if !before.ends_with(|c: char| c.is_alphanumeric() || c == '/') => {
                citations::at_sign(walled).and_then(|(length, item)| items(length, vec![item]))
            }
            [b'{', b'{', b'<', ..] | [b'{', b'%', ..] => {
                let code =
                    &walled[..walled.find(if text.starts_with("{%") { "%}" } else { "}}" })? + 2];
                if code.replace(' ', "") == "{{<pagebreak>}}" {
                    return items(code.len(), vec![Item::Raw("\n\\newpage\n".into())]);
                }
                let hint =
                    "for another file's blocks and macros, use `include` in the front matter";
                self.warn_of_text("a shortcode", hint, start..start + code.len());
                items(code.len(), vec![Item::text(code)])
            }
            [b'{', ..] => match marks::role(text) {
                Some((length, Some(item))) => items(length, vec![item]),
                Some((length, None)) => {
                    self.warn_of_text("this role of MyST", "write Markdown", start..start + length);
                    None
                }
                None => marks::attributes(before, walled),
            },
            [b'\\', ..] => marks::command(before, text, start, theorems).or_else(|| {
                let command = latex::tokens(text).next()?;
                let is_word = command.ends_with(|c: char| c.is_ascii_alphabetic());
                self.warnings.extend(
                    is_word.then(|| (stray_command(&command[1..]), start..start + command.len())),
                );
                None
            }),
            _ => None,
        }
    }

    fn warn_of_text(&mut self, what: &str, hint: &str, range: Range<usize>) {
        self.warnings
            .push((Diagnostic::warning(format!("{what} prints as text here")).hint(hint), range));
    }

    fn closer(&mut self, start: usize, closer: &str, wall: usize) -> Option<usize> {
        let is_escaped = |at: usize| {
            self.text[start + 2..at].bytes().rev().take_while(|&byte| byte == b'\\').count() % 2
                == 1
        };
        let mut candidates =
            self.text[start + 2..wall].match_indices(closer).map(|found| start + 2 + found.0);
        let found = (self.missing.get(closer) != Some(&wall))
            .then(|| candidates.find(|&at| !is_escaped(at)))
            .flatten();
        if found.is_none() {
            self.missing.insert(closer.into(), wall);
            let warning =
                Diagnostic::warning("this mathematics is never closed, so it prints as text");
            self.warnings.push((warning.hint(format!("end it with `{closer}`")), start..start + 2));
        }
        found
    }
}

/// The length of `$…$` by pandoc's rule: no space just inside, and no digit just after.
fn inline_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let (mut position, mut braces) = (1, 0);
    if text[1..].starts_with(char::is_whitespace) {
        return None;
    }
    loop {
        match *bytes.get(position)? {
            b'\\' => position += 1,
            b'{' => braces += 1,
            b'}' => braces -= 1,
            b'\n'
                if text[position + 1..].trim_start_matches([' ', '\t', '>']).starts_with('\n') =>
            {
                return None;
            }
            b'$' if braces <= 0 => {
                let is_closer = !text[..position].ends_with(char::is_whitespace)
                    && !bytes.get(position + 1).is_some_and(u8::is_ascii_digit);
                return is_closer.then_some(position + 1);
            }
            _ => {}
        }
        position += 1;
    }
}

fn stray_command(command: &str) -> Diagnostic {
    let hint = match command {
        _ if command.starts_with("cite") => {
            "cite with `[@key]`, and name the file under `bibliography`"
        }
        "ref" | "eqref" | "cref" | "autoref" => "refer to a block with `@label`",
        "emph" | "textit" => "emphasise with `*text*`",
        "textbf" => "bold is `**text**`",
        "texttt" | "verb" => "code stands between backticks",
        "section" | "subsection" => "a heading starts with `#`",
        "footnote" => "a footnote is `^[text]`",
        "newcommand" | "renewcommand" | "DeclareMathOperator" => "a definition starts its line",
        "usepackage" | "newtheorem" => "put it under `header-includes` in the front matter",
        "url" | "href" => "a link is `[text](address)`",
        _ => "mathematics stands between `$` signs, and other LaTeX in a `{=latex}` fence",
    };
    Diagnostic::warning(format!("`\\{command}` prints as text here")).hint(hint)
}
