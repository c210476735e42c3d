//! The lines `#| …` in a program that is no block. They hold from where they stand.

use std::collections::VecDeque;
use std::ops::Range;

use super::options::{BLOCK_KEYS, Options};
use super::reader::{option, option_lines};
use super::yaml;
use crate::diagnostic::{Diagnostic, Severity, Span};
use crate::lang::{Notation, Settings};

pub struct SettingLines<'a> {
    program: &'a str,
    waiting: VecDeque<Range<usize>>,
}

pub struct Change {
    pub settings: Settings,
    pub notation: Option<Notation>,
    pub span: Span,
}

impl<'a> SettingLines<'a> {
    pub fn new(program: &'a str) -> SettingLines<'a> {
        let lines = super::lines(program).filter(|line| option(line.1).is_some());
        SettingLines { program, waiting: lines.map(|(at, line)| at..at + line.len()).collect() }
    }

    /// What the next lines that start before `end` make of `settings`. Such a line is also a
    /// comment, so one that cannot be followed is only a warning.
    pub fn before(
        &mut self,
        end: usize,
        settings: &Settings,
        warnings: &mut Vec<Diagnostic>,
    ) -> Option<Change> {
        let lines: Vec<_> =
            std::iter::from_fn(|| self.waiting.pop_front_if(|line| line.start < end)).collect();
        let (range, mut problems) = (lines.first()?.start..lines.last()?.end, Vec::new());
        let entries =
            yaml::entries(&option_lines(&self.program[range.clone()]), range.start, &mut problems);
        let mut options = Options { settings: settings.clone(), ..Options::default() };
        options.apply(entries, BLOCK_KEYS, &mut problems);
        warnings.extend(
            problems
                .into_iter()
                .map(|problem| Diagnostic { severity: Severity::Warning, ..problem }),
        );
        let span = (range.start..range.start + self.program[range].trim_end().len()).into();
        if options.closures.len() > 1 {
            let warning =
                Diagnostic::warning("only a worksheet compares closures, so the first is taken");
            warnings.push(warning.hint("give one").at(span));
        }
        Some(Change { settings: options.settings, notation: options.notation, span })
    }
}
