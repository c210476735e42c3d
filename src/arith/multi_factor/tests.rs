use dashu_int::IBig;
use fastrand::Rng;

use super::{factor, gcd};
use crate::arith::multi_poly::{Monomial, MultiPoly};

/// The number of terms, the variables, the degree in each, and the bits of a coefficient. The
/// last two shapes cannot be packed.
const SHAPES: [(usize, usize, u32, usize); 6] =
    [(12, 6, 4, 6), (4, 4, 18, 4), (30, 3, 3, 3), (5, 3, 3, 150), (6, 18, 1, 4), (3, 12, 25, 4)];

fn sparse(random: &mut Rng, shape: (usize, usize, u32, usize)) -> MultiPoly {
    let (terms, variables, degree, bits) = shape;
    (0..terms).fold(MultiPoly::one(), |sum, _| {
        let monomial = Monomial::new((0..variables).map(|_| random.u32(..=degree)));
        let coefficient = (IBig::from(random.i64(-8..8)) << (bits - 3)) + random.i64(1..3);
        sum + MultiPoly::term(monomial, coefficient)
    })
}

#[test]
fn products_agree_with_values_and_divide_again() {
    let random = &mut Rng::with_seed(1);
    for shape in SHAPES {
        let [f, g] = [&sparse(random, shape) * &sparse(random, shape), sparse(random, shape)];
        let point: Vec<_> = (0..shape.1).map(|_| random.i64(-99..99)).collect();
        let product = &f * &g;
        assert!(product.terms().is_sorted_by(|s, t| s.0 > t.0));
        assert_eq!(product.evaluate(&point), f.evaluate(&point) * g.evaluate(&point));
        assert_eq!(product.exact_quotient(&f), Some(g));
        assert_eq!((product + MultiPoly::variable(1)).exact_quotient(&f), None);
    }
}

#[test]
fn long_products_are_powers() {
    let base = (0..5).fold(MultiPoly::one(), |sum, v| sum + MultiPoly::variable(v).pow(3));
    assert_eq!(&base.pow(5) * &base.pow(6), base.pow(11));
}

#[test]
fn planted_sparse_factors_are_found() {
    let random = &mut Rng::with_seed(2);
    for shape in SHAPES.repeat(2) {
        let parts = [(); 2].map(|()| sparse(random, shape));
        let mut expected: Vec<_> = parts.iter().flat_map(factor).collect();
        expected.sort();
        assert_eq!(factor(&(&parts[0] * &parts[1])), expected);
    }
}

#[test]
fn a_planted_gcd_is_found() {
    let random = &mut Rng::with_seed(3);
    for shape in SHAPES {
        let [common, f] = [(); 2].map(|()| sparse(random, shape).primitive().1);
        // f and f + 1 are coprime, and so are these cofactors.
        let left = &common * &f;
        let right = left.clone() + MultiPoly::one();
        assert_eq!(gcd([&(&common * &left), &(&common * &right)]), common);
        assert_eq!(gcd([&left, &(&common * &(f + MultiPoly::one()))]), common);
    }
}
