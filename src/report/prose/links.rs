//! What points elsewhere: links, pictures, references and citations.

use std::fmt::Write;

use percent_encoding::percent_decode_str;
use pulldown_cmark::{Event, LinkType, Tag};

use super::{Items, Typesetter, split_element};
use crate::diagnostic::{Result, Span};
use crate::files::joined;
use crate::report::text::{self, Mode};
use crate::worksheet::Item;

const PICTURES: [&str; 4] = [".pdf", ".png", ".jpg", ".jpeg"];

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

pub fn is_file_name(path: &str) -> bool {
    !path.contains(|c: char| c.is_control() || "%#{}\\^~$\"|".contains(c))
}

impl<'a> Typesetter<'a> {
    pub(super) fn link(&mut self, kind: LinkType, url: &str, inner: &'a Items) -> Result<String> {
        let scheme = if kind == LinkType::Email { "mailto:" } else { "" };
        let text = self.items(inner)?;
        let is_address = matches!(kind, LinkType::Autolink | LinkType::Email);
        Ok(format!(
            "\\idrlink{{{scheme}{}}}{{{}}}",
            address(url),
            if is_address { format!("\\texttt{{{text}}}") } else { text }
        ))
    }

    /// The command that includes a picture, if LaTeX can.
    fn picture(&mut self, url: &str, span: Span) -> Option<String> {
        let file = percent_decode_str(url).decode_utf8_lossy().into_owned();
        let paths = [&self.place.source_from_report, &self.place.source_from_project]
            .map(|folder| joined(folder, &file));
        let is_picture = PICTURES.iter().any(|ending| file.to_lowercase().ends_with(ending))
            && !file.contains("://");
        if !is_picture || !paths.iter().all(|path| is_file_name(path)) {
            let hint =
                "use a local PDF, PNG or JPEG file, with none of `% # { } \\ ^ ~ $` in its path";
            self.warn(
                "LaTeX cannot include this picture, so its description stands in for it",
                hint,
                span,
            );
            return None;
        }
        self.require_file(&file, span);
        Some(format!("\\idrimage{{{}}}{{{}}}", paths[0], paths[1]))
    }

    pub(super) fn image(
        &mut self,
        url: &str,
        description: &'a Items,
        span: Span,
    ) -> Result<String> {
        match self.picture(url, span) {
            Some(picture) => Ok(picture),
            None => Ok(format!("[{}]", self.items(description)?)),
        }
    }

    /// A paragraph that is one picture is a figure, with the description as its caption.
    pub(super) fn figure(&mut self, paragraph: &'a Items) -> Result<Option<String>> {
        let Some(((Item::Markup(Event::Start(Tag::Image { dest_url, .. })), span), rest)) =
            paragraph.split_first()
        else {
            return Ok(None);
        };
        let (description, []) = split_element(rest) else { return Ok(None) };
        let figure = self.deferring_footnotes(|this| {
            let caption = this.phrase(description)?;
            Ok(match this.picture(dest_url, *span) {
                Some(picture) => format!("\\idrfigure{{{caption}}}{{{picture}}}\n"),
                None => format!("[{caption}]\n\n"),
            })
        });
        figure.map(Some)
    }

    fn literal(&mut self, text: &str, span: Span) -> String {
        self.setting(span, |unset| text::escape(text, Mode::Prose, unset))
    }

    pub(super) fn reference(&mut self, label: &str, span: Span) -> String {
        // In `@first/@second` or `@label-like`, the label ends before the text does.
        let ends = label
            .match_indices(['-', '/', '+', ':', '.'])
            .map(|found| found.0)
            .chain([label.len()])
            .rev();
        let Some((label, rest)) =
            ends.map(|end| label.split_at(end)).find(|parts| self.labels.contains_key(parts.0))
        else {
            let warning = crate::diagnostic::Diagnostic::warning(format!(
                "no displayed block has the label `{label}`, so this prints as text"
            ));
            let mut known: Vec<_> = self.labels.keys().copied().collect();
            known.sort_unstable();
            let warning = warning.hint(match crate::diagnostic::nearest(label, &known) {
                Some(nearest) => format!("did you mean `@{nearest}`?"),
                None => "a citation starts with `[@`, as in `see [@key, p. 3]`, and a plain sign is `\\@`".into(),
            });
            self.diagnostics.push(warning.at(span));
            return self.literal(&format!("@{label}"), span);
        };
        let qualified =
            if self.anchor.is_empty() { label.into() } else { format!("{}:{label}", self.anchor) };
        let number = format!("\\ref{{idr:{qualified}}}");
        let reference = match self.labels[label] {
            Some(name) => format!("{name}~{number}"),
            None => format!("({number})"),
        };
        reference + &self.literal(rest, span)
    }

    pub(super) fn citation(&mut self, citation: &str, span: Span) -> String {
        if self.labels.contains_key(&citation[1..]) {
            return self.reference(&citation[1..], span);
        }
        let is_key = |c: char| c.is_ascii_alphanumeric() || "_-:.+/".contains(c);
        let works = citation.split(';').map(|work| {
            let work = work.trim().strip_prefix('@')?;
            let (key, note) = work.split_at(work.find(|c| !is_key(c)).unwrap_or(work.len()));
            (!key.is_empty() && !note.starts_with(char::is_alphanumeric))
                .then_some((key, note.trim_start_matches(',').trim()))
        });
        let front = &self.worksheet.front;
        let Some(works) = works
            .collect::<Option<Vec<_>>>()
            .filter(|_| front.is_section || !front.bibliography.is_empty())
        else {
            self.warn(
                "this citation prints as text",
                "write `[@key]` or `[@key, p. 3; @other]`, and name the file under `bibliography`",
                span,
            );
            return self.literal(&format!("[{citation}]"), span);
        };
        let groups = works.chunk_by(|a, b| a.1.is_empty() && b.1.is_empty()).map(|group| {
            let keys: Vec<_> = group.iter().map(|work| work.0).collect();
            let note = self.setting(span, |unset| text::string(group[0].1, unset));
            format!(
                "\\cite{}{{{}}}",
                if note.is_empty() { note } else { format!("[{{{note}}}]") },
                keys.join(",")
            )
        });
        groups.collect::<Vec<_>>().join(", ")
    }
}
