//! Where the front matter of a file is, and what a worksheet inherits and includes.

use std::ops::Range;

use super::lines;
use super::yaml::{self, Entry};
use super::yaml_text::key_of;
use crate::diagnostic::{Diagnostic, Result};
use crate::files::{File, Files};
use crate::limits::{self, Limit};

const METADATA: [&str; 2] = ["_metadata.yml", "_metadata.yaml"];
/// Keys whose values add up. Of any other, the one nearest to the worksheet counts.
pub const CUMULATIVE_KEYS: [&str; 4] = ["include", "bibliography", "preamble", "header-includes"];

/// A file with its front matter.
pub struct Header {
    pub file: File,
    pub entries: Vec<Entry>,
    pub body_start: usize,
}

impl Header {
    pub fn of_markdown(file: File, diagnostics: &mut Vec<Diagnostic>) -> Header {
        let (range, body_start) = front_matter_range(&file, diagnostics);
        diagnostics.extend(late_settings(&file, body_start));
        let entries =
            yaml::entries(&file.text[range.clone()], file.start + range.start, diagnostics);
        Header { file, entries, body_start }
    }

    /// The `_metadata.yml` files that apply, the outermost first.
    pub fn inherited(files: &dyn Files, diagnostics: &mut Vec<Diagnostic>) -> Vec<Header> {
        let mut paths: Vec<_> = METADATA.iter().flat_map(|name| files.above(name)).collect();
        paths.sort_by_key(|path| std::cmp::Reverse(path.matches('/').count()));
        let headers = paths.iter().filter_map(|path| {
            let file = files.read(path).map_err(|error| diagnostics.push(error)).ok()?;
            let is_rule = |line: &str| matches!(line.trim_end(), "---" | "...");
            let blanked = |line: &str| {
                if is_rule(line) { line.replace(['-', '.'], " ") } else { line.into() }
            };
            let text: String = file.text.split_inclusive('\n').map(blanked).collect();
            let entries = yaml::entries(&text, file.start, diagnostics);
            Some(Header { body_start: text.len(), file, entries })
        });
        headers.collect()
    }
}

/// Finds the files that are included, each once and after those that it includes itself.
pub struct Includes<'a> {
    pub files: &'a dyn Files,
    pub diagnostics: &'a mut Vec<Diagnostic>,
}

impl Includes<'_> {
    pub fn of(mut self, inherited: &[Header], worksheet: &Header) -> Vec<Header> {
        let mut found = Vec::new();
        // A worksheet that its folder includes gets only what is included before it.
        for header in inherited {
            if self.follow(header, &mut Vec::new(), &mut found).is_none() {
                break;
            }
        }
        self.follow(worksheet, &mut vec![worksheet.file.clone()], &mut found);
        found
    }

    /// `chain` has the files that are being included. Nothing is returned on reaching the worksheet
    /// from outside it.
    fn follow(
        &mut self,
        header: &Header,
        chain: &mut Vec<File>,
        found: &mut Vec<Header>,
    ) -> Option<()> {
        limits::require(Limit::Depth, chain.len() as f64);
        let Some(entry) = header.entries.iter().find(|entry| entry.key == "include") else {
            return Some(());
        };
        let paths = entry.texts().map_err(|error| self.diagnostics.push(error)).unwrap_or_default();
        // Quarto has a key of this name, which says whether its own chunks are shown.
        for path in paths.into_iter().filter(|path| !["true", "false"].contains(path)) {
            match self.open(&header.file.beside(path), chain) {
                Err(error) => self.diagnostics.push(error.at(entry.span)),
                Ok(file) if file.start == 0 => return None,
                Ok(file) if found.iter().any(|earlier| earlier.file.start == file.start) => {}
                Ok(file) => {
                    chain.push(file.clone());
                    let included = Header::of_markdown(file, self.diagnostics);
                    self.follow(&included, chain, found)?;
                    chain.pop();
                    found.push(included);
                }
            }
        }
        Some(())
    }

    fn open(&self, path: &str, chain: &[File]) -> Result<File> {
        let file = self.files.read(path)?;
        let Some(first) = chain.iter().position(|outer| outer.start == file.start) else {
            return Ok(file);
        };
        let names: Vec<_> = chain[first + 1..].iter().map(|file| file.path.as_str()).collect();
        let cycle = [&[path][..], &names, &[path]].concat().join("` includes `");
        Err(Diagnostic::error(format!("these files include each other in a cycle: `{cycle}`"))
            .hint("move what they share into a file of its own"))
    }
}

/// The YAML between the two rules, and where the body starts.
fn front_matter_range(file: &File, diagnostics: &mut Vec<Diagnostic>) -> (Range<usize>, usize) {
    let source = &*file.text;
    let mut in_comment = false;
    let mut lines = lines(source).skip_while(|(_, line)| {
        let is_comment = in_comment || line.trim_start().starts_with("<!--");
        in_comment = is_comment && !line.contains("-->");
        line.trim().is_empty() || in_comment || is_comment && line.trim_end().ends_with("-->")
    });
    let Some((opening, rule)) = lines.next().filter(|line| line.1.trim() == "---") else {
        return (0..0, 0);
    };
    let start = opening + rule.len();
    let first = source[start..].lines().map(str::trim).find(|line| !line.is_empty()).unwrap_or("");
    let is_adjacent = !source[start..].starts_with('\n');
    let has_key = key_of(first).is_some();
    match lines.find(|line| matches!(line.1.trim_end(), "---" | "...")) {
        Some((end, rule)) if has_key || is_adjacent || source[start..end].trim().is_empty() => {
            (start..end, end + rule.len())
        }
        None if has_key => {
            let error = Diagnostic::error("the front matter is never closed")
                .hint("end it with a line `---`");
            diagnostics.push(error.at(file.start + opening..file.start + opening + 3));
            (0..0, 0)
        }
        _ => (0..0, 0),
    }
}

/// Warns of what looks like front matter, but stands too late or between other rules.
fn late_settings(file: &File, body_start: usize) -> Option<Diagnostic> {
    let source = &*file.text;
    let is_setting =
        |line: &str| key_of(line).is_some_and(|key| ["ring", "closure", "title"].contains(&key.0));
    let is_rule = |line: &str| !line.is_empty() && line.chars().all(|c| "-–—".contains(c));
    let first_fence =
        source.find("```").into_iter().chain(source.find("~~~")).min().unwrap_or(source.len());
    let head = Some(&source[..first_fence]).filter(|_| body_start == 0)?;
    let ((start, rule), _) = lines(head)
        .zip(lines(head).skip(1))
        .find(|(rule, next)| is_rule(rule.1.trim()) && is_setting(next.1))?;
    Some(
        Diagnostic::warning("this is read as text, not as front matter")
            .hint("front matter has to come first in the file, between two lines `---`")
            .at(file.start + start..file.start + start + rule.trim_end().len()),
    )
}
