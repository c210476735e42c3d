//! A sequence at a·n + b. Each sum is the antidifference of its last a terms, and gets its constant
//! from one exact value.

use rustc_hash::FxHashMap;

use super::values::{sum_at, value_at};
use super::{factors, polynomial, rational};
use crate::arith::{Poly, Scalar, Symbol};
use crate::closure::{Anatomy, Closure, Element, Shape};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::limits;
use crate::linear::Sum;
use crate::words::Letter;

/// `slope`·n + `offset`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Line {
    pub slope: i64,
    pub offset: i64,
}

impl Line {
    pub const INDEX: Line = Line { slope: 1, offset: 0 };

    pub fn at(self, n: i64) -> i64 {
        self.slope.saturating_mul(n).saturating_add(self.offset)
    }

    pub fn plus(self, steps: i64) -> Line {
        Line { offset: self.offset + steps, ..self }
    }

    /// The least n at which a rising line has reached `value`.
    pub fn reaches(self, value: i64) -> i64 {
        -(self.offset - value).div_euclid(self.slope)
    }

    pub fn polynomial(self) -> Poly {
        Poly::new(vec![self.offset.into(), self.slope.into()])
    }
}

/// The scalar with the closure's variable in place of a parameter.
pub fn from_parameter(scalar: &Scalar, parameter: usize, closure: &mut Closure) -> Result<Element> {
    if !scalar.parameters().contains(&parameter) {
        return Ok(scalar.clone().into());
    }
    let varies = |symbol: &Symbol| symbol.parameters().any(|own| own == parameter);
    let (above, below) = scalar.as_quotient();
    let mut parts = Vec::new();
    for part in [above, below] {
        let mut sum = Element::zero();
        for (powers, factor) in part.by_symbols(varies) {
            let exponent = powers.terms()[0].0.exponent_of_e();
            if exponent.exponential() != powers {
                return Err(entangled(closure));
            }
            let exponent =
                from_parameter(&exponent, parameter, closure)?.as_base().expect("it has no sums");
            let factors = [
                closure.exponential(&exponent)?,
                polynomial(closure, &factor.polynomial_in(parameter))?,
            ];
            sum = &sum + &closure.multiply(&factors[0], &factors[1])?;
        }
        parts.push(sum);
    }
    closure.power_product([(&parts[0], 1), (&parts[1], -1)])
}

fn entangled(closure: &Closure) -> Diagnostic {
    let variable = &closure.names.variable;
    Diagnostic::error(format!("this sum depends on `{variable}` in a way that cannot be taken out of it"))
        .hint(format!("no denominator may hold both `{variable}` and the index; write other functions of `{variable}` as factors of their own"))
        .caused_by(Cause::NotInRing)
}

struct Shift<'a> {
    letters: &'a [Shape],
    slope: i64,
    closure: &'a mut Closure,
    /// By word and offset.
    sums: FxHashMap<(&'a [Letter], i64), Element>,
}

/// f along a rising line. It holds wherever the line is at 0 or above. In the numerators of f, the
/// first parameter that the closure lacks stands for its variable.
pub fn shifted(f: &Anatomy, line: Line, closure: &mut Closure) -> Result<Element> {
    let outer = closure.names.parameters.len();
    for summand in f.summands() {
        let poles = summand.coefficient.denominator.iter().flat_map(|pole| pole.0.coefficients());
        if poles.chain([&summand.ratio()]).any(|c| c.parameters().contains(&outer)) {
            return Err(entangled(closure));
        }
    }
    let mut shift =
        Shift { letters: &f.letters, slope: line.slope, closure, sums: FxHashMap::default() };
    let mut image = Sum::default();
    for part in &f.parts {
        image.add(&shift.product(&part.factor, &part.word, line.offset)?, &Scalar::ONE);
    }
    Ok(image.finish())
}

impl<'a> Shift<'a> {
    fn numerator(&mut self, p: &Poly, line: &Poly) -> Result<Element> {
        let (p, outer) = (p.compose(line, &Poly::one()), self.closure.names.parameters.len());
        if p.coefficients().iter().all(|c| !c.parameters().contains(&outer)) {
            return polynomial(self.closure, &p);
        }
        let n = Scalar::parameter(outer);
        from_parameter(&p.evaluate(&n), outer, self.closure)
    }

    fn base(&mut self, shape: &Shape, offset: i64) -> Result<Element> {
        let (line, mut image) = (Line { slope: self.slope, offset }.polynomial(), Sum::default());
        for summand in shape {
            let below = factors(&summand.coefficient).skip(1);
            let below = below.map(|(p, exponent)| (p.compose(&line, &Poly::one()), exponent));
            let factors = [
                self.numerator(&summand.coefficient.numerator, &line)?,
                rational(self.closure, below)?,
                self.closure.geometric(&summand.ratio().power(self.slope))?,
            ];
            let product = self.closure.power_product(factors.iter().map(|factor| (factor, 1)))?;
            image.add(&product, &summand.ratio().power(offset));
        }
        Ok(image.finish())
    }

    fn product(&mut self, factor: &Shape, word: &'a [Letter], offset: i64) -> Result<Element> {
        limits::tick();
        let (factor, sum) = (self.base(factor, offset)?, self.sum(word, offset)?);
        self.closure.multiply(&factor, &sum)
    }

    fn sum(&mut self, word: &'a [Letter], offset: i64) -> Result<Element> {
        let [first, rest @ ..] = word else { return Ok(Scalar::ONE.into()) };
        if let Some(known) = self.sums.get(&(word, offset)) {
            return Ok(known.clone());
        }
        let (line, mut step) = (Line { slope: self.slope, offset }, Sum::default());
        for index in offset + 1 - self.slope..=offset {
            step.add(&self.product(&self.letters[usize::from(*first)], rest, index)?, &Scalar::ONE);
        }
        let sum = self.closure.antidifference(&step.finish())?;
        let last_pole = self.closure.integer_poles(&sum).last().copied().unwrap_or(-1);
        let n = line.reaches(0).max(last_pole + 1).max(0);
        let found = value_at(&self.closure.anatomy(&sum), n).expect("this is beyond the poles");
        let sum = &sum + &(&sum_at(self.letters, word, line.at(n)) - &found).into();
        self.sums.insert((word, offset), sum.clone());
        Ok(sum)
    }
}
