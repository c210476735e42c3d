//! Elements as functions of their parameters: their derivatives, and the way to `variables`.

use std::rc::Rc;

use super::substitution::Substitution;
use super::{Images, Target, image};
use crate::arith::{Poly, Scalar};
use crate::closure::{Closure, Element, Kind};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Expr, Names};
use crate::periods::Periods;
use crate::rings::Quotient;
use crate::variables::{Germ, Variables};
use crate::words::Letter;

/// The ring of the pairs f + g·h with h² = 0, into which a parameter maps as itself plus h.
struct Slopes<'a> {
    plain: Substitution<'a>,
    variables: Variables<'a>,
    parameter: usize,
}

type Pair = (Element, Element);

impl Slopes<'_> {
    fn times(&mut self, f: &Element, g: &Element) -> Result<Element> {
        self.plain.closure.multiply(f, g)
    }
}

impl Target for Slopes<'_> {
    type Value = Pair;

    fn polynomial(&mut self, p: &Poly) -> Result<Pair> {
        let slopes = p.coefficients().iter().map(|c| self.variables.derivative(c, self.parameter));
        let slope = Poly::new(slopes.collect::<Result<_>>()?);
        Ok((self.plain.polynomial(p)?, self.plain.polynomial(&slope)?))
    }

    fn function(&mut self, index: usize, order: usize) -> Result<Pair> {
        Ok((self.plain.function(index, order)?, Element::zero()))
    }

    fn exponential(&mut self, (g, slope): Pair) -> Result<Pair> {
        let value = self.plain.exponential(g)?;
        Ok((value.clone(), self.times(&value, &slope)?))
    }

    fn power(&mut self, (f, slope): Pair, (exponent, rate): Pair) -> Result<Pair> {
        let power = self.plain.power(f.clone(), exponent.clone())?;
        let mut growth = self.plain.product(vec![(exponent, 1), (slope, 1), (f.clone(), -1)])?;
        if !rate.is_zero() {
            // A base is x, or 1 at 0, so its logarithm has no constant term.
            let derivative = self.plain.closure.derive(&f);
            let logarithm = self.plain.product(vec![(derivative, 1), (f, -1)])?;
            let logarithm = self.plain.closure.integrate(&logarithm)?;
            growth = &growth + &self.times(&rate, &logarithm)?;
        }
        Ok((power.clone(), self.times(&power, &growth)?))
    }

    fn geometric(&mut self, (z, slope): Pair) -> Result<Pair> {
        let (power, n) = (self.plain.geometric(z.clone())?, self.plain.closure.variable()?);
        Ok((power.clone(), self.plain.product(vec![(power, 1), (n, 1), (slope, 1), (z, -1)])?))
    }

    fn sum(&mut self, summands: Vec<Pair>) -> Pair {
        let (values, slopes) = summands.into_iter().unzip();
        (self.plain.sum(values), self.plain.sum(slopes))
    }

    fn product(&mut self, factors: Vec<(Pair, i64)>) -> Result<Pair> {
        let values: Vec<_> = factors.iter().map(|((f, _), n)| (f.clone(), *n)).collect();
        let mut slopes = Vec::new();
        for (k, ((_, slope), n)) in factors.iter().enumerate().filter(|f| !f.1.0.1.is_zero()) {
            let mut others = values.clone();
            others[k].1 -= 1;
            others.push((slope.scale(&(*n).into()), 1));
            slopes.push(self.plain.product(others)?);
        }
        Ok((self.plain.product(values)?, self.plain.sum(slopes)))
    }

    fn integral(&mut self, (f, slope): Pair, word: &[Letter]) -> Result<Pair> {
        Ok((self.plain.integral(f, word)?, self.plain.integral(slope, word)?))
    }

    fn evaluation(&mut self, (f, df): Pair, (g, dg): Pair) -> Result<Pair> {
        let slope =
            &self.plain.evaluation(df, g.clone())? + &self.plain.evaluation(f.clone(), dg)?;
        Ok((self.plain.evaluation(f, g)?, slope))
    }
}

impl Closure {
    /// The derivative by a parameter, which commutes with integration.
    pub fn derive_by(
        &mut self,
        f: &Element,
        parameter: usize,
        periods: &mut Periods,
    ) -> Result<Element> {
        let (f, images, names) = (self.anatomy(f), Images::identity(self), self.names.clone());
        let mut letters = f.letters.iter().flatten().flat_map(|summand| summand.quotients());
        if matches!(self.kind, Kind::Quasi | Kind::Shuffle)
            && letters.any(|letter| letter.parameters().contains(&parameter))
        {
            let (name, kind) = (&names.parameters[parameter], self.kind.name());
            return Err(Diagnostic::error(format!(
                "the closure `{kind}` fixes constants that do not commute with a derivative by `{name}`"
            ))
            .hint("choose the closure `internal` or `free`"));
        }
        let variables = Variables { periods, names: &names };
        Ok(image(
            &f,
            &mut Slopes { plain: Substitution::new(&images, self), variables, parameter },
        )?
        .1)
    }

    /// Its names, with the variable as one more parameter.
    pub fn names_with_variable(&self) -> Names {
        let Names { variable, parameters, .. } = &self.names;
        Names::new(variable, &[&parameters[..], std::slice::from_ref(variable)].concat())
    }

    /// The variable, as that last parameter.
    fn as_parameter(&self) -> Scalar {
        Scalar::parameter(self.names.parameters.len())
    }

    fn flatten(&self, quotient: &Quotient) -> Scalar {
        let x = self.as_parameter();
        let below = quotient.denominator.iter().map(|(p, m)| p.evaluate(&x).power(-(*m as i64)));
        below.fold(quotient.numerator.evaluate(&x), |product, factor| &product * &factor)
    }

    /// A rational function of the variable as a scalar.
    pub fn flat(&self, f: &Element) -> Option<Scalar> {
        Some(self.flatten(&self.quotient(f)?))
    }

    /// The element as a hyperlogarithm in all variables.
    pub fn germ(&self, f: &Element) -> Result<Germ> {
        let variable = Some(self.names.parameters.len());
        if let Some(scalar) = f.as_scalar() {
            return Ok(Germ { variable, ..scalar.into() });
        }
        let refusal = |message: String| {
            let hint = "several variables need rational functions, and letters 1/(x − a) with a rational a";
            Diagnostic::error(message).hint(hint).caused_by(Cause::NotInRing)
        };
        let letter = |letter: &Quotient| match &letter.denominator[..] {
            [(p, 1)] if p.degree() == 1 && !p.coefficient(0).has_symbols() => {
                Ok(p.evaluate(&self.as_parameter()).numerator())
            }
            _ => {
                let p = Expr::sum(
                    self.names.polynomial(&letter.expanded_denominator().primitive().1, 0),
                );
                Err(refusal(format!("`{p}` has no root that is rational in the parameters")))
            }
        };
        let terms =
            self.rational_terms(f).ok_or_else(|| refusal("this is no hyperlogarithm".into()))?;
        let term = |(c, word): &(Quotient, Vec<Quotient>)| {
            Ok((self.flatten(c), word.iter().map(letter).collect::<Result<_>>()?))
        };
        Ok(Germ { variable, terms: terms.iter().map(term).collect::<Result<_>>()? })
    }

    /// A scalar with the variable in place of a parameter that none of its symbols holds.
    pub fn unflatten(&mut self, f: &Scalar, parameter: usize) -> Result<Element> {
        if !f.parameters().contains(&parameter) {
            return Ok(f.clone().into());
        }
        let (identity, mut summands) = (Images::identity(self), Vec::new());
        let mut plain = Substitution::new(&identity, self);
        for (product, c) in f.terms().iter() {
            let (unit, numerator) = c.split_in(parameter);
            let mut factors = vec![(plain.polynomial(&numerator)?, 1)];
            for (p, m) in c.denominator_factors().iter().filter(|p| p.0.degree_in(parameter) > 0) {
                factors.push((plain.polynomial(&p.split_in(parameter).1)?, -i64::from(*m)));
            }
            summands.push(
                plain.product(factors)?.scale(&Scalar::from_terms([(product.clone(), unit)])),
            );
        }
        Ok(plain.sum(summands))
    }

    /// The element that a germ is, with the ring's variable for its own.
    pub fn element_of(&mut self, f: &Germ) -> Result<Element> {
        let Some(x) = f.variable else { return Ok(f.clone().into_scalar().into()) };
        let mut terms = Vec::new();
        for (coefficient, word) in &f.terms {
            let letters =
                word.iter().map(|p| self.unflatten(&(&p.derivative(x) / p), x).map(Rc::new));
            let letters = letters.collect::<Result<Vec<_>>>()?;
            let (factor, nested) =
                (self.unflatten(coefficient, x)?, self.nested_integral(&letters)?);
            terms.extend_from_slice(&self.multiply(&factor, &nested)?);
        }
        Ok(terms.into_iter().collect())
    }
}
