//! Lyndon words, and the set S of `eq:gensC2` that they describe.

use std::cmp::Ordering;

use super::{Letter, Pair, Word};
use crate::limits::{self, Limit};

/// The degree-lexicographic order: by length, then letter by letter.
#[inline]
pub fn dlex(a: &[Letter], b: &[Letter]) -> Ordering {
    a.len().cmp(&b.len()).then_with(|| a.cmp(b))
}

/// The non-increasing Lyndon factors of a word, by Duval's algorithm.
pub fn lyndon_factors(mut word: &[Letter]) -> impl Iterator<Item = &[Letter]> {
    let runs = std::iter::from_fn(move || {
        if word.is_empty() {
            return None;
        }
        let (mut period, mut end) = (1, 1);
        while end < word.len() && word[end] >= word[end - period] {
            if word[end] > word[end - period] {
                period = end + 1;
            }
            end += 1;
        }
        // Taking all copies of the factor at once keeps the time linear.
        let (run, rest) = word.split_at(end - end % period);
        word = rest;
        Some(run.chunks(period))
    });
    runs.flatten()
}

/// The greatest word in the shuffle product of two, which merges their Lyndon factors.
pub fn maximal_shuffle(v: &[Letter], w: &[Letter]) -> Word {
    let mut factors: Vec<_> = lyndon_factors(v).chain(lyndon_factors(w)).collect();
    factors.sort_by(|a, b| b.cmp(a));
    factors.into_iter().flatten().copied().collect()
}

pub fn is_lyndon(word: &[Letter]) -> bool {
    lyndon_factors(word).next().is_some_and(|factor| factor.len() == word.len())
}

/// Whether (V, W) is in S. The maximal shuffle of two words merges their Lyndon factors, so this
/// says that V is Lyndon and no Lyndon factor of W comes before it.
pub fn is_generator(v: &[Letter], w: &[Letter]) -> bool {
    !w.is_empty() && is_lyndon(v) && lyndon_factors(w).all(|factor| dlex(v, factor).is_le())
}

/// The Lyndon words of one length over the letters `0..rank`, ascending.
pub fn lyndon_words(rank: Letter, length: usize) -> Vec<Word> {
    if rank == 0 || length == 0 || (rank == 1 && length > 1) {
        return Vec::new();
    }
    // There are about rank^length / length of them.
    limits::require(Limit::List, f64::from(rank).powf(length as f64) / 2.0);
    let mut words = Vec::new();
    let mut word = Word::from_slice(&[0]);
    while !word.is_empty() {
        let period = word.len();
        if period == length {
            words.push(word.clone());
        }
        for k in period..length {
            word.push(word[k - period]);
        }
        while word.last() == Some(&(rank - 1)) {
            word.pop();
        }
        if let Some(last) = word.last_mut() {
            *last += 1;
        }
    }
    words
}

/// The pairs of S with |V| + |W| = `weight`, in the paper's order.
///
/// Each word that is not Lyndon gives one: its dlex-least Lyndon factor, and the rest.
pub fn generators(rank: Letter, weight: usize) -> Vec<Pair> {
    if rank == 0 || weight < 2 {
        return Vec::new();
    }
    limits::require(Limit::List, f64::from(rank).powf(weight as f64) * weight as f64 / 2.0);
    let mut pairs = Vec::new();
    let mut word = Word::from_elem(0, weight);
    loop {
        if !is_lyndon(&word) {
            let (least, rest) = without_least_factor(&word);
            pairs.push(Pair::new(&least, &rest));
        }
        let Some(position) = word.iter().rposition(|&letter| letter + 1 < rank) else { break };
        word[position] += 1;
        word[position + 1..].fill(0);
    }
    pairs.sort_unstable();
    pairs
}

/// The dlex-least Lyndon factor of a nonempty word, and the word without it.
pub(super) fn without_least_factor(word: &[Letter]) -> (Word, Word) {
    let mut factors: Vec<_> = lyndon_factors(word).collect();
    let least = (0..factors.len()).min_by(|&i, &j| dlex(factors[i], factors[j])).unwrap_or(0);
    let least = factors.remove(least);
    (least.into(), factors.into_iter().flatten().copied().collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::words::shuffle;

    fn all_words(rank: Letter, length: usize) -> Vec<Vec<Letter>> {
        (0..length).fold(vec![vec![]], |words, _| {
            words.iter().flat_map(|w| (0..rank).map(move |l| [w, &[l][..]].concat())).collect()
        })
    }

    fn smaller_than_its_suffixes(word: &[Letter]) -> bool {
        (1..word.len()).all(|i| word < &word[i..])
    }

    #[test]
    fn lyndon_words_are_smaller_than_their_suffixes() {
        for (rank, length) in [(1, 1), (1, 3), (2, 8), (3, 5), (4, 1)] {
            let mut expected = all_words(rank, length);
            expected.retain(|word| smaller_than_its_suffixes(word));
            let found: Vec<_> = lyndon_words(rank, length).iter().map(|w| w.to_vec()).collect();
            assert_eq!(found, expected);
        }
    }

    #[test]
    fn generators_are_the_set_s_as_the_paper_defines_it() {
        let splits = |rank, weight: usize| {
            let cuts =
                move |w: Vec<Letter>| (1..weight).map(move |n| (w[..n].to_vec(), w[n..].to_vec()));
            all_words(rank, weight).into_iter().flat_map(cuts)
        };
        for (rank, weight) in [(1, 6), (2, 6), (3, 4)] {
            let mut expected = Vec::new();
            for (v, w) in splits(rank, weight) {
                let excluded = splits(rank, w.len()).any(|(a, b)| {
                    let mut maximal = Vec::new();
                    shuffle(&a, &b, |word, _| maximal = word.to_vec());
                    assert_eq!(maximal, maximal_shuffle(&a, &b).to_vec());
                    maximal == w && dlex(&a, &v).is_lt()
                });
                let in_s = dlex(&v, &w).is_le() && smaller_than_its_suffixes(&v) && !excluded;
                assert_eq!(is_generator(&v, &w), in_s);
                expected.extend(in_s.then(|| Pair::new(&v, &w)));
            }
            expected.sort();
            assert_eq!(generators(rank, weight), expected);
        }
    }
}
