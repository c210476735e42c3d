//! A diagnostic with its file, line and column.

use std::path::Path;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use crate::diagnostic::{Diagnostic, Severity};

/// On a terminal, a value is cut after this many characters.
const LONGEST_DETAIL: usize = 1000;

pub struct Problem {
    /// A stable word for what is wrong, such as `changed` or `stale`.
    pub kind: &'static str,
    pub diagnostic: Diagnostic,
    pub file: Option<String>,
    pub position: Option<Position>,
    pub label: Option<String>,
}

pub struct Position {
    pub line: usize,
    pub column: usize,
    text: String,
    marked: std::ops::Range<usize>,
}

/// A text that diagnostics point into.
pub struct Source<'a> {
    name: String,
    text: &'a str,
    line_starts: std::cell::OnceCell<Vec<usize>>,
}

impl<'a> Source<'a> {
    pub fn new(path: &Path, text: &'a str) -> Source<'a> {
        Source { name: path.display().to_string(), text, line_starts: Default::default() }
    }

    pub fn locate(&self, diagnostic: Diagnostic) -> Problem {
        let position = diagnostic.span.map(|span| {
            let starts = self.line_starts.get_or_init(|| {
                std::iter::once(0)
                    .chain(self.text.match_indices('\n').map(|end| end.0 + 1))
                    .collect()
            });
            let start = span.start.min(self.text.trim_end_matches('\n').len());
            let line = starts.partition_point(|&line_start| line_start <= start);
            let text = self.text[starts[line - 1]..].split('\n').next().unwrap_or("");
            let [from, to] = [start, span.end.max(start)]
                .map(|at| text.floor_char_boundary(at - starts[line - 1]));
            let to = text.floor_char_boundary(to.min(from + 200));
            let shown = &text[..text.floor_char_boundary(to + 200)];
            Position {
                line,
                column: text[..from].chars().count() + 1,
                text: shown.into(),
                marked: from..to,
            }
        });
        Problem { file: Some(self.name.clone()), position, ..Problem::general(diagnostic) }
    }
}

impl Problem {
    pub fn general(diagnostic: Diagnostic) -> Problem {
        let kind = match diagnostic.severity {
            Severity::Warning => "warning",
            Severity::Failure => "assertion",
            Severity::Error => "error",
        };
        Problem { kind, diagnostic, file: None, position: None, label: None }
    }

    pub fn in_file(path: &Path, diagnostic: Diagnostic) -> Problem {
        Problem { file: Some(path.display().to_string()), ..Problem::general(diagnostic) }
    }

    pub fn of_kind(self, kind: &'static str) -> Problem {
        Problem { kind, ..self }
    }

    pub fn is_warning(&self) -> bool {
        self.diagnostic.severity == Severity::Warning
    }

    pub fn render(&self, in_colour: bool) -> String {
        let Diagnostic { message, details, hint, .. } = &self.diagnostic;
        let level = if self.is_warning() { Level::WARNING } else { Level::ERROR };
        let mut group = Group::with_title(level.primary_title(shortened(message)));
        match (&self.file, &self.position) {
            (Some(file), Some(at)) => {
                let snippet =
                    Snippet::source(at.text.as_str()).line_start(at.line).path(file.as_str());
                group = group
                    .element(snippet.annotation(AnnotationKind::Primary.span(at.marked.clone())));
            }
            (Some(file), None) => group = group.element(Origin::path(file.as_str())),
            (None, _) => {}
        }
        for (name, value) in details
            .iter()
            .map(|(name, value)| (*name, value))
            .chain(hint.iter().map(|hint| ("hint", hint)))
        {
            group = group.element(Level::NOTE.with_name(name).message(shortened(value)));
        }
        if in_colour { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }
}

fn shortened(text: &str) -> String {
    let kept = &text[..text.floor_char_boundary(LONGEST_DETAIL)];
    let printable = kept.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}");
    if kept.len() < text.len() {
        format!("{printable} … and {} more characters", text.len() - kept.len())
    } else {
        printable
    }
}

/// The exit status that the worst of them calls for.
pub fn status<'a>(problems: impl IntoIterator<Item = &'a Problem>) -> u8 {
    crate::diagnostic::exit_status(problems.into_iter().map(|problem| &problem.diagnostic))
}
