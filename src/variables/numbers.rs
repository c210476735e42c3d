//! Periods as vectors over Q, with a sign for each side that has not been chosen.
//!
//! A path that passes a singular point does so on the side δ = ±1. Unless the user has chosen, δ
//! stays a symbol with δ² = 1, and a result needs no choice if no δ is left in it.

use rustc_hash::FxHashMap;

use crate::arith::{Product, Scalar};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::limits::{self, Limit};
use crate::linear::{Interner, Sparse, Sum};
use crate::numeric::Side;
use crate::periods::Periods;

/// A product of symbols and signs δ, by its number.
pub type Monomial = u32;
pub type Value = Sparse<Monomial>;

/// A scalar for each product of signs δ.
pub type Signed = Sparse<u128>;

/// A word in numerical letters, by its number.
pub type Spelling = u32;
pub const EMPTY: Spelling = 0;

pub struct Numbers<'a> {
    pub periods: &'a mut Periods,
    pub side: Option<Side>,
    signs: u32,
    monomials: Interner<(Product, u128)>,
    products: FxHashMap<(Monomial, Monomial), (Monomial, Scalar)>,
    /// The first letter and the rest.
    words: Interner<(Scalar, Spelling)>,
    /// The parts of G(word; ∞) that are even and odd in the side.
    rays: FxHashMap<Spelling, [Value; 2]>,
}

/// The error for a value that depends on a side, although this one may be given.
pub fn needs_side(given: Option<Side>) -> Diagnostic {
    let error =
        Diagnostic::error("the value depends on the side on which a singular point is passed");
    error.caused_by(Cause::NeedsSide).hint(match given {
        None => "say on which, with a last argument \"above\" or \"below\"",
        Some(_) => "that point is not on the path: list the variables first in `parameters`",
    })
}

pub fn one() -> Value {
    Value::unit(0)
}

impl<'a> Numbers<'a> {
    pub fn new(periods: &'a mut Periods, side: Option<Side>) -> Numbers<'a> {
        Numbers {
            periods,
            side,
            signs: 0,
            monomials: Interner::starting_with((Product::default(), 0)),
            products: FxHashMap::default(),
            words: Interner::starting_with((Scalar::ONE, Spelling::MAX)),
            rays: FxHashMap::default(),
        }
    }

    /// The side of a new path.
    pub fn new_side(&mut self) -> Value {
        match self.side {
            Some(Side::Above) => one(),
            Some(Side::Below) => -&one(),
            None => self.open_side(),
        }
    }

    /// The side of a new path that the user's choice does not apply to.
    pub fn open_side(&mut self) -> Value {
        let sign = 1_u128.checked_shl(self.signs).unwrap_or_else(|| limits::exceed(Limit::Depth));
        self.signs += 1;
        Value::unit(self.monomials.intern((Product::default(), sign)))
    }

    /// A polynomial in symbols with rational coefficients.
    pub fn value(&mut self, number: &Scalar) -> Value {
        let terms = number.terms();
        terms.iter().map(|(p, c)| (self.monomials.intern((p.clone(), 0)), c.clone())).collect()
    }

    /// The scalar at each product of signs.
    pub fn scalars(&self, value: &Value) -> Signed {
        let term = |(monomial, c): &(Monomial, Scalar)| {
            let (product, signs) = self.monomials[*monomial].clone();
            (signs, Scalar::from_terms([(product, c.clone())]))
        };
        value.iter().map(term).collect()
    }

    /// The scalar, if no sign is left in it.
    pub fn decided(&self, value: &Signed) -> Result<Scalar> {
        value.multiple_of(&0).ok_or_else(|| needs_side(self.side))
    }

    /// Adds factor·monomial·value.
    pub fn add_product(
        &mut self,
        sum: &mut Sum<Monomial>,
        (monomial, factor): (Monomial, &Scalar),
        value: &Value,
    ) {
        for (other, c) in value.iter() {
            let (product, scale) = self.products.entry((monomial, *other)).or_insert_with(|| {
                let [(p, signs), (q, others)] =
                    [monomial, *other].map(|m| self.monomials[m].clone());
                let [p, q] = [p, q].map(|product| Scalar::from_terms([(product, Scalar::ONE)]));
                let (product, scale) = (&p * &q).terms()[0].clone();
                (self.monomials.intern((product, signs ^ others)), scale)
            });
            sum.push(*product, &(c * factor) * scale);
        }
    }

    pub fn multiply(&mut self, a: &Value, b: &Value) -> Value {
        let mut product = Sum::default();
        a.iter().for_each(|(monomial, c)| self.add_product(&mut product, (*monomial, c), b));
        product.finish()
    }

    /// iπ times a side.
    pub fn half_turn(&mut self, side: &Value) -> Value {
        let half_turn = self.value(&(&Scalar::i() * &Scalar::pi()));
        self.multiply(&half_turn, side)
    }

    pub fn prefixed(&mut self, letter: &Scalar, rest: Spelling) -> Spelling {
        self.words.intern((letter.clone(), rest))
    }

    /// The parts of G(word; ∞) that are even and odd in the side of the path.
    pub fn ray(&mut self, word: Spelling) -> Result<[Value; 2]> {
        if let Some(known) = self.rays.get(&word) {
            return Ok(known.clone());
        }
        let (mut letters, mut rest) = (Vec::new(), word);
        while rest != EMPTY {
            letters.push(self.words[rest].0.clone());
            rest = self.words[rest].1;
        }
        let above = self.periods.at_infinity(&[(letters, Scalar::ONE)], Some(Side::Above))?;
        // The letters are real, so the value from below is the conjugate.
        let even = above.real_part();
        let parts = [self.value(&even), self.value(&(&above - &even))];
        self.rays.insert(word, parts.clone());
        Ok(parts)
    }
}
