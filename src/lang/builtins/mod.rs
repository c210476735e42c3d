//! The built-in functions. Their one table feeds the evaluator, the hints, the prompt's help and
//! the reference page.

mod calculus;
mod constants;
mod entry;
mod equations;
mod expansions;
mod gamma;
mod lists;
mod logarithms;
mod maps;
mod numbers;
mod numerical;
mod points;
mod reading;
#[cfg(test)]
mod reference;
mod special;
mod sums;
mod variables;
mod verification;
mod words;
mod zeta;

use std::rc::Rc;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

pub use entry::{Builtin, Role, Spellings};
pub use verification::{describe_failure, describe_method};

use super::{Interpreter, Value};
use crate::closure::{Closure, Element};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Expr, Operator};
use crate::rings::Vector;

/// The functions under the headings of the reference page.
pub const GROUPS: &[(&str, &[Builtin])] = &[
    ("Calculus", calculus::TABLE),
    ("Constants", constants::TABLE),
    ("Maps and quotients", maps::TABLE),
    ("Words and structure", words::TABLE),
    ("Logarithms, exponentials and roots", logarithms::TABLE),
    ("Sines and special functions", special::TABLE),
    ("Exact numbers", numbers::TABLE),
    ("Zeta values", zeta::TABLE),
    ("Limits", points::TABLE),
    ("The Gamma function", gamma::TABLE),
    ("Differential equations", equations::TABLE),
    ("Sums", sums::TABLE),
    ("Series", expansions::TABLE),
    ("Numbers and plots", numerical::TABLE),
    ("Lists and tables", lists::TABLE),
    ("Files", reading::TABLE),
    ("Verification", verification::TABLE),
];

const ANY: usize = usize::MAX;

pub fn all() -> impl Iterator<Item = &'static Builtin> {
    GROUPS.iter().flat_map(|group| group.1)
}

fn spelled(name: &str, is_constant: bool) -> Option<&'static Builtin> {
    static SPELLINGS: LazyLock<FxHashMap<&str, &Builtin>> = LazyLock::new(|| {
        all().flat_map(|builtin| builtin.spellings().map(move |name| (name, builtin))).collect()
    });
    SPELLINGS.get(name).copied().filter(|builtin| (builtin.role == Role::Constant) == is_constant)
}

/// The function with this spelling.
pub fn find(name: &str) -> Option<&'static Builtin> {
    spelled(name, false)
}

pub fn constant(name: &str) -> Option<&'static Builtin> {
    spelled(name, true)
}

pub fn entry(operator: Operator) -> &'static Builtin {
    let name = operator.name();
    find(name).or_else(|| constant(name)).expect("every operator has an entry")
}

/// The function, if this is a name that no worksheet can define.
pub fn reserved(name: &str) -> Option<&'static Builtin> {
    find(name).filter(|builtin| builtin.is_reserved && builtin.name() == name)
}

impl Builtin {
    /// Whether it leaves the ring's variable alone, so that it cannot mistake an index for that.
    fn works_in_summands(&self, arguments: &[Expr]) -> bool {
        !matches!(self.role, Role::Calculus | Role::Binding)
            || [Operator::HARMONIC_SUM, Operator::NESTED_SUM].contains(&self.operator)
            || self.operator == Operator::INTEGRAL && arguments.len() == 4
    }

    pub(super) fn call(&self, interpreter: &mut Interpreter, arguments: &[Expr]) -> Result<Value> {
        let mut call = Call { interpreter, arguments, operator: self.operator };
        if call.interpreter.is_inner()
            && call.interpreter.is_discrete()
            && !self.works_in_summands(arguments)
        {
            return Err(Diagnostic::error(format!(
                "`{}` cannot stand in a factor that holds the index",
                self.name()
            ))
            .caused_by(Cause::NotInRing));
        } else if self.role == Role::Calculus {
            call.require_variable()?;
        }
        if !matches!(self.role, Role::Calculus | Role::Binding) {
            return (self.run)(&mut call);
        }
        let (value, breaks) = call.interpreter.traced(|interpreter| {
            (self.run)(&mut Call { interpreter, arguments, operator: self.operator })
        })?;
        if !breaks.is_empty() {
            let forgets = interpreter.has_forgotten_branches(self.operator, &value);
            let keeps_factors =
                self.operator != Operator::EVALUATION && self.operator != Operator::COEFFICIENT;
            interpreter.note_breaks(
                breaks.into_iter().filter(|own| !forgets || own.is_factor && keeps_factors),
            );
        }
        Ok(value)
    }
}

/// A call in progress. Arguments are evaluated on request, and an error points at its argument.
struct Call<'a> {
    interpreter: &'a mut Interpreter,
    arguments: &'a [Expr],
    operator: Operator,
}

impl Call<'_> {
    fn closure(&mut self) -> &mut Closure {
        self.interpreter.closure()
    }

    /// After `F(x) = Int(1/x)`, a reader takes `F(2*x)` for a substitution that is not made.
    fn require_variable(&mut self) -> Result<()> {
        if !self.interpreter.is_variable_rebound() {
            return Ok(());
        }
        let (name, x) = (self.operator, &self.interpreter.settings().variable);
        Err(Diagnostic::error(format!("`{name}` works with the variable `{x}`, but here that name has another value"))
            .hint(format!("a call does not substitute into integrals or derivatives: rename the argument `{x}`, and use `subs(f, {x}, …)`")))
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

    fn wrong_count(&self) -> Diagnostic {
        wrong_count(self.operator.name(), self.arguments, entry(self.operator).usage)
    }

    fn blame(&self, index: usize, error: Diagnostic) -> Diagnostic {
        self.arguments[index].blame(error)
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
        .caused_by(Cause::NotInRing)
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

pub(super) fn wrong_count(name: &str, arguments: &[Expr], usage: &str) -> Diagnostic {
    let count = arguments.len();
    Diagnostic::error(format!(
        "`{name}` cannot take {count} argument{}",
        if count == 1 { "" } else { "s" }
    ))
    .hint(format!("write {usage}"))
}
