//! What references, citations and footnote marks can lead to, in any output format.

use pulldown_cmark::{Event, Tag};
use rustc_hash::{FxHashMap, FxHashSet};

use super::blocks;
use crate::diagnostic::{Diagnostic, Span, nearest};
use crate::files::Files;
use crate::worksheet::items::{
    Citation, Element, Form, Item, Items, Kind, Label, Reference, Work, plain_text, split_element,
};
use crate::worksheet::{Look, Run, Worksheet, is_label_character, keys_in, latex};

/// LaTeX numbers this many levels of headings.
pub const NUMBERED_LEVELS: usize = 3;
/// What bookdown puts before a label when it refers to it.
const BOOKDOWN_PREFIXES: &str = "thm lem cor prp cnj def exm exr hyp fig tab eq";

pub enum Naming {
    Equation,
    Section,
    /// The word that goes before its number.
    Word(String),
    /// It has no number, so this stands for it.
    Title(String),
}

pub struct Target {
    pub label: String,
    pub naming: Naming,
    /// Its name in LaTeX.
    pub latex: String,
    /// Of what has the label.
    span: Span,
}

/// A piece of what a reference or a citation prints.
pub enum Part<'a> {
    /// Text, with mathematics between `$` signs.
    Text(String),
    Link(&'a Target, Form),
    /// A label that the paper around a section may have.
    Outside(&'a str, Form),
    Cite {
        works: Vec<Work>,
        is_textual: bool,
    },
}

pub struct Outline<'a> {
    worksheet: &'a Worksheet,
    anchor: &'a str,
    targets: FxHashMap<String, Target>,
    keys: FxHashSet<String>,
    /// By their names in lower case.
    pub footnotes: FxHashMap<String, (&'a Items, Span)>,
    pub top_heading: usize,
}

impl<'a> Outline<'a> {
    /// `anchor` stands for the worksheet in its labels.
    pub fn new(
        worksheet: &'a Worksheet,
        runs: &[Vec<Run>],
        anchor: &'a str,
        files: &dyn Files,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Outline<'a> {
        let texts =
            worksheet.front.bibliography.iter().filter_map(|file| files.bibliography(&file.0));
        let keys = texts.flat_map(|text| keys_in(&text).map(String::from).collect::<Vec<_>>());
        let levels = worksheet.body.iter().filter_map(|item| match &item.0 {
            Item::Open(element) if let Kind::Heading(level) = element.kind => Some(level),
            _ => None,
        });
        let mut outline = Outline {
            worksheet,
            anchor,
            targets: Default::default(),
            keys: keys.collect(),
            footnotes: Default::default(),
            top_heading: levels.min().unwrap_or(1),
        };
        for (code, runs) in worksheet.code.iter().zip(runs) {
            if let (Some(name), Some(word)) = (&code.label, blocks::numbering(code, runs)) {
                let naming = word.map_or(Naming::Equation, |word| Naming::Word(word.into()));
                outline.add(name, outline.qualified(name), naming, code.span, diagnostics);
            }
        }
        outline.collect(worksheet.front.summary.as_deref().unwrap_or_default(), diagnostics);
        outline.collect(&worksheet.body, diagnostics);
        outline
    }

    fn qualified(&self, name: &str) -> String {
        format!("idr:{}{}{name}", self.anchor, if self.anchor.is_empty() { "" } else { ":" })
    }

    fn add(
        &mut self,
        name: &str,
        latex: String,
        naming: Naming,
        span: Span,
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        let warning = if self.targets.contains_key(name) {
            Diagnostic::warning(format!("something else has the label `{name}`, and keeps it"))
                .hint("give each its own")
        } else if name.is_empty()
            || !name.chars().all(|c| is_label_character(c) || c.is_alphanumeric() || c == ' ')
        {
            Diagnostic::warning(format!("nothing can refer to the label `{name}`"))
                .hint("use letters, digits and `_ - : . + /`")
        } else {
            self.targets.insert(name.into(), Target { label: name.into(), naming, latex, span });
            return;
        };
        diagnostics.push(warning.at(span));
    }

    /// A label that is not typed as LaTeX is the worksheet's own wherever it shares a document.
    fn latex_name(&self, label: &Label) -> String {
        if label.is_latex || self.anchor.is_empty() {
            label.name.clone()
        } else {
            self.qualified(&label.name)
        }
    }

    fn collect(&mut self, items: &'a Items, diagnostics: &mut Vec<Diagnostic>) {
        // For each open element, whether it keeps headings from being sections.
        let (mut open, mut enclosures) = (Vec::new(), 0);
        for (i, (item, span)) in items.iter().enumerate() {
            match item {
                Item::Open(element) if let Some(label) = &element.label => {
                    let is_float = matches!(
                        element.kind,
                        Kind::Picture(_) | Kind::Table(_) | Kind::Figure | Kind::Tables
                    );
                    let latex =
                        if is_float { self.qualified(&label.name) } else { self.latex_name(label) };
                    let naming =
                        self.naming(element, split_element(&items[i + 1..]).0, enclosures > 0);
                    self.add(&label.name, latex, naming, *span, diagnostics);
                }
                Item::Math(math) if math.is_display => {
                    if let Some(label) = &math.label {
                        self.add(
                            &label.name,
                            self.latex_name(label),
                            Naming::Equation,
                            *span,
                            diagnostics,
                        );
                    }
                    for name in math.typed().flat_map(latex::labels) {
                        self.add(name, name.into(), Naming::Equation, *span, diagnostics);
                    }
                }
                Item::Raw(raw) => {
                    for name in latex::labels(raw) {
                        let is_equation = ["{equation", "{align", "{gather"]
                            .iter()
                            .any(|start| raw.contains(start));
                        let naming = if is_equation {
                            Naming::Equation
                        } else {
                            Naming::Word(String::new())
                        };
                        self.add(name, name.into(), naming, *span, &mut Vec::new());
                    }
                }
                Item::Markup(Event::Start(Tag::FootnoteDefinition(name))) => {
                    let note = (split_element(&items[i + 1..]).0, *span);
                    if let Some((_, earlier)) = self.footnotes.insert(name.to_lowercase(), note) {
                        let warning = Diagnostic::warning(
                            "a later footnote has the same name, and replaces this one",
                        );
                        diagnostics.push(warning.hint("give each its own").at(earlier));
                    }
                }
                _ => {}
            }
            self.collect(item.inner(), diagnostics);
            if item.opens() {
                open.push(
                    !matches!(item, Item::Open(element) if matches!(element.kind, Kind::Plain)),
                );
                enclosures += usize::from(open.last() == Some(&true));
            } else if item.closes() {
                enclosures -= usize::from(open.pop() == Some(true));
            }
        }
    }

    fn naming(&self, element: &Element, inner: &Items, is_enclosed: bool) -> Naming {
        let title = |otherwise: &str| {
            let title = Some(plain_text(&element.title)).filter(|title| !title.is_empty());
            Naming::Title(title.unwrap_or_else(|| otherwise.into()))
        };
        match &element.kind {
            Kind::Heading(level)
                if element.is_numbered
                    && !is_enclosed
                    && level.saturating_sub(self.top_heading) < NUMBERED_LEVELS =>
            {
                Naming::Section
            }
            Kind::Heading(_) => Naming::Title(plain_text(inner)),
            Kind::Picture(_) | Kind::Figure => Naming::Word("Figure".into()),
            Kind::Table(_) | Kind::Tables => Naming::Word("Table".into()),
            Kind::Theorem(theorem) if element.is_numbered && theorem.look != Look::Proof => {
                Naming::Word(theorem.word.clone())
            }
            Kind::Theorem(theorem) => title(&theorem.word),
            Kind::Callout(word) => title(word),
            Kind::Plain => title(element.label.as_ref().map_or("", |label| &label.name)),
        }
    }

    /// The target that this very label makes, which a second use of its name does not.
    pub fn owned(&self, label: Option<&Label>, span: Span) -> Option<&Target> {
        self.targets.get(&label?.name).filter(|target| target.span == span)
    }

    pub fn find(&self, label: &str) -> Option<&Target> {
        let lowered = || label.get(..1).map(|first| first.to_lowercase() + &label[1..]);
        let unprefixed =
            label.split_once(':').filter(|parts| latex::is_among(parts.0, BOOKDOWN_PREFIXES));
        let exact = self.targets.get(label);
        exact
            .or_else(|| self.targets.get(unprefixed?.1))
            .or_else(|| self.targets.get(&lowered().filter(|_| label.contains(['-', ':']))?))
    }

    /// What a reference prints, and a warning if that is only its text.
    pub fn reference<'s>(
        &'s self,
        reference: &'s Reference,
    ) -> (Vec<Part<'s>>, Option<Diagnostic>) {
        let Reference { label, form, typed } = reference;
        // In `@first/@second` or `@label-like`, the label ends before the text does.
        let ends = label.match_indices(['-', '/', '+', ':', '.']).map(|found| found.0);
        let ends = ends.filter(|_| *form == Form::At).chain([label.len()]).rev();
        for (name, rest) in ends.map(|end| label.split_at(end)) {
            let part = match self.find(name) {
                Some(target) => Part::Link(target, *form),
                None if *form == Form::At && self.keys.contains(name) => Part::Cite {
                    works: vec![Work { key: name.into(), ..Work::default() }],
                    is_textual: true,
                },
                None => continue,
            };
            return (vec![part, Part::Text(rest.into())], None);
        }
        if self.worksheet.front.is_section
            && matches!(form, Form::Number | Form::Bracketed)
            && label.chars().all(is_label_character)
        {
            return (vec![Part::Outside(label, *form)], None);
        }
        let known: Vec<_> = self.targets.keys().chain(&self.keys).map(String::as_str).collect();
        let hint = match nearest(label, &known) {
            Some(nearest) => format!("did you mean `@{nearest}`?"),
            None => {
                "a key needs its file under `bibliography`, or `[@key]`, and a plain sign is `\\@`"
                    .into()
            }
        };
        let message = format!(
            "no displayed block and nothing else has the label `{label}`, so this prints as text"
        );
        (vec![Part::Text(typed.clone())], Some(Diagnostic::warning(message).hint(hint)))
    }

    /// What a citation prints, and a warning if that is not what was meant.
    pub fn citation(&self, citation: &Citation) -> (Vec<Part<'_>>, Option<Diagnostic>) {
        let Citation { works, is_textual, typed } = citation;
        let targets: Option<Vec<_>> = works.iter().map(|work| self.find(&work.key)).collect();
        if let Some(targets) =
            targets.filter(|targets| !targets.is_empty() && typed.starts_with('['))
        {
            return (references(works, &targets), None);
        }
        let front = &self.worksheet.front;
        if works.is_empty() || !front.is_section && front.bibliography.is_empty() {
            let hint =
                "write `[@key]` or `[@key, p. 3; @other]`, and name the file under `bibliography`";
            let warning = Diagnostic::warning("this citation prints as text").hint(hint);
            return (vec![Part::Text(typed.clone())], Some(warning));
        }
        let unknown = works.iter().find(|work| {
            !self.keys.is_empty() && !front.is_section && !self.keys.contains(&work.key)
        });
        let warning = unknown.map(|work| {
            let mut keys: Vec<_> = self.keys.iter().map(String::as_str).collect();
            keys.sort_unstable();
            let warning =
                Diagnostic::warning(format!("the bibliography has no key `{}`", work.key));
            warning.hint("check its spelling").suggest(&work.key, keys)
        });
        (vec![Part::Cite { works: works.clone(), is_textual: *is_textual }], warning)
    }
}

/// `[@first; @second]` of labels. The brackets print only around further words.
fn references<'a>(works: &[Work], targets: &[&'a Target]) -> Vec<Part<'a>> {
    let has_words = works.iter().any(|work| !work.prefix.is_empty() || !work.note.is_empty());
    let mut parts = Vec::from_iter(has_words.then(|| Part::Text("[".into())));
    for (i, (work, target)) in works.iter().zip(targets).enumerate() {
        let separator = if i == 0 { "" } else { ", " };
        let prefix =
            format!("{separator}{}{}", work.prefix, if work.prefix.is_empty() { "" } else { " " });
        let form = if work.is_bare { Form::Short } else { Form::Named };
        let note = if work.note.is_empty() { String::new() } else { format!(", {}", work.note) };
        parts.extend([Part::Text(prefix), Part::Link(target, form), Part::Text(note)]);
    }
    parts.extend(has_words.then(|| Part::Text("]".into())));
    parts
}

impl Target {
    /// What goes before and after its number.
    pub fn around(&self, form: Form) -> (String, &'static str) {
        let word = match (&self.naming, form) {
            (_, Form::Number) => "",
            (Naming::Equation, _) | (_, Form::Bracketed) => return ("(".into(), ")"),
            (Naming::Title(_), _) | (_, Form::Short) => "",
            (Naming::Section, _) => "Section",
            (Naming::Word(word), _) => word,
        };
        (if word.is_empty() { String::new() } else { format!("{word}\u{a0}") }, "")
    }
}

/// "Proof", "Proof of Theorem 1" or "Proof (sketch)". In LaTeX, the title replaces the word.
pub fn proof_head(word: &str, title: &str) -> String {
    match title {
        "" => word.into(),
        _ if title.to_lowercase().contains(&word.to_lowercase()) => title.into(),
        _ if title.starts_with("of ") => format!("{word} {title}"),
        _ => format!("{word} ({title})"),
    }
}
