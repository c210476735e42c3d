//! Exponentials and powers as elements, and their series at 0.

use super::Hyperexponential;
use super::grades::{Grade, lines};
use super::subrings::Subring;
use crate::arith::{Component, Poly, Scalar, irreducibles};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Expr, Operator};
use crate::rings::fractions::{Atom, PartialFractions};
use crate::rings::{BaseRing, Quotient, Vector};
use crate::series::{Order, Series};

/// r as a constant times whole powers of the bases that grades have, if their roots are known.
fn bases(r: &Quotient) -> Option<(Scalar, Vec<(Poly, Scalar)>)> {
    let (mut rest, mut powers) = (r.numerator.clone(), Vec::new());
    let has_roots = r.numerator.monic().has_roots();
    for p in irreducibles(&r.numerator) {
        let lines = has_roots.then(|| lines(&p)).flatten();
        for base in [p.unit()].into_iter().chain(lines.into_iter().flatten()) {
            let count;
            (count, rest) = rest.divide_out(&base);
            powers.extend((count > 0).then(|| (base, count.into())));
        }
    }
    let mut scale = Some(rest.leading()).filter(|_| rest.degree() == 0)?;
    for (p, m) in &r.denominator {
        scale = &scale * &p.unit().leading().pow(*m as u64);
        powers.push((p.unit(), -&Scalar::from(*m)));
    }
    powers.iter().all(|(p, _)| p.degree() == 1 || p.is_real()).then_some((scale, powers))
}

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

    /// Of one term whose grade is real. The first coefficient at 0⁺ gets its principal power.
    pub(super) fn raise(&mut self, f: &Vector, exponent: &Scalar) -> Result<Vector> {
        let parts = self.parts(f);
        let refusal = |reason: &str, hint: &str| {
            let f = Expr::sum(self.terms(f));
            Diagnostic::error(format!("this power of `{f}` is not in the ring: {reason}"))
                .hint(hint)
        };
        let hint = "a base is one term r*exp(g)*p^e; `series` expands other powers";
        let Some((&grade, r)) = parts.first_key_value().filter(|_| parts.len() == 1) else {
            return Err(refusal("its base is a sum of unlike terms", hint));
        };
        if self.turn(grade).is_some() {
            let hint = "multiply the exponents, if that is the branch that you mean";
            return Err(refusal("its base winds about 0", hint));
        }
        let (scale, factors) = bases(&self.space.fractions.quotient(r))
            .ok_or_else(|| refusal("it needs the roots of its base, which are not known", hint))?;
        let Grade { exponent: g, powers } = self.grades.all[grade].clone();
        let powers: Vec<_> =
            powers.into_iter().chain(factors).map(|(p, e)| (p, &e * exponent)).collect();
        if powers.iter().any(|power| power.1.real_part().floor().is_none()) {
            let hint =
                "its real part is made of rational numbers, roots, π, `ln`, `exp` and parameters";
            return Err(refusal("the whole part of its exponent is not known, or too large", hint));
        }
        let scale = scale.raise(exponent).ok_or_else(|| {
            let scale = self.space.names.scalar(&scale);
            let reason =
                format!("that of its first coefficient `{scale}` is not among the constants");
            refusal(&reason, "take that factor out")
        })?;
        Ok(self.term(g.scale(exponent), powers, &scale))
    }

    fn without_series(&self, real_grade: u32, reason: &str) -> Diagnostic {
        let written = match &self.subring {
            Subring::Radical(_, written) => Expr::apply(Operator::SQRT, [written.clone()]),
            _ => Expr::sum(self.written(&[(real_grade, PartialFractions::unit(Atom::ONE))])),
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
        let rate = self.grades.rates[grade as usize].iter().filter(|term| !is_at_zero(&term.0));
        let rate = fractions.quotient(&rate.cloned().collect());
        let order = powers.iter().find(|power| power.0.coefficient(0).is_zero());
        let order = order.map_or(Scalar::ZERO, |power| power.1.clone());
        // A sine starts where its angle does.
        let angle = Series::polynomial(&rate.numerator.map(Scalar::imaginary_part)).valuation();
        let delay = angle.filter(|_| wave == Some(Component::Imaginary) && order.is_real());
        let regular = Series::with_logarithmic_derivative(
            &start * &wave.map_or(Scalar::ONE, Component::weight),
            (&rate.numerator, &rate.expanded_denominator()),
            terms + delay.map_or(0, |order| order + 1),
        );
        let series = regular.multiply(&Series::term(Scalar::ONE, Order::new(&order)));
        Ok(if wave.is_some() { Series::sum([&series, &series.conjugate()]) } else { series })
    }
}
