//! An exact proof that no short vector of a lattice involves the last rows of its basis.
//!
//! Let cᵢ be row i plus any real combination of the earlier rows. If the last row that a lattice
//! vector involves is row k, the vector is Σ xᵢcᵢ with xₖ a nonzero integer. If also the cosines
//! between the d vectors cᵢ are at most ε/d in size, then ‖Σ xᵢcᵢ‖² ≥ (1 − ε)·Σ xᵢ²‖cᵢ‖², which is
//! at least (1 − ε)·‖cₖ‖². Unlike exact Gram–Schmidt vectors, this needs only short numbers.

use dashu_int::IBig;

use crate::limits;

/// 1/ε.
const SLACK: usize = 16;
/// The cᵢ are held in fixed point, with this many bits after the point.
const FRACTION_BITS: usize = 36;

/// Whether every vector of squared length at most `bound` is proved to lie in the span of the rows
/// before `first`. `multiples` proposes the cᵢ; if it is wrong, the proof merely fails.
pub fn are_needless(rows: &[Vec<i64>], first: usize, multiples: &[Vec<f64>], bound: u64) -> bool {
    let vectors = (0..rows.len()).map(|k| combination(&rows[k], &rows[..k], &multiples[k]));
    let Some(vectors) = vectors.collect::<Option<Vec<_>>>() else { return false };
    let squares: Vec<IBig> = vectors.iter().map(|c| dot(c, c)).collect();
    let threshold = (IBig::from(bound) * SLACK) << (2 * FRACTION_BITS);
    let is_nearly_orthogonal = |i: usize, j: usize| {
        (dot(&vectors[i], &vectors[j]) * (SLACK * rows.len())).pow(2) <= &squares[i] * &squares[j]
    };
    squares[first..].iter().all(|square| square * (SLACK - 1) > threshold)
        && (0..rows.len()).all(|i| {
            limits::tick();
            (0..i).all(|j| is_nearly_orthogonal(i, j))
        })
}

/// A row plus about the given multiples of earlier ones, in fixed point, unless that overflows.
fn combination(row: &[i64], earlier: &[Vec<i64>], multiples: &[f64]) -> Option<Vec<i128>> {
    limits::tick();
    let mut sum: Vec<i128> = row.iter().map(|&entry| i128::from(entry) << FRACTION_BITS).collect();
    for (other, multiple) in earlier.iter().zip(multiples) {
        let multiple = (multiple * (1u64 << FRACTION_BITS) as f64) as i64;
        for (total, &entry) in sum.iter_mut().zip(other) {
            *total = total.checked_add(i128::from(multiple) * i128::from(entry))?;
        }
    }
    Some(sum)
}

fn dot(a: &[i128], b: &[i128]) -> IBig {
    let pairs = || a.iter().zip(b);
    let short = pairs().try_fold(0i128, |sum, (x, &y)| sum.checked_add(x.checked_mul(y)?));
    short.map_or_else(|| pairs().map(|(&x, &y)| IBig::from(x) * y).sum(), IBig::from)
}
