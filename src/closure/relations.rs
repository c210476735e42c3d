//! The normal form of c(V, W) as a polynomial in the set S (`cor:gensC2`).
//!
//! Constants of the top weight are rewritten greatest first, each by the relation in which it is
//! the greatest, so that they cancel before they expand. The products that this leaves are
//! collected by their lesser factor, so that the greater ones can cancel in the same way.

use std::collections::BTreeMap;

use super::constants::{Constant, Generator};
use super::{Alphabet, Closure, Element};
use crate::arith::Scalar;
use crate::diagnostic::Result;
use crate::limits::{self, Limit};
use crate::linear::{Sparse, Sum};
use crate::words::{Pair, defining_triple, relation};

/// Calls `emit` on the terms (factor, constant, coefficient) of what `scale`·c(`pair`) equals by
/// its defining relation.
fn solve(pair: &Pair, scale: &Scalar, mut emit: impl FnMut(Option<&Pair>, Pair, Scalar)) {
    let [f, g, h] = defining_triple(pair);
    let mut leading = Scalar::ZERO;
    crate::words::shuffle(&f, &g, |word, count| {
        if Pair::new(word, &h) == *pair {
            leading += count;
        }
    });
    let scale = -&(scale / &leading);
    relation(&f, &g, &h, |term| {
        if term.factor.is_some() || term.constant != *pair {
            emit(term.factor, term.constant, &term.coefficient * &scale);
        }
    });
}

impl Closure {
    pub(super) fn reduce_pair(&mut self, pair: &Pair) -> Result<Constant> {
        let alphabet = self.alphabet([pair.words().0, pair.words().1]);
        self.reduce_sum(&Sparse::unit(alphabet.ranked_pair(pair)), &alphabet)
    }

    /// The normal form of a combination of constants that all have the same letters.
    fn reduce_sum(&mut self, sum: &Sparse<Pair>, alphabet: &Alphabet) -> Result<Constant> {
        let mut pending: BTreeMap<Pair, Scalar> = sum.iter().cloned().collect();
        let mut products = BTreeMap::<Pair, Sum<Pair>>::new();
        let mut value = Sum::default();
        let mut written = 0_u64;
        while let Some((greatest, scale)) = pending.pop_last() {
            if scale.is_zero() {
                continue;
            }
            if greatest.is_generator() {
                let generator = Generator::Product(alphabet.spelled_pair(&greatest));
                value.push(self.constants.generator(generator), scale);
                continue;
            }
            solve(&greatest, &scale, |factor, constant, coefficient| {
                written += 1;
                if written.is_multiple_of(1 << 16) {
                    limits::tick();
                    let held = products.values().map(|sum| sum.terms().len()).sum::<usize>()
                        + pending.len();
                    limits::require(Limit::Terms, held as f64);
                }
                let (lesser, greater) = match factor {
                    None => {
                        return *pending.entry(constant).or_insert(Scalar::ZERO) += &coefficient;
                    }
                    Some(factor) if *factor < constant => (factor.clone(), constant),
                    Some(factor) => (constant, factor.clone()),
                };
                products.entry(lesser).or_default().push(greater, coefficient);
            });
        }
        for (factor, cofactor) in products {
            let cofactor = self.reduce_cofactor(&cofactor.finish(), alphabet)?;
            if !cofactor.is_zero() {
                let factor = self.pair_value(&alphabet.spelled_pair(&factor))?;
                self.constants.add_product(&mut value, &factor, &cofactor);
            }
        }
        Ok(value.finish())
    }

    /// With few letters the same constants come again and again, so they go through the cache.
    /// With varied ones hardly any does, and most of them cancel if the sum is reduced as a whole.
    fn reduce_cofactor(&mut self, sum: &Sparse<Pair>, alphabet: &Alphabet) -> Result<Constant> {
        if sum.first().is_some_and(|(pair, _)| pair.has_varied_letters()) {
            return self.reduce_sum(sum, alphabet);
        }
        let mut reduced = Sum::default();
        for (constant, coefficient) in sum.iter() {
            reduced.add(&self.pair_value(&alphabet.spelled_pair(constant))?, coefficient);
        }
        Ok(reduced.finish())
    }

    /// Applies one relation, to the greatest constant of `f` that is not in S.
    pub(super) fn apply_relation(&mut self, f: &Element) -> Option<Element> {
        let factors = f.iter().flat_map(|(key, _)| self.constants.factors(key.monomial));
        let pairs: Vec<&Pair> = factors
            .filter_map(|(generator, _)| match generator {
                Generator::Product(pair) => Some(pair),
                Generator::Evaluation(..) => None,
            })
            .collect();
        let alphabet =
            self.alphabet(pairs.iter().flat_map(|pair| [pair.words().0, pair.words().1]));
        let greatest =
            pairs.iter().map(|p| alphabet.ranked_pair(p)).filter(|p| !p.is_generator()).max()?;
        let mut value = Sum::default();
        solve(&greatest, &Scalar::ONE, |factor, constant, coefficient| {
            let mut unreduced = |pair: &Pair| {
                self.constants.generator(Generator::Product(alphabet.spelled_pair(pair)))
            };
            let (constant, factor) = (unreduced(&constant), factor.map(unreduced));
            value.push(
                factor.map_or(constant, |factor| self.constants.multiply(factor, constant)),
                coefficient,
            );
        });
        Some(self.substitute(
            f,
            &Generator::Product(alphabet.spelled_pair(&greatest)),
            &value.finish(),
        ))
    }
}
