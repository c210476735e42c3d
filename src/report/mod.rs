//! Evaluated worksheets to LaTeX and records, and the comparison of records.

mod ancillary;
mod blame;
mod blocks;
mod compare;
mod context;
mod displays;
mod embedding;
mod formula;
mod macros;
mod markdown;
mod outline;
mod pictures;
mod prose;
mod record;
mod sentences;
mod stamp;
mod templates;
mod text;
mod unicode;
mod whole;

pub use ancillary::render as render_ancillary;
pub use blame::{Stop, Typed, blame};
pub use compare::{Change, compare};
pub use formula::plain_latex;
pub use markdown::{plot_ending, render as render_markdown};
pub use record::{Entry, Record};
pub use stamp::{Origin, origin};
pub use templates::Templates;

use outline::Outline;
use prose::{Notes, Typesetter};

use crate::diagnostic::{Diagnostic, Result};
use crate::files::Files;
use crate::worksheet::{Run, Worksheet};

/// Where a worksheet is. Folders are relative, with `/` between their parts.
#[derive(Default)]
pub struct Place {
    /// Its path below the root, without the ending.
    pub name: String,
    pub source_from_report: String,
    /// Its folder from the one that holds the output folder, where the author's paper usually is.
    pub source_from_project: String,
}

pub struct Rendered {
    pub report: String,
    pub results: String,
    pub typed: Vec<Typed>,
}

/// The name of a worksheet without the characters that TeX would act on.
fn anchor(name: &str) -> String {
    name.replace(|c: char| c.is_control() || "%#{}\\^~$&[]".contains(c), "-")
}

pub fn render(
    worksheet: &Worksheet,
    runs: &[Vec<Run>],
    source: &str,
    place: &Place,
    files: &dyn Files,
    templates: &Templates,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Rendered> {
    let anchor = anchor(&place.name);
    // Only a section shares its document with other worksheets.
    let own_anchor = if worksheet.front.is_section { &anchor } else { "" };
    let outline = &Outline::new(worksheet, runs, own_anchor, files, diagnostics);
    let mut typesetter = Typesetter {
        worksheet,
        source,
        place,
        templates,
        diagnostics,
        sets: Default::default(),
        anchor: own_anchor,
        runs,
        files,
        typed: Vec::new(),
        definitions: Vec::new(),
        outline,
        state: Default::default(),
    };
    // Inline code in a caption comes after its block, so going backwards sets it first.
    typesetter.state.notes = Notes::Omitted;
    for index in (0..runs.len()).rev() {
        let set = typesetter.set(index)?;
        typesetter.sets.insert(index, set);
    }
    let document = typesetter.whole()?;
    let report = templates.render(
        if worksheet.front.is_section { "section.tex" } else { "article.tex" },
        &document,
    )?;
    let results = templates.render("results.tex", &typesetter.results(&anchor, &document)?)?;
    Ok(Rendered {
        report: stamp::stamped(&report),
        results: stamp::stamped(&results),
        typed: typesetter.typed,
    })
}
