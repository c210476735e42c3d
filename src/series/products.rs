//! Products, quotients and powers of series.

use super::{Coefficient, Power, Ring, Scalars, Series, Terms, least};
use crate::arith::{Scalar, factorial};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::limits::{self, Limit};

/// The coefficients of exp t, for [`Series::substitute_into`].
pub fn exponential_series(k: i64) -> Scalar {
    Scalar::from(factorial(k as u64)).inverse()
}

/// Those of ln(1 + t).
pub fn logarithm_series(k: i64) -> Scalar {
    if k == 0 { Scalar::ZERO } else { Scalar::ratio(if k % 2 == 0 { -1 } else { 1 }, k) }
}

/// Those of (1 + t)^`exponent`, which have to be asked for in order.
pub fn binomial_series(exponent: &Scalar) -> impl FnMut(i64) -> Scalar {
    let mut binomial = Scalar::ONE;
    move |k| {
        let next = &(&binomial * &(exponent - &k.into())) / &(k + 1).into();
        std::mem::replace(&mut binomial, next)
    }
}

impl<C: Coefficient> Series<C> {
    pub fn multiply_in(&self, other: &Series<C>, ring: &mut impl Ring<C>) -> Result<Series<C>> {
        let blur = |a: &Series<C>, b: &Series<C>| Some(a.precision? + b.valuation()?);
        let precision = least(blur(self, other), blur(other, self));
        let mut product = Terms::default();
        for ((k, m), a) in &self.terms {
            let is_known =
                |term: &&(Power, C)| precision.is_none_or(|p| k.whole + term.0.0.whole < p);
            for ((l, n), b) in other.terms.iter().take_while(is_known) {
                product.add((k + l, m + n), ring.product(a, b)?);
            }
        }
        let product = product.finish(precision);
        // Bounded exponents cannot overflow in later products.
        limits::require(Limit::Degree, product.most_logarithms().into());
        limits::require(Limit::Degree, product.valuation().unwrap_or(0).abs() as f64 / 4.0);
        Ok(product)
    }

    pub fn divide_in(&self, divisor: &Series<C>, ring: &mut impl Ring<C>) -> Result<Series<C>> {
        let Some((((shift, logarithms), leading), tail)) = divisor.terms.split_first() else {
            let error = Diagnostic::error("division by a series with no known nonzero term");
            return Err(error
                .hint("start from a series of higher order")
                .caused_by(Cause::LowOrder));
        };
        if *logarithms > 0 || tail.iter().any(|next| !(&next.0.0 + &-shift).is_positive()) {
            let error = Diagnostic::error(
                "a series that starts with a logarithm, an oscillation or a symbolic power has no inverse in C((x))[ln x]",
            );
            return Err(error
                .hint("multiply the other side by it instead")
                .caused_by(Cause::NoInverse));
        }
        let Some(shift) = &shift.integer() else {
            let reciprocal = Series::term(Scalar::ONE.into(), -shift);
            return self
                .multiply_in(&reciprocal, ring)?
                .divide_in(&divisor.multiply_in(&reciprocal, ring)?, ring);
        };
        let Some(start) = self.valuation() else { return Ok(self.clone()) };
        let end = least(self.precision, divisor.precision.map(|p| p - shift + start));
        if end.is_none() && !tail.is_empty() {
            return Err(Diagnostic::error("this quotient is an infinite series")
                .hint("give it an order, as in `series(f, 5)`"));
        }
        let is_known = |k: i64| end.is_none_or(|end| k < end);
        let scale = ring.reciprocal(leading)?;
        let negated: Vec<_> =
            tail.iter().map(|(p, d)| (p.clone(), d.scale(&-&Scalar::ONE))).collect();
        let (mut rest, mut quotient) = (Terms::default(), Terms::default());
        self.terms.iter().for_each(|(power, c)| rest.add(power.clone(), c.clone()));
        while let Some(((k, m), c)) = rest.sums.pop_first().filter(|term| is_known(term.0.0.whole))
        {
            if c.is_zero() {
                continue;
            }
            let next = ring.product(&c, &scale)?;
            for ((l, n), d) in
                negated.iter().take_while(|term| is_known(k.whole + term.0.0.whole - shift))
            {
                rest.add(((&k + l).shifted(-shift), m + n), ring.product(&next, d)?);
            }
            quotient.add((k.shifted(-shift), m), next);
        }
        Ok(quotient.finish(end.map(|end| end - shift)))
    }

    pub fn pow_in(&self, exponent: u64, ring: &mut impl Ring<C>) -> Result<Series<C>> {
        limits::require(Limit::Degree, exponent as f64);
        let mut power = Series::constant(Scalar::ONE.into());
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = power.multiply_in(&power, ring)?;
            if exponent >> bit & 1 == 1 {
                power = power.multiply_in(self, ring)?;
            }
        }
        Ok(power)
    }

    /// Whether its powers outgrow every precision.
    pub fn is_small(&self) -> bool {
        self.precision.is_none_or(|precision| precision > 0)
            && self.terms.iter().all(|term| term.0.0.is_positive())
    }

    /// Σ `taylor`(k)·selfᵏ up to `O(x^precision)`, for a series that [`Series::is_small`].
    pub fn substitute_into(
        &self,
        mut taylor: impl FnMut(i64) -> Scalar,
        precision: i64,
        ring: &mut impl Ring<C>,
    ) -> Result<Series<C>> {
        let mut power = Series::constant(Scalar::ONE.into()).truncate(precision);
        let mut summands = Vec::new();
        while !power.vanishes() {
            summands.push(power.scale(&taylor(summands.len() as i64)));
            power = power.multiply_in(self, ring)?.truncate(precision);
        }
        summands.push(power);
        Ok(Series::sum(&summands))
    }
}

impl Series {
    pub fn multiply(&self, other: &Series) -> Series {
        self.multiply_in(other, &mut Scalars).expect("scalars always multiply")
    }

    pub fn divide(&self, divisor: &Series) -> Result<Series> {
        self.divide_in(divisor, &mut Scalars)
    }
}
