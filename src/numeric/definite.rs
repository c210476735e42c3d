//! The value of one nested integral of letters x^k/p, at a positive point or at ∞.

use super::ball::Ball;
use super::enclosure::Enclosures;
use super::evaluate::{enclose, end_of_path};
use super::integrals::Integrals;
use super::rational::{abs, max, power_of_two, rough_log2};
use super::roots::first_root;
use super::{Function, Letter, Term, path};
use crate::arith::{Integral, Poly, Scalar};
use crate::limits::{self, Limit};

/// The sum of the integrals of words in `letters`, each with its coefficient.
fn function(letters: &[Letter], words: Vec<(Vec<usize>, Scalar)>) -> Function {
    let term = |(word, c)| Term { numerator: Poly::new(vec![c]), denominator: Vec::new(), word };
    Function { letters: letters.to_vec(), terms: words.into_iter().map(term).collect() }
}

fn nested(word: &[Letter]) -> Function {
    function(word, vec![((0..word.len()).collect(), Scalar::ONE)])
}

/// A power of two that is at least twice the modulus of every root, by Cauchy's bound.
fn beyond_roots(word: &[Letter]) -> Scalar {
    let coefficients = word.iter().flat_map(|letter| letter.pole.coefficients());
    power_of_two(rough_log2(&coefficients.map(abs).fold(Scalar::ONE, max)) + 3)
}

/// A few digits of the first branch point between 0 and a positive `end`, or ∞.
pub fn branch_point(word: &[Letter], end: Option<&Scalar>) -> Option<String> {
    let f = nested(word);
    let integrals = Integrals::new(&f);
    let end = end.map_or_else(|| beyond_roots(word), |end| end_of_path(&integrals, end));
    Some(first_root(integrals.branching_poles(&end), &end)?.describe())
}

fn value(f: &Function, point: &Scalar, precision: usize) -> Option<Ball> {
    let integrals = Integrals::new(f);
    let path = path::plan(&integrals.poles, &Scalar::ZERO, &end_of_path(&integrals, point));
    Some(enclose(&integrals, point, &path, None, &mut Enclosures::default(), precision)?.0)
}

/// Minus the form of a letter at 1/x, as a sum of letters.
fn inverted(Letter { power, pole }: &Letter) -> Vec<(Letter, Scalar)> {
    let logarithmic = (Letter { power: 0, pole: Poly::monomial(Scalar::ONE, 1) }, Scalar::ONE);
    if pole.coefficient(0).is_zero() {
        return vec![logarithmic];
    }
    let scale = pole.coefficient(0).inverse();
    let reversed = Poly::new(pole.coefficients().iter().rev().map(|c| c * &scale).collect());
    let letter = |power| Letter { power, pole: reversed.clone() };
    if let Some(power) = pole.degree().checked_sub(power + 2) {
        return vec![(letter(power), scale)];
    }
    let rest = reversed.coefficients()[1..].iter().enumerate().filter(|(_, c)| !c.is_zero());
    rest.map(|(power, c)| (letter(power), -c)).chain([logarithmic]).collect()
}

/// The prefixes of the word come back from ∞, in the variable 1/x, to meet its suffixes.
fn at_infinity(word: &[Letter], precision: usize) -> Option<Ball> {
    let middle = beyond_roots(word);
    let mut sum = value(&nested(word), &middle, precision)?;
    let (mut letters, mut words) = (Vec::new(), vec![(Vec::new(), Scalar::ONE)]);
    for (position, letter) in word.iter().enumerate() {
        let mut longer = Vec::new();
        for (image, factor) in inverted(letter) {
            limits::require(Limit::Terms, (longer.len() + words.len()) as f64 * word.len() as f64);
            let outer = [letters.len()];
            longer.extend(
                words.iter().map(|(inner, c)| ([&outer, &inner[..]].concat(), c * &factor)),
            );
            letters.push(image);
        }
        words = longer;
        let prefix = value(&function(&letters, words.clone()), &middle.inverse(), precision)?;
        let suffix = value(&nested(&word[position + 1..]), &middle, precision)?;
        sum += &prefix.multiply(&suffix, precision);
    }
    Some(sum)
}

pub fn integral(Integral { word, end, .. }: &Integral, precision: usize) -> Option<Ball> {
    let letter =
        |(power, pole): &(usize, Vec<_>)| Letter { power: *power, pole: Poly::new(pole.clone()) };
    let word: Vec<_> = word.iter().map(letter).collect();
    match end {
        Some(end) => value(&nested(&word), end, precision),
        None => at_infinity(&word, precision),
    }
}
