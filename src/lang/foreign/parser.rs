//! One grammar for Mathematica, Maple and Python, which agree on the order of operations.
//!
//! An operator that our language lacks becomes a call of Mathematica's name for it, such as
//! `Rule(x, 0)` for `x -> 0`, and a method is a call with its object first.

use super::scanner::{Scanner, Token};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::expr::{Clause, Comparison, Connective, Expr, Node};
use crate::limits::{self, Limit};

/// What the grammar leaves open.
pub trait Dialect {
    /// Whether `name(…)` is a call, and not a product.
    fn is_function(&self, name: &str) -> bool;

    /// Whether `name[…]` is a call, and not an index.
    fn is_head(&self, name: &str) -> bool;

    /// Whether round brackets make tuples, and `ln x` is a call.
    fn is_lenient(&self) -> bool;

    /// What becomes of a name, a call or a power whose parts are finished.
    fn finish(&self, expr: Expr) -> Result<Expr>;
}

/// The operators below `+`, loosest first.
const LOOSE: [&[(&str, &str)]; 7] = [
    &[("=", "Set"), (":=", "Set")],
    &[("//", "Postfix"), ("/.", "ReplaceAll")],
    &[("->", "Rule")],
    &[("or", "Or")],
    &[("and", "And")],
    &[("==", ""), ("!=", ""), ("<", ""), ("<=", ""), (">", ""), (">=", "")],
    &[("..", "Span"), ("$", "Repeated")],
];

const KEYWORDS: [&str; 5] = ["for", "in", "if", "and", "or"];

pub struct Parser<'a, D> {
    scanner: Scanner<'a>,
    dialect: &'a D,
    next: (Token, Span),
    last: Span,
    depth: u64,
    brackets: u64,
    tokens: u64,
}

impl<'a, D: Dialect> Parser<'a, D> {
    pub fn new(source: &'a str, offset: usize, dialect: &'a D) -> Result<Parser<'a, D>> {
        let mut scanner = Scanner::new(source, offset);
        let (next, last) = (scanner.next()?, (offset..offset).into());
        Ok(Parser { scanner, dialect, next, last, depth: 0, brackets: 0, tokens: 0 })
    }

    fn advance(&mut self) -> Result<Token> {
        self.tokens += 1;
        if self.tokens.is_multiple_of(4096) {
            limits::tick();
        }
        self.last = self.next.1;
        Ok(std::mem::replace(&mut self.next, self.scanner.next()?).0)
    }

    fn sees(&self, symbol: &str) -> bool {
        match &self.next.0 {
            Token::Symbol(own) => *own == symbol,
            Token::Name(word) => word == symbol && self.dialect.is_lenient(),
            _ => false,
        }
    }

    pub fn eat(&mut self, symbol: &str) -> Result<bool> {
        if self.sees(symbol) { self.advance().map(|_| true) } else { Ok(false) }
    }

    pub fn is_done(&self) -> bool {
        self.next.0 == Token::End
    }

    pub fn unexpected(&self, expected: &str) -> Diagnostic {
        let found = match &self.next.0 {
            Token::Number(text) | Token::Name(text) => format!("`{text}`"),
            Token::Symbol(symbol) => format!("`{symbol}`"),
            Token::Text(_) => "a string".into(),
            Token::End => "the end of the file".into(),
        };
        let span = if self.is_done() { self.last } else { self.next.1 };
        let error = Diagnostic::error(format!("expected {expected}, found {found}"));
        error.hint("the file holds one expression or list, in Mathematica's input form").at(span)
    }

    fn node(&self, node: Node, start: Span) -> Expr {
        Expr::new(node, start.to(self.last))
    }

    fn finished(&self, node: Node, start: Span) -> Result<Expr> {
        self.dialect.finish(self.node(node, start))
    }

    fn call(&self, name: &str, arguments: Vec<Expr>, start: Span) -> Result<Expr> {
        self.finished(Node::Call(name.into(), arguments), start)
    }

    fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        let depth = limits::check(Limit::Depth, self.depth as f64);
        depth.map_err(|past| Diagnostic::from(past).at(self.next.1))
    }

    fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let depth = self.depth;
        let parsed = self.descend().and_then(|()| rule(self));
        self.depth = depth;
        parsed
    }

    pub fn expression(&mut self) -> Result<Expr> {
        self.nested(|this| this.loose(0))
    }

    /// An expression whose operators are of this level at least.
    pub fn loose(&mut self, least: usize) -> Result<Expr> {
        let start = self.next.1;
        let mut left = self.sum()?;
        while let Some((level, &(symbol, head))) =
            (least..LOOSE.len()).find_map(|i| Some((i, LOOSE[i].iter().find(|o| self.sees(o.0))?)))
        {
            self.advance()?;
            self.descend()?;
            let right = self.loose(level + 1)?;
            left = match (Comparison::ALL.into_iter().find(|c| c.symbol() == symbol), symbol) {
                (Some(comparison), _) => self.node(Node::Compare(comparison, left, right), start),
                (_, "and") => self.node(Node::Logic(Connective::And, vec![left, right]), start),
                (_, "or") => self.node(Node::Logic(Connective::Or, vec![left, right]), start),
                _ => self.call(head, vec![left, right], start)?,
            };
        }
        Ok(left)
    }

    fn sign(&mut self) -> Result<Option<bool>> {
        Ok(if self.eat("+")? { Some(false) } else { self.eat("-")?.then_some(true) })
    }

    fn sum(&mut self) -> Result<Expr> {
        let start = self.next.1;
        let first = (self.sign()? == Some(true), self.product()?);
        if !first.0 && !self.sees("+") && !self.sees("-") {
            return Ok(first.1);
        }
        let mut summands = vec![first];
        while let Some(minus) = self.sign()? {
            summands.push((minus, self.product()?));
        }
        summands.shrink_to_fit();
        Ok(self.node(Node::Sum(summands), start))
    }

    /// Whether a factor follows with no operator. On a new line it would be a new expression.
    fn sees_factor(&self) -> bool {
        let starts_value = match &self.next.0 {
            Token::Name(_) => !KEYWORDS.iter().any(|keyword| self.sees(keyword)),
            Token::Number(_) | Token::Symbol("(" | "{" | "√") => true,
            _ => false,
        };
        starts_value && (self.brackets > 0 || !self.scanner.starts_line)
    }

    fn product(&mut self) -> Result<Expr> {
        let start = self.next.1;
        let first = self.signed()?;
        let mut factors = Vec::new();
        loop {
            let divides = self.eat("/")?;
            if !(divides || self.eat("*")? || self.sees_factor()) {
                break;
            }
            factors.extend(factors.is_empty().then(|| (false, first.clone())));
            factors.push((divides, self.signed()?));
        }
        Ok(if factors.is_empty() { first } else { self.node(Node::Product(factors), start) })
    }

    fn signed(&mut self) -> Result<Expr> {
        let start = self.next.1;
        if let Some(minus) = self.sign()? {
            let inner = self.nested(Self::signed)?;
            return Ok(if minus {
                self.node(Node::Sum(vec![(true, inner)]), start)
            } else {
                inner
            });
        }
        let depth = self.depth;
        let base = self.postfixed()?;
        self.depth = depth;
        if !self.eat("^")? {
            return Ok(base);
        }
        let exponent = self.nested(Self::signed)?;
        self.finished(Node::Power(base, exponent), start)
    }

    fn postfixed(&mut self) -> Result<Expr> {
        let start = self.next.1;
        let mut expr = self.atom()?;
        loop {
            expr = if self.eat("!")? {
                self.call("Factorial", vec![expr], start)?
            } else if self.eat("'")? {
                // The argument of y′[x] only names the variable.
                let mut derivative = self.call("Derivative", vec![expr], start)?;
                if let Some(closer) = [("[", "]"), ("(", ")")].into_iter().find(|b| self.sees(b.0))
                {
                    let arguments = self.advance().and_then(|_| self.items(closer.1))?;
                    derivative = self.call("At", [vec![derivative], arguments].concat(), start)?;
                }
                derivative
            } else if self.eat("[")? {
                let indices = self.items("]")?;
                self.call("Part", [vec![expr], indices].concat(), start)?
            } else if self.eat(".")? {
                let right = self.nested(Self::atom)?;
                match right.node() {
                    Node::Call(name, rest) => {
                        self.call(name, [&[expr], &rest[..]].concat(), start)?
                    }
                    _ => self.call("Dot", vec![expr, right], start)?,
                }
            } else {
                return Ok(expr);
            };
            self.descend()?;
        }
    }

    /// What stands between the bracket just read and `closer`.
    fn items(&mut self, closer: &str) -> Result<Vec<Expr>> {
        let (opener, mut items) = (self.last, Vec::new());
        self.brackets += 1;
        while !self.sees(closer) && !self.is_done() && (items.is_empty() || self.eat(",")?) {
            let item = self.expression()?;
            items.push(if self.sees("for") { self.comprehension(item)? } else { item });
        }
        self.brackets -= 1;
        if self.is_done() {
            let error = Diagnostic::error("this bracket is never closed");
            return Err(error.hint(format!("add `{closer}`")).at(opener));
        }
        if self.eat(closer)? { Ok(items) } else { Err(self.unexpected(&format!("`{closer}`"))) }
    }

    fn comprehension(&mut self, item: Expr) -> Result<Expr> {
        let mut clauses = Vec::new();
        while self.sees("for") || self.sees("if") {
            if self.eat("if")? {
                clauses.push(Clause::If(self.expression()?));
                continue;
            }
            let (_, Token::Name(name), true) = (self.advance()?, self.advance()?, self.eat("in")?)
            else {
                return Err(self.unexpected("a loop"));
            };
            clauses.push(Clause::For(name, self.expression()?));
        }
        Ok(Node::Comprehension(item, clauses).into())
    }

    fn atom(&mut self) -> Result<Expr> {
        let (start, is_lenient) = (self.next.1, self.dialect.is_lenient());
        let opens = matches!(self.next.0, Token::Symbol("(" | "{" | "[" | "√"));
        if matches!(self.next.0, Token::Symbol(_) | Token::End) && !opens {
            return Err(self.unexpected("a value"));
        }
        let node = match self.advance()? {
            Token::Number(digits) => Node::Number(digits),
            Token::Text(text) => Node::Text(text),
            Token::Name(name) => return self.named(name, start),
            Token::Symbol("√") => {
                let radicand = self.nested(Self::atom)?;
                return self.call("Sqrt", vec![radicand], start);
            }
            Token::Symbol("(") => match &self.items(")")?[..] {
                [only] => return Ok(only.clone()),
                tuple if is_lenient => Node::List(tuple.into()),
                _ => {
                    let error = Diagnostic::error("round brackets hold one expression");
                    return Err(error.hint("a list is written `{a, b}`").at(start.to(self.last)));
                }
            },
            bracket => match self.items(if bracket == Token::Symbol("{") { "}" } else { "]" })? {
                items if matches!(&items[..], [only] if matches!(only.node(), Node::Comprehension(..))) =>
                {
                    return Ok(items[0].clone());
                }
                items => Node::List(items),
            },
        };
        Ok(self.node(node, start))
    }

    fn named(&mut self, name: String, start: Span) -> Result<Expr> {
        if self.sees("[") && self.dialect.is_head(&name)
            || self.sees("(") && self.dialect.is_function(&name)
        {
            let closer = if self.advance()? == Token::Symbol("[") { "]" } else { ")" };
            let mut arguments = self.items(closer)?;
            // Our own parser has made `D[f][x]` of `D[f, x]`.
            while closer == "]" && self.dialect.is_lenient() && self.eat("[")? {
                arguments.extend(self.items(closer)?);
            }
            return self.finished(Node::Call(name, arguments), start);
        }
        if self.dialect.is_lenient() && name == "lambda" && matches!(self.next.0, Token::Name(_)) {
            let parameters = Expr::list(self.items(":")?);
            let body = self.expression()?;
            return self.call("Rule", vec![parameters, body], start);
        }
        let is_operator = name.len() > 1 && crate::lang::builtins::find(&name).is_some();
        if !(self.dialect.is_lenient() && is_operator && (self.sees("^") || self.sees_factor())) {
            return self.finished(Node::Name(name), start);
        }
        let exponent = if self.eat("^")? { Some(self.nested(Self::atom)?) } else { None };
        let argument =
            self.nested(|this| if this.sees("(") { this.atom() } else { this.signed() })?;
        let call = self.call(&name, vec![argument], start)?;
        Ok(exponent.map_or(call.clone(), |exponent| Node::Power(call, exponent).into()))
    }
}
