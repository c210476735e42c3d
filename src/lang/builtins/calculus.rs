//! The operators of an integro-differential ring.

use std::rc::Rc;

use super::{ANY, Builtin, Call, Role, in_base_ring, natural, word};
use crate::closure::Element;
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Expr, Operator};
use crate::lang::Value;
use crate::lang::expansions::{Expansion, Place};
use crate::lang::variables::Variable;
use crate::limits::{self, Limit};
use crate::series::Series;

const SPLIT: Option<&str> = Some("split into integrable and non-integrable parts");

pub const TABLE: &[Builtin] = &[
    Builtin {
        operator: Operator::DERIVATIVE,
        aliases: &["diff"],
        role: Role::Calculus,
        arity: 1..=3,
        usage: "`D(f)`, `D(f, n)`, `D(f, x)`, `D(f, x, n)`",
        summary: "The derivative, or the n-th derivative, of an element, a series or each entry of a list. A parameter may stand in place of x.",
        example: ("", "D(x*I(1/x)) == I(1/x) + 1"),
        rule: Some("derivation"),
        run: derivative,
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::INTEGRAL,
        aliases: &["integrate"],
        role: Role::Binding,
        arity: 1..=5,
        usage: "`Int(f)`, `Int(f, x)`, `Int(f, a, b)`, `Int(f, x, a, b)`, `Int(f, [u, v], a, b)`",
        summary: "The antiderivative on which `E` vanishes, or the [definite integral](integrals.md). A bound is a real number, ±`infinity` or a rational function. A parameter may stand in place of x, and with bounds any name or [several](variables.md). To pass a singular point, add `\"above\"` or `\"below\"`.",
        example: ("", "Int(1/x^2) == -1/x + E(1/x) and Int(ln(x)/(1 - x), 0, 1) == -pi^2/6"),
        rule: Some("integration"),
        run: integral,
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::EVALUATION,
        role: Role::Binding,
        arity: 1..=4,
        usage: "`E(f)`, `E(f, a)`",
        summary: "The evaluation `f - Int(D(f))`. Of a series, it is the constant term. At a point, it is the constant term in x − a and ln|x − a|, or in 1/x and ln|x|; f is read as in `limit`.",
        example: ("--closure internal", "E(1/(x + 2)) == 1/2 and E(ln(2 - 2*x), 1) == ln(2)"),
        rule: Some("evaluation"),
        run: |call| match call.arguments.len() {
            1 => call
                .require_variable()
                .and_then(|()| call.value(0))
                .and_then(|f| call.interpreter.evaluation(&f)),
            _ => call
                .reading()
                .and_then(|reading| call.interpreter.limit(&call.arguments[0], reading, true)),
        },
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::named("Q"),
        role: Role::Calculus,
        arity: 1..=1,
        usage: "`Q(f)`",
        summary: "The quasi-integral of an element of the base ring, or of a series without logarithms: `f == D(Q(f)) + T(f)`.",
        example: ("", "Q(x/(x + 2)^2) == 2/(x + 2)"),
        rule: SPLIT,
        run: |call| split(call).map(|[quasi_integral, _]| quasi_integral),
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::named("T"),
        role: Role::Calculus,
        arity: 1..=1,
        usage: "`T(f)`",
        summary: "The non-integrable part. It is 0 exactly when f has an antiderivative in the base ring. Of a series, it is the term in 1/x.",
        example: ("", "T(x/(x + 2)^2) == 1/(x + 2)"),
        rule: SPLIT,
        run: |call| split(call).map(|[_, remainder]| remainder),
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::NESTED,
        role: Role::Calculus,
        arity: 0..=ANY,
        usage: "`I(f1, …, fn)`, `I(word)`",
        summary: "The nested integral `Int(f1*Int(f2*…))` of any integrands, series too. `I()` is 1.",
        example: ("", "I(2/(x*(x + 2))) == I(1/x) - I(1/(x + 2))"),
        rule: Some("expansion in letters"),
        run: |call| {
            call.before_expansion(|call| {
                call.spread(0, Value::operand)
                    .and_then(|word| call.interpreter.nested_integral(&word))
            })
        },
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::SHUFFLE,
        role: Role::Calculus,
        arity: 2..=2,
        usage: "`shuffle(V, W)`, `shuffle(f, g)`",
        summary: "The plain shuffle product, without the constants that `*` adds. Two words are interleaved, and each result is integrated. An element stands for the words of its normal form.",
        example: ("", "shuffle([1], [1]) == 2*I(1, 1)"),
        rule: Some("shuffle product"),
        run: shuffle,
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::named("terms"),
        role: Role::Size,
        arity: 1..=1,
        usage: "`terms(f)`",
        summary: "The number of distinct nested integrals in f, the empty one included.",
        example: ("", "terms(I(1/x)*I(1/(x + 1))) == 3"),
        run: |call| Ok(call.get(0, Value::element)?.count_words().into()),
        ..Builtin::RESERVED
    },
];

fn derivative(call: &mut Call) -> Result<Value> {
    let f = call.value(0)?;
    let variable = call.variable(1);
    let last = 1 + usize::from(variable.is_some());
    if call.arguments.len() > last + 1 {
        return Err(call.not_the_variable());
    }
    let order = call.optional(last, natural)?.unwrap_or(1);
    limits::require(Limit::Degree, order as f64);
    (0..order).try_fold(f.map_entries(&mut Value::operand)?, |f, _| {
        limits::tick();
        match variable {
            Some(Variable::Parameter(index)) => call.interpreter.derive_by(&f, index),
            _ => call.interpreter.derive(&f),
        }
    })
}

fn integral(call: &mut Call) -> Result<Value> {
    match call.arguments.len() {
        3.. => call.integral_or_its_orders(),
        2 if let Some(Variable::Parameter(index)) = call.variable(1) => {
            call.value(0).and_then(|f| call.interpreter.integrate_by(&f, index))
        }
        2 if call.variable(1) != Some(Variable::Main) => Err(call.not_the_variable()),
        _ => call.require_variable().and_then(|()| {
            call.before_expansion(|call| call.value(0).and_then(|f| call.interpreter.integrate(&f)))
        }),
    }
}

impl Call<'_> {
    fn is_expanded_in_parameter(&self) -> bool {
        matches!(self.interpreter.context.expansion, Some((Place::Parameter(..), _)))
    }

    /// The call with these arguments, as if no `series` stood around it.
    fn exactly(
        &mut self,
        arguments: &[Expr],
        run: fn(&mut Call) -> Result<Value>,
    ) -> Result<Value> {
        let operator = self.operator;
        self.interpreter
            .outside_series(|interpreter| run(&mut Call { interpreter, arguments, operator }))
    }

    /// An integral inside a series in a parameter is exact if it can be. Order by order, that of
    /// x^(a − 1) would lose its pole.
    fn before_expansion(&mut self, integrate: fn(&mut Call) -> Result<Value>) -> Result<Value> {
        let value = integrate(self)?;
        if !self.is_expanded_in_parameter()
            || value.all_entries(&|entry| entry.as_series().is_none())
        {
            return Ok(value);
        }
        match self.exactly(self.arguments, integrate) {
            Err(error) if error.cause != Cause::Limit => Ok(value),
            exact => exact,
        }
    }

    /// A definite integral may converge although an order of its integrand does not.
    fn integral_or_its_orders(&mut self) -> Result<Value> {
        let arguments = self.arguments;
        let error = match self.integral_between_bounds() {
            Err(error) if error.cause == Cause::Diverges && self.is_expanded_in_parameter() => {
                error
            }
            outcome => return outcome,
        };
        let hint =
            "this is an order of its expansion, and each has to converge; take its poles out first";
        self.exactly(arguments, |call| call.integral_between_bounds()).map_err(|own| {
            if matches!(own.cause, Cause::Diverges | Cause::Limit) { own } else { error.hint(hint) }
        })
    }

    fn not_the_variable(&self) -> Diagnostic {
        let error = Diagnostic::error(format!(
            "expected the variable `{}` or a parameter",
            self.interpreter.settings().variable
        ));
        self.blame(
            1,
            error.hint(format!(
                "write {}; the setting `variable` renames it",
                super::entry(self.operator).usage
            )),
        )
    }
}

/// Qf and Tf.
fn split(call: &mut Call) -> Result<[Value; 2]> {
    let f = call.value(0)?;
    let Some(expansion @ Expansion { place: Place::ORIGIN, series, .. }) = f.as_series() else {
        let f = in_base_ring(&f).map_err(|error| call.blame(0, error))?;
        let split = call.closure().split(&f)?;
        return Ok([split.quasi_integral, split.remainder].map(|part| Element::embed(&part).into()));
    };
    if series.terms().iter().any(|term| term.0.1 > 0 || term.0.0.integer().is_none()) {
        let error =
            Diagnostic::error("a series with logarithms or roots is not in the base ring C((x))");
        return Err(call.blame(0, error.hint("`Int`, `D` and `E` take any series")));
    }
    let (residue, closure) = (series.coefficient(-1, 0)?, call.closure());
    let rest = Series::sum([series, &Series::monomial(-&residue, -1, 0)]);
    let remainder = match residue.is_zero() {
        true => residue,
        false => {
            closure.variable().and_then(|x| closure.power_product([(&residue, 1), (&x, -1)]))?
        }
    };
    Ok([expansion.with(rest.integrate()).into(), remainder.into()])
}

fn shuffle(call: &mut Call) -> Result<Value> {
    let mut side = |index| {
        call.get(index, |side| match side.plain() {
            Value::List(_) => word(side).map(Ok),
            _ => side.element().map(Err),
        })
    };
    let sides: [std::result::Result<Vec<Rc<Element>>, Rc<Element>>; 2] = [side(0)?, side(1)?];
    match sides {
        [Ok(v), Ok(w)] => call.closure().shuffle_words(&v, &w),
        [Ok(word), Err(f)] | [Err(f), Ok(word)] => call.closure().shuffle_with_word(&f, &word),
        [Err(f), Err(g)] => call.closure().shuffle(&f, &g),
    }
    .map(Value::from)
}
