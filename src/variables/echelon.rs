//! A basis that is chosen among the vectors it is shown.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::arith::Scalar;
use crate::limits::{self, Limit};
use crate::linear::{Sparse, Sum};

/// The basis vectors are numbered from 0. Keeping them as they came, and not reduced, keeps the
/// coordinates of the others short.
pub struct Echelon<K> {
    /// By its last key, each reduced vector and its coordinates.
    rows: FxHashMap<K, (Sparse<K>, Sparse<u32>)>,
    entries: usize,
}

impl<K> Default for Echelon<K> {
    fn default() -> Self {
        Echelon { rows: FxHashMap::default(), entries: 0 }
    }
}

impl<K: Ord + Clone + Hash> Echelon<K> {
    /// The coordinates of a vector, and whether it has become the next basis vector.
    pub fn insert(&mut self, mut rest: Sparse<K>) -> (Sparse<u32>, bool) {
        let mut coordinates = Sum::default();
        while let Some((key, c)) = rest.last() {
            let Some((row, known)) = self.rows.get(key) else {
                let new = Sparse::unit(self.rows.len() as u32);
                let known = &new - &coordinates.finish();
                self.entries += rest.len() + known.len();
                limits::require(Limit::Terms, self.entries as f64 / 4.0);
                self.rows.insert(key.clone(), (rest, known));
                return (new, true);
            };
            let ratio: Scalar = c / &row[row.len() - 1].1;
            coordinates.add(known, &ratio);
            rest = rest.plus_multiple(row, &-&ratio);
        }
        (coordinates.finish(), false)
    }
}
