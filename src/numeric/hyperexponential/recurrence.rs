//! Solves an equation of a step. Times B it is one short recurrence, with one division a term.
//!
//! If U is the homogeneous solution, the error of a computed Y is U times the integral of its
//! residual over B·U.

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest};
use num_integer::gcd;

use super::equation::Equation;
use super::step::{Ratio, Solution, Source, Start};
use crate::limits;
use crate::numeric::accumulator::Accumulator;
use crate::numeric::ball::Ball;
use crate::numeric::gaussian::{Gaussian, ROUNDING, norm};

/// The part of a recurrence that reaches `lag` terms back. At the term n, Y has the factor
/// `constant` + n·`slope`, the next power of the logarithm has `slope`, and the source has `feed`.
struct Tap {
    lag: usize,
    constant: Gaussian,
    slope: Gaussian,
    feed: Gaussian,
    /// The constant and the slope, if they are real machine words.
    words: Option<[i64; 2]>,
}

impl Tap {
    fn new(lag: usize, [constant, slope, feed]: [Gaussian; 3]) -> Tap {
        let word = |z: &Gaussian| i64::try_from(&z.re).ok().filter(|_| z.im.is_zero());
        let words = word(&constant).zip(word(&slope)).map(<[_; 2]>::from);
        Tap { lag, constant, slope, feed, words }
    }

    fn factor(&self, n: usize) -> Gaussian {
        if let Some([constant, slope]) = self.words {
            return Gaussian::real((i128::from(slope) * n as i128 + i128::from(constant)).into());
        }
        Gaussian {
            re: &self.slope.re * n + &self.constant.re,
            im: &self.slope.im * n + &self.constant.im,
        }
    }
}

/// The term n − `lag` of a series, unless it is 0.
fn earlier(series: Option<&Vec<Gaussian>>, n: usize, lag: usize) -> Option<&Gaussian> {
    series?.get(n.checked_sub(lag)?).filter(|term| !term.is_zero())
}

impl Equation {
    /// The recurrence in integers, whose taps add up to 0. The first has no lag.
    fn taps(&self, source: &Source, offset: &Ratio) -> Vec<Tap> {
        let scale = if source.inner.levels.is_empty() { &IBig::ONE } else { &source.factor.below };
        let (whole, zero) = (&offset.below * scale, Gaussian::ZERO);
        let tap = |lag: usize| {
            let [a, b] = [&self.above, &self.below].map(|p| p.get(lag).unwrap_or(&zero));
            let moved = Gaussian {
                re: &offset.above.re - &offset.below * lag,
                im: offset.above.im.clone(),
            };
            let mut constant = a.scale(&whole);
            constant -= &(b * &moved).scale(scale);
            let feed = (b * &source.factor.above).scale(&offset.below);
            (!a.is_zero() || !b.is_zero())
                .then(|| Tap::new(lag, [constant, b.scale(&-&whole), feed]))
        };
        (0..self.above.len().max(self.below.len())).filter_map(tap).collect()
    }

    pub fn solve(&self, source: &Source, start: &Start, precision: usize) -> Option<Solution> {
        if let Some(total) = start.is_outermost.then(|| source.total(start)).flatten() {
            return Some(total);
        }
        let Start { offset, resonance, adds_logarithm, free, .. } = start;
        let (inner, taps) = (&source.inner.levels, self.taps(source, offset));
        let count = inner.len().max(1) + usize::from(*adds_logarithm);
        let (mut y, mut missed) = (vec![Vec::<Gaussian>::new(); count], IBig::ZERO);
        let fed = inner.iter().map(|level| level.len() + source.shift + self.below.len());
        let driven = fed.chain(resonance.map(|m| m + 1)).max().unwrap_or(0);
        let (memory, mut quiet, mut sum) = (taps.last()?.lag, 0, Accumulator::default());
        let lead = Tap::new(
            0,
            [&taps[0].constant, &taps[0].slope, &taps[0].feed].map(|c| c.scale(&IBig::NEG_ONE)),
        );
        // Without a source, only the terms that the taps reach from the first are not 0.
        let stride =
            if inner.is_empty() { taps.iter().fold(0, |all, tap| gcd(all, tap.lag)) } else { 1 };
        while y[0].len() < driven || quiet < memory {
            let n = y[0].len();
            if n.is_multiple_of(64) {
                limits::tick();
                limits::require_numbers((n * count) as f64, precision as f64);
            }
            if !n.abs_diff(resonance.unwrap_or(0)).is_multiple_of(stride) {
                y.iter_mut().for_each(|level| level.push(Gaussian::ZERO));
                quiet += 1;
                continue;
            }
            for j in (0..count).rev() {
                for tap @ Tap { lag, slope, feed, .. } in &taps {
                    if let Some(term) = earlier(y.get(j), n, *lag) {
                        sum.add_product(&tap.factor(n), term);
                    }
                    if let Some(term) = earlier(y.get(j + 1), n, *lag) {
                        sum.add_product(slope, term);
                    }
                    if let Some(term) = earlier(inner.get(j), n, lag + source.shift) {
                        sum.add_product(feed, term);
                    }
                }
                if *resonance != Some(n) {
                    y[j].push(sum.take(&lead.factor(n)));
                    continue;
                }
                // Here the equation gives the coefficient of the next logarithm.
                let logarithm = sum.take(&lead.slope);
                if let Some(next) = y.get_mut(j + 1) {
                    next[n] = logarithm;
                }
                let own = if j == 0 { free(&y[0]) } else { Ball::ZERO };
                y[j].push(own.centre);
                missed += own.radius;
            }
            // Roundings never die out for certain, but they stay below this.
            let noise = self.gain.bit_len() + (n + 1).ilog2() as usize;
            quiet = if y.iter().all(|level| level[n].bit_len() <= noise) { quiet + 1 } else { 0 };
        }
        let mut solution = Solution { levels: y, error: IBig::ZERO };
        let residual = self.residual(&solution, &taps, source, offset);
        let integrated = residual * offset.closeness()?.pow(count) * count;
        solution.error = ((integrated << self.growth) + missed) << self.growth;
        Some(solution)
    }

    /// Bounds the norm of the residual over B: the roundings, the terms that the last ones would
    /// still drive, and what the coefficients and the source are off by.
    fn residual(&self, y: &Solution, taps: &[Tap], source: &Source, offset: &Ratio) -> IBig {
        let (length, memory) = (y.levels[0].len(), taps[taps.len() - 1].lag);
        let reach = offset.above.upper_modulus() / &offset.below + (length + memory + 2);
        let mut own = &reach * (ROUNDING * y.levels.len() * length);
        let last = y.levels.iter().map(|level| norm(&level[length.saturating_sub(memory)..]));
        let weights = taps[1..]
            .iter()
            .map(|tap| tap.constant.upper_modulus() + tap.slope.upper_modulus() * &reach);
        own += last.sum::<IBig>() * weights.sum::<IBig>() / (&taps[0].slope.re).abs() + IBig::ONE;
        if !self.slack.is_zero() {
            own += (y.norm() * (reach + IBig::ONE) + source.norm()) * &self.slack
                / &self.below[0].re
                + IBig::ONE;
        }
        let moved = if offset.slack.is_zero() {
            IBig::ZERO
        } else {
            y.norm() * &offset.slack / &offset.below
        };
        own * &self.gain + moved + source.error() + IBig::ONE
    }
}
