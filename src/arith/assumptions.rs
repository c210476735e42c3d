//! The signs that a computation takes for granted, because parameters are small.
//!
//! They are decided deep inside the arithmetic, so they are collected beside it, by thread.

use std::cell::RefCell;
use std::collections::BTreeSet;

use super::Scalar;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Assumption {
    pub positive: Scalar,
    /// Whether it chose the branch of a root or a logarithm. Other signs may not have mattered.
    pub is_branch: bool,
}

pub type Assumptions = BTreeSet<Assumption>;

thread_local! {
    static TAKEN: RefCell<Option<Assumptions>> = const { RefCell::new(None) };
}

pub fn assume(assumption: Assumption) {
    if !assumption.positive.parameters().is_empty() {
        TAKEN.with_borrow_mut(|taken| taken.as_mut().map(|taken| taken.insert(assumption)));
    }
}

/// Notes that a branch was chosen for this sign of a scalar.
pub fn assume_branch(scalar: &Scalar, is_negative: bool) {
    let positive = if is_negative { -scalar } else { scalar.clone() };
    assume(Assumption { positive, is_branch: true });
}

/// Runs `work`, whose result is continued by its own means, so that only its branches count.
pub fn with_branches_only<T>(work: impl FnOnce() -> T) -> T {
    let (result, all) = assumed_by(work);
    all.into_iter().filter(|own| own.is_branch).for_each(assume);
    result
}

/// Runs `work`, and returns what it assumed instead of keeping that.
pub fn assumed_by<T>(work: impl FnOnce() -> T) -> (T, Assumptions) {
    let outer = TAKEN.replace(Some(Assumptions::new()));
    let result = work();
    (result, TAKEN.replace(outer).unwrap_or_default())
}
