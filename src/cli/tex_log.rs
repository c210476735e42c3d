//! What the logs of pdflatex and bibtex say.

use crate::diagnostic::Diagnostic;
use crate::report::Stop;
use crate::worksheet::latex::tokens;

/// The first error, and where it was.
pub fn first_error(log: &str) -> (&str, Option<Stop<'_>>) {
    let mut lines = log.lines().skip_while(|line| !line.starts_with('!'));
    let Some(message) = lines.next().map(|line| line.trim_start_matches(['!', ' '])) else {
        return ("its log names no error", None);
    };
    // The line after this message ends in the command.
    let context = lines.clone().next().filter(|_| message.starts_with("Undefined control"));
    let unknown = context.and_then(|line| tokens(line.trim_end()).last());
    let stop = lines.find_map(|line| {
        let (number, read) = line.strip_prefix("l.")?.split_once(' ')?;
        Some(Stop { line: number.parse().ok()?, read: read.trim_start_matches("..."), unknown })
    });
    (message, stop)
}

/// A warning for each reference and citation that is undefined, whichever package says so.
pub fn undefined(log: &str) -> impl Iterator<Item = Diagnostic> {
    let names = log
        .lines()
        .filter(|line| line.contains(" undefined on input"))
        .filter_map(|line| Some(line.split_once(" Warning: ")?.1.split_once("' on page")?.0));
    names.collect::<std::collections::BTreeSet<_>>().into_iter().map(|what| {
        Diagnostic::warning(format!("{what}' is undefined, and prints as a question mark"))
            .hint("check its spelling")
    })
}

pub fn bibtex_error(log: &str) -> &str {
    let line = log.lines().find(|line| line.contains("---") || line.starts_with("I "));
    line.unwrap_or("its log names no error")
}
