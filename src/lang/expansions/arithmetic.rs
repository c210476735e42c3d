//! Arithmetic that mixes series with exact elements.

use std::rc::Rc;

use super::{Expansion, Place};
use crate::arith::Scalar;
use crate::closure::{Anatomy, Element};
use crate::diagnostic::{Diagnostic, Result};
use crate::lang::value::Factor;
use crate::lang::{Interpreter, Value};
use crate::maps::expand_in_parameter;
use crate::series::Series;

/// How far to look for the first term of an element. Giving up only costs precision.
pub(super) const MOST_VANISHING_ORDERS: i64 = 256;

fn common_place<'a>(mut values: impl Iterator<Item = &'a Value>) -> Result<Option<Place>> {
    values.try_fold(None, |place, value| match (place, value.plain()) {
        (Some(place), Value::Series(other)) if other.place != place => Err(Diagnostic::error(
            "these series are in different variables, or at different points",
        )
        .hint("expand both in the same way")),
        (None, Value::Series(first)) => Ok(Some(first.place.clone())),
        (place, _) => Ok(place),
    })
}

impl Interpreter {
    /// The series of f up to `precision`, or exactly if f is a constant there.
    pub(in crate::lang) fn expand_element(
        &mut self,
        f: &Element,
        place: &Place,
        precision: i64,
    ) -> Result<Expansion> {
        let has_parameters = !self.closure().names.parameters.is_empty();
        let constant =
            f.as_scalar().filter(|c| c.parameters().iter().all(|&i| !place.depends_on(i)));
        let series = match (constant, place) {
            (Some(_), _) => Series::constant(f.clone()),
            (_, Place::Parameter(index, centre)) if f.is_transcendental_in(*index) => {
                let series = self.transcendental_series(f, (*index, centre), precision)?;
                return Ok(Expansion::new(place.clone(), series, []));
            }
            (_, Place::Parameter(index, centre)) => {
                let (f, closure) = (self.closure().anatomy(f), self.closure());
                let (series, divisors) =
                    expand_in_parameter(&f, (*index, centre), precision, closure)?;
                let poles = divisors.iter().filter_map(Element::as_scalar);
                let poles = poles.map(|divisor| Rc::new(Anatomy::from(divisor.inverse())));
                return Ok(Expansion::new(place.clone(), series, poles));
            }
            (_, Place::Variable(approach)) if self.is_discrete() => {
                self.expand_sequence(f, approach, precision)?
            }
            (_, &Place::ORIGIN) => self.closure().series(f, precision)?.embed(),
            (_, Place::Variable(approach)) => return self.continued_series(f, approach, precision),
        };
        let source = has_parameters.then(|| Rc::new(self.closure().anatomy(f)));
        Ok(Expansion::new(place.clone(), series, source))
    }

    /// The series of `f` to `orders` orders from its first term.
    pub(in crate::lang) fn leading_orders(
        &mut self,
        f: &Element,
        place: &Place,
        orders: i64,
    ) -> Result<Expansion> {
        let floor = if *place == Place::ORIGIN { self.closure().series_floor(f)? } else { 0 };
        let mut reach = 1;
        loop {
            let probe = self.expand_element(f, place, floor + reach)?;
            let end = probe.series.valuation().unwrap_or(floor) + orders;
            if probe.series.precision().is_none_or(|reached| reached == end) {
                return Ok(probe);
            }
            if !probe.series.vanishes() || reach >= MOST_VANISHING_ORDERS {
                return self.expand_element(f, place, end);
            }
            reach *= 2;
        }
    }

    /// The sum of some series and an element.
    pub(in crate::lang) fn add_series(
        &mut self,
        series: Vec<Value>,
        exact: &Element,
    ) -> Result<Value> {
        let place = common_place(series.iter())?.unwrap_or(Place::ORIGIN);
        let mut all: Vec<_> = series.iter().filter_map(Value::as_series).collect();
        let precision = all.iter().filter_map(|f| f.series.precision()).min().unwrap_or(0);
        let exact = self.expand_element(exact, &place, precision)?;
        all.push(&exact);
        let sum = Series::sum(all.iter().map(|f| &f.series));
        Ok(Expansion::new(place, sum, all.iter().flat_map(|f| f.tail.iter().cloned())).into())
    }

    /// A product in which a factor is a series, or which only a series can hold.
    pub(in crate::lang) fn multiply_series(&mut self, factors: &[Factor]) -> Result<Value> {
        let known_orders = factors.iter().filter_map(|factor| {
            let series = &factor.value.as_series()?.series;
            Some(series.precision()? - series.valuation()?)
        });
        let (around, wanted) = self.context.expansion.clone().unwrap_or((Place::ORIGIN, 1));
        let orders = known_orders.min().unwrap_or(wanted).max(1);
        let place = common_place(factors.iter().map(|factor| &factor.value))?.unwrap_or(around);
        let (mut product, mut tail) = (Series::constant(Element::from(Scalar::ONE)), Vec::new());
        for factor in factors {
            let expansion = match factor.value.as_series() {
                Some(series) => series.clone(),
                None => self.leading_orders(&*factor.value.element()?, &place, orders)?,
            };
            tail.extend(expansion.tail);
            if factor.exponent < 0 && expansion.series.valuation().is_none() {
                return Err(factor.blame(Diagnostic::division_by_zero()));
            }
            let power = expansion.series.pow_in(factor.exponent.unsigned_abs(), self.closure())?;
            if factor.exponent >= 0 {
                product = product.multiply_in(&power, self.closure())?;
                continue;
            }
            product =
                product.divide_in(&power, self.closure()).map_err(|error| factor.blame(error))?;
            let divisor = expansion.series.leading().and_then(|term| term.1.as_scalar());
            tail.extend(divisor.map(|divisor| Rc::new(Anatomy::from(divisor.inverse()))));
        }
        // Only a series to the power 0, or times 0, is exact.
        if product.precision().is_none() && !product.vanishes() {
            product = product.truncate(orders);
        }
        Ok(Expansion::new(place, product, tail).into())
    }
}
