//! Expressions of the language. The parser produces them, values turn into them, and both the text
//! form and the LaTeX are printed from them.

mod build;
mod definite;
mod greek;
mod operator;
mod polar;
mod symbols;
mod text;

use std::rc::Rc;

pub use build::{Names, Term};
pub use greek::{greek_command, greek_name, is_greek_name};
pub use operator::Operator;
pub use polar::Polar;

use crate::diagnostic::{Diagnostic, Span};

/// A shared, immutable expression tree.
#[derive(Clone, Debug)]
pub struct Expr(Rc<(Node, Span)>);

/// Sums and products are flat, so that only brackets add depth.
#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    /// An unsigned integer or decimal, as written.
    Number(String),
    /// A numerical value in its text form. The parser never produces one.
    Approximation(String),
    Name(String),
    Text(String),
    Bool(bool),
    /// Summands, each with whether it is subtracted. A negation is a sum of one.
    Sum(Vec<(bool, Expr)>),
    /// Factors, each with whether it divides. The first does not.
    Product(Vec<(bool, Expr)>),
    Power(Expr, Expr),
    /// A call by name: of a user's function, or of a built-in one if there is none.
    Call(String, Vec<Expr>),
    Apply(Operator, Vec<Expr>),
    Constant(Operator),
    /// A built-in whose name the user has taken, written `idr.pi`.
    Qualified(Expr),
    List(Vec<Expr>),
    Index(Expr, Expr),
    Range(Expr, Expr),
    Comprehension(Expr, Vec<Clause>),
    Compare(Comparison, Expr, Expr),
    /// A condition, and the values if it holds and if not.
    Conditional(Expr, Expr, Expr),
    Not(Expr),
    Logic(Connective, Vec<Expr>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Clause {
    For(String, Expr),
    If(Expr),
}

impl Clause {
    /// The name that it binds.
    pub fn variable(&self) -> Option<&str> {
        if let Clause::For(name, _) = self { Some(name) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    And,
    Or,
}

impl Expr {
    pub fn new(node: Node, span: Span) -> Expr {
        Expr(Rc::new((node, span)))
    }

    pub fn node(&self) -> &Node {
        &self.0.0
    }

    pub fn span(&self) -> Span {
        self.0.1
    }

    /// Places an error here, unless this is a value written out and so has no place.
    pub fn blame(&self, error: Diagnostic) -> Diagnostic {
        if self.span().end > 0 { error.at(self.span()) } else { error }
    }

    /// The built-in function that it applies, with the arguments.
    pub fn application(&self) -> Option<(Operator, &[Expr])> {
        match self.node() {
            Node::Apply(operator, arguments) => Some((*operator, arguments)),
            Node::Qualified(inner) => inner.application(),
            _ => None,
        }
    }

    /// The arguments, if it applies `operator`.
    pub fn call_of(&self, operator: Operator) -> Option<&[Expr]> {
        self.application().filter(|own| own.0 == operator).map(|own| own.1)
    }

    pub fn is_name(&self, name: &str) -> bool {
        matches!(self.node(), Node::Name(own) if own == name)
    }

    pub fn is_number(&self, digits: &str) -> bool {
        matches!(self.node(), Node::Number(own) if own == digits)
    }

    /// The operands of an arithmetic operation, call or list, and nothing for the other nodes.
    pub fn operands(&self) -> Vec<Expr> {
        match self.node() {
            Node::Sum(items) | Node::Product(items) => items.iter().map(|i| i.1.clone()).collect(),
            Node::Power(base, exponent) => vec![base.clone(), exponent.clone()],
            Node::Call(_, items) | Node::Apply(_, items) | Node::List(items) => items.clone(),
            Node::Qualified(inner) => inner.operands(),
            _ => Vec::new(),
        }
    }

    /// Whether `test` holds for it, or for an operand at any depth.
    pub fn contains(&self, test: &impl Fn(&Expr) -> bool) -> bool {
        test(self) || self.any_operand(&mut |operand| operand.contains(test))
    }

    /// Tests the [`Expr::operands`] in turn, without copying them.
    pub fn any_operand(&self, test: &mut impl FnMut(&Expr) -> bool) -> bool {
        match self.node() {
            Node::Sum(items) | Node::Product(items) => items.iter().any(|item| test(&item.1)),
            Node::Power(base, exponent) => test(base) || test(exponent),
            Node::Call(_, items) | Node::Apply(_, items) | Node::List(items) => {
                items.iter().any(test)
            }
            Node::Qualified(inner) => inner.any_operand(test),
            _ => false,
        }
    }

    /// A copy for use outside the text that it was read from.
    pub fn without_spans(&self) -> Expr {
        self.with_operands(self.operands().iter().map(Expr::without_spans).collect())
            .node()
            .clone()
            .into()
    }

    /// The same operation on other operands, as many as [`Expr::operands`] gives.
    pub fn with_operands(&self, operands: Vec<Expr>) -> Expr {
        let flagged =
            |old: &[(bool, Expr)]| old.iter().map(|i| i.0).zip(operands.clone()).collect();
        let node = match self.node() {
            Node::Sum(items) => Node::Sum(flagged(items)),
            Node::Product(items) => Node::Product(flagged(items)),
            Node::Power(..) => Node::Power(operands[0].clone(), operands[1].clone()),
            Node::Call(name, _) => Node::Call(name.clone(), operands),
            Node::Apply(operator, _) => Node::Apply(*operator, operands),
            Node::Qualified(inner) => Node::Qualified(inner.with_operands(operands)),
            Node::List(_) => Node::List(operands),
            _ => return self.clone(),
        };
        Expr::new(node, self.span())
    }

    /// The same node with `map` applied to each expression directly inside it, whatever the node.
    pub fn map_children(&self, mut map: impl FnMut(&Expr) -> Expr) -> Expr {
        let node = match self.node() {
            Node::Index(list, index) => Node::Index(map(list), map(index)),
            Node::Range(low, high) => Node::Range(map(low), map(high)),
            Node::Compare(comparison, a, b) => Node::Compare(*comparison, map(a), map(b)),
            Node::Conditional(c, a, b) => Node::Conditional(map(c), map(a), map(b)),
            Node::Not(inner) => Node::Not(map(inner)),
            Node::Logic(connective, all) => Node::Logic(*connective, all.iter().map(map).collect()),
            Node::Comprehension(item, clauses) => {
                let item = map(item);
                let clauses = clauses.iter().map(|clause| match clause {
                    Clause::For(name, list) => Clause::For(name.clone(), map(list)),
                    Clause::If(condition) => Clause::If(map(condition)),
                });
                Node::Comprehension(item, clauses.collect())
            }
            _ => return self.with_operands(self.operands().iter().map(map).collect()),
        };
        Expr::new(node, self.span())
    }

    /// Each expression directly inside it, whatever the node.
    pub fn children(&self) -> Vec<Expr> {
        use Node::{Apply, Call, List, Power, Product, Sum};
        if let Sum(_) | Product(_) | Power(..) | Call(..) | Apply(..) | List(_) = self.node() {
            return self.operands();
        }
        let mut children = Vec::new();
        self.map_children(|child| {
            children.push(child.clone());
            child.clone()
        });
        children
    }
}

/// The same tree, wherever each was written.
impl PartialEq for Expr {
    fn eq(&self, other: &Expr) -> bool {
        self.node() == other.node()
    }
}

impl From<Node> for Expr {
    fn from(node: Node) -> Expr {
        Expr::new(node, Span::default())
    }
}
