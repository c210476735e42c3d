//! Elements of base rings in a form that does not depend on the ring.

use std::borrow::Cow;

use crate::arith::{Poly, Scalar};

/// A rational function over powers of irreducibles. They are monic, and it is in lowest terms over
/// the field without roots.
#[derive(Clone, Debug, PartialEq)]
pub struct Quotient {
    pub numerator: Poly,
    pub denominator: Vec<(Poly, usize)>,
}

/// What a ring has beyond rational functions.
#[derive(Clone, Debug, PartialEq)]
pub enum Factor {
    /// Of the ring's function with this index.
    Derivative {
        function: usize,
        order: usize,
    },
    Exponential(Quotient),
    /// The root of the ring `radical`.
    SquareRoot(Quotient),
    /// Of x, or of an irreducible or a line p with p(0) = 1.
    Power(Quotient, Scalar),
    /// The z of zⁿ.
    Geometric(Scalar),
}

/// A rational function times powers of factors.
#[derive(Clone, Debug, PartialEq)]
pub struct Summand {
    pub coefficient: Quotient,
    pub factors: Vec<(Factor, i64)>,
}

impl Quotient {
    pub fn expanded_denominator(&self) -> Poly {
        self.denominator.iter().fold(Poly::one(), |product, (p, m)| &product * &p.pow(*m))
    }

    /// In lowest terms again, after its numerator has changed.
    pub fn cancelled(mut self) -> Quotient {
        for (p, multiplicity) in &mut self.denominator {
            let count = (self.numerator.divide_out(p).0 as usize).min(*multiplicity);
            self.numerator = self.numerator.div_rem(&p.pow(count)).0;
            *multiplicity -= count;
        }
        self.denominator.retain(|factor| factor.1 > 0);
        self
    }

    /// Its value at a point, or without one at infinity, if that is finite.
    pub fn finite_value(&self, point: Option<&Scalar>) -> Option<Scalar> {
        let below = self.expanded_denominator();
        let (above, below) = match point {
            Some(point) => (self.numerator.evaluate(point), below.evaluate(point)),
            None if self.numerator.degree() > below.degree() => return None,
            None => (self.numerator.coefficient(below.degree()), below.leading()),
        };
        (!below.is_zero()).then(|| &above / &below)
    }

    /// The indices of the parameters that occur, perhaps repeated.
    pub fn parameters(&self) -> Vec<usize> {
        let polynomials = self.denominator.iter().map(|factor| &factor.0).chain([&self.numerator]);
        polynomials.flat_map(Poly::coefficients).flat_map(Scalar::parameters).collect()
    }

    /// The same function with no parameter below the line in its denominator, which then is not
    /// monic. So what has a pole in a parameter is the numerator.
    pub fn cleared(&self) -> Cow<'_, Quotient> {
        let is_clear = |p: &Poly| p.coefficients().iter().all(|c| c.divisors().is_empty());
        if self.denominator.iter().all(|factor| is_clear(&factor.0)) {
            return Cow::Borrowed(self);
        }
        let mut cleared = self.clone();
        for (p, multiplicity) in &mut cleared.denominator {
            let (content, primitive) = p.primitive();
            cleared.numerator = cleared.numerator.scale(&content.power(-(*multiplicity as i64)));
            *p = primitive;
        }
        Cow::Owned(cleared)
    }
}

impl From<Poly> for Quotient {
    fn from(numerator: Poly) -> Quotient {
        Quotient { numerator, denominator: Vec::new() }
    }
}

impl Summand {
    /// Its coefficient, its exponents and its radicands.
    pub fn quotients(&self) -> impl Iterator<Item = &Quotient> {
        let inner = self.factors.iter().filter_map(|factor| match &factor.0 {
            Factor::Exponential(quotient)
            | Factor::SquareRoot(quotient)
            | Factor::Power(quotient, _) => Some(quotient),
            Factor::Derivative { .. } | Factor::Geometric(_) => None,
        });
        std::iter::once(&self.coefficient).chain(inner)
    }

    /// The polynomials of which it holds a root or another power.
    pub fn bases(&self) -> impl Iterator<Item = &Poly> {
        self.factors.iter().filter_map(|own| Some(own.0.as_power()?.0))
    }
}

impl Factor {
    /// The base and the exponent, if it is a root or a power.
    pub fn as_power(&self) -> Option<(&Poly, Scalar)> {
        match self {
            Factor::SquareRoot(base) => Some((&base.numerator, Scalar::ratio(1, 2))),
            Factor::Power(base, exponent) => Some((&base.numerator, exponent.clone())),
            _ => None,
        }
    }
}

impl From<Quotient> for Summand {
    fn from(coefficient: Quotient) -> Summand {
        Summand { coefficient, factors: Vec::new() }
    }
}
