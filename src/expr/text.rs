//! The text form: one line that parses back to the same tree, with no bracket to spare.

use std::fmt::{self, Display, Formatter, Write};

use super::{Clause, Comparison, Connective, Expr, Node};

/// How tightly a node binds, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Conditional,
    Or,
    And,
    Not,
    Compare,
    Range,
    Sum,
    Product,
    Power,
    Atom,
}

fn binding(expr: &Expr) -> Binding {
    match expr.node() {
        Node::Logic(Connective::Or, _) => Binding::Or,
        Node::Logic(Connective::And, _) => Binding::And,
        Node::Conditional(..) => Binding::Conditional,
        Node::Not(_) => Binding::Not,
        Node::Compare(..) => Binding::Compare,
        Node::Range(..) => Binding::Range,
        Node::Sum(_) => Binding::Sum,
        Node::Product(_) => Binding::Product,
        Node::Power(..) => Binding::Power,
        _ => Binding::Atom,
    }
}

/// Writes an operand that must bind at least as tightly as `least`.
fn operand(f: &mut Formatter, expr: &Expr, least: Binding) -> fmt::Result {
    if binding(expr) >= least { expr.fmt(f) } else { write!(f, "({expr})") }
}

fn separated(f: &mut Formatter, items: &[Expr], separator: &str, least: Binding) -> fmt::Result {
    for (i, item) in items.iter().enumerate() {
        f.write_str(if i > 0 { separator } else { "" })?;
        operand(f, item, least)?;
    }
    Ok(())
}

fn call(f: &mut Formatter, name: &str, arguments: &[Expr]) -> fmt::Result {
    f.write_str(name)?;
    f.write_char('(')?;
    separated(f, arguments, ", ", Binding::Conditional)?;
    f.write_char(')')
}

fn quoted(f: &mut Formatter, text: &str) -> fmt::Result {
    f.write_char('"')?;
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '"' => f.write_str("\\\"")?,
            // Any other backslash reads back as itself, which keeps mathematics legible.
            '\\' if characters
                .peek()
                .is_none_or(|&c| "\"\\u".contains(c) || !c.is_ascii_graphic()) =>
            {
                f.write_str("\\\\")?;
            }
            ' '..='~' => f.write_char(character)?,
            _ => write!(f, "\\u{{{:02x}}}", u32::from(character))?,
        }
    }
    f.write_char('"')
}

impl Comparison {
    pub const ALL: [Comparison; 6] = [
        Comparison::Equal,
        Comparison::Unequal,
        Comparison::Less,
        Comparison::AtMost,
        Comparison::Greater,
        Comparison::AtLeast,
    ];

    pub fn symbol(self) -> &'static str {
        match self {
            Comparison::Equal => "==",
            Comparison::Unequal => "!=",
            Comparison::Less => "<",
            Comparison::AtMost => "<=",
            Comparison::Greater => ">",
            Comparison::AtLeast => ">=",
        }
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self.node() {
            Node::Number(text) | Node::Approximation(text) | Node::Name(text) => f.write_str(text),
            Node::Text(text) => quoted(f, text),
            Node::Bool(value) => write!(f, "{value}"),
            Node::Sum(summands) => {
                summands.iter().enumerate().try_for_each(|(i, (minus, item))| {
                    f.write_str(
                        [["", "-"], [" + ", " - "]][usize::from(i > 0)][usize::from(*minus)],
                    )?;
                    operand(f, item, Binding::Product)
                })
            }
            Node::Product(factors) => {
                factors.iter().enumerate().try_for_each(|(i, (over, item))| {
                    f.write_str(if i == 0 { "" } else { ["*", "/"][usize::from(*over)] })?;
                    operand(f, item, if i == 0 { Binding::Product } else { Binding::Power })
                })
            }
            Node::Power(base, exponent) => {
                operand(f, base, Binding::Atom)?;
                f.write_char('^')?;
                operand(f, exponent, Binding::Power)
            }
            Node::Call(name, arguments) => call(f, name, arguments),
            Node::Apply(operator, arguments) => call(f, operator.name(), arguments),
            Node::Constant(operator) => operator.fmt(f),
            Node::Qualified(builtin) => write!(f, "idr.{builtin}"),
            Node::List(items) => {
                f.write_char('[')?;
                separated(f, items, ", ", Binding::Conditional)?;
                f.write_char(']')
            }
            Node::Index(list, index) => {
                operand(f, list, Binding::Atom)?;
                write!(f, "[{index}]")
            }
            Node::Range(low, high) => {
                separated(f, &[low.clone(), high.clone()], "..", Binding::Sum)
            }
            Node::Comprehension(item, clauses) => {
                write!(f, "[{item}")?;
                for clause in clauses {
                    match clause {
                        Clause::For(name, list) => write!(f, " for {name} in {list}")?,
                        Clause::If(condition) => write!(f, " if {condition}")?,
                    }
                }
                f.write_char(']')
            }
            Node::Compare(comparison, left, right) => {
                operand(f, left, Binding::Range)?;
                write!(f, " {} ", comparison.symbol())?;
                operand(f, right, Binding::Range)
            }
            Node::Conditional(c, a, b) => write!(f, "if {c} then {a} else {b}"),
            Node::Not(inner) => {
                f.write_str("not ")?;
                operand(f, inner, Binding::Not)
            }
            Node::Logic(Connective::And, items) => separated(f, items, " and ", Binding::Not),
            Node::Logic(Connective::Or, items) => separated(f, items, " or ", Binding::And),
        }
    }
}
