use std::cmp::Ordering;

use fastrand::Rng;
use num_rational::BigRational;

use super::Scalar;
use crate::arith::samples::{fraction, polynomial_in, rational};
use crate::limits::{self, Limits};

fn parameters<const N: usize>() -> [Scalar; N] {
    std::array::from_fn(Scalar::parameter)
}

fn power(base: &Scalar, exponent: i64) -> Scalar {
    let power = base.pow(exponent.unsigned_abs());
    if exponent < 0 { power.inverse() } else { power }
}

/// The value at a point, from the printed form alone.
fn value(s: &Scalar, point: &[BigRational]) -> BigRational {
    let term = |(c, powers): (BigRational, Vec<(usize, u32)>)| {
        powers.iter().fold(c, |term, &(k, e)| term * point[k].pow(e as i32))
    };
    let (number, factors) = s.factor();
    factors.iter().fold(number, |product, (p, e)| {
        product * p.monomials().into_iter().map(term).sum::<BigRational>().pow(*e as i32)
    })
}

#[test]
fn a_scalar_is_two_words_and_crosses_threads() {
    fn size<T: Send + Sync>() -> usize {
        size_of::<T>()
    }
    assert_eq!(size::<Scalar>(), 16);
}

#[test]
fn arithmetic_agrees_with_numbers_at_a_point() {
    let random = &mut Rng::with_seed(1);
    let point = [1009, -100_003, 10_000_019].map(|n| BigRational::from_integer(n.into()));
    for sample in [rational, fraction].repeat(150) {
        let (a, b) = (sample(random), sample(random));
        let (p, q) = (value(&a, &point), value(&b, &point));
        assert_eq!(value(&(&a + &b), &point), &p + &q);
        assert_eq!(value(&(&a - &b), &point), &p - &q);
        assert_eq!(value(&(&a * &b), &point), &p * &q);
        assert_eq!(value(&a.pow(3), &point), p.pow(3));
        if a.is_rational() && b.is_rational() {
            assert_eq!(a.compare(&b), p.cmp(&q));
        }
    }
}

#[test]
fn equal_values_have_one_form() {
    let random = &mut Rng::with_seed(2);
    for sample in [rational, fraction].repeat(200) {
        let [a, b, c] = [(); 3].map(|()| sample(random));
        assert_eq!(&(&a + &b) * &c, &(&a * &c) + &(&b * &c));
        assert_eq!(&(&(&a + &b) + &c) - &b, &c + &a);
        assert!(b.is_zero() || &(&a * &b) / &b == a);
        assert_eq!(a.compare(&b), b.compare(&a).reverse());
        assert_eq!(a.compare(&b).is_eq(), a == b);
    }
}

#[test]
fn only_squares_have_roots() {
    let random = &mut Rng::with_seed(3);
    for sample in [rational, fraction].repeat(100) {
        let a = sample(random);
        assert_eq!(a.pow(2).sqrt(), Some(if a.is_negative() { -&a } else { a.clone() }));
        for other in [Scalar::from(-1i64), Scalar::ratio(1, 2), Scalar::parameter(1)] {
            assert!(a.is_zero() || (&a.pow(2) * &other).sqrt().is_none());
        }
    }
}

#[test]
fn the_factors_of_a_product_are_those_of_its_parts() {
    let random = &mut Rng::with_seed(4);
    for round in 0..300 {
        let mut product = Scalar::ONE;
        let mut expected: Vec<(Scalar, i64)> = Vec::new();
        for _ in 0..3 {
            let count = 1 + round % 4;
            let part = &polynomial_in(random, count, 2) + &polynomial_in(random, count, 1);
            let exponent = random.i64(0..3).max(1);
            if part.is_zero() {
                continue;
            }
            product = &product * &power(&part, exponent);
            for (p, e) in part.factor().1 {
                match expected.iter_mut().find(|(q, _)| *q == p) {
                    Some((_, total)) => *total += e * exponent,
                    None => expected.push((p, e * exponent)),
                }
            }
        }
        expected.sort_by(|(p, _), (q, _)| p.compare(q));
        let (number, factors) = product.factor();
        assert_eq!(factors, expected);
        assert!(factors.iter().all(|(p, _)| !p.is_negative()));
        assert_eq!(
            factors.iter().fold(Scalar::from(number), |s, (p, e)| &s * &power(p, *e)),
            product
        );
    }
}

#[test]
fn a_vandermonde_product_splits_into_differences() {
    let names = parameters::<12>();
    let pairs = (6..12).flat_map(|j| (6..j).map(move |i| (i, j)));
    let differences: Vec<_> = pairs.map(|(i, j)| (&names[i] - &names[j], 1)).collect();
    let product = differences.iter().fold(Scalar::ONE, |product, (d, _)| &product * d);
    let (_, factors) = product.factor();
    assert!(factors.len() == 15 && differences.iter().all(|d| factors.contains(d)));
}

#[test]
fn simple_things_come_first() {
    let [a, b, c] = parameters();
    let ascending = [Scalar::ratio(-1, 2), Scalar::from(7i64), a.clone(), b.clone(), &a + &b];
    assert!(ascending.is_sorted_by(|s, t| s.compare(t) == Ordering::Less));
    let discriminant = &b.pow(2) - &(&(&a * &c) * &Scalar::from(4i64));
    let powers: Vec<_> = discriminant.monomials().into_iter().map(|(_, powers)| powers).collect();
    assert_eq!(powers, [vec![(1, 2)], vec![(0, 1), (2, 1)]]);
    assert!(!discriminant.is_negative());
}

#[test]
fn huge_powers_are_refused() {
    let [a, b, c] = parameters();
    let sum = &(&a + &b) + &c;
    for (base, exponent) in [(&sum, 100_000), (&sum, 9000), (&a, u64::MAX)] {
        assert!(limits::guard(Limits::DEFAULT.start(), || base.pow(exponent)).is_err());
    }
    assert_eq!(Scalar::from(-1i64).pow(u64::MAX), Scalar::from(-1i64));
}

#[test]
fn a_sparse_numerator_is_not_divided_at_length() {
    let names = parameters::<5>();
    let sum = |e| names.iter().fold(Scalar::ZERO, |sum, name| &sum + &name.pow(e));
    let few_terms = Limits { terms: 10_000, ..Limits::DEFAULT };
    assert!(limits::guard(few_terms.start(), || &sum(500) / &sum(1)).is_ok());
}
