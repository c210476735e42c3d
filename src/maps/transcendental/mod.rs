//! The constant of a passage for a word whose letters are hyperexponential.
//!
//! It is a period if a substitution is `rationalising`, or it is `named`, or it comes from `gamma`.
//! Any other is a polynomial in symbols for Lyndon words, which have digits and nothing else.

mod gamma;
mod letters;
mod named;
mod rationalising;

use std::sync::Arc;

use super::axis::{real_factors, sign, trend};
use super::passage::{Crossing, Passage};
use super::{Point, has_root_between};
use crate::arith::{Component, Definite, Integrand, Poly, Scalar, Symbol, irreducibles};
use crate::closure::Shape;
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::numeric::{self, Side};
use crate::periods::{Piece, decompose};
use letters::Letter;
pub use letters::integrand_of;

fn is_below(a: &Scalar, b: i64) -> Result<bool> {
    Ok(trend(&(a - &b.into()))?.is_lt())
}

/// Fails if the straight way to a complex point meets a root of p.
pub(super) fn require_clear_way(p: &Poly, end: &Scalar) -> Result<()> {
    let along = p.compose(&Poly::monomial(end.clone(), 1), &Poly::one());
    let mut is_met = p.evaluate(end).is_zero();
    if along.degree() == 1 && !along.coefficient(0).is_zero() {
        let slope = &along.leading() / &along.coefficient(0);
        is_met |= slope.is_real() && is_below(&slope, -1)?;
    } else if along
        .coefficients()
        .iter()
        .all(|c| c.real_part().is_rational() && c.imaginary_part().is_rational())
    {
        let [zero, one] = [Scalar::ZERO, Scalar::ONE].map(Point::Finite);
        for factor in irreducibles(&along) {
            is_met |= has_root_between(&factor, &zero, &one)?;
        }
    }
    (!is_met).then_some(()).ok_or_else(|| {
        Diagnostic::error("the straight way from 0 to this complex point meets a singular point")
            .hint("take a point beside it")
    })
}

impl Passage<'_> {
    /// The constant term of σ(`word`). At infinity or a singular point, a word that is not
    /// rational must arrive with the scale ±1. Unless `is_exact`, no closed form is looked for.
    pub fn of_shapes(&mut self, word: &[&Shape], is_exact: bool) -> Result<Scalar> {
        let word = word.iter().map(|shape| Letter::new(shape)).collect::<Result<Vec<_>>>()?;
        self.of_letters(&word, is_exact)
    }

    fn of_letters(&mut self, word: &[Letter], is_exact: bool) -> Result<Scalar> {
        if let Some(rational) = word.iter().map(Letter::rational).collect::<Option<Vec<_>>>() {
            return self.of_rational_letters(word, &rational);
        }
        let (is_real, is_clear) =
            (self.arrival.on_axis()?.is_some(), !self.meets_branch_point(word)?);
        if is_exact
            && is_real
            && is_clear
            && let Some(value) = self.rationalised(word)?
        {
            return Ok(value);
        }
        let is_needed = self.arrival.point.is_none() || is_exact;
        if word.len() == 1 || !is_needed || !is_real || !self.are_tame(word)? {
            return self.irreducible(word, is_clear);
        }
        // What decays comes first, so that a Lyndon word converges wherever its letters allow.
        let mut alphabet = word.to_vec();
        alphabet.sort_by_cached_key(|letter| {
            let (h, growth) = (&letter.integrand, letter.integrand.growth());
            let is_singular =
                self.arrival.point.as_ref().is_some_and(|end| h.order_at(end).is_negative());
            let is_wave = growth.coefficients().iter().all(|c| c.real_part().is_zero());
            (
                growth.is_zero(),
                is_wave,
                letter.rational().is_some(),
                h.order_at_zero().is_negative(),
                is_singular,
                h.clone(),
            )
        });
        alphabet.dedup();
        decompose(word, &alphabet, |piece| match piece {
            Piece::Lyndon(word) if word.iter().any(|letter| letter.rational().is_none()) => {
                self.irreducible(&word, is_clear)
            }
            Piece::Lyndon(word) | Piece::Shorter(word) => self.of_letters(&word, is_exact),
        })
    }

    /// A period, unless the roots of the letters are not known.
    fn of_rational_letters(
        &mut self,
        word: &[Letter],
        rational: &[numeric::Letter],
    ) -> Result<Scalar> {
        let error = match self.constant(rational) {
            Err(error) if error.cause == Cause::NotInRing => error,
            value => return value,
        };
        let is_regular = |point| rational.iter().all(|own| !own.pole.evaluate(point).is_zero());
        if self.arrival.point.as_ref().is_some_and(is_regular) {
            return self.symbol(word).map_err(|_| error);
        }
        let is_unit = self.arrival.scale.pow(2).is_one();
        match self.arrival.on_axis()? {
            Some(end @ Point::Infinity { .. }) if is_unit && !self.meets_branch_point(word)? => {
                let integrands: Vec<_> =
                    word.iter().map(|letter| letter.integrand.clone()).collect();
                Ok(&self.by_gamma(&integrands, &end)?.ok_or(error)? * &letters::scale(word))
            }
            _ => Err(error),
        }
    }

    fn irreducible(&mut self, word: &[Letter], is_clear: bool) -> Result<Scalar> {
        let integrands: Vec<_> = word.iter().map(|letter| letter.integrand.clone()).collect();
        let mut value = None;
        if let Some(end) = self.arrival.on_axis()? {
            value = self.named(&integrands, &end)?;
            if value.is_none() && is_clear {
                value = self.by_gamma(&integrands, &end)?;
            }
        }
        value.map_or_else(|| self.symbol(word), |value| Ok(&value * &letters::scale(word)))
    }

    /// Notes the first branch point on a way along the real axis.
    fn meets_branch_point(&mut self, word: &[Letter]) -> Result<bool> {
        let (Some(goal), origin) = (self.arrival.on_axis()?, Point::Finite(Scalar::ZERO)) else {
            return Ok(false);
        };
        let is_negative = goal.compare(&origin)?.is_lt();
        let (low, high) = if is_negative { (&goal, &origin) } else { (&origin, &goal) };
        let orders: Vec<_> = word.iter().map(|letter| letter.integrand.order_at_zero()).collect();
        if is_negative
            && (orders.iter().any(|e| e.to_i64().is_none()) || orders[word.len() - 1].is_negative())
        {
            self.crossing.get_or_insert(Crossing::At(Scalar::ZERO));
            return Ok(true);
        }
        let mut suspects = Vec::new();
        for h in word.iter().map(|letter| &letter.integrand) {
            for p in h.singularities() {
                // Counting the roots of a square-free polynomial is far cheaper than factoring it.
                let is_plain =
                    *p != h.exponent[1] && p.coefficients().iter().all(Scalar::is_rational);
                if !is_plain || has_root_between(p, low, high)? {
                    suspects.extend(real_factors(p));
                }
            }
        }
        for p in suspects {
            if has_root_between(&p, low, high)? {
                self.crossing.get_or_insert(Crossing::RootOf(p));
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// How the letter starts at the end of the way, as the power of the distance in its integral.
    fn order_at_end(&self, h: &Integrand) -> Result<Scalar> {
        let (growth, direction) = (h.growth(), &self.arrival.scale);
        let real = growth.map(Scalar::real_part);
        Ok(match &self.arrival.point {
            Some(end) => &h.order_at(end) + &Scalar::ONE,
            None if !real.is_zero() => {
                let grows =
                    sign(&(&real.leading() * &direction.pow(real.degree() as u64)))?.is_gt();
                Scalar::from(if grows { -1_i64 } else { 1 })
            }
            None => &(&Scalar::from(growth.degree()) - &Scalar::ONE) - &h.degree(),
        })
    }

    /// Whether its exponent has a pole at a finite end. Unless it then decays, there are no digits.
    fn is_essential(&self, h: &Integrand) -> bool {
        self.arrival.point.as_ref().is_some_and(|end| h.exponent[1].evaluate(end).is_zero())
    }

    /// Whether nothing grows faster than a logarithm at either end, so that constant terms multiply.
    fn are_tame(&self, word: &[Letter]) -> Result<bool> {
        for Letter { integrand: h, .. } in word {
            let at_end = self.order_at_end(h)?;
            let oscillates = self.arrival.point.is_none() && h.wave.is_some() && at_end.is_zero();
            if is_below(&h.order_at_zero(), -1)?
                || is_below(&at_end, 0)?
                || oscillates
                || self.is_essential(h)
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the outermost integral is an ordinary one.
    fn converges(&self, word: &[Letter]) -> Result<bool> {
        let at_zero = word.iter().map(|letter| &letter.integrand.order_at_zero() + &Scalar::ONE);
        let first = &word[0].integrand;
        let decays = self.arrival.point.is_none() && !first.growth().is_zero();
        Ok(trend(&Scalar::sum(at_zero))?.is_gt()
            && (self.is_essential(first)
                || trend(&self.order_at_end(first)?)?.is_gt()
                    && (decays || self.are_tame(&word[1..])?)))
    }

    /// The value as it stands.
    fn symbol(&mut self, word: &[Letter]) -> Result<Scalar> {
        let integrands: Vec<_> = word.iter().map(|letter| letter.integrand.clone()).collect();
        let (end, is_infinite) = (
            self.arrival.point.as_ref().unwrap_or(&self.arrival.scale),
            self.arrival.point.is_none(),
        );
        if !integrands.iter().flat_map(Integrand::scalars).chain([end]).all(Scalar::is_determinate)
        {
            return Err(Diagnostic::error(
                "this integral has no closed form here, and it depends on a parameter",
            )
            .hint("put a number in its place: the integral then is a constant, which `N` evaluates")
            .caused_by(Cause::NotInRing));
        } else if !end.is_real() {
            integrands
                .iter()
                .flat_map(Integrand::singularities)
                .try_for_each(|p| require_clear_way(p, end))?;
        }
        let definite = Definite {
            word: integrands,
            end: end.clone(),
            is_infinite,
            branches: self.meets_branch_point(word)?,
            converges: end.is_real() && self.converges(word)?,
        };
        if is_infinite && !(end * end).is_one() || !numeric::is_computable(&definite) {
            let reason = match is_infinite {
                true => "its exponentials do not all decay in one direction towards infinity",
                false => {
                    "it does not decay towards an essential singularity at an end, or passes a pole that is not algebraic"
                }
            };
            return Err(Diagnostic::error(format!(
                "this integral has no closed form here, and no digits either, since {reason}"
            ))
            .hint("it can be had at a regular point")
            .caused_by(Cause::NotInRing));
        }
        let unit =
            if definite.branches && self.side == Side::Below { -&Scalar::i() } else { Scalar::i() };
        let (is_real, definite) = (definite.is_real(), Arc::new(definite));
        let [real, imaginary] = [Component::Real, Component::Imaginary]
            .map(|part| Scalar::symbol(Symbol::Definite(definite.clone(), part)));
        Ok(&if is_real { real } else { &real + &(&unit * &imaginary) } * &letters::scale(word))
    }
}
