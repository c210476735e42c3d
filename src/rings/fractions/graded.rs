//! The basis of a ring that is a direct sum of copies of C(x), one for each grade.

use super::{Atom, Fractions, PartialFractions};
use crate::arith::Poly;
use crate::expr::Names;
use crate::linear::{Interner, Sparse};
use crate::rings::{Basis, Quotient, SeriesQuotient, Vector};
use crate::series::Series;

/// Grade 0 is C(x) itself.
pub struct Graded {
    pub fractions: Fractions,
    pub names: Names,
    basis: Interner<(u32, Atom)>,
}

impl Graded {
    pub fn new(names: Names) -> Graded {
        Graded {
            fractions: Fractions::new(),
            names,
            basis: Interner::starting_with((0, Atom::ONE)),
        }
    }

    pub fn symbol(&mut self, name: &str) -> Option<Vector> {
        (name == self.names.variable)
            .then(|| self.vector(0, &PartialFractions::unit(Atom::power(1))))
    }

    pub fn atom(&self, basis: Basis) -> (u32, Atom) {
        self.basis[basis.0]
    }

    pub fn vector(&mut self, grade: u32, f: &PartialFractions) -> Vector {
        f.map_keys(|&atom| Basis(self.basis.intern((grade, atom))))
    }

    pub fn part(&self, f: &Vector, grade: u32) -> PartialFractions {
        let atoms = f.iter().map(|(basis, c)| (self.atom(*basis), c));
        atoms.filter(|(key, _)| key.0 == grade).map(|(key, c)| (key.1, c.clone())).collect()
    }

    /// The nonzero parts with their grades.
    pub fn parts(&self, f: &Vector) -> Vec<(u32, PartialFractions)> {
        let sorted: Sparse<_> = f.map_keys(|&basis| self.atom(basis));
        let runs = sorted.chunk_by(|a, b| a.0.0 == b.0.0);
        runs.map(|run| (run[0].0.0, run.iter().map(|(key, c)| (key.1, c.clone())).collect()))
            .collect()
    }

    /// The element as a fraction, if it lies in C(x).
    pub fn fraction(&self, f: &Vector) -> Option<PartialFractions> {
        f.iter().all(|(basis, _)| self.atom(*basis).0 == 0).then(|| self.part(f, 0))
    }

    pub fn quotient(&self, f: &Vector) -> Option<Quotient> {
        Some(self.fractions.quotient(&self.fraction(f)?))
    }

    /// The series of `atom` times `factor`.
    pub fn expand(&self, atom: Atom, factor: &Series) -> SeriesQuotient {
        let power = Series::monomial(crate::arith::Scalar::ONE, atom.power as i64, 0);
        let denominator: Poly = self.fractions.pole(atom.pole).pow(atom.order);
        SeriesQuotient {
            numerator: factor.multiply(&power),
            denominator: Series::polynomial(&denominator),
        }
    }
}
