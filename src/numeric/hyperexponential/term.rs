//! A complex hyperexponential term, and the logarithmic derivatives of products of such terms.

use crate::arith::{Integrand, Poly, Scalar};

/// x^`order`·exp(g)·∏ pᵉ, scaled so that all but the power of x is 1 at 0.
#[derive(Clone)]
pub struct Term {
    order: Scalar,
    powers: Vec<(Poly, Scalar)>,
    exponent: [Poly; 2],
}

/// `order`/x + `above`/`below`, where the quotient is regular at 0.
#[derive(Clone)]
pub struct Rate {
    pub order: Scalar,
    pub above: Poly,
    pub below: Poly,
}

fn x() -> Poly {
    Poly::monomial(Scalar::ONE, 1)
}

impl Term {
    fn new(powers: impl Iterator<Item = (Poly, Scalar)>, exponent: [Poly; 2]) -> Term {
        let mut term = Term { order: Scalar::ZERO, powers: Vec::new(), exponent };
        for (p, e) in powers {
            let zeros = p.coefficients().iter().take_while(|c| c.is_zero()).count();
            term.order += &(&e * &zeros.into());
            term.powers.extend(
                (p.degree() > zeros).then(|| (Poly::new(p.coefficients()[zeros..].into()), e)),
            );
        }
        term
    }

    pub fn of(letter: &Integrand) -> Term {
        Term::new(letter.powers.iter().cloned(), letter.exponent.clone())
    }

    pub fn conjugate(&self) -> Term {
        let conjugate = |p: &Poly| p.map(Scalar::conjugate);
        Term {
            order: self.order.conjugate(),
            powers: self.powers.iter().map(|(p, e)| (conjugate(p), e.conjugate())).collect(),
            exponent: self.exponent.each_ref().map(conjugate),
        }
    }

    /// Those at whose roots its rate has a pole.
    pub fn polynomials(&self) -> impl Iterator<Item = Poly> {
        let bases = self.powers.iter().map(|power| power.0.clone());
        let all = bases.chain((!self.order.is_zero()).then(x)).chain([self.exponent[1].clone()]);
        all.filter(|p| p.degree() > 0)
    }

    pub fn is_singular_at(&self, point: &Scalar) -> bool {
        self.polynomials().any(|p| p.evaluate(point).is_zero())
    }

    /// Up to a constant, the integrand in the t of x = `above`/`below`, where `below` is 1 or t and
    /// `above` a line.
    fn pulled_back(&self, [above, below]: [Poly; 2]) -> Term {
        let all = || self.powers.iter().cloned().chain([(x(), self.order.clone())]);
        let degree = Scalar::sum(all().map(|(p, e)| &e * &p.degree().into()));
        let powers = all().map(|(p, e)| (p.compose(&above, &below), e));
        let powers = powers.chain([(below.clone(), &-&degree - &2_i64.into())]);
        let degree = self.exponent[0].degree().max(self.exponent[1].degree());
        let exponent = self
            .exponent
            .each_ref()
            .map(|p| &p.compose(&above, &below) * &below.pow(degree - p.degree()));
        Term::new(powers.filter(|power| !power.1.is_zero()), exponent)
    }

    /// That for x = `point` − `direction`·t, or without a point for x = `direction`/t. Nothing if it
    /// has an essential singularity there.
    pub fn seen_from(&self, point: Option<&Scalar>, direction: &Scalar) -> Option<Term> {
        let term = self.pulled_back(match point {
            Some(point) => [Poly::new(vec![point.clone(), -direction]), Poly::one()],
            None => [Poly::new(vec![direction.clone()]), x()],
        });
        (!term.exponent[1].coefficient(0).is_zero()).then_some(term)
    }

    /// That for x = `point`·(1 − 1/t), which sends the point to infinity.
    pub fn stretched(&self, point: &Scalar) -> Term {
        self.pulled_back([Poly::line(&Scalar::ONE).scale(point), x()])
    }
}

impl Rate {
    /// That of the product of some terms.
    pub fn of(terms: &[Term]) -> Rate {
        let mut parts = std::collections::BTreeMap::<Poly, Poly>::new();
        let mut add = |below: Poly, above: Poly| {
            let sum = parts.entry(below).or_default();
            *sum = &*sum + &above;
        };
        for Term { powers, exponent: [g, h], .. } in terms {
            powers.iter().for_each(|(p, e)| add(p.clone(), p.derivative().scale(e)));
            add(h * h, &(&g.derivative() * h) - &(g * &h.derivative()));
        }
        let order = Scalar::sum(terms.iter().map(|term| term.order.clone()));
        let mut rate = Rate { order, above: Poly::zero(), below: Poly::one() };
        for (below, above) in parts.iter().filter(|part| !part.1.is_zero()) {
            rate.above = &(&rate.above * below) + &(above * &rate.below);
            rate.below = &rate.below * below;
        }
        rate
    }

    /// As one quotient.
    pub fn whole(&self) -> [Poly; 2] {
        match self.order.is_zero() {
            true => [self.above.clone(), self.below.clone()],
            false => [&(&self.above * &x()) + &self.below.scale(&self.order), &self.below * &x()],
        }
    }
}
