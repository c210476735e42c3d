//! Zeta values, their dimensions, and Catalan's constant.

use super::{ANY, Builtin, Call, Role, Spellings, find};
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::{Expr, Node, Operator};
use crate::lang::{Interpreter, Value};
use crate::periods;

pub const TABLE: &[Builtin] = &[
    Builtin {
        operator: Operator::ZETA,
        role: Role::Pointwise,
        arity: 1..=ANY,
        usage: "`zeta(n1, …, nk)`, `zeta(list)`",
        summary: "The sum of ∏ sign(nⱼ)^mⱼ / mⱼ^|nⱼ| over m₁ > … > m_k > 0, in a fixed basis. So a negative index alternates, and does not continue Riemann's function.",
        example: ("", "zeta(2, 1) == zeta(3) and zeta(-1) == -ln(2)"),
        latex: Some("\\zeta"),
        foreign: Spellings::of(["Zeta", "zeta", "zeta", "zeta"]),
        run: |call| {
            let indices = call.spread(0, Value::integer)?;
            call.interpreter.numbers.periods.zeta(&indices).map(Value::Number)
        },
        ..Builtin::NEW
    },
    Builtin {
        operator: Operator::named("dimension"),
        arity: 1..=1,
        usage: "`dimension(list)`",
        summary: "The dimension over Q of the span of the normal forms of some numbers. It bounds that of the numbers from above, and is conjectured to equal it where the normal form is complete.",
        example: ("", "dimension([zeta(4), zeta(3, 1), zeta(2, 2), zeta(-3, 1)]) == 2"),
        run: dimension,
        ..Builtin::NEW
    },
    Builtin {
        operator: Operator::CATALAN,
        aliases: &["Catalan"],
        role: Role::Constant,
        usage: "`catalan`",
        summary: "Catalan's constant.",
        example: ("", "Li(2, i) == -pi^2/48 + i*catalan"),
        latex: Some("\\mathrm{G}"),
        foreign: Spellings::of(["Catalan", "Catalan", "Catalan", "Catalan"]),
        run: |call| Ok(Value::Number(call.interpreter.numbers.periods.catalan())),
        ..Builtin::NEW
    },
];

fn dimension(call: &mut Call) -> Result<Value> {
    let numbers = call.spread(0, |item| {
        Some(item.number()?).filter(|number| number.parameters().is_empty()).ok_or_else(|| {
            Diagnostic::error("a parameter is no number").hint("give it a value with `subs`")
        })
    })?;
    Ok(Value::Number(periods::dimension(&numbers).into()))
}

/// The sum as it stands, if `expr` is a call of `zeta`.
pub(super) fn unreduced(interpreter: &mut Interpreter, expr: &Expr) -> Option<Result<Value>> {
    let (operator, arguments) = match expr.node() {
        Node::Call(name, arguments) if interpreter.function(name).is_none() => {
            (find(name)?.operator, &arguments[..])
        }
        _ => expr.application()?,
    };
    (operator == Operator::ZETA && !arguments.is_empty()).then(|| {
        let indices = Call { interpreter, arguments, operator }.spread(0, Value::integer)?;
        periods::unreduced_zeta(&indices).map(Value::Number).map_err(|error| expr.blame(error))
    })
}
