//! Values from files.

use super::Builtin;
use crate::expr::Operator;
use crate::lang::Value;

pub const TABLE: &[Builtin] = &[Builtin {
    operator: Operator::READ,
    arity: 1..=1,
    usage: "`read(\"file\")`",
    summary: "The expression or list in a file, in Mathematica's input form or in this language. The path starts from the folder of the worksheet, or from the current one in `idr eval`, and stays under that root. [Exchange](exchange.md) says what is read.",
    example: ("", "read(\"system.m\")[1, 2] == 1/x"),
    run: |call| {
        let path = call.get(0, |path| match path {
            Value::Text(path) => Ok(path.clone()),
            _ => Err(path.mismatch("the name of a file in double quotes")),
        })?;
        call.interpreter
            .read_file(&path, call.arguments[0].span())
            .map_err(|error| call.blame(0, error))
    },
    ..Builtin::NEW
}];
