//! The steps of `dsolve`: the factored operator, and the nested integral that inverts it.

use crate::arith::Scalar;
use crate::closure::{Element, Step};
use crate::diagnostic::Result;
use crate::equations::Factor;
use crate::expr::{Comparison, Expr, Node, Operator, Term};
use crate::lang::{Interpreter, Notation};

impl Interpreter {
    fn written_in(&mut self, f: &Element, notation: Notation) -> Expr {
        self.presented(&f.clone().into(), notation)
    }

    /// The product of f and `factor`, where f turns by this angle.
    fn turning(
        &mut self,
        f: &Element,
        angle: &Element,
        factor: Option<Expr>,
        notation: Notation,
    ) -> Result<Term> {
        // In its normal form the phase would be a sum of sines.
        let (exponent, closure) = (angle.scale(&Scalar::i()), self.closure());
        let opposite = closure.logarithms(&-&exponent).expect("an angle has a rational derivative");
        let rest = closure
            .exponential_of_logarithms(&opposite)
            .and_then(|turn| closure.multiply(f, &turn))?;
        let phase = (!angle.is_zero())
            .then(|| Expr::apply(Operator::EXP, [self.written_in(&exponent, Notation::Functions)]));
        let term = match rest.as_base() {
            Some(_) => Term::bracket(self.closure().terms(&rest)),
            None => Term::of(self.written_in(&rest, notation)),
        };
        Ok(term.times(phase).times(factor))
    }

    /// The steps before the result, for one equation that is solved exactly.
    pub(in crate::lang) fn solving_steps(
        &mut self,
        arguments: &[Expr],
        notation: Notation,
    ) -> Result<Vec<Step>> {
        let [given, unknown] = arguments else { return Ok(Vec::new()) };
        let problem = self.read_problem([given, unknown], None)?;
        if problem.equation.is_system {
            return Ok(Vec::new());
        }
        let (system, solution) = self.solve_exactly(&problem)?;
        let (factors, closure) = (&system.blocks[0].inverse.factors, self.closure());

        // y = h₁·(c₁ + ∫h₂·(c₂ + …)) is unwrapped from the outside.
        let (mut rest, mut rate) = (solution.orders[0][0].clone(), Element::zero());
        let (mut rates, mut constants, mut angles) = (Vec::new(), Vec::new(), Vec::new());
        for Factor { h, reciprocal } in factors {
            let slope = closure.derive(h);
            let own = closure.multiply(&slope, reciprocal)?;
            angles.push(
                closure
                    .integrate(&own.map_coefficients(Scalar::imaginary_part))?
                    .without_constant(),
            );
            rate = &rate + &own;
            rates.insert(0, closure.expression(&rate));
            let quotient = closure.multiply(&rest, reciprocal)?;
            constants.push(closure.evaluate(&quotient)?);
            rest = closure.derive(&quotient);
        }
        let total = angles.iter().fold(Element::zero(), |sum, angle| &sum - angle);
        let innermost = (!rest.is_zero()).then(|| self.turning(&rest, &total, None, notation));
        let mut nested = Vec::from_iter(innermost.transpose()?);
        for ((factor, constant), angle) in factors.iter().zip(&constants).zip(&angles).rev() {
            let integral = (!nested.is_empty()).then(|| {
                let integrand = Term::bracket(nested);
                let negative = integrand.negative;
                let integrand = Expr::sum([Term { negative: false, ..integrand }]);
                Term { negative, ..Term::of(Expr::apply(Operator::INTEGRAL, [integrand])) }
            });
            nested = self.closure().terms(constant).into_iter().chain(integral).collect();
            if !nested.is_empty() && factor.h != Scalar::ONE.into() {
                let inner = Some(Expr::sum(nested)).filter(|inner| !inner.is_number("1"));
                nested = vec![self.turning(&factor.h, angle, inner, notation)?];
            }
        }

        let left = Expr::apply(Operator::FACTORED, [Expr::list(rates), unknown.clone()]);
        let right = self.written_in(&*problem.equation.right[0].element()?, notation);
        let factored = Expr::from(Node::Compare(Comparison::Equal, left, right));
        let factored = match given.node() {
            Node::List(items) => Expr::list([&[factored], &items[1..]].concat()),
            _ => factored,
        };
        let factored = Expr::apply(Operator::SOLUTION, [factored, unknown.clone()]);
        Ok(vec![
            Step { rule: "factored operator", expr: factored },
            Step { rule: "nested integral", expr: Expr::sum(nested) },
        ])
    }
}
