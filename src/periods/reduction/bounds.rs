//! The words that are refused before any work is done.

use super::monomial::MOST_WEIGHT;
use crate::arith::{Scalar, log2_binomial};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::limits::{self, Limit};

/// The greatest weights by depth, at which one word takes some minutes. The last is for all greater
/// depths.
const ZETA_VALUES: [usize; 7] = [MOST_WEIGHT, 100, 60, 40, 32, 28, 24];
const ALTERNATING_SUMS: [usize; 7] = [MOST_WEIGHT, 60, 36, 26, 21, 18, 16];
const OTHER_WORDS: [usize; 7] = [MOST_WEIGHT, 30, 20, 15, 12, 11, 10];
/// The products of logarithms in one value may take this share of the limit on terms.
const SHARE: f64 = 1.0 / 20.0;

fn refusal(message: String) -> Result<()> {
    let flag = Limit::Terms.flag();
    let hint = format!("`N` gives digits without the reduction; a larger `{flag}` moves the limit");
    Err(Diagnostic::error(message).caused_by(Cause::Limit).hint(hint))
}

/// For a word with this many primes in the differences of its letters, 0 and 1.
pub fn check(word: &[Scalar], primes: usize) -> Result<()> {
    let (weight, terms) = (word.len(), limits::current().limits.get(Limit::Terms));
    let others = |end: i64| word.iter().filter(|letter| letter.to_i64() != Some(end)).count();
    // Reversing the path exchanges 0 and 1.
    let depth = others(0).min(others(1)).max(1);
    let weights = [ZETA_VALUES, ALTERNATING_SUMS, OTHER_WORDS];
    let family = if word.iter().all(Scalar::is_rational) { primes.min(2) } else { 2 };
    // Each further weight takes about four times the room.
    let bonus = (terms / Limit::Terms.default_value() as f64).log2().max(0.0) as usize / 2;
    let most = MOST_WEIGHT.min(weights[family][depth.min(7) - 1] + bonus);
    if weight > most {
        return refusal(format!(
            "a value of weight {weight} and depth {depth} is too large to reduce: the limit is weight {most}"
        ));
    }
    let fits = |primes: &usize| {
        log2_binomial((primes + weight - 1) as f64, weight as f64).exp2() <= terms * SHARE
    };
    let most = (1..=primes).take_while(fits).count();
    if depth > 1 && primes > most {
        return refusal(format!(
            "this value of weight {weight} involves {primes} primes: the limit at that weight is {most}"
        ));
    }
    Ok(())
}
