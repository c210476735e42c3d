//! The inversion formula of the classical polylogarithms, which brings an argument into the unit disc.

use std::cmp::Ordering;

use super::Periods;
use crate::arith::Scalar;
use crate::diagnostic::Result;
use crate::numeric::{self, Side};

/// The a of a word 0, …, 0, a with at least one zero. Its value is −Li(1/a).
pub fn classical_letter(word: &[Scalar]) -> Option<&Scalar> {
    let (last, zeros) = word.split_last()?;
    (!zeros.is_empty() && zeros.iter().all(Scalar::is_zero) && !last.is_zero()).then_some(last)
}

impl Periods {
    /// G(0, …, 0, a; 1) + (−1)^weight·G(0, …, 0, 1/a; 1) for |a| ≤ 1, a polynomial in ln(−1/a).
    pub(super) fn inversion(
        &mut self,
        weight: usize,
        letter: &Scalar,
        side: Side,
    ) -> Result<Scalar> {
        let mut logarithm = self.logarithm(&-&letter.inverse())?;
        if letter.is_real() && side == Side::Above {
            logarithm = logarithm.conjugate();
        }
        let (mut power, mut terms) = (Scalar::ONE, Vec::new());
        for k in 0..weight {
            if (weight - k).is_multiple_of(2) {
                let alternating = self.zeta(&[k as i64 - weight as i64])?;
                terms.push(&power * &(&alternating * &(-2_i64).into()));
            }
            power = &power * &(&logarithm / &(k + 1).into());
        }
        Ok(&Scalar::sum(terms) + &power)
    }

    /// The value of a classical polylogarithm whose argument lies outside the unit disc.
    pub(super) fn inverted(&mut self, word: &[Scalar], side: Side) -> Result<Option<Scalar>> {
        let excess =
            |letter: &Scalar| numeric::sign(&(&(letter * &letter.conjugate()) - &Scalar::ONE));
        let Some(letter) = classical_letter(word).filter(|a| excess(a) == Some(Ordering::Less))
        else {
            return Ok(None);
        };
        let inner = self.straight(&[&word[..word.len() - 1], &[letter.inverse()]].concat())?;
        let both = self.inversion(word.len(), letter, side)?;
        Ok(Some(if word.len().is_multiple_of(2) { &both - &inner } else { &both + &inner }))
    }
}
