//! Sparse vectors over the constant field, and tables that number their basis elements.

mod interner;
mod sparse;

pub use interner::Interner;
pub use sparse::{Sparse, Sum};
