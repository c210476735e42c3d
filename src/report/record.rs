//! The record of a worksheet: its values in their text form.

use serde::{Deserialize, Serialize};

use crate::diagnostic::{Diagnostic, Result, Span};
use crate::lang::{Form, Outcome, Settings, Statement};
use crate::worksheet::{Run, Worksheet};

const FORMAT: u64 = 1;

#[derive(Serialize, Deserialize)]
pub struct Record {
    format: u64,
    pub results: Vec<Entry>,
    /// The names that the report shows with a value.
    #[serde(default)]
    pub definitions: Vec<Entry>,
}

/// All that records of every format have in common.
#[derive(Deserialize)]
struct Version {
    format: u64,
}

#[derive(Serialize, Deserialize)]
pub struct Entry {
    pub label: Option<String>,
    #[serde(default)]
    pub settings: Settings,
    pub input: String,
    pub text: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub latex: Option<String>,
    #[serde(default)]
    steps: Vec<Step>,
    /// Where it was just computed.
    #[serde(skip)]
    pub span: Span,
}

#[derive(Serialize, Deserialize)]
struct Step {
    rule: String,
    text: String,
}

impl Entry {
    pub fn new(
        label: Option<String>,
        settings: &Settings,
        statement: &Statement,
        outcome: &Outcome,
    ) -> Entry {
        let steps = outcome
            .steps
            .iter()
            .map(|step| Step { rule: step.rule.into(), text: step.expr.to_string() });
        let (input, text) = (statement.to_string(), outcome.expr.to_string());
        Entry {
            label,
            settings: settings.clone(),
            input,
            text,
            latex: None,
            steps: steps.collect(),
            span: statement.span,
        }
    }
}

impl Record {
    pub fn of_results(results: Vec<Entry>) -> Record {
        Record { format: FORMAT, results, definitions: Vec::new() }
    }

    pub fn new(worksheet: &Worksheet, runs: &[Vec<Run>]) -> Record {
        let mut record = Record::of_results(Vec::new());
        for (code, run) in worksheet
            .code
            .iter()
            .zip(runs)
            .flat_map(|(code, runs)| runs.iter().map(move |run| (code, run)))
        {
            for shown in &run.statements {
                let entries = if shown.statement.form == Form::Result {
                    &mut record.results
                } else {
                    &mut record.definitions
                };
                entries.extend(shown.outcome.as_ref().map(|outcome| {
                    Entry::new(code.label.clone(), &run.settings, shown.statement, outcome)
                }));
            }
        }
        record
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("a record has only strings and lists") + "\n"
    }

    pub fn from_json(json: &str) -> Result<Record> {
        let damaged = |error: serde_json::Error| {
            let line = json
                .split_inclusive('\n')
                .take(error.line().saturating_sub(1))
                .map(str::len)
                .sum::<usize>();
            let at = line + error.column().saturating_sub(1);
            let reason = error.to_string();
            Diagnostic::error(format!(
                "the record is damaged: {}",
                reason.split(" at line").next().unwrap_or_default()
            ))
            .hint("restore it from version control, or write it anew with `idr build`")
            .at(at..at)
        };
        match serde_json::from_str::<Version>(json).map_err(damaged)?.format {
            FORMAT => serde_json::from_str(json).map_err(damaged),
            0 => Err(Diagnostic::error("the record is damaged: there is no format 0")
                .hint("write it anew with `idr build`")),
            newer => Err(Diagnostic::error(format!(
                "the record has the newer format {newer}, and this idr reads format {FORMAT}"
            ))
            .hint("upgrade idr")),
        }
    }

    /// Whether a later release wrote it, so that this one must not replace it.
    pub fn is_newer(json: &str) -> bool {
        serde_json::from_str::<Version>(json).is_ok_and(|version| version.format > FORMAT)
    }
}
