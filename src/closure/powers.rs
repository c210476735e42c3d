//! Exponentials, and powers whose exponent is a constant.

use std::collections::BTreeMap;

use super::constants::ConstantMonomial;
use super::{Closure, Element};
use crate::arith::{Poly, Scalar, residues};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::Expr;
use crate::limits::{self, Limit};
use crate::numeric::is_nonzero;
use crate::rings::{Basis, Vector};

/// An element of the base ring plus the integral of a rational function.
pub struct Logarithms {
    rest: Vector,
    /// The numerator over each simple pole of the integrand.
    pub poles: BTreeMap<Poly, Poly>,
}

impl Closure {
    /// An element of a `kind` that only some rings have.
    fn member(&mut self, f: Option<Result<Vector>>, kind: &str) -> Result<Element> {
        let f = f.filter(|_| !self.is_rational).unwrap_or_else(|| {
            Err(Diagnostic::error(format!("the ring `{}` has no {kind}", self.ring_name))
                .hint("leave the `ring` out, or choose `hyperexponential`"))
        });
        let f = f.and_then(|f| self.require_member(&f).map(|()| Element::embed(&f)));
        f.map_err(|error| {
            if error.cause == Cause::Essential { error } else { error.caused_by(Cause::NotInRing) }
        })
    }

    pub fn exponential(&mut self, g: &Vector) -> Result<Element> {
        if let Some(constant) = g.multiple_of(&Basis::ONE) {
            return Ok(constant.exponential().into());
        }
        if g.iter()
            .any(|(basis, c)| *basis != Basis::ONE && c.is_determinate() && is_nonzero(c).is_none())
        {
            return Err(Diagnostic::error(
                "cannot decide whether a coefficient of this exponent is 0",
            )
            .hint("its digits vanish as far as they were computed")
            .caused_by(Cause::Undecided));
        }
        let exponential = self.ring.exponential(g);
        self.member(exponential, "exponentials or sines")
    }

    /// The principal power of a nonzero f, for an exponent that is no integer.
    pub fn constant_power(&mut self, f: &Vector, exponent: &Scalar) -> Result<Element> {
        if let Some(power) = f.multiple_of(&Basis::ONE).and_then(|base| base.raise(exponent)) {
            return Ok(power.into());
        }
        let power = self.ring.power(f, exponent);
        self.member(power, "roots or powers whose exponent is no integer")
    }

    /// exp(g)·∏ pᵉ, where each p is x or does not vanish at 0. Under an exponent that is no integer
    /// it is scaled to start with 1.
    pub fn hyperexponential(&mut self, g: &Vector, powers: &[(Poly, Scalar)]) -> Result<Element> {
        let mut factors = vec![(self.exponential(g)?, 1)];
        for (p, e) in powers.iter().filter(|power| !power.1.is_zero()) {
            self.variable()?;
            let mut base = |p: &Poly| self.ring.polynomial(p).expect("the ring has a variable");
            if e.to_rational().is_some_and(|e| e.is_integer()) {
                let whole = e.to_i64().unwrap_or_else(|| limits::exceed(Limit::Degree));
                limits::require(Limit::Degree, whole.unsigned_abs() as f64);
                factors.push((Element::embed(&base(p)), whole));
            } else {
                let base = base(&p.unit());
                factors.push((self.constant_power(&base, e)?, 1));
            }
        }
        self.power_product(factors.iter().map(|(f, exponent)| (f, *exponent)))
    }

    /// g, if its only integrals are logarithms and arctangents, with constant coefficients.
    pub fn logarithms(&self, g: &Element) -> Option<Logarithms> {
        let (mut rest, mut poles) = (Vec::new(), BTreeMap::<Poly, Poly>::new());
        for (key, c) in g.iter() {
            match key.word[..] {
                _ if key.monomial != ConstantMonomial::ONE => return None,
                [] => rest.push((key.basis, c.clone())),
                [letter] if key.basis == Basis::ONE && !self.is_discrete() => {
                    let mut letter = self.ring.quotient(&self.integrand(letter))?;
                    let numerator = poles.entry(letter.denominator.pop()?.0).or_default();
                    *numerator = &*numerator + &letter.numerator.scale(c);
                }
                _ => return None,
            }
        }
        Some(Logarithms { rest: rest.into_iter().collect(), poles })
    }

    /// Each residue of the integrand becomes an exponent.
    pub fn exponential_of_logarithms(&mut self, g: &Logarithms) -> Result<Element> {
        let mut powers = Vec::new();
        for (p, numerator) in &g.poles {
            let (share, rest) = numerator.div_rem(&p.derivative());
            if rest.is_zero() {
                powers.push((p.unit(), share.leading()));
                continue;
            }
            let residues = residues(numerator, p).ok_or_else(|| {
                let p = Expr::sum(self.names.polynomial(&p.primitive().1, 0));
                Diagnostic::error(format!(
                    "this exponential needs the roots of `{p}`, which are not known"
                ))
                .hint("`series` expands it")
                .caused_by(Cause::NotInRing)
            })?;
            powers.extend(residues.into_iter().map(|(root, e)| (Poly::line(&root).unit(), e)));
        }
        self.hyperexponential(&g.rest, &powers)
    }
}
