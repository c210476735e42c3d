//! Builds expressions as a mathematician writes them: no factor 1, no exponent 1, signs in front.

use num_rational::BigRational;
use num_traits::{One, Signed};

use super::{Expr, Node};
use crate::arith::{Poly, Scalar};

/// A summand: ± (numerator / denominator) · trailing factors.
#[derive(Clone, Debug, Default)]
pub struct Term {
    pub negative: bool,
    pub numerator: Vec<Expr>,
    pub denominator: Vec<Expr>,
    pub trailing: Vec<Expr>,
}

impl Term {
    pub fn of(expr: Expr) -> Term {
        Term { trailing: vec![expr], ..Term::default() }
    }

    fn rational(number: &BigRational) -> Term {
        let digits = |n: &num_bigint::BigInt| {
            let n = n.magnitude();
            if n.is_one() { Vec::new() } else { vec![Expr::number(n)] }
        };
        Term {
            negative: number.is_negative(),
            numerator: digits(number.numer()),
            denominator: digits(number.denom()),
            trailing: Vec::new(),
        }
    }

    /// A nonzero sum as one term, bracketed if need be, and then with a leading minus pulled out.
    pub fn bracket(mut terms: Vec<Term>) -> Term {
        if terms.len() == 1 {
            return terms.remove(0);
        }
        let negative = terms.first().is_some_and(|first| first.negative);
        terms.iter_mut().for_each(|term| term.negative ^= negative);
        Term { negative, numerator: vec![Expr::sum(terms)], ..Term::default() }
    }

    pub fn negated(mut self) -> Term {
        self.negative = !self.negative;
        self
    }

    pub fn times(mut self, factors: impl IntoIterator<Item = Expr>) -> Term {
        self.trailing.extend(factors);
        self
    }

    /// Multiplies the numerator or the denominator by a power.
    pub fn with_power(mut self, base: Expr, exponent: i64) -> Term {
        let side = if exponent > 0 { &mut self.numerator } else { &mut self.denominator };
        if exponent != 0 {
            side.push(base.pow(exponent.abs()));
        }
        self
    }

    fn magnitude(self) -> Expr {
        let mut factors: Vec<_> =
            self.numerator.into_iter().map(|factor| (false, factor)).collect();
        if !self.denominator.is_empty() {
            if factors.is_empty() {
                factors.push((false, Expr::number(1)));
            }
            factors.push((true, Expr::product(self.denominator)));
        }
        factors.extend(self.trailing.into_iter().map(|factor| (false, factor)));
        match factors.len() {
            0 => Expr::number(1),
            1 => factors.remove(0).1,
            _ => Node::Product(factors).into(),
        }
    }
}

impl Expr {
    pub fn number(digits: impl ToString) -> Expr {
        Node::Number(digits.to_string()).into()
    }

    pub fn integer(n: i64) -> Expr {
        let magnitude = Expr::number(n.unsigned_abs());
        if n < 0 { Node::Sum(vec![(true, magnitude)]).into() } else { magnitude }
    }

    pub fn name(name: &str) -> Expr {
        Node::Name(name.into()).into()
    }

    pub fn call(name: &str, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        Node::Call(name.into(), arguments.into_iter().collect()).into()
    }

    pub fn list(items: impl IntoIterator<Item = Expr>) -> Expr {
        Node::List(items.into_iter().collect()).into()
    }

    pub fn pow(self, exponent: i64) -> Expr {
        if exponent == 1 { self } else { Node::Power(self, Expr::integer(exponent)).into() }
    }

    pub fn product(factors: Vec<Expr>) -> Expr {
        Term { numerator: factors, ..Term::default() }.magnitude()
    }

    /// The sum of `terms`. A term that is itself a sum loses its brackets.
    pub fn sum(terms: impl IntoIterator<Item = Term>) -> Expr {
        let mut summands = Vec::new();
        for term in terms {
            let (negative, magnitude) = (term.negative, term.magnitude());
            match magnitude.node() {
                Node::Sum(inner) => {
                    summands.extend(inner.iter().map(|i| (i.0 ^ negative, i.1.clone())))
                }
                _ if magnitude.is_number("0") => {}
                _ => summands.push((negative, magnitude)),
            }
        }
        match &summands[..] {
            [] => Expr::number(0),
            [(false, only)] => only.clone(),
            _ => Node::Sum(summands).into(),
        }
    }
}

/// What the variable and the parameters are called.
#[derive(Clone, Debug)]
pub struct Names {
    pub variable: String,
    pub parameters: Vec<String>,
}

impl Names {
    pub fn x(&self) -> Expr {
        Expr::name(&self.variable)
    }

    /// A nonzero scalar, factored.
    pub fn term(&self, scalar: &Scalar) -> Term {
        if let Some(n) = scalar.to_i64() {
            let numerator = if n.abs() == 1 { vec![] } else { vec![Expr::number(n.abs())] };
            return Term { negative: n < 0, numerator, ..Term::default() };
        }
        let (number, factors) = scalar.factor();
        factors.iter().fold(Term::rational(&number), |term, (factor, exponent)| {
            let monomials = factor.monomials().into_iter().map(|(coefficient, powers)| {
                powers.iter().fold(Term::rational(&coefficient), |term, &(index, exponent)| {
                    term.with_power(Expr::name(&self.parameters[index]), exponent.into())
                })
            });
            term.with_power(Expr::sum(monomials), *exponent)
        })
    }

    pub fn scalar(&self, scalar: &Scalar) -> Expr {
        Expr::sum((!scalar.is_zero()).then(|| self.term(scalar)))
    }

    /// The terms of polynomial · x^shift, by descending degree.
    pub fn polynomial(&self, polynomial: &Poly, shift: i64) -> Vec<Term> {
        let terms =
            polynomial.coefficients().iter().enumerate().rev().filter(|(_, c)| !c.is_zero());
        terms.map(|(k, c)| self.term(c).with_power(self.x(), k as i64 + shift)).collect()
    }

    /// numerator / ∏ factor^exponent as one fraction of polynomials with integer coefficients.
    pub fn fraction(&self, numerator: &Poly, denominator: &[(Poly, usize)]) -> Term {
        let valuation = numerator.coefficients().iter().take_while(|c| c.is_zero()).count();
        let (mut content, rest) =
            Poly::new(numerator.coefficients()[valuation..].to_vec()).primitive();
        let mut powers = vec![(self.x(), valuation as i64)];
        if rest.degree() > 0 {
            powers.push((Expr::sum(self.polynomial(&rest, 0)), 1));
        }
        for (factor, exponent) in denominator {
            let (scale, primitive) = factor.primitive();
            if !scale.is_one() {
                content = &content / &scale.pow(*exponent as u64);
            }
            powers.push((Expr::sum(self.polynomial(&primitive, 0)), -(*exponent as i64)));
        }
        let term = self.term(&content);
        powers.into_iter().fold(term, |term, (base, exponent)| term.with_power(base, exponent))
    }
}
