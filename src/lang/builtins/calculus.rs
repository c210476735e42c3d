//! The operators of an integro-differential ring.

use super::{ANY, Builtin, Call, Role, in_base_ring, natural, word};
use crate::closure::Element;
use crate::diagnostic::Result;
use crate::expr::Operator;
use crate::lang::Value;
use crate::limits::{self, Limit};
use crate::rings::Split;

pub const TABLE: &[Builtin] = &[
    Builtin {
        operator: Operator::DERIVATIVE,
        role: Role::Calculus,
        arity: 1..=2,
        usage: "`D(f)`, `D(f, n)`",
        summary: "The derivative, or the n-th derivative, of an element or a series.",
        example: ("", "D(x*I(1/x)) == I(1/x) + 1"),
        rule: Some("derivation"),
        run: derivative,
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::INTEGRAL,
        role: Role::Calculus,
        arity: 1..=1,
        usage: "`Int(f)`",
        summary: "The integral: the antiderivative on which `E` vanishes.",
        example: ("", "Int(1/x^2) == -1/x + E(1/x)"),
        rule: Some("integration"),
        run: |call| match call.value(0)? {
            Value::Series(series) => Ok(series.integrate().into()),
            f => f.element().and_then(|f| call.closure().integrate(&f)).map(Value::from),
        },
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::EVALUATION,
        role: Role::Calculus,
        arity: 1..=1,
        usage: "`E(f)`",
        summary: "The evaluation `f - Int(D(f))`. Of a series, it is the constant term.",
        example: ("--closure internal", "E(1/(x + 2)) == 1/2"),
        rule: Some("evaluation"),
        run: |call| match call.value(0)? {
            Value::Series(series) => series.coefficient(0, 0).map(Value::Number),
            f => f.element().and_then(|f| call.closure().evaluate(&f)).map(Value::from),
        },
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::named("Q"),
        role: Role::Calculus,
        arity: 1..=1,
        usage: "`Q(f)`",
        summary: "The quasi-integral of an element of the base ring: `f == D(Q(f)) + T(f)`.",
        example: ("", "Q(x/(x + 2)^2) == 2/(x + 2)"),
        rule: Some("split into integrable and non-integrable parts"),
        run: |call| Ok(Element::embed(&split(call)?.quasi_integral).into()),
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::named("T"),
        role: Role::Calculus,
        arity: 1..=1,
        usage: "`T(f)`",
        summary: "The non-integrable part. It is 0 exactly when f has an antiderivative in the base ring.",
        example: ("", "T(x/(x + 2)^2) == 1/(x + 2)"),
        rule: Some("split into integrable and non-integrable parts"),
        run: |call| Ok(Element::embed(&split(call)?.remainder).into()),
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::NESTED,
        role: Role::Calculus,
        arity: 0..=ANY,
        usage: "`I(f1, …, fn)`, `I(word)`",
        summary: "The nested integral `Int(f1*Int(f2*…))` of any integrands. `I()` is 1.",
        example: ("", "I(2/(x*(x + 2))) == I(1/x) - I(1/(x + 2))"),
        rule: Some("expansion in letters"),
        run: |call| {
            let integrands = call.spread(0, Value::element)?;
            call.closure().nested_integral(&integrands).map(Value::from)
        },
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::SHUFFLE,
        role: Role::Calculus,
        arity: 2..=2,
        usage: "`shuffle(f, g)`",
        summary: "The plain shuffle product of two elements or words, without the constants that `*` adds.",
        example: ("", "shuffle([1/x], [1/x]) == 2*I(1/x, 1/x)"),
        rule: Some("shuffle product"),
        run: |call| {
            let (f, g) = (element_or_word(call, 0)?, element_or_word(call, 1)?);
            call.closure().shuffle(&f, &g).map(Value::from)
        },
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::named("terms"),
        arity: 1..=1,
        usage: "`terms(f)`",
        summary: "The number of distinct nested integrals in f, the empty one included.",
        example: ("", "terms(I(1/x)*I(1/(x + 1))) == 3"),
        run: |call| Ok(call.get(0, Value::element)?.count_words().into()),
        ..Builtin::RESERVED
    },
];

fn derivative(call: &mut Call) -> Result<Value> {
    let mut f = call.value(0)?;
    let order = call.optional(1, natural)?.unwrap_or(1);
    limits::require(Limit::Degree, order as f64);
    if !matches!(f, Value::Series(_)) {
        f.element()?;
    }
    for _ in 0..order {
        limits::tick();
        f = match f {
            Value::Series(series) => series.derive().into(),
            _ => call.closure().derive(&*f.element()?).into(),
        };
    }
    Ok(f)
}

fn split(call: &mut Call) -> Result<Split> {
    let f = call.get(0, in_base_ring)?;
    Ok(call.closure().ring.split(&f))
}

fn element_or_word(call: &mut Call, index: usize) -> Result<std::rc::Rc<Element>> {
    match call.value(index)? {
        list @ Value::List(_) => {
            word(&list).and_then(|word| call.closure().nested_integral(&word)).map(Into::into)
        }
        f => f.element(),
    }
    .map_err(|error| call.blame(index, error))
}
