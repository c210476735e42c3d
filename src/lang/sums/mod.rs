//! Sums, and what the ring `sequences` does at its points.
//!
//! A summand is read in an inner algebra, whose variable is the index. The variable around it is
//! one more parameter there. The integrand of a Mellin transform is read in the same way.

mod closed;
mod mellin;
mod points;
mod steps;

pub(super) use closed::Summation;

use super::scope::{Algebra, AlgebraId, Context};
use super::value::Factor;
use super::{Interpreter, Settings, Value};
use crate::closure::Kind;
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Expr, Node, Term};
use crate::sums::Line;

/// A greater slope or offset would need more steps than any limit allows.
const LARGEST_COEFFICIENT: i64 = 1 << 30;

impl Interpreter {
    pub(super) fn is_discrete(&self) -> bool {
        self.algebras[self.context.algebra].closure.is_discrete()
    }

    /// Whether this is a summand, or the integrand of a transform.
    pub(super) fn is_inner(&self) -> bool {
        self.algebras[self.context.algebra].is_inner
    }

    /// Fails in the ring `sequences`.
    pub(super) fn require_functions(&self, what: &str, hint: &str) -> Result<()> {
        match self.is_discrete() {
            true => {
                Err(Diagnostic::error(format!("the ring `sequences` has no {what}")).hint(hint))
            }
            false => Ok(()),
        }
    }

    fn inner_algebra(&mut self, name: &str, ring: &str) -> Result<AlgebraId> {
        let outer = self.closure().names_with_variable().parameters;
        let mut primed = (0..).map(|count| format!("{name}{}", "′".repeat(count)));
        let variable = primed.find(|name| !outer.contains(name)).unwrap_or_default();
        let settings =
            Settings { ring: ring.into(), parameters: outer, variable, ..Settings::default() };
        let settings = settings.with_closure(Kind::Internal);
        let known = self.algebras.iter().position(|own| own.is_inner && own.settings == settings);
        known.map_or_else(
            || {
                self.algebras.push(Algebra { is_inner: true, ..Algebra::new(&settings)? });
                Ok(self.algebras.len() - 1)
            },
            Ok,
        )
    }

    /// Runs `work` in an inner algebra, where `name` stands for its variable or for an integer.
    fn within<T>(
        &mut self,
        (algebra, name): (AlgebraId, &str),
        index: Option<i64>,
        work: impl FnOnce(&mut Interpreter) -> Result<T>,
    ) -> Result<T> {
        self.with_context(Context { algebra, ..Context::of(self.context.scope) }, |this| {
            let value = index.map_or_else(
                || this.closure().variable().map(Value::from),
                |k| Ok(Value::Number(k.into())),
            )?;
            let locals = [&this.locals[..], &[(name.into(), this.bind_value(value))]].concat();
            Ok(this.with_locals(locals, |this| this.traced(work))?.0)
        })
    }

    /// Applies a map that is linear over what does not mention `name`. If it fails for the whole
    /// formula, it may still work without the other factors, or term by term.
    fn linearly(
        &mut self,
        expr: &Expr,
        name: &str,
        map: &dyn Fn(&mut Interpreter, &Expr) -> Result<Value>,
    ) -> Result<Value> {
        let error = match map(self, expr) {
            Err(error) if !matches!(error.cause, Cause::Limit | Cause::Diverges) => error,
            outcome => return outcome,
        };
        let mentions = |part: &Expr| part.contains(&|leaf| leaf.is_name(name));
        let factors = match expr.node() {
            _ if expr.is_number("1") => return Err(error),
            Node::Sum(terms) if mentions(expr) => {
                let term = |(minus, f): &(bool, Expr)| {
                    Ok((*minus, self.nested(|this| this.linearly(f, name, map))?))
                };
                let terms = terms.iter().map(term).collect::<Result<Vec<_>>>();
                return self.add(
                    &terms.map_err(|own| if own.cause == Cause::Diverges { error } else { own })?,
                );
            }
            Node::Product(factors) => factors.clone(),
            _ => vec![(false, expr.clone())],
        };
        let (inner, outer): (Vec<_>, Vec<_>) =
            factors.into_iter().partition(|own| mentions(&own.1));
        let product = |factors: Vec<(bool, Expr)>| match &factors[..] {
            [] => Expr::number(1),
            [(false, only)] => only.clone(),
            _ => Expr::new(
                Node::Product([vec![(false, Expr::number(1))], factors].concat()),
                expr.span(),
            ),
        };
        if outer.iter().all(|own| own.1.is_number("1")) {
            // One factor that is a sum may still hide others.
            let is_sum = |own: &(bool, Expr)| !own.0 && matches!(own.1.node(), Node::Sum(_));
            let Some(place) = inner.iter().position(is_sum) else { return Err(error) };
            let Node::Sum(terms) = inner[place].1.node() else { return Err(error) };
            let term = |(minus, f): &(bool, Expr)| {
                let own = if let Node::Product(own) = f.node() {
                    own.clone()
                } else {
                    vec![(false, f.clone())]
                };
                Term {
                    negative: *minus,
                    ..Term::of(product([&inner[..place], &own, &inner[place + 1..]].concat()))
                }
            };
            return self
                .nested(|this| this.linearly(&Expr::sum(terms.iter().map(term)), name, map));
        }
        let (outer, inner) = (self.evaluate(&product(outer))?, product(inner));
        let inner = self.nested(|this| this.linearly(&inner, name, map))?;
        self.multiply(&[Factor::new(&outer, 1), Factor::new(&inner, 1)])
    }

    /// An integer, or in a ring of sequences a positive multiple of the variable plus an integer.
    pub(super) fn line(&mut self, value: &Value) -> Result<Line> {
        let function = value.element().ok().and_then(|f| {
            let closure = self.closure();
            closure.rational_function(&f).filter(|_| closure.is_discrete() || f.is_constant())
        });
        let line = function
            .filter(|f| f.denominator.is_empty() && f.numerator.degree() < 2)
            .and_then(|f| {
                let small = |k| {
                    f.numerator.coefficient(k).to_i64().filter(|c| c.abs() < LARGEST_COEFFICIENT)
                };
                Some(Line { slope: small(1).filter(|&slope| slope >= 0)?, offset: small(0)? })
            });
        line.ok_or_else(|| {
            let n = &self.algebras[self.context.algebra].closure.names.variable;
            Diagnostic::error("this is no index of a sum").hint(match self.is_discrete() {
                true => format!("give an integer below 2^30, `infinity`, or a positive multiple of `{n}` plus an integer"),
                false => "give an integer below 2^30 or `infinity`; a bound that varies needs the ring `sequences`".into(),
            })
        })
    }

    /// Notes that a normal form equals its formula only from this index on. The reader is told
    /// unless that is `expected`, and a sum adds its first terms by the formula.
    fn note_start(&mut self, start: i64, expected: i64) {
        self.holds_from = self.holds_from.max(start);
        if start > expected && !self.is_inner() {
            let n = &self.settings().variable;
            let warning = Diagnostic::warning(format!("this closed form holds from {n} = {start} on"))
                .hint("sequences that agree from some index on are equal; put a smaller index into the input");
            self.warnings.retain(|known| known.message != warning.message);
            self.warnings.push(warning);
        }
    }
}
