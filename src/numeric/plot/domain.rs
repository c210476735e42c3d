//! The part of an interval on which a function is real, and where it may be unbounded.

use crate::arith::{Poly, Scalar};
use crate::numeric::decimal;
use crate::numeric::rational::{abs, is_less, max, min, power_of_ten};
use crate::numeric::roots::{Root, first_root, real_roots};
use crate::numeric::taylor::Pole;

/// Decimal places by which the grid of abscissas is finer than the domain.
const GRID_PLACES: i64 = 6;
/// Decimal places by which an irrational point is located more finely than the grid.
const ROOT_PLACES: i64 = 16;

/// An end of the domain, or a root of a denominator.
#[derive(Clone)]
pub struct Landmark {
    pub x: Scalar,
    /// Otherwise `x` only approximates an irrational root.
    pub is_exact: bool,
}

pub struct Domain {
    /// In ascending order, from one end to the other.
    pub landmarks: Vec<Landmark>,
    /// A power of ten. Samples between landmarks are its multiples, and so print exactly.
    pub grid: Scalar,
}

fn grid_for(low: &Scalar, high: &Scalar) -> Scalar {
    power_of_ten(decimal::exponent(&(high - low)) - GRID_PLACES)
}

fn locate(root: &mut Root, grid: &Scalar) -> Landmark {
    root.narrow(&(grid * &power_of_ten(-ROOT_PLACES)));
    Landmark { x: root.low.clone(), is_exact: root.is_rational() }
}

/// Cuts the interval down to the first branch point on each side of 0. If nothing is left, the
/// error describes the branch point in the way.
pub fn real_domain<'a>(
    branches: impl Fn(&Scalar) -> Vec<&'a Pole>,
    poles: impl Iterator<Item = &'a Poly>,
    [from, to]: [&Scalar; 2],
) -> Result<Domain, String> {
    let exact = |x: &Scalar| Landmark { x: x.clone(), is_exact: true };
    let (mut low, mut high) = (exact(from), exact(to));
    for outer in [min(from.clone(), Scalar::ZERO), max(to.clone(), Scalar::ZERO)] {
        let Some(mut root) = first_root(branches(&outer).into_iter(), &outer) else {
            continue;
        };
        // The domain may be a sliver of the interval, so the root is located on its own scale.
        root.narrow_relative();
        let scale = if root.low.is_zero() { to - from } else { min(to - from, abs(&root.low)) };
        let end = locate(&mut root, &grid_for(&Scalar::ZERO, &scale));
        *(if outer.is_negative() { &mut low } else { &mut high }) = end;
        if !is_less(&low.x, &high.x) {
            return Err(root.describe());
        }
    }

    let grid = grid_for(&low.x, &high.x);
    let mut factors: Vec<&Poly> = Vec::new();
    for factor in poles {
        if !factors.contains(&factor) {
            factors.push(factor);
        }
    }
    let mut landmarks = Vec::new();
    for pole in factors.into_iter().map(Pole::new) {
        let roots = real_roots(&pole, &low.x, &high.x);
        landmarks.extend(roots.into_iter().map(|mut root| locate(&mut root, &grid)));
    }
    // A root that is also an end must not appear twice.
    let apart = |a: &Scalar, b: &Scalar| is_less(&(a + &(&grid * &power_of_ten(-8))), b);
    landmarks.retain(|mark| apart(&low.x, &mark.x) && apart(&mark.x, &high.x));
    landmarks.extend([low, high]);
    landmarks.sort_by(|a, b| a.x.compare(&b.x));
    Ok(Domain { landmarks, grid })
}
