//! Exact values of hyperlogarithms.
//!
//! A `path` is cut at the letters that lie on it. A word over Q, Q(i) or Q(√−3) then gets its
//! normal form from the `reduction`; any other is a polynomial in `lyndon` words, which stay as
//! symbols. docs/values.md says what is proved.

mod dimension;
mod fields;
mod integrals;
mod inversion;
mod logarithms;
mod lyndon;
mod path;
mod reduction;
mod relation;
mod symbols;
#[cfg(test)]
mod tests;
mod unreduced;
mod zeta;

use rustc_hash::FxHashMap;

use crate::arith::{Component, Scalar, Symbol};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::{self, Limit};
use crate::numeric::{Enclosures, Side};
use logarithms::Logarithms;
pub use lyndon::{Piece, decompose};
use reduction::Reduction;

pub use dimension::dimension;
pub use integrals::End;
pub use path::expand;
pub use zeta::unreduced_zeta;

/// The generators chosen so far, and the values found in them. Scalars are in a common normal form
/// only if they come from the same context.
#[derive(Default)]
pub struct Periods {
    reduction: Reduction,
    logarithms: Logarithms,
    /// For whoever wants the digits of many constants.
    pub enclosures: Enclosures,
    /// While set, a word that is too large to reduce stays a symbol, and is no error.
    pub is_for_digits: bool,
    unreduced: FxHashMap<Vec<Scalar>, Scalar>,
}

fn require_number(scalar: &Scalar) -> Result<()> {
    if scalar.is_determinate() {
        return Ok(());
    }
    Err(Diagnostic::error("this value depends on a parameter").hint("give it one with `subs`"))
}

impl Periods {
    /// The principal logarithm.
    pub fn logarithm(&mut self, argument: &Scalar) -> Result<Scalar> {
        require_number(argument)?;
        if argument.is_zero() {
            return Err(Diagnostic::error("the logarithm diverges at 0"));
        }
        self.logarithms.principal(argument)
    }

    /// The principal value of Li of a weight from 1 up. On the cut it is the limit from below.
    pub fn polylogarithm(&mut self, weight: usize, argument: &Scalar) -> Result<Scalar> {
        if weight == 1 {
            return Ok(-&self.logarithm(&(&Scalar::ONE - argument))?);
        } else if argument.is_zero() {
            return Ok(Scalar::ZERO);
        } else if argument.is_one() {
            return self.zeta(&[weight as i64]);
        }
        limits::require(Limit::Degree, weight as f64);
        let mut letters = vec![Scalar::ZERO; weight - 1];
        letters.push(argument.inverse());
        self.at_one(&[(letters, -&Scalar::ONE)], Some(Side::Below))
    }

    pub fn catalan(&self) -> Scalar {
        let (argument, component) = (Scalar::i(), Component::Imaginary);
        Scalar::symbol(Symbol::Polylogarithm { weight: 2, argument, component })
    }
}
