//! The one type for errors and warnings.

use std::fmt;

use crate::limits::{self, Budget, Exceeded};

/// A range of bytes in a source text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn to(self, other: Span) -> Span {
        Span { start: self.start, end: other.end }
    }
}

impl From<std::ops::Range<usize>> for Span {
    fn from(range: std::ops::Range<usize>) -> Span {
        Span { start: range.start, end: range.end }
    }
}

/// How bad it is, in the order of exit statuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Warning,
    /// An assertion failed, or something does not reproduce.
    Failure,
    /// Something could not be read or computed.
    Error,
}

/// What went wrong, for the code that answers some errors in its own way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    DivisionByZero,
    /// The divisor is not 0, but the ring lacks its inverse.
    NoInverse,
    /// The ring lacks this function.
    NotInRing,
    /// A series is not known far enough.
    LowOrder,
    Diverges,
    /// An exponential has no series.
    Essential,
    /// A name that nothing defines, and that is like no other.
    UnknownName,
    /// The value depends on the side on which a singular point is passed.
    NeedsSide,
    /// A formula that is read in one variable has another.
    SecondVariable,
    /// Digits do not show that a number is not 0.
    Undecided,
    /// No solution meets all conditions.
    Contradiction,
    Limit,
    Other,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub cause: Cause,
    pub message: String,
    pub span: Option<Span>,
    /// Named values that explain it, such as the two sides of an assertion.
    pub details: Vec<(&'static str, String)>,
    pub hint: Option<String>,
}

pub type Result<T> = std::result::Result<T, Diagnostic>;

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Diagnostic {
        let message = message.into();
        Diagnostic {
            severity: Severity::Error,
            cause: Cause::Other,
            message,
            span: None,
            details: vec![],
            hint: None,
        }
    }

    pub fn failure(message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Failure, ..Diagnostic::error(message) }
    }

    pub fn warning(message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(message) }
    }

    /// Sets the position, unless a more precise one is known already.
    pub fn at(mut self, span: impl Into<Span>) -> Diagnostic {
        self.span.get_or_insert(span.into());
        self
    }

    pub fn division_by_zero() -> Diagnostic {
        let error = Diagnostic::error("division by zero").hint("this divisor is exactly 0");
        error.caused_by(Cause::DivisionByZero)
    }

    pub fn caused_by(self, cause: Cause) -> Diagnostic {
        Diagnostic { cause, ..self }
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Diagnostic {
        self.hint = Some(hint.into());
        self
    }

    pub fn detail(mut self, name: &'static str, value: impl Into<String>) -> Diagnostic {
        self.details.push((name, value.into()));
        self
    }

    /// Suggests the known name nearest to `name`, or lists them when they are few.
    pub fn suggest<'a>(self, name: &str, known: impl IntoIterator<Item = &'a str>) -> Diagnostic {
        let known: Vec<_> = known.into_iter().collect();
        match nearest(name, &known) {
            Some(nearest) => self.hint(format!("did you mean `{nearest}`?")),
            None if (1..=20).contains(&known.len()) => {
                self.hint(format!("the choices are `{}`", known.join("`, `")))
            }
            None => self,
        }
    }
}

pub fn nearest<'a>(name: &str, known: &[&'a str]) -> Option<&'a str> {
    let name: String = name.to_lowercase().chars().take(100).collect();
    let distance = |other: &str| strsim::osa_distance(&name, &other.to_lowercase());
    let (distance, best) = known.iter().map(|&other| (distance(other), other)).min()?;
    (distance * 3 <= name.len().max(best.len())).then_some(best)
}

impl From<Exceeded> for Diagnostic {
    fn from(exceeded: Exceeded) -> Diagnostic {
        if limits::is_interrupted() {
            return Diagnostic::error("interrupted").caused_by(Cause::Limit);
        }
        Diagnostic::error(exceeded.to_string())
            .caused_by(Cause::Limit)
            .hint(format!("if it is meant to be this large, raise `{}`", exceeded.limit.flag()))
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message)?;
        for (name, value) in &self.details {
            write!(f, "\n{name}: {value}")?;
        }
        self.hint.iter().try_for_each(|hint| write!(f, "\nhint: {hint}"))
    }
}

/// Runs `work` within `budget`, and turns a crossed limit into an error.
pub fn within<T>(budget: Budget, work: impl FnOnce() -> Result<T>) -> Result<T> {
    limits::guard(budget, work)?
}

/// Runs `work` within the current budget, and places any error without a position at `span`.
pub fn located<T>(span: Span, work: impl FnOnce() -> Result<T>) -> Result<T> {
    within(limits::current(), work).map_err(|error| error.at(span))
}

/// The worst severity among `diagnostics`, as an exit status.
pub fn exit_status<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>) -> u8 {
    diagnostics.into_iter().map(|diagnostic| diagnostic.severity as u8).max().unwrap_or(0)
}
