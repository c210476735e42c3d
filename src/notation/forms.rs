//! The integrands that words are spelled in.

use super::{primitives, special};
use crate::arith::{Poly, Scalar};
use crate::closure::Shape;
use crate::expr::{Expr, Names, Term};
use crate::rings::{Factor, Quotient};
use crate::words::Letter;

/// The place of 1/x. It is the least letter, so no longer Lyndon word ends in it, and all converge.
pub const ORIGIN: Letter = 0;

/// The nested integral of one form: a constant, and multiples of functions.
#[derive(Clone)]
pub struct Primitive {
    pub constant: Scalar,
    pub functions: Vec<(Scalar, Expr)>,
}

#[derive(Clone)]
pub struct Form {
    pub integrand: Term,
    /// The integrand, if it is rational.
    pub fraction: Option<(Poly, Poly)>,
    /// The p of an integrand p′/p. It is x, or 1 at 0.
    pub unit: Option<Poly>,
    pub primitive: Option<Primitive>,
    /// Whether it has a Laurent series with at most a simple pole. Only words in such forms are
    /// sure to multiply by the plain shuffle.
    pub is_tame: bool,
    /// Whether its integral from 0 is known to exist.
    pub converges: bool,
}

/// The forms that one element needs.
pub struct Forms {
    pub all: Vec<Form>,
    /// For each form, the combination of forms with better names that it equals.
    pub changes: Vec<Vec<(Letter, Scalar)>>,
}

pub fn x() -> Poly {
    Poly::monomial(Scalar::ONE, 1)
}

impl Form {
    /// An integrand of which nothing is known.
    pub fn opaque(integrand: Term) -> Form {
        let (fraction, unit, primitive) = (None, None, None);
        Form { integrand, fraction, unit, primitive, is_tame: false, converges: false }
    }

    /// For a monic irreducible p.
    fn rational(numerator: Poly, p: &Poly, names: &Names) -> Form {
        let is_logarithmic = numerator == p.derivative();
        let unit = is_logarithmic.then(|| match p.coefficient(0) {
            zero if zero.is_zero() => x(),
            value => p.scale(&value.inverse()),
        });
        Form {
            primitive: match &unit {
                Some(unit) => Some(primitives::logarithm(unit, names)),
                None => primitives::of_fraction(&numerator, p, names),
            },
            unit,
            is_tame: true,
            converges: *p != x(),
            fraction: Some((numerator.clone(), p.clone())),
            ..Form::opaque(names.fraction(&numerator, &[(p.clone(), 1)]))
        }
    }

    /// The a of an integrand 1/(x − a).
    pub fn pole(&self) -> Option<Scalar> {
        let (_, p) = self.fraction.as_ref().filter(|_| self.unit.is_some())?;
        (p.degree() == 1).then(|| -&p.coefficient(0))
    }
}

/// The order of the pole at 0, if the letter is known to have a Laurent series there.
fn pole_order(letter: &Shape) -> Option<usize> {
    let order = |q: &Quotient| q.denominator.iter().find(|p| p.0 == x()).map_or(0, |p| p.1);
    let is_regular = |factor: &Factor| {
        matches!(factor, Factor::Exponential(g) if order(g) == 0)
            || matches!(factor, Factor::SquareRoot(p)
                if order(p) == 0 && !p.numerator.coefficient(0).is_zero())
    };
    letter.iter().try_fold(0, |most, summand| {
        let is_known = summand.factors.iter().all(|factor| is_regular(&factor.0));
        is_known.then(|| order(&summand.coefficient).max(most))
    })
}

/// The numerator and the denominator of a letter that has only simple poles.
fn as_fraction(letter: &Shape) -> Option<(&Poly, &Poly)> {
    let [summand] = &letter[..] else { return None };
    let Quotient { numerator, denominator } = &summand.coefficient;
    let [(p, 1)] = &denominator[..] else { return None };
    (summand.factors.is_empty() && numerator.degree() < p.degree()).then_some((numerator, p))
}

impl Forms {
    /// The forms for these letters, and the place of each letter among them.
    pub fn new(letters: &[(Shape, Term)], names: &Names) -> (Forms, Vec<Letter>) {
        let mut forms = Forms { all: Vec::new(), changes: Vec::new() };
        forms.place(Form::rational(Poly::one(), &x(), names));
        let places = letters.iter().map(|(letter, written)| {
            let (form, change) = match as_fraction(letter) {
                Some((numerator, p)) => {
                    (Form::rational(numerator.clone(), p, names), split(numerator, p, names))
                }
                None => {
                    let order = pole_order(letter);
                    let (is_tame, converges) = (order.is_some_and(|n| n <= 1), order == Some(0));
                    let form = Form { is_tame, converges, ..Form::opaque(written.clone()) };
                    let change = special::forms(letter, &form, names);
                    (form, change)
                }
            };
            let change: Vec<_> = change.into_iter().map(|(f, c)| (forms.place(f), c)).collect();
            let place = forms.place(form);
            if !change.is_empty() {
                forms.changes[usize::from(place)] = change;
            }
            place
        });
        let places = places.collect();
        (forms, places)
    }

    fn place(&mut self, form: Form) -> Letter {
        let written = |form: &Form| Expr::sum([form.integrand.clone()]);
        let new = written(&form);
        let is_same = |old: &Form| match &form.fraction {
            Some(_) => old.fraction == form.fraction,
            None => written(old) == new,
        };
        self.all.iter().position(is_same).unwrap_or_else(|| {
            self.changes.push(vec![(self.all.len() as Letter, Scalar::ONE)]);
            self.all.push(form);
            self.all.len() - 1
        }) as Letter
    }

    pub fn get(&self, letter: Letter) -> &Form {
        &self.all[usize::from(letter)]
    }

    /// The places and the polynomials of the logarithmic forms other than 1/x.
    pub fn units(&self) -> Vec<(Letter, Poly)> {
        (0..).zip(&self.all).skip(1).filter_map(|(i, f)| Some((i, f.unit.clone()?))).collect()
    }
}

/// numerator/p as a multiple of p′/p and powers of x over p.
fn split(numerator: &Poly, p: &Poly, names: &Names) -> Vec<(Form, Scalar)> {
    let slope = p.derivative();
    let share = &numerator.coefficient(slope.degree()) / &slope.leading();
    let rest = numerator - &slope.scale(&share);
    let powers = rest.coefficients().iter().enumerate();
    let powers = powers.map(|(k, c)| (Poly::monomial(Scalar::ONE, k), c.clone()));
    let parts = std::iter::once((slope, share)).chain(powers).filter(|part| !part.1.is_zero());
    parts.map(|(numerator, c)| (Form::rational(numerator, p, names), c)).collect()
}
