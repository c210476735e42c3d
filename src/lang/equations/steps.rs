//! The steps of `dsolve`: the factored operator, and the nested integral that inverts it.

use crate::arith::Scalar;
use crate::closure::{Closure, Element, Step};
use crate::diagnostic::Result;
use crate::equations::Factor;
use crate::expr::{Comparison, Expr, Node, Operator, Term};
use crate::lang::{Interpreter, Notation};

fn angle(factor: &Factor) -> Element {
    factor.exponent.map_coefficients(Scalar::imaginary_part)
}

/// f·exp(−i·`angle`), and that exponential's reciprocal as it is written. In its normal form it
/// would be a sum of sines.
fn without_phase(
    f: &Element,
    angle: &Element,
    closure: &mut Closure,
) -> Result<(Element, Option<Expr>)> {
    let exponent = angle.scale(&Scalar::i());
    let Some(opposite) = (-&exponent).as_base().filter(|g| !g.is_zero()) else {
        return Ok((f.clone(), None));
    };
    let turn = closure.exponential(&opposite)?;
    let phase = Expr::apply(Operator::EXP, [closure.expression(&exponent)]);
    Ok((closure.multiply(f, &turn)?, Some(phase)))
}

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
        let (rest, phase) = without_phase(f, angle, self.closure())?;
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
        let (mut rates, mut constants) = (Vec::new(), Vec::new());
        for Factor { h, reciprocal, .. } in factors {
            let slope = closure.derive(h);
            rate = &rate + &closure.multiply(&slope, reciprocal)?;
            rates.insert(0, closure.expression(&rate));
            let quotient = closure.multiply(&rest, reciprocal)?;
            constants.push(closure.evaluate(&quotient)?);
            rest = closure.derive(&quotient);
        }
        let total = factors.iter().fold(Element::zero(), |sum, factor| &sum - &angle(factor));
        let innermost = (!rest.is_zero()).then(|| self.turning(&rest, &total, None, notation));
        let mut nested = Vec::from_iter(innermost.transpose()?);
        for (factor, constant) in factors.iter().zip(&constants).rev() {
            let integral = (!nested.is_empty()).then(|| {
                let integrand = Term::bracket(nested);
                let negative = integrand.negative;
                let integrand = Expr::sum([Term { negative: false, ..integrand }]);
                Term { negative, ..Term::of(Expr::apply(Operator::INTEGRAL, [integrand])) }
            });
            nested = self.closure().terms(constant).into_iter().chain(integral).collect();
            if !nested.is_empty() && factor.h != Scalar::ONE.into() {
                let inner = Some(Expr::sum(nested)).filter(|inner| !inner.is_number("1"));
                nested = vec![self.turning(&factor.h, &angle(factor), inner, notation)?];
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
