//! The classical functions that may enter a formula, each as a polynomial in Lyndon words.

use super::arguments::{Argument, Factored, has_known_values};
use super::coefficients::ratio;
use super::forms::{ORIGIN, x};
use super::generators::Rewriter;
use super::polynomial::{self, GeneratorId, ONE, Polynomial, Words};
use super::primitives::{ln, odd};
use crate::arith::{Component, Poly, Scalar, Symbol};
use crate::expr::{Expr, Operator};
use crate::words::Word;

/// A function with more words than this is not tried.
const MOST_WORDS: f64 = 100.0;
/// Values at −1 and 1/2 get costly past this weight, and so does pairing many logarithms.
const HIGHEST_WEIGHT_OF_VALUES: usize = 5;
const MOST_PAIRED_LOGARITHMS: usize = 10;

/// A generator that is not in use, as a polynomial in those that are.
pub type Row = (GeneratorId, Polynomial);

/// The integral of f·g′/g, which is `start` at 0.
fn integral(g: &Factored, f: &Words, start: Scalar) -> Words {
    let terms = g.exponents.iter().flat_map(|&(letter, exponent)| {
        f.iter().map(move |((word, _), c)| {
            let word = std::iter::once(letter).chain(word.iter().copied()).collect();
            ((word, ONE), c * &Scalar::from(exponent))
        })
    });
    terms.chain([((Word::new(), ONE), start)]).collect()
}

fn li(weight: usize, argument: Expr) -> Expr {
    Expr::apply(Operator::LI, [Expr::number(weight), argument])
}

impl Rewriter<'_> {
    /// Liₙ(x/pole).
    pub fn polylogarithm_over(&mut self, weight: usize, pole: &Scalar) -> GeneratorId {
        let argument = ratio(&x(), &Poly::new(vec![pole.clone()]), &self.closure.names);
        self.function(li(weight, Expr::sum([argument])), weight, 2)
    }

    fn value_at_start(&mut self, weight: usize, g: &Argument) -> Option<Scalar> {
        let point = g.own.scale.clone();
        match g.own.order() {
            1.. => Some(Scalar::ZERO),
            _ if weight == 1 => Some(-&self.periods.logarithm(&g.complement.scale).ok()?),
            _ if has_known_values(&point) => self.periods.polylogarithm(weight, &point).ok(),
            _ => {
                let component = Component::Real;
                Some(Scalar::symbol(Symbol::Polylogarithm { weight, argument: point, component }))
            }
        }
    }

    pub fn is_within_reach(&self, weight: usize, g: &Argument) -> bool {
        let [own, complement] = [&g.own, &g.complement].map(|f| f.exponents.len() as f64);
        let has_values = g.own.order() > 0 || g.own.scale.is_one();
        own.powi(weight as i32 - 1) * complement <= MOST_WORDS
            && (has_values || weight <= HIGHEST_WEIGHT_OF_VALUES)
    }

    /// Liₙ(g), from Li₁(g) = −ln(1 − g) and Liₙ(g)′ = Liₙ₋₁(g)·g′/g.
    pub fn polylogarithm(&mut self, weight: usize, g: &Argument) -> Option<Row> {
        let minus_one = Words::term((Word::new(), ONE), -&Scalar::ONE);
        let mut words = integral(&g.complement, &minus_one, self.value_at_start(1, g)?);
        for lower in 2..=weight {
            words = integral(&g.own, &words, self.value_at_start(lower, g)?);
        }
        let value = self.decomposed(&words)?;
        Some((self.function(li(weight, g.expr.clone()), weight, g.cost), value))
    }

    /// ln(2 + x), artanh(x), ln(1 − x²) and ln(x/(1 − x)), where their letters are at hand.
    pub fn logarithms(&mut self) -> Vec<Row> {
        let names = &self.closure.names;
        let mut units = vec![(ORIGIN, x())];
        units.extend(self.forms.units());
        let mut rows = Vec::new();
        for (i, (letter, p)) in units.iter().enumerate() {
            let own = self.atom(&[*letter]);
            let whole = p.primitive().1;
            let whole = if whole.coefficient(0).is_negative() { -&whole } else { whole };
            if let start = whole.coefficient(0)
                && start.is_rational()
                && whole != *p
                && let Ok(constant) = self.periods.logarithm(&start)
            {
                let value = &own + &polynomial::constant(constant);
                rows.push((self.function(ln(&whole, names), 1, 1), value));
            }
            for (earlier, q) in units[..i].iter().filter(|_| units.len() <= MOST_PAIRED_LOGARITHMS)
            {
                let (other, product) = (self.atom(&[*earlier]), p * q);
                let is_binomial =
                    |p: &Poly| p.coefficients().iter().filter(|c| !c.is_zero()).count() == 2;
                if *earlier != ORIGIN && is_binomial(&product) {
                    rows.push((self.function(ln(&product, names), 1, 2), &own + &other));
                }
                let slope = p - &Poly::one();
                if is_binomial(p) && &slope + q == Poly::one() {
                    let two = Scalar::from(2_i64);
                    let (scale, artanh) = odd(Operator::ARTANH, two, [&slope, &Poly::one()], names);
                    rows.push((
                        self.function(artanh, 1, 2),
                        (&own - &other).scale(&scale.inverse()),
                    ));
                } else if p.degree() == 1 && q.degree() == 1 {
                    let quotient = Expr::apply(Operator::LN, [Expr::sum([ratio(q, p, names)])]);
                    rows.push((self.function(quotient, 1, 7), &other - &own));
                }
            }
        }
        rows
    }
}
