//! Exact division by a nonzero polynomial. Most attempts fail, so they fail early.

use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use dashu_int::IBig;

use super::{Monomial, MultiPoly, Term};
use crate::arith::integer::{exact_quotient, small};
use crate::limits::{self, Limit};

fn divide_term(dividend: &Term, divisor: &Term) -> Option<Term> {
    Some((dividend.0.quotient(&divisor.0)?, exact_quotient(&dividend.1, &divisor.1)?))
}

/// The product of a term of the divisor's tail and one of the quotient, and their indices.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Next(Monomial, usize, usize);

impl MultiPoly {
    pub fn exact_quotient(&self, divisor: &MultiPoly) -> Option<MultiPoly> {
        let (leading, tail) = divisor.0.split_first()?;
        let Some(trailing) = tail.last() else {
            let terms = self.0.iter().map(|term| divide_term(term, leading));
            return terms.collect::<Option<_>>().map(MultiPoly);
        };
        let Some(first) = self.0.first() else { return Some(MultiPoly::default()) };
        divide_term(first, leading)?;
        let (lowest, _) = divide_term(self.0.last()?, trailing)?;
        self.divide_by_heap(divisor, &lowest)
    }

    /// Johnson's division. The dividend is merged with the products of the quotient and each term
    /// of the divisor's tail. Only the next of each is held, so a failure costs nothing in advance.
    fn divide_by_heap(&self, divisor: &MultiPoly, lowest: &Monomial) -> Option<MultiPoly> {
        let (leading, tail) = divisor.0.split_first()?;
        let mut dividend = self.0.iter().peekable();
        let mut quotient: Vec<Term> = Vec::new();
        let mut heap = BinaryHeap::<Next>::with_capacity(tail.len());
        // The terms of the tail that have met all of the quotient so far.
        let mut waiting: Vec<usize> = (0..tail.len()).collect();
        loop {
            let own = dividend.next_if(|term| heap.peek().is_none_or(|next| term.0 >= next.0));
            let Some(monomial) = own.map(|term| &term.0).or(heap.peek().map(|next| &next.0)) else {
                return Some(MultiPoly(quotient));
            };
            let monomial = monomial.clone();
            let (mut rest, mut short) = (own.map_or(IBig::ZERO, |term| term.1.clone()), 0_i128);
            while let Some(mut next) = heap.peek_mut().filter(|next| next.0 == monomial) {
                let Next(_, t, q) = *next;
                let (a, b) = (&tail[t].1, &quotient[q].1);
                let product = small(a).zip(small(b)).map(|(a, b)| i128::from(a) * i128::from(b));
                match product.and_then(|product| short.checked_sub(product)) {
                    Some(difference) => short = difference,
                    None => rest -= a * b,
                }
                match quotient.get(q + 1) {
                    Some(term) => *next = Next(tail[t].0.times(&term.0), t, q + 1),
                    None => waiting.push(PeekMut::pop(next).1),
                }
            }
            rest += IBig::from(short);
            if rest.is_zero() {
                continue;
            }
            let term = divide_term(&(monomial, rest), leading)?;
            if term.0 < *lowest || quotient.len() == self.0.len() + 64 && self.refutes(divisor) {
                return None;
            }
            heap.extend(
                waiting.drain(..).map(|t| Next(tail[t].0.times(&term.0), t, quotient.len())),
            );
            quotient.push(term);
            if quotient.len().is_multiple_of(256) {
                limits::tick();
                limits::require(Limit::Terms, quotient.len() as f64);
            }
        }
    }

    /// Whether the values at one point show that this is no multiple of `divisor`.
    fn refutes(&self, divisor: &MultiPoly) -> bool {
        let mut random = fastrand::Rng::with_seed(0);
        let length = self.degrees().length().max(divisor.degrees().length());
        let point: Vec<i64> = (0..length).map(|_| random.i64(2..999)).collect();
        let value = divisor.evaluate(&point);
        !value.is_zero() && exact_quotient(&self.evaluate(&point), &value).is_none()
    }

    /// The quotient by the greatest power of a primitive irreducible that divides this, up to the
    /// power `most`, and that power's exponent. `None` if the exponent is 0.
    pub fn divide_out(&self, irreducible: &MultiPoly, most: u32) -> Option<(MultiPoly, u32)> {
        if let [(monomial, _)] = irreducible.terms() {
            let variable = monomial.length() - 1;
            let exponent = self.0.iter().rev().try_fold(most, |least, (m, _)| {
                Some(m.exponent(variable).min(least)).filter(|&least| least > 0)
            })?;
            return Some((self.exact_quotient(&irreducible.pow(exponent))?, exponent));
        }
        let mut found: Option<(MultiPoly, u32)> = None;
        for exponent in 1..=most {
            match found.as_ref().map_or(self, |(rest, _)| rest).exact_quotient(irreducible) {
                Some(quotient) => found = Some((quotient, exponent)),
                None => break,
            }
        }
        found
    }
}
