//! The check of the relations of constants, as a table.

use std::rc::Rc;

use num_bigint::BigInt;

use super::{Builtin, Call, choice, natural};
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::Operator;
use crate::lang::{Table, Value};
use crate::verify::{DEFAULT_SEED, Method, Outcome, Rank, Request, verify};
use crate::words::Letter;

pub const TABLE: &[Builtin] = &[Builtin {
    operator: Operator::VERIFY,
    arity: 2..=3,
    usage: "`verify(rank, weight)`, `verify(rank, weight, \"exact\")`",
    summary: "The table of `idr verify`; the rank may be `\"any\"`. A relation that does not hold fails like an assertion.",
    example: ("", "verify(2, 5, \"exact\")"),
    run: run_verifier,
    ..Builtin::RESERVED
}];

/// The method, and for `modular` its bound, in a sentence.
pub fn describe_method(outcome: &Outcome) -> String {
    match (outcome.prime, outcome.false_pass_bound) {
        (Some(prime), Some(bound)) => {
            // A power of ten, found without a logarithm, prints the same on every platform.
            let exponent = std::iter::successors(Some(bound), |b| Some(b * 10.0))
                .take(99)
                .take_while(|&b| b <= 0.1)
                .count();
            format!(
                "Method: modular, at a random point modulo the prime {prime}. If prime and point are as good as random, a false pass has probability below 1e-{exponent}."
            )
        }
        _ => {
            "Method: exact. Each relation was reduced to its normal form over the rationals.".into()
        }
    }
}

pub fn describe_failure([u, v, w]: &[Vec<Letter>; 3]) -> String {
    format!("the relation r({u:?}, {v:?}, {w:?}) does not hold")
}

fn run_verifier(call: &mut Call) -> Result<Value> {
    let is_bare_any = call.arguments[0].is_name("any") && !call.interpreter.has_value("any");
    let rank = match is_bare_any {
        true => Rank::Any,
        false => call.get(0, |rank| match rank {
            Value::Text(_) => choice(rank, &["any"]).map(|_| Rank::Any),
            _ => natural(rank).map(Rank::Finite),
        })?,
    };
    let weight = call.get(1, natural)?;
    let method = [Method::Modular, Method::Exact]
        [call.optional(2, |m| choice(m, &["modular", "exact"]))?.unwrap_or(0)];
    let request = Request { rank, weight, method, seed: DEFAULT_SEED, threads: 1, shard: (1, 1) };
    let outcome = verify(&request, &|_, _| {})
        .map_err(|refusal| Diagnostic::error(refusal.message).hint(refusal.hint))?;
    if let Some(words) = &outcome.failure {
        return Err(Diagnostic::failure(describe_failure(words))
            .hint("this contradicts the conjecture or shows a fault in idr: please report it"));
    }
    let headers = ["weight", "constants", "generators", "relations", &format!("hold ({method})")]
        .map(|h| Value::Text(h.into()));
    let rows = outcome.weights.iter().map(|row| {
        let counts = [row.weight as u128, row.constants, row.generators, row.relations];
        counts
            .map(|n| Value::Number(BigInt::from(n).into()))
            .into_iter()
            .chain([Value::Bool(true)])
            .collect()
    });
    Ok(Value::Table(Rc::new(Table {
        headers: headers.into_iter().collect(),
        rows: rows.collect(),
        verdict: Some(describe_method(&outcome)),
    })))
}
