//! Exact truncated series: the coefficients of terms at a point, and whole functions at 0.

use rustc_hash::FxHashMap;

use super::integrals::Integrals;
use super::taylor::rational_root;
use super::{Failure, Term, number};
use crate::arith::{Poly, Scalar};
use crate::limits;

/// The coefficient of s^n in a product.
fn convolve(a: &[Scalar], b: &[Scalar], n: usize) -> Scalar {
    let mut sum = Scalar::ZERO;
    for (a, k) in a.iter().zip(0..=n).filter(|(a, _)| !a.is_zero()) {
        if let Some(b) = b.get(n - k) {
            sum += &(a * b);
        }
    }
    sum
}

/// Divides in place by a series with a nonzero constant term.
fn divide(series: &mut [Scalar], divisor: &[Scalar]) {
    limits::tick();
    for n in 0..series.len() {
        series[n] = &(&series[n] - &convolve(divisor, &series[..n], n)) / &divisor[0];
    }
}

/// The first `length` coefficients of p(point + step·s), less those beyond its degree.
fn substitute(p: &Poly, point: &Scalar, step: &Scalar, length: usize) -> Vec<Scalar> {
    let line = [point.clone(), step.clone()];
    let length = length.min(p.degree() + 1);
    p.coefficients().iter().rev().fold(vec![Scalar::ZERO; length], |series, c| {
        limits::tick();
        let mut series: Vec<_> = (0..length).map(|n| convolve(&line, &series, n)).collect();
        series[0] += c;
        series
    })
}

/// How often the denominator of `term` vanishes at `point`.
pub fn pole_order(term: &Term, point: &Scalar) -> usize {
    let vanishes = |factor: &Poly| rational_root(factor).as_ref() == Some(point);
    term.denominator.iter().filter(|(factor, _)| vanishes(factor)).map(|(_, power)| power).sum()
}

/// The coefficients of 1, 1/s, 1/s², … in the rational factor of `term` at x = point + step·s.
pub fn polar_part(term: &Term, point: &Scalar, step: &Scalar) -> Vec<Scalar> {
    let length = pole_order(term, point) + 1;
    let mut series = substitute(&term.numerator, point, step, length);
    series.resize(length, Scalar::ZERO);
    for (factor, power) in &term.denominator {
        let mut divisor = substitute(factor, point, step, length);
        if divisor[0].is_zero() {
            divisor = vec![step.clone()];
        }
        (0..*power).for_each(|_| divide(&mut series, &divisor));
    }
    series.reverse();
    series
}

/// The coefficients of x^n·ln(x)^j/j!, by j and then n.
type Levels = Vec<Vec<Scalar>>;

/// The integral of x^power/pole times `inner`, as in `Expansion::integrate`.
fn integrate(power: usize, pole: &Poly, inner: &Levels) -> Levels {
    let length = inner[0].len();
    let mut levels = inner.clone();
    if !pole.coefficient(0).is_zero() {
        for level in &mut levels {
            level.splice(0..0, vec![Scalar::ZERO; power + 1]);
            level.truncate(length);
            divide(level, pole.coefficients());
        }
    }
    levels.push(vec![Scalar::ZERO; length]);
    for j in (0..inner.len()).rev() {
        let [level, above] = levels.get_disjoint_mut([j, j + 1]).expect("both levels exist");
        above[0] = std::mem::replace(&mut level[0], Scalar::ZERO);
        for (n, (c, higher)) in level.iter_mut().zip(above.iter()).enumerate().skip(1) {
            *c = &(&*c - higher) / &Scalar::from(n);
        }
    }
    levels.pop_if(|top| top.iter().all(Scalar::is_zero));
    levels
}

/// The limit at `point`, which is 0 unless the function is rational.
pub fn exact_limit(integrals: &Integrals, point: &Scalar) -> Result<Scalar, Failure> {
    let order = integrals.terms().map(|term| pole_order(term, point)).max().unwrap_or(0);
    let mut sums: FxHashMap<(usize, usize), Scalar> = FxHashMap::default();
    let mut add_terms = |index: usize, levels: &Levels| {
        for term in &integrals.nodes[index].terms {
            let polar = polar_part(term, point, &Scalar::ONE);
            for (j, level) in levels.iter().enumerate() {
                for (n, c) in level.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
                    limits::tick();
                    for (k, factor) in polar.iter().skip(n).enumerate() {
                        *sums.entry((k, j)).or_insert(Scalar::ZERO) += &(c * factor);
                    }
                }
            }
        }
    };
    let mut one = vec![vec![Scalar::ZERO; order + 1]];
    one[0][0] = Scalar::ONE;
    add_terms(0, &one);
    integrals.traverse(one, |index, inner| {
        let letter = integrals.nodes[index].letter;
        let levels =
            integrate(integrals.letters[letter].0, &integrals.pole_of(letter).monic, inner);
        add_terms(index, &levels);
        levels
    });
    let limit = sums.remove(&(0, 0)).unwrap_or(Scalar::ZERO);
    let diverges = sums.values().any(|c| number::is_nonzero(c) == Some(true));
    if diverges { Err(Failure::Diverges) } else { Ok(limit) }
}
