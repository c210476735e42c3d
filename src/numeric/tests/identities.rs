//! Random words, checked against identities and against the error bounds.

use fastrand::Rng;

use super::{fraction, integral, letter, number};
use crate::arith::Scalar;
use crate::numeric::integrals::Integrals;
use crate::numeric::rational::{abs, distance, is_less, power_of_ten};
use crate::numeric::{Letter, Side, evaluate, path};

/// None is a root of a letter.
const POINTS: [&str; 6] = ["1/3", "99/100", "-4/5", "7/4", "-5/2", "12"];

fn random_word(rng: &mut Rng, longest: usize) -> Vec<Letter> {
    let poles: [&[i64]; 7] =
        [&[0, 1], &[0, 1], &[-1, 1], &[2, 1], &[1, 1, 1], &[-2, 0, 1], &[-1, -1, 0, 1]];
    let length = rng.usize(1..=longest);
    let mut random_letter = || {
        let pole = poles[rng.usize(..poles.len())];
        letter(rng.usize(..pole.len() - 1), pole)
    };
    (0..length).map(|_| random_letter()).collect()
}

fn shuffles(u: &[Letter], v: &[Letter]) -> Vec<Vec<Letter>> {
    if u.is_empty() || v.is_empty() {
        return vec![[u, v].concat()];
    }
    let starting_with = |u: &[Letter], v: &[Letter]| -> Vec<_> {
        shuffles(&u[1..], v).iter().map(|rest| [&u[..1], rest].concat()).collect()
    };
    [starting_with(u, v), starting_with(v, u)].concat()
}

/// With at most simple poles at 0, the constant term is multiplicative.
#[test]
fn products_are_shuffles() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..30 {
        let (u, v) = (random_word(&mut rng, 2), random_word(&mut rng, 2));
        let point = fraction(POINTS[rng.usize(..POINTS.len())]);
        let sum = shuffles(&u, &v).iter().map(|word| integral(word)).reduce(|f, g| f.plus(g));
        let [(a, b), (c, d), (re, im)] = [integral(&u), integral(&v), sum.unwrap()].map(|f| {
            let value = evaluate(&f, &point, 30, Some(Side::Above)).unwrap();
            (number(&value.real), number(&value.imaginary))
        });
        let error =
            &distance(&(&(&a * &c) - &(&b * &d)), &re) + &distance(&(&(&a * &d) + &(&b * &c)), &im);
        let tolerance = &(&abs(&re) + &abs(&im)) * &power_of_ten(-28);
        assert!(is_less(&error, &tolerance), "{u:?} and {v:?} at {point}");
    }
}

/// Guard bits would hide a radius that is too small, so this looks at the balls themselves.
#[test]
fn a_coarse_ball_holds_the_fine_value() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..60 {
        let f = integral(&random_word(&mut rng, 4));
        let integrals = Integrals::new(&f);
        // A long point makes the kernels round their coefficients.
        let nudge = if rng.bool() { power_of_ten(-60) } else { Scalar::ZERO };
        let point = &Scalar::from(fraction(POINTS[rng.usize(..POINTS.len())])) + &nudge;
        let path = path::plan(&integrals.poles, &Scalar::ZERO, &point);
        let (precision, extra) = (rng.usize(20..200), 100);
        let [coarse, fine] = [precision, precision + extra].map(|precision| {
            let mut values = integrals.initial_values(precision);
            integrals.continue_along(&path, &mut values, precision);
            values
        });
        for (coarse, fine) in coarse.iter().zip(fine) {
            let mut error = fine.centre.shift_right(extra);
            error -= &coarse.centre;
            assert!(error.lower_modulus() <= coarse.radius, "{f:?} at {point:?}");
        }
    }
}
