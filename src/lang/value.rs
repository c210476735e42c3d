//! What expressions evaluate to.
//!
//! Canonical form: an element that lies in the constant field is a [`Value::Number`].

use std::ops::Deref;
use std::rc::Rc;

use super::Decimal;
use super::expansions::Expansion;
use crate::arith::Scalar;
use crate::closure::{Closure, Element};
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::{Expr, Node, Operator, Term};
use crate::limits::{self, Limit};
use crate::maps::Point;
use crate::numeric::Plot;

#[derive(Clone)]
pub enum Value {
    Number(Scalar),
    Element(Rc<Element>),
    Series(Rc<Expansion>),
    /// An end of the real line.
    Infinity {
        is_negative: bool,
    },
    Bool(bool),
    Text(Rc<str>),
    List(Rc<List>),
    Decimal(Rc<Decimal>),
    Table(Rc<Table>),
    Figure(Rc<Figure>),
    /// A value that prints as `expr`, an equal expression that is not its normal form.
    Shown(Rc<(Value, Expr)>),
    /// `false`, because the first expression is the derivative of the second.
    Dependent(Expr, Expr),
}

/// Lists share their items, so each knows how large it would be if written out.
#[derive(Default)]
pub struct List {
    items: Vec<Value>,
    size: u64,
    terms: u64,
    depth: u64,
}

pub struct Table {
    pub headers: Value,
    pub rows: Value,
    /// For a table of checks that all passed: how they were made.
    pub verdict: Option<String>,
}

pub struct Figure {
    pub functions: Value,
    pub legends: Vec<Expr>,
    pub from: Scalar,
    pub to: Scalar,
    pub plot: Plot,
}

/// A value in a product.
#[derive(Clone)]
pub(super) struct Factor<'a> {
    pub value: Value,
    pub exponent: i64,
    /// Where it came from.
    pub expr: Option<&'a Expr>,
}

impl Factor<'_> {
    pub fn new(value: &Value, exponent: i64) -> Self {
        Factor { value: value.plain().clone(), exponent, expr: None }
    }

    pub fn blame(&self, error: Diagnostic) -> Diagnostic {
        self.expr.into_iter().fold(error, |error, expr| expr.blame(error))
    }
}

impl List {
    pub fn push(&mut self, item: Value) {
        let (size, terms, depth) = item.extent();
        (self.size, self.terms, self.depth) =
            (self.size + size, self.terms + terms, self.depth.max(depth));
        limits::require(Limit::List, self.size as f64);
        limits::require(Limit::Terms, self.terms as f64);
        limits::require(Limit::Depth, self.depth as f64 + 1.0);
        self.items.push(item);
    }
}

impl Deref for List {
    type Target = [Value];
    fn deref(&self) -> &[Value] {
        &self.items
    }
}

impl FromIterator<Value> for Value {
    fn from_iter<I: IntoIterator<Item = Value>>(items: I) -> Value {
        let mut list = List::default();
        items.into_iter().for_each(|item| list.push(item));
        Value::List(list.into())
    }
}

impl From<Element> for Value {
    fn from(element: Element) -> Value {
        element.as_scalar().map_or_else(|| Value::Element(element.into()), Value::Number)
    }
}

impl From<Expansion> for Value {
    fn from(expansion: Expansion) -> Value {
        match expansion.series.precision() {
            // Only a product with the number 0 is exact.
            None if expansion.series.vanishes() => Value::Number(Scalar::ZERO),
            _ => Value::Series(expansion.into()),
        }
    }
}

impl From<Point> for Value {
    fn from(point: Point) -> Value {
        match point {
            Point::Finite(number) => Value::Number(number),
            Point::Infinity { is_negative } => Value::Infinity { is_negative },
        }
    }
}

impl From<usize> for Value {
    fn from(n: usize) -> Value {
        Value::Number(n.into())
    }
}

impl Value {
    /// Its items, terms and depth of nesting.
    fn extent(&self) -> (u64, u64, u64) {
        match self.plain() {
            Value::List(list) => (list.size.max(1), list.terms, list.depth + 1),
            Value::Element(element) => {
                (1, element.iter().map(|term| 1 + term.1.bits() / 512).sum(), 0)
            }
            Value::Series(series) => (1, series.series.load(), 0),
            Value::Number(number) => (1, number.bits() / 512, 0),
            Value::Text(text) => (1, text.len() as u64 / 64, 0),
            Value::Table(table) => {
                let (headers, rows) = (table.headers.extent(), table.rows.extent());
                (headers.0 + rows.0, headers.1 + rows.1, headers.2.max(rows.2) + 1)
            }
            _ => (1, 0, 0),
        }
    }

    /// The value without its way of being shown.
    pub fn plain(&self) -> &Value {
        match self {
            Value::Shown(shown) => &shown.0,
            Value::Dependent(..) => &Value::Bool(false),
            _ => self,
        }
    }

    pub fn kind(&self) -> &'static str {
        match self.plain() {
            Value::Number(number) if number.parameters().is_empty() => "a number",
            Value::Infinity { .. } => "infinity",
            Value::Series(_) => "a series",
            Value::Bool(_) => "a truth value",
            Value::Text(_) => "a string",
            Value::List(_) => "a list",
            Value::Decimal(_) => "an approximation",
            Value::Table(_) => "a table",
            Value::Figure(_) => "a plot",
            _ => "an element of the ring",
        }
    }

    pub fn mismatch(&self, expected: &str) -> Diagnostic {
        let hint = match self.plain() {
            Value::List(_) => {
                "take one item with `list[1]`, or each with `[… for f in list]`".into()
            }
            Value::Infinity { .. } => {
                "it can be a bound or a point, as in `limit(f, infinity)`".into()
            }
            Value::Decimal(_) => "compute exactly, and apply `N` last".into(),
            Value::Series(_) => {
                "apply this before `series`, or read a coefficient with `coeff`".into()
            }
            _ => format!("give {expected} here"),
        };
        Diagnostic::error(format!("expected {expected}, found {}", self.kind())).hint(hint)
    }

    /// Itself, if it takes arithmetic.
    pub fn operand(&self) -> Result<Value> {
        match self.plain() {
            plain @ (Value::Number(_) | Value::Element(_) | Value::Series(_)) => Ok(plain.clone()),
            _ => Err(self.mismatch("an element of the ring")),
        }
    }

    pub fn as_series(&self) -> Option<&Expansion> {
        if let Value::Series(series) = self.plain() { Some(series) } else { None }
    }

    /// Applies `map` to each entry of a vector or a matrix, and to any other value as it is.
    pub fn map_entries(&self, map: &mut dyn FnMut(&Value) -> Result<Value>) -> Result<Value> {
        match self.plain() {
            Value::List(items) => items.iter().map(|item| item.map_entries(map)).collect(),
            entry => map(entry),
        }
    }

    pub fn all_entries(&self, test: &dyn Fn(&Value) -> bool) -> bool {
        match self.plain() {
            Value::List(items) => items.iter().all(|item| item.all_entries(test)),
            entry => test(entry),
        }
    }

    /// Applies a linear map to each entry, and to each coefficient of a series.
    pub fn map_elements(&self, map: &mut dyn FnMut(&Element) -> Result<Element>) -> Result<Value> {
        self.map_entries(&mut |entry| match entry {
            Value::Series(f) => Ok(f.with(f.series.map(&mut *map)?).into()),
            _ => map(&*entry.element()?).map(Value::from),
        })
    }

    /// The elements that [`Value::map_elements`] visits, in order.
    pub fn elements(&self) -> Result<Vec<Element>> {
        let mut all = Vec::new();
        self.map_elements(&mut |f| {
            all.push(f.clone());
            Ok(Element::zero())
        })?;
        Ok(all)
    }

    pub fn element(&self) -> Result<Rc<Element>> {
        match self.plain() {
            Value::Number(number) => Ok(Element::from(number.clone()).into()),
            Value::Element(element) => Ok(element.clone()),
            _ => Err(self.mismatch("an element of the ring")),
        }
    }

    pub fn number(&self) -> Result<Scalar> {
        match self.plain() {
            Value::Number(number) => Ok(number.clone()),
            _ => Err(self.mismatch("a number")),
        }
    }

    pub fn point(&self) -> Result<Point> {
        match self.plain() {
            Value::Infinity { is_negative } => Ok(Point::Infinity { is_negative: *is_negative }),
            _ => self.number().map(Point::Finite),
        }
    }

    /// An integer. One past the range of `i64` is clamped, which still puts it past every limit.
    pub fn integer(&self) -> Result<i64> {
        let Value::Number(number) = self.plain() else { return Err(self.mismatch("an integer")) };
        let far = i64::MAX / 4;
        let huge = || {
            number
                .to_rational()
                .filter(|n| n.is_integer())
                .map(|_| if number.is_negative() { -far } else { far })
        };
        let integer = number.to_i64().map(|n| n.clamp(-far, far)).or_else(huge);
        integer.ok_or_else(|| {
            Diagnostic::error("expected an integer")
                .hint("fractions, parameters and other constants cannot stand here")
        })
    }

    pub fn truth(&self) -> Result<bool> {
        match self.plain() {
            Value::Bool(truth) => Ok(*truth),
            Value::Table(table) if table.verdict.is_some() => Ok(true),
            _ => {
                Err(self.mismatch("`true` or `false`").hint("compare two values with `==` or `!=`"))
            }
        }
    }

    pub fn list(&self) -> Result<Rc<List>> {
        match self {
            Value::List(list) => Ok(list.clone()),
            _ => Err(self.mismatch("a list")),
        }
    }

    /// The expression that the text form and the LaTeX are printed from.
    pub fn expression(&self, closure: &Closure) -> Expr {
        match self {
            Value::Number(number) => closure.names.scalar(number),
            Value::Element(element) => closure.expression(element),
            Value::Series(series) => series.expression(closure),
            Value::Infinity { is_negative } => Expr::sum([Term {
                negative: *is_negative,
                ..Term::of(Expr::constant(Operator::INFINITY))
            }]),
            Value::Bool(truth) => Node::Bool(*truth).into(),
            Value::Dependent(..) => Node::Bool(false).into(),
            Value::Text(text) => Node::Text(text.to_string()).into(),
            Value::List(list) => Expr::list(list.iter().map(|item| item.expression(closure))),
            Value::Decimal(decimal) => Node::Approximation(decimal.to_string()).into(),
            Value::Shown(shown) => shown.1.clone(),
            Value::Table(table) => Expr::apply(
                Operator::TABLE,
                [&table.headers, &table.rows].map(|part| part.expression(closure)),
            ),
            Value::Figure(figure) => {
                let [from, to] = [&figure.from, &figure.to].map(|end| closure.names.scalar(end));
                Expr::apply(Operator::PLOT, [figure.functions.expression(closure), from, to])
            }
        }
    }
}
