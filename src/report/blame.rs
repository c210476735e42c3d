//! From a place where TeX stopped back to what the user typed.

use crate::diagnostic::Span;
use crate::worksheet::latex::tokens;

/// LaTeX that reaches the report much as it was typed, and where it was.
pub type Typed = (String, Span);

/// Where TeX stopped, by its log.
pub struct Stop<'a> {
    pub line: usize,
    /// The end of what it had read of that line.
    pub read: &'a str,
    /// The command that it does not know, if that is the fault.
    pub unknown: Option<&'a str>,
}

/// The typed LaTeX that is to blame, and what to look for in it, the surest first.
pub fn blame<'a>(
    report: &'a str,
    typed: &[Typed],
    stop: &Stop<'a>,
) -> Option<(Span, Vec<&'a str>)> {
    let line_start: usize =
        report.split_inclusive('\n').take(stop.line.checked_sub(1)?).map(str::len).sum();
    let line = report[line_start..].lines().next()?;
    let read = stop.read.trim_end();
    let point = line_start + line.find(read).map_or(line.len(), |at| at + read.len());
    // TeX reads a whole argument or environment before it looks into it, so the fault may lie earlier.
    let earlier = typed.iter().filter(|typed| !typed.0.is_empty()).filter_map(|(latex, span)| {
        let reach = report.floor_char_boundary(point + latex.len() - 1);
        Some((report[..reach].rfind(latex.as_str())? + latex.len(), latex, *span))
    });
    let paragraph = report[..line_start].rfind("\n\n").unwrap_or(0);
    let suspects = earlier.filter(|(end, latex, _)| match stop.unknown {
        Some(command) => tokens(latex).any(|token| token == command),
        None => *end > paragraph,
    });
    let (_, _, span) = suspects.min_by_key(|(end, latex, span)| {
        (point.saturating_sub(*end), std::cmp::Reverse(latex.len()), span.start)
    })?;
    Some((span, stop.unknown.into_iter().chain([line.trim()]).collect()))
}
