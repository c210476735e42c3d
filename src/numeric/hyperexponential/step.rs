//! One equation over one step: s·Y′ + μ·Y = φ·Y + F on the unit disc, with φ = A/B and φ(0) = 0.

use dashu_int::IBig;
use dashu_int::ops::Abs;

use crate::arith::Scalar;
use crate::limits;
use crate::numeric::Enclosures;
use crate::numeric::accumulator::Accumulator;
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
    pub above: Gaussian,
    pub below: IBig,
    pub slack: IBig,
}

/// F is `factor`·s^`shift` times the `inner` solution.
pub struct Source<'a> {
    pub inner: &'a Solution,
    pub factor: &'a Ratio,
    pub shift: usize,
}

/// What fixes a solution beside its equation.
pub struct Start<'a> {
    pub offset: &'a Ratio,
    /// The n with n + μ = 0, if there is one.
    pub resonance: Option<usize>,
    pub adds_logarithm: bool,
    /// Whether φ is 0, and only the value at 1 is wanted.
    pub is_outermost: bool,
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
    pub fn closeness(&self) -> Option<IBig> {
        let rest = (&self.above.re % &self.below).abs();
        if rest.is_zero() && self.slack.is_zero() && self.above.im.is_zero() {
            return Some(IBig::ONE);
        }
        let distance = (&self.below - &rest).min(rest).max((&self.above.im).abs()) - &self.slack;
        (distance > IBig::ZERO).then(|| &self.below / distance + IBig::ONE)
    }
}

impl Solution {
    pub fn norm(&self) -> IBig {
        self.levels.iter().map(|level| norm(level)).sum()
    }

    /// The value at s = 1, where L is `logarithm`.
    pub fn at_one(&self, logarithm: &Ball, precision: usize) -> Ball {
        self.levels.iter().enumerate().rev().fold(Ball::ZERO, |higher, (j, level)| {
            let mut sum =
                higher.multiply(logarithm, precision).scale(&Scalar::ratio(1, j as i64 + 1));
            level.iter().rev().filter(|c| !c.is_zero()).for_each(|c| sum.centre += c);
            sum.radius += &self.error;
            sum
        })
    }
}

impl Source<'_> {
    /// For φ = 0, a solution with the right value at 1, and one term for each logarithm. As many
    /// terms share a division as have a common denominator of one machine word.
    pub fn total(&self, Start { offset, resonance, free, .. }: &Start) -> Option<Solution> {
        let ([terms], true) =
            (&self.inner.levels[..], offset.slack.is_zero() && offset.above.im.is_zero())
        else {
            return None;
        };
        let [above, below] = [&offset.above.re, &offset.below].map(|part| i32::try_from(part).ok());
        let (above, below) = (i64::from(above?), i64::from(below?));
        let (mut sum, mut logarithm, mut roundings) = (Gaussian::ZERO, Gaussian::ZERO, 1_usize);
        let mut terms = terms.iter().enumerate().rev().filter(|term| !term.1.is_zero()).peekable();
        let divisor = |k: usize| above + below * (k + self.shift) as i64;
        let (mut group, mut part) = (Vec::new(), Accumulator::default());
        while terms.peek().is_some() {
            limits::tick();
            let mut common = 1_i64;
            while let Some((k, term)) =
                terms.next_if(|next| common.checked_mul(divisor(next.0)).is_some())
            {
                match divisor(k) {
                    0 => logarithm = term.clone(),
                    own => {
                        common *= own;
                        group.push((term, own));
                    }
                }
            }
            group.drain(..).for_each(|(term, own)| {
                part.add_product(&Gaussian::real((common / own).into()), term)
            });
            sum += &part.take(&Gaussian::real(common.into()));
            roundings += 1;
        }
        let scaled = |z: Gaussian| (&z * &self.factor.above).divide(&self.factor.below);
        let own = resonance.map_or(Ball::ZERO, |_| free(&[]));
        let mut sum = scaled(sum.scale(&offset.below));
        sum += &own.centre;
        let size =
            self.factor.above.upper_modulus() * &offset.below / &self.factor.below + IBig::ONE;
        let error = self.error() * offset.closeness()?
            + size * (ROUNDING * roundings)
            + own.radius
            + ROUNDING;
        let levels = [sum].into_iter().chain(resonance.map(|_| scaled(logarithm)));
        Some(Solution { levels: levels.map(|term| vec![term]).collect(), error })
    }

    /// Bounds the norm of F.
    pub fn norm(&self) -> IBig {
        self.inner.norm() * self.factor.above.upper_modulus() / &self.factor.below + IBig::ONE
    }

    pub fn error(&self) -> IBig {
        let Ratio { above, below, slack } = self.factor;
        let rounded = if slack.is_zero() { IBig::ZERO } else { self.inner.norm() * slack };
        (&self.inner.error * (above.upper_modulus() + slack) + rounded) / below + IBig::ONE
    }
}
