//! Products of complex powers, written with a real modulus and a real angle.

use super::{Expr, Names, Operator, Term};
use crate::arith::{Component, Exponent, Poly, Scalar, Symbol};

/// The logarithm of ∏ pᵉ, as Σ e·ln(q) + Σ c·arg(l) for real polynomials q and complex lines l.
#[derive(Default)]
pub struct Polar {
    logarithms: Vec<(Poly, Scalar)>,
    arguments: Vec<(Poly, Scalar)>,
    /// Whether the modulus is written without its [`Polar::offset`].
    pub is_rescaled: bool,
}

fn add(terms: &mut Vec<(Poly, Scalar)>, p: Poly, c: Scalar) {
    match terms.iter_mut().find(|term| term.0 == p) {
        Some(term) => term.1 += &c,
        None => terms.push((p, c)),
    }
}

fn parts(terms: &[(Poly, Scalar)], part: Component) -> impl Iterator<Item = (&Poly, Scalar)> {
    let parts = terms.iter().map(move |(p, c)| (p, c.component(part)));
    parts.filter(|term| !term.1.is_zero())
}

/// The line whose arctangent is arg(1 + (u + iv)·x) plus a constant. Unlike that of a ratio, it
/// never jumps.
fn tangent(line: &Poly) -> Poly {
    let (u, v) = (line.leading().real_part(), line.leading().imaginary_part());
    Poly::new(vec![u.clone(), &u.pow(2) + &v.pow(2)]).scale(&v.inverse())
}

/// An arctangent as a constant, if it is a multiple of π or that of a rational number.
fn known_angle(tangent: &Scalar) -> Option<Scalar> {
    let is_it = |k: &i64| {
        let turn = Scalar::root_of_unity(Exponent::new(*k, 12));
        turn.is_some_and(|turn| turn.imaginary_part() == &turn.real_part() * tangent)
    };
    let quarter = &Scalar::pi() * &Scalar::ratio(1, 2);
    let symbol = |tangent| Scalar::symbol(Symbol::Arctangent(tangent));
    match (-5..=5).find(is_it) {
        Some(k) => Some(&quarter * &Scalar::ratio(k, 6)),
        None if !tangent.is_rational() => None,
        None if tangent.is_negative() => known_angle(&-tangent).map(|angle| -&angle),
        None if *tangent > Scalar::ONE => Some(&quarter - &symbol(tangent.inverse())),
        None => Some(symbol(tangent.clone())),
    }
}

impl Polar {
    /// Each base is real, or a line that starts with 1. Conjugate products get the same terms.
    pub fn of(powers: &[(Poly, Scalar)]) -> Polar {
        let (mut polar, mut lines) = (Polar::default(), Vec::new());
        for (p, e) in powers {
            if p.is_real() {
                add(&mut polar.logarithms, p.clone(), e.clone());
            } else if p.leading().imaginary_part().is_negative() {
                lines.push((p.map(Scalar::conjugate), e, -&Scalar::i()));
            } else {
                lines.push((p.clone(), e, Scalar::i()));
            }
        }
        lines.sort();
        for (line, e, unit) in lines {
            add(
                &mut polar.logarithms,
                &line * &line.map(Scalar::conjugate),
                e * &Scalar::ratio(1, 2),
            );
            add(&mut polar.arguments, line, e * &unit);
        }
        polar
    }

    /// The real powers in its modulus.
    pub fn powers(&self) -> impl Iterator<Item = (&Poly, Scalar)> {
        parts(&self.logarithms, Component::Real)
    }

    /// The constant that stands beside the arctangents in a part of its logarithm.
    pub fn offset(&self, part: Component) -> Scalar {
        let each = |(line, c)| Some(-&(&c * &known_angle(&tangent(line).coefficient(0))?));
        Scalar::sum(parts(&self.arguments, part).filter_map(each))
    }

    /// The first coefficient of its angle, unless it is real.
    pub fn turn(&self) -> Option<Scalar> {
        let [logarithms, arguments] =
            [&self.logarithms, &self.arguments].map(|terms| parts(terms, Component::Imaginary));
        logarithms.chain(arguments).next().map(|term| term.1)
    }
}

impl Names {
    /// A polynomial under a root or a logarithm, as in `1 - x`.
    pub fn base(&self, p: &Poly) -> Expr {
        let mut terms = self.polynomial(p, 0);
        if terms[0].negative || p.coefficient(0).is_one() && p.has_roots() {
            terms.reverse();
        }
        Expr::sum(terms)
    }

    /// c·f(argument).
    fn multiple(&self, c: &Scalar, f: Operator, argument: Expr) -> Term {
        self.term(c).with_power(Expr::apply(f, [argument]), 1)
    }

    /// c·arctan(p), with the sign of p in front.
    fn arctangent(&self, c: &Scalar, p: &Poly) -> Term {
        if p.leading().is_negative() {
            return self.arctangent(&-c, &-p);
        }
        let (content, primitive) = p.primitive();
        let argument = match primitive.has_symbols() {
            true => Expr::sum(self.polynomial(p, 0)),
            false if p.degree() == 0 => self.scalar(&content),
            false => Expr::sum([self.fraction(p, &[])]),
        };
        self.multiple(c, Operator::ARCTAN, argument)
    }

    /// A part of Σ c·arg(l).
    fn arguments(&self, polar: &Polar, part: Component) -> Vec<Term> {
        let mut terms = Vec::new();
        for (line, c) in parts(&polar.arguments, part) {
            let (tangent, opposite) = (tangent(line), -&c);
            let start = Some(tangent.coefficient(0)).filter(|start| known_angle(start).is_none());
            terms.push(self.arctangent(&c, &tangent));
            terms.extend(start.map(|start| self.arctangent(&opposite, &Poly::new(vec![start]))));
        }
        let offset =
            Some(polar.offset(part)).filter(|_| !polar.is_rescaled || part != Component::Real);
        terms.extend(offset.filter(|c| !c.is_zero()).map(|c| self.term(&c)));
        terms
    }

    /// The factors exp(…) and cos(…) or sin(…) of a part of exp(g) times the powers of `polar`.
    /// `exponent` writes a part of g.
    pub fn waves(
        &self,
        polar: &Polar,
        wave: Option<Component>,
        exponent: impl Fn(Component) -> Vec<Term>,
    ) -> impl Iterator<Item = Expr> {
        let wave =
            wave.map(|wave| if wave == Component::Real { Operator::COS } else { Operator::SIN });
        let functions = [(Some(Operator::EXP), Component::Real), (wave, Component::Imaginary)];
        functions.into_iter().filter_map(move |(function, part)| {
            let logarithms =
                parts(&polar.logarithms, part).filter(|_| part == Component::Imaginary);
            let logarithms = logarithms.map(|(q, e)| self.multiple(&e, Operator::LN, self.base(q)));
            let arguments = self.arguments(polar, part);
            let terms: Vec<_> =
                exponent(part).into_iter().chain(logarithms).chain(arguments).collect();
            function.filter(|_| !terms.is_empty()).map(|f| Expr::apply(f, [Expr::sum(terms)]))
        })
    }
}
