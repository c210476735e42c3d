//! Finite sums of r·exp(g)·∏ pᵉ, for rational r and g, polynomials p and constants e.
//!
//! The arithmetic is that of the complex `grades`. The basis is real: a grade and its conjugate give
//! way to its real and its imaginary part, as exp(ix) does to cos x and sin x. So letters are real,
//! and real input prints without i. Grade 0 is C(x), with the same basis and letters as on its own.

mod functions;
mod grades;
mod subrings;
mod writing;

use std::cmp::Ordering;

pub use subrings::{exponential, radical};

use super::fractions::{Graded, PartialFractions, Pivots, polynomial};
use super::{
    BaseRing, Basis, Quotient, RingOptions, SeriesFit, SeriesQuotient, Split, Summand, Vector,
    by_size,
};
use crate::arith::{Component, Poly, Scalar};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Expr, Names, Polar, Term};
use crate::linear::{Interner, Sum};
use grades::{Grade, Grades, Parts, add_part, compare_bases};
use subrings::Subring;

struct Hyperexponential {
    subring: Subring,
    space: Graded,
    grades: Grades,
    /// What the grades of `space` are: the real or imaginary part of a grade whose angle is positive.
    real_grades: Interner<(u32, Option<Component>)>,
}

pub fn build(options: RingOptions) -> Result<Box<dyn BaseRing>> {
    Ok(over(options.names, Subring::Whole))
}

fn over(names: Names, subring: Subring) -> Box<dyn BaseRing> {
    let pivots =
        if matches!(subring, Subring::Exponential) { Pivots::Powers } else { Pivots::Poles };
    let real_grades = Interner::starting_with((0, None));
    Box::new(Hyperexponential {
        subring,
        space: Graded::new(names),
        grades: Grades::new(pivots),
        real_grades,
    })
}

impl Hyperexponential {
    fn conjugate(&mut self, grade: u32) -> u32 {
        let Grade { exponent, powers } = self.grades.all[grade].clone();
        let exponent = exponent.map_coefficients(Scalar::conjugate);
        let powers =
            powers.iter().map(|(p, e)| (p.map(Scalar::conjugate), e.conjugate())).collect();
        self.grades.intern(&mut self.space.fractions, Grade { exponent, powers })
    }

    /// `scale`·exp(g)·∏ pᵉ.
    fn term(
        &mut self,
        g: PartialFractions,
        powers: impl IntoIterator<Item = (Poly, Scalar)>,
        scale: &Scalar,
    ) -> Vector {
        let (grade, factor) = self.grades.term(&mut self.space.fractions, g, powers);
        self.vector(&Parts::from([(grade, factor.scale(scale))]))
    }

    /// The first coefficient of its angle, unless it is real.
    fn turn(&self, grade: u32) -> Option<Scalar> {
        let Grade { exponent, powers } = &self.grades.all[grade];
        let angle =
            self.space.fractions.descending(&exponent.map_coefficients(Scalar::imaginary_part));
        angle.into_iter().next().map(|term| term.1).or_else(|| Polar::of(powers).turn())
    }

    fn parts(&mut self, f: &Vector) -> Parts {
        let mut parts = Parts::new();
        for (real_grade, r) in self.space.parts(f) {
            let (grade, wave) = self.real_grades[real_grade];
            let weight = wave.map_or(Scalar::ONE, Component::weight);
            if wave.is_some() {
                add_part(&mut parts, self.conjugate(grade), r.scale(&weight.conjugate()));
            }
            add_part(&mut parts, grade, r.scale(&weight));
        }
        parts
    }

    fn vector(&mut self, parts: &Parts) -> Vector {
        let mut sum = Sum::default();
        for (&grade, r) in parts {
            let waves = match self.turn(grade) {
                None => vec![(grade, None, Scalar::ONE)],
                Some(leading) => {
                    let (grade, i) = if leading.has_minus() {
                        (self.conjugate(grade), -&Scalar::i())
                    } else {
                        (grade, Scalar::i())
                    };
                    vec![
                        (grade, Some(Component::Real), Scalar::ONE),
                        (grade, Some(Component::Imaginary), i),
                    ]
                }
            };
            for (grade, wave, weight) in waves {
                sum.add(&self.space.vector(self.real_grades.intern((grade, wave)), r), &weight);
            }
        }
        sum.finish()
    }

    /// By exponents, by angles, then by the powers.
    fn compare_grades(&self, a: u32, b: u32) -> Ordering {
        if a == b || a == 0 || b == 0 {
            return a.min(1).cmp(&b.min(1));
        }
        let fractions = &self.space.fractions;
        let [(g, v), (h, w)] = [a, b].map(|real_grade| self.real_grades[real_grade]);
        let by_part = |part: fn(&Scalar) -> Scalar| {
            let [g, h] = [g, h].map(|grade| self.grades.all[grade].exponent.map_coefficients(part));
            fractions.compare_fractions(&g, &h)
        };
        by_part(Scalar::real_part).then_with(|| by_part(Scalar::imaginary_part)).then_with(|| {
            let [p, q] = [g, h].map(|grade| &self.grades.all[grade].powers);
            let mut orders = p
                .iter()
                .zip(q)
                .map(|(s, t)| compare_bases(&s.0, &t.0).then_with(|| by_size(&s.1, &t.1)));
            orders.find(|order| order.is_ne()).unwrap_or(p.len().cmp(&q.len())).then(v.cmp(&w))
        })
    }

    /// The real grades of f in the order of the page, with their factors.
    fn descending(&self, f: &Vector) -> Vec<(u32, PartialFractions)> {
        let mut parts = self.space.parts(f);
        parts.sort_by(|a, b| self.compare_grades(b.0, a.0));
        parts
    }
}

impl BaseRing for Hyperexponential {
    fn symbol(&mut self, name: &str) -> Option<Vector> {
        self.space.symbol(name)
    }

    fn multiply(&mut self, f: &Vector, g: &Vector) -> Vector {
        if let Some((r, s)) =
            self.space.fraction(f).and_then(|r| Some((r, self.space.fraction(g)?)))
        {
            let product = self.space.fractions.multiply(&r, &s);
            return self.space.vector(0, &product);
        }
        let (f, g) = (self.parts(f), self.parts(g));
        let product = self.grades.multiply(&mut self.space.fractions, &f, &g);
        self.vector(&product)
    }

    fn invert(&mut self, f: &Vector) -> Result<Vector> {
        let parts = self.parts(f);
        let inverse = self.grades.invert(&mut self.space.fractions, &parts).ok_or_else(|| {
            let (f, is_whole) = (Expr::sum(self.terms(f)), matches!(self.subring, Subring::Whole));
            let (ring, hint) = match is_whole {
                true => ("hyperexponential", "sums of roots divide, but not sums of exponentials, nor sines; `series` expands such a quotient"),
                false => ("exponential", "only a single term r*exp(g) can divide"),
            };
            Diagnostic::error(format!("`{f}` has no inverse in the ring `{ring}`"))
                .hint(hint)
                .caused_by(Cause::NoInverse)
        })?;
        Ok(self.vector(&inverse))
    }

    fn power_product(&mut self, factors: &[(Vector, i64)]) -> Result<Vector> {
        let (mut rational, mut others) = (Vec::new(), Vec::new());
        for (f, exponent) in factors {
            match self.space.fraction(f) {
                Some(r) => rational.push((r, *exponent)),
                None => others.push((f.clone(), *exponent)),
            }
        }
        let product = self
            .space
            .fractions
            .power_product(&Vec::from_iter(rational.iter().map(|(r, n)| (r, *n))));
        let product = self.space.vector(0, &product);
        if others.is_empty() {
            return Ok(product);
        }
        others.push((product, 1));
        super::multiply_powers(self, &others)
    }

    fn derive(&mut self, f: &Vector) -> Vector {
        if let Some(r) = self.space.fraction(f) {
            let derivative = self.space.fractions.derive(&r);
            return self.space.vector(0, &derivative);
        }
        let (parts, mut derivative) = (self.parts(f), Parts::new());
        for (grade, r) in parts {
            let rate = &self.grades.rates[grade as usize];
            add_part(&mut derivative, grade, self.space.fractions.twisted_derivative(rate, &r));
        }
        self.vector(&derivative)
    }

    fn split(&mut self, f: &Vector) -> Split {
        if let Some(r) = self.space.fraction(f) {
            let (q, t) = self.space.fractions.split(&r);
            return Split {
                quasi_integral: self.space.vector(0, &q),
                remainder: self.space.vector(0, &t),
            };
        }
        let (mut integral, mut remainder) = (Parts::new(), Parts::new());
        for (grade, r) in self.parts(f) {
            let fractions = &mut self.space.fractions;
            let (q, t) = if grade == 0 {
                fractions.split(&r)
            } else {
                self.grades.reduction(fractions, grade).split(fractions, r)
            };
            add_part(&mut integral, grade, q);
            add_part(&mut remainder, grade, t);
        }
        Split { quasi_integral: self.vector(&integral), remainder: self.vector(&remainder) }
    }

    fn compare(&self, a: Basis, b: Basis) -> Ordering {
        let ((g, s), (h, t)) = (self.space.atom(a), self.space.atom(b));
        self.compare_grades(g, h).then_with(|| self.space.fractions.compare(s, t))
    }

    fn terms(&self, f: &Vector) -> Vec<Term> {
        let (parts, grade) = (self.descending(f), |part: &(u32, _)| self.real_grades[part.0].0);
        parts.chunk_by(|a, b| grade(a) == grade(b)).flat_map(|parts| self.written(parts)).collect()
    }

    fn summands(&self, f: &Vector) -> Vec<Summand> {
        self.descending(f)
            .iter()
            .flat_map(|(real_grade, r)| self.taken_apart(*real_grade, r))
            .collect()
    }

    fn polynomial(&mut self, p: &Poly) -> Option<Vector> {
        Some(self.space.vector(0, &polynomial(p)))
    }

    fn series_fit(&self) -> Result<SeriesFit> {
        Ok(SeriesFit::Embeds)
    }

    fn expand(&self, basis: Basis, terms: i64) -> Result<SeriesQuotient> {
        let (real_grade, atom) = self.space.atom(basis);
        Ok(self.space.expand(atom, &self.series(real_grade, terms)?))
    }

    fn quotient(&self, f: &Vector) -> Option<Quotient> {
        self.space.quotient(f)
    }

    fn exponential(&mut self, g: &Vector) -> Option<Result<Vector>> {
        (!matches!(self.subring, Subring::Radical(..))).then(|| self.exp(g))
    }

    fn power(&mut self, f: &Vector, exponent: &Scalar) -> Option<Result<Vector>> {
        match self.subring.clone() {
            Subring::Whole => Some(self.raise(f, exponent)),
            Subring::Exponential => None,
            Subring::Radical(p, written) => Some(self.power_of_radicand((p, written), f, exponent)),
        }
    }
}
