//! The dimension of the span of normal forms.

use std::collections::{BTreeMap, BTreeSet};

use crate::arith::Scalar;
use crate::limits;
use crate::linear::Sparse;

pub fn rank<K: Ord + Clone>(vectors: impl IntoIterator<Item = Sparse<K>>) -> usize {
    let mut rows = BTreeMap::<K, Sparse<K>>::new();
    for mut vector in vectors {
        while let Some((key, c)) = vector.last().cloned() {
            limits::tick();
            let Some(row) = rows.get(&key) else {
                rows.insert(key, vector.scale(&c.inverse()));
                break;
            };
            vector = &vector - &row.scale(&c);
        }
    }
    rows.len()
}

/// Over Q, for numbers without parameters.
pub fn dimension(numbers: &[Scalar]) -> usize {
    let divisors: BTreeSet<_> = numbers.iter().filter_map(Scalar::symbol_denominator).collect();
    let common = divisors.iter().fold(Scalar::ONE, |product, divisor| &product * divisor);
    rank(numbers.iter().map(|number| (number * &common).terms().iter().cloned().collect()))
}
