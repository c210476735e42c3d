//! The values of integrals whose letters are not rational: those that have a name, and the rest.

use super::{Component, Symbol};
use crate::arith::{Poly, Scalar};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Special {
    Gamma,
    Erf,
    Erfi,
    Ei,
    Si,
    Ci,
}

/// exp(g)·∏ pᵉ, or its real or imaginary part.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Integrand {
    /// Each p is x, or is real, square-free and positive at 0, or is a line that is 1 there. No e is 0.
    pub powers: Vec<(Poly, Scalar)>,
    /// The numerator of g, which vanishes at 0, and its real denominator.
    pub exponent: [Poly; 2],
    pub wave: Option<Component>,
}

/// The constant term of a nested integral at the end of the straight way from 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Definite {
    /// Outermost first.
    pub word: Vec<Integrand>,
    /// A point other than 0, or the sign of an infinite end.
    pub end: Scalar,
    pub is_infinite: bool,
    /// Whether there is a branch point on the way. The path passes above it.
    pub branches: bool,
    /// Whether it converges at both ends, so that it is an ordinary integral.
    pub converges: bool,
}

impl Integrand {
    /// ∏ pᵉ.
    pub fn algebraic(powers: Vec<(Poly, Scalar)>) -> Integrand {
        Integrand { powers, exponent: [Poly::zero(), Poly::one()], wave: None }
    }

    /// The power of x − `point` that it starts with there.
    pub fn order_at(&self, point: &Scalar) -> Scalar {
        let vanishing = self.powers.iter().filter(|power| power.0.evaluate(point).is_zero());
        Scalar::sum(vanishing.map(|power| power.1.clone()))
    }

    /// A lower bound on the power of x that it starts with, which a sine raises.
    pub fn order_at_zero(&self) -> Scalar {
        let order = self.order_at(&Scalar::ZERO);
        &order + &usize::from(self.wave == Some(Component::Imaginary) && order.is_real()).into()
    }

    /// The power of x that it grows with, beside its exponential.
    pub fn degree(&self) -> Scalar {
        Scalar::sum(self.powers.iter().map(|(p, e)| e * &p.degree().into()))
    }

    /// The part of g that is unbounded at infinity.
    pub fn growth(&self) -> Poly {
        let quotient = self.exponent[0].div_rem(&self.exponent[1]).0;
        &quotient - &Poly::new(vec![quotient.coefficient(0)])
    }

    /// The polynomials at whose roots it may be singular.
    pub fn singularities(&self) -> impl Iterator<Item = &Poly> {
        let is_singular = |e: &Scalar| e.to_i64().is_none_or(|whole| whole < 0);
        let bases = self.powers.iter().filter(move |power| is_singular(&power.1));
        bases.map(|power| &power.0).chain([&self.exponent[1]]).filter(|p| p.degree() > 0)
    }

    pub fn scalars(&self) -> impl Iterator<Item = &Scalar> {
        let polynomials = self.powers.iter().map(|power| &power.0).chain(&self.exponent);
        polynomials.flat_map(Poly::coefficients).chain(self.powers.iter().map(|power| &power.1))
    }
}

impl Definite {
    pub fn is_real(&self) -> bool {
        !self.branches && self.end.is_real()
    }
}

impl Special {
    /// The derivative at z, unless this is Γ.
    pub fn slope(self, z: &Scalar) -> Option<Scalar> {
        let bell = |exponent: Scalar| {
            &(&exponent.exponential() * &2_i64.into())
                * &Scalar::symbol_power(Symbol::Pi, (-1, 2).into())
        };
        let wave = || &(z * &Scalar::i()).exponential() / z;
        Some(match self {
            Special::Gamma => return None,
            Special::Erf => bell(-&(z * z)),
            Special::Erfi => bell(z * z),
            Special::Ei => &z.exponential() / z,
            Special::Si => wave().imaginary_part(),
            Special::Ci => wave().real_part(),
        })
    }
}
