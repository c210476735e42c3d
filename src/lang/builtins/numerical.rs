//! Numerical values and plots.

use std::rc::Rc;

use num_rational::BigRational;
use num_traits::Signed;

use super::{Builtin, Call, Role, natural};
use crate::arith::Scalar;
use crate::closure::{Closure, Element};
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::{Clause, Expr, Node, Operator};
use crate::lang::{Decimal, Figure, Interpreter, Value};
use crate::maps::Point;
use crate::numeric::{self, Approximation, Failure, Function, Side};
use crate::rings::Quotient;

pub const TABLE: &[Builtin] = &[
    Builtin {
        operator: Operator::APPROXIMATION,
        role: Role::Calculus,
        arity: 1..=4,
        usage: "`N(constant)`, `N(constant, digits)`, `N(f, x0)`, `N(f, x0, digits)`",
        summary: "The digits of a constant, or of the value or the limit of f at a point: 15 unless said. A last argument `\"above\"` or `\"below\"` says how singularities on the way from 0 are passed.",
        example: ("", "N(Li(2, x), 1, 10) == 1.644934067 and N(pi) == 3.14159265358979"),
        run: value_at,
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::PLOT,
        arity: 3..=3,
        usage: "`plot(list, from, to)`",
        summary: "A figure of one element or a list of them.",
        example: ("--closure internal", "plot(ln(x), 0, 2) == plot([I(1/x)], 0, 2)"),
        run: plot,
        ..Builtin::RESERVED
    },
];

const DEFAULT_DIGITS: usize = 15;
const NARROWEST_RANGE: i32 = 1000;

fn point(value: &Value) -> Result<BigRational> {
    value.number()?.to_rational().ok_or_else(|| {
        Diagnostic::error("a point must be a rational number").hint("give the parameter a value")
    })
}

fn function(closure: &Closure, f: &Element) -> Result<Function> {
    let terms = closure.rational_terms(f).ok_or_else(|| {
        Diagnostic::error("only nested integrals of rational functions have numerical values")
            .hint("`series` gives the expansion at 0 in the other rings")
    })?;
    let is_numerical = |q: &Quotient| {
        let mut polynomials = q.denominator.iter().map(|factor| &factor.0).chain([&q.numerator]);
        polynomials.all(|p| p.coefficients().iter().all(Scalar::is_rational))
    };
    let mut function = Function { letters: Vec::new(), terms: Vec::new() };
    for (factor, letters) in terms {
        if !letters.iter().chain([&factor]).all(is_numerical) {
            return Err(Diagnostic::error("a parameter has no numerical value")
                .hint("give it one with `subs`"));
        }
        let mut word = Vec::new();
        for Quotient { numerator, denominator } in letters {
            let Some((pole, _)) = denominator.into_iter().next() else {
                return Err(Diagnostic::error("this ring has no variable")
                    .hint("choose the ring `rational`"));
            };
            let power = numerator.degree();
            let known = function
                .letters
                .iter()
                .position(|letter| letter.power == power && letter.pole == pole);
            word.push(known.unwrap_or(function.letters.len()));
            function.letters.extend(known.is_none().then_some(numeric::Letter { power, pole }));
        }
        function.terms.push(numeric::Term {
            numerator: factor.numerator,
            denominator: factor.denominator,
            word,
        });
    }
    Ok(function)
}

fn explain(closure: &Closure, failure: Failure) -> Diagnostic {
    let x = &closure.names.variable;
    match failure {
        Failure::Diverges => Diagnostic::error("the function diverges at this point").hint("subtract its singular part, or take another point"),
        Failure::NeedsSide { pole, near } => {
            let pole = Expr::sum(closure.names.polynomial(&pole.primitive().1, 0));
            Diagnostic::error(format!("the way from 0 passes the singularity at {x} = {near}, a root of `{pole}`"))
                .hint("say on which side, with a fourth argument \"above\" or \"below\"")
        }
        Failure::NotReal { curve, near } => {
            Diagnostic::error(format!("function {} is not real in this range, which lies beyond its singularity at {x} = {near}", curve + 1))
                .hint("plot it on the near side of that point")
        }
    }
}

fn value_at(call: &mut Call) -> Result<Value> {
    let side = call.take_side()?;
    let f = call.interpreter.evaluate_bound(&call.arguments[0])?;
    let is_constant = f.value.all_entries(&|entry| entry.element().is_ok_and(|f| f.is_constant()));
    let has_point = call.arguments.len() > 2 || call.arguments.len() == 2 && !is_constant;
    if call.arguments.len() > 3 {
        return Err(call.wrong_count());
    } else if !has_point && !is_constant {
        let error = f.value.element().err().unwrap_or_else(|| {
            Diagnostic::error("a function has digits only at a point").hint("as in `N(f, 1/2)`")
        });
        return Err(call.blame(0, error));
    }
    let at = if has_point { call.get(1, Value::point)? } else { Point::Finite(Scalar::ZERO) };
    let digits = call.optional(1 + usize::from(has_point), |digits| {
        let error = || Diagnostic::error("a value needs at least one digit").hint("for example 20");
        Some(natural(digits)?).filter(|&digits| digits > 0).ok_or_else(error)
    });
    let digits = digits?.unwrap_or(DEFAULT_DIGITS);
    if let (None, Ok(approach)) = (side, Interpreter::from_origin(at.clone())) {
        call.interpreter.require_no_break(f.breaks.iter().filter(|own| own.is_jump), &approach)?;
    }
    f.value
        .map_entries(&mut |entry| entry.element().map(|_| entry.clone()))
        .map_err(|error| call.blame(0, error))?;
    call.interpreter.with_function(&f.value, |this, f| {
        f.map_entries(&mut |f| {
            Ok(Value::Decimal(Rc::new(Decimal(approximate(this, f, &at, digits, side)?))))
        })
    })
}

fn approximate(
    interpreter: &mut Interpreter,
    f: &Value,
    at: &Point,
    digits: usize,
    side: Option<Side>,
) -> Result<Approximation> {
    let (element, closure) = (f.element()?, interpreter.closure());
    let has_symbols = closure
        .anatomy(&element)
        .quotients()
        .any(|q| q.numerator.has_symbols() || q.denominator.iter().any(|p| p.0.has_symbols()));
    if let (Point::Finite(at), false) = (at, has_symbols || element.is_constant())
        && let Some(at) = at.to_rational()
    {
        return numeric::evaluate(&function(closure, &element)?, &at, digits, side)
            .map_err(|failure| explain(closure, failure));
    }
    let value = interpreter
        .compose(&interpreter.bind_value(f.clone()), &at.clone().into(), side)?
        .number()?;
    numeric::approximate(&value, digits).ok_or_else(|| {
        Diagnostic::error("a parameter has no numerical value").hint("give it one with `subs`")
    })
}

/// The items of a comprehension as written, with the values of its loop variables put in.
fn instances(call: &mut Call, item: &Expr, clauses: &[Clause]) -> Result<Vec<Expr>> {
    fn replaced(expr: &Expr, names: &[&str], values: &[Expr]) -> Expr {
        match names.iter().rposition(|name| expr.is_name(name)) {
            Some(i) => values[i].clone(),
            None => expr.with_operands(
                expr.operands().iter().map(|operand| replaced(operand, names, values)).collect(),
            ),
        }
    }
    let names: Vec<_> = clauses.iter().filter_map(Clause::variable).collect();
    let tuples =
        Node::Comprehension(Expr::list(names.iter().map(|name| Expr::name(name))), clauses.into());
    let tuples = call.interpreter.evaluate(&tuples.into())?.expression(call.closure()).operands();
    let values = call.value(0)?.expression(call.closure()).operands();
    // An index or an inner loop may hide a variable from `replaced`, and then the value has to do.
    let instances =
        tuples.iter().map(|tuple| replaced(item, &names, &tuple.operands())).zip(values);
    Ok(instances
        .map(|(instance, value)| if instance.to_string().contains('[') { value } else { instance })
        .collect())
}

fn plot(call: &mut Call) -> Result<Value> {
    let (functions, legends) = match (call.value(0)?, call.arguments[0].node()) {
        (list @ Value::List(_), Node::List(written)) => (list, written.clone()),
        (list @ Value::List(_), Node::Comprehension(item, clauses)) => {
            (list, instances(call, item, clauses)?)
        }
        (list @ Value::List(_), _) => (list.clone(), list.expression(call.closure()).operands()),
        (only, _) => ([only].into_iter().collect(), vec![call.arguments[0].clone()]),
    };
    let (from, to) = (call.get(1, point)?, call.get(2, point)?);
    if from >= to || legends.is_empty() {
        return Err(Diagnostic::error("there is nothing to plot")
            .hint("give a function and an ascending range, as in `plot([Li(2, x)], 0, 1)`"));
    }
    if (&to - &from) * BigRational::from_integer(NARROWEST_RANGE.into()) < to.abs().max(from.abs())
    {
        return Err(Diagnostic::error("this range is too narrow for pgfplots to draw")
            .hint(format!("make it at least 1/{NARROWEST_RANGE} of its distance from 0")));
    }
    let plot = call.interpreter.with_function(&functions, |this, functions| {
        let (functions, closure) = (functions.list()?, this.closure());
        let curves = functions.iter().map(|f| function(closure, &*f.element()?));
        numeric::plot(&curves.collect::<Result<Vec<_>>>()?, &from, &to)
            .map_err(|failure| explain(closure, failure))
    })?;
    Ok(Value::Figure(Rc::new(Figure {
        functions,
        legends,
        from: from.into(),
        to: to.into(),
        plot,
    })))
}
