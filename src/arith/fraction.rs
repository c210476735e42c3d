//! Nonzero rational functions of the parameters.
//!
//! Canonical form: a nonzero number, times a primitive polynomial, over ascending distinct
//! primitive irreducibles with positive exponents, none of which divides the numerator.
//!
//! With the denominator factored, sums and products cancel by trial division and take no gcd.
//! Only a reciprocal factors anything.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use dashu_int::IBig;

use super::multi_factor::factor;
use super::multi_poly::MultiPoly;
use super::rational::Rational;
use crate::limits::{self, Limit};

pub type Denominator = Vec<(Arc<MultiPoly>, u32)>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fraction {
    scale: Rational,
    numerator: Arc<MultiPoly>,
    denominator: Denominator,
}

/// The irreducibles of two denominators in order, each with its exponent in both.
fn align<'a>(left: &'a Denominator, right: &'a Denominator) -> Vec<(&'a Arc<MultiPoly>, u32, u32)> {
    let mut aligned = Vec::with_capacity(left.len() + right.len());
    let mut right = right.iter().peekable();
    for (p, e) in left {
        while let Some((q, f)) = right.next_if(|(q, _)| !Arc::ptr_eq(p, q) && q < p) {
            aligned.push((q, 0, *f));
        }
        aligned.push((p, *e, right.next_if(|(q, _)| q == p).map_or(0, |(_, f)| *f)));
    }
    aligned.extend(right.map(|(q, f)| (q, 0, *f)));
    aligned
}

/// Cancels p from numerator/p^exponent, and gives the exponent that is left.
fn cancel(numerator: &mut Arc<MultiPoly>, p: &MultiPoly, exponent: u32) -> u32 {
    numerator.divide_out(p, exponent).map_or(exponent, |(quotient, cancelled)| {
        *numerator = Arc::new(quotient);
        exponent - cancelled
    })
}

/// Degrees are held in 32 bits, whatever the limit is, and two of them must add safely.
fn require_degree(degree: f64) {
    limits::require(Limit::Degree, if degree < f64::from(i32::MAX) { degree } else { f64::MAX });
}

impl Fraction {
    fn new(scale: Rational, numerator: Arc<MultiPoly>, mut denominator: Denominator) -> Fraction {
        denominator.retain(|&(_, exponent)| exponent > 0);
        let fraction = Fraction { scale, numerator, denominator };
        require_degree(fraction.degree());
        limits::require_bits(fraction.numerator.coefficient_bits().max().unwrap_or(0) as f64 - 1.0);
        fraction
    }

    /// From a nonzero polynomial.
    pub fn polynomial(f: MultiPoly) -> Fraction {
        let (content, primitive) = f.primitive();
        Fraction::new(content.into(), Arc::new(primitive), Vec::new())
    }

    pub fn scale(&self) -> &Rational {
        &self.scale
    }

    pub fn numerator(&self) -> &MultiPoly {
        &self.numerator
    }

    pub fn denominator(&self) -> &Denominator {
        &self.denominator
    }

    pub fn is_constant(&self) -> bool {
        self.denominator.is_empty() && self.numerator.is_constant()
    }

    /// The greater of the total degrees above and below.
    fn degree(&self) -> f64 {
        let below = self.denominator.iter().map(|(p, e)| f64::from(p.degree()) * f64::from(*e));
        below.sum::<f64>().max(self.numerator.degree().into())
    }

    /// The lengths of all its numbers, with a little for each monomial.
    pub fn bits(&self) -> usize {
        let parts = self.denominator.iter().map(|(p, _)| p).chain([&self.numerator]);
        let terms = parts.flat_map(|p| p.coefficient_bits());
        self.scale.bits() + terms.map(|bits| bits + 8).sum::<usize>()
    }

    pub fn compare(&self, other: &Fraction) -> Ordering {
        (self.denominator.cmp(&other.denominator))
            .then_with(|| self.numerator.cmp(&other.numerator))
            .then_with(|| self.scale.compare(&other.scale))
    }

    /// With its number replaced by another nonzero one.
    pub fn with_scale(&self, scale: Rational) -> Fraction {
        Fraction { scale, numerator: self.numerator.clone(), denominator: self.denominator.clone() }
    }

    pub fn of_numerator(&self) -> Fraction {
        let scale = IBig::ONE.into();
        Fraction { scale, numerator: self.numerator.clone(), denominator: Vec::new() }
    }

    /// Its number over those factors of its denominator that pass `test`.
    pub fn without_numerator(&self, test: impl Fn(&MultiPoly) -> bool) -> Fraction {
        let denominator = self.denominator.iter().filter(|(p, _)| test(p)).cloned().collect();
        Fraction { denominator, ..self.scale.clone().into() }
    }

    /// The sum, unless it is zero.
    pub fn add(&self, other: &Fraction) -> Option<Fraction> {
        if self.numerator == other.numerator && self.denominator == other.denominator {
            let scale = self.scale.add(&other.scale);
            return (!scale.numerator().is_zero()).then(|| self.with_scale(scale));
        }
        let aligned = align(&self.denominator, &other.denominator);
        let unit = self.scale.gcd(&other.scale);
        let left = aligned.iter().map(|&(p, e, f)| (&**p, f.saturating_sub(e)));
        let right = aligned.iter().map(|&(p, e, f)| (&**p, e.saturating_sub(f)));
        let sum = self.numerator_times(&unit, left) + other.numerator_times(&unit, right);
        let (content, numerator) = sum.primitive();
        let mut numerator = Arc::new(numerator);
        // An irreducible with unequal exponents divides exactly one of the two summands.
        let denominator = aligned.iter().map(|&(p, e, f)| {
            (p.clone(), if e == f { cancel(&mut numerator, p, e) } else { e.max(f) })
        });
        let denominator = denominator.collect();
        Some(Fraction::new(unit.multiply(&content.into()), numerator, denominator))
    }

    /// scale·numerator·∏ powers, as a multiple of `unit`, which divides the scale.
    fn numerator_times<'a>(
        &self,
        unit: &Rational,
        powers: impl Iterator<Item = (&'a MultiPoly, u32)>,
    ) -> MultiPoly {
        let multiple = (self.scale.numerator() / unit.numerator())
            * (unit.denominator() / self.scale.denominator());
        &*self.numerator * &MultiPoly::product(powers).scale(&multiple)
    }

    pub fn multiply(&self, other: &Fraction) -> Fraction {
        let (mut left, mut right) = (self.numerator.clone(), other.numerator.clone());
        let denominator =
            align(&self.denominator, &other.denominator).into_iter().map(|factor| match factor {
                (p, e, 0) => (p.clone(), cancel(&mut right, p, e)),
                (p, 0, f) => (p.clone(), cancel(&mut left, p, f)),
                (p, e, f) => (p.clone(), e + f),
            });
        let denominator = denominator.collect();
        require_degree(f64::from(left.degree()) + f64::from(right.degree()));
        let numerator = match (left.is_constant(), right.is_constant()) {
            (true, _) => right,
            (_, true) => left,
            _ => Arc::new(&*left * &*right),
        };
        Fraction::new(self.scale.multiply(&other.scale), numerator, denominator)
    }

    pub fn inverse(&self) -> Fraction {
        let numerator = MultiPoly::product(self.denominator.iter().map(|(p, e)| (&**p, *e)));
        let denominator = factor(&self.numerator).into_iter().map(|(p, e)| (Arc::new(p), e));
        Fraction::new(self.scale.inverse(), Arc::new(numerator), denominator.collect())
    }

    /// A power of a fraction that is not constant.
    pub fn pow(&self, exponent: u64) -> Fraction {
        require_degree(self.degree() * exponent as f64);
        let denominator = self.denominator.iter().map(|(p, e)| (p.clone(), e * exponent as u32));
        let scale = self.scale.pow(exponent);
        Fraction::new(scale, Arc::new(self.numerator.pow(exponent as u32)), denominator.collect())
    }

    pub fn sqrt(&self) -> Option<Fraction> {
        fn halve<P>((p, exponent): (P, u32)) -> Option<(P, u32)> {
            exponent.is_multiple_of(2).then_some((p, exponent / 2))
        }
        let scale = self.scale.sqrt()?;
        let denominator = self.denominator.iter().cloned().map(halve).collect::<Option<_>>()?;
        let above: Vec<_> =
            factor(&self.numerator).into_iter().map(halve).collect::<Option<_>>()?;
        let numerator = MultiPoly::product(above.iter().map(|(p, e)| (p, *e)));
        Some(Fraction::new(scale, Arc::new(numerator), denominator))
    }

    /// A unit, and the integer polynomials whose products with it are the given fractions, where
    /// `None` is zero. The unit is a number over their least common denominator.
    pub fn over_one_denominator(fractions: &[Option<Cow<Fraction>>]) -> (Fraction, Vec<MultiPoly>) {
        let mut scale = Rational::from(IBig::ZERO);
        let mut common = Vec::new();
        for fraction in fractions.iter().flatten() {
            scale = scale.gcd(&fraction.scale);
            let aligned = align(&common, &fraction.denominator);
            common = aligned.into_iter().map(|(p, e, f)| (p.clone(), e.max(f))).collect();
        }
        let numerator = |fraction: &Fraction| {
            let aligned = align(&common, &fraction.denominator);
            fraction.numerator_times(&scale, aligned.iter().map(|&(p, e, f)| (&**p, e - f)))
        };
        let numerators = fractions.iter().map(|f| f.as_deref().map(numerator).unwrap_or_default());
        let numerators = numerators.collect();
        (Fraction::new(scale, Arc::new(MultiPoly::one()), common), numerators)
    }
}

/// From a nonzero number.
impl From<Rational> for Fraction {
    fn from(scale: Rational) -> Fraction {
        Fraction { scale, numerator: Arc::new(MultiPoly::one()), denominator: Vec::new() }
    }
}
