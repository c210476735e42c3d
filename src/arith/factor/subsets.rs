//! Zassenhaus's search for true factors among the products of lifted ones, fewest first.

use dashu_int::IBig;
use dashu_int::ops::RemEuclid;

use super::hensel::Lifted;
use crate::arith::int_poly::IntPoly;
use crate::arith::integer::{self, balanced_residue};
use crate::limits;

/// The irreducible factors of f.
pub fn recombine(mut f: IntPoly, mut lifted: Lifted) -> Vec<IntPoly> {
    let mut found = Vec::new();
    let mut size = 1;
    while 2 * size <= lifted.factors.len() {
        match Search::new(&f, &lifted).extend(&mut Vec::new(), size, 0) {
            Some(Split { chosen, factor, cofactor }) => {
                for &k in chosen.iter().rev() {
                    lifted.factors.remove(k);
                }
                found.push(factor);
                f = cofactor;
            }
            None => size += 1,
        }
    }
    found.push(f);
    found
}

struct Split {
    chosen: Vec<usize>,
    factor: IntPoly,
    cofactor: IntPoly,
}

struct Search<'a> {
    f: &'a IntPoly,
    lifted: &'a Lifted,
    /// lc(f) times the second coefficient of each factor, in units of 2⁻⁶⁴ of the modulus. These
    /// add when factors multiply, and for a true factor the sum is small.
    traces: Vec<u64>,
    tolerance: u64,
}

impl<'a> Search<'a> {
    fn new(f: &'a IntPoly, lifted: &'a Lifted) -> Search<'a> {
        let modulus = &lifted.modulus;
        let units = |n: IBig| u64::try_from((n << 64) / modulus).unwrap_or(u64::MAX);
        let trace = |g: &IntPoly| {
            units((f.leading() * &g.coefficients()[g.degree() - 1]).rem_euclid(modulus).into())
        };
        // By Cauchy, lc(f) times a root is below twice the largest coefficient.
        let bound = IBig::from(f.degree()) << (f.bits() + 1);
        let tolerance = units(bound).saturating_add(lifted.factors.len() as u64 + 1);
        Search { f, lifted, traces: lifted.factors.iter().map(trace).collect(), tolerance }
    }

    /// Tries every way to choose `missing` more factors after those already chosen.
    fn extend(&self, chosen: &mut Vec<usize>, missing: usize, trace: u64) -> Option<Split> {
        if missing == 0 {
            return self.attempt(chosen);
        }
        if missing == 3 {
            limits::tick();
        }
        for k in chosen.last().map_or(0, |last| last + 1)..=self.traces.len() - missing {
            let trace = trace.wrapping_add(self.traces[k]);
            if missing > 1 || trace.min(trace.wrapping_neg()) <= self.tolerance {
                chosen.push(k);
                if let Some(split) = self.extend(chosen, missing - 1, trace) {
                    return Some(split);
                }
                chosen.pop();
            }
        }
        None
    }

    fn attempt(&self, chosen: &[usize]) -> Option<Split> {
        let Search { f, lifted, .. } = *self;
        let constant = chosen.iter().fold(f.leading().clone(), |product, &k| {
            balanced_residue(&(product * &lifted.factors[k].coefficients()[0]), &lifted.modulus)
        });
        if constant.is_zero() {
            return None;
        }
        integer::exact_quotient(&(f.leading() * &f.coefficients()[0]), &constant)?;
        let factor = lifted.candidate(f, chosen);
        let cofactor = f.exact_quotient(&factor)?;
        Some(Split { chosen: chosen.to_vec(), factor, cofactor })
    }
}
