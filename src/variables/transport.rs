//! The constant terms of integrals from t = 0 to ∞, as the other variables tend to the origin.
//!
//! The singular points then spread over scales that are infinitely far apart, and the path crosses
//! one scale after another. On each, the points of that scale are numbers, the smaller ones are 0
//! and the greater ones are gone, so that the functions are words in numerical letters.

use rustc_hash::FxHashMap;

use super::numbers::{EMPTY, Monomial, Numbers, Spelling, Value};
use super::space::{Function, Node, apply};
use crate::arith::Scalar;
use crate::diagnostic::Result;
use crate::limits;
use crate::linear::{Sparse, Sum};

/// A singular point in t, by its index.
pub type Point = usize;

type Words = Sparse<(Spelling, Monomial)>;

struct Scale {
    /// What each point is there.
    letters: Vec<Option<Scalar>>,
    words: Vec<Words>,
    integrals: FxHashMap<(Scalar, Node), Value>,
}

pub struct Transport {
    scales: Vec<Scale>,
    side: Value,
    /// The constant term of each node at t = ∞.
    pub values: Vec<Value>,
}

/// The constant term at ∞ of some words, each with `first` in front.
fn at_infinity(
    numbers: &mut Numbers,
    first: Option<&Scalar>,
    words: &Words,
    side: &Value,
) -> Result<Value> {
    let [mut even, mut odd] = [Sum::default(), Sum::default()];
    for ((word, monomial), c) in words.iter() {
        let word = first.map_or(*word, |letter| numbers.prefixed(letter, *word));
        let parts = numbers.ray(word)?;
        numbers.add_product(&mut even, (*monomial, c), &parts[0]);
        numbers.add_product(&mut odd, (*monomial, c), &parts[1]);
    }
    Ok(&even.finish() + &numbers.multiply(side, &odd.finish()))
}

impl Transport {
    /// For nodes with these `values` at t = 0 and the derivatives Σ f/(t − point).
    pub fn new(
        numbers: &mut Numbers,
        order: &[usize],
        points: &[Scalar],
        slopes: &[Vec<(Point, Function)>],
        (mut values, side): (Vec<Value>, Value),
    ) -> Result<Transport> {
        let terms: Vec<_> = points.iter().map(|point| point.dominant_term(order)).collect();
        let mut sizes: Vec<_> = terms.iter().filter(|t| !t.0.is_zero()).map(|t| &t.1).collect();
        sizes.sort_by(|a, b| b.cmp(a));
        sizes.dedup();
        let mut scales = Vec::new();
        for size in sizes {
            let letter = |(number, own): &(Scalar, Vec<i64>)| match number.is_zero() || own > size {
                true => Some(Scalar::ZERO),
                false => (own == size).then(|| number.clone()),
            };
            let letters: Vec<_> = terms.iter().map(letter).collect();
            let mut words: Vec<Words> = Vec::new();
            for (slopes, value) in slopes.iter().zip(&mut values) {
                limits::tick();
                let mut sum = Sum::default();
                value.iter().for_each(|(monomial, c)| sum.push((EMPTY, *monomial), c.clone()));
                for (point, slope) in slopes {
                    let Some(letter) = &letters[*point] else { continue };
                    for ((word, monomial), c) in apply(&words, slope).iter() {
                        sum.push((numbers.prefixed(letter, *word), *monomial), c.clone());
                    }
                }
                words.push(sum.finish());
                *value = at_infinity(numbers, None, &words[words.len() - 1], &side)?;
            }
            scales.push(Scale { letters, words, integrals: FxHashMap::default() });
        }
        Ok(Transport { scales, side, values })
    }

    /// The constant term of the integral of node/(t − point).
    pub fn integral(&mut self, numbers: &mut Numbers, point: Point, node: Node) -> Result<Value> {
        let mut sum = Sum::default();
        for scale in &mut self.scales {
            let Some(letter) = &scale.letters[point] else { continue };
            let key = (letter.clone(), node);
            if !scale.integrals.contains_key(&key) {
                let words = &scale.words[node as usize];
                let value = at_infinity(numbers, Some(letter), words, &self.side)?;
                scale.integrals.insert(key.clone(), value);
            }
            sum.add(&scale.integrals[&key], &Scalar::ONE);
        }
        Ok(sum.finish())
    }
}
