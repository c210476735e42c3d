//! The built-in functions. Their one table feeds the evaluator, the hints, the prompt's help and
//! the reference page.

mod calculus;
mod constants;
mod expansions;
mod lists;
mod logarithms;
mod numerical;
#[cfg(test)]
mod reference;
mod verification;
mod words;

use std::ops::RangeInclusive;
use std::rc::Rc;

pub use verification::{describe_failure, describe_method};

use super::evaluate::at;
use super::{Interpreter, Value};
use crate::closure::{Closure, Element};
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::Expr;
use crate::rings::Vector;

pub struct Builtin {
    pub name: &'static str,
    pub(super) arity: RangeInclusive<usize>,
    /// The ways to call it, in Markdown.
    pub usage: &'static str,
    pub summary: &'static str,
    /// Flags of `idr eval`, and a claim that holds under them.
    pub example: (&'static str, &'static str),
    run: fn(&mut Call) -> Result<Value>,
}

/// The functions under the headings of the reference page.
pub const GROUPS: [(&str, &[Builtin]); 8] = [
    ("Calculus", calculus::TABLE),
    ("Constants", constants::TABLE),
    ("Words and structure", words::TABLE),
    ("Logarithms, exponentials and roots", logarithms::TABLE),
    ("Series", expansions::TABLE),
    ("Numbers and plots", numerical::TABLE),
    ("Lists and tables", lists::TABLE),
    ("Verification", verification::TABLE),
];

/// After `F(x) = Int(1/x)`, a reader takes `F(2*x)` for a substitution that these would not make.
const WITH_IMPLIED_VARIABLE: [&str; 15] =
    ["D", "Int", "E", "Q", "T", "I", "eps", "c", "shuffle", "G", "H", "series", "O", "coeff", "N"];

const ANY: usize = usize::MAX;

pub fn all() -> impl Iterator<Item = &'static Builtin> {
    GROUPS.iter().flat_map(|group| group.1)
}

pub fn find(name: &str) -> Option<&'static Builtin> {
    all().find(|builtin| builtin.name == name)
}

impl Builtin {
    pub(super) fn call(&self, interpreter: &mut Interpreter, arguments: &[Expr]) -> Result<Value> {
        if WITH_IMPLIED_VARIABLE.contains(&self.name) && interpreter.is_variable_rebound() {
            let (name, x) = (self.name, &interpreter.settings.variable);
            return Err(Diagnostic::error(format!("`{name}` works with the variable `{x}`, but here that name has another value"))
                .hint(format!("a call does not substitute into integrals or derivatives: rename the argument `{x}`; `N` gives values at a point")));
        }
        (self.run)(&mut Call { interpreter, arguments })
    }
}

/// A call in progress. Arguments are evaluated on request, and an error points at its argument.
struct Call<'a> {
    interpreter: &'a mut Interpreter,
    arguments: &'a [Expr],
}

impl Call<'_> {
    fn closure(&mut self) -> &mut Closure {
        &mut self.interpreter.closure
    }

    fn get<T>(&mut self, index: usize, convert: impl FnOnce(&Value) -> Result<T>) -> Result<T> {
        self.interpreter.evaluate_as(&self.arguments[index], convert)
    }

    fn value(&mut self, index: usize) -> Result<Value> {
        self.get(index, |value| Ok(value.plain().clone()))
    }

    fn optional<T>(
        &mut self,
        index: usize,
        convert: impl FnOnce(&Value) -> Result<T>,
    ) -> Result<Option<T>> {
        (index < self.arguments.len()).then(|| self.get(index, convert)).transpose()
    }

    /// The arguments from `first` on, or the items of a list that stands in their place.
    fn spread<T>(&mut self, first: usize, convert: impl Fn(&Value) -> Result<T>) -> Result<Vec<T>> {
        if self.arguments.len() == first + 1 {
            return self.get(first, |value| match value {
                Value::List(items) => items.iter().map(&convert).collect(),
                _ => Ok(vec![convert(value)?]),
            });
        }
        (first..self.arguments.len()).map(|index| self.get(index, &convert)).collect()
    }

    fn blame(&self, index: usize, error: Diagnostic) -> Diagnostic {
        at(&self.arguments[index])(error)
    }
}

fn natural(value: &Value) -> Result<usize> {
    usize::try_from(value.integer()?)
        .map_err(|_| Diagnostic::error("this cannot be negative").hint("give 0 or more"))
}

fn word(value: &Value) -> Result<Vec<Rc<Element>>> {
    let items = value.list().map_err(|error| {
        error.hint("a word is a list of integrands, such as `[1/x, 1/(x + 1)]`")
    })?;
    items.iter().map(Value::element).collect()
}

pub(super) fn in_base_ring(value: &Value) -> Result<Vector> {
    value.element()?.as_base().ok_or_else(|| {
        Diagnostic::error(
            "expected an element of the base ring, but this has an integral or a new constant",
        )
        .hint("`Int`, `D` and `E` take any element")
    })
}

/// One of a few strings, as its position among them.
fn choice(value: &Value, choices: &[&str]) -> Result<usize> {
    let position =
        choices.iter().position(|choice| matches!(value, Value::Text(text) if **text == **choice));
    position.ok_or_else(|| {
        Diagnostic::error(format!("expected \"{}\"", choices.join("\" or \"")))
            .hint("write it in double quotes")
    })
}
