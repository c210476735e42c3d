//! A scalar without symbols as a function of one of its parameters, and near the origin.

use dashu_int::IBig;

use super::multi_poly::MultiPoly;
use super::rational::Rational;
use super::{Poly, Scalar};

impl Scalar {
    /// The primitive polynomial above the line of a nonzero scalar.
    pub fn numerator(&self) -> Scalar {
        self.fraction().map_or(Scalar::ZERO, |f| f.of_numerator().into())
    }

    /// The scalar with 1 for its [`Scalar::numerator`].
    pub fn without_numerator(&self) -> Scalar {
        self.fraction().map_or(Scalar::ZERO, |f| f.without_numerator(|_| true).into())
    }

    /// A number and the rest, which is the same for all multiples of a nonzero scalar.
    pub fn split_number(&self) -> (Scalar, Scalar) {
        let Some(f) = self.fraction() else { return (Scalar::ZERO, Scalar::ONE) };
        (f.scale().clone().into(), f.with_scale(IBig::ONE.into()).into())
    }

    /// The degree of its numerator in a parameter.
    pub fn degree_in(&self, parameter: usize) -> usize {
        self.fraction().map_or(0, |f| f.numerator().degrees().exponent(parameter) as usize)
    }

    /// A factor that is free of the parameter, and a polynomial in it with polynomial coefficients.
    /// Their product lacks only those factors of the denominator that hold the parameter.
    pub fn split_in(&self, parameter: usize) -> (Scalar, Poly) {
        let Some(f) = self.fraction() else { return (Scalar::ONE, Poly::zero()) };
        let unit = f.without_numerator(|p| p.degrees().exponent(parameter) == 0);
        let coefficients = f.numerator().coefficients_in(parameter);
        (unit.into(), Poly::new(coefficients.into_iter().map(Scalar::from).collect()))
    }

    /// The coefficient and the exponents of the term that dominates when each parameter of `order`
    /// is infinitely smaller than the next. No other parameter may occur.
    pub fn dominant_term(&self, order: &[usize]) -> (Scalar, Vec<i64>) {
        let Some(f) = self.fraction() else { return (Scalar::ZERO, vec![0; order.len()]) };
        let (mut number, mut exponents) = (Scalar::from(f.scale().clone()), vec![0; order.len()]);
        let below = f.denominator().iter().map(|(p, e)| (&**p, -i64::from(*e)));
        for (p, power) in below.chain([(f.numerator(), 1)]) {
            let (monomial, c) = dominant(p, order);
            number = &number * &Scalar::from(Rational::from(c.clone())).power(power);
            for (exponent, &v) in exponents.iter_mut().zip(order) {
                *exponent += power * i64::from(monomial.exponent(v));
            }
        }
        (number, exponents)
    }

    /// The exponents of each term of its numerator, and whether the term is negative.
    pub fn support(&self) -> Vec<(Vec<u32>, bool)> {
        let Some(f) = self.fraction() else { return Vec::new() };
        let terms = f.numerator().terms().iter();
        terms.map(|(m, c)| (m.exponents().to_vec(), *c < IBig::ZERO)).collect()
    }
}

fn dominant<'a>(p: &'a MultiPoly, order: &[usize]) -> &'a super::multi_poly::Term {
    let least = p.terms().iter().min_by(|(s, _), (t, _)| {
        order.iter().map(|&v| s.exponent(v)).cmp(order.iter().map(|&v| t.exponent(v)))
    });
    least.expect("the parts of a fraction are nonzero")
}
