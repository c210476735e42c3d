//! The roots in an element, continued from 0.

use std::borrow::Cow;
use std::sync::Arc;

use super::passage::{Arrival, Crossing, Numbers};
use super::transcendental::require_clear_way;
use super::{Approach, Point, real_factors, sign};
use crate::arith::{Component, Definite, Integrand, Poly, Scalar, Symbol};
use crate::closure::Anatomy;
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::Names;
use crate::numeric::Side;
use crate::rings::Factor;

/// By how many times π the argument of p exceeds its principal value at a complex point.
fn winding(p: &Poly, end: &Scalar, numbers: &mut Numbers) -> Result<i64> {
    if p.coefficient(0).is_zero() {
        return Ok(0);
    }
    require_clear_way(p, end)?;
    if p.degree() == 1 {
        return Ok(0);
    }
    let slope = p.derivative();
    let angles = slope.coefficients().iter().enumerate().map(|(k, c)| {
        let powers = (k > 0).then(|| (Poly::monomial(Scalar::ONE, 1), k.into())).into_iter();
        let word = vec![Integrand::algebraic(powers.chain([(p.clone(), -&Scalar::ONE)]).collect())];
        let definite = Definite {
            word,
            end: end.clone(),
            is_infinite: false,
            branches: false,
            converges: true,
        };
        c * &Scalar::symbol(Symbol::Definite(Arc::new(definite), Component::Imaginary))
    });
    let excess =
        &Scalar::sum(angles) - &numbers.periods.logarithm(&p.evaluate(end))?.imaginary_part();
    let mut half_turns = -2 * p.degree() as i64;
    while sign(&(&excess - &(&Scalar::pi() * &(half_turns + 1).into())))?.is_gt() {
        half_turns += 2;
    }
    Ok(half_turns)
}

/// f, written so that its powers have their principal values at the arrival.
pub(super) fn continued<'a>(
    f: &'a Anatomy,
    (arrival, side): (&Arrival, Option<Side>),
    numbers: &mut Numbers,
    names: &Names,
) -> Result<Cow<'a, Anatomy>> {
    let (mut goal, mut turned) = (arrival.approach()?, Vec::<(&Poly, i64)>::new());
    if let (None, Some(end)) = (&goal, arrival.point.as_ref().filter(|end| end.is_real())) {
        goal = Some(Approach { point: Point::Finite(end.clone()), is_below: sign(end)?.is_gt() });
    }
    for (factor, p) in f.functions().filter_map(|own| Some((own, own.as_power()?.0))) {
        let half_turns = match (&goal, &arrival.point) {
            _ if turned.iter().any(|known| known.0 == p) => continue,
            (Some(goal), _) => {
                let mut count = 0;
                for own in real_factors(p) {
                    count += goal.count_roots_passed(&own)? as i64;
                    if count > 0 && (side.is_none() || matches!(factor, Factor::SquareRoot(_))) {
                        let place = Crossing::RootOf(own).place(names);
                        return Err(Diagnostic::error(format!("the way from 0 passes a branch point of a root, at {place}"))
                            .hint("type the formula in place in `Int` or `limit`, which takes its principal value, or continue it with a last argument \"above\" or \"below\""));
                    }
                }
                let order = goal.point.compare(&Point::Finite(Scalar::ZERO))?;
                let is_leftwards = order.is_lt() || order.is_eq() && goal.is_below;
                if is_leftwards == (side == Some(Side::Above)) { count } else { -count }
            }
            (None, Some(end)) => winding(p, end, numbers)?,
            (None, None) if p.degree() == 1 && !(&p.leading() * &arrival.scale).is_real() => 0,
            (None, None) => {
                return Err(Diagnostic::error(
                    "cannot follow this root to infinity off the real axis",
                )
                .hint("type the formula with the argument in its place"));
            }
        };
        turned.push((p, half_turns));
    }
    turned.retain(|own| own.1 != 0);
    if turned.is_empty() {
        return Ok(Cow::Borrowed(f));
    }
    let mut f = f.clone();
    for summand in f.parts.iter_mut().map(|part| &mut part.factor).chain(&mut f.letters).flatten() {
        for (factor, _) in &mut summand.factors {
            if let Factor::Power(base, exponent) = factor
                && let Some((p, half_turns)) = turned.iter().find(|own| *own.0 == base.numerator)
            {
                let angle = &(&Scalar::pi() * exponent) * &(*half_turns).into();
                summand.coefficient.numerator =
                    summand.coefficient.numerator.scale(&(&angle * &Scalar::i()).exponential());
                base.numerator = p.scale(&Scalar::from(-1_i64).power(*half_turns));
            }
        }
    }
    Ok(Cow::Owned(f))
}
