//! Rational numbers of any size.
//!
//! Canonical form: lowest terms with a positive denominator.

use std::cmp::Ordering;

use dashu_int::IBig;
use num_rational::BigRational;

use super::integer::{self, common_divisor, exact_sqrt, to_bigint};
use crate::limits;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rational {
    numerator: IBig,
    denominator: IBig,
}

impl Rational {
    /// From any parts with a nonzero denominator.
    pub fn new(numerator: IBig, denominator: IBig) -> Rational {
        let common = common_divisor(&numerator, &denominator) * denominator.sign();
        Rational { numerator: numerator / &common, denominator: denominator / common }
    }

    /// From coprime parts with a positive denominator.
    pub fn from_coprime(numerator: IBig, denominator: IBig) -> Rational {
        Rational { numerator, denominator }
    }

    pub fn numerator(&self) -> &IBig {
        &self.numerator
    }

    pub fn denominator(&self) -> &IBig {
        &self.denominator
    }

    pub fn to_big_rational(&self) -> BigRational {
        BigRational::new_raw(to_bigint(&self.numerator), to_bigint(&self.denominator))
    }

    pub fn is_negative(&self) -> bool {
        integer::is_negative(&self.numerator)
    }

    /// The length of the longer part.
    pub fn bits(&self) -> usize {
        integer::bits(&self.numerator).max(integer::bits(&self.denominator))
    }

    /// log2 of the longer part of a nonzero number.
    pub fn height(&self) -> f64 {
        integer::log2(&self.numerator).max(integer::log2(&self.denominator))
    }

    pub fn compare(&self, other: &Rational) -> Ordering {
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }

    pub fn negated(&self) -> Rational {
        Rational::from_coprime(-&self.numerator, self.denominator.clone())
    }

    pub fn inverse(&self) -> Rational {
        let sign = self.numerator.sign();
        Rational::from_coprime(self.denominator.clone() * sign, self.numerator.clone() * sign)
    }

    pub fn add(&self, other: &Rational) -> Rational {
        let common = common_divisor(&self.denominator, &other.denominator);
        let (left, right) = (&self.denominator / &common, &other.denominator / &common);
        let sum = &self.numerator * right + &other.numerator * &left;
        let cancel = common_divisor(&sum, &common);
        Rational::from_coprime(sum / &cancel, left * (&other.denominator / cancel))
    }

    pub fn multiply(&self, other: &Rational) -> Rational {
        let g = common_divisor(&self.numerator, &other.denominator);
        let h = common_divisor(&other.numerator, &self.denominator);
        let numerator = (&self.numerator / &g) * (&other.numerator / &h);
        Rational::from_coprime(numerator, (&self.denominator / h) * (&other.denominator / g))
    }

    /// The greatest number of which both are integer multiples.
    pub fn gcd(&self, other: &Rational) -> Rational {
        let missing = &other.denominator / common_divisor(&self.denominator, &other.denominator);
        let numerator = common_divisor(&self.numerator, &other.numerator);
        Rational::from_coprime(numerator, &self.denominator * missing)
    }

    pub fn pow(&self, exponent: u64) -> Rational {
        // The powers of 0, 1 and −1 repeat, so only they admit an exponent of any size.
        let exponent = if self.bits() == 1 && exponent > 2 { 2 - exponent % 2 } else { exponent };
        limits::require_bits(self.height() * exponent as f64);
        let exponent = exponent as usize;
        Rational::from_coprime(self.numerator.pow(exponent), self.denominator.pow(exponent))
    }

    pub fn sqrt(&self) -> Option<Rational> {
        Some(Rational::from_coprime(exact_sqrt(&self.numerator)?, exact_sqrt(&self.denominator)?))
    }
}

impl From<IBig> for Rational {
    fn from(n: IBig) -> Rational {
        Rational::from_coprime(n, IBig::ONE)
    }
}
