//! What the parts of one computation share, and the form in which functions come and go.

use super::alphabet::Alphabet;
use super::numbers::Numbers;
use crate::arith::{Scalar, Symbol};
use crate::diagnostic::Result;
use crate::expr::Names;
use crate::numeric::Side;
use crate::periods::Periods;

/// A sum of nested integrals in one variable that is smaller than all parameters.
#[derive(Clone, Debug, Default)]
pub struct Germ {
    /// The parameter that stands for this variable. No symbol holds it.
    pub variable: Option<usize>,
    /// Each is a coefficient and, outermost first, the irreducible p of each letter dlog p.
    pub terms: Vec<(Scalar, Vec<Scalar>)>,
}

impl From<Scalar> for Germ {
    fn from(scalar: Scalar) -> Germ {
        Germ { variable: None, terms: vec![(scalar, Vec::new())] }
    }
}

impl Germ {
    /// The value of one that has no variable of its own.
    pub fn into_scalar(self) -> Scalar {
        Scalar::sum(self.terms.into_iter().map(|term| term.0))
    }

    /// Multiplies itself and `divisor` by those of its divisors with symbols that pass `test`.
    pub fn clear_divisors(&mut self, divisor: &mut Scalar, test: impl Fn(&Scalar) -> bool) {
        for k in 0..self.terms.len() {
            let [_, below] = self.terms[k].0.as_quotient_of_functions();
            if !below.is_one() && test(&below) {
                self.terms.iter_mut().for_each(|term| term.0 = &term.0 * &below);
                *divisor = &*divisor * &below;
            }
        }
    }

    /// The variables in the order of their sizes, for this many parameters in all.
    pub(super) fn order(&self, count: usize) -> Vec<usize> {
        self.variable.into_iter().chain((0..count).filter(|&v| Some(v) != self.variable)).collect()
    }
}

pub struct Context<'a> {
    pub(super) alphabet: Alphabet,
    pub(super) numbers: Numbers<'a>,
    pub(super) names: &'a Names,
}

impl<'a> Context<'a> {
    pub(super) fn new(
        periods: &'a mut Periods,
        names: &'a Names,
        order: Vec<usize>,
        side: Option<Side>,
    ) -> Context<'a> {
        Context { alphabet: Alphabet::new(order), numbers: Numbers::new(periods, side), names }
    }

    /// ln|f| of a rational function, as a sum of the logarithms of primes and irreducibles.
    pub(super) fn logarithm(&mut self, f: &Scalar) -> Result<Scalar> {
        let (mut number, mut terms) = (f.dominant_term(&self.alphabet.order).0, Vec::new());
        for (p, exponent) in self.alphabet.reciprocals.factors(f) {
            number = &number / &p.dominant_term(&self.alphabet.order).0.power(exponent);
            let symbol = Symbol::Logarithm(self.alphabet.absolute(&p));
            terms.push(&Scalar::symbol(symbol) * &exponent.into());
        }
        terms.push(self.numbers.periods.logarithm(&self.alphabet.absolute(&number))?);
        Ok(Scalar::sum(terms))
    }
}
