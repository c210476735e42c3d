//! The shuffle product of two words, `eq:shufflerec`.
//!
//! The result is walked as a trie. A prefix of length d can be spelled in several ways, each using
//! some i letters of the left word and d − i of the right; carrying those ways along yields every
//! word once, in order, with its multiplicity and without hashing.

use super::{Letter, Word};
use crate::arith::{Scalar, least_binomial};
use crate::limits::{self, Limit};

/// Calls `emit` on each distinct shuffle with its multiplicity, in ascending order.
pub fn shuffle(left: &[Letter], right: &[Letter], mut emit: impl FnMut(&[Letter], &Scalar)) {
    if left.is_empty() || right.is_empty() {
        return emit(if left.is_empty() { right } else { left }, &Scalar::ONE);
    }
    let length = left.len() + right.len();
    limits::require(Limit::Depth, length as f64);
    let mut walk = Walk { left, right, word: Word::from_elem(0, length), ways: Vec::new(), emit };
    walk.ways.push((0, Scalar::ONE));
    walk.descend(0, 0);
}

struct Walk<'a, F> {
    left: &'a [Letter],
    right: &'a [Letter],
    word: Word,
    /// A stack of frames, one a prefix: how many letters came from `left`, and in how many ways.
    ways: Vec<(usize, Scalar)>,
    emit: F,
}

impl<F: FnMut(&[Letter], &Scalar)> Walk<'_, F> {
    fn descend(&mut self, depth: usize, frame: usize) {
        let end = self.ways.len();
        if let [(i, count)] = &self.ways[frame..] {
            let (left, right) = (&self.left[*i..], &self.right[depth - i..]);
            if left.is_empty() || right.is_empty() {
                self.word[depth..].copy_from_slice(if left.is_empty() { right } else { left });
                return (self.emit)(&self.word, count);
            }
        }
        let mut floor = 0;
        while let Some(letter) = self.least_next_letter(depth, frame, floor) {
            for way in frame..end {
                let i = self.ways[way].0;
                if self.right.get(depth - i) == Some(&letter) {
                    self.extend(end, way, i);
                }
                if self.left.get(i) == Some(&letter) {
                    self.extend(end, way, i + 1);
                }
            }
            self.word[depth] = letter;
            self.descend(depth + 1, end);
            self.ways.truncate(end);
            floor = u32::from(letter) + 1;
        }
    }

    fn least_next_letter(&self, depth: usize, frame: usize, floor: u32) -> Option<Letter> {
        let mut least = u32::MAX;
        for (i, _) in &self.ways[frame..] {
            for next in [self.left.get(*i), self.right.get(depth - i)] {
                let next = next.map_or(u32::MAX, |&letter| u32::from(letter));
                least = least.min(if next >= floor { next } else { u32::MAX });
            }
        }
        Letter::try_from(least).ok()
    }

    #[inline]
    fn extend(&mut self, frame: usize, way: usize, taken: usize) {
        let count = self.ways[way].1.clone();
        match self.ways[frame..].last_mut() {
            Some((last, total)) if *last == taken => *total += &count,
            _ => self.ways.push((taken, count)),
        }
    }
}

/// A lower bound on the number of distinct shuffles, to refuse a hopeless product at once.
///
/// Deleting letters from both words cannot add shuffles, and words with no letter in common have
/// a binomial number of them. So each letter is kept only in the word that uses it more.
pub fn count_shuffles(left: &[Letter], right: &[Letter]) -> f64 {
    let uses = |word: &[Letter], letter: Letter| word.iter().filter(|&&l| l == letter).count();
    let goes_left = |letter: Letter| match uses(left, letter).cmp(&uses(right, letter)) {
        std::cmp::Ordering::Equal => letter.is_multiple_of(2),
        order => order.is_gt(),
    };
    let n = left.iter().filter(|&&letter| goes_left(letter)).count() as f64;
    let m = right.iter().filter(|&&letter| !goes_left(letter)).count() as f64;
    least_binomial(n + m, n)
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeMap;

    fn by_definition(u: &[Letter], v: &[Letter]) -> Vec<Vec<Letter>> {
        if u.is_empty() || v.is_empty() {
            return vec![[u, v].concat()];
        }
        let after = |head: Letter, tails: Vec<Vec<Letter>>| {
            tails.into_iter().map(move |tail| [vec![head], tail].concat())
        };
        after(u[0], by_definition(&u[1..], v))
            .chain(after(v[0], by_definition(u, &v[1..])))
            .collect()
    }

    #[test]
    fn agrees_with_the_recursive_definition() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let rank = rng.u16(1..6);
            let mut word = || (0..rng.usize(0..6)).map(|_| rng.u16(0..rank)).collect::<Vec<_>>();
            let (u, v) = (word(), word());
            let mut expected = BTreeMap::new();
            for w in by_definition(&u, &v) {
                *expected.entry(w).or_insert(Scalar::ZERO) += &Scalar::ONE;
            }
            let mut found = Vec::new();
            shuffle(&u, &v, |w, n| found.push((w.to_vec(), n.clone())));
            assert!(count_shuffles(&u, &v) <= found.len() as f64);
            assert_eq!(found, expected.into_iter().collect::<Vec<_>>());
        }
    }

    #[test]
    fn multiplicities_outgrow_machine_words() {
        let mut found = Vec::new();
        shuffle(&[0; 80], &[0; 80], |_, n| found.push(n.clone()));
        assert_eq!(found, [Scalar::from(crate::arith::binomial(160, 80))]);
    }
}
