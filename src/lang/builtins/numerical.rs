//! Numerical values and plots.

use std::rc::Rc;

use num_rational::BigRational;
use num_traits::Signed;

use super::{Builtin, Call, Role, natural, zeta};
use crate::arith::{Poly, Scalar};
use crate::closure::{Closure, Element};
use crate::diagnostic::{Cause, Diagnostic, Result, within};
use crate::expr::{Clause, Expr, Node, Operator};
use crate::lang::points::divergent_term;
use crate::lang::{Decimal, Figure, Interpreter, Value};
use crate::limits;
use crate::maps::{Arrival, Ending, Numbers, Point, ending, real_factors};
use crate::numeric::{self, Approximation, Failure, Function, Graph, Part, Pointwise, Side};
use crate::rings::{Quotient, Summand};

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

fn parameter() -> Diagnostic {
    Diagnostic::error("a parameter has no numerical value").hint("give it one with `subs`")
}

fn irrational_pole() -> Diagnostic {
    Diagnostic::error("a denominator that holds a constant such as π cannot be drawn")
        .hint("put a rational number in its place")
}

fn undecided() -> Diagnostic {
    Diagnostic::error("this has no digits, since a divisor in it cannot be told from 0")
        .hint("it may be 0 by a relation that is not known")
        .caused_by(Cause::Undecided)
}

/// An end of a range, and a rational number that is as good for drawing.
fn end(value: &Value) -> Result<(Scalar, BigRational)> {
    let end = value.number()?;
    let rounded =
        || Decimal(numeric::approximate(&end, DEFAULT_DIGITS)?).interval()?.0.to_rational();
    let near = end.to_rational().or_else(rounded).ok_or_else(|| match end.is_real() {
        true => parameter(),
        false => Diagnostic::error("a range must be real"),
    })?;
    Ok((end, near))
}

fn function(closure: &Closure, f: &Element) -> Result<Function> {
    let terms = closure.rational_terms(f).ok_or_else(|| {
        Diagnostic::error("this is no function of the variable")
            .hint("a sequence has values only at integers, and a generic function has none")
    })?;
    let mut function = Function { letters: Vec::new(), terms: Vec::new() };
    for (factor, letters) in terms {
        let poles = letters.iter().chain([&factor]).flat_map(|q| &q.denominator);
        let poles: Vec<_> = poles.flat_map(|pole| pole.0.coefficients()).collect();
        let mut all = poles.iter().copied().chain(factor.numerator.coefficients());
        if all.any(|c| !c.parameters().is_empty()) {
            return Err(parameter());
        } else if !poles.into_iter().all(Scalar::is_rational) {
            return Err(irrational_pole());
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

/// An element as `plot` needs it. One that is not rational is drawn from its exact values.
fn graph(closure: &mut Closure, f: &Element) -> Result<Graph> {
    let (anatomy, names) = (closure.anatomy(f), closure.names.clone());
    if anatomy.is_rational() || closure.ring.series_fit().is_err() {
        return function(closure, f).map(Graph::Rational);
    } else if !anatomy.parameters().is_empty() {
        return Err(parameter());
    }
    let poles_of =
        |quotient: &Quotient| Vec::from_iter(quotient.denominator.iter().map(|p| p.0.clone()));
    let poles: Vec<_> =
        anatomy.factors().flatten().flat_map(Summand::quotients).flat_map(poles_of).collect();
    let bases = anatomy.summands().flat_map(Summand::bases).flat_map(real_factors);
    let letters = anatomy.letters.iter().flatten().flat_map(Summand::quotients).flat_map(poles_of);
    let is_branched = closure.is_branched(f)?;
    let branches: Vec<_> =
        bases.chain(letters).filter(|p| is_branched || !p.coefficient(0).is_zero()).collect();
    if !poles.iter().chain(&branches).flat_map(Poly::coefficients).all(Scalar::is_rational) {
        return Err(irrational_pole());
    }
    let is_real = f.is_real();
    let value = move |x: &Scalar| {
        let mut numbers = Numbers::default();
        numbers.periods.is_for_digits = true;
        let scale = Scalar::from(if x.is_negative() || x.is_zero() { 1_i64 } else { -1 });
        let arrival = Arrival { point: Some(x.clone()), scale };
        let Ending { series, runaway, .. } =
            ending(&anatomy, (&arrival, Some(Side::Above)), &mut numbers, &names).ok()?;
        (runaway.is_none() && divergent_term(&series).ok()?.is_none()).then_some(())?;
        series.coefficient(0, 0).ok()
    };
    Ok(Graph::Pointwise(Pointwise { branches, poles, is_real, value: Box::new(value) }))
}

fn explain(closure: &Closure, failure: Failure) -> Diagnostic {
    let x = &closure.names.variable;
    match failure {
        Failure::Diverges => Diagnostic::error("the function diverges at this point").hint("subtract its singular part, or take another point"),
        Failure::Undecided => undecided(),
        Failure::Complex { curve } => Diagnostic::error(format!("function {} is not real", curve + 1)).hint("plot `Re` or `Im` of it"),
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
    let outer = std::mem::replace(&mut call.interpreter.numbers.periods.is_for_digits, true);
    let value = within(limits::current(), || digits_of(call));
    call.interpreter.numbers.periods.is_for_digits = outer;
    value
}

fn digits_of(call: &mut Call) -> Result<Value> {
    let side = call.take_side()?;
    let f = match zeta::unreduced(call.interpreter, &call.arguments[0]) {
        Some(sum) => call.interpreter.bind_value(sum?),
        None => call.interpreter.evaluate_bound(&call.arguments[0])?,
    };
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
    let value = match f.number() {
        Ok(number) => number,
        Err(_) => match continued(interpreter.closure(), &*f.element()?, at, digits, side)? {
            Some(approximation) => return Ok(approximation),
            None => {
                let germ = interpreter.bind_value(f.clone());
                interpreter.compose(&germ, &at.clone().into(), side)?.number()?
            }
        },
    };
    let approximation = interpreter.numbers.periods.enclosures.approximate(&value, digits);
    approximation
        .ok_or_else(|| if value.parameters().is_empty() { undecided() } else { parameter() })
}

/// The digits by series along the path, unless the exact value has to be found first. Only that
/// shows a branch point or an imaginary part cancelling against the constants in f.
fn continued(
    closure: &Closure,
    f: &Element,
    at: &Point,
    digits: usize,
    side: Option<Side>,
) -> Result<Option<Approximation>> {
    let Point::Finite(at) = at else { return Ok(None) };
    let Some(at) = at.to_rational() else { return Ok(None) };
    let anatomy = closure.anatomy(f);
    if !anatomy.is_rational() || closure.is_discrete() {
        return Ok(None);
    }
    let has_symbols = anatomy
        .quotients()
        .any(|q| q.numerator.has_symbols() || q.denominator.iter().any(|p| p.0.has_symbols()));
    let function = function(closure, f);
    if has_symbols {
        let real = function.ok().filter(|function| side.is_none() && function.is_real());
        let found = real.and_then(|function| numeric::evaluate(&function, &at, digits, None).ok());
        return Ok(found.filter(|found| !matches!(found.real, Part::Below { .. })));
    }
    let found = numeric::evaluate(&function?, &at, digits, side);
    found.map(Some).map_err(|failure| explain(closure, failure))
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
    let ((left, from), (right, to)) = (call.get(1, end)?, call.get(2, end)?);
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
        let curves = functions.iter().map(|f| graph(closure, &*f.element()?));
        numeric::plot(&curves.collect::<Result<Vec<_>>>()?, &from, &to)
            .map_err(|failure| explain(closure, failure))
    })?;
    let legends = legends.iter().map(|legend| call.interpreter.resolve(legend, &[])).collect();
    Ok(Value::Figure(Rc::new(Figure { functions, legends, from: left, to: right, plot })))
}
