//! Divergences that integrating one variable after another can miss.
//!
//! An integrand that changes sign may have iterated integrals without having an integral. So its
//! growth is counted where several variables tend to their ends at once.

use rustc_hash::FxHashMap;

use crate::arith::Scalar;
use crate::limits;

/// About how many ways to approach the ends are tried.
const MOST_APPROACHES: usize = 800;

/// Each variable tends to its lower end like λʷ, or for negative w to its upper end like λ⁻ʷ.
pub type Weights = Vec<i64>;

fn all_weights(choices: &[i64], count: usize) -> Vec<Weights> {
    (0..count).fold(vec![Vec::new()], |all, _| {
        all.iter()
            .flat_map(|start| choices.iter().map(move |&w| [&start[..], &[w]].concat()))
            .collect()
    })
}

fn approaches(count: usize) -> Vec<Weights> {
    let fits = |choices: usize| (choices as f64).powi(count as i32) <= MOST_APPROACHES as f64;
    let mut all = match [3, 2, 1].into_iter().find(|&most| fits(2 * most + 1)) {
        Some(most) => all_weights(&Vec::from_iter(-(most as i64)..=most as i64), count),
        None if count <= 12 => [all_weights(&[0, 1], count), all_weights(&[0, -1], count)].concat(),
        None => vec![vec![1; count], vec![-1; count]],
    };
    all.retain(|weights| weights.iter().fold(0, |g, w| num_integer::gcd(g, *w)) == 1);
    all.sort_by_key(|weights| weights.iter().map(|w| w.abs()).sum::<i64>());
    all
}

/// The variables, each with whether it ends at 1.
pub struct Domain<'a> {
    variables: &'a [(usize, bool)],
    /// The exponents of a polynomial, with 1 − v for some variables v.
    supports: FxHashMap<(Scalar, Vec<usize>), Vec<Vec<u32>>>,
}

impl<'a> Domain<'a> {
    pub fn new(variables: &'a [(usize, bool)]) -> Domain<'a> {
        Domain { variables, supports: FxHashMap::default() }
    }

    /// The images of the first `count` parameters on an approach.
    pub fn images(&self, weights: &Weights, lambda: &Scalar, count: usize) -> Vec<Scalar> {
        let mut images: Vec<Scalar> = (0..count).map(Scalar::parameter).collect();
        for (&(v, is_finite), &w) in self.variables.iter().zip(weights) {
            images[v] = match is_finite && w < 0 {
                true => &Scalar::ONE - &(&images[v] * &lambda.power(-w)),
                false => &images[v] * &lambda.power(w),
            };
        }
        images
    }

    /// The order in λ of the volume.
    pub fn volume(&self, weights: &Weights) -> i64 {
        self.rates(weights).map(|(_, w)| w).sum()
    }

    /// The order of each variable, or of its distance from 1.
    fn rates(&self, weights: &Weights) -> impl Iterator<Item = (usize, i64)> {
        let pairs = self.variables.iter().zip(weights);
        pairs.map(|(&(v, is_finite), &w)| (v, if is_finite { w.abs() } else { w }))
    }

    fn order(&mut self, polynomial: &Scalar, weights: &Weights) -> i64 {
        let pairs = self.variables.iter().zip(weights);
        let reflected: Vec<_> = pairs.filter(|(v, w)| v.1 && **w < 0).map(|(v, _)| v.0).collect();
        let rates: Vec<_> = self.rates(weights).collect();
        let key = (polynomial.clone(), reflected);
        let support = self.supports.entry(key).or_insert_with_key(|(p, reflected)| {
            let image = |v: usize| match reflected.contains(&v) {
                true => &Scalar::ONE - &Scalar::parameter(v),
                false => Scalar::parameter(v),
            };
            let images: Vec<_> =
                (0..reflected.iter().max().map_or(0, |last| last + 1)).map(image).collect();
            let image = p.substitute(&images).expect("a polynomial has no denominator");
            image.support().into_iter().map(|term| term.0).collect()
        });
        let order = |exponents: &Vec<u32>| {
            rates.iter().map(|&(v, w)| w * i64::from(exponents.get(v).copied().unwrap_or(0))).sum()
        };
        support.iter().map(order).min().unwrap_or(0)
    }

    /// The approaches on which one of these rational functions is not integrable.
    pub fn suspects(&mut self, functions: &[&Scalar]) -> Vec<Weights> {
        let parts: Vec<_> =
            functions.iter().map(|f| (f.numerator(), f.denominator_factors())).collect();
        let is_bounded = self.variables.iter().all(|variable| variable.1);
        let mut all = approaches(self.variables.len());
        all.retain(|weights| {
            limits::tick();
            parts.iter().any(|(above, below)| {
                let below: i64 =
                    below.iter().map(|(p, e)| self.order(p, weights) * i64::from(*e)).sum();
                let room = self.volume(weights) - below;
                !(is_bounded && room > 0) && room + self.order(above, weights) <= 0
            })
        });
        all
    }

    /// A repeated factor of the denominator that has unlike signs in two corners.
    pub fn inner_pole(&self, f: &Scalar, order: &[usize]) -> Option<Scalar> {
        let count = order.iter().max().map_or(0, |last| last + 1);
        let corners = all_weights(&[1, -1], self.variables.len().min(8));
        let order = [&[count], order].concat();
        let repeated = f.denominator_factors().into_iter().filter(|pole| pole.1 > 1);
        repeated.map(|pole| pole.0).find(|p| {
            let mut signs = corners.iter().map(|corner| {
                let image = p.substitute(&self.images(corner, &Scalar::parameter(count), count));
                image.is_some_and(|image| image.dominant_term(&order).0.is_negative())
            });
            !has_one_sign(p) && signs.next().is_some_and(|first| signs.any(|sign| sign != first))
        })
    }
}

/// Whether the terms of the numerator all have one sign.
pub fn has_one_sign(f: &Scalar) -> bool {
    f.support().iter().all(|term| !term.1)
}
