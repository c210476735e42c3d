//! The named constants, and real and imaginary parts.

use super::{Builtin, Call, Role, Spellings};
use crate::arith::{Scalar, Symbol, assume_branch};
use crate::diagnostic::Result;
use crate::expr::Operator;
use crate::lang::Value;

pub const TABLE: &[Builtin] = &[
    Builtin {
        operator: Operator::PI,
        aliases: &["Pi"],
        role: Role::Constant,
        usage: "`pi`",
        summary: "The number π. Like every number, it is a constant of every ring.",
        example: ("", "Int(1/(x - pi)^2) == 1/(pi - x) + E(1/(x - pi))"),
        latex: Some("\\pi"),
        foreign: Spellings::of(["Pi", "pi", "Pi", "pi_"]),
        run: |_| Ok(Value::Number(Scalar::pi())),
        ..Builtin::NEW
    },
    Builtin {
        operator: Operator::IMAGINARY_UNIT,
        role: Role::Constant,
        usage: "`i`",
        summary: "The imaginary unit.",
        example: ("", "1/(x - i) == (x + i)/(x^2 + 1)"),
        foreign: Spellings::of(["I", "I", "I", "i_"]),
        run: |_| Ok(Value::Number(Scalar::i())),
        ..Builtin::NEW
    },
    Builtin {
        operator: Operator::REAL_PART,
        role: Role::Pointwise,
        arity: 1..=1,
        usage: "`Re(f)`",
        summary: "The real part, for a real variable and real parameters.",
        example: ("", "Re(1/(x - i)) == x/(x^2 + 1)"),
        foreign: Spellings::of(["Re", "re", "real_part", "Re"]),
        run: |call| part(call, Scalar::real_part),
        ..Builtin::NEW
    },
    Builtin {
        operator: Operator::IMAGINARY_PART,
        role: Role::Pointwise,
        arity: 1..=1,
        usage: "`Im(f)`",
        summary: "The imaginary part, for a real variable and real parameters.",
        example: ("", "Im((1 + i)^2) == 2"),
        foreign: Spellings::of(["Im", "im", "imag_part", "Im"]),
        run: |call| part(call, Scalar::imaginary_part),
        ..Builtin::NEW
    },
];

/// Letters are real, so only the coefficients have parts.
fn part(call: &mut Call, take: fn(&Scalar) -> Scalar) -> Result<Value> {
    call.value(0)?.map_elements(&mut |f| {
        // A root counts as real.
        for symbol in f.iter().flat_map(|term| term.1.symbols()) {
            if let Symbol::Radicand(base) = symbol {
                assume_branch(base, false);
            }
        }
        Ok(f.map_coefficients(take))
    })
}
