//! Zeta values and alternating sums.

use std::collections::BTreeMap;

use super::*;
use crate::linear::Sparse;
use crate::numeric::zeta_letters;
use crate::periods::dimension::{dimension, rank};

/// All lists of nonzero indices of a weight, also the divergent ones.
fn indices(weight: i64, signs: &[i64]) -> Vec<Vec<i64>> {
    let starting = |first: i64| {
        let rests = indices(weight - first.abs(), signs).into_iter();
        rests.map(move |rest| [vec![first], rest].concat())
    };
    let firsts = (1..=weight).flat_map(|n| signs.iter().map(move |sign| sign * n));
    if weight == 0 { vec![Vec::new()] } else { firsts.flat_map(starting).collect() }
}

fn convergent(weight: i64, signs: &[i64]) -> Vec<Vec<i64>> {
    indices(weight, signs).into_iter().filter(|indices| indices[0] != 1).collect()
}

fn stuffles(u: &[i64], v: &[i64]) -> Vec<Vec<i64>> {
    let ([a, u_rest @ ..], [b, v_rest @ ..]) = (u, v) else { return vec![[u, v].concat()] };
    let merged = (a.abs() + b.abs()) * (a * b).signum();
    let starting = |(first, u, v): (i64, &[i64], &[i64])| {
        stuffles(u, v).into_iter().map(move |rest| [vec![first], rest].concat())
    };
    let cases = [(*a, u_rest, v), (*b, u, v_rest), (merged, u_rest, v_rest)];
    cases.into_iter().flat_map(starting).collect()
}

/// The table is linear on words and kills the relations. If its rank is their corank, it has no
/// other kernel, so each of its entries follows from them, with no appeal to digits.
#[test]
fn the_table_follows_from_the_double_shuffle_relations() {
    let mut periods = Periods::default();
    for (weight, expected) in (2..).zip([1, 1, 1, 2, 2, 3, 4, 5]) {
        let words = convergent(weight, &[1]);
        let table: BTreeMap<_, _> = words.iter().map(|w| (w, periods.zeta(w).unwrap())).collect();
        let mut relations = Vec::new();
        for part in 1..=weight / 2 {
            let left = if part == 1 { vec![vec![1]] } else { convergent(part, &[1]) };
            for (u, v) in left
                .iter()
                .flat_map(|u| convergent(weight - part, &[1]).into_iter().map(move |v| (u, v)))
            {
                let shuffled =
                    shuffles(&zeta_letters(u), &zeta_letters(&v)).into_iter().map(|word| {
                        let runs = word.split_inclusive(Scalar::is_one);
                        (runs.map(|run| run.len() as i64).collect(), Scalar::ONE)
                    });
                let stuffled = stuffles(u, &v).into_iter().map(|word| (word, q(-1, 1)));
                let relation: Sparse<Vec<i64>> = shuffled.chain(stuffled).collect();
                assert!(Scalar::sum(relation.iter().map(|(word, c)| &table[word] * c)).is_zero());
                relations.push(relation);
            }
        }
        assert_eq!(words.len() - rank(relations), expected);
        assert_eq!(dimension(&Vec::from_iter(table.into_values())), expected);
    }
}

#[test]
fn alternating_sums_have_fibonacci_dimensions_and_stuffle() {
    let mut periods = Periods::default();
    for (weight, expected) in (1..).zip([1, 2, 3, 5, 8, 13]) {
        let values = convergent(weight, &[1, -1]).into_iter().map(|w| periods.zeta(&w).unwrap());
        assert_eq!(dimension(&Vec::from_iter(values)), expected);
    }
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..30 {
        let [u, v] = [3, 4].map(|most| {
            let all = convergent(rng.i64(1..=most), &[1, -1]);
            rng.choice(all).unwrap()
        });
        let sum = Scalar::sum(stuffles(&u, &v).iter().map(|w| periods.zeta(w).unwrap()));
        assert_eq!(sum, &periods.zeta(&u).unwrap() * &periods.zeta(&v).unwrap());
    }
}

#[test]
fn the_basis_is_the_same_whatever_came_before() {
    let sums = [&[-3, 1][..], &[-2, 1, 1, -1], &[2, -1, -3], &[3, 5], &[-5, -3]];
    let (mut fresh, mut used) = (Periods::default(), Periods::default());
    let [zero, i] = [Scalar::ZERO, Scalar::i()];
    used.g(&[zero.clone(), i.clone(), q(-1, 1), i.clone()]);
    used.g(&[zero.clone(), q(3, 1), q(-1, 1), q(2, 1), q(1, 1)]);
    used.li(6, &surd(q(1, 2), q(1, 2), -1));
    let backwards: Vec<_> = sums.iter().rev().map(|sum| used.zeta(sum).unwrap()).collect();
    for (sum, value) in sums.iter().zip(backwards.iter().rev()) {
        assert_eq!(fresh.zeta(sum).unwrap(), *value);
    }
    for generator in [&[5, 3][..], &[7, 3], &[5, 3, 3], &[9, 3], &[6, 4, 1, 1], &[-5, 1]] {
        let expected = crate::periods::unreduced_zeta(generator).unwrap();
        assert_eq!(used.zeta(generator).unwrap(), expected);
    }
    assert_eq!(text(&used.li(5, &q(1, 2))), "Li(5, 1/2)");
}

#[test]
fn single_sums_agree_with_the_reduction() {
    let mut periods = Periods::default();
    for n in (-12..=12).filter(|n| ![0, 1].contains(n)) {
        assert_eq!(periods.zeta(&[n]).unwrap(), -&periods.g(&zeta_letters(&[n])));
    }
    assert_eq!(periods.zeta(&[12]).unwrap(), &q(691, 638_512_875) * &Scalar::pi().pow(12));
    assert!(periods.zeta(&[1, 2]).is_err() && periods.zeta(&[2, 0]).is_err());
}
