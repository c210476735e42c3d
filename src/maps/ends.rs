//! A hyperexponential element at the end of a way. Its series there need not be that of an element:
//! the point may be any number, and exponentials may decay, grow or oscillate. So the target is the
//! ring of sums of exp(P(1/t)) times a series, for polynomials P.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::branches::continued;
use super::passage::{Arrival, Numbers, Passage, on_the_way};
use super::{Target, image, sign, trend};
use crate::arith::{Arbitrary, Poly, Scalar};
use crate::closure::{Anatomy, Shape};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::Names;
use crate::limits::{self, Limit};
use crate::numeric::{self, Side};
use crate::rings::Summand;
use crate::series::{Order, Scalars, Series, binomial_series, exponential_series};
use crate::words::{Letter, Word};

/// How far to look for the first term beside an exponential that grows.
const MOST_ORDERS: i64 = 32;

/// The series that multiplies each exp(P(1/t)).
type Sum = BTreeMap<Poly, Series>;

#[derive(PartialEq)]
pub struct Ending {
    /// The part without exponentials, up to `O(t)`.
    pub series: Series,
    /// What the other parts do, if they do not tend to 0.
    pub runaway: Option<&'static str>,
    /// The first coefficient of each of those.
    pub obstacles: Vec<Scalar>,
}

struct Local<'a, 'b> {
    passage: &'a mut Passage<'b>,
    letters: &'a [Shape],
    constants: FxHashMap<Word, Scalar>,
    /// Why each constant that stands as an indeterminate is not known. It may not be needed.
    unknown: Vec<(Arbitrary, Diagnostic)>,
    is_exact: bool,
    /// How many orders an infinite series is given from its first.
    orders: i64,
}

fn plain(series: Series) -> Sum {
    Sum::from_iter(series.valuation().map(|_| (Poly::zero(), series)))
}

fn series_of(f: &Sum) -> Series {
    f.get(&Poly::zero()).cloned().unwrap_or_else(|| Series::constant(Scalar::ZERO))
}

fn undecided() -> Diagnostic {
    Diagnostic::error("cannot decide whether this converges")
        .hint("a term that would diverge vanishes as far as it was computed")
        .caused_by(Cause::Undecided)
}

/// The numerator and the denominator of x in t.
pub(super) fn chart(Arrival { point, scale }: &Arrival) -> [Poly; 2] {
    match point {
        Some(point) => [Poly::new(vec![point.clone(), scale.clone()]), Poly::one()],
        None => [Poly::new(vec![scale.clone()]), Poly::monomial(Scalar::ONE, 1)],
    }
}

/// f where x is the [`chart`] of an arrival, which comes straight from 0.
pub fn ending(
    f: &Anatomy,
    (arrival, side): (&Arrival, Option<Side>),
    numbers: &mut Numbers,
    names: &Names,
) -> Result<Ending> {
    let is_singular = |end: &Scalar| {
        let poles = f.quotients().flat_map(|quotient| &quotient.denominator).map(|pole| &pole.0);
        poles.chain(f.summands().flat_map(Summand::bases)).any(|p| p.evaluate(end).is_zero())
    };
    // Only closed forms show that a divergence cancels.
    let is_exact = !numbers.periods.is_for_digits || arrival.point.as_ref().is_none_or(is_singular);
    let turned = continued(f, (arrival, side), numbers, names)?;
    let ending = on_the_way(numbers, names, arrival, side, |passage| {
        let constants = FxHashMap::default();
        let mut local = Local {
            passage,
            letters: &f.letters,
            constants,
            unknown: Vec::new(),
            is_exact,
            orders: 1,
        };
        loop {
            if let Some(ending) = local.ending(&turned)? {
                return Ok(ending);
            }
            local.orders *= 2;
        }
    });
    ending?.map_err(|crossing| crossing.error(names))
}

/// Where a function without integrals or exponentials goes at the end of a passage.
pub(super) fn arrival_of(g: &Anatomy, passage: &mut Passage) -> Result<Arrival> {
    let constants = FxHashMap::default();
    let mut local =
        Local { passage, letters: &[], constants, unknown: Vec::new(), is_exact: true, orders: 2 };
    loop {
        limits::require(Limit::Degree, local.orders as f64);
        let series = series_of(&image(g, &mut local)?);
        if let [((order, _), first), (_, next), ..] = series.terms() {
            return Arrival::new((order.clone(), first.clone()), |_| Ok(next.clone()));
        } else if let [((order, _), first)] = series.terms()
            && *order != 0
        {
            return Arrival::new((order.clone(), first.clone()), |_| {
                unreachable!("it has no value")
            });
        }
        local.orders *= 2;
    }
}

impl Local<'_, '_> {
    /// Nothing if more orders are needed.
    fn ending(&mut self, f: &Anatomy) -> Result<Option<Ending>> {
        limits::require(Limit::Degree, self.orders as f64);
        let sum = match image(f, self) {
            Err(error) if error.cause == Cause::LowOrder => return Ok(None),
            sum => sum?,
        };
        let (mut runaway, mut obstacles) = (None, Vec::new());
        for (polar, series) in &sum {
            let real = polar.map(Scalar::real_part);
            let growth = sign(&real.leading())?;
            let unbounded = match series.leading() {
                _ if growth.is_lt() => continue,
                None if growth.is_gt() && self.orders >= MOST_ORDERS => return Err(undecided()),
                None if growth.is_gt() => return Ok(None),
                Some(term) if growth.is_gt() => term,
                _ if series.precision().is_some_and(|precision| precision < 1) => return Ok(None),
                Some(((order, 0), _)) if polar.is_zero() && *order == 0 => continue,
                Some(term) if trend(&term.0.0.value())?.is_le() => term,
                _ => continue,
            };
            self.require_known(&unbounded.1)?;
            numeric::is_nonzero(&unbounded.1).ok_or_else(undecided)?;
            obstacles.extend((!polar.is_zero()).then(|| unbounded.1.clone()));
            if growth.is_gt() {
                runaway = Some("grows exponentially");
            } else if !polar.is_zero() {
                runaway = runaway.or(Some("oscillates"));
            }
        }
        let mut series = series_of(&sum).truncate(1);
        if runaway.is_some() || series.valuation() < Some(0) {
            // It diverges whatever the constant term is, and only `E` would ask for that.
            let is_unknown = |term: &&(_, Scalar)| self.require_known(&term.1).is_err();
            let first = series.terms().iter().find(is_unknown).map(|term| term.0.0.whole);
            series = first.into_iter().fold(series, |series, first| series.truncate(first));
        }
        series
            .terms()
            .iter()
            .filter(|term| term.0.0 <= 0)
            .try_for_each(|term| self.require_known(&term.1))?;
        Ok(Some(Ending { series, runaway, obstacles }))
    }

    fn require_known(&self, number: &Scalar) -> Result<()> {
        let held = number.arbitrary_constants();
        self.unknown
            .iter()
            .find(|own| held.contains(&own.0))
            .map_or(Ok(()), |own| Err(own.1.clone()))
    }

    /// A quotient with as many orders as are wanted.
    fn divide(&self, f: &Series, divisor: &Series) -> Result<Series> {
        match divisor.terms() {
            [first, _, ..] => f.divide(&divisor.truncate(first.0.0.whole + self.orders)),
            _ => f.divide(divisor),
        }
    }

    /// Σ `taylor`(k)·`small`ᵏ, which starts with 1.
    fn taylor(&self, small: &Series, taylor: impl FnMut(i64) -> Scalar) -> Result<Series> {
        match small.valuation() {
            None => Ok(Series::constant(Scalar::ONE)),
            Some(_) => small.substitute_into(taylor, self.orders, &mut Scalars),
        }
    }

    /// The y with (exp(P)·y)′ = exp(P)·f. Each integration by parts gains an order.
    fn by_parts(&self, polar: &Poly, f: &Series) -> Result<Series> {
        let terms =
            (0..).zip(polar.coefficients()).map(|(k, c): (i64, _)| (((-k).into(), 0), c.clone()));
        let rate = Series::new(terms, None).derive();
        let first = self.divide(f, &rate)?;
        let precision = first.valuation().unwrap_or(0) + self.orders;
        let mut summands = vec![first.truncate(precision)];
        while let Some(last) = summands.last().filter(|last| !last.vanishes()) {
            limits::tick();
            summands.push(
                self.divide(&last.derive(), &rate)?.scale(&-&Scalar::ONE).truncate(precision),
            );
        }
        Ok(Series::sum(&summands))
    }
}

impl Target for Local<'_, '_> {
    type Value = Sum;

    fn polynomial(&mut self, p: &Poly) -> Result<Sum> {
        let [above, below] = chart(self.passage.arrival);
        let shift = (p.degree() * below.degree()) as i64;
        Ok(plain(Series::polynomial(&p.compose(&above, &below)).shift(-shift)))
    }

    fn function(&mut self, _: usize, _: usize) -> Result<Sum> {
        unreachable!("a germ has no generic functions")
    }

    fn exponential(&mut self, g: Sum) -> Result<Sum> {
        let g = series_of(&g);
        let polar = (0..=-g.valuation().unwrap_or(0).min(0)).map(|k| g.coefficient(-k, 0));
        let mut polar = polar.collect::<Result<Vec<_>>>()?;
        let scale = std::mem::replace(&mut polar[0], Scalar::ZERO).exponential();
        let small =
            Series::new(g.terms().iter().filter(|term| term.0.0 > 0).cloned(), g.precision());
        let series = self.taylor(&small, exponential_series)?;
        Ok(Sum::from([(Poly::new(polar), series.scale(&scale))]))
    }

    fn power(&mut self, base: Sum, exponent: Sum) -> Result<Sum> {
        let (base, exponent) = (series_of(&base), series_of(&exponent).coefficient(0, 0)?);
        let ((order, _), first) = base.leading().cloned().expect("a base is a polynomial");
        let unit = base.shift(-order.whole).scale(&first.inverse());
        let series = self.taylor(
            &Series::sum([&unit, &Series::constant(-&Scalar::ONE)]),
            binomial_series(&exponent),
        )?;
        let scale = self.passage.numbers.power(&first, &exponent, self.passage.names)?;
        Ok(plain(series.multiply(&Series::term(scale, Order::new(&(&exponent * &order.value()))))))
    }

    fn sum(&mut self, summands: Vec<Sum>) -> Sum {
        let mut parts = BTreeMap::<Poly, Vec<Series>>::new();
        summands
            .into_iter()
            .flatten()
            .for_each(|(polar, f)| parts.entry(polar).or_default().push(f));
        let sums = parts.into_iter().map(|(polar, all)| (polar, Series::sum(&all)));
        sums.filter(|part| part.1.valuation().is_some()).collect()
    }

    fn product(&mut self, factors: Vec<(Sum, i64)>) -> Result<Sum> {
        let mut product = plain(Series::constant(Scalar::ONE));
        for (factor, exponent) in factors {
            for _ in 0..exponent.abs() {
                limits::tick();
                let mut terms = Vec::new();
                for ((p, f), (q, g)) in
                    product.iter().flat_map(|a| factor.iter().map(move |b| (a, b)))
                {
                    let term = if exponent > 0 {
                        (p + q, f.multiply(g))
                    } else {
                        (p - q, self.divide(f, g)?)
                    };
                    terms.push(Sum::from([term]));
                }
                product = self.sum(terms);
            }
        }
        Ok(product)
    }

    fn letter(&mut self, image: Sum) -> Result<Sum> {
        let x = series_of(&self.polynomial(&Poly::monomial(Scalar::ONE, 1))?);
        self.product(vec![(image, 1), (plain(x.derive()), 1)])
    }

    fn integral(&mut self, integrand: Sum, word: &[Letter]) -> Result<Sum> {
        if !self.constants.contains_key(word) {
            let shapes: Vec<_> =
                word.iter().map(|&letter| &self.letters[usize::from(letter)]).collect();
            let constant = match &self.passage.arrival.point {
                Some(point) if point.is_zero() => Scalar::ZERO,
                _ => match self.passage.of_shapes(&shapes, self.is_exact) {
                    Err(error) if error.cause == Cause::NotInRing => {
                        let constant = Arbitrary::Pending(usize::MAX - self.unknown.len());
                        self.unknown.push((constant, error));
                        constant.into()
                    }
                    constant => constant?,
                },
            };
            self.constants.insert(word.into(), constant);
        }
        let mut summands = vec![plain(Series::constant(self.constants[word].clone()))];
        for (polar, f) in integrand {
            let integral = if polar.is_zero() { f.integrate() } else { self.by_parts(&polar, &f)? };
            summands.push(Sum::from([(polar, integral)]));
        }
        Ok(self.sum(summands))
    }

    fn evaluation(&mut self, _: Sum, _: Sum) -> Result<Sum> {
        unreachable!("new constants have taken their values")
    }
}
