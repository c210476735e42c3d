//! Evaluated worksheets to LaTeX and records, and the comparison of records.

mod blocks;
mod compare;
mod context;
mod displays;
mod formula;
mod prose;
mod record;
mod stamp;
mod templates;
mod text;
mod unicode;

pub use compare::{Change, compare};
pub use formula::plain_latex;
pub use record::{Entry, Record};
pub use stamp::{Origin, origin};
pub use templates::Templates;

use blocks::Set;
use context::{Document, Labelled, Results};
use prose::Typesetter;

use crate::diagnostic::{Diagnostic, Result, Span};
use crate::worksheet::{Prose, Run, Worksheet};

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
    /// The files that it refers to, relative to the worksheet.
    pub assets: Vec<(String, Span)>,
}

fn joined(folder: &str, file: &str) -> String {
    if folder.is_empty() || file.starts_with('/') {
        file.into()
    } else {
        format!("{folder}/{}", file.trim_start_matches("./"))
    }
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
    templates: &Templates,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Rendered> {
    let anchor = anchor(&place.name);
    let numbered =
        worksheet.code.iter().zip(runs).filter_map(|(code, runs)| {
            Some((code.label.as_deref()?, blocks::numbering(code, runs)?))
        });
    let mut typesetter = Typesetter {
        worksheet,
        source,
        place,
        templates,
        diagnostics,
        sets: Default::default(),
        // Only a section shares its document with other worksheets.
        anchor: if worksheet.front.is_section { &anchor } else { "" },
        assets: Vec::new(),
        labels: numbered.collect(),
        state: Default::default(),
    };
    // Inline code in a caption comes after its block, so going backwards sets it first.
    for (index, (code, runs)) in worksheet.code.iter().zip(runs).enumerate().rev() {
        let caption = typesetter.optional_phrase(&code.caption)?;
        let span = code.statements.last().map_or(code.span, |last| code.span.to(last.span));
        let set =
            typesetter.setting(span, |unset| Set::new(code, runs, caption, templates, unset))?;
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
        assets: typesetter.assets,
    })
}

impl<'a> Typesetter<'a> {
    fn optional_phrase(&mut self, phrase: &'a Option<Prose>) -> Result<String> {
        self.phrase(phrase.as_deref().unwrap_or_default())
    }

    fn whole(&mut self) -> Result<Document> {
        let front = &self.worksheet.front;
        let mut bibliography = Vec::new();
        for (file, span) in &front.bibliography {
            let stem = file.trim_end_matches(".bib");
            let path = joined(&self.place.source_from_report, stem);
            if !prose::is_file_name(&path) || path.contains([' ', ',']) {
                let error = Diagnostic::error(format!(
                    "BibTeX cannot open `{path}`, the path from the report to this file"
                ));
                return Err(error
                    .hint("keep blanks, commas and TeX's special characters out of it")
                    .at(*span));
            }
            bibliography.push(path);
            self.assets.push((format!("{stem}.bib"), *span));
        }
        Ok(Document {
            title: self.optional_phrase(&front.title)?,
            authors: front
                .authors
                .iter()
                .map(|author| self.phrase(author))
                .collect::<Result<_>>()?,
            date: self.optional_phrase(&front.date)?,
            summary: self.document(front.summary.as_deref().unwrap_or_default())?,
            body: self.document(&self.worksheet.body)?,
            preamble: front.preamble.clone(),
            bibliography: bibliography.join(","),
            has_plots: self.sets.values().any(|set| set.has_plot),
        })
    }

    fn results(&self, anchor: &str, document: &Document) -> Result<Results> {
        let mut results = Vec::new();
        for (index, code) in self.worksheet.code.iter().enumerate() {
            if let (Some(label), Some(set)) = (&code.label, self.sets.get(&index)) {
                let mut block = set.render(code, anchor, false, self.templates)?;
                if self.anchor.is_empty() {
                    // In a paper, another worksheet may have the label that a caption refers to.
                    block = block.replace("\\ref{idr:", &format!("\\ref{{idr:{anchor}:"));
                }
                results.push(Labelled {
                    label: label.clone(),
                    block,
                    value: set.value.as_ref().map(|value| value.latex.clone()).unwrap_or_default(),
                });
            }
        }
        // The results file is also the preamble of a section.
        let body = self.worksheet.front.is_section.then_some(&document.body);
        let uses = |commands: &[&str]| {
            results
                .iter()
                .map(|result| &result.block)
                .chain(body)
                .any(|latex| commands.iter().any(|c| latex.contains(c)))
        };
        Ok(Results {
            name: anchor.into(),
            has_plots: uses(&["\\begin{tikzpicture}"]),
            has_images: uses(&["\\idrimage"]),
            needs_symbols: body.is_some() || uses(&["\\ensuremath", "\\mathbb", "\\mathfrak"]),
            results,
        })
    }
}
