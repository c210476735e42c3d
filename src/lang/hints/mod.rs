//! Hints that show the line to type, for those who come from another system.

mod calculus;
mod claims;
mod commands;
mod latex;
mod names;
mod translation;

use super::statement::{self, Program};
use super::{Interpreter, Statement};
use crate::diagnostic::{Cause, Diagnostic, Result, Severity};
use translation::{Translation, translate};

/// Nobody types a longer line.
const LONGEST: usize = 2000;

/// How lines start that set up another system.
const PREAMBLES: [&str; 6] = ["import ", "from ", "restart", "with(", "<<", "Needs["];

fn with_line(error: Diagnostic, Translation { line, note }: Translation) -> Diagnostic {
    error.hint(format!("{}: `{line}`", note.unwrap_or("here that is written")))
}

/// Parses `source`, which begins at byte `offset` of its file.
pub fn parse(source: &str, offset: usize) -> Result<Program> {
    statement::parse(source, offset).map_err(|error| for_syntax(error, source, offset))
}

/// An error in parsing `source`, with its line in our language if that can be made out.
fn for_syntax(error: Diagnostic, source: &str, offset: usize) -> Diagnostic {
    let position = error.span.and_then(|span| span.start.checked_sub(offset));
    let Some((before, after)) = position.and_then(|position| source.split_at_checked(position))
    else {
        return error;
    };
    let start = before.rfind('\n').map_or(0, |end| end + 1);
    let line = source[start..before.len() + after.find('\n').unwrap_or(after.len())].trim();
    if PREAMBLES.iter().any(|start| line.starts_with(start)) {
        return error.hint("leave this line out: every function is there from the start");
    } else if line.contains("symbols(") || line.contains("Symbol(") {
        return error
            .hint("`x` is there from the start, and a line `#| parameters: a, b` declares more");
    }
    let is_typed = error.cause != Cause::Limit && line.len() <= LONGEST;
    match is_typed.then(|| translate(line, None)).flatten() {
        Some(translation) => with_line(error, translation),
        None => error,
    }
}

impl Interpreter {
    /// The problem of a statement that has just run, with a better hint if there is one.
    pub(super) fn advised(&mut self, problem: Diagnostic, statement: &Statement) -> Diagnostic {
        let warnings = std::mem::take(&mut self.warnings);
        self.recover();
        let is_typed = statement.span.end - statement.span.start <= LONGEST;
        let is_here = problem
            .span
            .is_some_and(|span| (statement.span.start..statement.span.end).contains(&span.start));
        let advised = match (problem.severity, problem.cause) {
            (Severity::Failure, _) => self.with_closure_hint(problem, statement),
            (_, Cause::UnknownName | Cause::Other | Cause::NotInRing | Cause::NoInverse)
                if is_typed && is_here =>
            {
                match translate(&statement.to_string(), Some(self)) {
                    Some(translation) => with_line(problem, translation),
                    None => self.with_declaration_hint(problem, statement),
                }
            }
            _ => problem,
        };
        self.recover();
        self.warnings = warnings;
        advised
    }
}
