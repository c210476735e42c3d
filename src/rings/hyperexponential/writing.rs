//! How hyperexponential terms are written, and taken apart.

use super::subrings::Subring;
use super::{Hyperexponential, Wave};
use crate::arith::{Poly, Scalar};
use crate::expr::{Expr, Operator, Term};
use crate::rings::fractions::{PartialFractions, polynomial};
use crate::rings::{Factor, Quotient};

impl Hyperexponential {
    pub(super) fn factors(&self, real_grade: u32) -> Vec<(Factor, i64)> {
        if let (Subring::Radical(p, _), 1..) = (&self.subring, real_grade) {
            return vec![(Factor::SquareRoot(p.clone().into()), -1)];
        }
        let ((grade, wave), fractions) = (self.real_grades[real_grade], &self.space.fractions);
        let growth = self.grades.all[grade].exponent.map_coefficients(Scalar::real_part);
        let powers =
            self.grades.all[grade].powers.iter().cloned().map(|(p, e)| Factor::Power(p.into(), e));
        let wave = match wave {
            Wave::None => None,
            Wave::Cosine => Some(Factor::Cosine(fractions.quotient(&self.angle(grade)))),
            Wave::Sine => Some(Factor::Sine(fractions.quotient(&self.angle(grade)))),
        };
        powers
            .chain((!growth.is_zero()).then(|| Factor::Exponential(fractions.quotient(&growth))))
            .chain(wave)
            .map(|factor| (factor, 1))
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
        let mut groups: Vec<(Poly, Scalar)> = Vec::new();
        for (p, e) in &self.grades.all[grade].powers {
            match groups.iter_mut().find(|group| group.1 == *e) {
                Some(group) => group.0 = &group.0 * p,
                None => groups.push((p.clone(), e.clone())),
            }
        }
        let mut powers = Vec::new();
        for (mut base, e) in groups {
            let written = match &self.subring {
                Subring::Radical(_, written) => written.clone(),
                _ => self.plain_base(&mut base, &e, &mut r),
            };
            powers.push((written, &e + &take_out(&base, &mut r).into()));
        }
        let names = &self.space.names;
        powers.into_iter().fold(names.fraction(&r.numerator, &r.denominator), |term, (base, e)| {
            names.times_power(term, base, &e)
        })
    }

    /// Moves the content of a base into r. Integer coefficients are plainer, and usually cancel a
    /// root in front.
    fn plain_base(&self, base: &mut Poly, e: &Scalar, r: &mut Quotient) -> Expr {
        let content = base.primitive().0;
        let content = if content.is_negative() { -&content } else { content };
        if let Some(scale) = content.raise(e).filter(|_| {
            content.is_rational()
                || content.factor().1.iter().all(|(p, _)| p.monomials().len() == 1)
        }) {
            (r.numerator, *base) = (r.numerator.scale(&scale), base.scale(&content.inverse()));
        }
        let mut terms = self.space.fractions.terms(&polynomial(base), &self.space.names);
        if terms[0].negative {
            terms.reverse();
        }
        Expr::sum(terms)
    }
}

/// Divides r by the whole power of a square-free p that it holds, and returns its exponent.
fn take_out(p: &Poly, r: &mut Quotient) -> i64 {
    let mut poles: Vec<_> =
        r.denominator.iter_mut().filter(|d| p.div_rem(&d.0).1.is_zero()).collect();
    let is_covered = poles.iter().map(|d| d.0.degree()).sum::<usize>() == p.degree();
    let below = poles.iter().map(|d| d.1).min().filter(|_| is_covered).unwrap_or(0);
    poles.iter_mut().for_each(|d| d.1 -= below);
    r.numerator = r.numerator.scale(&p.leading().pow(below as u64));
    let mut exponent = -(below as i64);
    while let (quotient, rest) = r.numerator.div_rem(p)
        && rest.is_zero()
    {
        (r.numerator, exponent) = (quotient, exponent + 1);
    }
    exponent
}
