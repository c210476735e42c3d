//! Markdown to prose items and code.
//!
//! A first pass finds code and addresses. Atoms outside them are overwritten with a mask of the
//! same length, so the second pass keeps every position and never sees a `_` or `|` of mathematics.

use std::borrow::Cow;
use std::ops::Range;

use percent_encoding::percent_decode_str;
use pulldown_cmark::{Event, Tag, TagEnd};

use super::atom::{Atom, FILLER, Shelter};
use super::items::{Element, Item, Kind, Picture, Prose};
use super::pass::{Pass, severity_of_losing};
use super::reader::Reader;
use super::scanner::Scanner;
use super::shelters::{parser, survey};
use super::{fences, latex, line_marks};
use crate::diagnostic::Diagnostic;

/// A note in a note in a note…, or directives so nested, are text below this depth.
const DEEPEST: usize = 12;
/// Tags of HTML. Those of one letter are left out, since `<a>` and `<b>` are mathematics too.
const TAGS: &str = "img div span table details summary center figure sub sup kbd em strong code ul ol \
    h1 h2 h3 h4 hr script style iframe video mark del ins pre blockquote font";

/// Some keyboards type a no-break space after `#`, which would undo the heading. Two spaces take
/// as many bytes, so positions hold.
fn mend_heading(line: &str) -> Cow<'_, str> {
    let is_affected = line.starts_with('#') && line.trim_start_matches('#').starts_with('\u{a0}');
    if is_affected { line.replacen('\u{a0}', "  ", 1).into() } else { line.into() }
}

impl Reader<'_> {
    /// Reads `text`, which begins at byte `offset` of the worksheet.
    pub(super) fn prose(&mut self, text: &str, offset: usize) -> Prose {
        if self.depth >= DEEPEST {
            let warning = Diagnostic::warning("this is nested too deeply, so it prints as text");
            let span = (offset..offset + text.len()).into();
            self.diagnostics.push(Diagnostic {
                severity: severity_of_losing(text),
                ..warning.hint("nest less").at(span)
            });
            return vec![(Item::text(&text.replace(FILLER, "")), span)];
        }
        self.depth += 1;
        let mut survey = survey(text);
        let marks = line_marks::find(text, &survey);
        survey.shelters.extend(marks.atoms.iter().map(|(range, atom)| Shelter {
            range: range.clone(),
            is_passable: !matches!(atom, Atom::Division(_) | Atom::End(_) | Atom::Table(_)),
        }));
        survey
            .shelters
            .sort_by_key(|shelter| (shelter.range.start, std::cmp::Reverse(shelter.range.end)));
        let mut scanner = Scanner::new(text, Some(&self.theorems));
        let mut found = scanner.scan(&survey.shelters);
        let warnings = scanner.warnings.into_iter().chain(marks.warnings);
        found.extend(marks.atoms);
        found.sort_by_key(|atom| atom.0.start);
        let (atoms, assembly) = Default::default();
        let mut pass = Pass { reader: self, text, offset, atoms, fences: Vec::new(), assembly };
        let mut masked = String::with_capacity(text.len());
        for (range, atom) in found {
            // Mathematics has taken in what would otherwise start a list or a caption.
            let Some(between) = text.get(masked.len()..range.start) else { continue };
            let is_rule =
                matches!(atom, Atom::Division(_) | Atom::End(_)) && survey.is_rule(range.start);
            masked.extend([between, &atom.mask(range.len(), is_rule)]);
            pass.atoms.insert(range.start, (range.end, atom));
        }
        masked.push_str(&text[masked.len()..]);
        pass.read(&masked.split_inclusive('\n').map(mend_heading).collect::<String>());
        for (diagnostic, range) in warnings.chain(fences::skipped_blocks(text, &pass.fences)) {
            pass.report(diagnostic, range);
        }
        let (prose, warnings) = pass.assembly.finish();
        self.diagnostics.extend(warnings);
        self.depth -= 1;
        prose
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
        if let Some((Item::Markup(Event::Text(first)), span)) = prose.first_mut() {
            span.start += first.len() - first.trim_ascii_start().len();
            *first = first.trim_ascii_start().to_string().into();
        }
        prose.retain(|item| !matches!(&item.0, Item::Markup(Event::Text(text)) if text.is_empty()));
        prose
    }
}

impl Pass<'_, '_, '_> {
    fn read(&mut self, masked: &str) {
        let mut events = parser(masked).into_offset_iter().peekable();
        // Where a comment or the tag after a code span ends.
        let mut hidden_end = 0;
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
                Event::Code(code) => hidden_end = hidden_end.max(self.code_span(&code, range)),
                Event::Html(_) | Event::InlineHtml(_) => self.html(masked, range, &mut hidden_end),
                Event::Text(_) if range.start < hidden_end => {
                    let start = hidden_end.min(range.end);
                    self.text_with_atoms(&masked[start..range.end], start..range.end);
                }
                Event::Text(text) => self.text_with_atoms(&text, range),
                Event::Rule => match self.atoms.extract_if(range.clone(), |_, _| true).next() {
                    Some((start, (end, atom))) => self.atom(atom, start..end),
                    None => self.push(Item::Markup(Event::Rule), range),
                },
                // GitHub alone strikes out between single tildes, which in LaTeX are blanks.
                Event::Start(Tag::Strikethrough) | Event::End(TagEnd::Strikethrough)
                    if !masked[range.clone()].starts_with("~~") =>
                {
                    self.push(Item::text("~"), range)
                }
                Event::Start(tag) => self.start(tag, masked, range),
                Event::End(TagEnd::TableRow) => {
                    self.surplus_cells(masked, range.clone());
                    self.push(Item::Markup(Event::End(TagEnd::TableRow)), range);
                }
                other => self.push(Item::Markup(other.into_static()), range),
            }
        }
    }

    fn start(&mut self, tag: Tag, masked: &str, range: Range<usize>) {
        let kind = match tag {
            Tag::Heading { level, .. } => Kind::Heading(level as usize),
            Tag::Table(alignments) => Kind::Table(alignments),
            Tag::Image { dest_url, .. } => {
                let address = percent_decode_str(&dest_url).decode_utf8_lossy().into();
                Kind::Picture(Picture { address, ..Picture::default() })
            }
            tag => {
                let is_entry = tag == Tag::Item;
                self.push(Item::Markup(Event::Start(tag.into_static())), range.clone());
                let start = range.end - masked[range].trim_start().len();
                if let Some(&(end, Atom::Marker)) = self.atoms.get(&start).filter(|_| is_entry) {
                    self.atoms.remove(&start);
                    if &self.text[start..end] != "#." {
                        self.push(Item::Marker(self.text[start..end].into()), start..end);
                    }
                }
                return;
            }
        };
        self.push(Item::Open(Element::new(kind).into()), range);
    }

    fn html(&mut self, masked: &str, range: Range<usize>, comment_end: &mut usize) {
        let html = masked[range.clone()].trim_start();
        if html.starts_with("<!--") && range.start >= *comment_end {
            let start = range.end - html.len();
            *comment_end = masked[start..].find("-->").map_or(0, |length| start + length + 3);
        }
        let start = (*comment_end).clamp(range.start, range.end);
        let html = masked[start..range.end].to_ascii_lowercase();
        if let Some(at) = html.find("`{idr}") {
            let error = Diagnostic::error("inline code does not run inside HTML")
                .hint("leave a blank line after the tag");
            self.report(error, start + at..range.end);
        }
        let tag = html.trim_start().strip_prefix('<').unwrap_or("");
        let name = tag.split(|c: char| !c.is_ascii_alphanumeric()).next().unwrap_or("");
        if name == "br" && tag[2..].trim_matches([' ', '/', '>', '\n']).is_empty() {
            return self.push(Item::Markup(Event::HardBreak), range);
        }
        if latex::is_among(name, TAGS) || !name.is_empty() && tag.contains("=\"") {
            let warning = Diagnostic::warning("HTML prints as text here");
            self.report(
                warning.hint("write Markdown, or put it in a `{=html}` fence"),
                start..range.end,
            );
        }
        self.text_with_atoms(&masked[start..range.end], start..range.end);
    }

    fn surplus_cells(&mut self, masked: &str, range: Range<usize>) {
        let cells_end = self
            .assembly
            .last_span()
            .map_or(range.end, |cell| cell.end - self.offset)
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
    }
}
