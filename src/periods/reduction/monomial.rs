//! Generators, and the monomials of polynomials in them.

use smallvec::SmallVec;

use crate::arith::{Component, Scalar};
use crate::linear::Sparse;

/// The greatest weight that the packing allows.
pub const MOST_WEIGHT: usize = 127;
pub const MOST_GENERATORS: usize = 1 << 17;
const EXPONENT_BITS: u32 = 7;

/// A real or purely imaginary period. From the top, the bits hold its weight, its number among
/// those of that weight, and whether it is imaginary; so generators are ordered by weight.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Generator(u32);

impl Generator {
    /// The least of all. Every derivation kills it.
    pub const I_PI: Generator = Generator::new(1, 0, Component::Imaginary);

    pub const fn new(weight: usize, number: usize, component: Component) -> Generator {
        Generator(((weight * MOST_GENERATORS + number) * 2 + component as usize) as u32)
    }

    pub fn weight(self) -> usize {
        self.0 as usize / 2 / MOST_GENERATORS
    }

    pub fn number(self) -> usize {
        self.0 as usize / 2 % MOST_GENERATORS
    }

    pub fn is_imaginary(self) -> bool {
        self.0 % 2 == 1
    }
}

/// Generators in descending order, each packed with its exponent. So monomials are ordered first by
/// their greatest generator.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Monomial(SmallVec<[u32; 4]>);

/// Homogeneous, with rational coefficients.
pub type Polynomial = Sparse<Monomial>;

impl Monomial {
    pub fn power(generator: Generator, exponent: usize) -> Monomial {
        Monomial(SmallVec::from_slice(&[generator.0 << EXPONENT_BITS | exponent as u32]))
    }

    pub fn powers(&self) -> impl Iterator<Item = (Generator, u32)> {
        self.0
            .iter()
            .map(|packed| (Generator(packed >> EXPONENT_BITS), packed % (1 << EXPONENT_BITS)))
    }

    /// The greatest generator, which is iπ for the monomial 1.
    pub fn top(&self) -> Generator {
        self.powers().next().map_or(Generator::I_PI, |power| power.0)
    }

    pub fn is_imaginary(&self) -> bool {
        self.powers().filter(|(g, exponent)| g.is_imaginary() && exponent % 2 == 1).count() % 2 == 1
    }

    /// Without the greatest generator.
    pub fn rest(&self) -> Monomial {
        Monomial(SmallVec::from_slice(&self.0[1..]))
    }

    /// Times a generator that is at least as great as all of its own.
    pub fn raised(&self, generator: Generator) -> Monomial {
        let mut powers = SmallVec::from_slice(&self.0);
        match powers.first_mut() {
            Some(top) if *top >> EXPONENT_BITS == generator.0 => *top += 1,
            _ => powers.insert(0, generator.0 << EXPONENT_BITS | 1),
        }
        Monomial(powers)
    }

    pub fn times(&self, other: &Monomial) -> Monomial {
        let mut powers: SmallVec<[u32; 4]> = self.0.iter().chain(&other.0).copied().collect();
        powers.sort_unstable_by(|a, b| b.cmp(a));
        powers.dedup_by(|later, first| {
            let alike = *later >> EXPONENT_BITS == *first >> EXPONENT_BITS;
            if alike {
                *first += *later % (1 << EXPONENT_BITS);
            }
            alike
        });
        Monomial(powers)
    }
}

/// A polynomial of this weight modulo products and iπ.
pub fn linear_part(of: &Polynomial, weight: usize) -> impl Iterator<Item = (Generator, &Scalar)> {
    let terms = of.iter().rev().map(|(monomial, c)| (monomial.top(), c));
    terms.take_while(move |(top, _)| top.weight() == weight && *top != Generator::I_PI)
}
