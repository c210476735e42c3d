//! The value of a germ at a point, and its composition with a function.

use super::{Break, Reading};
use crate::arith::Scalar;
use crate::closure::Element;
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::lang::expansions::{Expansion, Place};
use crate::lang::scope::{Bound, Context};
use crate::lang::{Interpreter, Value};
use crate::maps::{Approach, Composition, Ending, Point, ending};
use crate::numeric::Side;
use crate::series::Series;

impl Interpreter {
    /// For an f of the current algebra that has no new constants.
    pub(super) fn compose_here(
        &mut self,
        f: &Element,
        composition: &Composition,
    ) -> Result<Element> {
        let closure = &mut self.algebras[self.context.algebra].closure;
        composition.apply(&closure.anatomy(f), closure, &mut self.numbers)
    }

    /// How f(`chart`) ends, in the current algebra, which is an internal one.
    pub(super) fn ending(
        &mut self,
        f: &Element,
        chart: &Element,
        side: Option<Side>,
    ) -> Result<Ending> {
        let closure = &mut self.algebras[self.context.algebra].closure;
        let anatomy = closure.anatomy(f);
        if !anatomy.is_rational() {
            return ending(
                &anatomy,
                (&closure.arrival(chart)?, side),
                &mut self.numbers,
                &closure.names,
            );
        }
        let composition = Composition { inner: chart, side, precision: Some(1) };
        let composed = composition.apply(&anatomy, closure, &mut self.numbers)?;
        Ok(Ending { series: closure.series(&composed, 1)?, runaway: None, obstacles: Vec::new() })
    }

    /// The series of an ending that has no exponential to spoil its limit.
    pub(super) fn settled(
        &mut self,
        ending: Ending,
        subject: &str,
        point: &Point,
    ) -> Result<Series> {
        let Some(behaviour) = ending.runaway else { return Ok(ending.series) };
        let point = self.name_point(point);
        Err(Diagnostic::error(format!("{subject} diverges at {point}, where it {behaviour}"))
            .hint("`E(f, a)` is the constant term there")
            .caused_by(Cause::Diverges))
    }

    /// Runs `work` on the function that f stands for, in the algebra of germs.
    pub(super) fn as_function<T>(
        &mut self,
        f: &Element,
        work: impl FnOnce(&mut Interpreter, &Element) -> Result<T>,
    ) -> Result<T> {
        let germ = self.bind_value(f.clone().into());
        self.at_origin(|this| {
            let f = this.import(&germ)?.element()?;
            work(this, &f)
        })
    }

    /// Runs `work` in the algebra of germs, at 0.
    pub(in crate::lang) fn at_origin<T>(
        &mut self,
        work: impl FnOnce(&mut Interpreter) -> Result<T>,
    ) -> Result<T> {
        let variable = self.settings().variable.clone();
        self.at_point(Reading { variable, approach: Approach::ORIGIN, side: None }, work)
    }

    /// f(g), for an f that was made [`Interpreter::at_origin`].
    pub(in crate::lang) fn compose_local(
        &mut self,
        f: &Element,
        g: &Value,
        side: Side,
    ) -> Result<Value> {
        if let Ok(point) = g.point() {
            return self.at_origin(|this| this.value_at(f, &point, Some(side))).map(Value::from);
        }
        let (local, inner) =
            (self.local_algebra()?, Element::embed(&crate::lang::builtins::in_base_ring(g)?));
        let (f, closure) = (
            self.algebras[local].closure.anatomy(f),
            &mut self.algebras[self.context.algebra].closure,
        );
        let composition = Composition { inner: &inner, side: Some(side), precision: None };
        composition.apply(&f, closure, &mut self.numbers).map(Value::from)
    }

    /// The series of a germ at another point.
    pub(in crate::lang) fn continued_series(
        &mut self,
        f: &Element,
        approach: &Approach,
        precision: i64,
    ) -> Result<Expansion> {
        self.as_function(f, |this, f| {
            let chart = this.chart(approach)?;
            let local =
                this.compose_here(f, &Composition { inner: &chart, side: None, precision: None })?;
            let place = Place::Variable(approach.clone());
            Ok(Expansion { place, ..this.expand_element(&local, &Place::ORIGIN, precision)? })
        })
    }

    /// The point with the side of 0, from which a germ comes.
    pub(in crate::lang) fn from_origin(point: Point) -> Result<Approach> {
        if matches!(&point, Point::Finite(point) if !point.is_real()) {
            return Err(Diagnostic::error("this point is not on the real line")
                .hint("`subs(f, x, point)` gives the value at a complex point"));
        }
        let is_below = point.compare(&Point::Finite(Scalar::ZERO))?.is_gt();
        Ok(Approach { point, is_below })
    }

    /// f(g), entry by entry, where g is a number, an infinity or an element of the base ring.
    pub(in crate::lang) fn compose(
        &mut self,
        f: &Bound,
        g: &Value,
        side: Option<Side>,
    ) -> Result<Value> {
        if self.is_discrete() {
            return self.sequences_at(&f.value, g);
        } else if !f
            .value
            .all_entries(&|f| f.as_series().is_none_or(|f| matches!(f.place, Place::Parameter(..))))
        {
            return Err(Diagnostic::error(
                "a series in the variable has no value elsewhere, and is not composed",
            )
            .hint("apply `subs` before `series`"));
        }
        let breaks = if side.is_none() { &f.breaks[..] } else { &[] };
        if let Ok(point) = g.point() {
            if !matches!(&point, Point::Finite(point) if !point.is_real()) {
                self.require_no_break(breaks, &Interpreter::from_origin(point.clone())?)?;
            }
            return f.value.map_elements(&mut |f| self.value_at(f, &point, side));
        }
        let g = Element::embed(&crate::lang::builtins::in_base_ring(g)?);
        let arrival = self.closure().arrival(&g)?;
        if let (false, Some(approach)) = (breaks.is_empty(), arrival.approach()?) {
            self.require_no_break(breaks, &approach)?;
        }
        if let Some(quotient) = self.closure().quotient(&g) {
            let chart = [quotient.numerator.clone(), quotient.expanded_denominator()];
            self.note_breaks(breaks.iter().map(|own| own.pulled_back(&chart)));
            self.note_breaks([Break::new(chart[1].clone(), true)]);
        }
        let composition = Composition { inner: &g, side, precision: None };
        f.value.map_elements(&mut |f| {
            let anatomy = match f.as_base() {
                Some(_) => self.closure().anatomy(f),
                None => self.as_function(f, |this, f| Ok(this.closure().anatomy(f)))?,
            };
            composition.apply(
                &anatomy,
                &mut self.algebras[self.context.algebra].closure,
                &mut self.numbers,
            )
        })
    }

    /// The limit of a germ along the straight way from 0.
    fn value_at(&mut self, f: &Element, point: &Point, side: Option<Side>) -> Result<Element> {
        if let (Some(quotient), Point::Finite(point)) = (self.closure().quotient(f), point)
            && let below = quotient.expanded_denominator().evaluate(point)
            && !below.is_zero()
        {
            let factors = [(quotient.numerator.evaluate(point).into(), 1), (below.into(), -1)];
            return self.closure().power_product(factors.iter().map(|(f, n)| (f, *n)));
        }
        self.as_function(f, |this, f| {
            let approach = Interpreter::from_origin(point.clone());
            let chart = match (&approach, point) {
                (Ok(approach), _) => this.chart(approach)?,
                (Err(_), Point::Finite(point)) => {
                    (&Element::from(Scalar::ONE) - &this.closure().variable()?).scale(point)
                }
                (Err(error), _) => return Err(error.clone()),
            };
            let ending = this.ending(f, &chart, side)?;
            let series = this.settled(ending, "the function", point)?;
            match (super::limit::divergent_term(&series)?, approach) {
                (None, _) => Ok(series.coefficient(0, 0)?.into()),
                (Some(term), Ok(approach)) => Err(this.divergence("the function", &approach, term)),
                (Some(_), Err(_)) => Err(Diagnostic::error("the function diverges at this point")
                    .caused_by(Cause::Diverges)),
            }
        })
    }

    /// f in the internal closure of its ring, where it has digits.
    pub(in crate::lang) fn with_function<T>(
        &mut self,
        f: &Value,
        work: impl FnOnce(&mut Interpreter, &Value) -> Result<T>,
    ) -> Result<T> {
        if f.all_entries(&|entry| entry.element().is_ok_and(|f| f.as_base().is_some())) {
            return work(self, f);
        }
        let (germ, algebra) = (self.bind_value(f.clone()), self.internal_twin()?);
        self.with_context(Context { algebra, ..self.context.clone() }, |this| {
            let f = this.import(&germ)?;
            work(this, &f)
        })
    }
}
