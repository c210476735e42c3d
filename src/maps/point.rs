//! Points of the real line, and the side that they are approached from.

use crate::arith::{Poly, Scalar};
use crate::numeric::Side;
use crate::series::{Coefficient, Series};

#[derive(Clone, Debug, PartialEq)]
pub enum Point {
    Finite(Scalar),
    Infinity { is_negative: bool },
}

impl Point {
    pub fn finite(&self) -> Option<&Scalar> {
        if let Point::Finite(point) = self { Some(point) } else { None }
    }
}

/// x tends to `point` as the local variable t tends to 0⁺.
#[derive(Clone, Debug, PartialEq)]
pub struct Approach {
    pub point: Point,
    /// Whether x is less than the point.
    pub is_below: bool,
}

impl Approach {
    pub const ORIGIN: Approach = Approach { point: Point::Finite(Scalar::ZERO), is_below: false };

    /// The side of the local variable, where x has `side`.
    pub fn local_side(&self, side: Side) -> Side {
        if self.is_below { side.opposite() } else { side }
    }

    /// 1 if x grows with t, and −1 if it falls.
    fn direction(&self) -> Scalar {
        Scalar::from(if self.is_below { -1_i64 } else { 1 })
    }

    /// The numerator and the denominator of t as a function of x.
    pub fn inverse_chart(&self) -> [Poly; 2] {
        match &self.point {
            Point::Finite(a) => [Poly::line(a).scale(&self.direction()), Poly::one()],
            Point::Infinity { .. } => self.chart(),
        }
    }

    /// The t at which x reaches a point that lies ahead.
    pub fn distance(&self, point: &Point) -> Point {
        let [above, below] = self.inverse_chart();
        match (&self.point, point) {
            (_, Point::Finite(x)) => Point::Finite(&above.evaluate(x) / &below.evaluate(x)),
            (Point::Finite(_), _) => Point::Infinity { is_negative: false },
            _ => Point::Finite(Scalar::ZERO),
        }
    }

    /// The point that x reaches at a positive t, from the side that it comes from.
    pub fn moved(&self, t: &Scalar) -> Approach {
        let [above, below] = self.chart();
        Approach {
            point: Point::Finite(&above.evaluate(t) / &below.evaluate(t)),
            is_below: !self.is_below,
        }
    }

    /// The derivative by x of a series in t.
    pub fn derivative<C: Coefficient>(&self, series: &Series<C>) -> Series<C> {
        let shift = if matches!(self.point, Point::Infinity { .. }) { 2 } else { 0 };
        series.derive().shift(shift).scale(&self.direction())
    }

    /// The numerator and the denominator of x as a function of t: a ± t or ±1/t.
    pub fn chart(&self) -> [Poly; 2] {
        match &self.point {
            Point::Finite(a) => [Poly::new(vec![a.clone(), self.direction()]), Poly::one()],
            Point::Infinity { .. } => {
                [Poly::new(vec![-&self.direction()]), Poly::monomial(Scalar::ONE, 1)]
            }
        }
    }
}
