//! What points elsewhere: links, references and citations.

use std::fmt::Write;

use pulldown_cmark::LinkType;

use super::Typesetter;
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::report::outline::{Naming, Part, Target};
use crate::report::text::{self, Mode};
use crate::worksheet::items::{Form, Items, Work};

/// An address that survives being the argument of a macro.
fn address(url: &str) -> String {
    url.bytes().fold(String::new(), |mut latex, byte| {
        match byte {
            b'%' | b'#' | b'&' => latex.extend(['\\', byte.into()]),
            _ if byte.is_ascii_graphic() && !b"\\{}^~$\"<>|`".contains(&byte) => {
                latex.push(byte.into())
            }
            _ => _ = write!(latex, "\\%{byte:02X}"),
        }
        latex
    })
}

impl<'a> Typesetter<'a> {
    pub(super) fn link(&mut self, kind: LinkType, url: &str, inner: &'a Items) -> Result<String> {
        let scheme = if kind == LinkType::Email { "mailto:" } else { "" };
        let text = self.items(inner)?;
        if let Some(target) = url.strip_prefix('#').and_then(|label| self.outline.find(label)) {
            return Ok(format!("{}{{{}}}{{{text}}}", self.extra(r"\idrjump"), target.latex));
        }
        let is_address = matches!(kind, LinkType::Autolink | LinkType::Email);
        Ok(format!(
            "\\idrlink{{{scheme}{}}}{{{}}}",
            address(url),
            if is_address { format!("\\texttt{{{text}}}") } else { text }
        ))
    }

    pub(super) fn literal(&mut self, text: &str, span: Span) -> String {
        self.setting(span, |unset| text::escape(text, Mode::Prose, unset))
    }

    fn string(&mut self, text: &str, span: Span) -> String {
        self.setting(span, |unset| text::string(text, unset))
    }

    /// What a reference or a citation resolves to.
    pub(super) fn parts(
        &mut self,
        (parts, warning): (Vec<Part>, Option<Diagnostic>),
        span: Span,
    ) -> String {
        self.diagnostics.extend(warning.map(|warning| warning.at(span)));
        let pieces = parts.into_iter().map(|part| match part {
            Part::Text(text) => self.string(&text, span),
            Part::Link(target, form) => self.number(target, form, span),
            Part::Outside(label, Form::Bracketed) => format!("(\\ref{{{label}}})"),
            Part::Outside(label, _) => format!("\\ref{{{label}}}"),
            Part::Cite { works, is_textual } => self.cite(&works, is_textual, span),
        });
        pieces.collect()
    }

    fn number(&mut self, target: &Target, form: Form, span: Span) -> String {
        if let Naming::Title(title) = &target.naming {
            let title = self.literal(title, span);
            return format!("{}{{{}}}{{{title}}}", self.extra(r"\idrjump"), target.latex);
        }
        let (before, after) = target.around(form);
        format!("{}\\ref{{{}}}{after}", self.literal(&before, span), target.latex)
    }

    fn cite(&mut self, works: &[Work], is_textual: bool, span: Span) -> String {
        let has_natbib = self.worksheet.front.has_natbib();
        let groups = works.chunk_by(|a, b| {
            a.note.is_empty() && b.prefix.is_empty() && (b.note.is_empty() || has_natbib)
        });
        let groups = groups.map(|group| {
            let keys = group.iter().map(|work| work.key.as_str()).collect::<Vec<_>>().join(",");
            let prefix = self.string(&group[0].prefix, span);
            let note = self.string(&group[group.len() - 1].note, span);
            let note = if note.is_empty() { note } else { format!("[{{{note}}}]") };
            let command = match (has_natbib, is_textual, group[0].is_bare) {
                (false, ..) => "cite",
                (true, true, _) => "citet",
                (true, false, true) => "citeyearpar",
                (true, false, false) => "citep",
            };
            match (prefix.is_empty(), has_natbib) {
                (true, _) => format!("\\{command}{note}{{{keys}}}"),
                (false, false) => format!("{prefix}~\\cite{note}{{{keys}}}"),
                (false, true) => format!(
                    "\\{command}[{{{prefix}}}]{}{{{keys}}}",
                    if note.is_empty() { "[]" } else { &note }
                ),
            }
        });
        let cited = groups.collect::<Vec<_>>().join(", ");
        let has_words = !has_natbib && works.iter().any(|work| !work.prefix.is_empty());
        if has_words { format!("({cited})") } else { cited }
    }
}
