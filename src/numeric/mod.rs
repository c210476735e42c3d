//! Numerical values and plots of nested integrals of rational functions, and digits of constants.
//!
//! [`evaluate`] plans a `path` from 0 to the point and carries the values of all `integrals` along
//! it, one power `series` a step. All arithmetic is on integers and every rounding is added to an
//! error bound, so the digits are proved and do not depend on the platform. [`Enclosures`] does the
//! same for constants, most of which are a `hyperlogarithm` at 1 or a `hyperexponential` integral.

mod accumulator;
mod ball;
mod constants;
mod decimal;
mod definite;
mod enclosure;
mod euler;
mod evaluate;
mod exponential;
mod gaussian;
mod goal;
mod hyperexponential;
mod hyperlogarithm;
mod integrals;
mod kernel;
mod laurent;
mod logarithm;
mod number;
mod path;
mod plot;
mod rational;
mod recognition;
mod roots;
mod series;
mod taylor;
#[cfg(test)]
mod tests;

use crate::arith::{Poly, Scalar, residues};

pub use ball::Ball;
pub use definite::branch_point;
pub use enclosure::Enclosures;
pub use evaluate::evaluate;
pub use hyperexponential::is_computable;
pub use hyperlogarithm::zeta_letters;
pub use number::{approximate, is_nonzero, sign};
pub use plot::{Graph, Plot, Pointwise, plot};
pub use recognition::recognise;

/// The integrand `x^power / pole`, with `pole` monic, irreducible and of degree above `power`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Letter {
    pub power: usize,
    pub pole: Poly,
}

impl Letter {
    /// Its roots a, with the coefficients of 1/(x − a).
    pub fn residues(&self) -> Option<Vec<(Scalar, Scalar)>> {
        residues(&Poly::monomial(Scalar::ONE, self.power), &self.pole)
    }
}

/// A rational function times a nested integral.
#[derive(Clone, Debug)]
pub struct Term {
    pub numerator: Poly,
    /// Monic irreducible factors and their multiplicities.
    pub denominator: Vec<(Poly, usize)>,
    /// Indices into the letters, outermost first.
    pub word: Vec<usize>,
}

impl Term {
    fn is_real(&self) -> bool {
        self.numerator.is_real()
    }
}

/// A sum of terms without parameters. Only numerators may hold symbols. Each integral is the antiderivative
/// in Q((x))\[ln x\] without constant term.
#[derive(Clone, Debug)]
pub struct Function {
    pub letters: Vec<Letter>,
    pub terms: Vec<Term>,
}

impl Function {
    /// Whether its coefficients are.
    pub fn is_real(&self) -> bool {
        self.terms.iter().all(Term::is_real)
    }
}

/// The half-plane through which every singular point on the way is passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Above,
    Below,
}

impl Side {
    pub fn opposite(self) -> Side {
        if self == Side::Above { Side::Below } else { Side::Above }
    }
}

/// The real or imaginary part of a value.
#[derive(Clone, Debug, PartialEq)]
pub enum Part {
    /// Exactly zero.
    Zero,
    /// d.ddd × 10^exponent, right to one unit in the last place.
    Digits { negative: bool, digits: String, exponent: i64 },
    /// Cannot be told from 0: its absolute value is less than 10^exponent.
    Below { exponent: i64 },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Approximation {
    pub real: Part,
    /// [`Part::Zero`] for a value that is known to be real.
    pub imaginary: Part,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Failure {
    /// The function has no finite limit at the point.
    Diverges,
    /// A coefficient has a divisor that cannot be told from 0.
    Undecided,
    /// The function at index `curve` has a coefficient that is not real.
    Complex { curve: usize },
    /// A root of `pole`, about `near`, is the first branch point between 0 and the point.
    NeedsSide { pole: Poly, near: String },
    /// The function at index `curve` has a branch point, about `near`, before the plot begins.
    NotReal { curve: usize, near: String },
}
