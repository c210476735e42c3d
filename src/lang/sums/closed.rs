//! `Sum`: an antidifference, and the first terms added up exactly.

use crate::arith::Scalar;
use crate::closure::Element;
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::Expr;
use crate::lang::expansions::Place;
use crate::lang::scope::AlgebraId;
use crate::lang::{Interpreter, Value};
use crate::limits::{self, Limit};
use crate::maps::Composition;
use crate::sums::{
    Asymptotics, Generating, Line, from_parameter, generating_functions, shifted, value_at,
};

/// With more terms than this, a closed form is tried before they are added up.
const MANY_TERMS: i64 = 200;

/// The sum over `index` from one bound to the other. Without an upper one it is infinite.
pub struct Summation<'a> {
    pub index: &'a str,
    pub from: Line,
    pub to: Option<Line>,
}

/// One entry of a summand.
struct Summand<'a> {
    inner: AlgebraId,
    f: &'a Element,
    /// From here on, the normal form has the values of the formula.
    holds_from: i64,
    /// The value of the formula at an integer.
    formula: &'a dyn Fn(&mut Interpreter, i64) -> Result<Scalar>,
}

fn pole(index: &str, k: i64) -> Diagnostic {
    Diagnostic::error(format!("the summand has a pole at {index} = {k}, inside the range"))
        .hint("start the sum beyond it")
        .caused_by(Cause::Diverges)
}

impl Interpreter {
    pub(in crate::lang) fn summation(&mut self, summand: &Expr, sum: &Summation) -> Result<Value> {
        let Summation { index, from, to } = *sum;
        let closed = |this: &mut Interpreter| {
            this.closure().require_rationals("closed forms of sums")?;
            this.linearly(summand, index, &|this, f| this.closed_form(f, sum))
        };
        let Some(last) = to.filter(|to| to.slope == 0 && from.slope == 0).map(|to| to.offset)
        else {
            return closed(self);
        };
        // A stored sequence does not follow a name that is bound to an integer.
        let is_variable = self.is_own_index(index);
        if is_variable || last - from.offset > MANY_TERMS {
            match closed(self) {
                Err(error) if matches!(error.cause, Cause::Limit | Cause::Diverges) => {
                    return Err(error);
                }
                Err(error) if is_variable && self.has_stored_names(summand, index) => {
                    return Err(error);
                }
                Err(_) => {}
                value => return value,
            }
        }
        limits::require(Limit::List, (last - from.offset) as f64);
        let mut terms = Vec::new();
        for k in from.offset..=last {
            let locals =
                [&self.locals[..], &[(index.into(), self.bind_value(Value::Number(k.into())))]]
                    .concat();
            match self.with_locals(locals, |this| this.evaluate(summand)) {
                // The singularity may cancel.
                Err(error) if error.cause == Cause::DivisionByZero => {
                    return closed(self).map_err(|_| summand.blame(pole(index, k)));
                }
                term => terms.push((false, term?)),
            }
        }
        self.add(&terms)
    }

    /// Whether the index is the variable of the current ring of sequences.
    pub(super) fn is_own_index(&mut self, index: &str) -> bool {
        self.is_discrete()
            && !self.is_inner()
            && index == self.settings().variable
            && !self.is_variable_rebound()
    }

    /// The summand, with the algebra that it is in and the index from which it holds.
    pub(super) fn read_summand(
        &mut self,
        summand: &Expr,
        index: &str,
    ) -> Result<(Value, AlgebraId, i64)> {
        let outer = std::mem::replace(&mut self.holds_from, 0);
        let (value, inner) = match self.is_own_index(index) {
            true => (self.evaluate(summand), self.context.algebra),
            false => {
                let inner = self.inner_algebra(index, "sequences")?;
                (self.within((inner, index), None, |this| this.evaluate(summand)), inner)
            }
        };
        let holds_from = std::mem::replace(&mut self.holds_from, outer);
        let value = value.map_err(|error| match error.cause {
            Cause::NotInRing | Cause::NoInverse | Cause::Other => Diagnostic {
                message: format!("this summand is outside the ring `sequences`: {}", error.message),
                ..error.hint(format!("it may hold rational functions of `{index}`, powers z^{index} and sums; between two integers, anything is added up"))
            },
            _ => error,
        })?;
        Ok((value, inner, holds_from))
    }

    fn closed_form(&mut self, summand: &Expr, sum: &Summation) -> Result<Value> {
        let (mut value, inner, holds_from) = self.read_summand(summand, sum.index)?;
        // A parameter in a pole has to be expanded before an infinite sum is taken.
        let expansion = self
            .context
            .expansion
            .clone()
            .filter(|own| matches!(own.0, Place::Parameter(..)) && sum.to.is_none());
        if let Some((place, orders)) = &expansion {
            value =
                self.within((inner, sum.index), None, |this| this.expand(summand, place, *orders))?;
        }
        let is_plain = value.operand().is_ok() && expansion.is_none();
        let formula = |this: &mut Interpreter, k: i64| {
            let term = match is_plain && inner != this.context.algebra {
                true => this.within((inner, sum.index), Some(k), |this| this.evaluate(summand)),
                false => Err(Diagnostic::division_by_zero()),
            };
            match term.and_then(|term| Ok(term.elements()?[0].as_scalar())) {
                Ok(Some(term)) => Ok(term),
                Err(error) if error.cause != Cause::DivisionByZero => Err(error),
                _ => Err(pole(sum.index, k)),
            }
        };
        value.map_elements(&mut |f| {
            let holds_from = if f.depth() == 0 && holds_from == 0 { i64::MIN } else { holds_from };
            self.closed_entry(&Summand { inner, f, holds_from, formula: &formula }, sum)
        })
    }

    fn term(&mut self, summand: &Summand, k: i64) -> Result<Scalar> {
        limits::tick();
        let f = self.algebras[summand.inner].closure.anatomy(summand.f);
        let known = (k >= summand.holds_from).then(|| value_at(&f, k)).flatten();
        known.map_or_else(|| (summand.formula)(self, k), Ok)
    }

    fn closed_entry(&mut self, summand: &Summand, sum: &Summation) -> Result<Element> {
        let Summation { from, to, .. } = *sum;
        let closure = &mut self.algebras[summand.inner].closure;
        let antidifference = closure.antidifference(summand.f)?;
        let beyond =
            |f: &Element, gap: i64| closure.integer_poles(f).last().map_or(1, |pole| pole + gap);
        // From here on, each term is a difference of two values of the antidifference.
        let mut first =
            beyond(summand.f, 1).max(beyond(&antidifference, 2)).max(summand.holds_from).max(1);
        let mut head = Vec::new();
        if from.slope == 0 {
            first = first.max(from.offset);
            let last =
                to.filter(|to| to.slope == 0).map_or(first - 1, |to| to.offset.min(first - 1));
            limits::require(Limit::List, (last - from.offset) as f64);
            head = (from.offset..=last).map(|k| self.term(summand, k)).collect::<Result<_>>()?;
        }
        let closure = &self.algebras[summand.inner].closure;
        let before = value_at(&closure.anatomy(&antidifference), first - 1)
            .expect("this is beyond the poles");
        let whole = &antidifference + &(&Scalar::sum(head.clone()) - &before).into();
        let upper = match to {
            Some(to) if to.slope == 0 && to.offset < first => {
                self.brought_out(&Scalar::sum(head))?
            }
            Some(to)
                if to.slope < from.slope || to.slope == from.slope && to.offset < from.offset =>
            {
                let error =
                    Diagnostic::error("the upper bound of this sum ends below the lower one");
                return Err(error.hint("exchange them"));
            }
            Some(to) => self.at_line(summand.inner, &whole, to)?,
            None => self.sum_to_infinity(summand.inner, &whole, ("sum", sum.index))?,
        };
        if from.slope > 0 {
            let gap = to.filter(|to| to.slope > from.slope);
            let gap = gap
                .map(|to| Line { slope: to.slope - from.slope, offset: to.offset - from.offset });
            self.note_start(from.reaches(first).max(gap.map_or(0, |gap| gap.reaches(-1))), 1);
            return Ok(&upper - &self.at_line(summand.inner, &whole, from.plus(-1))?);
        } else if let Some(to) = to.filter(|to| to.slope > 0) {
            let start = self.start_of(&upper, summand, (from.offset, first), to)?;
            self.note_start(start, to.reaches(from.offset).max(0));
        }
        Ok(upper)
    }

    /// The least index from which a closed form has the values of its sum.
    fn start_of(
        &mut self,
        closed: &Element,
        summand: &Summand,
        (from, first): (i64, i64),
        to: Line,
    ) -> Result<i64> {
        let (f, outer) = (self.closure().anatomy(closed), self.closure().names.parameters.len());
        let beyond = self.closure().integer_poles(closed).last().map_or(0, |pole| pole + 1);
        let mut start = to.reaches(first - 1).max(beyond).max(0);
        while start > to.reaches(from - 1).max(0) {
            let values: Vec<_> =
                (0..outer).map(Scalar::parameter).chain([(start - 1).into()]).collect();
            let terms = (from..=to.at(start - 1))
                .map(|k| self.term(summand, k))
                .collect::<Result<Vec<_>>>()?;
            if Scalar::sum(terms)
                .substitute(&values)
                .is_none_or(|sum| Some(sum) != value_at(&f, start - 1))
            {
                break;
            }
            start -= 1;
        }
        Ok(start)
    }

    /// A constant of an inner algebra, with the variable back in its place.
    fn brought_out(&mut self, constant: &Scalar) -> Result<Element> {
        let closure = self.closure();
        from_parameter(constant, closure.names.parameters.len(), closure)
    }

    /// A sequence of the algebra `inner` at an index of the current one.
    pub(super) fn at_line(&mut self, inner: AlgebraId, f: &Element, line: Line) -> Result<Element> {
        let f = self.algebras[inner].closure.anatomy(f);
        if line.slope > 0 {
            return shifted(&f, line, self.closure());
        }
        let value = value_at(&f, line.offset).ok_or_else(|| {
            let n = &self.algebras[inner].closure.names.variable;
            Diagnostic::error(format!(
                "the normal form of this sequence has a pole at {n} = {}",
                line.offset
            ))
            .hint("put that index into the input")
            .caused_by(Cause::Diverges)
        })?;
        self.brought_out(&value)
    }

    /// The limit of a sequence of the algebra `inner`, whose terms may be a power series in the
    /// variable of the current one.
    pub(super) fn sum_to_infinity(
        &mut self,
        inner: AlgebraId,
        f: &Element,
        (subject, index): (&str, &str),
    ) -> Result<Element> {
        let own = &self.algebras[inner].closure;
        let (mut f, names) = (own.anatomy(f), own.names.clone());
        let x = Some(self.closure().names.parameters.len()).filter(|_| !self.is_discrete());
        let series = x.map_or(Ok(Vec::new()), |x| generating_functions(&mut f, x, &names))?;
        let limit = Asymptotics::new(&f, &names, x, &mut self.numbers)?.limit()?.map_err(|leading| {
            let leading = leading.expression(&names);
            Diagnostic::error(format!("the {subject} diverges as {index} tends to infinity, where its leading term is `{leading}`"))
                .hint("subtract that term; `series(f, n, infinity, 3)` expands a sequence there")
                .caused_by(Cause::Diverges)
        })?;
        let mut sum = self.brought_out(&limit)?;
        for Generating { coefficient, function, argument, degree } in series {
            let (factor, argument) =
                (self.brought_out(&coefficient)?, self.brought_out(&argument)?);
            let root = self
                .power(&argument.into(), &Value::Number(Scalar::ratio(1, degree)))?
                .element()?;
            let closure = &mut self.algebras[self.context.algebra].closure;
            let image = Composition { inner: &root, side: None, precision: None }.apply(
                &function,
                closure,
                &mut self.numbers,
            )?;
            sum = &sum + &closure.multiply(&factor, &image)?;
        }
        Ok(sum)
    }
}
