//! What can have a label: headings, theorems, callouts, pictures and tables.

use pulldown_cmark::Alignment;

use super::escape;
use super::prose::Flow;
use super::state::Writer;
use crate::diagnostic::Span;
use crate::files::joined;
use crate::report::outline::{NUMBERED_LEVELS, proof_head};
use crate::report::pictures;
use crate::worksheet::items::{Element, Items, Kind, Picture, children, plain_text};
use crate::worksheet::{Look, Theorem};

impl<'a> Writer<'a> {
    fn label_of(&self, element: &Element, span: Span) -> Option<&'a str> {
        self.outline.owned(element.label.as_ref(), span).map(|target| target.label.as_str())
    }

    pub fn element(&mut self, element: &'a Element, inner: &'a Items, span: Span, flow: &mut Flow) {
        let label = self.label_of(element, span);
        let block = match &element.kind {
            Kind::Heading(level) => self.heading(element, *level, inner, label),
            Kind::Picture(picture) if label.is_some() && !self.in_phrase => {
                self.figure(element, picture, inner, span)
            }
            Kind::Picture(picture) => {
                return flow.inline(&self.picture(picture, &plain_text(inner)));
            }
            Kind::Table(alignments) => self.table(element, alignments, inner, label),
            Kind::Theorem(theorem) => self.theorem(element, theorem, inner, label),
            Kind::Callout(word) => {
                let title = if element.title.is_empty() {
                    escape::text(word)
                } else {
                    self.phrase(&element.title)
                };
                let mut quote = Flow::default();
                quote.block(format!("{}**{title}**", self.mark(label, "")));
                self.enclosed(inner, &mut quote);
                escape::prefixed("> ", "> ", &quote.finish())
            }
            Kind::Figure | Kind::Tables => {
                let outer = std::mem::replace(&mut self.in_float, true);
                let content = self.blocks(inner);
                self.in_float = outer;
                let (words, is_figure) =
                    (self.phrase(&element.title), matches!(element.kind, Kind::Figure));
                match is_figure {
                    true => format!("{content}\n\n{}", self.caption("Figure", &words, label)),
                    false => format!("{}\n\n{content}", self.caption("Table", &words, label)),
                }
            }
            Kind::Plain => format!("{}\n\n{}", self.mark(label, ""), self.blocks(inner)),
        };
        flow.block(block.trim().into())
    }

    fn heading(
        &mut self,
        element: &Element,
        level: usize,
        inner: &'a Items,
        label: Option<&str>,
    ) -> String {
        let (title, depth) = (self.phrase(inner), level.saturating_sub(self.outline.top_heading));
        if self.enclosures > 0 {
            return format!("{}**{title}**", self.mark(label, ""));
        }
        let mut number = String::new();
        if element.is_numbered && depth < NUMBERED_LEVELS {
            self.sections[depth] += 1;
            self.sections[depth + 1..].fill(0);
            let mut parts: Vec<_> = self.sections[..=depth].iter().map(usize::to_string).collect();
            let letter =
                ('A'..='Z').nth(self.sections[0].wrapping_sub(1)).filter(|_| self.in_appendix);
            letter.inspect(|letter| parts[0] = letter.to_string());
            number = parts.join(".");
        }
        let mark = self.mark(label, &number);
        let has_own_numbers =
            self.worksheet.front.foreign.iter().any(|entry| entry.0 == "number-sections");
        let is_shown = self.numbers_sections && !has_own_numbers && !number.is_empty();
        format!(
            "{} {mark}{}{title}",
            "#".repeat(level),
            if is_shown { number + " " } else { String::new() }
        )
    }

    fn theorem(
        &mut self,
        element: &'a Element,
        theorem: &Theorem,
        inner: &'a Items,
        label: Option<&str>,
    ) -> String {
        let (word, title) = (escape::text(&theorem.word), self.phrase(&element.title));
        let is_numbered = element.is_numbered && theorem.look != Look::Proof;
        let number = if is_numbered { self.count(&theorem.word) } else { String::new() };
        let name = format!("{word} {number}");
        let (name, stars) =
            (name.trim_end(), if theorem.look == Look::Remark { "*" } else { "**" });
        let head = match theorem.look {
            Look::Proof => format!("*{}.*", proof_head(&word, &title)),
            _ if title.is_empty() => format!("{stars}{name}.{stars}"),
            _ => format!("{stars}{name}{stars} ({title})."),
        };
        let mut flow = Flow::default();
        flow.inline(&format!("{}{head} ", self.mark(label, &number)));
        self.enclosed(inner, &mut flow);
        let text = flow.finish();
        match theorem.look {
            Look::Proof if text.ends_with(['.', ')']) => text + " ∎",
            Look::Proof => text + "\n\n∎",
            // The bar shows where the statement ends.
            _ => escape::prefixed("> ", "> ", &text),
        }
    }

    /// The line that names a table or a figure, if it has a caption or a label.
    pub fn caption(&mut self, word: &str, words: &str, label: Option<&str>) -> String {
        if label.is_none() && (words.is_empty() || self.in_float) {
            return escape::line(words);
        }
        let number = self.count(word);
        let colon = if words.is_empty() { "" } else { ":" };
        format!("{}**{word} {number}{colon}** {words}", self.mark(label, &number)).trim_end().into()
    }

    fn picture(&self, picture: &Picture, description: &str) -> String {
        let path = pictures::path(picture, self.files);
        let address = match pictures::is_remote(&path) {
            true => escape::address(&path),
            false if path.rsplit('/').next().is_some_and(|name| name.contains('.')) => {
                escape::path(&joined(&self.place.source_from_report, &path))
            }
            false => match pictures::for_latex(&path, self.files) {
                Some(path) => escape::path(&joined(&self.place.source_from_report, &path)),
                None => {
                    return escape::text(&format!(
                        "[{}]",
                        if description.is_empty() { &path } else { description }
                    ));
                }
            },
        };
        format!("![{}]({address})", escape::text(description))
    }

    /// The comment keeps pandoc from making a second caption of the description.
    pub fn figure(
        &mut self,
        element: &Element,
        picture: &Picture,
        description: &'a Items,
        span: Span,
    ) -> String {
        let words = self.phrase(description);
        let caption = self.caption("Figure", &words, self.label_of(element, span));
        let alternative = plain_text(description);
        let comment = if alternative.is_empty() { "" } else { "<!-- -->" };
        format!("{}{comment}\n\n{caption}", self.picture(picture, &alternative)).trim_end().into()
    }

    fn table(
        &mut self,
        element: &'a Element,
        alignments: &[Alignment],
        inner: &'a Items,
        label: Option<&str>,
    ) -> String {
        let words = self.phrase(&element.title);
        let caption = self.caption("Table", &words, label);
        // Text and mathematics have no bare `|` by now, but code may.
        let mut cell = |items| self.phrase(items).replace("\\|", "|").replace('|', "\\|");
        let rows: Vec<Vec<_>> =
            children(inner).map(|row| children(row).map(&mut cell).collect()).collect();
        let rules = alignments.iter().map(|alignment| match alignment {
            Alignment::Right => "--:",
            Alignment::Center => ":-:",
            Alignment::Left | Alignment::None => ":--",
        });
        format!("{caption}\n\n{}", escape::table(&rows, &rules.collect::<Vec<_>>()))
    }
}
