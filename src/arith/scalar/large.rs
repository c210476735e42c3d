//! The scalars that do not fit in machine words.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::num::NonZeroI64;
use std::sync::Arc;

use dashu_int::IBig;

use super::{Repr, Scalar};
use crate::arith::extension::Extended;
use crate::arith::fraction::Fraction;
use crate::arith::multi_poly::MultiPoly;
use crate::arith::rational::Rational;
use crate::limits;

/// All cases share one pointer, which keeps a scalar at 16 bytes.
#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Large {
    Number(Rational),
    Fraction(Fraction),
    Extended(Extended),
}

/// A scalar, however it is stored.
pub enum View<'a> {
    Number(Cow<'a, Rational>),
    Fraction(&'a Fraction),
    Extended(&'a Extended),
}

impl Large {
    pub fn is_negative(&self) -> bool {
        match self {
            Large::Number(q) => q.is_negative(),
            Large::Fraction(f) => f.scale().is_negative(),
            Large::Extended(e) => e.is_negative(),
        }
    }

    pub fn bits(&self) -> usize {
        match self {
            Large::Number(q) => q.bits(),
            Large::Fraction(f) => f.bits(),
            Large::Extended(e) => e.bits() as usize,
        }
    }

    pub fn negated(&self) -> Scalar {
        match self {
            Large::Number(q) => q.negated().into(),
            Large::Fraction(f) => f.with_scale(f.scale().negated()).into(),
            Large::Extended(e) => e.scale(&-&Scalar::ONE),
        }
    }

    pub fn inverse(&self) -> Scalar {
        match self {
            Large::Number(q) => q.inverse().into(),
            Large::Fraction(f) => f.inverse().into(),
            Large::Extended(e) => e.inverse(),
        }
    }

    fn into_scalar(self) -> Scalar {
        limits::tick();
        match &self {
            Large::Number(q) => limits::require_bits(q.bits() as f64 - 1.0),
            Large::Fraction(f) => limits::require_bits(f.scale().bits() as f64 - 1.0),
            Large::Extended(_) => {}
        }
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
                Large::Extended(e) => View::Extended(e),
            },
        }
    }

    #[inline]
    pub(in crate::arith) fn extended(&self) -> Option<&Extended> {
        match &self.0 {
            Repr::Big(large) if let Large::Extended(extended) = &**large => Some(extended),
            _ => None,
        }
    }

    pub fn has_symbols(&self) -> bool {
        self.extended().is_some()
    }

    /// The value, if it is rational.
    #[inline]
    pub(in crate::arith) fn number(&self) -> Option<Cow<'_, Rational>> {
        match self.view() {
            View::Number(q) => Some(q),
            _ => None,
        }
    }

    /// The value of a scalar without symbols, unless it is zero.
    pub(in crate::arith) fn fraction(&self) -> Option<Cow<'_, Fraction>> {
        match self.view() {
            View::Number(q) => (!self.is_zero()).then(|| Cow::Owned(q.into_owned().into())),
            View::Fraction(f) => Some(Cow::Borrowed(f)),
            View::Extended(_) => unreachable!("callers flatten symbols first"),
        }
    }

    pub(super) fn compare_slowly(&self, other: &Scalar) -> Ordering {
        match (self.view(), other.view()) {
            (View::Number(p), View::Number(q)) => p.compare(&q),
            (View::Fraction(f), View::Fraction(g)) => f.compare(g),
            (View::Extended(e), View::Extended(f)) => e.cmp(f),
            (View::Number(_), _) | (_, View::Extended(_)) => Ordering::Less,
            _ => Ordering::Greater,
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
            _ => self.add_extended(other),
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
            (View::Extended(_), View::Extended(_)) => self.multiply_extended(other),
            (View::Extended(e), _) => e.scale(other),
            (_, View::Extended(e)) => e.scale(self),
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

impl From<Extended> for Scalar {
    fn from(extended: Extended) -> Scalar {
        Large::Extended(extended).into_scalar()
    }
}

impl From<MultiPoly> for Scalar {
    fn from(f: MultiPoly) -> Scalar {
        if f.is_zero() { Scalar::ZERO } else { Fraction::polynomial(f).into() }
    }
}
