//! Exponentials and powers as elements, and their series at 0.

use super::grades::{Grade, scaled};
use super::subrings::Subring;
use super::{Hyperexponential, Wave};
use crate::arith::Scalar;
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Expr, Operator};
use crate::rings::fractions::{Atom, PartialFractions, poles};
use crate::rings::{BaseRing, Vector};
use crate::series::{Order, Series};

impl Hyperexponential {
    pub(super) fn exp(&mut self, argument: &Vector) -> Result<Vector> {
        let g = self.space.fraction(argument).ok_or_else(|| {
            Diagnostic::error(
                "the argument of an exponential or a sine must be a rational function",
            )
            .hint("`series` expands other ones")
        })?;
        if matches!(self.subring, Subring::Exponential) {
            return self.plain_exponential(g);
        }
        let at_zero = |(atom, c): &(Atom, Scalar)| {
            let below = self.space.fractions.pole(atom.pole).coefficient(0);
            (atom.power == 0 && !below.is_zero()).then(|| c / &below.pow(atom.order as u64))
        };
        let constant = Scalar::sum(g.iter().filter_map(at_zero));
        let exponent = &g - &PartialFractions::term(Atom::ONE, constant.clone());
        Ok(self.term(exponent, [], &constant.exponential()))
    }

    /// The power that is principal at 0⁺, of one real term times a constant.
    pub(super) fn raise(&mut self, f: &Vector, exponent: &Scalar) -> Result<Vector> {
        let refusal = |this: &Self, reason: &str, hint: &str| {
            Diagnostic::error(format!(
                "this power of `{}` is not in the ring: {reason}",
                Expr::sum(this.terms(f))
            ))
            .hint(hint)
        };
        let hint = "a base is one real term r*exp(g)*p^e; `series` expands other powers";
        let parts = self.parts(f);
        let Some((&grade, r)) = parts.first_key_value().filter(|_| parts.len() == 1) else {
            return Err(refusal(self, "its base is a sum of unlike terms", hint));
        };
        if exponent.floor().is_none() {
            return Err(refusal(
                self,
                "its exponent is not real, or too large",
                "an exponent is made of rational numbers, their roots, π and parameters",
            ));
        }
        let quotient = self.space.fractions.quotient(r);
        let monic = quotient.numerator.monic();
        if monic.conjugates().is_some()
            || !self.angle(grade).is_zero()
            || self.grades.all[grade].powers.iter().any(|p| (&p.1 * exponent).floor().is_none())
        {
            return Err(refusal(
                self,
                "its base is complex, or has roots among its coefficients",
                hint,
            ));
        }
        let fractions = &mut self.space.fractions;
        let below = poles(r).into_iter().map(|(pole, m)| (pole, -(m as i64)));
        let factors: Vec<_> = fractions
            .factor(&monic)
            .into_iter()
            .map(|(pole, m)| (pole, m as i64))
            .chain(below)
            .collect();
        let scale = factors.iter().fold(quotient.numerator.leading(), |scale, &(pole, m)| {
            Some(fractions.pole(pole).coefficient(0))
                .filter(|c| !c.is_zero())
                .map_or(scale.clone(), |c| &scale * &c.power(m))
        });
        let Some(scale) = scale.raise(exponent) else {
            let reason = format!(
                "that of its first coefficient `{}` is not among the constants",
                self.space.names.scalar(&scale)
            );
            return Err(refusal(self, &reason, "take that factor out"));
        };
        let Grade { exponent: g, powers } = self.grades.all[grade].clone();
        let factors = factors.into_iter().map(|(pole, m)| (scaled(fractions.pole(pole)), m.into()));
        let powers: Vec<_> =
            powers.into_iter().chain(factors).map(|(p, e)| (p, &e * exponent)).collect();
        Ok(self.term(g.scale(exponent), powers, &scale))
    }

    fn without_series(&self, real_grade: u32, reason: &str) -> Diagnostic {
        let written = match &self.subring {
            Subring::Radical(_, written) => Expr::apply(Operator::SQRT, [written.clone()]),
            _ => Expr::sum(self.written(real_grade, &PartialFractions::unit(Atom::ONE))),
        };
        Diagnostic::error(format!("`{written}` has no series at 0: {reason}"))
            .hint("the closures `free`, `quasi`, `shuffle` and `multiplicative` need no series")
    }

    /// Right to `terms` terms from its first.
    pub(super) fn series(&self, real_grade: u32, terms: i64) -> Result<Series> {
        let ((grade, wave), fractions) = (self.real_grades[real_grade], &self.space.fractions);
        if grade == 0 {
            return Ok(Series::constant(Scalar::ONE));
        }
        let Grade { exponent, powers } = &self.grades.all[grade];
        let is_at_zero = |atom: &Atom| fractions.pole(atom.pole).coefficient(0).is_zero();
        if exponent.iter().any(|term| is_at_zero(&term.0)) {
            let error = self.without_series(real_grade, "it has an essential singularity there");
            return Err(error.caused_by(Cause::Essential));
        }
        let start =
            self.start(exponent).map_err(|reason| self.without_series(real_grade, &reason))?;
        // A sine starts where its angle does.
        let angle = (wave == Wave::Sine)
            .then(|| Series::polynomial(&fractions.quotient(&self.angle(grade)).numerator));
        let delay = angle.and_then(|angle| angle.valuation()).unwrap_or(0);
        let rate = self.grades.rates[grade as usize].iter().filter(|term| !is_at_zero(&term.0));
        let rate = fractions.quotient(&rate.cloned().collect());
        let regular = Series::with_logarithmic_derivative(
            start,
            (&rate.numerator, &rate.expanded_denominator()),
            terms + delay,
        );
        let part = |c: &Scalar| if wave == Wave::Sine { c.imaginary_part() } else { c.real_part() };
        let order = powers
            .iter()
            .find(|power| power.0.coefficient(0).is_zero())
            .map_or(0.into(), |power| Order::new(&power.1));
        Ok(regular
            .map(|c| Ok::<_, Diagnostic>(part(c)))?
            .multiply(&Series::term(Scalar::ONE, order)))
    }
}
