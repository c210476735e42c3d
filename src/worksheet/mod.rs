//! A worksheet: bytes to prose and code with source positions, and running that code.

mod atoms;
mod decode;
mod fences;
pub mod latex;
mod markdown;
mod options;
mod reader;
mod run;
mod shelters;
mod yaml;

use std::ops::Range;

use pulldown_cmark::Event;

pub use atoms::{Math, MathPart, split_mathematics};
pub use decode::decode;
pub use options::{Notation, Options, Show};
use reader::Reader;
pub use run::{Evaluated, Run, run};

use crate::diagnostic::{Diagnostic, Span};
use crate::lang::Statement;

pub struct Worksheet {
    pub front: FrontMatter,
    pub body: Prose,
    /// Blocks and inline code, in the order in which they run.
    pub code: Vec<Code>,
}

#[derive(Default)]
pub struct FrontMatter {
    pub title: Option<Prose>,
    pub authors: Vec<Prose>,
    pub date: Option<Prose>,
    pub summary: Option<Prose>,
    pub bibliography: Vec<(String, Span)>,
    pub preamble: String,
    pub is_section: bool,
}

pub type Prose = Vec<(Item, Span)>;

pub enum Item {
    Markup(Event<'static>),
    Math(Math),
    /// An index into [`Worksheet::code`].
    Code(usize),
    /// `@label`, without the sign.
    Reference(String),
    /// `[@key; @other, note]`, without the brackets.
    Citation(String),
    Verbatim(String),
    /// LaTeX that is passed through.
    Raw(String),
}

pub struct Code {
    pub statements: Vec<Statement>,
    pub options: Options,
    pub label: Option<String>,
    pub caption: Option<Prose>,
    /// The lines of a block without its options, and nothing for inline code.
    pub listing: Option<String>,
    pub span: Span,
}

/// Reads a decoded worksheet. It is fit to run unless an error was added to `diagnostics`.
pub fn read(source: &str, diagnostics: &mut Vec<Diagnostic>) -> Worksheet {
    let (header, body_start) = front_matter_range(source, diagnostics);
    let entries = yaml::entries(&source[header.clone()], header.start, diagnostics);
    diagnostics.extend(late_settings(source, body_start));
    let mut options = Options::default();
    let rest = options.apply(entries, options::FRONT_MATTER_KEYS, diagnostics);
    let mut reader = Reader::new(source, options, diagnostics);
    let body = reader.prose(&source[body_start..], body_start);
    // Read last, so that inline code in an abstract can use every name.
    let front = reader.front_matter(rest);
    Worksheet { front, body, code: reader.finish() }
}

/// The YAML between the two rules, and where the body starts.
fn front_matter_range(source: &str, diagnostics: &mut Vec<Diagnostic>) -> (Range<usize>, usize) {
    let mut in_comment = false;
    let mut lines = lines(source).skip_while(|(_, line)| {
        let is_comment = in_comment || line.trim_start().starts_with("<!--");
        in_comment = is_comment && !line.contains("-->");
        line.trim().is_empty() || in_comment || is_comment && line.trim_end().ends_with("-->")
    });
    let Some((opening, rule)) = lines.next().filter(|line| line.1.trim() == "---") else {
        return (0..0, 0);
    };
    let start = opening + rule.len();
    let first = source[start..].lines().map(str::trim).find(|line| !line.is_empty()).unwrap_or("");
    let is_adjacent = !source[start..].starts_with('\n');
    let has_key = yaml::key_of(first).is_some();
    match lines.find(|line| matches!(line.1.trim_end(), "---" | "...")) {
        Some((end, rule)) if has_key || is_adjacent || source[start..end].trim().is_empty() => {
            (start..end, end + rule.len())
        }
        None if has_key => {
            let error = Diagnostic::error("the front matter is never closed")
                .hint("end it with a line `---`");
            diagnostics.push(error.at(opening..opening + 3));
            (0..0, 0)
        }
        _ => (0..0, 0),
    }
}

/// Warns of what looks like front matter, but stands too late or between other rules.
fn late_settings(source: &str, body_start: usize) -> Option<Diagnostic> {
    let is_setting = |line: &str| {
        yaml::key_of(line).is_some_and(|key| ["ring", "closure", "title"].contains(&key.0))
    };
    let is_rule = |line: &str| !line.is_empty() && line.chars().all(|c| "-–—".contains(c));
    let first_fence =
        source.find("```").into_iter().chain(source.find("~~~")).min().unwrap_or(source.len());
    let head = Some(&source[..first_fence]).filter(|_| body_start == 0)?;
    let ((start, rule), _) = lines(head)
        .zip(lines(head).skip(1))
        .find(|(rule, next)| is_rule(rule.1.trim()) && is_setting(next.1))?;
    Some(
        Diagnostic::warning("this is read as text, not as front matter")
            .hint("front matter has to come first in the file, between two lines `---`")
            .at(start..start + rule.trim_end().len()),
    )
}

/// Each line with its offset and its line end.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.split_inclusive('\n')
        .scan(0, |offset, line| Some((std::mem::replace(offset, *offset + line.len()), line)))
}
