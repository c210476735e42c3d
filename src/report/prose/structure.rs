//! Paragraphs, lists, styles and footnotes.

use pulldown_cmark::{Event, Tag};

use super::{Notes, Typesetter};
use crate::diagnostic::{Result, Span};
use crate::worksheet::items::{Item, Items, children, lone_picture};
use crate::worksheet::latex::tokens;

/// LaTeX nests no more lists than this.
const MOST_LISTS: usize = 4;
/// Deeper ones would leave no room in a narrow column, and are not indented further.
const MOST_INDENTED: usize = 10;

impl<'a> Typesetter<'a> {
    pub(super) fn element(&mut self, tag: &Tag, inner: &'a Items) -> Result<String> {
        Ok(match tag {
            Tag::Paragraph
                if let Some((element, picture, description, span)) = lone_picture(inner) =>
            {
                self.figure(element, picture, description, span)?
            }
            Tag::Paragraph | Tag::HtmlBlock => {
                format!("{}\n\n", self.items(inner)?.trim_end_matches('\n'))
            }
            Tag::Emphasis => format!("\\emph{{{}}}", self.items(inner)?),
            Tag::Strong => format!("\\textbf{{{}}}", self.items(inner)?),
            Tag::Superscript => format!("\\textsuperscript{{{}}}", self.items(inner)?),
            Tag::Subscript => format!("\\textsubscript{{{}}}", self.items(inner)?),
            Tag::Strikethrough => {
                let command = self.extra(r"\idrstruck");
                self.word_by_word(command, inner)?
            }
            Tag::DefinitionListTitle => {
                format!("\\par\\noindent\\textbf{{{}}}\\nopagebreak\n", self.phrase(inner)?)
            }
            Tag::BlockQuote(_) | Tag::DefinitionListDefinition => {
                self.indented("quote", |this, _| this.items(inner))?
            }
            Tag::List(first) => self.list(*first, inner)?,
            Tag::Link { dest_url, link_type, .. } => self.link(*link_type, dest_url, inner)?,
            Tag::FootnoteDefinition(_) => String::new(),
            _ => self.items(inner)?,
        })
    }

    /// Gives each word to a command that makes a box, so that lines still break between them.
    pub(super) fn word_by_word(&mut self, command: &str, inner: &'a Items) -> Result<String> {
        let latex = self.phrase(inner)?;
        let (mut words, mut depth, mut in_mathematics) = (vec![String::new()], 0, false);
        for token in tokens(&latex) {
            depth += i32::from(token == "{") - i32::from(token == "}");
            in_mathematics ^= token == "$";
            words.last_mut().into_iter().for_each(|word| word.push_str(token));
            if token.trim().is_empty() && depth == 0 && !in_mathematics {
                words.push(String::new());
            }
        }
        let boxes: Vec<_> =
            words.iter().map(|word| format!("{command}{{\\vphantom{{y}}{word}}}")).collect();
        Ok(boxes.join("\\hspace{0pt plus.2em}"))
    }

    /// `content` is told whether the environment could be opened.
    pub(super) fn indented(
        &mut self,
        environment: &str,
        content: impl FnOnce(&mut Self, bool) -> Result<String>,
    ) -> Result<String> {
        let depth = self.state.lists;
        self.state.lists += 1;
        let content = content(self, depth < MOST_LISTS)?;
        self.state.lists -= 1;
        let content = content.trim();
        let (environment, start) = match depth {
            0..MOST_LISTS => (environment, ""),
            MOST_LISTS..MOST_INDENTED => {
                (self.extra("idrdeep"), if environment == "quote" { "\\item[]" } else { "" })
            }
            _ => return Ok(format!("\n\n{content}\n\n")),
        };
        Ok(format!("\n\\begin{{{environment}}}\n{start}{content}\n\\end{{{environment}}}\n"))
    }

    fn list(&mut self, first: Option<u64>, inner: &'a Items) -> Result<String> {
        self.indented(if first.is_some() { "enumerate" } else { "itemize" }, |this, is_usual| {
            let entries = children(inner).zip(0..).map(|(entry, i)| {
                let mark = match (entry.first(), first) {
                    (Some((Item::Marker(mark), _)), _) => format!("[{{\\upshape {mark}}}]"),
                    (Some((Item::Markup(Event::TaskListMarker(_)), _)), _) => {
                        return Ok(format!(
                            "\\item[{}] {}\n",
                            this.items(&entry[..1])?.trim(),
                            this.items(&entry[1..])?.trim()
                        ));
                    }
                    (_, None | Some(1)) if is_usual => "{}".into(),
                    (_, Some(first)) => format!("[{}.]", first + i),
                    (_, None) => "[\\textbullet]".into(),
                };
                Ok(format!("\\item{mark} {}\n", this.items(entry)?.trim()))
            });
            entries.collect()
        })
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

    fn footnote_label(&self, number: usize) -> String {
        format!("idr-note:{}:{number}", self.anchor)
    }

    pub(super) fn named_footnote(&mut self, name: &str, span: Span) -> Result<String> {
        let key = name.to_lowercase();
        match (self.state.footnote_numbers.get(&key), self.outline.footnotes.get(&key)) {
            (_, Some(_)) if self.state.notes == Notes::Omitted => Ok(String::new()),
            (Some(&number), _) => {
                Ok(format!("\\textsuperscript{{\\ref{{{}}}}}", self.footnote_label(number)))
            }
            (None, Some((items, _))) => self.footnote(items, Some(key)),
            (None, None) => {
                self.warn(
                    "no footnote has this name, so it prints as text",
                    format!("add a line `[^{name}]: …`"),
                    span,
                );
                Ok(self.literal(&format!("[^{name}]"), span))
            }
        }
    }

    pub(super) fn footnote(&mut self, items: &'a Items, name: Option<String>) -> Result<String> {
        if self.state.notes == Notes::Omitted {
            return Ok(String::new());
        }
        self.state.footnote_count += 1;
        self.state.footnote_numbers.extend(name.map(|name| (name, self.state.footnote_count)));
        let label = self.footnote_label(self.state.footnote_count);
        if self.state.notes == Notes::Thanks {
            return Ok(format!(
                "\\thanks{{\\protect\\label{{{label}}}{}}}",
                self.phrase(items)?.replace("\n\n", "\n")
            ));
        }
        let mark = format!("\\textsuperscript{{\\ref{{{label}}}}}");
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
