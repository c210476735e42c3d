//! The primitive part of a period, which no derivation sees, from its digits.

use rustc_hash::FxHashMap;

use super::basis::{Basis, Family};
use super::monomial::{Generator, Monomial, Polynomial};
use crate::arith::{Component, Scalar, Symbol};
use crate::diagnostic::{Diagnostic, Result};
use crate::numeric::{Ball, Enclosures, recognise};
use crate::periods::fields::Field;

const FIRST_PRECISION: usize = 256;
const LAST_PRECISION: usize = 1 << 15;

#[derive(Default)]
pub struct Remainders {
    enclosures: Enclosures,
    monomials: FxHashMap<usize, FxHashMap<Monomial, Ball>>,
    /// By weight, the precision that the last word over 0 and ±1 took. The next one is like it.
    precisions: FxHashMap<usize, usize>,
}

/// The real primitive of a weight from 2 up, and the imaginary one if the field has it.
fn primitives(basis: &mut Basis, field: Field, weight: usize) -> Vec<Monomial> {
    let power_of_pi = Monomial::power(Generator::I_PI, weight);
    let mut primitive = |value, family| Monomial::power(basis.primitive(value, weight, family), 1);
    if weight % 2 == 1 {
        let zeta = primitive(Scalar::symbol(Symbol::zeta(vec![weight as i64])), Family::Zeta);
        return [zeta].into_iter().chain(field.unit().map(|_| power_of_pi)).collect();
    }
    let clausen = field.unit().map(|argument| {
        let symbol = Symbol::Polylogarithm { weight, argument, component: Component::Imaginary };
        primitive(&Scalar::i() * &Scalar::symbol(symbol), Family::Other)
    });
    [power_of_pi].into_iter().chain(clausen).collect()
}

impl Remainders {
    fn monomial(
        &mut self,
        basis: &mut Basis,
        monomial: &Monomial,
        precision: usize,
    ) -> Option<&Ball> {
        let known = self.monomials.entry(precision).or_default();
        if !known.contains_key(monomial) {
            known.insert(
                monomial.clone(),
                self.enclosures.scalar(basis.value(monomial), precision)?,
            );
        }
        known.get(monomial)
    }

    fn attempt(
        &mut self,
        basis: &mut Basis,
        letters: &[Scalar],
        known: &Polynomial,
        primitives: &[Monomial],
        precision: usize,
    ) -> Option<Polynomial> {
        let mut rest = self.enclosures.hyperlogarithm(letters, precision)?;
        for (monomial, c) in known.iter() {
            rest -= &self.monomial(basis, monomial, precision)?.scale(c);
        }
        let parts = primitives.iter().zip([Component::Real, Component::Imaginary]);
        let terms = parts.map(|(primitive, component)| {
            let unit = self.monomial(basis, primitive, precision)?.component(component);
            let ratio = rest.component(component).multiply(&unit.inverse(precision)?, precision);
            Some((primitive.clone(), recognise(&ratio, precision)?))
        });
        terms.collect()
    }

    /// G(letters; 1) − `known`, which the theory says is a rational combination of primitives.
    pub fn find(
        &mut self,
        basis: &mut Basis,
        letters: &[Scalar],
        field: Field,
        known: &Polynomial,
    ) -> Result<Polynomial> {
        let (weight, primitives) = (letters.len(), primitives(basis, field, letters.len()));
        let is_sum = letters.iter().all(|letter| letter.bits() == 1);
        let usual = self.precisions.get(&weight).filter(|_| is_sum);
        let mut precision = usual.copied().unwrap_or(FIRST_PRECISION);
        while precision <= LAST_PRECISION {
            if let Some(remainder) = self.attempt(basis, letters, known, &primitives, precision) {
                self.precisions.extend(is_sum.then_some((weight, precision)));
                return Ok(remainder);
            }
            precision += (precision / 4).next_multiple_of(64);
        }
        Err(Diagnostic::error(format!(
            "a coefficient of this value of weight {weight} is not recognised from {LAST_PRECISION} bits"
        )))
    }
}
