//! Values of nested integrals whose letters x^k/p may have roots that are not scalars.

use super::Periods;
use super::lyndon::{Piece, decompose};
use super::path::expand;
use crate::arith::{Component, Integral, Poly, Scalar, Symbol};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::numeric::{self, Letter, Side};

/// Where a path along the real axis ends.
#[derive(Clone, Debug, PartialEq)]
pub enum End {
    /// At a rational number other than 0.
    At(Scalar),
    Infinity,
    MinusInfinity,
}

/// A path along the positive axis.
#[derive(Clone, Copy)]
struct Way<'a> {
    end: Option<&'a Scalar>,
    side: Option<Side>,
    /// Whether x stands for −x, so that its logarithm has gained ±iπ.
    is_reflected: bool,
}

fn needs_side(near: &str) -> Diagnostic {
    Diagnostic::error(format!("the way from 0 passes a branch point at {near}"))
        .hint("say on which side, with a last argument \"above\" or \"below\"")
}

/// The letter at −x, and whether its form changes sign.
fn reflected(Letter { power, pole }: &Letter) -> (Letter, bool) {
    let signed =
        |(k, c): (usize, &Scalar)| if (pole.degree() - k) % 2 == 1 { -c } else { c.clone() };
    let image = Poly::new(pole.coefficients().iter().enumerate().map(signed).collect());
    (Letter { power: *power, pole: image }, (power + pole.degree()) % 2 == 0)
}

impl Periods {
    /// The constant term at `end` of the nested integral of `word`, continued from the right of 0,
    /// with ln|x − end| → 0 or ln|x| → 0 there. The letters have rational coefficients.
    pub fn integral(&mut self, word: &[Letter], end: &End, side: Option<Side>) -> Result<Scalar> {
        if !word.iter().flat_map(|letter| letter.pole.coefficients()).all(Scalar::is_rational) {
            return Err(Diagnostic::error("the singular points of this integral cannot be found")
                .hint("a denominator of high degree must have rational coefficients")
                .caused_by(Cause::NotInRing));
        }
        let (end, is_reflected) = match end {
            End::At(end) if end.is_negative() => (Some(-end), true),
            End::At(end) => (Some(end.clone()), false),
            infinite => (None, *infinite == End::MinusInfinity),
        };
        let way = Way { end: end.as_ref(), side, is_reflected };
        if !is_reflected {
            return self.nested(word, way);
        }
        let (word, signs): (Vec<_>, Vec<_>) = word.iter().map(reflected).unzip();
        let value = self.nested(&word, Way { side: side.map(Side::opposite), ..way })?;
        Ok(signs.iter().fold(value, |value, &changes| if changes { -&value } else { value }))
    }

    fn nested(&mut self, word: &[Letter], way: Way) -> Result<Scalar> {
        if word.is_empty() {
            return Ok(Scalar::ONE);
        }
        // In this order a Lyndon word of two or more letters converges at finite ends.
        let mut alphabet = word.to_vec();
        alphabet.sort_by_cached_key(|Letter { power, pole }| {
            let is_last = match way.end {
                Some(end) => pole.evaluate(end).is_zero(),
                None => power + 1 == pole.degree(),
            };
            (!pole.coefficient(0).is_zero(), is_last, pole.coefficients().to_vec(), *power)
        });
        alphabet.dedup();
        decompose(word, &alphabet, |piece| match piece {
            Piece::Shorter(word) => self.nested(&word, way),
            Piece::Lyndon(word) => self.lyndon_integral(&word, way),
        })
    }

    fn lyndon_integral(&mut self, word: &[Letter], way: Way) -> Result<Scalar> {
        if let Some(sums) = word.iter().map(Letter::residues).collect::<Option<Vec<_>>>() {
            let value = self.along_axis(&expand(&sums), way.end, way.side)?;
            if !(way.is_reflected && word[0].pole.coefficient(0).is_zero() && word.len() == 1) {
                return Ok(value);
            }
            let half_turn = &Scalar::i() * &Scalar::pi();
            return match way.side.ok_or_else(|| needs_side("0"))? {
                Side::Above => Ok(&value - &half_turn),
                Side::Below => Ok(&value + &half_turn),
            };
        }
        let branch = numeric::branch_point(word, way.end);
        if let ([Letter { power, pole }], None) = (word, &branch)
            && power + 1 == pole.degree()
        {
            return self.by_logarithm(pole, way);
        }
        let letters = word.iter().map(|letter| (letter.power, letter.pole.coefficients().to_vec()));
        let integral =
            Integral { word: letters.collect(), end: way.end.cloned(), branches: branch.is_some() };
        let part = |component| Scalar::symbol(Symbol::Integral(integral.clone(), component));
        let (real, imaginary) = (part(Component::Real), &Scalar::i() * &part(Component::Imaginary));
        match (branch, way.side) {
            (None, _) => Ok(real),
            (Some(near), None) if way.is_reflected => Err(needs_side(&format!("-{near}"))),
            (Some(near), None) => Err(needs_side(&near)),
            (_, Some(Side::Above)) => Ok(&real + &imaginary),
            (_, Some(Side::Below)) => Ok(&real - &imaginary),
        }
    }

    /// The integral of the highest letter of `pole`, from that of p′/p and the lower ones.
    fn by_logarithm(&mut self, pole: &Poly, way: Way) -> Result<Scalar> {
        let last = way.end.map_or(Scalar::ONE, |end| pole.evaluate(end));
        let mut sum = self.logarithm(&(&last / &pole.coefficient(0)))?;
        for (power, c) in pole.derivative().coefficients()[..pole.degree() - 1].iter().enumerate() {
            sum -= &(c * &self.lyndon_integral(&[Letter { power, pole: pole.clone() }], way)?);
        }
        Ok(&sum / &pole.degree().into())
    }
}
