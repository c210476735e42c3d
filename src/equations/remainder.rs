//! What is left of an operator that does not split, and the error that says so.

use super::exponents::Doubt;
use super::operator::LinearOperator;
use crate::arith::{Poly, Scalar};
use crate::closure::Closure;
use crate::diagnostic::{Cause, Diagnostic};
use crate::expr::{Expr, Operator, Term};

/// A left factor that has no hyperexponential solution, unless there is a doubt.
pub struct Remainder {
    pub operator: LinearOperator,
    pub doubt: Option<Doubt>,
}

impl Remainder {
    /// `is_whole` says that it is the equation that the user gave.
    pub fn error(&self, unknown: &str, is_whole: bool, closure: &Closure) -> Diagnostic {
        let names = &closure.names;
        let content = Poly::new(self.operator.0.iter().map(|a| a.primitive().0).collect());
        let scale = content.primitive().0.inverse();
        let term = |(k, a): (usize, &Poly)| {
            let arguments =
                [Expr::name(unknown)].into_iter().chain((k > 1).then(|| Expr::number(k)));
            let derivative = match k {
                0 => Expr::name(unknown),
                _ => Expr::apply(Operator::DERIVATIVE, arguments),
            };
            Term::bracket(names.polynomial(&a.scale(&scale), 0)).times([derivative])
        };
        let terms = self.operator.0.iter().enumerate().rev().filter(|term| !term.1.is_zero());
        let operator = Expr::sum(terms.map(term));
        let subject = match is_whole {
            true => format!("`{operator} == 0`"),
            false => format!("the equation `{operator} == 0`, to which this one reduces,"),
        };
        let written = |p: &Poly| Expr::sum(names.polynomial(&p.primitive().1, 0));
        let generic = self.operator.0.iter().flat_map(Poly::coefficients);
        let has_parameters = generic.flat_map(Scalar::parameters).next().is_some();
        let (reason, hint) = match &self.doubt {
            None => {
                let message = format!(
                    "not all solutions are nested integrals: {subject} has no hyperexponential solution"
                );
                return Diagnostic::error(message).hint(match has_parameters {
                    true => "parameters are generic here; for special values, put them into the equation",
                    false => "`dsolve` needs an operator that splits into factors of first order",
                });
            }
            Some(Doubt::Exponent(p)) => (
                format!("its exponents are the roots of `{}`, which are not known", written(p)),
                match has_parameters {
                    true => "a parameter has no root: write it as a power, such as `k^2`",
                    false => {
                        "exponents are made of roots of rational numbers, and square roots of their sums"
                    }
                },
            ),
            Some(Doubt::Place(p)) => (
                format!(
                    "one may differ between the roots of `{}`, which are not known",
                    written(p)
                ),
                "roots are known if they are sums of roots of rationals",
            ),
        };
        Diagnostic::error(format!("found no solution of {subject} in the ring: {reason}"))
            .hint(hint)
            .caused_by(Cause::NotInRing)
    }
}
