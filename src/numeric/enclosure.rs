//! Discs that hold the values of scalars.
//!
//! An answer of nothing asks for more precision: a divisor could not be told from 0, or a letter
//! from the path. A scalar with a parameter never gets another.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::ball::Ball;
use super::gaussian::Gaussian;
use super::hyperlogarithm::{self, Place, Shared, zeta_letters};
use super::{constants, definite};
use crate::arith::{Component, Exponent, Product, Scalar, Symbol};
use crate::limits;

/// The values of the symbols and their roots met so far, by precision.
#[derive(Default)]
pub struct Enclosures {
    symbols: FxHashMap<usize, FxHashMap<Symbol, Ball>>,
    roots: FxHashMap<(Symbol, Exponent, usize), Ball>,
    series: Shared,
}

impl Enclosures {
    pub fn scalar(&mut self, scalar: &Scalar, precision: usize) -> Option<Ball> {
        let mut sum = Ball::ZERO;
        for (product, coefficient) in scalar.terms().iter() {
            limits::tick();
            let coefficient = Some(coefficient).filter(|c| c.is_rational())?;
            sum += &self.product(product, precision)?.scale(coefficient);
        }
        let Some(below) = scalar.symbol_denominator() else { return Some(sum) };
        Some(sum.multiply(&self.scalar(&below, precision)?.inverse(precision)?, precision))
    }

    pub fn times(&mut self, ball: &Ball, factor: &Scalar, precision: usize) -> Option<Ball> {
        if factor.is_rational() {
            return Some(ball.scale(factor));
        }
        Some(ball.multiply(&self.scalar(factor, precision)?, precision))
    }

    /// A convergent G(letters; 1), with no letter between 0 and 1.
    pub fn hyperlogarithm(&mut self, letters: &[Scalar], precision: usize) -> Option<Ball> {
        let places = letters.iter().map(|letter| match Place::exact(letter) {
            None => self.scalar(letter, precision).map(Place::Near),
            exact => exact,
        });
        let places = places.collect::<Option<Vec<_>>>()?;
        hyperlogarithm::at_one(&places, precision, &mut self.series)
    }

    fn product(&mut self, product: &Product, precision: usize) -> Option<Ball> {
        let (re, im) = (IBig::ZERO, IBig::ONE << precision);
        let i = product.is_imaginary().then(|| Ball { centre: Gaussian { re, im }, ..Ball::ZERO });
        let mut powers = product.powers().skip(product.is_imaginary().into());
        let product = powers.try_fold(i, |value, (symbol, exponent)| {
            let power = self.power(symbol, exponent, precision)?;
            Some(Some(value.iter().fold(power, |power, value| power.multiply(value, precision))))
        });
        Some(product?.unwrap_or_else(|| Ball::one(precision)))
    }

    fn power(&mut self, symbol: &Symbol, exponent: Exponent, precision: usize) -> Option<Ball> {
        if let (Symbol::Exponential(unit), false) = (symbol, exponent == 1.into()) {
            let argument = unit * &Scalar::ratio(*exponent.numer(), *exponent.denom());
            return self.symbol(&Symbol::Exponential(argument), precision);
        }
        let key = (!exponent.is_integer()).then(|| (symbol.clone(), exponent, precision));
        if let Some(known) = key.as_ref().and_then(|key| self.roots.get(key)) {
            return Some(known.clone());
        }
        let mut base = self.symbol(symbol, precision)?;
        if !exponent.is_integer() {
            base = base.root(*exponent.denom() as usize, precision)?;
        }
        if *exponent.numer() < 0 {
            base = base.inverse(precision)?;
        }
        let power = base.pow(exponent.numer().unsigned_abs(), precision);
        self.roots.extend(key.map(|key| (key, power.clone())));
        Some(power)
    }

    pub(super) fn symbol(&mut self, symbol: &Symbol, precision: usize) -> Option<Ball> {
        if let Some(known) = self.symbols.get(&precision).and_then(|known| known.get(symbol)) {
            return Some(known.clone());
        }
        symbol.parameters().next().is_none().then_some(())?;
        let value = match symbol {
            Symbol::Radicand(base) => self.scalar(base, precision)?,
            Symbol::Arbitrary(_) => return None,
            Symbol::EulerGamma => self.euler_gamma(precision),
            Symbol::Exponential(argument) => {
                self.scalar(argument, precision)?.exponential(precision)
            }
            Symbol::Pi => constants::pi(precision),
            Symbol::Nested(_) => return None,
            Symbol::Logarithm(argument) => self.logarithm(argument, precision)?,
            Symbol::Arctangent(tangent) => {
                let letter = &Scalar::i() / tangent;
                self.hyperlogarithm(&[letter], precision)?.component(Component::Imaginary)
            }
            Symbol::Zeta { depth, indices } => {
                let sign = Scalar::from(-1_i64).pow(*depth as u64);
                self.hyperlogarithm(&zeta_letters(indices), precision)?.scale(&sign)
            }
            Symbol::Polylogarithm { weight, argument, component } => {
                let mut letters = vec![Scalar::ZERO; weight - 1];
                letters.push(argument.inverse());
                self.hyperlogarithm(&letters, precision)?
                    .component(*component)
                    .scale(&-&Scalar::ONE)
            }
            Symbol::Hyperlogarithm { letters, component } => {
                self.hyperlogarithm(letters, precision)?.component(*component)
            }
            Symbol::Special(function, argument) => self.special(*function, argument, precision)?,
            Symbol::Definite(definite, component) => {
                self.definite(definite, precision)?.component(*component)
            }
            Symbol::Integral(integral, component) => {
                definite::integral(integral, precision)?.component(*component)
            }
        };
        self.symbols.entry(precision).or_default().insert(symbol.clone(), value.clone());
        Some(value)
    }
}
