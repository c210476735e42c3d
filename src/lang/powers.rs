//! Exponentials, roots, and powers whose exponent is no integer.

use std::cmp::Ordering;

use super::expansions::Expansion;
use super::value::Factor;
use super::{Interpreter, Value, builtins};
use crate::arith::{Scalar, assume_branch};
use crate::closure::Element;
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::maps::{is_negative_real, trend};
use crate::numeric::Side;
use crate::series::{Order, Series, binomial_series, exponential_series};

fn not_in_ring(message: &str, hint: &str) -> Diagnostic {
    Diagnostic::error(message).hint(hint).caused_by(Cause::NotInRing)
}

impl Interpreter {
    pub(super) fn exponential(&mut self, g: &Value) -> Result<Value> {
        self.exactly_or_in_series(g, |this, g| match g.plain() {
            Value::Series(g) => this.exponential_of_series(g).map(Value::from),
            _ => this.exponential_of_element(g).map(Value::from),
        })
    }

    fn exponential_of_element(&mut self, g: &Value) -> Result<Element> {
        let Some(sum) =
            self.closure().logarithms(&*g.element()?).filter(|sum| !sum.poles.is_empty())
        else {
            return self.closure().exponential(&builtins::in_base_ring(g)?);
        };
        let power = self.closure().exponential_of_logarithms(&sum)?;
        self.note_factors(sum.poles.into_keys(), &power);
        Ok(power)
    }

    /// exp(c + k·ln t + rest) is exp(c)·tᵏ·exp(rest).
    fn exponential_of_series(&mut self, g: &Expansion) -> Result<Expansion> {
        let (constant, shift) = (g.series.coefficient(0, 0)?, g.series.coefficient(0, 1)?);
        let start = Series::new([((0.into(), 0), -&constant), ((0.into(), 1), -&shift)], None);
        let rest = Series::sum([&g.series, &start]);
        let shift = shift
            .as_scalar()
            .filter(|shift| rest.is_small() && shift.real_part().floor().is_some());
        let shift = shift.ok_or_else(|| {
            not_in_ring(
                "this power or exponential has no series in powers and logarithms",
                "take its singular factor out",
            )
        })?;
        let scale = self.outside_series(|this| this.exponential(&constant.into()))?.element()?;
        let (closure, precision) = (self.closure(), rest.precision().unwrap_or(1));
        let series = rest.substitute_into(exponential_series, precision, closure)?;
        Ok(g.with(
            series.multiply_in(&Series::term((*scale).clone(), Order::new(&shift)), closure)?,
        ))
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
            Value::Number(exponent) if !varies => self.exactly_or_in_series(base, |this, base| {
                this.constant_power(base, &exponent, None)
            }),
            Value::Element(exponent)
                if self.is_discrete()
                    && !varies
                    && let Ok(base) = base.number() =>
            {
                self.geometric_power(&base, &exponent)
            }
            exponent @ Value::Element(_)
                if base.number().is_ok() && !varies && !self.is_expanded_in(base) =>
            {
                let logarithm = self.logarithm(base)?;
                self.times(&exponent, &logarithm).and_then(|product| self.exponential(&product))
            }
            _ if self.context.expansion.is_none() && exponent.as_series().is_none() => {
                Err(not_in_ring(
                    "the base or the exponent must be a constant",
                    "`series` and `limit` take other powers",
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

    /// A base on the cut is taken on `side`, or else on the side that it leaves the cut to.
    fn constant_power(
        &mut self,
        base: &Value,
        exponent: &Scalar,
        side: Option<Side>,
    ) -> Result<Value> {
        match base.plain() {
            Value::Number(number) if number.is_zero() => match trend(exponent) {
                Ok(Ordering::Greater) => Ok(base.clone()),
                _ => Err(Diagnostic::division_by_zero()),
            },
            Value::Number(number) => {
                let names = &self.algebras[self.context.algebra].closure.names;
                let power = Value::Number(self.numbers.power(number, exponent, names)?);
                if side == Some(Side::Below) {
                    self.below_cut(power, number, exponent)
                } else {
                    Ok(power)
                }
            }
            Value::Series(base) => self.power_of_series(base, exponent),
            _ => {
                let vector = builtins::in_base_ring(base)?;
                let closure = &mut self.algebras[self.context.algebra].closure;
                let power = self.numbers.power_of_element(&vector, exponent, closure)?;
                let base = Element::embed(&vector);
                self.note_power(&base, &power)?;
                if (side.is_some() || self.has_side() || !base.is_real())
                    && let Ok((_, first)) = self.closure().leading_term(&base)
                    && first.is_real()
                {
                    let is_on_cut = is_negative_real(&first)?;
                    assume_branch(&first, is_on_cut);
                    if is_on_cut
                        && side.map_or_else(|| self.leaning(&base), |side| Ok(Some(side)))?
                            == Some(Side::Below)
                    {
                        return self.below_cut(power.into(), &first, exponent);
                    }
                }
                Ok(power.into())
            }
        }
    }

    /// From a principal power to that just below the cut, for a base that starts with `first`.
    fn below_cut(&mut self, power: Value, first: &Scalar, exponent: &Scalar) -> Result<Value> {
        if !is_negative_real(first)? {
            return Ok(power);
        }
        let turn = self.constant_power(
            &Value::Number(-&Scalar::ONE),
            &(exponent * &Scalar::from(-2_i64)),
            None,
        )?;
        self.times(&power, &turn)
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
        order.require_real()?;
        let shift =
            Some(exponent * &order.value()).filter(|shift| shift.real_part().floor().is_some());
        let shift = shift.ok_or_else(|| {
            not_in_ring("this power has no series", "take the power of the variable out")
        })?;
        let rest = Series::sum([&unit, &Series::constant(Element::from(-&Scalar::ONE))]);
        if !rest.is_small() {
            let message =
                "this power has no series, since the first term of its base does not dominate";
            return Err(not_in_ring(message, "give the parameters in its exponents values"));
        }
        let side = if coefficient.is_real() { self.leaning_of_series(base)? } else { None };
        let scale = self
            .outside_series(|this| this.constant_power(&coefficient.into(), exponent, side))?
            .element()?;
        let closure = self.closure();
        let series = rest.substitute_into(
            binomial_series(exponent),
            rest.precision().unwrap_or(1),
            closure,
        )?;
        Ok(base
            .with(series.multiply_in(&Series::term((*scale).clone(), Order::new(&shift)), closure)?)
            .into())
    }
}
