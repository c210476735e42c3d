//! `read`: the one expression in a file, in Mathematica's input form or in our own language.

use std::path::Path;

use super::{Dialect, Parser, translated};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::expr::{Expr, Node, Operator};
use crate::files::{File, joined};
use crate::lang::builtins::{self, Role};
use crate::lang::parser::parse_across_lines;
use crate::lang::{Interpreter, Value};

const MATHEMATICA_ENDINGS: [&str; 3] = ["m", "wl", "mma"];

struct Mathematica<'a>(&'a Interpreter);

impl Mathematica<'_> {
    fn is_declared(&self, name: &str) -> bool {
        self.0.settings().declares(name)
    }
}

impl Dialect for Mathematica<'_> {
    /// Files that other programs wrote for Mathematica may have `sqrt(3)`, which is no product.
    fn is_function(&self, name: &str) -> bool {
        let is_pointwise = |role| matches!(role, Role::Elementary | Role::Pointwise);
        builtins::find(name).is_some_and(|builtin| is_pointwise(builtin.role))
            && name.len() > 1
            && !self.is_declared(name)
            && self.0.bound(name).is_none()
    }

    fn is_head(&self, _: &str) -> bool {
        true
    }

    fn is_lenient(&self) -> bool {
        false
    }

    fn finish(&self, expr: Expr) -> Result<Expr> {
        match (translated(&expr), expr.node()) {
            (Some(own), _) => Ok(own),
            (None, Node::Call(name, _)) if self.0.function(name).is_none() => {
                let is_ours = self.is_function(name) && name.starts_with(char::is_lowercase);
                let error = || Diagnostic::error(format!("`{name}` is not read in this form"));
                let hint = "a file holds arithmetic, lists, and functions such as `Log`, `PolyLog`, `HPL` and `G`";
                if is_ours { Ok(expr) } else { Err(error().hint(hint).at(expr.span())) }
            }
            _ => Ok(expr),
        }
    }
}

fn parse_mathematica(file: &File, dialect: &Mathematica) -> Result<Expr> {
    let mut parser = Parser::new(&file.text, file.start, dialect)?;
    let mut expr = parser.loose(1)?;
    // `name = …` is how a file hands its value to Mathematica.
    if matches!(expr.node(), Node::Name(_)) && parser.eat("=")? {
        expr = parser.loose(1)?;
    }
    parser.eat(";")?;
    if parser.is_done() { Ok(expr) } else { Err(parser.unexpected("the end of the file")) }
}

impl Interpreter {
    /// Whether this parses in our language, but can only be meant in Mathematica's.
    fn is_foreign(&self, expr: &Expr) -> bool {
        let is_free = |name: &str| self.bound(name).is_none() && !self.settings().declares(name);
        match expr.node() {
            Node::Name(name) => {
                is_free(name) && builtins::constant(name).is_none() && translated(expr).is_some()
            }
            Node::Index(list, _) if matches!(list.node(), Node::Name(name) if is_free(name)) => {
                true
            }
            _ => expr.children().iter().any(|child| self.is_foreign(child)),
        }
    }

    fn parse_file(&self, file: &File) -> Result<Expr> {
        let foreign = || parse_mathematica(file, &Mathematica(self));
        let ending = Path::new(&file.path).extension().and_then(|ending| ending.to_str());
        if ending.is_some_and(|ending| MATHEMATICA_ENDINGS.contains(&ending)) {
            return foreign();
        }
        match parse_across_lines(&file.text, file.start) {
            Ok(own) if !self.is_foreign(&own) => Ok(own),
            Ok(_) => foreign(),
            // The parser that got further knows better what is wrong.
            Err(own) => foreign().map_err(|other| {
                let reach = |error: &Diagnostic| error.span.map(|span| span.start);
                if reach(&other) > reach(&own) { other } else { own }
            }),
        }
    }

    pub(in crate::lang) fn read_file(&mut self, path: &str, named_at: Span) -> Result<Value> {
        let files = self.files.clone().filter(|_| !self.is_reading).ok_or_else(|| {
            let error = Diagnostic::error(format!("`{}` cannot reach files here", Operator::READ));
            error.hint("only a worksheet or a program of `idr eval` reads files")
        })?;
        let expr =
            self.parse_file(&files.read(&joined(&files.folder_at(named_at.start), path))?)?;
        self.is_reading = true;
        let value = self.evaluate(&expr);
        self.is_reading = false;
        value
    }
}
