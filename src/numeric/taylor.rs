//! Polynomials around a point, and discs in which their roots can be counted.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, Gcd};

use super::gaussian::Gaussian;
use super::rational::{self, power_of_two};
use crate::arith::{Poly, Scalar};
use crate::limits;

/// A point of the complex plane.
#[derive(Clone, Debug, PartialEq)]
pub struct Point {
    pub re: Scalar,
    pub im: Scalar,
}

impl Point {
    pub fn real(re: Scalar) -> Point {
        Point { re, im: Scalar::ZERO }
    }
}

/// Numerators over the least common denominator, and that denominator.
pub fn clear_denominators<'a>(numbers: impl IntoIterator<Item = &'a Scalar>) -> (Vec<IBig>, IBig) {
    let fractions: Vec<_> = numbers.into_iter().map(rational::parts).collect();
    let common = fractions.iter().fold(IBig::ONE, |lcm, (_, d)| d / (&lcm).gcd(d) * lcm);
    (fractions.iter().map(|(n, d)| &common / d * n).collect(), common)
}

/// The substitution x = (centre + step·s)/denominator.
pub struct Chart {
    centre: Gaussian,
    pub step: Gaussian,
    pub denominator: IBig,
}

impl Chart {
    /// The chart in which s = 0 is `from` and s = 1 is `to`.
    pub fn new(from: &Point, to: &Point) -> Chart {
        let (numerators, denominator) = clear_denominators([&from.re, &from.im, &to.re, &to.im]);
        let point =
            |i: usize| Gaussian { re: numerators[i].clone(), im: numerators[i + 1].clone() };
        let (centre, mut step) = (point(0), point(2));
        step -= &centre;
        Chart { centre, step, denominator }
    }

    /// The coefficients in s of denominator^degree·p(x).
    pub fn substitute(&self, p: &[IBig]) -> Vec<Gaussian> {
        let height = self.centre.upper_modulus() + self.step.upper_modulus() + &self.denominator;
        limits::require_numbers(p.len() as f64, ((p.len() - 1) * height.bit_len()) as f64);
        let mut result: Vec<Gaussian> = Vec::with_capacity(p.len());
        let mut scale = IBig::ONE;
        for coefficient in p.iter().rev() {
            limits::tick();
            result.push(Gaussian::ZERO);
            for k in (0..result.len()).rev() {
                let mut entry = &self.centre * &result[k];
                if k > 0 {
                    entry.add_product(&self.step, &result[k - 1]);
                }
                result[k] = entry;
            }
            result[0].re += coefficient * &scale;
            scale *= &self.denominator;
        }
        result
    }
}

/// A monic irreducible polynomial.
pub struct Pole {
    pub monic: Poly,
    /// Its coefficients, with the denominators cleared.
    pub integers: Vec<IBig>,
}

impl Pole {
    pub fn new(monic: &Poly) -> Pole {
        Pole { monic: monic.clone(), integers: clear_denominators(monic.coefficients()).0 }
    }

    pub fn around(&self, centre: &Point) -> Taylor {
        let unit_away = Point { re: &centre.re + &Scalar::ONE, im: centre.im.clone() };
        Taylor(Chart::new(centre, &unit_away).substitute(&self.integers))
    }
}

/// The root of a monic irreducible polynomial, if it is rational.
pub fn rational_root(monic: &Poly) -> Option<Scalar> {
    (monic.degree() == 1).then(|| -&monic.coefficient(0))
}

/// The coefficients in t of a constant multiple of p(centre + t).
pub struct Taylor(Vec<Gaussian>);

impl Taylor {
    pub fn derivative(&self) -> Taylor {
        Taylor(self.0.iter().enumerate().skip(1).map(|(k, c)| c.scale(&k.into())).collect())
    }

    /// Whether on |t| = radius the term of degree `k` is at least twice the others together. Then
    /// the disc holds exactly `k` roots, by Rouché's theorem.
    pub fn is_dominated_by(&self, k: usize, radius: &Scalar) -> bool {
        limits::tick();
        let (numerator, denominator) = rational::parts(radius);
        let (mut excess, mut scale) = (IBig::ZERO, IBig::ONE);
        for (degree, c) in self.0.iter().enumerate().rev() {
            let weight = if degree == k { c.lower_modulus() } else { c.upper_modulus() * -2 };
            excess = excess * &numerator + weight * &scale;
            scale *= &denominator;
        }
        excess >= IBig::ZERO
    }

    /// The largest radius of three significant bits on which the constant term dominates, or none
    /// if the centre is a root.
    pub fn reach(&self) -> Option<Scalar> {
        if self.0[0].is_zero() {
            return None;
        }
        let bits = |c: &Gaussian| c.lower_modulus().bit_len() as i64;
        let terms = self.0.iter().enumerate().skip(1).filter(|(_, c)| !c.is_zero());
        let bound = terms.map(|(k, c)| (bits(&self.0[0]) - bits(c)).div_euclid(k as i64)).min()?;
        (i64::MIN..bound - 1)
            .rev()
            .flat_map(|twos| (4..8_i64).rev().map(move |m| &Scalar::from(m) * &power_of_two(twos)))
            .find(|radius| self.is_dominated_by(0, radius))
    }
}
