//! Our names in another system, where `I`, `E`, `N` or `x_max` would mean something else.

use std::collections::{BTreeMap, BTreeSet};

use super::System;
use crate::expr::is_greek_name;
use crate::lang::{Settings, builtins};

/// Single capitals that Mathematica has a meaning for, or that we give one.
const MATHEMATICA_LETTERS: &str = "CDEGHIKNOS";
/// SymPy's functions and constants with Greek names, and Python's `lambda`.
const SYMPY_GREEK: [&str; 5] = ["beta", "gamma", "lambda", "pi", "zeta"];
#[rustfmt::skip]
const GINSH_WORDS: [&str; 18] = [
    "Catalan", "Digits", "Euler", "FAIL", "I", "Pi", "complex_symbols", "exit", "iprint", "print",
    "print_csrc", "print_latex", "quit", "real_symbols", "score", "time", "warranty", "xyzzy",
];

pub struct Names {
    system: System,
    /// Every name that has a meaning, as it is written there.
    taken: BTreeSet<String>,
    written: BTreeMap<String, String>,
    /// Those of `written` that have occurred.
    used: BTreeSet<String>,
    dummies: Vec<String>,
}

/// Whether the system reads the name as a symbol that has no meaning yet.
fn is_free(system: System, name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_plain = name.starts_with(char::is_alphabetic) && name.chars().all(char::is_alphanumeric);
    let is_capital = name.starts_with(char::is_uppercase);
    match system {
        System::Mathematica if is_capital => {
            is_plain && stem.len() == 1 && (stem != name || !MATHEMATICA_LETTERS.contains(name))
        }
        System::Mathematica => is_plain,
        System::Sympy => {
            let stem = stem.trim_end_matches('_');
            !is_capital && (stem.len() == 1 || is_greek_name(stem) && !SYMPY_GREEK.contains(&name))
        }
        System::Ginac => name.starts_with(char::is_alphabetic) && !GINSH_WORDS.contains(&name),
        System::Form => is_plain && builtins::all().all(|builtin| builtin.foreign.form != name),
    }
}

impl Names {
    pub fn new(system: System) -> Names {
        let (taken, written, used, dummies) = Default::default();
        Names { system, taken, written, used, dummies }
    }

    /// Names that can stay come first, so that no changed name takes their place.
    pub fn declare(&mut self, settings: &Settings) {
        let mut all: Vec<_> = [&settings.variable]
            .into_iter()
            .chain(&settings.parameters)
            .chain(&settings.functions)
            .collect();
        all.sort_by_key(|name| !is_free(self.system, name));
        all.into_iter().for_each(|name| _ = self.spelled(name));
    }

    fn spelled(&mut self, name: &str) -> String {
        if let Some(known) = self.written.get(name) {
            return known.clone();
        }
        let written = match self.system {
            _ if is_free(self.system, name) && self.taken.insert(name.into()) => name.into(),
            System::Sympy => format!("Symbol('{name}')"),
            System::Form => format!("[{name}]"),
            System::Mathematica | System::Ginac => self.fresh(&name.replace('_', ""), "var"),
        };
        self.written.insert(name.into(), written.clone());
        written
    }

    pub fn symbol(&mut self, name: &str) -> String {
        self.used.insert(name.into());
        self.spelled(name)
    }

    /// A name like `wanted` that means nothing yet.
    pub fn fresh(&mut self, wanted: &str, prefix: &str) -> String {
        let is_free = |name: &String| match self.system {
            // Python's own words and SymPy's functions have no `_`, or start in lower case.
            System::Sympy => name.starts_with(prefix) || is_free(self.system, name),
            _ => is_free(self.system, name),
        };
        let numbered = (2..).map(|n| format!("{prefix}{wanted}{n}"));
        let mut names = [wanted.into(), format!("{prefix}{wanted}")].into_iter().chain(numbered);
        let name =
            names.find(|name| is_free(name) && !self.taken.contains(name)).unwrap_or_default();
        self.taken.insert(name.clone());
        name
    }

    /// The variable of an integral within so many others.
    pub fn dummy(&mut self, depth: usize) -> String {
        while self.dummies.len() <= depth {
            let name = self.fresh(&format!("t{}", self.dummies.len() + 1), "var");
            self.dummies.push(name);
        }
        self.dummies[depth].clone()
    }

    /// The symbols that have occurred, as they are written there.
    pub fn symbols(&self) -> impl Iterator<Item = &str> {
        self.used
            .iter()
            .map(|name| self.written[name].as_str())
            .chain(self.dummies.iter().map(String::as_str))
    }

    /// A sentence for each symbol that has occurred under another name.
    pub fn changes(&self) -> impl Iterator<Item = String> {
        let renames = matches!(self.system, System::Mathematica | System::Ginac);
        let changed =
            self.used.iter().zip(self.symbols()).filter(move |(old, new)| renames && old != new);
        let title = self.system.title();
        changed.map(move |(old, new)| {
            format!("`{old}` is written `{new}`, since {title} would misread it")
        })
    }
}
