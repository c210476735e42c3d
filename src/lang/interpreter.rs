//! Runs statements, and holds the names that they define.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Form, Settings, Statement, Value, builtins};
use crate::arith::Scalar;
use crate::closure::{Closure, Element, Step};
use crate::diagnostic::{Diagnostic, Result, located};
use crate::expr::Expr;
use crate::limits::{self, Limit};

pub(super) struct Function {
    pub parameters: Vec<String>,
    pub body: Expr,
}

pub struct Interpreter {
    pub closure: Closure,
    pub(super) settings: Settings,
    values: FxHashMap<String, Value>,
    pub(super) functions: FxHashMap<String, Rc<Function>>,
    /// Arguments and loop variables, the innermost last.
    pub(super) locals: Vec<(String, Value)>,
    pub(super) warnings: Vec<Diagnostic>,
    depth: u64,
    evaluations: u64,
}

/// A value, ready to be printed.
pub struct Outcome {
    pub value: Value,
    pub expr: Expr,
    pub steps: Vec<Step>,
}

impl Interpreter {
    pub fn new(settings: &Settings) -> Result<Interpreter> {
        Ok(Interpreter {
            closure: settings.open()?,
            settings: settings.clone(),
            values: FxHashMap::default(),
            functions: FxHashMap::default(),
            locals: Vec::new(),
            warnings: Vec::new(),
            depth: 0,
            evaluations: 0,
        })
    }

    /// The value of an expression or of a name being defined; nothing for other statements.
    pub fn run(&mut self, statement: &Statement) -> Result<Option<Value>> {
        self.recover();
        located(statement.span, || match &statement.form {
            Form::Result => self.evaluate(&statement.expr).map(Some),
            Form::Assertion => self.assert(&statement.expr).map(|()| None),
            Form::Name(name) if self.symbol(name).is_some() => Err(Diagnostic::error(format!(
                "`{name}` belongs to the ring and cannot be redefined"
            ))
            .hint("choose another name")),
            Form::Name(name) => {
                let value = self.evaluate(&statement.expr)?;
                self.values.insert(name.clone(), value.clone());
                Ok(Some(value))
            }
            Form::Function(name, _) if builtins::reserved(name).is_some() => {
                Err(Diagnostic::error(format!("`{name}` is built in and cannot be redefined"))
                    .hint("choose another name"))
            }
            Form::Function(name, parameters) => {
                let function =
                    Function { parameters: parameters.clone(), body: statement.expr.clone() };
                self.functions.insert(name.clone(), function.into());
                Ok(None)
            }
        })
    }

    /// What the reader of `statement`, which ran last, has to know.
    pub fn take_warnings(&mut self, statement: &Statement) -> Vec<Diagnostic> {
        self.warnings.drain(..).map(|warning| warning.at(statement.span)).collect()
    }

    /// Evaluates an expression that is not part of another.
    pub fn evaluate_alone(&mut self, expr: &Expr) -> Result<Value> {
        self.recover();
        self.evaluate(expr)
    }

    /// An error may have abandoned the last evaluation in the middle.
    fn recover(&mut self) {
        self.locals.clear();
        self.warnings.clear();
        self.depth = 0;
    }

    /// Runs a statement and writes out its value. Steps come first, since a definition may change
    /// a name that it reads.
    pub fn show(&mut self, statement: &Statement, with_steps: bool) -> Result<Option<Outcome>> {
        self.recover();
        let has_steps = with_steps && matches!(statement.form, Form::Result | Form::Name(_));
        let steps = if has_steps {
            located(statement.span, || self.steps(&statement.expr))?
        } else {
            Vec::new()
        };
        let Some(value) = self.run(statement)? else { return Ok(None) };
        let expr = located(statement.span, || Ok(self.written(&value)))?;
        Ok(Some(Outcome { value, expr, steps }))
    }

    /// The expression that a value prints as.
    pub fn written(&self, value: &Value) -> Expr {
        self.qualified(value.expression(&self.closure))
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub(super) fn function(&self, name: &str) -> Option<Rc<Function>> {
        self.functions.get(name).cloned()
    }

    /// The variable, a function of the ring, or a parameter.
    fn symbol(&mut self, name: &str) -> Option<Value> {
        match self.closure.names.parameters.iter().position(|parameter| parameter == name) {
            Some(index) => Some(Value::Number(Scalar::parameter(index))),
            None => self.closure.ring.symbol(name).map(|symbol| Element::embed(&symbol).into()),
        }
    }

    /// The value of a name that the program has bound.
    pub(super) fn bound(&self, name: &str) -> Option<&Value> {
        let local = self.locals.iter().rev().find(|local| local.0 == name);
        local.map(|local| &local.1).or_else(|| self.values.get(name))
    }

    /// Whether an argument or a loop variable gives the name of the variable another value.
    pub(super) fn is_variable_rebound(&mut self) -> bool {
        let Some(value) = self.bound(&self.settings.variable).cloned() else { return false };
        self.symbol(&self.settings.variable.clone())
            .is_some_and(|variable| variable.equals(&value) != Ok(true))
    }

    pub(super) fn lookup(&mut self, name: &str) -> Option<Value> {
        self.bound(name).cloned().or_else(|| self.symbol(name))
    }

    /// The names and functions that the program has defined, in order.
    pub fn defined(&self) -> Vec<&str> {
        let mut names: Vec<_> =
            self.values.keys().chain(self.functions.keys()).map(String::as_str).collect();
        names.sort_unstable();
        names
    }

    /// Runs `work` one level deeper, within the limits on depth and time.
    pub(super) fn nested<T>(
        &mut self,
        work: impl FnOnce(&mut Interpreter) -> Result<T>,
    ) -> Result<T> {
        self.depth += 1;
        self.evaluations += 1;
        limits::check(Limit::Depth, self.depth as f64)?;
        if self.evaluations.is_multiple_of(16) {
            limits::tick();
        }
        let result = work(self);
        self.depth -= 1;
        result
    }

    /// Runs `work` with no other local names than `locals`.
    pub(super) fn with_locals<T>(
        &mut self,
        locals: Vec<(String, Value)>,
        work: impl FnOnce(&mut Interpreter) -> T,
    ) -> T {
        let outer = std::mem::replace(&mut self.locals, locals);
        let result = work(self);
        self.locals = outer;
        result
    }
}
