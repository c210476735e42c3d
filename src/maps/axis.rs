//! The order of the real line, where parameters are small: 0 < a ≪ b ≪ 1.

use std::cmp::Ordering;

use super::{Approach, Point};
use crate::arith::{Assumption, Poly, Scalar, assume, irreducibles, roots};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::{limits, numeric};

/// The sign of a real scalar, which the result at hand then assumes.
pub fn sign(scalar: &Scalar) -> Result<Ordering> {
    let sign = sign_near_zero(scalar)?;
    assume(Assumption {
        positive: if sign.is_lt() { -scalar } else { scalar.clone() },
        is_branch: false,
    });
    Ok(sign)
}

/// Likewise, for a result that would hold with either sign.
pub fn sign_near_zero(scalar: &Scalar) -> Result<Ordering> {
    let undecided = || {
        let error = Diagnostic::error("cannot decide the sign of a number that this depends on");
        error.hint("it may be 0 by a relation that is not known").caused_by(Cause::Undecided)
    };
    let parameters = scalar.parameters();
    let Some(&first) = parameters.first() else {
        return numeric::sign(scalar).ok_or_else(undecided);
    };
    if let ([(product, coefficient)], None) = (&scalar.terms()[..], scalar.symbol_denominator())
        && scalar.has_symbols()
        && product.powers().all(|power| power.0.is_positive())
    {
        return sign_near_zero(coefficient);
    } else if scalar
        .symbols()
        .iter()
        .flat_map(|symbol| symbol.arguments())
        .any(|a| !a.parameters().is_empty())
    {
        return Err(undecided());
    }
    let lowest = |part: Scalar| {
        let coefficients = part.polynomial_in(first);
        sign_near_zero(
            coefficients.coefficients().iter().find(|c| !c.is_zero()).unwrap_or(&Scalar::ZERO),
        )
    };
    let (above, below) = scalar.as_quotient();
    Ok(if lowest(above)? == lowest(below)? { Ordering::Greater } else { Ordering::Less })
}

/// The sign of an exponent e, which tells whether tᵉ vanishes as t → 0⁺. A power that only
/// oscillates has no limit either, so it counts as negative.
pub fn trend(exponent: &Scalar) -> Result<Ordering> {
    let tie = if exponent.is_real() { Ordering::Equal } else { Ordering::Less };
    Ok(sign(&exponent.real_part())?.then(tie))
}

pub fn is_negative_real(scalar: &Scalar) -> Result<bool> {
    Ok(scalar.is_real() && sign(scalar)?.is_lt())
}

impl Point {
    /// For real points.
    pub fn compare(&self, other: &Point) -> Result<Ordering> {
        let rank = |point: &Point| match point {
            Point::Finite(_) => 0,
            Point::Infinity { is_negative } => 1 - 2 * i8::from(*is_negative),
        };
        match (self, other) {
            (Point::Finite(a), Point::Finite(b)) => sign(&(a - b)),
            _ => Ok(rank(self).cmp(&rank(other))),
        }
    }

    fn sign_of(&self, p: &Poly) -> Result<Ordering> {
        match self {
            Point::Finite(a) => sign(&p.evaluate(a)),
            Point::Infinity { is_negative } if *is_negative && p.degree() % 2 == 1 => {
                sign(&-&p.leading())
            }
            Point::Infinity { .. } => sign(&p.leading()),
        }
    }
}

impl Approach {
    /// Whether the way from 0⁺ to here passes a root of a real irreducible.
    pub fn passes_root_of(&self, p: &Poly) -> Result<bool> {
        Ok(self.count_roots_passed(p)? > 0)
    }

    pub fn count_roots_passed(&self, p: &Poly) -> Result<usize> {
        let origin = Point::Finite(Scalar::ZERO);
        let order = self.point.compare(&origin)?;
        let is_negative = order.is_lt() || order.is_eq() && self.is_below;
        let (low, high) = if is_negative { (&self.point, &origin) } else { (&origin, &self.point) };
        let is_beyond = order.is_ne()
            && self.is_below == is_negative
            && matches!(&self.point, Point::Finite(point) if p.evaluate(point).is_zero());
        let is_at_start = is_negative && p.coefficient(0).is_zero();
        Ok(usize::from(is_beyond) + usize::from(is_at_start) + count_roots_between(p, low, high)?)
    }
}

/// The monic irreducibles of a nonzero p. Where it has only some roots of one, their lines stand
/// in its place, if those are known.
pub fn factors(p: &Poly) -> Vec<Poly> {
    if p.degree() == 1 {
        return vec![p.monic()];
    }
    let refined = |whole: Poly| match (!p.div_rem(&whole).1.is_zero()).then(|| roots(&whole)) {
        Some(Some(roots)) => {
            roots.iter().filter(|a| p.evaluate(a).is_zero()).map(Poly::line).collect()
        }
        _ => vec![whole],
    };
    irreducibles(p).into_iter().flat_map(refined).collect()
}

/// Those of the [`factors`] that can have real roots.
pub fn real_factors(p: &Poly) -> Vec<Poly> {
    factors(p).into_iter().filter(Poly::is_real).collect()
}

pub fn has_root_between(p: &Poly, low: &Point, high: &Point) -> Result<bool> {
    Ok(count_roots_between(p, low, high)? > 0)
}

/// Those of a real, square-free p that lie strictly between two points, by Sturm's theorem.
fn count_roots_between(p: &Poly, low: &Point, high: &Point) -> Result<usize> {
    if let (1, Point::Finite(a), Point::Finite(b)) = (p.degree(), low, high)
        && p.coefficients().iter().any(|c| !c.parameters().is_empty())
        && let Ok(sign) = sign(&(&p.evaluate(a) * &p.evaluate(b)))
    {
        // This assumes no more than that the root stays outside, or inside.
        return Ok(usize::from(sign.is_lt()));
    }
    let mut chain = vec![p.clone(), p.derivative()];
    while let [.., before, last] = &chain[..]
        && last.degree() > 0
    {
        limits::tick();
        let rest = -&before.div_rem(last).1;
        let content = rest.primitive().0;
        let size = if sign(&content)?.is_lt() { -&content } else { content };
        chain.push(rest.scale(&size.inverse()));
    }
    let changes = |point: &Point| {
        let mut signs: Vec<_> = chain.iter().map(|p| point.sign_of(p)).collect::<Result<_>>()?;
        signs.retain(|sign| sign.is_ne());
        signs.dedup();
        Ok::<_, Diagnostic>(signs.len())
    };
    Ok(changes(low)?.saturating_sub(changes(high)? + usize::from(high.sign_of(p)?.is_eq())))
}
