//! The values of the yₖ of one word, carried from 0 along straight lines.

use dashu_int::IBig;

use super::equation::{Budget, Equation};
use super::step::{Ratio, Solution, Source, Start};
use super::term::{Rate, Term};
use crate::arith::{Poly, Scalar, Symbol};
use crate::limits;
use crate::numeric::Enclosures;
use crate::numeric::ball::Ball;
use crate::numeric::gaussian::Gaussian;
use crate::numeric::rational::{abs, is_less, min, power_of_two, rough_log2, round_down};
use crate::series::Series;

/// The least share of its line that a step takes towards a point that is only approximated.
const SHORTEST_APPROXIMATE_STEP: i64 = -60;
/// The bits of the growth of an error over a step.
const ROUGH: usize = 40;
/// The [`Budget::decay`] of a step that goes half of the way to a singular point, which is best. A
/// longer one pays if it is the last, above all from 0, where coefficients are short and often 0.
const DECAY: usize = 26;
const LAST_DECAY: usize = 12;
const ONLY_DECAY: usize = 6;
/// Beyond this many bits, the memory for a slow series counts for more than the time that it saves.
const MOST_BITS_OF_LONG_STEP: usize = 1 << 14;

pub struct Walk {
    pub rates: Vec<Rate>,
    pub here: Scalar,
    /// Nothing at 0.
    pub values: Vec<Ball>,
    pub precision: usize,
    pub is_approximate: bool,
}

/// The principal logarithm of a number with rational parts.
fn logarithm(z: &Scalar, numbers: &mut Enclosures, precision: usize) -> Option<Ball> {
    let (re, im) = (z.real_part(), z.imaginary_part());
    if im.is_zero() {
        return Some(numbers.rational_logarithm(z, precision));
    }
    let quarter = &Scalar::pi() * &Scalar::ratio(if im.is_negative() { -1 } else { 1 }, 2);
    let angle = if re.is_zero() {
        quarter
    } else {
        &quarter - &Scalar::symbol(Symbol::Arctangent(&re / &im))
    };
    let mut sum =
        numbers.rational_logarithm(&(z * &z.conjugate()), precision).scale(&Scalar::ratio(1, 2));
    sum += &numbers.scalar(&(&angle * &Scalar::i()), precision)?;
    Some(sum)
}

impl Walk {
    pub fn new(word: &[Term], precision: usize) -> Walk {
        let rates = (0..=word.len()).map(|k| Rate::of(&word[..k])).collect();
        Walk { rates, here: Scalar::ZERO, values: Vec::new(), precision, is_approximate: false }
    }

    /// φ/s for one rate.
    fn local(&self, rate: &Rate, step: &Scalar) -> [Poly; 2] {
        let quotient = if self.values.is_empty() {
            [rate.above.clone(), rate.below.clone()]
        } else {
            rate.whole()
        };
        let line = Poly::new(vec![self.here.clone(), step.clone()]);
        let [above, below] = quotient.map(|p| p.compose(&line, &Poly::one()));
        [above.scale(step), below]
    }

    /// Nothing if the step is too long. Each equation loses three times its growth at most.
    fn equations(
        &self,
        numbers: &mut Enclosures,
        step: &Scalar,
        is_last: bool,
    ) -> Option<Vec<Equation>> {
        let decay = match self.values.is_empty() {
            _ if !is_last || self.precision > MOST_BITS_OF_LONG_STEP => DECAY,
            true => ONLY_DECAY,
            false => LAST_DECAY,
        };
        let budget = Budget { decay, size: 3 + self.precision / (16 * self.rates.len()) };
        let equation =
            |rate| Equation::new(&self.local(rate, step), budget, numbers, self.precision);
        self.rates.iter().rev().map(equation).collect()
    }

    /// The longest step of few bits along `line`, as its share, which is at most `share`. The share
    /// `rest` would end the walk.
    fn longest(
        &self,
        numbers: &mut Enclosures,
        line: &Scalar,
        mut share: Scalar,
        rest: &Scalar,
    ) -> Option<(Scalar, Vec<Equation>)> {
        let least = match self.is_approximate {
            true => SHORTEST_APPROXIMATE_STEP,
            false => -((self.precision as u64 + 4 * line.bits()) as i64),
        };
        while rough_log2(&share) > least {
            limits::tick();
            if let Some(equations) = self.equations(numbers, &(line * &share), share == *rest) {
                return Some((share, equations));
            }
            share =
                round_down(&(&share * &Scalar::ratio(3, 4)), &power_of_two(rough_log2(&share) - 3));
        }
        None
    }

    /// A positive rational distance up to about `most` that one step from 0 covers.
    pub fn first_step(&self, numbers: &mut Enclosures, most: &Scalar) -> Option<Scalar> {
        let line = power_of_two(rough_log2(&numbers.near(most)?) - 1);
        Some(&line * &self.longest(numbers, &line, Scalar::ONE, &Scalar::ZERO)?.0)
    }

    /// For a goal with rational parts. Nothing if a singular point is in the way.
    pub fn go_to(&mut self, numbers: &mut Enclosures, goal: &Scalar) -> Option<()> {
        let line = goal - &self.here;
        let (mut rest, mut share) = (Scalar::ONE, Scalar::ONE);
        while self.here != *goal {
            let tried = min(rest.clone(), &share * &3_i64.into());
            let (longest, equations) = self.longest(numbers, &line, tried, &rest)?;
            self.advance(numbers, &(&line * &longest), equations)?;
            (rest, share) = (&rest - &longest, longest);
        }
        Some(())
    }

    /// One short step to any point.
    pub fn jump_to(&mut self, numbers: &mut Enclosures, goal: &Scalar) -> Option<()> {
        let step = goal - &self.here;
        if step.is_zero() {
            return Some(());
        }
        let equations = self.equations(numbers, &step, true)?;
        self.advance(numbers, &step, equations)
    }

    /// The equations come innermost first.
    fn advance(
        &mut self,
        numbers: &mut Enclosures,
        step: &Scalar,
        equations: Vec<Equation>,
    ) -> Option<()> {
        let values = match self.values.is_empty() {
            true => self.leave_origin(numbers, step, equations),
            false => self.leave_regular_point(numbers, step, equations),
        };
        self.values = values?.into_iter().rev().collect();
        self.here += step;
        Some(())
    }

    fn leave_regular_point(
        &self,
        numbers: &mut Enclosures,
        step: &Scalar,
        equations: Vec<Equation>,
    ) -> Option<Vec<Ball>> {
        let [factor, offset] =
            [step, &Scalar::ZERO].map(|c| Ratio::new(c, numbers, self.precision));
        let (factor, offset) = (factor?, offset?);
        let solve = |equation: &Equation, inner: &Solution, first: &Gaussian, is_outermost| {
            let free = &|_: &[Gaussian]| Ball { centre: first.clone(), radius: IBig::ZERO };
            let start = Start {
                offset: &offset,
                resonance: Some(0),
                adds_logarithm: false,
                is_outermost,
                free,
            };
            equation.solve(&Source { inner, factor: &factor, shift: 1 }, &start, self.precision)
        };
        let (mut values, mut inner) = (Vec::new(), Solution::default());
        for (equation, first) in equations.iter().zip(self.values.iter().rev()) {
            inner = solve(equation, &inner, &first.centre, values.len() + 1 == equations.len())?;
            let mut value = inner.at_one(&Ball::ZERO, self.precision);
            // An old error grows as U does. Its mere bound would compound from step to step.
            let bits = ROUGH + 4 * equation.growth;
            let unit = solve(equation, &Solution::default(), &Ball::one(bits).centre, false)?;
            value.radius += ((unit.at_one(&Ball::ZERO, bits).upper_modulus() * &first.radius)
                >> bits)
                + IBig::ONE;
            inner.error += &first.radius << equation.growth;
            values.push(value);
        }
        Some(values)
    }

    /// Here yₖ is x to the order of yₙ, plus n − k, times a series.
    fn leave_origin(
        &self,
        numbers: &mut Enclosures,
        step: &Scalar,
        equations: Vec<Equation>,
    ) -> Option<Vec<Ball>> {
        let (precision, order) = (self.precision, &self.rates.last()?.order);
        let is_plain = self.rates.iter().all(|rate| rate.order.is_zero());
        let logarithm = if is_plain { Ball::ZERO } else { logarithm(step, numbers, precision)? };
        let factor = Ratio::new(step, numbers, precision)?;
        let (mut values, mut inner) = (Vec::new(), Solution::default());
        for (depth, (equation, rate)) in equations.iter().zip(self.rates.iter().rev()).enumerate() {
            let offset = &(order - &rate.order) + &depth.into();
            let resonance = offset.to_i64().and_then(|offset| usize::try_from(-offset).ok());
            // yₖ/(h₁⋯hₖ) has no constant term, and yₙ starts with 1.
            let [above, below] = self.local(rate, step);
            let terms = resonance.unwrap_or(0) as i64 + 1;
            let reciprocal =
                Series::with_logarithmic_derivative(Scalar::ONE, (&-&above, &below), terms);
            let reciprocal = (1..terms)
                .rev()
                .map(|k| numbers.scalar(&reciprocal.coefficient(k, 0).ok()?, precision));
            let reciprocal = reciprocal.collect::<Option<Vec<_>>>()?;
            let free = &|earlier: &[Gaussian]| {
                let mut own = if depth == 0 { Ball::one(precision) } else { Ball::ZERO };
                for (c, v) in earlier.iter().zip(&reciprocal) {
                    own -= &Ball { centre: c.clone(), radius: IBig::ZERO }.multiply(v, precision);
                }
                own
            };
            let (offset, adds_logarithm) =
                (&Ratio::new(&offset, numbers, precision)?, depth > 0 && resonance.is_some());
            inner = equation.solve(
                &Source { inner: &inner, factor: &factor, shift: 0 },
                &Start {
                    offset,
                    resonance,
                    adds_logarithm,
                    is_outermost: depth + 1 == equations.len(),
                    free,
                },
                precision,
            )?;
            values.push(inner.at_one(&logarithm, precision));
        }
        if let Some(scale) = order.to_i64().map(|whole| step.power(whole)) {
            return values.iter().map(|value| numbers.times(value, &scale, precision)).collect();
        }
        let scale = numbers.times(&logarithm, order, precision)?.exponential(precision);
        Some(values.iter().map(|value| value.multiply(&scale, precision)).collect())
    }

    /// Whether all but y₀ have sunk into their errors.
    pub fn has_faded(&self) -> bool {
        self.values[1..].iter().all(|y| y.centre.lower_modulus() <= &y.radius << 2)
    }

    /// A step along a ray that keeps the point short.
    pub fn stride(&self) -> Scalar {
        let size = abs(&self.here.real_part());
        if is_less(&size, &4_i64.into()) {
            Scalar::ONE
        } else {
            power_of_two(rough_log2(&size) - 2)
        }
    }
}
