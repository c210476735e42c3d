//! What can have a label: headings, theorems, callouts, pictures and tables.

use pulldown_cmark::Alignment;

use super::Typesetter;
use crate::diagnostic::{Result, Span};
use crate::files::joined;
use crate::report::context::{Cell, Table};
use crate::report::outline::proof_head;
use crate::report::pictures;
use crate::worksheet::items::{Element, Items, Kind, Length, Picture, children};
use crate::worksheet::{Look, Theorem};

const HEADINGS: [&str; 5] = ["section", "subsection", "subsubsection", "paragraph", "subparagraph"];

pub fn is_file_name(path: &str) -> bool {
    !path.contains(|c: char| c.is_control() || "%#{}\\^~$\"|".contains(c))
}

impl<'a> Typesetter<'a> {
    pub(super) fn labelled(
        &mut self,
        element: &'a Element,
        inner: &'a Items,
        span: Span,
    ) -> Result<String> {
        let target = self.outline.owned(element.label.as_ref(), span);
        let label = target.map(|target| format!("\\label{{{}}}", target.latex)).unwrap_or_default();
        match &element.kind {
            // LaTeX has no sections inside a list, a quote or a theorem.
            Kind::Heading(_) if self.state.lists + self.state.enclosures > 0 => {
                Ok(format!("\\textbf{{{}}}{label}\n\n", self.phrase(inner)?))
            }
            Kind::Heading(level) => self.deferring_footnotes(|this| {
                let level = level.saturating_sub(this.outline.top_heading).min(HEADINGS.len() - 1);
                let star = if element.is_numbered { "" } else { "*" };
                Ok(format!("\n\\{}{star}{{{}}}{label}\n", HEADINGS[level], this.phrase(inner)?))
            }),
            Kind::Picture(picture) if target.is_some() && !self.state.in_phrase => {
                Ok(format!("\n{}", self.figure(element, picture, inner, span)?))
            }
            Kind::Picture(picture) => match self.picture(picture, span) {
                Some(picture) => Ok(picture),
                None => Ok(format!("[{}]", self.description(picture, inner, span)?)),
            },
            Kind::Table(alignments) => {
                self.deferring_footnotes(|this| this.table(element, alignments, inner, span))
            }
            Kind::Theorem(theorem) => self.theorem(element, theorem, &label, inner, span),
            Kind::Callout(word) => self.indented("quote", |this, _| {
                let title = match element.title.is_empty() {
                    true => this.literal(word, span),
                    false => this.phrase(&element.title)?,
                };
                Ok(format!(
                    "\\textbf{{{title}}}{label}\\par\\nobreak\n{}",
                    this.items(inner)?.trim()
                ))
            }),
            Kind::Figure | Kind::Tables => self.float(element, inner, span),
            Kind::Plain => Ok(format!("{label}{}", self.items(inner)?)),
        }
    }

    fn enclosed(&mut self, inner: &'a Items) -> Result<String> {
        self.state.enclosures += 1;
        let content = self.items(inner);
        self.state.enclosures -= 1;
        Ok(content?.trim().into())
    }

    fn theorem(
        &mut self,
        element: &'a Element,
        theorem: &Theorem,
        label: &str,
        inner: &'a Items,
        span: Span,
    ) -> Result<String> {
        let word = self.literal(&theorem.word, span);
        let outer = self.state.waiting.replace(String::new());
        let title = self.phrase(&element.title)?;
        let notes = std::mem::replace(&mut self.state.waiting, outer).unwrap_or_default();
        let (environment, arguments) = match theorem.look {
            Look::Proof => ("idrproof", format!("{{{}}}", proof_head(&word, &title))),
            look => {
                let names =
                    if element.is_numbered { theorem.names.join(",") } else { String::new() };
                let counter = if element.is_numbered { &theorem.names[0] } else { "" };
                let fonts = match look {
                    Look::Statement => r"{\bfseries}{\itshape}",
                    Look::Definition => r"{\bfseries}{}",
                    _ => r"{\itshape}{}",
                };
                ("idrtheorem", format!("{{{names}}}{{{counter}}}{{{word}}}{fonts}{{{title}}}"))
            }
        };
        let content = self.enclosed(inner)?;
        let environment = self.extra(environment);
        Ok(format!(
            "\n\\begin{{{environment}}}{arguments}{label}%\n{notes}{content}\n\\end{{{environment}}}\n\n"
        ))
    }

    /// The line that numbers the next table or figure, and its caption.
    fn caption(
        &mut self,
        element: &Element,
        words: &'a Items,
        span: Span,
    ) -> Result<(String, String)> {
        let mut caption = self.phrase(words)?;
        let Some(target) = self.outline.owned(element.label.as_ref(), span) else {
            return Ok((String::new(), caption));
        };
        let name = target.latex.trim_start_matches("idr:");
        if !caption.is_empty() && element.label.as_ref().is_some_and(|label| label.is_latex) {
            caption += &format!("\\label{{{}}}", target.label);
        }
        Ok((format!("\\idrlabel{{}}{{{name}}}%\n"), caption))
    }

    /// A div with one caption for all that it holds.
    fn float(&mut self, element: &'a Element, inner: &'a Items, span: Span) -> Result<String> {
        let is_figure = matches!(element.kind, Kind::Figure);
        let outer = std::mem::replace(&mut self.state.in_float, true);
        let content = self.enclosed(inner)?;
        self.state.in_float = outer;
        let caption = self.deferring_footnotes(|this| {
            let (label, caption) = this.caption(element, &element.title, span)?;
            let counter = if is_figure { "figure" } else { "table" };
            Ok(format!("{label}{}{{{counter}}}{{{caption}}}\n", this.extra(r"\idrcaption")))
        })?;
        Ok(if is_figure {
            format!("{content}\n{caption}\n")
        } else {
            format!("{caption}{content}\n\n")
        })
    }

    /// The command that includes a picture, if LaTeX can.
    fn picture(&mut self, picture: &Picture, span: Span) -> Option<String> {
        let file = pictures::for_latex(&pictures::path(picture, self.files), self.files);
        let folders = [&self.place.source_from_report, &self.place.source_from_project];
        let paths = file.as_ref().map(|file| folders.map(|folder| joined(folder, file)));
        let Some((file, [near, far])) =
            file.zip(paths.filter(|paths| paths.iter().all(|path| is_file_name(path))))
        else {
            let hint =
                "use a local PDF, PNG or JPEG file, with none of `% # { } \\ ^ ~ $` in its path";
            self.warn(
                "LaTeX cannot include this picture, so its description stands in for it",
                hint,
                span,
            );
            return None;
        };
        self.require_file(&file, span);
        let image = format!("\\idrimage{{{near}}}{{{far}}}");
        if picture.width.is_none() && picture.height.is_none() {
            return Some(image);
        }
        let [width, height] = [(picture.width, r"\linewidth"), (picture.height, r"\textheight")]
            .map(|(length, whole)| match length {
                Some(Length::Percent(percent)) => format!("{:.3}{whole}", percent / 100.0),
                Some(Length::Inches(inches)) => format!("{inches:.3}in"),
                None => whole.into(),
            });
        Some(format!("{}{{{width}}}{{{height}}}{{{image}}}", self.extra(r"\idrsized")))
    }

    fn description(&mut self, picture: &Picture, inner: &'a Items, span: Span) -> Result<String> {
        if picture.is_sought {
            Ok(self.literal(&picture.address, span))
        } else {
            self.phrase(inner)
        }
    }

    /// A picture on its own, with its description as the caption.
    pub(super) fn figure(
        &mut self,
        element: &Element,
        picture: &Picture,
        description: &'a Items,
        span: Span,
    ) -> Result<String> {
        self.deferring_footnotes(|this| {
            let image = this.picture(picture, span);
            if image.is_none() && element.label.is_none() {
                return Ok(format!("[{}]\n\n", this.description(picture, description, span)?));
            }
            let image = image.unwrap_or_else(|| "\\fbox{missing picture}".into());
            if this.state.in_float && element.label.is_none() {
                return Ok(format!(
                    "{}{{{image}}}{{{}}}\n",
                    this.extra(r"\idrpanel"),
                    this.phrase(description)?
                ));
            }
            let (label, caption) = this.caption(element, description, span)?;
            Ok(format!("{label}\\idrfigure{{{caption}}}{{{image}}}\n"))
        })
    }

    fn table(
        &mut self,
        element: &'a Element,
        alignments: &[Alignment],
        inner: &'a Items,
        span: Span,
    ) -> Result<String> {
        let (label, caption) = self.caption(element, &element.title, span)?;
        let mut rows = Vec::new();
        for row in children(inner) {
            let cells = children(row).zip(alignments).map(|(cell, alignment)| {
                let latex = self.phrase(cell)?;
                let align = match alignment {
                    Alignment::Right => "r",
                    Alignment::Center => "c",
                    Alignment::Left | Alignment::None => "l",
                };
                Ok(Cell { width: latex.len() / 2, latex, align })
            });
            rows.push(cells.collect::<Result<Vec<_>>>()?);
        }
        let headers = if rows.is_empty() { Vec::new() } else { rows.remove(0) };
        let is_prose =
            rows.iter().flatten().all(|cell| cell.width < 8 || !cell.latex.contains('$'));
        let is_headless = headers.iter().all(|cell| cell.latex.is_empty());
        let table = self
            .templates
            .render("table.tex", &Table { caption, is_prose, ..Table::new(headers, rows) })?;
        Ok(match is_headless {
            true => format!("{label}{}{{{table}}}\n", self.extra(r"\idrheadless")),
            false => format!("{label}{table}\n"),
        })
    }
}
