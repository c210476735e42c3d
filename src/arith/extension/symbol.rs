//! The numbers that extend Q(a, b, …). Each describes itself, so it means the same in every algebra.

use crate::arith::Scalar;

/// Symbols are printed in this order. Apart from the radicands, they are taken as algebraically
/// independent; only digits prove that a polynomial in them is not 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    /// A prime with an exponent between 0 and 1, or −1 with the exponent 1/2.
    Radicand(Scalar),
    Pi,
}

impl Symbol {
    /// Whether it is known to be positive, so that it has roots.
    pub(super) fn is_positive(&self) -> bool {
        match self {
            Symbol::Radicand(base) => !base.is_negative(),
            Symbol::Pi => true,
        }
    }

    /// The scalars that its value depends on.
    pub fn arguments(&self) -> &[Scalar] {
        match self {
            Symbol::Radicand(base) => std::slice::from_ref(base),
            Symbol::Pi => &[],
        }
    }
}
