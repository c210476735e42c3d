//! Hurwitz polynomials over Z/m (`ex:Hurwitz`).
//!
//! The plain shuffle has integer coefficients, so a result over Z/m is the image of that over Q.

use num_bigint::BigInt;
use num_integer::Integer;

use super::{Closure, Element};
use crate::arith::Scalar;
use crate::diagnostic::{Cause, Diagnostic, Result};

impl Closure {
    /// The residue of a number, between 0 and m − 1. Without a modulus, it is the number.
    pub fn residue(&self, number: &Scalar) -> Result<Scalar> {
        let Some(modulus) = self.modulus.map(BigInt::from) else { return Ok(number.clone()) };
        let residue = number.to_rational().and_then(|number| {
            Some((number.numer() * number.denom().modinv(&modulus)?).mod_floor(&modulus))
        });
        residue.map(Scalar::from).ok_or_else(|| {
            let number = self.names.scalar(number);
            Diagnostic::error(format!("`{number}` does not exist modulo {modulus}"))
                .hint("only an integer that is prime to the `modulus` divides")
                .caused_by(Cause::NoInverse)
        })
    }

    pub fn residues(&self, f: Element) -> Result<Element> {
        if self.modulus.is_none() {
            return Ok(f);
        }
        f.iter().map(|(key, c)| Ok((key.clone(), self.residue(c)?))).collect()
    }

    /// Fails over Z/m, for what has to divide by every integer.
    pub fn require_rationals(&self, subject: &str) -> Result<()> {
        self.modulus.map_or(Ok(()), |modulus| {
            Err(Diagnostic::error(format!("{subject} need the rational numbers, not Z/{modulus}"))
                .hint("leave out the `modulus`"))
        })
    }
}
