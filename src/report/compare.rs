//! What changed between a stored record and a fresh one.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{Entry, Record};
use crate::diagnostic::{self, Diagnostic, Result};
use crate::lang::{Interpreter, Settings, Value, parse_expression};
use crate::limits;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Change {
    Value,
    /// A result that the record lacks.
    Added,
    /// A recorded result that the worksheet no longer has.
    Removed,
    /// The recorded text does not read back.
    Damaged,
}

pub struct Finding {
    pub change: Change,
    pub label: Option<String>,
    pub diagnostic: Diagnostic,
}

type Key<'a> = (Option<&'a Settings>, Option<&'a str>, Option<&'a str>, Option<&'a str>);

/// What two entries must share to be the same result, from the surest sign to the weakest.
const KEYS: [fn(&Entry) -> Option<Key>; 7] = [
    |e| Some((Some(&e.settings), e.label.as_deref(), Some(&e.input), Some(&e.text))),
    |e| Some((Some(&e.settings), Some(e.label.as_deref()?), Some(&e.input), None)),
    |e| Some((Some(&e.settings), None, Some(&e.input), Some(&e.text))),
    |e| Some((Some(&e.settings), None, Some(&e.input), None)),
    |e| Some((Some(&e.settings), e.label.as_deref(), None, Some(&e.text))),
    |e| Some((Some(&e.settings), Some(e.label.as_deref()?), None, None)),
    |e| Some((None, e.label.as_deref(), Some(&e.input), None)),
];

/// For each new entry, the old one that it stands for. Positions count only as a last resort, so
/// inserting or moving a block leaves the others alone.
fn align(old: &[Entry], new: &[Entry]) -> Vec<Option<usize>> {
    let (mut partners, mut is_taken) = (vec![None; new.len()], vec![false; old.len()]);
    for key in KEYS {
        let mut free = FxHashMap::<Key, VecDeque<usize>>::default();
        for (i, key) in old
            .iter()
            .enumerate()
            .filter(|(i, _)| !is_taken[*i])
            .filter_map(|(i, entry)| Some((i, key(entry)?)))
        {
            free.entry(key).or_default().push_back(i);
        }
        for (entry, partner) in new.iter().zip(&mut partners).filter(|pair| pair.1.is_none()) {
            *partner = key(entry)
                .and_then(|key| free.get_mut(&key)?.pop_front())
                .inspect(|&i| is_taken[i] = true);
        }
    }
    let mut next = 0;
    for (entry, partner) in new.iter().zip(&mut partners) {
        if partner.is_none() && is_taken.get(next) == Some(&false) && old[next].label == entry.label
        {
            (*partner, is_taken[next]) = (Some(next), true);
        }
        next = partner.map_or(next, |i| i + 1);
    }
    partners
}

fn read_back(interpreter: &mut Interpreter, text: &str) -> Result<Value> {
    diagnostic::within(limits::current(), || {
        interpreter.evaluate_alone(&parse_expression(text, 0)?)
    })
}

fn is_approximate(entry: &Entry) -> bool {
    entry.text.contains("+-")
        || entry
            .text
            .as_bytes()
            .windows(2)
            .any(|pair| pair[0].is_ascii_digit() && b".e".contains(&pair[1]))
}

fn name(entry: &Entry) -> String {
    let input: String = entry.input.chars().take(60).collect();
    let input = format!("`{input}{}`", if input.len() < entry.input.len() { "…" } else { "" });
    entry.label.as_ref().map_or(input.clone(), |label| format!("{input} in `{label}`"))
}

const REBUILD: &str = "if that is right, run `idr build` and commit the output";

fn difference(old: &Entry, new: &Entry) -> Result<Option<(Change, Diagnostic)>> {
    let changed = Diagnostic::failure(format!("the value of {} changed", name(new)))
        .detail("old", &old.text)
        .detail("new", &new.text)
        .hint(REBUILD);
    if old.settings != new.settings {
        return Ok(Some((Change::Value, changed.detail("note", "the settings changed too"))));
    }
    let mut interpreter = Interpreter::new(&new.settings)?;
    let values = (read_back(&mut interpreter, &old.text), read_back(&mut interpreter, &new.text));
    Ok(match values {
        (Ok(before), Ok(now)) => match (before.equals(&now), interpreter.difference(&now, &before))
        {
            (Ok(true), _) => None,
            (_, Some(difference)) => {
                Some((Change::Value, changed.detail("difference", interpreter.text(&difference))))
            }
            (_, None) => Some((Change::Value, changed)),
        },
        (Err(error), _) if !is_approximate(old) => {
            let damaged = Diagnostic::error(format!(
                "the record is damaged: its value for {} does not read back: {}",
                name(new),
                error.message
            ));
            Some((
                Change::Damaged,
                damaged
                    .detail("old", &old.text)
                    .hint("restore it from version control, or write it anew with `idr build`"),
            ))
        }
        _ => Some((Change::Value, changed)),
    })
}

/// Every difference in value. Equal values that are only written differently are none.
pub fn compare(old: &Record, new: &Record) -> Result<Vec<Finding>> {
    let mut findings = Vec::new();
    for (old, new, are_results) in
        [(&old.results, &new.results, true), (&old.definitions, &new.definitions, false)]
    {
        let partners = align(old, new);
        let mut is_taken = vec![false; old.len()];
        for (entry, partner) in new.iter().zip(partners) {
            partner.inspect(|&i| is_taken[i] = true);
            let found = match partner.map(|i| &old[i]) {
                Some(before) if before.text == entry.text => None,
                Some(before) => difference(before, entry)?,
                None => are_results.then(|| {
                    (
                        Change::Added,
                        Diagnostic::failure(format!(
                            "{} is new, and not in the record",
                            name(entry)
                        ))
                        .hint(REBUILD),
                    )
                }),
            };
            findings.extend(found.map(|(change, diagnostic)| Finding {
                change,
                label: entry.label.clone(),
                diagnostic: diagnostic.at(entry.span),
            }));
        }
        for (entry, _) in old.iter().zip(is_taken).filter(|(_, is_taken)| are_results && !is_taken)
        {
            let diagnostic = Diagnostic::failure(format!(
                "the recorded result {} is no longer in the worksheet",
                name(entry)
            ))
            .hint(REBUILD);
            findings.push(Finding {
                change: Change::Removed,
                label: entry.label.clone(),
                diagnostic,
            });
        }
    }
    Ok(findings)
}
