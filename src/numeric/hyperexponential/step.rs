//! One equation over one step: s·Y′ + μ·Y = φ·Y + F on the unit disc, with φ = A/B and φ(0) = 0.
//!
//! Errors are measured by the sum of the moduli of all coefficients. The homogeneous solution U and
//! its reciprocal are at most exp‖φ‖, and the error of a computed Y is U times the integral of its
//! residual over U.

use dashu_int::IBig;
use dashu_int::ops::Abs;

use crate::arith::{Poly, Scalar};
use crate::limits;
use crate::numeric::Enclosures;
use crate::numeric::ball::Ball;
use crate::numeric::gaussian::{Gaussian, ROUNDING, norm};

/// Σ `levels[j]`·Lʲ/j!, where L is ln s plus a constant.
#[derive(Clone, Default)]
pub struct Solution {
    pub levels: Vec<Vec<Gaussian>>,
    pub error: IBig,
}

/// A number, as a quotient of integers whose numerator is off by at most `slack`.
pub struct Ratio {
    above: Gaussian,
    below: IBig,
    slack: IBig,
}

pub struct Equation {
    /// The coefficients of s, s², … in A and in −B.
    drive: Vec<Gaussian>,
    feedback: Vec<Gaussian>,
    /// B(0).
    divisor: IBig,
    /// Bounds the norm of what was rounded off A and B.
    slack: IBig,
    /// The reciprocal bounds the norm of 1/B.
    margin: IBig,
    /// exp‖φ‖ is at most 2 to this power.
    pub growth: usize,
}

/// What fixes a solution beside its equation.
pub struct Start<'a> {
    pub offset: &'a Ratio,
    /// The n with n + μ = 0, if there is one.
    pub resonance: Option<usize>,
    pub adds_logarithm: bool,
    /// The coefficient at the resonance, from those before it.
    pub free: &'a dyn Fn(&[Gaussian]) -> Ball,
}

impl Ratio {
    pub fn new(number: &Scalar, numbers: &mut Enclosures, precision: usize) -> Option<Ratio> {
        let (parts, slack) = numbers.integers(&[number.clone(), Scalar::ONE], precision)?;
        let [above, below] = <[_; 2]>::try_from(parts).ok()?;
        Some(Ratio { above, below: below.re, slack })
    }

    /// The reciprocal of its distance from the integers that it is not, rounded up.
    fn closeness(&self) -> Option<IBig> {
        let rest = (&self.above.re % &self.below).abs();
        if rest.is_zero() && self.slack.is_zero() && self.above.im.is_zero() {
            return Some(IBig::ONE);
        }
        let distance = (&self.below - &rest).min(rest).max((&self.above.im).abs()) - &self.slack;
        (distance > IBig::ZERO).then(|| &self.below / distance + IBig::ONE)
    }
}

impl Solution {
    fn norm(&self) -> IBig {
        self.levels.iter().map(|level| norm(level)).sum()
    }

    /// Times `factor`·s^`shift`.
    pub fn scaled(&self, factor: &Ratio, shift: usize) -> Solution {
        let scaled = |level: &Vec<Gaussian>| {
            let terms = level.iter().map(|c| (c * &factor.above).divide(&factor.below));
            std::iter::repeat_n(Gaussian::ZERO, shift).chain(terms).collect()
        };
        let mut spread = &self.error * (factor.above.upper_modulus() + &factor.slack);
        if !factor.slack.is_zero() {
            spread += self.norm() * &factor.slack;
        }
        let count: usize = self.levels.iter().map(Vec::len).sum();
        let error = spread / &factor.below + (1 + ROUNDING * count);
        Solution { levels: self.levels.iter().map(scaled).collect(), error }
    }

    /// The value at s = 1, where L is `logarithm`.
    pub fn at_one(&self, logarithm: &Ball, precision: usize) -> Ball {
        self.levels.iter().enumerate().rev().fold(Ball::ZERO, |higher, (j, level)| {
            let mut sum =
                higher.multiply(logarithm, precision).scale(&Scalar::ratio(1, j as i64 + 1));
            level.iter().rev().for_each(|c| sum.centre += c);
            sum.radius += &self.error;
            sum
        })
    }
}

/// Adds Σ `factors[i]`·`history[n − 1 − i]`, where n is the length of the history.
fn convolve(sum: &mut Gaussian, factors: &[Gaussian], history: &[Gaussian]) {
    factors.iter().zip(history.iter().rev()).for_each(|(a, c)| sum.add_product(a, c));
}

impl Equation {
    /// For φ = s·`above`/`below`. Nothing unless B stays within half of B(0), and ‖φ‖ below `most`.
    pub fn new(
        [above, below]: &[Poly; 2],
        most: usize,
        numbers: &mut Enclosures,
        precision: usize,
    ) -> Option<Equation> {
        let first = Some(below.coefficient(0)).filter(|first| !first.is_zero())?;
        let rotation = if first.is_rational() { first.inverse() } else { first.conjugate() };
        let all = below.coefficients().iter().chain(above.coefficients());
        let (mut all, slack) =
            numbers.integers(&Vec::from_iter(all.map(|c| c * &rotation)), precision)?;
        let (drive, first) = (all.split_off(below.degree() + 1), all.remove(0));
        let (divisor, slack) = (first.re, slack + first.im.abs());
        let margin = &divisor - norm(&all) - &slack;
        let size = norm(&drive) + &slack;
        (margin > IBig::ZERO && &margin << 1 >= divisor && size <= &margin * most).then_some(())?;
        let growth =
            usize::try_from((size * 3_u8 + &margin * 2_u8 - IBig::ONE) / (&margin * 2_u8)).ok()?;
        let feedback = all.iter().map(|c| c.scale(&IBig::NEG_ONE)).collect();
        Some(Equation { drive, feedback, divisor, slack, margin, growth })
    }

    /// Rounding towards zero makes the recurrences die out, so the residual has no tail. W stands
    /// for φ·Y.
    pub fn solve(&self, source: &Solution, start: &Start, precision: usize) -> Option<Solution> {
        let Start { offset, resonance, adds_logarithm, free } = start;
        let count = source.levels.len().max(1) + usize::from(*adds_logarithm);
        let (mut y, mut w) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        let driven = source.levels.iter().map(Vec::len).chain(resonance.map(|m| m + 1)).max();
        let (mut quiet, mut missed) = (0, IBig::ZERO);
        let memory = self.drive.len().max(self.feedback.len());
        while y[0].len() < driven.unwrap_or(0) || quiet < memory {
            let n = y[0].len();
            if n.is_multiple_of(64) {
                limits::tick();
                limits::require_numbers((n * count) as f64, precision as f64);
            }
            let factor =
                Gaussian { re: &offset.above.re + &offset.below * n, im: offset.above.im.clone() };
            let mut higher = Gaussian::ZERO;
            for j in (0..count).rev() {
                let mut sum = Gaussian::ZERO;
                convolve(&mut sum, &self.drive, &y[j]);
                convolve(&mut sum, &self.feedback, &w[j]);
                let mut right = if self.divisor.is_one() { sum } else { sum.divide(&self.divisor) };
                w[j].push(right.clone());
                source
                    .levels
                    .get(j)
                    .and_then(|level| level.get(n))
                    .into_iter()
                    .for_each(|c| right += c);
                if *resonance == Some(n) {
                    // Here the equation gives the coefficient of the next logarithm.
                    y.get_mut(j + 1).into_iter().for_each(|next| next[n] = right.clone());
                    let own = if j == 0 { free(&y[0]) } else { Ball::ZERO };
                    y[j].push(own.centre);
                    missed += own.radius;
                    continue;
                }
                right -= &higher;
                let right = if offset.below.is_one() { right } else { right.scale(&offset.below) };
                y[j].push(right.over(&factor));
                if j > 0 {
                    higher = y[j][n].clone();
                }
            }
            let is_quiet = y.iter().chain(&w).all(|level| level[n].is_zero());
            quiet = if is_quiet { quiet + 1 } else { 0 };
        }
        let (length, mut solution) = (y[0].len(), Solution { levels: y, error: IBig::ZERO });
        let roundings = ROUNDING * count * length;
        let mut residual = &self.divisor * roundings;
        if !self.slack.is_zero() {
            residual +=
                (solution.norm() + w.iter().map(|level| norm(level)).sum::<IBig>()) * &self.slack;
        }
        let mut moved = offset.above.upper_modulus() * roundings;
        if !offset.slack.is_zero() {
            moved += solution.norm() * &offset.slack;
        }
        let residual = residual / &self.margin
            + moved / &offset.below
            + &source.error
            + (2 + roundings * length);
        let integrated = residual * offset.closeness()?.pow(count) * count;
        solution.error = ((integrated << self.growth) + missed) << self.growth;
        Some(solution)
    }
}
