//! Products of long polynomials, one total degree at a time.
//!
//! Within a degree the first variable is implied, and the other exponents are the digits of a
//! place. Places add under multiplication and ascend as monomials descend. Sums are kept in an
//! array of all places if most will be used, and in a hash table otherwise. The highest digits are
//! fixed with the degree where that keeps the sums in the cache.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::mem::take;

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::{Monomial, MultiPoly, Term};
use crate::arith::integer::{self, small, tick_if_long};
use crate::limits::{self, Limit};

/// The longest array, and one that stays in the cache.
const MOST_PLACES: u64 = 1 << 19;
const FEW_PLACES: u64 = 1 << 15;
/// A pair of layers must be worth this many products of terms, on average.
const LEAST_WORK: usize = 32;

/// A degree and the first place of a block, in the order of the terms.
type Layer = (Reverse<u32>, u64);
type Placed<F> = (Layer, Vec<(u64, F)>);

trait Sum: Default + Clone + PartialEq + Into<IBig> {
    type Factor<'a>: Copy;
    fn factor(n: &IBig) -> Self::Factor<'_>;
    fn add_product(&mut self, a: Self::Factor<'_>, b: Self::Factor<'_>);
}

impl Sum for i128 {
    type Factor<'a> = i64;
    fn factor(n: &IBig) -> i64 {
        small(n).expect("the caller has measured the coefficients")
    }
    #[inline]
    fn add_product(&mut self, a: i64, b: i64) {
        *self += i128::from(a) * i128::from(b);
    }
}

impl Sum for IBig {
    type Factor<'a> = &'a IBig;
    fn factor(n: &IBig) -> &IBig {
        n
    }
    fn add_product(&mut self, a: &IBig, b: &IBig) {
        tick_if_long(a);
        *self += a * b;
    }
}

/// The base of each digit of a place, from the second variable on.
struct Bases(Vec<u64>);

impl Bases {
    fn place(&self, monomial: &Monomial) -> u64 {
        let digits = self.0.iter().enumerate().rev();
        digits.fold(0, |place, (v, base)| place * base + u64::from(monomial.exponent(v + 1)))
    }

    fn monomial(&self, degree: u32, mut place: u64) -> Monomial {
        let mut monomial = Monomial::default();
        for (v, base) in self.0.iter().enumerate().filter(|(_, base)| **base > 1) {
            monomial = monomial.with_exponent(v + 1, (place % base) as u32);
            place /= base;
        }
        monomial.with_exponent(0, degree - monomial.degree())
    }

    /// The terms of each layer, with their places in its block.
    fn layers<'a, S: Sum>(&self, f: &'a MultiPoly, block: u64) -> Vec<Placed<S::Factor<'a>>> {
        let mut layers: Vec<Placed<_>> = Vec::new();
        for (monomial, c) in &f.0 {
            let place = self.place(monomial);
            let layer = (Reverse(monomial.degree()), place - place % block);
            match layers.last_mut().filter(|last| last.0 == layer) {
                Some(last) => last.1.push((place % block, S::factor(c))),
                None => layers.push((layer, vec![(place % block, S::factor(c))])),
            }
        }
        layers
    }
}

/// The product, unless a place would not fit in a word.
pub fn by_places(f: &MultiPoly, g: &MultiPoly) -> Option<MultiPoly> {
    let degrees = f.degrees().times(&g.degrees()).exponents();
    let bases = Bases(degrees.iter().skip(1).map(|&d| u64::from(d) + 1).collect());
    let places = bases.0.iter().copied().try_fold(1, u64::checked_mul)?;
    let [a, b] = [f, g].map(|f| f.coefficient_bits().max().unwrap_or(0));
    let fits = a.max(b) < 64 && a + b + (f.0.len().min(g.0.len()).ilog2() as usize) < 126;
    let multiply = if fits { multiply::<i128> } else { multiply::<IBig> };
    Some(multiply(f, g, &bases, places))
}

fn multiply<S: Sum>(f: &MultiPoly, g: &MultiPoly, bases: &Bases, mut places: u64) -> MultiPoly {
    let (mut left, mut right) = (bases.layers::<S>(f, places), bases.layers::<S>(g, places));
    for base in bases.0.iter().rev() {
        if places <= FEW_PLACES || f.0.len() * g.0.len() < FEW_PLACES as usize {
            break;
        }
        let finer = [f, g].map(|f| bases.layers::<S>(f, places / base));
        let pairs = finer[0].len() * finer[1].len();
        if pairs > (f.0.len() * g.0.len() / LEAST_WORK).min(MOST_PLACES as usize) {
            break;
        }
        ([left, right], places) = (finer, places / base);
    }
    let mut pairs = BTreeMap::<Layer, Vec<_>>::new();
    for ((Reverse(d), p), s) in &left {
        limits::tick();
        for ((Reverse(e), q), t) in &right {
            pairs.entry((Reverse(d + e), p + q)).or_default().push((s, t));
        }
    }
    let (mut array, mut table) = (Vec::new(), FxHashMap::<u64, S>::default());
    let (mut product, zero) = (Vec::<Term>::new(), S::default());
    for (&(Reverse(degree), first), pairs) in &pairs {
        let work: usize = pairs.iter().map(|(s, t)| s.len() * t.len()).sum();
        let is_dense = places <= MOST_PLACES.min(16 * work as u64);
        if is_dense {
            array.resize(places as usize, S::default());
        }
        if work > 1 << 10 {
            limits::tick();
        }
        let rows = pairs.iter().flat_map(|&(s, t)| s.iter().map(move |term| (term, t)));
        for (count, (&(p, a), row)) in rows.enumerate() {
            if is_dense {
                let shifted = &mut array[p as usize..];
                row.iter().for_each(|&(q, b)| shifted[q as usize].add_product(a, b));
            } else {
                row.iter().for_each(|&(q, b)| table.entry(p + q).or_default().add_product(a, b));
            }
            if count % 64 == 63 {
                limits::tick();
                limits::require(Limit::Terms, table.len() as f64);
            }
        }
        let mut sums: Vec<(u64, S)> = table.drain().filter(|sum| sum.1 != zero).collect();
        sums.sort_unstable_by_key(|sum| sum.0);
        if is_dense {
            sums.extend((0..).zip(&mut array).filter(|s| *s.1 != zero).map(|(p, s)| (p, take(s))));
        }
        product.extend(
            sums.into_iter().map(|(p, sum)| (bases.monomial(degree, first + p), sum.into())),
        );
        let bits = product.last().map_or(0, |term| integer::bits(&term.1));
        limits::require_numbers(product.len() as f64, bits as f64);
    }
    MultiPoly(product)
}
