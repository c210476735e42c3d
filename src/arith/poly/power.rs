//! Powers of polynomials.

use dashu_int::IBig;
use dashu_int::ops::Abs;

use super::Poly;
use crate::arith::{Scalar, integer, log2_binomial};
use crate::limits::{self, Limit};

impl Poly {
    pub fn pow(&self, exponent: usize) -> Poly {
        limits::require(Limit::Degree, self.degree() as f64 * exponent as f64);
        let order = self.0.iter().take_while(|c| c.is_zero()).count();
        match exponent {
            0 => Poly::one(),
            1 => self.clone(),
            _ if order >= self.degree() => {
                Poly::monomial(self.leading().pow(exponent as u64), order * exponent)
            }
            _ => {
                let (content, base) = self.primitive();
                base.require_power(&content, exponent as f64);
                let mut power = vec![Scalar::ZERO; order * exponent];
                power.extend(miller_power(&base.0[order..], exponent));
                Poly(power).scale(&content.pow(exponent as u64))
            }
        }
    }

    /// Requires room for a power of content·self, where self is primitive.
    fn require_power(&self, content: &Scalar, exponent: f64) {
        let (integers, _) = self.to_integers();
        let terms = integers.coefficients().iter().filter(|c| !c.is_zero()).count() as f64;
        let norm: IBig = integers.coefficients().iter().map(Abs::abs).sum();
        let count = log2_binomial(exponent + terms - 1.0, exponent).exp2();
        let bits = exponent * (integer::log2(&norm) + content.big().height());
        limits::require_numbers(count.min(self.degree() as f64 * exponent + 1.0), bits);
    }
}

/// J. C. P. Miller's recurrence for b = aⁿ with a₀ ≠ 0, from a·b′ = n·a′·b:
/// k·a₀·bₖ = Σ ((n + 1)·i − k)·aᵢ·bₖ₋ᵢ over i ≥ 1.
fn miller_power(a: &[Scalar], n: usize) -> Vec<Scalar> {
    let support: Vec<usize> = (1..a.len()).filter(|&i| !a[i].is_zero()).collect();
    let reciprocal = a[0].inverse();
    let mut b = vec![a[0].pow(n as u64)];
    for k in 1..=(a.len() - 1) * n {
        limits::tick();
        let mut sum = Scalar::ZERO;
        for &i in support.iter().take_while(|&&i| i <= k) {
            let weight = Scalar::from(((n + 1) * i) as i64 - k as i64);
            sum += &(&(&weight * &a[i]) * &b[k - i]);
        }
        b.push(&sum * &(&reciprocal / &Scalar::from(k)));
    }
    b
}
