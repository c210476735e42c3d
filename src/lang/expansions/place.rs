//! Where a series is taken, and how its local variable is written.

use crate::arith::Scalar;
use crate::expr::{Expr, Names, Node, Operator, Term};
use crate::maps::{Approach, Point};
use crate::series::Power;

#[derive(Clone, Debug, PartialEq)]
pub enum Place {
    /// In the variable.
    Variable(Approach),
    /// In the parameter with this index, from above this value.
    Parameter(usize, Scalar),
}

impl Place {
    pub const ORIGIN: Place = Place::Variable(Approach::ORIGIN);

    pub fn depends_on(&self, parameter: usize) -> bool {
        match self {
            Place::Parameter(own, _) if *own == parameter => true,
            _ => self.centre().is_some_and(|centre| centre.parameters().contains(&parameter)),
        }
    }

    /// Nothing at infinity.
    fn centre(&self) -> Option<&Scalar> {
        match self {
            Place::Variable(Approach { point: Point::Finite(centre), .. })
            | Place::Parameter(_, centre) => Some(centre),
            Place::Variable(_) => None,
        }
    }

    /// Whether the local variable is −(x − a) or −1/x.
    fn is_reflected(&self) -> bool {
        match self {
            Place::Variable(approach) => approach.is_below == self.centre().is_some(),
            Place::Parameter(..) => false,
        }
    }

    /// The power of the local variable that is written with this exponent, and the reverse.
    pub fn orient(&self, exponent: i64) -> i64 {
        if self.centre().is_some() { exponent } else { -exponent }
    }

    /// What turns a coefficient into that of (x − a)ᵏ·ln|x − a|ⁿ or x⁻ᵏ·ln|x|ⁿ.
    /// A fractional power is that of the distance, and has no sign.
    pub fn sign(&self, (k, n): Power) -> Scalar {
        let k = k.integer().unwrap_or(0);
        let flips =
            i64::from(self.is_reflected()) * k + i64::from(self.centre().is_none()) * i64::from(n);
        Scalar::from(if flips % 2 == 0 { 1_i64 } else { -1 })
    }

    /// x − a, or its negative.
    fn difference(&self, is_negated: bool, names: &Names) -> Expr {
        let variable = match self {
            Place::Variable(_) => names.x(),
            Place::Parameter(index, _) => Expr::name(&names.parameters[*index]),
        };
        let centre = self.centre().filter(|centre| !centre.is_zero()).map(|c| names.term(c));
        match is_negated {
            false => Expr::sum([Term::of(variable)].into_iter().chain(centre.map(Term::negated))),
            true => Expr::sum(centre.into_iter().chain([Term::of(variable).negated()])),
        }
    }

    fn logarithm(&self, names: &Names) -> Expr {
        Expr::apply(Operator::LN, [self.difference(self.is_reflected(), names)])
    }

    /// `frequency` times the logarithm of the local variable, if that is written without a minus.
    pub fn angle(&self, frequency: &Scalar, names: &Names) -> Option<Expr> {
        let factor = Some(frequency * &self.orient(1).into()).filter(|c| !c.is_negative())?;
        Some(Expr::sum([names.term(&factor).with_power(self.logarithm(names), 1)]))
    }

    pub fn times_power(&self, term: Term, (k, n): Power, names: &Names) -> Term {
        let logarithm = (n > 0).then(|| self.logarithm(names).pow(n.into()));
        let base = self.difference(self.is_reflected() && k.integer().is_none(), names);
        names.times_power(term, base, &(&k.value() * &self.orient(1).into())).times(logarithm)
    }

    pub fn order(&self, precision: i64, names: &Names) -> Expr {
        let base = self.difference(false, names);
        let power = match self.orient(precision) {
            0 => Node::Power(base, Expr::number(0)).into(),
            n if n > 0 || self.centre().is_some() => base.pow(n),
            n => Expr::sum([Term::default().with_power(base, n)]),
        };
        let infinity =
            Term { negative: self.is_reflected(), ..Term::of(Expr::constant(Operator::INFINITY)) };
        let point = self.centre().is_none().then(|| Expr::sum([infinity]));
        Expr::apply(Operator::ORDER, [power].into_iter().chain(point))
    }
}
