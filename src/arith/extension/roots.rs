//! Principal values of fractional powers.

use num_traits::{One, Zero};

use super::product::{bounded, half};
use super::{Exponent, Product, Symbol, polynomial};
use crate::arith::{Scalar, assume_branch, prime_factors};

/// cos(kπ/12).
fn cosine(k: i64) -> Scalar {
    let root = |n: i64| Scalar::symbol_power(Symbol::Radicand(n.into()), half());
    let (two, four) = (Scalar::from(2_i64), Scalar::from(4_i64));
    match k.rem_euclid(24) {
        0 => Scalar::ONE,
        1 => &(&root(2) * &(&root(3) + &Scalar::ONE)) / &four,
        2 => &root(3) / &two,
        3 => &root(2) / &two,
        4 => two.inverse(),
        5 => &(&root(2) * &(&root(3) - &Scalar::ONE)) / &four,
        6 => Scalar::ZERO,
        k @ 7..=12 => -&cosine(12 - k),
        k => cosine(24 - k),
    }
}

/// The sign of a polynomial for 0 < a ≪ b ≪ 1.
fn is_negative_near_zero(polynomial: &Scalar) -> bool {
    let Some(&first) = polynomial.parameters().first() else { return polynomial.is_negative() };
    let coefficients = polynomial.polynomial_in(first);
    coefficients.coefficients().iter().find(|c| !c.is_zero()).is_some_and(is_negative_near_zero)
}

impl Scalar {
    /// exp(iπ·`half_turns`), if roots of rationals can express it.
    pub fn root_of_unity(half_turns: Exponent) -> Option<Scalar> {
        let k = Some(half_turns * 12).filter(Exponent::is_integer)?.to_integer();
        Some(&cosine(k) + &(&Scalar::i() * &cosine(k - 6)))
    }

    /// A square root of a single term, or of a + b where a² − b² is the square of a rational number.
    pub fn plain_square_root(&self) -> Option<Scalar> {
        if let Some(root) = self.fractional_power(half()) {
            return Some(root);
        }
        let rational = self.terms().iter().find(|term| term.0.is_one())?.1.clone();
        let rest = self - &rational;
        let gap = (&(&rational * &rational) - &(&rest * &rest)).sqrt()?;
        let first = (&(&rational + &gap) * &Scalar::ratio(1, 2)).fractional_power(half())?;
        Some(&first + &(&rest / &(&first + &first)))
    }

    /// Whether it is negative, and its square, if it is more than a rational multiple of the square
    /// root of a sum but its square has no such root.
    pub fn as_nested_root(&self) -> Option<(bool, Scalar)> {
        let terms = self.terms();
        let has_root =
            |term: &(Product, Scalar)| term.0.powers().any(|own| own.0.radicand().is_some());
        let is_long = terms.len() > 1 || terms.first()?.0.powers().count() > 1;
        (is_long && terms.iter().all(has_root) && self.is_determinate()).then_some(())?;
        let size = self.rough_value().filter(|size| size.abs() > 1e-6)?;
        Some((size < 0.0, self * self)).filter(|root| root.1.is_algebraic())
    }

    /// Whether it is written with a minus in front.
    pub fn has_minus(&self) -> bool {
        self.as_nested_root().map_or(self.is_negative(), |root| root.0)
    }

    /// Notes the signs that a root of one term relies on. That of a single positive irreducible
    /// stays as it was typed, so it holds at any value.
    pub(super) fn assume_positive_factors(&self) {
        let Some((product, coefficient)) =
            self.terms().first().cloned().filter(|_| !self.parameters().is_empty())
        else {
            return;
        };
        let factors = coefficient.factor().1;
        let is_plain =
            !product.is_imaginary() && !is_negative_near_zero(&coefficient.as_quotient().0);
        if !(is_plain && matches!(factors[..], [(_, 1)])) {
            factors
                .iter()
                .for_each(|(factor, _)| assume_branch(factor, is_negative_near_zero(factor)));
        }
    }

    /// The principal power of a nonzero scalar without symbols, times positive symbols and perhaps i.
    /// Nothing for other scalars, and for numbers whose prime factors cannot be found.
    pub fn fractional_power(&self, exponent: Exponent) -> Option<Scalar> {
        let (exponent, terms) = (bounded(exponent), self.terms());
        let ([(product, coefficient)], None) = (&terms[..], self.below()) else { return None };
        let is_imaginary = product.is_imaginary();
        if !product.powers().skip(is_imaginary.into()).all(|power| power.0.is_positive()) {
            return None;
        }
        let (number, mut factors) = coefficient.factor();
        let mut number = Scalar::from(number);
        for (factor, n) in &mut factors {
            if is_negative_near_zero(factor) {
                (*factor, number) = (-&*factor, if *n % 2 == 0 { number } else { -&number });
            }
        }
        let argument = match (is_imaginary, number.is_negative()) {
            (false, false) => Exponent::zero(),
            (false, true) => Exponent::one(),
            (true, false) => half(),
            (true, true) => -half(),
        };
        let raised = |symbol: &Symbol, own: Exponent| match symbol.is_positive() {
            true => own * exponent,
            false => Exponent::zero(),
        };
        let symbols = polynomial(vec![product.map_exponents(Scalar::ONE, raised)]);
        let power = &symbols * &Scalar::root_of_unity(argument * exponent)?;
        Some(prime_factors(&number)?.into_iter().chain(factors).fold(power, |power, (prime, n)| {
            &power * &Scalar::symbol_power(Symbol::Radicand(prime), exponent * n)
        }))
    }
}
