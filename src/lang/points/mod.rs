//! Values away from 0: definite integrals, limits, composition, and the named functions.
//!
//! A value is a germ at 0⁺, and reaches another point along the real axis. A formula that is typed
//! in place is read at that point instead: `x` then stands for a ± t in an algebra of its own.

mod breaks;
mod composition;
mod definite;
mod functions;
mod interior;
mod limit;
mod reading;
mod sides;
mod steps;

pub(super) use breaks::Break;
pub(super) use definite::{Bound, Integral};
pub(super) use limit::divergent_term;
pub(super) use reading::Reading;
