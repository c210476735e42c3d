//! The evaluation E, and what ε(f ⊗ word) and c(V, W) are in each closure.

use std::rc::Rc;

use super::constants::{Constant, ConstantMonomial, Generator};
use super::{Closure, Element, Key, Kind, QuasiIntegral};
use crate::arith::Scalar;
use crate::diagnostic::Result;
use crate::linear::Sum;
use crate::rings::Basis;
use crate::words::{Letter, Pair};

impl Closure {
    /// E(f·σ(word)) for a basis element f.
    fn evaluate_basis(&mut self, basis: Basis, word: &[Letter]) -> Result<Constant> {
        let is_new = match self.kind {
            _ if basis == Basis::ONE && word.is_empty() => {
                return Ok(Constant::unit(ConstantMonomial::ONE));
            }
            _ if basis == Basis::ONE => false,
            _ if self.is_discrete() => {
                return Ok(Constant::term(ConstantMonomial::ONE, self.value_at_zero(basis, word)));
            }
            Kind::Free => true,
            // What E vanishes on is then f less its constant term.
            Kind::Quasi | Kind::Shuffle
                if word.is_empty() && self.quasi_integral == QuasiIntegral::Series =>
            {
                return Ok(Constant::term(ConstantMonomial::ONE, self.constant_term(basis, word)?));
            }
            Kind::Quasi => !word.is_empty(),
            Kind::Shuffle => false,
            Kind::Multiplicative => word.is_empty(),
            Kind::Internal => {
                return Ok(Constant::term(ConstantMonomial::ONE, self.constant_term(basis, word)?));
            }
        };
        Ok(match is_new {
            true => {
                Constant::unit(self.constants.generator(Generator::Evaluation(basis, word.into())))
            }
            false => Constant::zero(),
        })
    }

    /// c(V, W) in normal form.
    pub(super) fn pair_value(&mut self, pair: &Pair) -> Result<Rc<Constant>> {
        if let Some(value) = self.pair_values.get(pair) {
            return Ok(value.clone());
        }
        let value = Rc::new(match self.kind {
            Kind::Free | Kind::Quasi => self.reduce_pair(pair)?,
            Kind::Shuffle | Kind::Multiplicative => Constant::zero(),
            Kind::Internal if self.is_discrete() => Constant::zero(),
            Kind::Internal => {
                Constant::term(ConstantMonomial::ONE, self.constant_term_of_product(pair)?)
            }
        });
        self.pair_values.insert(pair.clone(), value.clone());
        Ok(value)
    }

    /// Adds `factor` times the evaluation of one basis element of the closure.
    pub(super) fn add_evaluation(
        &mut self,
        sum: &mut Sum<Key>,
        key: &Key,
        factor: &Scalar,
    ) -> Result<()> {
        for (monomial, value) in self.evaluate_basis(key.basis, &key.word)?.iter() {
            for (product, c) in self.multiply_monomials(key.monomial, *monomial).iter() {
                sum.push(Key::new(Basis::ONE, *product, &[]), &(factor * value) * c);
            }
        }
        Ok(())
    }

    /// E, by `eq:Evaluation`.
    pub fn evaluate(&mut self, f: &Element) -> Result<Element> {
        self.require_values(f, 0..=0)?;
        let mut value = Sum::default();
        f.iter().try_for_each(|(key, c)| self.add_evaluation(&mut value, key, c))?;
        Ok(value.finish())
    }

    /// E(f·g). When f and g are constant combinations of nested integrals, the product itself is
    /// never formed.
    pub fn evaluate_product(&mut self, f: &Element, g: &Element) -> Result<Element> {
        if !(f.is_combination_of_integrals() && g.is_combination_of_integrals()) {
            let product = self.multiply(f, g)?;
            return self.evaluate(&product);
        }
        let mut value = Sum::default();
        for (a, s) in f.iter() {
            for (b, t) in g.iter() {
                value.add(&self.pair_value(&Pair::new(&a.word, &b.word))?, &(s * t));
            }
        }
        Ok(Element::constant(&value.finish()))
    }
}

impl Element {
    /// Whether it is a combination of nonempty words with coefficients in C.
    pub fn is_combination_of_integrals(&self) -> bool {
        let plain = |key: &Key| key.basis == Basis::ONE && key.monomial == ConstantMonomial::ONE;
        self.iter().all(|(key, _)| plain(key) && !key.word.is_empty())
    }
}
