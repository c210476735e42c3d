//! The rational functions g for which Liₙ(g) has no other letters than those at hand. These are the
//! g for which both g and 1 − g are products of the letters' polynomials.

use super::coefficients::{ascending, ratio};
use super::forms::{ORIGIN, x};
use crate::arith::{Poly, Scalar};
use crate::expr::{Expr, Names};
use crate::limits;
use crate::words::Letter;

/// Up to this many letters besides 1/x, every kind of argument is tried, and then the simpler ones.
const FEW: usize = 3;
const SEVERAL: usize = 10;

type Units = [(Letter, Poly)];

/// A number times powers of x and of the letters' polynomials, which are 1 at 0.
#[derive(Clone, PartialEq)]
pub struct Factored {
    pub scale: Scalar,
    pub exponents: Vec<(Letter, i64)>,
}

pub struct Argument {
    pub own: Factored,
    /// 1 − g.
    pub complement: Factored,
    pub expr: Expr,
    pub cost: usize,
}

impl Factored {
    fn new(above: &Poly, below: &Poly, units: &Units) -> Option<Factored> {
        let mut exponents = Vec::new();
        let mut rests = [above.clone(), below.clone()];
        for (letter, unit) in [(ORIGIN, x())].iter().chain(units) {
            let mut exponent = 0;
            for (rest, step) in rests.iter_mut().zip([1, -1]) {
                while rest.degree() >= unit.degree()
                    && let (quotient, remainder) = rest.div_rem(unit)
                    && remainder.is_zero()
                {
                    (*rest, exponent) = (quotient, exponent + step);
                }
            }
            exponents.extend((exponent != 0).then_some((*letter, exponent)));
        }
        let is_unit = rests.iter().all(|rest| rest.degree() == 0 && !rest.is_zero());
        is_unit.then(|| Factored { scale: &rests[0].leading() / &rests[1].leading(), exponents })
    }

    /// The order of its zero at 0.
    pub fn order(&self) -> i64 {
        self.exponents.first().filter(|first| first.0 == ORIGIN).map_or(0, |first| first.1)
    }
}

impl Argument {
    /// Nothing if Liₙ(above/below) needs other letters, or is not real just right of 0.
    pub fn new(above: &Poly, below: &Poly, units: &Units, names: &Names) -> Option<Argument> {
        limits::tick();
        let complement = Factored::new(&(below - above), below, units)?;
        let own = Factored::new(above, below, units)?;
        let is_positive = complement.scale.is_rational() && !complement.scale.is_negative();
        let constants = match own.order() {
            1.. => 0,
            0 if is_positive && own.scale.is_one() => 1,
            0 if is_positive && has_known_values(&own.scale) => 2,
            0 if is_positive => 3,
            _ => return None,
        };
        let is_whole = below.degree() == 0 && above.coefficient(0) == below.leading();
        let expr = match is_whole {
            true => Expr::sum(ascending(&above.scale(&below.leading().inverse()), names)),
            false if below.degree() == 0 && own.order() == 0 => {
                let (content, primitive) = above.primitive();
                let sum = crate::expr::Term::bracket(ascending(&primitive, names));
                let mut term = names.term(&(&content / &below.leading()));
                term.negative ^= sum.negative;
                term.numerator.extend(sum.numerator);
                Expr::sum([term])
            }
            false => Expr::sum([ratio(above, below, names)]),
        };
        let is_sum = |p: &&Poly| p.coefficients().iter().filter(|c| !c.is_zero()).count() > 1;
        let sums = [above, below].into_iter().filter(is_sum).count();
        let cost =
            1 + above.degree().max(below.degree()) + sums + 2 * below.degree().pow(2) + constants;
        Some(Argument { own, complement, expr, cost })
    }
}

/// Whether the polylogarithms of this number lie in the fixed basis of alternating sums.
pub fn has_known_values(point: &Scalar) -> bool {
    [Scalar::ONE, -&Scalar::ONE, Scalar::ratio(1, 2)].contains(point)
}

/// The products of powers of units, with exponents whose sizes add up to `budget` at most.
fn products(units: &Units, budget: usize) -> Vec<(Poly, Poly)> {
    let Some(((_, first), rest)) = units.split_first().filter(|_| budget > 0) else {
        return vec![(Poly::one(), Poly::one())];
    };
    let mut all = products(rest, budget);
    for exponent in 1..=budget.min(2) {
        let power = first.pow(exponent);
        for (above, below) in products(rest, budget - exponent) {
            all.extend([(&above * &power, below.clone()), (above, &below * &power)]);
        }
    }
    all
}

/// The maps that take three of the rational poles and ∞ to 0, 1 and ∞.
fn cross_ratios(units: &Units) -> Vec<(Poly, Poly)> {
    let is_line = |p: &&Poly| p.degree() == 1 && p.leading().is_rational();
    let lines: Vec<_> = units.iter().map(|unit| &unit.1).filter(is_line).cloned().collect();
    let ends: Vec<_> = [Poly::one()].into_iter().chain(lines.iter().cloned()).collect();
    let poles = if units.len() <= FEW { &ends[..] } else { &ends[..1] };
    let mut all = Vec::new();
    for (above, below) in ends.iter().flat_map(|a| poles.iter().map(move |b| (a, b))) {
        for middle in ends.iter().filter(|m| above != below && *m != above && *m != below) {
            let value = |p: &Poly| match middle.degree() {
                0 => p.leading(),
                _ => p.evaluate(&-&middle.leading().inverse()),
            };
            all.push((above.scale(&value(below)), below.scale(&value(above))));
        }
    }
    all
}

/// The simplest first.
pub fn arguments(units: &Units, names: &Names) -> Vec<Argument> {
    let budget = match units.len() {
        ..=FEW => 4,
        n if n <= SEVERAL => 2,
        _ => 1,
    };
    let near_one = products(units, budget).into_iter();
    let mut quotients: Vec<_> = near_one
        .flat_map(|(above, below)| [(&below - &above, below.clone()), (above, below)])
        .collect();
    if units.len() <= SEVERAL {
        quotients.extend(cross_ratios(units));
    }
    let mut all: Vec<Argument> = Vec::new();
    for (above, below) in quotients.iter().filter(|quotient| !quotient.0.is_zero()) {
        let argument = Argument::new(above, below, units, names);
        all.extend(argument.filter(|new| all.iter().all(|old| old.own != new.own)));
    }
    all.sort_by_key(|argument| argument.cost);
    all
}
