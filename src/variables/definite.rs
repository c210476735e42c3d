//! Integrals over several variables.

use super::context::{Context, Germ};
use super::convergence::{Domain, has_one_sign};
use super::expansion::Order;
use super::reading::Substitution;
use super::reduction::find_order;
use super::step::Obstacle;
use super::terms::Integrand;
use crate::arith::Scalar;
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Expr, Names, Operator, Term};
use crate::numeric::Side;
use crate::periods::Periods;
use crate::sharing::Progress;

/// A parameter that runs from 0 to 1 or to ∞.
#[derive(Clone)]
pub struct Range {
    pub variable: usize,
    pub is_finite: bool,
    /// The user's variable, which is linear in this one.
    pub position: Scalar,
}

/// The integral of the image of `integrand` over the positions of `ranges`.
pub struct Integral<'a> {
    pub integrand: &'a Germ,
    pub substitution: &'a Substitution,
    pub ranges: &'a [Range],
    pub side: Option<Side>,
    pub names: &'a Names,
}

pub enum Outcome {
    Value(Germ),
    /// The integrand of the last range, by its index, in which it has poles that are not rational.
    /// Nothing else stands in the way.
    Last(usize, Germ),
}

/// A polynomial that is not linear in the last of these variables, after the others.
struct Stop(Vec<usize>, Scalar);

const AROUND: &str = "to go round this pole, give a last argument \"above\" or \"below\"";

/// A finite point, or whether an infinite one is negative.
type Place = std::result::Result<Scalar, bool>;

fn written(names: &Names, place: &Place) -> Expr {
    match place {
        Ok(point) => names.scalar(point),
        &Err(negative) => {
            Expr::sum([Term { negative, ..Term::of(Expr::constant(Operator::INFINITY)) }])
        }
    }
}

/// A place, and the powers of the local variable and of its logarithm there.
pub fn describe(
    names: &Names,
    name: &str,
    place: &Place,
    (power, logarithms): (Scalar, i64),
) -> (Expr, Expr) {
    let offset = place.iter().filter(|point| !point.is_zero()).map(|point| names.term(&-point));
    let distance = Expr::sum([Term::of(Expr::name(name))].into_iter().chain(offset));
    let growth =
        Term::default().with_power(Expr::apply(Operator::LN, [distance.clone()]), logarithms);
    (
        written(names, place),
        Expr::sum([names.times_power(
            growth,
            distance,
            &if place.is_ok() { power } else { -&power },
        )]),
    )
}

impl Integral<'_> {
    /// Tries the given order, since the singularities that really occur are often fewer than any
    /// bound on them. Polynomial reduction then looks for another.
    pub fn evaluate(&self, periods: &mut Periods) -> Result<Outcome> {
        let given: Vec<usize> = self.ranges.iter().map(|range| range.variable).collect();
        let variables: Vec<_> = self.ranges.iter().map(|r| (r.variable, r.is_finite)).collect();
        let mut context = self.context(periods, &given, self.side);
        let f = self.read(&mut context)?;
        let polynomials = context.singularities(&f);
        if variables.len() > 1 {
            self.require_absolute_convergence(&mut context, &f, &variables)?;
        }
        let (mut stop, mut last) = match self.in_order(&mut context, f, &given)? {
            Ok(value) => return Ok(Outcome::Value(value)),
            Err(stopped) => stopped,
        };
        let (order, dead_end) = match find_order(&mut context.alphabet, polynomials, &variables) {
            Ok(order) => (order, None),
            Err(end) => {
                let order = [&end.order[..], &[end.variable]].concat();
                (order.clone(), Some(Stop(order, end.polynomial)))
            }
        };
        if order.len() == given.len() && order != given && (last.is_none() || dead_end.is_none()) {
            // What a side means depends on the order, so another order has to do without one.
            let mut context = self.context(periods, &order, None);
            let f = self.read(&mut context)?;
            match self.in_order(&mut context, f, &order) {
                Ok(Ok(value)) => return Ok(Outcome::Value(value)),
                Ok(Err(stopped)) => (stop, last) = (stopped.0, stopped.1.or(last)),
                Err(error) if self.side.is_none() => return Err(error),
                Err(error) => return Err(error.hint(self.reordering(&order))),
            }
        }
        last.ok_or_else(|| {
            self.no_order(dead_end.filter(|end| end.0.len() > stop.0.len()).unwrap_or(stop))
        })
    }

    fn context<'c>(
        &'c self,
        periods: &'c mut Periods,
        first: &[usize],
        side: Option<Side>,
    ) -> Context<'c> {
        let mut rest = self.integrand.order(self.names.parameters.len());
        rest.retain(|variable| !first.contains(variable));
        Context::new(periods, self.names, [first, &rest].concat(), side)
    }

    fn read(&self, context: &mut Context) -> Result<Integrand> {
        let slopes = self.ranges.iter().map(|range| range.position.derivative(range.variable));
        let jacobian = slopes.fold(Scalar::ONE, |product, slope| &product * &slope);
        context.read(self.integrand, self.substitution, &jacobian)
    }

    fn in_order(
        &self,
        context: &mut Context,
        mut f: Integrand,
        order: &[usize],
    ) -> Result<std::result::Result<Germ, (Stop, Option<Outcome>)>> {
        let progress = Progress;
        for (done, &variable) in order.iter().enumerate() {
            let index = self.ranges.iter().position(|range| range.variable == variable);
            let index = index.expect("the order is one of the ranges");
            let (range, name) = (&self.ranges[index], &self.names.parameters[variable]);
            let (size, count) = (f.space.entries.len(), order.len());
            progress.report(&format!(
                "integrating over {name}, {} of {count}, with {size} functions",
                done + 1
            ));
            let side = context.numbers.new_side();
            let is_leftwards = context.alphabet.is_negative(&range.position.derivative(variable));
            let side = if is_leftwards { -&side } else { side };
            f = match context.integrate(&f, variable, range.is_finite, &side) {
                Ok(integral) => integral,
                Err(Obstacle::Other(error)) => return Err(error),
                Err(Obstacle::Divergence(point, growth)) => {
                    return Err(self.divergence(range, point, growth));
                }
                Err(Obstacle::Nonlinear(polynomial)) => {
                    let last = (done + 1 == count).then(|| context.write(&f, Some(variable)).ok());
                    let last = last.flatten().map(|germ| Outcome::Last(index, germ));
                    let last = last.filter(|_| self.is_alone(context, &f, variable));
                    return Ok(Err((Stop(order[..=done].to_vec(), polynomial), last)));
                }
            };
        }
        context.write(&f, self.integrand.variable.filter(|x| !order.contains(x))).map(Ok)
    }

    /// Whether the variable of the germ is gone, so that this one can take its place.
    fn is_alone(&self, context: &Context, f: &Integrand, variable: usize) -> bool {
        let singularities = context.singularities(f);
        let mut parts = f.terms.iter().map(|term| &term.0).chain(&singularities);
        let other = self.integrand.variable.filter(|&x| x != variable);
        other.is_none_or(|x| parts.all(|part| !part.parameters().contains(&x)))
    }

    fn require_absolute_convergence(
        &self,
        context: &mut Context,
        f: &Integrand,
        variables: &[(usize, bool)],
    ) -> Result<()> {
        let mut domain = Domain::new(variables);
        let coefficients: Vec<_> = f.terms.iter().map(|term| &term.0).collect();
        if f.space.letters().is_empty() {
            let mut poles =
                coefficients.iter().filter_map(|c| domain.inner_pole(c, &context.alphabet.order));
            if let (Some(pole), None) = (poles.next(), self.side) {
                let pole = self.names.scalar(&pole);
                return Err(Diagnostic::error(format!(
                    "the integral diverges where `{pole}` vanishes"
                ))
                .hint(AROUND)
                .caused_by(Cause::Diverges));
            }
            // By Tonelli's theorem, the iterated integral of a positive function tells all.
            if matches!(coefficients[..], [only] if has_one_sign(only)) {
                return Ok(());
            }
        }
        let lambda = self.names.parameters.len();
        for weights in domain.suspects(&coefficients) {
            let scaling = domain.images(&weights, &Scalar::parameter(lambda), lambda);
            let own =
                |v: usize| self.substitution.images.get(v).cloned().unwrap_or(Scalar::parameter(v));
            let images = (0..lambda).filter_map(|v| own(v).substitute(&scaling)).collect();
            let map = Substitution { images, ..self.substitution.clone() };
            let order = [&[lambda], &context.alphabet.order[..]].concat();
            let mut scaled = Context::new(context.numbers.periods, self.names, order, self.side);
            let slopes = self
                .ranges
                .iter()
                .filter_map(|r| r.position.derivative(r.variable).substitute(&scaling));
            let g = scaled.read(
                self.integrand,
                &map,
                &slopes.fold(Scalar::ONE, |p, slope| &p * &slope),
            )?;
            if !scaled.series(&g, 1 - domain.volume(&weights))?.is_empty() {
                let ends =
                    self.ranges.iter().zip(&weights).filter(|(_, w)| **w != 0).map(|(range, w)| {
                        let end = if *w > 0 {
                            Some(Scalar::ZERO)
                        } else {
                            range.is_finite.then_some(Scalar::ONE)
                        };
                        format!(
                            "{} = {}",
                            self.names.parameters[range.variable],
                            written(self.names, &self.place(range, end))
                        )
                    });
                let ends = ends.collect::<Vec<_>>().join(", ");
                return Err(Diagnostic::error(format!("the integral diverges at {ends}"))
                    .hint("the integrand grows too fast there; nested calls of `Int` fix an order")
                    .caused_by(Cause::Diverges));
            }
        }
        Ok(())
    }

    /// A point of a range, or its end ∞, in the user's terms.
    fn place(&self, range: &Range, point: Option<Scalar>) -> Place {
        let line = range.position.polynomial_in(range.variable);
        point.map(|point| line.evaluate(&point)).ok_or(line.coefficient(1).is_negative())
    }

    fn divergence(
        &self,
        range: &Range,
        point: Option<Scalar>,
        (power, logarithms): Order,
    ) -> Diagnostic {
        let name = &self.names.parameters[range.variable];
        let is_end = point.as_ref().is_none_or(|p| p.is_zero() || range.is_finite && p.is_one());
        let (place, growth) = describe(
            self.names,
            name,
            &self.place(range, point),
            (power.into(), logarithms.into()),
        );
        let message = format!(
            "the integral diverges at {name} = {place}, where its leading term goes like `{growth}`"
        );
        Diagnostic::error(message).caused_by(Cause::Diverges).hint(match is_end {
            true => "subtract the terms that are singular there",
            false => AROUND,
        })
    }

    fn list(&self, variables: &[usize]) -> String {
        let names: Vec<_> = variables.iter().map(|&v| self.names.parameters[v].as_str()).collect();
        names.join(", ")
    }

    fn reordering(&self, order: &[usize]) -> String {
        format!(
            "a side applies to the given order only, so give one that works: [{}]",
            self.list(order)
        )
    }

    fn no_order(&self, Stop(order, polynomial): Stop) -> Diagnostic {
        let (done, last) = order.split_at(order.len() - 1);
        let (polynomial, last) = (self.names.scalar(&polynomial), self.list(last));
        let fault = format!("`{polynomial}` is not linear in `{last}`");
        let message = match (self.ranges.len(), done) {
            (1, _) => fault,
            (_, []) => format!("no order of integration works: {fault}"),
            _ => format!("no order of integration works: after {}, {fault}", self.list(done)),
        };
        Diagnostic::error(message)
            .hint("a change of variables may make it split into linear factors")
    }
}
