//! Arithmetic, lists and calls, which differ little between the systems.

use std::collections::BTreeSet;

use super::System;
use super::names::Names;
use crate::diagnostic::Result;
use crate::expr::{Expr, Node, Operator};
use crate::lang::builtins::{self, Role};
use crate::lang::{Settings, parse_expression};
use crate::limits;

/// How tightly a text holds together, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Binding {
    Sum,
    Product,
    Power,
    Atom,
}

pub type Written = (String, Binding);

pub struct Writer<'a> {
    pub system: System,
    pub settings: &'a Settings,
    pub names: Names,
    /// The variable of each enclosing integral, which the ring's variable stands for there.
    pub dummies: Vec<String>,
    /// The system's functions and constants that have occurred, which a file has to declare.
    pub functions: BTreeSet<&'static str>,
    pub constants: BTreeSet<&'static str>,
}

fn is_integer(expr: &Expr) -> bool {
    matches!(expr.node(), Node::Number(digits) if digits.bytes().all(|byte| byte.is_ascii_digit()))
}

impl<'a> Writer<'a> {
    pub fn new(system: System, settings: &'a Settings) -> Writer<'a> {
        let mut names = Names::new(system);
        names.declare(settings);
        let (dummies, functions, constants) = Default::default();
        Writer { system, settings, names, dummies, functions, constants }
    }

    pub fn text(&mut self, expr: &Expr) -> Result<String> {
        self.operand(expr, Binding::Sum)
    }

    pub fn operand(&mut self, expr: &Expr, least: Binding) -> Result<String> {
        let (text, binding) = self.write(expr)?;
        Ok(if binding < least { format!("({text})") } else { text })
    }

    pub fn texts(&mut self, all: &[Expr]) -> Result<Vec<String>> {
        all.iter().map(|expr| self.text(expr)).collect()
    }

    pub fn call(&mut self, function: &'static str, arguments: &[String]) -> Written {
        self.functions.insert(function);
        let (open, close) =
            if self.system == System::Mathematica { ('[', ']') } else { ('(', ')') };
        (format!("{function}{open}{}{close}", arguments.join(", ")), Binding::Atom)
    }

    pub fn list(&self, items: &[String]) -> String {
        let (open, close) = if self.system == System::Sympy { ('[', ']') } else { ('{', '}') };
        format!("{open}{}{close}", items.join(", "))
    }

    fn write(&mut self, expr: &Expr) -> Result<Written> {
        let system = self.system;
        let is_general = matches!(system, System::Mathematica | System::Sympy);
        let atom = |text: String| Ok((text, Binding::Atom));
        match expr.node() {
            Node::Number(digits) if is_integer(expr) => atom(digits.clone()),
            Node::Number(decimal) => self.decimal(decimal),
            Node::Approximation(text) => match parse_expression(text, 0) {
                Ok(number) if !text.contains("+-") => self.write(&with_imaginary_unit(&number)),
                _ => Err(system.cannot_express("a number of which only a bound is known")),
            },
            Node::Name(name) if self.settings.functions.contains(name) => {
                self.generic_function(name)
            }
            Node::Name(name) => {
                atom(match self.dummies.last().filter(|_| *name == self.settings.variable) {
                    Some(dummy) => dummy.clone(),
                    None => self.names.symbol(name),
                })
            }
            Node::Bool(truth) if is_general => atom(if *truth { "True" } else { "False" }.into()),
            Node::Text(text) if is_general => atom(self.string(text)),
            Node::List(items) if system != System::Form => {
                let items = self.texts(items)?;
                atom(self.list(&items))
            }
            Node::Sum(summands) => self.sum(summands),
            Node::Product(factors) => self.product(factors),
            Node::Power(base, exponent) => {
                let [base, exponent] =
                    [base, exponent].map(|part| self.operand(part, Binding::Atom));
                let sign = if system == System::Sympy { "**" } else { "^" };
                Ok((format!("{}{sign}{}", base?, exponent?), Binding::Power))
            }
            Node::Qualified(builtin) => self.write(builtin),
            Node::Constant(operator) => self.builtin(*operator, &[]),
            Node::Apply(operator, arguments) => self
                .shape(*operator, arguments)?
                .map_or_else(|| self.builtin(*operator, arguments), Ok),
            Node::List(_) => {
                Err(system.cannot_express("a list").hint("take one item, as in `list[1]`"))
            }
            Node::Bool(_) => {
                Err(system.cannot_express("a truth value").hint("claim it with `assert`"))
            }
            _ => Err(system.cannot_express(&format!("`{expr}`"))),
        }
    }

    /// A built-in that keeps its arguments as they are.
    pub fn builtin(&mut self, operator: Operator, arguments: &[Expr]) -> Result<Written> {
        let builtin = builtins::entry(operator);
        match self.system.spelling(&builtin.foreign) {
            "" => Err(self.system.cannot_express(&format!("`{operator}`"))),
            name if builtin.role == Role::Constant => {
                self.constants.insert(name);
                Ok((name.into(), Binding::Atom))
            }
            name => self.texts(arguments).map(|arguments| self.call(name, &arguments)),
        }
    }

    fn sum(&mut self, summands: &[(bool, Expr)]) -> Result<Written> {
        let mut text = String::new();
        for (minus, term) in summands {
            limits::tick();
            text += [["", "-"], [" + ", " - "]][usize::from(!text.is_empty())][usize::from(*minus)];
            text += &self.operand(term, Binding::Product)?;
        }
        Ok((text, Binding::Sum))
    }

    fn product(&mut self, factors: &[(bool, Expr)]) -> Result<Written> {
        let (mut text, rest) = match factors {
            // In Python itself, 1/2 is a float.
            [(_, above), (true, below), rest @ ..]
                if self.system == System::Sympy && is_integer(above) && is_integer(below) =>
            {
                let ratio = self.call("Rational", &[above.to_string(), below.to_string()]);
                if rest.is_empty() {
                    return Ok(ratio);
                }
                (ratio.0, rest)
            }
            _ => (String::new(), factors),
        };
        for (divides, factor) in rest {
            text += if text.is_empty() { "" } else { ["*", "/"][usize::from(*divides)] };
            text += &self.operand(factor, Binding::Power)?;
        }
        Ok((text, Binding::Product))
    }

    fn decimal(&mut self, decimal: &str) -> Result<Written> {
        let (mantissa, exponent) = decimal.split_once('e').unwrap_or((decimal, ""));
        let mantissa =
            if mantissa.contains('.') { mantissa.into() } else { format!("{mantissa}.") };
        let with = |mark: &str| {
            if exponent.is_empty() {
                mantissa.clone()
            } else {
                format!("{mantissa}{mark}{exponent}")
            }
        };
        match self.system {
            System::Mathematica => Ok((with("*^"), Binding::Atom)),
            // As a literal it would keep 17 digits.
            System::Sympy => Ok(self.call("Float", &[format!("'{}'", with("e"))])),
            System::Ginac => Ok((with("E"), Binding::Atom)),
            System::Form => Err(System::Form.cannot_express("a decimal").hint("leave out `N`")),
        }
    }

    fn string(&self, text: &str) -> String {
        let escaped = text.chars().map(|character| match (character, self.system) {
            ('"' | '\\', _) => format!("\\{character}"),
            (' '..='~', _) => character.into(),
            (_, System::Sympy) => format!("\\U{:08x}", u32::from(character)),
            ('\0'..='\u{ffff}', _) => format!("\\:{:04x}", u32::from(character)),
            _ => format!("\\|{:06x}", u32::from(character)),
        });
        format!("\"{}\"", escaped.collect::<String>())
    }

    fn generic_function(&mut self, name: &str) -> Result<Written> {
        let x = self.text(&Expr::name(&self.settings.variable))?;
        let text = match self.system {
            System::Mathematica => format!("{}[{x}]", self.names.symbol(name)),
            System::Sympy => format!("{}({x})", self.call("Function", &[format!("'{name}'")]).0),
            _ => return Err(self.system.cannot_express(&format!("the generic function `{name}`"))),
        };
        Ok((text, Binding::Atom))
    }
}

/// The only name in an approximation is i.
fn with_imaginary_unit(number: &Expr) -> Expr {
    match number.node() {
        Node::Name(_) | Node::Qualified(_) => Expr::constant(Operator::IMAGINARY_UNIT),
        _ => number.map_children(with_imaginary_unit),
    }
}
