//! The numbers that extend Q(a, b, …). Each describes itself, so it means the same in every algebra.

use std::sync::Arc;

use super::{Arbitrary, Definite, Special};
use crate::arith::Scalar;

/// Symbols are printed in this order, and all are real but i and the phases. Apart from the radicands, they are
/// taken as algebraically independent; only digits prove that a polynomial in them is not 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    /// A prime, or an irreducible that is positive for small parameters, with an exponent between
    /// 0 and 1; or −1 with the exponent 1/2.
    Radicand(Scalar),
    EulerGamma,
    Pi,
    /// Of a real or an imaginary unit.
    Exponential(Scalar),
    /// Of a number above 1, or of an irreducible in the parameters that is positive as a germ.
    Logarithm(Scalar),
    /// Of a positive number or germ.
    Arctangent(Scalar),
    /// A convergent zeta value or alternating sum. The depth is its number of indices.
    Zeta {
        depth: usize,
        indices: Vec<i64>,
    },
    /// Of an argument that is not a real number from 1 up, or of a parameter times later ones.
    Polylogarithm {
        weight: usize,
        argument: Scalar,
        component: Component,
    },
    /// A convergent G(letters; 1), with no letter between 0 and 1.
    Hyperlogarithm {
        letters: Vec<Scalar>,
        component: Component,
    },
    /// Of a real argument, which only for Ei may be negative. That of Γ is below 2.
    Special(Special, Scalar),
    Integral(Integral, Component),
    Definite(Arc<Definite>, Component),
    /// A parameter and a Lyndon word, whose letters are rational in later ones: G(word; parameter).
    Nested(Vec<Scalar>),
    Arbitrary(Arbitrary),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Component {
    Real,
    Imaginary,
}

impl Component {
    /// The w for which this part of z is w·z plus its conjugate.
    pub fn weight(self) -> Scalar {
        let unit = if self == Component::Real { Scalar::ONE } else { -&Scalar::i() };
        &unit * &Scalar::ratio(1, 2)
    }
}

/// A nested integral from 0 along the positive axis. It converges, unless it ends at ∞.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Integral {
    /// Outermost first, the power k and the rational coefficients of p for each letter x^k/p.
    pub word: Vec<(usize, Vec<Scalar>)>,
    /// A positive rational number, or nothing for the constant term at ∞.
    pub end: Option<Scalar>,
    /// Whether there is a branch point on the way. The path passes above it.
    pub branches: bool,
}

impl Symbol {
    pub fn zeta(indices: Vec<i64>) -> Symbol {
        Symbol::Zeta { depth: indices.len(), indices }
    }

    /// Whether it is known to be positive, so that it has roots.
    pub fn is_positive(&self) -> bool {
        match self {
            Symbol::Exponential(unit) => unit.is_real(),
            Symbol::Radicand(base) => !base.is_negative(),
            Symbol::EulerGamma | Symbol::Pi => true,
            Symbol::Logarithm(argument) | Symbol::Arctangent(argument) => {
                argument.parameters().is_empty()
            }
            Symbol::Zeta { indices, .. } => indices.iter().all(|&index| index > 0),
            Symbol::Polylogarithm { argument, .. } => {
                argument.is_rational() && !argument.is_negative() || self.is_catalan()
            }
            Symbol::Hyperlogarithm { .. } | Symbol::Integral(..) | Symbol::Nested(_) => false,
            Symbol::Special(f, argument) => {
                matches!(f, Special::Gamma | Special::Erf | Special::Erfi | Special::Si)
                    && argument.parameters().is_empty()
            }
            Symbol::Definite(..) | Symbol::Arbitrary(_) => false,
        }
    }

    pub fn is_catalan(&self) -> bool {
        matches!(self, Symbol::Polylogarithm { weight: 2, argument, component: Component::Imaginary }
            if *argument == Scalar::i())
    }

    /// Whether it is a root or an exponential that [`Scalar::substitute`] and [`Scalar::derivative`]
    /// can follow on their own.
    pub fn is_elementary(&self) -> bool {
        let is_followed =
            |inner: &&Symbol| inner.parameters().next().is_none() || inner.is_elementary();
        matches!(self, Symbol::Radicand(own) | Symbol::Exponential(own) if own.symbols().iter().all(is_followed))
    }

    /// Whether it is one of the functions that integrals over several variables are made of.
    pub fn is_hyperlogarithm(&self) -> bool {
        matches!(self, Symbol::Logarithm(_) | Symbol::Polylogarithm { .. } | Symbol::Nested(_))
    }

    /// The parameters that it is a function of, perhaps repeated.
    pub fn parameters(&self) -> impl Iterator<Item = usize> {
        self.arguments().iter().flat_map(Scalar::parameters)
    }

    /// The scalars that its value depends on.
    pub fn arguments(&self) -> &[Scalar] {
        match self {
            Symbol::Radicand(argument)
            | Symbol::Exponential(argument)
            | Symbol::Logarithm(argument)
            | Symbol::Arctangent(argument)
            | Symbol::Special(_, argument)
            | Symbol::Polylogarithm { argument, .. } => std::slice::from_ref(argument),
            Symbol::Hyperlogarithm { letters, .. } | Symbol::Nested(letters) => letters,
            Symbol::EulerGamma | Symbol::Pi | Symbol::Zeta { .. } | Symbol::Integral(..) => &[],
            Symbol::Definite(..) | Symbol::Arbitrary(_) => &[],
        }
    }
}
