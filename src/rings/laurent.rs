//! The subrings C[x, 1/x] and C[x] of the rational functions.

use std::cmp::Ordering;

use super::fractions::{Atom, Graded, PartialFractions, polynomial};
use super::{
    BaseRing, Basis, Quotient, RingOptions, SeriesFit, SeriesQuotient, Split, Summand, Vector,
};
use crate::arith::{Poly, Scalar};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Expr, Term};
use crate::series::Series;

/// Where elements may have poles.
#[derive(Clone, Copy, PartialEq)]
enum Poles {
    AtZero,
    Nowhere,
}

struct Laurent {
    space: Graded,
    poles: Poles,
}

pub fn laurent(options: RingOptions) -> Result<Box<dyn BaseRing>> {
    Ok(Box::new(Laurent { space: Graded::new(options.names), poles: Poles::AtZero }))
}

pub fn polynomials(options: RingOptions) -> Result<Box<dyn BaseRing>> {
    Ok(Box::new(Laurent { space: Graded::new(options.names), poles: Poles::Nowhere }))
}

impl Laurent {
    fn require_unit(&self, f: &Vector) -> Result<()> {
        let ring = match self.poles {
            Poles::AtZero if f.len() > 1 => "laurent",
            Poles::Nowhere if f.multiple_of(&Basis::ONE).is_none() => "polynomials",
            _ => return Ok(()),
        };
        let f = Expr::sum(self.terms(f));
        Err(Diagnostic::error(format!("`{f}` has no inverse in the ring `{ring}`"))
            .caused_by(Cause::NoInverse)
            .hint("the ring `rational` divides by any nonzero element"))
    }
}

impl BaseRing for Laurent {
    fn symbol(&mut self, name: &str) -> Option<Vector> {
        self.space.symbol(name)
    }

    fn multiply(&mut self, f: &Vector, g: &Vector) -> Vector {
        let (f, g) = (self.space.part(f, 0), self.space.part(g, 0));
        let product = self.space.fractions.multiply(&f, &g);
        self.space.vector(0, &product)
    }

    fn invert(&mut self, f: &Vector) -> Result<Vector> {
        self.power_product(&[(f.clone(), -1)])
    }

    fn power_product(&mut self, factors: &[(Vector, i64)]) -> Result<Vector> {
        factors.iter().filter(|factor| factor.1 < 0).try_for_each(|(f, _)| self.require_unit(f))?;
        let parts: Vec<PartialFractions> =
            factors.iter().map(|(f, _)| self.space.part(f, 0)).collect();
        let factors: Vec<_> = parts.iter().zip(factors.iter().map(|factor| factor.1)).collect();
        let product = self.space.fractions.power_product(&factors);
        Ok(self.space.vector(0, &product))
    }

    fn derive(&mut self, f: &Vector) -> Vector {
        let derivative = self.space.fractions.derive(&self.space.part(f, 0));
        self.space.vector(0, &derivative)
    }

    fn split(&mut self, f: &Vector) -> Split {
        let f = self.space.part(f, 0);
        let (q, t) = self.space.fractions.split(&f);
        Split { quasi_integral: self.space.vector(0, &q), remainder: self.space.vector(0, &t) }
    }

    fn compare(&self, a: Basis, b: Basis) -> Ordering {
        self.space.fractions.compare(self.space.atom(a).1, self.space.atom(b).1)
    }

    fn terms(&self, f: &Vector) -> Vec<Term> {
        self.space.fractions.terms(&self.space.part(f, 0), &self.space.names)
    }

    fn summands(&self, f: &Vector) -> Vec<Summand> {
        Vec::from_iter(self.space.quotient(f).map(Summand::from))
    }

    fn polynomial(&mut self, p: &Poly) -> Option<Vector> {
        Some(self.space.vector(0, &polynomial(p)))
    }

    fn series_fit(&self) -> Result<SeriesFit> {
        Ok(match self.poles {
            Poles::AtZero => SeriesFit::ConstantsVanish,
            Poles::Nowhere => SeriesFit::Regular,
        })
    }

    fn expand(&self, basis: Basis, _terms: i64) -> Result<SeriesQuotient> {
        Ok(self.space.expand(self.space.atom(basis).1, &Series::constant(Scalar::ONE)))
    }

    fn only_letter(&mut self) -> Option<Vector> {
        let x = self.space.vector(0, &PartialFractions::unit(Atom::power(1)));
        (self.poles == Poles::AtZero).then(|| self.invert(&x).ok())?
    }

    fn quotient(&self, f: &Vector) -> Option<Quotient> {
        self.space.quotient(f)
    }
}
