//! The quasi-shuffle product of two words, which is the shuffle product with a weight.
//!
//! Besides taking the next letter of either word, a step may take both and merge them. As for the
//! shuffle, the result is walked as a trie, so that every word comes once and in order.

use super::{Letter, Word};
use crate::arith::Scalar;
use crate::limits::{self, Limit};

/// A next letter with its coefficient, and how many letters of the two words are then used.
#[derive(Clone)]
struct Move {
    letter: Letter,
    used: (usize, usize),
    coefficient: Scalar,
}

/// Calls `emit` on each distinct word with its coefficient, in ascending order. `merged(i, j)` is
/// the weight times the product of `left[i]` and `right[j]`.
pub fn quasi_shuffle<'a>(
    left: &[Letter],
    right: &[Letter],
    merged: impl Fn(usize, usize) -> &'a [(Letter, Scalar)],
    emit: impl FnMut(&[Letter], &Scalar),
) {
    limits::require(Limit::Depth, (left.len() + right.len()) as f64);
    let moves_from = |(i, j): (usize, usize)| {
        let to = |used, letter: &Letter, coefficient| Move { letter: *letter, used, coefficient };
        let mut moves = Vec::from_iter(left.get(i).map(|a| to((i + 1, j), a, Scalar::ONE)));
        moves.extend(right.get(j).map(|b| to((i, j + 1), b, Scalar::ONE)));
        if moves.len() == 2 {
            moves.extend(merged(i, j).iter().map(|(a, c)| to((i + 1, j + 1), a, c.clone())));
        }
        moves.sort_by_key(|step| (step.letter, step.used));
        moves
    };
    let positions = (0..=left.len()).flat_map(|i| (0..=right.len()).map(move |j| (i, j)));
    let moves: Vec<_> = positions.map(moves_from).collect();
    let ways = vec![Move { letter: 0, used: (0, 0), coefficient: Scalar::ONE }];
    Walk { left, right, moves: &moves, word: Word::new(), ways, emit }.descend(0, 1);
}

struct Walk<'a, F> {
    left: &'a [Letter],
    right: &'a [Letter],
    /// From each pair of positions, row by row.
    moves: &'a [Vec<Move>],
    word: Word,
    /// A stack of frames, each with the moves that may follow one prefix.
    ways: Vec<Move>,
    emit: F,
}

impl<F: FnMut(&[Letter], &Scalar)> Walk<'_, F> {
    /// Continues the word that `ways[start..end]` spell.
    fn descend(&mut self, start: usize, end: usize) {
        let (lengths, depth) = ((self.left.len(), self.right.len()), self.word.len());
        if let [Move { used: (i, j), coefficient, .. }] = &self.ways[start..end]
            && (*i == lengths.0 || *j == lengths.1)
        {
            self.word.extend(self.left[*i..].iter().chain(&self.right[*j..]).copied());
            (self.emit)(&self.word, coefficient);
            return self.word.truncate(depth);
        }
        let frame = self.ways.len();
        for way in start..end {
            let Move { used, coefficient, .. } = self.ways[way].clone();
            if used == lengths {
                (self.emit)(&self.word, &coefficient);
            }
            let moves = self.moves[used.0 * (lengths.1 + 1) + used.1].iter();
            let scaled =
                |step: &Move| Move { coefficient: &step.coefficient * &coefficient, ..*step };
            self.ways.extend(moves.map(scaled));
        }
        if end - start > 1 {
            self.collect(frame);
        }
        let (mut first, last) = (frame, self.ways.len());
        while first < last {
            let letter = self.ways[first].letter;
            let count =
                self.ways[first..last].iter().take_while(|way| way.letter == letter).count();
            self.word.push(letter);
            self.descend(first, first + count);
            self.word.truncate(depth);
            first += count;
        }
        self.ways.truncate(frame);
    }

    /// Sorts the top frame, and adds up the moves that are alike.
    fn collect(&mut self, frame: usize) {
        self.ways[frame..].sort_unstable_by_key(|way| (way.letter, way.used));
        let mut kept = frame;
        for way in frame + 1..self.ways.len() {
            let (earlier, [next, ..]) = self.ways.split_at_mut(way) else { break };
            if (earlier[kept].letter, earlier[kept].used) == (next.letter, next.used) {
                earlier[kept].coefficient += &next.coefficient;
            } else {
                kept += 1;
                self.ways.swap(kept, way);
            }
        }
        self.ways.truncate(kept + 1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeMap;

    type Words = BTreeMap<Vec<Letter>, Scalar>;

    /// The letter k stands for 1/nᵏ, and the weight is −1.
    fn by_definition(u: &[Letter], v: &[Letter]) -> Words {
        let ([a, p @ ..], [b, q @ ..]) = (u, v) else {
            return Words::from([([u, v].concat(), Scalar::ONE)]);
        };
        let mut words = Words::new();
        for (head, u, v, sign) in [(*a, p, v, 1_i64), (*b, u, q, 1), (a + b, p, q, -1)] {
            for (tail, c) in by_definition(u, v) {
                *words.entry([vec![head], tail].concat()).or_insert(Scalar::ZERO) +=
                    &(&c * &sign.into());
            }
        }
        words
    }

    #[test]
    fn agrees_with_the_recursive_definition() {
        let mut rng = fastrand::Rng::with_seed(1);
        let merged: Vec<_> = (0..10).map(|letter| [(letter, Scalar::from(-1_i64))]).collect();
        for _ in 0..200 {
            let rank = rng.u16(1..5);
            let mut word = || (0..rng.usize(0..5)).map(|_| rng.u16(1..=rank)).collect::<Vec<_>>();
            let (u, v, mut found) = (word(), word(), Vec::new());
            let product = |i: usize, j: usize| &merged[usize::from(u[i] + v[j])][..];
            quasi_shuffle(&u, &v, product, |w, c| found.push((w.to_vec(), c.clone())));
            assert_eq!(found, Vec::from_iter(by_definition(&u, &v)));
        }
    }
}
