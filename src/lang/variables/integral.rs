//! Integrals over parameters, and over several variables.

use super::{Variable, map_functions};
use crate::arith::{Scalar, assumed_by};
use crate::closure::Element;
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Expr, Node};
use crate::lang::expansions::Place;
use crate::lang::{Interpreter, Value, points};
use crate::maps::{Point, is_negative_real};
use crate::numeric::Side;
use crate::variables::{Germ, Integral, Outcome, Range, Substitution};

/// An integral as it is written.
pub struct Multiple<'a> {
    pub integrand: &'a Expr,
    /// The innermost first.
    pub variables: Vec<String>,
    /// Each is one bound for all variables, or a list with one for each.
    pub bounds: [&'a Expr; 2],
    pub side: Option<Side>,
}

/// The ranges of the outer variables.
#[derive(Clone)]
struct Plan {
    ranges: Vec<Range>,
    images: Vec<Scalar>,
}

/// From `start`, a variable runs to `end`. `is_reversed` if the integral runs the other way.
struct Leg {
    start: Scalar,
    end: Point,
    is_reversed: bool,
}

fn legs(from: Point, to: Point) -> Vec<Leg> {
    let leg = |start, end, is_reversed| Leg { start, end, is_reversed };
    match (from, to) {
        (from, to) if from == to => Vec::new(),
        (Point::Finite(start), end) => vec![leg(start, end, false)],
        (end, Point::Finite(start)) => vec![leg(start, end, true)],
        (from, to) => vec![leg(Scalar::ZERO, from, true), leg(Scalar::ZERO, to, false)],
    }
}

impl Interpreter {
    pub(in crate::lang) fn multiple_integral(&mut self, integral: &Multiple) -> Result<Value> {
        let has_variable = integral.variables.contains(&self.settings().variable);
        let is_rebound = self.is_variable_rebound();
        // A declared variable may also stand in stored values.
        let own = |name: &String| match self.variable_named(name) {
            Some(Variable::Main) if is_rebound => None,
            declared => declared,
        };
        let declared: Vec<_> = integral.variables.iter().map(own).collect();
        self.in_workspace(&integral.variables, has_variable, |this| {
            this.locals.retain(|local| {
                is_rebound || local.0 != this.algebras[this.context.scope].settings.variable
            });
            let plan = Plan { ranges: Vec::new(), images: this.identity() };
            this.over_outermost(integral, &declared, plan)
        })
    }

    /// Gives the last variable of `declared` its range, then the others, and integrates.
    fn over_outermost(
        &mut self,
        integral: &Multiple,
        declared: &[Option<Variable>],
        plan: Plan,
    ) -> Result<Value> {
        let Some((own, inner)) = declared.split_last() else {
            return self.over_ranges(integral, &plan);
        };
        let (index, x) = (inner.len(), plan.images.len() - 1);
        let own = own.map(|own| if let Variable::Parameter(index) = own { index } else { x });
        let hidden = x - integral.variables.len() + index;
        let [from, to] = integral.bounds.map(|bound| self.end_of(bound, index, integral, &plan));
        let mut summands = Vec::new();
        for Leg { start, end, is_reversed } in legs(from?, to?) {
            let slope = match &end {
                Point::Finite(end) => end - &start,
                Point::Infinity { is_negative } => {
                    Scalar::from(if *is_negative { -1_i64 } else { 1 })
                }
            };
            // Near 0 a declared variable is in its range already, and stays itself.
            let stays =
                own.filter(|_| start.is_zero() && slope.is_rational() && !slope.is_negative());
            let variable = stays.filter(|_| slope.is_one()).unwrap_or(hidden);
            let position = &start + &(&slope * &Scalar::parameter(variable));
            let (mut plan, mut locals) = (plan.clone(), self.locals.clone());
            if stays.is_none() {
                let value = self.closure().unflatten(&position, x)?.into();
                locals.push((integral.variables[index].clone(), self.bind_value(value)));
            }
            own.into_iter().for_each(|own| plan.images[own] = position.clone());
            plan.ranges.insert(
                0,
                Range { variable, is_finite: matches!(end, Point::Finite(_)), position },
            );
            let value = self.with_locals(locals, |this| {
                this.nested(|this| this.over_outermost(integral, inner, plan))
            })?;
            summands.push((is_reversed, value));
        }
        self.add(&summands)
    }

    /// A bound of the variable with this index, in the parameters of the workspace.
    fn end_of(
        &mut self,
        bound: &Expr,
        index: usize,
        integral: &Multiple,
        plan: &Plan,
    ) -> Result<Point> {
        let refusal =
            |message: &str, hint: &str| bound.blame(Diagnostic::error(message).hint(hint));
        // The other items of a list may hold variables that have no range yet.
        let item = match bound.node() {
            Node::List(items) if items.len() == integral.variables.len() => &items[index],
            _ => bound,
        };
        let value = match self.outside_series(|this| this.evaluate(item))?.plain() {
            Value::List(items) if items.len() == integral.variables.len() => items[index].clone(),
            Value::List(_) => {
                let hint = "give one bound for all variables, or one for each";
                return Err(refusal("this list does not match the variables", hint));
            }
            value => value.clone(),
        };
        if let Ok(infinite @ Point::Infinity { .. }) = value.point() {
            return Ok(infinite);
        }
        let value = value.element().map_err(|error| bound.blame(error))?;
        let flat = self.closure().flat(&value).filter(|flat| !flat.has_symbols());
        flat.and_then(|flat| flat.substitute(&plan.images)).map(Point::Finite).ok_or_else(|| {
            let message =
                "with several variables, a bound is ±`infinity` or a rational function over Q";
            refusal(message, "scale the variable").caused_by(Cause::NotInRing)
        })
    }

    fn over_ranges(&mut self, integral: &Multiple, plan: &Plan) -> Result<Value> {
        // Inside `series`, the integrand is expanded only if the integral has no exact value.
        match self.outside_series(|this| this.as_read(integral, plan)) {
            Err(error)
                if self.context.expansion.is_some()
                    && !matches!(error.cause, Cause::Limit | Cause::Diverges) =>
            {
                self.as_read(integral, plan)
            }
            exact => exact,
        }
    }

    fn as_read(&mut self, integral: &Multiple, plan: &Plan) -> Result<Value> {
        let (integrand, assumptions) = assumed_by(|| self.evaluate(integral.integrand));
        let integrand = integrand?;
        self.check_assumptions_over(&assumptions, &plan.images, &plan.ranges)?;
        let changed = (0..plan.images.len()).filter(|&v| plan.images[v] != Scalar::parameter(v));
        let moving: Vec<_> =
            changed.chain(plan.ranges.iter().map(|range| range.variable)).collect();
        let is_fit = |place: &Place| {
            matches!(place, Place::Parameter(..)) && !moving.iter().any(|&v| place.depends_on(v))
        };
        if !integrand.all_entries(&|f| f.as_series().is_none_or(|f| is_fit(&f.place))) {
            let error = Diagnostic::error(
                "a series has a definite integral only if it is in another parameter",
            );
            return Err(integral
                .integrand
                .blame(error.hint("integrate the element that it came from")));
        }
        let substitution = Substitution {
            images: plan.images.clone(),
            moving: moving.clone(),
            shares_side: false,
        };
        map_functions(&integrand, &mut |f| {
            self.on_germs(f, &moving, &mut |this, germ| {
                this.of_germ(germ, &substitution, &plan.ranges, integral.side)
            })
        })
    }

    fn of_germ(
        &mut self,
        integrand: &Germ,
        substitution: &Substitution,
        ranges: &[Range],
        side: Option<Side>,
    ) -> Result<Element> {
        // A divisor such as 1 + π or ln(s) is a constant, if it holds no variable.
        let (mut integrand, mut divisor) = (integrand.clone(), Scalar::ONE);
        let x = integrand.variable;
        let is_constant = |v: &usize| !substitution.moving.contains(v) && Some(*v) != x;
        integrand.clear_divisors(&mut divisor, |below| below.parameters().iter().all(is_constant));
        let names = &self.visible_names();
        let integral = Integral { integrand: &integrand, substitution, ranges, side, names };
        let value = match integral.evaluate(&mut self.numbers.periods)? {
            Outcome::Value(germ) => self.closure().element_of(&germ)?,
            Outcome::Last(index, germ) => self.in_one_variable(&germ, &ranges[index], side)?,
        };
        Ok(value.scale(&divisor.inverse()))
    }

    /// The last integration, with the variable of the ring, which takes poles of any degree.
    fn in_one_variable(&mut self, f: &Germ, range: &Range, side: Option<Side>) -> Result<Element> {
        let slope = range.position.derivative(range.variable);
        let side = if side.is_some() && is_negative_real(&slope)? {
            side.map(Side::opposite)
        } else {
            side
        };
        let (algebra, variable) = (self.local_algebra()?, self.settings().variable.clone());
        let value = self.algebras[algebra].closure.element_of(f)?;
        let anatomy = self.algebras[algebra].closure.anatomy(&value);
        let value = self.namesakes(algebra).apply(&anatomy, self.closure())?;
        let end = if range.is_finite {
            Point::Finite(Scalar::ONE)
        } else {
            Point::Infinity { is_negative: false }
        };
        let [from, to] = [Point::Finite(Scalar::ZERO), end].map(points::Bound::Constant);
        let name = super::HIDDEN.to_string();
        let integral = points::Integral { integrand: &Expr::name(&name), variable, side };
        let locals = vec![(name, self.bind_value(value.into()))];
        let value =
            self.with_locals(locals, |this| this.definite_integral(&integral, &from, &to))?;
        Ok((*value.element()?).clone())
    }
}
