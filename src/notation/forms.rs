//! The integrands that words are spelled in.

use super::{primitives, special};
use crate::arith::{Integrand, Poly, Scalar};
use crate::closure::Shape;
use crate::expr::{Expr, Names, Term};
use crate::maps::{integrand_of, trend};
use crate::rings::Quotient;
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
    /// Whether it is at most as singular as 1/x at 0. Only words in such forms are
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

    fn hyperexponential(letter: &Shape, written: &Term, names: &Names) -> Form {
        let form = Form::opaque(written.clone());
        let is_regular = |own: &(Scalar, Integrand)| !own.1.exponent[1].coefficient(0).is_zero();
        let Some((scale, h)) = integrand_of(letter).filter(is_regular) else { return form };
        let start = trend(&(&h.order_at_zero() + &Scalar::ONE));
        Form {
            primitive: special::primitive(&scale, &h, names),
            is_tame: start.as_ref().is_ok_and(|start| start.is_ge()),
            converges: start.is_ok_and(|start| start.is_gt()),
            ..form
        }
    }

    /// The a of an integrand 1/(x − a).
    pub fn pole(&self) -> Option<Scalar> {
        let (_, p) = self.fraction.as_ref().filter(|_| self.unit.is_some())?;
        (p.degree() == 1).then(|| -&p.coefficient(0))
    }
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
                None => (Form::hyperexponential(letter, written, names), Vec::new()),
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
