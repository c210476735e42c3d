//! How hyperexponential terms are written, and taken apart.

use super::grades::scaled;
use super::{Hyperexponential, Wave};
use crate::arith::{Poly, Scalar};
use crate::expr::{Expr, Operator, Term};
use crate::rings::fractions::{PartialFractions, polynomial};
use crate::rings::{Factor, Quotient};

impl Hyperexponential {
    pub(super) fn factors(&self, real_grade: u32) -> Vec<Factor> {
        let ((grade, wave), fractions) = (self.real_grades[real_grade], &self.space.fractions);
        let growth = self.grades.all[grade].exponent.map_coefficients(Scalar::real_part);
        let powers = self
            .powers(grade)
            .into_iter()
            .map(|(pole, e)| Factor::Power(scaled(fractions.pole(pole)).into(), e));
        let wave = match wave {
            Wave::None => None,
            Wave::Cosine => Some(Factor::Cosine(fractions.quotient(&self.angle(grade)))),
            Wave::Sine => Some(Factor::Sine(fractions.quotient(&self.angle(grade)))),
        };
        powers
            .chain((!growth.is_zero()).then(|| Factor::Exponential(fractions.quotient(&growth))))
            .chain(wave)
            .collect()
    }

    /// r times a real grade.
    pub(super) fn written(&self, real_grade: u32, r: &PartialFractions) -> Vec<Term> {
        let ((grade, wave), Hyperexponential { space, .. }) = (self.real_grades[real_grade], self);
        let terms = |f: &PartialFractions| space.fractions.terms(f, &space.names);
        if grade == 0 {
            return terms(r);
        }
        let term = match self.grades.all[grade].powers.is_empty() {
            true => Term::bracket(terms(r)),
            false => self.with_powers(grade, space.fractions.quotient(r)),
        };
        let growth = self.grades.all[grade].exponent.map_coefficients(Scalar::real_part);
        let wave = (wave != Wave::None).then(|| {
            (if wave == Wave::Sine { Operator::SIN } else { Operator::COS }, self.angle(grade))
        });
        let functions =
            (!growth.is_zero()).then_some((Operator::EXP, growth)).into_iter().chain(wave);
        vec![functions.fold(term, |term, (function, g)| {
            term.with_power(Expr::apply(function, [Expr::sum(terms(&g))]), 1)
        })]
    }

    /// Polynomials with one exponent share their power, which takes in whole factors of them.
    fn with_powers(&self, grade: u32, mut r: Quotient) -> Term {
        let (fractions, names) = (&self.space.fractions, &self.space.names);
        let mut groups: Vec<(Vec<&Poly>, Scalar)> = Vec::new();
        for (pole, e) in self.powers(grade) {
            match groups.iter_mut().find(|group| group.1 == e) {
                Some(group) => group.0.push(fractions.pole(pole)),
                None => groups.push((vec![fractions.pole(pole)], e)),
            }
        }
        let mut powers = Vec::new();
        for (poles, mut e) in groups {
            let mut base = poles.iter().fold(Poly::one(), |product, p| &product * &scaled(p));
            // Integer coefficients are plainer, and usually cancel a root in front.
            let content = base.primitive().0;
            let content = if content.is_negative() { -&content } else { content };
            if let Some(scale) = content.raise(&e).filter(|_| {
                content.is_rational()
                    || content.factor().1.iter().all(|(p, _)| p.monomials().len() == 1)
            }) {
                (r.numerator, base) = (r.numerator.scale(&scale), base.scale(&content.inverse()));
            }
            let order = |p: &&Poly| r.denominator.iter().find(|d| d.0 == **p).map_or(0, |d| d.1);
            let below = poles.iter().map(order).min().unwrap_or(0);
            r.denominator.iter_mut().filter(|d| poles.contains(&&d.0)).for_each(|d| d.1 -= below);
            (r.numerator, e) =
                (r.numerator.scale(&base.leading().pow(below as u64)), &e - &below.into());
            while let (quotient, rest) = r.numerator.div_rem(&base)
                && rest.is_zero()
            {
                (r.numerator, e) = (quotient, &e + &Scalar::ONE);
            }
            let mut terms = fractions.terms(&polynomial(&base), names);
            if terms[0].negative {
                terms.reverse();
            }
            powers.push((Expr::sum(terms), e));
        }
        powers.into_iter().fold(names.fraction(&r.numerator, &r.denominator), |term, (base, e)| {
            names.times_power(term, base, &e)
        })
    }
}
