//! The steps of a definite integral: the antiderivative, its values at the ends, the reduction.

use super::{Bound, Integral};
use crate::closure::{Anatomy, Element, Step};
use crate::diagnostic::Result;
use crate::expr::{Expr, Operator, Term};
use crate::lang::{Interpreter, Value};
use crate::maps::{Approach, Images, Point};

impl Interpreter {
    /// The steps before the result, for a range that is integrated in one piece from a number.
    pub(in crate::lang) fn definite_steps(
        &mut self,
        integral: &Integral,
        from: &Bound,
        to: &Bound,
    ) -> Result<Vec<Step>> {
        let (Bound::Constant(a @ Point::Finite(_)), Bound::Constant(b), None) =
            (from, to, integral.side)
        else {
            return Ok(Vec::new());
        };
        let start = Approach { point: a.clone(), is_below: b.compare(a)?.is_lt() };
        let end = start.distance(b);
        let stretch = super::interior::Stretch { end: end.clone(), overshoots: false };
        self.at_point(integral.reading(&start), |this| {
            let (integrand, breaks) = this.read(integral.integrand)?;
            let Ok(f) = integrand.element() else { return Ok(Vec::new()) };
            if a == b || this.inspect(&[(*f).clone()], &breaks, &stretch, &start)?.is_some() {
                return Ok(Vec::new());
            }
            let antiderivative = this.antiderivative(&f, &start, true)?;
            let (zero, upper) =
                (Expr::number(0), Value::from(end.clone()).expression(this.closure()));
            let closure = this.closure();
            let (integrand, written) =
                (closure.derive(&antiderivative), closure.expression(&antiderivative));
            let moved = Expr::apply(
                Operator::INTEGRAL,
                [closure.expression(&integrand), zero.clone(), upper.clone()],
            );
            let [last, first] = [&upper, &zero]
                .map(|end| Term::of(Expr::apply(Operator::LIMIT, [written.clone(), end.clone()])));
            let mut steps = Vec::from_iter(
                (start != Approach::ORIGIN)
                    .then_some(Step { rule: "change of variable", expr: moved }),
            );
            steps.push(Step { rule: "antiderivative", expr: Expr::sum([last, first.negated()]) });
            steps.push(Step {
                rule: "values at the ends",
                expr: this.unreduced_value(&antiderivative, &end, &upper)?,
            });
            Ok(steps)
        })
    }

    /// The constant term of f at `end`, word by word.
    fn unreduced_value(&mut self, f: &Element, end: &Point, written: &Expr) -> Result<Expr> {
        let closure = self.closure();
        let (anatomy, identity) = (closure.anatomy(f), Images::identity(closure));
        let mut terms = Vec::new();
        for part in &anatomy.parts {
            let whole = identity
                .apply(&Anatomy { parts: vec![part.clone()], ..anatomy.clone() }, closure)?;
            let evaluated = |f: Expr| Expr::apply(Operator::EVALUATION, [f, written.clone()]);
            let value = part.factor[0]
                .coefficient
                .finite_value(end.finite())
                .filter(|_| part.factor.iter().all(|summand| summand.factors.is_empty()));
            let letters = part.word.iter().map(|&letter| &anatomy.letters[usize::from(letter)]);
            let pole = |letter: &crate::closure::Shape| match &letter[0].coefficient.denominator[..]
            {
                [(p, 1)] if p.degree() == 1 && letter[0].factors.is_empty() => {
                    Some(-&p.coefficient(0))
                }
                _ => None,
            };
            let poles = letters.clone().map(pole).collect::<Option<Vec<_>>>();
            terms.push(match (value, poles, end) {
                (None, ..) => Term::of(evaluated(closure.expression(&whole))),
                (Some(value), ..) if value.is_zero() => continue,
                (Some(value), ..) if part.word.is_empty() => closure.names.term(&value),
                (Some(value), Some(poles), Point::Finite(end)) if poles[0] != *end => {
                    let poles = Expr::list(poles.iter().map(|pole| closure.names.scalar(pole)));
                    closure
                        .names
                        .term(&value)
                        .times([Expr::apply(Operator::G, [poles, written.clone()])])
                }
                (Some(value), ..) => {
                    let letters = letters.map(|letter| {
                        identity
                            .apply(&letter.clone().into(), closure)
                            .map(|f| closure.expression(&f))
                    });
                    let nested =
                        Expr::apply(Operator::NESTED, letters.collect::<Result<Vec<_>>>()?);
                    closure.names.term(&value).times([evaluated(nested)])
                }
            });
        }
        Ok(Expr::sum(terms))
    }
}
