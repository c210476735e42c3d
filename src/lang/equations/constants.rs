//! The constants `C(k)` in values.

use std::collections::BTreeMap;

use crate::arith::{Arbitrary, Scalar};
use crate::closure::Element;
use crate::diagnostic::{Diagnostic, Result};
use crate::lang::{Interpreter, Value};
use crate::rings::Quotient;

/// The greatest k of a `C(k)` in its coefficients, or 0.
pub fn greatest_number(value: &Value) -> usize {
    let greatest = |f: &Element| {
        f.iter().flat_map(|term| term.1.arbitrary_constants()).map(Arbitrary::number).max()
    };
    match value.as_series() {
        Some(f) => f.series.terms().iter().filter_map(|term| greatest(&term.1)).max(),
        None => value.element().ok().and_then(|f| greatest(&f)),
    }
    .unwrap_or(0)
}

impl Element {
    /// The `C(k)` that it is.
    pub(in crate::lang) fn as_arbitrary(&self) -> Option<Arbitrary> {
        let scalar = self.as_scalar()?;
        scalar.arbitrary_constants().pop().filter(|&constant| scalar == constant.into())
    }
}

fn out_of_reach(constant: Arbitrary) -> Diagnostic {
    let k = constant.number();
    Diagnostic::error(format!("`C({k})` stands in a pole, an exponent or an argument here"))
        .hint("give it its value first, or take a parameter in its place")
}

impl Interpreter {
    pub(in crate::lang) fn assign_arbitrary(
        &mut self,
        f: &Value,
        constant: Arbitrary,
        value: &Element,
    ) -> Result<Value> {
        let parameters: Vec<_> = value.iter().flat_map(|term| term.1.parameters()).collect();
        let is_apart = |f: &Value| {
            f.as_series().is_none_or(|f| parameters.iter().all(|&own| !f.place.depends_on(own)))
        };
        if !f.all_entries(&is_apart) {
            return Err(Diagnostic::error("this value depends on the parameter of the series")
                .hint("each order has constants of its own; or give the value as a condition"));
        }
        f.map_elements(&mut |f| self.with_constant(f, constant, value))
    }

    fn with_constant(
        &mut self,
        f: &Element,
        constant: Arbitrary,
        value: &Element,
    ) -> Result<Element> {
        let holds = |c: &Scalar| c.arbitrary_constants().contains(&constant);
        let shape = self.closure().anatomy(&f.map_coefficients(|_| Scalar::ONE));
        let is_in = |q: &Quotient| {
            let mut polynomials = q.denominator.iter().map(|pole| &pole.0).chain([&q.numerator]);
            polynomials.any(|p| p.coefficients().iter().any(holds))
        };
        if shape.quotients().any(is_in) {
            return Err(out_of_reach(constant));
        }
        let mut by_power = BTreeMap::<i64, Vec<_>>::new();
        let mut summands = Vec::new();
        for (key, c) in f.iter() {
            let Some(parts) = c.by_constants(|own| own == constant) else {
                let below = c.symbol_denominator().filter(holds).ok_or(out_of_reach(constant))?;
                let above = Element::term(key.clone(), c.symbol_numerator());
                let above = self.with_constant(&above, constant, value)?;
                let below = self.with_constant(&below.into(), constant, value)?;
                summands.push(self.closure().power_product([(&above, 1), (&below, -1)])?);
                continue;
            };
            for (powers, c) in parts {
                let exponent = powers.first().map_or(0, |power| power.1);
                by_power.entry(exponent).or_default().push((key.clone(), c));
            }
        }
        for (exponent, terms) in by_power {
            let part = Element::from_iter(terms);
            summands.push(self.closure().power_product([(&part, 1), (value, exponent)])?);
        }
        Ok(summands.iter().flat_map(|summand| summand.iter().cloned()).collect())
    }
}
