//! Sparse Hensel lifting of one factor from an image in one variable.
//!
//! The other variables come back one at a time. As in Zippel's interpolation, a monomial that is
//! absent at the image's point is taken to be absent, so a few images in two variables determine
//! the coefficients of the rest. The work follows the number of terms, not the degrees.

use std::collections::BTreeMap;

use dashu_int::IBig;
use fastrand::Rng;

use super::bivariate::{self, Bivariate};
use super::gcd;
use super::residues::{Point, Vandermonde, collect};
use crate::arith::int_poly::chinese_remainder;
use crate::arith::integer;
use crate::arith::mod_poly::{ModPoly, PrimeField};
use crate::arith::multi_poly::{Monomial, MultiPoly};
use crate::limits::{self, Limit};

/// The terms at each power of the kept variable, which they do not hold.
type Modular = Vec<Vec<(Monomial, u32)>>;

pub struct Lifting<'a> {
    pub f: &'a MultiPoly,
    pub variable: usize,
    /// A multiple of the factor's leading coefficient that divides that of f.
    pub leading: &'a MultiPoly,
}

/// The values of some terms at a point and at its successive powers.
struct Progression {
    values: Vec<u32>,
    ratios: Vec<u32>,
}

impl Progression {
    fn new<'a>(
        values: Vec<u32>,
        monomials: impl Iterator<Item = &'a Monomial>,
        at: &Point,
    ) -> Self {
        Progression { values, ratios: monomials.map(|m| at.value(m, 1)).collect() }
    }

    fn advance(&mut self, field: PrimeField) -> &[u32] {
        self.values.iter_mut().zip(&self.ratios).for_each(|(v, &r)| *v = field.product(*v, r));
        &self.values
    }
}

impl Lifting<'_> {
    /// Gives `accept` the factor without content that has the images `start`, each with its
    /// point. What it is given may be wrong, if a point was unlucky or no such factor exists.
    pub fn find<T>(
        &self,
        start: impl Fn(PrimeField) -> (Vec<u32>, ModPoly),
        accept: impl Fn(MultiPoly) -> Option<T>,
        random: &mut Rng,
    ) -> Option<T> {
        let longest = self.f.coefficient_bits().max().unwrap_or(0);
        let bound = 2 * (longest + self.f.degrees().degree() as usize) + 96;
        let (mut support, mut known, mut modulus) = (Vec::new(), Vec::new(), IBig::ONE);
        for field in PrimeField::random(random) {
            let (point, image) = start(field);
            let lifted = self.modulo(field, &point, &image, random)?;
            let terms = lifted.into_iter().zip(0..).flat_map(|(terms, k)| {
                terms.into_iter().map(move |(m, c)| (m.with_exponent(self.variable, k), c))
            });
            let mut terms: BTreeMap<_, _> = terms.collect();
            let residues = support.iter().map(|m| terms.remove(m).unwrap_or(0));
            let mut residues: Vec<u32> = residues.collect();
            residues.extend(terms.values());
            support.extend(terms.into_keys());
            known.resize(support.len(), IBig::ZERO);
            chinese_remainder(&mut known, &mut modulus, &residues, field);
            // Coefficients that are well short of the modulus have probably stopped changing.
            if known.iter().all(|c| integer::bits(c) + 5 < integer::bits(&modulus)) {
                let g = MultiPoly::from_terms(support.iter().cloned().zip(known.iter().cloned()));
                let content = gcd(&g.coefficients_in(self.variable));
                if let Some(found) = accept(g.exact_quotient(&content)?.primitive().1) {
                    return Some(found);
                }
            }
            if integer::bits(&modulus) > bound {
                break;
            }
        }
        None
    }

    fn modulo(
        &self,
        field: PrimeField,
        point: &[u32],
        image: &[u32],
        random: &mut Rng,
    ) -> Option<Modular> {
        let degrees = self.f.degrees();
        let values = Point::new(field, &degrees, |v| point[v]).values(self.leading);
        let &leading = collect(field, self.leading, self.variable, &values).first()?;
        let constant = |c: u32| Vec::from_iter((c != 0).then(|| (Monomial::default(), c)));
        let image = field.scale(&field.monic(image), leading).into_iter().map(constant).collect();
        let mut others = degrees.powers().map(|(v, _)| v).filter(|&v| v != self.variable);
        others.try_fold(image, |g, y| self.restore(field, &g, y, point, random))
    }

    /// From the factor g with values for the variables from y on, that with values only after y.
    fn restore(
        &self,
        field: PrimeField,
        g: &Modular,
        y: usize,
        point: &[u32],
        random: &mut Rng,
    ) -> Option<Modular> {
        let (x, degrees) = (self.variable, self.f.degrees());
        let ratios: Vec<u32> = (0..y).map(|_| random.u32(2..field.order())).collect();
        let ratio = Point::new(field, &degrees, |v| if v < y && v != x { ratios[v] } else { 1 });
        let later = Point::new(field, &degrees, |v| if v > y && v != x { point[v] } else { 1 });
        let mut inputs = [self.f, self.leading].map(|f| {
            let width = f.degrees().exponent(x) as usize + 1;
            (
                f,
                width,
                Progression::new(later.values(f), f.terms().iter().map(|term| &term.0), &ratio),
            )
        });
        let progression = |terms: &Vec<(Monomial, u32)>| {
            Progression::new(
                terms.iter().map(|t| t.1).collect(),
                terms.iter().map(|t| &t.0),
                &ratio,
            )
        };
        let mut known: Vec<Progression> = g.iter().map(progression).collect();
        // The first image shows the degree in y. A term past the bound betrays a false factor.
        let mut length = degrees.exponent(y) as usize + 2;
        limits::require(Limit::Terms, length as f64 * f64::from(degrees.exponent(x)));
        let mut images: Vec<Bivariate> = Vec::new();
        for _ in 0..g.iter().map(Vec::len).max()? {
            let [f, leading] = inputs.each_mut().map(|(f, width, progression)| {
                let mut sums = vec![vec![0; *width]; degrees.exponent(y) as usize + 1];
                for ((m, _), &value) in f.terms().iter().zip(progression.advance(field)) {
                    let sum = &mut sums[m.exponent(y) as usize][m.exponent(x) as usize];
                    *sum = field.sum(*sum, value);
                }
                bivariate::translate(field, sums, point[y], length)
            });
            let total =
                |p: &mut Progression| p.advance(field).iter().fold(0, |s, &v| field.sum(s, v));
            let start = field.poly(known.iter_mut().map(total));
            if start.len() < g.len() {
                return None;
            }
            let mut lifted = bivariate::lift(field, &f, &start, &leading)?;
            if images.is_empty() {
                let highest = lifted.iter().rposition(|c| !c.is_empty())?;
                length = Some(highest + 1).filter(|&needed| needed < length)?;
                lifted.truncate(length);
            }
            images.push(bivariate::translate(field, lifted, field.difference(0, point[y]), length));
        }
        let interpolate = |(k, terms): (usize, &Vec<(Monomial, u32)>)| {
            let values = |e: usize| images.iter().map(move |g| g[e].get(k).copied().unwrap_or(0));
            let systems: Vec<Vec<u32>> = (0..length).map(|e| values(e).collect()).collect();
            let solutions = Vandermonde::new(field, &known[k].ratios).solve(&systems)?;
            let terms = terms.iter().zip(solutions).flat_map(|((m, _), solution)| {
                let present = solution.into_iter().zip(0..).filter(|&(c, _)| c != 0);
                present.map(|(c, e)| (m.with_exponent(y, e), c))
            });
            Some(terms.collect())
        };
        g.iter().enumerate().map(interpolate).collect()
    }
}
