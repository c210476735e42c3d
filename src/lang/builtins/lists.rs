//! Counting, sums, matrices and tables.

use std::rc::Rc;

use super::{Builtin, Call, Role, Spellings, natural};
use crate::arith::{Scalar, binomial, factorial};
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::Operator;
use crate::lang::matrices::{from_rows, transposed};
use crate::lang::{Table, Value};
use crate::limits::{self, Limit};

pub const TABLE: &[Builtin] = &[
    Builtin {
        operator: Operator::COUNT,
        role: Role::Size,
        arity: 1..=1,
        usage: "`count(list)`",
        summary: "The number of items.",
        example: ("", "count(3..7) == 5"),
        run: |call| Ok(call.get(0, Value::list)?.len().into()),
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::SUM,
        role: Role::Pointwise,
        arity: 1..=1,
        usage: "`sum(list)`, `sum(e for k in list)`",
        summary: "The sum of the items, and 0 for none.",
        example: ("", "sum([x^n for n in 0..2]) == (1 - x^3)/(1 - x)"),
        rule: Some("collection of terms"),
        run: |call| {
            let summands: Vec<_> =
                call.get(0, Value::list)?.iter().map(|item| (false, item.clone())).collect();
            call.interpreter.add(&summands)
        },
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::BINOMIAL,
        role: Role::Pointwise,
        arity: 2..=2,
        usage: "`binomial(n, k)`",
        summary: "n(n − 1)…(n − k + 1)/k! for any constant n and an integer k, and 0 for negative k.",
        example: ("", "binomial(1/2, 2) == -1/8"),
        foreign: Spellings::of(["Binomial", "binomial", "binomial", "binom_"]),
        run: choose,
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::FACTORIAL,
        role: Role::Pointwise,
        arity: 1..=1,
        usage: "`factorial(n)`, `n!`",
        summary: "n!.",
        example: ("", "factorial(5) == 120"),
        foreign: Spellings::of(["Factorial", "factorial", "factorial", "fac_"]),
        run: |call| Ok(Value::Number(factorial(call.get(0, natural)? as u64).into())),
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::DETERMINANT,
        role: Role::Pointwise,
        arity: 1..=1,
        usage: "`det(A)`",
        summary: "The determinant. A matrix is a list of rows.",
        example: ("", "det([[ln(x), 1], [x, 2]]) == 2*ln(x) - x"),
        latex: Some("\\det"),
        foreign: Spellings::of(["Det", "det", "determinant", ""]),
        run: |call| {
            call.get(0, Value::square_matrix)
                .and_then(|matrix| call.interpreter.determinant(matrix))
        },
        ..Builtin::NEW
    },
    Builtin {
        operator: Operator::TRANSPOSE,
        role: Role::Pointwise,
        arity: 1..=1,
        usage: "`transpose(A)`",
        summary: "The transposed matrix.",
        example: ("", "transpose([[1, x]]) == [[1], [x]]"),
        foreign: Spellings::of(["Transpose", "transpose", "transpose", ""]),
        run: |call| Ok(from_rows(transposed(&call.get(0, Value::matrix)?))),
        ..Builtin::NEW
    },
    Builtin {
        operator: Operator::TABLE,
        arity: 2..=2,
        usage: "`table(headers, rows)`",
        summary: "A table. A cell is any value; a string is text, with mathematics between `$` signs.",
        example: ("", "table([\"n\"], [[n] for n in 1..2]) == table([\"n\"], [[1], [2]])"),
        run: table,
        ..Builtin::RESERVED
    },
];

fn choose(call: &mut Call) -> Result<Value> {
    let (n, mut k) =
        (call.get(0, Value::number)?, call.get(1, |k| k.integer().and_then(|_| k.number()))?);
    if k.is_negative() {
        return Ok(0.into());
    }
    if natural(&Value::Number(n.clone())).is_ok() {
        let rest = &n - &k;
        if rest.is_negative() {
            return Ok(0.into());
        }
        k = if rest.compare(&k).is_lt() { rest } else { k };
        if let (Some(n), Some(k)) = (n.to_i64(), k.to_i64()) {
            return Ok(Value::Number(binomial(n as u64, k as u64).into()));
        }
    }
    let k = Value::Number(k).integer()?;
    limits::require(Limit::Degree, k as f64);
    limits::require_bits(k as f64 * n.bits() as f64);
    Ok(Value::Number((0..k).fold(Scalar::ONE, |product, i| {
        limits::tick();
        &(&product * &(&n - &Scalar::from(i))) / &Scalar::from(i + 1)
    })))
}

fn table(call: &mut Call) -> Result<Value> {
    let example = "as in `table([\"n\", \"square\"], [[n, n^2] for n in 1..5])`";
    let headers = call.get(0, |headers| headers.list().map_err(|error| error.hint(example)))?;
    if headers.is_empty() {
        return Err(call.blame(0, Diagnostic::error("a table needs a column").hint(example)));
    }
    let rows = call.get(1, |rows| {
        for (number, row) in (1..).zip(rows.list()?.iter()) {
            let cells = row.list().map_err(|_| {
                Diagnostic::error(format!("row {number} is not a list")).hint(example)
            })?;
            if cells.len() != headers.len() {
                let message = format!(
                    "row {number} has {} cells, but there are {} headers",
                    cells.len(),
                    headers.len()
                );
                return Err(Diagnostic::error(message).hint("give one cell for each header"));
            }
        }
        Ok(rows.clone())
    })?;
    Ok(Value::Table(Rc::new(Table { headers: Value::List(headers), rows, verdict: None })))
}
