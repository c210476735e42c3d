//! The terms h = exp(g)·∏ pᵉ up to rational factors, and sums of their rational multiples.
//!
//! Canonical form: the series of g at 0 has no constant term. Each p is an irreducible, which is x
//! or is scaled to p(0) = 1, and each e is real, not 0, and has the ceiling 0. Distinct h are then
//! linearly independent over C(x).

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::arith::{Poly, Scalar};
use crate::limits::{self, Limit};
use crate::linear::Interner;
use crate::rings::fractions::{
    Atom, Fractions, PartialFractions, Pivots, Pole, Reduction, polynomial,
};

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Grade {
    pub exponent: PartialFractions,
    /// By the numbers of the poles.
    pub powers: Vec<(Pole, Scalar)>,
}

/// The rational factor of each grade, by its number. Grade 0 is h = 1.
pub type Parts = BTreeMap<u32, PartialFractions>;

pub fn add_part(parts: &mut Parts, grade: u32, r: PartialFractions) {
    let sum = parts.remove(&grade).map_or(r.clone(), |old| &old + &r);
    parts.extend((!sum.is_zero()).then_some((grade, sum)));
    limits::require(Limit::Terms, parts.len() as f64);
}

/// The pole as it stands under a power.
pub fn scaled(p: &Poly) -> Poly {
    Some(p.coefficient(0)).filter(|c| !c.is_zero()).map_or(p.clone(), |c| p.scale(&c.inverse()))
}

pub struct Grades {
    pub all: Interner<Grade>,
    products: FxHashMap<(u32, u32), (u32, PartialFractions)>,
    reductions: FxHashMap<u32, Reduction>,
}

impl Grades {
    pub fn new() -> Grades {
        let all = Interner::starting_with(Grade::default());
        Grades { all, products: FxHashMap::default(), reductions: FxHashMap::default() }
    }

    /// exp(`exponent`)·∏ pᵉ for any real e with floors, as a grade and a rational factor.
    pub fn term(
        &mut self,
        fractions: &mut Fractions,
        exponent: PartialFractions,
        powers: impl IntoIterator<Item = (Pole, Scalar)>,
    ) -> (u32, PartialFractions) {
        let mut merged = BTreeMap::<Pole, Scalar>::new();
        powers.into_iter().for_each(|(pole, e)| *merged.entry(pole).or_insert(Scalar::ZERO) += &e);
        let (mut powers, mut wholes) = (Vec::new(), Vec::new());
        for (pole, e) in merged {
            let ceiling = -(-&e).floor().unwrap_or_else(|| limits::exceed(Limit::Degree));
            powers.extend(Some((pole, &e - &ceiling.into())).filter(|power| !power.1.is_zero()));
            wholes.extend(
                (ceiling != 0).then(|| (polynomial(&scaled(fractions.pole(pole))), ceiling)),
            );
        }
        let factor = fractions.power_product(&Vec::from_iter(wholes.iter().map(|(p, n)| (p, *n))));
        (self.all.intern(Grade { exponent, powers }), factor)
    }

    /// hᵉ.
    pub fn power(
        &mut self,
        fractions: &mut Fractions,
        grade: u32,
        e: &Scalar,
    ) -> (u32, PartialFractions) {
        let Grade { exponent, powers } = self.all[grade].clone();
        self.term(
            fractions,
            exponent.scale(e),
            powers.into_iter().map(|(pole, own)| (pole, &own * e)),
        )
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
            let pole = self.all[last].powers[0].0;
            let exponent_in = |grade: &Grade| {
                grade
                    .powers
                    .iter()
                    .find(|p| p.0 == pole)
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

    /// h′/h, without the power of x if `is_regular`.
    pub fn rate(&self, fractions: &Fractions, grade: u32, is_regular: bool) -> PartialFractions {
        let Grade { exponent, powers } = &self.all[grade];
        let powers = powers
            .iter()
            .filter(|(pole, _)| !is_regular || !fractions.pole(*pole).coefficient(0).is_zero());
        powers.fold(fractions.derive(exponent), |rate, (pole, e)| {
            &rate + &fractions.logarithmic_derivative(*pole).scale(e)
        })
    }

    pub fn reduction(&mut self, fractions: &mut Fractions, grade: u32) -> &Reduction {
        if !self.reductions.contains_key(&grade) {
            let rate = self.rate(fractions, grade, false);
            self.reductions.insert(grade, Reduction::new(fractions, rate, Pivots::Poles));
        }
        &self.reductions[&grade]
    }
}
