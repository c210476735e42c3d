//! `idr verify`.

use serde::Serialize;

use super::arguments::{Resources, Verify, VerifyFormat, VerifyMethod};
use super::problem::Problem;
use super::terminal;
use crate::diagnostic::{self, Diagnostic, Result};
use crate::lang::builtins::{describe_failure, describe_method};
use crate::verify::{Counts, Method, Outcome, Rank, Request, verify};
use crate::words::Letter;

#[derive(Serialize)]
struct Report<'a> {
    rank: serde_json::Value,
    weight: usize,
    method: String,
    #[serde(flatten)]
    totals: Sizes,
    holds: bool,
    failure: &'a Option<[Vec<Letter>; 3]>,
    shard: (usize, usize),
    seed: Option<u64>,
    prime: Option<u64>,
    false_pass_bound: Option<f64>,
    weights: Vec<Weight>,
}

#[derive(Serialize)]
struct Weight {
    weight: usize,
    #[serde(flatten)]
    sizes: Sizes,
}

#[derive(Serialize)]
struct Sizes {
    constants: u128,
    generators: u128,
    relations: u128,
}

fn sizes(rows: &[Counts]) -> Sizes {
    let sum = |count: fn(&Counts) -> u128| rows.iter().map(count).fold(0, u128::saturating_add);
    Sizes {
        constants: sum(|row| row.constants),
        generators: sum(|row| row.generators),
        relations: sum(|row| row.relations),
    }
}

pub fn run(arguments: &Verify, resources: &Resources) -> Result<u8> {
    let method = match arguments.method {
        VerifyMethod::Modular => Method::Modular,
        VerifyMethod::Exact => Method::Exact,
    };
    let Verify { rank, weight, seed, shard, .. } = *arguments;
    let request = Request { rank, weight, method, seed, threads: resources.threads(), shard };
    let bar = terminal::progress(1, "{bar:30} {percent}% after {elapsed}");
    let advance = |done, total| bar.update(|state| (state.set_len(total), state.set_pos(done)).1);
    let outcome = diagnostic::within(resources.limits().start(), || {
        verify(&request, &advance)
            .map_err(|refusal| Diagnostic::error(refusal.message).hint(refusal.hint))
    });
    bar.finish_and_clear();
    let outcome = outcome?;
    terminal::print(&match arguments.format {
        VerifyFormat::Human => human(&request, &outcome),
        VerifyFormat::Json => json(&request, &outcome),
    });
    let failure = outcome
        .failure
        .iter()
        .map(|words| Problem::general(Diagnostic::failure(describe_failure(words))));
    Ok(terminal::report(&failure.collect::<Vec<_>>()))
}

fn human(request: &Request, outcome: &Outcome) -> String {
    let line = |name: String, sizes: Sizes| {
        [
            name,
            sizes.constants.to_string(),
            sizes.generators.to_string(),
            sizes.relations.to_string(),
        ]
    };
    let mut rows = vec![["weight", "constants", "generators", "relations"].map(String::from)];
    rows.extend(outcome.weights.iter().map(|row| line(row.weight.to_string(), sizes(&[*row]))));
    rows.push(line("all".into(), sizes(&outcome.weights)));
    let width = rows.iter().flatten().map(String::len).max().unwrap_or(0) + 2;
    let table: String = rows
        .iter()
        .map(|[weight, c, g, r]| format!("{weight:>6}{c:>width$}{g:>width$}{r:>width$}\n"))
        .collect();
    let share = if request.shard.1 > 1 {
        format!(" in shard {}/{}", request.shard.0, request.shard.1)
    } else {
        String::new()
    };
    let verdict = if outcome.failure.is_none() { "Every relation" } else { "Not every relation" };
    format!(
        "{table}\n{verdict}{share} holds at rank {} up to weight {}.\n{}",
        request.rank,
        request.weight,
        describe_method(outcome)
    )
}

fn json(request: &Request, outcome: &Outcome) -> String {
    let report = Report {
        rank: match request.rank {
            Rank::Any => "any".into(),
            Rank::Finite(rank) => rank.into(),
        },
        weight: request.weight,
        method: request.method.to_string(),
        totals: sizes(&outcome.weights),
        holds: outcome.failure.is_none(),
        failure: &outcome.failure,
        shard: request.shard,
        seed: outcome.prime.map(|_| request.seed),
        prime: outcome.prime,
        false_pass_bound: outcome.false_pass_bound,
        weights: outcome
            .weights
            .iter()
            .map(|row| Weight { weight: row.weight, sizes: sizes(&[*row]) })
            .collect(),
    };
    serde_json::to_string_pretty(&report).expect("a report has only numbers and strings")
}
