//! Tokens to expressions.
//!
//! ```text
//! expression = "if" expression "then" expression "else" expression | conjunction {"or" conjunction}
//! conjunction = negation {"and" negation}
//! negation   = "not" negation | range [("==" | "!=" | "<" | "<=" | ">" | ">=") range]
//! range      = sum [".." sum]
//! sum        = ["+" | "-"] product {("+" | "-") product}
//! product    = signed {("*" | "/") signed}
//! signed     = ("+" | "-") signed | indexed ["^" signed]
//! indexed    = atom {"[" items "]"} ["!"]
//! atom       = number | string | "true" | "false" | ["idr."] name ["(" arguments ")"]
//!            | "(" expression ")" | "[" items "]" | "[" expression for {for | "if" expression} "]"
//! arguments  = items [";" items] | expression for {for | "if" expression}
//! for        = "for" name "in" expression
//! items      = [expression {"," expression} [","]]
//! ```

use super::builtins;
use super::lexer::{Token, tokenize};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::expr::{Clause, Comparison, Connective, Expr, Node, Operator};
use crate::limits::{self, Limit};

pub(super) struct Parser {
    /// The tokens still to come, the next one last.
    tokens: Vec<(Token, Span)>,
    pub last: Span,
    depth: u64,
    /// `then` and `else` are keywords only where an `if` waits for them, so they stay names too.
    awaited: Vec<&'static str>,
}

/// Parses a text that is one expression.
pub fn parse_expression(source: &str, offset: usize) -> Result<Expr> {
    Parser::new(source, offset)?.whole()
}

/// The same for a file, in which a line may end anywhere.
pub(super) fn parse_across_lines(source: &str, offset: usize) -> Result<Expr> {
    let mut parser = Parser::new(source, offset)?;
    parser.tokens.retain(|token| token.0 != Token::Newline);
    parser.whole()
}

impl Parser {
    pub fn new(source: &str, offset: usize) -> Result<Parser> {
        let mut tokens = tokenize(source, offset)?;
        tokens.reverse();
        Ok(Parser { tokens, last: (offset..offset).into(), depth: 0, awaited: Vec::new() })
    }

    fn whole(mut self) -> Result<Expr> {
        let expr = self.expression()?;
        while self.skip(&Token::Newline) {}
        match self.peek() {
            Token::End => Ok(expr),
            _ => Err(self.unexpected("the end of the expression")),
        }
    }

    pub fn peek(&self) -> &Token {
        self.tokens.last().map_or(&Token::End, |next| &next.0)
    }

    pub fn next_span(&self) -> Span {
        self.tokens.last().map_or(self.last, |next| next.1)
    }

    fn advance(&mut self) -> Token {
        self.last = self.next_span();
        self.tokens.pop().map_or(Token::End, |next| next.0)
    }

    pub fn skip(&mut self, token: &Token) -> bool {
        self.peek() == token && self.advance() == *token
    }

    pub fn eat(&mut self, symbol: &'static str) -> bool {
        self.skip(&Token::Symbol(symbol))
    }

    /// Takes either of two symbols, and says whether it was the second.
    fn either(&mut self, first: &'static str, second: &'static str) -> Option<bool> {
        if self.eat(first) { Some(false) } else { self.eat(second).then_some(true) }
    }

    pub fn unexpected(&self, expected: &str) -> Diagnostic {
        let (found, hint) = match self.peek() {
            Token::Number(text) | Token::Name(text) | Token::Builtin(text) => {
                (format!("`{text}`"), "a `,` or an operator may be missing")
            }
            Token::Symbol("=") => (
                "`=`".into(),
                "compare with `==`; only a statement such as `f = …` has a single `=`",
            ),
            Token::Symbol(symbol @ ("==" | "!=" | "<" | "<=" | ">" | ">=")) => {
                (format!("`{symbol}`"), "a comparison has two sides; join several with `and`")
            }
            Token::Symbol(symbol @ (")" | "]")) => {
                (format!("`{symbol}`"), "check the brackets and what stands before this one")
            }
            Token::Symbol("if") => ("`if`".into(), "put `if … then … else …` in parentheses here"),
            Token::Symbol(symbol) => {
                (format!("`{symbol}`"), "to continue a line, end it with the operator")
            }
            Token::Text(_) => ("a string".into(), "a `,` may be missing"),
            Token::Newline | Token::End => ("the end of the line".into(), "complete the statement"),
        };
        Diagnostic::error(format!("expected {expected}, found {found}"))
            .hint(hint)
            .at(self.next_span())
    }

    fn close(&mut self, closer: &'static str, opener: Span) -> Result<()> {
        match self.peek() {
            Token::End => Err(Diagnostic::error("this bracket is never closed")
                .hint(format!("add `{closer}`"))
                .at(opener)),
            _ => self
                .eat(closer)
                .then_some(())
                .ok_or_else(|| self.unexpected(&format!("`{closer}`"))),
        }
    }

    fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        limits::check(Limit::Depth, self.depth as f64)
            .map_err(|past| Diagnostic::from(past).at(self.next_span()))
    }

    fn nested(&mut self, rule: fn(&mut Parser) -> Result<Expr>) -> Result<Expr> {
        self.descend()?;
        let expr = rule(self);
        self.depth -= 1;
        expr
    }

    fn finish(&self, node: Node, start: Span) -> Expr {
        Expr::new(node, start.to(self.last))
    }

    /// An expression, and the word after it.
    fn up_to(&mut self, word: &'static str) -> Result<Expr> {
        self.awaited.push(word);
        let expr = self.nested(Parser::expression)?;
        self.awaited.pop();
        while self.skip(&Token::Newline) {}
        if !self.skip(&Token::Name(word.into())) {
            return Err(self
                .unexpected(&format!("`{word}`"))
                .hint("as in `if n == 0 then 1 else x`"));
        }
        while self.skip(&Token::Newline) {}
        Ok(expr)
    }

    pub fn expression(&mut self) -> Result<Expr> {
        let start = self.next_span();
        if self.eat("if") {
            let (condition, then) = (self.up_to("then")?, self.up_to("else")?);
            let otherwise = self.nested(Parser::expression)?;
            return Ok(self.finish(Node::Conditional(condition, then, otherwise), start));
        }
        self.joined("or", Connective::Or, |parser| {
            parser.joined("and", Connective::And, Parser::negation)
        })
    }

    fn joined(
        &mut self,
        word: &'static str,
        connective: Connective,
        rule: fn(&mut Parser) -> Result<Expr>,
    ) -> Result<Expr> {
        let start = self.next_span();
        let first = rule(self)?;
        if *self.peek() != Token::Symbol(word) {
            return Ok(first);
        }
        let mut operands = vec![first];
        while self.eat(word) {
            operands.push(rule(self)?);
        }
        Ok(self.finish(Node::Logic(connective, operands), start))
    }

    fn negation(&mut self) -> Result<Expr> {
        let start = self.next_span();
        if self.eat("not") {
            let inner = self.nested(Parser::negation)?;
            return Ok(self.finish(Node::Not(inner), start));
        }
        let left = self.range()?;
        let Some(comparison) = Comparison::ALL.into_iter().find(|c| self.eat(c.symbol())) else {
            return Ok(left);
        };
        let right = self.range()?;
        Ok(self.finish(Node::Compare(comparison, left, right), start))
    }

    fn range(&mut self) -> Result<Expr> {
        let start = self.next_span();
        let low = self.sum()?;
        if !self.eat("..") {
            return Ok(low);
        }
        let high = self.sum()?;
        Ok(self.finish(Node::Range(low, high), start))
    }

    fn sum(&mut self) -> Result<Expr> {
        let start = self.next_span();
        let first = (self.either("+", "-") == Some(true), self.product()?);
        if !first.0 && !matches!(self.peek(), Token::Symbol("+" | "-")) {
            return Ok(first.1);
        }
        let mut summands = vec![first];
        while let Some(minus) = self.either("+", "-") {
            summands.push((minus, self.product()?));
        }
        Ok(self.finish(Node::Sum(summands), start))
    }

    fn product(&mut self) -> Result<Expr> {
        let start = self.next_span();
        let first = self.signed()?;
        if !matches!(self.peek(), Token::Symbol("*" | "/")) {
            return Ok(first);
        }
        let mut factors = vec![(false, first)];
        while let Some(divides) = self.either("*", "/") {
            factors.push((divides, self.signed()?));
        }
        Ok(self.finish(Node::Product(factors), start))
    }

    fn signed(&mut self) -> Result<Expr> {
        let start = self.next_span();
        if let Some(minus) = self.either("+", "-") {
            let inner = self.nested(Parser::signed)?;
            return Ok(if minus {
                self.finish(Node::Sum(vec![(true, inner)]), start)
            } else {
                inner
            });
        }
        let base = self.nested(Parser::indexed)?;
        if self.eat("^") {
            let exponent = self.nested(Parser::signed)?;
            return Ok(self.finish(Node::Power(base, exponent), start));
        }
        match self.peek() {
            Token::Name(name) if self.awaited.contains(&name.as_str()) => Ok(base),
            Token::Name(_) | Token::Number(_) | Token::Symbol("(") => Err(self.missing_star(base)),
            _ => Ok(base),
        }
    }

    fn missing_star(&mut self, left: Expr) -> Diagnostic {
        let span = self.next_span();
        let product =
            self.nested(Parser::indexed).map(|right| Expr::product(vec![left, right]).to_string());
        let example = product.ok().filter(|text| text.len() < 60).unwrap_or_else(|| "2*x".into());
        Diagnostic::error("an operator is missing here")
            .hint(format!("a product needs its `*`: `{example}`"))
            .at(span)
    }

    fn indexed(&mut self) -> Result<Expr> {
        let (start, depth) = (self.next_span(), self.depth);
        let mut expr = self.atom()?;
        while self.eat("[") {
            let opener = self.last;
            self.descend()?;
            let first = self.expression()?;
            for index in self.items(vec![first], "]", opener)? {
                self.descend()?;
                expr = self.finish(Node::Index(expr, index), start);
            }
            self.depth -= 1;
        }
        if self.eat("!") {
            expr = self.finish(Node::Apply(Operator::FACTORIAL, vec![expr]), start);
        }
        self.depth = depth;
        Ok(expr)
    }

    fn atom(&mut self) -> Result<Expr> {
        let start = self.next_span();
        let is_atom = !matches!(self.peek(), Token::Symbol(_) | Token::Newline | Token::End)
            || matches!(self.peek(), Token::Symbol("(" | "[" | "true" | "false"));
        if !is_atom {
            return Err(self.unexpected("a value"));
        }
        let node = match self.advance() {
            Token::Number(digits) => Node::Number(digits),
            Token::Text(text) => Node::Text(text),
            Token::Name(name) if self.eat("(") => {
                let arguments = self.arguments()?;
                match builtins::reserved(&name) {
                    Some(builtin) => Node::Apply(builtin.operator, arguments),
                    None => Node::Call(name, arguments),
                }
            }
            Token::Builtin(name) => Node::Qualified(self.builtin(&name, start)?),
            Token::Name(name) => Node::Name(name),
            Token::Symbol("[") => self.list(start)?,
            Token::Symbol("(") => {
                let inner = self.expression()?;
                return self.close(")", start).map(|()| inner);
            }
            other => Node::Bool(other == Token::Symbol("true")),
        };
        Ok(self.finish(node, start))
    }

    fn builtin(&mut self, name: &str, start: Span) -> Result<Expr> {
        let node = match self.eat("(") {
            true => {
                let arguments = self.arguments()?;
                builtins::find(name).map(|builtin| Node::Apply(builtin.operator, arguments))
            }
            false => builtins::constant(name).map(|builtin| Node::Constant(builtin.operator)),
        };
        node.map(|node| self.finish(node, start)).ok_or_else(|| {
            let error = Diagnostic::error(format!("nothing like this `{name}` is built in"));
            error.hint("`idr.` stands before a built-in name, as in `idr.pi`").at(start)
        })
    }

    /// What stands before a `;` is a list, as in `H(0, 1; x)`.
    fn arguments(&mut self) -> Result<Vec<Expr>> {
        let (opener, start, mut arguments) = (self.last, self.next_span(), Vec::new());
        while (arguments.is_empty() || self.eat(","))
            && ![Token::Symbol(")"), Token::End].contains(self.peek())
        {
            let argument = self.expression()?;
            arguments.push(match self.peek() {
                Token::Symbol("for") if arguments.is_empty() => {
                    let clauses = self.clauses()?;
                    self.finish(Node::Comprehension(argument, clauses), start)
                }
                _ => argument,
            });
            if self.eat(";") {
                let first = vec![self.finish(Node::List(arguments), start), self.expression()?];
                return self.items(first, ")", opener);
            }
        }
        self.close(")", opener).map(|()| arguments)
    }

    fn items(
        &mut self,
        mut items: Vec<Expr>,
        closer: &'static str,
        opener: Span,
    ) -> Result<Vec<Expr>> {
        while (items.is_empty() || self.eat(","))
            && ![Token::Symbol(closer), Token::End].contains(self.peek())
        {
            items.push(self.expression()?);
        }
        self.close(closer, opener).map(|()| items)
    }

    fn list(&mut self, opener: Span) -> Result<Node> {
        if matches!(self.peek(), Token::Symbol("]") | Token::End) {
            return self.close("]", opener).map(|()| Node::List(Vec::new()));
        }
        let first = self.expression()?;
        if *self.peek() != Token::Symbol("for") {
            return self.items(vec![first], "]", opener).map(Node::List);
        }
        let clauses = self.clauses()?;
        self.close("]", opener).map(|()| Node::Comprehension(first, clauses))
    }

    fn clauses(&mut self) -> Result<Vec<Clause>> {
        let mut clauses = Vec::new();
        while let Some(is_condition) = self.either("for", "if") {
            clauses.push(if is_condition {
                Clause::If(self.expression()?)
            } else {
                self.for_clause()?
            });
        }
        Ok(clauses)
    }

    fn for_clause(&mut self) -> Result<Clause> {
        let example = "as in `[n^2 for n in 1..5]`";
        let Token::Name(name) = self.peek().clone() else {
            return Err(self.unexpected("a name").hint(example));
        };
        self.advance();
        if !self.eat("in") {
            return Err(self.unexpected("`in`").hint(example));
        }
        Ok(Clause::For(name, self.expression()?))
    }
}
