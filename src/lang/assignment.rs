//! Giving a value to a parameter or to a new constant.

use super::expansions::{Expansion, Place};
use super::scope::{Bound, Context};
use super::{Interpreter, Value};
use crate::arith::{Scalar, assume};
use crate::closure::{Anatomy, Element, Kind};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::maps::{Images, expand_in_parameter, require_base_point};
use crate::rings::Factor;

impl Interpreter {
    pub(super) fn assign(
        &mut self,
        f: &Bound,
        constant: &Element,
        value: &Element,
    ) -> Result<Value> {
        let values = (0..self.settings().parameters.len()).map(Scalar::parameter);
        let given = |parameter: Scalar| {
            value.as_scalar().filter(|_| *constant == parameter.clone().into()).unwrap_or(parameter)
        };
        let values: Vec<_> = values.map(given).collect();
        self.note_breaks(f.breaks.iter().filter_map(|own| own.substituted(&values)));
        let image = self.assign_value(&f.value, constant, value)?;
        self.note_value(f, constant, value).map(|()| image)
    }

    /// Checks the assumptions of f, if a parameter takes a value that may hold the variable.
    pub(super) fn note_value(&mut self, f: &Bound, name: &Element, value: &Element) -> Result<()> {
        match name.as_scalar().and_then(|name| name.as_parameter()).zip(self.closure().flat(value))
        {
            Some((index, image)) if !f.assumptions.is_empty() => {
                let shown = self.closure().expression(value).to_string();
                self.check_assumptions(&f.assumptions, (index, &image), &shown)
            }
            _ => {
                f.assumptions.iter().cloned().for_each(assume);
                Ok(())
            }
        }
    }

    fn assign_value(&mut self, f: &Value, constant: &Element, value: &Element) -> Result<Value> {
        if let Some(constant) = constant.as_arbitrary() {
            return self.assign_arbitrary(f, constant, value);
        }
        let count = self.settings().parameters.len();
        let parameter = (0..count).find(|&i| constant.as_scalar() == Some(Scalar::parameter(i)));
        let Some(index) = parameter else {
            return f.map_elements(&mut |f| self.closure().assign_constant(f, constant, value));
        };
        let outcome = match f.plain() {
            Value::List(items) => {
                return items.iter().map(|item| self.assign_value(item, constant, value)).collect();
            }
            Value::Series(series) => self.specialise_series(series, index, value).map(Value::from),
            _ => self.specialise(&*f.element()?, index, value).map(Value::from),
        };
        outcome.map_err(|error| {
            let reason = match error.cause {
                Cause::Limit | Cause::Diverges | Cause::NeedsSide => return error,
                Cause::DivisionByZero => "a denominator vanishes",
                _ => &error.message,
            };
            let value = self.closure().expression(value);
            let name = &self.settings().parameters[index];
            Diagnostic::error(format!(
                "the generic value does not hold at {name} = {value}: {reason}"
            ))
            .hint("put this value into the input, and compute from there")
        })
    }

    fn images_with(&mut self, index: usize, value: &Element) -> Images {
        let mut images = Images::identity(self.closure());
        images.parameters[index] = Ok(value.clone());
        images
    }

    /// Letters may split or merge, so the value is built again.
    pub(super) fn specialise(
        &mut self,
        f: &Element,
        index: usize,
        value: &Element,
    ) -> Result<Element> {
        if let (true, Some(value)) = (f.is_transcendental_in(index), value.as_scalar()) {
            return self.specialise_functions(f, index, &value);
        }
        let (f, images) = (self.closure().anatomy(f), self.images_with(index, value));
        self.require_fixed_radicand(&f, index)?;
        let image = images.apply(&f, self.closure())?;
        match (self.closure().kind, value.as_scalar()) {
            (Kind::Internal, Some(value)) => {
                require_base_point(&f.letters, (index, &value), self.closure())?
            }
            (Kind::Shuffle, _) if self.warnings.is_empty() => {
                self.warn_of_lost_letters(&f, &images)?
            }
            _ => {}
        }
        Ok(image)
    }

    fn require_fixed_radicand(&self, f: &Anatomy, index: usize) -> Result<()> {
        if f.functions().any(
            |factor| matches!(factor, Factor::SquareRoot(p) if p.parameters().contains(&index)),
        ) {
            let name = &self.settings().parameters[index];
            return Err(Diagnostic::error(format!(
                "`{name}` is in the radicand, which a ring cannot change"
            )));
        }
        Ok(())
    }

    /// The plain shuffle holds for letters only. A longer word may have come from it, and its
    /// value does not tell.
    fn warn_of_lost_letters(&mut self, f: &Anatomy, images: &Images) -> Result<()> {
        let long_words = || f.parts.iter().map(|part| &part.word).filter(|word| word.len() > 1);
        for (place, letter) in (0..).zip(&f.letters) {
            if !long_words().any(|word| word.contains(&place)) {
                continue;
            }
            let (letter, closure) = (Anatomy::from(letter.clone()), self.closure());
            let after = images.apply(&letter, closure)?.as_base();
            if after.is_some_and(|f| !closure.ring.split(&f).quasi_integral.is_zero()) {
                let letter = Images::identity(closure).apply(&letter, closure)?;
                let warning = Diagnostic::warning(format!(
                    "`{}` stops being a letter here, so a product may change its integration constants",
                    closure.expression(&letter)
                ));
                let hint = "put this value into the input, or take the closure `free` or `quasi`";
                self.warnings.push(warning.hint(hint));
                break;
            }
        }
        Ok(())
    }

    fn specialise_series(
        &mut self,
        f: &Expansion,
        index: usize,
        value: &Element,
    ) -> Result<Expansion> {
        let scalar = value
            .as_scalar()
            .ok_or_else(|| Diagnostic::error("a series takes no new constants"))?;
        if f.place.depends_on(index) {
            return Err(Diagnostic::error("this is a series in that parameter, or at it"));
        }
        let series = f.series.map(|coefficient| self.specialise(coefficient, index, value))?;
        let mut tail = Vec::new();
        for source in &f.tail {
            let special = self.specialise_tail(source, &f.place, index, &scalar);
            tail.push(
                special
                    .map_err(|error| match error.cause {
                        Cause::DivisionByZero => {
                            Diagnostic::error("the terms beyond its order have a pole there")
                        }
                        _ => error,
                    })?
                    .into(),
            );
        }
        Ok(Expansion::new(f.place.clone(), series, tail))
    }

    /// What the unseen terms of a series come from, once the parameter has its value.
    fn specialise_tail(
        &mut self,
        f: &Anatomy,
        place: &Place,
        index: usize,
        value: &Scalar,
    ) -> Result<Anatomy> {
        self.require_fixed_radicand(f, index)?;
        let mut algebra = self.context.algebra;
        if !matches!(place, Place::Parameter(..)) {
            require_base_point(f.factors().chain(&f.letters), (index, value), self.closure())?;
            algebra = self.internal_twin()?;
        }
        self.with_context(Context { algebra, ..self.context.clone() }, |this| {
            let (images, closure) =
                (this.images_with(index, &value.clone().into()), this.closure());
            let image = match images.apply(f, closure) {
                // Partial fractions have poles that cancel between the terms.
                Err(error) if error.cause == Cause::DivisionByZero => {
                    let (orders, _) = expand_in_parameter(f, (index, value), 1, closure)?;
                    if orders.valuation() < Some(0) {
                        return Err(error);
                    }
                    orders.coefficient(0, 0)?
                }
                image => image?,
            };
            Ok(closure.anatomy(&image))
        })
    }
}
