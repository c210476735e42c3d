//! Nested sums away from their own index: `values` at integers, `shifts`, the `asymptotics` at
//! infinity, and the two ways to integrals, `generating` functions and `mellin` transforms.
//!
//! Their algebra is the closure of the ring `sequences`. All here takes a sequence as its
//! `Anatomy`, so that the result may lie in another closure. docs/sums.md has the formulas.

mod asymptotics;
mod generating;
mod mellin;
mod shifts;
mod values;

pub use asymptotics::Asymptotics;
pub use generating::{Generating, generating_functions};
pub use mellin::{Moment, mellin_transform};
pub use shifts::{Line, from_parameter, shifted};
pub use values::value_at;

use crate::arith::{Poly, Scalar};
use crate::closure::{Closure, Element};
use crate::diagnostic::Result;
use crate::rings::Quotient;

fn polynomial(closure: &mut Closure, p: &Poly) -> Result<Element> {
    match closure.ring.polynomial(p) {
        Some(f) => Ok(Element::embed(&f)),
        None if p.degree() == 0 => Ok(p.coefficient(0).into()),
        None => closure.variable(),
    }
}

/// ∏ polynomial^exponent.
fn rational(
    closure: &mut Closure,
    factors: impl IntoIterator<Item = (Poly, i64)>,
) -> Result<Element> {
    let factors = factors.into_iter().map(|(p, exponent)| Ok((polynomial(closure, &p)?, exponent)));
    let factors: Vec<_> = factors.collect::<Result<_>>()?;
    closure.power_product(factors.iter().map(|(f, exponent)| (f, *exponent)))
}

/// The polynomials of a quotient with their exponents.
fn factors(quotient: &Quotient) -> impl Iterator<Item = (Poly, i64)> {
    let below = quotient.denominator.iter().map(|(p, order)| (p.clone(), -(*order as i64)));
    std::iter::once((quotient.numerator.clone(), 1)).chain(below)
}

fn variable() -> Poly {
    Poly::monomial(Scalar::ONE, 1)
}
