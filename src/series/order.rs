//! The exponents of a series: any real constants, and nearly always integers.

use std::cmp::Ordering;
use std::ops::{Add, Neg};

use crate::arith::Scalar;
use crate::limits::{self, Limit};

/// Exponents are ordered by their whole parts, which is also what precision counts.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Order {
    pub whole: i64,
    /// Its [`Scalar::floor`] is 0.
    fraction: Scalar,
}

impl Order {
    /// For an exponent that has a floor.
    pub fn new(exponent: &Scalar) -> Order {
        let whole = exponent.floor().unwrap_or_else(|| limits::exceed(Limit::Degree));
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
        self.whole > 0 || self.whole == 0 && self.fraction.is_rational() && !self.fraction.is_zero()
    }

    pub fn shifted(&self, shift: i64) -> Order {
        Order { whole: self.whole + shift, fraction: self.fraction.clone() }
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
