//! Van Hoeij's search for true factors among the products of lifted ones, by lattice reduction.
//!
//! A true factor is a vector of zeros and ones that selects modular factors. Each coefficient of
//! their logarithmic derivatives gives a sum that such a vector makes small. These sums become
//! columns of a lattice, which always holds a short vector for every irreducible factor.
//!
//! So modular factors that no row of the basis tells apart belong to the same irreducible factor.
//! If the product of such a class divides f, that proves it irreducible.

use std::collections::BTreeMap;

use dashu_int::IBig;
use dashu_int::ops::RemEuclid;

use super::hensel::Lifted;
use super::lattice::Lattice;
use super::log_derivative;
use crate::arith::int_poly::IntPoly;
use crate::arith::integer;
use crate::arith::mod_poly::{ModPoly, PrimeField};
use crate::limits::{self, Limit};

/// The bits in a column: few enough to leave reduction about half the precision of an `f64`.
const COLUMN_BITS: usize = 30;

/// The irreducible factors of f, given those in `field`, or `None` if the lattice outgrows machine
/// numbers.
pub fn recombine(f: &IntPoly, field: PrimeField, factors: &[ModPoly]) -> Option<Vec<IntPoly>> {
    let mut knapsack = Knapsack::new(factors.len());
    let mut bounds: Vec<_> = log_derivative::coefficient_bits(f).into_iter().enumerate().collect();
    bounds.sort_by_key(|&(_, bits)| bits);
    // No proof here needs Mignotte's bound, and far less precision usually does.
    let mut precision = f.bits() + 2 * COLUMN_BITS;
    loop {
        limits::require_numbers((f.degree() as f64) * factors.len() as f64, precision as f64);
        let lifted = Lifted::new(f, field, factors, precision);
        if let Some(found) = knapsack.solution(f, &lifted) {
            return Some(found);
        }
        let derivatives = log_derivative::of_factors(f, &lifted);
        for &(degree, bound) in &bounds {
            let spare_bits = (integer::bits(&lifted.modulus) - 1).saturating_sub(bound);
            for shift in (COLUMN_BITS..=spare_bits).step_by(COLUMN_BITS) {
                limits::tick();
                let column = digits(&derivatives, degree, shift, &lifted.modulus);
                let Some(sums) = knapsack.telling_sums(&column) else { break };
                knapsack.require_small(&sums)?;
                if let Some(found) = knapsack.solution(f, &lifted) {
                    return Some(found);
                }
            }
        }
        precision *= 2;
    }
}

/// One coefficient of each polynomial times 2^shift/modulus, rounded, modulo 2^COLUMN_BITS.
fn digits(polynomials: &[IntPoly], degree: usize, shift: usize, modulus: &IBig) -> Vec<i64> {
    let digit = |g: &IntPoly| {
        let Some(c) = g.coefficients().get(degree) else { return 0 };
        let rounded = ((IBig::from(c.rem_euclid(modulus)) << shift) + (modulus >> 1)) / modulus;
        rounded % (1i64 << COLUMN_BITS)
    };
    polynomials.iter().map(digit).collect()
}

struct Knapsack {
    /// A row is `weight` times a multiple of each modular factor, then a sum for each column.
    lattice: Lattice,
    factor_count: usize,
    /// Twice the most that a true factor can sum to in a column. That is 1 for the coefficient
    /// itself, and a half for rounding each digit.
    weight: i64,
    /// At least the squared length of the vector of any true factor.
    bound: u64,
}

impl Knapsack {
    fn new(factor_count: usize) -> Knapsack {
        limits::require(Limit::Terms, (factor_count as f64).powi(2) / 2.0);
        let weight = factor_count as i64 + 2;
        let bound = (weight as u64).pow(2).saturating_mul(factor_count as u64);
        Knapsack { lattice: Lattice::cubic(factor_count, weight), factor_count, weight, bound }
    }

    /// What each row sums to in a column, unless they are all as small as true factors make them.
    fn telling_sums(&self, column: &[i64]) -> Option<Vec<i64>> {
        let half = 1 << (COLUMN_BITS - 1);
        let mut is_telling = false;
        let sum = |row: &Vec<i64>| {
            let (mut sum, mut noise) = (0, 0);
            for (entry, &digit) in row.iter().zip(column) {
                let multiple = i128::from(entry / self.weight);
                sum += multiple * i128::from(digit);
                noise += 2 * multiple.abs();
            }
            let balanced = (sum + half).rem_euclid(2 * half) - half;
            is_telling |= balanced.abs() > noise;
            balanced as i64
        };
        let sums = self.lattice.rows().iter().map(sum).collect();
        is_telling.then_some(sums)
    }

    fn require_small(&mut self, sums: &[i64]) -> Option<()> {
        self.lattice.add_column(sums, 1 << COLUMN_BITS);
        self.bound = self.bound.saturating_add((self.weight as u64).pow(2).div_ceil(4));
        self.lattice.keep_short(self.bound)
    }

    /// The classes of modular factors that no row tells apart.
    fn classes(&self) -> Vec<Vec<usize>> {
        let mut classes: BTreeMap<Vec<i64>, Vec<usize>> = BTreeMap::new();
        for k in 0..self.factor_count {
            let multiples = self.lattice.rows().iter().map(|row| row[k]).collect();
            classes.entry(multiples).or_default().push(k);
        }
        classes.into_values().collect()
    }

    /// The factors of f, if each class gives one.
    fn solution(&self, f: &IntPoly, lifted: &Lifted) -> Option<Vec<IntPoly>> {
        let mut classes = self.classes();
        // The vectors of the true factors are independent, so this many cannot all be true.
        if classes.len() > self.lattice.rows().len() {
            return None;
        }
        // The largest factor would need the most precision, so it is left as the last quotient.
        let degree = |&k: &usize| lifted.factors[k].degree();
        classes.sort_by_cached_key(|class| class.iter().map(degree).sum::<usize>());
        classes.pop();
        let (mut found, mut rest) = (Vec::new(), f.clone());
        for class in &classes {
            limits::tick();
            let factor = lifted.candidate(&rest, class);
            rest = rest.exact_quotient(&factor)?;
            found.push(factor);
        }
        found.push(rest);
        Some(found)
    }
}
