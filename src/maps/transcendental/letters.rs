//! A letter of the ring, in the form in which constants hold it.

use crate::arith::{Component, Integrand, Poly, Scalar};
use crate::closure::Shape;
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::numeric;
use crate::rings::{Factor, Quotient, Summand};

/// `shape` is `scale`·`integrand`.
#[derive(Clone, PartialEq)]
pub struct Letter<'a> {
    pub shape: &'a Shape,
    pub scale: Scalar,
    pub integrand: Integrand,
}

pub fn scale(word: &[Letter]) -> Scalar {
    word.iter().fold(Scalar::ONE, |product, letter| &product * &letter.scale)
}

/// A letter as a number times an integrand, if it is hyperexponential.
pub fn integrand_of(shape: &Shape) -> Option<(Scalar, Integrand)> {
    Letter::read(shape).map(|letter| (letter.scale, letter.integrand))
}

/// pᵉ as a real number times the power of a polynomial that is positive at 0, with integer
/// coefficients if it can have them.
fn plain_power(p: &Poly, e: &Scalar) -> Option<(Scalar, Poly)> {
    let unit = p.unit();
    let is_rational = e.is_real() && unit.coefficients().iter().all(Scalar::is_rational);
    let content = if is_rational { unit.primitive().0 } else { Scalar::ONE };
    let content = if content.is_negative() { -&content } else { content };
    Some(((&p.coefficient(0) * &content).raise(e)?, unit.scale(&content.inverse())))
}

impl Letter<'_> {
    pub fn new(shape: &Shape) -> Result<Letter<'_>> {
        Letter::read(shape).ok_or_else(|| {
            Diagnostic::error("this nested integral cannot be taken to another point")
                .hint("its letters must be made of rational functions, powers and exponentials")
                .caused_by(Cause::NotInRing)
        })
    }

    fn read(shape: &Shape) -> Option<Letter<'_>> {
        let Summand { coefficient: Quotient { numerator, denominator }, factors } =
            shape.first()?;
        let (mut order, mut scale) = (Scalar::from(numerator.degree()), numerator.leading());
        let mut powers: Vec<(Poly, Scalar)> = Vec::new();
        let mut integrand = Integrand::algebraic(Vec::new());
        // A second summand is the conjugate of the first.
        if shape.len() > 1 {
            let wave = if scale.is_real() { Component::Real } else { Component::Imaginary };
            (integrand.wave, scale) = (Some(wave), &scale / &wave.weight());
        }
        for (factor, multiplicity) in factors {
            match factor {
                Factor::Exponential(g) => {
                    integrand.exponent = [g.numerator.clone(), g.expanded_denominator()]
                }
                _ => powers.push(
                    factor.as_power().map(|(p, e)| (p.clone(), &e * &(*multiplicity).into()))?,
                ),
            }
        }
        powers.extend(denominator.iter().map(|(p, m)| (p.clone(), -&Scalar::from(*m))));
        let mut merged: Vec<(Poly, Scalar)> = Vec::new();
        for (p, e) in powers {
            let is_plain = |p: &Poly| p.is_real() && !p.has_roots() && e.to_i64().is_none();
            match merged.iter_mut().find(|own| own.1 == e && is_plain(&own.0) && is_plain(&p)) {
                _ if p.coefficient(0).is_zero() => order += &Some(e).filter(|_| p.degree() == 1)?,
                Some(own) => own.0 = &own.0 * &p,
                None => merged.push((p, e)),
            }
        }
        integrand
            .powers
            .extend((!order.is_zero()).then(|| (Poly::monomial(Scalar::ONE, 1), order)));
        for (p, e) in merged {
            let (factor, base) = plain_power(&p, &e)?;
            scale = &scale * &factor;
            integrand.powers.push((base, e));
        }
        Some(Letter { shape, scale, integrand })
    }

    pub fn rational(&self) -> Option<numeric::Letter> {
        let Summand { coefficient, factors } = &self.shape[0];
        let ([], [(pole, 1)]) = (&factors[..], &coefficient.denominator[..]) else { return None };
        Some(numeric::Letter { power: coefficient.numerator.degree(), pole: pole.clone() })
    }
}
