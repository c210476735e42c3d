//! Prose as LaTeX.

mod elements;
mod links;
mod math;
mod structure;

use pulldown_cmark::{Event, TagEnd};
use rustc_hash::{FxHashMap, FxHashSet};

pub use elements::is_file_name;

use super::blame::Typed;
use super::blocks::{Set, listing};
use super::outline::Outline;
use super::text::{self, Mode};
use super::{Place, Templates};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::files::Files;
use crate::worksheet::items::{Item, Items, Style, split_element};
use crate::worksheet::latex::Definition;
use crate::worksheet::{Run, Worksheet};

pub struct Typesetter<'a> {
    pub worksheet: &'a Worksheet,
    pub runs: &'a [Vec<Run<'a>>],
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
    pub outline: &'a Outline<'a>,
    pub state: State,
}

#[derive(Default)]
pub struct State {
    /// Of the named footnotes that are set.
    footnote_numbers: FxHashMap<String, usize>,
    footnote_count: usize,
    /// Inside a table or a heading: the footnotes that have to wait until after it.
    waiting: Option<String>,
    /// Whether footnotes are those of a title, or left out as in the results file.
    pub notes: Notes,
    /// Whether displays and pictures are out of place, as in a title.
    in_phrase: bool,
    /// Whether an enclosing div has the caption.
    in_float: bool,
    depth: usize,
    lists: usize,
    /// How many theorems and the like are open.
    enclosures: usize,
    /// The definitions made since the outermost list or theorem began. LaTeX forgets them at its end.
    local_definitions: Vec<String>,
    /// Whether a macro of `prose.tex` is used.
    pub has_extras: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Notes {
    #[default]
    Numbered,
    Thanks,
    Omitted,
}

/// TeX allows 255 nested groups. Markup below this depth only keeps its text.
const DEEPEST: usize = 30;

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

    /// The name of a macro of `prose.tex`, which the report then needs.
    fn extra<'n>(&mut self, name: &'n str) -> &'n str {
        self.state.has_extras = true;
        name
    }

    pub fn document(&mut self, items: &'a Items) -> Result<String> {
        Ok(self.items(items)?.trim().into())
    }

    pub fn warn_of_unused_footnotes(&mut self) {
        for (name, (_, span)) in &self.outline.footnotes {
            if !self.state.footnote_numbers.contains_key(name) {
                let message = "nothing refers to this footnote, so it is left out";
                self.warn(message, "put its `[^name]` in the text", *span);
            }
        }
    }

    /// A piece of code with its results, and its caption as the state has it.
    pub fn set(&mut self, index: usize) -> Result<Set> {
        let (code, runs, templates) =
            (&self.worksheet.code[index], &self.runs[index], self.templates);
        let caption = self.phrase(code.caption.as_deref().unwrap_or_default())?;
        let span = code.statements.last().map_or(code.span, |last| code.span.to(last.span));
        self.setting(span, |unset| Set::new(code, runs, caption, templates, unset))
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
            let (nesting, defined) =
                (self.state.lists + self.state.enclosures, self.state.local_definitions.len());
            let mut piece = match item {
                Item::Markup(Event::Start(tag)) if self.state.depth < DEEPEST => {
                    let inner;
                    (inner, items) = split_element(rest);
                    self.element(tag, inner)?
                }
                Item::Open(element) if self.state.depth < DEEPEST => {
                    let inner;
                    (inner, items) = split_element(rest);
                    self.labelled(element, inner, *span)?
                }
                Item::Open(_) | Item::Close | Item::Marker(_) | Item::Foreign { .. } => {
                    String::new()
                }
                Item::Note(note) => self.footnote(note, None)?,
                Item::Styled(Style::Plain, inner) => self.items(inner)?,
                Item::Styled(Style::SmallCaps, inner) => {
                    format!("\\textsc{{{}}}", self.items(inner)?)
                }
                Item::Styled(Style::Underlined, inner) => {
                    self.word_by_word(r"\underline", inner)?
                }
                Item::Markup(event) => self.leaf(event, *span)?,
                Item::Math(math) => self.math(math, *span),
                Item::Code(index) => self.code(*index)?,
                Item::Reference(reference) => self.parts(self.outline.reference(reference), *span),
                Item::Citation(citation) => self.parts(self.outline.citation(citation), *span),
                Item::Verbatim { text: source, .. } => {
                    let templates = self.templates;
                    format!("{}\n", self.setting(*span, |unset| listing(source, templates, unset))?)
                }
                Item::Raw(raw) => {
                    self.typed.push((raw.trim().into(), *span));
                    raw.clone()
                }
            };
            if item.opens() && piece.contains("\\end{") {
                piece.extend(
                    self.state.local_definitions[defined..].iter().map(|line| format!("{line}%\n")),
                );
            }
            if nesting == 0 {
                self.state.local_definitions.truncate(defined);
            }
            // After a blank line, a display would start with an empty line of its own.
            if piece.starts_with("\n\\[")
                || piece.starts_with("\n\\begin") && !matches!(item, Item::Raw(_) | Item::Open(_))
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
            Event::FootnoteReference(name) => self.named_footnote(name, span)?,
            Event::TaskListMarker(true) => "$\\boxtimes$ ".into(),
            Event::TaskListMarker(false) => "$\\square$ ".into(),
            Event::SoftBreak | Event::End(TagEnd::Paragraph) => "\n".into(),
            // A box has no lines, and would lose the blank too.
            Event::HardBreak if self.state.in_phrase => " ".into(),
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
        let is_note =
            |item: &Item| matches!(item, Item::Note(_) | Item::Markup(Event::FootnoteReference(_)));
        let block = if code.caption.iter().flatten().any(|item| is_note(&item.0)) {
            // The caption was set without its footnotes, for the results file.
            self.deferring_footnotes(|this| {
                Ok(this.set(index)?.render(code, this.anchor, true, this.templates)? + "\n")
            })?
        } else {
            set.render(code, self.anchor, true, self.templates)?
        };
        Ok(if block.is_empty() { block } else { format!("{block}\n") })
    }
}
