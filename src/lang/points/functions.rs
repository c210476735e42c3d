//! The hyperlogarithm G(letters; g) of a number, an element or a series, and with it ln and Li.
//!
//! Its derivative is g′/(g − a₁) times that of the shorter word, and its constant term is the
//! value of the passage to where g starts.

use rustc_hash::FxHashMap;

use crate::arith::{Scalar, factorial, with_branches_only};
use crate::closure::Element;
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::lang::expansions::{Expansion, Place};
use crate::lang::{Interpreter, Value, builtins};
use crate::limits::{self, Limit};
use crate::maps::{Arrival, is_negative_real, on_the_way};
use crate::numeric::Side;
use crate::series::Series;

pub(super) fn too_few_terms() -> Diagnostic {
    Diagnostic::error("too few terms of the argument are known")
        .hint("start from a series of higher order")
        .caused_by(Cause::LowOrder)
}

fn diverges() -> Diagnostic {
    Diagnostic::error("the function diverges at this argument")
        .hint("`E(f, a)` is the regularised value")
        .caused_by(Cause::Diverges)
}

impl Interpreter {
    /// The principal logarithm.
    pub(in crate::lang) fn logarithm(&mut self, g: &Value) -> Result<Value> {
        match g.plain() {
            Value::Number(number) if number.is_zero() => {
                Err(Diagnostic::error("0 has no logarithm")
                    .hint("ln(x) diverges there")
                    .caused_by(Cause::Diverges))
            }
            Value::Number(number) if !self.is_expanded_in(g) => self
                .numbers
                .logarithm(number, &self.algebras[self.context.algebra].closure.names)
                .map(Value::Number),
            _ => self.hyperlogarithm(&[Scalar::ZERO], g, None, Some(Side::Above)),
        }
    }

    /// An argument on a cut is taken on `side`, or else on the side that g leaves it to, or else on
    /// the `principal` one.
    pub(in crate::lang) fn hyperlogarithm(
        &mut self,
        letters: &[Scalar],
        g: &Value,
        side: Option<Side>,
        principal: Option<Side>,
    ) -> Result<Value> {
        limits::require(Limit::Depth, letters.len() as f64);
        let apply = |this: &mut Interpreter, g: &Value| match g.plain() {
            _ if letters.is_empty() => g.operand().map(|_| 1.into()),
            Value::Number(point) => {
                this.of_number(letters, point, side.or(principal)).map(Value::Number)
            }
            Value::Series(g) => this.of_series(letters, g, side, principal).map(Value::from),
            _ => {
                let g = Element::embed(&builtins::in_base_ring(g)?);
                this.of_element(letters, &g, side, principal).map(Value::from)
            }
        };
        with_branches_only(|| self.exactly_or_in_series(g, apply))
    }

    /// The constant term of G at each end of the word, the whole word first.
    fn constants(
        &mut self,
        letters: &[Scalar],
        count: usize,
        arrival: &Arrival,
        side: Option<Side>,
    ) -> Result<Vec<Scalar>> {
        let word: Vec<_> =
            letters.iter().map(|letter| vec![(letter.clone(), Scalar::ONE)]).collect();
        let names = &self.algebras[self.context.algebra].closure.names;
        let constants = on_the_way(&mut self.numbers, names, arrival, side, |passage| {
            (0..count).map(|start| passage.of_residues(&word[start..])).collect::<Result<Vec<_>>>()
        });
        constants?.map_err(|crossing| crossing.error(&self.closure().names))
    }

    fn of_number(
        &mut self,
        letters: &[Scalar],
        point: &Scalar,
        side: Option<Side>,
    ) -> Result<Scalar> {
        let singular = letters.iter().take_while(|letter| *letter == point).count();
        if singular == letters.len() {
            return Err(diverges());
        }
        // Each further value multiplies a power of the logarithm that diverges.
        let values =
            self.constants(letters, singular + 1, &Arrival::straight(point.clone()), side)?;
        if values[1..].iter().all(Scalar::is_zero) {
            Ok(values[0].clone())
        } else {
            Err(diverges())
        }
    }

    fn of_element(
        &mut self,
        letters: &[Scalar],
        g: &Element,
        side: Option<Side>,
        principal: Option<Side>,
    ) -> Result<Element> {
        let is_discrete = self.is_discrete();
        let without_series = |error: Diagnostic| match is_discrete {
            true => error,
            false => {
                error.hint("without a series, write the integral itself: `I(D(g)/g)` for ln g")
            }
        };
        let arrival = self.closure().arrival(g).map_err(without_series)?;
        let leaning = self.leaning(g)?;
        let constants =
            self.constants(letters, letters.len(), &arrival, side.or(leaning).or(principal))?;
        let (closure, mut pulled_back) = (self.closure(), FxHashMap::default());
        let (slope, mut value) = (closure.derive(g), Element::from(Scalar::ONE));
        for (letter, constant) in letters.iter().zip(constants).rev() {
            if !pulled_back.contains_key(letter) {
                let difference = g - &letter.clone().into();
                pulled_back
                    .insert(letter, closure.power_product([(&slope, 1), (&difference, -1)])?);
            }
            let integrand = closure.multiply(&pulled_back[letter], &value)?;
            value = &closure.integrate(&integrand)? + &constant.into();
        }
        let branches_at_zero = letters.last().is_some_and(Scalar::is_zero);
        let singular: Vec<_> =
            pulled_back.into_keys().filter(|a| !a.is_zero() || branches_at_zero).cloned().collect();
        let is_real = g.is_real() && letters.iter().all(Scalar::is_real);
        self.note_branches(g, &singular, !is_real);
        for letter in singular.iter().filter(|_| !is_real) {
            // The cut of a letter is the ray beyond it, and that of 0 the negative axis.
            let rotated = if letter.is_zero() {
                -g
            } else {
                &g.scale(&letter.inverse()) - &Scalar::ONE.into()
            };
            let (order, start) = self.closure().leading_term(&rotated)?;
            self.note_cut(&rotated, order == 0 && (!start.is_real() || is_negative_real(&start)?));
        }
        Ok(value)
    }

    fn of_series(
        &mut self,
        letters: &[Scalar],
        g: &Expansion,
        side: Option<Side>,
        principal: Option<Side>,
    ) -> Result<Expansion> {
        let constants = self.series_constants(letters, g, side, principal)?;
        let (slope, closure) = (g.series.derive(), self.closure());
        let mut value = Series::constant(Element::from(Scalar::ONE));
        for (letter, constant) in letters.iter().zip(constants).rev() {
            let difference = Series::sum([&g.series, &Series::constant((-letter).into())]);
            let integrand = value.multiply_in(&slope, closure)?.divide_in(&difference, closure)?;
            value = Series::sum([&integrand.integrate(), &Series::constant(constant)]);
        }
        Ok(g.with(value))
    }

    /// In a series in a parameter, the first terms may be functions.
    fn series_constants(
        &mut self,
        letters: &[Scalar],
        g: &Expansion,
        side: Option<Side>,
        principal: Option<Side>,
    ) -> Result<Vec<Element>> {
        let first_term = |series: &Series<Element>| match series.leading() {
            Some(((order, 0), coefficient)) => Ok((order.clone(), coefficient.clone())),
            Some(_) => Err(Diagnostic::error(
                "the argument starts with a logarithm, so this has no series",
            )
            .caused_by(Cause::NoInverse)),
            None => Err(too_few_terms()),
        };
        let (order, first) = first_term(&g.series)?;
        let ends = (0..letters.len()).map(|start| &letters[start..]);
        let unsupported = || {
            Diagnostic::error(
                "the first terms of this argument depend on the variable at a singular point",
            )
            .hint("substitute for the variable first")
        };
        let Some(first) = first.as_scalar() else {
            let leaning = if first.is_real() { self.leaning_of_series(g)? } else { None };
            let (first, side) = (Value::from(first), side.or(leaning));
            return self.outside_series(|this| {
                ends.map(|word| match word.iter().all(Scalar::is_zero) {
                    _ if order == 0 => {
                        Ok((*this.hyperlogarithm(word, &first, side, principal)?.element()?)
                            .clone())
                    }
                    true => {
                        let logarithm = this
                            .hyperlogarithm(&[Scalar::ZERO], &first, side, Some(Side::Above))?
                            .element()?;
                        let scale = Scalar::from(factorial(word.len() as u64)).inverse();
                        Ok(this.closure().power(&logarithm, word.len() as u64)?.scale(&scale))
                    }
                    false => (order > 0).then(Element::zero).ok_or_else(unsupported),
                })
                .collect()
            });
        };
        let arrival = Arrival::new((order, first), |value| match letters.contains(value) {
            true => first_term(&Series::sum([&g.series, &Series::constant((-value).into())]))?
                .1
                .as_scalar()
                .ok_or_else(unsupported),
            false => Ok(-value),
        })?;
        let leaning = self.leaning_of_series(g)?;
        let constants =
            self.constants(letters, letters.len(), &arrival, side.or(leaning).or(principal))?;
        Ok(constants.into_iter().map(Element::from).collect())
    }

    /// Whether g holds the parameter that is being expanded in.
    pub(in crate::lang) fn is_expanded_in(&mut self, g: &Value) -> bool {
        let (Some((Place::Parameter(index, _), _)), Ok(g)) =
            (self.context.expansion.clone(), g.element())
        else {
            return false;
        };
        self.closure().anatomy(&g).parameters().contains(&index)
    }

    /// Applies a function to g. Inside `series`, it is applied to the series of g if the ring lacks
    /// the result, or if g holds the parameter of the expansion.
    pub(in crate::lang) fn exactly_or_in_series(
        &mut self,
        g: &Value,
        mut apply: impl FnMut(&mut Interpreter, &Value) -> Result<Value>,
    ) -> Result<Value> {
        let (Some((place, orders)), Ok(element)) = (self.context.expansion.clone(), g.element())
        else {
            return apply(self, g);
        };
        if !self.is_expanded_in(g) {
            match apply(self, g) {
                Err(error)
                    if matches!(error.cause, Cause::NoInverse | Cause::NotInRing)
                        && matches!(place, Place::Variable(_))
                        && !element.is_constant() => {}
                outcome => return outcome,
            }
        }
        let series = self.leading_orders(&element, &place, orders + 1)?;
        apply(self, &series.into())
    }

    pub(in crate::lang) fn outside_series<T>(
        &mut self,
        work: impl FnOnce(&mut Interpreter) -> T,
    ) -> T {
        self.with_context(
            crate::lang::scope::Context { expansion: None, ..self.context.clone() },
            work,
        )
    }
}
