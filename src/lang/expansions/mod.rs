//! Series as values: in the variable at a point, or in a parameter.

mod arithmetic;
mod place;
mod reading;

use std::rc::Rc;

pub use place::Place;

use crate::arith::Scalar;
use crate::closure::{Anatomy, Closure, Element};
use crate::expr::{Expr, Names, Operator, Term};
use crate::series::{Order, Power, Series};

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

    /// Its terms as they are written, each with a factor. Conjugate powers give a cosine and a sine.
    pub(super) fn waves(&self, names: &Names) -> Vec<(Power, Element, Option<Expr>)> {
        let (terms, mut waves) = (self.series.terms(), Vec::new());
        for ((k, n), c) in terms {
            let mirror = (!k.is_real()).then(|| (k.conjugate(), *n));
            let other =
                mirror.and_then(|power| terms.binary_search_by(|term| term.0.cmp(&power)).ok());
            let Some(other) = other.map(|place| &terms[place].1) else {
                let sign = self.place.sign((k.clone(), *n));
                waves.push(((k.clone(), *n), c.scale(&sign), None));
                continue;
            };
            let Some(angle) = self.place.angle(&k.value().imaginary_part(), names) else {
                continue;
            };
            let power = (Order::new(&k.value().real_part()), *n);
            for (f, c) in
                [(Operator::COS, c + other), (Operator::SIN, (c - other).scale(&Scalar::i()))]
            {
                let c = c.scale(&self.place.sign(power.clone()));
                waves.extend(
                    (!c.is_zero())
                        .then(|| (power.clone(), c, Some(Expr::apply(f, [angle.clone()])))),
                );
            }
        }
        waves
    }

    pub fn expression(&self, closure: &Closure) -> Expr {
        let (names, mut terms) = (&closure.names, Vec::new());
        for order in self.waves(names).chunk_by_mut(|a, b| a.0.0 == b.0.0) {
            order.sort_by_key(|term| std::cmp::Reverse(term.0.1));
            for (power, coefficient, wave) in order {
                let term = Term::bracket(closure.terms(coefficient));
                terms.push(self.place.times_power(term, power.clone(), names).times(wave.take()));
            }
        }
        let order = self.series.precision().map(|precision| self.place.order(precision, names));
        Expr::sum(terms.into_iter().chain(order.map(Term::of)))
    }
}
