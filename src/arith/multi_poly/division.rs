//! Exact division by a nonzero polynomial. Most attempts fail, so they fail early.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use dashu_int::IBig;

use super::{Monomial, MultiPoly, Term};
use crate::arith::integer::exact_quotient;
use crate::limits::{self, Limit};

fn divide_term(dividend: &Term, divisor: &Term) -> Option<Term> {
    Some((dividend.0.quotient(&divisor.0)?, exact_quotient(&dividend.1, &divisor.1)?))
}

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
        let room = self.degrees().quotient(&divisor.degrees())?;
        let mut rest: BTreeMap<Monomial, IBig> = self.0.iter().cloned().collect();
        let mut quotient = Vec::new();
        while let Some(top) = rest.pop_last() {
            let (monomial, coefficient) = divide_term(&top, leading)?;
            let overlong = quotient.len() == self.0.len() + 64;
            if monomial < lowest || !monomial.divides(&room) || overlong && self.refutes(divisor) {
                return None;
            }
            for (m, c) in tail {
                match rest.entry(m.times(&monomial)) {
                    Entry::Vacant(entry) => drop(entry.insert(-(c * &coefficient))),
                    Entry::Occupied(mut entry) => {
                        *entry.get_mut() -= c * &coefficient;
                        if entry.get().is_zero() {
                            entry.remove();
                        }
                    }
                }
            }
            quotient.push((monomial, coefficient));
            if quotient.len().is_multiple_of(64) {
                limits::tick();
                limits::require(Limit::Terms, (quotient.len() + rest.len()) as f64);
            }
        }
        Some(MultiPoly(quotient))
    }

    /// Whether the values at one point show that this is no multiple of `divisor`.
    fn refutes(&self, divisor: &MultiPoly) -> bool {
        let mut random = fastrand::Rng::with_seed(0);
        let point: Vec<i64> =
            self.degrees().exponents().iter().map(|_| random.i64(2..999)).collect();
        let value = divisor.evaluate(&point);
        !value.is_zero() && exact_quotient(&self.evaluate(&point), &value).is_none()
    }

    /// The quotient by the greatest power of a primitive irreducible that divides this, up to the
    /// power `most`, and that power's exponent. `None` if the exponent is 0.
    pub fn divide_out(&self, irreducible: &MultiPoly, most: u32) -> Option<(MultiPoly, u32)> {
        if let [(monomial, _)] = irreducible.terms() {
            let variable = monomial.exponents().len() - 1;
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
