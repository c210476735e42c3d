//! How a hyperexponential solution can behave at a singular point, from the Newton polygon.
//!
//! A place is a monic polynomial p without repeated roots. All its roots are treated at once, by
//! computing modulo p.

use super::operator::{LinearOperator, Ratio};
use super::roots::roots;
use crate::arith::{Poly, Scalar};

/// exp(`polar`/p^`order`)·p^`exponent`, times a power series.
#[derive(Clone)]
pub struct Behaviour {
    pub polar: Poly,
    pub order: usize,
    pub exponent: Scalar,
}

/// Why a behaviour may have been missed.
#[derive(Clone)]
pub enum Doubt {
    /// It needs a root of this polynomial, which is no scalar.
    Exponent(Poly),
    /// It may differ between the roots of this place.
    Place(Poly),
}

/// The behaviours at a place. Of those that differ by whole powers of p, it has the lowest.
#[derive(Clone)]
pub struct Local {
    pub place: Poly,
    pub behaviours: Vec<Behaviour>,
    pub doubt: Option<Doubt>,
}

impl Behaviour {
    /// Its logarithmic derivative.
    pub fn rate(&self, p: &Poly) -> Ratio {
        let power = p.pow(self.order);
        let factor = &power.scale(&self.exponent) - &self.polar.scale(&self.order.into());
        let above = &(&self.polar.derivative() * p) + &(&factor * &p.derivative());
        Ratio { above, below: &power * p }
    }
}

/// For each coefficient aₖ that is not 0: k, how often p divides it, and the rest modulo p.
type Polygon = [(usize, i64, Poly)];

/// The terms that dominate where each ∂ brings a pole of this order.
fn edge(polygon: &Polygon, pole: i64) -> impl Iterator<Item = &(usize, i64, Poly)> {
    let height = move |point: &(usize, i64, Poly)| point.1 - pole * point.0 as i64;
    let lowest = polygon.iter().map(height).min();
    polygon.iter().filter(move |point| Some(height(point)) == lowest)
}

impl Local {
    pub fn new(operator: &LinearOperator, place: Poly) -> Local {
        let mut local = Local { place, behaviours: Vec::new(), doubt: None };
        local.behaviours = local.search(operator, i64::MAX);
        // Solutions with fewer exponentials and roots are then found first.
        local.behaviours.sort_by_key(|own| (own.order, own.exponent.to_i64().is_none()));
        local
    }

    /// The behaviours whose logarithmic derivative has a pole of at most this order.
    fn search(&mut self, operator: &LinearOperator, most: i64) -> Vec<Behaviour> {
        let p = self.place.clone();
        let point = |(k, a): (usize, &Poly)| {
            let (multiplicity, rest) = a.divide_out(&p);
            (k, multiplicity, rest.div_rem(&p).1)
        };
        let terms = operator.0.iter().enumerate().filter(|term| !term.1.is_zero());
        let polygon: Vec<_> = terms.map(point).collect();
        let regular = |exponent| Behaviour { polar: Poly::zero(), order: 0, exponent };
        let mut found: Vec<_> = self.exponents(&polygon).into_iter().map(regular).collect();
        let steepest = polygon.iter().map(|point| point.1).max().unwrap_or(0);
        for pole in 2..=steepest.min(most) {
            let order = pole as usize - 1;
            for polar in self.polar_parts(&polygon, pole) {
                let first = Behaviour { polar, order, exponent: Scalar::ZERO };
                for rest in self.search(&operator.shifted(&first.rate(&p)), pole - 1) {
                    let polar = &first.polar + &(&rest.polar * &p.pow(order - rest.order));
                    found.push(Behaviour { polar, order, exponent: rest.exponent });
                }
            }
        }
        found
    }

    /// Σ aₖ·p′ᵏ·`factors`(k) over an edge, which is a polynomial in x and one more variable. Its
    /// item j is the coefficient of xʲ modulo p.
    fn characteristic(
        &self,
        polygon: &Polygon,
        pole: i64,
        factors: impl Fn(usize) -> Poly,
    ) -> Vec<Poly> {
        let (p, mut sum) = (&self.place, vec![Poly::zero(); self.place.degree()]);
        for (k, _, a) in edge(polygon, pole) {
            let weight = (0..*k).fold(a.clone(), |a, _| (&a * &p.derivative()).div_rem(p).1);
            let factor = factors(*k);
            for (sum, c) in sum.iter_mut().zip(weight.coefficients()) {
                *sum = &*sum + &factor.scale(c);
            }
        }
        sum
    }

    /// The roots of a characteristic polynomial that do not depend on x, and its other factor.
    fn constant_roots(&mut self, characteristic: &[Poly]) -> (Vec<Scalar>, Vec<Poly>) {
        let common = characteristic.iter().fold(Poly::zero(), |common, f| f.gcd(&common));
        if common.is_zero() {
            self.doubt = Some(Doubt::Place(self.place.clone()));
            return (Vec::new(), Vec::new());
        }
        let (found, unsolved) = roots(&common);
        self.doubt = unsolved.map(Doubt::Exponent).or(self.doubt.take());
        (found, characteristic.iter().map(|f| f.div_rem(&common).0).collect())
    }

    /// The lowest root of the indicial polynomial in each class modulo the integers.
    fn exponents(&mut self, polygon: &Polygon) -> Vec<Scalar> {
        let line = |j: usize| Poly::line(&j.into());
        let falling = |k| (0..k).fold(Poly::one(), |product, j| &product * &line(j));
        let (all, rest) = self.constant_roots(&self.characteristic(polygon, 1, falling));
        if rest.iter().any(|f| f.degree() > 0) {
            self.doubt = Some(Doubt::Place(self.place.clone()));
        }
        let is_above = |a: &Scalar, b: &Scalar| {
            a != b && (a - b).to_rational().is_some_and(|n| n.is_integer()) && (b - a).is_negative()
        };
        all.iter().filter(|a| !all.iter().any(|b| is_above(a, b))).cloned().collect()
    }

    /// The c for which exp(c/p^(`pole` − 1)) cancels the terms of an edge.
    fn polar_parts(&mut self, polygon: &Polygon, pole: i64) -> Vec<Poly> {
        let first = edge(polygon, pole).next().map_or(0, |point| point.0);
        if edge(polygon, pole).count() < 2 {
            return Vec::new();
        }
        let power = |k: usize| Poly::monomial(Scalar::from(1 - pole).pow(k as u64), k - first);
        let (constant, rest) = self.constant_roots(&self.characteristic(polygon, pole, power));
        let mut found: Vec<_> = constant.into_iter().map(|c| Poly::new(vec![c])).collect();
        let coefficient = |k| Poly::new(rest.iter().map(|f| f.coefficient(k)).collect());
        match rest.iter().map(Poly::degree).max().unwrap_or(0) {
            0 => {}
            1 if let Some(inverse) = coefficient(1).inverse_modulo(&self.place) => {
                found.push(-&(&coefficient(0) * &inverse).div_rem(&self.place).1)
            }
            _ => self.doubt = Some(Doubt::Place(self.place.clone())),
        }
        found
    }
}
