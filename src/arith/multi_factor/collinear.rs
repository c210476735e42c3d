//! Polynomials whose exponents lie on a line, such as x⁸ − a² or any in one variable.
//!
//! Such a polynomial is g(t) times a monomial, where t is a quotient of monomials that is not a
//! power. An invertible change of monomials makes t a variable, so the factors are those of g.

use dashu_int::IBig;

use super::Factors;
use crate::arith::factor;
use crate::arith::int_poly::IntPoly;
use crate::arith::multi_poly::{Monomial, MultiPoly};

/// The factors of a primitive polynomial that no variable divides, if it has this shape.
pub fn factor(f: &MultiPoly) -> Option<Factors> {
    let (high, low) = (&f.terms().first()?.0, &f.terms().last()?.0);
    let degree = high.powers().chain(low.powers()).fold(0, |g, (_, e)| num_integer::gcd(g, e));
    let root = |monomial: &Monomial| Monomial::new(monomial.exponents().iter().map(|e| e / degree));
    let (up, down) = (root(high), root(low));
    let on_line = |k: u32, degree: u32| up.pow(k).times(&down.pow(degree - k));
    let (variable, step) = up.powers().next()?;
    if high.gcd(low).degree() > 0 {
        return None;
    }
    let mut g = vec![IBig::ZERO; degree as usize + 1];
    for (monomial, c) in f.terms() {
        let k = monomial.exponent(variable) / step;
        if k > degree || *monomial != on_line(k, degree) {
            return None;
        }
        g[k as usize] = c.clone();
    }
    let restore = |(p, multiplicity): (IntPoly, usize)| {
        let terms = p.coefficients().iter().zip(0..).filter(|(c, _)| !c.is_zero());
        let terms = terms.map(|(c, k)| (on_line(k, p.degree() as u32), c.clone()));
        (MultiPoly::from_terms(terms), multiplicity as u32)
    };
    Some(factor::factor(&IntPoly::new(g)).into_iter().map(restore).collect())
}
