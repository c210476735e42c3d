//! The universal property, `thm:universal`: a differential homomorphism of the base ring extends
//! to the closure in one way only. `map`, `subs`, composition and expansion in a parameter are this
//! one map, each with its own [`Target`].

mod existence;
mod homomorphism;
mod orders;
mod point;
mod substitution;

pub use existence::require_homomorphism;
pub use homomorphism::{Target, image};
pub use orders::{expand_in_parameter, require_base_point};
pub use point::{Approach, Point};
pub use substitution::Images;
