//! The image of an element: each word goes to the nested integral of the images of its letters,
//! and each new constant to what the target's evaluation gives.

use rustc_hash::FxHashMap;

use crate::arith::{Poly, Scalar};
use crate::closure::{Anatomy, NewConstant, Shape};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits;
use crate::rings::{Factor, Quotient};
use crate::words::{Letter, Word};

/// An integro-differential ring, with the images of the variable, the parameters and the functions.
pub trait Target {
    type Value: Clone;

    fn polynomial(&mut self, p: &Poly) -> Result<Self::Value>;

    /// The derivative of this order of the ring's function with this index.
    fn function(&mut self, index: usize, order: usize) -> Result<Self::Value>;

    fn exponential(&mut self, g: Self::Value) -> Result<Self::Value>;

    fn power(&mut self, base: Self::Value, exponent: Self::Value) -> Result<Self::Value>;

    /// zⁿ, where the target has sequences.
    fn geometric(&mut self, _z: Self::Value) -> Result<Self::Value> {
        Err(Diagnostic::error("a power with the index in its exponent has no image here")
            .hint("put the value into the input"))
    }

    fn sum(&mut self, summands: Vec<Self::Value>) -> Self::Value;

    fn product(&mut self, factors: Vec<(Self::Value, i64)>) -> Result<Self::Value>;

    /// What the image of a letter is integrated as. A composition has the chain rule here.
    fn letter(&mut self, image: Self::Value) -> Result<Self::Value> {
        Ok(image)
    }

    /// The image of σ(`word`), from that of its derivative.
    fn integral(&mut self, integrand: Self::Value, word: &[Letter]) -> Result<Self::Value>;

    /// E(f·g).
    fn evaluation(&mut self, f: Self::Value, g: Self::Value) -> Result<Self::Value>;
}

struct Walk<'a, T: Target> {
    target: &'a mut T,
    letters: Vec<T::Value>,
    words: FxHashMap<Word, T::Value>,
}

pub fn image<T: Target>(f: &Anatomy, target: &mut T) -> Result<T::Value> {
    let mut walk = Walk { target, letters: Vec::new(), words: FxHashMap::default() };
    walk.letters = f
        .letters
        .iter()
        .map(|letter| walk.base(letter).and_then(|image| walk.target.letter(image)))
        .collect::<Result<_>>()?;
    let constants: Vec<_> = f.constants.iter().map(|c| walk.constant(c)).collect::<Result<_>>()?;
    let mut summands = Vec::with_capacity(f.parts.len());
    for part in &f.parts {
        limits::tick();
        let mut factors = vec![(walk.base(&part.factor)?, 1)];
        factors.extend(part.constants.iter().map(|&(k, n)| (constants[k].clone(), n.into())));
        if !part.word.is_empty() {
            factors.push((walk.word(&part.word)?, 1));
        }
        summands.push(walk.target.product(factors)?);
    }
    Ok(walk.target.sum(summands))
}

impl<T: Target> Walk<'_, T> {
    /// A monic denominator could have a pole in a parameter that the function has not.
    fn quotient(&mut self, quotient: &Quotient) -> Result<Vec<(T::Value, i64)>> {
        let cleared = quotient.cleared();
        let Quotient { numerator, denominator } = &*cleared;
        let below = denominator.iter().map(|(p, multiplicity)| (p, -(*multiplicity as i64)));
        let factors = std::iter::once((numerator, 1)).chain(below);
        factors.map(|(p, exponent)| Ok((self.target.polynomial(p)?, exponent))).collect()
    }

    fn factor(&mut self, factor: &Factor) -> Result<T::Value> {
        match factor {
            Factor::Derivative { function, order } => self.target.function(*function, *order),
            Factor::Exponential(exponent) => {
                let exponent = self.quotient(exponent)?;
                self.target.product(exponent).and_then(|g| self.target.exponential(g))
            }
            Factor::Geometric(z) => self.number(z.clone()).and_then(|z| self.target.geometric(z)),
            Factor::SquareRoot(_) | Factor::Power(..) => {
                let (base, exponent) = factor.as_power().expect("these are powers");
                let (base, exponent) = (self.target.polynomial(base)?, self.number(exponent)?);
                self.target.power(base, exponent)
            }
        }
    }

    fn number(&mut self, number: Scalar) -> Result<T::Value> {
        self.target.polynomial(&Poly::new(vec![number]))
    }

    fn base(&mut self, shape: &Shape) -> Result<T::Value> {
        let mut summands = Vec::with_capacity(shape.len());
        for summand in shape {
            let mut factors = self.quotient(&summand.coefficient)?;
            for (factor, exponent) in &summand.factors {
                factors.push((self.factor(factor)?, *exponent));
            }
            summands.push(self.target.product(factors)?);
        }
        Ok(self.target.sum(summands))
    }

    /// Works from the inside out, from the longest end that is known.
    fn word(&mut self, word: &[Letter]) -> Result<T::Value> {
        let known = (0..word.len()).find(|&i| self.words.contains_key(&word[i..]));
        let mut inner = match known {
            Some(start) => self.words[&word[start..]].clone(),
            None => self.target.polynomial(&Poly::one())?,
        };
        for start in (0..known.unwrap_or(word.len())).rev() {
            let letter = self.letters[usize::from(word[start])].clone();
            let integrand = self.target.product(vec![(letter, 1), (inner, 1)])?;
            inner = self.target.integral(integrand, &word[start..])?;
            self.words.insert(word[start..].into(), inner.clone());
        }
        Ok(inner)
    }

    fn constant(&mut self, constant: &NewConstant) -> Result<T::Value> {
        let (f, g) = match constant {
            NewConstant::Evaluation(factor, word) => (self.base(factor)?, self.word(word)?),
            NewConstant::Product(v, w) => (self.word(v)?, self.word(w)?),
        };
        self.target.evaluation(f, g)
    }
}
