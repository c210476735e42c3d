//! Paragraphs, lists, footnotes and references.

use pulldown_cmark::{Event, LinkType, Tag};

use super::escape;
use super::state::{Writer, identifier};
use crate::report::blocks;
use crate::report::outline::{Naming, Part};
use crate::worksheet::items::{
    Form, Item, Items, Style, Work, children, lone_picture, split_element,
};
use crate::worksheet::{latex, split_mathematics};

/// Markup below this depth only keeps its text.
const DEEPEST: usize = 30;

/// A text as it grows: finished blocks, and the paragraph that follows them.
#[derive(Default)]
pub struct Flow {
    blocks: Vec<String>,
    line: String,
}

impl Flow {
    pub fn inline(&mut self, markdown: &str) {
        escape::join(&mut self.line, markdown);
    }

    pub fn block(&mut self, markdown: String) {
        let line = std::mem::take(&mut self.line);
        let lines: Vec<_> = line.trim_end_matches("\\\n").split('\n').map(escape::line).collect();
        self.blocks
            .extend([lines.join("\n"), markdown].into_iter().filter(|block| !block.is_empty()));
    }

    pub fn finish(mut self) -> String {
        self.block(String::new());
        self.blocks.join("\n\n")
    }

    /// Whether nothing is there yet that a paragraph could not go on from.
    fn is_open(&self) -> bool {
        !self.line.is_empty()
    }
}

impl<'a> Writer<'a> {
    pub fn blocks(&mut self, items: &'a Items) -> String {
        let mut flow = Flow::default();
        self.items(items, &mut flow);
        flow.finish()
    }

    /// A title, a caption or a cell.
    pub fn phrase(&mut self, items: &'a Items) -> String {
        let outer = std::mem::replace(&mut self.in_phrase, true);
        let mut flow = Flow::default();
        self.items(items, &mut flow);
        self.in_phrase = outer;
        flow.blocks.push(flow.line);
        flow.blocks.join(" ").replace('\n', " ").trim().into()
    }

    /// The content of a list, a quote or a theorem, which goes on from what `flow` has.
    pub fn enclosed(&mut self, items: &'a Items, flow: &mut Flow) {
        self.enclosures += 1;
        self.items(items, flow);
        self.enclosures -= 1;
    }

    pub fn items(&mut self, mut items: &'a Items, flow: &mut Flow) {
        self.depth += 1;
        let mut is_first = true;
        while let Some(((item, span), rest)) = items.split_first() {
            items = rest;
            match item {
                _ if item.opens() && self.depth < DEEPEST => {
                    let inner;
                    (inner, items) = split_element(rest);
                    match item {
                        Item::Open(element) => self.element(element, inner, *span, flow),
                        // A theorem's first paragraph goes on after its head.
                        Item::Markup(Event::Start(Tag::Paragraph))
                            if is_first && flow.is_open() && lone_picture(inner).is_none() =>
                        {
                            self.items(inner, flow)
                        }
                        Item::Markup(Event::Start(tag)) => self.markup(tag, inner, flow),
                        _ => {}
                    }
                }
                _ => self.leaf(item, flow),
            }
            is_first = false;
        }
        self.depth -= 1;
    }

    fn markup(&mut self, tag: &Tag, inner: &'a Items, flow: &mut Flow) {
        let mut around = |open: &str, close: &str| {
            let phrase = self.phrase(inner);
            flow.inline(&if phrase.is_empty() { phrase } else { format!("{open}{phrase}{close}") })
        };
        match tag {
            Tag::Emphasis => around("*", "*"),
            Tag::Strong => around("**", "**"),
            Tag::Strikethrough => around("~~", "~~"),
            Tag::Superscript => around("<sup>", "</sup>"),
            Tag::Subscript => around("<sub>", "</sub>"),
            Tag::Link { dest_url, link_type, .. } => {
                let scheme = if *link_type == LinkType::Email { "mailto:" } else { "" };
                around("[", &format!("]({scheme}{})", escape::address(dest_url)))
            }
            Tag::DefinitionListTitle => {
                let title = self.phrase(inner);
                flow.block(format!("**{title}**"))
            }
            Tag::BlockQuote(_) | Tag::DefinitionListDefinition => {
                let mut quote = Flow::default();
                self.enclosed(inner, &mut quote);
                flow.block(escape::prefixed("> ", "> ", &quote.finish()))
            }
            Tag::List(first) => self.list(*first, inner, flow),
            Tag::FootnoteDefinition(_) => {}
            _ if let Some((element, picture, description, span)) = lone_picture(inner) => {
                flow.block(self.figure(element, picture, description, span))
            }
            _ => {
                flow.block(String::new());
                self.items(inner, flow);
                flow.block(String::new());
            }
        }
    }

    fn list(&mut self, first: Option<u64>, inner: &'a Items, flow: &mut Flow) {
        let entries = children(inner).zip(0..).map(|(entry, i)| {
            let mut content = Flow::default();
            self.enclosed(entry, &mut content);
            // GitHub has no lists that count by letters, so these are paragraphs.
            let mark = match (entry.first(), first) {
                (Some((Item::Marker(_), _)), _) => String::new(),
                (_, Some(first)) => format!("{}. ", first + i),
                (_, None) => "- ".into(),
            };
            escape::prefixed(&mark, &" ".repeat(mark.len()), &content.finish())
        });
        let entries: Vec<_> = entries.collect();
        let is_tight = entries
            .iter()
            .all(|entry| !entry.contains('\n') && !entry.starts_with(['\\', 'a', 'A', 'i', 'I']));
        flow.block(String::new());
        // Two lists in a row would become one.
        if flow
            .blocks
            .last()
            .is_some_and(|last| last.starts_with("- ") || last.starts_with(char::is_numeric))
        {
            flow.block("<!-- -->".into());
        }
        flow.block(entries.join(if is_tight { "\n" } else { "\n\n" }))
    }

    fn leaf(&mut self, item: &'a Item, flow: &mut Flow) {
        let inline = match item {
            Item::Markup(Event::Text(text)) => escape::text(text),
            Item::Markup(Event::Code(code)) => escape::code(code),
            Item::Markup(Event::SoftBreak) => " ".into(),
            Item::Markup(Event::HardBreak) => if self.in_phrase { " " } else { "\\\n" }.into(),
            Item::Markup(Event::TaskListMarker(is_done)) => {
                if *is_done { "[x] " } else { "[ ] " }.into()
            }
            Item::Markup(Event::FootnoteReference(name)) => self.named_note(name),
            Item::Markup(Event::Rule) => return flow.block("* * *".into()),
            Item::Markup(_) | Item::Open(_) | Item::Close => return,
            Item::Math(math) => match self.math(math) {
                (display, true) => return flow.block(display),
                (inline, false) => inline,
            },
            Item::Code(index) if self.worksheet.code[*index].listing.is_some() => {
                return flow.block(self.block(*index));
            }
            Item::Code(index) => {
                let value =
                    blocks::bare(&self.worksheet.code[*index], &self.runs[*index], &mut Vec::new());
                match self.runs[*index]
                    .last()
                    .and_then(|run| run.statements.last()?.value())
                    .map(|value| value.1.node())
                {
                    Some(crate::expr::Node::Text(string)) => self.string(string),
                    _ => value.map(|value| self.computed_inline(&value.latex)).unwrap_or_default(),
                }
            }
            Item::Reference(reference) => self.parts(self.outline.reference(reference).0),
            Item::Citation(citation) => self.parts(self.outline.citation(citation).0),
            Item::Note(items) => self.note(items, None),
            Item::Styled(Style::Underlined, items) => format!("<ins>{}</ins>", self.phrase(items)),
            Item::Styled(Style::SmallCaps, items) => {
                format!("<span class=\"smallcaps\">{}</span>", self.phrase(items))
            }
            Item::Styled(Style::Plain, items) => self.phrase(items),
            Item::Marker(mark) => format!("{mark} "),
            Item::Verbatim { info, text } => return flow.block(escape::fence(info, text)),
            Item::Foreign { format, text } => {
                return flow.block(escape::fence(&format!("{{={format}}}"), text));
            }
            Item::Raw(raw) => {
                latex::definitions(raw).for_each(|found| self.macros.define(found.1));
                if raw.trim() == r"\appendix" {
                    (self.in_appendix, self.sections) = (true, Default::default());
                }
                if raw.starts_with('\n') {
                    return flow.block(escape::fence("{=latex}", raw));
                }
                escape::code(raw) + "{=latex}"
            }
        };
        flow.inline(&inline);
    }

    /// A string of the language: text, with mathematics between `$` signs.
    pub fn string(&self, string: &str) -> String {
        let mut markdown = String::new();
        for (is_math, piece) in split_mathematics(string) {
            escape::join(
                &mut markdown,
                &if is_math { self.inline_formula(piece) } else { escape::text(piece) },
            );
        }
        markdown
    }

    fn named_note(&mut self, name: &str) -> String {
        let key = name.to_lowercase();
        match (self.note_numbers.get(&key), self.outline.footnotes.get(&key)) {
            (Some(number), _) => format!("[^{number}]"),
            (None, Some((items, _))) => self.note(items, Some(key)),
            (None, None) => escape::text(&format!("[^{name}]")),
        }
    }

    fn note(&mut self, items: &'a Items, name: Option<String>) -> String {
        self.notes.push(String::new());
        let number = self.notes.len();
        self.note_numbers.extend(name.map(|name| (name, number)));
        let outer = std::mem::replace(&mut self.in_phrase, false);
        self.notes[number - 1] = self.blocks(items);
        self.in_phrase = outer;
        format!("[^{number}]")
    }

    fn parts(&mut self, parts: Vec<Part>) -> String {
        let mut markdown = String::new();
        for part in parts {
            let piece = match part {
                Part::Text(text) => self.string(&text),
                Part::Link(target, form) => {
                    self.numbers_sections |= matches!(target.naming, Naming::Section);
                    let (before, after) = target.around(form);
                    let text = match (&target.naming, self.numbers.get(&target.label)) {
                        (Naming::Title(title), _) => title.clone(),
                        (_, number) => {
                            format!("{before}{}{after}", number.unwrap_or(&target.label))
                        }
                    };
                    format!(
                        "[{}](#{})",
                        self.string(&text),
                        escape::address(&identifier(&target.label))
                    )
                }
                Part::Outside(label, Form::Bracketed) => format!("({})", escape::text(label)),
                Part::Outside(label, _) => escape::text(label),
                Part::Cite { works, is_textual } => self.cite(&works, is_textual),
            };
            escape::join(&mut markdown, &piece);
        }
        markdown
    }

    fn cite(&self, works: &[Work], is_textual: bool) -> String {
        if let ([Work { key, note, .. }], true) = (works, is_textual) {
            return format!(
                "@{key}{}",
                if note.is_empty() { String::new() } else { format!(" [{}]", self.string(note)) }
            );
        }
        let works = works.iter().map(|work| {
            let (sign, comma) = (
                if work.is_bare { "-@" } else { "@" },
                if work.note.is_empty() { "" } else { ", " },
            );
            format!(
                "{} {sign}{}{comma}{}",
                self.string(&work.prefix),
                work.key,
                self.string(&work.note)
            )
            .trim()
            .to_string()
        });
        format!("[{}]", works.collect::<Vec<_>>().join("; "))
    }
}
