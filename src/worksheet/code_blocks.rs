//! Fences and code spans: what runs, what is mathematics, and what only prints.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event};

use super::attributes::Attributes;
use super::fences::{self, Fence, Purpose};
use super::items::{Item, Kind, Math, MathPart};
use super::pass::{Pass, severity_of_losing};
use super::shelters::{has_trailing_tag, inline_program, position};
use crate::diagnostic::Diagnostic;

/// Languages whose chunks Quarto and knitr would run, or GitHub would draw.
const ENGINES: [&str; 7] = ["r", "python", "julia", "ojs", "dot", "mermaid", "tikz"];

fn not_run(what: &str) -> Diagnostic {
    Diagnostic::warning(format!("{what} is printed, not run"))
        .hint("`idr build --to markdown` keeps a fence for the tool that runs it")
}

impl Pass<'_, '_, '_> {
    /// Returns where the text after it starts.
    pub(super) fn code_span(&mut self, code: &str, range: Range<usize>) -> usize {
        let after = &self.text[range.end..];
        if let Some(program) = inline_program(&self.text[range.clone()]) {
            let index = self.reader.inline(program, self.offset + position(self.text, program));
            self.push(Item::Code(index), range.clone());
        } else if has_trailing_tag(after) {
            let error = Diagnostic::error("this inline code would not run")
                .hint("the tag goes first, inside the backticks: `{idr} Int(x)`");
            self.report(error, range.clone());
        } else if let Some(tag) =
            ["{=latex}", "{=tex}", "{=html}"].iter().find(|tag| after.starts_with(**tag))
        {
            if *tag != "{=html}" {
                self.push(Item::Raw(code.into()), range.clone());
            }
            return range.end + tag.len();
        } else {
            let is_computed = match code.split_once(' ') {
                Some(("r", call)) => {
                    call.contains(['(', '$']) && call.starts_with(char::is_alphabetic)
                }
                Some((tag, _)) => ENGINES.iter().any(|engine| tag == format!("{{{engine}}}")),
                None => false,
            };
            if is_computed {
                self.report(not_run("inline code of another language"), range.clone());
            }
            self.push(Item::Markup(Event::Code(code.to_string().into())), range.clone());
        }
        range.end
    }

    /// The parts of mathematics that begins at `start`, with its inline code.
    pub(super) fn math_parts(&mut self, mut latex: &str, mut start: usize) -> Vec<MathPart> {
        let (mut parts, mut searched) = (Vec::new(), 0);
        while let Some(opening) = latex[searched..].find('`').map(|at| searched + at) {
            let rest = latex[opening..].trim_start_matches('`');
            searched = latex.len() - rest.len();
            let ticks = &latex[opening..searched];
            let Some(end) = rest.find(ticks).map(|length| searched + length + ticks.len()) else {
                break;
            };
            if let Some(program) = inline_program(&latex[opening..end]) {
                let index =
                    self.reader.inline(program, self.offset + start + position(latex, program));
                parts.extend([typed(&latex[..opening]), MathPart::Code(index)]);
                (latex, start, searched) = (&latex[end..], start + end, 0);
            }
        }
        parts.push(typed(latex));
        parts
    }

    pub(super) fn code_block(
        &mut self,
        kind: CodeBlockKind,
        range: Range<usize>,
        lines: &[Range<usize>],
    ) {
        let text: String = lines.iter().map(|line| &self.text[line.clone()]).collect();
        let CodeBlockKind::Fenced(info) = kind else {
            return self.push(Item::Verbatim { info: String::new(), text }, range);
        };
        let info = info.to_string();
        let opening =
            range.start..range.start + self.text[range.clone()].lines().next().unwrap_or("").len();
        let purpose = fences::purpose(&info).unwrap_or_else(|diagnostic| {
            self.report(diagnostic, opening.clone());
            Purpose::Verbatim
        });
        self.fences.push(Fence { range: range.clone(), purpose });
        let is_swallowing = purpose == Purpose::Run
            && text.lines().any(|line| line.trim_start().starts_with("```"));
        let content_end = lines.last().map_or(0, |last| last.end - range.start);
        if is_swallowing || !fences::is_closed(&self.text[range.clone()], content_end) {
            let severity = severity_of_losing(&self.text[range.clone()]);
            let unclosed = Diagnostic::error("this fence is never closed")
                .hint("end the block with a line that has the same backticks or tildes");
            self.report(Diagnostic { severity, ..unclosed }, opening.clone());
            return self.push(Item::Verbatim { info, text }, range);
        }
        let item = match purpose {
            Purpose::Verbatim => {
                let start = lines.first().map_or(range.end, |first| first.start);
                return self.directive(info, text, start, range, opening);
            }
            Purpose::Raw => Item::Raw(format!("\n{text}\n")),
            Purpose::Run => {
                // Blanks stand in for the marks of enclosing lists and quotes, to keep positions.
                let mut program = String::new();
                for line in lines {
                    let blanks = (line.start - opening.end).saturating_sub(program.len());
                    program.extend(std::iter::repeat_n(' ', blanks));
                    program.push_str(&self.text[line.clone()]);
                }
                let span = self.span(opening.clone());
                Item::Code(self.reader.block(&program, self.offset + opening.end, &text, span))
            }
        };
        self.push(item, range);
    }

    /// A fence that is not ours, whose `text` begins at `start`. GitHub, MyST and bookdown put
    /// mathematics and theorems into some.
    fn directive(
        &mut self,
        info: String,
        text: String,
        start: usize,
        range: Range<usize>,
        opening: Range<usize>,
    ) {
        if let Some(format) = info.trim().strip_prefix("{=").and_then(|rest| rest.strip_suffix('}'))
        {
            return self.push(Item::Foreign { format: format.into(), text }, range);
        }
        let mut attributes = Attributes::of_header(&info);
        let is_directive =
            info.starts_with('{') && !info.starts_with("{.") && !info.starts_with("{#");
        let options = text.split_inclusive('\n').take_while(|line| attributes.add_option(line));
        let skipped: usize = options.map(str::len).sum();
        let name = attributes.classes.first().map_or("", String::as_str);
        if name == "math" {
            let parts = self.math_parts(&text[skipped..], start + skipped);
            let is_environment = super::scanner::starts_with_outer_environment(&text[skipped..]);
            let math = Math { parts, is_display: true, is_environment, label: attributes.label };
            return self.push(Item::Math(math), range);
        }
        let mut element = attributes.division(&self.reader.theorems);
        if is_directive && matches!(element.kind, Kind::Theorem(_) | Kind::Callout(_)) {
            element.title = self.title(&attributes, opening);
            let body = self.reader.prose(&text[skipped..], self.offset + start + skipped);
            self.push(Item::Open(element.into()), range.clone());
            body.into_iter().for_each(|(item, span)| self.assembly.push(item, span));
            return self.push(Item::Close, range);
        }
        if is_directive && !name.is_empty() || name == "mermaid" {
            self.report(not_run(&format!("a fence `{name}`")), opening);
        }
        self.push(Item::Verbatim { info, text }, range);
    }
}

/// With bookdown's `(\#eq:name)` as a label.
fn typed(latex: &str) -> MathPart {
    let mut parts = latex.split(r"(\#eq:");
    let first = parts.next().unwrap_or("").to_string();
    MathPart::Latex(
        parts.fold(first, |done, part| done + r"\label{eq:" + &part.replacen(')', "}", 1)),
    )
}
