//! Series in a parameter, with coefficients in a closure, as the target of a homomorphism.

use super::substitution::Substitution;
use super::{Images, Target, image};
use crate::arith::{Poly, Scalar, Symbol};
use crate::closure::{Anatomy, Closure, Element, Kind, Shape};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::Expr;
use crate::limits::{self, Limit};
use crate::rings::{Basis, Summand};
use crate::series::{Series, exponential_series, logarithm_series};
use crate::words::Letter;

struct Orders<'a> {
    closure: &'a mut Closure,
    parameter: usize,
    /// The parameters, with this one moved to its centre.
    shifted: Vec<Scalar>,
    /// How many orders a quotient is given from its first.
    orders: i64,
    /// The leading coefficients that were divided by.
    divisors: Vec<Element>,
}

/// f in powers of `parameter` − `centre`, up to the order `precision`, with the divisors that
/// further orders have too. `closure` has the names of the one that f comes from.
pub fn expand_in_parameter(
    f: &Anatomy,
    (parameter, centre): (usize, &Scalar),
    precision: i64,
    closure: &mut Closure,
) -> Result<(Series<Element>, Vec<Element>)> {
    if closure.kind == Kind::Internal {
        require_base_point(&f.letters, (parameter, centre), closure)?;
    }
    let mut shifted: Vec<_> = (0..=parameter).map(Scalar::parameter).collect();
    shifted[parameter] += centre;
    let orders = precision.max(1);
    let mut target = Orders { closure, parameter, shifted, orders, divisors: Vec::new() };
    loop {
        limits::require(Limit::Degree, target.orders as f64);
        let series = image(f, &mut target)?;
        match series.precision().filter(|&reached| reached < precision) {
            Some(reached) => target.orders += precision - reached,
            None => return Ok((series.truncate(precision), target.divisors)),
        }
    }
}

/// Fails if a pole of these functions moves to 0 as the parameter takes the value. Series and the
/// integrals of the internal closure start there, so the limit would be another function.
pub fn require_base_point<'a>(
    functions: impl IntoIterator<Item = &'a Shape>,
    (parameter, value): (usize, &Scalar),
    closure: &Closure,
) -> Result<()> {
    if closure.is_discrete() {
        return Ok(());
    }
    let mut values: Vec<_> = (0..=parameter).map(Scalar::parameter).collect();
    values[parameter] = value.clone();
    let summands: Vec<_> = functions.into_iter().flatten().collect();
    for (base, exponent) in
        summands.iter().flat_map(|own| &own.factors).filter_map(|own| own.0.as_power())
    {
        let moved = exponent.substitute(&values).filter(|moved| *moved != exponent);
        if base.coefficient(0).is_zero()
            && moved.is_some_and(|moved| (-&moved.real_part()).floor() > Some(0))
        {
            let message =
                "a power of the variable becomes a pole at 0, where integrals and series start";
            return Err(Diagnostic::error(message).hint("put this value into the input"));
        }
    }
    for quotient in summands.into_iter().flat_map(Summand::quotients) {
        for (pole, _) in &quotient.cleared().denominator {
            let at_zero = pole.coefficient(0);
            if !at_zero.is_zero() && at_zero.substitute(&values).is_none_or(|c| c.is_zero()) {
                let pole = Expr::sum(closure.names.polynomial(pole, 0));
                let message =
                    format!("a pole of `1/({pole})` moves to 0, where integrals and series start");
                return Err(Diagnostic::error(message).hint("put this value into the input"));
            }
        }
    }
    Ok(())
}

impl Orders<'_> {
    /// Taylor's series, for a scalar whose roots or exponentials hold the parameter. Those are
    /// regular, or else this fails.
    fn by_derivatives(&mut self, scalar: &Scalar) -> Result<Series> {
        let mut centre = self.shifted.clone();
        centre[self.parameter] -= &Scalar::parameter(self.parameter);
        let (mut derivative, mut coefficients) = (scalar.clone(), Vec::new());
        for k in 1..=self.orders {
            coefficients.push(derivative.substitute(&centre).ok_or_else(|| {
                Diagnostic::error("a root or an exponential of this parameter is singular there")
                    .hint("expand at another value")
            })?);
            derivative = &derivative.derivative(self.parameter) / &k.into();
        }
        Ok(Series::polynomial(&Poly::new(coefficients)).truncate(self.orders))
    }

    fn scalar(&mut self, scalar: &Scalar) -> Result<Series> {
        if scalar.is_transcendental_in(self.parameter) {
            return Err(Diagnostic::error(
                "a pole or an exponent holds a logarithm of this parameter",
            )
            .hint("type the formula in place in `series`"));
        }
        let varies = |symbol: &&Symbol| matches!(symbol, Symbol::Radicand(own) | Symbol::Exponential(own) if own.parameters().contains(&self.parameter));
        if scalar.symbols().iter().any(varies) {
            let (above, below) = scalar.as_quotient();
            let divisor = if below.symbols().iter().any(varies) {
                self.by_derivatives(&below)
            } else {
                self.scalar(&below)
            }?;
            return self.by_derivatives(&above)?.divide(&divisor);
        }
        let moved = scalar.substitute(&self.shifted).ok_or_else(Diagnostic::division_by_zero)?;
        let [above, below] = <[_; 2]>::from(moved.as_quotient())
            .map(|part| Series::polynomial(&part.polynomial_in(self.parameter)));
        self.divisors.extend(below.leading().map(|term| term.1.clone().into()));
        above.divide(&self.cut(&below))
    }

    /// A divisor with as many orders as a quotient needs.
    fn cut<C: crate::series::Coefficient>(&self, divisor: &Series<C>) -> Series<C> {
        match (divisor.terms(), divisor.precision()) {
            ([first, _, ..], None) => divisor.truncate(first.0.0.whole + self.orders),
            _ => divisor.clone(),
        }
    }

    /// The order 0 of a series without a pole, as an element of the base ring, and the rest.
    fn split(&self, f: &Series<Element>) -> Result<(crate::rings::Vector, Series<Element>)> {
        let first = f.coefficient(0, 0)?;
        let rest = Series::sum([f, &Series::constant(-&first)]);
        first
            .as_base()
            .filter(|_| f.valuation().is_none_or(|order| order >= 0))
            .map(|first| (first, rest))
            .ok_or_else(|| {
                Diagnostic::error("an exponent or a radicand has a pole in this parameter")
                    .hint("expand at another value")
            })
    }
}

impl Target for Orders<'_> {
    type Value = Series<Element>;

    fn polynomial(&mut self, p: &Poly) -> Result<Series<Element>> {
        let mut summands = Vec::new();
        for (k, c) in p.coefficients().iter().enumerate().filter(|term| !term.1.is_zero()) {
            let power = match k {
                0 => Element::from(Scalar::ONE),
                _ => self
                    .closure
                    .variable()
                    .and_then(|x| self.closure.power_product([(&x, k as i64)]))?,
            };
            summands.push(self.scalar(c)?.map(|c| Ok::<_, Diagnostic>(power.scale(c)))?);
        }
        Ok(Series::sum(&summands))
    }

    fn function(&mut self, index: usize, order: usize) -> Result<Series<Element>> {
        let name = self.closure.ring.functions().swap_remove(index);
        let function = self.closure.symbol(&name).expect("the ring has its functions");
        Ok(Series::constant((0..order).fold(function, |f, _| self.closure.derive(&f))))
    }

    fn exponential(&mut self, g: Series<Element>) -> Result<Series<Element>> {
        let (first, rest) = self.split(&g)?;
        let first = Series::constant(self.closure.exponential(&first)?);
        if rest.valuation().is_none() {
            return Ok(first);
        }
        rest.substitute_into(exponential_series, self.orders, self.closure)?
            .multiply_in(&first, self.closure)
    }

    /// With the orders 0 set apart, (b·(1 + r))^(e + s) is bᵉ·exp((e + s)·ln(1 + r) + s·ln b).
    fn power(
        &mut self,
        base: Series<Element>,
        exponent: Series<Element>,
    ) -> Result<Series<Element>> {
        let ((b, rest), (e, s)) = (self.split(&base)?, self.split(&exponent)?);
        let (b, e) = (Element::embed(&b), Element::embed(&e));
        let images = Images::identity(self.closure);
        let first = Series::constant(Substitution::new(&images, self.closure).power(b.clone(), e)?);
        let mut logarithm = Vec::new();
        if rest.valuation().is_some() {
            let r = rest.divide_in(&Series::constant(b.clone()), self.closure)?;
            logarithm.push(
                r.substitute_into(logarithm_series, self.orders, self.closure)?
                    .multiply_in(&exponent, self.closure)?,
            );
        }
        if s.valuation().is_some() {
            // A base starts with 1 or x, so its logarithm has no constant.
            let slope = self.closure.derive(&b);
            let rate = self.closure.power_product([(&slope, 1), (&b, -1)])?;
            logarithm.push(
                s.multiply_in(&Series::constant(self.closure.integrate(&rate)?), self.closure)?,
            );
        }
        self.exponential(Series::sum(&logarithm))?.multiply_in(&first, self.closure)
    }

    /// (z₀·(1 + r))ⁿ is z₀ⁿ·exp(n·ln(1 + r)).
    fn geometric(&mut self, z: Series<Element>) -> Result<Series<Element>> {
        let (first, rest) = self.split(&z)?;
        let first = first
            .multiple_of(&Basis::ONE)
            .filter(|first| !first.is_zero())
            .ok_or_else(Diagnostic::division_by_zero)?;
        let mut power = Series::constant(self.closure.geometric(&first)?);
        if rest.valuation().is_some() {
            let logarithm = rest.scale(&first.inverse()).substitute_into(
                logarithm_series,
                self.orders,
                self.closure,
            )?;
            let exponent =
                logarithm.multiply_in(&Series::constant(self.closure.variable()?), self.closure)?;
            power = exponent
                .substitute_into(exponential_series, self.orders, self.closure)?
                .multiply_in(&power, self.closure)?;
        }
        Ok(power)
    }

    fn sum(&mut self, summands: Vec<Series<Element>>) -> Series<Element> {
        Series::sum(&summands)
    }

    fn product(&mut self, factors: Vec<(Series<Element>, i64)>) -> Result<Series<Element>> {
        let mut product = Series::constant(Scalar::ONE.into());
        for (factor, exponent) in factors {
            if exponent >= 0 {
                let power = factor.pow_in(exponent.unsigned_abs(), self.closure)?;
                product = product.multiply_in(&power, self.closure)?;
                continue;
            }
            if factor.valuation().is_none() {
                return Err(
                    Diagnostic::error("a denominator vanishes").caused_by(Cause::DivisionByZero)
                );
            }
            self.divisors.extend(factor.leading().map(|term| term.1.clone()));
            let power = self.cut(&factor).pow_in(exponent.unsigned_abs(), self.closure)?;
            product = product.divide_in(&power, self.closure)?;
        }
        Ok(product)
    }

    fn integral(&mut self, integrand: Series<Element>, _: &[Letter]) -> Result<Series<Element>> {
        integrand.map(|f| self.closure.integrate(f))
    }

    fn evaluation(&mut self, f: Series<Element>, g: Series<Element>) -> Result<Series<Element>> {
        f.multiply_in(&g, self.closure)?.map(|f| self.closure.evaluate(f))
    }
}
