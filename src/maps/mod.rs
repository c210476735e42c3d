//! The universal property, `thm:universal`: a differential homomorphism of the base ring extends
//! to the closure in one way only. `map`, `subs`, composition and expansion in a parameter are this
//! one map, each with its own [`Target`].

mod axis;
mod branches;
mod composition;
mod ends;
mod existence;
mod homomorphism;
mod orders;
mod parameters;
mod passage;
mod point;
mod substitution;
mod transcendental;

pub use axis::{
    factors, has_root_between, is_negative_real, real_factors, sign, sign_near_zero, trend,
};
pub use composition::Composition;
pub use ends::{Ending, ending};
pub use existence::require_homomorphism;
pub use homomorphism::{Target, image};
pub use orders::{expand_in_parameter, require_base_point};
pub use passage::{Arrival, Numbers, on_the_way};
pub use point::{Approach, Point};
pub use substitution::Images;
pub use transcendental::integrand_of;
