//! A line of Mathematica, Maple, Python or LaTeX in our language. It is a guess, and only shown.

use super::latex;
use crate::diagnostic::Result;
use crate::expr::{Comparison, Expr, Node, Operator};
use crate::lang::foreign::{Dialect, Parser, translated};
use crate::lang::{Interpreter, Value, builtins, statement};

pub struct Translation {
    pub line: String,
    /// What to know beside the spelling.
    pub note: Option<&'static str>,
}

pub struct Translator<'a> {
    /// Nothing while the line is only being parsed.
    interpreter: Option<&'a Interpreter>,
    /// The functions that the line itself defines.
    functions: Vec<String>,
    pub note: Option<&'static str>,
}

impl Dialect for Translator<'_> {
    fn is_function(&self, name: &str) -> bool {
        name != self.variable()
    }

    fn is_head(&self, name: &str) -> bool {
        let is_capital = name.starts_with(char::is_uppercase);
        !self.is_value(name) && (builtins::find(name).is_some() || is_capital && name.len() > 1)
    }

    fn is_lenient(&self) -> bool {
        true
    }

    fn finish(&self, expr: Expr) -> Result<Expr> {
        Ok(expr)
    }
}

/// Nothing if the line is not understood, or says the same already.
pub fn translate(line: &str, interpreter: Option<&Interpreter>) -> Option<Translation> {
    let code = line.split('#').next()?.trim_end().trim_end_matches(':');
    let text = if latex::is_latex(code) { latex::plain(code)? } else { code.into() };
    let mut translator = Translator { interpreter, functions: Vec::new(), note: None };
    let mut statements = Vec::new();
    let mut parser = Parser::new(&text, 0, &translator).ok()?;
    while !parser.is_done() {
        statements.push((parser.eat("assert").ok()?, parser.expression().ok()?));
        (parser.eat(";").ok()? || parser.is_done()).then_some(())?;
    }
    let written = |translator: &mut Translator, finish: fn(&Translator, &Expr) -> Option<Expr>| {
        let all = statements.iter().map(|(is_claim, expr)| {
            let (head, body) = translator.statement(*is_claim, expr);
            Some(format!("{head}{}", finish(translator, &body)?))
        });
        Some(all.collect::<Option<Vec<_>>>()?.join("; "))
    };
    // Another spelling of a built-in is no fault, so it alone makes no translation.
    written(&mut translator, |_, body| Some(body.clone())).filter(|own| own != code)?;
    let line = written(&mut translator, |this, body| this.finished(body))?;
    statement::parse(&line, 0).ok()?;
    Some(Translation { line, note: translator.note })
}

pub fn call<'e>(expr: &'e Expr, name: &str) -> Option<&'e [Expr]> {
    match expr.node() {
        Node::Call(own, arguments) if own == name => Some(arguments),
        _ => None,
    }
}

impl Translator<'_> {
    pub fn variable(&self) -> &str {
        self.interpreter.map_or("x", |interpreter| &interpreter.settings().variable)
    }

    fn is_value(&self, name: &str) -> bool {
        self.interpreter
            .is_some_and(|own| own.bound(name).is_some() || own.settings().declares(name))
    }

    pub fn is_own_function(&self, name: &str) -> bool {
        self.functions.iter().any(|own| own == name)
            || self.interpreter.is_some_and(|interpreter| interpreter.function(name).is_some())
    }

    /// What stands before the expression of a statement, and that expression.
    fn statement(&mut self, is_claim: bool, expr: &Expr) -> (String, Expr) {
        let parameters = |list: &Expr| match list.node() {
            Node::List(all) => all.clone(),
            _ => vec![list.clone()],
        };
        let (name, parameters, body) = match (call(expr, "Set"), call(expr, "Rule")) {
            (Some([left, right]), _) if !is_claim => match (left.node(), call(right, "Rule")) {
                (Node::Name(name), Some([all, body])) => (name.clone(), parameters(all), body),
                (Node::Name(name), _) => return (format!("{name} = "), self.rewrite(right)),
                _ if let Some([name, all @ ..]) = call(left, "Part") => {
                    (name.to_string(), all.into(), right)
                }
                (Node::Call(name, all), _)
                    if builtins::reserved(name).is_none() && name != "Derivative" =>
                {
                    (name.clone(), all.clone(), right)
                }
                _ => return ("assert ".into(), self.rewrite(expr)),
            },
            (_, Some([all, body])) => {
                self.note = Some("`subs(f, x, g)` substitutes, and a function has a name");
                ("f".into(), parameters(all), body)
            }
            _ => return (if is_claim { "assert " } else { "" }.into(), self.rewrite(expr)),
        };
        let head = Expr::call(&name, parameters.iter().map(|parameter| self.rewrite(parameter)));
        self.functions.push(name);
        (format!("{head} = "), self.rewrite(body))
    }

    /// From the inside out.
    pub fn rewrite(&mut self, expr: &Expr) -> Expr {
        let expr = expr.map_children(|child| self.rewrite(child));
        let rewritten = match expr.node() {
            Node::Name(name) if self.is_value(name) || builtins::constant(name).is_some() => None,
            Node::Name(name) if name.len() > 1 && name.ends_with('_') => {
                Some(Expr::name(name.trim_end_matches('_')))
            }
            Node::Name(name) if ["inf", "infty", "Inf"].contains(&name.as_str()) => {
                Some(Expr::constant(Operator::INFINITY))
            }
            Node::Power(base, exponent) if base.is_name("e") && !self.is_value("e") => {
                Some(Expr::apply(Operator::EXP, [exponent.clone()]))
            }
            Node::Call(name, arguments) => self.applied(name, arguments),
            _ => translated(&expr),
        };
        rewritten.unwrap_or(expr)
    }

    pub fn applied(&mut self, name: &str, arguments: &[Expr]) -> Option<Expr> {
        if self.is_own_function(name) {
            return None;
        }
        let is_builtin = builtins::find(name).is_some();
        match (name, arguments) {
            // A method of a module is a function.
            (_, [module, rest @ ..])
                if ["sp", "sympy", "sym", "math", "np"].iter().any(|m| module.is_name(m)) =>
            {
                match (name, rest) {
                    ("Dot", [constant]) => Some(constant.clone()),
                    _ => Some(
                        self.applied(name, rest).unwrap_or_else(|| Expr::call(name, rest.to_vec())),
                    ),
                }
            }
            (_, [argument]) if self.is_value(name) && !is_builtin => {
                Some(self.value_at(name, argument))
            }
            ("Set" | "Rule" | "Eq", [left, right]) => {
                Some(Node::Compare(Comparison::Equal, left.clone(), right.clone()).into())
            }
            ("Span", [low, high]) => Some(Node::Range(low.clone(), high.clone()).into()),
            ("Postfix", [argument, function]) if let Node::Name(name) = function.node() => {
                Some(self.rewrite(&Expr::call(name, [argument.clone()])))
            }
            ("Part", [list, indices @ ..]) => Some(match (list.node(), indices) {
                (Node::Name(name), _) if self.is_own_function(name) => {
                    Expr::call(name, indices.to_vec())
                }
                _ => {
                    let indices = match indices {
                        [double] if let Node::List(all) = double.node() => all,
                        _ => indices,
                    };
                    indices.iter().fold(list.clone(), |list, i| Node::Index(list, i.clone()).into())
                }
            }),
            _ => {
                let own = self.calculus(name, arguments).or_else(|| self.command(name, arguments));
                own.or_else(|| (!is_builtin).then(|| self.respelled(name, arguments))?)
            }
        }
    }

    /// `f(2)`, where f is a value.
    fn value_at(&mut self, name: &str, argument: &Expr) -> Expr {
        let value =
            self.interpreter.and_then(|own| own.bound(name)).map(|bound| bound.value.plain());
        if !matches!(value, Some(Value::Element(_))) {
            self.note = Some("a product needs its `*`");
            return Expr::product(vec![Expr::name(name), argument.clone()]);
        }
        self.note = Some("a product needs its `*`, and the value at a point is");
        Expr::apply(
            Operator::SUBSTITUTION,
            [Expr::name(name), Expr::name(self.variable()), argument.clone()],
        )
    }

    /// A function that has only another name here.
    fn respelled(&self, name: &str, arguments: &[Expr]) -> Option<Expr> {
        translated(&Expr::call(name, arguments.to_vec())).or_else(|| {
            let is_same = |own: &str| own.len() > 1 && own.eq_ignore_ascii_case(name);
            let builtin =
                builtins::all().find(|b| b.spellings().any(is_same) || b.foreign.sympy == name)?;
            if builtin.operator == Operator::HARMONIC_SUM {
                return translated(&Expr::call(builtin.foreign.mathematica, arguments.to_vec()));
            }
            // Elsewhere these are the values of Riemann's and Hurwitz's functions.
            let is_number = matches!(arguments, [n] if matches!(n.node(), Node::Number(_)));
            (builtin.operator != Operator::ZETA || is_number)
                .then(|| Expr::apply(builtin.operator, arguments.to_vec()))
        })
    }

    /// With the usual names of built-ins, unless something foreign is left.
    fn finished(&self, expr: &Expr) -> Option<Expr> {
        let mut is_understood = true;
        let inner = expr.map_children(|child| {
            self.finished(child).unwrap_or_else(|| {
                is_understood = false;
                child.clone()
            })
        });
        let own = match inner.node() {
            Node::Name(name) if ["if", "then", "else", "not", "idr"].contains(&name.as_str()) => {
                return None;
            }
            Node::Name(name) if !self.is_value(name) => {
                builtins::constant(name).map(|b| Expr::constant(b.operator))
            }
            Node::Call(name, _) if self.is_own_function(name) => None,
            Node::Call(name, all) if let Some(builtin) = builtins::find(name) => {
                Some(Expr::apply(builtin.operator, all.clone()))
            }
            Node::Call(name, _)
                if self.interpreter.is_some()
                    || name.len() > 1 && name.starts_with(char::is_uppercase) =>
            {
                return None;
            }
            _ => None,
        };
        is_understood.then(|| own.unwrap_or(inner))
    }
}
