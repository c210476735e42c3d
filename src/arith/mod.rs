//! Numbers, polynomials and factoring.

mod integer;
mod poly;
mod scalar;

pub use integer::{binomial, factorial, gcd, log2_binomial};
pub use poly::Poly;
pub use scalar::Scalar;
