//! Powers of polynomials.

use dashu_int::IBig;
use dashu_int::ops::Abs;

use super::Poly;
use crate::arith::int_poly::IntPoly;
use crate::arith::rational::Rational;
use crate::arith::scalar::power_by_squaring;
use crate::arith::{Scalar, integer, log2_binomial};
use crate::limits::{self, Limit};

impl Poly {
    /// Estimates the size first, and gives up at once on a power that is past the limits.
    pub fn pow(&self, exponent: usize) -> Poly {
        limits::require(Limit::Degree, self.degree() as f64 * exponent as f64);
        if exponent < 2 {
            return if exponent == 0 { Poly::one() } else { self.clone() };
        }
        if self.0[..self.degree()].iter().all(Scalar::is_zero) {
            return Poly::monomial(self.leading().pow(exponent as u64), self.degree() * exponent);
        }
        if self.has_symbols() {
            return power_by_squaring::<Poly>(self, exponent as u64, Poly::one());
        }
        let Some((numerator, denominator)) = self.to_integers() else {
            return self.pow_with_parameters(exponent);
        };
        let (content, base) = numerator.primitive();
        let content = Rational::new(content, denominator);
        require_power(&base, exponent as f64, content.height());
        let content = content.pow(exponent as u64);
        let power = miller_power(&base, exponent).scale(content.numerator());
        Poly::from_integers(&power, content.denominator())
    }

    fn pow_with_parameters(&self, exponent: usize) -> Poly {
        let (unit, f, x) = self.to_multi_poly();
        let degree = f.terms().iter().map(|(m, _)| m.degree() - m.exponent(x)).max().unwrap_or(0);
        limits::require(Limit::Degree, f64::from(degree) * exponent as f64);
        f.require_power(exponent as f64, unit.scale().height());
        let unit = Scalar::from(unit).pow(exponent as u64);
        let exponent = u32::try_from(exponent).unwrap_or_else(|_| limits::exceed(Limit::Degree));
        Poly::from_polynomials(f.pow(exponent).coefficients_in(x)).scale(&unit)
    }
}

/// Requires room for a power of f times a number of `scale_bits` bits.
fn require_power(f: &IntPoly, exponent: f64, scale_bits: f64) {
    let terms = f.coefficients().iter().filter(|c| !c.is_zero()).count() as f64;
    let norm: IBig = f.coefficients().iter().map(Abs::abs).sum();
    let count = log2_binomial(exponent + terms - 1.0, exponent).exp2();
    let bits = exponent * (integer::log2(&norm) + scale_bits);
    limits::require_numbers(count.min(f.degree() as f64 * exponent + 1.0), bits);
}

/// J. C. P. Miller's recurrence for b = aⁿ with a₀ ≠ 0, from a·b′ = n·a′·b:
/// k·a₀·bₖ = Σ ((n + 1)·i − k)·aᵢ·bₖ₋ᵢ over i ≥ 1.
fn miller_power(f: &IntPoly, n: usize) -> IntPoly {
    let order = f.coefficients().iter().take_while(|c| c.is_zero()).count();
    let a = &f.coefficients()[order..];
    let support: Vec<usize> = (1..a.len()).filter(|&i| !a[i].is_zero()).collect();
    let mut b = vec![a[0].pow(n)];
    for k in 1..=(a.len() - 1) * n {
        let term = |&i: &usize| (IBig::from((n + 1) * i) - k) * &a[i] * &b[k - i];
        let sum: IBig = support.iter().take_while(|&&i| i <= k).map(term).sum();
        integer::tick_if_long(&sum);
        b.push(sum / (&a[0] * k));
    }
    std::iter::repeat_n(IBig::ZERO, order * n).chain(b).collect()
}
