//! Builds expressions as a mathematician writes them: no factor 1, no exponent 1, signs in front.

use num_rational::BigRational;
use num_traits::{One, Signed};
use smallvec::{SmallVec, smallvec};

use super::{Expr, Node, Operator};
use crate::arith::{Poly, Scalar};

/// A summand: ± (numerator / denominator) · trailing factors.
#[derive(Clone, Debug, Default)]
pub struct Term {
    pub negative: bool,
    pub numerator: Factors,
    pub denominator: Factors,
    pub trailing: Factors,
}

type Factors = SmallVec<[Expr; 2]>;

impl Term {
    pub fn of(expr: Expr) -> Term {
        Term { trailing: smallvec![expr], ..Term::default() }
    }

    fn rational(number: &BigRational) -> Term {
        let digits = |n: &num_bigint::BigInt| {
            let n = n.magnitude();
            if n.is_one() { Factors::new() } else { smallvec![Expr::number(n)] }
        };
        Term {
            negative: number.is_negative(),
            numerator: digits(number.numer()),
            denominator: digits(number.denom()),
            trailing: Factors::new(),
        }
    }

    /// A nonzero sum as one term, bracketed if need be, and then with a leading minus pulled out.
    pub fn bracket(mut terms: Vec<Term>) -> Term {
        if terms.len() == 1 {
            return terms.remove(0);
        }
        let negative = terms.first().is_some_and(|first| first.negative);
        terms.iter_mut().for_each(|term| term.negative ^= negative);
        Term { negative, numerator: smallvec![Expr::sum(terms)], ..Term::default() }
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

    fn magnitude(mut self) -> Expr {
        let count = self.numerator.len() + self.trailing.len();
        if count <= 1 && self.denominator.is_empty() {
            return self.numerator.pop().or(self.trailing.pop()).unwrap_or_else(|| Expr::number(1));
        }
        let mut factors = Vec::with_capacity(count + 2 * self.denominator.len().min(1));
        factors.extend(self.numerator.into_iter().map(|factor| (false, factor)));
        if !self.denominator.is_empty() {
            if factors.is_empty() {
                factors.push((false, Expr::number(1)));
            }
            factors
                .push((true, Term { numerator: self.denominator, ..Term::default() }.magnitude()));
        }
        factors.extend(self.trailing.into_iter().map(|factor| (false, factor)));
        Node::Product(factors).into()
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

    pub fn apply(operator: Operator, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        Node::Apply(operator, arguments.into_iter().collect()).into()
    }

    pub fn constant(operator: Operator) -> Expr {
        Node::Constant(operator).into()
    }

    pub fn list(items: impl IntoIterator<Item = Expr>) -> Expr {
        Node::List(items.into_iter().collect()).into()
    }

    pub fn pow(self, exponent: i64) -> Expr {
        if exponent == 1 { self } else { Node::Power(self, Expr::integer(exponent)).into() }
    }

    pub fn product(factors: Vec<Expr>) -> Expr {
        Term { numerator: factors.into(), ..Term::default() }.magnitude()
    }

    /// The sum of `terms`. A term that is itself a sum loses its brackets.
    pub fn sum(terms: impl IntoIterator<Item = Term>) -> Expr {
        let terms = terms.into_iter();
        let mut summands = Vec::with_capacity(terms.size_hint().0);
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
    x: Expr,
}

impl Names {
    pub fn new(variable: &str, parameters: &[String]) -> Names {
        Names { variable: variable.into(), parameters: parameters.into(), x: Expr::name(variable) }
    }

    pub fn x(&self) -> Expr {
        self.x.clone()
    }

    /// A nonzero scalar, factored.
    pub fn term(&self, scalar: &Scalar) -> Term {
        if let Some(n) = scalar.to_i64() {
            let numerator = if n.unsigned_abs() == 1 {
                smallvec![]
            } else {
                smallvec![Expr::number(n.unsigned_abs())]
            };
            return Term { negative: n < 0, numerator, ..Term::default() };
        }
        if let Some((numerator, denominator)) = scalar.to_small_ratio() {
            let term = self.term(&numerator.into());
            return Term { denominator: smallvec![Expr::number(denominator)], ..term };
        }
        if scalar.has_symbols() {
            return self.extended_term(scalar);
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
