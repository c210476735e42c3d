//! Exact values at an integer.
//!
//! The sums at the end of a range are linear in those at its start. Composing these maps by halves
//! keeps the fractions of one size, so that most of them stay short.

use rustc_hash::FxHashMap;

use crate::arith::Scalar;
use crate::closure::{Anatomy, Shape};
use crate::limits;
use crate::words::Letter;

/// A range up to this length is run through index by index.
const SHORT_RANGE: i64 = 32;

/// A word, by its first letter and the place of the rest. The empty word is at 0.
struct Suffix {
    letter: Letter,
    rest: usize,
    length: usize,
}

/// For each word, what the sum of its suffix of each length contributes to it.
type Transition = Vec<Vec<Scalar>>;

struct Words<'a> {
    letters: &'a [Shape],
    /// Each after its own suffixes.
    all: Vec<Suffix>,
    places: FxHashMap<(Letter, usize), usize>,
}

impl Words<'_> {
    fn new(letters: &[Shape]) -> Words<'_> {
        Words {
            letters,
            all: vec![Suffix { letter: 0, rest: 0, length: 0 }],
            places: FxHashMap::default(),
        }
    }

    fn place(&mut self, word: &[Letter]) -> usize {
        word.iter().rev().fold(0, |rest, &letter| {
            *self.places.entry((letter, rest)).or_insert_with(|| {
                self.all.push(Suffix { letter, rest, length: self.all[rest].length + 1 });
                self.all.len() - 1
            })
        })
    }

    /// Over the indices after `start`, up to `end`.
    fn transition(&self, start: i64, end: i64) -> Transition {
        if end - start > SHORT_RANGE {
            let middle = start.midpoint(end);
            return self.composed(&self.transition(middle, end), &self.transition(start, middle));
        }
        let unit = |word: &Suffix| {
            (0..=word.length).map(|k| usize::from(k == word.length).into()).collect()
        };
        let mut rows: Transition = self.all.iter().map(unit).collect();
        for index in start + 1..=end {
            limits::tick();
            let values = self.letters.iter().map(|letter| letter[0].at_index(index));
            let values: Vec<_> =
                values.map(|value| value.expect("no letter has such a pole")).collect();
            for (place, word) in self.all.iter().enumerate().skip(1) {
                // At 0, every sum but that of the empty word is 0.
                let count = if start == 0 { 1 } else { word.length };
                let [row, inner] =
                    rows.get_disjoint_mut([place, word.rest]).expect("they are two words");
                for (sum, inner) in row.iter_mut().zip(inner.iter()).take(count) {
                    *sum += &(&values[usize::from(word.letter)] * inner);
                }
            }
        }
        rows
    }

    fn composed(&self, later: &Transition, earlier: &Transition) -> Transition {
        let row = |(mut place, weights): (usize, &Vec<Scalar>)| {
            let mut row = vec![Scalar::ZERO; weights.len()];
            for weight in weights.iter().rev() {
                limits::tick();
                row.iter_mut().zip(&earlier[place]).for_each(|(sum, c)| *sum += &(weight * c));
                place = self.all[place].rest;
            }
            row
        };
        later.iter().enumerate().map(row).collect()
    }

    /// The sum of each word. Below 1, it is an empty one.
    fn sums(&self, n: i64) -> Vec<Scalar> {
        let n = if self.all.len() > 1 { n.max(0) } else { 0 };
        // The denominators hold every prime up to n.
        limits::require_bits(n as f64);
        self.transition(0, n).into_iter().map(|mut row| row.swap_remove(0)).collect()
    }
}

pub(super) fn sum_at(letters: &[Shape], word: &[Letter], n: i64) -> Scalar {
    let mut words = Words::new(letters);
    let place = words.place(word);
    words.sums(n).swap_remove(place)
}

/// The value of a sequence, unless n is a pole of a coefficient.
pub fn value_at(f: &Anatomy, n: i64) -> Option<Scalar> {
    let (mut words, mut terms) = (Words::new(&f.letters), Vec::new());
    for part in &f.parts {
        let summands = part.factor.iter().map(|summand| summand.at_index(n));
        terms.push((Scalar::sum(summands.collect::<Option<Vec<_>>>()?), words.place(&part.word)));
    }
    let sums = words.sums(n);
    Some(Scalar::sum(terms.iter().map(|(coefficient, place)| coefficient * &sums[*place])))
}
