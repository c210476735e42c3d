//! Series, limits and evaluations of a formula at a point.

use std::cell::RefCell;

use super::Reading;
use crate::arith::Scalar;
use crate::closure::Element;
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Expr, Node, Term};
use crate::lang::expansions::{Expansion, Place};
use crate::lang::{Interpreter, Value};
use crate::maps::{Approach, Point, sign, trend};
use crate::series::{Coefficient, Order, Power, Series};

/// How far to look for the first term of a factor.
const MOST_ORDERS: i64 = 64;

/// The terms that have no finite limit.
fn divergent_terms<C: Coefficient>(series: &Series<C>) -> Result<Vec<&(Power, C)>> {
    let mut found = Vec::new();
    for term @ ((order, logarithms), _) in
        series.terms().iter().take_while(|term| term.0.0.whole <= 0)
    {
        found.extend(trend(&order.value())?.then(0.cmp(logarithms)).is_lt().then_some(term));
    }
    Ok(found)
}

/// The dominant term, unless the series has a finite limit.
pub(in crate::lang) fn divergent_term<C: Coefficient>(
    series: &Series<C>,
) -> Result<Option<&(Power, C)>> {
    let mut all = divergent_terms(series)?.into_iter();
    let first = all.next();
    all.try_fold(first, |dominant, term| {
        let (order, logarithms) = &dominant.unwrap_or(term).0;
        let gap = sign(&(&term.0.0.value() - &order.value()).real_part())?;
        Ok(if gap.then(logarithms.cmp(&term.0.1)).is_lt() { Some(term) } else { dominant })
    })
}

/// coefficient·tᵏ·ln(t)ⁿ, where n too may be negative.
type Dominant = (Scalar, Scalar, i64);

impl Interpreter {
    pub(super) fn describe(
        &mut self,
        approach: &Approach,
        (power, coefficient): &(Power, Scalar),
    ) -> Expr {
        let (place, names) = (Place::Variable(approach.clone()), &self.closure().names);
        let term: Term = names.term(&(coefficient * &place.sign(power.clone())));
        let written = Expr::sum([place.times_power(term, power.clone(), names)]);
        self.qualified(written)
    }

    pub(super) fn name_point(&mut self, point: &Point) -> String {
        format!("{} = {}", self.settings().variable, self.written(&point.clone().into()))
    }

    pub(super) fn divergence(
        &mut self,
        subject: &str,
        approach: &Approach,
        term: &(Power, Scalar),
    ) -> Diagnostic {
        let behaviour = match term.0.0.is_real() {
            true => format!("its leading term is `{}`", self.describe(approach, term)),
            false => "it oscillates".into(),
        };
        let point = self.name_point(&approach.point);
        Diagnostic::error(format!("{subject} diverges at {point}, where {behaviour}"))
            .hint("subtract its singular part, or take the regularised value with `E`")
            .caused_by(Cause::Diverges)
    }

    /// The series of a formula, entry by entry.
    pub(in crate::lang) fn expand_at(
        &mut self,
        expr: &Expr,
        reading: Reading,
        precision: i64,
    ) -> Result<Value> {
        let place = Place::Variable(reading.approach.clone());
        let (local, _) = self.traced(|this| {
            this.at_point(reading, |this| this.expand(expr, &Place::ORIGIN, precision))
        })?;
        local.map_entries(&mut |entry| match entry.as_series() {
            Some(f) => Ok(Expansion { place: place.clone(), ..f.clone() }.into()),
            None => Ok(entry.clone()),
        })
    }

    /// The limit of a formula, or its constant term if `regularises`.
    pub(in crate::lang) fn limit(
        &mut self,
        expr: &Expr,
        reading: Reading,
        regularises: bool,
    ) -> Result<Value> {
        self.follow(expr, reading, regularises, &RefCell::default())
    }

    /// Coefficients that must vanish for a formula to have a limit. Of an exponential, only the
    /// first is given.
    pub(in crate::lang) fn obstacles(
        &mut self,
        expr: &Expr,
        reading: Reading,
    ) -> Result<Vec<Element>> {
        let found = RefCell::default();
        match (self.follow(expr, reading, true, &found), found.into_inner()) {
            // The constant term may be out of reach while they are there.
            (Err(error), found) if found.is_empty() || error.cause != Cause::LowOrder => Err(error),
            (_, found) => Ok(found),
        }
    }

    fn follow(
        &mut self,
        expr: &Expr,
        reading: Reading,
        regularises: bool,
        obstacles: &RefCell<Vec<Element>>,
    ) -> Result<Value> {
        let approach = reading.approach.clone();
        if self.is_discrete() && reading.variable == self.settings().variable {
            return match self.limit_of_sequence(expr, &approach, regularises) {
                Err(error) if error.cause == Cause::NoInverse && !regularises => {
                    self.limit_of_quotient(expr, &approach)?.ok_or(error)
                }
                limit => limit,
            };
        }
        let of_series = |this: &mut Interpreter, series: &Series<Element>| {
            obstacles
                .borrow_mut()
                .extend(divergent_terms(series)?.iter().map(|term| term.1.clone()));
            let constant = series.coefficient(0, 0)?;
            match divergent_term(series)?.filter(|_| !regularises) {
                Some((power, c)) => Err(this.divergence(
                    "the function",
                    &approach,
                    &(power.clone(), c.as_scalar().unwrap_or(Scalar::ONE)),
                )),
                None => Ok(constant),
            }
        };
        let side = reading.side;
        let at_end = |this: &mut Interpreter, f: &Element, chart: &Element| {
            let mut ending = this.ending(f, chart, side)?;
            obstacles.borrow_mut().extend(ending.obstacles.drain(..).map(Element::from));
            ending.runaway.take_if(|_| regularises);
            Ok::<Series<Element>, _>(this.settled(ending, "the function", &approach.point)?.embed())
        };
        let limit = |this: &mut Interpreter| {
            // A series in a parameter has a limit order by order.
            if let Ok(value) = this.evaluate(expr)
                && value.all_entries(&|f| f.as_series().is_none_or(|f| f.place != Place::ORIGIN))
            {
                return value.map_elements(&mut |f| {
                    let series = match this.expand_element(f, &Place::ORIGIN, 1) {
                        Err(error) if error.cause == Cause::Essential => {
                            this.closure().variable().and_then(|t| at_end(this, f, &t))?
                        }
                        expansion => expansion?.series,
                    };
                    of_series(this, &series)
                });
            }
            match this.expand(expr, &Place::ORIGIN, 1) {
                Err(error) if error.cause == Cause::NoInverse && !regularises => {
                    this.limit_of_quotient(expr, &approach)?.ok_or(error)
                }
                series => series?.map_entries(&mut |f| match f.as_series() {
                    Some(f) => of_series(this, &f.series).map(Value::from),
                    None => Ok(f.clone()),
                }),
            }
        };
        let is_main = reading.variable == self.settings().variable;
        let error = match self.traced(|this| this.at_point(reading, limit)) {
            Err(error) if is_main && matches!(error.cause, Cause::Essential | Cause::NotInRing) => {
                error
            }
            outcome => return Ok(outcome?.0),
        };
        // No ring holds the formula there, but its germ at 0 may still be followed.
        let Ok(germ) = self.evaluate_bound(expr) else { return Err(error) };
        self.require_no_break(germ.breaks.iter().filter(|_| side.is_none()), &approach)?;
        germ.value.element().map_err(|_| error).and_then(|f| {
            self.as_function(&f, |this, f| {
                let series = this.chart(&approach).and_then(|chart| at_end(this, f, &chart))?;
                of_series(this, &series).map(Value::from)
            })
        })
    }

    /// A quotient by a logarithm has no series, but it has a dominant term.
    fn limit_of_quotient(&mut self, expr: &Expr, approach: &Approach) -> Result<Option<Value>> {
        let Some((coefficient, k, n)) = self.dominant(expr)? else { return Ok(None) };
        match sign(&k)?.then(0.cmp(&n)) {
            std::cmp::Ordering::Greater => Ok(Some(0.into())),
            std::cmp::Ordering::Equal => Ok(Some(Value::Number(coefficient))),
            std::cmp::Ordering::Less => {
                let point = self.name_point(&approach.point);
                let power = self.describe(approach, &((Order::new(&k), 0), coefficient));
                let logarithm = self.describe(approach, &((0.into(), 1), Scalar::ONE));
                let term = Expr::sum([Term::of(power).with_power(logarithm, n)]);
                let message =
                    format!("the function diverges at {point}, where its leading term is `{term}`");
                Err(Diagnostic::error(message).caused_by(Cause::Diverges))
            }
        }
    }

    fn dominant(&mut self, expr: &Expr) -> Result<Option<Dominant>> {
        let factors = match expr.node() {
            Node::Product(factors) => {
                factors.iter().map(|(divides, f)| (f, if *divides { -1 } else { 1 })).collect()
            }
            Node::Power(base, n) if let Ok(n @ -1000..=1000) = self.evaluate(n)?.integer() => {
                vec![(base, n)]
            }
            Node::Sum(only) if let [(true, f)] = &only[..] => {
                return Ok(self.nested(|this| this.dominant(f))?.map(|(c, k, n)| (-&c, k, n)));
            }
            _ => return self.first_term(expr),
        };
        let mut product = (Scalar::ONE, Scalar::ZERO, 0);
        for (factor, exponent) in factors {
            let Some((c, k, n)) = self.nested(|this| this.dominant(factor))? else {
                return Ok(None);
            };
            crate::limits::require(
                crate::limits::Limit::Degree,
                (n.abs().max(1) * exponent.abs()) as f64,
            );
            product = (
                &product.0 * &c.power(exponent),
                &product.1 + &(&k * &exponent.into()),
                product.2 + n * exponent,
            );
        }
        Ok(Some(product))
    }

    fn first_term(&mut self, expr: &Expr) -> Result<Option<Dominant>> {
        let end = Approach { point: Point::Infinity { is_negative: false }, is_below: true };
        let place = if self.is_discrete() { Place::Variable(end) } else { Place::ORIGIN };
        for precision in (0..=MOST_ORDERS.ilog2()).map(|doublings| 1 << doublings) {
            let series = self.expand(expr, &place, precision)?;
            if let Some(((k, n), c)) = series.as_series().and_then(|f| f.series.leading()) {
                return Ok(c
                    .as_scalar()
                    .filter(|_| k.is_real())
                    .map(|c| (c, k.value(), i64::from(*n))));
            }
        }
        Ok(None)
    }
}
