//! The algebras of an interpreter, and the names that belong to each.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::expansions::Place;
use super::points::{Break, Reading};
use super::{Interpreter, Settings, Value};
use crate::arith::{Assumptions, Scalar, assume, assumed_by};
use crate::closure::Closure;
use crate::diagnostic::Result;
use crate::expr::Expr;

/// A place in [`Interpreter::algebras`].
pub(super) type AlgebraId = usize;

/// A closure, which owns its constants, with the names that are defined under its settings.
pub(super) struct Algebra {
    pub settings: Settings,
    pub closure: Closure,
    pub values: FxHashMap<String, Bound>,
    pub functions: FxHashMap<String, Rc<Function>>,
    /// Greater for an algebra whose last block came later.
    pub last_entered: u64,
    /// Whether it is that of a summand or a Mellin transform, which has no names of its own.
    pub is_inner: bool,
}

pub(super) struct Function {
    pub parameters: Vec<String>,
    pub body: Expr,
}

/// The value of a name, with the algebra in which it has its meaning.
#[derive(Clone)]
pub(super) struct Bound {
    pub value: Value,
    pub algebra: AlgebraId,
    pub breaks: Vec<Break>,
    pub assumptions: Assumptions,
}

#[derive(Clone)]
pub(super) struct Context {
    /// Whose names are visible.
    pub scope: AlgebraId,
    /// Where values are computed.
    pub algebra: AlgebraId,
    /// Inside `series`: where, and to how many orders, what is no element may be expanded.
    pub expansion: Option<(Place, i64)>,
    /// Inside a definite integral or a limit: the point at which formulas are read.
    pub reading: Option<Rc<Reading>>,
}

impl Context {
    pub fn of(algebra: AlgebraId) -> Context {
        Context { scope: algebra, algebra, expansion: None, reading: None }
    }
}

impl Algebra {
    pub fn new(settings: &Settings) -> Result<Algebra> {
        Ok(Algebra {
            closure: super::opening::open(settings)?,
            settings: settings.clone(),
            values: FxHashMap::default(),
            functions: FxHashMap::default(),
            last_entered: 0,
            is_inner: false,
        })
    }

    pub fn defines(&self, name: &str) -> bool {
        self.values.contains_key(name) || self.functions.contains_key(name)
    }
}

impl Interpreter {
    fn scope(&self) -> &Algebra {
        &self.algebras[self.context.scope]
    }

    /// The value of a name that the program has bound.
    pub(super) fn bound(&self, name: &str) -> Option<&Bound> {
        let local = self.locals.iter().rev().find(|local| local.0 == name);
        local.map(|local| &local.1).or_else(|| self.scope().values.get(name))
    }

    pub(super) fn function(&self, name: &str) -> Option<Rc<Function>> {
        self.scope().functions.get(name).cloned()
    }

    /// Whether the name has a value, be it the user's or the ring's.
    pub(super) fn has_value(&mut self, name: &str) -> bool {
        self.bound(name).is_some()
            || self.algebras[self.context.scope].closure.symbol(name).is_some()
    }

    /// The value of a name in the current algebra.
    pub(super) fn lookup(&mut self, name: &str) -> Result<Option<Value>> {
        if let Some(reading) = self.context.reading.clone()
            && self.locals.iter().all(|local| local.0 != name)
        {
            if name == reading.variable {
                return self.chart(&reading.approach).map(|x| Some(x.into()));
            } else if name == self.settings().variable && self.has_value(name) {
                return Err(self.second_variable(&reading));
            }
        }
        match self.bound(name).cloned() {
            Some(bound) => self.import(&bound).map(Some),
            None => Ok(self.closure().symbol(name).map(Value::from)),
        }
    }

    /// The ring's variable, wherever it is being read.
    pub(super) fn variable(&mut self) -> Result<Value> {
        match self.context.reading.clone() {
            Some(reading) if reading.variable != self.settings().variable => {
                Err(self.second_variable(&reading))
            }
            Some(reading) => self.chart(&reading.approach).map(Value::from),
            None if self.is_inner() && self.is_discrete() => {
                Ok(Value::Number(Scalar::parameter(self.settings().parameters.len())))
            }
            None => self.closure().variable().map(Value::from),
        }
    }

    pub(super) fn bind_value(&self, value: Value) -> Bound {
        Bound {
            value,
            algebra: self.context.algebra,
            breaks: Vec::new(),
            assumptions: Assumptions::new(),
        }
    }

    pub(super) fn evaluate_bound(&mut self, expr: &Expr) -> Result<Bound> {
        let bound = self.evaluate_apart(expr)?;
        bound.assumptions.iter().cloned().for_each(assume);
        Ok(bound)
    }

    /// Likewise, but the enclosing expression does not inherit its assumptions.
    pub(super) fn evaluate_apart(&mut self, expr: &Expr) -> Result<Bound> {
        let (traced, assumptions) = assumed_by(|| self.traced(|this| this.evaluate(expr)));
        let (value, breaks) = traced?;
        Ok(Bound { breaks, assumptions, ..self.bind_value(value) })
    }

    /// Whether an argument or a loop variable gives the name of the variable another value.
    pub(super) fn is_variable_rebound(&mut self) -> bool {
        let Some(bound) = self.bound(&self.settings().variable).cloned() else { return false };
        let variable = match bound.algebra == self.context.algebra {
            true => self.variable().and_then(|x| x.element()),
            false => self.algebras[bound.algebra].closure.variable().map(Rc::new),
        };
        variable.is_ok_and(|x| !bound.value.element().is_ok_and(|value| value == x))
    }

    /// The names and functions that the program has defined here, in order.
    pub fn defined(&self) -> Vec<&str> {
        let Algebra { values, functions, .. } = self.scope();
        let mut names: Vec<_> = values.keys().chain(functions.keys()).map(String::as_str).collect();
        names.sort_unstable();
        names
    }

    /// The algebra under whose settings the name was defined last.
    pub(super) fn owner(&self, name: &str) -> Option<AlgebraId> {
        let owners = (0..self.algebras.len()).filter(|&id| self.algebras[id].defines(name));
        owners.max_by_key(|&id| self.algebras[id].last_entered)
    }

    /// Runs `work` with no other local names than `locals`.
    pub(super) fn with_locals<T>(
        &mut self,
        locals: Vec<(String, Bound)>,
        work: impl FnOnce(&mut Interpreter) -> T,
    ) -> T {
        let outer = std::mem::replace(&mut self.locals, locals);
        let result = work(self);
        self.locals = outer;
        result
    }

    pub(super) fn with_context<T>(
        &mut self,
        context: Context,
        work: impl FnOnce(&mut Interpreter) -> T,
    ) -> T {
        let outer = std::mem::replace(&mut self.context, context);
        let result = work(self);
        self.context = outer;
        result
    }
}
