//! Runs the code of a worksheet.

use rustc_hash::FxHashMap;

use super::{Code, Show, Worksheet};
use crate::closure::Step;
use crate::diagnostic::{Cause, Diagnostic, Result, Severity, located};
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

/// The interpreter of each group of equal settings. After an error it is gone, since what follows
/// would fail for want of a name.
type Scopes = FxHashMap<Settings, Option<Interpreter>>;

/// For each piece of code, a run for each of its closures. They are complete unless a failure or an
/// error was added to `diagnostics`.
pub fn run<'a>(
    worksheet: &'a Worksheet,
    source: &str,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Vec<Run<'a>>> {
    let mut scopes = Scopes::default();
    let mut all = Vec::new();
    for code in &worksheet.code {
        let mut runs = Vec::new();
        for settings in code.options.each_settings() {
            let mut problems = Vec::new();
            let scope = scopes.entry(settings.clone()).or_insert_with(|| {
                located(code.span, || Interpreter::new(&settings))
                    .map_err(|error| problems.push(error))
                    .ok()
            });
            let statements = run_code(code, scope, &mut problems);
            for mut problem in problems {
                if code.options.closures.len() > 1 {
                    problem = problem.detail("closure", &settings.closure);
                }
                diagnostics.push(with_scope_hint(problem, source, &scopes));
            }
            runs.push(Run { settings, statements });
        }
        all.push(runs);
    }
    all
}

fn run_code<'a>(
    code: &'a Code,
    scope: &mut Option<Interpreter>,
    problems: &mut Vec<Diagnostic>,
) -> Vec<Evaluated<'a>> {
    let mut evaluated = Vec::new();
    for statement in &code.statements {
        let Some(interpreter) = scope else { break };
        let outcome = run_statement(interpreter, statement, code);
        problems.extend(interpreter.take_warnings(statement));
        match outcome {
            Ok(shown) => evaluated.extend(shown),
            Err(problem) => {
                let is_usable = problem.severity == Severity::Failure && statement.head().is_none();
                scope.take_if(|_| !is_usable);
                problems.push(problem);
            }
        }
    }
    evaluated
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

/// Explains an unknown name that blocks with other settings have.
fn with_scope_hint(problem: Diagnostic, source: &str, scopes: &Scopes) -> Diagnostic {
    let written = problem.span.and_then(|span| source.get(span.start..span.end)?.split('(').next());
    let is_elsewhere =
        |name| scopes.values().flatten().any(|interpreter| interpreter.defined().contains(&name));
    match written.filter(|&name| problem.cause == Cause::UnknownName && is_elsewhere(name)) {
        Some(name) => problem.hint(format!("`{name}` is defined under other settings, and only blocks with equal settings share their names")),
        None => problem,
    }
}
