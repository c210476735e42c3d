//! Exponentials of constants.
//!
//! exp(Σ q·u) is the product of the symbols exp(u) to the rational powers q, over a basis of units
//! u. For algebraic u these are independent, by the theorem of Lindemann and Weierstrass. A symbol
//! with an imaginary u is a *phase*, the one kind besides i that is not real.

use super::{Exponent, Product, Symbol, Terms};
use crate::arith::{Scalar, prime_factors};

impl Symbol {
    /// The b of exp(ln b). Its fractional powers are the roots of numbers that are no single term.
    pub fn radicand(&self) -> Option<&Scalar> {
        let Symbol::Exponential(unit) = self else { return None };
        let [(product, one)] =
            &unit.extended().filter(|own| own.denominator.is_none())?.numerator[..]
        else {
            return None;
        };
        let mut powers = product.powers();
        match (powers.next()?, powers.next()) {
            ((Symbol::Logarithm(base), exponent), None) if one.is_one() && exponent == 1.into() => {
                Some(base)
            }
            _ => None,
        }
    }

    pub(super) fn is_phase(&self) -> bool {
        matches!(self, Symbol::Exponential(unit) if !unit.is_real())
    }
}

/// A rational number that two others can safely be multiplied with.
fn small_exponent(number: &Scalar) -> Option<Exponent> {
    number.to_small_ratio().filter(|(p, q)| p.abs().max(*q) < 1 << 24).map(Exponent::from)
}

/// An even root of a sum above 1 whose square root is a sum of plain roots.
fn denested(sum: &Scalar, exponent: Exponent) -> Option<Scalar> {
    (exponent.denom() % 2 == 0 && sum.is_algebraic() && sum.is_determinate()).then_some(())?;
    let root = sum.plain_square_root()?;
    let size = root.rough_value().filter(|size| size.abs() > 0.5)?;
    let logarithm = Symbol::Logarithm(if size < 0.0 { -&root } else { root });
    let halves = Scalar::ratio(2 * exponent.numer(), *exponent.denom());
    Some(exponential_of_term(Scalar::symbol(logarithm), &halves))
}

/// exp(`multiple`·`unit`).
fn exponential_of_term(unit: Scalar, multiple: &Scalar) -> Scalar {
    let Some(exponent) = small_exponent(multiple) else {
        let sign = if multiple.is_negative() { -1 } else { 1 };
        return Scalar::symbol_power(
            Symbol::Exponential(&(&unit * multiple) * &sign.into()),
            sign.into(),
        );
    };
    if let [Symbol::Logarithm(base)] = unit.symbols()[..]
        && unit == Scalar::symbol(Symbol::Logarithm(base.clone()))
        && let Some(power) = base.raise(multiple).or_else(|| denested(base, exponent))
    {
        return power;
    }
    if let [_, Symbol::Arctangent(tangent)] = unit.symbols()[..]
        && tangent.is_rational()
        && let Some(whole @ -64..=64) = multiple.to_i64()
        && unit == &Scalar::i() * &Scalar::symbol(Symbol::Arctangent(tangent.clone()))
        && let Some(size) = (&Scalar::ONE + &tangent.pow(2)).raise(&Scalar::ratio(1, 2))
    {
        return (&(&Scalar::ONE + &(&Scalar::i() * tangent)) / &size).power(whole);
    }
    if unit != &Scalar::i() * &Scalar::pi() {
        return Scalar::symbol_power(Symbol::Exponential(unit), exponent).with_roots_reduced();
    }
    Scalar::root_of_unity(exponent).unwrap_or_else(|| {
        let quarters = (exponent * 2).round();
        let rest = Scalar::symbol_power(Symbol::Exponential(unit), exponent - quarters / 2);
        &rest * &Scalar::i().pow(quarters.to_integer().rem_euclid(4) as u64)
    })
}

impl Scalar {
    pub fn exponential(&self) -> Scalar {
        let mut terms = Vec::new();
        if self.symbol_denominator().is_some() || self.has_phases() {
            let parts = [self.real_part(), &Scalar::i() * &self.imaginary_part()];
            terms.extend(parts.iter().filter(|part| !part.is_zero()).map(|part| {
                let multiple = Scalar::from(part.content().factor().0);
                (part / &multiple, multiple)
            }));
        } else {
            for (product, coefficient) in self.terms().iter() {
                let (above, below) = coefficient.as_quotient();
                for (multiple, powers) in above.monomials() {
                    let parameters =
                        powers.iter().map(|&(v, n)| Scalar::parameter(v).pow(n.into()));
                    let unit = parameters.fold(below.inverse(), |unit, power| &unit * &power);
                    terms.push((Scalar::from_terms([(product.clone(), unit)]), multiple.into()));
                }
            }
        }
        terms.into_iter().fold(Scalar::ONE, |product, (unit, multiple)| {
            &product * &exponential_of_term(unit, &multiple)
        })
    }

    /// With the whole powers of each [`Symbol::radicand`] multiplied out.
    pub(super) fn with_roots_reduced(self) -> Scalar {
        let is_whole =
            |(symbol, e): (&Symbol, Exponent)| symbol.radicand().is_some() && e.floor() != 0.into();
        let Some(own) = self.extended() else { return self };
        let all = own.numerator.iter().chain(own.denominator.iter().flatten());
        if !all.flat_map(|term| term.0.powers()).any(is_whole) {
            return self;
        }
        let reduced = |terms: &Terms| {
            Scalar::sum(terms.iter().map(|(product, c)| {
                let kept = product.map_exponents(c.clone(), |symbol, e| {
                    if is_whole((symbol, e)) { e - e.floor() } else { e }
                });
                let wholes = product.powers().filter_map(|(symbol, e)| {
                    Some(symbol.radicand()?.power(e.floor().to_integer()))
                });
                wholes.fold(Scalar::from_terms([kept]), |term, whole| &term * &whole)
            }))
        };
        own.denominator
            .iter()
            .fold(reduced(&own.numerator), |above, below| &above / &reduced(below))
    }

    /// The principal power of a nonzero scalar, if it is among the constants.
    pub fn raise(&self, exponent: &Scalar) -> Option<Scalar> {
        if let Some(whole) = exponent.to_i64() {
            return Some(self.power(whole));
        } else if let Some(power) = small_exponent(exponent).and_then(|e| self.fractional_power(e))
        {
            self.assume_positive_factors();
            return Some(power);
        } else if exponent.is_rational() && !(self.is_rational() && self.is_negative()) {
            return None;
        }
        let phase = if self.is_negative() { &Scalar::i() * &Scalar::pi() } else { Scalar::ZERO };
        let logarithms = prime_factors(self)?.into_iter();
        let logarithms =
            logarithms.map(|(prime, n)| &Scalar::symbol(Symbol::Logarithm(prime)) * &n.into());
        Some((&Scalar::sum(logarithms.chain([phase])) * exponent).exponential())
    }
}

impl Product {
    /// The sum of the arguments of its exponentials.
    pub fn exponent_of_e(&self) -> Scalar {
        Scalar::sum(self.powers().filter_map(|(symbol, exponent)| match symbol {
            Symbol::Exponential(unit) => {
                Some(unit * &Scalar::ratio(*exponent.numer(), *exponent.denom()))
            }
            _ => None,
        }))
    }

    /// With parameters replaced inside its roots and exponentials, if that gives a constant.
    pub(in crate::arith) fn substitute(&self, values: &[Scalar]) -> Option<Scalar> {
        let is_elementary = |symbol: &Symbol| matches!(symbol, Symbol::Radicand(inner) | Symbol::Exponential(inner) if !inner.parameters().is_empty());
        let kept =
            self.map_exponents(
                Scalar::ONE,
                |symbol, e| if is_elementary(symbol) { 0.into() } else { e },
            );
        let mut changed = self.powers().filter(|power| is_elementary(power.0));
        changed.try_fold(Scalar::from_terms([kept]), |product, (symbol, exponent)| {
            let exponent = Scalar::ratio(*exponent.numer(), *exponent.denom());
            let inner = symbol.arguments()[0].substitute(values)?;
            let factor = match symbol {
                Symbol::Radicand(_) if inner.is_zero() => inner,
                Symbol::Radicand(_) => inner.raise(&exponent)?,
                _ => (&inner * &exponent).exponential(),
            };
            Some(&product * &factor)
        })
    }

    /// The logarithmic derivative of its roots and exponentials by a parameter.
    pub(in crate::arith) fn rate(&self, index: usize) -> Scalar {
        Scalar::sum(self.powers().map(|(symbol, exponent)| {
            let rate = match symbol {
                Symbol::Radicand(base) => &base.derivative(index) / base,
                Symbol::Exponential(unit) => unit.derivative(index),
                _ => Scalar::ZERO,
            };
            &rate * &Scalar::ratio(*exponent.numer(), *exponent.denom())
        }))
    }
}
