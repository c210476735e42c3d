//! Collects the code of a worksheet as its prose is read.

use rustc_hash::FxHashSet;

use super::attributes::is_label_character;
use super::options::{BLOCK_KEYS, Options, Show};
use super::theorems::Theorems;
use super::yaml::{self, Entry};
use super::yaml_text::key_of;
use super::{Code, Prose};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::files::File;
use crate::lang::{self, Statement};

pub(super) struct Reader<'a> {
    /// The files that entries may come from.
    sources: &'a [File],
    pub defaults: Options,
    code: Vec<Code>,
    labels: FxHashSet<String>,
    pub theorems: Theorems,
    /// How many texts are being read, one inside the other.
    pub depth: usize,
    pub diagnostics: &'a mut Vec<Diagnostic>,
}

impl<'a> Reader<'a> {
    pub fn new(
        sources: &'a [File],
        defaults: Options,
        diagnostics: &'a mut Vec<Diagnostic>,
    ) -> Reader<'a> {
        Reader {
            sources,
            defaults,
            code: Vec::new(),
            labels: FxHashSet::default(),
            theorems: Theorems::default(),
            depth: 0,
            diagnostics,
        }
    }

    pub fn finish(self) -> Vec<Code> {
        self.code
    }

    /// Makes the code so far run unseen, as that of an included file does.
    pub fn hide(&mut self) {
        self.labels.clear();
        for code in &mut self.code {
            code.statements.iter_mut().for_each(|statement| statement.hidden = true);
            (code.label, code.caption, code.options.echo) = (None, None, false);
        }
    }

    fn accept<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.diagnostics.push(error)).ok()
    }

    fn statements(&mut self, program: &str, offset: usize) -> Vec<Statement> {
        let program = self.accept(lang::parse(program, offset)).unwrap_or_default();
        self.diagnostics.extend(program.warnings);
        program.statements
    }

    pub fn inline(&mut self, program: &str, offset: usize) -> usize {
        let statements = self.statements(&program.replace('\n', " "), offset);
        let mut options = Options { show: Show::Result, ..self.defaults.clone() };
        options.closures.truncate(1);
        options.settings.drop_foreign();
        let span = (offset..offset + program.len()).into();
        self.code.push(Code {
            statements,
            options,
            label: None,
            caption: None,
            listing: None,
            span,
        });
        self.code.len() - 1
    }

    pub fn block(&mut self, program: &str, offset: usize, content: &str, span: Span) -> usize {
        let entries = yaml::entries(&option_lines(program), offset, self.diagnostics);
        let mut options = self.defaults.clone();
        let own = options.apply(entries, BLOCK_KEYS, self.diagnostics);
        let statements = self.statements(program, offset);
        let listing: Vec<_> =
            content.lines().filter(|line| option(line).is_none()).map(str::trim_end).collect();
        let listing = Some(listing.join("\n").trim_matches('\n').into());
        self.code.push(Code { statements, options, label: None, caption: None, listing, span });
        let index = self.code.len() - 1;
        for entry in &own {
            if entry.key == "label" {
                let label = self.label(entry);
                self.code[index].label = self.accept(label);
            } else if entry.key != "caption" && entry.text().is_err() {
                let warning = Diagnostic::warning("a block has one caption, so these are left out");
                self.diagnostics.push(warning.hint("give one text").at(entry.span));
            } else if entry.key == "caption" || own.iter().all(|other| other.key != "caption") {
                self.code[index].caption = self.phrase_of(entry);
            }
        }
        index
    }

    fn label(&mut self, entry: &Entry) -> Result<String> {
        let label = entry.text()?;
        if label.is_empty() || !label.chars().all(is_label_character) {
            let error = Diagnostic::error(format!(
                "`{label}` cannot be a label, since LaTeX could not refer to it"
            ));
            return Err(error.hint("use ASCII letters, digits and `_ - : . + /`").at(entry.span));
        }
        if !self.labels.insert(label.into()) {
            return Err(Diagnostic::error(format!("an earlier block has the label `{label}`"))
                .hint("give each block its own")
                .at(entry.span));
        }
        Ok(label.into())
    }

    /// Where a string of an entry starts. Quotes and folding can make that a guess.
    pub fn locate(&mut self, entry: &Entry, text: &str) -> usize {
        if let Some(at) = entry.comment {
            let warning = Diagnostic::warning("YAML reads the rest of this line as a comment")
                .hint("to keep it, put the text in single quotes");
            self.diagnostics.push(warning.at(at..entry.span.end));
        }
        let written = self.sources.iter().find_map(|file| file.excerpt(entry.span));
        entry.span.start
            + written.and_then(|written| written.find(text.lines().next()?)).unwrap_or(0)
    }

    pub fn phrase_of(&mut self, entry: &Entry) -> Option<Prose> {
        let text = self.accept(entry.text())?;
        let offset = self.locate(entry, text);
        (!text.is_empty()).then(|| self.phrase(text, offset))
    }
}

/// What follows the `#|` of an option line. Formatters of other languages write `# |`.
pub(super) fn option(line: &str) -> Option<&str> {
    let rest = line.trim_start().strip_prefix('#')?;
    rest.strip_prefix('|')
        .or_else(|| rest.strip_prefix(" |").filter(|rest| key_of(rest.trim_start()).is_some()))
}

/// The block with everything but its options blanked.
pub(super) fn option_lines(program: &str) -> String {
    let mut yaml = String::new();
    for (offset, line) in super::lines(program) {
        let Some(option) = option(line) else { continue };
        // Each option is indented by one blank less than it was typed, and the rest go to the line before.
        let option = option.strip_prefix([' ', '\t', '\u{a0}']).unwrap_or(option);
        yaml.pop();
        yaml.extend(std::iter::repeat_n(' ', offset + line.len() - option.len() - yaml.len() - 1));
        yaml.push('\n');
        yaml.push_str(option);
    }
    yaml
}
