//! What the two methods have in common.

use super::contents::ContentId;
use super::plan::Plan;
use super::request::Refusal;

/// A method of solving for the constants and evaluating the relations, a content at a time.
pub trait Solver: Send + Sync {
    type Constants: Send;

    /// Calls `advance(n)` after each of n equal parts of the work.
    fn solve(
        &self,
        plan: &Plan,
        keep: bool,
        advance: &(dyn Fn(usize) + Sync),
    ) -> Result<Solved<Self::Constants>, Refusal>;

    /// Makes constants available to the heavier contents.
    fn keep(&mut self, content: ContentId, constants: Self::Constants);
}

pub struct Solved<C> {
    /// The place in the plan of the first relation that fails.
    pub failure: Option<usize>,
    /// Empty unless they were to be kept.
    pub constants: C,
}
