//! The derivation `eq:DefDeriv` and the integration `eq:DefInt`.

use std::rc::Rc;

use super::constants::ConstantMonomial;
use super::{Closure, Element, Key, QuasiIntegral, tensors};
use crate::diagnostic::Result;
use crate::limits::{self, Limit};
use crate::linear::Sum;
use crate::rings::{Basis, Split, Vector};
use crate::words::{Letter, Word};

/// One summand of an integrand, split.
pub(super) struct Piece {
    pub split: Split,
    /// The quasi-integral one step back, for a sum.
    pub lagged: Option<Vector>,
    pub monomial: ConstantMonomial,
    pub word: Word,
}

/// What integrating the words of one length did, kept for derivations.
pub(super) struct Level {
    pub pieces: Vec<Piece>,
    /// The shorter part of the integrand, before this level added to it.
    pub waiting: Element,
    /// Afterwards the integral is `done` + ∫`remaining`.
    pub done: Element,
    pub remaining: Element,
}

fn add_tensor(sum: &mut Sum<Key>, factor: &Vector, monomial: ConstantMonomial, word: &[Letter]) {
    factor.iter().for_each(|(basis, c)| sum.push(Key::new(*basis, monomial, word), c.clone()));
}

fn snapshot(sums: &[Sum<Key>]) -> Element {
    sums.iter().flat_map(Sum::terms).cloned().collect()
}

impl Closure {
    pub fn derive(&mut self, f: &Element) -> Element {
        let mut derivative = Sum::default();
        for tensor in tensors(f) {
            add_tensor(
                &mut derivative,
                &self.ring.derive(&tensor.factor),
                tensor.monomial,
                tensor.word,
            );
            if let [first, rest @ ..] = tensor.word {
                let lagged = self.lagged(&tensor.factor);
                let product = self.ring.multiply(&lagged, &self.integrand(*first));
                add_tensor(&mut derivative, &product, tensor.monomial, rest);
            }
        }
        derivative.finish()
    }

    /// Qf and Tf.
    pub fn split(&mut self, f: &Vector) -> Result<Split> {
        let mut split = self.ring.split(f);
        if self.quasi_integral == QuasiIntegral::Series {
            let constant =
                self.expand(&Element::embed(&split.quasi_integral), 1)?.coefficient(0, 0)?;
            split.quasi_integral = &split.quasi_integral - &Vector::term(Basis::ONE, constant);
        }
        Ok(split)
    }

    pub fn integrate(&mut self, f: &Element) -> Result<Element> {
        self.require_values(f, 1..)?;
        self.integrate_by_levels(f, None)
    }

    /// ∫f₁∫f₂…∫fₙ for any integrands.
    pub fn nested_integral(&mut self, integrands: &[Rc<Element>]) -> Result<Element> {
        integrands.iter().rev().try_fold(Element::nested(&[]), |inner, f| {
            let integrand = self.multiply(f, &inner)?;
            self.integrate(&integrand)
        })
    }

    /// Works from the longest words down, so that what integration by parts leaves over is
    /// collected before it is split.
    pub(super) fn integrate_by_levels(
        &mut self,
        f: &Element,
        mut log: Option<&mut Vec<Level>>,
    ) -> Result<Element> {
        limits::require(Limit::Depth, f.depth() as f64 + 1.0);
        let mut levels: Vec<Sum<Key>> = (0..=f.depth()).map(|_| Sum::default()).collect();
        f.iter().for_each(|(key, c)| levels[key.word.len()].push(key.clone(), c.clone()));
        let mut integral = Sum::default();
        while let Some(level) = levels.pop() {
            let waiting = log.is_some().then(|| snapshot(&levels));
            let mut pieces = Vec::new();
            for tensor in tensors(&level.finish()) {
                limits::tick();
                let split = self.split(&tensor.factor)?;
                let lagged = (self.is_discrete() && !tensor.word.is_empty())
                    .then(|| self.lagged(&split.quasi_integral).into_owned());
                let piece = Piece {
                    split,
                    lagged,
                    monomial: tensor.monomial,
                    word: Word::from_slice(tensor.word),
                };
                self.add_integrated_terms(&mut integral, &piece)?;
                if let ([first, rest @ ..], Some(shorter)) = (tensor.word, levels.last_mut()) {
                    let lagged = piece.lagged.as_ref().unwrap_or(&piece.split.quasi_integral);
                    let product = self.ring.multiply(lagged, &self.integrand(*first));
                    add_tensor(shorter, &-&product, piece.monomial, rest);
                }
                pieces.extend(log.is_some().then_some(piece));
            }
            if let (Some(log), Some(waiting), false) = (&mut log, waiting, pieces.is_empty()) {
                let done = snapshot(std::slice::from_ref(&integral));
                log.push(Level { pieces, waiting, done, remaining: snapshot(&levels) });
            }
        }
        Ok(integral.finish())
    }

    /// Adds (Qf₀)·σ(w) − E((Qf₀)·σ(w)) + σ(Tf₀ ⊗ w).
    fn add_integrated_terms(&mut self, sum: &mut Sum<Key>, piece: &Piece) -> Result<()> {
        for (basis, c) in piece.split.quasi_integral.iter() {
            let key = Key::new(*basis, piece.monomial, &piece.word);
            self.add_evaluation(sum, &key, &-c)?;
            sum.push(key, c.clone());
        }
        for (basis, c) in piece.split.remainder.iter() {
            let mut word = piece.word.clone();
            word.insert(0, self.letter(*basis)?);
            sum.push(Key { word, monomial: piece.monomial, basis: Basis::ONE }, c.clone());
        }
        Ok(())
    }
}
