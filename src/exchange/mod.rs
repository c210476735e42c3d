//! Values in the input of other systems.

mod ancillary;
mod names;
mod shapes;
mod writer;

pub use ancillary::Ancillary;

use crate::diagnostic::{Diagnostic, Result};
use crate::expr::Expr;
use crate::lang::builtins::Spellings;
use crate::lang::{Interpreter, Settings, Value};
use crate::notation::Rest;
use writer::Writer;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Mathematica,
    Sympy,
    Ginac,
    Form,
}

impl System {
    pub const NAMES: [(&str, System); 4] = [
        ("mathematica", System::Mathematica),
        ("sympy", System::Sympy),
        ("ginac", System::Ginac),
        ("form", System::Form),
    ];

    pub fn title(self) -> &'static str {
        ["Mathematica", "SymPy", "GiNaC", "FORM"][self as usize]
    }

    /// Of its ancillary file.
    pub const fn ending(self) -> &'static str {
        [".m", ".py", ".ginsh", ".frm"][self as usize]
    }

    pub fn endings() -> impl Iterator<Item = &'static str> {
        System::NAMES.into_iter().map(|named| named.1.ending())
    }

    fn spelling(self, all: &Spellings) -> &'static str {
        [all.mathematica, all.sympy, all.ginac, all.form][self as usize]
    }

    fn cannot_express(self, what: &str) -> Diagnostic {
        Diagnostic::error(format!("{} cannot express {what}", self.title()))
    }

    /// The value in the functions that this system has.
    pub fn prepared(self, interpreter: &mut Interpreter, value: &Value) -> Expr {
        let rest = match self {
            System::Mathematica => Rest::Shortest,
            System::Sympy => Rest::Integrals,
            System::Ginac | System::Form => Rest::Hyperlogarithms,
        };
        interpreter.in_functions(value, rest)
    }

    /// One line of input for a prepared value, and a warning for each name that had to change.
    pub fn line(self, expr: &Expr, settings: &Settings) -> Result<(String, Vec<Diagnostic>)> {
        let mut writer = Writer::new(self, settings);
        let line = writer.text(expr)?;
        let warning =
            |note| Diagnostic::warning(note).hint("declare another name to choose it yourself");
        Ok((line, writer.names.changes().map(warning).collect()))
    }
}
