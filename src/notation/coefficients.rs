//! Rational functions as they stand inside and in front of functions.

use super::Multiple;
use crate::arith::{Poly, Scalar};
use crate::closure::Closure;
use crate::expr::{Expr, Names, Node, Term};
use crate::rings::Quotient;

/// Factoring a longer numerator could cost more than computing it did.
const HIGHEST_FACTORED_DEGREE: usize = 24;

fn count_terms(p: &Poly) -> usize {
    p.coefficients().iter().filter(|c| !c.is_zero()).count()
}

/// The terms from the constant one on, as in 1 − x. A negative one does not lead.
pub fn ascending(p: &Poly, names: &Names) -> Vec<Term> {
    let mut terms = names.polynomial(p, 0);
    if terms.last().is_some_and(|lowest| !lowest.negative) {
        terms.reverse();
    }
    terms
}

/// above/below with integer coefficients and one factor in front.
pub fn ratio(above: &Poly, below: &Poly, names: &Names) -> Term {
    let [(scale, above), (divisor, below)] = [above, below].map(|p| {
        let (content, primitive) = p.primitive();
        let lowest = primitive.coefficients().iter().find(|c| !c.is_zero());
        match lowest.is_some_and(Scalar::is_negative) && below.degree() > 0 {
            true => (-&content, -&primitive),
            false => (content, primitive),
        }
    });
    let factors = |p: &Poly| match p.degree() > 1 && count_terms(p) > 2 && !p.has_symbols() {
        true if let [(base, n @ 2..)] = &p.factor()[..] => {
            let base = base.primitive().1;
            let is_flipped = base.coefficient(0).is_negative();
            (if is_flipped { -&base } else { base }, *n as i64)
        }
        _ => (p.clone(), i64::from(p.degree() > 0)),
    };
    let ((above, up), (below, down)) = (factors(&above), factors(&below));
    let above = if down > 0 { ascending(&above, names) } else { names.polynomial(&above, 0) };
    let term = root_below(&(&scale / &divisor), names).with_power(Expr::sum(above), up);
    term.with_power(Expr::sum(ascending(&below, names)), -down)
}

/// A scalar, with 1/√3 for √3/3.
fn root_below(scalar: &Scalar, names: &Names) -> Term {
    let usual = names.term(scalar);
    let is_root = scalar.has_symbols() && (scalar * scalar).is_rational() && scalar.is_real();
    if !is_root {
        return usual;
    }
    let root = scalar / &scalar.content();
    let share = scalar * &root;
    match share.bits() < scalar.content().bits() || names.term(&share).denominator.is_empty() {
        true if !usual.denominator.is_empty() => {
            names.term(&share).with_power(names.scalar(&root), -1)
        }
        _ => usual,
    }
}

/// One fraction, with its numerator in factors unless that is longer.
fn factored(Quotient { numerator, denominator }: &Quotient, names: &Names) -> Term {
    if numerator.degree() == 0 && denominator.is_empty() {
        return root_below(&numerator.leading(), names);
    }
    let (content, primitive) = numerator.primitive();
    let is_plain = (2..=HIGHEST_FACTORED_DEGREE).contains(&primitive.degree())
        && !primitive.has_symbols()
        && count_terms(&primitive) > 2;
    let factors = if is_plain { primitive.factor() } else { Vec::new() };
    let length: usize = factors.iter().map(|factor| count_terms(&factor.0)).sum();
    if factors.is_empty() || length > count_terms(&primitive) + 2 {
        return names.fraction(numerator, denominator);
    }
    // By Gauss's lemma, the primitive factors multiply to the primitive part.
    let term = names.fraction(&Poly::new(vec![content]), denominator);
    let mut factors: Vec<_> = factors.iter().map(|(p, n)| (p.primitive().1, *n as i64)).collect();
    factors.sort_by_key(|factor| count_terms(&factor.0));
    factors.iter().fold(term, |term, (p, n)| term.with_power(Expr::sum(names.polynomial(p, 0)), *n))
}

/// The term times functions, which go above its line if only numbers and powers of x stand there.
pub fn times(mut term: Term, functions: impl IntoIterator<Item = Expr>) -> Term {
    let is_name = |expr: &Expr| matches!(expr.node(), Node::Name(_));
    let is_sum = |expr: &Expr| matches!(expr.node(), Node::Sum(_));
    let has_room = term.denominator.iter().any(|factor| factor.contains(&is_name))
        && term.trailing.is_empty()
        && !term.numerator.iter().any(|factor| factor.contains(&is_sum));
    if has_room { &mut term.numerator } else { &mut term.trailing }.extend(functions);
    term
}

impl Multiple {
    pub fn terms(&self, closure: &Closure) -> Vec<Term> {
        let Multiple { coefficient, functions, .. } = self;
        let quotient = coefficient.as_base().and_then(|base| closure.ring.quotient(&base));
        let term = match quotient.filter(|q| !functions.is_empty() && !q.numerator.is_zero()) {
            Some(quotient) => factored(&quotient, &closure.names),
            None if functions.is_empty() => return closure.terms(coefficient),
            None => Term::bracket(closure.terms(coefficient)),
        };
        vec![times(term, functions.iter().cloned())]
    }
}
