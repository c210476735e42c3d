use fastrand::Rng;

use super::{Exponent, Scalar, Symbol};
use crate::arith::{Poly, partial_fractions};

fn root(n: i64, numerator: i64, denominator: i64) -> Scalar {
    Scalar::from(n).fractional_power(Exponent::new(numerator, denominator)).unwrap()
}

fn sample(rng: &mut Rng) -> Scalar {
    let (pi, a) = (Scalar::pi(), Scalar::parameter(0));
    let atoms = [Scalar::i(), root(2, 1, 2), root(3, 1, 3), pi.inverse(), pi, a, Scalar::ONE];
    Scalar::sum((0..2).map(|_| &atoms[rng.usize(..atoms.len())] * &Scalar::from(rng.i64(1..5))))
}

#[test]
fn they_form_a_field_with_one_form_for_each_value() {
    let mut rng = Rng::with_seed(9);
    for _ in 0..60 {
        let [a, b, c] = [(); 3].map(|()| sample(&mut rng));
        assert_eq!(&(&a / &b) * &b, a);
        assert_eq!(&(&a + &c) / &b, &(&a / &b) + &(&c / &b));
        assert_eq!((&a * &b).conjugate(), &a.conjugate() * &b.conjugate());
        assert_eq!(&a.real_part() + &(&Scalar::i() * &a.imaginary_part()), a);
        let slope = &(&(&a.derivative(0) * &b) - &(&a * &b.derivative(0))) / &b.pow(2);
        assert_eq!((&a / &b).derivative(0), slope);
        let at = |s: &Scalar| s.substitute(&[root(5, 1, 2)]).unwrap();
        assert_eq!(at(&(&a / &b)), &at(&a) / &at(&b));
    }
}

#[test]
fn roots_of_sums_divide() {
    let (mut rng, inner) = (Rng::with_seed(2), root(17, 1, 2));
    let logarithm = Scalar::symbol(Symbol::Logarithm(&inner + &5_i64.into()));
    let outer = (&logarithm * &Scalar::ratio(1, 2)).exponential();
    let atoms = [&inner * &outer, inner, outer, root(2, 1, 2), Scalar::i(), Scalar::ONE];
    for _ in 0..30 {
        let sum =
            Scalar::sum((0..3).map(|_| &atoms[rng.usize(..atoms.len())] * &rng.i64(1..5).into()));
        assert_eq!(&sum * &sum.inverse(), Scalar::ONE);
    }
}

#[test]
fn roots_are_principal() {
    assert_eq!(root(8, 1, 2), &root(2, 1, 2) * &Scalar::from(2_i64));
    assert_eq!(root(-4, 1, 2), &Scalar::i() * &Scalar::from(2_i64));
    assert_eq!(root(-8, 1, 3), &Scalar::ONE + &root(-3, 1, 2));
    assert_eq!(root(12, -2, 5).pow(5), Scalar::ratio(1, 144));
    assert_eq!(root(-1, 1, 12).pow(6), Scalar::i());
    assert_eq!((&root(2, 1, 2) + &Scalar::ONE).inverse(), &root(2, 1, 2) - &Scalar::ONE);
    assert_eq!(Scalar::from(-1_i64).fractional_power(Exponent::new(1, 5)), None);
}

#[test]
fn a_denominator_may_lose_its_first_term() {
    let (a, pi) = (Scalar::parameter(0), Scalar::pi());
    assert_eq!((&a + &pi).inverse().substitute(&[Scalar::ZERO]), Some(pi.inverse()));
    assert_eq!((&a - &pi).inverse().substitute(&[pi]), None);
}

#[test]
fn polynomials_over_them_factor_and_decompose() {
    let mut rng = Rng::with_seed(4);
    let linear = |root: Scalar| Poly::new(vec![root, Scalar::ONE]);
    let factors = [(linear(Scalar::ONE), 1), (linear(Scalar::pi()), 2)];
    let whole = &factors[0].0 * &factors[1].0.pow(2);
    assert_eq!(whole.scale(&Scalar::pi()).factor(), factors);
    for _ in 0..10 {
        let f = Poly::new((0..3).map(|_| sample(&mut rng)).collect());
        let (content, rest) = f.primitive();
        assert_eq!(rest.scale(&content), f);
        assert_eq!(f.pow(3), &(&f * &f) * &f);
        assert!(f.conjugates().is_none_or(|others| (&f * &others).conjugates().is_none()));
        let (_, parts) = partial_fractions(&f, &factors);
        let over = |part: &Poly, p: &Poly| part * &whole.div_rem(p).0;
        let double = &over(&parts[1][0], &factors[1].0) + &over(&parts[1][1], &factors[1].0.pow(2));
        assert_eq!(&over(&parts[0][0], &factors[0].0) + &double, f);
    }
}
