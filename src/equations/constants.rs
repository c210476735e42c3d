//! The constants of integration in a solution, and the linear equations that fix them.

use std::collections::{BTreeMap, BTreeSet};

use crate::arith::{Arbitrary, Scalar};
use crate::closure::Element;
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::linear::Sparse;
use crate::{limits, numeric};

/// Values of pending constants, by their numbers.
pub type Values = BTreeMap<usize, Scalar>;

/// It is linear in its pending constants.
#[derive(Clone, Default)]
pub struct Solution {
    /// For each power of ε from the lowest, the entries of the vector.
    pub orders: Vec<Vec<Element>>,
    /// The numbers of the constants that are still pending.
    pub pending: BTreeSet<usize>,
    /// How many there have been.
    pub constants: usize,
}

/// Coefficients by the numbers of pending constants, and the rest under 0.
type Linear = Sparse<usize>;

fn linear(scalar: &Scalar) -> Option<Linear> {
    let parts = scalar.by_constants(Arbitrary::is_pending)?.into_iter();
    let term = |(powers, coefficient): (Vec<(Arbitrary, i64)>, Scalar)| match powers[..] {
        [] => Some((0, coefficient)),
        [(constant, 1)] => Some((constant.number(), coefficient)),
        _ => None,
    };
    parts.map(term).collect()
}

fn combination(form: &[(usize, Scalar)], values: &Values) -> Scalar {
    Scalar::sum(form.iter().map(|(number, coefficient)| match values.get(number) {
        Some(value) => coefficient * value,
        None if *number == 0 => coefficient.clone(),
        None => coefficient * &Arbitrary::Pending(*number).into(),
    }))
}

/// The values that make all of these scalars 0. The latest constants are fixed first.
pub fn fix_constants(equations: &[Scalar]) -> Result<Values> {
    // Each row has the coefficient 1 at its own constant, which no other row holds.
    let mut rows: Vec<(usize, Linear)> = Vec::new();
    let eliminate =
        |form: &Linear, (pivot, row): &(usize, Linear)| form - &row.scale(&form.coefficient(pivot));
    for equation in equations {
        limits::tick();
        let form = linear(equation).ok_or_else(|| {
            Diagnostic::error("this condition is not linear in the unknown").hint(
                "give sums of multiples of values such as `E(y)`, `E(D(y), 1)` or `Int(y, 0, 1)`",
            )
        })?;
        let form = rows.iter().fold(form, |form, row| eliminate(&form, row));
        let Some((pivot, coefficient)) = form.last() else { continue };
        if numeric::is_nonzero(coefficient) != Some(true) {
            return Err(Diagnostic::error(
                "cannot decide whether this condition says anything new",
            )
            .hint("that depends on a number whose digits vanish as far as they were computed")
            .caused_by(Cause::Undecided));
        } else if *pivot == 0 {
            return Err(Diagnostic::error("the conditions contradict each other or the equation")
                .hint("no solution meets this one together with the others")
                .caused_by(Cause::Contradiction));
        }
        let row = (*pivot, form.scale(&coefficient.inverse()));
        rows.iter_mut().for_each(|other| other.1 = eliminate(&other.1, &row));
        rows.push(row);
    }
    let value = |(pivot, row): &(usize, Linear)| {
        (*pivot, combination(&(&Linear::unit(*pivot) - row), &Values::new()))
    };
    Ok(rows.iter().map(value).collect())
}

impl Solution {
    pub fn new_constant(&mut self) -> Scalar {
        self.constants += 1;
        self.pending.insert(self.constants);
        Arbitrary::Pending(self.constants).into()
    }

    pub fn substitute(&mut self, values: &Values) {
        let is_given = |own: &Arbitrary| own.is_pending() && values.contains_key(&own.number());
        let changes = |c: &Scalar| c.arbitrary_constants().iter().any(is_given);
        for entry in self.orders.iter_mut().flatten() {
            if entry.iter().any(|term| changes(&term.1)) {
                *entry = entry.map_coefficients(|c| match changes(c) {
                    true => combination(&linear(c).expect("a solution is linear"), values),
                    false => c.clone(),
                });
            }
        }
        self.pending.retain(|number| !values.contains_key(number));
    }

    /// Calls the pending constants `C(k)`, with k beyond those that it has and beyond `taken`.
    pub fn name_constants(&mut self, taken: usize) {
        if self.pending.is_empty() {
            return;
        }
        let coefficients = self.orders.iter().flatten().flat_map(|entry| entry.iter());
        let (pending, named): (BTreeSet<_>, BTreeSet<_>) = coefficients
            .flat_map(|term| term.1.arbitrary_constants())
            .partition(|constant| constant.is_pending());
        let first = named.last().map_or(0, |last| last.number()).max(taken) + 1;
        let names = (first..).map(|number| Arbitrary::Named(number).into());
        self.substitute(&pending.iter().map(|own| own.number()).zip(names).collect());
    }
}
