//! A hyperexponential term, as an element of the ring.

use super::elements::polynomial;
use super::operator::Ratio;
use crate::arith::{Poly, Scalar, irreducibles};
use crate::closure::{Closure, Element};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Expr, Node};
use crate::limits::{self, Limit};
use crate::rings::Vector;

/// exp(`exponent`)·∏ pᵉ, up to a constant factor.
pub struct Hyperexponential {
    pub exponent: Ratio,
    pub powers: Vec<(Poly, Scalar)>,
}

fn in_base_ring(f: &Element) -> Vector {
    f.as_base().expect("a rational function has no integral")
}

fn whole(exponent: &Scalar) -> Option<i64> {
    exponent.to_rational().filter(|n| n.is_integer())?;
    let exponent = exponent.to_i64().unwrap_or(i64::MAX);
    limits::require(Limit::Degree, exponent.unsigned_abs() as f64);
    Some(exponent)
}

fn foreign_power(p: &Poly, exponent: &Scalar, closure: &Closure) -> Diagnostic {
    let names = &closure.names;
    let power = Expr::from(Node::Power(Expr::sum(names.polynomial(p, 0)), names.scalar(exponent)));
    Diagnostic::error(format!("a solution has the factor `{power}`, which is not in the ring"))
        .hint("the ring has real powers of polynomials whose coefficients hold no roots")
        .caused_by(Cause::NotInRing)
}

impl Hyperexponential {
    pub fn exponent(&self, closure: &mut Closure) -> Result<Element> {
        let [above, below] =
            [&self.exponent.above, &self.exponent.below].map(|p| polynomial(p, closure));
        closure.power_product([(&above?, 1), (&below?, -1)])
    }

    /// The term if `sign` is 1, and its reciprocal if that is −1.
    pub fn element(&self, sign: i64, closure: &mut Closure) -> Result<Element> {
        let mut factors = Vec::new();
        // Each irreducible with its exponent, and the degree that its parts have yet to cover.
        let mut radicands: Vec<(Poly, Scalar, usize)> = Vec::new();
        for (p, exponent) in self.powers.iter().filter(|power| !power.1.is_zero()) {
            let mut rest = exponent.clone();
            if whole(exponent).is_none() {
                let irreducible = irreducibles(p).swap_remove(0);
                let known = radicands.iter().position(|own| own.0 == irreducible);
                let place = known.unwrap_or_else(|| {
                    radicands.push((irreducible.clone(), exponent.clone(), irreducible.degree()));
                    radicands.len() - 1
                });
                rest -= &radicands[place].1;
                radicands[place].2 -= p.degree();
            }
            let rest = whole(&rest).ok_or_else(|| foreign_power(p, exponent, closure))?;
            factors.push((polynomial(p, closure)?, sign * rest));
        }
        for (p, exponent, missing) in radicands {
            if missing > 0 || !exponent.is_real() {
                let part = self
                    .powers
                    .iter()
                    .find(|power| power.1 == exponent && p.div_rem(&power.0).1.is_zero());
                return Err(foreign_power(part.map_or(&p, |part| &part.0), &exponent, closure));
            }
            // It is then positive near 0, and no constant has to be raised.
            let at_zero = Some(p.coefficient(0)).filter(|c| !c.is_zero()).unwrap_or(Scalar::ONE);
            let base = in_base_ring(&polynomial(&p.scale(&at_zero.inverse()), closure)?);
            factors.push((closure.constant_power(&base, &(&exponent * &sign.into()))?, 1));
        }
        let exponent = in_base_ring(&self.exponent(closure)?.scale(&sign.into()));
        factors.push((closure.exponential(&exponent)?, 1));
        closure.power_product(factors.iter().map(|(f, exponent)| (f, *exponent)))
    }
}
