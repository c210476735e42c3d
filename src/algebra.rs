//! The public interface of the library.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use crate::closure::{self, Closure};
use crate::diagnostic::{self, Diagnostic};
use crate::expr::Expr;
use crate::lang::{Interpreter, Settings, parse_expression, read_name};
use crate::limits::{self, Limits};
use crate::report::plain_latex;
use crate::worksheet::Notation;

/// The caller's thread may have a small stack.
const LIMITS: Limits = Limits { depth: 100, ..Limits::DEFAULT };

/// A base ring with one of its closures. Clones share their caches, so it stays on one thread.
///
/// Each operation has the default limits of the command line, except that nesting ends at 100
/// levels. A crossed limit unwinds to its operation, so do not build with `panic = "abort"`.
#[derive(Clone)]
pub struct Algebra(Rc<(Settings, RefCell<Interpreter>)>);

/// The settings of an [`Algebra`], named and defaulted as in a worksheet.
#[derive(Clone, Debug, Default)]
pub struct Builder(Settings);

/// An element in normal form. It displays as one line that [`Algebra::element`] reads back.
#[derive(Clone)]
pub struct Element {
    algebra: Algebra,
    value: Rc<closure::Element>,
}

/// Why something could not be read or computed, with a hint.
#[derive(Clone, Debug)]
pub struct Error(Box<Diagnostic>);

fn guarded<T>(work: impl FnOnce() -> diagnostic::Result<T>) -> Result<T, Error> {
    diagnostic::within(LIMITS.start(), work).map_err(|diagnostic| Error(diagnostic.into()))
}

fn strings(names: &[&str]) -> Vec<String> {
    names.iter().map(|name| name.to_string()).collect()
}

impl Builder {
    /// The base ring, such as `"rational"` or `"differential"`.
    pub fn ring(self, name: &str) -> Builder {
        Builder(Settings { ring: name.into(), ..self.0 })
    }

    /// The closure, such as `"free"` or `"internal"`.
    pub fn closure(self, name: &str) -> Builder {
        Builder(Settings { closure: name.into(), ..self.0 })
    }

    /// The functions of the ring `"differential"`, in ascending order.
    pub fn functions(self, names: &[&str]) -> Builder {
        Builder(Settings { functions: strings(names), ..self.0 })
    }

    /// The parameters of the constant field.
    pub fn parameters(self, names: &[&str]) -> Builder {
        Builder(Settings { parameters: strings(names), ..self.0 })
    }

    /// The polynomial under the root of the ring `"radical"`.
    pub fn radicand(self, polynomial: &str) -> Builder {
        Builder(Settings { radicand: Some(polynomial.into()), ..self.0 })
    }

    /// The algebra, or why these settings do not make one.
    pub fn build(self) -> Result<Algebra, Error> {
        guarded(|| {
            let mut settings = self.0;
            for name in settings.functions.iter_mut().chain(&mut settings.parameters) {
                *name = read_name(name)?;
            }
            let interpreter = Interpreter::new(&settings)?;
            Ok(Algebra(Rc::new((settings, interpreter.into()))))
        })
    }
}

impl Algebra {
    /// Starts from the free closure of Q(x).
    pub fn builder() -> Builder {
        Builder::default()
    }

    /// The value of an expression, which may use every built-in function.
    pub fn element(&self, expression: &str) -> Result<Element, Error> {
        let value = guarded(|| {
            self.0.1.borrow_mut().evaluate_alone(&parse_expression(expression, 0)?)?.element()
        })?;
        Ok(Element { algebra: self.clone(), value })
    }

    fn is(&self, other: &Algebra) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Element {
    fn apply(
        &self,
        operation: impl FnOnce(&mut Closure) -> diagnostic::Result<closure::Element>,
    ) -> Result<Element, Error> {
        let value = guarded(|| operation(&mut self.algebra.0.1.borrow_mut().closure))?;
        Ok(Element { algebra: self.algebra.clone(), value: value.into() })
    }

    fn beside<'a>(&self, other: &'a Element) -> diagnostic::Result<&'a closure::Element> {
        self.algebra.is(&other.algebra).then_some(&*other.value).ok_or_else(|| {
            Diagnostic::error("the elements belong to different algebras")
                .hint("print one, and read it into the other's algebra")
        })
    }

    /// The sum.
    pub fn add(&self, other: &Element) -> Result<Element, Error> {
        self.apply(|_| Ok(&*self.value + self.beside(other)?))
    }

    /// The difference.
    pub fn subtract(&self, other: &Element) -> Result<Element, Error> {
        self.apply(|_| Ok(&*self.value - self.beside(other)?))
    }

    /// The product, by the generalised shuffle.
    pub fn multiply(&self, other: &Element) -> Result<Element, Error> {
        self.apply(|closure| closure.multiply(&self.value, self.beside(other)?))
    }

    /// The derivative.
    pub fn derive(&self) -> Result<Element, Error> {
        self.apply(|closure| Ok(closure.derive(&self.value)))
    }

    /// The antiderivative whose evaluation is zero.
    pub fn integrate(&self) -> Result<Element, Error> {
        self.apply(|closure| closure.integrate(&self.value))
    }

    /// The evaluation, a constant.
    pub fn evaluate(&self) -> Result<Element, Error> {
        self.apply(|closure| closure.evaluate(&self.value))
    }

    /// Mathematics for LaTeX with amsmath, without `$` signs.
    pub fn to_latex(&self) -> String {
        plain_latex(&self.expression(), &self.algebra.0.0, Notation::Integrals)
    }

    /// What was computed can always be printed.
    fn expression(&self) -> Expr {
        let written = limits::guard(Limits::NONE.start(), || {
            self.algebra.0.1.borrow().closure.expression(&self.value)
        });
        written.expect("no limit applies")
    }
}

/// Elements of different algebras are never equal.
impl PartialEq for Element {
    fn eq(&self, other: &Element) -> bool {
        self.algebra.is(&other.algebra) && self.value == other.value
    }
}

impl Eq for Element {}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.expression().fmt(f)
    }
}

impl fmt::Debug for Element {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Debug for Algebra {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Algebra").field(&self.0.0).finish()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Error {}
