//! The computable steps of the proof in `docs/conjecture.md`. None of them uses the verifier.

use std::collections::BTreeMap;

use super::oracle::{pairs, triples, words};
use crate::words::{Letter, Pair, dlex, is_lyndon, lyndon_factors, relation, shuffle};

/// Ranks, each with its greatest weight.
const SIZES: [(Letter, usize); 4] = [(1, 14), (2, 7), (3, 5), (4, 4)];

/// In the indeterminates z_W. A monomial lists its words in order, and no coefficient is 0.
#[derive(Clone, Debug, Default, PartialEq)]
struct Polynomial(BTreeMap<Vec<Vec<Letter>>, i64>);

impl Polynomial {
    fn one() -> Polynomial {
        Polynomial([(vec![], 1)].into())
    }

    fn add_product(&mut self, scale: i64, left: &Polynomial, right: &Polynomial) {
        for (a, x) in &left.0 {
            for (b, y) in &right.0 {
                let mut monomial = [&a[..], b].concat();
                monomial.sort();
                *self.0.entry(monomial).or_default() += scale * x * y;
            }
        }
        self.0.retain(|_, coefficient| *coefficient != 0);
    }
}

fn z(word: &[Letter]) -> Polynomial {
    match word {
        [] => Polynomial::one(),
        _ if is_lyndon(word) => Polynomial::default(),
        _ => Polynomial([(vec![word.to_vec()], 1)].into()),
    }
}

fn shuffles(v: &[Letter], w: &[Letter]) -> BTreeMap<Vec<Letter>, i64> {
    let mut counts = BTreeMap::new();
    shuffle(v, w, |word, count| _ = counts.insert(word.to_vec(), count.to_i64().unwrap()));
    counts
}

fn maximal_shuffle(pair: &Pair) -> (Vec<Letter>, i64) {
    let (v, w) = pair.words();
    shuffles(v, w).pop_last().unwrap()
}

fn pairs_up_to(rank: Letter, top: usize) -> impl Iterator<Item = Pair> {
    (2..=top).flat_map(move |weight| pairs(rank, weight))
}

/// The polynomials e(V, W).
fn witness(rank: Letter, top: usize) -> BTreeMap<Pair, Polynomial> {
    let mut inverse = BTreeMap::from([(vec![], Polynomial::one())]);
    for word in (1..=top).flat_map(|length| words(rank, length)) {
        let mut value = Polynomial::default();
        for cut in 0..word.len() {
            value.add_product(-1, &inverse[&word[..cut]], &z(&word[cut..]));
        }
        inverse.insert(word, value);
    }
    let evaluate = |pair: Pair| {
        let ((v, w), mut value) = (pair.words(), Polynomial::default());
        for (i, j) in (0..=v.len()).flat_map(|i| (0..=w.len()).map(move |j| (i, j))) {
            let mut tails = Polynomial::default();
            tails.add_product(1, &z(&v[i..]), &z(&w[j..]));
            for (word, count) in shuffles(&v[..i], &w[..j]) {
                value.add_product(count, &inverse[&word], &tails);
            }
        }
        (pair, value)
    };
    pairs_up_to(rank, top).map(evaluate).collect()
}

#[test]
fn the_witness_satisfies_the_relations() {
    for (rank, top) in SIZES {
        let (e, one) = (witness(rank, top), Polynomial::one());
        for [f, g, h] in (3..=top).flat_map(|weight| triples(rank, weight)) {
            let mut sum = Polynomial::default();
            relation(&f, &g, &h, |term| {
                let factor = term.factor.map_or(&one, |pair| &e[pair]);
                sum.add_product(term.coefficient.to_i64().unwrap(), factor, &e[&term.constant]);
            });
            assert_eq!(sum, Polynomial::default(), "r({f:?}, {g:?}, {h:?})");
        }
    }
}

#[test]
fn the_witness_leads_with_the_maximal_shuffle() {
    for (rank, top) in SIZES {
        for (pair, value) in witness(rank, top) {
            let (v, w) = pair.words();
            let mut linear = value.clone();
            linear.0.retain(|monomial, _| monomial.len() == 1);
            for (word, count) in shuffles(v, w) {
                linear.add_product(count, &z(&word), &Polynomial::one());
            }
            assert_eq!(linear, Polynomial::default(), "{pair:?}");

            let (maximal, count) = maximal_shuffle(&pair);
            let mut leading = value.0;
            leading.retain(|monomial, _| monomial.iter().any(|u| dlex(u, &maximal).is_ge()));
            assert_eq!(leading, [(vec![maximal], -count)].into(), "{pair:?}");
        }
    }
}

#[test]
fn the_maximal_shuffle_merges_the_lyndon_factors() {
    for pair in SIZES.into_iter().flat_map(|(rank, top)| pairs_up_to(rank, top)) {
        let (v, w) = pair.words();
        let mut factors: Vec<_> = lyndon_factors(v).chain(lyndon_factors(w)).collect();
        factors.sort_by(|a, b| b.cmp(a));
        let (maximal, count) = maximal_shuffle(&pair);
        assert_eq!(maximal, factors.concat());
        if is_lyndon(v) {
            assert_eq!(count as usize, factors.iter().filter(|&&factor| factor == v).count());
        }
    }
}

#[test]
fn the_maximal_shuffle_is_a_bijection_from_s_to_the_words_that_are_not_lyndon() {
    for (rank, top) in SIZES {
        // For each maximal shuffle so far, the least W₁ that gives it. The paper defines S by it.
        let mut least_part: BTreeMap<Vec<Letter>, Vec<Letter>> = BTreeMap::new();
        for weight in 2..=top {
            let mut images = Vec::new();
            for pair in pairs(rank, weight) {
                let ((v, w), (maximal, _)) = (pair.words(), maximal_shuffle(&pair));
                if is_lyndon(v) && least_part.get(w).is_none_or(|part| dlex(part, v).is_ge()) {
                    assert_eq!(lyndon_factors(&maximal).min_by(|a, b| dlex(a, b)), Some(v));
                    images.push(maximal.clone());
                }
                least_part.entry(maximal).or_insert_with(|| v.to_vec());
            }
            images.sort();
            let mut expected = words(rank, weight);
            expected.retain(|word| !is_lyndon(word));
            assert_eq!(images, expected);
        }
    }
}
