//! Zeta values and alternating sums.

use super::Periods;
use crate::arith::{Scalar, Symbol, factorial};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::{self, Limit};
use crate::numeric::zeta_letters;

/// ζ(2k)/π^2k, from the tangent numbers by the recurrence of Knuth and Buckholtz.
fn even_zeta(k: usize) -> Scalar {
    let mut tangent = vec![Scalar::ONE];
    (1..k).for_each(|j| tangent.push(&tangent[j - 1] * &j.into()));
    for round in 1..k {
        limits::tick();
        for j in round..k {
            tangent[j] =
                &(&tangent[j - 1] * &(j - round).into()) + &(&tangent[j] * &(j - round + 2).into());
        }
    }
    let two = Scalar::from(2_i64);
    let below = &(&two.pow(2 * k as u64 + 1) - &two) * &factorial(2 * k as u64 - 1).into();
    &tangent[k - 1] / &below
}

/// The sum as it stands, for a caller that only wants its digits.
pub fn unreduced_zeta(indices: &[i64]) -> Result<Scalar> {
    if indices.contains(&0) {
        return Err(Diagnostic::error("an index of a zeta value cannot be 0"));
    } else if indices.first() == Some(&1) {
        return Err(Diagnostic::error("this zeta value diverges, since its first index is 1")
            .hint("the first index belongs to the outermost sum, so that ζ(2,1) = ζ(3)"));
    }
    limits::require(Limit::Degree, indices.iter().map(|n| n.unsigned_abs() as f64).sum());
    Ok(if indices.is_empty() { Scalar::ONE } else { Scalar::symbol(Symbol::zeta(indices.into())) })
}

impl Periods {
    /// Σ ∏ sign(nⱼ)^mⱼ / mⱼ^|nⱼ| over m₁ > m₂ > … > 0.
    pub fn zeta(&mut self, indices: &[i64]) -> Result<Scalar> {
        let symbol = unreduced_zeta(indices)?;
        match *indices {
            [n] if n > 0 && n % 2 == 1 => Ok(symbol),
            [n] if n > 0 => Ok(&even_zeta(n as usize / 2) * &Scalar::pi().power(n)),
            [n] if n < -1 => {
                Ok(&self.zeta(&[-n])? * &(&Scalar::from(2_i64).power(1 + n) - &Scalar::ONE))
            }
            _ => {
                let sign = Scalar::from(-1_i64).pow(indices.len() as u64);
                Ok(&self.straight(&zeta_letters(indices))? * &sign)
            }
        }
    }
}
