//! Points of the real line, and the side that they are approached from.

use crate::arith::{Poly, Scalar};

#[derive(Clone, Debug, PartialEq)]
pub enum Point {
    Finite(Scalar),
    Infinity { is_negative: bool },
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

    pub fn infinity(is_negative: bool) -> Approach {
        Approach { point: Point::Infinity { is_negative }, is_below: !is_negative }
    }

    /// The numerator and the denominator of x as a function of t: a ± t or ±1/t.
    pub fn chart(&self) -> [Poly; 2] {
        let sign = |is_negative: bool| Scalar::from(if is_negative { -1_i64 } else { 1 });
        match &self.point {
            Point::Finite(a) => [Poly::new(vec![a.clone(), sign(self.is_below)]), Poly::one()],
            Point::Infinity { is_negative } => {
                [Poly::new(vec![sign(*is_negative)]), Poly::monomial(Scalar::ONE, 1)]
            }
        }
    }
}
