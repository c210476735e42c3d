//! Values, limits and series in a parameter.

use std::cmp::Ordering;

use super::{Variable, map_functions};
use crate::arith::{Exponent, Scalar, Special, Symbol, assume, assumed_by};
use crate::closure::Element;
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Expr, Node, Operator};
use crate::lang::expansions::Place;
use crate::lang::points::divergent_term;
use crate::lang::{Interpreter, Value};
use crate::limits::{self, Limit};
use crate::maps::{Approach, Point, expand_in_parameter};
use crate::numeric::Side;
use crate::series::Series;
use crate::variables::Germ;

/// How far to look for the first term of a divisor.
const MOST_ORDERS: i64 = 64;

/// A way to a point: each parameter and the ring's variable in terms of one more, which tends to 0.
struct Way<'a> {
    name: &'a str,
    point: &'a Point,
    images: Vec<Scalar>,
    side: Option<Side>,
}

impl Element {
    pub(in crate::lang) fn is_transcendental_in(&self, parameter: usize) -> bool {
        self.iter().any(|term| term.1.is_transcendental_in(parameter))
    }
}

impl Interpreter {
    fn local_parameter(&mut self) -> Scalar {
        Scalar::parameter(self.closure().names.parameters.len() + 1)
    }

    fn series_of(
        &mut self,
        f: &Germ,
        images: &[Scalar],
        side: Option<Side>,
        precision: i64,
    ) -> Result<Series<Element>> {
        let orders =
            self.with_variables(|variables| variables.series(f, images, precision, side))?;
        let terms = orders
            .iter()
            .map(|&((k, n), ref germ)| Ok(((k.into(), n), self.closure().element_of(germ)?)));
        Ok(Series::new(terms.collect::<Result<Vec<_>>>()?, Some(precision)))
    }

    /// The series of an element whose symbols hold the parameter, from above its centre.
    pub(in crate::lang) fn transcendental_series(
        &mut self,
        f: &Element,
        (parameter, centre): (usize, &Scalar),
        precision: i64,
    ) -> Result<Series<Element>> {
        if let Some(scalar) = f.as_scalar() {
            let [above, below] = scalar.as_quotient_of_functions();
            let series = |this: &mut Interpreter, f: &Scalar, precision| {
                this.series_of_polynomial(f, (parameter, centre), precision)
            };
            if below.is_one() {
                return series(self, &above, precision);
            }
            let ((order, _), _) =
                self.first_order(|this, precision| series(this, &below, precision))?;
            let above = series(self, &above, precision + order)?;
            let reach = precision + 2 * order - above.valuation().unwrap_or(0);
            let below = series(self, &below, reach.max(order + 1))?;
            return Ok(above.divide_in(&below, self.closure())?.truncate(precision));
        }
        let mut summands = Vec::new();
        for (key, c) in f.iter() {
            let frame = self.closure().anatomy(&Element::unit(key.clone()));
            let expand = |this: &mut Interpreter, precision| {
                expand_in_parameter(&frame, (parameter, centre), precision, this.closure())
                    .map(|own| own.0)
            };
            let floor = expand(self, precision)?.valuation().unwrap_or(precision);
            let scalar = self.transcendental_series(
                &c.clone().into(),
                (parameter, centre),
                precision - floor,
            )?;
            let frame = expand(self, precision - scalar.valuation().unwrap_or(0))?;
            summands.push(scalar.multiply_in(&frame, self.closure())?);
        }
        Ok(Series::sum(&summands).truncate(precision))
    }

    /// The series of a polynomial in the functions. The hyperlogarithms are expanded together.
    fn series_of_polynomial(
        &mut self,
        f: &Scalar,
        (parameter, centre): (usize, &Scalar),
        precision: i64,
    ) -> Result<Series<Element>> {
        let mut images = self.identity();
        images[parameter] = centre + &self.local_parameter();
        let is_apart = |symbol: &Symbol| {
            !symbol.is_hyperlogarithm() && symbol.parameters().any(|own| own == parameter)
        };
        let mut summands = Vec::new();
        for (others, factor) in f.by_symbols(is_apart) {
            let (factor, mut reach) = (Germ::from(factor), precision);
            summands.push(loop {
                let mut product = self.series_of(&factor, &images, None, reach)?;
                let orders = (reach - product.valuation().unwrap_or(reach)).max(1);
                for (symbol, exponent) in others.terms()[0].0.powers() {
                    let power =
                        self.series_of_power((symbol, exponent), (parameter, centre), orders)?;
                    product = product.multiply_in(&power, self.closure())?;
                }
                match product.precision().filter(|&reached| reached < precision) {
                    Some(reached) => reach += precision - reached,
                    None => break product,
                }
                limits::require(Limit::Degree, reach as f64);
            });
        }
        Ok(Series::sum(&summands).truncate(precision))
    }

    /// The series of a power of one symbol that is no hyperlogarithm, to about so many orders.
    fn series_of_power(
        &mut self,
        (symbol, exponent): (&Symbol, Exponent),
        (parameter, centre): (usize, &Scalar),
        orders: i64,
    ) -> Result<Series<Element>> {
        let (place, g) = (Place::Parameter(parameter, centre.clone()), &symbol.arguments()[0]);
        let power = Scalar::ratio(*exponent.numer(), *exponent.denom());
        let inner = self.leading_orders(&g.clone().into(), &place, orders + 1)?;
        let series = match symbol {
            Symbol::Radicand(_) => self.power(&inner.into(), &Value::Number(power))?,
            Symbol::Exponential(_) => {
                self.exponential(&inner.with(inner.series.scale(&power)).into())?
            }
            Symbol::Special(Special::Gamma, _) => {
                self.gamma(&inner.into()).and_then(|f| self.power(&f, &Value::Number(power)))?
            }
            // The others are the integrals of their slopes.
            _ => {
                let start = match symbol {
                    Symbol::Special(function, _) => {
                        self.start_of_special(*function, &inner.series)?
                    }
                    _ => self.with_variables(|v| v.angle_at(g, parameter, centre))?,
                };
                let own = Scalar::symbol(symbol.clone());
                let slope = self.with_variables(|v| v.derivative(&own, parameter))?;
                let rest = self.leading_orders(&slope.into(), &place, orders)?.series.integrate();
                let whole = inner.with(Series::sum([&rest, &Series::constant(start.into())]));
                self.power(&whole.into(), &Value::Number(power))?
            }
        };
        Ok(series
            .as_series()
            .map_or_else(|| Series::constant(Element::zero()), |f| f.series.clone()))
    }

    /// The constant term of a special function of a series.
    fn start_of_special(&mut self, function: Special, g: &Series<Element>) -> Result<Scalar> {
        let first = g.leading().and_then(|((order, _), c)| Some((order, c.as_scalar()?)));
        let names = &self.algebras[self.context.algebra].closure.names;
        match (first, function) {
            (Some((order, c)), _) if *order == 0 => self.numbers.special(function, &c),
            (Some((order, c)), Special::Ei | Special::Ci) if order.is_positive() => {
                let logarithm = self.numbers.logarithm(&c, names)?;
                let logarithm =
                    if function == Special::Ei { logarithm.real_part() } else { logarithm };
                Ok(&logarithm + &Scalar::symbol(Symbol::EulerGamma))
            }
            (Some((order, _)), _) if order.is_positive() => Ok(Scalar::ZERO),
            _ => Err(Diagnostic::error(format!(
                "`{}` has no series where its argument is infinite",
                Operator::from(function)
            ))
            .hint("expand at another value")),
        }
    }

    /// The first term of a divisor, whose series to each precision is given.
    fn first_order(
        &mut self,
        series: impl Fn(&mut Interpreter, i64) -> Result<Series<Element>>,
    ) -> Result<((i64, u32), Element)> {
        for precision in (0..=MOST_ORDERS.ilog2()).map(|doublings| 1 << doublings) {
            if let Some(((k, n), first)) = series(self, precision)?.leading() {
                return Ok(((k.whole, *n), first.clone()));
            }
        }
        Err(Diagnostic::error("a divisor vanishes to every order that was tried")
            .caused_by(Cause::Undecided))
    }

    /// The limit along a way, in a workspace.
    fn arrive(&mut self, f: &Element, way: &Way) -> Result<Element> {
        let moving: Vec<_> =
            (0..way.images.len()).filter(|&v| way.images[v] != Scalar::parameter(v)).collect();
        self.on_germs(f, &moving, &mut |this, germ| {
            let (mut germ, mut divisor) = (germ.clone(), Scalar::ONE);
            germ.clear_divisors(&mut divisor, |_| true);
            let ((order, logarithms), below) = this.first_order(|this, precision| {
                this.series_of(&divisor.clone().into(), &way.images, way.side, precision)
            })?;
            let series = this.series_of(&germ, &way.images, way.side, order + 1)?;
            let Some(((k, n), above)) = series.leading() else { return Ok(Element::zero()) };
            match (k.whole - order, logarithms).cmp(&(0, *n)) {
                Ordering::Greater => Ok(Element::zero()),
                Ordering::Equal => this.closure().power_product([(above, 1), (&below, -1)]),
                Ordering::Less => Err(this.diverges(
                    way,
                    (k.whole - order).into(),
                    i64::from(*n) - i64::from(logarithms),
                )),
            }
        })
    }

    fn diverges(&mut self, way: &Way, power: Scalar, logarithms: i64) -> Diagnostic {
        let (names, name) = (self.visible_names(), way.name);
        let point = match way.point {
            Point::Finite(point) => Ok(point.clone()),
            Point::Infinity { is_negative } => Err(*is_negative),
        };
        let (place, growth) = crate::variables::describe(&names, name, &point, (power, logarithms));
        Diagnostic::error(format!("the function diverges at {name} = {place}, like `{growth}`"))
            .hint("subtract its singular part, which `series` shows")
            .caused_by(Cause::Diverges)
    }

    /// `subs` of a rational function of the variables, or an infinity, for a parameter.
    pub(in crate::lang) fn substitute_parameter(
        &mut self,
        f: &Value,
        parameter: usize,
        value: &Value,
        side: Option<Side>,
    ) -> Result<Value> {
        if !f.all_entries(&|f| f.as_series().is_none_or(|f| !f.place.depends_on(parameter))) {
            return Err(Diagnostic::error("this is a series in that parameter, or at it")
                .hint("apply `subs` before `series`"));
        }
        let point = match value.point() {
            Ok(point) => point,
            Err(error) => Point::Finite(self.closure().flat(&*value.element()?).ok_or(error)?),
        };
        let name = &self.closure().names.parameters[parameter].clone();
        let f = self.bind_value(f.clone());
        self.in_workspace(&[], false, |this| {
            let (mut images, local) = (this.identity(), this.local_parameter());
            images[parameter] = match &point {
                Point::Finite(point) if point.is_zero() => local,
                Point::Finite(point) => point * &(&Scalar::ONE - &local),
                Point::Infinity { .. } => {
                    position(&Interpreter::from_origin(point.clone())?, &local)
                }
            };
            let way = Way { name, point: &point, images, side };
            map_functions(&this.import(&f)?, &mut |f| this.arrive(f, &way))
        })
    }

    /// `subs` of a constant for a parameter that the symbols of f hold.
    pub(in crate::lang) fn specialise_functions(
        &mut self,
        f: &Element,
        parameter: usize,
        value: &Scalar,
    ) -> Result<Element> {
        match self.substitute_parameter(
            &f.clone().into(),
            parameter,
            &Value::Number(value.clone()),
            None,
        ) {
            Err(error)
                if error.cause == Cause::NotInRing && !value.parameters().contains(&parameter) => {}
            image => return Ok((*image?.element()?).clone()),
        }
        // The symbols can take their values first only if nothing beside them has a pole.
        let (mut values, given) = (self.identity(), Element::from(value.clone()));
        values[parameter] = value.clone();
        let is_regular = f.iter().all(|(key, c)| {
            c.substitute(&values).is_some()
                && self.specialise(&Element::unit(key.clone()), parameter, &given).is_ok()
        });
        if is_regular {
            match self.specialise_symbols(f, parameter, value) {
                Err(error) if error.cause == Cause::Diverges => {}
                image => return self.specialise(&image?, parameter, &given),
            }
        }
        let series = self.transcendental_series(f, (parameter, value), 1)?;
        let name = &self.closure().names.parameters[parameter].clone();
        self.finite_part(
            &series,
            &Way { name, point: &Point::Finite(value.clone()), images: values, side: None },
        )
    }

    /// f with a value for the parameter in its symbols only, each on its own.
    fn specialise_symbols(
        &mut self,
        f: &Element,
        parameter: usize,
        value: &Scalar,
    ) -> Result<Element> {
        let mut function = |symbol: &Symbol| {
            let own = Scalar::symbol(symbol.clone());
            match (own.is_transcendental_in(parameter), value.has_symbols()) {
                (false, _) => Ok(own),
                _ if let Symbol::Arctangent(tangent) = symbol => {
                    self.with_variables(|variables| variables.angle_at(tangent, parameter, value))
                }
                _ if let Symbol::Exponential(g) | Symbol::Special(_, g) = symbol => {
                    let g = self.specialise(&g.clone().into(), parameter, &value.clone().into())?;
                    let g = Value::from(g).number()?;
                    match symbol {
                        Symbol::Special(function, _) => self.numbers.special(*function, &g),
                        _ => Ok(g.exponential()),
                    }
                }
                (_, true) => {
                    self.with_variables(|variables| variables.at_number(symbol, parameter, value))
                }
                _ => self
                    .substitute_parameter(
                        &Value::Number(own),
                        parameter,
                        &Value::Number(value.clone()),
                        None,
                    )?
                    .number(),
            }
        };
        let mut terms = Vec::new();
        for (key, c) in f.iter() {
            let image = c.map_functions(&mut function, &|c| Some(c.clone()))?;
            terms.push((key.clone(), image.ok_or_else(Diagnostic::division_by_zero)?));
        }
        Ok(terms.into_iter().collect())
    }

    /// The limit of a formula in a variable other than the ring's, which is read at the point.
    pub(in crate::lang) fn limit_in(
        &mut self,
        expr: &Expr,
        name: &str,
        approach: &Approach,
        side: Option<Side>,
    ) -> Result<Value> {
        let own = match self.variable_named(name) {
            Some(Variable::Parameter(index)) => Some(index),
            _ => None,
        };
        self.in_workspace(&[name.to_string()], false, |this| {
            let (mut images, local) = (this.identity(), this.local_parameter());
            let hidden = images.len() - 2;
            if own.is_none() || *approach != Approach::ORIGIN {
                let value = Value::Number(position(approach, &Scalar::parameter(hidden)));
                this.locals.push((name.into(), this.bind_value(value)));
            }
            own.into_iter().for_each(|own| images[own] = position(approach, &local));
            images[hidden] = local;
            let way = Way { name, point: &approach.point, images, side };
            let (exact, assumptions) =
                assumed_by(|| this.outside_series(|this| this.evaluate(expr)));
            // Only a stored value still holds the parameter itself.
            match own.filter(|_| *approach != Approach::ORIGIN) {
                Some(own) => {
                    let shown = this.written(&approach.point.clone().into()).to_string();
                    this.check_assumptions(
                        &assumptions,
                        (own, &position(approach, &Scalar::parameter(own))),
                        &shown,
                    )?
                }
                None => assumptions.into_iter().for_each(assume),
            }
            match exact.and_then(|f| map_functions(&f, &mut |f| this.arrive(f, &way))) {
                Err(error) if matches!(error.cause, Cause::NotInRing | Cause::NoInverse) => {
                    let variable = own.filter(|_| *approach == Approach::ORIGIN).unwrap_or(hidden);
                    // A stored value would not follow the variable to the point.
                    if own.is_some_and(|own| own != variable) && this.has_stored_names(expr, name) {
                        return Err(error);
                    }
                    this.limit_of_series(expr, variable, &way)
                }
                limit => limit,
            }
        })
    }

    /// For formulas that only a series holds, such as (x^a − 1)/a.
    fn limit_of_series(&mut self, expr: &Expr, parameter: usize, way: &Way) -> Result<Value> {
        self.expand(expr, &Place::Parameter(parameter, Scalar::ZERO), 1)?.map_entries(&mut |f| {
            let Some(f) = f.as_series() else { return Ok(f.clone()) };
            self.finite_part(&f.series, way).map(Value::from)
        })
    }

    /// The limit of a series.
    fn finite_part(&mut self, series: &Series<Element>, way: &Way) -> Result<Element> {
        match divergent_term(series)? {
            Some(((k, n), _)) => Err(self.diverges(way, k.value(), (*n).into())),
            None => series.coefficient(0, 0),
        }
    }

    /// Whether a formula uses a value or a function that the program has defined, besides `name`.
    pub(in crate::lang) fn has_stored_names(&self, expr: &Expr, name: &str) -> bool {
        expr.contains(&|part| {
            match part.node() {
            Node::Name(own) => own != name && self.bound(own).is_some_and(|bound| {
                !matches!(&bound.value, Value::Number(number) if number.parameters().is_empty())
            }),
            Node::Call(own, _) => self.function(own).is_some(),
            _ => false,
        }
        })
    }
}

/// The variable on an approach, when the local one has this value.
fn position(approach: &Approach, local: &Scalar) -> Scalar {
    let [above, below] = approach.chart();
    &above.evaluate(local) / &below.evaluate(local)
}
