//! The prime factors of rational numbers.

use std::collections::BTreeMap;

use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::Scalar;
use super::rational::Rational;
use crate::limits;

const TRIAL_BOUND: u32 = 1 << 12;
/// Enough for factors of about 12 digits, and about a second's work.
const MOST_STEPS: u32 = 1 << 21;
/// Longer cofactors are given up, since even a test for primality takes long.
const MOST_BITS: usize = 4096;

/// Miller and Rabin's test with the odd bases below 100 and 2. That is a proof below 3·10²⁴.
fn is_prime(n: &UBig) -> bool {
    let ring = ConstDivisor::new(n.clone());
    let twos = (n - 1_u8).trailing_zeros().unwrap_or(0);
    let (odd, one) = ((n - 1_u8) >> twos, ring.reduce(1_u8));
    (3..100_u8).step_by(2).chain([2]).all(|base| {
        limits::tick();
        let first = ring.reduce(base).pow(&odd);
        let mut squares = std::iter::successors(Some(first.clone()), |power| Some(power.sqr()));
        first == one || squares.by_ref().take(twos).any(|power| power == -one.clone())
    })
}

/// A proper divisor of a composite number, by roots and then by Pollard's ρ.
fn divisor(n: &UBig) -> Option<UBig> {
    let mut roots = (2..=n.bit_len() / 12).map(|k| (n.nth_root(k), k));
    if let Some((root, _)) = roots.find(|(root, k)| root.pow(*k) == *n) {
        return Some(root);
    }
    let ring = ConstDivisor::new(n.clone());
    let steps = MOST_STEPS / (n.bit_len() as u32 / 128).pow(2).max(1);
    for shift in 1..20_u8 {
        let next = |y: &dashu_int::modular::Reduced<'_>| ring.reduce(y.sqr().residue() + shift);
        let (mut slow, mut fast) = (ring.reduce(2_u8), ring.reduce(2_u8));
        let common = (0..steps).find_map(|step| {
            if step % 1024 == 0 {
                limits::tick();
            }
            (slow, fast) = (next(&slow), next(&next(&fast)));
            Some((&slow - &fast).residue().gcd(n)).filter(|common| !common.is_one())
        })?;
        if common != *n {
            return Some(common);
        }
    }
    None
}

fn add_factors(n: &IBig, sign: i64, exponents: &mut BTreeMap<UBig, i64>) -> Option<()> {
    let mut rest = n.unsigned_abs();
    for trial in 2..TRIAL_BOUND {
        if rest.is_one() {
            return Some(());
        }
        if &rest % trial == 0 {
            let count = rest.remove(&trial.into())?;
            *exponents.entry(trial.into()).or_default() += sign * count as i64;
        }
    }
    let mut pending = Vec::from_iter(Some(rest).filter(|rest| !rest.is_one()));
    while let Some(n) = pending.pop() {
        if n.bit_len() > MOST_BITS {
            return None;
        } else if is_prime(&n) {
            *exponents.entry(n).or_default() += sign;
        } else {
            let divisor = divisor(&n)?;
            pending.extend([n / &divisor, divisor]);
        }
    }
    Some(())
}

/// The primes of a nonzero rational number in ascending order, with their exponents. Nothing for
/// another scalar, and for a number with two large prime factors.
pub fn prime_factors(number: &Scalar) -> Option<Vec<(Scalar, i64)>> {
    let (number, mut exponents) = (number.number().filter(|_| !number.is_zero())?, BTreeMap::new());
    add_factors(number.numerator(), 1, &mut exponents)?;
    add_factors(number.denominator(), -1, &mut exponents)?;
    Some(exponents.into_iter().map(|(p, n)| (Rational::from(IBig::from(p)).into(), n)).collect())
}

#[test]
fn numbers_are_the_products_of_their_primes() {
    let powers: [(i64, i64); 5] =
        [(2, 70), (4099, -3), (1_000_003, 2), (998_244_353, 1), (1 << 61, 1)];
    let powers = powers.map(|(p, n)| (Scalar::from(if p == 1 << 61 { p - 1 } else { p }), n));
    let number = powers.iter().fold(-&Scalar::ONE, |product, (p, n)| &product * &p.power(*n));
    assert_eq!(prime_factors(&number), Some(powers.to_vec()));
}
