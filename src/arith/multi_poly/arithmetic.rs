//! Sums, short products and powers, by merging sorted terms.

use std::ops::{Add, Mul};

use dashu_int::IBig;
use dashu_int::ops::Abs;

use super::{Monomial, MultiPoly, Term, product};
use crate::arith::integer::{self, log2_binomial, tick_if_long};
use crate::limits;

impl Add for MultiPoly {
    type Output = MultiPoly;
    fn add(self, other: MultiPoly) -> MultiPoly {
        let mut sum = Vec::with_capacity(self.0.len() + other.0.len());
        let mut others = other.0.into_iter().peekable();
        for (monomial, mut coefficient) in self.0 {
            while let Some(term) = others.next_if(|term| term.0 >= monomial) {
                if term.0 == monomial {
                    coefficient += term.1;
                    break;
                }
                sum.push(term);
            }
            if !coefficient.is_zero() {
                sum.push((monomial, coefficient));
            }
        }
        sum.extend(others);
        if sum.len() > 256 {
            limits::tick();
            limits::require_numbers(sum.len() as f64, integer::bits(&sum[sum.len() / 2].1) as f64);
        }
        MultiPoly(sum)
    }
}

impl Mul for &MultiPoly {
    type Output = MultiPoly;
    fn mul(self, other: &MultiPoly) -> MultiPoly {
        let (long, short) =
            if self.0.len() >= other.0.len() { (self, other) } else { (other, self) };
        let is_long = short.0.len() > 3 && short.0.len() * long.0.len() > 64;
        let placed = is_long.then(|| product::by_places(short, long)).flatten();
        placed.unwrap_or_else(|| long.times_terms(&short.0))
    }
}

impl MultiPoly {
    pub fn scale(&self, factor: &IBig) -> MultiPoly {
        self.times_term(&Monomial::default(), factor)
    }

    /// The product with a nonzero term.
    pub fn times_term(&self, monomial: &Monomial, factor: &IBig) -> MultiPoly {
        tick_if_long(factor);
        MultiPoly(
            self.0.iter().map(|(m, c)| (m.times(monomial), integer::product(c, factor))).collect(),
        )
    }

    fn times_terms(&self, terms: &[Term]) -> MultiPoly {
        match terms {
            [] => MultiPoly::default(),
            [(monomial, factor)] => self.times_term(monomial, factor),
            _ => {
                let (high, low) = terms.split_at(terms.len() / 2);
                self.times_terms(high) + self.times_terms(low)
            }
        }
    }

    /// A power of a nonzero polynomial, by the binomial theorem on its first term and the rest.
    pub fn pow(&self, exponent: u32) -> MultiPoly {
        if exponent == 1 {
            return self.clone();
        }
        self.require_power(exponent.into(), 0.0);
        if exponent == 2 {
            return self * self;
        }
        let (first, coefficient) = &self.0[0];
        let rest = MultiPoly(self.0[1..].to_vec());
        let mut sum = MultiPoly::term(first.pow(exponent), coefficient.pow(exponent as usize));
        let mut weight = sum.0[0].1.clone();
        let mut power = MultiPoly::one();
        for k in (1..=exponent).take_while(|_| self.0.len() > 1) {
            power = &power * &rest;
            weight = weight * (exponent - k + 1) / (coefficient * k);
            sum = sum + power.times_term(&first.pow(exponent - k), &weight);
        }
        sum
    }

    /// Requires room for a power of this polynomial times a number of `scale_bits` bits.
    pub fn require_power(&self, exponent: f64, scale_bits: f64) {
        let choices = |items: f64, kinds: f64| log2_binomial(items + kinds - 1.0, items).exp2();
        let degrees = self.degrees();
        let variables = degrees.powers().count() as f64;
        let homogeneous = self.0.iter().all(|(m, _)| m.degree() == self.degree());
        let kinds = if homogeneous { variables.max(1.0) } else { variables + 1.0 };
        let count = choices(exponent, self.0.len() as f64)
            .min(choices(exponent * f64::from(self.degree()), kinds))
            .min(degrees.powers().map(|(_, d)| f64::from(d) * exponent + 1.0).product());
        let norm: IBig = self.0.iter().map(|(_, c)| c.abs()).sum();
        limits::require_numbers(count, exponent * (integer::log2(&norm) + scale_bits));
    }

    /// The product of powers of some polynomials.
    pub fn product<'a>(powers: impl IntoIterator<Item = (&'a MultiPoly, u32)>) -> MultiPoly {
        let powers = powers.into_iter().filter(|&(_, exponent)| exponent > 0);
        powers.map(|(p, e)| p.pow(e)).reduce(|p, q| &p * &q).unwrap_or_else(MultiPoly::one)
    }
}
