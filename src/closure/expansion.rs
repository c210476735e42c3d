//! The homomorphism η into C((x))[ln x] that `thm:universal` gives.
//!
//! Multiplying and integrating keep the number of known orders, counted from a lower bound on the
//! valuation. So each series here is asked for by that number.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::constants::{ConstantMonomial, Generator};
use super::{Closure, Element, Kind, QuasiIntegral};
use crate::arith::{Poly, Scalar};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::{self, Limit};
use crate::rings::{Basis, SeriesFit, Vector};
use crate::series::{Order, Series};
use crate::words::{Letter, Pair, Word};

#[derive(Default)]
pub struct Cache {
    orders: FxHashMap<Basis, Order>,
    /// The longest expansion so far of each nested integral.
    words: FxHashMap<Word, Rc<Series>>,
}

impl Closure {
    /// The first power of x in a basis element.
    fn order(&mut self, basis: Basis) -> Result<Order> {
        if let Some(order) = self.nested_series.orders.get(&basis) {
            return Ok(order.clone());
        }
        let expansion = self.ring.expand(basis, 1)?;
        let top = expansion.numerator.leading().map_or(0.into(), |term| term.0.0.clone());
        let order = top.shifted(-expansion.denominator.valuation().unwrap_or(0));
        self.nested_series.orders.insert(basis, order.clone());
        Ok(order)
    }

    fn valuation(&mut self, basis: Basis) -> Result<i64> {
        Ok(self.order(basis)?.whole)
    }

    /// No lower power of x occurs in σ(word).
    fn floor(&mut self, word: &[Letter]) -> Result<i64> {
        word.iter().map(|&letter| Ok(self.valuation(self.letters[letter.into()])? + 1)).sum()
    }

    /// f·σ(word) up to `O(x^precision)`, for a basis element f.
    fn expand_term(&mut self, basis: Basis, word: &[Letter], precision: i64) -> Result<Series> {
        let valuation = self.valuation(basis)?;
        let orders = precision - valuation - self.floor(word)?;
        if orders <= 0 {
            return Ok(Series::unknown(precision));
        }
        limits::require(Limit::Degree, orders as f64 / 2.0);
        let nested = self.expand_word(word, precision - valuation)?.truncate(precision - valuation);
        let factor = self.ring.expand(basis, orders)?;
        Ok(nested.multiply(&factor.numerator).divide(&factor.denominator)?.truncate(precision))
    }

    /// σ(word), up to `O(x^precision)` at least.
    fn expand_word(&mut self, word: &[Letter], precision: i64) -> Result<Rc<Series>> {
        let [first, rest @ ..] = word else { return Ok(Rc::new(Series::constant(Scalar::ONE))) };
        if let Some(known) = self.nested_series.words.get(word)
            && known.precision() >= Some(precision)
        {
            return Ok(known.clone());
        }
        let series = Rc::new(
            self.expand_term(self.letters[(*first).into()], rest, precision - 1)?.integrate(),
        );
        self.nested_series.words.insert(word.into(), series.clone());
        Ok(series)
    }

    /// E(f·σ(word)) in C((x))[ln x]. A trailing letter 1/x does not make it zero.
    pub(super) fn constant_term(&mut self, basis: Basis, word: &[Letter]) -> Result<Scalar> {
        self.expand_term(basis, word, 1)?.coefficient(0, 0)
    }

    /// E(σ(V)·σ(W)) in C((x))[ln x].
    pub(super) fn constant_term_of_product(&mut self, pair: &Pair) -> Result<Scalar> {
        let (v, w) = pair.words();
        let (for_v, for_w) = (1 - self.floor(w)?, 1 - self.floor(v)?);
        if for_v + for_w < 2 {
            // The product starts above the order 0.
            return Ok(Scalar::ZERO);
        }
        let left = self.expand_word(v, for_v)?.truncate(for_v);
        left.multiply(&self.expand_word(w, for_w)?.truncate(for_w)).coefficient(0, 0)
    }

    fn monomial_image(&mut self, monomial: ConstantMonomial) -> Result<Scalar> {
        let factors: Vec<_> =
            self.constants.factors(monomial).map(|(g, n)| (g.clone(), n)).collect();
        factors.iter().try_fold(Scalar::ONE, |product, (generator, exponent)| {
            let value = match generator {
                Generator::Evaluation(basis, word) => self.constant_term(*basis, word)?,
                Generator::Product(pair) => self.constant_term_of_product(pair)?,
            };
            Ok(&product * &value.pow((*exponent).into()))
        })
    }

    /// Fails unless the relations that define this closure hold in C((x))[ln x].
    fn require_homomorphism(&self) -> Result<()> {
        self.require_rationals("series")?;
        let fit = self.ring.series_fit()?;
        let follows_series = self.quasi_integral == QuasiIntegral::Series;
        let (needed, conflict) = match self.kind {
            Kind::Free | Kind::Internal => return Ok(()),
            Kind::Quasi if follows_series => return Ok(()),
            Kind::Shuffle if follows_series => (
                SeriesFit::ConstantsVanish,
                "here E(I(1/(x + 1))/x) is 0, but the series has the constant term 1",
            ),
            Kind::Quasi | Kind::Shuffle => (
                SeriesFit::ConstantsVanish,
                "here E(1/(x + 1)) is 0, but the series has the constant term 1",
            ),
            Kind::Multiplicative => (
                SeriesFit::Regular,
                "here E(x)*E(1/x) is 1, but both series have the constant term 0",
            ),
        };
        if fit >= needed {
            return Ok(());
        }
        let kind = self.kind.name();
        Err(Diagnostic::error(format!(
            "the constants of the closure `{kind}` disagree with those of series: {conflict}"
        ))
        .hint("take series in the closure `internal` or `free`"))
    }

    /// Where constants come from series, fails for an element of R that has no series.
    pub fn require_member(&mut self, f: &Vector) -> Result<()> {
        if self.kind != Kind::Internal && self.quasi_integral.is_default()
            || self.is_local
            || self.is_discrete()
        {
            return Ok(());
        }
        f.iter().try_for_each(|(basis, _)| self.valuation(*basis).map(drop))
    }

    /// η(f) up to `O(x^precision)`.
    pub fn series(&mut self, f: &Element, precision: i64) -> Result<Series> {
        self.require_homomorphism()?;
        self.expand(f, precision)
    }

    /// The series of the normal form of f, whether or not that respects the closure's constants.
    pub fn expand(&mut self, f: &Element, precision: i64) -> Result<Series> {
        limits::require(Limit::Degree, precision.unsigned_abs() as f64);
        let mut parts = vec![Series::unknown(precision)];
        for (key, coefficient) in f.iter() {
            let scale = coefficient * &self.monomial_image(key.monomial)?;
            parts.push(self.expand_term(key.basis, &key.word, precision)?.scale(&scale));
        }
        Ok(Series::sum(&parts))
    }

    /// The order and the coefficient of the first term of a nonzero element of the base ring.
    pub fn leading_term(&mut self, f: &Element) -> Result<(Order, Scalar)> {
        let first =
            |series: &Series| series.leading().map(|((order, _), c)| (order.clone(), c.clone()));
        if let Some(quotient) = self.quotient(f) {
            let lowest = |p: &Poly| first(&Series::polynomial(p)).expect("it is not zero");
            return Ok(quotient.denominator.iter().fold(
                lowest(&quotient.numerator),
                |(order, c), (p, m)| {
                    let (shift, scale) = lowest(p);
                    (order.shifted(-shift.whole * *m as i64), &c / &scale.pow(*m as u64))
                },
            ));
        }
        let (floor, mut orders) = (self.series_floor(f)?, 1);
        // The limit on the order ends the search.
        loop {
            if let Some(term) = first(&self.expand(f, floor + orders)?) {
                return term.0.require_real().map(|()| term);
            }
            orders *= 2;
        }
    }

    /// The terms of f whose nested integrals may start below this order.
    pub fn below_order(&mut self, f: &Element, order: i64) -> Result<Element> {
        let mut kept = Vec::new();
        for term in f.iter() {
            kept.extend((self.floor(&term.0.word)? < order).then(|| term.clone()));
        }
        Ok(kept.into_iter().collect())
    }

    /// Whether the series of f has a logarithm or a fractional power, at whatever order. It has a
    /// logarithm if a word ends in a pole.
    pub fn is_branched(&mut self, f: &Element) -> Result<bool> {
        for (key, _) in f.iter() {
            let mut total = self.order(key.basis)?;
            for (place, &letter) in key.word.iter().enumerate() {
                let order = self.order(self.letters[letter.into()])?;
                if order == -1 && place + 1 == key.word.len() {
                    return Ok(true);
                }
                total = &total + &order;
            }
            if total.integer().is_none() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// No lower power of x occurs in η(f).
    pub fn series_floor(&mut self, f: &Element) -> Result<i64> {
        let mut floor = 0;
        for (key, _) in f.iter() {
            floor = floor.min(self.valuation(key.basis)? + self.floor(&key.word)?);
        }
        Ok(floor)
    }
}
