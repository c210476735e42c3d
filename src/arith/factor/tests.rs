use fastrand::Rng;

use super::{best_reduction, factor, knapsack, log_derivative};
use crate::arith::int_poly::IntPoly;
use crate::arith::samples::{self, poly};
use crate::arith::{Poly, Scalar, integer};

fn integral(f: &Poly) -> IntPoly {
    f.to_integers().unwrap().0.primitive().1
}

/// Distinct irreducibles, and their product.
fn planted(random: &mut Rng) -> (Vec<IntPoly>, IntPoly) {
    let factors = samples::factorisation(random, 8, |random| {
        let degree = random.usize(2..8);
        samples::irreducible(random, degree)
    });
    let product = factors.iter().fold(Poly::one(), |product, (p, _)| &product * p);
    (factors.iter().map(|(p, _)| integral(p)).collect(), integral(&product))
}

#[test]
fn the_lattice_alone_finds_planted_factors() {
    let random = &mut Rng::with_seed(1);
    for (expected, f) in (0..80).map(|_| planted(random)).filter(|(parts, _)| parts.len() > 1) {
        let reduction = best_reduction(&f).unwrap();
        let found = knapsack::recombine(&f, reduction.field(), &reduction.factors()).unwrap();
        assert_eq!(found.len(), expected.len(), "{f:?}");
        assert!(expected.iter().all(|g| found.contains(g)), "{f:?}");
    }
}

#[test]
fn logarithmic_derivatives_keep_within_their_bounds() {
    let random = &mut Rng::with_seed(2);
    for (factors, f) in (0..80).map(|_| planted(random)).filter(|(parts, _)| !parts.is_empty()) {
        let bounds = log_derivative::coefficient_bits(&f);
        for g in factors.iter().chain([&f]) {
            let derivative = &g.derivative() * &f.exact_quotient(g).unwrap();
            for (c, bound) in derivative.coefficients().iter().zip(&bounds) {
                assert!(integer::bits(c) <= *bound, "{g:?} in {f:?}");
            }
        }
    }
}

#[test]
fn many_modular_factors_do_not_stall() {
    let [f, g] = [[2, 3, 5, 7, 11, 13], [2, 3, 5, 7, 11, 17]].map(|p| samples::swinnerton_dyer(&p));
    let g = samples::compose(&g, &poly(&[1, 2]));
    let found = factor(&integral(&(&f * &g)));
    assert_eq!(found.len(), 2);
    assert!([f, g].iter().all(|part| found.contains(&(integral(part), 1))));

    // The roots of x^n + 1 have the orders that divide 2n and not n.
    for n in [240, 360] {
        let f = &Poly::monomial(Scalar::ONE, n) + &Poly::one();
        let orders = (1..=2 * n).filter(|d| 2 * n % d == 0 && n % d != 0);
        assert_eq!(factor(&integral(&f)).len(), orders.count());
    }
}
