//! The integrals of single letters that are values of erf, erfi, Ei, Si and Ci.

use crate::arith::{Component, Integrand, Poly, Scalar, Special, Symbol};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::Operator;
use crate::maps::passage::Passage;
use crate::maps::{Numbers, Point, is_negative_real, sign, sign_near_zero};

pub(super) fn component(whole: &Scalar, wave: Option<Component>) -> Scalar {
    whole.component(wave.unwrap_or(Component::Real))
}

/// The sign as a number, and the absolute value.
fn signed(real: &Scalar) -> Result<(Scalar, Scalar)> {
    let unit = Scalar::from(sign(real)? as i64);
    Ok((unit.clone(), real * &unit))
}

impl Numbers {
    /// The principal value at a real number.
    pub fn special(&mut self, function: Special, z: &Scalar) -> Result<Scalar> {
        let name = Operator::from(function);
        if !z.is_real() {
            return Err(Diagnostic::error(format!("this value of `{name}` needs a real argument"))
                .hint("put the number into the input")
                .caused_by(Cause::NotInRing));
        } else if function == Special::Gamma {
            return self.gamma(z);
        }
        // The others are odd, or keep their argument.
        let sign = if function == Special::Ci { sign(z) } else { sign_near_zero(z) };
        let (unit, symbol) =
            (Scalar::from(sign? as i64), |z| Scalar::symbol(Symbol::Special(function, z)));
        let size = z * &unit;
        match function {
            Special::Ei | Special::Ci if z.is_zero() => {
                Err(Diagnostic::error(format!("`{name}` diverges at 0")).caused_by(Cause::Diverges))
            }
            Special::Ei => Ok(symbol(z.clone())),
            Special::Ci if unit.is_negative() => {
                Ok(&symbol(size) + &(&Scalar::i() * &Scalar::pi()))
            }
            _ => Ok(&symbol(size) * &unit),
        }
    }
}

impl Passage<'_> {
    pub(super) fn named(&mut self, word: &[Integrand], end: &Point) -> Result<Option<Scalar>> {
        let [h @ Integrand { powers, exponent: [above, below], .. }] = word else {
            return Ok(None);
        };
        let g = above.scale(&below.leading().inverse());
        match (&powers[..], g.degree(), below.degree()) {
            ([], 2, 0) => self.gaussian(&g, h.wave, end),
            ([(p, e)], 1, 0) if p.degree() == 1 && e.to_i64() == Some(-1) => {
                self.over_line(&g.leading(), p, h.wave, end)
            }
            ([start @ .., (p, e)], 1, 0) if let Point::Infinity { is_negative } = end => {
                let is_odd = *start == [(Poly::monomial(Scalar::ONE, 1), Scalar::ONE)];
                let is_even = p.degree() == 2 && p.coefficient(1).is_zero();
                if !(is_odd || start.is_empty()) || !is_even || e.to_i64() != Some(-1) {
                    return Ok(None);
                }
                let direction = Scalar::from(if *is_negative { -1_i64 } else { 1 });
                let whole = self.over_square(&(&g.leading() * &direction), p, is_odd)?;
                let scale = if is_odd { Scalar::ONE } else { direction };
                Ok(whole.map(|whole| component(&(&whole * &scale), h.wave)))
            }
            _ => Ok(None),
        }
    }

    /// ∫exp(rate·x)/p from 0 to infinity, or that of x times it, for a multiple p of x² + b².
    fn over_square(&mut self, rate: &Scalar, p: &Poly, is_odd: bool) -> Result<Option<Scalar>> {
        let (square, half) = (&p.coefficient(0) / &p.leading(), Scalar::ratio(1, 2));
        let is_wave = rate.real_part().is_zero();
        if sign(&square)?.is_le() || !is_wave && !is_negative_real(rate)? {
            return Ok(None);
        }
        let b = self.numbers.power(&square, &half, self.names)?;
        let (unit, z) =
            signed(&(&if is_wave { rate.imaginary_part() } else { rate.clone() } * &b))?;
        let (i, quarter) = (Scalar::i(), &Scalar::pi() * &half);
        let value = if is_wave {
            let falling = (-&z).exponential();
            let [first, second] =
                [self.numbers.special(Special::Ei, &z)?, self.numbers.special(Special::Ei, &-&z)?];
            let (first, second) = (&(&first * &falling) * &half, &(&second / &falling) * &half);
            let (residue, i) = (&quarter * &falling, &i * &unit);
            if is_odd {
                &(&i * &residue) - &(&first + &second)
            } else {
                &residue + &(&i * &(&first - &second))
            }
        } else {
            let sine = &self.numbers.special(Special::Si, &z)? - &quarter;
            let both = &(&self.numbers.special(Special::Ci, &z)? + &(&i * &sine))
                * &(&z * &-&i).exponential();
            -&if is_odd { both.real_part() } else { both.imaginary_part() }
        };
        Ok(Some(&value / &if is_odd { p.leading() } else { &p.leading() * &b }))
    }

    /// ∫exp(a·x² + b·x), for a real b, or over a half line for an imaginary one.
    fn gaussian(
        &mut self,
        g: &Poly,
        wave: Option<Component>,
        end: &Point,
    ) -> Result<Option<Scalar>> {
        let (a, b) = (g.coefficient(2), g.coefficient(1));
        if !a.is_real() {
            return Ok(None);
        }
        let ((unit, size), half) = (signed(&a)?, Scalar::ratio(1, 2));
        let root = self.numbers.power(&size, &half, self.names)?;
        let centre = &(&b * &half) / &a;
        let scale = &(&Scalar::symbol_power(Symbol::Pi, (1, 2).into()) * &half) / &root;
        let scale = &scale * &(&-&a * &centre.pow(2)).exponential();
        let function = if unit.is_negative() { Special::Erf } else { Special::Erfi };
        let upper = match end {
            Point::Finite(_) if wave.is_some() => return Ok(None),
            Point::Finite(end) => self.numbers.special(function, &(&root * &(end + &centre)))?,
            Point::Infinity { .. } if function == Special::Erfi => Scalar::ZERO,
            Point::Infinity { is_negative } => Scalar::from(if *is_negative { -1_i64 } else { 1 }),
        };
        let lower = match wave {
            None => self.numbers.special(function, &(&root * &centre))?,
            Some(_) if function == Special::Erfi || !b.real_part().is_zero() => return Ok(None),
            Some(_) => {
                &Scalar::i()
                    * &self.numbers.special(Special::Erfi, &(&root * &centre.imaginary_part()))?
            }
        };
        Ok(Some(component(&(&scale * &(&upper - &lower)), wave)))
    }

    /// ∫exp(rate·x)/p is the integral of 1/p, which has all the branches, plus an entire function.
    fn over_line(
        &mut self,
        rate: &Scalar,
        p: &Poly,
        wave: Option<Component>,
        end: &Point,
    ) -> Result<Option<Scalar>> {
        if wave.is_some() && !rate.real_part().is_zero() {
            return Ok(None);
        }
        let (pole, speed) = (
            -&(&p.coefficient(0) / &p.leading()),
            wave.map_or(rate.clone(), |_| rate.imaginary_part()),
        );
        let upper = match end {
            Point::Finite(end) => self.entire(&(&speed * &(end - &pole)), wave.is_some())?,
            Point::Infinity { is_negative } => {
                let (unit, size) = signed(&speed)?;
                let quarter = &Scalar::pi() * &Scalar::ratio(if *is_negative { -1 } else { 1 }, 2);
                let sine = wave.map_or(Scalar::ZERO, |_| &(&quarter * &unit) * &Scalar::i());
                &sine - &self.singular_part(&size)?
            }
        };
        let entire = &upper - &self.entire(&-&(&speed * &pole), wave.is_some())?;
        let (factor, logarithm) =
            ((rate * &pole).exponential(), self.of_residues(&[vec![(pole, Scalar::ONE)]])?);
        let sum =
            &component(&(&factor * &entire), wave) + &(&component(&factor, wave) * &logarithm);
        Ok(Some(&sum / &p.leading()))
    }

    fn singular_part(&mut self, size: &Scalar) -> Result<Scalar> {
        Ok(&self.numbers.logarithm(size, self.names)? + &Scalar::symbol(Symbol::EulerGamma))
    }

    /// The integral of (exp(t) − 1)/t from 0 to z, or to i·z.
    fn entire(&mut self, z: &Scalar, is_imaginary: bool) -> Result<Scalar> {
        if z.is_zero() {
            return Ok(Scalar::ZERO);
        }
        let size = signed(z)?.1;
        let whole = match is_imaginary {
            true => {
                &self.numbers.special(Special::Ci, &size)?
                    + &(&Scalar::i() * &self.numbers.special(Special::Si, z)?)
            }
            false => self.numbers.special(Special::Ei, z)?,
        };
        Ok(&whole - &self.singular_part(&size)?)
    }
}
