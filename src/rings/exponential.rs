//! Finite sums of r(x)·exp(g(x)), for rational r and g.
//!
//! Canonical form: one rational coefficient for each exponent g, and g has no constant term in its
//! partial fractions. Distinct exponents are then linearly independent over C(x).

use std::cmp::Ordering;

use super::fractions::{Atom, Graded, PartialFractions, Pivots, Reduction, polynomial};
use super::{
    BaseRing, Basis, Factor, Quotient, RingOptions, SeriesFit, SeriesQuotient, Split, Summand,
    Vector,
};
use crate::arith::{Poly, Scalar};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Expr, Operator, Term};
use crate::linear::{Interner, Sum};
use crate::series::Series;

struct Exponential {
    space: Graded,
    /// The exponent of each grade.
    exponents: Interner<PartialFractions>,
}

pub fn build(options: RingOptions) -> Result<Box<dyn BaseRing>> {
    let exponents = Interner::starting_with(PartialFractions::zero());
    Ok(Box::new(Exponential { space: Graded::new(options.names), exponents }))
}

impl Exponential {
    fn written(&self, grade: u32) -> Expr {
        let exponent = self.space.fractions.terms(&self.exponents[grade], &self.space.names);
        Expr::apply(Operator::EXP, [Expr::sum(exponent)])
    }

    fn compare_grades(&self, a: u32, b: u32) -> Ordering {
        if a == b {
            return Ordering::Equal;
        }
        self.space.fractions.compare_fractions(&self.exponents[a], &self.exponents[b])
    }

    fn reduce(&mut self, grade: u32, r: PartialFractions) -> (PartialFractions, PartialFractions) {
        let fractions = &mut self.space.fractions;
        let rate = fractions.derive(&self.exponents[grade]);
        Reduction::new(fractions, rate, Pivots::Powers).split(fractions, r)
    }

    fn exp(&mut self, argument: &Vector) -> Result<Vector> {
        let g = self.space.fraction(argument).ok_or_else(|| {
            Diagnostic::error("the argument of `exp` must be a rational function")
                .hint("for other integrands, name them in the ring `differential`")
        })?;
        if g.iter().any(|term| !term.1.is_real()) {
            return Err(Diagnostic::error("the ring `exponential` has only real exponents")
                .hint("the ring `hyperexponential` has sines and cosines"));
        }
        let constant = g.coefficient(&Atom::ONE);
        if !constant.is_zero() {
            let constant = self.space.names.scalar(&constant);
            let message =
                format!("this exponent has the constant term {constant} in its partial fractions");
            return Err(Diagnostic::error(message)
                .hint("leave the `ring` out, or choose `hyperexponential`"));
        }
        let grade = self.exponents.intern(g);
        Ok(self.space.vector(grade, &PartialFractions::unit(Atom::ONE)))
    }
}

impl BaseRing for Exponential {
    fn symbol(&mut self, name: &str) -> Option<Vector> {
        self.space.symbol(name)
    }

    fn exponential(&mut self, g: &Vector) -> Option<Result<Vector>> {
        Some(self.exp(g))
    }

    fn multiply(&mut self, f: &Vector, g: &Vector) -> Vector {
        let mut product = Sum::default();
        let others = self.space.parts(g);
        for (a, r) in self.space.parts(f) {
            for (b, s) in &others {
                let grade = self.exponents.intern(&self.exponents[a] + &self.exponents[*b]);
                let coefficient = self.space.fractions.multiply(&r, s);
                product.add(&self.space.vector(grade, &coefficient), &Scalar::ONE);
            }
        }
        product.finish()
    }

    fn invert(&mut self, f: &Vector) -> Result<Vector> {
        let [(grade, r)] = &self.space.parts(f)[..] else {
            let f = Expr::sum(self.terms(f));
            return Err(Diagnostic::error(format!(
                "`{f}` has no inverse in the ring `exponential`"
            ))
            .caused_by(Cause::NoInverse)
            .hint("only a single term r*exp(g) can divide"));
        };
        let grade = self.exponents.intern(-&self.exponents[*grade]);
        let inverse = self.space.fractions.power_product(&[(r, -1)]);
        Ok(self.space.vector(grade, &inverse))
    }

    fn derive(&mut self, f: &Vector) -> Vector {
        let mut derivative = Sum::default();
        for (grade, r) in self.space.parts(f) {
            let rate = self.space.fractions.derive(&self.exponents[grade]);
            let r = self.space.fractions.twisted_derivative(&rate, &r);
            derivative.add(&self.space.vector(grade, &r), &Scalar::ONE);
        }
        derivative.finish()
    }

    fn split(&mut self, f: &Vector) -> Split {
        let (mut integral, mut remainder) = (Sum::default(), Sum::default());
        for (grade, r) in self.space.parts(f) {
            let (q, t) =
                if grade == 0 { self.space.fractions.split(&r) } else { self.reduce(grade, r) };
            integral.add(&self.space.vector(grade, &q), &Scalar::ONE);
            remainder.add(&self.space.vector(grade, &t), &Scalar::ONE);
        }
        Split { quasi_integral: integral.finish(), remainder: remainder.finish() }
    }

    fn compare(&self, a: Basis, b: Basis) -> Ordering {
        let ((g, s), (h, t)) = (self.space.atom(a), self.space.atom(b));
        self.compare_grades(g, h).then_with(|| self.space.fractions.compare(s, t))
    }

    fn terms(&self, f: &Vector) -> Vec<Term> {
        let mut parts = self.space.parts(f);
        parts.sort_by(|a, b| self.compare_grades(b.0, a.0));
        let terms = parts.iter().flat_map(|(grade, r)| {
            let terms = self.space.fractions.terms(r, &self.space.names);
            match grade {
                0 => terms,
                _ => vec![Term::bracket(terms).with_power(self.written(*grade), 1)],
            }
        });
        terms.collect()
    }

    fn summands(&self, f: &Vector) -> Vec<Summand> {
        let (mut parts, fractions) = (self.space.parts(f), &self.space.fractions);
        parts.sort_by(|a, b| self.compare_grades(b.0, a.0));
        let summands = parts.iter().map(|(grade, r)| {
            let factor = (*grade != 0)
                .then(|| Factor::Exponential(fractions.quotient(&self.exponents[*grade])));
            Summand {
                coefficient: fractions.quotient(r),
                factors: Vec::from_iter(factor.map(|f| (f, 1))),
            }
        });
        summands.collect()
    }

    fn polynomial(&mut self, p: &Poly) -> Option<Vector> {
        Some(self.space.vector(0, &polynomial(p)))
    }

    fn series_fit(&self) -> Result<SeriesFit> {
        Ok(SeriesFit::Embeds)
    }

    fn expand(&self, basis: Basis, terms: i64) -> Result<SeriesQuotient> {
        let (grade, atom) = self.space.atom(basis);
        let (fractions, g) = (&self.space.fractions, &self.exponents[grade]);
        // In lowest terms, a numerator that vanishes at 0 also rules out a pole there.
        let exponent = fractions.quotient(g);
        if !exponent.numerator.coefficient(0).is_zero() {
            let reason = match exponent.expanded_denominator().coefficient(0).is_zero() {
                true => "it has an essential singularity there",
                false => "its value there is not in the constant field",
            };
            let exponential = self.written(grade);
            return Err(Diagnostic::error(format!("`{exponential}` has no series at 0: {reason}"))
                .hint(
                    "the closures `free`, `quasi`, `shuffle` and `multiplicative` need no series",
                ));
        }
        let rate = fractions.quotient(&fractions.derive(g));
        let rate = (&rate.numerator, &rate.expanded_denominator());
        Ok(self.space.expand(atom, &Series::with_logarithmic_derivative(Scalar::ONE, rate, terms)))
    }

    fn quotient(&self, f: &Vector) -> Option<Quotient> {
        self.space.quotient(f)
    }
}
