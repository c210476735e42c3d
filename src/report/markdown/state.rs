//! What one pass over a worksheet has counted and collected so far.

use rustc_hash::FxHashMap;

use super::expansion::Macros;
use crate::files::Files;
use crate::report::Place;
use crate::report::outline::{NUMBERED_LEVELS, Outline};
use crate::worksheet::{Run, Worksheet};

pub struct Writer<'a> {
    pub worksheet: &'a Worksheet,
    pub runs: &'a [Vec<Run<'a>>],
    pub place: &'a Place,
    pub files: &'a dyn Files,
    pub outline: &'a Outline<'a>,
    /// By label.
    pub numbers: FxHashMap<String, String>,
    /// Headings show their numbers only if something refers to one.
    pub numbers_sections: bool,
    /// By the word that goes before the number.
    pub counters: FxHashMap<String, usize>,
    pub sections: [usize; NUMBERED_LEVELS],
    pub in_appendix: bool,
    /// The user's and ours, and ours alone.
    pub macros: Macros,
    pub own_macros: Macros,
    pub notes: Vec<String>,
    pub note_numbers: FxHashMap<String, usize>,
    pub plots: Vec<(String, String)>,
    pub depth: usize,
    /// How many lists, quotes and theorems are open.
    pub enclosures: usize,
    /// Whether all has to stay on one line, as in a heading or a cell.
    pub in_phrase: bool,
    /// Whether an enclosing div has the caption.
    pub in_float: bool,
}

impl<'a> Writer<'a> {
    pub fn new(
        worksheet: &'a Worksheet,
        runs: &'a [Vec<Run<'a>>],
        place: &'a Place,
        files: &'a dyn Files,
        outline: &'a Outline<'a>,
    ) -> Writer<'a> {
        Writer {
            worksheet,
            runs,
            place,
            files,
            outline,
            numbers: Default::default(),
            numbers_sections: false,
            counters: Default::default(),
            sections: Default::default(),
            in_appendix: false,
            macros: Macros::new(),
            own_macros: Macros::new(),
            notes: Vec::new(),
            note_numbers: Default::default(),
            plots: Vec::new(),
            depth: 0,
            enclosures: 0,
            in_phrase: false,
            in_float: false,
        }
    }

    pub fn count(&mut self, counter: &str) -> String {
        let count = self.counters.entry(counter.into()).or_default();
        *count += 1;
        count.to_string()
    }

    /// Gives a label its number, and returns the place for links to lead to.
    pub fn mark(&mut self, label: Option<&str>, number: &str) -> String {
        let Some(label) = label.filter(|label| self.outline.find(label).is_some()) else {
            return String::new();
        };
        self.numbers.insert(label.into(), number.into());
        format!("<span id=\"{}\"></span>", identifier(label))
    }
}

pub fn identifier(label: &str) -> String {
    label.replace(' ', "-")
}
