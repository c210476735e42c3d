//! Paths along the real axis, cut at the letters that lie on them.
//!
//! The values of all suffixes of a word are carried from cut to cut. Each stretch is mapped to
//! [0, 1], which changes the logarithms at its ends, and passing a letter adds ±iπ to its own.

use std::cmp::Ordering;

use super::{Periods, require_number};
use crate::arith::Scalar;
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::{self, Limit};
use crate::numeric::{self, Side};

/// A sum of words, outermost letter first, with coefficients.
type Words = [(Vec<Scalar>, Scalar)];

fn compare(a: &Scalar, b: &Scalar) -> Result<Ordering> {
    numeric::sign(&(a - b)).ok_or_else(|| {
        Diagnostic::error("cannot decide whether two singular points of this integral coincide")
    })
}

/// The distinct real letters, 0 and `end`, in ascending order.
fn real_points(word: &[Scalar], end: Option<&Scalar>) -> Result<Vec<Scalar>> {
    let mut points = vec![Scalar::ZERO];
    for letter in word.iter().chain(end) {
        require_number(letter)?;
        if !letter.is_real() {
            compare(&letter.imaginary_part(), &Scalar::ZERO)?;
        } else if !points.contains(letter) {
            let mut place = 0;
            while place < points.len() && compare(&points[place], letter)?.is_lt() {
                place += 1;
            }
            points.insert(place, letter.clone());
        }
    }
    Ok(points)
}

/// Adds `amount` to the logarithm that belongs to the letters which pass `test`.
fn turn(word: &[Scalar], values: &mut [Scalar], test: impl Fn(&Scalar) -> bool, amount: &Scalar) {
    for start in 0..word.len() {
        let mut factor = Scalar::ONE;
        for length in 1..=word[start..].iter().take_while(|letter| test(letter)).count() {
            factor = &(&factor * amount) / &length.into();
            values[start] += &(&factor * &values[start + length]);
        }
    }
}

/// The scale c of x = start + c·t/(1 − t), which brings no new primes if start − c is a letter.
fn last_scale(word: &[Scalar], points: &[Scalar]) -> Scalar {
    if let [.., before, start] = points {
        return start - before;
    }
    let parts = word.iter().flat_map(|letter| [letter.real_part(), letter.imaginary_part()]);
    let size = parts.filter(|part| !part.is_zero()).map(|part| part.terms()[0].1.clone()).next();
    size.map_or(Scalar::ONE, |size| if size.is_negative() { -&size } else { size })
}

impl Periods {
    /// The sum of G(letters; 1) along the straight path, with ln x → 0 at 0 and ln(1 − x) → 0 at 1.
    pub fn at_one(&mut self, sum: &Words, side: Option<Side>) -> Result<Scalar> {
        self.along_axis(sum, Some(&Scalar::ONE), side)
    }

    /// The sum of G(letters; ∞) along the positive axis, with ln x → 0 at both ends.
    pub fn at_infinity(&mut self, sum: &Words, side: Option<Side>) -> Result<Scalar> {
        self.along_axis(sum, None, side)
    }

    /// Up to a positive `end`, or ∞.
    pub(super) fn along_axis(
        &mut self,
        sum: &Words,
        end: Option<&Scalar>,
        side: Option<Side>,
    ) -> Result<Scalar> {
        let (mut terms, mut jumps) = (Vec::new(), Vec::new());
        for (word, coefficient) in sum.iter().filter(|term| !term.1.is_zero()) {
            limits::tick();
            let points = real_points(word, end)?;
            let value = self.carry(word, &points, end, side.unwrap_or(Side::Above))?;
            let mut ahead = points.iter().skip_while(|point| !point.is_zero());
            if side.is_none() && ahead.nth(1) != end {
                let other = self.carry(word, &points, end, Side::Below)?;
                jumps.push(&(&value - &other) * coefficient);
            }
            terms.push(&value * coefficient);
        }
        if !Scalar::sum(jumps).is_zero() {
            return Err(Diagnostic::error(
                "the value depends on the side on which a branch point is passed",
            )
            .hint("say on which, with a last argument \"above\" or \"below\""));
        }
        Ok(Scalar::sum(terms))
    }

    fn carry(
        &mut self,
        word: &[Scalar],
        points: &[Scalar],
        end: Option<&Scalar>,
        side: Side,
    ) -> Result<Scalar> {
        if end.is_some_and(Scalar::is_one)
            && let Some(value) = self.inverted(word, side)?
        {
            return Ok(value);
        }
        let mut cuts = points.iter().skip_while(|point| !point.is_zero()).peekable();
        let mut values = vec![Scalar::ZERO; word.len()];
        values.push(Scalar::ONE);
        let half_turn = &Scalar::i() * &Scalar::pi();
        let half_turn = if side == Side::Above { -&half_turn } else { half_turn };
        while let Some(start) = cuts.next().filter(|&start| Some(start) != end) {
            let stop = cuts.peek().copied();
            let scale = stop.map_or_else(|| last_scale(word, points), |stop| stop - start);
            let at_stop = |letter: &Scalar| stop.is_none_or(|stop| letter == stop);
            let wanted = match stop == end {
                true => word.iter().take_while(|letter| at_stop(letter)).count(),
                false => word.len(),
            };
            let leaves = word.iter().zip(&values[1..]).any(|(a, v)| a == start && !v.is_zero());
            let is_needed = leaves || word[..wanted].iter().any(at_stop);
            let logarithm = if is_needed { self.logarithm(&scale)? } else { Scalar::ZERO };
            let amount = if start.is_zero() { logarithm.clone() } else { &logarithm + &half_turn };
            turn(word, &mut values, |letter| letter == start, &amount);

            let reciprocal = scale.inverse();
            let scaled: Vec<_> = word.iter().map(|a| &(a - start) * &reciprocal).collect();
            for outer in 0..word.len().min(wanted + 1) {
                for inner in outer + 1..=word.len() {
                    if !values[inner].is_zero() {
                        let value = match stop {
                            Some(_) => self.straight(&scaled[outer..inner])?,
                            None => self.ray(&scaled[outer..inner])?,
                        };
                        values[outer] = &values[outer] + &(&value * &values[inner]);
                    }
                }
            }
            turn(&word[..wanted], &mut values, at_stop, &-&logarithm);
        }
        Ok(values.swap_remove(0))
    }

    /// G(word; ∞) with no positive letter, by x = t/(1 − t).
    fn ray(&mut self, word: &[Scalar]) -> Result<Scalar> {
        let images = word.iter().map(|letter| {
            let shifted = letter + &Scalar::ONE;
            let finite = (!shifted.is_zero()).then(|| (letter / &shifted, Scalar::ONE));
            finite.into_iter().chain([(Scalar::ONE, -&Scalar::ONE)]).collect()
        });
        let terms = expand(&images.collect::<Vec<_>>()).into_iter();
        let terms = terms.map(|(word, sign)| Ok(&self.straight(&word)? * &sign));
        Ok(Scalar::sum(terms.collect::<Result<Vec<_>>>()?))
    }
}

/// Multiplies out a word whose letters are sums.
pub fn expand(word: &[Vec<(Scalar, Scalar)>]) -> Vec<(Vec<Scalar>, Scalar)> {
    let count: f64 = word.iter().map(|sum| sum.len() as f64).product();
    limits::require(Limit::Terms, count * word.len() as f64);
    word.iter().fold(vec![(Vec::new(), Scalar::ONE)], |words, sum| {
        let longer = words.iter().flat_map(|(word, c)| {
            sum.iter().map(move |(a, d)| ([word, std::slice::from_ref(a)].concat(), c * d))
        });
        longer.collect()
    })
}
