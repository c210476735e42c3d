//! The report and the results file as wholes: title, preamble, bibliography and body.

use super::context::{Document, Empty, Labelled, Results};
use super::macros::{self, Needs, Site};
use super::prose::{self, Notes, Typesetter};
use super::{stamp, text};
use crate::diagnostic::{Diagnostic, Result};
use crate::files::joined;
use crate::worksheet::items::Prose;
use crate::worksheet::latex;

impl<'a> Typesetter<'a> {
    fn optional_phrase(&mut self, phrase: &'a Option<Prose>) -> Result<String> {
        self.phrase(phrase.as_deref().unwrap_or_default())
    }

    fn needs(&self) -> Needs {
        macros::needs(self.typed.iter().map(|typed| typed.0.as_str()))
    }

    /// The argument of `\bibliography`, and the lines that it needs in the preamble.
    fn bibliography(&mut self) -> Result<(String, String)> {
        let (mut names, mut copies) = (Vec::new(), Vec::new());
        for (file, span) in &self.worksheet.front.bibliography {
            let path = joined(&self.place.source_from_report, file);
            if !prose::is_file_name(&path) {
                let error = Diagnostic::error(format!(
                    "TeX cannot open `{path}`, the path from the report to this file"
                ));
                return Err(error.hint("keep TeX's special characters out of it").at(*span));
            }
            self.require_file(file, *span);
            if path.contains([' ', ',']) {
                let name = format!("idr-{:08x}", stamp::checksum(&path));
                copies.push(format!("\\idrcopy{{{path}}}{{{name}.bib}}\n"));
                names.push(name);
            } else {
                names.push(path.trim_end_matches(".bib").into());
            }
        }
        if !copies.is_empty() {
            copies.insert(0, self.templates.render("copying.tex", &Empty {})? + "\n");
        }
        Ok((names.join(","), copies.concat()))
    }

    /// What the front matter and included files put before the text. Of a preamble, a section can
    /// only take the definitions.
    fn opening(&mut self) -> Vec<String> {
        let front = &self.worksheet.front;
        let mut lines = Vec::new();
        if front.is_section {
            for (header, span) in &front.headers {
                let definitions = latex::definitions(header).map(|found| found.1).collect();
                lines.push(self.define(definitions, Site::Section, *span));
            }
        } else {
            let headers =
                front.headers.iter().map(|(typed, span)| (macros::lenient_preamble(typed), *span));
            let preamble: Vec<_> = front.preamble.iter().cloned().chain(headers).collect();
            lines.extend(preamble.iter().map(|typed| typed.0.clone()));
            self.typed.extend(preamble);
        }
        for (typed, span) in &front.macros {
            let latex = text::mathematics(typed, true, &mut Vec::new());
            lines.push(self.define(latex::leading_definitions(&latex).0, Site::Preamble, *span));
        }
        lines
    }

    pub fn whole(&mut self) -> Result<Document> {
        let front = &self.worksheet.front;
        let (bibliography, copies) = self.bibliography()?;
        let mut opening = self.opening();
        self.state.notes = Notes::Thanks;
        let title = self.optional_phrase(&front.title)?;
        let authors =
            front.authors.iter().map(|author| self.phrase(author)).collect::<Result<_>>()?;
        let date = self.optional_phrase(&front.date)?;
        self.state.notes = Notes::Numbered;
        let mut document = Document {
            title,
            authors,
            date,
            summary: self.document(front.summary.as_deref().unwrap_or_default())?,
            body: self.document(&self.worksheet.body)?,
            preamble: String::new(),
            bibliography,
            bibliography_style: if front.has_natbib() { "plainnat" } else { "plain" },
            has_plots: self.sets.values().any(|set| set.has_plot),
        };
        if self.typed.iter().any(|typed| typed.0.contains("\\bibliographystyle")) {
            document.bibliography_style = "";
        }
        let Needs { packages, definitions } = self.needs();
        self.warn_of_unused_footnotes();
        opening.push(definitions);
        if self.state.has_extras {
            opening.push(self.templates.render("prose.tex", &Empty {})?);
        }
        if !front.is_section {
            opening.extend([packages, copies]);
        }
        let lines: Vec<_> = opening
            .iter()
            .map(|lines| lines.trim_end())
            .filter(|lines| !lines.is_empty())
            .collect();
        let opening = lines.join("\n");
        if !front.is_section {
            document.preamble = opening;
            return Ok(document);
        }
        if !opening.is_empty() {
            let first = if document.summary.is_empty() {
                &mut document.body
            } else {
                &mut document.summary
            };
            first.insert_str(0, &(opening + "\n"));
        }
        document.body += &macros::restored(&self.definitions);
        Ok(document)
    }

    pub fn results(&self, anchor: &str, document: &Document) -> Result<Results> {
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
        let blocks = results.iter().flat_map(|result| [&*result.block, &*result.value]);
        let mut needs = macros::needs(blocks);
        if self.state.has_extras
            && results.iter().any(|result| {
                ["\\idrjump", "\\idrstruck", "\\idrsized"]
                    .iter()
                    .any(|name| result.block.contains(name))
            })
        {
            needs.definitions += &(self.templates.render("prose.tex", &Empty {})? + "\n");
        }
        if body.is_some() {
            needs.packages = self.needs().packages;
        }
        Ok(Results {
            packages: needs.packages + &needs.definitions,
            name: anchor.into(),
            has_plots: uses(&["\\begin{tikzpicture}"]),
            has_images: uses(&["\\idrimage"]),
            needs_symbols: body.is_some() || uses(&["\\ensuremath", "\\mathbb", "\\mathfrak"]),
            results,
        })
    }
}
