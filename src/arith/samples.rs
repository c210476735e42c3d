//! Seeded random and classical inputs for the tests.

use fastrand::Rng;

use super::{Poly, Scalar};

pub fn poly(coefficients: &[i64]) -> Poly {
    Poly::new(coefficients.iter().map(|&c| Scalar::from(c)).collect())
}

/// An integer that is usually tiny and sometimes several words long.
pub fn integer(random: &mut Rng) -> Scalar {
    let words = random.usize(..12).saturating_sub(8);
    (0..words).fold(Scalar::from(random.i64(-9..10)), |n, _| {
        &(&n * &Scalar::from(i64::MAX)) + &Scalar::from(random.i64(..))
    })
}

pub fn rational(random: &mut Rng) -> Scalar {
    let denominator = integer(random);
    if denominator.is_zero() { integer(random) } else { &integer(random) / &denominator }
}

/// A polynomial with at most `length` coefficients.
pub fn poly_of(random: &mut Rng, length: usize, coefficient: fn(&mut Rng) -> Scalar) -> Poly {
    Poly::new((0..random.usize(..=length)).map(|_| coefficient(random)).collect())
}

/// f(g(x)).
pub fn compose(f: &Poly, g: &Poly) -> Poly {
    let step = |value: Poly, c: &Scalar| &(&value * g) + &Poly::monomial(c.clone(), 0);
    f.coefficients().iter().rev().fold(Poly::zero(), step)
}

/// A monic polynomial that is irreducible by Eisenstein's criterion, which a shift disguises.
pub fn irreducible(random: &mut Rng, degree: usize) -> Poly {
    let prime = [2, 3, 5, 7][random.usize(..4)];
    let mut coefficients = vec![Scalar::from(prime * (prime * random.i64(-5..5) + 1))];
    coefficients.extend((1..degree).map(|_| &integer(random) * &Scalar::from(prime)));
    coefficients.push(Scalar::from(prime * random.i64(0..3) + 1));
    let f = compose(&Poly::new(coefficients), &poly(&[random.i64(-3..4), 1]));
    f.monic()
}

/// Distinct monic irreducibles with multiplicities.
pub fn factorisation(
    random: &mut Rng,
    count: usize,
    irreducible: impl Fn(&mut Rng) -> Poly,
) -> Vec<(Poly, usize)> {
    let mut factors: Vec<(Poly, usize)> = Vec::new();
    for _ in 0..random.usize(..=count) {
        let p = irreducible(random);
        if factors.iter().all(|(q, _)| *q != p) {
            factors.push((p, random.usize(..4).max(1)));
        }
    }
    factors
}

pub fn expand(factors: &[(Poly, usize)]) -> Poly {
    factors.iter().fold(Poly::one(), |product, (p, m)| &product * &p.pow(*m))
}

/// The minimal polynomial of a sum of square roots of primes. It splits into factors of degree
/// at most 2 modulo every prime.
pub fn swinnerton_dyer(primes: &[i64]) -> Poly {
    let x = poly(&[0, 1]);
    primes.iter().fold(x.clone(), |f, &prime| {
        // f(x + √p) = even + odd·√p, whose norm is the next polynomial.
        let prime = Scalar::from(prime);
        let (mut even, mut odd) = (Poly::zero(), Poly::zero());
        for c in f.coefficients().iter().rev() {
            let next = &(&(&even * &x) + &odd.scale(&prime)) + &Poly::monomial(c.clone(), 0);
            (even, odd) = (next, &(&odd * &x) + &even);
        }
        &(&even * &even) - &(&odd * &odd).scale(&prime)
    })
}

/// A sum of a few terms in the first parameters, of degree at most `degree` in each.
pub fn polynomial_in(random: &mut Rng, parameters: usize, degree: u64) -> Scalar {
    (0..random.usize(1..4)).fold(Scalar::ZERO, |sum, _| {
        let coefficient = Scalar::from(random.i64(-4..5));
        let powers = (0..parameters).map(|k| Scalar::parameter(k).pow(random.u64(..=degree)));
        &sum + &powers.fold(coefficient, |term, power| &term * &power)
    })
}

/// A rational function of three parameters.
pub fn fraction(random: &mut Rng) -> Scalar {
    let (numerator, denominator) = (polynomial_in(random, 3, 1), polynomial_in(random, 2, 1));
    if denominator.is_zero() { numerator } else { &numerator / &denominator }
}

/// A monic polynomial in x and three parameters, irreducible by Eisenstein's criterion at a
/// polynomial of degree 1 in the last parameter.
pub fn irreducible_with_parameters(random: &mut Rng, degree: usize) -> Poly {
    let prime = &Scalar::parameter(2) + &polynomial_in(random, 2, 1);
    let unit = |random: &mut Rng| {
        Some(polynomial_in(random, 2, 1)).filter(|c| !c.is_zero()).unwrap_or(Scalar::ONE)
    };
    let mut coefficients = vec![&prime * &unit(random)];
    coefficients.extend((1..degree).map(|_| &prime * &polynomial_in(random, 3, 1)));
    let scale = unit(random).inverse();
    &Poly::new(coefficients).scale(&scale) + &Poly::monomial(Scalar::ONE, degree)
}
