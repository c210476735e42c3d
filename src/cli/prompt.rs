//! The prompt of `idr eval`, with history, completion and help.

use std::path::PathBuf;

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Context, Editor};

use super::evaluator::Evaluator;
use super::problem::Problem;
use super::terminal;
use crate::diagnostic::{Diagnostic, Result};
use crate::lang::{self, Settings, builtins};
use crate::limits;

/// Completes the built-in functions and these names.
struct Names(Vec<String>);

impl Completer for Names {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        position: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let start = line[..position]
            .trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '_')
            .len();
        let opener = if line.starts_with("help ") { "" } else { "(" };
        let functions = builtins::all().map(|builtin| format!("{}{opener}", builtin.name()));
        let all = functions
            .chain(self.0.iter().cloned())
            .chain(["assert ", "help ", "quit"].map(String::from));
        Ok((start, all.filter(|name| name.starts_with(&line[start..position])).collect()))
    }
}

impl Validator for Names {
    /// An empty line ends a statement that is still open, and so gets its error.
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let continues = lang::is_incomplete(context.input()) && !context.input().ends_with('\n');
        Ok(if continues { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

impl rustyline::hint::Hinter for Names {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Names {}

impl rustyline::Helper for Names {}

fn history_file() -> Option<PathBuf> {
    std::env::home_dir().map(|home| home.join(".idr_history"))
}

fn help(topic: &str) -> Result<String> {
    if topic.is_empty() {
        let groups = builtins::GROUPS.iter().map(|(title, group)| {
            format!("{title}: {}\n", group.iter().map(|b| b.name()).collect::<Vec<_>>().join(", "))
        });
        return Ok(groups.collect::<String>()
            + "Type an expression, `f = …` or `assert a == b`. `help Int` explains one function.");
    }
    let unknown = || {
        Diagnostic::error(format!("there is no function `{topic}`"))
            .hint("`help` lists them")
            .suggest(topic, builtins::all().map(|b| b.name()))
    };
    let builtin = builtins::find(topic).or(builtins::constant(topic)).ok_or_else(unknown)?;
    let (flags, claim) = builtin.example;
    let flags = if flags.is_empty() { String::new() } else { format!("    (with {flags})") };
    Ok(format!("{}\n  {}\n  Example: {claim}{flags}", builtin.usage, builtin.summary)
        .replace('`', ""))
}

fn describe(Settings { ring, closure, variable, parameters, .. }: &Settings) {
    let parameters = match &parameters[..] {
        [] => String::new(),
        all => format!(", with the parameters `{}`", all.join("`, `")),
    };
    terminal::remark(&format!(
        "The ring is `{ring}` in `{variable}`{parameters}, and the closure is `{closure}`."
    ));
}

pub fn run(evaluator: &mut Evaluator) -> Result<u8> {
    let broken = |error: ReadlineError| {
        Diagnostic::error(format!("cannot use the terminal: {error}"))
            .hint("give the program as an argument")
    };
    evaluator.is_interactive = true;
    let config =
        Config::builder().auto_add_history(true).completion_type(CompletionType::List).build();
    let mut editor = Editor::<Names, FileHistory>::with_config(config).map_err(broken)?;
    // The prompt works as well without a history file.
    history_file().inspect(|file| drop(editor.load_history(file)));
    // Without the handler, Ctrl-C ends the process instead of the computation.
    _ = ctrlc::set_handler(|| limits::set_interrupted(true));
    describe(&evaluator.settings);
    terminal::remark(
        "A line such as `#| closure: internal` or `#| parameters: a, b` changes a setting.",
    );
    terminal::remark("`help` lists the functions, Tab completes, and `quit` or Ctrl-D leaves.");
    loop {
        editor.set_helper(Some(Names(
            evaluator.interpreter.defined().into_iter().map(String::from).collect(),
        )));
        let line = match editor.readline("idr> ") {
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(0),
            Err(error) => return Err(broken(error)),
        };
        history_file().inspect(|file| drop(editor.append_history(file)));
        limits::set_interrupted(false);
        let words = line.split(|c: char| c.is_whitespace() || c == '(' || c == ')');
        match words.filter(|word| !word.is_empty()).collect::<Vec<_>>()[..] {
            ["quit" | "exit"] => return Ok(0),
            ["help", ref topic @ ..] if topic.len() <= 1 => match help(&topic.concat()) {
                Ok(text) => _ = terminal::print(&text),
                Err(error) => _ = terminal::report(&[Problem::general(error)]),
            },
            _ => {
                let before = evaluator.settings.clone();
                evaluator.run("<prompt>", line.as_bytes());
                if evaluator.settings != before {
                    describe(&evaluator.settings);
                }
            }
        }
    }
}
