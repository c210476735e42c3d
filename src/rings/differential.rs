//! Differential polynomials C{a, b, …}. With no functions this is C with the zero derivation.
//!
//! Canonical form: a linear combination of monomials in the derivatives of the functions.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::{
    BaseRing, Basis, Factor, RingOptions, SeriesFit, SeriesQuotient, Split, Summand, Vector,
};
use crate::arith::{Poly, Scalar};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Expr, Names, Operator, Term};
use crate::limits::{self, Limit};
use crate::linear::{Interner, Sum};
use crate::series::Series;

/// Ranked by order, then by function.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Derivative {
    order: usize,
    function: usize,
}

/// Derivatives with their exponents, the highest in rank first. The order of these lists is the
/// lexicographic order of monomials.
type Derivatives = Vec<(Derivative, i64)>;

fn times(monomial: &Derivatives, factors: &[(Derivative, i64)]) -> Derivatives {
    let mut product = monomial.clone();
    for &(derivative, exponent) in factors {
        match product.binary_search_by(|(other, _)| derivative.cmp(other)) {
            Ok(i) => product[i].1 += exponent,
            Err(i) => product.insert(i, (derivative, exponent)),
        }
    }
    product.retain(|factor| factor.1 != 0);
    product
}

fn degree(monomial: &Derivatives) -> i64 {
    monomial.iter().map(|factor| factor.1).sum()
}

fn derive(monomial: &Derivatives) -> impl Iterator<Item = (Derivatives, Scalar)> {
    monomial.iter().map(|&(u, exponent)| {
        let raised = Derivative { order: u.order + 1, ..u };
        (times(monomial, &[(u, -1), (raised, 1)]), Scalar::from(exponent))
    })
}

/// If the leader v = ∂u occurs linearly and nothing else ranks above u: the monomial whose
/// derivative has this one as its greatest term, and the coefficient of that term.
fn antiderivative(monomial: &Derivatives) -> Option<(Derivatives, Scalar)> {
    let &(v, 1) = monomial.first()? else { return None };
    let u = Derivative { order: v.order.checked_sub(1)?, ..v };
    let integral = times(monomial, &[(v, -1), (u, 1)]);
    let (leader, exponent) = integral[0];
    (leader == u).then(|| (integral, Scalar::from(exponent)))
}

struct Differential {
    names: Names,
    functions: Vec<String>,
    monomials: Interner<Derivatives>,
}

pub fn build(options: RingOptions) -> Result<Box<dyn BaseRing>> {
    let RingOptions { names, functions, .. } = options;
    Ok(Box::new(Differential { names, functions, monomials: Interner::starting_with(Vec::new()) }))
}

pub fn constants(options: RingOptions) -> Result<Box<dyn BaseRing>> {
    build(RingOptions { functions: Vec::new(), ..options })
}

impl Differential {
    fn basis(&mut self, monomial: Derivatives) -> Basis {
        Basis(self.monomials.intern(monomial))
    }

    fn symbol_of(&self, derivative: Derivative) -> Expr {
        let function = Expr::name(&self.functions[derivative.function]);
        match derivative.order {
            0 => function,
            1 => Expr::apply(Operator::DERIVATIVE, [function]),
            order => Expr::apply(Operator::DERIVATIVE, [function, Expr::number(order)]),
        }
    }
}

impl BaseRing for Differential {
    fn symbol(&mut self, name: &str) -> Option<Vector> {
        let function = self.functions.iter().position(|function| function == name)?;
        Some(Vector::unit(self.basis(vec![(Derivative { order: 0, function }, 1)])))
    }

    fn multiply(&mut self, f: &Vector, g: &Vector) -> Vector {
        let mut product = Sum::default();
        for (a, s) in f.iter() {
            for (b, t) in g.iter() {
                let monomial = times(&self.monomials[a.0], &self.monomials[b.0]);
                limits::require(Limit::Degree, degree(&monomial) as f64);
                product.push(self.basis(monomial), s * t);
            }
        }
        product.finish()
    }

    fn invert(&mut self, f: &Vector) -> Result<Vector> {
        let scalar = f.multiple_of(&Basis::ONE).ok_or_else(|| {
            let f = Expr::sum(self.terms(f));
            Diagnostic::error(format!("`{f}` has no inverse in the ring `differential`"))
                .caused_by(Cause::NoInverse)
                .hint("only constants divide here; name the quotient as one more function")
        })?;
        Ok(Vector::term(Basis::ONE, scalar.inverse()))
    }

    fn derive(&mut self, f: &Vector) -> Vector {
        let mut derivative = Sum::default();
        for (basis, c) in f.iter() {
            for (monomial, exponent) in derive(&self.monomials[basis.0].clone()) {
                derivative.push(self.basis(monomial), c * &exponent);
            }
        }
        derivative.finish()
    }

    fn split(&mut self, f: &Vector) -> Split {
        let mut pending: BTreeMap<_, _> =
            f.iter().map(|(basis, c)| (self.monomials[basis.0].clone(), c.clone())).collect();
        let (mut integral, mut remainder) = (Sum::default(), Sum::default());
        while let Some((monomial, c)) = pending.pop_last() {
            limits::tick();
            limits::require(Limit::Terms, pending.len() as f64);
            match antiderivative(&monomial) {
                _ if c.is_zero() => {}
                None => remainder.push(self.basis(monomial), c),
                Some((primitive, leading)) => {
                    let c = &c / &leading;
                    for (lower, exponent) in derive(&primitive).skip(1) {
                        *pending.entry(lower).or_insert(Scalar::ZERO) -= &(&c * &exponent);
                    }
                    integral.push(self.basis(primitive), c);
                }
            }
        }
        Split { quasi_integral: integral.finish(), remainder: remainder.finish() }
    }

    fn compare(&self, a: Basis, b: Basis) -> Ordering {
        let (a, b) = (&self.monomials[a.0], &self.monomials[b.0]);
        degree(a).cmp(&degree(b)).then_with(|| a.cmp(b))
    }

    fn terms(&self, f: &Vector) -> Vec<Term> {
        let mut terms: Vec<_> = f.iter().map(|(basis, c)| (&self.monomials[basis.0], c)).collect();
        terms.sort_by(|a, b| degree(b.0).cmp(&degree(a.0)).then_with(|| a.0.cmp(b.0)));
        let term = |(monomial, c): (&Derivatives, _)| {
            let mut factors = monomial.clone();
            factors.sort_by_key(|(u, _)| (u.function, u.order));
            factors.iter().fold(self.names.term(c), |t, &(u, n)| t.with_power(self.symbol_of(u), n))
        };
        terms.into_iter().map(term).collect()
    }

    fn summands(&self, f: &Vector) -> Vec<Summand> {
        let mut terms = f.to_vec();
        terms.sort_by(|a, b| self.compare(b.0, a.0));
        let factor =
            |&(Derivative { function, order }, n)| (Factor::Derivative { function, order }, n);
        let summands = terms.into_iter().map(|(basis, c)| Summand {
            coefficient: Poly::new(vec![c]).into(),
            factors: self.monomials[basis.0].iter().map(factor).collect(),
        });
        summands.collect()
    }

    fn functions(&self) -> Vec<String> {
        self.functions.clone()
    }

    fn only_letter(&mut self) -> Option<Vector> {
        self.functions.is_empty().then(|| Vector::unit(Basis::ONE))
    }

    fn series_fit(&self) -> Result<SeriesFit> {
        let Some(function) = self.functions.first() else { return Ok(SeriesFit::Regular) };
        Err(Diagnostic::error(format!(
            "the ring `differential` does not embed in C((x))[ln x]: `{function}` is a generic function and has no series"
        ))
        .hint("use the closure `free`, or a ring of concrete functions such as `rational`"))
    }

    fn expand(&self, _basis: Basis, _terms: i64) -> Result<SeriesQuotient> {
        self.series_fit()?;
        let one = Series::constant(Scalar::ONE);
        Ok(SeriesQuotient { numerator: one.clone(), denominator: one })
    }
}
