//! Elements of the constant field C: Q(a, b, …), extended by symbols such as √2 and π.
//!
//! Canonical form: a number is in lowest terms with a positive denominator, in machine words
//! whenever both parts fit, a `Fraction` is never constant, and an `Extended` has a symbol. So `==`
//! and `Hash` are structural.

mod floor;
mod large;
mod structure;
mod substitution;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::num::NonZeroI64;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};
use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::integer::to_ibig;
use super::rational::Rational;
use large::{Large, View};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Scalar(Repr);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Repr {
    /// The numerator is never `i64::MIN`, so it can be negated.
    Small(i64, NonZeroI64),
    Big(Arc<Large>),
}

const UNIT: NonZeroI64 = NonZeroI64::new(1).unwrap();

impl Scalar {
    pub const ZERO: Scalar = Scalar(Repr::Small(0, UNIT));
    pub const ONE: Scalar = Scalar(Repr::Small(1, UNIT));

    pub fn ratio(numerator: i64, denominator: i64) -> Scalar {
        &Scalar::from(numerator) / &Scalar::from(denominator)
    }

    /// From coprime parts with a positive denominator.
    #[inline]
    fn from_wide(numerator: i128, denominator: i128) -> Scalar {
        let small = i64::try_from(denominator).ok().and_then(NonZeroI64::new);
        match (i64::try_from(numerator), small) {
            (Ok(n), Some(d)) if n != i64::MIN => Scalar(Repr::Small(n, d)),
            _ => Scalar::from(Rational::from_coprime(numerator.into(), denominator.into())),
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0, _))
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Repr::Small(1, UNIT))
    }

    /// Whether it is written with a leading minus sign.
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Repr::Small(n, _) => *n < 0,
            Repr::Big(large) => large.is_negative(),
        }
    }

    /// Whether it holds neither a parameter nor a symbol.
    pub fn is_rational(&self) -> bool {
        !matches!(&self.0, Repr::Big(large) if !matches!(**large, Large::Number(_)))
    }

    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(n, UNIT) => Some(n),
            _ => None,
        }
    }

    /// Numerator and denominator, if both fit machine words.
    pub fn to_small_ratio(&self) -> Option<(i64, i64)> {
        match self.0 {
            Repr::Small(numerator, denominator) => Some((numerator, denominator.get())),
            _ => None,
        }
    }

    /// The value, if it is rational.
    pub fn to_rational(&self) -> Option<BigRational> {
        self.number().map(|q| q.to_big_rational())
    }

    /// Roughly the bits that it occupies.
    #[inline]
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Repr::Small(n, d) => u64::from((n.abs() | d.get()).ilog2()) + 1,
            Repr::Big(large) => large.bits() as u64,
        }
    }

    /// The reciprocal of a nonzero scalar.
    pub fn inverse(&self) -> Scalar {
        assert!(!self.is_zero(), "callers rule out division by zero");
        match &self.0 {
            Repr::Small(n, d) => Scalar::from_wide((d.get() * n.signum()).into(), n.abs().into()),
            Repr::Big(large) => large.inverse(),
        }
    }

    pub fn pow(&self, exponent: u64) -> Scalar {
        match self.view() {
            View::Number(q) => q.pow(exponent).into(),
            View::Fraction(f) => f.pow(exponent).into(),
            View::Extended(_) => power_by_squaring::<Scalar>(self, exponent, Scalar::ONE),
        }
    }

    /// A power of either sign. A negative one needs a nonzero scalar.
    pub fn power(&self, exponent: i64) -> Scalar {
        if exponent < 0 { self.inverse() } else { self.clone() }.pow(exponent.unsigned_abs())
    }

    /// A fixed total order: the numbers in their usual order, then the rest from the simplest.
    pub fn compare(&self, other: &Scalar) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(a, b), Repr::Small(c, d)) => {
                (i128::from(*a) * i128::from(d.get())).cmp(&(i128::from(*c) * i128::from(b.get())))
            }
            _ => self.compare_slowly(other),
        }
    }
}

pub fn power_by_squaring<T>(base: &T, exponent: u64, one: T) -> T
where
    for<'a> &'a T: Mul<Output = T>,
{
    (0..u64::BITS - exponent.leading_zeros()).rev().fold(one, |power, bit| {
        let square = &power * &power;
        if exponent >> bit & 1 == 1 { &square * base } else { square }
    })
}

/// The order of [`Scalar::compare`], which is that of real numbers only between rational ones.
impl Ord for Scalar {
    fn cmp(&self, other: &Scalar) -> Ordering {
        self.compare(other)
    }
}

impl PartialOrd for Scalar {
    fn partial_cmp(&self, other: &Scalar) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<i64> for Scalar {
    #[inline]
    fn from(n: i64) -> Scalar {
        Scalar::from_wide(n.into(), 1)
    }
}

impl From<usize> for Scalar {
    fn from(n: usize) -> Scalar {
        Scalar::from_wide(n as i128, 1)
    }
}

impl From<BigInt> for Scalar {
    fn from(n: BigInt) -> Scalar {
        Scalar::from(Rational::from(to_ibig(&n)))
    }
}

impl From<BigRational> for Scalar {
    fn from(q: BigRational) -> Scalar {
        Scalar::from(Rational::from_coprime(to_ibig(q.numer()), to_ibig(q.denom())))
    }
}

impl Add for &Scalar {
    type Output = Scalar;
    #[inline]
    fn add(self, other: &Scalar) -> Scalar {
        let (&Repr::Small(a, b), &Repr::Small(c, d)) = (&self.0, &other.0) else {
            return self.add_slowly(other);
        };
        if b == UNIT && d == UNIT {
            return Scalar::from_wide(i128::from(a) + i128::from(c), 1);
        }
        let common = num_integer::gcd(b.get(), d.get());
        let (left, right) = (i128::from(b.get() / common), i128::from(d.get() / common));
        let sum = i128::from(a) * right + i128::from(c) * left;
        if common == 1 {
            return Scalar::from_wide(sum, left * right);
        }
        let cancel = num_integer::gcd((sum % i128::from(common)) as i64, common);
        Scalar::from_wide(sum / i128::from(cancel), left * i128::from(d.get() / cancel))
    }
}

impl Mul for &Scalar {
    type Output = Scalar;
    #[inline]
    fn mul(self, other: &Scalar) -> Scalar {
        let (&Repr::Small(a, b), &Repr::Small(c, d)) = (&self.0, &other.0) else {
            return self.multiply_slowly(other);
        };
        if b == UNIT && d == UNIT {
            return Scalar::from_wide(i128::from(a) * i128::from(c), 1);
        }
        let (g, h) = (num_integer::gcd(a, d.get()), num_integer::gcd(c, b.get()));
        let numerator = i128::from(a / g) * i128::from(c / h);
        Scalar::from_wide(numerator, i128::from(b.get() / h) * i128::from(d.get() / g))
    }
}

impl Neg for &Scalar {
    type Output = Scalar;
    #[inline]
    fn neg(self) -> Scalar {
        match &self.0 {
            Repr::Small(n, d) => Scalar(Repr::Small(-n, *d)),
            Repr::Big(large) => large.negated(),
        }
    }
}

impl Sub for &Scalar {
    type Output = Scalar;
    #[inline]
    fn sub(self, other: &Scalar) -> Scalar {
        self + &-other
    }
}

impl Div for &Scalar {
    type Output = Scalar;
    #[inline]
    fn div(self, other: &Scalar) -> Scalar {
        Mul::mul(self, &other.inverse())
    }
}

impl AddAssign<&Scalar> for Scalar {
    #[inline]
    fn add_assign(&mut self, other: &Scalar) {
        *self = &*self + other;
    }
}

impl SubAssign<&Scalar> for Scalar {
    #[inline]
    fn sub_assign(&mut self, other: &Scalar) {
        *self = &*self - other;
    }
}
