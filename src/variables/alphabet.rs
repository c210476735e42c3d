//! The irreducible polynomials whose logarithms functions are built from, and the germ they live in.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use crate::arith::Scalar;
use crate::linear::{Interner, Sparse};

/// The form dlog p, by the number of the irreducible p. No letter has the number 0.
pub type Letter = u32;

/// The logarithm of a rational function up to a constant: its factors with their exponents.
pub type Logarithm = Sparse<Letter>;

/// Reciprocals, so that each polynomial is factored once, whichever thread needs it.
#[derive(Default)]
pub struct Reciprocals(Mutex<FxHashMap<Scalar, Arc<OnceLock<Scalar>>>>);

impl Reciprocals {
    fn of_numerator(&self, f: &Scalar) -> Scalar {
        let table = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let numerator = f.numerator();
        let reciprocal = table().entry(numerator.clone()).or_default().clone();
        reciprocal.get_or_init(|| numerator.inverse()).clone()
    }

    pub fn of(&self, f: &Scalar) -> Scalar {
        &self.of_numerator(f) * &f.without_numerator().inverse()
    }

    /// The irreducible factors of a nonzero rational function, with their exponents.
    pub fn factors(&self, f: &Scalar) -> impl Iterator<Item = (Scalar, i64)> + use<> {
        let signed = |f: &Scalar, sign: i64| {
            f.denominator_factors().into_iter().map(move |(p, e)| (p, sign * i64::from(e)))
        };
        signed(&self.of_numerator(f), 1).chain(signed(f, -1))
    }
}

pub struct Alphabet {
    /// All variables. Each is positive, and infinitely smaller than the next.
    pub order: Vec<usize>,
    pub reciprocals: Reciprocals,
    polynomials: Interner<Scalar>,
}

impl Alphabet {
    pub fn new(order: Vec<usize>) -> Alphabet {
        let polynomials = Interner::starting_with(Scalar::ONE);
        Alphabet { order, reciprocals: Reciprocals::default(), polynomials }
    }

    pub fn polynomial(&self, letter: Letter) -> &Scalar {
        &self.polynomials[letter]
    }

    /// The letter of a primitive irreducible.
    pub fn letter(&mut self, irreducible: Scalar) -> Letter {
        self.polynomials.intern(irreducible)
    }

    /// The logarithm of 0 counts as 0, which is how limits are regularised.
    pub fn logarithm(&mut self, f: &Scalar) -> Logarithm {
        if f.is_rational() {
            return Logarithm::zero();
        }
        self.reciprocals.factors(f).map(|(p, exponent)| (self.letter(p), exponent.into())).collect()
    }

    pub fn is_negative(&self, f: &Scalar) -> bool {
        f.dominant_term(&self.order).0.is_negative()
    }

    pub fn absolute(&self, f: &Scalar) -> Scalar {
        if self.is_negative(f) { -f } else { f.clone() }
    }
}
