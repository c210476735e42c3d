//! Hyperexponential solutions, by Beke's method: choose a behaviour at each singular point, and
//! look for the polynomial that is missing.

use super::exponents::{Behaviour, Doubt, Local};
use super::hyperexponential::Hyperexponential;
use super::operator::{LinearOperator, Ratio};
use super::remainder::Remainder;
use super::roots::roots;
use crate::arith::{Poly, Scalar, irreducibles};
use crate::limits;

/// The h₁, …, hₙ for which h₁, h₁∫h₂, h₁∫h₂∫h₃, … are a basis of the solutions, as far as there
/// are any.
pub fn factor(mut operator: LinearOperator) -> (Vec<Hyperexponential>, Option<Remainder>) {
    let (mut found, given) = (Vec::new(), operator.clone());
    while operator.order() > 0 {
        let (h, rate) = match solution(&operator) {
            Ok(solution) => solution,
            Err(_) if let Some(all) = exponentials(&given) => return (all, None),
            Err(doubt) => return (found, Some(Remainder { operator, doubt })),
        };
        found.push(h);
        operator = operator.shifted(&rate).without_derivative();
    }
    (found, None)
}

/// The factors of an operator with constant coefficients. What is left of it after one of them has
/// differences of roots as its exponents, which can be harder to find than the roots.
fn exponentials(operator: &LinearOperator) -> Option<Vec<Hyperexponential>> {
    operator.0.iter().all(|a| a.degree() == 0).then_some(())?;
    let characteristic = Poly::new(operator.0.iter().map(Poly::leading).collect());
    let (mut factors, mut last) = (Vec::new(), Scalar::ZERO);
    for root in roots(&characteristic).0 {
        for _ in 0..characteristic.divide_out(&Poly::line(&root)).0 {
            let exponent = Poly::monomial(&root - &last, 1).into();
            factors.push(Hyperexponential { exponent, powers: Vec::new() });
            last = root.clone();
        }
    }
    (factors.len() == operator.order()).then_some(factors)
}

/// The finite singular points. Coefficients with roots in them may tell the roots of an irreducible
/// apart, and then it is split.
fn places(operator: &LinearOperator) -> Vec<Poly> {
    let mut waiting = irreducibles(operator.leading());
    if !operator.0.iter().any(Poly::has_symbols) {
        return waiting;
    }
    let mut places = Vec::new();
    while let Some(p) = waiting.pop() {
        let coefficients = operator.0.iter().filter(|a| !a.is_zero());
        let mut parts = coefficients.map(|a| a.divide_out(&p).1.gcd(&p));
        match parts.find(|part| part.degree() > 0) {
            Some(part) => waiting.extend([p.div_rem(&part).0, part]),
            None if operator.leading().divide_out(&p).0 > 0 => places.push(p),
            None => {}
        }
    }
    places
}

/// A place as its single roots, where a solution might tell them apart.
fn split(operator: &LinearOperator, local: &Local) -> Vec<Local> {
    if local.place.degree() == 1 || local.doubt.is_none() && local.behaviours.len() < 2 {
        return vec![local.clone()];
    }
    let at = |root: &Scalar| Local::new(operator, Poly::line(root));
    match roots(&local.place) {
        (all, None) => all.iter().map(at).collect(),
        _ => vec![Local { doubt: Some(Doubt::Place(local.place.clone())), ..local.clone() }],
    }
}

/// A solution with its logarithmic derivative.
fn solution(operator: &LinearOperator) -> Result<(Hyperexponential, Ratio), Option<Doubt>> {
    let infinity = Local::new(&operator.at_infinity(), Poly::monomial(Scalar::ONE, 1));
    if infinity.behaviours.is_empty() {
        return Err(infinity.doubt);
    }
    let whole: Vec<_> = places(operator).into_iter().map(|p| Local::new(operator, p)).collect();
    let search = |finite: &[Local]| {
        infinity.behaviours.iter().find_map(|at_infinity| {
            let search = Search { operator, finite, at_infinity };
            search.choose(&mut Vec::new(), &-&at_infinity.exponent)
        })
    };
    if let Some(found) = search(&whole) {
        return Ok(found);
    }
    let single: Vec<_> = whole.iter().flat_map(|local| split(operator, local)).collect();
    if let Some(found) = (single.len() > whole.len()).then(|| search(&single)).flatten() {
        return Ok(found);
    }
    let is_excluded = single.iter().any(|own| own.behaviours.is_empty() && own.doubt.is_none());
    let doubt = single.into_iter().chain([infinity]).find_map(|local| local.doubt);
    Err(doubt.filter(|_| !is_excluded))
}

struct Search<'a> {
    operator: &'a LinearOperator,
    finite: &'a [Local],
    at_infinity: &'a Behaviour,
}

impl<'a> Search<'a> {
    /// Tries each behaviour at the next place. `degree` is what the places so far leave of the
    /// growth at infinity, so in the end it bounds the polynomial.
    fn choose(
        &self,
        chosen: &mut Vec<&'a Behaviour>,
        degree: &Scalar,
    ) -> Option<(Hyperexponential, Ratio)> {
        limits::tick();
        let Some(Local { place, behaviours, .. }) = self.finite.get(chosen.len()) else {
            let is_whole = degree.to_rational()?.is_integer() && !degree.is_negative();
            let most = degree.to_i64().map_or(usize::MAX, |degree| degree as usize);
            return is_whole.then(|| self.complete(chosen, most))?;
        };
        behaviours.iter().find_map(|behaviour| {
            chosen.push(behaviour);
            let left = degree - &(&behaviour.exponent * &place.degree().into());
            let found = self.choose(chosen, &left);
            chosen.pop();
            found
        })
    }

    fn complete(&self, chosen: &[&Behaviour], most: usize) -> Option<(Hyperexponential, Ratio)> {
        let Behaviour { polar, order, .. } = self.at_infinity;
        let growth = Poly::new((0..=*order).rev().map(|j| polar.coefficient(j)).collect());
        let mut rate = Ratio::from(growth.derivative());
        let mut h = Hyperexponential { exponent: growth.into(), powers: Vec::new() };
        for (Local { place, .. }, own) in self.finite.iter().zip(chosen) {
            rate = rate.plus(&own.rate(place));
            let polar = Ratio { above: own.polar.clone(), below: place.pow(own.order) };
            h.exponent = h.exponent.plus(&polar);
            h.powers.push((place.clone(), own.exponent.clone()));
        }
        let polynomial = self.operator.shifted(&rate).polynomial_solution(most)?;
        h.powers.push((polynomial.clone(), Scalar::ONE));
        Some((h, rate.plus(&Ratio { above: polynomial.derivative(), below: polynomial })))
    }
}
