//! Q, Q(i) and Q(√−3), and logarithms in the basis that their primes give.

use std::f64::consts::PI;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::arith::{Exponent, Scalar, Symbol, prime_factors};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Rational,
    Gaussian,
    Eisenstein,
}

impl Field {
    /// The least of the three that holds a number.
    pub fn of(number: &Scalar) -> Option<Field> {
        if number.is_rational() {
            return Some(Field::Rational);
        }
        let imaginary =
            Some(number.imaginary_part()).filter(|_| number.real_part().is_rational())?;
        let mut fields = [Field::Gaussian, Field::Eisenstein].into_iter();
        fields.find(|field| !imaginary.is_zero() && (&imaginary * &field.root()).is_rational())
    }

    pub fn join(self, other: Field) -> Option<Field> {
        match (self, other) {
            (Field::Rational, field) | (field, Field::Rational) => Some(field),
            _ => Some(self).filter(|_| self == other),
        }
    }

    /// The d of Q(√−d).
    fn radicand(self) -> i64 {
        if self == Field::Eisenstein { 3 } else { 1 }
    }

    /// √d.
    fn root(self) -> Scalar {
        match self.radicand() {
            1 => Scalar::ONE,
            d => Scalar::symbol_power(Symbol::Radicand(d.into()), Exponent::new(1, 2)),
        }
    }

    /// The root of unity at which the polylogarithms of even weight give the primitives.
    pub fn unit(self) -> Option<Scalar> {
        match self {
            Field::Rational => None,
            Field::Gaussian => Some(Scalar::i()),
            Field::Eisenstein => Scalar::root_of_unity(Exponent::new(1, 3)),
        }
    }

    /// The positive a and b with a² + d·b² = p, for a prime p that splits, by Cornacchia's method.
    fn split(self, prime: &BigInt) -> Option<(BigInt, BigInt)> {
        let order = if self == Field::Gaussian { 4 } else { 3 };
        let (exponent, rest) = (prime - 1_u8).div_rem(&BigInt::from(order));
        rest.is_zero().then_some(())?;
        let units = (2..1000_u32).map(|base| BigInt::from(base).modpow(&exponent, prime));
        let mut roots = units.map(|unit| if order == 4 { unit } else { (unit * 2 + 1) % prime });
        let root =
            roots.find(|root: &BigInt| (root * root + self.radicand()).is_multiple_of(prime))?;
        let (mut above, mut a) = (prime.clone(), root);
        while &a * &a > *prime {
            (a, above) = (above % &a, a);
        }
        let b: BigInt = ((prime - &a * &a) / self.radicand()).sqrt();
        Some(if self == Field::Gaussian && a < b { (b, a) } else { (a, b) })
    }

    /// The tangent of the angle that stands for a prime, if the prime splits.
    pub fn tangent(self, prime: &Scalar) -> Option<Scalar> {
        let (a, b) = self.split(prime.to_rational()?.numer())?;
        Some(&Scalar::from(BigRational::new(b, a)) * &self.root())
    }

    /// The principal argument of x + y·√−d.
    fn argument(self, x: &BigRational, y: &BigRational) -> Option<Scalar> {
        let (x, y) = (x.numer() * y.denom(), y.numer() * x.denom());
        let common = x.gcd(&y);
        let (x, y) = (x / &common, y / common);
        // Floating point only finds a whole number of twelfths of π, with a wide margin.
        let angle = |x: &BigInt, y: &BigInt| {
            let size = x.abs().max(y.abs());
            let [u, v] = [x, y].map(|n| BigRational::new_raw(n.abs(), size.clone()).to_f64());
            let acute = (v? * (self.radicand() as f64).sqrt()).atan2(u?);
            let upper = if x.is_negative() { PI - acute } else { acute };
            Some(if y.is_negative() { -upper } else { upper })
        };
        let (mut rest, mut terms) = (angle(&x, &y)?, Vec::new());
        for (prime, count) in prime_factors(&Scalar::from(&x * &x + &y * &y * self.radicand()))? {
            let p = prime.to_rational()?.to_integer();
            let Some((a, b)) = self.split(&p) else { continue };
            let count = if (&x * &b - &y * &a).is_multiple_of(&p) { count } else { -count };
            rest -= count as f64 * angle(&a, &b)?;
            terms.push(&Scalar::symbol(Symbol::Arctangent(self.tangent(&prime)?)) * &count.into());
        }
        terms.push(&Scalar::pi() * &Scalar::ratio((rest * 12.0 / PI).round() as i64, 12));
        Some(Scalar::sum(terms))
    }
}

/// The logarithm of the absolute value of a rational number, unless it cannot be factored.
pub fn rational_logarithm(number: &Scalar) -> Option<Scalar> {
    let factors = prime_factors(number)?.into_iter();
    Some(Scalar::sum(factors.map(|(p, n)| &Scalar::symbol(Symbol::Logarithm(p)) * &n.into())))
}

/// The principal argument of a nonzero number in one of the fields, unless it cannot be factored.
pub fn argument(number: &Scalar) -> Option<Scalar> {
    let field = Field::of(number)?;
    let y = &number.imaginary_part() / &field.root();
    field.argument(&number.real_part().to_rational()?, &y.to_rational()?)
}

/// The principal logarithm, likewise.
pub fn logarithm(number: &Scalar) -> Option<Scalar> {
    let modulus = match number.is_rational() {
        true => rational_logarithm(number)?,
        false => &rational_logarithm(&(number * &number.conjugate()))? * &Scalar::ratio(1, 2),
    };
    Some(&modulus + &(&Scalar::i() * &argument(number)?))
}
