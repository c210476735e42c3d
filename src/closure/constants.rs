//! Polynomials in the new constants: C₁ ⊗ C₂ of `eq:DefC1` and `eq:DefC2`.
//!
//! Canonical form of a monomial: generators ascend by number and have positive exponents.

use smallvec::SmallVec;

use super::{Closure, Element, Key, Kind};
use crate::limits::{self, Limit};
use crate::linear::{Interner, Sparse, Sum};
use crate::rings::{Basis, Vector};
use crate::words::{Pair, Word};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Generator {
    /// ε(f ⊗ word), for a basis element f of R_J.
    Evaluation(Basis, Word),
    /// c(V, W). Outside derivations the pair is always in S.
    Product(Pair),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ConstantMonomial(u32);

impl ConstantMonomial {
    pub const ONE: ConstantMonomial = ConstantMonomial(0);
}

pub type Constant = Sparse<ConstantMonomial>;

/// Numbers of generators, with exponents.
type Powers = SmallVec<[(u32, u32); 3]>;

pub struct Constants {
    generators: Interner<Generator>,
    monomials: Interner<Powers>,
}

impl Constants {
    pub fn new() -> Constants {
        Constants {
            generators: Interner::default(),
            monomials: Interner::starting_with(Powers::new()),
        }
    }

    fn monomial(&mut self, powers: Powers) -> ConstantMonomial {
        let number = self.monomials.intern(powers);
        // Monomials are never freed, so they count as terms.
        if number.is_multiple_of(1 << 12) {
            limits::require(Limit::Terms, number.into());
        }
        ConstantMonomial(number)
    }

    pub fn generator(&mut self, generator: Generator) -> ConstantMonomial {
        let number = self.generators.intern(generator);
        self.monomial(Powers::from_slice(&[(number, 1)]))
    }

    /// The product of distinct generators with these exponents.
    pub fn product<'a>(
        &mut self,
        powers: impl Iterator<Item = (&'a Generator, u32)>,
    ) -> ConstantMonomial {
        let powers = powers.filter(|power| power.1 > 0);
        let mut powers: Powers =
            powers.map(|(g, n)| (self.generators.intern(g.clone()), n)).collect();
        powers.sort_unstable();
        self.monomial(powers)
    }

    pub fn factors(&self, monomial: ConstantMonomial) -> impl Iterator<Item = (&Generator, u32)> {
        self.monomials[monomial.0].iter().map(|&(number, n)| (&self.generators[number], n))
    }

    pub fn multiply(&mut self, a: ConstantMonomial, b: ConstantMonomial) -> ConstantMonomial {
        if a == ConstantMonomial::ONE || b == ConstantMonomial::ONE {
            return a.max(b);
        }
        let mut product = self.monomials[a.0].clone();
        for &(number, exponent) in &self.monomials[b.0] {
            match product.binary_search_by_key(&number, |power| power.0) {
                Ok(i) => {
                    limits::require(Limit::Degree, f64::from(product[i].1) + f64::from(exponent));
                    product[i].1 = product[i].1.saturating_add(exponent);
                }
                Err(i) => product.insert(i, (number, exponent)),
            }
        }
        self.monomial(product)
    }

    /// The exponent of `generator` in a monomial, and the monomial without it.
    fn extract(
        &mut self,
        monomial: ConstantMonomial,
        generator: &Generator,
    ) -> (u32, ConstantMonomial) {
        let mut rest = self.monomials[monomial.0].clone();
        match rest.iter().position(|power| self.generators[power.0] == *generator) {
            Some(i) => (rest.remove(i).1, self.monomial(rest)),
            None => (0, monomial),
        }
    }

    pub fn add_product(&mut self, sum: &mut Sum<ConstantMonomial>, a: &Constant, b: &Constant) {
        for (m, s) in a.iter() {
            b.iter().for_each(|(n, t)| sum.push(self.multiply(*m, *n), s * t));
        }
    }
}

impl Closure {
    /// The product of two monomials, which only in the multiplicative closure is not a monomial:
    /// there the constants are a copy of R, and each monomial is E of one basis element.
    pub(super) fn multiply_monomials(
        &mut self,
        a: ConstantMonomial,
        b: ConstantMonomial,
    ) -> Constant {
        let evaluated = |monomial| match self.constants.factors(monomial).next() {
            Some((Generator::Evaluation(basis, _), _)) => Some(Vector::unit(*basis)),
            _ => None,
        };
        if self.kind == Kind::Multiplicative
            && let (Some(f), Some(g)) = (evaluated(a), evaluated(b))
        {
            return self.ring.multiply(&f, &g).map_keys(|&basis| match basis {
                Basis::ONE => ConstantMonomial::ONE,
                _ => self.constants.generator(Generator::Evaluation(basis, Word::new())),
            });
        }
        Constant::unit(self.constants.multiply(a, b))
    }

    /// Replaces one generator by a polynomial in the others.
    pub(super) fn substitute(
        &mut self,
        f: &Element,
        generator: &Generator,
        value: &Constant,
    ) -> Element {
        let mut powers = vec![Constant::unit(ConstantMonomial::ONE)];
        let mut result = Sum::default();
        for (key, coefficient) in f.iter() {
            let (exponent, rest) = self.constants.extract(key.monomial, generator);
            while powers.len() <= exponent as usize {
                let mut next = Sum::default();
                self.constants.add_product(&mut next, &powers[powers.len() - 1], value);
                powers.push(next.finish());
            }
            for (monomial, factor) in powers[exponent as usize].iter() {
                let monomial = self.constants.multiply(rest, *monomial);
                result.push(Key::new(key.basis, monomial, &key.word), coefficient * factor);
            }
        }
        result.finish()
    }
}
