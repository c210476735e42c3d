//! Runs the code of a worksheet.

use rustc_hash::FxHashSet;

use super::{Code, Show, Worksheet};
use crate::closure::Step;
use crate::diagnostic::{Diagnostic, Result, Severity, located};
use crate::expr::Expr;
use crate::lang::{Interpreter, Outcome, Settings, Statement, Value};

/// One piece of code, run under one closure.
pub struct Run<'a> {
    pub settings: Settings,
    /// The statements that are not hidden.
    pub statements: Vec<Evaluated<'a>>,
}

pub struct Evaluated<'a> {
    pub statement: &'a Statement,
    /// Its expression, with the built-in names told from the user's.
    pub input: Expr,
    /// Nothing for an assertion or the definition of a function.
    pub outcome: Option<Outcome>,
}

impl Evaluated<'_> {
    pub fn steps(&self) -> &[Step] {
        self.outcome.as_ref().map_or(&[], |outcome| &outcome.steps)
    }

    pub fn value(&self) -> Option<(&Value, &Expr)> {
        self.outcome.as_ref().map(|outcome| (&outcome.value, &outcome.expr))
    }
}

/// For each piece of code, a run for each of its closures. They are complete unless a failure or an
/// error was added to `diagnostics`.
pub fn run<'a>(
    worksheet: &'a Worksheet,
    _source: &str,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Vec<Run<'a>>> {
    let mut interpreter =
        Interpreter::new(&Settings::default()).expect("the default settings are sound");
    // After an error, what follows under the same settings would fail for want of a name.
    let mut abandoned = FxHashSet::default();
    let mut all = Vec::new();
    for code in &worksheet.code {
        let mut runs = Vec::new();
        for settings in code.options.each_settings() {
            let (mut problems, mut statements) = (Vec::new(), Vec::new());
            if !abandoned.contains(&settings) {
                let entered = located(code.span, || interpreter.enter(&settings));
                let outcome = entered.and_then(|()| {
                    run_code(code, &mut interpreter, &mut statements, &mut problems)
                });
                if let Err(error) = outcome {
                    problems.push(error);
                    abandoned.insert(settings.clone());
                }
            }
            for mut problem in problems {
                if code.options.closures.len() > 1 {
                    problem = problem.detail("closure", &settings.closure);
                }
                diagnostics.push(problem);
            }
            runs.push(Run { settings, statements });
        }
        all.push(runs);
    }
    all
}

/// Stops at the first problem that leaves a name undefined, or may.
fn run_code<'a>(
    code: &'a Code,
    interpreter: &mut Interpreter,
    evaluated: &mut Vec<Evaluated<'a>>,
    problems: &mut Vec<Diagnostic>,
) -> Result<()> {
    for statement in &code.statements {
        let outcome = run_statement(interpreter, statement, code);
        problems.extend(interpreter.take_warnings(statement));
        match outcome {
            Ok(shown) => evaluated.extend(shown),
            Err(failure) if failure.severity == Severity::Failure && statement.head().is_none() => {
                problems.push(failure)
            }
            Err(error) => return Err(error),
        }
    }
    Ok(())
}

fn run_statement<'a>(
    interpreter: &mut Interpreter,
    statement: &'a Statement,
    code: &Code,
) -> Result<Option<Evaluated<'a>>> {
    if statement.hidden {
        return interpreter.run(statement).map(|_| None);
    }
    let input = interpreter.input(statement);
    let outcome = interpreter.show(statement, code.options.show == Show::Derivation)?;
    if code.listing.is_none()
        && outcome.as_ref().is_some_and(|o| matches!(o.value, Value::Table(_) | Value::Figure(_)))
    {
        return Err(Diagnostic::error("a table or a plot cannot stand inside a sentence")
            .hint("put it in a block")
            .at(statement.span));
    }
    Ok(Some(Evaluated { statement, input, outcome }))
}
