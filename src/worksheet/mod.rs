//! A worksheet: bytes to prose and code with source positions, and running that code.

mod assembly;
mod atom;
mod attributes;
mod citations;
mod code_blocks;
mod decode;
mod fences;
mod foreign_keys;
mod front;
mod header;
pub mod items;
pub mod latex;
mod line_marks;
mod markdown;
mod marks;
mod options;
mod pass;
mod reader;
mod run;
mod scanner;
mod setting_lines;
mod shelters;
mod text_tables;
mod theorems;
mod unmasking;
mod yaml;
mod yaml_text;

pub use attributes::is_label_character;
pub use citations::keys_in;
pub use decode::decode;
pub use fences::has_code;
use header::{CUMULATIVE_KEYS, Header, Includes};
use items::{Item, MathPart, Prose};
pub use options::{Options, Show};
use reader::Reader;
pub use run::{Evaluated, Run, run};
pub use scanner::split_mathematics;
pub use setting_lines::SettingLines;
pub use theorems::{Look, Theorem};

use crate::diagnostic::{Diagnostic, Span};
use crate::files::{File, Files};
use crate::lang::Statement;

pub struct Worksheet {
    pub front: FrontMatter,
    pub body: Prose,
    /// Blocks and inline code, in the order in which they run.
    pub code: Vec<Code>,
}

#[derive(Default)]
pub struct FrontMatter {
    pub title: Option<Prose>,
    pub authors: Vec<Prose>,
    pub date: Option<Prose>,
    pub summary: Option<Prose>,
    /// Paths from the worksheet's folder, with their ending.
    pub bibliography: Vec<(String, Span)>,
    pub preamble: Vec<(String, Span)>,
    /// The LaTeX under `header-includes`.
    pub headers: Vec<(String, Span)>,
    /// The mathematics of included files, of which only leading definitions count.
    pub macros: Vec<(String, Span)>,
    /// The keys of other tools, each with its whole entry as it was typed.
    pub foreign: Vec<(String, String)>,
    pub is_section: bool,
}

impl FrontMatter {
    pub fn has_natbib(&self) -> bool {
        !self.is_section
            && self.preamble.iter().chain(&self.headers).any(|typed| typed.0.contains("{natbib}"))
    }
}

pub struct Code {
    pub statements: Vec<Statement>,
    pub options: Options,
    pub label: Option<String>,
    pub caption: Option<Prose>,
    /// The lines of a block without its options, and nothing for inline code.
    pub listing: Option<String>,
    pub span: Span,
}

/// Reads a worksheet. It is fit to run unless an error was added to `diagnostics`.
pub fn read(file: &File, files: &dyn Files, diagnostics: &mut Vec<Diagnostic>) -> Worksheet {
    let mut headers = Header::inherited(files, diagnostics);
    let own = Header::of_markdown(file.clone(), diagnostics);
    let (included, body_start) =
        (Includes { files, diagnostics }.of(&headers, &own), own.body_start);
    headers.push(own);
    let mut options = Options::default();
    for header in &headers {
        options.apply(header.entries.clone(), options::FRONT_MATTER_KEYS, diagnostics);
    }
    let sources: Vec<_> =
        headers.iter().chain(&included).map(|header| header.file.clone()).collect();
    let mut reader = Reader::new(&sources, options.clone(), diagnostics);
    let mut front = FrontMatter::default();
    headers.iter().chain(&included).for_each(|header| reader.declare_theorems(header));
    for Header { file, entries, body_start } in included {
        let rest = reader.defaults.apply(entries, options::FRONT_MATTER_KEYS, reader.diagnostics);
        for entry in rest.iter().filter(|entry| CUMULATIVE_KEYS.contains(&entry.key.as_str())) {
            reader.front_entry(&mut front, entry, &file);
        }
        front.add_macros(reader.prose(&file.text[body_start..], file.start + body_start));
        reader.defaults = options.clone();
    }
    reader.hide();
    let body = reader.prose(&file.text[body_start..], body_start);
    // Read last, so that inline code in an abstract can use every name.
    reader.front_matter(&mut front, &headers);
    Worksheet { front, body, code: reader.finish() }
}

/// Each line with its offset and its line end.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.split_inclusive('\n')
        .scan(0, |offset, line| Some((std::mem::replace(offset, *offset + line.len()), line)))
}
