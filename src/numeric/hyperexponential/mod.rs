//! Nested integrals of hyperexponential letters h₁, …, hₙ.
//!
//! The products yₖ = h₁⋯hₖ·σ(hₖ₊₁…hₙ) solve yₖ′ = ρₖ·yₖ + yₖ₊₁ with rational ρₖ. So a `walk`
//! carries them along a path by short recurrences, one `step` at a time, and no two series are ever
//! multiplied. A singular end is met from the other side, and a `tail` at infinity is bounded.

mod equation;
mod recurrence;
mod step;
mod tail;
mod term;
#[cfg(test)]
mod tests;
mod walk;

use dashu_int::IBig;

use super::ball::Ball;
use super::enclosure::Enclosures;
use super::gaussian::Gaussian;
use super::path;
use super::rational::half;
use super::taylor::Pole;
use crate::arith::{Component, Definite, Integrand, Poly, Scalar, Special, Symbol, irreducibles};
use crate::limits::{self, Limit};
use term::Term;
use walk::Walk;

/// Bits for what the steps lose, beside a share of the precision.
const GUARD_BITS: usize = 64;

/// The words in complex terms whose sum this word is, each with its factor. If only one component
/// of a real value is wanted, the first wave stays whole.
fn complex_words(word: &[Integrand], keeps_first: bool) -> Vec<(Vec<Term>, Scalar)> {
    let (mut words, mut is_kept) = (vec![(Vec::new(), Scalar::ONE)], keeps_first);
    for letter in word {
        let term = Term::of(letter);
        let choices = match letter.wave {
            Some(wave) if !std::mem::take(&mut is_kept) => {
                vec![(term.conjugate(), wave.weight().conjugate()), (term, wave.weight())]
            }
            _ => vec![(term, Scalar::ONE)],
        };
        limits::require(Limit::Terms, (words.len() * choices.len() * word.len()) as f64);
        let longer = words.iter().flat_map(|(start, c): &(Vec<Term>, Scalar)| {
            let extended =
                |(term, d): &(Term, Scalar)| (start.iter().chain([term]).cloned().collect(), c * d);
            choices.iter().map(extended).collect::<Vec<_>>()
        });
        words = longer.collect();
    }
    words
}

/// A guess at the bits that its exponentials cost. It is coarse, so that precisions recur.
fn swing(Definite { word, end, is_infinite, .. }: &Definite) -> usize {
    let size =
        |z: &Scalar| Some(z.real_part().rough_value()?.hypot(z.imaginary_part().rough_value()?));
    let height = |Integrand { exponent: [above, below], .. }: &Integrand| {
        (above.is_zero() || !is_infinite && below.degree() == 0).then_some(())?;
        let mut terms = above.coefficients().iter().rev();
        terms.try_fold(0.0, |sum, c| Some(sum * size(end)? + size(&(c / &below.leading()))?))
    };
    let total = word.iter().map(height).sum::<Option<f64>>();
    total
        .map_or(usize::MAX, |total| ((total * word.len() as f64 / 8.0) as usize).saturating_mul(64))
}

fn stretched(word: &[Term], end: &Scalar) -> Vec<Term> {
    word.iter().map(|term| term.stretched(end)).collect()
}

/// Whether there is a method for the digits of this integral.
pub fn is_computable(Definite { word, end, is_infinite, branches, .. }: &Definite) -> bool {
    let mut singular = word.iter().flat_map(Integrand::singularities).flat_map(irreducibles);
    let is_rational = |p: Poly| p.coefficients().iter().all(Scalar::is_rational);
    if *branches && !singular.all(is_rational) {
        return false;
    }
    let is_essential =
        |point: &Scalar| word.iter().any(|h| h.exponent[1].evaluate(point).is_zero());
    match is_infinite {
        _ if is_essential(&Scalar::ZERO) => false,
        false if !is_essential(end) => true,
        false => {
            let decays =
                |word: &[Term]| tail::direction(&stretched(word, end), &Scalar::ONE).is_some();
            !branches && complex_words(word, false).iter().all(|w| decays(&w.0))
        }
        true if word.iter().all(|letter| letter.growth().is_zero()) => true,
        true => complex_words(word, false).iter().all(|w| tail::direction(&w.0, end).is_some()),
    }
}

impl Enclosures {
    /// Of an integral that [`is_computable`].
    pub(super) fn definite(&mut self, definite: &Definite, precision: usize) -> Option<Ball> {
        let extra = GUARD_BITS + swing(definite).min(precision / 8);
        let (working, mut sum) = (precision + extra, Ball::ZERO);
        // Left of 0, the logarithm in a single exponential would not be real.
        let keeps_first = definite.is_real() && self.sign(&definite.end)?.is_gt();
        for (word, factor) in complex_words(&definite.word, keeps_first) {
            let value = self.constant_term(&word, definite, working)?;
            sum += &self.times(&value, &factor, working)?;
        }
        if definite.is_real() {
            let first = definite.word.iter().find_map(|letter| letter.wave).filter(|_| keeps_first);
            sum = sum.component(first.unwrap_or(Component::Real));
        }
        // The terms start with 1 or a power of x, and the letters need not.
        for (p, e) in definite.word.iter().flat_map(|letter| &letter.powers) {
            if !p.coefficient(0).is_zero() {
                sum = self.times(&sum, &p.coefficient(0).raise(e)?, working)?;
            }
        }
        Some(sum.rounded(extra))
    }

    /// For a real argument, which is positive unless the function is Ei.
    pub(super) fn special(&mut self, f: Special, z: &Scalar, precision: usize) -> Option<Ball> {
        let (x, minus) = (Poly::monomial(Scalar::ONE, 1), -&Scalar::ONE);
        let (power, rate, degree, wave) = match f {
            Special::Gamma => (z - &Scalar::ONE, minus, 1, None),
            Special::Erf => (Scalar::ZERO, minus, 2, None),
            Special::Erfi => (Scalar::ZERO, Scalar::ONE, 2, None),
            Special::Ei => (minus, Scalar::ONE, 1, None),
            Special::Si => (minus, Scalar::i(), 1, Some(Component::Imaginary)),
            Special::Ci => (minus, Scalar::i(), 1, Some(Component::Real)),
        };
        let powers = Vec::from_iter((!power.is_zero()).then_some((x, power)));
        let letter =
            Integrand { powers, exponent: [Poly::monomial(rate, degree), Poly::one()], wave };
        let is_infinite = f == Special::Gamma;
        let end = if is_infinite { Scalar::ONE } else { z.clone() };
        let definite =
            Definite { word: vec![letter], end, is_infinite, branches: false, converges: true };
        let mut value = self.definite(&definite, precision)?;
        match f {
            Special::Erf | Special::Erfi => {
                let scale = &Scalar::symbol_power(Symbol::Pi, (-1, 2).into()) * &2_i64.into();
                value = self.times(&value, &scale, precision)?;
            }
            Special::Ei | Special::Ci => {
                value += &self.scalar(&Scalar::symbol(Symbol::EulerGamma), precision)?
            }
            Special::Gamma | Special::Si => {}
        }
        Some(value)
    }

    fn constant_term(&mut self, word: &[Term], way: &Definite, precision: usize) -> Option<Ball> {
        let Definite { end, is_infinite, branches, .. } = way;
        let is_singular = || word.iter().any(|term| term.is_singular_at(end));
        if !is_infinite && !is_singular() {
            return Some(self.carried(word, end, *branches, precision)?.values.swap_remove(0));
        }
        let point = (!is_infinite).then_some(end);
        let direction = Scalar::from(if self.sign(end)?.is_lt() { -1_i64 } else { 1 });
        let Some(back) = word.iter().map(|term| term.seen_from(point, &direction)).collect() else {
            if !is_infinite {
                return self.at_essential_end(word, end, precision);
            }
            let (start, ray) = (&self.beyond_roots(word)? * end, tail::direction(word, end)?);
            return self.carried(word, &start, *branches, precision)?.limit(self, &ray);
        };
        let back: Vec<Term> = back;
        let mut distance = point.map_or(Scalar::ONE, |end| half(&(end * &direction)));
        distance = Walk::new(&back, precision).first_step(self, &distance)?;
        let (middle, slope) = match point {
            Some(end) => (end - &(&direction * &distance), -&direction),
            None => (&direction / &distance, &-&direction / &distance.pow(2)),
        };
        // Each letter is a constant times the one that is seen from the end.
        let mut scales = Vec::new();
        for (there, back) in word.chunks(1).zip(back.chunks(1)) {
            let own = self.carried(there, &middle, *branches, precision)?.values.swap_remove(1);
            let seen = self.carried(back, &distance, false, precision)?.values.swap_remove(1);
            scales.push(own.scale(&slope).multiply(&seen.inverse(precision)?, precision));
        }
        // σ(w) is the sum over w = uv of u, integrated from the end, times the constant term of v.
        let mut constants = vec![Ball::one(precision); word.len() + 1];
        for i in (0..word.len()).rev() {
            constants[i] =
                self.carried(&word[i..], &middle, *branches, precision)?.values.swap_remove(0);
            let mut scale = Ball::one(precision);
            for j in i + 1..=word.len() {
                scale = scale.multiply(&scales[j - 1], precision);
                let prefix =
                    self.carried(&back[i..j], &distance, false, precision)?.values.swap_remove(0);
                let product = prefix.multiply(&scale, precision).multiply(&constants[j], precision);
                constants[i] -= &product;
            }
        }
        Some(constants.swap_remove(0))
    }

    /// Halfway, the walk changes to a variable in which the end lies at infinity.
    fn at_essential_end(&mut self, word: &[Term], end: &Scalar, precision: usize) -> Option<Ball> {
        let (there, slope) = (stretched(word, end), end * &Scalar::ratio(1, 4));
        let values = self.carried(word, &half(end), false, precision)?.values;
        let values = (0..).zip(&values).map(|(k, y)| self.times(y, &slope.pow(k), precision));
        let values = values.collect::<Option<_>>()?;
        let mut walk = Walk { here: 2_i64.into(), values, ..Walk::new(&there, precision) };
        let start = self.beyond_roots(&there)?;
        walk.go_to(self, &start)?;
        walk.limit(self, &tail::direction(&there, &Scalar::ONE)?)
    }

    /// The walk from 0 to a regular point, above the singular points on the way if it `branches`.
    fn carried(
        &mut self,
        word: &[Term],
        end: &Scalar,
        branches: bool,
        precision: usize,
    ) -> Option<Walk> {
        let near = self.near(end)?;
        let mut corners = vec![near.clone()];
        if branches {
            let mut poles: Vec<_> =
                word.iter().flat_map(Term::polynomials).flat_map(|p| irreducibles(&p)).collect();
            poles.sort();
            poles.dedup();
            let poles: Vec<_> = poles.iter().map(Pole::new).collect();
            let points = path::plan(&poles, &Scalar::ZERO, &near).into_iter().skip(1);
            corners = points.map(|point| &point.re + &(&Scalar::i() * &point.im)).collect();
        }
        let mut walk = Walk::new(word, precision);
        // What lies between a point and its approximation must not decide a branch.
        walk.is_approximate = near != *end && !end.is_real();
        corners.iter().try_for_each(|corner| walk.go_to(self, corner))?;
        walk.jump_to(self, end).map(|()| walk)
    }

    /// A point with rational parts that agree with those of `point` to about 30 digits.
    fn near(&mut self, point: &Scalar) -> Option<Scalar> {
        let mut rational = |part: Scalar| {
            if part.is_rational() {
                return Some(part);
            }
            (7..16).map(|doublings| 1 << doublings).find_map(|precision| {
                let ball = self.scalar(&part, precision)?;
                ball.leading_digits(100, precision)
            })
        };
        let (re, im) = (rational(point.real_part())?, rational(point.imaginary_part())?);
        Some(&re + &(&Scalar::i() * &im))
    }

    /// The parts of some scalars over a common denominator, and a bound on the sum of their errors.
    fn integers(&mut self, scalars: &[Scalar], precision: usize) -> Option<(Vec<Gaussian>, IBig)> {
        let parts: Vec<_> =
            scalars.iter().flat_map(|c| [c.real_part(), c.imaginary_part()]).collect();
        if parts.iter().all(Scalar::is_rational) {
            let integers = super::taylor::clear_denominators(&parts).0;
            let pairs = integers.chunks(2).map(|z| Gaussian { re: z[0].clone(), im: z[1].clone() });
            return Some((pairs.collect(), IBig::ZERO));
        }
        let (mut centres, mut slack) = (Vec::new(), IBig::ZERO);
        for scalar in scalars {
            let Ball { centre, radius } = self.scalar(scalar, precision + GUARD_BITS)?;
            centres.push(centre);
            slack += radius;
        }
        Some((centres, slack))
    }
}
