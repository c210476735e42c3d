//! Series as values: in the variable at a point, or in a parameter.

mod arithmetic;
mod place;
mod reading;

use std::rc::Rc;

pub use place::Place;

use crate::arith::Scalar;
use crate::closure::{Anatomy, Closure, Element};
use crate::expr::{Expr, Term};
use crate::series::Series;

#[derive(Clone)]
pub struct Expansion {
    pub place: Place,
    /// In the local variable of the place.
    pub series: Series<Element>,
    /// What the unseen terms are made from, where that holds a parameter. At a value where none of
    /// these is singular, neither are they.
    pub(super) tail: Vec<Rc<Anatomy>>,
}

impl Expansion {
    /// Any later operation may push a known term into the tail, so its poles count at once.
    pub(super) fn new(
        place: Place,
        series: Series<Element>,
        sources: impl IntoIterator<Item = Rc<Anatomy>>,
    ) -> Expansion {
        let coefficients = series.terms().iter().flat_map(|term| term.1.iter());
        let mut divisors: Vec<Scalar> = coefficients.flat_map(|term| term.1.divisors()).collect();
        divisors.sort();
        divisors.dedup();
        let poles = divisors.iter().map(|divisor| Rc::new(Anatomy::from(divisor.inverse())));
        let mut tail: Vec<Rc<Anatomy>> = Vec::new();
        for source in sources.into_iter().chain(poles) {
            if !tail.contains(&source) && !source.parameters().is_empty() {
                tail.push(source);
            }
        }
        Expansion { place, series, tail }
    }

    /// Another series at this place, which is made from this one.
    pub(super) fn with(&self, series: Series<Element>) -> Expansion {
        Expansion::new(self.place.clone(), series, self.tail.iter().cloned())
    }

    pub fn expression(&self, closure: &Closure) -> Expr {
        let (names, mut terms) = (&closure.names, Vec::new());
        for order in self.series.terms().chunk_by(|a, b| a.0.0 == b.0.0) {
            for (power, coefficient) in order.iter().rev() {
                let coefficient = coefficient.scale(&self.place.sign(power.clone()));
                let term = Term::bracket(closure.terms(&coefficient));
                terms.push(self.place.times_power(term, power.clone(), names));
            }
        }
        let order = self.series.precision().map(|precision| self.place.order(precision, names));
        Expr::sum(terms.into_iter().chain(order.map(Term::of)))
    }
}
