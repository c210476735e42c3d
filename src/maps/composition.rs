//! Composition with an element of the base ring: each letter is pulled back, and each integral gets
//! the constant of its passage.

use super::branches::continued;
use super::passage::{Arrival, Crossing, Numbers, Passage, on_the_way};
use super::substitution::Substitution;
use super::{Approach, Images, Point, Target, image};
use crate::arith::{Poly, Scalar};
use crate::closure::{Anatomy, Closure, Element, Shape};
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::{Expr, Names};
use crate::numeric::Side;
use crate::rings::Summand;
use crate::words::Letter;

/// f ↦ f(g), for an f without new constants.
pub struct Composition<'a> {
    /// Not a constant.
    pub inner: &'a Element,
    pub side: Option<Side>,
    /// If only the series below this order is wanted, most words can be left out.
    pub precision: Option<i64>,
}

struct Pullback<'a, 'b, 'c> {
    plain: Substitution<'a>,
    slope: &'a Element,
    letters: &'a [Shape],
    /// The residue of each letter at 0, if the inner function starts there.
    residues: Option<&'a [Scalar]>,
    passage: &'b mut Passage<'c>,
    /// Words whose series start at this order or later are dropped.
    horizon: Option<i64>,
}

impl Crossing {
    pub fn place(&self, names: &Names) -> String {
        match self {
            Crossing::At(point) => format!("{} = {}", names.variable, names.scalar(point)),
            Crossing::RootOf(p) => {
                format!("a root of `{}`", Expr::sum(names.polynomial(&p.primitive().1, 0)))
            }
        }
    }

    pub fn error(&self, names: &Names) -> Diagnostic {
        Diagnostic::error(format!("the way from 0 passes a branch point at {}", self.place(names)))
            .hint("say on which side, with a last argument \"above\" or \"below\"")
    }
}

impl Closure {
    /// Where an element of the base ring, other than a constant, goes as x → 0⁺.
    pub fn arrival(&mut self, g: &Element) -> Result<Arrival> {
        Arrival::new(self.leading_term(g)?, |value| {
            Ok(self.leading_term(&(g - &value.clone().into()))?.1)
        })
    }
}

impl Composition<'_> {
    /// At infinity or a singular point, the constants of hyperexponential words are known only along
    /// the real axis at unit speed. So f goes that way first, and then from 0 to the inner function.
    fn by_way_of_chart(
        &self,
        f: &Anatomy,
        arrival: &Arrival,
        closure: &mut Closure,
        numbers: &mut Numbers,
    ) -> Result<Option<Element>> {
        let letters = || f.letters.iter().flatten();
        let mut singular = letters()
            .flat_map(Summand::quotients)
            .flat_map(|own| &own.denominator)
            .map(|pole| &pole.0)
            .chain(letters().flat_map(Summand::bases));
        let is_regular = arrival
            .point
            .as_ref()
            .is_some_and(|end| end.is_zero() || singular.all(|p| !p.evaluate(end).is_zero()));
        let Some(point) = arrival
            .on_axis()?
            .filter(|_| !is_regular && letters().any(|own| !own.factors.is_empty()))
        else {
            return Ok(None);
        };
        let is_below = point.compare(&Point::Finite(Scalar::ZERO))?.is_gt();
        let approach = Approach { point, is_below };
        let (x, images) = (closure.variable()?, Images::identity(closure));
        let mut at = |[above, below]: [Poly; 2], g: &Element| {
            let images = Images { variable: Ok(g.clone()), ..images.clone() };
            let mut plain = Substitution::new(&images, closure);
            let factors = vec![(plain.polynomial(&above)?, 1), (plain.polynomial(&below)?, -1)];
            plain.product(factors)
        };
        let (chart, rest) = (at(approach.chart(), &x)?, at(approach.inverse_chart(), self.inner)?);
        if rest == x {
            return Ok(None);
        }
        let local = Composition { inner: &chart, side: self.side, precision: None }
            .apply(f, closure, numbers)?;
        let side = self.side.map(|side| approach.local_side(side));
        Composition { inner: &rest, side, precision: None }
            .apply(&closure.anatomy(&local), closure, numbers)
            .map(Some)
    }

    pub fn apply(
        &self,
        f: &Anatomy,
        closure: &mut Closure,
        numbers: &mut Numbers,
    ) -> Result<Element> {
        let images = Images { variable: Ok(self.inner.clone()), ..Images::identity(closure) };
        let names = closure.names.clone();
        // A root of the ring `radical` may have no series, and then it is only a symbol.
        if f.letters.is_empty() && (f.is_rational() || closure.arrival(self.inner).is_err()) {
            return images.apply(f, closure);
        }
        let (arrival, slope) = (closure.arrival(self.inner)?, closure.derive(self.inner));
        if let Some(composed) = self.by_way_of_chart(f, &arrival, closure, numbers)? {
            return Ok(composed);
        }
        let turned = continued(f, (&arrival, self.side), numbers, &names)?;
        let residue = |letter: &Shape| match &letter[0] {
            Summand { coefficient, factors } if factors.is_empty() => Ok(usize::from(
                coefficient.denominator.iter().any(|pole| pole.0.coefficient(0).is_zero()),
            )
            .into()),
            _ => {
                let letter = Images::identity(closure).apply(&letter.clone().into(), closure)?;
                closure.expand(&letter, 0)?.coefficient(-1, 0)
            }
        };
        let starts_at_zero = arrival.point.as_ref().is_some_and(Scalar::is_zero);
        let residues = starts_at_zero
            .then(|| f.letters.iter().map(residue).collect::<Result<Vec<_>>>())
            .transpose()?;
        let horizon = self.precision.map(|precision| precision + highest_pole(f, &arrival));
        let side = self.side.map_or_else(|| closure.side_of(self.inner), |side| Ok(Some(side)))?;
        let composed = on_the_way(numbers, &names, &arrival, side, |passage| {
            let plain = Substitution::new(&images, closure);
            image(
                &turned,
                &mut Pullback {
                    plain,
                    slope: &slope,
                    letters: &f.letters,
                    residues: residues.as_deref(),
                    passage,
                    horizon,
                },
            )
        });
        composed?.map_err(|crossing| crossing.error(&closure.names))
    }
}

impl Closure {
    /// The half-plane that an element of the base ring lies in for small x, unless it is real.
    pub fn side_of(&mut self, g: &Element) -> Result<Option<Side>> {
        let imaginary = g.map_coefficients(Scalar::imaginary_part);
        if imaginary.is_zero() {
            return Ok(None);
        }
        let is_below = super::sign(&self.leading_term(&imaginary)?.1)?.is_lt();
        Ok(Some(if is_below { Side::Below } else { Side::Above }))
    }
}

/// The greatest order of a pole that a coefficient of f has at the arrival.
fn highest_pole(f: &Anatomy, arrival: &Arrival) -> i64 {
    let orders = f.factors().flatten().map(|Summand { coefficient, .. }| {
        let below = coefficient.denominator.iter();
        match &arrival.point {
            Some(point) => {
                below.filter(|(p, _)| p.evaluate(point).is_zero()).map(|(_, m)| *m).sum()
            }
            None => coefficient
                .numerator
                .degree()
                .saturating_sub(below.map(|(p, m)| p.degree() * m).sum()),
        }
    });
    orders.max().unwrap_or(0) as i64
}

impl Target for Pullback<'_, '_, '_> {
    type Value = Element;

    fn polynomial(&mut self, p: &Poly) -> Result<Element> {
        self.plain.polynomial(p)
    }

    fn function(&mut self, index: usize, order: usize) -> Result<Element> {
        self.plain.function(index, order)
    }

    fn exponential(&mut self, g: Element) -> Result<Element> {
        self.plain.exponential(g)
    }

    fn power(&mut self, base: Element, exponent: Element) -> Result<Element> {
        match (base.as_base().filter(|base| !base.is_zero()), exponent.as_scalar()) {
            (Some(base), Some(exponent)) if exponent.to_i64().is_none() => {
                self.passage.numbers.power_of_element(&base, &exponent, self.plain.closure)
            }
            _ => self.plain.power(base, exponent),
        }
    }

    fn sum(&mut self, summands: Vec<Element>) -> Element {
        self.plain.sum(summands)
    }

    fn product(&mut self, factors: Vec<(Element, i64)>) -> Result<Element> {
        self.plain.product(factors)
    }

    fn letter(&mut self, image: Element) -> Result<Element> {
        self.plain.closure.multiply(&image, self.slope)
    }

    fn integral(&mut self, integrand: Element, word: &[Letter]) -> Result<Element> {
        let places = word.iter().map(|&letter| usize::from(letter));
        let constant = match self.residues {
            Some(residues) => self.passage.of_residues(&Vec::from_iter(
                places.map(|k| vec![(Scalar::ZERO, residues[k].clone())]),
            ))?,
            None => {
                self.passage.of_shapes(&Vec::from_iter(places.map(|k| &self.letters[k])), true)?
            }
        };
        let integral = &self.plain.closure.integrate(&integrand)? + &constant.into();
        match self.horizon {
            Some(horizon) => self.plain.closure.below_order(&integral, horizon),
            None => Ok(integral),
        }
    }

    fn evaluation(&mut self, _: Element, _: Element) -> Result<Element> {
        unreachable!("new constants have taken their values")
    }
}
