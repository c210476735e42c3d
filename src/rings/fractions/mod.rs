//! Rational functions as partial fractions, shared by every ring built on C(x).
//!
//! Canonical form: a linear combination of the atoms x^k and x^k/p^m, with p monic irreducible and
//! k < deg p. Factoring is needed only to divide.

mod graded;
mod reduction;
mod shifts;
mod writing;

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

pub use graded::Graded;
pub use reduction::{Pivots, Reduction};

use super::{Quotient, by_size};
use crate::arith::{Poly, Scalar, partial_fractions};
use crate::limits::{self, Limit};
use crate::linear::{Interner, Sparse, Sum};

/// A monic irreducible polynomial, by its number.
pub type Pole = u32;

/// The pole of the atoms that have none.
const NO_POLE: Pole = 0;

/// x^power / pole^order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Atom {
    pub pole: Pole,
    pub order: usize,
    pub power: usize,
}

impl Atom {
    pub const ONE: Atom = Atom::power(0);

    pub const fn power(power: usize) -> Atom {
        Atom { pole: NO_POLE, order: 0, power }
    }
}

pub type PartialFractions = Sparse<Atom>;

/// A numerator and the multiplicities of the poles.
type Together = (Poly, Vec<(Pole, usize)>);

pub struct Fractions {
    poles: Interner<Poly>,
    factorisations: FxHashMap<Poly, Vec<(Pole, usize)>>,
    products: FxHashMap<(Atom, Atom), PartialFractions>,
    /// For Hermite reduction: the inverse of p′ modulo p.
    inverse_slopes: FxHashMap<Pole, Poly>,
}

/// With more atoms than this, one decomposition beats a product for each.
const MOST_CACHED_PRODUCTS: usize = 24;

fn atoms(pole: Pole, order: usize, numerator: &Poly) -> impl Iterator<Item = (Atom, Scalar)> {
    let pole = if order == 0 { NO_POLE } else { pole };
    (0..)
        .map(move |power| Atom { pole, order, power })
        .zip(numerator.coefficients().iter().cloned())
}

/// The numerator of a run of atoms that share their denominator.
fn numerator(run: &[(Atom, Scalar)]) -> Poly {
    let mut coefficients = vec![Scalar::ZERO; run.last().map_or(0, |(atom, _)| atom.power + 1)];
    run.iter().for_each(|(atom, c)| coefficients[atom.power] = c.clone());
    Poly::new(coefficients)
}

/// The parts a/p^m of a fraction, as (p, m, a). The polynomial part has order 0.
fn parts(f: &[(Atom, Scalar)]) -> impl Iterator<Item = (Pole, usize, Poly)> {
    f.chunk_by(|a, b| (a.0.pole, a.0.order) == (b.0.pole, b.0.order))
        .map(|run| (run[0].0.pole, run[0].0.order, numerator(run)))
}

/// The numerator over pole^order.
fn part(f: &[(Atom, Scalar)], pole: Pole, order: usize) -> Poly {
    let start = f.partition_point(|(atom, _)| (atom.pole, atom.order) < (pole, order));
    let end = f.partition_point(|(atom, _)| (atom.pole, atom.order) <= (pole, order));
    numerator(&f[start..end])
}

pub fn polynomial(p: &Poly) -> PartialFractions {
    atoms(NO_POLE, 0, p).collect()
}

pub fn polynomial_part(f: &PartialFractions) -> Poly {
    part(f, NO_POLE, 0)
}

/// Each pole with its order.
pub fn poles(f: &PartialFractions) -> Vec<(Pole, usize)> {
    let highest = f.chunk_by(|a, b| a.0.pole == b.0.pole).filter_map(<[_]>::last);
    highest.filter(|(atom, _)| atom.order > 0).map(|(atom, _)| (atom.pole, atom.order)).collect()
}

/// By their degrees, and then by their coefficients from the top.
pub fn compare_monic(p: &Poly, q: &Poly) -> Ordering {
    let from_the_top = p.coefficients().iter().zip(q.coefficients()).rev();
    p.degree().cmp(&q.degree()).then_with(|| {
        from_the_top.map(|(s, t)| by_size(s, t)).find(|o| o.is_ne()).unwrap_or(Ordering::Equal)
    })
}

impl Fractions {
    pub fn new() -> Fractions {
        Fractions {
            poles: Interner::starting_with(Poly::one()),
            factorisations: FxHashMap::default(),
            products: FxHashMap::default(),
            inverse_slopes: FxHashMap::default(),
        }
    }

    pub fn pole(&self, pole: Pole) -> &Poly {
        &self.poles[pole]
    }

    pub fn factor(&mut self, p: &Poly) -> Vec<(Pole, usize)> {
        let factors = self.factorisations.entry(p.clone()).or_insert_with(|| {
            p.factor().into_iter().map(|(factor, m)| (self.poles.intern(factor), m)).collect()
        });
        factors.clone()
    }

    fn together(&self, f: &PartialFractions) -> Together {
        let (mut top, mut bottom) = (polynomial_part(f), Poly::one());
        let denominator = poles(f);
        for (i, &(pole, order)) in denominator.iter().enumerate() {
            let p = self.pole(pole);
            // Horner's rule in p, skipping the orders that are absent.
            let (mut local, mut reached) = (Poly::zero(), 0);
            for (_, m, a) in parts(f).filter(|part| part.0 == pole) {
                limits::tick();
                local = if local.is_zero() { a } else { &(&local * &p.pow(m - reached)) + &a };
                reached = m;
            }
            if top.is_zero() && denominator.len() == 1 {
                return (local, denominator);
            }
            let power = p.pow(order);
            top = &(&top * &power) + &(&local * &bottom);
            if i + 1 < denominator.len() {
                bottom = &bottom * &power;
            }
        }
        (top, denominator)
    }

    pub fn quotient(&self, f: &PartialFractions) -> Quotient {
        let (numerator, mut denominator) = self.together(f);
        denominator.sort_by(|a, b| self.compare_poles(a.0, b.0));
        let denominator = denominator.into_iter().map(|(p, m)| (self.pole(p).clone(), m)).collect();
        Quotient { numerator, denominator }
    }

    /// numerator · ∏ pole^exponent, where a pole may come several times.
    fn decompose(
        &self,
        mut numerator: Poly,
        powers: impl Iterator<Item = (Pole, i64)>,
    ) -> PartialFractions {
        let mut merged = std::collections::BTreeMap::<Pole, i64>::new();
        powers.for_each(|(pole, exponent)| *merged.entry(pole).or_default() += exponent);
        let (mut numbers, mut denominator, mut degree) = (Vec::new(), Vec::new(), 0);
        for (pole, exponent) in merged {
            let (p, m) = (self.pole(pole), exponent.unsigned_abs() as usize);
            if exponent > 0 {
                numerator = &numerator * &p.pow(m);
            } else if exponent < 0 {
                degree += p.degree() * m;
                numbers.push(pole);
                denominator.push((p.clone(), m));
            }
        }
        if denominator.is_empty() {
            return polynomial(&numerator);
        }
        // One derivative of a function at the limit is still allowed.
        limits::require(Limit::Degree, degree as f64 / 2.0);
        let (whole, local) = partial_fractions(&numerator, &denominator);
        let local = numbers.iter().zip(&local).flat_map(|(&pole, numerators)| {
            (1..).zip(numerators).flat_map(move |(order, a)| atoms(pole, order, a))
        });
        atoms(NO_POLE, 0, &whole).chain(local).collect()
    }

    /// A product of powers. Only the numerators with a negative exponent are factored.
    pub fn power_product(&mut self, factors: &[(&PartialFractions, i64)]) -> PartialFractions {
        if let [(f, exponent @ 0..)] = factors
            && let [(Atom { order: 0, power, .. }, scale)] = &f[..]
        {
            limits::require(Limit::Degree, *power as f64 * *exponent as f64);
            return PartialFractions::term(
                Atom::power(power * *exponent as usize),
                scale.pow(*exponent as u64),
            );
        }
        let (mut numerator, mut powers) = (Poly::one(), Vec::new());
        for &(f, exponent) in factors {
            let (top, bottom) = self.together(f);
            let degree = bottom.iter().map(|&(p, m)| self.pole(p).degree() * m).sum::<usize>();
            if exponent.abs() > 1 {
                limits::require(
                    Limit::Degree,
                    top.degree().max(degree) as f64 * exponent.abs() as f64,
                );
            }
            powers.extend(bottom.iter().map(|&(pole, m)| (pole, -(m as i64) * exponent)));
            if exponent >= 0 {
                numerator =
                    &numerator * &if exponent == 1 { top } else { top.pow(exponent as usize) };
            } else {
                let (count, mut top) = (exponent.unsigned_abs() as usize, top);
                if top.has_symbols() {
                    // Poles stay irreducible over the field without roots.
                    let scale = Poly::new(vec![top.leading().inverse()]);
                    let conjugates =
                        (&top * &scale).conjugates().map_or(scale.clone(), |c| &c * &scale);
                    (numerator, top) = (&numerator * &conjugates.pow(count), &top * &conjugates);
                }
                numerator = numerator.scale(&top.leading().inverse().pow(count as u64));
                powers.extend(self.factor(&top).into_iter().map(|(p, m)| (p, m as i64 * exponent)));
            }
        }
        self.decompose(numerator, powers.into_iter())
    }

    pub fn multiply(&mut self, f: &PartialFractions, g: &PartialFractions) -> PartialFractions {
        let (short, long) = if f.len() <= g.len() { (f, g) } else { (g, f) };
        if let Some(scalar) = short.multiple_of(&Atom::ONE) {
            return long.scale(&scalar);
        }
        let ([(a, scale)], ..=MOST_CACHED_PRODUCTS) = (&short[..], long.len()) else {
            return self.power_product(&[(f, 1), (g, 1)]);
        };
        let mut product = Sum::default();
        for (b, coefficient) in long.iter() {
            let key = (*a.min(b), *a.max(b));
            if !self.products.contains_key(&key) {
                let poles = [a, b].map(|atom| (atom.pole, -(atom.order as i64)));
                let top = Poly::monomial(Scalar::ONE, a.power + b.power);
                self.products.insert(key, self.decompose(top, poles.into_iter()));
            }
            product.add(&self.products[&key], &(scale * coefficient));
        }
        product.finish()
    }

    pub fn derive(&self, f: &PartialFractions) -> PartialFractions {
        let mut derivative = Sum::default();
        for (pole, order, a) in parts(f) {
            let mut same_order = a.derivative();
            if order > 0 {
                let p = self.pole(pole);
                let (carry, rest) = (&a * &p.derivative()).scale(&-&Scalar::from(order)).div_rem(p);
                same_order = &same_order + &carry;
                atoms(pole, order + 1, &rest).for_each(|(atom, c)| derivative.push(atom, c));
            }
            atoms(pole, order, &same_order).for_each(|(atom, c)| derivative.push(atom, c));
        }
        derivative.finish()
    }

    /// (Qf, Tf) of `ex:Q`, by Hermite reduction at each pole.
    pub fn split(&mut self, f: &PartialFractions) -> (PartialFractions, PartialFractions) {
        let powers = f.iter().take_while(|(atom, _)| atom.order == 0);
        let raised =
            powers.map(|(a, c)| (Atom::power(a.power + 1), c / &Scalar::from(a.power + 1)));
        let (mut integral, mut remainder): (Vec<_>, Vec<_>) = (raised.collect(), Vec::new());
        for (pole, highest) in poles(f) {
            let p = &self.poles[pole];
            let mut a = part(f, pole, highest);
            for order in (1..highest).rev() {
                limits::tick();
                let slope = p.derivative();
                let inverse = self.inverse_slopes.entry(pole).or_insert_with(|| {
                    slope.inverse_modulo(p).expect("an irreducible polynomial is square-free")
                });
                // With a = s·p′ + t·p: a/p^(m+1) = ∂(−s/(m·p^m)) + (t + s′/m)/p^m.
                let s = (&a * inverse).div_rem(p).1;
                let t = (&a - &(&s * &slope)).div_rem(p).0;
                let s = s.scale(&Scalar::from(order).inverse());
                integral.extend(atoms(pole, order, &-&s));
                a = &(&t + &s.derivative()) + &part(f, pole, order);
            }
            remainder.extend(atoms(pole, 1, &a));
        }
        (integral.into_iter().collect(), remainder.into_iter().collect())
    }

    /// The atoms of a fraction, greatest first.
    pub fn descending(&self, f: &PartialFractions) -> Vec<(Atom, Scalar)> {
        let mut atoms = f.to_vec();
        atoms.sort_by(|a, b| self.compare(b.0, a.0));
        atoms
    }

    /// By their greatest atoms first.
    pub fn compare_fractions(&self, f: &PartialFractions, g: &PartialFractions) -> Ordering {
        let (f, g) = (self.descending(f), self.descending(g));
        let mut orders = f
            .iter()
            .zip(&g)
            .map(|((s, c), (t, d))| self.compare(*s, *t).then_with(|| by_size(c, d)));
        orders.find(|order| order.is_ne()).unwrap_or(f.len().cmp(&g.len()))
    }

    fn compare_poles(&self, a: Pole, b: Pole) -> Ordering {
        if a == b { Ordering::Equal } else { compare_monic(self.pole(a), self.pole(b)) }
    }

    pub fn compare(&self, a: Atom, b: Atom) -> Ordering {
        self.compare_poles(a.pole, b.pole).then((a.order, a.power).cmp(&(b.order, b.power)))
    }
}
