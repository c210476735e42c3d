//! Numbers, polynomials and factoring.

mod assumptions;
mod extension;
mod factor;
mod fraction;
mod int_poly;
mod integer;
mod mod_poly;
mod multi_factor;
mod multi_poly;
mod one_variable;
mod poly;
mod primes;
mod rational;
#[cfg(test)]
mod samples;
mod scalar;

pub use assumptions::{
    Assumption, Assumptions, assume, assume_branch, assumed_by, with_branches_only,
};
pub use extension::{
    Arbitrary, Component, Definite, Exponent, Integral, Integrand, Product, Special, Symbol,
};
pub use integer::{binomial, factorial, least_binomial, log2_binomial, parse_integer};
pub use poly::{Poly, irreducibles, partial_fractions, residues, roots};
pub use primes::prime_factors;
pub use scalar::Scalar;
