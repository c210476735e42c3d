//! The bounds of a walk, without the guard bits that would hide a fault in them.

use fastrand::Rng;

use super::term::Term;
use crate::arith::{Integrand, Poly, Scalar};
use crate::numeric::Enclosures;

fn letter(rng: &mut Rng) -> Term {
    let poly = |c: &[i64]| Poly::new(c.iter().map(|&c| c.into()).collect());
    let root = Scalar::from(2_i64).raise(&Scalar::ratio(1, 2)).unwrap();
    let bases = [
        poly(&[0, 1]),
        poly(&[1, -1]),
        poly(&[3, 0, -4, 0, 1]),
        poly(&[1, 3, 5]),
        Poly::new(vec![Scalar::ONE, root.clone()]),
        Poly::new(vec![Scalar::ONE, Scalar::i()]),
    ];
    let exponents =
        [(-1_i64).into(), Scalar::ratio(-1, 2), Scalar::ratio(7, 3), Scalar::i(), -&root];
    let rates = [Poly::zero(), poly(&[0, -9]), poly(&[0, 0, 4]), poly(&[0, 5]).scale(&Scalar::i())];
    let powers = (0..rng.usize(..3)).map(|_| {
        (bases[rng.usize(..bases.len())].clone(), exponents[rng.usize(..exponents.len())].clone())
    });
    let powers = powers.collect();
    let exponent = [rates[rng.usize(..rates.len())].clone(), Poly::one()];
    Term::of(&Integrand { powers, exponent, wave: None })
}

#[test]
fn a_disc_holds_the_value_that_more_precision_gives() {
    let (rng, mut numbers) = (&mut Rng::with_seed(1), Enclosures::default());
    let (rough, fine, mut narrow) = (160, 400, 0);
    for _ in 0..40 {
        let word: Vec<_> = (0..rng.usize(1..=3)).map(|_| letter(rng)).collect();
        let end = Scalar::ratio(rng.i64(1..23), 23);
        let [wide, close] =
            [rough, fine].map(|bits| numbers.carried(&word, &end, false, bits).unwrap());
        for (wide, close) in wide.values.iter().zip(close.values) {
            let mut gap = close.rounded(fine - rough);
            gap -= wide;
            assert!(!gap.excludes_zero());
            narrow += usize::from(wide.radius.to_f64().value() < 2_f64.powi(100));
        }
    }
    assert!(narrow > 80, "only {narrow} discs say anything");
}
