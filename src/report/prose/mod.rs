//! Prose as LaTeX.

mod embedding;
mod links;
mod math;
mod structure;

use pulldown_cmark::{Event, Tag, TagEnd};
use rustc_hash::{FxHashMap, FxHashSet};

pub use links::is_file_name;

use super::blame::Typed;
use super::blocks::{Set, listing};
use super::text::{self, Mode};
use super::{Place, Templates};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::files::Files;
use crate::worksheet::latex::Definition;
use crate::worksheet::{Item, Worksheet};

type Items = [(Item, Span)];

pub struct Typesetter<'a> {
    pub worksheet: &'a Worksheet,
    pub source: &'a str,
    pub place: &'a Place,
    pub templates: &'a Templates,
    pub diagnostics: &'a mut Vec<Diagnostic>,
    /// The code that is set so far, by its index.
    pub sets: FxHashMap<usize, Set>,
    /// What stands for the worksheet in the labels of the report.
    pub anchor: &'a str,
    pub files: &'a dyn Files,
    /// The LaTeX that the user typed, and the macros that it defines.
    pub typed: Vec<Typed>,
    pub definitions: Vec<Definition>,
    /// The labels that get a number, each with the word that goes before it, if any.
    pub labels: FxHashMap<&'a str, Option<&'static str>>,
    pub state: State<'a>,
}

#[derive(Default)]
pub struct State<'a> {
    footnotes: FxHashMap<String, (&'a Items, Span)>,
    footnote_numbers: FxHashMap<String, usize>,
    /// Inside a table or a heading: the footnotes that have to wait until after it.
    waiting: Option<String>,
    /// Whether displays and pictures are out of place, as in a title.
    in_phrase: bool,
    depth: usize,
    lists: usize,
    top_heading: usize,
}

/// TeX allows 255 nested groups. Markup below this depth only keeps its text.
const DEEPEST: usize = 30;

/// The items up to the end of the element that `items` starts inside, and those after it.
fn split_element(items: &Items) -> (&Items, &Items) {
    let mut depth = 0;
    let end = items.iter().position(|(item, _)| {
        depth += i64::from(matches!(item, Item::Markup(Event::Start(_))))
            - i64::from(matches!(item, Item::Markup(Event::End(_))));
        depth < 0
    });
    end.map_or((items, &[]), |end| (&items[..end], &items[end + 1..]))
}

impl<'a> Typesetter<'a> {
    pub fn warn(&mut self, message: impl Into<String>, hint: impl Into<String>, span: Span) {
        self.diagnostics.push(Diagnostic::warning(message).hint(hint).at(span));
    }

    pub fn require_file(&mut self, path: &str, span: Span) {
        if !self.files.exists(path) {
            self.warn(
                format!("there is no file `{path}`"),
                "paths start from the worksheet's folder",
                span,
            );
        }
    }

    /// Runs `set`, and warns of each character that it could not set, at its place within `span`.
    pub fn setting<T>(&mut self, span: Span, set: impl FnOnce(&mut Vec<char>) -> T) -> T {
        let mut unset = Vec::new();
        let result = set(&mut unset);
        let mut seen = FxHashSet::default();
        for character in unset.into_iter().filter(|&character| seen.insert(character)) {
            let found = self.source.get(span.start..span.end).and_then(|text| text.find(character));
            let place = found.map_or(span, |at| {
                (span.start + at..span.start + at + character.len_utf8()).into()
            });
            self.diagnostics.push(text::cannot_set(character).at(place));
        }
        result
    }

    /// A whole text, with its own footnotes.
    pub fn document(&mut self, items: &'a Items) -> Result<String> {
        self.state.top_heading = usize::MAX;
        for (i, (item, span)) in items.iter().enumerate() {
            match item {
                Item::Markup(Event::Start(Tag::Heading { level, .. })) => {
                    self.state.top_heading = self.state.top_heading.min(*level as usize)
                }
                Item::Markup(Event::Start(Tag::FootnoteDefinition(name))) => {
                    let note = (split_element(&items[i + 1..]).0, *span);
                    if let Some((_, earlier)) =
                        self.state.footnotes.insert(name.to_lowercase(), note)
                    {
                        self.warn(
                            "a later footnote has the same name, and replaces this one",
                            "give each its own",
                            earlier,
                        );
                    }
                }
                _ => {}
            }
        }
        let latex = self.items(items)?;
        for (_, (_, span)) in std::mem::take(&mut self.state.footnotes) {
            self.warn(
                "nothing refers to this footnote, so it is left out",
                "put its `[^name]` in the text",
                span,
            );
        }
        Ok(latex.trim().into())
    }

    /// A title, a caption or a cell.
    pub fn phrase(&mut self, items: &'a Items) -> Result<String> {
        let outer = std::mem::replace(&mut self.state.in_phrase, true);
        let latex = self.items(items);
        self.state.in_phrase = outer;
        Ok(latex?.trim().into())
    }

    fn items(&mut self, mut items: &'a Items) -> Result<String> {
        let mut latex = String::new();
        self.state.depth += 1;
        while let Some(((item, span), rest)) = items.split_first() {
            items = rest;
            let piece = match item {
                Item::Markup(Event::Start(tag)) if self.state.depth < DEEPEST => {
                    let inner;
                    (inner, items) = split_element(rest);
                    self.element(tag, inner, *span)?
                }
                Item::Markup(event) => self.leaf(event, *span)?,
                Item::Math(math) => self.math(math, *span),
                Item::Code(index) => self.code(*index)?,
                Item::Reference(label) => self.reference(label, *span),
                Item::Citation(citation) => self.citation(citation, *span),
                Item::Verbatim(source) => {
                    let templates = self.templates;
                    format!("{}\n", self.setting(*span, |unset| listing(source, templates, unset))?)
                }
                Item::Raw(raw) => {
                    self.typed.push((raw.trim().into(), *span));
                    raw.clone()
                }
            };
            // After a blank line, a display would start with an empty line of its own.
            if piece.starts_with("\n\\[")
                || piece.starts_with("\n\\begin") && !matches!(item, Item::Raw(_))
            {
                latex.truncate(latex.trim_end_matches('\n').len());
            }
            let is_doubled = latex.ends_with('\n') && piece == "\n";
            latex.push_str(if is_doubled { "" } else { &piece });
        }
        self.state.depth -= 1;
        Ok(latex)
    }

    fn leaf(&mut self, event: &Event, span: Span) -> Result<String> {
        Ok(match event {
            Event::Text(text) => {
                text::wrap(&self.setting(span, |unset| text::escape(text, Mode::Prose, unset)))
            }
            Event::Code(code) => format!(
                "\\texttt{{{}}}",
                self.setting(span, |unset| text::escape(code, Mode::Code, unset))
            ),
            Event::FootnoteReference(name) => self.footnote(name)?,
            Event::SoftBreak | Event::End(TagEnd::Paragraph) => "\n".into(),
            Event::HardBreak => "\\leavevmode\\newline\n".into(),
            Event::Rule => "\\idrrule\n\n".into(),
            _ => String::new(),
        })
    }

    fn code(&mut self, index: usize) -> Result<String> {
        let code = &self.worksheet.code[index];
        let Some(set) = self.sets.get(&index) else { return Ok(String::new()) };
        if code.listing.is_none() {
            return Ok(set
                .value
                .as_ref()
                .map(|value| format!("${}$", value.latex))
                .unwrap_or_default());
        }
        let block = set.render(code, self.anchor, true, self.templates)?;
        Ok(if block.is_empty() { block } else { format!("{block}\n") })
    }
}
