//! An element taken apart, so that it means something without its closure.

use rustc_hash::FxHashMap;

use super::constants::Generator;
use super::expression::Writer;
use super::{Closure, Element, tensors};
use crate::arith::{Poly, Scalar};
use crate::rings::{Basis, Factor, Quotient, Summand, Vector};
use crate::words::{Letter, Word};

/// An element of the base ring.
pub type Shape = Vec<Summand>;

/// Words are spelled in places of `letters`, which ascend in the ring's order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Anatomy {
    pub letters: Vec<Shape>,
    pub constants: Vec<NewConstant>,
    /// In the order of the page.
    pub parts: Vec<Part>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum NewConstant {
    /// E(f·σ(word)).
    Evaluation(Shape, Word),
    /// E(σ(V)·σ(W)).
    Product(Word, Word),
}

/// factor · ∏ constant^exponent · σ(word).
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    pub factor: Shape,
    /// Places in [`Anatomy::constants`], with exponents.
    pub constants: Vec<(usize, u32)>,
    pub word: Word,
}

impl Anatomy {
    /// The nested integral of these integrands.
    pub fn nested(letters: Vec<Shape>) -> Anatomy {
        let mut nested = Anatomy::from(Scalar::ONE);
        nested.parts[0].word = (0..letters.len() as Letter).collect();
        Anatomy { letters, ..nested }
    }

    /// The elements of the base ring that stand outside the integrals.
    pub fn factors(&self) -> impl Iterator<Item = &Shape> {
        let inner = self.constants.iter().filter_map(|constant| match constant {
            NewConstant::Evaluation(factor, _) => Some(factor),
            NewConstant::Product(..) => None,
        });
        self.parts.iter().map(|part| &part.factor).chain(inner)
    }

    /// Those of the factors and of the letters.
    pub fn summands(&self) -> impl Iterator<Item = &Summand> {
        self.factors().chain(&self.letters).flatten()
    }

    /// The exponentials, roots and the like that it is made of.
    pub fn functions(&self) -> impl Iterator<Item = &Factor> {
        self.summands().flat_map(|summand| &summand.factors).map(|own| &own.0)
    }

    /// Whether it lies in the closure of C(x).
    pub fn is_rational(&self) -> bool {
        self.functions().next().is_none()
    }

    /// The indices of the parameters that occur, perhaps repeated.
    pub fn parameters(&self) -> Vec<usize> {
        let exponents = self.functions().flat_map(|factor| match factor {
            Factor::Power(_, scalar) | Factor::Geometric(scalar) => scalar.parameters(),
            _ => Vec::new(),
        });
        self.quotients().flat_map(Quotient::parameters).chain(exponents).collect()
    }

    /// Every rational function that it is made of.
    pub fn quotients(&self) -> impl Iterator<Item = &Quotient> {
        self.summands().flat_map(Summand::quotients)
    }
}

impl From<Scalar> for Anatomy {
    fn from(scalar: Scalar) -> Anatomy {
        Anatomy::from(vec![Quotient::from(Poly::new(vec![scalar])).into()])
    }
}

impl From<Shape> for Anatomy {
    fn from(factor: Shape) -> Anatomy {
        let part = Part { factor, constants: Vec::new(), word: Word::new() };
        Anatomy { parts: vec![part], ..Anatomy::default() }
    }
}

impl Closure {
    pub fn anatomy(&self, f: &Element) -> Anatomy {
        let writer = Writer::new(self, f);
        let ranked = |word: &[Letter]| writer.alphabet.ranked(word);
        let shape = |basis: Basis| self.ring.summands(&Vector::unit(basis));
        let (mut constants, mut places) = (Vec::new(), FxHashMap::default());
        let mut place = |generator: &Generator| {
            *places.entry(generator.clone()).or_insert_with(|| {
                constants.push(match generator {
                    Generator::Evaluation(f, word) => {
                        NewConstant::Evaluation(shape(*f), ranked(word))
                    }
                    Generator::Product(pair) => {
                        NewConstant::Product(ranked(pair.words().0), ranked(pair.words().1))
                    }
                });
                constants.len() - 1
            })
        };
        let mut tensors: Vec<_> = tensors(f).collect();
        writer.sort(&mut tensors);
        let parts = tensors.iter().map(|tensor| Part {
            factor: self.ring.summands(&tensor.factor),
            constants: self
                .constants
                .factors(tensor.monomial)
                .map(|(g, n)| (place(g), n))
                .collect(),
            word: ranked(tensor.word),
        });
        let parts = parts.collect();
        let letters = writer.alphabet.letters.iter().map(|&l| shape(self.letters[l.into()]));
        Anatomy { letters: letters.collect(), constants, parts }
    }

    /// Each term of f on its own: its coefficient, its basis element, its constants and its letters.
    pub fn walk(&self, f: &Element) -> Vec<(Scalar, Element, Element, Vec<Element>)> {
        let mut tensors: Vec<_> = tensors(f).collect();
        Writer::new(self, f).sort(&mut tensors);
        let mut terms = Vec::new();
        for tensor in tensors {
            let constant = Element::unit(super::Key::new(Basis::ONE, tensor.monomial, &[]));
            let letters: Vec<_> =
                tensor.word.iter().map(|&letter| Element::embed(&self.integrand(letter))).collect();
            let mut factor = tensor.factor.to_vec();
            factor.sort_by(|a, b| self.ring.compare(a.0, b.0));
            terms.extend(factor.into_iter().map(|(basis, c)| {
                (c, Element::embed(&Vector::unit(basis)), constant.clone(), letters.clone())
            }));
        }
        terms
    }
}
