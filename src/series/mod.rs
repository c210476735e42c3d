//! The integro-differential ring C((x))[ln x] of `ex:IDR`, with tracked precision. The coefficients
//! may come from any ring, x may stand for any local variable, and exponents need not be integers.
//!
//! Canonical form: powers ascend, no coefficient is zero, and every term lies below the precision.
//! `O(x^n)` stands for all terms x^k·ln(x)^m with k ≥ n, whatever m is.

mod coefficient;
mod order;
mod products;

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

pub use coefficient::{Coefficient, Ring, Scalars};
pub use order::Order;
pub use products::{binomial_series, exponential_series, logarithm_series};

use crate::arith::{Poly, Scalar};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::limits::{self, Limit};

/// The exponents of x and of ln(x).
pub type Power = (Order, u32);

#[derive(Clone, Debug, PartialEq)]
pub struct Series<C = Scalar> {
    terms: Vec<(Power, C)>,
    /// `None` when the series is exact.
    precision: Option<i64>,
}

fn least(a: Option<i64>, b: Option<i64>) -> Option<i64> {
    a.into_iter().chain(b).min()
}

/// Terms being added up.
struct Terms<C> {
    sums: BTreeMap<Power, C>,
    additions: u64,
}

impl<C> Default for Terms<C> {
    fn default() -> Self {
        Terms { sums: BTreeMap::new(), additions: 0 }
    }
}

impl<C: Coefficient> Terms<C> {
    fn add(&mut self, power: Power, coefficient: C) {
        match self.sums.entry(power) {
            Entry::Vacant(slot) => drop(slot.insert(coefficient)),
            Entry::Occupied(sum) => sum.into_mut().accumulate(&coefficient),
        }
        self.additions += 1;
        if self.additions.is_multiple_of(1 << 12) {
            limits::tick();
            if self.additions > self.sums.len() as u64 && self.additions.is_multiple_of(1 << 16)
                || self.additions.is_power_of_two()
            {
                limits::require(Limit::Terms, self.sums.values().map(C::load).sum::<u64>() as f64);
            }
        }
    }

    fn finish(self, precision: Option<i64>) -> Series<C> {
        let is_kept =
            |(power, c): &(Power, C)| precision.is_none_or(|p| power.0.whole < p) && !c.is_zero();
        let series = Series { terms: self.sums.into_iter().filter(is_kept).collect(), precision };
        limits::require(Limit::Terms, series.load() as f64);
        series
    }
}

impl<C: Coefficient> Series<C> {
    pub fn new(terms: impl IntoIterator<Item = (Power, C)>, precision: Option<i64>) -> Series<C> {
        let mut sum = Terms::default();
        terms.into_iter().for_each(|(power, c)| sum.add(power, c));
        sum.finish(precision)
    }

    pub fn monomial(coefficient: C, power: i64, logarithms: u32) -> Series<C> {
        let terms = (!coefficient.is_zero()).then_some(((power.into(), logarithms), coefficient));
        Series { terms: Vec::from_iter(terms), precision: None }
    }

    pub fn term(coefficient: C, order: Order) -> Series<C> {
        Series::new([((order, 0), coefficient)], None)
    }

    pub fn constant(value: C) -> Series<C> {
        Series::monomial(value, 0, 0)
    }

    /// `O(x^precision)`.
    pub fn unknown(precision: i64) -> Series<C> {
        Series { terms: Vec::new(), precision: Some(precision) }
    }

    pub fn terms(&self) -> &[(Power, C)] {
        &self.terms
    }

    pub fn precision(&self) -> Option<i64> {
        self.precision
    }

    /// The floor of the least power of x that may occur; `None` for an exact zero.
    pub fn valuation(&self) -> Option<i64> {
        self.terms.first().map(|term| term.0.0.whole).or(self.precision)
    }

    /// The known term that dominates as x → 0.
    pub fn leading(&self) -> Option<&(Power, C)> {
        self.terms.chunk_by(|a, b| a.0.0 == b.0.0).next()?.last()
    }

    pub fn load(&self) -> u64 {
        self.terms.iter().map(|term| term.1.load()).sum()
    }

    fn most_logarithms(&self) -> u32 {
        self.terms.iter().map(|term| term.0.1).max().unwrap_or(0)
    }

    /// Whether every known coefficient is zero.
    pub fn vanishes(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn truncate(&self, precision: i64) -> Series<C> {
        let known = self.terms.partition_point(|term| term.0.0.whole < precision);
        Series {
            terms: self.terms[..known].into(),
            precision: least(self.precision, Some(precision)),
        }
    }

    pub fn coefficient(&self, power: i64, logarithms: u32) -> Result<C> {
        if let Some(precision) = self.precision.filter(|&precision| power >= precision) {
            let error = Diagnostic::error(format!(
                "the coefficient of order {power} is not known: the series stops before order {precision}"
            ));
            return Err(error
                .hint("start from a series of higher order")
                .caused_by(Cause::LowOrder));
        }
        let place = self.terms.binary_search_by(|term| term.0.cmp(&(power.into(), logarithms)));
        Ok(place.map_or_else(|_| Scalar::ZERO.into(), |i| self.terms[i].1.clone()))
    }

    pub fn sum<'a>(summands: impl IntoIterator<Item = &'a Series<C>>) -> Series<C>
    where
        C: 'a,
    {
        let (mut sum, mut precision) = (Terms::default(), None);
        for summand in summands {
            precision = least(precision, summand.precision);
            summand.terms.iter().for_each(|(power, c)| sum.add(power.clone(), c.clone()));
        }
        sum.finish(precision)
    }

    /// With a linear map applied to each coefficient.
    pub fn map<D: Coefficient, E>(
        &self,
        mut map: impl FnMut(&C) -> std::result::Result<D, E>,
    ) -> std::result::Result<Series<D>, E> {
        let mut terms = Vec::with_capacity(self.terms.len());
        for (power, coefficient) in &self.terms {
            terms.extend(Some((power.clone(), map(coefficient)?)).filter(|term| !term.1.is_zero()));
        }
        Ok(Series { terms, precision: self.precision })
    }

    pub fn scale(&self, factor: &Scalar) -> Series<C> {
        limits::require_numbers(self.terms.len() as f64, factor.bits() as f64 - 1.0);
        let Ok(scaled) = self.map(|c| Ok::<_, std::convert::Infallible>(c.scale(factor)));
        scaled
    }

    /// Times x^`shift`.
    pub fn shift(&self, shift: i64) -> Series<C> {
        let terms =
            self.terms.iter().map(|((k, n), c)| ((k.shifted(shift), *n), c.clone())).collect();
        Series { terms, precision: self.precision.map(|precision| precision + shift) }
    }

    pub fn derive(&self) -> Series<C> {
        let terms = self.terms.iter().flat_map(|((k, n), c)| {
            let from_logarithm =
                ((k.shifted(-1), n.saturating_sub(1)), c.scale(&i64::from(*n).into()));
            [from_logarithm, ((k.shifted(-1), *n), c.scale(&k.value()))]
        });
        Series::new(terms, self.precision.map(|precision| precision - 1))
    }

    /// The antiderivative without a constant term, `eq:LaurentEval`.
    pub fn integrate(&self) -> Series<C> {
        let mut integral = Terms::default();
        for ((k, n), c) in &self.terms {
            let raised = k.shifted(1);
            if raised == 0 {
                integral.add((raised, n + 1), c.scale(&Scalar::ratio(1, i64::from(*n) + 1)));
                continue;
            }
            let reciprocal = raised.value().inverse();
            let mut coefficient = c.scale(&reciprocal);
            for m in (0..=*n).rev() {
                let next = coefficient.scale(&(&reciprocal * &(-i64::from(m)).into()));
                integral.add((raised.clone(), m), std::mem::replace(&mut coefficient, next));
            }
        }
        integral.finish(self.precision.map(|precision| precision + 1))
    }
}

impl Series {
    pub fn polynomial(polynomial: &Poly) -> Series {
        let terms =
            (0..).map(|k: i64| (k.into(), 0)).zip(polynomial.coefficients().iter().cloned());
        Series { terms: terms.filter(|term| !term.1.is_zero()).collect(), precision: None }
    }

    pub fn conjugate(&self) -> Series {
        let terms = self.terms.iter().map(|((k, n), c)| ((k.conjugate(), *n), c.conjugate()));
        Series::new(terms, self.precision)
    }

    /// The same series over a larger ring.
    pub fn embed<C: Coefficient>(&self) -> Series<C> {
        let terms = self.terms.iter().map(|(power, c)| (power.clone(), c.clone().into())).collect();
        Series { terms, precision: self.precision }
    }

    /// `terms` terms of the power series y with y(0) = `initial` and y′ = `rate`·y, where `rate`
    /// is a quotient of power series whose denominator does not vanish at 0.
    pub fn with_logarithmic_derivative(
        initial: Scalar,
        rate: (&Poly, &Poly),
        terms: i64,
    ) -> Series {
        let (numerator, denominator) = rate;
        let mut y = vec![initial];
        for k in 1..terms as usize {
            limits::tick();
            let mut rest = Scalar::ZERO;
            for (j, a) in numerator.coefficients().iter().enumerate().take(k) {
                rest += &(a * &y[k - 1 - j]);
            }
            for (j, b) in denominator.coefficients().iter().enumerate().take(k).skip(1) {
                rest -= &(&(b * &y[k - j]) * &Scalar::from(k - j));
            }
            y.push(&rest / &(&denominator.coefficient(0) * &Scalar::from(k)));
        }
        Series::polynomial(&Poly::new(y)).truncate(terms)
    }
}
