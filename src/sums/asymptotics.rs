//! Sequences at infinity, in powers of t = 1/n and ln t.
//!
//! The sum of a word w is Σ T(u)·C(v) over w = uv. The tail T(u) is the series that the formula of
//! Euler and Maclaurin gives without any constants, times zⁿ for the product z of the ratios in u.
//! The constant C(v) comes from the generating function. Tails are linearly independent over the
//! rational functions, so whether a sequence grows is decided exactly.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::generating::{abel_sum, first_coefficient};
use crate::arith::{Poly, Scalar, factorial};
use crate::closure::{Anatomy, Closure};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Expr, Names, Operator};
use crate::limits::{self, Limit};
use crate::maps::{Numbers, sign};
use crate::numeric;
use crate::rings::{Quotient, times_geometric};
use crate::series::Series;
use crate::words::Letter;

/// How |z| compares with 1. The parameter `smallest` is smaller than any other.
pub(super) fn growth(z: &Scalar, smallest: Option<usize>) -> Result<Ordering> {
    let excess = &(z * &z.conjugate()) - &Scalar::ONE;
    sign(&smallest.map_or(excess.clone(), |x| first_coefficient(&excess, x)))
}

/// The term `coefficient`·zⁿ·n^`power`·ln(n)^`logarithms` that dominates a sequence.
pub struct Leading {
    ratio: Scalar,
    power: i64,
    logarithms: u32,
    coefficient: Scalar,
}

impl Leading {
    fn of(ratio: &Scalar, series: &Series) -> Option<Leading> {
        let ((order, logarithms), c) = series.leading()?;
        let coefficient = if logarithms % 2 == 0 { c.clone() } else { -c };
        Some(Leading {
            ratio: ratio.clone(),
            power: -order.whole,
            logarithms: *logarithms,
            coefficient,
        })
    }

    /// It proves nothing if its coefficient may be 0.
    fn confirmed(self) -> Result<Leading> {
        numeric::is_nonzero(&self.coefficient).map(|_| self).ok_or_else(|| {
            Diagnostic::error("cannot decide whether this converges")
                .hint("a term that would diverge has a coefficient whose digits vanish as far as they were computed")
                .caused_by(Cause::Undecided)
        })
    }

    pub fn expression(&self, names: &Names) -> Expr {
        let logarithm = Expr::apply(Operator::LN, [names.x()]).pow(self.logarithms.into());
        let term = names.term(&self.coefficient).with_power(names.x(), self.power);
        Expr::sum([times_geometric(term, &self.ratio, names)
            .times((self.logarithms > 0).then_some(logarithm))])
    }
}

/// r·T(`tail`)·C(`constant`).
struct Product<'a> {
    factor: &'a Quotient,
    tail: &'a [Letter],
    constant: &'a [Letter],
}

pub struct Asymptotics<'a> {
    f: &'a Anatomy,
    numbers: &'a mut Numbers,
    smallest: Option<usize>,
    functions: Closure,
    /// The longest expansion so far of each tail.
    tails: FxHashMap<&'a [Letter], Series>,
    constants: FxHashMap<&'a [Letter], Scalar>,
}

/// A rational function of n, up to `O(t^precision)`.
fn expanded(r: &Quotient, precision: i64) -> Result<Series> {
    let reversed = |p: &Poly| {
        let coefficients = p.coefficients().iter().rev().cloned().collect();
        Series::polynomial(&Poly::new(coefficients)).shift(-(p.degree() as i64))
    };
    let below = r.expanded_denominator();
    reversed(&r.numerator).truncate(precision - below.degree() as i64).divide(&reversed(&below))
}

/// The H with ∇(zⁿ·H) = zⁿ·h, for an h that tends to 0. It is h/(1 − exp(−∂)/z).
fn antidifference(h: &Series, z: &Scalar, precision: i64) -> Result<Series> {
    let taylor = (0..precision + 2).map(|k| {
        let term = (z * &factorial(k as u64).into()).inverse();
        &Scalar::from(i64::from(k == 0)) + &if k % 2 == 0 { -&term } else { term }
    });
    let difference = Series::polynomial(&Poly::new(taylor.collect())).truncate(precision + 2);
    let inverse = Series::constant(Scalar::ONE).divide(&difference)?;
    let mut terms = vec![h.shift(-2).integrate().scale(&-&inverse.coefficient(-1, 0)?)];
    let mut derivative = h.truncate(precision);
    for k in 0..precision {
        limits::tick();
        terms.push(derivative.scale(&inverse.coefficient(k, 0)?));
        derivative = derivative.derive().shift(2).scale(&-&Scalar::ONE).truncate(precision);
    }
    Ok(Series::sum(&terms).truncate(precision))
}

impl<'a> Asymptotics<'a> {
    /// The parameter `smallest` is taken to be smaller than any other.
    pub fn new(
        f: &'a Anatomy,
        names: &Names,
        smallest: Option<usize>,
        numbers: &'a mut Numbers,
    ) -> Result<Asymptotics<'a>> {
        let (tails, constants) = Default::default();
        Ok(Asymptotics {
            f,
            numbers,
            smallest,
            functions: Closure::of_germs(names)?,
            tails,
            constants,
        })
    }

    fn ratio(&self, word: &[Letter]) -> Scalar {
        word.iter()
            .fold(Scalar::ONE, |z, &letter| &z * &self.f.letters[usize::from(letter)][0].ratio())
    }

    fn tail(&mut self, word: &'a [Letter], precision: i64) -> Result<Series> {
        let [first, rest @ ..] = word else { return Ok(Series::constant(Scalar::ONE)) };
        if let Some(known) =
            self.tails.get(word).filter(|known| known.precision() >= Some(precision))
        {
            return Ok(known.truncate(precision));
        }
        let letter = expanded(&self.f.letters[usize::from(*first)][0].coefficient, precision + 1)?;
        let tail = antidifference(
            &letter.multiply(&self.tail(rest, precision)?),
            &self.ratio(word),
            precision,
        )?;
        self.tails.insert(word, tail.clone());
        Ok(tail)
    }

    /// A derivative of Γ at 1.
    fn gamma_derivative(&mut self, order: i64) -> Result<Scalar> {
        let series = self.numbers.gamma_series(&Scalar::ONE, &Scalar::ONE, order + 1)?;
        Ok(&series.expect("those at 1 are known").coefficient(order, 0)?
            * &factorial(order as u64).into())
    }

    /// C(word). In the Abel sum, ln(n)ᵐ counts as the m-th derivative of Γ at 1.
    fn constant(&mut self, word: &'a [Letter]) -> Result<Scalar> {
        if let Some(known) = self.constants.get(word) {
            return Ok(known.clone());
        }
        let mut terms = vec![abel_sum(&self.f.letters, word, &mut self.functions, self.numbers)?];
        for (tail, rest) in (1..=word.len()).map(|length| word.split_at(length)) {
            if self.ratio(tail).is_one() {
                for ((_, m), c) in self.tail(tail, 1)?.terms() {
                    let term =
                        &(c * &self.gamma_derivative((*m).into())?) * &self.constant(rest)?;
                    terms.push(if m % 2 == 0 { -&term } else { term });
                }
            }
        }
        let constant = Scalar::sum(terms);
        self.constants.insert(word, constant.clone());
        Ok(constant)
    }

    /// The multiples of each zⁿ that does not tend to 0, the greatest |z| first.
    fn grades(&self) -> Result<Vec<(Scalar, Vec<Product<'a>>)>> {
        let mut all = BTreeMap::<Scalar, Vec<Product>>::new();
        for part in &self.f.parts {
            for (tail, constant) in (0..=part.word.len()).map(|length| part.word.split_at(length)) {
                for summand in &part.factor {
                    let product = Product { factor: &summand.coefficient, tail, constant };
                    all.entry(&summand.ratio() * &self.ratio(tail)).or_default().push(product);
                }
            }
        }
        let mut grades: Vec<(Scalar, _)> = Vec::new();
        for (z, products) in all {
            if growth(&z, self.smallest)?.is_ge() {
                let mut place = 0;
                while place < grades.len()
                    && growth(&(&z / &grades[place].0), self.smallest)?.is_le()
                {
                    place += 1;
                }
                grades.insert(place, (z, products));
            }
        }
        Ok(grades)
    }

    fn series(&mut self, products: &[Product<'a>], precision: i64) -> Result<Series> {
        limits::require(Limit::Degree, precision as f64);
        let mut terms = vec![Series::unknown(precision)];
        for Product { factor, tail, constant } in products {
            let factor = expanded(factor, precision)?;
            let orders = precision - factor.valuation().unwrap_or(precision);
            let product = if orders > 0 {
                factor.multiply(&self.tail(tail, orders)?).truncate(precision)
            } else {
                factor
            };
            if !product.vanishes() {
                terms.push(product.scale(&self.constant(constant)?));
            }
        }
        Ok(Series::sum(&terms))
    }

    /// Whether the factor of each tail is 0.
    fn cancel(&mut self, products: &[Product<'a>]) -> Result<bool> {
        let mut factors = BTreeMap::<_, Vec<_>>::new();
        products.iter().for_each(|product| factors.entry(product.tail).or_default().push(product));
        // The longest tails need the fewest constants.
        for products in factors.values().rev() {
            let (mut above, mut below) = (Poly::zero(), Poly::one());
            for Product { factor, constant, .. } in products {
                let (top, bottom) = (
                    factor.numerator.scale(&self.constant(constant)?),
                    factor.expanded_denominator(),
                );
                (above, below) = (&(&above * &bottom) + &(&top * &below), &below * &bottom);
            }
            if !above.is_zero() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The series that multiplies each zⁿ with |z| = 1, or else the term that outgrows all powers.
    pub fn expansion(
        &mut self,
        precision: i64,
    ) -> Result<std::result::Result<Vec<(Scalar, Series)>, Leading>> {
        let mut all = Vec::new();
        for (z, products) in self.grades()? {
            if growth(&z, self.smallest)?.is_eq() {
                all.push((z, self.series(&products, precision)?));
                continue;
            }
            // A first term is far cheaper than the proof that there is none.
            for precision in std::iter::successors(Some(2), |precision| Some(2 * precision)) {
                if let Some(leading) = Leading::of(&z, &self.series(&products, precision)?) {
                    return leading.confirmed().map(Err);
                } else if precision == 8 && self.cancel(&products)? {
                    break;
                }
            }
        }
        Ok(Ok(all))
    }

    /// The limit, or else the leading term.
    pub fn limit(&mut self) -> Result<std::result::Result<Scalar, Leading>> {
        let all = match self.expansion(1)? {
            Ok(all) => all,
            Err(leading) => return Ok(Err(leading)),
        };
        let terms = all.iter().filter_map(|(z, series)| Leading::of(z, series));
        match terms.max_by_key(|term| (term.power, term.logarithms, !term.ratio.is_one())) {
            None => Ok(Ok(Scalar::ZERO)),
            Some(Leading { power: 0, logarithms: 0, ratio, coefficient }) if ratio.is_one() => {
                Ok(Ok(coefficient))
            }
            Some(leading) => leading.confirmed().map(Err),
        }
    }
}
