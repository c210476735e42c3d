//! The generalised shuffle product, `eq:GeneralizedShuffle`.

use std::borrow::Cow;
use std::rc::Rc;

use super::constants::{Constant, Generator};
use super::{Closure, Coefficient, Element, Key, Kind, Tensor, by_word, tensors};
use crate::arith::{Scalar, least_binomial};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::limits::{self, Limit};
use crate::linear::Sum;
use crate::numeric;
use crate::words::{Letter, Pair, count_shuffles, shuffle};

/// What becomes of the constants c(V, W) in a product.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pairs {
    Dropped,
    /// Left as symbols, for a derivation to reduce one by one.
    Unreduced,
    Reduced,
}

fn add_shuffles(sum: &mut Sum<Key>, coefficient: &Coefficient, u: &[Letter], v: &[Letter]) {
    if coefficient.is_zero() {
        return;
    }
    shuffle(u, v, |word, count| {
        for ((monomial, basis), c) in coefficient.iter() {
            sum.push(Key::new(*basis, *monomial, word), c * count);
        }
    });
}

impl Closure {
    pub fn multiply(&mut self, f: &Element, g: &Element) -> Result<Element> {
        self.product(
            f,
            g,
            if self.kind.shuffles_plainly() { Pairs::Dropped } else { Pairs::Reduced },
        )
    }

    /// The plain shuffle product, `eq:extendedshuffle`.
    pub fn shuffle(&mut self, f: &Element, g: &Element) -> Result<Element> {
        self.product(f, g, Pairs::Dropped)
    }

    /// A product of powers. Those in the base ring are taken together, so that a denominator is not
    /// multiplied out only to be factored again.
    pub fn power_product<'a>(
        &mut self,
        factors: impl IntoIterator<Item = (&'a Element, i64)>,
    ) -> Result<Element> {
        let (mut number, mut base, mut others) = (Scalar::ONE, Vec::new(), Vec::new());
        for (f, exponent) in factors {
            self.require_divisor(f, exponent)?;
            match (f.as_scalar(), f.as_base()) {
                (Some(scalar), _) => number = &number * &scalar.power(exponent),
                (_, Some(vector)) => base.push((vector, exponent)),
                _ if exponent == 1 => others.push(Cow::Borrowed(f)),
                _ => others.push(Cow::Owned(self.power(f, exponent.unsigned_abs())?)),
            }
        }
        match &base[..] {
            [] => {}
            [(only, 1)] => others.push(Cow::Owned(Element::embed(only))),
            _ => others.push(Cow::Owned(Element::embed(&self.ring.power_product(&base)?))),
        }
        let mut others = others.into_iter();
        let Some(first) = others.next() else { return Ok(number.into()) };
        let product = others
            .try_fold(first, |product, next| self.multiply(&product, &next).map(Cow::Owned))?;
        Ok(if number.is_one() { product.into_owned() } else { product.scale(&number) })
    }

    /// Fails for a negative power that no ring of this kind has.
    pub fn require_divisor(&self, f: &Element, exponent: i64) -> Result<()> {
        match f.as_scalar() {
            _ if exponent >= 0 => Ok(()),
            Some(scalar) if scalar.is_zero() => Err(Diagnostic::division_by_zero()),
            Some(scalar) if scalar.has_symbols() && numeric::is_nonzero(&scalar).is_none() => {
                Err(Diagnostic::error(format!("cannot decide whether the divisor `{}` is 0", self.names.scalar(&scalar)))
                    .hint("its digits vanish as far as they were computed")
                    .caused_by(Cause::Undecided))
            }
            Some(scalar) if self.modulus.is_some() => self.residue(&scalar.inverse()).map(drop),
            _ if f.as_base().is_some() => Ok(()),
            _ => Err(Diagnostic::error("only elements of the base ring can divide, and this has an integral or a new constant")
                .hint("multiply the other side by it instead")
                .caused_by(Cause::NoInverse)),
        }
    }

    pub fn power(&mut self, f: &Element, exponent: u64) -> Result<Element> {
        limits::require(Limit::Degree, exponent as f64);
        limits::require(Limit::Depth, f.depth() as f64 * exponent as f64);
        limits::require(Limit::Terms, self.least_terms_of_power(f, exponent as f64));
        // Squaring would shuffle long words with each other, which costs far more.
        (0..exponent).try_fold(Element::from(Scalar::ONE), |power, _| {
            self.multiply(&power, f).and_then(|next| self.residues(next))
        })
    }

    /// A lower bound, for a sum of single integrals or of single constants: the power then has
    /// every word in those letters, or every monomial in those constants.
    fn least_terms_of_power(&self, f: &Element, exponent: f64) -> f64 {
        let degree = |key: &Key| self.constants.factors(key.monomial).map(|g| g.1).sum::<u32>();
        let is_linear = || f.iter().all(|(key, _)| degree(key) <= 1);
        match f.depth() {
            0 if !f.is_zero() && self.kind != Kind::Multiplicative && is_linear() => {
                let kinds = tensors(f).count() as f64;
                least_binomial(exponent + kinds - 1.0, exponent)
            }
            1 => (by_word(f).filter(|(word, _)| !word.is_empty()).count() as f64).powf(exponent),
            _ => 0.0,
        }
    }

    pub(super) fn product(&mut self, f: &Element, g: &Element, pairs: Pairs) -> Result<Element> {
        let mut product = Sum::default();
        let others: Vec<_> =
            by_word(g).map(|(v, run)| (v, tensors(run).collect::<Vec<_>>())).collect();
        for (u, run) in by_word(f) {
            limits::tick();
            let left: Vec<_> = tensors(run).collect();
            for (v, right) in &others {
                if u.len().min(v.len()) > 4 {
                    limits::require(Limit::Depth, (u.len() + v.len()) as f64);
                    limits::require(Limit::Terms, count_shuffles(u, v));
                }
                let coefficient = self.multiply_coefficients(&left, right);
                if self.is_discrete() {
                    self.add_quasi_shuffles(&mut product, &coefficient, u, v)?;
                    continue;
                }
                add_shuffles(&mut product, &coefficient, u, v);
                if pairs != Pairs::Dropped {
                    self.add_evaluation_terms(&mut product, &coefficient, [u, v], pairs)?;
                }
            }
        }
        Ok(product.finish())
    }

    fn multiply_coefficients(&mut self, left: &[Tensor], right: &[Tensor]) -> Coefficient {
        let mut product = Sum::default();
        for a in left {
            for b in right {
                let factor = self.ring.multiply(&a.factor, &b.factor);
                for (monomial, s) in self.multiply_monomials(a.monomial, b.monomial).iter() {
                    factor.iter().for_each(|(basis, t)| product.push((*monomial, *basis), s * t));
                }
            }
        }
        product.finish()
    }

    /// The double sum of `eq:GeneralizedShuffle`.
    fn add_evaluation_terms(
        &mut self,
        sum: &mut Sum<Key>,
        coefficient: &Coefficient,
        [u, v]: [&[Letter]; 2],
        pairs: Pairs,
    ) -> Result<()> {
        for i in (0..u.len()).rev() {
            for j in (0..v.len()).rev() {
                let pair = Pair::new(&u[i..], &v[j..]);
                let constant = match pairs {
                    Pairs::Reduced => self.pair_value(&pair)?,
                    _ => {
                        Rc::new(Constant::unit(self.constants.generator(Generator::Product(pair))))
                    }
                };
                let mut scaled = Sum::default();
                for ((monomial, basis), s) in coefficient.iter() {
                    for (other, t) in constant.iter() {
                        scaled.push((self.constants.multiply(*monomial, *other), *basis), s * t);
                    }
                }
                add_shuffles(sum, &scaled.finish(), &u[..i], &v[..j]);
            }
        }
        Ok(())
    }
}
