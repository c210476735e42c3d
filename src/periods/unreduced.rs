//! Words with no letter between 0 and 1, and what becomes of those that have no normal form.

use std::cmp::Ordering;

use super::inversion::classical_letter;
use super::lyndon::{Piece, decompose};
use super::{Periods, symbols};
use crate::arith::{Component, Scalar};
use crate::diagnostic::{Cause, Result};
use crate::numeric::Side;

/// With 0 first and 1 last, every Lyndon word of two or more letters converges.
fn sorted(word: &[Scalar]) -> Vec<Scalar> {
    let mut letters = word.to_vec();
    letters.sort_by_cached_key(|letter| (!letter.is_zero(), letter.is_one(), letter.clone()));
    letters
}

impl Periods {
    /// The regularised G(word; 1), with no letter between 0 and 1.
    pub(super) fn straight(&mut self, word: &[Scalar]) -> Result<Scalar> {
        match word {
            [] => return Ok(Scalar::ONE),
            [first, ..] if word.iter().all(|letter| letter == first) => {
                return self.repeated(first, word.len());
            }
            _ => {}
        }
        if let Some(value) = self.unreduced.get(word) {
            return Ok(value.clone());
        } else if let Some(value) = self.inverted(word, Side::Above)? {
            return Ok(value);
        }
        match self.reduction.normal_form(word) {
            Ok(Some(value)) => return Ok(value),
            Ok(None) => {}
            Err(error) if error.cause == Cause::Limit && self.is_for_digits => {
                let converges = !word[0].is_one() && !word[word.len() - 1].is_zero();
                return if converges { self.as_symbols(word) } else { self.in_lyndon_words(word) };
            }
            Err(error) => return Err(error),
        }
        // Conjugate words must get conjugate values, so that a real sum comes out real.
        let conjugate: Vec<_> = word.iter().map(Scalar::conjugate).collect();
        let value = match sorted(word).cmp(&sorted(&conjugate)) {
            Ordering::Less => self.in_lyndon_words(word)?,
            Ordering::Greater => self.straight(&conjugate)?.conjugate(),
            Ordering::Equal if conjugate == word => self.in_lyndon_words(word)?,
            Ordering::Equal => {
                let mirrored = self.in_lyndon_words(&conjugate)?.conjugate();
                &(&self.in_lyndon_words(word)? + &mirrored) * &Scalar::ratio(1, 2)
            }
        };
        self.unreduced.insert(word.to_vec(), value.clone());
        Ok(value)
    }

    fn repeated(&mut self, letter: &Scalar, count: usize) -> Result<Scalar> {
        if letter.is_zero() || letter.is_one() {
            return Ok(Scalar::ZERO);
        }
        let logarithm = self.logarithm(&(&Scalar::ONE - &letter.inverse()))?;
        Ok((1..=count).fold(Scalar::ONE, |power, k| &(&power * &logarithm) / &k.into()))
    }

    fn in_lyndon_words(&mut self, word: &[Scalar]) -> Result<Scalar> {
        let mut alphabet = sorted(word);
        alphabet.dedup();
        decompose(word, &alphabet, |piece| match piece {
            Piece::Shorter(word) => self.straight(&word),
            Piece::Lyndon(word) => self.as_symbols(&word),
        })
    }

    /// For a convergent word.
    fn as_symbols(&mut self, word: &[Scalar]) -> Result<Scalar> {
        let [real, imaginary] =
            [Component::Real, Component::Imaginary].map(|part| symbols::of_word(word, part));
        Ok(match classical_letter(word) {
            // On the unit circle the inverse is the conjugate, so one part is elementary.
            Some(letter) if (letter * &letter.conjugate()).is_one() => {
                let half = &self.inversion(word.len(), letter, Side::Above)? * &Scalar::ratio(1, 2);
                &half + if word.len().is_multiple_of(2) { &imaginary } else { &real }
            }
            _ => self.inverted(word, Side::Above)?.unwrap_or_else(|| &real + &imaginary),
        })
    }
}
