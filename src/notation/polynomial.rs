//! Polynomials in numbered generators, and combinations of words.

use smallvec::{SmallVec, smallvec};

use crate::arith::Scalar;
use crate::linear::{Sparse, Sum};
use crate::words::Word;

pub type GeneratorId = u32;

/// Generators in ascending order, each as often as its exponent says.
pub type Monomial = SmallVec<[GeneratorId; 6]>;

/// The number of a factor that has no integral, such as 1/x.
pub type Outer = u32;

pub const ONE: Outer = 0;

pub type Polynomial = Sparse<(Monomial, Outer)>;

pub type Words = Sparse<(Word, Outer)>;

pub fn constant(value: Scalar) -> Polynomial {
    Polynomial::term((Monomial::new(), ONE), value)
}

pub fn variable(generator: GeneratorId) -> Polynomial {
    Polynomial::unit((smallvec![generator], ONE))
}

/// The coefficient of the generator where it stands alone.
pub fn slope(f: &Polynomial, generator: GeneratorId) -> Scalar {
    f.coefficient(&(smallvec![generator], ONE))
}

/// The generators that stand alone in a term.
pub fn linear_part(f: &Polynomial) -> impl DoubleEndedIterator<Item = GeneratorId> {
    f.iter().filter(|term| term.0.0.len() == 1).map(|term| term.0.0[0])
}

pub fn generators(f: &Polynomial) -> impl Iterator<Item = GeneratorId> {
    f.iter().flat_map(|term| term.0.0.iter().copied())
}

/// The product with g, which has no outer factors.
pub fn product(f: &[((Monomial, Outer), Scalar)], g: &Polynomial) -> Polynomial {
    let terms = f.iter().flat_map(|((left, outer), a)| {
        g.iter().map(move |((right, _), b)| {
            let mut monomial: Monomial = left.iter().chain(right).copied().collect();
            monomial.sort_unstable();
            ((monomial, *outer), a * b)
        })
    });
    terms.collect()
}

/// f with `value` in the place of a generator, by Horner's rule.
pub fn substitute(f: &Polynomial, generator: GeneratorId, value: &Polynomial) -> Polynomial {
    let mut by_degree: Vec<Sum<(Monomial, Outer)>> = Vec::new();
    for ((monomial, outer), c) in f.iter() {
        let others: Monomial = monomial.iter().copied().filter(|&own| own != generator).collect();
        let degree = monomial.len() - others.len();
        by_degree.resize_with(by_degree.len().max(degree + 1), Sum::default);
        by_degree[degree].push((others, *outer), c.clone());
    }
    let coefficients = by_degree.into_iter().rev().map(Sum::finish);
    coefficients.reduce(|high, low| &product(&high, value) + &low).unwrap_or_default()
}
