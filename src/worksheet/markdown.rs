//! Markdown to prose items and code.
//!
//! A first pass finds code and addresses. Atoms outside them are overwritten with a filler of the
//! same length, so the second pass keeps every position and never sees a `_` or `|` of mathematics.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Tag, TagEnd};

use super::atoms::{Atom, Math, MathPart, Scanner, Shelter};
use super::fences::{self, Fence, Purpose};
use super::reader::Reader;
use super::shelters::{has_trailing_tag, inline_program, parser, position, shelters};
use super::{Item, Prose};
use crate::diagnostic::{Diagnostic, Severity};

/// Decoding refuses control characters, so this one never occurs in a worksheet.
const FILLER: char = '\u{1}';

/// Losing what may be code is an error, since its assertions would pass unchecked.
fn severity_of_losing(text: &str) -> Severity {
    if text.to_lowercase().contains("idr") { Severity::Error } else { Severity::Warning }
}

/// Some keyboards type a no-break space after `#`, which would undo the heading. Two spaces take
/// as many bytes, so positions hold.
fn mend_heading(line: &str) -> Cow<'_, str> {
    let is_affected = line.starts_with('#') && line.trim_start_matches('#').starts_with('\u{a0}');
    if is_affected { line.replacen('\u{a0}', "  ", 1).into() } else { line.into() }
}

/// One text being read.
struct Pass<'a, 'r, 's> {
    reader: &'r mut Reader<'s>,
    text: &'a str,
    offset: usize,
    shelters: Vec<Shelter>,
    atoms: BTreeMap<usize, (usize, Atom)>,
    fences: Vec<Fence>,
    prose: Prose,
}

impl Reader<'_> {
    /// Reads `text`, which begins at byte `offset` of the worksheet.
    pub(super) fn prose(&mut self, text: &str, offset: usize) -> Prose {
        let shelters = shelters(text);
        let mut scanner = Scanner::new(text);
        let atoms = scanner.scan(&shelters);
        let mut masked = String::with_capacity(text.len());
        for (range, _) in &atoms {
            masked.push_str(&text[masked.len()..range.start]);
            masked.extend(std::iter::repeat_n(FILLER, range.len()));
        }
        masked.push_str(&text[masked.len()..]);
        let atoms =
            atoms.into_iter().map(|(range, atom)| (range.start, (range.end, atom))).collect();
        let mut pass = Pass {
            reader: self,
            text,
            offset,
            shelters,
            atoms,
            fences: Vec::new(),
            prose: Vec::new(),
        };
        pass.read(&masked.split_inclusive('\n').map(mend_heading).collect::<String>());
        for (diagnostic, range) in
            scanner.warnings.into_iter().chain(fences::skipped_blocks(text, &pass.fences))
        {
            pass.report(diagnostic, range);
        }
        pass.prose
    }

    /// Reads a title or a caption, where `1.` starts no list and `#` no heading.
    pub(super) fn phrase(&mut self, text: &str, offset: usize) -> Prose {
        let mut prose =
            self.prose(&format!("{FILLER} {}", text.replace('\n', " ")), offset.saturating_sub(2));
        prose.retain(|item| {
            !matches!(
                item.0,
                Item::Markup(Event::Start(Tag::Paragraph) | Event::End(TagEnd::Paragraph))
            )
        });
        prose
    }
}

impl Pass<'_, '_, '_> {
    fn report(&mut self, diagnostic: Diagnostic, range: Range<usize>) {
        self.reader
            .diagnostics
            .push(diagnostic.at(self.offset + range.start..self.offset + range.end));
    }

    fn push(&mut self, item: Item, range: Range<usize>) {
        self.prose.push((item, (self.offset + range.start..self.offset + range.end).into()));
    }

    fn read(&mut self, masked: &str) {
        let mut events = parser(masked).into_offset_iter().peekable();
        let mut comment_end = 0;
        while let Some((event, range)) = events.next() {
            match event {
                Event::Start(Tag::CodeBlock(kind)) => {
                    let lines = std::iter::from_fn(|| {
                        events.next_if(|next| matches!(next.0, Event::Text(_)))
                    });
                    let lines: Vec<_> = lines.map(|(_, range)| range).collect();
                    events.next();
                    self.code_block(kind, range, &lines);
                }
                Event::Code(code) => match inline_program(&self.text[range.clone()]) {
                    Some(program) => {
                        let index =
                            self.reader.inline(program, self.offset + position(self.text, program));
                        self.push(Item::Code(index), range);
                    }
                    None if has_trailing_tag(&self.text[range.end..]) => {
                        let error = Diagnostic::error("this inline code would not run")
                            .hint("the tag goes first, inside the backticks: `{idr} Int(x)`");
                        self.report(error, range);
                    }
                    None if self.text[range.end..].starts_with("{=latex}") => {
                        comment_end = range.end + "{=latex}".len();
                        self.push(Item::Raw(code.to_string()), range);
                    }
                    None => self.push(Item::Markup(Event::Code(code.into_static())), range),
                },
                Event::Html(_) | Event::InlineHtml(_) => {
                    let html = masked[range.clone()].trim_start();
                    if html.starts_with("<!--") && range.start >= comment_end {
                        let start = range.end - html.len();
                        comment_end =
                            masked[start..].find("-->").map_or(0, |length| start + length + 3);
                    }
                    let start = comment_end.clamp(range.start, range.end);
                    if let Some(at) = masked[start..range.end].to_ascii_lowercase().find("`{idr}") {
                        let error = Diagnostic::error("inline code does not run inside HTML")
                            .hint("leave a blank line after the tag");
                        self.report(error, start + at..range.end);
                    }
                    self.text_with_atoms(&masked[start..range.end], start..range.end);
                }
                Event::Text(_) if range.start < comment_end => {
                    let start = comment_end.min(range.end);
                    self.text_with_atoms(&masked[start..range.end], start..range.end);
                }
                Event::Text(text) => self.text_with_atoms(&text, range),
                Event::End(TagEnd::TableRow) => {
                    let cells_end = self
                        .prose
                        .last()
                        .map_or(range.end, |cell| cell.1.end - self.offset)
                        .clamp(range.start, range.end);
                    let surplus = masked[cells_end..range.end].trim_matches(['|', ' ', '\t', '\n']);
                    if !surplus.is_empty() {
                        let lost = Diagnostic::error(
                            "this row has more cells than the header, and Markdown drops them",
                        );
                        let severity = severity_of_losing(&self.text[cells_end..range.end]);
                        let error = Diagnostic { severity, ..lost };
                        self.report(
                            error.hint("inside a cell, write `\\|` for the sign"),
                            cells_end..range.end,
                        );
                    }
                    self.push(Item::Markup(Event::End(TagEnd::TableRow)), range);
                }
                other => self.push(Item::Markup(other.into_static()), range),
            }
        }
    }

    fn text_with_atoms(&mut self, mut text: &str, range: Range<usize>) {
        while !text.is_empty() {
            let start = range.end.saturating_sub(text.len()).max(range.start);
            let length = match (text.find(FILLER), self.atoms.remove(&start)) {
                (_, Some((end, atom))) => {
                    let item = self.atom(atom, start..end);
                    self.push(item, start..end);
                    end - start
                }
                (Some(0), None) => 1,
                (next, None) => {
                    let length = next.unwrap_or(text.len());
                    self.push(
                        Item::Markup(Event::Text(text[..length].to_string().into())),
                        start..range.end.min(start + length),
                    );
                    length
                }
            };
            text = text.get(length..).unwrap_or("");
        }
    }

    fn atom(&mut self, atom: Atom, range: Range<usize>) -> Item {
        let (inner, is_display, is_environment) = match atom {
            Atom::Reference => return Item::Reference(self.text[range][1..].into()),
            Atom::Citation => {
                return Item::Citation(self.text[range.start + 1..range.end - 1].into());
            }
            Atom::Math { inner, is_display, is_environment } => (inner, is_display, is_environment),
        };
        let line = self.text[..range.start]
            .bytes()
            .rev()
            .take(LONGEST_PREFIX)
            .take_while(|&byte| byte != b'\n')
            .count();
        let prefix = self.text.as_bytes()[range.start - line..]
            .iter()
            .take_while(|byte| b"> \t-*".contains(byte));
        let quotes = prefix.filter(|&&byte| byte == b'>').count();
        let latex =
            |range: Range<usize>| MathPart::Latex(without_quote_marks(&self.text[range], quotes));
        let (mut parts, mut done) = (Vec::new(), inner.start);
        let within = &self.shelters
            [self.shelters.partition_point(|shelter| shelter.range.start < inner.start)..];
        for code in within
            .iter()
            .map(|shelter| shelter.range.clone())
            .take_while(|code| code.end <= inner.end)
        {
            if let Some(program) =
                inline_program(&self.text[code.clone()]).filter(|_| code.start >= done)
            {
                let index = self.reader.inline(program, self.offset + position(self.text, program));
                parts.extend([latex(done..code.start), MathPart::Code(index)]);
                done = code.end;
            }
        }
        parts.push(latex(done..inner.end));
        Item::Math(Math { parts, is_display, is_environment })
    }

    fn code_block(&mut self, kind: CodeBlockKind, range: Range<usize>, lines: &[Range<usize>]) {
        let content: String = lines.iter().map(|line| &self.text[line.clone()]).collect();
        let CodeBlockKind::Fenced(info) = kind else {
            return self.push(Item::Verbatim(content), range);
        };
        let opening =
            range.start..range.start + self.text[range.clone()].lines().next().unwrap_or("").len();
        let purpose = fences::purpose(&info).unwrap_or_else(|diagnostic| {
            self.report(diagnostic, opening.clone());
            Purpose::Verbatim
        });
        self.fences.push(Fence { range: range.clone(), purpose });
        let is_swallowing = purpose == Purpose::Run
            && content.lines().any(|line| line.trim_start().starts_with("```"));
        if is_swallowing
            || !fences::is_closed(
                &self.text[range.clone()],
                lines.last().map_or(0, |last| last.end - range.start),
            )
        {
            let severity = severity_of_losing(&self.text[range.clone()]);
            let unclosed = Diagnostic::error("this fence is never closed")
                .hint("end the block with a line that has the same backticks or tildes");
            self.report(Diagnostic { severity, ..unclosed }, opening.clone());
            return self.push(Item::Verbatim(content), range);
        }
        let item = match purpose {
            Purpose::Verbatim => Item::Verbatim(content),
            Purpose::Raw => Item::Raw(format!("\n{content}\n")),
            Purpose::Run => {
                // Blanks stand in for the marks of enclosing lists and quotes, to keep positions.
                let mut program = String::new();
                for line in lines {
                    program.extend(std::iter::repeat_n(
                        ' ',
                        (line.start - opening.end).saturating_sub(program.len()),
                    ));
                    program.push_str(&self.text[line.clone()]);
                }
                let span = (self.offset + opening.start..self.offset + opening.end).into();
                Item::Code(self.reader.block(&program, self.offset + opening.end, &content, span))
            }
        };
        self.push(item, range);
    }
}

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
