//! Numbers, polynomials and factoring.

mod factor;
mod fraction;
mod int_poly;
mod integer;
mod mod_poly;
mod multi_factor;
mod multi_poly;
mod poly;
mod rational;
#[cfg(test)]
mod samples;
mod scalar;

pub use integer::{binomial, factorial, least_binomial, log2_binomial, parse_integer};
pub use poly::{Poly, partial_fractions};
pub use scalar::Scalar;
