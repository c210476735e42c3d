//! Puts each atom into the prose when Markdown comes to its place.

use std::ops::Range;

use pulldown_cmark::{Event, Tag};

use super::atom::{Atom, FILLER, TextTable};
use super::attributes::Attributes;
use super::items::{Element, Item, Kind, Math, Prose, Style};
use super::pass::Pass;
use super::theorems::capitalised;
use crate::diagnostic::Diagnostic;

/// How far back to look for the `>` of a quote.
const LONGEST_PREFIX: usize = 2000;

/// Blanks the `>` that a quote puts before each line.
fn without_quote_marks(latex: &str, quotes: usize) -> String {
    let lines = latex.split_inclusive('\n').enumerate().map(|(i, line)| {
        let marks = line
            .bytes()
            .take_while(|byte| b"> \t".contains(byte))
            .filter(|&byte| byte == b'>')
            .count();
        line.replacen('>', " ", if i == 0 { 0 } else { marks.min(quotes) })
    });
    lines.collect()
}

impl Pass<'_, '_, '_> {
    pub(super) fn text_with_atoms(&mut self, mut text: &str, range: Range<usize>) {
        while !text.is_empty() {
            let start = range.end.saturating_sub(text.len()).max(range.start);
            let length = match (text.find(FILLER), self.atoms.remove(&start)) {
                (_, Some((end, atom))) => {
                    self.atom(atom, start..end);
                    end - start
                }
                (Some(0), None) => 1,
                (next, None) => {
                    let length = next.unwrap_or(text.len());
                    self.push(Item::text(&text[..length]), start..range.end.min(start + length));
                    length
                }
            };
            text = text.get(length..).unwrap_or("");
        }
    }

    /// The text of `range`, without the marks of the quotes that it runs through.
    fn unquoted(&self, range: Range<usize>) -> String {
        let before = self.text[..range.start].bytes().rev().take(LONGEST_PREFIX);
        let line = before.take_while(|&byte| byte != b'\n').count();
        let prefix = self.text.as_bytes()[range.start - line..]
            .iter()
            .take_while(|byte| b"> \t-*".contains(byte));
        without_quote_marks(&self.text[range], prefix.filter(|&&byte| byte == b'>').count())
    }

    fn phrase(&mut self, range: Range<usize>) -> Prose {
        self.reader.phrase(&self.unquoted(range.clone()), self.offset + range.start)
    }

    /// The title among the attributes that `range` has.
    pub(super) fn title(&mut self, attributes: &Attributes, range: Range<usize>) -> Prose {
        let Some(title) = attributes.title() else { return Vec::new() };
        let start = range.start + self.text[range].find(title).unwrap_or(0);
        self.reader.phrase(title, self.offset + start)
    }

    fn as_text(&mut self, range: Range<usize>, warning: Option<(&str, &str)>) {
        if let Some((reason, hint)) = warning {
            let warning = Diagnostic::warning(format!("{reason}, so it prints as text")).hint(hint);
            self.report(warning, range.clone());
        }
        self.push(Item::text(&self.text[range.clone()]), range);
    }

    fn begin(&mut self, element: Element, closer: &str, range: Range<usize>) {
        if !self.assembly.begin_division(element, closer, self.span(range.clone())) {
            self.as_text(range, Some(("this cannot stand here", "give it a paragraph of its own")));
        }
    }

    pub(super) fn atom(&mut self, atom: Atom, range: Range<usize>) {
        match atom {
            Atom::Math { inner, is_display, is_environment } => {
                let parts = self.math_parts(&self.unquoted(inner.clone()), inner.start);
                self.push(
                    Item::Math(Math { parts, is_display, is_environment, label: None }),
                    range,
                )
            }
            Atom::Items(items) => items.into_iter().for_each(|item| self.push(item, range.clone())),
            Atom::Note(inner) => {
                let note = Item::Note(self.phrase(inner));
                self.push(note, range)
            }
            Atom::Styled(style, inner) => {
                let styled = Item::Styled(style, self.phrase(inner));
                self.push(styled, range)
            }
            Atom::Attributes(attributes) if !self.assembly.attach(&attributes) => {
                // `{x=1}` may well be a set.
                let is_markup = attributes.label.is_some() || !attributes.classes.is_empty();
                let hint = "attributes follow a heading, a picture, a display or a table's caption";
                self.as_text(range, is_markup.then_some(("this belongs to nothing", hint)))
            }
            Atom::Label(attributes) if !self.assembly.label(&attributes) => {
                let hint = "put one label in a heading, a theorem, a caption or a display";
                self.as_text(range, Some(("this label belongs to nothing", hint)))
            }
            Atom::Caption { is_above } if !self.assembly.begin_caption(is_above) => {
                self.as_text(range, None)
            }
            Atom::Attributes(_) | Atom::Label(_) | Atom::Caption { .. } => {}
            Atom::Division(attributes) => {
                let title = self.title(&attributes, range.clone());
                self.begin(
                    Element { title, ..attributes.division(&self.reader.theorems) },
                    ":::",
                    range,
                )
            }
            Atom::Begin(element, title, name) => {
                let title = title.map(|title| self.phrase(title)).unwrap_or_default();
                self.begin(Element { title, ..*element }, &name, range)
            }
            Atom::End(closer) => self.assembly.end_division(&closer, self.span(range)),
            Atom::Callout { name, title } => {
                let theorem = self.reader.theorems.find(&name);
                let kind = theorem.map_or_else(|| Kind::Callout(capitalised(&name)), Kind::Theorem);
                let element = Element { title: self.phrase(title.clone()), ..Element::new(kind) };
                if let Some(element) = self.assembly.convert_quote(element) {
                    self.as_text(range.start..title.start, None);
                    self.push(Item::Styled(Style::Plain, element.title), title);
                }
            }
            Atom::Table(table) => self.table(table, range),
            Atom::Marker => self.as_text(range, None),
        }
    }

    fn cell(&mut self, lines: &[Range<usize>]) -> Prose {
        let start = lines.first().map_or(0, |first| first.start);
        // Blanks stand in for the other cells, to keep positions.
        let mut text = String::new();
        for line in lines {
            text.extend(std::iter::repeat_n(' ', line.start - start - text.len()));
            text.push_str(&self.text[line.clone()]);
        }
        self.reader.phrase(&text, self.offset + start)
    }

    fn table(&mut self, table: TextTable, range: Range<usize>) {
        let span = self.span(range);
        let mut items =
            vec![(Item::Open(Element::new(Kind::Table(table.alignments)).into()), span)];
        let mark = |event| (Item::Markup(event), span);
        for cells in &table.rows {
            items.push(mark(Event::Start(Tag::TableRow)));
            for lines in cells {
                items.push(mark(Event::Start(Tag::TableCell)));
                items.extend(self.cell(lines));
                items.push(mark(Event::End(Tag::TableCell.to_end())));
            }
            items.push(mark(Event::End(Tag::TableRow.to_end())));
        }
        items.push((Item::Close, span));
        self.assembly.between_paragraphs(span, |assembly| {
            items.into_iter().for_each(|(item, span)| assembly.push(item, span))
        });
    }
}
