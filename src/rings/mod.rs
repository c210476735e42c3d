//! The base rings R, behind the one interface that the closures use.
//!
//! A ring is a vector space over the constants with a fixed basis that contains 1. The other basis
//! elements span R_J, and some of the basis elements, the letters, span R_T.

mod differential;
mod fractions;
mod hyperexponential;
mod laurent;
mod quotient;
mod sequences;

use std::cmp::Ordering;

pub use quotient::{Factor, Quotient, Summand};
pub use sequences::times_geometric;

use crate::arith::{Poly, Scalar};
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::{Expr, Names, Term};
use crate::limits::{self, Limit};
use crate::linear::Sparse;
use crate::series::Series;

/// A basis element, numbered by its ring.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Basis(u32);

impl Basis {
    pub const ONE: Basis = Basis(0);
}

/// An element of a base ring.
pub type Vector = Sparse<Basis>;

/// f = ∂(`quasi_integral`) + `remainder`: Qf in R_J and Tf in R_T.
pub struct Split {
    pub quasi_integral: Vector,
    pub remainder: Vector,
}

/// The series of a basis element at 0, kept as a quotient since dividing by a polynomial is far
/// cheaper than multiplying by its inverse. Both parts have a known nonzero term.
pub struct SeriesQuotient {
    pub numerator: Series,
    pub denominator: Series,
}

/// Which constants of the free closure vanish in C((x))[ln x], weakest claim first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum SeriesFit {
    /// R, or part of it, embeds.
    Embeds,
    /// Every ε and every c is zero there.
    ConstantsVanish,
    /// So they are, and R has no poles, which makes E multiplicative.
    Regular,
}

/// The λ of ∂(fg) = ∂f·g + f·∂g + λ·∂f·∂g.
#[derive(Clone, Copy, PartialEq)]
pub enum Weight {
    Zero,
    MinusOne,
}

pub trait BaseRing {
    fn weight(&self) -> Weight {
        Weight::Zero
    }

    /// The element that a name such as `x` stands for.
    fn symbol(&mut self, name: &str) -> Option<Vector>;

    fn multiply(&mut self, f: &Vector, g: &Vector) -> Vector;

    /// The inverse of a nonzero element, or why it has none.
    fn invert(&mut self, f: &Vector) -> Result<Vector>;

    fn derive(&mut self, f: &Vector) -> Vector;

    fn split(&mut self, f: &Vector) -> Split;

    /// The fixed order of basis elements, and so of letters.
    fn compare(&self, a: Basis, b: Basis) -> Ordering;

    /// The element as a sum of terms.
    fn terms(&self, f: &Vector) -> Vec<Term>;

    /// The element in a form that does not depend on the ring.
    fn summands(&self, f: &Vector) -> Vec<Summand>;

    /// The names of the generic functions, in their order.
    fn functions(&self) -> Vec<String> {
        Vec::new()
    }

    /// A polynomial in x, in a ring that has x.
    fn polynomial(&mut self, _p: &Poly) -> Option<Vector> {
        None
    }

    /// How R lies in C((x))[ln x], or why it does not.
    fn series_fit(&self) -> Result<SeriesFit>;

    /// The series of a basis element, right to at least `terms` terms from its first.
    fn expand(&self, basis: Basis, terms: i64) -> Result<SeriesQuotient>;

    /// The element as a rational function of x, if it is one.
    fn quotient(&self, _f: &Vector) -> Option<Quotient> {
        None
    }

    /// The letter, in a ring that has exactly one.
    fn only_letter(&mut self) -> Option<Vector> {
        None
    }

    /// exp(g), in a ring that has exponentials.
    fn exponential(&mut self, _g: &Vector) -> Option<Result<Vector>> {
        None
    }

    /// zⁿ for a nonzero z, in a ring of sequences.
    fn geometric(&mut self, _z: &Scalar) -> Option<Vector> {
        None
    }

    /// A power of a nonzero f whose exponent is no integer, in a ring that has some.
    fn power(&mut self, _f: &Vector, _exponent: &Scalar) -> Option<Result<Vector>> {
        None
    }

    /// A product of powers, where only nonzero elements have negative exponents. A ring overrides
    /// this when it gains from seeing the factors together.
    fn power_product(&mut self, factors: &[(Vector, i64)]) -> Result<Vector> {
        multiply_powers(self, factors)
    }
}

fn multiply_powers<R: BaseRing + ?Sized>(
    ring: &mut R,
    factors: &[(Vector, i64)],
) -> Result<Vector> {
    let mut product = Vector::unit(Basis::ONE);
    for (factor, exponent) in factors {
        limits::require(Limit::Degree, exponent.unsigned_abs() as f64);
        let mut square = if *exponent < 0 { ring.invert(factor)? } else { factor.clone() };
        let mut remaining = exponent.unsigned_abs();
        while remaining > 0 {
            if remaining % 2 == 1 {
                product = ring.multiply(&product, &square);
            }
            remaining /= 2;
            if remaining > 0 {
                square = ring.multiply(&square, &square);
            }
        }
    }
    Ok(product)
}

/// What a ring may need to know about itself.
pub struct RingOptions {
    pub names: Names,
    pub functions: Vec<String>,
    /// The polynomial, and how its author wrote it.
    pub radicand: Option<(Poly, Expr)>,
}

pub struct RingEntry {
    pub name: &'static str,
    /// The setting that this ring cannot do without, and that no other ring reads.
    pub needs: Option<&'static str>,
    pub build: fn(RingOptions) -> Result<Box<dyn BaseRing>>,
}

pub const RINGS: &[RingEntry] = &[
    // With no ring set, it grows as needed. See `Closure::is_rational`.
    RingEntry { name: "rational", needs: None, build: hyperexponential::build },
    RingEntry { name: "laurent", needs: None, build: laurent::laurent },
    RingEntry { name: "polynomials", needs: None, build: laurent::polynomials },
    RingEntry { name: "constants", needs: None, build: differential::constants },
    RingEntry { name: "differential", needs: Some("functions"), build: differential::build },
    RingEntry { name: "exponential", needs: None, build: hyperexponential::exponential },
    RingEntry { name: "radical", needs: Some("radicand"), build: hyperexponential::radical },
    RingEntry { name: "hyperexponential", needs: None, build: hyperexponential::build },
    RingEntry { name: "sequences", needs: None, build: sequences::build },
];

pub fn find(name: &str) -> Result<&'static RingEntry> {
    RINGS.iter().find(|entry| entry.name == name).ok_or_else(|| {
        Diagnostic::error(format!("unknown ring `{name}`"))
            .suggest(name, RINGS.iter().map(|r| r.name))
    })
}

/// Orders scalars as 0, −1, 1, −2, 2, …, which puts x before x − 1 before x + 1.
fn by_size(a: &Scalar, b: &Scalar) -> Ordering {
    let size = |s: &Scalar| if s.is_negative() { -s } else { s.clone() };
    size(a).compare(&size(b)).then_with(|| b.is_negative().cmp(&a.is_negative()))
}
