//! An evaluated worksheet as Markdown that pandoc, Quarto and GitHub all read.
//!
//! It has CommonMark, pipe tables, footnotes, citations and `$` mathematics. Whatever LaTeX would
//! number or expand is numbered and expanded here. The LaTeX report has given all warnings.

mod displays;
mod elements;
mod escape;
mod expansion;
mod mathematics;
mod plot;
mod portable;
mod prose;
mod state;

use std::collections::BTreeMap;

pub use plot::ending as plot_ending;
use state::Writer;

use super::Place;
use super::outline::Outline;
use super::stamp;
use crate::files::{Files, joined};
use crate::worksheet::items::Items;
use crate::worksheet::{Run, Worksheet, latex};

/// The files of the Markdown output, each by what follows the worksheet's name in its own.
pub fn render(
    worksheet: &Worksheet,
    runs: &[Vec<Run>],
    place: &Place,
    files: &dyn Files,
) -> Vec<(String, String)> {
    let outline = Outline::new(worksheet, runs, "", files, &mut Vec::new());
    let writer = || Writer::new(worksheet, runs, place, files, &outline);
    // As in TeX, the first pass finds the numbers that the second prints.
    let mut first = writer();
    first.document();
    let mut second =
        Writer { numbers: first.numbers, numbers_sections: first.numbers_sections, ..writer() };
    let document = second.document();
    let files = second.plots.into_iter().chain([(".md".into(), document)]);
    files.map(|(ending, text)| (ending, stamp::stamped_below(&text))).collect()
}

impl<'a> Writer<'a> {
    fn document(&mut self) -> String {
        let front = &self.worksheet.front;
        for (preamble, _) in front.preamble.iter().chain(&front.headers) {
            latex::definitions(preamble).for_each(|found| self.macros.define(found.1));
        }
        for (typed, _) in &front.macros {
            self.macros.take_definitions(typed);
        }
        let (header, body) = (self.front_matter(), self.blocks(&self.worksheet.body));
        let notes = self
            .notes
            .iter()
            .enumerate()
            .map(|(i, note)| escape::prefixed(&format!("[^{}]: ", i + 1), "    ", note));
        let parts: Vec<_> =
            [header, body].into_iter().chain(notes).filter(|part| !part.is_empty()).collect();
        parts.join("\n\n")
    }

    fn front_matter(&mut self) -> String {
        let front = &self.worksheet.front;
        let mut lines = Vec::new();
        let mut add = |key: &str, value: serde_json::Value| lines.push(format!("{key}: {value}"));
        let mut phrase = |items: &'a Items| serde_json::Value::from(self.phrase(items));
        front.title.iter().for_each(|title| add("title", phrase(title)));
        if !front.authors.is_empty() {
            add("author", front.authors.iter().map(|author| phrase(author)).collect());
        }
        front.date.iter().for_each(|date| add("date", phrase(date)));
        front.summary.iter().for_each(|summary| add("abstract", self.blocks(summary).into()));
        if !front.bibliography.is_empty() {
            let paths = front
                .bibliography
                .iter()
                .map(|file| joined(&self.place.source_from_report, &file.0));
            add("bibliography", paths.collect());
        }
        let foreign: BTreeMap<_, _> = front.foreign.iter().cloned().collect();
        lines.extend(foreign.into_values());
        if lines.is_empty() { String::new() } else { format!("---\n{}\n---", lines.join("\n")) }
    }
}
