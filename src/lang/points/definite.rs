//! Definite integrals: an antiderivative at one end, taken to the other.

use super::Reading;
use super::interior::{Restart, Stretch};
use super::limit::divergent_term;
use crate::arith::Scalar;
use crate::closure::Element;
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::Expr;
use crate::lang::expansions::Place;
use crate::lang::{Interpreter, Value};
use crate::maps::{Approach, Composition, Point};
use crate::numeric::Side;
use crate::series::Series;

/// An end of a range.
#[derive(Clone, PartialEq)]
pub enum Bound {
    Constant(Point),
    /// A rational function, with where it is for small x.
    Function(Element, Approach),
}

pub struct Integral<'a> {
    pub integrand: &'a Expr,
    pub variable: String,
    pub side: Option<Side>,
}

impl Bound {
    pub fn point(&self) -> &Point {
        match self {
            Bound::Constant(point) | Bound::Function(_, Approach { point, .. }) => point,
        }
    }

    /// Whether it lies below `point`, if only by a little.
    fn is_below(&self, point: &Point) -> Result<bool> {
        let order = self.point().compare(point)?;
        Ok(order.is_lt()
            || order.is_eq() && matches!(self, Bound::Function(_, approach) if approach.is_below))
    }
}

/// One step from a point towards an end of the real line.
fn away(point: &Scalar, is_negative: bool) -> Scalar {
    if is_negative { point - &Scalar::ONE } else { point + &Scalar::ONE }
}

/// The elements that a value consists of.
fn elements(value: &Value) -> Result<Vec<Element>> {
    if !value
        .all_entries(&|f| f.as_series().is_none_or(|f| matches!(f.place, Place::Parameter(..))))
    {
        return Err(Diagnostic::error("a series in the variable has no definite integral")
            .hint("integrate the element that it came from"));
    }
    value.elements()
}

impl Interpreter {
    pub(in crate::lang) fn end_of_range(&mut self, value: &Value) -> Result<Bound> {
        let complex =
            || Diagnostic::error("a bound must be real").hint("the range lies on the real line");
        match value.point() {
            Ok(Point::Finite(point)) if !point.is_real() => return Err(complex()),
            Ok(point) => return Ok(Bound::Constant(point)),
            Err(_) => {}
        }
        let g = (*value.element()?).clone();
        if self.closure().quotient(&g).is_none() {
            return Err(Diagnostic::error(
                "a bound is a number, `infinity`, `-infinity` or a rational function",
            )
            .hint("as in `Int(f, 1, x)`"));
        }
        let arrival = self.closure().arrival(&g)?;
        let approach = arrival.approach()?.filter(|_| g.is_real()).ok_or_else(complex)?;
        Ok(Bound::Function(g, approach))
    }

    pub(in crate::lang) fn definite_integral(
        &mut self,
        integral: &Integral,
        from: &Bound,
        to: &Bound,
    ) -> Result<Value> {
        let starting = |point: &Point, end: &Bound| {
            Ok::<_, Diagnostic>(Approach { point: point.clone(), is_below: end.is_below(point)? })
        };
        let (start, ends) = match (from, to) {
            _ if from == to => {
                let start = Interpreter::from_origin(from.point().clone())?;
                let (integrand, _) =
                    self.at_point(integral.reading(&start), |this| this.read(integral.integrand))?;
                return integrand.map_elements(&mut |_| Ok(Element::zero()));
            }
            (Bound::Constant(a @ Point::Finite(_)), _) => (starting(a, to)?, [None, Some(to)]),
            (_, Bound::Constant(b @ Point::Finite(_))) => (starting(b, from)?, [Some(from), None]),
            (Bound::Function(_, a), Bound::Function(_, b)) if a == b => {
                (a.clone(), [Some(from), Some(to)])
            }
            (Bound::Function(_, a), Bound::Constant(b)) if a.point == *b => {
                (a.clone(), [Some(from), None])
            }
            (Bound::Constant(a), Bound::Function(_, b)) if *a == b.point => {
                (b.clone(), [None, Some(to)])
            }
            _ => return self.through_the_middle(integral, from, to),
        };
        match (self.between_ends(integral, &start, ends), from, to) {
            // An essential singularity can be arrived at, but not started from.
            (Err(error), Bound::Constant(a), Bound::Constant(b))
                if error.cause == Cause::Essential =>
            {
                let others = match (a, b) {
                    (Point::Finite(a), Point::Finite(b)) => {
                        [b.clone(), &(a + b) * &Scalar::ratio(1, 2)]
                    }
                    (Point::Finite(a), Point::Infinity { is_negative })
                    | (Point::Infinity { is_negative }, Point::Finite(a)) => {
                        [(); 2].map(|()| away(a, *is_negative))
                    }
                    _ => return Err(error),
                };
                let [near, middle] = others.map(Point::Finite);
                self.outwards(integral, &near, [from, to]).or_else(|error| match error.cause {
                    Cause::Essential => self.outwards(integral, &middle, [from, to]),
                    _ => Err(error),
                })
            }
            (value, ..) => value,
        }
    }

    /// The integral between two bounds, taken from a point of the range towards each.
    fn outwards(
        &mut self,
        integral: &Integral,
        start: &Point,
        bounds: [&Bound; 2],
    ) -> Result<Value> {
        let mut summands = Vec::new();
        for (index, end) in bounds.into_iter().enumerate().filter(|end| end.1.point() != start) {
            let start = Approach { point: start.clone(), is_below: end.is_below(start)? };
            summands.push((index == 0, self.piece(integral, &start, end, true, None)?));
        }
        self.add(&summands)
    }

    /// From the first of the `ends` to the second, where a missing one is the start.
    fn between_ends(
        &mut self,
        integral: &Integral,
        start: &Approach,
        ends: [Option<&Bound>; 2],
    ) -> Result<Value> {
        let mut summands = Vec::new();
        for (is_lower, end) in [true, false].into_iter().zip(ends) {
            if let Some(end) = end {
                let is_proper = ends.iter().any(Option::is_none);
                summands.push((is_lower, self.piece(integral, start, end, is_proper, None)?));
            }
        }
        self.add(&summands)
    }

    /// Where neither bound can be started from. The middle must be no singular point, or a pole
    /// there would count as an end.
    fn through_the_middle(
        &mut self,
        integral: &Integral,
        from: &Bound,
        to: &Bound,
    ) -> Result<Value> {
        let middle = match (from.point(), to.point()) {
            (Point::Finite(a), Point::Finite(b)) => &(a + b) * &Scalar::ratio(1, 2),
            (Point::Finite(a), Point::Infinity { is_negative })
            | (Point::Infinity { is_negative }, Point::Finite(a)) => away(a, *is_negative),
            _ => Scalar::ZERO,
        };
        let is_below = to.is_below(&Point::Finite(middle.clone()))?;
        let start = Approach { point: Point::Finite(middle.clone()), is_below };
        // The formula is read on both sides of the middle, which is right if it is smooth there.
        let mut is_branch_point = false;
        let mut is_complex = false;
        for is_below in [is_below, !is_below] {
            self.at_point(integral.reading(&Approach { is_below, ..start.clone() }), |this| {
                for f in elements(&this.read(integral.integrand)?.0)? {
                    is_branch_point |= this.closure().is_branched(&f)?;
                    is_complex |= !f.is_real();
                }
                Ok(())
            })?;
        }
        if is_branch_point && (is_complex || integral.side.is_some()) {
            let place = self.name_point(&start.point);
            return Err(Diagnostic::error(format!("the integrand has a branch point inside the range, at {place}"))
                .hint("split the range at a regular point, and pass this one with a last argument \"above\" or \"below\""));
        }
        let middle = Bound::Constant(start.point);
        let halves = [
            self.definite_integral(integral, from, &middle)?,
            self.definite_integral(integral, &middle, to)?,
        ];
        self.add(&halves.map(|half| (false, half)))
    }

    /// The integral from `start` to `end`. Unless `is_proper`, it is regularised at its start.
    fn piece(
        &mut self,
        integral: &Integral,
        start: &Approach,
        end: &Bound,
        is_proper: bool,
        unless_real: Option<Diagnostic>,
    ) -> Result<Value> {
        let overshoots = matches!(end, Bound::Function(_, own) if own.is_below == start.is_below && matches!(own.point, Point::Finite(_)));
        let stretch = Stretch { end: start.distance(end.point()), overshoots };
        let (antiderivative, restart) = self.at_point(integral.reading(start), |this| {
            let (integrand, breaks) = this.read(integral.integrand)?;
            let all = elements(&integrand)?;
            if let Some(error) = unless_real.filter(|_| !all.iter().all(Element::is_real)) {
                return Err(error);
            }
            let restart = match integral.side {
                None => this.inspect(&all, &breaks, &stretch, start)?,
                Some(_) if breaks.is_empty() => None,
                Some(_) => {
                    this.require_one_branch(integral, &integrand, start, end).map(|()| None)?
                }
            };
            Ok((
                integrand.map_elements(&mut |f| this.antiderivative(f, start, is_proper))?,
                restart,
            ))
        })?;
        let Some(Restart { point, unless_real }) = restart else {
            return antiderivative.map_elements(&mut |f| self.at_end(integral, f, start, end));
        };
        let next = start.moved(&point);
        let first = antiderivative.map_elements(&mut |f| {
            self.at_end(integral, f, start, &Bound::Constant(next.point.clone()))
        })?;
        let next = Approach { is_below: start.is_below, ..next };
        let rest = self.nested(|this| this.piece(integral, &next, end, true, unless_real))?;
        self.add(&[(false, first), (false, rest)])
    }

    /// Of a germ at `start`, in the local variable.
    pub(super) fn antiderivative(
        &mut self,
        f: &Element,
        start: &Approach,
        is_proper: bool,
    ) -> Result<Element> {
        let (chart, closure) = (self.chart(start)?, self.closure());
        let slope = closure.derive(&chart);
        let antiderivative = closure.multiply(f, &slope).and_then(|f| closure.integrate(&f))?;
        if is_proper {
            let series = closure.series(&antiderivative, 1)?;
            self.require_convergence(&series, start)?;
        }
        Ok(antiderivative)
    }

    fn require_convergence(&mut self, antiderivative: &Series, end: &Approach) -> Result<()> {
        let Some(term) = divergent_term(antiderivative)? else { return Ok(()) };
        if !term.0.0.is_real() {
            return Err(self.divergence("the integral", end, term));
        }
        let slope = end.derivative(&Series::new([term.clone()], None));
        let integrand = self.describe(end, slope.leading().unwrap_or(term));
        let (point, term) = (self.name_point(&end.point), self.describe(end, term));
        Err(Diagnostic::error(format!("the integral diverges at the end {point}: the leading term of the integrand is `{integrand}`, which gives `{term}`"))
            .hint("subtract the singular part; `E(Int(f), a)` is the regularised value")
            .caused_by(Cause::Diverges))
    }

    /// The value at `end` of an antiderivative in the local variable of `start`.
    fn at_end(
        &mut self,
        integral: &Integral,
        f: &Element,
        start: &Approach,
        end: &Bound,
    ) -> Result<Element> {
        // Without a side, all that lies on the way has been seen to cancel.
        let side = integral.side.map_or(Side::Above, |side| start.local_side(side));
        let stays_real = integral.side.is_none() && f.is_real();
        let value = match end {
            Bound::Constant(point) => self.at_point(integral.reading(start), |this| {
                let chart =
                    this.chart(&Approach { point: start.distance(point), is_below: true })?;
                let ending = this.ending(f, &chart, Some(side))?;
                let series = this.settled(ending, "the integral", point)?;
                this.require_convergence(
                    &series,
                    &Approach { point: point.clone(), is_below: !start.is_below },
                )?;
                Ok(Element::from(series.coefficient(0, 0)?))
            })?,
            Bound::Function(g, _) => {
                let local = self.local_algebra()?;
                let f = self.algebras[local].closure.anatomy(f);
                let inner = self.local_position(start, g)?;
                let closure = &mut self.algebras[self.context.algebra].closure;
                Composition { inner: &inner, side: Some(side), precision: None }.apply(
                    &f,
                    closure,
                    &mut self.numbers,
                )?
            }
        };
        Ok(if stays_real { value.map_coefficients(Scalar::real_part) } else { value })
    }
}

impl Integral<'_> {
    pub(super) fn reading(&self, approach: &Approach) -> Reading {
        Reading { variable: self.variable.clone(), approach: approach.clone(), side: self.side }
    }
}
