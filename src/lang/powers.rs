//! Exponentials, roots, and powers whose exponent is no integer.

use super::expansions::Expansion;
use super::value::Factor;
use super::{Interpreter, Value, builtins};
use crate::arith::{Exponent, Scalar, Symbol, factorial};
use crate::closure::Element;
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::series::Series;

fn small_ratio(number: &Scalar) -> Option<Exponent> {
    number.to_small_ratio().map(Exponent::from)
}

/// The exponential of a rational combination of logarithms and iπ.
fn algebraic_exponential(number: &Scalar) -> Option<Scalar> {
    let half_turn = &Scalar::i() * &Scalar::pi();
    number.symbol_denominator().is_none().then_some(())?;
    number.terms().iter().try_fold(Scalar::ONE, |product, (symbols, coefficient)| {
        let exponent = small_ratio(coefficient)?;
        let factor = match symbols.powers().collect::<Vec<_>>()[..] {
            [(Symbol::Logarithm(base), power)] if power == 1.into() => {
                power_of_number(base, exponent)
            }
            _ if *symbols == half_turn.terms()[0].0 => Scalar::root_of_unity(exponent),
            _ => None,
        };
        Some(&product * &factor?)
    })
}

fn power_of_number(base: &Scalar, exponent: Exponent) -> Option<Scalar> {
    match (exponent.numer(), exponent.denom()) {
        (&whole, 1) => Some(base.power(whole)),
        (&halves, 2) if let Some(root) = base.sqrt().filter(|_| base.is_rational()) => {
            Some(root.power(halves))
        }
        _ => base.fractional_power(exponent),
    }
}

fn not_in_ring(message: &str, hint: &str) -> Diagnostic {
    Diagnostic::error(message).hint(hint).caused_by(Cause::NotInRing)
}

impl Interpreter {
    pub(super) fn exponential(&mut self, g: &Value) -> Result<Value> {
        self.exactly_or_in_series(g, |this, g| match g.plain() {
            Value::Number(number) if let Some(value) = algebraic_exponential(number) => {
                Ok(Value::Number(value))
            }
            Value::Series(g) => this.exponential_of_series(g).map(Value::from),
            _ => Ok(this.closure().exponential(&builtins::in_base_ring(g)?)?.into()),
        })
    }

    /// exp(c + k·ln t + rest) is exp(c)·tᵏ·exp(rest).
    fn exponential_of_series(&mut self, g: &Expansion) -> Result<Expansion> {
        let (constant, shift) = (g.series.coefficient(0, 0)?, g.series.coefficient(0, 1)?);
        let start = Series::new([((0, 0), -&constant), ((0, 1), -&shift)], None);
        let rest = Series::sum([&g.series, &start]);
        let shift = Value::from(shift)
            .integer()
            .ok()
            .filter(|shift| rest.valuation() > Some(0) && shift.abs() < 1 << 30);
        let shift = shift.ok_or_else(|| {
            not_in_ring(
                "this power or exponential has no series in whole powers and logarithms",
                "take its singular factor out",
            )
        })?;
        let scale = self.outside_series(|this| this.exponential(&constant.into()))?.element()?;
        let taylor = |k| Scalar::from(factorial(k as u64)).inverse();
        let (closure, precision) = (self.closure(), rest.precision().unwrap_or(1));
        let series = rest.substitute_into(taylor, precision, closure)?;
        Ok(g.with(series.multiply_in(&Series::monomial((*scale).clone(), shift, 0), closure)?))
    }

    pub(super) fn square_root(&mut self, f: &Value) -> Result<Value> {
        self.power(f, &Value::Number(Scalar::ratio(1, 2)))
    }

    /// The principal value of base^exponent.
    pub(super) fn power(&mut self, base: &Value, exponent: &Value) -> Result<Value> {
        if let Ok(whole) = exponent.integer() {
            return self.multiply(&[Factor::new(base, whole)]);
        }
        let varies = self.is_expanded_in(exponent);
        match exponent.operand()? {
            Value::Number(exponent) if !varies => {
                self.exactly_or_in_series(base, |this, base| this.constant_power(base, &exponent))
            }
            _ if self.context.expansion.is_none() && exponent.as_series().is_none() => {
                Err(not_in_ring(
                    "an exponent must be a constant",
                    "for e^x, write `exp(x)`; `series` expands other powers",
                ))
            }
            exponent => {
                let whole = if varies || exponent.as_series().is_some() {
                    self.order_zero(&exponent)?
                } else {
                    0.into()
                };
                let rest = self.add(&[(false, exponent), (true, whole.clone())])?;
                let logarithm = self.logarithm(base)?;
                let rest = self.times(&rest, &logarithm)?;
                let factors = [self.power(base, &whole)?, self.exponential(&rest)?];
                self.times(&factors[0], &factors[1])
            }
        }
    }

    /// The constant that a series starts with, or a value that is being expanded.
    pub(super) fn order_zero(&mut self, f: &Value) -> Result<Value> {
        let series = match (f.as_series(), self.context.expansion.clone()) {
            (Some(f), _) => f.series.clone(),
            (None, Some((place, _))) => self.expand_element(&*f.element()?, &place, 1)?.series,
            (None, None) => return Ok(f.clone()),
        };
        Ok(Value::Number(series.coefficient(0, 0)?.as_scalar().unwrap_or(Scalar::ZERO)))
    }

    fn constant_power(&mut self, base: &Value, exponent: &Scalar) -> Result<Value> {
        let ratio = small_ratio(exponent);
        match (base.plain(), ratio) {
            (Value::Number(number), _) if number.is_one() => Ok(base.clone()),
            (Value::Number(number), Some(_)) if number.is_zero() => {
                if exponent.is_negative() { Err(Diagnostic::division_by_zero()) } else { Ok(base.clone()) }
            }
            (Value::Number(number), Some(ratio)) if number.parameters().is_empty() => {
                power_of_number(number, ratio).map(Value::Number).ok_or_else(|| {
                    not_in_ring("this root is not among the constants", "roots are taken of rational numbers and of products with π, unless they have two large prime factors")
                })
            }
            (Value::Series(base), _) => self.power_of_series(base, exponent),
            (_, Some(halves)) if *halves.denom() == 2 => {
                let root = self.closure().square_root(&builtins::in_base_ring(base)?)?;
                self.multiply(&[Factor::new(&root.into(), *halves.numer())])
            }
            _ => {
                let radicand = self.settings().radicand.as_ref();
                let name = radicand.map_or("of the ring `radical`".into(), |p| format!("`{p}`"));
                let hint = match exponent.parameters().first().map(|&i| &self.settings().parameters[i]) {
                    Some(parameter) => format!("expand it, as in `series(…, {parameter}, 3)`"),
                    None => format!("only numbers have roots, and the radicand {name} half-integer powers"),
                };
                Err(not_in_ring("an exponent must be an integer", &hint))
            }
        }
    }

    /// (c·tᵏ·(1 + rest))^exponent, by the binomial series.
    fn power_of_series(&mut self, base: &Expansion, exponent: &Scalar) -> Result<Value> {
        let first = base
            .series
            .leading()
            .cloned()
            .map_or(Series::unknown(0), |term| Series::new([term], None));
        let unit = base.series.divide_in(&first, self.closure())?;
        let ((order, _), coefficient) = first.terms()[0].clone();
        let shift = (exponent * &order.into()).to_i64().filter(|shift| shift.abs() < 1 << 30);
        let shift = shift.ok_or_else(|| {
            not_in_ring(
                "this power has no series in whole powers",
                "take the power of the variable out",
            )
        })?;
        let scale = self
            .outside_series(|this| this.constant_power(&coefficient.into(), exponent))?
            .element()?;
        let rest = Series::sum([&unit, &Series::constant(Element::from(-&Scalar::ONE))]);
        let mut binomial = Scalar::ONE;
        let taylor = |k: i64| {
            let next = &(&binomial * &(exponent - &k.into())) / &(k + 1).into();
            std::mem::replace(&mut binomial, next)
        };
        let closure = self.closure();
        let series = rest.substitute_into(taylor, rest.precision().unwrap_or(1), closure)?;
        Ok(base
            .with(series.multiply_in(&Series::monomial((*scale).clone(), shift, 0), closure)?)
            .into())
    }
}
