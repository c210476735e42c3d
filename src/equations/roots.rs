//! Common divisors and roots of polynomials over any scalars.

use crate::arith::{Exponent, Poly, Scalar};
use crate::{arith, limits};

/// Monic, or 0 if both are.
pub fn gcd(a: &Poly, b: &Poly) -> Poly {
    let (mut a, mut b) = (a.clone(), b.monic());
    while b.degree() > 0 {
        limits::tick();
        let rest = a.div_rem(&b).1.monic();
        a = std::mem::replace(&mut b, rest);
    }
    if b.is_zero() { a.monic() } else { b }
}

/// One of the square roots of a single term.
fn square_root(square: &Scalar) -> Option<Scalar> {
    if square.is_zero() { Some(Scalar::ZERO) } else { square.fractional_power(Exponent::new(1, 2)) }
}

/// All roots of a monic divisor of an irreducible.
fn roots_of_part(part: &Poly, irreducible: &Poly) -> Option<Vec<Scalar>> {
    let centre = &part.coefficient(1) * &Scalar::ratio(-1, 2);
    match part.degree() {
        1 => Some(vec![-&part.coefficient(0)]),
        2 if let Some(root) = square_root(&(&(&centre * &centre) - &part.coefficient(0))) => {
            Some(vec![&centre + &root, &centre - &root])
        }
        _ => {
            let all = arith::roots(irreducible)?.into_iter();
            Some(all.filter(|root| part.evaluate(root).is_zero()).collect())
        }
    }
}

/// The distinct roots of a nonzero polynomial that are scalars, and a factor whose roots are not.
pub fn roots(f: &Poly) -> (Vec<Scalar>, Option<Poly>) {
    if f.degree() == 1 {
        return (vec![-&(&f.coefficient(0) / &f.leading())], None);
    }
    let (mut found, mut unsolved) = (Vec::new(), None);
    for irreducible in arith::irreducibles(f) {
        let part = if f.has_symbols() { gcd(f, &irreducible) } else { irreducible.clone() };
        match roots_of_part(&part, &irreducible) {
            Some(roots) => found.extend(roots),
            None => unsolved = Some(part),
        }
    }
    (found, unsolved)
}
