//! Zeta values and Catalan's constant.

use super::{ANY, Builtin, Role, Spellings};
use crate::expr::Operator;
use crate::lang::Value;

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
