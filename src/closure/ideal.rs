//! Quotients by an ideal of constants (`lem:FactorConst`), by Buchberger's algorithm.
//!
//! Monomials are ordered by degree and then by the generators in the order of the page, so a
//! normal form depends on the ideal alone.

use std::collections::BTreeMap;

use super::constants::{ConstantMonomial, Generator};
use super::expression::Writer;
use super::{Closure, Element, Key, Kind};
use crate::arith::Scalar;
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::{self, Limit};

/// The degree, then the exponent of each generator.
type Exponents = Vec<u32>;

/// Its last term is the leading one.
type Polynomial = BTreeMap<Exponents, Scalar>;

fn leading(f: &Polynomial) -> &Exponents {
    f.last_key_value().expect("a basis has no zero").0
}

fn divides(a: &Exponents, b: &Exponents) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

fn common_multiple(a: &Exponents, b: &Exponents) -> Exponents {
    let mut multiple: Exponents = a.iter().zip(b).map(|(a, b)| *a.max(b)).collect();
    multiple[0] = multiple[1..].iter().sum();
    limits::require(Limit::Degree, multiple[0].into());
    multiple
}

/// Adds the multiple of a monic g whose leading term is `scale`·`target`.
fn add_multiple(f: &mut Polynomial, g: &Polynomial, target: &Exponents, scale: &Scalar) {
    limits::tick();
    for (exponents, c) in g {
        let moved = exponents.iter().zip(target).zip(leading(g)).map(|((e, t), l)| e + t - l);
        let moved: Exponents = moved.collect();
        let sum = f.remove(&moved).map_or(c * scale, |old| &old + &(c * scale));
        f.extend((!sum.is_zero()).then_some((moved, sum)));
    }
    limits::require(Limit::Terms, f.len() as f64);
}

fn remainder(mut f: Polynomial, basis: &[Polynomial]) -> Polynomial {
    let mut rest = Polynomial::new();
    while let Some((top, c)) = f.last_key_value().map(|(top, c)| (top.clone(), -c)) {
        match basis.iter().find(|g| divides(leading(g), &top)) {
            Some(g) => add_multiple(&mut f, g, &top, &c),
            None => rest.extend(f.pop_last()),
        }
    }
    rest
}

fn groebner_basis(mut waiting: Vec<Polynomial>) -> Vec<Polynomial> {
    let mut basis: Vec<Polynomial> = Vec::new();
    let mut pairs = std::collections::BTreeSet::<(Exponents, usize, usize)>::new();
    while let Some(f) = waiting.pop().or_else(|| {
        let (multiple, i, j) = pairs.pop_first()?;
        let mut difference = Polynomial::new();
        add_multiple(&mut difference, &basis[i], &multiple, &Scalar::ONE);
        add_multiple(&mut difference, &basis[j], &multiple, &-&Scalar::ONE);
        Some(difference)
    }) {
        let mut f = remainder(f, &basis);
        let Some(scale) = f.last_key_value().map(|term| term.1.inverse()) else { continue };
        f.values_mut().for_each(|c| *c = &*c * &scale);
        for (i, g) in basis.iter().enumerate() {
            let multiple = common_multiple(leading(&f), leading(g));
            // Leading terms without a common factor give nothing new.
            if multiple[0] < leading(&f)[0] + leading(g)[0] {
                pairs.insert((multiple, i, basis.len()));
            }
        }
        limits::require(Limit::Terms, pairs.len() as f64);
        basis.push(f);
    }
    basis
}

impl Closure {
    /// The normal form of f modulo the ideal that `constants` generate.
    pub fn reduce(&mut self, f: &Element, constants: &[Element]) -> Result<Element> {
        if self.kind == Kind::Multiplicative || self.modulus.is_some() {
            let error = Diagnostic::error(
                "here the constants are not a polynomial ring over a field, so an ideal gives no normal form",
            );
            return Err(error.hint("reduce in the closure `free` or `quasi`, without a `modulus`"));
        }
        let all: Vec<_> = constants.iter().chain([f]).flat_map(|g| g.iter().cloned()).collect();
        let generators: Vec<Generator> = Writer::new(self, &all).generators(&all);
        let exponents = |monomial: ConstantMonomial| {
            let own: Vec<_> = self.constants.factors(monomial).collect();
            let each = generators.iter().map(|g| own.iter().find(|o| o.0 == g).map_or(0, |o| o.1));
            std::iter::once(own.iter().map(|o| o.1).sum()).chain(each).collect::<Exponents>()
        };
        let polynomial =
            |k: &Element| k.iter().map(|(key, c)| (exponents(key.monomial), c.clone())).collect();
        let basis = groebner_basis(constants.iter().map(polynomial).collect());
        let mut coefficients = BTreeMap::<Key, Polynomial>::new();
        for (key, c) in f.iter() {
            let rest = Key::new(key.basis, ConstantMonomial::ONE, &key.word);
            coefficients.entry(rest).or_default().insert(exponents(key.monomial), c.clone());
        }
        let mut terms = Vec::new();
        for (key, coefficient) in coefficients {
            for (exponents, c) in remainder(coefficient, &basis) {
                let monomial =
                    self.constants.product(generators.iter().zip(exponents[1..].iter().copied()));
                terms.push((Key { monomial, ..key.clone() }, c));
            }
        }
        Ok(terms.into_iter().collect())
    }
}
