//! The digits and the sign of a scalar.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use dashu_int::IBig;

use super::enclosure::Enclosures;
use super::goal::Goal;
use super::{Approximation, Part, decimal};
use crate::arith::{Scalar, Special, Symbol};
use crate::limits::{self, Limit};

/// The points at which a scalar with parameters is tried.
const TRIALS: i64 = 3;

/// About the digits that it takes to write it, with the arguments of its symbols. The many terms of
/// a long sum do not cancel more deeply than its longest one can.
fn input_digits(scalar: &Scalar) -> usize {
    let terms = scalar.terms();
    let longest = terms.iter().map(|term| term.1.bits() as usize * 3 / 10).max().unwrap_or(0);
    let arguments = scalar.symbols().into_iter().flat_map(Symbol::arguments);
    let inner = arguments.cloned().chain(scalar.symbol_denominator()).map(|a| input_digits(&a));
    longest + inner.max().unwrap_or(0)
}

/// Whether its form shows that a real scalar other than 0 is not zero.
fn cannot_vanish(scalar: &Scalar) -> bool {
    let terms = scalar.terms();
    let is_positive = || terms[0].0.powers().all(|(symbol, _)| symbol.is_positive());
    scalar.is_algebraic() || terms.len() == 1 && is_positive()
}

impl Enclosures {
    fn digits(&mut self, real: &Scalar, digits: usize) -> Option<Part> {
        if real.is_rational() {
            return Some(decimal::round_scalar(real, digits));
        }
        let mut goal = Goal::new(digits, input_digits(real));
        loop {
            // Few distinct precisions let one call use the series of another.
            goal.precision = (goal.precision + 24).next_multiple_of(64);
            limits::require_bits(goal.precision as f64);
            let Some(ball) = self.scalar(real, goal.precision) else {
                if goal.double() {
                    continue;
                }
                return None;
            };
            match goal.read(&ball.centre.re, &ball.radius) {
                Ok(Part::Below { .. }) if cannot_vanish(real) => goal.raise(goal.precision),
                Ok(part) => return Some(part),
                Err(missing) => goal.raise(missing),
            }
        }
    }

    /// Nothing for a scalar with a parameter, or with a divisor that cannot be told from 0.
    pub fn approximate(&mut self, scalar: &Scalar, digits: usize) -> Option<Approximation> {
        limits::require(Limit::Digits, digits as f64);
        scalar.is_determinate().then_some(())?;
        Some(Approximation {
            real: self.digits(&scalar.real_part(), digits.max(1))?,
            imaginary: self.digits(&scalar.imaginary_part(), digits.max(1))?,
        })
    }

    /// Nothing if digits cannot tell, or if it is not a real number.
    pub fn sign(&mut self, scalar: &Scalar) -> Option<Ordering> {
        if scalar.is_rational() {
            return Some(scalar.compare(&Scalar::ZERO));
        }
        (scalar.is_real() && scalar.is_determinate()).then_some(())?;
        if let Some(ball) = self.scalar(scalar, 64).filter(|ball| ball.excludes_zero()) {
            return Some(ball.centre.re.cmp(&IBig::ZERO));
        }
        match self.digits(scalar, 1)? {
            Part::Zero => Some(Ordering::Equal),
            Part::Digits { negative: true, .. } => Some(Ordering::Less),
            Part::Digits { negative: false, .. } => Some(Ordering::Greater),
            Part::Below { .. } => None,
        }
    }

    /// Nothing if digits cannot tell. With parameters, whether it is nonzero as their function.
    pub fn is_nonzero(&mut self, scalar: &Scalar) -> Option<bool> {
        if scalar.is_algebraic() {
            return Some(!scalar.is_zero());
        }
        if !scalar.arbitrary_constants().is_empty() {
            let parts = scalar.symbol_numerator().by_constants(|_| true)?;
            return parts.iter().find_map(|part| self.is_nonzero(&part.1));
        }
        // The functions among the symbols are independent over the numbers and the parameters.
        if scalar.symbols().iter().any(|symbol| symbol.parameters().next().is_some()) {
            let factors = scalar.by_symbols(|symbol| symbol.parameters().next().is_some());
            // But Γ has functional equations that its normal form does not know.
            let is_gamma = |symbol: &&Symbol| matches!(symbol, Symbol::Special(Special::Gamma, _));
            let gammas = factors.keys().map(|key| {
                Vec::from_iter(
                    key.terms()[0]
                        .0
                        .powers()
                        .filter(|power| is_gamma(&power.0))
                        .map(|(symbol, e)| (symbol.clone(), e)),
                )
            });
            (BTreeSet::from_iter(gammas).len() == 1).then_some(())?;
            return factors
                .values()
                .any(|factor| self.is_nonzero(factor) == Some(true))
                .then_some(true);
        }
        let count = scalar.parameters().last().map_or(0, |last| last + 1);
        let mut rng = fastrand::Rng::with_seed(1);
        let mut values = (0..if count == 0 { 1 } else { TRIALS }).filter_map(|_| {
            let point: Vec<_> = (0..count).map(|_| Scalar::ratio(rng.i64(1..997), 997)).collect();
            scalar.substitute(&point)
        });
        let parts = |value: Scalar| [value.real_part(), value.imaginary_part()];
        let mut is_nonzero = |part: &Scalar| self.sign(part).is_some_and(Ordering::is_ne);
        values.any(|value| parts(value).iter().any(&mut is_nonzero)).then_some(true)
    }
}

/// [`Enclosures::approximate`], for a single use.
pub fn approximate(scalar: &Scalar, digits: usize) -> Option<Approximation> {
    Enclosures::default().approximate(scalar, digits)
}

/// [`Enclosures::sign`], for a single use.
pub fn sign(scalar: &Scalar) -> Option<Ordering> {
    Enclosures::default().sign(scalar)
}

/// [`Enclosures::is_nonzero`], for a single use.
pub fn is_nonzero(scalar: &Scalar) -> Option<bool> {
    Enclosures::default().is_nonzero(scalar)
}
