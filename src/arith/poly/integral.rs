//! Moving between polynomials over the field and integer polynomials over one denominator.

use dashu_int::IBig;

use super::Poly;
use crate::arith::Scalar;
use crate::arith::fraction::Fraction;
use crate::arith::int_poly::IntPoly;
use crate::arith::integer::{common_divisor, tick_if_long};
use crate::arith::multi_poly::MultiPoly;
use crate::arith::rational::Rational;

/// From this many terms on, a gcd for each pair of them costs more than clearing denominators.
const MANY_TERMS: usize = 12;
/// Each step of a division over the integers rescales the whole dividend, so its degree has to be
/// below this multiple of the divisor's.
const LONGEST_DIVIDEND: usize = 12;

impl Poly {
    fn both_to_integers(&self, other: &Poly) -> Option<[(IntPoly, IBig); 2]> {
        let is_long = |f: &Poly| f.0.iter().filter(|c| !c.is_zero()).nth(MANY_TERMS - 1).is_some();
        (is_long(self) && is_long(other))
            .then(|| Some([self.to_integers()?, other.to_integers()?]))?
    }

    /// The product, if that is quicker over the integers.
    pub(super) fn integer_product(&self, other: &Poly) -> Option<Poly> {
        let [(f, a), (g, b)] = self.both_to_integers(other)?;
        Some(Poly::from_integers(&(&f * &g), &(a * b)))
    }

    /// The product, if parameters occur and it is quicker in Z[parameters, x], where a coefficient
    /// is cancelled once and not after every sum.
    pub(super) fn product_with_parameters(&self, other: &Poly) -> Option<Poly> {
        let all = || self.0.iter().chain(&other.0);
        let is_long = |f: &Poly| f.0.iter().filter(|c| !c.is_zero()).nth(2).is_some();
        let has_symbols = || all().any(|c| !c.symbols().is_empty());
        if !is_long(self) || !is_long(other) || all().all(Scalar::is_rational) || has_symbols() {
            return None;
        }
        let [(a, f), (b, g)] = [self, other].map(Poly::to_polynomials);
        let x = f.iter().chain(&g).map(|c| c.degrees().length()).max()?;
        let [f, g] = [f, g].map(|f| MultiPoly::from_coefficients(&f, x));
        let product = Poly::from_polynomials((&f * &g).coefficients_in(x));
        Some(product.scale(&a.multiply(&b).into()))
    }

    /// Quotient and remainder, if that is quicker over the integers.
    pub(super) fn integer_div_rem(&self, divisor: &Poly) -> Option<(Poly, Poly)> {
        let suits =
            (divisor.degree() + 2..LONGEST_DIVIDEND * divisor.degree()).contains(&self.degree());
        let [(f, a), (g, b)] = suits.then(|| self.both_to_integers(divisor))??;
        let division = f.pseudo_divide(&g);
        let denominator = a * division.scale;
        Some((
            Poly::from_integers(&division.quotient.scale(&b), &denominator),
            Poly::from_integers(&division.remainder, &denominator),
        ))
    }

    /// Integer coefficients over their least common denominator, unless a parameter occurs.
    pub(in crate::arith) fn to_integers(&self) -> Option<(IntPoly, IBig)> {
        let mut denominator = IBig::ONE;
        for c in &self.0 {
            let c = c.number()?;
            tick_if_long(&denominator);
            denominator *= c.denominator() / common_divisor(&denominator, c.denominator());
        }
        let numbers = self.0.iter().filter_map(Scalar::number);
        let numerator = numbers.map(|c| c.numerator() * (&denominator / c.denominator())).collect();
        Some((numerator, denominator))
    }

    pub(super) fn from_integers(numerator: &IntPoly, denominator: &IBig) -> Poly {
        let divide = |c: &IBig| Scalar::from(Rational::new(c.clone(), denominator.clone()));
        Poly(numerator.coefficients().iter().map(divide).collect())
    }

    /// A nonzero polynomial as a unit times coefficients in Z[parameters] with no common integer.
    pub(super) fn to_polynomials(&self) -> (Fraction, Vec<MultiPoly>) {
        Fraction::over_one_denominator(&self.0.iter().map(Scalar::fraction).collect::<Vec<_>>())
    }

    pub(super) fn from_polynomials(coefficients: impl IntoIterator<Item = MultiPoly>) -> Poly {
        Poly::new(coefficients.into_iter().map(Scalar::from).collect())
    }

    /// A nonzero polynomial as a unit times an element of Z[parameters, x], and the index of x.
    pub(super) fn to_multi_poly(&self) -> (Fraction, MultiPoly, usize) {
        let (unit, numerators) = self.to_polynomials();
        let x = numerators.iter().map(|f| f.degrees().length()).max().unwrap_or(0);
        (unit, MultiPoly::from_coefficients(&numerators, x), x)
    }
}
