//! Expands macros, ours and the user's, since a Markdown viewer need not remember any.

use rustc_hash::FxHashMap;

use crate::limits::{self, Limit};
use crate::worksheet::latex::{self, Definer, Definition};

/// Ours, and those of LaTeX that pandoc or GitHub lacks.
const BUILT_IN: &str = r"\def\idrtimes{}\def\idrinner{}\def\idrdigits{}\def\idrfrac{\frac}
    \def\idrl{\left}\def\idrr{\right}\def\ensuremath#1{#1}\def\allowbreak{}\def\mbox{\text}
    \def\N{\mathbb{N}}\def\Z{\mathbb{Z}}\def\Q{\mathbb{Q}}\def\R{\mathbb{R}}\def\C{\mathbb{C}}
    \def\bm{\boldsymbol}\def\infin{\infty}\def\require#1{}\def\coloneqq{:=}
    \def\idrmatrix#1#2{#1}";

pub struct Macros(FxHashMap<String, Definition>);

/// Appends LaTeX, with a blank where a command would run into a letter.
pub fn append(latex: &mut String, next: &str) {
    if next.starts_with(|c: char| c.is_ascii_alphabetic()) {
        let stem = latex.trim_end_matches(|c: char| c.is_ascii_alphabetic());
        if stem.len() < latex.len() && (stem.len() - stem.trim_end_matches('\\').len()) % 2 == 1 {
            latex.push(' ');
        }
    }
    latex.push_str(next);
}

/// The body of a macro with the arguments that `rest` starts with, and what follows them.
fn applied<'a>(definition: &'a Definition, mut rest: &'a str) -> (String, &'a str) {
    let mut arguments = Vec::new();
    if let Some(default) = &definition.default {
        let given;
        (given, rest) = latex::optional(rest);
        arguments.push(given.unwrap_or(default));
    }
    while arguments.len() < definition.parameters {
        let argument;
        (argument, rest) = latex::argument(rest).unwrap_or(("", rest));
        arguments.push(argument);
    }
    let (mut body, mut tokens) = (String::new(), latex::tokens(&definition.body));
    while let Some(token) = tokens.next() {
        let number = tokens
            .clone()
            .next()
            .filter(|_| token == "#")
            .and_then(|next| next.parse::<usize>().ok());
        let argument = number.and_then(|number| arguments.get(number.checked_sub(1)?));
        append(&mut body, argument.map_or(token, |argument| (tokens.next(), argument).1));
    }
    (body, rest)
}

impl Macros {
    pub fn new() -> Macros {
        Macros(latex::definitions(BUILT_IN).map(|(_, found)| (found.name.clone(), found)).collect())
    }

    pub fn define(&mut self, mut definition: Definition) {
        definition.body = without_comments(&definition.body);
        if definition.definer != Definer::Provide || !self.0.contains_key(&definition.name) {
            self.0.insert(definition.name.clone(), definition);
        }
    }

    /// Learns the definitions that typed mathematics starts with, and returns the rest.
    pub fn take_definitions(&mut self, typed: &str) -> String {
        let typed = without_comments(typed);
        let (definitions, rest) = latex::leading_definitions(&typed);
        definitions.into_iter().for_each(|definition| self.define(definition));
        rest.into()
    }

    pub fn expand(&self, latex: &str) -> String {
        // What is still to be read, as a text of which `read` bytes are done.
        let (mut pending, mut read, mut done) = (latex.to_string(), 0, String::new());
        let mut expansions_in_place = 0.0;
        loop {
            let Some(token) = latex::tokens(&pending[read..]).next() else { return done };
            read += token.len();
            let Some(definition) = self.0.get(token) else {
                append(&mut done, token);
                expansions_in_place = 0.0;
                continue;
            };
            expansions_in_place += 1.0;
            limits::tick();
            limits::require(Limit::Depth, expansions_in_place);
            let (mut body, rest) = applied(definition, &pending[read..]);
            append(&mut body, &rest[..rest.floor_char_boundary(1)]);
            let end = pending.len() - rest.len() + rest.floor_char_boundary(1);
            // Most bodies fit where the text is done, and then nothing has to move.
            read = pending.floor_char_boundary(end.saturating_sub(body.len()));
            pending.replace_range(read..end, &body);
            limits::require(Limit::FileSize, (done.len() + pending.len()) as f64);
        }
    }
}

/// As in the report, `%` starts a comment only among several lines, and not after a digit.
fn without_comments(typed: &str) -> String {
    let has_comments = typed.contains('\n');
    let mut kept = String::new();
    for line in typed.lines() {
        for token in latex::tokens(line.trim()) {
            match token {
                "%" if has_comments && !kept.ends_with(|c: char| c.is_ascii_digit()) => break,
                "%" => kept.push_str("\\%"),
                _ => kept.push_str(token),
            }
        }
        kept.push(' ');
    }
    kept.trim().into()
}
