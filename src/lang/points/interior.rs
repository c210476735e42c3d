//! What an integrand meets inside its range.

use super::Break;
use super::definite::Integral;
use super::limit::divergent_term;
use crate::arith::{Poly, Scalar, roots};
use crate::closure::Element;
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::Expr;
use crate::lang::Interpreter;
use crate::maps::{Approach, Composition, Point, has_root_between, real_factors};
use crate::numeric::Side;
use crate::rings::Summand;

/// The values of the local variable that an integral runs through.
pub(super) struct Stretch {
    pub end: Point,
    /// Whether it goes on a little beyond its end.
    pub overshoots: bool,
}

/// A point at which the formula has to be read anew.
pub(super) struct Restart {
    pub point: Scalar,
    /// The error for a formula that is not real beyond, at a branch point.
    pub unless_real: Option<Diagnostic>,
}

impl Interpreter {
    /// The roots of these irreducibles in the stretch, in ascending order.
    fn points_in(
        &mut self,
        polynomials: &[Poly],
        stretch: &Stretch,
        start: &Approach,
    ) -> Result<Vec<Scalar>> {
        let (origin, mut points) = (Point::Finite(Scalar::ZERO), Vec::<Scalar>::new());
        for p in polynomials {
            let mut inside = Vec::new();
            if has_root_between(p, &origin, &stretch.end)? {
                inside = roots(p).ok_or_else(|| {
                    let [above, below] = start.inverse_chart();
                    let p = Expr::sum(self.closure().names.polynomial(&p.compose(&above, &below).primitive().1, 0));
                    Diagnostic::error(format!("the integrand has a pole or a branch point inside the range, at a root of `{p}`, unless it cancels"))
                        .hint("to pass it, add a last argument \"above\" or \"below\"")
                })?;
            } else if let (true, Point::Finite(end)) = (stretch.overshoots, &stretch.end) {
                inside.extend(p.evaluate(end).is_zero().then(|| end.clone()));
            }
            for root in inside.into_iter().filter(Scalar::is_real) {
                let point = Point::Finite(root.clone());
                let to_end = point.compare(&stretch.end)?;
                if point.compare(&origin)?.is_gt()
                    && (to_end.is_lt() || to_end.is_eq() && stretch.overshoots)
                    && !points.contains(&root)
                {
                    let mut place = 0;
                    while place < points.len()
                        && crate::maps::sign(&(&points[place] - &root))?.is_lt()
                    {
                        place += 1;
                    }
                    points.insert(place, root);
                }
            }
        }
        Ok(points)
    }

    /// The polynomials at whose real roots these functions may be singular.
    fn suspects(&mut self, functions: &[Element]) -> Vec<Poly> {
        let mut suspects = Vec::new();
        for f in functions {
            let anatomy = self.closure().anatomy(f);
            for (pole, _) in anatomy.quotients().flat_map(|quotient| &quotient.denominator) {
                suspects.extend((!suspects.contains(pole)).then(|| pole.clone()));
            }
            suspects.extend(anatomy.summands().flat_map(Summand::bases).flat_map(real_factors));
        }
        suspects
    }

    /// Whether an integrand is known to have no singular point on the real line.
    pub(in crate::lang) fn is_smooth(&mut self, integral: &Integral) -> bool {
        let [low, high] = [true, false].map(|is_negative| Point::Infinity { is_negative });
        let is_smooth = self.at_point(integral.reading(&Approach::ORIGIN), |this| {
            let (integrand, breaks) = this.read(integral.integrand)?;
            let all =
                [Break::real_factors(&breaks)?, this.suspects(&integrand.elements()?)].concat();
            Ok(all.iter().all(|p| has_root_between(p, &low, &high).is_ok_and(|has_root| !has_root)))
        });
        is_smooth.unwrap_or(false)
    }

    /// Fails at a pole or a branch point that does not cancel, and stops at a break. The integrands
    /// are germs at `start`.
    pub(super) fn inspect(
        &mut self,
        integrands: &[Element],
        breaks: &[Break],
        stretch: &Stretch,
        start: &Approach,
    ) -> Result<Option<Restart>> {
        let breaks = Break::real_factors(breaks)?;
        let suspects = [breaks.clone(), self.suspects(integrands)].concat();
        for point in self.points_in(&suspects, stretch, start)? {
            let local = Approach { point: Point::Finite(point.clone()), is_below: true };
            let there = start.moved(&point);
            let (chart, mut unless_real) = (self.chart(&local)?, None);
            for f in integrands {
                // All that was passed so far has cancelled, so the side does not matter.
                let germ = self.compose_here(
                    f,
                    &Composition { inner: &chart, side: Some(Side::Above), precision: None },
                )?;
                let series = self.closure().series(&germ, 0)?;
                let place = self.name_point(&there.point);
                if let Some(term) = divergent_term(&series)?.filter(|term| term.0.0 <= -1) {
                    let term = self.describe(&there, term);
                    return Err(Diagnostic::error(format!("the integral diverges: the integrand has a pole inside the range, at {place}, with the leading term `{term}`"))
                        .hint("to pass it, add a last argument \"above\" or \"below\"")
                        .caused_by(Cause::Diverges));
                }
                if self.closure().is_branched(&germ)? {
                    unless_real = Some(Diagnostic::error(format!("the integrand has a branch point inside the range, at {place}"))
                        .hint("say on which side it is passed, with a last argument \"above\" or \"below\""));
                }
            }
            let is_break = breaks.iter().any(|p| p.evaluate(&point).is_zero());
            match unless_real {
                Some(error) if !is_break || !integrands.iter().all(Element::is_real) => {
                    return Err(error);
                }
                unless_real if is_break => return Ok(Some(Restart { point, unless_real })),
                _ => {}
            }
        }
        Ok(None)
    }
}
