//! Sums of functions with rational functions for coefficients.

use super::echelon::Echelon;
use super::line::sum;
use super::space::{Function, Space};
use crate::arith::Scalar;
use crate::limits::{self, Limit};
use crate::linear::{Interner, Sum};
use crate::sharing;

pub type Terms = Vec<(Scalar, Function)>;

/// A sum, with the least space that holds its functions.
pub struct Integrand {
    pub space: Space,
    pub terms: Terms,
}

pub fn bits<'a>(scalars: impl IntoIterator<Item = &'a Scalar>) -> u64 {
    let bits: u64 = scalars.into_iter().map(Scalar::bits).sum();
    // A term of a polynomial counts about 32 bits, and takes the room of any other term.
    limits::require(Limit::Terms, bits as f64 / 32.0);
    bits
}

/// The sum of each list, on all threads.
pub fn sums(lists: &[Vec<Scalar>]) -> Vec<Scalar> {
    sharing::map(lists, bits(lists.iter().flatten()), |list| sum(list.clone()))
}

/// Places of items, with factors.
type Multiples = Vec<(usize, Scalar)>;

/// Independent functions among those given, each with its multiples of the items.
pub fn independent<T>(
    items: impl IntoIterator<Item = (T, Function)>,
) -> (Vec<T>, Vec<(Function, Multiples)>) {
    let (mut echelon, mut kept, mut rows) = (Echelon::default(), Vec::new(), Vec::new());
    for (item, f) in items {
        let (coordinates, is_new) = echelon.insert(f.clone());
        rows.extend(is_new.then(|| (f, Vec::new())));
        coordinates.iter().for_each(|(row, c)| rows[*row as usize].1.push((kept.len(), c.clone())));
        kept.push(item);
    }
    (kept, rows)
}

/// Collects the terms whose coefficients are multiples of each other.
fn merged(space: &Space, terms: Terms) -> Terms {
    let (mut shapes, mut functions) = (Interner::default(), Vec::<Sum<_>>::new());
    for (coefficient, f) in terms.iter().filter(|term| !term.0.is_zero()) {
        let (number, shape) = coefficient.split_number();
        let index = shapes.intern((shape, space.depth(f))) as usize;
        functions.resize_with(functions.len().max(index + 1), Sum::default);
        functions[index].add(f, &number);
    }
    let terms = functions.into_iter().zip(0..).map(|(f, k)| (shapes[k].0.clone(), f.finish()));
    terms.filter(|term| !term.1.is_zero()).collect()
}

/// The same sum in few terms. Their functions are independent, so that 0 has no terms.
pub fn collect(space: &Space, mut terms: Terms) -> Terms {
    loop {
        let mut alike = merged(space, terms);
        // Simple functions first, so that the others are written in them and not the reverse.
        alike.sort_by_key(|term| (space.depth(&term.1), term.1.len()));
        let count = alike.len();
        let (coefficients, rows) = independent(alike);
        let multiples =
            |row: &Vec<(usize, Scalar)>| row.iter().map(|(k, c)| &coefficients[*k] * c).collect();
        let lists: Vec<Vec<Scalar>> = rows.iter().map(|row| multiples(&row.1)).collect();
        terms = sums(&lists).into_iter().zip(rows).map(|(c, row)| (c, row.0)).collect();
        if terms.len() == count {
            return terms;
        }
    }
}

impl Integrand {
    pub fn new(space: &Space, terms: Terms) -> Integrand {
        let (coefficients, functions): (Vec<_>, Vec<_>) = collect(space, terms).into_iter().unzip();
        let (space, functions) = space.spanned_by(&functions);
        Integrand { space, terms: coefficients.into_iter().zip(functions).collect() }
    }
}
