//! Runs statements in one algebra after another.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::points::Break;
use super::scope::{Algebra, AlgebraId, Bound, Context, Function};
use super::{Form, Settings, Statement, Value, builtins};
use crate::arith::assumed_by;
use crate::closure::{Closure, Kind, Step};
use crate::diagnostic::{Diagnostic, Result, located};
use crate::expr::Expr;
use crate::files::Files;
use crate::limits::{self, Limit};
use crate::maps::Numbers;

pub struct Interpreter {
    pub(super) algebras: Vec<Algebra>,
    /// By their settings, and by whether their variable is a local one.
    by_settings: FxHashMap<(Settings, bool), AlgebraId>,
    /// The algebras in which formulas in several variables are read.
    pub(super) workspaces: FxHashMap<Settings, AlgebraId>,
    pub(super) numbers: Numbers,
    /// Where statements run.
    entered: AlgebraId,
    /// Where the current part of a statement is evaluated.
    pub(super) context: Context,
    /// Arguments and loop variables, the innermost last.
    pub(super) locals: Vec<(String, Bound)>,
    /// Those of the formulas that the current value is made from.
    pub(super) breaks: Vec<Break>,
    /// The index from which the sequences in it have the values of their formulas.
    pub(super) holds_from: i64,
    pub(super) warnings: Vec<Diagnostic>,
    /// What `read` reaches, and whether it is evaluating a file just now.
    pub files: Option<Rc<dyn Files>>,
    pub(super) is_reading: bool,
    /// How each name was last defined, which tells how its author spells things.
    pub(super) definitions: FxHashMap<String, Expr>,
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
        let mut interpreter = Interpreter {
            algebras: Vec::new(),
            by_settings: FxHashMap::default(),
            workspaces: FxHashMap::default(),
            numbers: Numbers::default(),
            entered: 0,
            context: Context::of(0),
            locals: Vec::new(),
            breaks: Vec::new(),
            holds_from: 0,
            warnings: Vec::new(),
            files: None,
            is_reading: false,
            definitions: FxHashMap::default(),
            depth: 0,
            evaluations: 0,
        };
        interpreter.enter(settings).map(|()| interpreter)
    }

    /// Runs the next statements under these settings, with the names defined under them so far.
    pub fn enter(&mut self, settings: &Settings) -> Result<()> {
        self.entered = self.algebra_for(settings)?;
        self.algebras[self.entered].closure.is_rational =
            settings.is_ring_chosen.0 && settings.ring == Settings::default().ring;
        self.algebras[self.entered].last_entered = self.evaluations;
        self.evaluations += 1;
        self.recover();
        Ok(())
    }

    pub(super) fn algebra_for(&mut self, settings: &Settings) -> Result<AlgebraId> {
        self.open((settings.clone(), false))
    }

    /// The algebra of germs at a point, with the parameters of the current scope.
    pub(super) fn local_algebra(&mut self) -> Result<AlgebraId> {
        let Settings { parameters, variable, .. } = self.settings().clone();
        let settings =
            Settings { parameters, variable, ..Settings::default() }.with_ring("hyperexponential");
        self.open((settings.with_closure(Kind::Internal), true))
    }

    fn open(&mut self, key: (Settings, bool)) -> Result<AlgebraId> {
        if let Some(&known) = self.by_settings.get(&key) {
            return Ok(known);
        }
        let mut algebra = Algebra::new(&key.0)?;
        algebra.closure.is_local = key.1;
        self.algebras.push(algebra);
        self.by_settings.insert(key, self.algebras.len() - 1);
        Ok(self.algebras.len() - 1)
    }

    /// The closure that values are computed in just now.
    pub fn closure(&mut self) -> &mut Closure {
        &mut self.algebras[self.context.algebra].closure
    }

    pub fn settings(&self) -> &Settings {
        &self.algebras[self.context.scope].settings
    }

    /// The value of an expression or of a name being defined; nothing for other statements.
    pub fn run(&mut self, statement: &Statement) -> Result<Option<Value>> {
        let (value, _) = assumed_by(|| self.execute(statement));
        let value = value.map_err(|problem| self.advised(problem, statement))?;
        if let Form::Name(name) | Form::Function(name, _) = &statement.form {
            self.definitions.insert(name.clone(), statement.expr.clone());
        }
        Ok(value)
    }

    fn execute(&mut self, statement: &Statement) -> Result<Option<Value>> {
        self.recover();
        located(statement.span, || match &statement.form {
            Form::Result => {
                let value = self.evaluate(&statement.expr)?;
                self.in_ring(value, &statement.expr).map(Some)
            }
            Form::Assertion => self.assert(&statement.expr).map(|()| None),
            Form::Name(name) if self.closure().symbol(name).is_some() => Err(Diagnostic::error(
                format!("`{name}` belongs to the ring and cannot be redefined"),
            )
            .hint("choose another name")),
            Form::Name(name) => {
                let bound = self.evaluate_bound(&statement.expr)?;
                self.algebras[self.entered].values.insert(name.clone(), bound.clone());
                Ok(Some(bound.value))
            }
            Form::Function(name, _) if builtins::reserved(name).is_some() => {
                Err(Diagnostic::error(format!("`{name}` is built in and cannot be redefined"))
                    .hint("choose another name"))
            }
            Form::Function(name, parameters) => {
                let function =
                    Function { parameters: parameters.clone(), body: statement.expr.clone() };
                self.algebras[self.entered].functions.insert(name.clone(), function.into());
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
        let value = self.evaluate(expr)?;
        self.in_ring(value, expr)
    }

    /// An error may have abandoned the last evaluation in the middle.
    pub fn recover(&mut self) {
        self.context = Context::of(self.entered);
        for &workspace in self.workspaces.values() {
            self.algebras[workspace].values.clear();
            self.algebras[workspace].functions.clear();
        }
        self.locals.clear();
        self.breaks.clear();
        self.warnings.clear();
        self.is_reading = false;
        self.depth = 0;
    }

    /// Runs a statement and writes out its value. Steps come first, since a definition may change
    /// a name that it reads.
    pub fn show(&mut self, statement: &Statement, with_steps: bool) -> Result<Option<Outcome>> {
        self.recover();
        let has_steps = with_steps && matches!(statement.form, Form::Result | Form::Name(_));
        let steps = if has_steps {
            located(statement.span, || self.steps(&statement.expr))
                .map_err(|problem| self.advised(problem, statement))?
        } else {
            Vec::new()
        };
        let Some(value) = self.run(statement)? else { return Ok(None) };
        let expr = located(statement.span, || Ok(self.written(&value)))?;
        Ok(Some(Outcome { value, expr, steps }))
    }

    /// The expression that a value prints as.
    pub fn written(&self, value: &Value) -> Expr {
        self.qualified(value.expression(&self.algebras[self.context.algebra].closure))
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
}
