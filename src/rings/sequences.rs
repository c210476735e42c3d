//! Finite sums of r(n)·zⁿ, with the backward difference, which has the weight −1 (`rem:summation`).
//!
//! Canonical form: one rational coefficient for each ratio z. Two elements that agree for all
//! large n have the same one.

use std::cmp::Ordering;

use super::fractions::{Atom, Graded, PartialFractions, polynomial};
use super::{
    BaseRing, Basis, Factor, Quotient, RingOptions, SeriesFit, SeriesQuotient, Split, Summand,
    Vector, Weight, by_size,
};
use crate::arith::{Poly, Scalar};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Expr, Names, Node, Term};
use crate::linear::{Interner, Sum};

struct Sequences {
    space: Graded,
    /// The z of each grade.
    ratios: Interner<Scalar>,
}

pub fn build(options: RingOptions) -> Result<Box<dyn BaseRing>> {
    let ratios = Interner::starting_with(Scalar::ONE);
    Ok(Box::new(Sequences { space: Graded::new(options.names), ratios }))
}

/// `term`·zⁿ, with the denominator of a rational z below the line.
pub fn times_geometric(mut term: Term, z: &Scalar, names: &Names) -> Term {
    let below = z.to_rational().map_or(Scalar::ONE, |z| z.denom().clone().into());
    for (side, base) in [(&mut term.numerator, z * &below), (&mut term.denominator, below.clone())]
    {
        side.extend((!base.is_one()).then(|| Node::Power(names.scalar(&base), names.x()).into()));
    }
    term
}

impl Summand {
    /// The z of r(n)·zⁿ.
    pub fn ratio(&self) -> Scalar {
        match &self.factors[..] {
            [(Factor::Geometric(z), 1)] => z.clone(),
            _ => Scalar::ONE,
        }
    }

    /// The value of r(n)·zⁿ, unless n is a pole.
    pub fn at_index(&self, n: i64) -> Option<Scalar> {
        let (Quotient { numerator, denominator }, point) = (&self.coefficient, Scalar::from(n));
        denominator.iter().try_fold(
            &numerator.evaluate(&point) * &self.ratio().power(n),
            |value, (p, m)| {
                Some(p.evaluate(&point))
                    .filter(|p| !p.is_zero())
                    .map(|p| &value / &p.pow(*m as u64))
            },
        )
    }

    pub fn integer_poles(&self) -> impl Iterator<Item = i64> {
        let lines = self.coefficient.denominator.iter().filter(|factor| factor.0.degree() == 1);
        lines.filter_map(|factor| factor.0.coefficient(0).to_i64()?.checked_neg())
    }
}

impl Sequences {
    fn compare_grades(&self, a: u32, b: u32) -> Ordering {
        (a != 0).cmp(&(b != 0)).then_with(|| by_size(&self.ratios[a], &self.ratios[b]))
    }

    /// In the order of the page.
    fn descending(&self, f: &Vector) -> Vec<(u32, PartialFractions)> {
        let mut parts = self.space.parts(f);
        parts.sort_by(|a, b| self.compare_grades(b.0, a.0));
        parts
    }

    fn no_series<T>(&self) -> Result<T> {
        let n = &self.space.names.variable;
        Err(Diagnostic::error(format!("the ring `sequences` has only sums of r({n})*z^{n}, with a rational function r, and no series at 0"))
            .hint(format!("`series(f, {n}, infinity, 3)` and `limit(f, infinity)` also take logarithms and quotients"))
            .caused_by(Cause::NotInRing))
    }
}

impl BaseRing for Sequences {
    fn weight(&self) -> Weight {
        Weight::MinusOne
    }

    fn symbol(&mut self, name: &str) -> Option<Vector> {
        self.space.symbol(name)
    }

    fn geometric(&mut self, z: &Scalar) -> Option<Vector> {
        Some(self.space.vector(self.ratios.intern(z.clone()), &PartialFractions::unit(Atom::ONE)))
    }

    fn exponential(&mut self, g: &Vector) -> Option<Result<Vector>> {
        let line = self
            .space
            .quotient(g)
            .filter(|g| g.denominator.is_empty() && g.numerator.degree() == 1)?;
        let [scale, z] = [0, 1].map(|degree| line.numerator.coefficient(degree).exponential());
        Some(Ok(self.geometric(&z)?.scale(&scale)))
    }

    fn multiply(&mut self, f: &Vector, g: &Vector) -> Vector {
        let (mut product, others) = (Sum::default(), self.space.parts(g));
        for (a, r) in self.space.parts(f) {
            for (b, s) in &others {
                let grade = self.ratios.intern(&self.ratios[a] * &self.ratios[*b]);
                let coefficient = self.space.fractions.multiply(&r, s);
                product.add(&self.space.vector(grade, &coefficient), &Scalar::ONE);
            }
        }
        product.finish()
    }

    /// A unit is r·zⁿ + s·(−z)ⁿ with r² ≠ s². If they are equal, every other value is 0.
    fn invert(&mut self, f: &Vector) -> Result<Vector> {
        let hint = match &self.space.parts(f)[..] {
            [(grade, r)] => {
                let inverse = self.space.fractions.power_product(&[(r, -1)]);
                return Ok(self
                    .space
                    .vector(self.ratios.intern(self.ratios[*grade].inverse()), &inverse));
            }
            [(a, r), (b, s)] if self.ratios[*a] == -&self.ratios[*b] => {
                let conjugate = &self.space.vector(*a, r) - &self.space.vector(*b, s);
                let norm = self.multiply(f, &conjugate);
                if !norm.is_zero() {
                    return self.invert(&norm).map(|inverse| self.multiply(&inverse, &conjugate));
                }
                "every other one of its values is 0"
            }
            _ => "a sum of powers of different sizes cannot divide",
        };
        let message =
            format!("`{}` has no inverse in the ring `sequences`", Expr::sum(self.terms(f)));
        Err(Diagnostic::error(message).hint(hint).caused_by(Cause::NoInverse))
    }

    fn power_product(&mut self, factors: &[(Vector, i64)]) -> Result<Vector> {
        let (mut ratio, mut rational, mut others) = (Scalar::ONE, Vec::new(), Vec::new());
        for (f, exponent) in factors {
            match <[_; 1]>::try_from(self.space.parts(f)) {
                Ok([(grade, r)]) => {
                    ratio = &ratio * &self.ratios[grade].power(*exponent);
                    rational.push((r, *exponent));
                }
                Err(_) => others.push((f.clone(), *exponent)),
            }
        }
        let rational: Vec<_> = rational.iter().map(|(r, exponent)| (r, *exponent)).collect();
        let product = self.space.fractions.power_product(&rational);
        others.push((self.space.vector(self.ratios.intern(ratio), &product), 1));
        super::multiply_powers(self, &others)
    }

    fn derive(&mut self, f: &Vector) -> Vector {
        let mut difference = Sum::default();
        for (grade, r) in self.space.parts(f) {
            let r = self.space.fractions.difference(&r, &self.ratios[grade]);
            difference.add(&self.space.vector(grade, &r), &Scalar::ONE);
        }
        difference.finish()
    }

    fn split(&mut self, f: &Vector) -> Split {
        let mut halves = [Sum::default(), Sum::default()];
        for (grade, r) in self.space.parts(f) {
            let parts = self.space.fractions.split_difference(&r, &self.ratios[grade]);
            for (half, part) in halves.iter_mut().zip(parts) {
                half.add(&self.space.vector(grade, &part), &Scalar::ONE);
            }
        }
        let [quasi_integral, remainder] = halves.map(Sum::finish);
        Split { quasi_integral, remainder }
    }

    /// 1/n is the greatest letter, so that no longer Lyndon word starts with it and diverges.
    fn compare(&self, a: Basis, b: Basis) -> Ordering {
        let ((g, s), (h, t)) = (self.space.atom(a), self.space.atom(b));
        t.order
            .cmp(&s.order)
            .then_with(|| self.compare_grades(h, g))
            .then_with(|| self.space.fractions.compare(t, s))
    }

    fn terms(&self, f: &Vector) -> Vec<Term> {
        let names = &self.space.names;
        let terms = self.descending(f).into_iter().flat_map(|(grade, r)| {
            let terms = self.space.fractions.terms(&r, names);
            match grade {
                0 => terms,
                _ => vec![times_geometric(Term::bracket(terms), &self.ratios[grade], names)],
            }
        });
        terms.collect()
    }

    fn summands(&self, f: &Vector) -> Vec<Summand> {
        let summands = self.descending(f).into_iter().map(|(grade, r)| Summand {
            coefficient: self.space.fractions.quotient(&r),
            factors: Vec::from_iter(
                (grade != 0).then(|| (Factor::Geometric(self.ratios[grade].clone()), 1)),
            ),
        });
        summands.collect()
    }

    fn polynomial(&mut self, p: &Poly) -> Option<Vector> {
        Some(self.space.vector(0, &polynomial(p)))
    }

    fn series_fit(&self) -> Result<SeriesFit> {
        self.no_series()
    }

    fn expand(&self, _: Basis, _: i64) -> Result<SeriesQuotient> {
        self.no_series()
    }
}
