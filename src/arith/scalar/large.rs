//! The scalars that do not fit in machine words.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::num::NonZeroI64;
use std::sync::Arc;

use dashu_int::IBig;

use super::{Repr, Scalar};
use crate::arith::fraction::Fraction;
use crate::arith::multi_poly::MultiPoly;
use crate::arith::rational::Rational;
use crate::limits;

/// Both cases share one pointer, which keeps a scalar at 16 bytes.
#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Large {
    Number(Rational),
    Fraction(Fraction),
}

/// A scalar, however it is stored.
pub enum View<'a> {
    Number(Cow<'a, Rational>),
    Fraction(&'a Fraction),
}

impl Large {
    /// Its numerical factor.
    pub fn scale(&self) -> &Rational {
        match self {
            Large::Number(q) => q,
            Large::Fraction(f) => f.scale(),
        }
    }

    pub fn bits(&self) -> usize {
        match self {
            Large::Number(q) => q.bits(),
            Large::Fraction(f) => f.bits(),
        }
    }

    pub fn negated(&self) -> Scalar {
        match self {
            Large::Number(q) => q.negated().into(),
            Large::Fraction(f) => f.with_scale(f.scale().negated()).into(),
        }
    }

    pub fn inverse(&self) -> Scalar {
        match self {
            Large::Number(q) => q.inverse().into(),
            Large::Fraction(f) => f.inverse().into(),
        }
    }

    fn into_scalar(self) -> Scalar {
        limits::tick();
        limits::require_bits(self.scale().bits() as f64 - 1.0);
        Scalar(Repr::Big(Arc::new(self)))
    }
}

impl Scalar {
    /// The parameter with this index. Earlier parameters are printed first.
    pub fn parameter(index: usize) -> Scalar {
        MultiPoly::variable(index).into()
    }

    #[inline]
    pub(super) fn view(&self) -> View<'_> {
        match &self.0 {
            Repr::Small(n, d) => {
                View::Number(Cow::Owned(Rational::from_coprime((*n).into(), d.get().into())))
            }
            Repr::Big(large) => match &**large {
                Large::Number(q) => View::Number(Cow::Borrowed(q)),
                Large::Fraction(f) => View::Fraction(f),
            },
        }
    }

    /// The value, unless a parameter occurs in it.
    #[inline]
    pub(in crate::arith) fn number(&self) -> Option<Cow<'_, Rational>> {
        match self.view() {
            View::Number(q) => Some(q),
            View::Fraction(_) => None,
        }
    }

    /// The value, unless it is zero.
    pub(in crate::arith) fn fraction(&self) -> Option<Cow<'_, Fraction>> {
        match self.view() {
            View::Number(q) => (!self.is_zero()).then(|| Cow::Owned(q.into_owned().into())),
            View::Fraction(f) => Some(Cow::Borrowed(f)),
        }
    }

    pub(super) fn compare_slowly(&self, other: &Scalar) -> Ordering {
        match (self.view(), other.view()) {
            (View::Number(p), View::Number(q)) => p.compare(&q),
            (View::Number(_), View::Fraction(_)) => Ordering::Less,
            (View::Fraction(_), View::Number(_)) => Ordering::Greater,
            (View::Fraction(f), View::Fraction(g)) => f.compare(g),
        }
    }

    pub(super) fn add_slowly(&self, other: &Scalar) -> Scalar {
        match (self.view(), other.view()) {
            _ if self.is_zero() => other.clone(),
            _ if other.is_zero() => self.clone(),
            (View::Number(p), View::Number(q)) => p.add(&q).into(),
            (View::Number(q), View::Fraction(f)) | (View::Fraction(f), View::Number(q)) => {
                f.add(&q.into_owned().into()).map_or(Scalar::ZERO, Scalar::from)
            }
            (View::Fraction(f), View::Fraction(g)) => f.add(g).map_or(Scalar::ZERO, Scalar::from),
        }
    }

    pub(super) fn multiply_slowly(&self, other: &Scalar) -> Scalar {
        match (self.view(), other.view()) {
            _ if self.is_zero() || other.is_one() => self.clone(),
            _ if other.is_zero() || self.is_one() => other.clone(),
            (View::Number(p), View::Number(q)) => p.multiply(&q).into(),
            (View::Number(q), View::Fraction(f)) | (View::Fraction(f), View::Number(q)) => {
                f.with_scale(f.scale().multiply(&q)).into()
            }
            (View::Fraction(f), View::Fraction(g)) => f.multiply(g).into(),
        }
    }
}

impl From<Rational> for Scalar {
    fn from(q: Rational) -> Scalar {
        let word = |n: &IBig| i64::try_from(n).ok();
        match (word(q.numerator()), word(q.denominator()).and_then(NonZeroI64::new)) {
            (Some(0), _) => Scalar::ZERO,
            (Some(n), Some(d)) if n != i64::MIN => Scalar(Repr::Small(n, d)),
            _ => Large::Number(q).into_scalar(),
        }
    }
}

impl From<Fraction> for Scalar {
    fn from(f: Fraction) -> Scalar {
        if f.is_constant() { f.scale().clone().into() } else { Large::Fraction(f).into_scalar() }
    }
}

impl From<MultiPoly> for Scalar {
    fn from(f: MultiPoly) -> Scalar {
        if f.is_zero() { Scalar::ZERO } else { Fraction::polynomial(f).into() }
    }
}
