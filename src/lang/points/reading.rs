//! Reading a formula where it is used.

use std::rc::Rc;

use super::Break;
use crate::closure::Element;
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Expr, Node};
use crate::lang::builtins::{self, Role};
use crate::lang::expansions::{Expansion, Place};
use crate::lang::scope::{Bound, Context};
use crate::lang::{Interpreter, Value};
use crate::maps::{Approach, Composition};
use crate::numeric::Side;

pub struct Reading {
    /// The name that stands for the point's chart.
    pub variable: String,
    pub approach: Approach,
    /// How stored germs pass their branch points on the way here.
    pub side: Option<Side>,
}

impl Interpreter {
    /// Runs `work` in the algebra of germs at a point, with the user's names still visible.
    pub(in crate::lang) fn at_point<T>(
        &mut self,
        reading: Reading,
        work: impl FnOnce(&mut Interpreter) -> Result<T>,
    ) -> Result<T> {
        self.closure().require_rationals("values at points")?;
        let expansion =
            self.context.expansion.clone().filter(|own| matches!(own.0, Place::Parameter(..)));
        let mut locals = self.locals.clone();
        locals.retain(|local| local.0 != reading.variable);
        let (scope, algebra) = (self.context.scope, self.local_algebra()?);
        let context = Context { scope, algebra, expansion, reading: Some(Rc::new(reading)) };
        self.with_locals(locals, |this| this.with_context(context, work))
    }

    /// x in the local variable.
    pub(in crate::lang) fn chart(&mut self, approach: &Approach) -> Result<Element> {
        let closure = self.closure();
        let [above, below] =
            approach.chart().map(|p| closure.ring.polynomial(&p).map(|f| Element::embed(&f)));
        let (above, below) = above.zip(below).expect("the local algebra has a variable");
        closure.power_product([(&above, 1), (&below, -1)])
    }

    /// Whether `expr` needs the variable as a whole, as an integral does, and not just at a point.
    pub(in crate::lang) fn is_about_germs(
        &self,
        expr: &Expr,
        is_deep: bool,
        seen: &mut Vec<String>,
    ) -> bool {
        let builtin = match expr.node() {
            Node::Call(name, _) if let Some(function) = self.function(name) => {
                let is_new = !seen.contains(name);
                seen.extend(is_new.then(|| name.clone()));
                if is_new && self.is_about_germs(&function.body, true, seen) {
                    return true;
                }
                None
            }
            Node::Call(name, _) => builtins::find(name),
            _ => expr.application().map(|own| builtins::entry(own.0)),
        };
        builtin.is_some_and(|builtin| {
            matches!(builtin.role, Role::Calculus | Role::Binding | Role::Structural)
        }) || (is_deep || matches!(expr.node(), Node::Comprehension(..)))
            && expr.children().iter().any(|child| self.is_about_germs(child, true, seen))
    }

    /// Evaluates a part of a formula at 0, and brings its value to the point.
    pub(in crate::lang) fn evaluate_as_germ(&mut self, expr: &Expr) -> Result<Value> {
        let expansion =
            self.context.expansion.clone().filter(|own| matches!(own.0, Place::Parameter(..)));
        let context = Context { expansion, ..Context::of(self.context.scope) };
        let germ = self.with_context(context, |this| this.evaluate_bound(expr))?;
        self.import(&germ)
    }

    /// A germ at 0, continued to the point that is being read at.
    pub(in crate::lang) fn transport(&mut self, germ: &Bound, reading: &Reading) -> Result<Value> {
        let is_constant = |f: &Element| f.is_constant();
        let varies = !germ.value.all_entries(&|entry| match entry.as_series() {
            Some(f) => {
                matches!(f.place, Place::Parameter(..))
                    && f.series.terms().iter().all(|term| is_constant(&term.1))
            }
            None => entry.element().ok().is_none_or(|f| is_constant(&f)),
        });
        if varies && reading.variable != self.settings().variable {
            return Err(self.second_variable(reading));
        }
        if reading.side.is_none() && !germ.breaks.is_empty() {
            self.require_no_break(germ.breaks.iter(), &reading.approach)?;
            self.note_breaks(
                germ.breaks.iter().map(|own| own.pulled_back(&reading.approach.chart())),
            );
        }
        let (images, chart) = (self.namesakes(germ.algebra), self.chart(&reading.approach)?);
        let composition = Composition { inner: &chart, side: reading.side, precision: None };
        germ.value.map_entries(&mut |entry| match entry.as_series().map(|f| (f, &f.place)) {
            Some((f, Place::Variable(own))) if *own == reading.approach => {
                Ok(Expansion { place: Place::ORIGIN, ..f.clone() }.into())
            }
            Some((_, Place::Variable(_))) => {
                Err(Diagnostic::error("this series knows nothing of that point")
                    .hint("use the element that it came from"))
            }
            _ if entry.operand().is_err() => Ok(entry.clone()),
            _ => match self.transfer(entry, germ.algebra, &images)? {
                germ if reading.approach == Approach::ORIGIN => Ok(germ),
                germ => germ.map_elements(&mut |f| self.compose_here(f, &composition)),
            },
        })
    }

    pub(in crate::lang) fn second_variable(&self, reading: &Reading) -> Diagnostic {
        let (own, main) = (&reading.variable, &self.settings().variable);
        Diagnostic::error(format!("this depends on `{main}` as well as on `{own}`"))
            .hint(format!("write the integrand in `{own}` alone"))
            .caused_by(Cause::SecondVariable)
    }

    /// The value of a formula at a point, with its breaks.
    pub(super) fn read(&mut self, expr: &Expr) -> Result<(Value, Vec<Break>)> {
        self.traced(|this| this.evaluate_as(expr, |value| value.map_entries(&mut Value::operand)))
    }
}
