//! `idr eval`.

use std::io::{self, IsTerminal};

use super::arguments::Eval;
use super::evaluator::Evaluator;
use super::{files, prompt};
use crate::diagnostic::Result;
use crate::limits::Limits;

pub fn run(arguments: &Eval, limits: Limits) -> Result<u8> {
    let mut evaluator = Evaluator::new(arguments, limits)?;
    match arguments.program.as_deref() {
        None if io::stdin().is_terminal() => prompt::run(&mut evaluator),
        None | Some("-") => {
            Ok(evaluator.run("<stdin>", &files::read_limited(io::stdin(), limits)?))
        }
        Some(program) => Ok(evaluator.run("<program>", program.as_bytes())),
    }
}
