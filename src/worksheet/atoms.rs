//! Finds what Markdown must not look into: mathematics, references and citations.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::latex;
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

pub struct Math {
    pub parts: Vec<MathPart>,
    pub is_display: bool,
    /// Whether it is an environment such as `align`, which takes no delimiters.
    pub is_environment: bool,
}

pub enum MathPart {
    Latex(String),
    /// Inline code, as an index into the worksheet's code.
    Code(usize),
}

pub enum Atom {
    Math { inner: Range<usize>, is_display: bool, is_environment: bool },
    Reference,
    Citation,
}

/// A part of the text that no atom starts in.
pub struct Shelter {
    pub range: Range<usize>,
    /// Whether mathematics that started earlier may contain it.
    pub is_passable: bool,
}

pub struct Scanner<'a> {
    text: &'a str,
    /// For each closing delimiter, a position before which it is known not to occur.
    missing: FxHashMap<String, usize>,
    pub warnings: Vec<(Diagnostic, Range<usize>)>,
}

pub fn is_label_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || "_-:.+/".contains(character)
}

fn environment_name(text: &str) -> Option<&str> {
    let rest = text.strip_prefix("\\begin{")?;
    Some(&rest[..rest.bytes().take(30).position(|byte| byte == b'}')?])
}

fn is_outer(name: &str) -> bool {
    OUTER_ENVIRONMENTS.contains(&name.trim_end_matches('*')) || name == "subequations"
}

/// A string as pieces of text and of mathematics, the latter marked `true`.
pub fn split_mathematics(text: &str) -> Vec<(bool, &str)> {
    let (mut pieces, mut position) = (Vec::new(), 0);
    for (range, atom) in Scanner::new(text).scan(&[]) {
        if let Atom::Math { inner, is_environment: false, .. } = atom {
            pieces.extend([(false, &text[position..range.start]), (true, &text[inner])]);
            position = range.end;
        }
    }
    pieces.push((false, &text[position..]));
    pieces
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Scanner<'a> {
        Scanner { text, missing: FxHashMap::default(), warnings: Vec::new() }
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
            .and_then(|rest| rest.iter().position(|b| b"$\\[@".contains(b)))
        {
            position += skipped;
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
        let rest = &self.text[start..wall];
        let near = &rest[..rest.floor_char_boundary(LONGEST_INLINE)];
        let math =
            |inner, is_display, is_environment| Atom::Math { inner, is_display, is_environment };
        if let Some((_, closer)) = [("$$", "$$"), ("\\[", "\\]"), ("\\(", "\\)")]
            .into_iter()
            .find(|pair| rest.starts_with(pair.0))
        {
            let end = self.closer(start, closer, wall)?;
            let inner = self.text[start + 2..end]
                .trim_start_matches(|c: char| c.is_whitespace() || c == '>');
            return Some((
                end + 2,
                math(
                    start + 2..end,
                    closer != "\\)",
                    environment_name(inner).is_some_and(is_outer),
                ),
            ));
        }
        if let Some(name) = environment_name(rest)
            .filter(|name| is_outer(name) || INNER_ENVIRONMENTS.contains(name))
        {
            let closer = format!("\\end{{{name}}}");
            let end = self.closer(start, &closer, wall)? + closer.len();
            return Some((end, math(start..end, true, is_outer(name))));
        }
        let before = self.text[..start].trim_end_matches([' ', '\t', '>']);
        if before.is_empty() || before.ends_with('\n') {
            let (definitions, after) = latex::leading_definitions(rest);
            let end = start + rest[..rest.len() - after.len()].trim_end().len();
            if !definitions.is_empty() {
                return Some((end, math(start..end, true, false)));
            }
        }
        let follows_word = self.text[..start].ends_with(|c: char| c.is_alphanumeric() || c == '/');
        match rest.as_bytes() {
            [b'$', ..] => inline_length(near)
                .map(|length| (start + length, math(start + 1..start + length - 1, false, false))),
            [b'[', b'@', ..] => {
                let length = near.find(']')? + 1;
                let is_citation =
                    !near[length..].starts_with('(') && !near[..length].contains("\n\n");
                is_citation.then_some((start + length, Atom::Citation))
            }
            [b'@', ..] if !follows_word => {
                let label = near[1..]
                    .split(|c| !is_label_character(c))
                    .next()?
                    .trim_end_matches(|c: char| !c.is_alphanumeric());
                (!label.is_empty()).then_some((start + 1 + label.len(), Atom::Reference))
            }
            [b'\\', first, ..] if first.is_ascii_alphabetic() => {
                let command = rest[1..].split(|c: char| !c.is_ascii_alphabetic()).next()?;
                self.warnings.push((stray_command(command), start..start + 1 + command.len()));
                None
            }
            _ => None,
        }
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
        "footnote" => "a footnote is `[^name]`",
        "url" | "href" => "a link is `[text](address)`",
        _ => "mathematics stands between `$` signs, and other LaTeX in a `{=latex}` fence",
    };
    Diagnostic::warning(format!("`\\{command}` prints as text here")).hint(hint)
}
