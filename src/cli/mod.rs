//! The command line: the only place that reads or writes files, prints, or starts a program.

mod arguments;
mod build;
mod check;
mod check_formats;
mod compute;
mod discover;
mod eval;
mod evaluator;
mod files;
mod init;
mod orphans;
mod pdf;
mod problem;
mod prompt;
mod surroundings;
mod terminal;
mod tex_log;
mod verify;
mod watch;
mod workers;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use arguments::{Arguments, Command};
use problem::Problem;

use crate::diagnostic::{Diagnostic, Result};

/// Runs the command that the arguments of the process name.
pub fn run() -> ExitCode {
    let arguments = Arguments::parse();
    let worker = workers::thread(arguments.resources.limits()).spawn(move || dispatch(&arguments));
    let status = match worker.map(std::thread::JoinHandle::join) {
        Ok(Ok(status)) => status,
        Ok(Err(_)) => Err(workers::internal_error()),
        Err(error) => Err(Diagnostic::error(format!("cannot start a thread: {error}"))
            .hint("lower `--max-depth`, which sets the size of its stack")),
    };
    let status = status.unwrap_or_else(|error| terminal::report(&[Problem::general(error)]));
    ExitCode::from(status.max(terminal::finish()))
}

/// The exit status, or an error that stopped the command as a whole.
fn dispatch(Arguments { command, resources }: &Arguments) -> Result<u8> {
    crate::sharing::configure(resources.threads(), terminal::report_progress);
    match command {
        Command::Build(build) if build.watch => watch::run(build, resources),
        Command::Build(build) => build::run(build, resources, &Default::default()),
        Command::Check(check) => Ok(check::run(check, resources)),
        Command::Eval(eval) => eval::run(eval, resources.limits()),
        Command::Verify(verify) => verify::run(verify, resources),
        Command::Init { folder } => init::run(folder),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "idr", &mut script);
            terminal::print(String::from_utf8_lossy(&script).trim_end());
            Ok(0)
        }
    }
}
