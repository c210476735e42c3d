//! Building the numbers that the tests use, and comparing them with digits.

mod identities;
mod paths;
mod sums;

use super::Periods;
use crate::arith::{Exponent, Scalar};
use crate::expr::Names;
use crate::numeric::{Ball, Enclosures};

const PRECISION: usize = 160;

fn q(numerator: i64, denominator: i64) -> Scalar {
    Scalar::ratio(numerator, denominator)
}

fn sqrt(n: i64) -> Scalar {
    Scalar::from(n).fractional_power(Exponent::new(1, 2)).unwrap()
}

/// a + b·√n.
fn surd(a: Scalar, b: Scalar, n: i64) -> Scalar {
    &a + &(&b * &sqrt(n))
}

fn text(scalar: &Scalar) -> String {
    Names::new("x", &[]).scalar(scalar).to_string()
}

fn digits(scalar: &Scalar) -> Ball {
    Enclosures::default().scalar(scalar, PRECISION).unwrap()
}

#[track_caller]
fn assert_close(exact: &Scalar, mut expected: Ball) {
    expected -= &digits(exact);
    let is_narrow = expected.radius < dashu_int::IBig::ONE << (PRECISION / 2);
    assert!(is_narrow && !expected.excludes_zero(), "{}", text(exact));
}

impl Periods {
    fn g(&mut self, word: &[Scalar]) -> Scalar {
        self.at_one(&[(word.to_vec(), Scalar::ONE)], Some(crate::numeric::Side::Above)).unwrap()
    }

    fn ln(&mut self, x: &Scalar) -> Scalar {
        self.logarithm(x).unwrap()
    }

    fn li(&mut self, weight: usize, x: &Scalar) -> Scalar {
        self.polylogarithm(weight, x).unwrap()
    }
}

/// Letters over Q, Q(i), Q(√−3), and other fields, some of them between 0 and 1.
fn alphabets() -> Vec<Vec<Scalar>> {
    let with_conjugate = |a: Scalar, b: Scalar| vec![a.conjugate(), a, b];
    let extra = [
        vec![q(-1, 1), q(1, 2), q(3, 1)],
        vec![q(2, 5), q(-7, 3), q(11, 4)],
        with_conjugate(Scalar::i(), q(-1, 1)),
        with_conjugate(surd(q(1, 2), q(3, 2), -1), q(1, 3)),
        with_conjugate(surd(q(1, 2), q(1, 2), -3), q(-2, 1)),
        vec![sqrt(2), -&sqrt(2), sqrt(2).inverse()],
        with_conjugate(sqrt(-2), Scalar::pi()),
    ];
    extra.into_iter().map(|letters| [letters, vec![Scalar::ZERO, Scalar::ONE]].concat()).collect()
}

fn random_word<T: Clone>(rng: &mut fastrand::Rng, alphabet: &[T], length: usize) -> Vec<T> {
    (0..length).map(|_| alphabet[rng.usize(..alphabet.len())].clone()).collect()
}

fn shuffles<T: Clone>(u: &[T], v: &[T]) -> Vec<Vec<T>> {
    if u.is_empty() || v.is_empty() {
        return vec![[u, v].concat()];
    }
    let starting = |u: &[T], v: &[T]| {
        shuffles(&u[1..], v).into_iter().map(|rest| [&u[..1], &rest].concat()).collect::<Vec<_>>()
    };
    [starting(u, v), starting(v, u)].concat()
}
