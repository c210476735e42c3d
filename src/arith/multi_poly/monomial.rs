//! Products of powers of variables.
//!
//! Canonical form: the exponents by index of variable, and the last one is nonzero.

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::limits::{self, Limit};

#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomial {
    degree: u32,
    exponents: SmallVec<[u32; 8]>,
}

fn checked(degree: Option<u32>) -> u32 {
    degree.unwrap_or_else(|| limits::exceed(Limit::Degree))
}

impl Monomial {
    pub fn new(exponents: impl IntoIterator<Item = u32>) -> Monomial {
        let mut exponents: SmallVec<_> = exponents.into_iter().collect();
        while exponents.last() == Some(&0) {
            exponents.pop();
        }
        let degree = checked(exponents.iter().copied().try_fold(0, u32::checked_add));
        Monomial { degree, exponents }
    }

    pub fn power(variable: usize, exponent: u32) -> Monomial {
        Monomial::default().with_exponent(variable, exponent)
    }

    pub fn degree(&self) -> u32 {
        self.degree
    }

    pub fn exponents(&self) -> &[u32] {
        &self.exponents
    }

    pub fn exponent(&self, variable: usize) -> u32 {
        self.exponents.get(variable).copied().unwrap_or(0)
    }

    /// The variables that occur, with their exponents.
    pub fn powers(&self) -> impl Iterator<Item = (usize, u32)> {
        self.exponents.iter().copied().enumerate().filter(|&(_, exponent)| exponent > 0)
    }

    pub fn with_exponent(&self, variable: usize, exponent: u32) -> Monomial {
        let length = self.exponents.len().max(variable + 1);
        Monomial::new((0..length).map(|v| if v == variable { exponent } else { self.exponent(v) }))
    }

    #[inline]
    pub fn times(&self, other: &Monomial) -> Monomial {
        let (long, short) = match self.exponents.len() >= other.exponents.len() {
            true => (self, other),
            false => (other, self),
        };
        let mut product = long.clone();
        product.degree = checked(long.degree.checked_add(short.degree));
        product.exponents.iter_mut().zip(&short.exponents).for_each(|(e, f)| *e += f);
        product
    }

    pub fn pow(&self, exponent: u32) -> Monomial {
        Monomial::new(self.exponents.iter().map(|e| checked(e.checked_mul(exponent))))
    }

    pub fn divides(&self, other: &Monomial) -> bool {
        self.exponents.len() <= other.exponents.len()
            && self.exponents.iter().zip(&other.exponents).all(|(e, f)| e <= f)
    }

    pub fn quotient(&self, divisor: &Monomial) -> Option<Monomial> {
        let exponents = self.exponents.iter().enumerate().map(|(v, e)| e - divisor.exponent(v));
        divisor.divides(self).then(|| Monomial::new(exponents))
    }

    pub fn gcd(&self, other: &Monomial) -> Monomial {
        Monomial::new(self.exponents.iter().zip(&other.exponents).map(|(e, f)| *e.min(f)))
    }
}

/// The derived clone would copy the exponents one at a time.
impl Clone for Monomial {
    #[inline]
    fn clone(&self) -> Monomial {
        Monomial { degree: self.degree, exponents: SmallVec::from_slice(&self.exponents) }
    }
}

/// The graded reverse lexicographic order, in which a² + 2ab + b² and b² − 4ac descend.
impl Ord for Monomial {
    #[inline]
    fn cmp(&self, other: &Monomial) -> Ordering {
        let (ours, theirs) = (self.exponents(), other.exponents());
        (self.degree.cmp(&other.degree))
            .then_with(|| theirs.len().cmp(&ours.len()))
            .then_with(|| theirs.iter().rev().cmp(ours.iter().rev()))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Monomial) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
