//! The keys that front matter and blocks share: settings and display.

use super::foreign_keys;
use super::yaml::Entry;
use crate::closure::{Kind, QuasiIntegral};
use crate::diagnostic::{Diagnostic, Result};
use crate::exchange::System;
use crate::lang::{Notation, Settings, parse_expression, read_name};
use crate::rings;

const SHARED_KEYS: &[&str] = &[
    "ring",
    "closure",
    "functions",
    "parameters",
    "radicand",
    "variable",
    "quasi-integral",
    "modulus",
    "show",
    "echo",
    "notation",
    "max-terms",
    "export",
];
pub const BLOCK_KEYS: &[&str] = &["label", "caption", "fig-cap", "tbl-cap"];
pub const FRONT_MATTER_KEYS: &[&str] = &[
    "title",
    "author",
    "authors",
    "date",
    "abstract",
    "bibliography",
    "preamble",
    "header-includes",
    "include",
    "template",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Show {
    Result,
    Derivation,
    None,
}

#[derive(Clone, Debug)]
pub struct Options {
    /// Its closure is the first of `closures`.
    pub settings: Settings,
    pub closures: Vec<String>,
    pub show: Show,
    pub echo: bool,
    pub(super) notation: Option<Notation>,
    pub max_terms: usize,
    pub exports: Vec<System>,
}

impl Default for Options {
    fn default() -> Options {
        let settings = Settings::default();
        let closures = vec![settings.closure.clone()];
        Options {
            settings,
            closures,
            show: Show::Result,
            echo: false,
            notation: None,
            max_terms: 200,
            exports: Vec::new(),
        }
    }
}

pub fn choose<T: Copy>(entry: &Entry, choices: &[(&str, T)]) -> Result<T> {
    let given = entry.text()?.to_lowercase();
    choices.iter().find(|choice| choice.0 == given).map(|choice| choice.1).ok_or_else(|| {
        Diagnostic::error(format!("`{}` cannot be `{given}`", entry.key))
            .suggest(&given, choices.iter().map(|choice| choice.0))
    })
}

/// Other tools have formats of their own under this key, which only get a warning.
fn systems(entry: &Entry) -> Result<Vec<System>> {
    let known = || System::NAMES.map(|named| named.0);
    let foreign = |what: &str| {
        Diagnostic::warning(format!(
            "idr does not export to {what}, so `export` has no effect here"
        ))
        .hint(format!("the choices are `{}`", known().join("`, `")))
    };
    let names = entry.words().map_err(|_| foreign("this"))?.into_iter().map(str::to_lowercase);
    let systems = names.map(|name| match System::NAMES.iter().find(|named| named.0 == name) {
        Some(named) => Ok(named.1),
        None if foreign_keys::near_miss(&name, known()).is_some() => {
            Err(Diagnostic::error(format!("`export` cannot be `{name}`")).suggest(&name, known()))
        }
        None => Err(foreign(&format!("`{name}`"))),
    });
    systems.collect()
}

impl Options {
    /// Takes the shared keys, and returns the entries whose keys are among `own`.
    pub(super) fn apply(
        &mut self,
        entries: Vec<Entry>,
        own: &[&str],
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Vec<Entry> {
        let (rest, shared): (Vec<_>, Vec<_>) =
            entries.into_iter().partition(|entry| own.contains(&entry.key.as_str()));
        for entry in &shared {
            diagnostics.extend(self.set(entry, own).err().map(|error| error.at(entry.span)));
        }
        // The front matter may name functions or a radicand for the blocks that need them.
        let is_given = |key: &str| own == BLOCK_KEYS && shared.iter().any(|entry| entry.key == key);
        if own == BLOCK_KEYS && !is_given("functions") && !is_given("radicand") {
            self.settings.drop_foreign();
        }
        rest
    }

    fn set(&mut self, entry: &Entry, own: &[&str]) -> Result<()> {
        let names = || entry.words()?.into_iter().map(read_name).collect::<Result<Vec<_>>>();
        match entry.key.as_str() {
            "ring" => {
                self.settings = self
                    .settings
                    .clone()
                    .with_ring(rings::find(&entry.text()?.to_lowercase())?.name);
                self.closures[0] = self.settings.closure.clone();
            }
            "closure" => {
                let kinds = entry
                    .words()?
                    .into_iter()
                    .map(|name| Ok(Kind::find(&name.to_lowercase())?.name().to_string()));
                let kinds: Vec<_> = kinds.collect::<Result<_>>()?;
                if kinds.is_empty() || (1..kinds.len()).any(|i| kinds[..i].contains(&kinds[i])) {
                    return Err(entry
                        .invalid("one closure or a list of distinct ones")
                        .hint("for example `[free, shuffle]`"));
                }
                self.settings.closure = kinds[0].clone();
                (self.closures, self.settings.are_implied[0].0) = (kinds, false);
            }
            "functions" => self.settings.functions = names()?,
            "parameters" => self.settings.parameters = names()?,
            "variable" => {
                (self.settings.variable, self.settings.are_implied[1].0) =
                    (read_name(entry.text()?)?, false)
            }
            "quasi-integral" => self.settings.quasi_integral = choose(entry, &QuasiIntegral::ALL)?,
            "modulus" => {
                let invalid =
                    |_| entry.invalid("an integer below 2^64").hint("for example `modulus: 6`");
                self.settings.modulus = Some(entry.text()?.parse().map_err(invalid)?);
            }
            "radicand" => {
                let radicand = parse_expression(entry.text()?, 0)
                    .map_err(|error| Diagnostic { span: None, ..error })?;
                self.settings.radicand = Some(radicand.to_string());
            }
            "show" => {
                self.show = choose(
                    entry,
                    &[
                        ("result", Show::Result),
                        ("derivation", Show::Derivation),
                        ("none", Show::None),
                    ],
                )?
            }
            "echo" => {
                self.echo = choose(
                    entry,
                    &[("true", true), ("false", false), ("yes", true), ("no", false)],
                )?
            }
            "notation" => self.notation = Some(choose(entry, &Notation::NAMES)?),
            "export" => self.exports = systems(entry)?,
            "max-terms" => {
                let count = entry.text()?.parse().ok().filter(|&count| count > 0);
                self.max_terms = count.ok_or_else(|| {
                    entry.invalid("a positive integer").hint("for example `max-terms: 20`")
                })?;
            }
            key => return Err(unknown_key(key, own).at(entry.key_span)),
        }
        Ok(())
    }

    /// Closures that are compared share one notation.
    pub fn notation(&self) -> Notation {
        let usual = if self.closures.len() > 1 {
            Notation::Integrals
        } else {
            Notation::usual(&self.settings)
        };
        self.notation.unwrap_or(usual)
    }

    /// The settings of each closure in turn.
    pub fn each_settings(&self) -> impl Iterator<Item = Settings> {
        self.closures
            .iter()
            .map(|closure| Settings { closure: closure.clone(), ..self.settings.clone() })
    }
}

pub fn is_ours(key: &str) -> bool {
    SHARED_KEYS.contains(&key) || FRONT_MATTER_KEYS.contains(&key)
}

fn unknown_key(key: &str, own: &[&str]) -> Diagnostic {
    // Quarto has these in either place.
    if ["fig-cap", "tbl-cap", "include"].contains(&key) {
        return foreign_keys::unknown(key, []);
    }
    if BLOCK_KEYS.contains(&key) {
        return Diagnostic::error(format!("`{key}` is not a key of the front matter"))
            .hint(format!("put `#| {key}: …` in a block"));
    }
    if FRONT_MATTER_KEYS.contains(&key) {
        return Diagnostic::error(format!("`{key}` is not an option of a block"))
            .hint("put it in the front matter; a block has `label` and `caption`");
    }
    foreign_keys::unknown(key, SHARED_KEYS.iter().chain(own).copied())
}
