//! The constants of a change of base point: what a nested integral from 0 is worth where a
//! function g arrives as its own variable t tends to 0⁺.

use std::cmp::Ordering;

use super::axis::{is_negative_real, sign};
use super::{Approach, Point, has_root_between};
use crate::arith::{Poly, Scalar, Symbol, with_branches_only};
use crate::closure::{Closure, Element};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::Names;
use crate::numeric::{Letter, Side};
use crate::periods::{End, Periods, expand};
use crate::rings::Vector;
use crate::series::Order;
use crate::variables::Variables;

/// Digits need no normal form, and factoring a longer number can take seconds.
const MOST_FACTORED_BITS: u64 = 160;

/// The one source of transcendental constants. Its choices of generators hold for a whole worksheet.
#[derive(Default)]
pub struct Numbers {
    pub periods: Periods,
}

impl Numbers {
    /// The principal logarithm. `names` are those of the parameters.
    pub fn logarithm(&mut self, argument: &Scalar, names: &Names) -> Result<Scalar> {
        match argument.is_one() {
            true => Ok(Scalar::ZERO),
            false => Variables { periods: &mut self.periods, names }.logarithm(argument),
        }
    }

    /// The principal power of a number other than 0.
    pub fn power(&mut self, base: &Scalar, exponent: &Scalar, names: &Names) -> Result<Scalar> {
        if self.periods.is_for_digits
            && base.is_rational()
            && base.bits() > MOST_FACTORED_BITS
            && !base.is_negative()
        {
            let is_small = *base < Scalar::ONE;
            let logarithm = Scalar::symbol(Symbol::Logarithm(if is_small {
                base.inverse()
            } else {
                base.clone()
            }));
            return Ok(Scalar::symbol(Symbol::Exponential(
                &logarithm * &if is_small { -exponent } else { exponent.clone() },
            )));
        }
        // Failing that, a root may still be algebraic, but only digits tell it from others.
        base.raise(exponent)
            .map_or_else(|| Ok((&self.logarithm(base, names)? * exponent).exponential()), Ok)
    }

    /// The power of an element whose first coefficient gets its principal one, which may be more
    /// than the ring knows.
    pub fn power_of_element(
        &mut self,
        base: &Vector,
        exponent: &Scalar,
        closure: &mut Closure,
    ) -> Result<Element> {
        closure.constant_power(base, exponent).or_else(|error| {
            let is_open = error.cause == Cause::NotInRing && closure.ring_name != "radical";
            let Some(Ok((_, first))) = is_open.then(|| closure.leading_term(&Element::embed(base)))
            else {
                return Err(error);
            };
            let unit = closure
                .constant_power(&base.scale(&first.inverse()), exponent)
                .map_err(|_| error)?;
            Ok(unit.scale(&self.power(&first, exponent, &closure.names)?))
        })
    }

    /// Σ coefficient·G(letters; 1), or the same at ∞, regularised at both ends.
    fn hyperlogarithms(
        &mut self,
        sum: &[(Vec<Scalar>, Scalar)],
        is_infinite: bool,
        side: Side,
        names: &Names,
    ) -> Result<Scalar> {
        if sum.iter().flat_map(|term| &term.0).any(|letter| !letter.parameters().is_empty()) {
            let mut variables = Variables { periods: &mut self.periods, names };
            return variables.hyperlogarithms(sum, is_infinite, side);
        }
        match is_infinite {
            true => self.periods.at_infinity(sum, Some(side)),
            false => self.periods.at_one(sum, Some(side)),
        }
    }
}

/// g is `point` + `scale`·tᵏ + …, or without a point `scale`·t⁻ᵏ + …, for some k > 0.
#[derive(Clone, Debug)]
pub struct Arrival {
    pub point: Option<Scalar>,
    pub scale: Scalar,
}

impl Arrival {
    /// From the first term of g, and that of g less its value.
    pub fn new(
        (order, first): (Order, Scalar),
        next: impl FnOnce(&Scalar) -> Result<Scalar>,
    ) -> Result<Arrival> {
        order.require_real()?;
        Ok(match sign(&order.value())? {
            Ordering::Less => Arrival { point: None, scale: first },
            Ordering::Equal => Arrival { scale: next(&first)?, point: Some(first) },
            _ => Arrival { point: Some(Scalar::ZERO), scale: first },
        })
    }

    /// Along the straight way from 0.
    pub fn straight(point: Scalar) -> Arrival {
        Arrival { scale: if point.is_zero() { Scalar::ONE } else { -&point }, point: Some(point) }
    }

    /// How it approaches a point of the real line, if it runs along that line.
    pub fn approach(&self) -> Result<Option<Approach>> {
        let Some(point) = self.on_axis()?.filter(|_| self.scale.is_real()) else { return Ok(None) };
        Ok(Some(Approach { point, is_below: sign(&self.scale)?.is_lt() == self.point.is_some() }))
    }

    /// The point, if it lies on the real line or at one of its ends.
    pub fn on_axis(&self) -> Result<Option<Point>> {
        Ok(match &self.point {
            Some(point) => point.is_real().then(|| Point::Finite(point.clone())),
            None if self.scale.is_real() => {
                Some(Point::Infinity { is_negative: sign(&self.scale)?.is_lt() })
            }
            None => None,
        })
    }
}

/// A branch point that was passed.
#[derive(Clone, Debug)]
pub enum Crossing {
    At(Scalar),
    RootOf(Poly),
}

/// The way from 0 to an arrival, which passes every singular point on one side.
pub struct Passage<'a> {
    pub numbers: &'a mut Numbers,
    pub names: &'a Names,
    pub arrival: &'a Arrival,
    pub side: Side,
    /// The first singular point that was found on the way. Without one, the side did not matter.
    pub crossing: Option<Crossing>,
}

/// A letter as a sum of the forms dx/(x − a): each a with its coefficient.
pub type Residues = Vec<(Scalar, Scalar)>;

/// Σₙ logarithmⁿ/n! · weights₁⋯weightsₙ · value(n), as far as the weights are not 0.
fn shifted(
    passage: &mut Passage,
    weights: impl Iterator<Item = Scalar>,
    logarithm: impl FnOnce(&mut Passage) -> Result<Scalar>,
    mut value: impl FnMut(&mut Passage, usize) -> Result<Scalar>,
) -> Result<Scalar> {
    let mut weights = weights.take_while(|weight| !weight.is_zero()).peekable();
    let logarithm = if weights.peek().is_some() { logarithm(passage)? } else { Scalar::ZERO };
    let (mut terms, mut factor) = (vec![value(passage, 0)?], Scalar::ONE);
    for (n, weight) in (1..).zip(weights).take_while(|_| !logarithm.is_zero()) {
        factor = &(&(&factor * &logarithm) * &weight) / &Scalar::from(n);
        terms.push(&factor * &value(passage, n)?);
    }
    Ok(Scalar::sum(terms))
}

fn residue_at(letter: &Residues, point: Option<&Scalar>) -> Scalar {
    Scalar::sum(
        letter.iter().filter(|term| point.is_none_or(|p| term.0 == *p)).map(|term| term.1.clone()),
    )
}

impl Passage<'_> {
    /// The logarithm of a number that has turned from the positive axis about `around`.
    fn logarithm(&mut self, number: &Scalar, side: Side, around: &Scalar) -> Result<Scalar> {
        if !is_negative_real(number)? {
            return self.numbers.logarithm(number, self.names);
        }
        self.crossing.get_or_insert_with(|| Crossing::At(around.clone()));
        let half_turn = &Scalar::i() * &Scalar::pi();
        Ok(&self.numbers.logarithm(&-number, self.names)?
            + &if side == Side::Above { half_turn } else { -&half_turn })
    }

    /// The side in the plane of x/`direction`.
    fn side_along(&self, direction: &Scalar) -> Result<Side> {
        Ok(if is_negative_real(direction)? { self.side.opposite() } else { self.side })
    }

    /// ln(u) less its multiple of ln(t), where u is (point − g)/`direction`, or g/`direction` at ∞.
    fn last_logarithm(&mut self, direction: &Scalar) -> Result<Scalar> {
        let ratio = &self.arrival.scale / direction;
        match &self.arrival.point {
            Some(point) => self.logarithm(&-&ratio, self.side_along(direction)?.opposite(), point),
            None => self.numbers.logarithm(&ratio, self.names),
        }
    }

    /// The constant term in t of σ(`word`) at a g that does not start at 0.
    pub fn constant(&mut self, word: &[Letter]) -> Result<Scalar> {
        match word.iter().map(Letter::residues).collect::<Option<Vec<_>>>() {
            Some(word) => self.of_residues(&word),
            None => self.of_unsplit(word),
        }
    }

    /// The same for letters that are given by their roots.
    pub fn of_residues(&mut self, word: &[Residues]) -> Result<Scalar> {
        with_branches_only(|| self.hyperlogarithm(word))
    }

    fn hyperlogarithm(&mut self, word: &[Residues]) -> Result<Scalar> {
        let Arrival { point, scale } = self.arrival;
        let at_end = word.iter().map(|letter| residue_at(letter, point.as_ref()));
        if point.as_ref().is_some_and(Scalar::is_zero) {
            if at_end.clone().any(|residue| residue.is_zero()) {
                return Ok(Scalar::ZERO);
            }
            let logarithm = |this: &mut Passage| this.logarithm(scale, this.side, &Scalar::ZERO);
            return shifted(self, at_end, logarithm, |_, n| Ok(i64::from(n == word.len()).into()));
        }
        // In the variable x/direction, the way runs along the positive axis to 1 or ∞.
        let direction = point.as_ref().unwrap_or(scale);
        let reciprocal = direction.inverse();
        let scaled =
            |letter: &Residues| letter.iter().map(|(a, c)| (a * &reciprocal, c.clone())).collect();
        let word: Vec<Residues> = word.iter().map(scaled).collect();
        for root in word.iter().flatten().map(|term| &term.0).filter(|root| root.is_real()) {
            if self.crossing.is_none()
                && sign(root)?.is_gt()
                && (point.is_none() || sign(&(root - &Scalar::ONE))?.is_lt())
            {
                self.crossing = Some(Crossing::At(root * direction));
            }
        }
        let side = self.side_along(direction)?;
        let first_logarithm =
            |this: &mut Passage| this.logarithm(direction, this.side, &Scalar::ZERO);
        shifted(
            self,
            at_end,
            |this| this.last_logarithm(direction),
            |this, outer| {
                let word = &word[outer..];
                let at_start =
                    word.iter().rev().map(|letter| residue_at(letter, Some(&Scalar::ZERO)));
                shifted(this, at_start, first_logarithm, |this, inner| {
                    match &word[..word.len() - inner] {
                        [] => Ok(Scalar::ONE),
                        middle => this.numbers.hyperlogarithms(
                            &expand(middle),
                            point.is_none(),
                            side,
                            this.names,
                        ),
                    }
                })
            },
        )
    }

    /// Letters whose roots are no scalars can only be followed along the real axis.
    fn of_unsplit(&mut self, word: &[Letter]) -> Result<Scalar> {
        let (goal, end) = match self.arrival.on_axis()? {
            Some(Point::Finite(point)) if point.is_rational() => {
                (Point::Finite(point.clone()), End::At(point))
            }
            Some(goal @ Point::Infinity { is_negative }) => {
                (goal, if is_negative { End::MinusInfinity } else { End::Infinity })
            }
            _ => {
                let error = Diagnostic::error(
                    "this value needs the roots of a denominator, which are not known",
                );
                return Err(error
                    .hint("it can be had at a rational point")
                    .caused_by(Cause::NotInRing));
            }
        };
        let origin = Point::Finite(Scalar::ZERO);
        let is_negative = goal.compare(&origin)?.is_lt();
        let (low, high) = if is_negative { (&goal, &origin) } else { (&origin, &goal) };
        for Letter { pole, .. } in word {
            if is_negative && pole.coefficient(0).is_zero() || has_root_between(pole, low, high)? {
                self.crossing.get_or_insert_with(|| Crossing::RootOf(pole.clone()));
            }
        }
        let at_end = word.iter().map(|Letter { power, pole }| match &goal {
            Point::Finite(point) => i64::from(pole.evaluate(point).is_zero()).into(),
            Point::Infinity { .. } => i64::from(power + 1 == pole.degree()).into(),
        });
        let direction = Scalar::from(if is_negative { -1_i64 } else { 1 });
        shifted(
            self,
            at_end,
            |this| this.last_logarithm(&direction),
            |this, outer| this.numbers.periods.integral(&word[outer..], &end, Some(this.side)),
        )
    }
}

/// What `compute` gives on the way to `arrival`. Without a side, both must give the same, and
/// otherwise the result is the branch point.
pub fn on_the_way<T: PartialEq>(
    numbers: &mut Numbers,
    names: &Names,
    arrival: &Arrival,
    side: Option<Side>,
    mut compute: impl FnMut(&mut Passage) -> Result<T>,
) -> Result<std::result::Result<T, Crossing>> {
    let mut passage =
        Passage { numbers, names, arrival, side: side.unwrap_or(Side::Above), crossing: None };
    let value = compute(&mut passage)?;
    let (None, Some(crossing)) = (side, passage.crossing.clone()) else { return Ok(Ok(value)) };
    passage.side = Side::Below;
    Ok(if compute(&mut passage)? == value { Ok(value) } else { Err(crossing) })
}
