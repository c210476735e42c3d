use fastrand::Rng;

use super::{Poly, partial_fractions};
use crate::arith::Scalar;
use crate::arith::samples::{self, expand, poly, poly_of, rational};
use crate::limits::{self, Limits};

fn planted(random: &mut Rng) -> Vec<(Poly, usize)> {
    samples::factorisation(random, 5, |random| {
        let degree = random.usize(1..7);
        samples::irreducible(random, degree)
    })
}

fn assert_factors(f: &Poly, expected: &[(Poly, usize)]) {
    let found = f.factor();
    assert_eq!(found.len(), expected.len(), "{f:?}");
    assert!(expected.iter().all(|factor| found.contains(factor)), "{f:?}");
}

fn assert_decomposes(numerator: &Poly, factors: &[(Poly, usize)]) {
    let denominator = expand(factors);
    let (polynomial, parts) = partial_fractions(numerator, factors);
    let mut sum = &polynomial * &denominator;
    for ((p, multiplicity), digits) in factors.iter().zip(&parts) {
        assert_eq!(digits.len(), *multiplicity);
        let mut cofactor = denominator.clone();
        for digit in digits {
            assert!(digit.degree() < p.degree());
            cofactor = cofactor.div_rem(p).0;
            sum = &sum + &(digit * &cofactor);
        }
    }
    assert_eq!(&sum, numerator);
}

#[test]
fn products_and_quotients_agree_with_values_at_a_point() {
    let random = &mut Rng::with_seed(8);
    for _ in 0..60 {
        let [f, g] = [50, 25].map(|length| poly_of(random, length, rational));
        let point = rational(random);
        let at = |f: &Poly| f.evaluate(&point);
        assert_eq!(at(&(&f * &g)), &at(&f) * &at(&g));
        if g.degree() > 0 {
            let (quotient, remainder) = f.div_rem(&g);
            assert!(remainder.degree() < g.degree());
            assert_eq!(&(&at(&quotient) * &at(&g)) + &at(&remainder), at(&f));
        }
    }
}

#[test]
fn planted_factors_are_found() {
    let random = &mut Rng::with_seed(1);
    for _ in 0..200 {
        let factors = planted(random);
        assert_factors(&expand(&factors).scale(&Scalar::ratio(-3, 14)), &factors);
    }
}

#[test]
fn roots_of_unity_have_one_factor_for_each_order() {
    for n in (1..40).chain([105, 120]) {
        let f = &Poly::monomial(Scalar::ONE, n) - &Poly::one();
        for f in [samples::compose(&f, &poly(&[0, 2])).monic(), f] {
            let factors = f.factor();
            assert_eq!(factors.len(), (1..=n).filter(|d| n % d == 0).count());
            assert_eq!(expand(&factors), f);
        }
    }
}

#[test]
fn swinnerton_dyer_polynomials_are_irreducible() {
    let f = samples::swinnerton_dyer(&[2, 3, 5, 7, 11]);
    assert_factors(&f, &[(f.clone(), 1)]);
    let pair = [[2, 3, 5], [3, 7, 11]].map(|primes| (samples::swinnerton_dyer(&primes), 1));
    assert_factors(&expand(&pair), &pair);
}

#[test]
fn an_inverse_exists_exactly_for_coprime_polynomials() {
    let random = &mut Rng::with_seed(2);
    for _ in 0..100 {
        let factors = planted(random);
        let Some((p, _)) = factors.first() else { continue };
        let modulus = p.pow(2).scale(&Scalar::ratio(-2, 3));
        let f = expand(&factors[1..]);
        let inverse = f.inverse_modulo(&modulus).unwrap();
        assert!(inverse.degree() < modulus.degree());
        assert_eq!((&inverse * &f).div_rem(&modulus).1, Poly::one());
        assert_eq!((&f * p).inverse_modulo(&modulus), None);
    }
}

#[test]
fn partial_fractions_add_up() {
    let random = &mut Rng::with_seed(3);
    for _ in 0..40 {
        let mut factors = planted(random);
        factors.truncate(3);
        assert_decomposes(&poly_of(random, 12, rational), &factors);
    }
    assert_decomposes(&poly(&[0, 0, 1, 1]), &[(poly(&[0, 1]), 40), (poly(&[1, 1]), 30)]);
}

#[test]
fn powers_are_repeated_products() {
    let random = &mut Rng::with_seed(4);
    for _ in 0..100 {
        let f = poly_of(random, 5, rational);
        (0..6).fold(Poly::one(), |power, exponent| {
            assert_eq!(f.pow(exponent), power);
            &power * &f
        });
    }
}

#[test]
fn huge_powers_are_refused() {
    let long = Poly::new(vec![Scalar::from(10i64).pow(1000), Scalar::ONE]);
    for (f, exponent) in [(poly(&[1, 1]), 1_000_000_000), (long, 9000)] {
        assert!(limits::guard(Limits::DEFAULT.start(), || f.pow(exponent)).is_err());
    }
}

#[test]
fn the_primitive_part_ignores_scaling() {
    let random = &mut Rng::with_seed(5);
    let f = poly(&[-6, 0, 10, 15]);
    for content in (0..50).map(|_| rational(random)).filter(|c| !c.is_zero()) {
        assert_eq!(f.scale(&content).primitive(), (content, f.clone()));
    }
}

fn planted_with_parameters(random: &mut Rng, count: usize, degree: usize) -> Vec<(Poly, usize)> {
    samples::factorisation(random, count, |random| {
        let degree = random.usize(1..=degree);
        samples::irreducible_with_parameters(random, degree)
    })
}

#[test]
fn planted_factors_with_parameters_are_found() {
    let random = &mut Rng::with_seed(6);
    for _ in 0..60 {
        let factors = planted_with_parameters(random, 2, 3);
        assert_factors(&expand(&factors).scale(&Scalar::parameter(1)), &factors);
    }
}

#[test]
fn differences_of_squares_split_and_the_general_quadratic_does_not() {
    let [a, b, c] = [0, 1, 2].map(Scalar::parameter);
    let binomial = |n, c: &Scalar| &Poly::monomial(Scalar::ONE, n) + &Poly::monomial(c.clone(), 0);
    for n in [1, 4] {
        let halves = [(binomial(n, &a), 1), (binomial(n, &-&a), 1)];
        assert_factors(&binomial(2 * n, &-&a.pow(2)), &halves);
    }
    let quadratic = Poly::new(vec![c, b, a]);
    assert_factors(&quadratic, &[(quadratic.monic(), 1)]);
}

#[test]
fn partial_fractions_with_parameters_add_up() {
    let random = &mut Rng::with_seed(7);
    for _ in 0..25 {
        let mut factors = planted_with_parameters(random, 2, 2);
        factors.iter_mut().zip([2, 1]).for_each(|((_, m), most)| *m = most.min(*m));
        assert_decomposes(&poly_of(random, 3, samples::fraction), &factors);
    }
}

#[test]
fn powers_and_contents_with_parameters() {
    let random = &mut Rng::with_seed(8);
    for _ in 0..60 {
        let (f, scale) = (poly_of(random, 3, samples::fraction), samples::fraction(random));
        assert_eq!(f.pow(3), &(&f * &f) * &f);
        let (content, primitive) = f.primitive();
        assert_eq!(primitive.scale(&content), f);
        assert!(!primitive.leading().is_negative());
        assert!(primitive.0.iter().all(|c| c.factor().1.iter().all(|&(_, e)| e > 0)));
        assert!(scale.is_zero() || f.scale(&scale).primitive().1 == primitive);
    }
}
