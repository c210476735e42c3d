//! Moving values from one algebra to another.

use std::rc::Rc;

use super::expansions::Expansion;
use super::expansions::Place;
use super::scope::{AlgebraId, Bound, Context};
use super::{Interpreter, Settings, Value};
use crate::arith::{Scalar, assume};
use crate::closure::{Element, Kind};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Expr, Node};
use crate::maps::{Images, require_homomorphism};

impl Interpreter {
    /// The value in the current algebra, with each name of its own algebra sent to its namesake.
    pub(super) fn import(&mut self, bound: &Bound) -> Result<Value> {
        let [own, here] =
            [bound.algebra, self.context.algebra].map(|id| &self.algebras[id].settings);
        if here.parameters.starts_with(&own.parameters) {
            match self.context.expansion.clone() {
                Some((Place::Parameter(index, centre), _))
                    if !bound.assumptions.is_empty() && !centre.is_zero() =>
                {
                    let (near, shown) = (
                        &centre + &Scalar::parameter(index),
                        self.closure().names.scalar(&centre).to_string(),
                    );
                    self.check_assumptions(&bound.assumptions, (index, &near), &shown)?
                }
                _ => bound.assumptions.iter().cloned().for_each(assume),
            }
        }
        if bound.algebra == self.context.algebra {
            self.note_breaks(bound.breaks.iter().cloned());
            return Ok(bound.value.clone());
        }
        let (source, target) =
            (&self.algebras[bound.algebra], &self.algebras[self.context.algebra]);
        let variable = &source.closure.names.variable;
        let is_outer = target.is_inner && target.closure.names.parameters.contains(variable);
        let varies =
            || !bound.value.all_entries(&|f| f.element().ok().is_none_or(|f| f.is_constant()));
        if !is_outer
            && (source.is_inner || source.closure.is_discrete() && self.context.reading.is_some())
            && varies()
        {
            return Err(Diagnostic::error(format!(
                "this depends on `{variable}`, which cannot vary here"
            ))
            .hint("give it a value first")
            .caused_by(Cause::SecondVariable));
        } else if is_outer {
            let variable = variable.clone();
            let images = Images {
                variable: Ok(self.closure().symbol(&variable).expect("it is a parameter")),
                ..self.namesakes(bound.algebra)
            };
            return self.transfer(&bound.value, bound.algebra, &images);
        } else if let Some(reading) = self.context.reading.clone() {
            return self.transport(bound, &reading);
        }
        let images = self.namesakes(bound.algebra);
        self.transfer(&bound.value, bound.algebra, &images)
    }

    pub(super) fn namesakes(&mut self, source: AlgebraId) -> Images {
        let Settings { parameters, functions, .. } = self.algebras[source].settings.clone();
        Images::by_name(&parameters, &functions, self.closure())
    }

    /// The algebra of the current ring in which integrals are functions.
    pub(super) fn internal_twin(&mut self) -> Result<AlgebraId> {
        let settings = self.algebras[self.context.algebra].settings.with_closure(Kind::Internal);
        self.algebra_for(&settings)
    }

    /// Fails unless `images` give a homomorphism from `source` to the current algebra.
    pub(super) fn require_homomorphism(
        &mut self,
        source: AlgebraId,
        images: &Images,
        is_rational: bool,
    ) -> Result<()> {
        match self.algebras.get_disjoint_mut([source, self.context.algebra]) {
            Ok([source, target]) => require_homomorphism(
                &mut source.closure,
                Some(&mut target.closure),
                images,
                is_rational,
            ),
            Err(_) => require_homomorphism(self.closure(), None, images, is_rational),
        }
    }

    /// The image of a value. An element of the base ring has one even if the closure has none.
    pub(super) fn transfer(
        &mut self,
        value: &Value,
        source: AlgebraId,
        images: &Images,
    ) -> Result<Value> {
        let image = |this: &mut Interpreter, f: &Element| {
            let anatomy = this.algebras[source].closure.anatomy(f);
            if f.as_base().is_none() && images.variable.as_ref().is_ok_and(Element::is_constant) {
                let x = &this.algebras[source].closure.names.variable;
                return Err(Diagnostic::error(format!("this is no rational function of `{x}`"))
                    .hint("write it as a factor of its own")
                    .caused_by(Cause::NotInRing));
            } else if f.as_base().is_none() {
                this.require_homomorphism(source, images, anatomy.is_rational())?;
            }
            images.apply(&anatomy, this.closure())
        };
        match value.plain() {
            Value::Number(number) if number.is_rational() => Ok(value.plain().clone()),
            Value::Number(_) | Value::Element(_) => {
                image(self, &*value.element()?).map(Value::from)
            }
            Value::List(items) => {
                items.iter().map(|item| self.transfer(item, source, images)).collect()
            }
            Value::Series(expansion) => {
                let is_kept = |(index, image): (usize, &Result<Element>)| {
                    image.iter().all(|image| image.as_scalar() == Some(Scalar::parameter(index)))
                };
                if !images.parameters.iter().enumerate().all(is_kept)
                    || images.variable.is_ok() && images.variable != self.closure().variable()
                {
                    let error = Diagnostic::error(
                        "a series maps only with its variable and its parameters as they are",
                    );
                    return Err(error.hint("map the element, and take `series` afterwards"));
                }
                let series = expansion.series.map(|coefficient| image(self, coefficient))?;
                Ok(Value::Series(Rc::new(Expansion { series, ..(**expansion).clone() })))
            }
            Value::Table(_) | Value::Figure(_) => {
                Err(value.mismatch("an element, a series or a list"))
            }
            other => Ok(other.clone()),
        }
    }

    /// The one other algebra that has the names of `expr` which this one lacks.
    fn source_of(
        &mut self,
        expr: &Expr,
        bound: &[&str],
        found: &mut Option<AlgebraId>,
    ) -> Result<()> {
        let owner = match expr.node() {
            Node::Name(name) if !bound.contains(&name.as_str()) && !self.has_value(name) => {
                self.owner(name)
            }
            Node::Call(name, _) if self.function(name).is_none() => self.owner(name),
            _ => None,
        };
        if let (Node::Name(name) | Node::Call(name, _), Some(owner)) = (expr.node(), owner)
            && !self.algebras[*found.get_or_insert(owner)].defines(name)
        {
            let error = Diagnostic::error(format!(
                "`{name}` belongs to another algebra than the names before it"
            ));
            return Err(expr.blame(error.hint("map each of them on its own")));
        }
        let mut bound = bound.to_vec();
        if let Node::Comprehension(_, clauses) = expr.node() {
            bound.extend(clauses.iter().filter_map(|clause| clause.variable()));
        }
        expr.children().iter().try_for_each(|child| self.source_of(child, &bound, found))
    }

    /// The algebra that `map(expr, names, …)` starts from.
    pub(super) fn source(&mut self, expr: &Expr, names: &[String]) -> Result<AlgebraId> {
        let mut found = None;
        self.source_of(expr, &[], &mut found)?;
        let has_names =
            |id: &AlgebraId| names.iter().all(|name| self.algebras[*id].settings.declares(name));
        let declaring = (0..self.algebras.len())
            .filter(has_names)
            .max_by_key(|&id| self.algebras[id].last_entered);
        Ok(found
            .or(declaring.filter(|_| !has_names(&self.context.scope)))
            .unwrap_or(self.context.scope))
    }

    /// Evaluates `expr` with the names of `source`, and in it.
    pub(super) fn evaluate_in(&mut self, source: AlgebraId, expr: &Expr) -> Result<Value> {
        self.with_context(Context::of(source), |this| this.evaluate(expr))
    }
}
