//! Exact values against digits that are computed without the reduction.

use super::*;
use crate::arith::{Component, Integral, Poly, Symbol, roots};
use crate::numeric::{self, Function, Letter, Side, Term};
use crate::periods::End;

fn poly(coefficients: &[i64]) -> Poly {
    Poly::new(coefficients.iter().map(|&c| c.into()).collect())
}

/// Letters x^k/p, of which the last two poles have no roots among the scalars.
fn letters() -> Vec<Letter> {
    let poles: [&[i64]; 10] = [
        &[0, 1],
        &[-1, 1],
        &[2, 1],
        &[-3, 1],
        &[1, 0, 1],
        &[1, -1, 1],
        &[-2, 0, 1],
        &[2, 0, 1],
        &[3, 1, 0, 0, 0, 1],
        &[-1, -1, 0, 1],
    ];
    let of = |pole: &[i64]| [0, pole.len() - 2].map(|power| Letter { power, pole: poly(pole) });
    poles.into_iter().flat_map(of).collect()
}

#[test]
fn words_off_the_path_have_their_digits() {
    let mut rng = fastrand::Rng::with_seed(6);
    for alphabet in alphabets() {
        let mut periods = Periods::default();
        let is_off =
            |a: &Scalar| !numeric::sign(&(&(a * a) - a)).is_some_and(|s| a.is_real() && s.is_lt());
        let alphabet: Vec<_> = alphabet.into_iter().filter(is_off).collect();
        for length in [1, 2, 2, 3, 3, 3, 4, 4] {
            let word = random_word(&mut rng, &alphabet, length);
            if !word[0].is_one() && !word[length - 1].is_zero() {
                let direct = Enclosures::default().hyperlogarithm(&word, PRECISION).unwrap();
                assert_close(&periods.g(&word), direct);
            }
        }
    }
}

#[test]
fn values_at_points_agree_with_the_continuation() {
    let (mut rng, letters) = (fastrand::Rng::with_seed(7), letters());
    for round in 0..36 {
        let word = random_word(&mut rng, &letters, 1 + round % 3);
        let point = q([-5, -1, 1, 3, 7][rng.usize(..5)], 2);
        let side = Some([Side::Above, Side::Below][round % 2]);
        let exact = Periods::default().integral(&word, &End::At(point.clone()), side).unwrap();
        let term =
            Term { numerator: Poly::one(), denominator: vec![], word: (0..word.len()).collect() };
        let f = Function { letters: word, terms: vec![term] };
        let expected = numeric::evaluate(&f, &point.to_rational().unwrap(), 20, side).unwrap();
        let found = numeric::approximate(&exact, 20).unwrap();
        for (found, expected) in
            [(found.real, expected.real), (found.imaginary, expected.imaginary)]
        {
            let is_small = |part: &_| !matches!(part, numeric::Part::Digits { .. });
            assert!(
                found == expected || is_small(&found) && is_small(&expected),
                "{}",
                text(&exact)
            );
        }
    }
}

#[test]
fn values_at_infinity_agree_with_the_continuation() {
    let (mut rng, letters) = (fastrand::Rng::with_seed(8), letters());
    for round in 0..18 {
        let word = random_word(&mut rng, &letters, 1 + round % 3);
        let exact = Periods::default().integral(&word, &End::Infinity, Some(Side::Above)).unwrap();
        let word = word.iter().map(|letter| (letter.power, letter.pole.coefficients().to_vec()));
        let integral = Integral { word: word.collect(), end: None, branches: true };
        let [re, im] = [Component::Real, Component::Imaginary]
            .map(|component| Scalar::symbol(Symbol::Integral(integral.clone(), component)));
        assert_close(&exact, digits(&(&re + &(&Scalar::i() * &im))));
    }
}

#[test]
fn a_side_is_needed_only_if_it_matters() {
    let (mut periods, half) = (Periods::default(), q(1, 2));
    assert!(periods.at_one(&[(vec![half.clone()], Scalar::ONE)], None).is_err());
    // The integrand ln(2x)/(x − 1/2) is regular.
    let ln_2 = periods.ln(&q(2, 1));
    let sum = [(vec![half.clone(), Scalar::ZERO], Scalar::ONE), (vec![half], ln_2)];
    assert_eq!(periods.at_one(&sum, None).unwrap(), &Scalar::pi().pow(2) / &q(4, 1));
    let word = vec![Scalar::ONE, Scalar::ZERO];
    let value = periods.at_infinity(&[(word, Scalar::ONE)], None).unwrap();
    assert_eq!(value, &Scalar::pi().pow(2) / &q(3, 1));
}

#[test]
fn roots_are_roots() {
    let solvable: [&[i64]; 9] = [
        &[5, 1],
        &[7, 3, 1],
        &[-1, -1, 1],
        &[1, 0, 0, 0, 1],
        &[-2, 0, 0, 1],
        &[1, 0, -1, 0, 1],
        &[3, 3, 3, 1],
        &[1, 0, -10, 0, 1],
        &[3, 0, 0, 0, 0, 0, 1],
    ];
    for p in solvable.map(poly) {
        let lines = roots(&p).unwrap().into_iter().map(|root| Poly::new(vec![-&root, Scalar::ONE]));
        assert_eq!(lines.fold(Poly::one(), |product, line| &product * &line), p);
    }
    assert_eq!(roots(&poly(&[3, 1, 0, 0, 0, 1])), None);
}
