//! The labelled results of a worksheet, in a file for each system that it exports to.

use super::stamp;
use crate::diagnostic::Diagnostic;
use crate::exchange::{Ancillary, System};
use crate::worksheet::{Run, Worksheet};

/// Each file by its ending. It is complete unless an error was added to `diagnostics`.
pub fn render(
    worksheet: &Worksheet,
    runs: &[Vec<Run>],
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<(String, String)> {
    let files = System::NAMES.into_iter().filter_map(|(_, system)| {
        let results = worksheet.code.iter().zip(runs).filter_map(|(code, runs)| {
            let run = runs.last()?;
            let export = run.exports.iter().find(|export| export.system == system)?;
            Some((code.label.as_deref()?, export, &run.settings))
        });
        let results: Vec<_> = results.collect();
        let Some(first) = results.first() else {
            let warning = Diagnostic::warning(format!("nothing is exported to {}", system.title()));
            let asking =
                worksheet.code.iter().find(|code| code.options.exports.contains(&system))?;
            diagnostics
                .push(warning.hint("give a block with a result a `#| label: …`").at(asking.span));
            return None;
        };
        let mut file = Ancillary::new(system, first.2, results.iter().map(|result| result.2));
        for (label, export, settings) in &results {
            let Err(error) = file.define(label, &export.expr, settings) else { continue };
            let way_out = "`#| export: []` leaves this block out";
            let hint =
                error.hint.as_ref().map_or(way_out.into(), |own| format!("{own}; {way_out}"));
            diagnostics.push(error.hint(hint).at(export.span));
        }
        Some((system.ending().into(), stamp::stamped_for(system, &file.finish())))
    });
    files.collect()
}
