//! Whether poles and exponents that differ in their normal forms differ as numbers.
//!
//! The independence of distinct terms rests on that, and only roots of rationals have a normal
//! form that is proved to be the only one.

use super::Anatomy;
use crate::arith::{Poly, Scalar};
use crate::limits;
use crate::numeric::is_nonzero;
use crate::rings::{Factor, Quotient};

fn is_algebraic(p: &Poly) -> bool {
    p.coefficients().iter().all(Scalar::is_algebraic)
}

fn cannot_vanish(p: &Poly) -> bool {
    p.coefficients().iter().any(|c| is_nonzero(c) == Some(true))
}

/// Whether digits confirm each step of Euclid's algorithm.
fn has_certain_gcd(p: &Poly, q: &Poly) -> bool {
    let (mut p, mut q) = (p.clone(), q.clone());
    while !q.is_zero() {
        if is_nonzero(&q.leading()) != Some(true) {
            return false;
        }
        let rest = p.div_rem(&q).1;
        p = std::mem::replace(&mut q, rest);
    }
    true
}

/// Whether `differ` holds for all distinct items of which one is in doubt.
fn all_differ<T: PartialEq>(
    all: &[T],
    is_plain: impl Fn(&T) -> bool,
    differ: impl Fn(&T, &T) -> bool,
) -> bool {
    let is_apart = |a: &T| all.iter().inspect(|_| limits::tick()).all(|b| a == b || differ(a, b));
    all.iter().enumerate().all(|(k, a)| is_plain(a) || all[..k].contains(a) || is_apart(a))
}

impl Anatomy {
    /// Whether digits tell its poles apart, and its exponents.
    pub fn has_distinct_terms(&self) -> bool {
        let (mut poles, mut powers) = (vec![Poly::monomial(Scalar::ONE, 1)], vec![Scalar::ZERO]);
        let mut exponents = vec![[Poly::zero(), Poly::one()]];
        poles.extend(self.quotients().flat_map(|own| &own.denominator).map(|pole| pole.0.clone()));
        for factor in self.functions() {
            match factor {
                Factor::Exponential(g) => {
                    exponents.push([g.numerator.clone(), g.expanded_denominator()])
                }
                Factor::Power(Quotient { numerator, .. }, e) => {
                    poles.push(numerator.monic());
                    powers.push(e.clone());
                }
                Factor::Geometric(z) => powers.extend([z.clone(), Scalar::ONE]),
                _ => {}
            }
        }
        all_differ(&poles, is_algebraic, |p, q| {
            has_certain_gcd(p, q) && has_certain_gcd(p, &p.derivative())
        }) && all_differ(&powers, Scalar::is_algebraic, |a, b| is_nonzero(&(a - b)) == Some(true))
            && all_differ(
                &exponents,
                |g| g.iter().all(is_algebraic),
                |[a, b], [c, d]| cannot_vanish(&(&(a * d) - &(b * c))),
            )
    }
}
