//! Symbols that are functions of the parameters.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::{Exponent, Symbol};
use crate::arith::Scalar;

impl Scalar {
    /// Its symbols that hold a parameter, and are more than roots and exponentials.
    pub fn functions(&self) -> Vec<&Symbol> {
        let mut symbols = self.symbols();
        symbols.retain(|own| own.parameters().next().is_some() && !own.is_elementary());
        symbols
    }

    /// Whether one of its [`Scalar::functions`] depends on this parameter.
    pub fn is_transcendental_in(&self, parameter: usize) -> bool {
        self.functions().iter().any(|symbol| symbol.parameters().any(|own| own == parameter))
    }

    /// Its numerator as a sum of products of the symbols that pass `test`, each with its factor.
    pub fn by_symbols(&self, test: impl Fn(&Symbol) -> bool) -> BTreeMap<Scalar, Scalar> {
        let mut groups = BTreeMap::<Scalar, Vec<Scalar>>::new();
        for (product, c) in self.terms().iter() {
            let mut parts = [c.clone(), Scalar::ONE];
            for (symbol, exponent) in product.powers() {
                let part = &mut parts[usize::from(test(symbol))];
                *part = &*part * &Scalar::symbol_power(symbol.clone(), exponent);
            }
            let [factor, chosen] = parts;
            groups.entry(chosen).or_default().push(factor);
        }
        groups.into_iter().map(|(chosen, factors)| (chosen, Scalar::sum(factors))).collect()
    }

    /// A numerator and a denominator that are polynomials in the functions among its symbols.
    pub fn as_quotient_of_functions(&self) -> [Scalar; 2] {
        let mut below = self.symbol_denominator().unwrap_or(Scalar::ONE);
        for symbol in
            self.functions().into_iter().filter(|own| !matches!(own, Symbol::Exponential(_)))
        {
            let lowest = self.terms().iter().map(|term| term.0.exponent(symbol)).min();
            let missing = -lowest.unwrap_or_default().min(0.into());
            below = &below * &Scalar::symbol_power(symbol.clone(), missing);
        }
        [self * &below, below]
    }

    /// With each function among its symbols, and all that multiplies them, replaced. Nothing if that makes
    /// a denominator vanish. An exponential is first raised to its power.
    pub fn map_functions<E>(
        &self,
        function: &mut impl FnMut(&Symbol) -> Result<Scalar, E>,
        coefficient: &impl Fn(&Scalar) -> Option<Scalar>,
    ) -> Result<Option<Scalar>, E> {
        let mut images = BTreeMap::new();
        let (parts, functions) = (self.as_quotient_of_functions(), self.functions());
        let absorbed = |symbol: &Symbol, exponent: Exponent| match symbol {
            Symbol::Exponential(unit) => (
                Symbol::Exponential(unit * &Scalar::ratio(*exponent.numer(), *exponent.denom())),
                1,
            ),
            _ => (symbol.clone(), exponent.to_integer()),
        };
        for (product, _) in parts.iter().flat_map(|part| part.terms().into_owned()) {
            for (symbol, exponent) in product.powers().filter(|power| functions.contains(&power.0))
            {
                if let Entry::Vacant(slot) = images.entry(absorbed(symbol, exponent).0) {
                    let image = function(slot.key())?;
                    slot.insert(image);
                }
            }
        }
        let [above, below] = parts.map(|part| {
            let terms = part.terms();
            let terms = terms.iter().map(|(product, c)| {
                let (mut rest, mut image) = (c.clone(), Scalar::ONE);
                for (symbol, exponent) in product.powers() {
                    match functions.contains(&symbol).then(|| absorbed(symbol, exponent)) {
                        Some((function, whole)) => image = &image * &images[&function].power(whole),
                        None => rest = &rest * &Scalar::symbol_power(symbol.clone(), exponent),
                    }
                }
                Some(&coefficient(&rest)? * &image)
            });
            Some(Scalar::sum(terms.collect::<Option<Vec<_>>>()?))
        });
        Ok(above.zip(below.filter(|below| !below.is_zero())).map(|(above, below)| &above / &below))
    }

    /// [`Scalar::substitute`] that also reaches into symbols. They keep their normal form only if
    /// their parameters become parameters in the same order, so otherwise one of those is returned.
    pub fn rename(&self, values: &[Scalar]) -> Result<Option<Scalar>, usize> {
        let mut inner: Vec<usize> =
            self.functions().into_iter().flat_map(Symbol::parameters).collect();
        inner.sort_unstable();
        inner.dedup();
        let image = |v: usize| values.get(v).cloned().unwrap_or_else(|| Scalar::parameter(v));
        let Some(&moved) = inner.iter().find(|&&v| image(v) != Scalar::parameter(v)) else {
            return Ok(self.substitute(values));
        };
        let indices: Option<Vec<_>> = inner.iter().map(|&v| image(v).as_parameter()).collect();
        indices.filter(|indices| indices.is_sorted_by(|a, b| a < b)).ok_or(moved)?;
        let renamed = |f: &Scalar| f.substitute(values).expect("distinct parameters make no pole");
        let mut function = |symbol: &Symbol| {
            let mut symbol = symbol.clone();
            match &mut symbol {
                Symbol::Exponential(unit) => {
                    return Ok(unit.rename(values)?.expect("it has no pole either").exponential());
                }
                Symbol::Special(_, argument) => {
                    *argument = argument.rename(values)?.ok_or(moved)?
                }
                Symbol::Logarithm(argument)
                | Symbol::Arctangent(argument)
                | Symbol::Polylogarithm { argument, .. } => *argument = renamed(argument),
                Symbol::Nested(arguments) => arguments.iter_mut().for_each(|a| *a = renamed(a)),
                _ => {}
            }
            Ok(Scalar::symbol(symbol))
        };
        self.map_functions(&mut function, &|c| c.substitute(values))
    }

    /// The index of the parameter that it is.
    pub fn as_parameter(&self) -> Option<usize> {
        self.parameters().first().copied().filter(|&index| *self == Scalar::parameter(index))
    }
}
