//! The terms h = exp(g)·∏ pᵉ up to rational factors, and sums of their rational multiples.
//!
//! Canonical form: the series of g at 0 has no constant term. Each p is an irreducible, which is x
//! or is scaled to p(0) = 1. Where its roots have different exponents, their lines 1 − x/a stand in its
//! place. No e is 0, and each real part has the ceiling 0. Distinct h are then linearly independent
//! over C(x).

use std::cmp::Ordering;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::arith::{Poly, Scalar, irreducibles, roots};
use crate::limits::{self, Limit};
use crate::linear::Interner;
use crate::rings::fractions::{
    Atom, Fractions, PartialFractions, Pivots, Reduction, compare_monic, polynomial,
};

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Grade {
    pub exponent: PartialFractions,
    /// In the order of letters.
    pub powers: Vec<(Poly, Scalar)>,
}

/// The rational factor of each grade, by its number. Grade 0 is h = 1.
pub type Parts = BTreeMap<u32, PartialFractions>;

pub fn add_part(parts: &mut Parts, grade: u32, r: PartialFractions) {
    let sum = parts.remove(&grade).map_or(r.clone(), |old| &old + &r);
    parts.extend((!sum.is_zero()).then_some((grade, sum)));
    limits::require(Limit::Terms, parts.len() as f64);
}

/// The factors 1 − x/a of a monic irreducible of degree above 1, if they are known.
pub fn lines(p: &Poly) -> Option<Vec<Poly>> {
    let roots = roots(p).filter(|_| p.is_real())?;
    Some(roots.iter().map(|root| Poly::line(root).unit()).collect())
}

pub fn compare_bases(p: &Poly, q: &Poly) -> Ordering {
    if p == q { Ordering::Equal } else { compare_monic(&p.monic(), &q.monic()) }
}

pub struct Grades {
    pub all: Interner<Grade>,
    /// h′/h for each of them.
    pub rates: Vec<PartialFractions>,
    pivots: Pivots,
    products: FxHashMap<(u32, u32), (u32, PartialFractions)>,
    reductions: FxHashMap<u32, Reduction>,
}

impl Grades {
    pub fn new(pivots: Pivots) -> Grades {
        Grades {
            all: Interner::starting_with(Grade::default()),
            rates: vec![PartialFractions::zero()],
            pivots,
            products: FxHashMap::default(),
            reductions: FxHashMap::default(),
        }
    }

    pub fn intern(&mut self, fractions: &mut Fractions, mut grade: Grade) -> u32 {
        grade.powers.sort_by(|a, b| compare_bases(&a.0, &b.0));
        let number = self.all.intern(grade);
        if number as usize == self.rates.len() {
            let Grade { exponent, powers } = &self.all[number];
            self.rates.push(powers.iter().fold(fractions.derive(exponent), |rate, (p, e)| {
                let [slope, p] = [&p.derivative().scale(e), p].map(polynomial);
                &rate + &fractions.power_product(&[(&slope, 1), (&p, -1)])
            }));
        }
        number
    }

    /// exp(`exponent`)·∏ pᵉ for any e whose real parts have floors, as a grade and a rational factor.
    pub fn term(
        &mut self,
        fractions: &mut Fractions,
        exponent: PartialFractions,
        powers: impl IntoIterator<Item = (Poly, Scalar)>,
    ) -> (u32, PartialFractions) {
        let mut merged = BTreeMap::<Poly, Scalar>::new();
        powers.into_iter().for_each(|(p, e)| *merged.entry(p).or_insert(Scalar::ZERO) += &e);
        let split: BTreeMap<_, _> = merged
            .keys()
            .filter(|p| p.has_roots())
            .map(|line| {
                let whole = irreducibles(line).swap_remove(0);
                (whole.unit(), lines(&whole).expect("the other lines were known with this one"))
            })
            .collect();
        for (whole, lines) in &split {
            let e = merged.remove(whole).unwrap_or(Scalar::ZERO);
            lines.iter().for_each(|line| *merged.entry(line.clone()).or_insert(Scalar::ZERO) += &e);
        }
        let (mut powers, mut wholes) = (BTreeMap::new(), Vec::new());
        for (p, e) in merged {
            let ceiling =
                -(-&e.real_part()).floor().unwrap_or_else(|| limits::exceed(Limit::Degree));
            wholes.extend((ceiling != 0).then(|| (polynomial(&p), ceiling)));
            powers.extend(Some((p, &e - &ceiling.into())).filter(|power| !power.1.is_zero()));
        }
        for (whole, lines) in split {
            let e = powers.get(&lines[0]).cloned();
            if lines.iter().all(|line| powers.get(line) == e.as_ref()) {
                powers.retain(|p, _| !lines.contains(p));
                powers.extend(e.map(|e| (whole, e)));
            }
        }
        let powers = powers.into_iter().collect();
        let factor = fractions.power_product(&Vec::from_iter(wholes.iter().map(|(p, n)| (p, *n))));
        (self.intern(fractions, Grade { exponent, powers }), factor)
    }

    /// hᵉ.
    pub fn power(
        &mut self,
        fractions: &mut Fractions,
        grade: u32,
        e: &Scalar,
    ) -> (u32, PartialFractions) {
        let Grade { exponent, powers } = self.all[grade].clone();
        self.term(fractions, exponent.scale(e), powers.into_iter().map(|(p, own)| (p, &own * e)))
    }

    pub fn multiply(&mut self, fractions: &mut Fractions, f: &Parts, g: &Parts) -> Parts {
        let mut product = Parts::new();
        for ((&a, r), (&b, s)) in f.iter().flat_map(|left| g.iter().map(move |right| (left, right)))
        {
            limits::tick();
            if !self.products.contains_key(&(a, b)) {
                let (left, right) = (self.all[a].clone(), self.all[b].clone());
                let powers = left.powers.into_iter().chain(right.powers);
                let term = self.term(fractions, &left.exponent + &right.exponent, powers);
                self.products.insert((a, b), term);
            }
            let (grade, factor) = &self.products[&(a, b)];
            let plain = fractions.multiply(r, s);
            add_part(&mut product, *grade, fractions.multiply(&plain, factor));
        }
        product
    }

    /// The inverse of a nonzero sum, if the quotients of its terms are algebraic. As for numbers,
    /// it is multiplied by its conjugates, one root of prime order at a time.
    pub fn invert(&mut self, fractions: &mut Fractions, f: &Parts) -> Option<Parts> {
        let mut inverse =
            Parts::from([self.power(fractions, *f.first_key_value()?.0, &-&Scalar::ONE)]);
        let mut norm = self.multiply(fractions, f, &inverse);
        while let Some(&last) = norm.keys().next_back().filter(|&&last| last != 0) {
            if norm.keys().any(|&grade| !self.all[grade].exponent.is_zero()) {
                return None;
            }
            // A line also counts inside its irreducible, but not the other way round.
            let mut bases = norm.keys().flat_map(|&grade| &self.all[grade].powers);
            let base =
                bases.find(|p| p.0.has_roots()).unwrap_or(&self.all[last].powers[0]).0.clone();
            let exponent_in = |grade: &Grade| {
                grade
                    .powers
                    .iter()
                    .find(|p| p.0.div_rem(&base).1.is_zero())
                    .map_or(Some((0, 1)), |p| p.1.to_small_ratio())
            };
            let index = norm.keys().try_fold(1, |n, &grade| {
                limits::require(Limit::Degree, n as f64);
                Some(num_integer::lcm(n, exponent_in(&self.all[grade])?.1.min(1 << 30)))
            })?;
            limits::require(Limit::Degree, index as f64);
            let order = (2..=index).find(|prime| index % prime == 0)?;
            let mut cofactor = Parts::from([(0, PartialFractions::unit(Atom::ONE))]);
            for k in 1..order {
                cofactor = self.multiply(fractions, &norm, &cofactor);
                for (&grade, r) in &mut cofactor {
                    if exponent_in(&self.all[grade]).is_some_and(|(_, q)| (index / order) % q == 0)
                    {
                        *r = r.scale(&Scalar::ratio(k - order, k));
                    }
                }
            }
            (norm, inverse) = (
                self.multiply(fractions, &norm, &cofactor),
                self.multiply(fractions, &inverse, &cofactor),
            );
        }
        let reciprocal = fractions.power_product(&[(&norm[&0], -1)]);
        Some(self.multiply(fractions, &inverse, &Parts::from([(0, reciprocal)])))
    }

    pub fn reduction(&mut self, fractions: &mut Fractions, grade: u32) -> &Reduction {
        if !self.reductions.contains_key(&grade) {
            let rate = self.rates[grade as usize].clone();
            self.reductions.insert(grade, Reduction::new(fractions, rate, self.pivots));
        }
        &self.reductions[&grade]
    }
}
