//! Statements, and a program as a list of them.
//!
//! ```text
//! program   = {[statement] (";" | newline)}
//! statement = "assert" expression | name ["(" names ")"] "=" expression | expression
//! ```

use std::fmt;

use super::lexer::Token;
use super::parser::Parser;
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::expr::{Expr, Node};

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    Result,
    Assertion,
    Name(String),
    Function(String, Vec<String>),
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub form: Form,
    pub expr: Expr,
    pub hidden: bool,
    pub span: Span,
}

#[derive(Default)]
pub struct Program {
    pub statements: Vec<Statement>,
    pub warnings: Vec<Diagnostic>,
}

/// Parses `source`, which begins at byte `offset` of its file.
pub(super) fn parse(source: &str, offset: usize) -> Result<Program> {
    let mut parser = Parser::new(source, offset)?;
    let mut program = Program::default();
    let column = |span: Span| {
        source[..span.start - offset].bytes().rev().take(200).take_while(|&b| b != b'\n').count()
    };
    loop {
        while parser.skip(&Token::Newline) || parser.eat(";") {}
        let start = parser.next_span();
        let seems_continued = match (parser.peek(), program.statements.last()) {
            (Token::End, _) => return Ok(program),
            (Token::Symbol("+"), Some(last)) => !last.hidden,
            (Token::Symbol("-"), Some(last)) => !last.hidden && column(start) > column(last.span),
            _ => false,
        };
        if seems_continued {
            let warning = Diagnostic::warning("this line is a statement of its own").at(start);
            program
                .warnings
                .push(warning.hint("to continue the line before, end that line with the operator"));
        }
        let (form, expr) = statement(&mut parser)?;
        let span = start.to(parser.last);
        let hidden = parser.eat(";");
        if !hidden && !matches!(parser.peek(), Token::Newline | Token::End) {
            return Err(parser.unexpected("the end of the statement"));
        }
        program.statements.push(Statement { form, expr, hidden, span });
    }
}

fn statement(parser: &mut Parser) -> Result<(Form, Expr)> {
    if parser.eat("assert") {
        return Ok((Form::Assertion, parser.expression()?));
    }
    let first = parser.expression()?;
    if !parser.eat("=") {
        return Ok((Form::Result, first));
    }
    let undefinable = |expr: &Expr| {
        Diagnostic::error(format!("`{expr}` cannot be defined"))
            .hint("write `f = …` or `f(u, v) = …` with distinct names; to compare, write `assert a == b`")
            .at(expr.span())
    };
    let function = |name: &str| {
        let mut parameters = Vec::new();
        for argument in first.operands() {
            match argument.node() {
                Node::Name(own) if !parameters.contains(own) => parameters.push(own.clone()),
                _ => return Err(undefinable(&first)),
            }
        }
        Ok(Form::Function(name.into(), parameters))
    };
    let form = match first.node() {
        Node::Name(name) => Form::Name(name.clone()),
        Node::Call(name, _) => function(name)?,
        Node::Apply(operator, _) => function(operator.name())?,
        _ => return Err(undefinable(&first)),
    };
    Ok((form, parser.expression()?))
}

impl Statement {
    /// What it defines, if it is a definition.
    pub fn head(&self) -> Option<Expr> {
        match &self.form {
            Form::Name(name) => Some(Expr::name(name)),
            Form::Function(name, parameters) => {
                Some(Expr::call(name, parameters.iter().map(|p| Expr::name(p))))
            }
            Form::Result | Form::Assertion => None,
        }
    }
}

impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.head() {
            Some(head) => write!(f, "{head} = {}", self.expr),
            None if self.form == Form::Assertion => write!(f, "assert {}", self.expr),
            None => self.expr.fmt(f),
        }
    }
}
