//! Dense polynomials modulo a prime below 2³¹.
//!
//! Canonical form: coefficients lie in 0..p and ascend by degree, and the last one is nonzero.

use dashu_int::IBig;

use super::int_poly::IntPoly;
use super::integer::{is_negative, tick_if_long};
use crate::limits;

pub type ModPoly = Vec<u32>;

/// The integers modulo a prime.
#[derive(Clone, Copy, Debug)]
pub struct PrimeField(u32);

/// Miller and Rabin's test. These three bases make it a proof for every odd n of 32 bits.
fn is_odd_prime(n: u32) -> bool {
    let (ring, twos) = (PrimeField(n), (n - 1).trailing_zeros());
    let odd = (n - 1) >> twos;
    [2, 7, 61].into_iter().filter(|&base| base != n).all(|base| {
        let first = (0..=odd.ilog2()).rev().fold(1, |power, bit| {
            ring.product(ring.product(power, power), if odd >> bit & 1 == 1 { base } else { 1 })
        });
        let squares = std::iter::successors(Some(first), |&power| Some(ring.product(power, power)));
        first == 1 || squares.take(twos as usize).any(|power| power == n - 1)
    })
}

fn trimmed(mut a: ModPoly) -> ModPoly {
    while a.last() == Some(&0) {
        a.pop();
    }
    a
}

fn tick_if_large(a: &[u32]) {
    if a.len() > 32 {
        limits::tick();
    }
}

impl PrimeField {
    /// The fields of odd order, smallest first.
    pub fn ascending() -> impl Iterator<Item = PrimeField> {
        (3..1 << 31).step_by(2).filter(|&n| is_odd_prime(n)).map(PrimeField)
    }

    /// The fields of odd order, largest first.
    pub fn descending() -> impl Iterator<Item = PrimeField> {
        const LARGEST: u32 = (1 << 31) - 1;
        let others = (3..LARGEST - 1).rev().step_by(2).filter(|&n| is_odd_prime(n));
        std::iter::once(LARGEST).chain(others).map(PrimeField)
    }

    /// Large fields, downwards from a random one.
    pub fn random(random: &mut fastrand::Rng) -> impl Iterator<Item = PrimeField> + use<> {
        let first = random.u32(15 << 27..1 << 31) | 1;
        (3..=first).rev().step_by(2).filter(|&n| is_odd_prime(n)).map(PrimeField)
    }

    pub fn order(self) -> u32 {
        self.0
    }

    pub fn residue(self, n: &IBig) -> u32 {
        tick_if_long(n);
        let residue = (n % i64::from(self.0)).unsigned_abs() as u32;
        if is_negative(n) { self.difference(0, residue) } else { residue }
    }

    pub fn difference(self, a: u32, b: u32) -> u32 {
        if a >= b { a - b } else { a + self.0 - b }
    }

    pub fn sum(self, a: u32, b: u32) -> u32 {
        self.difference(a, self.0 - b)
    }

    pub fn product(self, a: u32, b: u32) -> u32 {
        (u64::from(a) * u64::from(b) % u64::from(self.0)) as u32
    }

    /// The powers of a residue, from 1 up to this exponent.
    pub fn powers(self, a: u32, highest: u32) -> Vec<u32> {
        let powers = std::iter::successors(Some(1), |&power| Some(self.product(power, a)));
        powers.take(highest as usize + 1).collect()
    }

    /// The reciprocal of a nonzero residue.
    pub fn reciprocal(self, a: u32) -> u32 {
        let (mut r, mut s) = ((self.0, a), (0, 1));
        while r.1 > 1 {
            s = (s.1, s.0 - i64::from(r.0 / r.1) * s.1);
            r = (r.1, r.0 % r.1);
        }
        (if s.1 < 0 { s.1 + i64::from(self.0) } else { s.1 }) as u32
    }

    /// Σ aᵢbᵢ, reduced once at the end.
    #[inline]
    pub fn dot<'a>(self, pairs: impl Iterator<Item = (&'a u32, &'a u32)>) -> u32 {
        let sum: u128 = pairs.map(|(&a, &b)| u128::from(u64::from(a) * u64::from(b))).sum();
        match u64::try_from(sum) {
            Ok(short) => (short % u64::from(self.0)) as u32,
            Err(_) => (sum % u128::from(self.0)) as u32,
        }
    }

    pub fn poly(self, coefficients: impl Iterator<Item = u32>) -> ModPoly {
        trimmed(coefficients.collect())
    }

    pub fn reduce(self, f: &IntPoly) -> ModPoly {
        self.poly(f.coefficients().iter().map(|c| self.residue(c)))
    }

    pub fn scale(self, a: &[u32], factor: u32) -> ModPoly {
        self.poly(a.iter().map(|&c| self.product(c, factor)))
    }

    pub fn monic(self, a: &[u32]) -> ModPoly {
        self.scale(a, a.last().map_or(0, |&leading| self.reciprocal(leading)))
    }

    pub fn derivative(self, a: &[u32]) -> ModPoly {
        self.poly(a.iter().enumerate().skip(1).map(|(k, &c)| self.product(c, k as u32)))
    }

    pub fn subtract(self, a: &[u32], b: &[u32]) -> ModPoly {
        let at = |f: &[u32], k: usize| f.get(k).copied().unwrap_or(0);
        self.poly((0..a.len().max(b.len())).map(|k| self.difference(at(a, k), at(b, k))))
    }

    /// The coefficient of x^k in a·b, for k below the length of the product.
    #[inline]
    fn convolution(self, a: &[u32], b: &[u32], k: usize) -> u32 {
        let skip = (k + 1).saturating_sub(b.len());
        self.dot(a[skip..].iter().zip(b[..=k - skip].iter().rev()))
    }

    /// The sum of the products of some pairs.
    pub fn sum_of_products<'a>(
        self,
        pairs: impl Iterator<Item = (&'a ModPoly, &'a ModPoly)>,
    ) -> ModPoly {
        let mut sums: Vec<u128> = Vec::new();
        for (a, b) in pairs.filter(|(a, b)| !a.is_empty() && !b.is_empty()) {
            sums.resize(sums.len().max(a.len() + b.len() - 1), 0);
            for (k, &c) in a.iter().enumerate().filter(|(_, c)| **c != 0) {
                let products = b.iter().map(|&d| u128::from(u64::from(c) * u64::from(d)));
                sums[k..].iter_mut().zip(products).for_each(|(sum, product)| *sum += product);
            }
        }
        self.poly(sums.into_iter().map(|sum| (sum % u128::from(self.0)) as u32))
    }

    pub fn multiply(self, a: &[u32], b: &[u32]) -> ModPoly {
        if a.is_empty() || b.is_empty() {
            return Vec::new();
        }
        tick_if_large(a);
        (0..a.len() + b.len() - 1).map(|k| self.convolution(a, b, k)).collect()
    }

    pub fn quotient(self, a: &[u32], divisor: &[u32]) -> ModPoly {
        tick_if_large(a);
        let degree = divisor.len() - 1;
        let scale = self.reciprocal(divisor[degree]);
        let mut quotient = vec![0; a.len().saturating_sub(degree)];
        for k in (0..quotient.len()).rev() {
            let known = self.dot(quotient[k + 1..].iter().zip(divisor[..degree].iter().rev()));
            quotient[k] = self.product(self.difference(a[k + degree], known), scale);
        }
        quotient
    }

    pub fn remainder(self, a: &[u32], divisor: &[u32]) -> ModPoly {
        if a.len() < divisor.len() {
            return a.to_vec();
        }
        let quotient = self.quotient(a, divisor);
        let rest = |k| self.difference(a[k], self.convolution(&quotient, divisor, k));
        self.poly((0..divisor.len() - 1).map(rest))
    }

    pub fn multiply_modulo(self, a: &[u32], b: &[u32], modulus: &[u32]) -> ModPoly {
        self.remainder(&self.multiply(a, b), modulus)
    }

    /// A positive power.
    pub fn power_modulo(self, a: &[u32], exponent: u32, modulus: &[u32]) -> ModPoly {
        let base = self.remainder(a, modulus);
        (0..exponent.ilog2()).rev().fold(base.clone(), |power, bit| {
            let square = self.multiply_modulo(&power, &power, modulus);
            match exponent >> bit & 1 {
                0 => square,
                _ => self.multiply_modulo(&square, &base, modulus),
            }
        })
    }

    /// The monic greatest common divisor.
    pub fn gcd(self, a: &[u32], b: &[u32]) -> ModPoly {
        let (mut a, mut b) = (a.to_vec(), b.to_vec());
        while !b.is_empty() {
            a = self.remainder(&a, &b);
            std::mem::swap(&mut a, &mut b);
        }
        self.monic(&a)
    }

    /// The inverse of a polynomial that is coprime to the modulus.
    pub fn inverse_modulo(self, a: &[u32], modulus: &[u32]) -> ModPoly {
        let (mut r, mut s) = ((modulus.to_vec(), self.remainder(a, modulus)), (vec![], vec![1]));
        while r.1.len() > 1 {
            let quotient = self.quotient(&r.0, &r.1);
            r.0 = self.subtract(&r.0, &self.multiply(&quotient, &r.1));
            s.0 = self.subtract(&s.0, &self.multiply(&quotient, &s.1));
            (r, s) = ((r.1, r.0), (s.1, s.0));
        }
        self.scale(&s.1, self.reciprocal(r.1[0]))
    }
}
