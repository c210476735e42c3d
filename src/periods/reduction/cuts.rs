//! The derivatives of a word, by Goncharov's formula.
//!
//! Each piece of the word is integrated between its two neighbours, modulo products and iπ, and
//! multiplied by the value of the word without it.

use super::alphabet::{Letter, ONE, Word, ZERO};
use super::basis::Cuts;
use super::monomial::{Generator, linear_part};
use super::{Reduction, cannot_factor};
use crate::arith::Scalar;
use crate::diagnostic::Result;
use crate::linear::{Sparse, Sum};

impl Reduction {
    /// Adds the integral of `piece` from `start` to `end`, modulo products and iπ. There a path is
    /// the sum of its stretches, and an affine map changes nothing beyond weight 1.
    fn add_piece(
        &mut self,
        sum: &mut Sum<Generator>,
        piece: &[Letter],
        start: Letter,
        end: Letter,
    ) -> Result<()> {
        if let [letter] = *piece {
            for (point, sign) in [(end, Scalar::ONE), (start, -&Scalar::ONE)] {
                let logarithm =
                    self.logarithm_of_difference(point, letter).ok_or_else(cannot_factor)?;
                linear_part(&logarithm, 1).for_each(|(g, c)| sum.push(g, c * &sign));
            }
            return Ok(());
        }
        let image: Word =
            piece.iter().map(|&letter| self.alphabet.image(letter, start, end)).collect();
        if let Some(k) = image.iter().position(|&letter| self.alphabet[letter].is_on_path) {
            self.add_piece(sum, piece, start, piece[k])?;
            return self.add_piece(sum, piece, piece[k], end);
        }
        linear_part(&*self.value(&image)?, piece.len()).for_each(|(g, c)| sum.push(g, c.clone()));
        Ok(())
    }

    pub(super) fn cuts(&mut self, word: &[Letter]) -> Result<Cuts> {
        let (mut leading, mut cobracket) = (Sum::default(), Sum::default());
        for length in 1..word.len() {
            let mut pieces = Sum::default();
            for first in 0..=word.len() - length {
                let (outer, inner) = (&word[..first], &word[first + length..]);
                let end = outer.last().copied().unwrap_or(ONE);
                let start = inner.first().copied().unwrap_or(ZERO);
                if start != end {
                    self.add_piece(&mut pieces, &word[first..first + length], start, end)?;
                }
                // The next piece may leave the same rest, and the two often cancel.
                if inner.first() == Some(&word[first]) {
                    continue;
                }
                let pieces: Sparse<_> = std::mem::take(&mut pieces).finish();
                if pieces.is_zero() {
                    continue;
                }
                let rest = self.value(&outer.iter().chain(inner).copied().collect::<Word>())?;
                for (g, c) in pieces.iter() {
                    for (monomial, d) in rest.iter().take_while(|term| term.0.top() <= *g) {
                        leading.push(monomial.raised(*g), c * d);
                    }
                    for (h, d) in linear_part(&rest, word.len() - length) {
                        self.basis.add_wedge(&mut cobracket, *g, h, c * d);
                    }
                }
            }
        }
        Ok(Cuts { leading: leading.finish(), cobracket: cobracket.finish() })
    }
}
