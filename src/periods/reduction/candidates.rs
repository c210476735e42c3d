//! The words that are tried as generators, in the order of preference.

use std::collections::BTreeSet;
use std::iter::{empty, once};

use num_traits::Signed;

use super::basis::Family;
use crate::arith::{Scalar, prime_factors};
use crate::limits;
use crate::numeric::zeta_letters;

/// Up to symmetry, the x other than 1/2 for which x and 1 − x need only the primes 2 and 3. They are
/// tried whether or not a word suggests them.
const SMALL: [(i64, i64); 3] = [(1, 3), (1, 4), (1, 9)];

pub type Candidates = Box<dyn Iterator<Item = Vec<Scalar>>>;

pub fn polylogarithm(weight: usize, argument: &Scalar) -> Vec<Scalar> {
    let mut letters = vec![Scalar::ZERO; weight - 1];
    letters.push(argument.inverse());
    letters
}

/// The ways to write `sum` with `count` of `parts`, which descend, in descending order.
fn compositions(sum: i64, count: i64, parts: Vec<i64>) -> Box<dyn Iterator<Item = Vec<i64>>> {
    let (most, least) = (parts[0], parts[parts.len() - 1]);
    if sum < count * least || sum > count * most {
        return Box::new(empty());
    } else if count == 0 {
        return Box::new(once(Vec::new()));
    }
    Box::new(parts.clone().into_iter().flat_map(move |first| {
        let rests = compositions(sum - first, count - 1, parts.clone());
        rests.map(move |rest| [vec![first], rest].concat())
    }))
}

/// The Lyndon words in the odd numbers from `least` up, with the largest first.
fn odd_lyndon_words(weight: i64, depth: i64, least: i64) -> impl Iterator<Item = Vec<i64>> {
    let parts = (least..=weight.max(least)).rev().filter(|part| part % 2 == 1).collect();
    compositions(weight, depth, parts)
        .filter(|word| (1..word.len()).all(|k| word[..] > [&word[k..], &word[..k]].concat()[..]))
}

/// By depth: Lyndon words in 3, 5, 7, …, then those whose first indices have each given 1 to a new
/// last one, as in ζ(6,4,1,1). That is the conjectured basis of Blümlein, Broadhurst and
/// Vermaseren. Words in 2 and 3 follow, which span by Brown's theorem.
fn zeta_values(weight: i64) -> impl Iterator<Item = Vec<i64>> {
    let depths = (2..=weight / 2).filter(move |depth| (weight - depth) % 2 == 0);
    let by_depth = depths.flat_map(move |depth| {
        let extended = (2..=depth as usize / 2).step_by(2).flat_map(move |ones| {
            let words: Vec<_> = odd_lyndon_words(weight, depth - ones as i64, 3).collect();
            words.into_iter().rev().map(move |mut word| {
                word[..ones].iter_mut().for_each(|index| *index -= 1);
                [word, vec![1; ones]].concat()
            })
        });
        odd_lyndon_words(weight, depth, 3).chain(extended)
    });
    by_depth.chain((2..=weight / 2).flat_map(move |depth| compositions(weight, depth, vec![3, 2])))
}

/// By depth, Lyndon words in 1, 3, 5, … whose outermost sum alternates, after Deligne.
fn alternating_sums(weight: i64) -> impl Iterator<Item = Vec<i64>> {
    let depths = (2..=weight).filter(move |depth| (weight - depth) % 2 == 0);
    depths.flat_map(move |depth| odd_lyndon_words(weight, depth, 1)).map(|mut word| {
        word[0] = -word[0];
        word
    })
}

/// The sequence from which the fixed basis of a family is picked.
pub fn fixed(family: Family, weight: usize) -> Candidates {
    let letters = |indices: Vec<i64>| zeta_letters(&indices);
    if family == Family::Zeta {
        return Box::new(zeta_values(weight as i64).map(letters));
    }
    let classical = polylogarithm(weight, &Scalar::ratio(1, 2));
    Box::new(once(classical).chain(alternating_sums(weight as i64).map(letters)))
}

fn norm(number: &Scalar) -> Scalar {
    number * &number.conjugate()
}

/// Rational arguments come first. The height is the same for x, 1 − x and 1/x.
fn preference(x: &Scalar) -> impl Ord + use<> {
    let sizes = [norm(x), norm(&(&Scalar::ONE - x))].map(|n| n.to_rational().unwrap_or_default());
    let height = sizes.iter().flat_map(|size| [size.numer().abs(), size.denom().clone()]).max();
    let real = x.real_part();
    (!x.is_rational(), height, !real.is_zero(), real.is_negative(), norm(x), x.clone())
}

/// Arguments for classical polylogarithms: the cross-ratios of `points` and ∞, and the small
/// fractions x for which x and 1 − x need no other `primes`. They lie in the upper half of the disc.
pub fn arguments(points: &[Scalar], primes: &BTreeSet<Scalar>) -> Vec<Scalar> {
    let mut ratios = BTreeSet::new();
    for (k, a) in points.iter().enumerate() {
        for (j, b) in points[..k].iter().enumerate() {
            for (i, c) in points[..j].iter().enumerate() {
                limits::tick();
                let ratio = &(a - c) / &(b - c);
                ratios.extend(points[..i].iter().map(|d| &ratio * &(&(b - d) / &(a - d))));
                ratios.insert(ratio);
            }
        }
    }
    let orbit = |x: &Scalar| [x.clone(), &Scalar::ONE - x, &Scalar::ONE - &x.inverse()];
    let inside = |x: Scalar| {
        let x = if norm(&x) > Scalar::ONE { x.inverse() } else { x };
        if x.imaginary_part().is_negative() { x.conjugate() } else { x }
    };
    let mut arguments: BTreeSet<_> = ratios.iter().flat_map(orbit).map(inside).collect();

    // The real part of a complex one may reduce to its norm, its square or its cube.
    let complex = arguments.iter().filter(|x| !x.is_rational());
    let derived = complex.flat_map(|x| [norm(x), -&norm(x), x.pow(3)]);
    let small = SMALL.iter().flat_map(|&(p, q)| orbit(&Scalar::ratio(p, q))).map(inside);
    let is_unit =
        |x: &Scalar| prime_factors(x).is_some_and(|f| f.iter().all(|p| primes.contains(&p.0)));
    let extra = derived
        .chain(small)
        .filter(|x| x.bits() < 64 && is_unit(x) && is_unit(&(&Scalar::ONE - x)));
    arguments.extend(extra.collect::<Vec<_>>());

    let mut arguments: Vec<_> = arguments.into_iter().collect();
    arguments.sort_by_cached_key(preference);
    arguments
}
