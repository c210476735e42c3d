//! The keys that only front matter has, from the worksheet, its folders and what it includes.

use pulldown_cmark::{Event, Tag};

use super::foreign_keys::near_miss;
use super::header::{CUMULATIVE_KEYS, Header};
use super::options::{self, choose};
use super::reader::Reader;
use super::yaml::Entry;
use super::{FrontMatter, Item, MathPart, Prose, latex};
use crate::diagnostic::{Diagnostic, Result, Severity};
use crate::files::File;

const TEMPLATES: [(&str, bool); 2] = [("article", false), ("section", true)];

/// What pandoc would put into a LaTeX preamble: no HTML, and the content of `{=latex}` fences.
fn latex_of_header(header: &str) -> String {
    let (mut is_fenced, mut is_latex) = (false, true);
    let lines = header.lines().filter(|line| {
        let line = line.trim();
        if line.starts_with("```") || line.starts_with("~~~") {
            is_fenced = !is_fenced;
            is_latex = !is_fenced || line.contains("tex}");
            return false;
        }
        if !is_fenced && line.starts_with('<') {
            is_latex = line.starts_with("</") || line.contains("</") || !line.starts_with("<s");
            return false;
        }
        is_latex
    });
    let unquoted = lines.map(|line| {
        line.trim().strip_prefix('`').and_then(|raw| raw.strip_suffix("`{=latex}")).unwrap_or(line)
    });
    unquoted.collect::<Vec<_>>().join("\n")
}

/// Renames the footnotes that an abstract defines, so that the body may use their names too.
fn with_own_footnotes(mut prose: Prose) -> Prose {
    let own = prose.iter().filter_map(|item| match &item.0 {
        Item::Markup(Event::Start(Tag::FootnoteDefinition(name))) => Some(name.to_lowercase()),
        _ => None,
    });
    let own: Vec<_> = own.collect();
    for (item, _) in &mut prose {
        if let Item::Markup(
            Event::Start(Tag::FootnoteDefinition(name)) | Event::FootnoteReference(name),
        ) = item
            && own.contains(&name.to_lowercase())
        {
            *name = format!("{name}]").into();
        }
    }
    prose
}

impl FrontMatter {
    /// Takes the macros that an included text defines.
    pub(super) fn add_macros(&mut self, prose: Prose) {
        for (item, span) in prose {
            match item {
                Item::Math(math) => {
                    if let [MathPart::Latex(typed)] = &math.parts[..] {
                        self.macros.push((typed.clone(), span));
                    }
                }
                Item::Raw(raw) => {
                    self.macros.extend(latex::definitions(&raw).map(|found| (found.1.typed, span)))
                }
                _ => {}
            }
        }
    }
}

impl Reader<'_> {
    /// Learns the author's own kinds of theorem, which the body may use.
    pub(super) fn declare_theorems(&mut self, header: &Header) {
        let entries = header
            .entries
            .iter()
            .filter(|entry| ["preamble", "header-includes"].contains(&&*entry.key));
        entries.flat_map(Entry::texts).flatten().for_each(|latex| self.theorems.declare(latex));
    }

    /// Reads `headers` from the outermost to the worksheet's own.
    pub(super) fn front_matter(&mut self, front: &mut FrontMatter, headers: &[Header]) {
        let is = |entry: &Entry, key: &str| {
            entry.key == key || key == "authors" && entry.key == "author"
        };
        for (i, header) in headers.iter().enumerate() {
            for entry in &header.entries {
                let mut rivals = headers[i + 1..].iter().flat_map(|nearer| &nearer.entries);
                let is_replaced = rivals
                    .any(|rival| is(rival, &entry.key) || is(entry, &rival.key))
                    || entry.key == "authors"
                        && header.entries.iter().any(|rival| rival.key == "author");
                if !is_replaced || CUMULATIVE_KEYS.contains(&entry.key.as_str()) {
                    self.front_entry(front, entry, &header.file);
                }
            }
        }
    }

    pub(super) fn front_entry(&mut self, front: &mut FrontMatter, entry: &Entry, file: &File) {
        let Err(mut error) = self.set(front, entry, file) else { return };
        // Other tools take more shapes under these keys than we do.
        if ["authors", "header-includes"].contains(&entry.key.as_str()) {
            error.severity = Severity::Warning;
        }
        self.diagnostics.push(error.at(entry.span));
    }

    fn set(&mut self, front: &mut FrontMatter, entry: &Entry, file: &File) -> Result<()> {
        match entry.key.as_str() {
            "title" => front.title = self.phrase_of(entry),
            "date" => front.date = self.phrase_of(entry),
            "author" | "authors" => {
                for author in entry.texts()? {
                    let offset = self.locate(entry, author);
                    front.authors.push(self.phrase(author, offset));
                }
            }
            "abstract" => {
                let offset = self.locate(entry, entry.text()?);
                front.summary = Some(with_own_footnotes(self.prose(entry.text()?, offset)));
            }
            "bibliography" => {
                for name in entry.texts()? {
                    let path = format!("{}.bib", file.beside(name).trim_end_matches(".bib"));
                    if front.bibliography.iter().all(|earlier| earlier.0 != path) {
                        front.bibliography.push((path, entry.span));
                    }
                }
            }
            "preamble" => front.preamble.push((entry.texts()?.join("\n"), entry.span)),
            "header-includes" => {
                let headers = entry.texts()?.into_iter().map(latex_of_header);
                front.headers.extend(headers.map(|header| (header, entry.span)))
            }
            "template" => {
                let name = entry.text()?.to_lowercase();
                if near_miss(&name, TEMPLATES.map(|template| template.0)).is_none() {
                    return Err(Diagnostic::warning(format!(
                        "`{name}` is not a template of idr, and has no effect here"
                    ))
                    .hint("the choices are `article` and `section`"));
                }
                front.is_section = choose(entry, &TEMPLATES)?
            }
            key if options::is_ours(key) => {}
            key => {
                let typed = file.excerpt(entry.key_span.to(entry.span)).unwrap_or("");
                front.foreign.push((key.into(), typed.trim_end().into()))
            }
        }
        Ok(())
    }
}
