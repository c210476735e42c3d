//! The public interface of the library.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;
use std::time::Duration;

use num_rational::BigRational;

use crate::arith::Scalar;
use crate::closure::{self, Closure, QuasiIntegral};
use crate::diagnostic::{self, Diagnostic};
use crate::expr::Expr;
use crate::lang::Notation;
use crate::lang::{Interpreter, Settings, Value, parse_expression, read_name};
use crate::limits;
use crate::report::plain_latex;

/// A base ring with one of its closures. Clones share their caches, so it stays on one thread.
///
/// A crossed limit unwinds to its operation, so do not build with `panic = "abort"`.
#[derive(Clone)]
pub struct Algebra(Rc<(Builder, RefCell<Interpreter>)>);

/// The settings of an [`Algebra`], named and defaulted as in a worksheet.
#[derive(Clone, Debug, Default)]
pub struct Builder {
    settings: Settings,
    limits: Limits,
}

/// Bounds on each operation. Start from the default, and change its fields.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// The terms of one value.
    pub terms: u64,
    /// Degrees, exponents and orders.
    pub degree: u64,
    /// The digits of one integer.
    pub digits: u64,
    /// The items of a list.
    pub list: u64,
    /// The levels of nesting. The default is 100, since the caller's thread may have a small stack.
    pub depth: u64,
    /// The time of one operation.
    pub time: Duration,
}

/// One summand of an element: `coefficient`·`constant`·`factor` times the nested integral of `word`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Term {
    /// Never zero.
    pub coefficient: BigRational,
    /// What it holds of parameters, numbers such as π, and new constants. It is 1 if there are none.
    pub constant: Element,
    /// A basis element of the base ring.
    pub factor: Element,
    /// The letters, outermost first.
    pub word: Vec<Element>,
}

/// An element in normal form. It displays as one line that [`Algebra::element`] reads back.
#[derive(Clone)]
pub struct Element {
    algebra: Algebra,
    value: Rc<closure::Element>,
}

/// Why something could not be read or computed, with a hint.
#[derive(Clone, Debug)]
pub struct Error(Box<Diagnostic>);

impl Default for Limits {
    fn default() -> Limits {
        let limits::Limits { terms, degree, digits, list, time, .. } = limits::Limits::DEFAULT;
        Limits { terms, degree, digits, list, depth: 100, time }
    }
}

impl Limits {
    fn guard<T>(self, work: impl FnOnce() -> diagnostic::Result<T>) -> Result<T, Error> {
        let Limits { terms, degree, digits, list, depth, time } = self;
        let limits =
            limits::Limits { terms, degree, digits, list, depth, time, ..limits::Limits::DEFAULT };
        diagnostic::within(limits.start(), work).map_err(|diagnostic| Error(diagnostic.into()))
    }
}

/// What was computed can always be printed and taken apart.
fn unlimited<T>(work: impl FnOnce() -> T) -> T {
    limits::guard(limits::Limits::NONE.start(), work).expect("no limit applies")
}

fn strings(names: &[&str]) -> Vec<String> {
    names.iter().map(|name| name.to_string()).collect()
}

impl Builder {
    /// The base ring, such as `"rational"` or `"differential"`.
    pub fn ring(self, name: &str) -> Builder {
        Builder { settings: self.settings.with_ring(name), ..self }
    }

    /// The closure, such as `"free"` or `"internal"`.
    pub fn closure(self, name: &str) -> Builder {
        Builder { settings: Settings { closure: name.into(), ..self.settings }, ..self }
    }

    /// The functions of the ring `"differential"`, in ascending order.
    pub fn functions(self, names: &[&str]) -> Builder {
        Builder { settings: Settings { functions: strings(names), ..self.settings }, ..self }
    }

    /// The parameters of the constant field.
    pub fn parameters(self, names: &[&str]) -> Builder {
        Builder { settings: Settings { parameters: strings(names), ..self.settings }, ..self }
    }

    /// The polynomial under the root of the ring `"radical"`.
    pub fn radicand(self, polynomial: &str) -> Builder {
        Builder {
            settings: Settings { radicand: Some(polynomial.into()), ..self.settings },
            ..self
        }
    }

    /// Whether `Q` takes the antiderivative whose series at 0 has no constant term.
    pub fn quasi_integral_by_series(self, is_chosen: bool) -> Builder {
        let quasi_integral =
            if is_chosen { QuasiIntegral::Series } else { QuasiIntegral::default() };
        Builder { settings: Settings { quasi_integral, ..self.settings }, ..self }
    }

    /// Takes the constants modulo this number, for the ring `"constants"` in `"shuffle"`.
    pub fn modulus(self, modulus: u64) -> Builder {
        Builder { settings: Settings { modulus: Some(modulus), ..self.settings }, ..self }
    }

    /// The bounds on each operation.
    pub fn limits(self, limits: Limits) -> Builder {
        Builder { limits, ..self }
    }

    /// The algebra, or why these settings do not make one.
    pub fn build(mut self) -> Result<Algebra, Error> {
        self.limits.guard(|| {
            for name in self.settings.functions.iter_mut().chain(&mut self.settings.parameters) {
                *name = read_name(name)?;
            }
            let interpreter = Interpreter::new(&self.settings)?;
            Ok(Algebra(Rc::new((self, interpreter.into()))))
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
        let value = self.0.0.limits.guard(|| {
            self.0.1.borrow_mut().evaluate_alone(&parse_expression(expression, 0)?)?.element()
        })?;
        Ok(Element { algebra: self.clone(), value })
    }

    /// A number as an element.
    pub fn number(&self, number: BigRational) -> Result<Element, Error> {
        self.compute(|_| Ok(Scalar::from(number.reduced()).into()))
    }

    fn compute(
        &self,
        operation: impl FnOnce(&mut Closure) -> diagnostic::Result<closure::Element>,
    ) -> Result<Element, Error> {
        let value = self.0.0.limits.guard(|| {
            self.with_closure(|closure| {
                operation(closure).and_then(|value| closure.residues(value))
            })
        })?;
        Ok(self.adopt(value))
    }

    fn with_closure<T>(&self, work: impl FnOnce(&mut Closure) -> T) -> T {
        let mut interpreter = self.0.1.borrow_mut();
        interpreter.recover();
        work(interpreter.closure())
    }

    fn adopt(&self, value: closure::Element) -> Element {
        Element { algebra: self.clone(), value: value.into() }
    }

    fn is(&self, other: &Algebra) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Element {
    fn beside<'a>(&self, other: &'a Element) -> diagnostic::Result<&'a closure::Element> {
        self.algebra.is(&other.algebra).then_some(&*other.value).ok_or_else(|| {
            Diagnostic::error("the elements belong to different algebras")
                .hint("print one, and read it into the other's algebra")
        })
    }

    /// The sum.
    pub fn add(&self, other: &Element) -> Result<Element, Error> {
        self.algebra.compute(|_| Ok(&*self.value + self.beside(other)?))
    }

    /// The difference.
    pub fn subtract(&self, other: &Element) -> Result<Element, Error> {
        self.algebra.compute(|_| Ok(&*self.value - self.beside(other)?))
    }

    /// The product, by the generalised shuffle.
    pub fn multiply(&self, other: &Element) -> Result<Element, Error> {
        self.algebra.compute(|closure| closure.multiply(&self.value, self.beside(other)?))
    }

    /// The derivative.
    pub fn derive(&self) -> Result<Element, Error> {
        self.algebra.compute(|closure| Ok(closure.derive(&self.value)))
    }

    /// The antiderivative whose evaluation is zero.
    pub fn integrate(&self) -> Result<Element, Error> {
        self.algebra.compute(|closure| closure.integrate(&self.value))
    }

    /// The evaluation, a constant.
    pub fn evaluate(&self) -> Result<Element, Error> {
        self.algebra.compute(|closure| closure.evaluate(&self.value))
    }

    /// Mathematics for LaTeX with amsmath, without `$` signs.
    pub fn to_latex(&self) -> String {
        plain_latex(&self.expression(), &self.algebra.0.0.settings, Notation::Integrals)
    }

    /// Its summands, in the order in which they are printed.
    pub fn terms(&self) -> Vec<Term> {
        let adopt = |value| self.algebra.adopt(value);
        let mut terms = Vec::new();
        unlimited(|| {
            for (scalar, factor, constant, word) in
                self.algebra.with_closure(|closure| closure.walk(&self.value))
            {
                let coefficient = scalar.terms()[0].1.factor().0;
                terms.push(Term {
                    constant: adopt(constant.scale(&(&scalar / &coefficient.clone().into()))),
                    coefficient,
                    factor: adopt(factor),
                    word: word.into_iter().map(adopt).collect(),
                });
            }
        });
        terms
    }

    fn expression(&self) -> Expr {
        let mut interpreter = self.algebra.0.1.borrow_mut();
        interpreter.recover();
        unlimited(|| interpreter.written(&Value::Element(self.value.clone())))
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
        f.debug_tuple("Algebra").field(&self.0.0.settings).finish()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Error {}
