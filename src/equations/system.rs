//! A system P(ε)·y = b(ε) that is solved block by block at ε = 0. One equation is a system of one
//! row, and an exact solution is a series of one order.

use std::collections::BTreeSet;

use super::block::{Block, Entry, Order};
use super::constants::Solution;
use crate::arith::Scalar;
use crate::closure::{Closure, Element};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits;
use crate::linear::Sum;

pub struct System {
    /// From ε⁰ up. On the diagonal of the first, the highest derivative has the coefficient 1.
    orders: Vec<Order>,
    /// Each after those whose unknowns it needs at ε = 0.
    pub blocks: Vec<Block>,
}

/// Row i with all the unsolved rows whose unknowns it needs, directly or not.
fn needed(i: usize, rows: &Order, is_solved: &[bool]) -> Vec<usize> {
    let (mut needed, mut waiting) = (BTreeSet::from([i]), vec![i]);
    while let Some(row) = waiting.pop() {
        let columns = rows[row].iter().map(|entry| entry.column);
        waiting.extend(columns.filter(|&column| !is_solved[column] && needed.insert(column)));
    }
    needed.into_iter().collect()
}

impl System {
    pub fn new(orders: Vec<Order>, unknown: &str, closure: &mut Closure) -> Result<System> {
        let (rows, mut blocks) = (&orders[0], Vec::new());
        let mut is_solved = vec![false; rows.len()];
        while let Some(first) = is_solved.iter().position(|is_solved| !is_solved) {
            limits::tick();
            // In the least of these sets, every row needs all the others.
            let sets =
                needed(first, rows, &is_solved).into_iter().map(|i| needed(i, rows, &is_solved));
            let block = sets.min_by_key(Vec::len).expect("a row needs itself");
            block.iter().for_each(|&i| is_solved[i] = true);
            blocks.push(Block::new(rows, block, unknown, closure)?);
        }
        Ok(System { orders, blocks })
    }

    /// `right` less row i of P·y, at the last of the orders of y that are given.
    fn defect(
        &self,
        i: usize,
        right: &Element,
        y: &[Vec<Element>],
        closure: &mut Closure,
    ) -> Result<Element> {
        let (mut sum, minus) = (Sum::default(), -&Scalar::ONE);
        sum.add(right, &Scalar::ONE);
        for (rows, y) in self.orders.iter().zip(y.iter().rev()) {
            for Entry { column, derivative, coefficient } in &rows[i] {
                limits::tick();
                let derived = (0..*derivative)
                    .fold(None, |f, _| Some(closure.derive(f.as_ref().unwrap_or(&y[*column]))));
                let f = derived.as_ref().unwrap_or(&y[*column]);
                match coefficient.as_scalar() {
                    Some(factor) => sum.add(f, &-&factor),
                    None => sum.add(&closure.multiply(coefficient, f)?, &minus),
                }
            }
        }
        Ok(sum.finish())
    }

    /// Adds the next order to a solution, with new constants. `right` is that order of b.
    pub fn extend(&self, y: &mut Solution, right: &[Element], closure: &mut Closure) -> Result<()> {
        let last = y.orders.len();
        y.orders.push(vec![Element::zero(); right.len()]);
        // Constants are numbered by rows, whatever the sequence of the blocks.
        let mut by_rows: Vec<_> = self.blocks.iter().collect();
        by_rows.sort_by_key(|block| block.rows[0]);
        let mut general = vec![Element::zero(); right.len()];
        for block in by_rows {
            for solution in &block.kernel {
                let constant = y.new_constant();
                for (&i, entry) in block.rows.iter().zip(solution) {
                    general[i] = &general[i] + &entry.scale(&constant);
                }
            }
        }
        for block in &self.blocks {
            let sources = block.rows.iter().map(|&i| self.defect(i, &right[i], &y.orders, closure));
            let sources = sources.collect::<Result<Vec<_>>>()?;
            for (&i, particular) in block.rows.iter().zip(block.solve(&sources, closure)?) {
                y.orders[last][i] = &particular + &general[i];
            }
        }
        Ok(())
    }

    /// Substitutes a solution back. `right` has the same orders.
    pub fn check(&self, y: &Solution, right: &[Vec<Element>], closure: &mut Closure) -> Result<()> {
        for (k, right) in right.iter().enumerate().take(y.orders.len()) {
            for (i, right) in right.iter().enumerate() {
                if !self.defect(i, right, &y.orders[..=k], closure)?.is_zero() {
                    return Err(Diagnostic::error("what was found does not solve the equation")
                        .hint("this is a fault of `idr`; please report it"));
                }
            }
        }
        Ok(())
    }
}
