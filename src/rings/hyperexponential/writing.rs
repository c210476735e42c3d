//! How hyperexponential terms are written, and taken apart.

use super::Hyperexponential;
use super::grades::Grade;
use super::subrings::Subring;
use crate::arith::{Component, Poly, Scalar};
use crate::expr::{Expr, Operator, Polar, Term};
use crate::rings::fractions::{Graded, PartialFractions};
use crate::rings::{Factor, Quotient, Summand};

impl Hyperexponential {
    /// r times a real grade. A wave is a complex term, followed by its conjugate.
    pub(super) fn taken_apart(&self, real_grade: u32, r: &PartialFractions) -> Vec<Summand> {
        let ((grade, wave), fractions) = (self.real_grades[real_grade], &self.space.fractions);
        let Grade { exponent, powers } = &self.grades.all[grade];
        let weight = wave.map_or(Scalar::ONE, Component::weight);
        let summand = |image: fn(&Scalar) -> Scalar| {
            let powers = powers.iter().map(|(p, e)| match self.subring {
                Subring::Radical(..) => (Factor::SquareRoot(p.clone().into()), -1),
                _ => (Factor::Power(p.map(image).into(), image(e)), 1),
            });
            let exponential = (!exponent.is_zero()).then(|| {
                (Factor::Exponential(fractions.quotient(&exponent.map_coefficients(image))), 1)
            });
            let coefficient = fractions.quotient(&r.scale(&image(&weight)));
            Summand { coefficient, factors: powers.chain(exponential).collect() }
        };
        [summand(Scalar::clone)]
            .into_iter()
            .chain(wave.map(|_| summand(Scalar::conjugate)))
            .collect()
    }

    /// The multiples of one real grade, or of the two waves of a complex one.
    pub(super) fn written(&self, parts: &[(u32, PartialFractions)]) -> Vec<Term> {
        let (fractions, grade) = (&self.space.fractions, self.real_grades[parts[0].0].0);
        if grade == 0 {
            return fractions.terms(&parts[0].1, &self.space.names);
        } else if let Some(terms) = self.with_complex_powers(parts) {
            return terms;
        }
        let mut polar = Polar::of(&self.grades.all[grade].powers);
        let (scale, first) = (polar.offset(Component::Real).exponential(), &parts[0].1[0].1);
        polar.is_rescaled = (first * &scale).symbols().len() < first.symbols().len();
        let term = |(real_grade, r): &(u32, PartialFractions)| {
            let r = &if polar.is_rescaled { r.scale(&scale) } else { r.clone() };
            let factor = match polar.powers().next() {
                None => Term::bracket(fractions.terms(r, &self.space.names)),
                Some(_) => self.with_powers(polar.powers(), fractions.quotient(r)),
            };
            self.times_waves(factor, &polar, self.real_grades[*real_grade])
        };
        parts.iter().map(term).collect()
    }

    fn times_waves(
        &self,
        mut term: Term,
        polar: &Polar,
        (grade, wave): (u32, Option<Component>),
    ) -> Term {
        let (Graded { fractions, names, .. }, g) = (&self.space, &self.grades.all[grade].exponent);
        let exponent = |part| fractions.terms(&g.map_coefficients(|c| c.component(part)), names);
        term.numerator.extend(names.waves(polar, wave, exponent));
        term
    }

    /// The waves a·h + b·h̄, if they have a shorter form: one complex power, or a real sum in which
    /// h takes the complex lines out of a.
    fn with_complex_powers(&self, parts: &[(u32, PartialFractions)]) -> Option<Vec<Term>> {
        let ((grade, wave), Graded { fractions, names, .. }) =
            (self.real_grades[parts[0].0], &self.space);
        let Grade { exponent, powers } = &self.grades.all[grade];
        wave.and(powers.iter().find(|(p, e)| !(p.is_real() && e.is_real())))?;
        let images = [Scalar::clone, Scalar::conjugate];
        let [a, b] = images.map(|image| {
            parts.iter().fold(PartialFractions::zero(), |sum, (real_grade, r)| {
                let wave = self.real_grades[*real_grade].1;
                &sum + &r.scale(&image(&wave.map_or(Scalar::ONE, Component::weight)))
            })
        });
        if a.is_zero() || b.is_zero() {
            let (image, r) = (images[usize::from(a.is_zero())], fractions.quotient(&(&a + &b)));
            let powers: Vec<_> = powers.iter().map(|(p, e)| (p.map(image), image(e))).collect();
            let g = fractions.terms(&exponent.map_coefficients(image), names);
            let exponential = (!g.is_empty()).then(|| Expr::apply(Operator::EXP, [Expr::sum(g)]));
            let mut term = self.with_powers(powers.iter().map(|(p, e)| (p, e.clone())), r);
            term.numerator.extend(exponential);
            return Some(vec![term]);
        }
        (b == a.map_coefficients(Scalar::conjugate)).then_some(())?;
        let (mut a, mut longer) = (fractions.quotient(&a), powers.clone());
        for (line, _) in powers.iter().filter(|power| !power.0.is_real()) {
            let pair = [line.clone(), line.map(Scalar::conjugate)];
            let excess = a.numerator.divide_out(&pair[0]).0 - a.numerator.divide_out(&pair[1]).0;
            let (line, count) = (&pair[usize::from(excess < 0)], excess.unsigned_abs() as usize);
            a.numerator = a.numerator.div_rem(&line.pow(count)).0;
            longer.extend((count > 0).then(|| (line.clone(), count.into())));
        }
        let mut polar = Some(Polar::of(&longer)).filter(|_| longer.len() > powers.len())?;
        let is_reversed =
            polar.turn()?.is_negative() && exponent.iter().all(|term| term.1.is_real());
        if is_reversed {
            polar = Polar::of(&Vec::from_iter(
                longer.iter().map(|(p, e)| (p.map(Scalar::conjugate), e.conjugate())),
            ));
            a.numerator = a.numerator.map(Scalar::conjugate);
        }
        let term = |(wave, factor): (Component, i64)| {
            let numerator = a.numerator.map(|c| &c.component(wave) * &factor.into());
            let r = Quotient { numerator, ..a.clone() };
            let factor = (!r.numerator.is_zero())
                .then(|| self.with_powers(polar.powers(), r.cancelled()))?;
            Some(self.times_waves(factor, &polar, (grade, Some(wave))))
        };
        Some(
            [(Component::Imaginary, -2), (Component::Real, 2)]
                .into_iter()
                .filter_map(term)
                .collect(),
        )
    }

    /// Real polynomials with one exponent share their power, which takes in whole factors of them.
    fn with_powers<'a>(
        &self,
        all: impl Iterator<Item = (&'a Poly, Scalar)>,
        mut r: Quotient,
    ) -> Term {
        let mut groups: Vec<(Poly, Scalar)> = Vec::new();
        for (p, e) in all {
            match groups.iter_mut().find(|group| group.1 == e && group.0.is_real() && p.is_real()) {
                Some(group) => group.0 = &group.0 * p,
                None => groups.push((p.clone(), e)),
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
        let content = match base.has_roots() {
            true if base.is_real() && e.is_rational() => base.leading(),
            true => Scalar::ONE,
            false => base.primitive().0,
        };
        let content = if content.is_negative() { -&content } else { content };
        if let Some(scale) = content.raise(e).filter(|_| {
            content.is_rational()
                || content.has_symbols() && base.has_roots()
                || content.factor().1.iter().all(|(p, _)| p.monomials().len() == 1)
        }) {
            (r.numerator, *base) = (r.numerator.scale(&scale), base.scale(&content.inverse()));
        }
        self.space.names.base(base)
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
    // The base may also be a part of a pole, whose other part then stands above the line.
    for (pole, order) in r.denominator.iter_mut().filter(|d| d.0.degree() > p.degree()) {
        let (other, rest) = pole.div_rem(p);
        if rest.is_zero() {
            let count = (r.numerator.divide_out(&other).0 as usize).min(*order);
            r.numerator = r.numerator.div_rem(&other.pow(count)).0;
            (*order, exponent) = (*order - count, exponent - count as i64);
        }
    }
    let (above, rest) = r.numerator.divide_out(p);
    r.numerator = rest;
    exponent + above
}
