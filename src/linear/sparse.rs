//! Finite linear combinations.
//!
//! Canonical form: keys ascend strictly and no coefficient is zero.

use std::ops::{Add, Deref, Neg, Sub};

use smallvec::SmallVec;

use crate::arith::Scalar;
use crate::limits::{self, Limit};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sparse<K>(Terms<K>);

/// Most vectors are a single term, which then needs no allocation.
type Terms<K> = SmallVec<[(K, Scalar); 1]>;

impl<K> Default for Sparse<K> {
    fn default() -> Self {
        Sparse(Terms::new())
    }
}

impl<K: Ord + Clone> Sparse<K> {
    pub fn zero() -> Self {
        Sparse::default()
    }

    pub fn term(key: K, coefficient: Scalar) -> Self {
        Sparse(if coefficient.is_zero() {
            Terms::new()
        } else {
            Terms::from_buf([(key, coefficient)])
        })
    }

    pub fn unit(key: K) -> Self {
        Sparse::term(key, Scalar::ONE)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn coefficient(&self, key: &K) -> Scalar {
        self.0.binary_search_by(|(k, _)| k.cmp(key)).map_or(Scalar::ZERO, |i| self.0[i].1.clone())
    }

    /// The factor by which this is a multiple of `key`, if it is one.
    pub fn multiple_of(&self, key: &K) -> Option<Scalar> {
        match &self.0[..] {
            [] => Some(Scalar::ZERO),
            [(only, coefficient)] if only == key => Some(coefficient.clone()),
            _ => None,
        }
    }

    pub fn scale(&self, factor: &Scalar) -> Self {
        if factor.is_zero() {
            return Sparse::zero();
        }
        limits::require_numbers(self.0.len() as f64, factor.bits() as f64 - 1.0);
        Sparse(self.0.iter().map(|(key, c)| (key.clone(), c * factor)).collect())
    }

    pub fn map_coefficients(&self, map: impl Fn(&Scalar) -> Scalar) -> Self {
        self.0.iter().map(|(key, c)| (key.clone(), map(c))).collect()
    }

    /// self + factor·other, by merging.
    pub fn plus_multiple(&self, other: &Self, factor: &Scalar) -> Self {
        let (mut sum, mut ours) =
            (Terms::with_capacity(self.len() + other.len()), self.iter().peekable());
        for (key, c) in other.iter() {
            sum.extend(std::iter::from_fn(|| ours.next_if(|own| own.0 < *key).cloned()));
            let term = c * factor;
            let term = ours.next_if(|own| own.0 == *key).map_or(term.clone(), |own| &own.1 + &term);
            sum.extend((!term.is_zero()).then(|| (key.clone(), term)));
        }
        sum.extend(ours.cloned());
        Sparse(sum)
    }

    pub fn map_keys<L: Ord + Clone>(&self, mut map: impl FnMut(&K) -> L) -> Sparse<L> {
        self.0.iter().map(|(key, c)| (map(key), c.clone())).collect()
    }
}

impl<K> Deref for Sparse<K> {
    type Target = [(K, Scalar)];
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<K: Ord + Clone> FromIterator<(K, Scalar)> for Sparse<K> {
    fn from_iter<I: IntoIterator<Item = (K, Scalar)>>(terms: I) -> Self {
        let (mut sum, terms) = (Sum::default(), terms.into_iter());
        sum.terms.reserve(terms.size_hint().0.min(FIRST_COLLECTION as usize));
        terms.for_each(|(key, coefficient)| sum.push(key, coefficient));
        sum.finish()
    }
}

impl<K: Ord + Clone> Add for &Sparse<K> {
    type Output = Sparse<K>;
    fn add(self, other: &Sparse<K>) -> Sparse<K> {
        self.iter().chain(other.iter()).cloned().collect()
    }
}

impl<K: Ord + Clone> Sub for &Sparse<K> {
    type Output = Sparse<K>;
    fn sub(self, other: &Sparse<K>) -> Sparse<K> {
        self.iter().cloned().chain(other.iter().map(|(key, c)| (key.clone(), -c))).collect()
    }
}

impl<K: Ord + Clone> Neg for &Sparse<K> {
    type Output = Sparse<K>;
    fn neg(self) -> Sparse<K> {
        Sparse(self.iter().map(|(key, c)| (key.clone(), -c)).collect())
    }
}

/// A linear combination being added up. Terms are appended, and collected whenever their number
/// has doubled, so memory stays proportional to the result. The term limit is enforced here.
pub struct Sum<K> {
    terms: Terms<K>,
    in_order: bool,
    /// The size of `terms`, with long coefficients counted as several terms.
    load: u64,
    collect_at: u64,
}

const FIRST_COLLECTION: u64 = 1 << 12;

impl<K> Default for Sum<K> {
    fn default() -> Self {
        Sum { terms: Terms::new(), in_order: true, load: 0, collect_at: FIRST_COLLECTION }
    }
}

#[inline]
fn load(coefficient: &Scalar) -> u64 {
    1 + coefficient.bits() / 512
}

impl<K: Ord + Clone> Sum<K> {
    #[inline]
    pub fn push(&mut self, key: K, coefficient: Scalar) {
        if coefficient.is_zero() {
            return;
        }
        self.in_order = self.in_order && self.terms.last().is_none_or(|(last, _)| *last < key);
        self.load += load(&coefficient);
        self.terms.push((key, coefficient));
        if self.load > self.collect_at {
            self.collect();
            let headroom = (limits::current().limits.terms / 4).max(FIRST_COLLECTION);
            self.collect_at = self.load + self.load.clamp(FIRST_COLLECTION, headroom);
        }
    }

    pub fn add(&mut self, vector: &[(K, Scalar)], factor: &Scalar) {
        vector.iter().for_each(|(key, c)| self.push(key.clone(), c * factor));
    }

    /// The terms so far, like ones not yet collected.
    pub fn terms(&self) -> &[(K, Scalar)] {
        &self.terms
    }

    fn collect(&mut self) {
        if !self.in_order {
            // A stable sort merges the ascending runs that shuffles arrive in.
            self.terms.sort_by(|a, b| a.0.cmp(&b.0));
            self.terms.dedup_by(|later, first| {
                let alike = later.0 == first.0;
                if alike {
                    first.1 += &later.1;
                }
                alike
            });
            self.terms.retain(|(_, coefficient)| !coefficient.is_zero());
            self.load = self.terms.iter().map(|(_, coefficient)| load(coefficient)).sum();
            self.in_order = true;
        }
        limits::require(Limit::Terms, self.load as f64);
        // Reading the clock would dominate a small sum.
        if self.terms.capacity() > 64 {
            limits::tick();
        }
    }

    pub fn finish(mut self) -> Sparse<K> {
        self.collect();
        if self.terms.capacity() > 2 * self.terms.len() + 4 {
            self.terms.shrink_to_fit();
        }
        Sparse(self.terms)
    }
}
