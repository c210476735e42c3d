//! The values of a polynomial's terms modulo a prime.

use crate::arith::mod_poly::{ModPoly, PrimeField};
use crate::arith::multi_poly::{Monomial, MultiPoly};

/// A point, with the powers of its coordinates.
pub struct Point {
    field: PrimeField,
    powers: Vec<Vec<u32>>,
}

impl Point {
    /// For monomials that divide `degrees`.
    pub fn new(field: PrimeField, degrees: &Monomial, coordinate: impl Fn(usize) -> u32) -> Point {
        let powers = |v| field.powers(coordinate(v), degrees.exponent(v));
        Point { field, powers: (0..degrees.length()).map(powers).collect() }
    }

    /// `coefficient` times the value of a monomial.
    pub fn value(&self, monomial: &Monomial, coefficient: u32) -> u32 {
        let times =
            |value, (v, e): (usize, u32)| self.field.product(value, self.powers[v][e as usize]);
        monomial.powers().fold(coefficient, times)
    }

    pub fn values(&self, f: &MultiPoly) -> Vec<u32> {
        f.terms().iter().map(|(m, c)| self.value(m, self.field.residue(c))).collect()
    }
}

/// The polynomial in one variable whose terms have the exponents of f and these coefficients.
pub fn collect(field: PrimeField, f: &MultiPoly, variable: usize, values: &[u32]) -> ModPoly {
    let mut sums = Vec::new();
    for ((monomial, _), &value) in f.terms().iter().zip(values) {
        let k = monomial.exponent(variable) as usize;
        sums.resize(sums.len().max(k + 1), 0);
        sums[k] = field.sum(sums[k], value);
    }
    field.poly(sums.into_iter())
}

/// The cⱼ with Σⱼ cⱼ·nodeⱼ^(k+1) = valueₖ, unless two nodes agree or one is 0.
pub struct Vandermonde<'a> {
    field: PrimeField,
    nodes: &'a [u32],
    /// ∏ (z − node).
    master: ModPoly,
}

impl<'a> Vandermonde<'a> {
    pub fn new(field: PrimeField, nodes: &'a [u32]) -> Vandermonde<'a> {
        let times = |f: ModPoly, &node: &u32| field.multiply(&f, &[field.difference(0, node), 1]);
        Vandermonde { field, nodes, master: nodes.iter().fold(vec![1], times) }
    }

    /// For each node, its unknown in each system of values.
    pub fn solve(&self, systems: &[Vec<u32>]) -> Option<Vec<Vec<u32>>> {
        let field = self.field;
        let solve = |&node: &u32| {
            let others = field.quotient(&self.master, &[field.difference(0, node), 1]);
            let at_node = others.iter().rfold(0, |sum, &c| field.product(field.sum(sum, c), node));
            let scale = (at_node != 0).then(|| field.reciprocal(at_node))?;
            let unknown = |values| field.product(field.dot(others.iter().zip(values)), scale);
            Some(systems.iter().map(unknown).collect())
        };
        self.nodes.iter().map(solve).collect()
    }
}
