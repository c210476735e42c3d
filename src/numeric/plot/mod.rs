//! Points for a figure of functions on an interval.
//!
//! Each `curve` is sampled evenly where it is real, then more densely where it bends within the
//! common `frame`. Every choice is made in exact arithmetic.

mod curve;
mod domain;
mod frame;
mod sampler;

use num_rational::BigRational;

use self::curve::Curve;
use self::frame::Frame;
use self::sampler::{Sampler, pointwise};
use super::integrals::Integrals;
use super::taylor::Pole;
use super::{Failure, Function};
use crate::arith::{Poly, Scalar};

type Samples<'a, T> = Box<dyn FnMut(&Scalar) -> T + 'a>;

#[derive(Clone, Debug, PartialEq)]
pub struct Plot {
    /// For each function, its unbroken pieces of (x, y), as decimals that pgfplots reads.
    pub curves: Vec<Vec<Vec<(String, String)>>>,
    /// Set when a curve is unbounded. Points overshoot it by at most its own height.
    pub y_range: Option<(String, String)>,
}

pub enum Graph {
    Rational(Function),
    Pointwise(Pointwise),
}

/// The exact value or limit at a rational point, if it is finite.
type Values = Box<dyn Fn(&Scalar) -> Option<Scalar>>;

/// A function that is known by its values. Its polynomials are monic irreducibles over Q.
pub struct Pointwise {
    pub branches: Vec<Poly>,
    pub poles: Vec<Poly>,
    pub is_real: bool,
    pub value: Values,
}

/// Samples `functions` between `from` and the larger `to`.
pub fn plot(functions: &[Graph], from: &BigRational, to: &BigRational) -> Result<Plot, Failure> {
    assert!(from < to, "callers rule out an empty interval");
    let is_real = |f: &Graph| match f {
        Graph::Rational(f) => f.is_real(),
        Graph::Pointwise(f) => f.is_real,
    };
    if let Some(curve) = functions.iter().position(|f| !is_real(f)) {
        return Err(Failure::Complex { curve });
    }
    let (from, to) = (Scalar::from(from.clone()), Scalar::from(to.clone()));
    let integrals = functions.iter().map(|f| match f {
        Graph::Rational(f) => Ok(Integrals::new(f)),
        Graph::Pointwise(f) => Err(f),
    });
    let (integrals, mut curves) = (Vec::from_iter(integrals), Vec::new());
    for (curve, source) in integrals.iter().enumerate() {
        let (domain, sampler): (_, Samples<_>) = match source {
            Ok(integrals) => {
                let poles =
                    integrals.terms().flat_map(|term| &term.denominator).map(|pole| &pole.0);
                let branches = |end: &Scalar| integrals.branching_poles(end).collect();
                let mut sampler = Sampler::new(integrals);
                (
                    domain::real_domain(branches, poles, [&from, &to]),
                    Box::new(move |x| sampler.value(x)),
                )
            }
            Err(f) => {
                let all: Vec<_> = f.branches.iter().map(Pole::new).collect();
                let branches = |end: &Scalar| {
                    all.iter()
                        .filter(|p| end.is_negative() || !p.monic.coefficient(0).is_zero())
                        .collect()
                };
                (
                    domain::real_domain(branches, f.poles.iter(), [&from, &to]),
                    Box::new(|x| pointwise(&(f.value)(x)?)),
                )
            }
        };
        curves.push(Curve::new(sampler, &domain.map_err(|near| Failure::NotReal { curve, near })?));
    }
    let width = &to - &from;
    loop {
        // Refining can uncover a peak, so the frame is fitted anew each round.
        let frame = Frame::around(curves.iter().map(Curve::extent));
        let mut refined = false;
        for curve in &mut curves {
            refined |= curve.refine(&frame, &width);
        }
        if !refined {
            return Ok(Plot {
                curves: curves.iter().map(|curve| curve.pieces(&frame)).collect(),
                y_range: frame.is_clipping.then(|| frame.range()),
            });
        }
    }
}
