//! Checks the relations of constants up to a rank and a weight.
//!
//! Write T(f, g | h) for E(σ(f)σ(g)·σ(h)) with the first product expanded, so that the relation
//! r(f, g, h) of `eq:ConstRel` is T(f, g | h) − T(h, g | f). Every term of it has the same letters,
//! its *content*. For each content a `plan` says how to solve for the constants outside S and
//! which values of T to compare, and `evaluate` follows it: once with residues for `modular`, and
//! once for each monomial in the generators for `exact`. `docs/conjecture.md` has the mathematics.

mod contents;
mod counts;
mod estimate;
mod evaluate;
mod exact;
mod memory;
mod modular;
mod pairs;
mod plan;
mod prefixes;
mod request;
mod run;
mod schedule;
mod solver;

#[cfg(test)]
mod tests;

pub use request::{Counts, DEFAULT_SEED, Method, Outcome, Rank, Refusal, Request};

/// Checks that every relation r(V₁, V₂, V₃) with V₁ < V₃ vanishes once the constants outside S are
/// eliminated. Call it inside [`crate::limits::guard`].
///
/// `progress` receives the work done and its total, in units of no fixed size.
pub fn verify(request: &Request, progress: &(dyn Fn(u64, u64) + Sync)) -> Result<Outcome, Refusal> {
    run::run(request, progress, &|_| {})
}
