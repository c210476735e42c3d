//! The definitions, followed slowly and literally, for tests to compare with.

use std::collections::BTreeMap;

use crate::arith::Scalar;
use crate::words::{Letter, Pair, defining_triple, dlex, relation};

pub type Triple = [Vec<Letter>; 3];

/// In lexicographic order.
pub fn words(rank: Letter, length: usize) -> Vec<Vec<Letter>> {
    (0..length).fold(vec![vec![]], |words, _| {
        words.iter().flat_map(|word| (0..rank).map(move |a| [word, &[a][..]].concat())).collect()
    })
}

/// In the paper's order.
pub fn pairs(rank: Letter, weight: usize) -> Vec<Pair> {
    let mut pairs = Vec::new();
    for word in words(rank, weight) {
        pairs.extend((1..weight).map(|cut| Pair::new(&word[..cut], &word[cut..])));
    }
    pairs.sort();
    pairs.dedup();
    pairs
}

/// Those with V₁ < V₃, ordered by their words in dlex.
pub fn triples(rank: Letter, weight: usize) -> Vec<Triple> {
    let mut triples = Vec::new();
    for word in words(rank, weight) {
        for (i, j) in (1..weight).flat_map(|j| (1..j).map(move |i| (i, j))) {
            triples.push([&word[..i], &word[i..j], &word[j..]].map(<[Letter]>::to_vec));
        }
    }
    triples.retain(|[f, _, h]| dlex(f, h).is_lt());
    triples.sort_by_cached_key(|triple| triple.clone().map(|word| (word.len(), word)));
    triples
}

pub fn sorted_letters(pair: &Pair) -> Vec<Letter> {
    let mut letters = <[_; 2]>::from(pair.words()).concat();
    letters.sort_unstable();
    letters
}

/// A rational value for each constant.
#[derive(Default)]
pub struct Point(pub BTreeMap<Pair, Scalar>);

impl Point {
    pub fn relation(&self, f: &[Letter], g: &[Letter], h: &[Letter]) -> Scalar {
        let mut sum = Scalar::ZERO;
        relation(f, g, h, |term| {
            let factor = term.factor.map_or(&Scalar::ONE, |pair| &self.0[pair]);
            sum += &(&(&term.coefficient * factor) * &self.0[&term.constant]);
        });
        sum
    }

    /// Solves for a constant outside S, with `error` added to its coefficient.
    pub fn solve(&mut self, pair: &Pair, error: &Scalar) {
        let [f, g, h] = defining_triple(pair);
        let [at_zero, at_one] = [Scalar::ZERO, Scalar::ONE].map(|value| {
            self.0.insert(pair.clone(), value);
            self.relation(&f, &g, &h)
        });
        let leading = &(&at_one - &at_zero) + error;
        self.0.insert(pair.clone(), -&(&at_zero / &leading));
    }
}
