//! The relations r(U, V, W) of `eq:ConstRel`, as formal sums.

use std::cmp::Ordering;

use super::lyndon::without_least_factor;
use super::{Letter, Word, dlex, is_generator, is_lyndon, lyndon_factors, shuffle};
use crate::arith::Scalar;

/// The index of a constant c(V, W), with V ≤ W in dlex. Pairs are ordered as in the paper: by
/// weight, then by V, then by W.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pair {
    letters: Word,
    cut: usize,
}

impl Pair {
    pub fn new(a: &[Letter], b: &[Letter]) -> Pair {
        let (v, w) = if dlex(a, b).is_le() { (a, b) } else { (b, a) };
        let mut letters = Word::from_slice(v);
        letters.extend_from_slice(w);
        Pair { letters, cut: v.len() }
    }

    pub fn words(&self) -> (&[Letter], &[Letter]) {
        self.letters.split_at(self.cut)
    }

    #[cfg(test)]
    pub fn weight(&self) -> usize {
        self.letters.len()
    }

    /// Whether its letters have more arrangements than the 2ⁿ that bounds those of two letters.
    pub fn has_varied_letters(&self) -> bool {
        let growth = self.letters.iter().enumerate().map(|(i, letter)| {
            let repeats = self.letters[..=i].iter().filter(|&other| other == letter).count();
            (i + 1) as f64 / (2 * repeats) as f64
        });
        growth.product::<f64>() > 1.0
    }

    pub fn is_generator(&self) -> bool {
        let (v, w) = self.words();
        is_generator(v, w)
    }
}

impl Ord for Pair {
    fn cmp(&self, other: &Pair) -> Ordering {
        let shape = |pair: &Pair| (pair.letters.len(), pair.cut);
        shape(self).cmp(&shape(other)).then_with(|| self.letters.cmp(&other.letters))
    }
}

impl PartialOrd for Pair {
    fn partial_cmp(&self, other: &Pair) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// One summand of a relation: `coefficient · factor · constant`.
pub struct RelationTerm<'a> {
    pub coefficient: Scalar,
    pub factor: Option<&'a Pair>,
    pub constant: Pair,
}

/// Calls `emit` on the summands of r(f, g, h), for nonempty words. Like terms are not collected.
pub fn relation(f: &[Letter], g: &[Letter], h: &[Letter], mut emit: impl FnMut(RelationTerm)) {
    for (f, h, sign) in [(f, h, Scalar::ONE), (h, f, -&Scalar::ONE)] {
        let mut evaluate = |left: &[Letter], right: &[Letter], factor: Option<&Pair>| {
            shuffle(left, right, |word, count| {
                emit(RelationTerm {
                    coefficient: count * &sign,
                    factor,
                    constant: Pair::new(word, h),
                });
            });
        };
        evaluate(f, g, None);
        for i in 0..f.len() {
            for j in usize::from(i == 0)..g.len() {
                evaluate(&f[..i], &g[..j], Some(&Pair::new(&f[i..], &g[j..])));
            }
        }
    }
}

/// For a pair outside S, a relation in which it is the greatest constant (`thm:leadingmonomial`).
pub fn defining_triple(pair: &Pair) -> [Word; 3] {
    let (v, w) = pair.words();
    if is_lyndon(v) {
        let (least, rest) = without_least_factor(w);
        return [least, rest, v.into()];
    }
    let first = lyndon_factors(v).next().map_or(0, <[Letter]>::len);
    [v[..first].into(), v[first..].into(), w.into()]
}
