//! The exponents of a series: any constants, and nearly always integers.

use std::cmp::Ordering;
use std::ops::{Add, Neg};

use crate::arith::Scalar;
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::limits::{self, Limit};

/// Exponents are ordered by their real parts, and one that oscillates comes before its real part.
/// Precision counts the whole parts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Order {
    pub whole: i64,
    /// The [`Scalar::floor`] of its real part is 0.
    fraction: Scalar,
}

impl Order {
    /// For an exponent whose real part has a floor.
    pub fn new(exponent: &Scalar) -> Order {
        let whole = exponent.real_part().floor().unwrap_or_else(|| limits::exceed(Limit::Degree));
        Order { whole, fraction: exponent - &whole.into() }
    }

    pub fn integer(&self) -> Option<i64> {
        self.fraction.is_zero().then_some(self.whole)
    }

    pub fn value(&self) -> Scalar {
        &self.fraction + &self.whole.into()
    }

    /// Whether its multiples outgrow every precision.
    pub fn is_positive(&self) -> bool {
        // Floating point is trusted only away from 0.
        let is_sizeable = |fraction: Scalar| match fraction.is_rational() {
            true => !fraction.is_zero(),
            false => fraction.rough_value().is_some_and(|size| size > 1e-6),
        };
        self.whole > 0 || self.whole == 0 && is_sizeable(self.fraction.real_part())
    }

    pub fn is_real(&self) -> bool {
        self.fraction.is_real()
    }

    /// For the first term of a series, which has to dominate the others.
    pub fn require_real(&self) -> Result<()> {
        self.is_real().then_some(()).ok_or_else(|| {
            Diagnostic::error("this argument oscillates at the point, so it has no leading term")
                .hint("take another point")
                .caused_by(Cause::NotInRing)
        })
    }

    pub fn conjugate(&self) -> Order {
        Order { whole: self.whole, fraction: self.fraction.conjugate() }
    }

    pub fn shifted(&self, shift: i64) -> Order {
        Order { whole: self.whole + shift, fraction: self.fraction.clone() }
    }
}

fn compare_fractions(a: &Scalar, b: &Scalar) -> Ordering {
    if a == b || a.is_rational() && b.is_rational() {
        return a.cmp(b);
    }
    let [p, q] = [a, b].map(Scalar::real_part);
    let size = |real: &Scalar| real.rough_value().unwrap_or(0.0);
    size(&p).total_cmp(&size(&q)).then_with(|| (p, a.is_real(), a).cmp(&(q, b.is_real(), b)))
}

impl Ord for Order {
    fn cmp(&self, other: &Order) -> Ordering {
        self.whole
            .cmp(&other.whole)
            .then_with(|| compare_fractions(&self.fraction, &other.fraction))
    }
}

impl PartialOrd for Order {
    fn partial_cmp(&self, other: &Order) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<i64> for Order {
    fn from(whole: i64) -> Order {
        Order { whole, fraction: Scalar::ZERO }
    }
}

impl PartialEq<i64> for Order {
    fn eq(&self, other: &i64) -> bool {
        self.integer() == Some(*other)
    }
}

impl PartialOrd<i64> for Order {
    fn partial_cmp(&self, other: &i64) -> Option<Ordering> {
        Some(self.cmp(&Order::from(*other)))
    }
}

impl Add for &Order {
    type Output = Order;
    fn add(self, other: &Order) -> Order {
        match (self.integer(), other.integer()) {
            (_, Some(shift)) => self.shifted(shift),
            (Some(shift), _) => other.shifted(shift),
            _ => Order::new(&(&self.fraction + &other.fraction)).shifted(self.whole + other.whole),
        }
    }
}

impl Neg for &Order {
    type Output = Order;
    fn neg(self) -> Order {
        self.integer().map_or_else(|| Order::new(&-&self.value()), |whole| Order::from(-whole))
    }
}
