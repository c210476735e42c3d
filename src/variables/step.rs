//! One integration: an antiderivative, its limits at the ends, and its poles on the way.

use super::by_parts::{Antiderivative, antiderivative};
use super::context::Context;
use super::expansion::{Expansion, Order};
use super::fibre::Fibre;
use super::line::{Line, Pole};
use super::numbers::Value;
use super::space::{Function, Space, apply};
use super::terms::{Integrand, Terms, bits, collect};
use crate::arith::{Poly, Scalar};
use crate::diagnostic::Diagnostic;
use crate::sharing;

/// Why a variable cannot be integrated over.
pub enum Obstacle {
    /// This polynomial is not linear in it.
    Nonlinear(Scalar),
    /// At this point, or at ∞, the antiderivative has a term of this order.
    Divergence(Option<Scalar>, Order),
    Other(Diagnostic),
}

impl From<Diagnostic> for Obstacle {
    fn from(error: Diagnostic) -> Obstacle {
        Obstacle::Other(error)
    }
}

impl Context<'_> {
    /// The irreducibles at which an integrand may be singular.
    pub(super) fn singularities(&self, integrand: &Integrand) -> Vec<Scalar> {
        let poles = integrand.terms.iter().flat_map(|term| term.0.denominator_factors());
        let letters = integrand.space.letters().into_iter();
        let letters = letters.map(|letter| self.alphabet.polynomial(letter).clone());
        let mut all: Vec<Scalar> = letters.chain(poles.map(|pole| pole.0)).collect();
        all.sort();
        all.dedup();
        all
    }

    /// The integral over the first variable that is left, from 0 to 1 or to ∞.
    pub(super) fn integrate(
        &mut self,
        integrand: &Integrand,
        variable: usize,
        is_finite: bool,
        side: &Value,
    ) -> Result<Integrand, Obstacle> {
        let end = is_finite.then(|| &Scalar::parameter(variable) - &Scalar::ONE);
        let irreducibles = end.into_iter().chain(self.singularities(integrand));
        let line =
            Line::new(&mut self.alphabet, variable, irreducibles).map_err(Obstacle::Nonlinear)?;
        let primitive = antiderivative(&line, &self.alphabet.reciprocals, integrand);
        let (space, end) = (&integrand.space, is_finite.then_some(1));
        let root = |pole: Pole| pole.map(|place| &line.places[place].root);

        let mut fibre = Fibre::closed(self, space, &line, root(end), side)?;
        let limit = |pole, images: &[Function]| {
            let (finite, infinite) = self.expand(&line, space, &primitive, pole, images);
            match leading(&fibre.target, infinite) {
                Some(order) => Err(Obstacle::Divergence(root(pole).cloned(), order)),
                None => Ok(finite),
            }
        };
        let (lower, mut terms) = (limit(Some(0), &fibre.starts)?, limit(end, &fibre.ends)?);
        terms.extend(lower.into_iter().map(|(c, f)| (-&c, f)));

        // A path that is given a side goes round its poles.
        let is_less = |a: &Scalar, b: &Scalar| self.alphabet.is_negative(&(a - b));
        let mut inside: Vec<usize> = primitive
            .rational
            .iter()
            .filter_map(|(part, _)| part.0)
            .chain(primitive.integrals.iter().map(|term| term.0))
            .collect();
        inside.sort_unstable();
        inside.dedup();
        inside.retain(|&place| {
            let point = &line.places[place].root;
            is_less(&Scalar::ZERO, point) && (!is_finite || is_less(point, &Scalar::ONE))
        });
        inside.sort_by(|&i, &j| {
            let (a, b) = (&line.places[i].root, &line.places[j].root);
            is_less(b, a).cmp(&is_less(a, b))
        });
        for place in inside {
            if self.numbers.side.is_none() {
                self.require_no_pole(&line, space, &primitive, place, side)?;
            }
        }
        for (place, c, f) in &primitive.integrals {
            terms.push((c.clone(), fibre.integral(self, line.places[*place].letter, f)?));
        }
        Ok(Integrand::new(&fibre.target, terms))
    }

    fn require_no_pole(
        &mut self,
        line: &Line,
        space: &Space,
        primitive: &Antiderivative,
        place: usize,
        side: &Value,
    ) -> Result<(), Obstacle> {
        let polar = primitive.rational.iter().filter(|(part, _)| part.0 == Some(place));
        let simple = || primitive.integrals.iter().filter(|term| term.0 == place);
        let (parts, mut functions): (Vec<_>, Vec<_>) = polar.cloned().unzip();
        functions.extend(simple().map(|term| term.2.clone()));
        let (small, mut functions) = space.spanned_by(&functions);
        let integrals = simple().zip(functions.split_off(parts.len()));
        let integrals = integrals.map(|((place, c, _), f)| (*place, c.clone(), f)).collect();
        let polar =
            Antiderivative { rational: parts.into_iter().zip(functions).collect(), integrals };
        let point = &line.places[place].root;
        let mut growth = |space: &Space, primitive: &Antiderivative| {
            let fibre = Fibre::closed(self, space, line, Some(point), side)?;
            let (_, infinite) = self.expand(line, space, primitive, Some(place), &fibre.ends);
            Ok::<_, Obstacle>(leading(&fibre.target, infinite))
        };
        // The other terms have no pole there, but they may cancel a logarithm.
        let order = match growth(&small, &polar)? {
            Some((0, _)) => growth(space, primitive)?,
            order => order,
        };
        order.map_or(Ok(()), |order| Err(Obstacle::Divergence(Some(point.clone()), order)))
    }

    /// The antiderivative whose constant term at 0 vanishes, in any variable.
    pub(super) fn antiderivative(
        &mut self,
        integrand: &Integrand,
        variable: usize,
    ) -> Result<Integrand, Obstacle> {
        let irreducibles = self.singularities(integrand);
        let line =
            Line::new(&mut self.alphabet, variable, irreducibles).map_err(Obstacle::Nonlinear)?;
        let primitive = antiderivative(&line, &self.alphabet.reciprocals, integrand);
        let mut fibre = Fibre::open(self, &integrand.space, &line);
        let (constant, _) =
            self.expand(&line, &integrand.space, &primitive, Some(0), &fibre.starts);
        let mut terms: Terms = constant.into_iter().map(|(c, f)| (-&c, f)).collect();
        for (part, f) in &primitive.rational {
            terms.push((line.together(part), apply(&fibre.ends, f)));
        }
        for (place, c, f) in &primitive.integrals {
            terms.push((c.clone(), fibre.integral(self, line.places[*place].letter, f)?));
        }
        Ok(Integrand::new(&fibre.target, terms))
    }

    /// What the rational terms of an antiderivative add to its constant term at a pole, and its
    /// terms that grow there. `images` are the constant terms of the nodes.
    fn expand(
        &self,
        line: &Line,
        space: &Space,
        primitive: &Antiderivative,
        at: Pole,
        images: &[Function],
    ) -> (Terms, Vec<(Order, Terms)>) {
        let reciprocals = &self.alphabet.reciprocals;
        let parts = &primitive.rational;
        let size = bits(parts.iter().flat_map(|(part, _)| &part.1));
        let principal =
            sharing::map(parts, size, |(part, _)| line.principal(reciprocals, part, at));
        let has_pole = principal.iter().any(|coefficients| coefficients.len() > 1);
        let valuation = |place: usize| at.map_or(-1, |own| i64::from(own == place));
        let letters = space.letters().into_iter().filter_map(|letter| {
            let place = line.place_of(letter)?;
            let rate = match at {
                Some(own) if own == place || !has_pole => Scalar::ZERO,
                Some(own) => line.gap(reciprocals, own, place).clone(),
                None => -&line.places[place].root,
            };
            Some((letter, valuation(place), Poly::new(vec![Scalar::ONE, rate])))
        });
        let mut expansion = Expansion::new(space, letters);
        for (coefficients, (_, f)) in principal.iter().zip(parts) {
            coefficients.iter().zip(0..).for_each(|(c, k)| expansion.add(c, -k, f, 0));
        }
        for (place, c, f) in primitive.integrals.iter().filter(|term| valuation(term.0) != 0) {
            expansion.add_integral(&(c * &valuation(*place).into()), f);
        }
        let mut orders = expansion.orders;
        orders.values_mut().flatten().for_each(|(_, f)| *f = apply(images, f));
        (orders.remove(&(0, 0)).unwrap_or_default(), orders.into_iter().collect())
    }
}

/// The order that grows fastest among those that do not cancel.
fn leading(space: &Space, mut orders: Vec<(Order, Terms)>) -> Option<Order> {
    orders.sort_by_key(|&((power, logarithms), _)| (power, std::cmp::Reverse(logarithms)));
    orders
        .into_iter()
        .find_map(|(order, terms)| (!collect(space, terms).is_empty()).then_some(order))
}
