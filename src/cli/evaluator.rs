//! Runs the programs of `idr eval`, and prints their values.

use std::path::Path;

use super::arguments::{Eval, EvalFormat};
use super::problem::Source;
use super::terminal;
use crate::diagnostic::{self, Diagnostic, Result, Severity};
use crate::lang::{self, Form, Interpreter, Settings, read_name};
use crate::limits::Limits;
use crate::report::{Entry, Record, plain_latex};
use crate::worksheet;

/// Runs programs one after another, with their names shared.
pub struct Evaluator<'a> {
    arguments: &'a Eval,
    pub settings: Settings,
    limits: Limits,
    pub interpreter: Interpreter,
}

impl<'a> Evaluator<'a> {
    pub fn new(arguments: &'a Eval, limits: Limits) -> Result<Evaluator<'a>> {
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
        Ok(Evaluator { arguments, settings, limits, interpreter })
    }

    /// Prints each value and each problem, and returns the exit status.
    pub fn run(&mut self, name: &str, bytes: &[u8]) -> u8 {
        let (text, encoding) = worksheet::decode(bytes);
        let source = Source::new(Path::new(name), &text);
        let mut status = 0;
        let mut report = |diagnostic: Diagnostic| {
            status = terminal::report(&[source.locate(diagnostic)]).max(status)
        };
        let mut entries = Vec::new();
        let outcome = diagnostic::within(self.limits.start(), || {
            match encoding {
                Some(error) if error.severity == Severity::Error => return Err(error),
                warning => warning.into_iter().for_each(&mut report),
            }
            let program = lang::parse(&text, 0)?;
            program.warnings.into_iter().for_each(&mut report);
            for statement in &program.statements {
                let outcome = self.statement(statement, &mut entries);
                self.interpreter.take_warnings(statement).into_iter().for_each(&mut report);
                match outcome {
                    Ok(true) => {}
                    Ok(false) => break,
                    Err(failure) if failure.severity == Severity::Failure => report(failure),
                    Err(error) => return Err(error),
                }
            }
            Ok(())
        });
        outcome.unwrap_or_else(report);
        if self.arguments.format == EvalFormat::Json {
            terminal::print(Record::of_results(entries).to_json().trim_end());
        }
        status
    }

    /// Says whether anyone is still reading.
    fn statement(&mut self, statement: &lang::Statement, entries: &mut Vec<Entry>) -> Result<bool> {
        if statement.hidden || statement.form != Form::Result {
            return self.interpreter.run(statement).map(|_| true);
        }
        let Some(outcome) = self.interpreter.show(statement, false)? else { return Ok(true) };
        let latex = || plain_latex(&outcome.expr, &self.settings, self.arguments.notation);
        Ok(match self.arguments.format {
            EvalFormat::Text => terminal::print_batched(&outcome.expr.to_string()),
            EvalFormat::Latex => terminal::print_batched(&latex()),
            EvalFormat::Json => {
                let mut entry = Entry::new(None, &self.settings, statement, &outcome);
                entry.latex = Some(latex());
                entries.push(entry);
                true
            }
        })
    }
}
