//! Spaces of functions over Q that are closed under differentiation.
//!
//! A function is held as its differential Σ dlog p · fₚ, where the fₚ are in the space again, and
//! its constant term at the origin. No words are written out: a function of weight 7 with millions
//! of words has a few hundred independent derivatives.

use rustc_hash::FxHashMap;

use super::alphabet::{Letter, Logarithm};
use super::echelon::Echelon;
use super::numbers::{Numbers, Value};
use crate::arith::Scalar;
use crate::limits;
use crate::linear::{Sparse, Sum};

/// A basis function. Its derivatives have lower numbers.
pub type Node = u32;
pub type Function = Sparse<Node>;

/// Stands in the place of a letter, beside a monomial of the constant term.
const VALUE: Letter = 0;

/// A function being put together from its differential.
#[derive(Default)]
pub struct Differential(Sum<(Letter, Node)>);

impl Differential {
    pub fn add(&mut self, logarithm: &[(Letter, Scalar)], f: &Function) {
        for (letter, exponent) in logarithm {
            f.iter().for_each(|(node, c)| self.0.push((*letter, *node), c * exponent));
        }
    }
}

#[derive(Clone)]
pub struct Entry {
    pub slopes: Vec<(Letter, Function)>,
    pub value: Value,
    /// The length of its longest word.
    pub depth: usize,
}

#[derive(Default)]
pub struct Space {
    pub entries: Vec<Entry>,
    echelon: Echelon<(Letter, u32)>,
    products: FxHashMap<(Node, Node), Function>,
}

/// The image of a function under the linear map with these images of the nodes.
pub fn apply<K: Ord + Clone>(images: &[Sparse<K>], f: &Function) -> Sparse<K> {
    if let [(node, c)] = &f[..] {
        return images[*node as usize].scale(c);
    }
    let mut sum = Sum::default();
    f.iter().for_each(|(node, c)| sum.add(&images[*node as usize], c));
    sum.finish()
}

/// The functions that stand at each first part of a key.
pub fn grouped<K: Copy + Ord>(terms: &[((K, Node), Scalar)]) -> Vec<(K, Function)> {
    let function = |run: &[((K, Node), Scalar)]| run.iter().map(|t| (t.0.1, t.1.clone())).collect();
    terms.chunk_by(|a, b| a.0.0 == b.0.0).map(|run| (run[0].0.0, function(run))).collect()
}

impl Space {
    pub fn entry(&self, node: Node) -> &Entry {
        &self.entries[node as usize]
    }

    /// The function with this differential and constant term. Equal functions get equal vectors.
    pub fn function(&mut self, Differential(mut sum): Differential, value: &Value) -> Function {
        value.iter().for_each(|(monomial, c)| sum.push((VALUE, *monomial), c.clone()));
        let vector = sum.finish();
        let (f, is_new) = self.echelon.insert(vector.clone());
        if is_new {
            limits::tick();
            let slopes = grouped(&vector[value.len()..]);
            let depth = slopes.iter().map(|(_, f)| self.depth(f) + 1).max().unwrap_or(0);
            self.entries.push(Entry { slopes, value: value.clone(), depth });
        }
        f
    }

    pub fn constant(&mut self, value: &Value) -> Function {
        self.function(Differential::default(), value)
    }

    pub fn depth(&self, f: &Function) -> usize {
        f.iter().map(|(node, _)| self.entry(*node).depth).max().unwrap_or(0)
    }

    pub fn value(&self, f: &Function) -> Value {
        let mut sum = Sum::default();
        f.iter().for_each(|(node, c)| sum.add(&self.entry(*node).value, c));
        sum.finish()
    }

    pub fn values(&self) -> Vec<Value> {
        self.entries.iter().map(|entry| entry.value.clone()).collect()
    }

    /// The coefficient of each letter in the differential.
    pub fn slopes(&self, f: &Function) -> Vec<(Letter, Function)> {
        let mut sum = Differential::default();
        for (node, c) in f.iter() {
            let slopes = &self.entry(*node).slopes;
            slopes.iter().for_each(|(letter, slope)| sum.add(&[(*letter, c.clone())], slope));
        }
        grouped(&sum.0.finish())
    }

    pub fn letters(&self) -> Vec<Letter> {
        let slopes = self.entries.iter().flat_map(|entry| &entry.slopes);
        let mut letters: Vec<Letter> = slopes.map(|slope| slope.0).collect();
        letters.sort_unstable();
        letters.dedup();
        letters
    }

    /// The product, by Leibniz's rule.
    pub fn multiply(&mut self, numbers: &mut Numbers, f: &Function, g: &Function) -> Function {
        let mut product = Sum::default();
        for ((m, a), (n, b)) in f.iter().flat_map(|s| g.iter().map(move |t| (s, t))) {
            let pair = (*m.min(n), *m.max(n));
            if !self.products.contains_key(&pair) {
                let mut differential = Differential::default();
                for (own, other) in [(m, n), (n, m)] {
                    for (letter, slope) in self.entry(*own).slopes.clone() {
                        let part = self.multiply(numbers, &slope, &Function::unit(*other));
                        differential.add(&[(letter, Scalar::ONE)], &part);
                    }
                }
                let value = numbers.multiply(&self.entry(*m).value, &self.entry(*n).value);
                let known = self.function(differential, &value);
                self.products.insert(pair, known);
            }
            product.add(&self.products[&pair], &(a * b));
        }
        product.finish()
    }

    /// The images of the nodes of `source` under a map that is given on letters and constant terms.
    pub fn pull_back(
        &mut self,
        source: &Space,
        mut logarithm: impl FnMut(Letter) -> Logarithm,
        values: &[Value],
    ) -> Vec<Function> {
        let logarithms: FxHashMap<_, _> =
            source.letters().into_iter().map(|letter| (letter, logarithm(letter))).collect();
        let mut images = Vec::new();
        for (entry, value) in source.entries.iter().zip(values) {
            let mut differential = Differential::default();
            for (letter, slope) in &entry.slopes {
                differential.add(&logarithms[letter], &apply(&images, slope));
            }
            images.push(self.function(differential, value));
        }
        images
    }

    /// The space that some functions and their derivatives span, and the functions in it. That
    /// space is only for reading: it takes no new functions.
    pub fn spanned_by(&self, functions: &[Function]) -> (Space, Vec<Function>) {
        let deepest = functions.iter().map(|f| self.depth(f)).max().unwrap_or(0);
        let mut strata: Vec<(Echelon<Node>, Vec<Function>)> = Vec::new();
        strata.resize_with(deepest + 1, Default::default);
        let place = |strata: &mut Vec<(Echelon<Node>, Vec<Function>)>, f: &Function| {
            let depth = self.depth(f);
            let (coordinates, is_new) = strata[depth].0.insert(f.clone());
            strata[depth].1.extend(is_new.then(|| f.clone()));
            (depth, coordinates)
        };
        let roots: Vec<_> = functions.iter().map(|f| place(&mut strata, f)).collect();
        let mut found = Vec::new();
        for depth in (0..=deepest).rev() {
            for f in strata[depth].1.clone().iter().rev() {
                limits::tick();
                let slopes = self.slopes(f).into_iter().map(|(l, f)| (l, place(&mut strata, &f)));
                found.push((slopes.collect::<Vec<_>>(), self.value(f), depth));
            }
        }
        let before = |depth: usize| strata[..depth].iter().map(|s| s.1.len() as u32).sum::<u32>();
        let numbered = |(depth, f): (usize, Sparse<u32>)| f.map_keys(|k| before(depth) + k);
        let entries = found.into_iter().rev().map(|(slopes, value, depth)| {
            let slopes = slopes.into_iter().map(|(letter, f)| (letter, numbered(f))).collect();
            Entry { slopes, value, depth }
        });
        let space = Space { entries: entries.collect(), ..Space::default() };
        (space, roots.into_iter().map(numbered).collect())
    }
}
