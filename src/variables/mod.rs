//! Hyperlogarithms in several variables.
//!
//! A scalar holds them as symbols: the logarithms of irreducibles, and Lyndon words in one parameter
//! whose letters are rational in the later ones. These generate freely, for germs at 0 < a ≪ b ≪ 1.
//! Work on them is done in a `space` of functions: `reading` leads there, and `writing` back.

mod alphabet;
mod angles;
mod by_parts;
mod context;
mod convergence;
mod definite;
mod echelon;
mod expansion;
mod fibre;
mod line;
mod local;
mod numbers;
mod reading;
mod reduction;
mod space;
mod step;
mod terms;
mod transport;
mod writing;

use std::cmp::Ordering;

use context::Context;
pub use context::Germ;
pub use definite::{Integral, Outcome, Range, describe};
use reading::Reader;
pub use reading::Substitution;
use step::Obstacle;
use terms::Integrand;

use crate::arith::{Scalar, Symbol, assume_branch, factorial, roots};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::Names;
use crate::numeric::{self, Side};
use crate::periods::Periods;

/// The operations on functions of the parameters that `names` lists.
pub struct Variables<'a> {
    pub periods: &'a mut Periods,
    pub names: &'a Names,
}

fn not_rational(subject: &str) -> Diagnostic {
    Diagnostic::error(format!("{subject} is not a rational function over Q"))
        .hint("beside parameters, the singular points of hyperlogarithms must be rational")
        .caused_by(Cause::NotInRing)
}

impl Variables<'_> {
    fn context(&mut self, order: Vec<usize>, side: Option<Side>) -> Context<'_> {
        Context::new(self.periods, self.names, order, side)
    }

    fn in_order(&mut self, side: Option<Side>) -> Context<'_> {
        self.context((0..self.names.parameters.len()).collect(), side)
    }

    fn require_rational(&self, f: &Scalar) -> Result<()> {
        match f.has_symbols() {
            true => Err(not_rational(&format!("`{}`", self.names.scalar(f)))),
            false => Ok(()),
        }
    }

    /// The principal logarithm of a nonzero scalar.
    pub fn logarithm(&mut self, argument: &Scalar) -> Result<Scalar> {
        if argument.parameters().is_empty() {
            return self.periods.logarithm(argument);
        }
        let function = argument.content();
        let number = argument / &function;
        if !number.parameters().is_empty() {
            let [real, imaginary] = [argument.real_part(), argument.imaginary_part()];
            if real.has_symbols() || imaginary.has_symbols() {
                self.require_rational(argument)?;
            }
            return self.complex_logarithm(&real, &imaginary);
        }
        let mut context = self.in_order(None);
        let is_negative = context.alphabet.is_negative(&function);
        if !number.is_real() {
            // The logarithm of the function may cancel, and leave only the angle.
            assume_branch(&function, is_negative);
        }
        let number = if is_negative { -&number } else { number };
        Ok(&context.logarithm(&function)? + &self.periods.logarithm(&number)?)
    }

    /// The sum of G(letters; 1) or G(letters; ∞), regularised at both ends as [`Periods`] does.
    pub fn hyperlogarithms(
        &mut self,
        sum: &[(Vec<Scalar>, Scalar)],
        is_infinite: bool,
        side: Side,
    ) -> Result<Scalar> {
        let (mut direct, mut words) = (Vec::new(), Vec::new());
        for term @ (letters, coefficient) in sum {
            match &letters[..] {
                [a] if !a.is_real() && is_infinite => {
                    direct.push(&self.logarithm(&-a)? * &-coefficient)
                }
                [a] if !a.is_real() => {
                    direct.push(&self.logarithm(&(&Scalar::ONE - &a.inverse()))? * coefficient);
                }
                _ if is_infinite && let Some(value) = self.on_scaled_ray(letters, side)? => {
                    direct.push(&value * coefficient);
                }
                _ => words.push(term),
            }
        }
        words
            .iter()
            .flat_map(|term| &term.0)
            .try_for_each(|letter| self.require_rational(letter))?;
        let (mut context, identity) = (self.in_order(Some(side)), Substitution::default());
        let side = context.numbers.new_side();
        let (mut reader, mut terms) = (Reader::new(&mut context, &identity), Vec::new());
        for (letters, coefficient) in words {
            let f = reader.hyperlogarithm((letters.clone(), is_infinite, side.clone()))?;
            terms.extend(reader.times(coefficient, &f)?);
        }
        let f = Integrand::new(&reader.space, terms);
        Ok(&context.write(&f, None)?.into_scalar() + &Scalar::sum(direct))
    }

    /// G(letters; ∞), if the letters are numbers times one rational function, and not all rational.
    /// Scaling the path changes only the logarithms at its ends.
    fn on_scaled_ray(&mut self, letters: &[Scalar], side: Side) -> Result<Option<Scalar>> {
        let Some(letter) = letters.iter().find(|letter| letter.has_symbols()) else {
            return Ok(None);
        };
        let scale = self.in_order(None).alphabet.absolute(&letter.content());
        let numbers: Vec<Scalar> = letters.iter().map(|letter| letter / &scale).collect();
        if numbers.iter().any(|number| !number.parameters().is_empty()) {
            return Ok(None);
        }
        let logarithm = self.logarithm(&scale)?;
        let share = |base: &Scalar, n: usize| &base.pow(n as u64) / &factorial(n as u64).into();
        let mut terms = Vec::new();
        for inner in 0..=numbers.iter().rev().take_while(|number| number.is_zero()).count() {
            let word = &numbers[..numbers.len() - inner];
            terms.extend((0..=word.len()).map(|outer| {
                (word[outer..].to_vec(), &share(&logarithm, inner) * &share(&-&logarithm, outer))
            }));
        }
        self.periods.at_infinity(&terms, Some(side)).map(Some)
    }

    pub fn derivative(&mut self, f: &Scalar, parameter: usize) -> Result<Scalar> {
        if !f.is_transcendental_in(parameter) {
            return Ok(f.derivative(parameter));
        }
        if let Some(below) = f.symbol_denominator() {
            let [above, slope] =
                [&(f * &below), &below].map(|part| self.derivative(part, parameter));
            return Ok(&(&above? - &(f * &slope?)) / &below);
        }
        let mut summands = vec![f.derivative(parameter)];
        for symbol in
            f.functions().into_iter().filter(|s| s.parameters().any(|own| own == parameter))
        {
            let own = Scalar::symbol(symbol.clone());
            let terms = f.terms().into_owned().into_iter().map(|(product, c)| {
                let exponent = product.exponent(symbol);
                (product, &c * &Scalar::ratio(*exponent.numer(), *exponent.denom()))
            });
            summands.push(&(&Scalar::from_terms(terms) / &own) * &self.slope(symbol, parameter)?);
        }
        Ok(Scalar::sum(summands))
    }

    /// The derivative of one symbol, which its differential holds.
    fn slope(&mut self, symbol: &Symbol, parameter: usize) -> Result<Scalar> {
        match symbol {
            Symbol::Arctangent(g) => {
                return Ok(&g.derivative(parameter) / &(&Scalar::ONE + &(g * g)));
            }
            // `Scalar::derivative` has the part that does not come from functions.
            Symbol::Exponential(g) => {
                let rate = &self.derivative(g, parameter)? - &g.derivative(parameter);
                return Ok(&rate * &Scalar::symbol(symbol.clone()));
            }
            Symbol::Special(function, g) => {
                let slope = function.slope(g).ok_or_else(|| {
                    Diagnostic::error(
                        "the derivative of Γ at a parameter is not among the constants",
                    )
                    .hint("`series` expands it at a rational value")
                })?;
                return Ok(&slope * &self.derivative(g, parameter)?);
            }
            _ => {}
        }
        let symbol = Scalar::symbol(symbol.clone());
        let mut context = self.in_order(None);
        let f = context.read(&symbol.into(), &Substitution::default(), &Scalar::ONE)?;
        let slopes =
            f.terms.iter().flat_map(|(c, g)| f.space.slopes(g).into_iter().map(move |s| (c, s)));
        let terms = slopes.map(|(c, (letter, slope))| {
            let p = context.alphabet.polynomial(letter);
            (&(c * &p.derivative(parameter)) / p, slope)
        });
        let slope = Integrand::new(&f.space, terms.collect());
        Ok(context.write(&slope, None)?.into_scalar())
    }

    /// The antiderivative whose constant term vanishes where the parameter does.
    pub fn antiderivative(&mut self, f: &Germ, parameter: usize) -> Result<Germ> {
        let mut context = self.context(f.order(self.names.parameters.len()), None);
        let map = Substitution { moving: vec![parameter], ..Substitution::default() };
        let integrand = context.read(f, &map, &Scalar::ONE)?;
        match context.antiderivative(&integrand, parameter) {
            Ok(integral) => context.write(&integral, f.variable),
            Err(Obstacle::Nonlinear(polynomial)) => Err(context.nonlinear(&polynomial, parameter)),
            Err(Obstacle::Other(error)) => Err(error),
            Err(Obstacle::Divergence(..)) => unreachable!("no limit is taken"),
        }
    }

    /// The value of a function of one parameter at a number that is not rational.
    pub fn at_number(
        &mut self,
        symbol: &Symbol,
        parameter: usize,
        value: &Scalar,
    ) -> Result<Scalar> {
        let x = Scalar::parameter(parameter);
        if !value.parameters().is_empty() || symbol.parameters().any(|own| own != parameter) {
            return Err(not_rational(&format!("`{}`", self.names.scalar(value))));
        }
        let word = |letters: &[Scalar]| (letters.iter().map(|a| a / value).collect(), Scalar::ONE);
        match symbol {
            Symbol::Logarithm(p)
                if *p == x
                    && value.is_real()
                    && numeric::sign(value) != Some(Ordering::Greater) =>
            {
                Err(numbers::needs_side(None))
            }
            Symbol::Logarithm(p) if *p == x => self.periods.logarithm(value),
            Symbol::Logarithm(p) => {
                let p = p.polynomial_in(parameter);
                let roots = roots(&p.monic()).ok_or_else(|| not_rational("a root"))?;
                let gain = self.periods.at_one(&Vec::from_iter(roots.chunks(1).map(word)), None)?;
                Ok(&gain + &self.periods.logarithm(&p.coefficient(0))?)
            }
            _ => {
                let (letters, sign) = reading::word_of(symbol, parameter);
                Ok(&self.periods.at_one(&[word(&letters)], None)? * &sign)
            }
        }
    }

    /// The coefficients of uⁿ·lnʲ(u) in the image of f, for n below `precision`. The parameter u
    /// follows the named ones, and is smaller than all of them.
    pub fn series(
        &mut self,
        f: &Germ,
        images: &[Scalar],
        precision: i64,
        side: Option<Side>,
    ) -> Result<Vec<((i64, u32), Germ)>> {
        let local = self.names.parameters.len();
        if images.iter().any(Scalar::has_symbols) {
            return Err(not_rational("this point"));
        }
        let order = [vec![local], f.order(local)].concat();
        let moving = (0..images.len()).filter(|&v| images[v] != Scalar::parameter(v)).collect();
        let map = Substitution { images: images.to_vec(), moving, shares_side: true };
        let mut context = self.context(order, side);
        let integrand = context.read(f, &map, &Scalar::ONE)?;
        let mut series = Vec::new();
        for (order, mut coefficient) in context.series(&integrand, precision)? {
            let scale = Scalar::from(factorial(order.1.into())).inverse();
            coefficient.terms.iter_mut().for_each(|(c, _)| *c = &*c * &scale);
            series.push((order, context.write(&coefficient, f.variable)?));
        }
        Ok(series)
    }
}
