//! LLL reduction of an exact basis, steered by floating-point coordinates.

use crate::limits;

/// Lovász's constant.
const SWAP_BELOW: f64 = 0.9;
/// Just above a half, so that rounding errors cannot flip a coefficient back and forth.
const REDUCE_ABOVE: f64 = 0.51;
/// Rounding errors build up during a pass, so each starts afresh from the exact rows.
const MOST_PASSES: usize = 20;

/// Approximate coordinates of some rows along their normalised Gram–Schmidt vectors.
pub struct Triangle(Vec<Vec<f64>>);

impl Triangle {
    /// Reduces the rows and gives their coordinates, or `None` if machine numbers do not suffice.
    pub fn of_reduced(rows: &mut [Vec<i64>]) -> Option<Triangle> {
        for _ in 0..MOST_PASSES {
            let mut triangle = Triangle::new(rows)?;
            if triangle.reduce(rows)? == 0 {
                return Some(triangle);
            }
        }
        None
    }

    /// The modified Gram–Schmidt process.
    fn new(rows: &[Vec<i64>]) -> Option<Triangle> {
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(x, y)| x * y).sum::<f64>();
        let mut axes: Vec<Vec<f64>> = Vec::new();
        let mut triangle = vec![vec![0.0; rows.len()]; rows.len()];
        for (row, coordinates) in rows.iter().zip(&mut triangle) {
            limits::tick();
            let mut rest: Vec<f64> = row.iter().map(|&entry| entry as f64).collect();
            for (axis, coordinate) in axes.iter().zip(coordinates.iter_mut()) {
                *coordinate = dot(&rest, axis);
                subtract_multiple(&mut rest, *coordinate, axis);
            }
            let height = Some(dot(&rest, &rest).sqrt()).filter(|height| height.is_normal())?;
            coordinates[axes.len()] = height;
            axes.push(rest.iter().map(|x| x / height).collect());
        }
        Some(Triangle(triangle))
    }

    /// The squared distance of row k from the span of those before it.
    pub fn squared_height(&self, k: usize) -> f64 {
        self.0[k][k] * self.0[k][k]
    }

    /// For each row, the multiples of the earlier rows to add to get its Gram–Schmidt vector.
    pub fn orthogonaliser(&self) -> Vec<Vec<f64>> {
        let multiples = |k: usize| {
            limits::tick();
            let mut rest = self.0[k][..k].to_vec();
            for j in (0..k).rev() {
                let multiple = rest[j] / self.0[j][j];
                subtract_multiple(&mut rest[..j], multiple, &self.0[j]);
                rest[j] = -multiple;
            }
            rest
        };
        (0..self.0.len()).map(multiples).collect()
    }

    /// One pass of LLL, which gives the number of swaps.
    fn reduce(&mut self, rows: &mut [Vec<i64>]) -> Option<usize> {
        let (mut k, mut swaps) = (1, 0);
        while k < rows.len() {
            self.shorten(rows, k, k - 1)?;
            let overlap = self.0[k][k - 1];
            if self.squared_height(k) + overlap * overlap < SWAP_BELOW * self.squared_height(k - 1)
            {
                if swaps % 64 == 0 {
                    limits::tick();
                }
                rows.swap(k - 1, k);
                self.swap_with_previous(k);
                swaps += 1;
                k = (k - 1).max(1);
            } else {
                (0..k - 1).rev().try_for_each(|j| self.shorten(rows, k, j))?;
                k += 1;
            }
        }
        Some(swaps)
    }

    /// Subtracts the nearest multiple of row j from the later row k.
    #[inline]
    fn shorten(&mut self, rows: &mut [Vec<i64>], k: usize, j: usize) -> Option<()> {
        if self.0[k][j].abs() > REDUCE_ABOVE * self.0[j][j].abs() {
            let multiple = (self.0[k][j] / self.0[j][j]).round() as i64;
            let (earlier, later) = rows.split_at_mut(k);
            for (entry, other) in later[0].iter_mut().zip(&earlier[j]) {
                *entry = entry.checked_sub(other.checked_mul(multiple)?)?;
            }
            let (earlier, later) = self.0.split_at_mut(k);
            subtract_multiple(&mut later[0][..=j], multiple as f64, &earlier[j]);
        }
        Some(())
    }

    /// A Givens rotation of two axes makes the coordinates triangular again.
    fn swap_with_previous(&mut self, k: usize) {
        self.0.swap(k - 1, k);
        let (x, y) = (self.0[k - 1][k - 1], self.0[k - 1][k]);
        let length = (x * x + y * y).sqrt();
        let (cosine, sine) = (x / length, y / length);
        for row in &mut self.0[k - 1..] {
            let (x, y) = (row[k - 1], row[k]);
            (row[k - 1], row[k]) = (cosine * x + sine * y, cosine * y - sine * x);
        }
        self.0[k - 1][k] = 0.0;
    }
}

fn subtract_multiple(target: &mut [f64], multiple: f64, other: &[f64]) {
    target.iter_mut().zip(other).for_each(|(x, y)| *x -= multiple * y);
}
