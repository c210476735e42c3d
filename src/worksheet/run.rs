//! Runs the code of a worksheet.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Code, Show, Worksheet};
use crate::closure::Step;
use crate::diagnostic::{Diagnostic, Result, Severity, Span, located};
use crate::exchange::System;
use crate::expr::Expr;
use crate::files::Files;
use crate::lang::{Interpreter, Outcome, Page, Settings, Statement, Value};

/// One piece of code, run under one closure.
pub struct Run<'a> {
    pub settings: Settings,
    /// The statements that are not hidden.
    pub statements: Vec<Evaluated<'a>>,
    pub exports: Vec<Export>,
}

/// The last value of a labelled block, in the functions of another system.
pub struct Export {
    pub system: System,
    pub expr: Expr,
    pub span: Span,
}

pub struct Evaluated<'a> {
    pub statement: &'a Statement,
    /// Its expression, with the built-in names told from the user's.
    pub input: Expr,
    /// Nothing for an assertion or the definition of a function.
    pub outcome: Option<Outcome>,
    page: Option<Page>,
}

impl Evaluated<'_> {
    pub fn steps(&self) -> &[Step] {
        self.page.as_ref().map_or(&[], |page| &page.steps)
    }

    pub fn value(&self) -> Option<(&Value, &Expr)> {
        Some((&self.outcome.as_ref()?.value, &self.page.as_ref()?.expr))
    }
}

/// For each piece of code, a run for each of its closures. They are complete unless a failure or an
/// error was added to `diagnostics`.
pub fn run<'a>(
    worksheet: &'a Worksheet,
    files: Rc<dyn Files>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Vec<Run<'a>>> {
    let mut interpreter =
        Interpreter::new(&Settings::default()).expect("the default settings are sound");
    interpreter.files = Some(files);
    // After an error, what follows under the same settings would fail for want of a name.
    let mut abandoned = FxHashSet::default();
    let mut all = Vec::new();
    for code in &worksheet.code {
        let mut runs = Vec::new();
        for settings in code.options.each_settings() {
            let (mut problems, mut statements, mut exports) = (Vec::new(), Vec::new(), Vec::new());
            if !abandoned.contains(&settings) {
                let entered = located(code.span, || interpreter.enter(&settings));
                let outcome = entered.and_then(|()| {
                    run_code(code, &mut interpreter, &mut statements, &mut problems)?;
                    exports = exported(code, &mut interpreter, &statements)?;
                    Ok(())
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
            runs.push(Run { settings, statements, exports });
        }
        all.push(runs);
    }
    all
}

fn exported(
    code: &Code,
    interpreter: &mut Interpreter,
    statements: &[Evaluated],
) -> Result<Vec<Export>> {
    let last =
        statements.iter().rev().find_map(|shown| Some((shown.value()?.0, shown.statement.span)));
    let is_result = |value: &Value| !matches!(value.plain(), Value::Figure(_) | Value::Bool(_));
    let Some((value, span)) = last.filter(|last| code.label.is_some() && is_result(last.0)) else {
        return Ok(Vec::new());
    };
    let export =
        |&system: &System| Export { system, expr: system.prepared(interpreter, value), span };
    located(span, || Ok(code.options.exports.iter().map(export).collect()))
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
    let (with_steps, notation) = (code.options.show == Show::Derivation, code.options.notation());
    let (outcome, page) = interpreter.show_on_page(statement, with_steps, notation)?.unzip();
    if code.listing.is_none()
        && outcome.as_ref().is_some_and(|o| matches!(o.value, Value::Table(_) | Value::Figure(_)))
    {
        return Err(Diagnostic::error("a table or a plot cannot stand inside a sentence")
            .hint("put it in a block")
            .at(statement.span));
    }
    Ok(Some(Evaluated { statement, input, outcome, page }))
}
