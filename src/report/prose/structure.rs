//! Paragraphs, headings, lists, tables and footnotes.

use pulldown_cmark::{Alignment, Event, Tag};

use super::{Items, Typesetter, split_element};
use crate::diagnostic::{Result, Span};
use crate::report::context::{Cell, Table};
use crate::worksheet::Item;

/// LaTeX nests no more lists than this.
const MOST_LISTS: usize = 4;
const HEADINGS: [&str; 5] = ["section", "subsection", "subsubsection", "paragraph", "subparagraph"];

/// The contents of the elements that `items` consists of.
fn children(mut items: &Items) -> impl Iterator<Item = &Items> {
    std::iter::from_fn(move || {
        let start =
            items.iter().position(|item| matches!(item.0, Item::Markup(Event::Start(_))))?;
        let child;
        (child, items) = split_element(&items[start + 1..]);
        Some(child)
    })
}

impl<'a> Typesetter<'a> {
    pub(super) fn element(&mut self, tag: &Tag, inner: &'a Items, span: Span) -> Result<String> {
        Ok(match tag {
            Tag::Paragraph if let Some(figure) = self.figure(inner)? => figure,
            Tag::Paragraph | Tag::HtmlBlock => {
                format!("{}\n\n", self.items(inner)?.trim_end_matches('\n'))
            }
            Tag::Emphasis => format!("\\emph{{{}}}", self.items(inner)?),
            Tag::Strong => format!("\\textbf{{{}}}", self.items(inner)?),
            // LaTeX has no sections inside a list or a quote.
            Tag::Heading { .. } if self.state.lists > 0 => {
                format!("\\textbf{{{}}}\n\n", self.phrase(inner)?)
            }
            Tag::Heading { level, .. } => self.deferring_footnotes(|this| {
                let level = (*level as usize)
                    .saturating_sub(this.state.top_heading)
                    .min(HEADINGS.len() - 1);
                Ok(format!("\n\\{}{{{}}}\n", HEADINGS[level], this.phrase(inner)?))
            })?,
            Tag::BlockQuote(_) => self.indented("quote", |this, _| this.items(inner))?,
            Tag::List(first) => self.list(*first, inner)?,
            Tag::Table(alignments) => {
                self.deferring_footnotes(|this| this.table(alignments, inner))?
            }
            Tag::Link { dest_url, link_type, .. } => self.link(*link_type, dest_url, inner)?,
            Tag::Image { dest_url, .. } => self.image(dest_url, inner, span)?,
            Tag::FootnoteDefinition(_) => String::new(),
            _ => self.items(inner)?,
        })
    }

    /// `content` is told whether the environment could be opened.
    fn indented(
        &mut self,
        environment: &str,
        content: impl FnOnce(&mut Self, bool) -> Result<String>,
    ) -> Result<String> {
        let fits = self.state.lists < MOST_LISTS;
        self.state.lists += 1;
        let content = content(self, fits)?;
        self.state.lists -= 1;
        let content = content.trim();
        Ok(if fits {
            format!("\n\\begin{{{environment}}}\n{content}\n\\end{{{environment}}}\n")
        } else {
            format!("\n\n{content}\n\n")
        })
    }

    fn list(&mut self, first: Option<u64>, inner: &'a Items) -> Result<String> {
        self.indented(if first.is_some() { "enumerate" } else { "itemize" }, |this, fits| {
            let entries = children(inner).zip(0..).map(|(entry, i)| {
                let mark = match (first, fits) {
                    (None | Some(1), true) => "\\item{}".into(),
                    (Some(first), true) => format!("\\item[{}.]", first + i),
                    (Some(first), false) => format!("\\par {}.", first + i),
                    (None, false) => "\\par\\textbullet{}".into(),
                };
                Ok(format!("{mark} {}\n", this.items(entry)?.trim()))
            });
            entries.collect()
        })
    }

    fn table(&mut self, alignments: &[Alignment], inner: &'a Items) -> Result<String> {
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
        Ok(self.templates.render("table.tex", &Table { is_prose, ..Table::new(headers, rows) })?
            + "\n")
    }

    /// LaTeX loses a footnote in a box or a heading, so its text comes afterwards.
    pub(super) fn deferring_footnotes(
        &mut self,
        set: impl FnOnce(&mut Self) -> Result<String>,
    ) -> Result<String> {
        if self.state.waiting.is_some() {
            return set(self);
        }
        self.state.waiting = Some(String::new());
        let latex = set(self)?;
        Ok(latex + &self.state.waiting.take().unwrap_or_default())
    }

    pub(super) fn footnote(&mut self, name: &str) -> Result<String> {
        let name = name.to_lowercase();
        let count = self.state.footnote_numbers.len();
        let label = format!(
            "idr-note:{}:{}",
            self.anchor,
            self.state.footnote_numbers.entry(name.clone()).or_insert(count + 1)
        );
        let mark = format!("\\textsuperscript{{\\ref{{{label}}}}}");
        let Some((items, _)) = self.state.footnotes.remove(&name) else { return Ok(mark) };
        let outer = (
            self.state.waiting.replace(String::new()),
            std::mem::replace(&mut self.state.in_phrase, false),
        );
        let text = self.items(items)?;
        let inner_notes = std::mem::replace(&mut self.state.waiting, outer.0).unwrap_or_default();
        self.state.in_phrase = outer.1;
        let text = text.trim().replace("\n\n", "\\par\n");
        Ok(match &mut self.state.waiting {
            Some(waiting) => {
                waiting.push_str(&format!("\\idrnote{{{label}}}{{{text}}}{inner_notes}%\n"));
                mark
            }
            None => format!("\\footnote{{\\label{{{label}}}{text}}}{inner_notes}"),
        })
    }
}
