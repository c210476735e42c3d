//! The generators chosen so far, and the linear algebra that finds a period in them.
//!
//! Each generator g but iπ has a derivation ∂_g, which cuts out the pieces of a word that hold g
//! modulo products. Two extracts of all ∂_g ξ determine a period ξ up to a primitive: see [`Cuts`].

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::monomial::{Generator, MOST_GENERATORS, Monomial, Polynomial};
use crate::arith::{Component, Scalar};
use crate::limits::{self, Limit};
use crate::linear::{Sparse, Sum};

/// The least family that holds a generator. The first two have a fixed basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Family {
    Zeta,
    Alternating,
    Other,
}

/// The wedge product of two generators, the greater first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Wedge {
    pub family: Family,
    /// Whether both have weight 2 or more, as in no classical polylogarithm.
    pub is_deep: bool,
    factors: [Generator; 2],
}

impl Wedge {
    pub fn component(self) -> Component {
        let [g, h] = self.factors.map(Generator::is_imaginary);
        if g == h { Component::Real } else { Component::Imaginary }
    }
}

#[derive(Clone)]
pub struct Cuts {
    /// The sum of g·∂_g ξ over the g of lower weight, less the terms in which g is not the greatest
    /// generator. For a product this is a multiple of the product and smaller terms.
    pub leading: Polynomial,
    /// The sum of g ∧ ∂_g ξ modulo products, which vanishes just on products and primitives.
    pub cobracket: Sparse<Wedge>,
}

impl Cuts {
    /// Those of the real part, or of i times the imaginary part.
    pub fn component(&self, component: Component) -> Cuts {
        let is_imaginary = component == Component::Imaginary;
        let leading = self.leading.iter().filter(|term| term.0.is_imaginary() == is_imaginary);
        let cobracket = self.cobracket.iter().filter(|term| term.0.component() == component);
        Cuts { leading: leading.cloned().collect(), cobracket: cobracket.cloned().collect() }
    }
}

/// A cobracket less that of a combination of generators, and the combination.
pub struct Residue {
    pub cobracket: Sparse<Wedge>,
    generators: Sparse<Generator>,
}

impl Residue {
    pub fn of(cuts: &Cuts) -> Residue {
        Residue { cobracket: cuts.cobracket.clone(), generators: Sparse::zero() }
    }

    /// The greatest wedge that is left.
    pub fn obstacle(&self) -> Option<Wedge> {
        self.cobracket.last().map(|term| term.0)
    }
}

struct Entry {
    value: Scalar,
    family: Family,
    leading: Polynomial,
}

pub struct Basis {
    /// By weight and number.
    entries: Vec<Vec<Entry>>,
    primitives: FxHashMap<Scalar, Generator>,
    /// Residues of 0 in echelon form, by their obstacle, whose coefficient is 1.
    rows: FxHashMap<Wedge, Residue>,
    values: FxHashMap<Monomial, Scalar>,
}

impl Default for Basis {
    fn default() -> Basis {
        let (primitives, rows, values) = Default::default();
        let mut basis = Basis { entries: Vec::new(), primitives, rows, values };
        basis.primitive(&Scalar::i() * &Scalar::pi(), 1, Family::Zeta);
        basis
    }
}

impl Basis {
    fn entry(&self, generator: Generator) -> &Entry {
        &self.entries[generator.weight()][generator.number()]
    }

    fn next(&mut self, value: &Scalar, weight: usize) -> Generator {
        self.entries.resize_with(self.entries.len().max(weight + 1), Vec::new);
        let number = self.entries[weight].len();
        if number == MOST_GENERATORS {
            limits::exceed(Limit::Terms);
        }
        Generator::new(
            weight,
            number,
            if value.is_real() { Component::Real } else { Component::Imaginary },
        )
    }

    /// The generator for a period that no derivation of lower weight moves.
    pub fn primitive(&mut self, value: Scalar, weight: usize, family: Family) -> Generator {
        if let Some(&generator) = self.primitives.get(&value) {
            return generator;
        }
        let generator = self.next(&value, weight);
        self.primitives.insert(value.clone(), generator);
        self.entries[weight].push(Entry { value, family, leading: Polynomial::zero() });
        generator
    }

    /// Makes a real or imaginary period a generator, if the others leave an obstacle of `family`.
    pub fn offer(
        &mut self,
        value: impl FnOnce() -> Scalar,
        weight: usize,
        cuts: Cuts,
        family: Family,
    ) {
        let mut residue = Residue::of(&cuts);
        self.reduce(&mut residue);
        let Some((wedge, c)) = residue.cobracket.last().filter(|term| term.0.family == family)
        else {
            return;
        };
        let (value, scale) = (value(), c.inverse());
        let generators = &residue.generators - &Sparse::unit(self.next(&value, weight));
        let row = Residue {
            cobracket: residue.cobracket.scale(&scale),
            generators: generators.scale(&scale),
        };
        self.rows.insert(*wedge, row);
        self.entries[weight].push(Entry { value, family, leading: cuts.leading });
    }

    /// Adds `coefficient`·g ∧ h.
    pub fn add_wedge(&self, sum: &mut Sum<Wedge>, g: Generator, h: Generator, coefficient: Scalar) {
        let family = self.entry(g).family.max(self.entry(h).family);
        let is_deep = g.min(h).weight() > 1;
        if g > h {
            sum.push(Wedge { family, is_deep, factors: [g, h] }, coefficient);
        } else if g < h {
            sum.push(Wedge { family, is_deep, factors: [h, g] }, -&coefficient);
        }
    }

    /// Subtracts generators until none removes the obstacle.
    pub fn reduce(&self, residue: &mut Residue) {
        while let Some((wedge, c)) = residue.cobracket.last()
            && let Some(row) = self.rows.get(wedge)
        {
            limits::tick();
            residue.generators = &residue.generators - &row.generators.scale(c);
            residue.cobracket = &residue.cobracket - &row.cobracket.scale(c);
        }
    }

    /// The polynomial with these cuts that has no primitive term, from a residue with no obstacle.
    pub fn integrate(&self, cuts: &Cuts, residue: &Residue) -> Polynomial {
        let linear = residue.generators.iter().map(|(g, c)| (Monomial::power(*g, 1), c.clone()));
        let mut pending: BTreeMap<_, _> = cuts.leading.iter().cloned().chain(linear).collect();
        let mut terms = Vec::new();
        while let Some((monomial, c)) = pending.pop_last() {
            let Some((top, exponent)) = monomial.powers().next().filter(|_| !c.is_zero()) else {
                continue;
            };
            let (rest, leading) = (monomial.rest(), &self.entry(top).leading);
            if exponent == 1 && !leading.is_zero() {
                limits::tick();
                for (term, d) in leading.iter().rev().take_while(|term| term.0.top() >= rest.top())
                {
                    *pending.entry(term.times(&rest)).or_insert(Scalar::ZERO) -= &(&c * d);
                }
                limits::require(Limit::Terms, pending.len() as f64);
            }
            terms.push((monomial, &c / &i64::from(exponent).into()));
        }
        terms.into_iter().rev().collect()
    }

    /// A single term.
    pub fn value(&mut self, monomial: &Monomial) -> &Scalar {
        if !self.values.contains_key(monomial) {
            let powers = monomial.powers().map(|(g, n)| self.entry(g).value.pow(n.into()));
            let value = powers.fold(Scalar::ONE, |product, power| &product * &power);
            self.values.insert(monomial.clone(), value);
        }
        &self.values[monomial]
    }

    pub fn scalar(&mut self, polynomial: &Polynomial) -> Scalar {
        Scalar::from_terms(polynomial.iter().map(|(monomial, c)| {
            let (product, unit) = &self.value(monomial).terms()[0];
            (product.clone(), unit * c)
        }))
    }
}
