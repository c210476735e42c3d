//! Series in C((x))[ln x].

use super::{Builtin, Call, Role, natural};
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::Operator;
use crate::lang::Value;
use crate::series::Series;

pub const TABLE: &[Builtin] = &[
    Builtin {
        operator: Operator::SERIES,
        role: Role::Calculus,
        arity: 2..=2,
        usage: "`series(f, n)`",
        summary: "The image of f in C((x))[ln x], up to `O(x^n)`. Series have `+ - * /`, `D`, `Int` and `E`, and track their precision.",
        example: ("", "series(Li(2, x), 3) == x + x^2/4 + O(x^3)"),
        rule: Some("expansion at 0"),
        run: |call| {
            let precision = call.get(1, Value::integer)?;
            let series = expand(call, precision)?;
            series.coefficient(precision - 1, 0)?;
            Ok(series.truncate(precision).into())
        },
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::ORDER,
        role: Role::Calculus,
        arity: 1..=1,
        usage: "`O(x^n)`",
        summary: "Unknown terms x^k·ln(x)^m with k ≥ n, whatever m is.",
        example: ("", "1/(1 - x) + O(x^2) == 1 + x + O(x^2)"),
        latex: Some("O"),
        run: |call| {
            let term = call.interpreter.series_term(&call.arguments[0])?;
            let order = term
                .as_ref()
                .and_then(Series::valuation)
                .filter(|&n| term.is_some_and(|t| t.coefficient(n, 0).is_ok_and(|c| !c.is_zero())));
            let error = Diagnostic::error("the argument of `O` must be a power of the variable")
                .hint("as in `O(x^5)`");
            Ok(Series::unknown(order.ok_or_else(|| call.blame(0, error))?).into())
        },
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::COEFFICIENT,
        role: Role::Calculus,
        arity: 2..=3,
        usage: "`coeff(f, k, n)`, `coeff(f, k)`",
        summary: "The coefficient of `x^k*ln(x)^n` in the series of f; n is 0 if left out. One that is not known is an error.",
        example: ("", "coeff(Li(3, x), 10, 0) == 1/1000"),
        run: |call| {
            let (power, logarithms) =
                (call.get(1, Value::integer)?, call.optional(2, natural)?.unwrap_or(0));
            expand(call, power + 1)?
                .coefficient(power, logarithms.try_into().unwrap_or(u32::MAX))
                .map(Value::Number)
        },
        ..Builtin::RESERVED
    },
];

fn expand(call: &mut Call, precision: i64) -> Result<Series> {
    match call.value(0)? {
        Value::Series(series) => Ok((*series).clone()),
        f => f.element().and_then(|f| call.closure().series(&f, precision)),
    }
}
