//! The integro-differential ring C((x))[ln x] of `ex:IDR`, with tracked precision.
//!
//! Canonical form: every stored term lies below the precision. `O(x^n)` stands for all terms
//! x^k·ln(x)^m with k ≥ n, whatever m is.

use crate::arith::{Poly, Scalar};
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::{Expr, Names, Node, Operator, Term};
use crate::limits::{self, Limit};
use crate::linear::{Sparse, Sum};

#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    /// Keyed by the exponents of x and of ln(x).
    terms: Sparse<(i64, u32)>,
    /// `None` when the series is exact.
    precision: Option<i64>,
}

fn least(a: Option<i64>, b: Option<i64>) -> Option<i64> {
    a.into_iter().chain(b).min()
}

impl Series {
    fn new(
        terms: impl IntoIterator<Item = ((i64, u32), Scalar)>,
        precision: Option<i64>,
    ) -> Series {
        let known = |k: i64| precision.is_none_or(|precision| k < precision);
        Series { terms: terms.into_iter().filter(|term| known(term.0.0)).collect(), precision }
    }

    pub fn monomial(coefficient: Scalar, power: i64, logarithms: u32) -> Series {
        Series::new([((power, logarithms), coefficient)], None)
    }

    pub fn constant(value: Scalar) -> Series {
        Series::monomial(value, 0, 0)
    }

    /// `O(x^precision)`.
    pub fn unknown(precision: i64) -> Series {
        Series::new([], Some(precision))
    }

    pub fn polynomial(polynomial: &Poly) -> Series {
        Series::new((0..).map(|k| (k, 0)).zip(polynomial.coefficients().iter().cloned()), None)
    }

    pub fn precision(&self) -> Option<i64> {
        self.precision
    }

    /// The least power of x that may occur; `None` for an exact zero.
    pub fn valuation(&self) -> Option<i64> {
        self.terms.first().map(|term| term.0.0).or(self.precision)
    }

    pub fn count_terms(&self) -> usize {
        self.terms.len()
    }

    /// Whether every known coefficient is zero.
    pub fn vanishes(&self) -> bool {
        self.terms.is_zero()
    }

    pub fn truncate(&self, precision: i64) -> Series {
        Series::new(self.terms.iter().cloned(), least(self.precision, Some(precision)))
    }

    pub fn coefficient(&self, power: i64, logarithms: u32) -> Result<Scalar> {
        match self.precision {
            Some(precision) if power >= precision => Err(Diagnostic::error(format!(
                "the coefficient of order {power} is not known: the series stops before order {precision}"
            ))
            .hint("start from a series of higher order")),
            _ => Ok(self.terms.coefficient(&(power, logarithms))),
        }
    }

    pub fn sum(summands: &[Series]) -> Series {
        let terms = summands.iter().flat_map(|summand| summand.terms.iter().cloned());
        Series::new(terms, summands.iter().filter_map(Series::precision).min())
    }

    pub fn scale(&self, factor: &Scalar) -> Series {
        Series { terms: self.terms.scale(factor), precision: self.precision }
    }

    pub fn multiply(&self, other: &Series) -> Series {
        let blur = |a: &Series, b: &Series| Some(a.precision? + b.valuation()?);
        let precision = least(blur(self, other), blur(other, self));
        let mut product = Sum::default();
        for ((k, m), a) in self.terms.iter() {
            let known = other.terms.iter().take_while(|b| precision.is_none_or(|p| k + b.0.0 < p));
            known.for_each(|((l, n), b)| product.push((k + l, m + n), a * b));
        }
        let product = Series { terms: product.finish(), precision };
        // Bounded exponents cannot overflow in later products.
        let logarithms = product.terms.iter().map(|term| term.0.1).max().unwrap_or(0);
        limits::require(Limit::Degree, logarithms.into());
        limits::require(Limit::Degree, product.valuation().unwrap_or(0).abs() as f64 / 4.0);
        product
    }

    pub fn divide(&self, divisor: &Series) -> Result<Series> {
        let Some((((shift, _), leading), tail)) = divisor.terms.split_first() else {
            return Err(Diagnostic::error("division by a series with no known nonzero term")
                .hint("start from a series of higher order"));
        };
        if divisor.terms.iter().any(|term| term.0.1 > 0) {
            return Err(Diagnostic::error(
                "a series with logarithms has no inverse in C((x))[ln x]",
            )
            .hint("multiply the other side by it instead"));
        }
        let Some(start) = self.valuation() else { return Ok(self.clone()) };
        let end = least(self.precision, divisor.precision.map(|p| p - shift + start));
        let scale = leading.inverse();
        let Some(end) = end else {
            if !tail.is_empty() {
                return Err(Diagnostic::error("this quotient is an infinite series")
                    .hint("give it an order, as in `series(f, 5)`"));
            }
            return Ok(self.multiply(&Series::monomial(scale, -shift, 0)));
        };
        let mut quotient = Sum::default();
        for logarithms in 0..=self.terms.iter().map(|term| term.0.1).max().unwrap_or(0) {
            limits::tick();
            let mut layer: Vec<Scalar> = Vec::new();
            for k in start..end {
                let mut rest = self.terms.coefficient(&(k, logarithms));
                for ((l, _), d) in tail.iter().take_while(|d| d.0.0 - shift <= k - start) {
                    rest -= &(d * &layer[(k - start - (l - shift)) as usize]);
                }
                let next = &rest * &scale;
                quotient.push((k - shift, logarithms), next.clone());
                layer.push(next);
            }
        }
        Ok(Series { terms: quotient.finish(), precision: Some(end - shift) })
    }

    pub fn pow(&self, exponent: u64) -> Series {
        limits::require(Limit::Degree, exponent as f64);
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(
            Series::constant(Scalar::ONE),
            |p, bit| {
                let square = p.multiply(&p);
                if exponent >> bit & 1 == 1 { square.multiply(self) } else { square }
            },
        )
    }

    pub fn derive(&self) -> Series {
        let terms = self.terms.iter().flat_map(|&((k, n), ref c)| {
            let from_logarithm = ((k - 1, n.saturating_sub(1)), c * &Scalar::from(i64::from(n)));
            [from_logarithm, ((k - 1, n), c * &Scalar::from(k))]
        });
        Series::new(terms, self.precision.map(|precision| precision - 1))
    }

    /// The antiderivative without a constant term, `eq:LaurentEval`.
    pub fn integrate(&self) -> Series {
        let mut integral = Sum::default();
        for &((k, n), ref c) in self.terms.iter() {
            if k == -1 {
                integral.push((0, n + 1), c * &Scalar::ratio(1, i64::from(n) + 1));
                continue;
            }
            let mut coefficient = c * &Scalar::ratio(1, k + 1);
            for m in (0..=n).rev() {
                let next = &coefficient * &Scalar::ratio(-i64::from(m), k + 1);
                integral.push((k + 1, m), std::mem::replace(&mut coefficient, next));
            }
        }
        Series {
            terms: integral.finish(),
            precision: self.precision.map(|precision| precision + 1),
        }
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

    pub fn expression(&self, names: &Names) -> Expr {
        let mut terms: Vec<_> = self.terms.iter().collect();
        terms.sort_by_key(|((k, n), _)| (*k, std::cmp::Reverse(*n)));
        let known = terms.into_iter().map(|((k, n), c)| {
            let logarithm =
                (*n > 0).then(|| Expr::apply(Operator::LN, [names.x()]).pow((*n).into()));
            names.term(c).with_power(names.x(), *k).times(logarithm)
        });
        let order = self.precision.map(|precision| match precision {
            0 => Node::Power(names.x(), Expr::number(0)).into(),
            _ => names.x().pow(precision),
        });
        Expr::sum(known.chain(order.map(|order| Term::of(Expr::apply(Operator::ORDER, [order])))))
    }
}
