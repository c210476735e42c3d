//! Dense polynomials in one variable over the constant field.
//!
//! Canonical form: coefficients ascend by degree and the last one is nonzero.

mod factor;
mod integral;
mod inverse;
mod partial_fractions;
mod power;
mod roots;
#[cfg(test)]
mod tests;

use std::ops::{Add, Mul, Neg, Sub};

pub use partial_fractions::partial_fractions;
pub use roots::{irreducibles, residues, roots};

use super::Scalar;
use crate::limits::{self, Limit};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Poly(Vec<Scalar>);

impl Poly {
    pub fn new(mut coefficients: Vec<Scalar>) -> Poly {
        while coefficients.last().is_some_and(Scalar::is_zero) {
            coefficients.pop();
        }
        Poly(coefficients)
    }

    /// The zero polynomial stays as it is.
    pub fn monic(&self) -> Poly {
        let Some((leading, rest)) = self.0.split_last() else { return Poly::zero() };
        let scale = leading.inverse();
        Poly(rest.iter().map(|c| c * &scale).chain([Scalar::ONE]).collect())
    }

    pub fn zero() -> Poly {
        Poly::default()
    }

    pub fn one() -> Poly {
        Poly(vec![Scalar::ONE])
    }

    pub fn monomial(coefficient: Scalar, degree: usize) -> Poly {
        limits::require(Limit::Degree, degree as f64);
        let mut coefficients = vec![Scalar::ZERO; degree];
        coefficients.push(coefficient);
        Poly::new(coefficients)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The degree, taken as 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn coefficients(&self) -> &[Scalar] {
        &self.0
    }

    pub fn coefficient(&self, degree: usize) -> Scalar {
        self.0.get(degree).cloned().unwrap_or(Scalar::ZERO)
    }

    pub fn leading(&self) -> Scalar {
        self.coefficient(self.degree())
    }

    pub fn scale(&self, factor: &Scalar) -> Poly {
        Poly::new(self.0.iter().map(|c| c * factor).collect())
    }

    pub fn derivative(&self) -> Poly {
        Poly::new(self.0.iter().enumerate().skip(1).map(|(k, c)| c * &Scalar::from(k)).collect())
    }

    pub fn evaluate(&self, point: &Scalar) -> Scalar {
        self.0.iter().rev().fold(Scalar::ZERO, |value, c| &(&value * point) + c)
    }

    /// The numerator of self(`above`/`below`) over `below` to its degree.
    pub fn compose(&self, above: &Poly, below: &Poly) -> Poly {
        if *below == Poly::one() && *above == Poly::monomial(Scalar::ONE, 1) {
            return self.clone();
        }
        let (mut sum, mut power) = (Poly::new(vec![self.leading()]), Poly::one());
        for coefficient in self.0.iter().rev().skip(1) {
            power = &power * below;
            sum = &(&sum * above) + &power.scale(coefficient);
        }
        sum
    }

    /// Monic, or 0 if both are.
    pub fn gcd(&self, other: &Poly) -> Poly {
        let (mut a, mut b) = (self.clone(), other.monic());
        while b.degree() > 0 {
            limits::tick();
            let rest = a.div_rem(&b).1.monic();
            a = std::mem::replace(&mut b, rest);
        }
        if b.is_zero() { a.monic() } else { b }
    }

    /// x − `root`.
    pub fn line(root: &Scalar) -> Poly {
        Poly::new(vec![-root, Scalar::ONE])
    }

    /// The multiple of a nonzero polynomial whose lowest coefficient is 1.
    pub fn unit(&self) -> Poly {
        self.scale(&self.0.iter().find(|c| !c.is_zero()).expect("it is not zero").inverse())
    }

    /// With a function applied to each coefficient.
    pub fn map(&self, function: impl Fn(&Scalar) -> Scalar) -> Poly {
        Poly::new(self.0.iter().map(function).collect())
    }

    pub fn is_real(&self) -> bool {
        self.0.iter().all(Scalar::is_real)
    }

    /// How often p divides this nonzero polynomial, and what is left.
    pub fn divide_out(&self, p: &Poly) -> (i64, Poly) {
        let (mut count, mut rest) = (0, self.clone());
        loop {
            limits::tick();
            match rest.div_rem(p) {
                (quotient, remainder) if remainder.is_zero() => {
                    (count, rest) = (count + 1, quotient)
                }
                _ => return (count, rest),
            }
        }
    }

    /// Quotient and remainder by a nonzero polynomial.
    pub fn div_rem(&self, divisor: &Poly) -> (Poly, Poly) {
        let degree = divisor.degree();
        if self.0.len() <= degree {
            return (Poly::zero(), self.clone());
        }
        if let Some(result) = self.integer_div_rem(divisor) {
            return result;
        }
        let scale = divisor.leading().inverse();
        let mut rest = self.0.clone();
        let mut quotient = vec![Scalar::ZERO; rest.len() - degree];
        for k in (0..quotient.len()).rev() {
            limits::tick();
            quotient[k] = &rest[k + degree] * &scale;
            for (r, d) in rest[k..].iter_mut().zip(&divisor.0[..degree]) {
                *r -= &(&quotient[k] * d);
            }
        }
        rest.truncate(degree);
        (Poly::new(quotient), Poly::new(rest))
    }
}

impl Add for &Poly {
    type Output = Poly;
    fn add(self, other: &Poly) -> Poly {
        let (long, short) =
            if self.0.len() >= other.0.len() { (self, other) } else { (other, self) };
        let mut sum = long.0.clone();
        sum.iter_mut().zip(&short.0).for_each(|(a, b)| *a += b);
        Poly::new(sum)
    }
}

impl Neg for &Poly {
    type Output = Poly;
    fn neg(self) -> Poly {
        Poly(self.0.iter().map(|c| -c).collect())
    }
}

impl Sub for &Poly {
    type Output = Poly;
    fn sub(self, other: &Poly) -> Poly {
        self + &-other
    }
}

impl Mul for &Poly {
    type Output = Poly;
    fn mul(self, other: &Poly) -> Poly {
        let degree = self.degree() + other.degree();
        limits::require(Limit::Degree, degree as f64);
        if let Some(product) =
            self.integer_product(other).or_else(|| self.product_with_parameters(other))
        {
            return product;
        }
        let mut product = vec![Scalar::ZERO; degree + 1];
        for (i, a) in self.0.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            limits::tick();
            for (p, b) in product[i..].iter_mut().zip(&other.0) {
                *p += &(a * b);
            }
        }
        Poly::new(product)
    }
}
