//! Integer lattices that shrink without losing a short vector.
//!
//! Floating point only proposes steps. The basis changes by exact row operations, and a row is
//! dropped on an exact certificate, so rounding can cost time but never a vector. The only
//! floating-point operations are those that IEEE 754 fixes, so all platforms take the same steps.

mod certificate;
mod reduction;
#[cfg(test)]
mod tests;

use reduction::Triangle;

/// The integer combinations of some independent rows.
pub struct Lattice {
    rows: Vec<Vec<i64>>,
}

impl Lattice {
    /// The vectors whose entries are all multiples of `step`.
    pub fn cubic(dimension: usize, step: i64) -> Lattice {
        let row = |i| (0..dimension).map(|j| if i == j { step } else { 0 }).collect();
        Lattice { rows: (0..dimension).map(row).collect() }
    }

    pub fn rows(&self) -> &[Vec<i64>] {
        &self.rows
    }

    /// Gives each row one more entry, which counts only modulo `modulus`.
    pub fn add_column(&mut self, entries: &[i64], modulus: i64) {
        let mut wrap = vec![0; self.rows[0].len()];
        wrap.push(modulus);
        self.rows.iter_mut().zip(entries).for_each(|(row, &entry)| row.push(entry));
        self.rows.insert(0, wrap);
    }

    /// Passes to a sublattice that still has every vector of squared length at most `bound`.
    /// Gives `None` if machine numbers do not suffice to reduce the basis.
    pub fn keep_short(&mut self, bound: u64) -> Option<()> {
        let triangle = Triangle::of_reduced(&mut self.rows)?;
        // The margin leaves room for what the certificate gives away.
        let is_long = |&k: &usize| triangle.squared_height(k) > 1.1 * bound as f64;
        if let Some(first) = (0..self.rows.len()).rev().take_while(is_long).last()
            && certificate::are_needless(&self.rows, first, &triangle.orthogonaliser(), bound)
        {
            self.rows.truncate(first);
        }
        Some(())
    }
}
