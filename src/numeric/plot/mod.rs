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
use super::integrals::Integrals;
use super::{Failure, Function};
use crate::arith::Scalar;

#[derive(Clone, Debug, PartialEq)]
pub struct Plot {
    /// For each function, its unbroken pieces of (x, y), as decimals that pgfplots reads.
    pub curves: Vec<Vec<Vec<(String, String)>>>,
    /// Set when a curve is unbounded. Points overshoot it by at most its own height.
    pub y_range: Option<(String, String)>,
}

/// Samples `functions` between `from` and the larger `to`.
pub fn plot(functions: &[Function], from: &BigRational, to: &BigRational) -> Result<Plot, Failure> {
    assert!(from < to, "callers rule out an empty interval");
    if let Some(curve) = functions.iter().position(|f| !f.is_real()) {
        return Err(Failure::Complex { curve });
    }
    let (from, to) = (Scalar::from(from.clone()), Scalar::from(to.clone()));
    let integrals: Vec<_> = functions.iter().map(Integrals::new).collect();
    let mut curves = Vec::new();
    for (curve, integrals) in integrals.iter().enumerate() {
        let domain = domain::real_domain(integrals, &from, &to)
            .map_err(|near| Failure::NotReal { curve, near })?;
        curves.push(Curve::new(integrals, &domain));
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
