//! Runs the programs of `idr eval`, and prints their values.

use std::path::Path;
use std::rc::Rc;

use super::arguments::{Eval, EvalFormat};
use super::surroundings::Surroundings;
use super::terminal;
use crate::diagnostic::{self, Diagnostic, Result, Severity, located};
use crate::exchange::System;
use crate::lang::{self, Form, Interpreter, Notation, Settings, Statement, read_name};
use crate::limits::Limits;
use crate::report::{Entry, Record, plain_latex};
use crate::worksheet::{self, SettingLines};

/// Runs programs one after another, with their names shared.
pub struct Evaluator {
    format: EvalFormat,
    notation: Option<Notation>,
    pub settings: Settings,
    limits: Limits,
    pub interpreter: Interpreter,
    /// Whether a person reads the values, and not a script.
    pub is_interactive: bool,
}

/// What running one program leaves besides its output.
#[derive(Default)]
struct Findings {
    entries: Vec<Entry>,
    /// Since they were last reported.
    warnings: Vec<Diagnostic>,
}

impl Evaluator {
    pub fn new(arguments: &Eval, limits: Limits) -> Result<Evaluator> {
        let names = |names: &[String]| {
            names.iter().map(|name| read_name(name.trim())).collect::<Result<Vec<_>>>()
        };
        let mut settings = Settings {
            closure: arguments.closure.to_lowercase(),
            functions: names(&arguments.functions)?,
            parameters: names(&arguments.parameters)?,
            radicand: arguments.radicand.clone(),
            quasi_integral: arguments.quasi_integral,
            modulus: arguments.modulus,
            variable: read_name(&arguments.variable)?,
            ..Settings::default()
        };
        if let Some(ring) = &arguments.ring {
            settings = settings.with_ring(&ring.to_lowercase());
        }
        let interpreter = diagnostic::within(limits.start(), || Interpreter::new(&settings))?;
        let Eval { format, notation, .. } = *arguments;
        Ok(Evaluator { format, notation, settings, limits, interpreter, is_interactive: false })
    }

    /// Prints each value and each problem, and returns the exit status.
    pub fn run(&mut self, name: &str, bytes: &[u8]) -> u8 {
        let (text, encoding) = worksheet::decode(bytes);
        let surroundings = Rc::new(Surroundings::of_program(Path::new(name), &text, self.limits));
        self.interpreter.files = Some(surroundings.clone());
        let mut status = 0;
        let mut report = |diagnostic: Diagnostic| {
            let problems = surroundings.locate(Path::new(name), vec![diagnostic]);
            status = terminal::report(&problems).max(status)
        };
        let mut findings = Findings::default();
        let outcome = diagnostic::within(self.limits.start(), || {
            match encoding {
                Some(error) if error.severity == Severity::Error => return Err(error),
                warning => warning.into_iter().for_each(&mut report),
            }
            let program = lang::parse(&text, 0)?;
            program.warnings.into_iter().for_each(&mut report);
            let mut lines = SettingLines::new(&text);
            for statement in &program.statements {
                self.take_settings(&mut lines, statement.span.start, &mut report)?;
                let outcome = located(statement.span, || self.statement(statement, &mut findings));
                findings.warnings.extend(self.interpreter.take_warnings(statement));
                findings
                    .warnings
                    .drain(..)
                    .chain(surroundings.take_warnings())
                    .for_each(&mut report);
                match outcome {
                    Ok(true) => {}
                    Ok(false) => return Ok(()),
                    Err(failure) if failure.severity == Severity::Failure => report(failure),
                    Err(error) => return Err(error),
                }
            }
            self.take_settings(&mut lines, text.len(), &mut report)
        });
        outcome.unwrap_or_else(report);
        if self.format == EvalFormat::Json {
            terminal::print(Record::of_results(findings.entries).to_json().trim_end());
        }
        status
    }

    /// Follows the lines `#| …` that start before `end`.
    fn take_settings(
        &mut self,
        lines: &mut SettingLines,
        end: usize,
        report: &mut impl FnMut(Diagnostic),
    ) -> Result<()> {
        let mut warnings = Vec::new();
        let change = lines.before(end, &self.settings, &mut warnings);
        warnings.into_iter().for_each(report);
        let Some(change) = change else { return Ok(()) };
        located(change.span, || self.interpreter.enter(&change.settings))?;
        (self.settings, self.notation) = (change.settings, change.notation.or(self.notation));
        Ok(())
    }

    fn notation(&self) -> Notation {
        let usual = self.is_interactive.then(|| Notation::usual(&self.settings));
        self.notation.or(usual).unwrap_or(Notation::Integrals)
    }

    /// Says whether anyone is still reading.
    fn statement(&mut self, statement: &Statement, findings: &mut Findings) -> Result<bool> {
        if statement.hidden || statement.form != Form::Result {
            return self.interpreter.run(statement).map(|_| true);
        }
        let (notation, system) = (self.notation(), self.format.system());
        let shown = match notation {
            Notation::Functions if system.is_none() => {
                let shown = self.interpreter.show_on_page(statement, false, notation)?;
                shown.map(|(outcome, page)| (page.expr, outcome))
            }
            _ => self
                .interpreter
                .show(statement, false)?
                .map(|outcome| (outcome.expr.clone(), outcome)),
        };
        let Some((expr, outcome)) = shown else { return Ok(true) };
        let line = match (self.format, system) {
            (_, Some(system)) => {
                let prepared = system.prepared(&mut self.interpreter, &outcome.value);
                let (line, warnings) = system.line(&prepared, &self.settings)?;
                findings
                    .warnings
                    .extend(warnings.into_iter().map(|warning| warning.at(statement.span)));
                line
            }
            (EvalFormat::Latex, _) => plain_latex(&expr, &self.settings, notation),
            (EvalFormat::Json, _) => {
                let mut entry = Entry::new(None, &self.settings, statement, &outcome);
                entry.latex = Some(plain_latex(&expr, &self.settings, notation));
                findings.entries.push(entry);
                return Ok(true);
            }
            _ => expr.to_string(),
        };
        Ok(terminal::print_batched(&line))
    }
}

impl EvalFormat {
    fn system(self) -> Option<System> {
        match self {
            EvalFormat::Text | EvalFormat::Latex | EvalFormat::Json => None,
            EvalFormat::Mathematica => Some(System::Mathematica),
            EvalFormat::Sympy => Some(System::Sympy),
            EvalFormat::Ginac => Some(System::Ginac),
            EvalFormat::Form => Some(System::Form),
        }
    }
}
