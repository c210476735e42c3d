//! Integer relations among real numbers, by the integral form of the LLL algorithm.
//!
//! A relation found here is only a guess, which the caller proves or drops.

use dashu_int::IBig;
use dashu_int::ops::{Abs, DivEuclid};

use crate::limits;

/// Rows with their Gram–Schmidt data, in the notation of de Weger: `d[k]` is the Gram determinant
/// of the first k rows, and `lambda[k][j]` is `d[j + 1]` times the coefficient μ.
struct Basis {
    rows: Vec<Vec<IBig>>,
    d: Vec<IBig>,
    lambda: Vec<Vec<IBig>>,
}

impl Basis {
    fn new(rows: Vec<Vec<IBig>>) -> Basis {
        let (mut d, mut lambda) = (vec![IBig::ONE], Vec::<Vec<IBig>>::new());
        for (k, row) in rows.iter().enumerate() {
            lambda.push(Vec::new());
            for j in 0..=k {
                let dot: IBig = row.iter().zip(&rows[j]).map(|(a, b)| a * b).sum();
                let entry = (0..j)
                    .fold(dot, |u, i| (&d[i + 1] * u - &lambda[k][i] * &lambda[j][i]) / &d[i]);
                if j < k { lambda[k].push(entry) } else { d.push(entry) }
            }
        }
        Basis { rows, d, lambda }
    }

    fn shorten(&mut self, k: usize, j: usize) {
        let d = &self.d[j + 1];
        let quotient = ((&self.lambda[k][j] << 1) + d).div_euclid(d << 1);
        self.lambda[k][j] -= &quotient * d;
        for table in [&mut self.rows, &mut self.lambda] {
            let [row, other] = table.get_disjoint_mut([k, j]).expect("the rows differ");
            row.iter_mut().zip(other).for_each(|(a, b)| *a -= &quotient * &*b);
        }
    }

    /// Swaps row k with the one before it, if that shortens the basis enough.
    fn swap(&mut self, k: usize) -> bool {
        let (d, mu) = (&self.d, self.lambda[k][k - 1].clone());
        let shorter = (&d[k - 1] * &d[k + 1] + &mu * &mu) / &d[k];
        if &shorter * 4 >= &d[k] * 3 {
            return false;
        }
        self.rows.swap(k, k - 1);
        self.lambda.swap(k, k - 1);
        self.lambda[k - 1].pop();
        self.lambda[k].push(mu.clone());
        for row in &mut self.lambda[k + 1..] {
            let old = row[k].clone();
            row[k] = (&d[k + 1] * &row[k - 1] - &mu * &old) / &d[k];
            row[k - 1] = (&shorter * old + &mu * &row[k]) / &d[k + 1];
        }
        self.d[k] = shorter;
        true
    }
}

/// Small integers, none beyond `bound`, that combine numbers in fixed point to almost 0.
pub fn integer_relation(numbers: &[IBig], bound: i64) -> Option<Vec<i64>> {
    let size = numbers.len();
    let row = |(k, number): (usize, &IBig)| {
        (0..size).map(|j| IBig::from(u8::from(j == k))).chain([number.clone()]).collect()
    };
    let (mut basis, mut k) = (Basis::new(numbers.iter().enumerate().map(row).collect()), 1);
    while k < size {
        limits::tick();
        (0..k).rev().for_each(|j| basis.shorten(k, j));
        k = if basis.swap(k) { (k - 1).max(1) } else { k + 1 };
    }
    let small = |n: &IBig| i64::try_from(n).ok().filter(|_| n.abs() <= bound.into());
    basis.rows[0][..size].iter().map(small).collect()
}
