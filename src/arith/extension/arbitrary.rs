//! The constants of integration, which are indeterminates.

use std::collections::BTreeMap;

use super::{Symbol, Terms};
use crate::arith::Scalar;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Arbitrary {
    /// `C(k)`.
    Named(usize),
    /// One that a condition may still fix. It is in no result.
    Pending(usize),
}

/// A product of powers of arbitrary constants.
type Powers = Vec<(Arbitrary, i64)>;

impl Arbitrary {
    pub fn number(self) -> usize {
        let (Arbitrary::Named(number) | Arbitrary::Pending(number)) = self;
        number
    }

    pub fn is_pending(self) -> bool {
        matches!(self, Arbitrary::Pending(_))
    }
}

impl From<Arbitrary> for Scalar {
    fn from(constant: Arbitrary) -> Scalar {
        Scalar::symbol(Symbol::Arbitrary(constant))
    }
}

fn nested_constants(symbol: &Symbol) -> impl Iterator<Item = Arbitrary> {
    symbol.arguments().iter().flat_map(Scalar::arbitrary_constants)
}

impl Scalar {
    /// Those that occur, also inside symbols, perhaps repeated.
    pub fn arbitrary_constants(&self) -> Vec<Arbitrary> {
        let mut constants = Vec::new();
        for symbol in self.symbols() {
            match symbol {
                Symbol::Arbitrary(constant) => constants.push(*constant),
                _ => constants.extend(nested_constants(symbol)),
            }
        }
        constants
    }

    /// Whether it holds neither a parameter nor a constant of integration, and so has digits.
    pub fn is_determinate(&self) -> bool {
        self.parameters().is_empty() && self.arbitrary_constants().is_empty()
    }

    /// The scalar without its [`Scalar::symbol_denominator`].
    pub fn symbol_numerator(&self) -> Scalar {
        super::polynomial(self.terms().into_owned())
    }

    /// Its coefficients as a Laurent polynomial in the constants that are chosen. Nothing if one of
    /// them stands inside a symbol, or in a sum that divides.
    pub fn by_constants(
        &self,
        is_chosen: impl Fn(Arbitrary) -> bool,
    ) -> Option<Vec<(Powers, Scalar)>> {
        let below = self.symbol_denominator();
        let inner = self.symbols().into_iter().flat_map(nested_constants);
        if inner.chain(below.iter().flat_map(Scalar::arbitrary_constants)).any(&is_chosen) {
            return None;
        }
        let chosen = |symbol: &Symbol| match symbol {
            Symbol::Arbitrary(constant) => Some(*constant).filter(|&own| is_chosen(own)),
            _ => None,
        };
        let mut parts = BTreeMap::<Powers, Terms>::new();
        for (product, coefficient) in self.terms().iter() {
            let powers = product.powers().filter_map(|(s, e)| Some((chosen(s)?, e.to_integer())));
            let kept = |symbol: &Symbol, own| if chosen(symbol).is_some() { 0.into() } else { own };
            let rest = product.map_exponents(coefficient.clone(), kept);
            parts.entry(powers.collect()).or_default().push(rest);
        }
        let over = |above: Scalar| below.iter().fold(above, |above, below| &above / below);
        Some(parts.into_iter().map(|(key, part)| (key, over(Scalar::from_terms(part)))).collect())
    }
}
