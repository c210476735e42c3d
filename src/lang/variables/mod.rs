//! Parameters as variables, and variables of integration that are not declared.
//!
//! A formula in such variables is read in a workspace: an algebra with a further parameter for
//! each. That parameter is 0 where the range starts, so the formula is a germ inside its range.

mod integral;
mod limit;

pub(super) use integral::Multiple;

use super::expansions::{Expansion, Place};
use super::scope::{Algebra, Context};
use super::{Interpreter, Settings, Value};
use crate::arith::Scalar;
use crate::closure::{Element, Kind};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::Names;
use crate::maps::Images;
use crate::variables::{Germ, Variables};

/// Ends the name of a parameter of a workspace. No name that can be typed has it.
const HIDDEN: char = '′';

/// A variable that an argument names.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Variable {
    Main,
    Parameter(usize),
}

impl Interpreter {
    /// The variable that a name means here.
    pub(super) fn variable_named(&self, name: &str) -> Option<Variable> {
        let Settings { variable, parameters, .. } = self.settings();
        let Some(bound) = self.bound(name) else {
            let declared = parameters.iter().position(|own| own == name).map(Variable::Parameter);
            return declared.or((name == variable).then_some(Variable::Main));
        };
        let index = bound.value.number().ok().and_then(|number| number.as_parameter());
        let is_hidden =
            |&index: &usize| parameters.get(index).is_some_and(|own| own.ends_with(HIDDEN));
        index
            .filter(is_hidden)
            .map(Variable::Parameter)
            .or((name == variable).then_some(Variable::Main))
    }

    /// Runs `work` in a workspace with a last parameter for each of `names`, and brings the value
    /// back. If `needs_variable`, the ring's variable is one of the variables.
    fn in_workspace(
        &mut self,
        names: &[String],
        needs_variable: bool,
        work: impl FnOnce(&mut Interpreter) -> Result<Value>,
    ) -> Result<Value> {
        self.closure().require_rationals("several variables")?;
        let home = if needs_variable { self.local_algebra()? } else { self.context.algebra };
        let mut settings = self.algebras[home].settings.clone();
        if self.algebras[home].closure.ring.series_fit().is_ok() {
            settings = settings.with_closure(Kind::Internal);
        }
        for name in names {
            let primed = (1..).map(|count| format!("{name}{}", HIDDEN.to_string().repeat(count)));
            let hidden = primed.into_iter().find(|name| !settings.declares(name));
            settings.parameters.extend(hidden);
        }
        if !self.workspaces.contains_key(&settings) {
            self.algebras.push(Algebra::new(&settings)?);
            self.workspaces.insert(settings.clone(), self.algebras.len() - 1);
        }
        let (space, scope) = (self.workspaces[&settings], self.context.scope);
        self.algebras[space].values = self.algebras[scope].values.clone();
        self.algebras[space].functions = self.algebras[scope].functions.clone();
        let expansion =
            self.context.expansion.clone().filter(|own| matches!(own.0, Place::Parameter(..)));
        let context = Context { expansion, ..Context::of(space) };
        let locals = self.locals.clone();
        let (value, _) =
            self.traced(|this| this.with_locals(locals, |this| this.with_context(context, work)))?;
        let images = Images::by_name(&settings.parameters, &settings.functions, self.closure());
        map_functions(&value, &mut |f| match f.as_scalar() {
            Some(_) => Ok(f.clone()),
            None => images.apply(&self.algebras[space].closure.anatomy(f), self.closure()),
        })
    }

    /// The names of a workspace as the user knows them, and then the ring's variable.
    fn visible_names(&mut self) -> Names {
        let mut names = self.closure().names_with_variable();
        names.parameters.iter_mut().for_each(|name| name.retain(|c| c != HIDDEN));
        names
    }

    /// Each parameter as itself, and then the ring's variable.
    pub(super) fn identity(&mut self) -> Vec<Scalar> {
        (0..=self.closure().names.parameters.len()).map(Scalar::parameter).collect()
    }

    fn with_variables<T>(&mut self, work: impl FnOnce(&mut Variables) -> T) -> T {
        let names = self.visible_names();
        work(&mut Variables { periods: &mut self.numbers.periods, names: &names })
    }

    /// Applies a map that is linear over the functions free of `parameters`. An element that is no
    /// hyperlogarithm may still be a sum of such functions, with scalars for coefficients.
    fn on_germs(
        &mut self,
        f: &Element,
        parameters: &[usize],
        map: &mut dyn FnMut(&mut Interpreter, &Germ) -> Result<Element>,
    ) -> Result<Element> {
        let closure = self.closure();
        let error = match closure.germ(f) {
            Ok(germ) => return map(self, &germ),
            Err(error) => error,
        };
        let frames = closure.anatomy(&f.map_coefficients(|_| Scalar::ONE));
        let variable = closure.names.parameters.len();
        if parameters.contains(&variable)
            || frames.parameters().iter().any(|own| parameters.contains(own))
        {
            return Err(error);
        }
        f.iter().try_fold(Element::zero(), |sum, (key, c)| {
            let image = map(self, &Germ { variable: Some(variable), ..c.clone().into() })?;
            Ok(&sum + &self.closure().multiply(&image, &Element::unit(key.clone()))?)
        })
    }

    pub(super) fn derive_by(&mut self, f: &Value, parameter: usize) -> Result<Value> {
        f.map_entries(&mut |entry| {
            let Some(f) = entry.as_series() else {
                let closure = &mut self.algebras[self.context.algebra].closure;
                return Ok(closure
                    .derive_by(&*entry.element()?, parameter, &mut self.numbers.periods)?
                    .into());
            };
            match series_in(f, parameter)? {
                true => Ok(f.with(f.series.derive()).into()),
                false => entry.map_elements(&mut |c| {
                    Ok((*self.derive_by(&c.clone().into(), parameter)?.element()?).clone())
                }),
            }
        })
    }

    /// The antiderivative whose constant term vanishes with the parameter.
    pub(super) fn integrate_by(&mut self, f: &Value, parameter: usize) -> Result<Value> {
        let f = self.bind_value(f.clone());
        self.in_workspace(&[], false, |this| {
            this.import(&f)?.map_entries(&mut |entry| match entry.as_series() {
                Some(f) if series_in(f, parameter)? => match &f.place {
                    Place::Parameter(_, centre) if centre.is_zero() => {
                        Ok(f.with(f.series.integrate()).into())
                    }
                    _ => Err(Diagnostic::error(
                        "integrals start at 0, of which this series knows nothing",
                    )
                    .hint("apply this before `series`")),
                },
                _ => map_functions(entry, &mut |f| {
                    this.on_germs(f, &[parameter], &mut |this, germ| match this
                        .with_variables(|v| v.antiderivative(germ, parameter))
                    {
                        Ok(integral) => this.closure().element_of(&integral),
                        Err(error) => this.rational_antiderivative(germ, parameter).ok_or(error),
                    })
                }),
            })
        })
    }

    /// With the ring's variable in the parameter's place, a rational function may have any poles.
    fn rational_antiderivative(&mut self, f: &Germ, parameter: usize) -> Option<Element> {
        let [(f, word)] = &f.terms[..] else { return None };
        let x = self.closure().names.parameters.len();
        (word.is_empty() && !f.is_transcendental_in(parameter) && !f.parameters().contains(&x))
            .then_some(())?;
        f.symbol_denominator().is_none().then_some(())?;
        let f = self.closure().unflatten(f, parameter).ok()?;
        let integral = self.closure().integrate(&f).ok()?;
        let (integral, end) =
            (self.bind_value(integral.into()), Value::Number(Scalar::parameter(parameter)));
        Some((*self.compose(&integral, &end, None).ok()?.element().ok()?).clone())
    }
}

/// Whether it is a series in this parameter.
fn series_in(f: &Expansion, parameter: usize) -> Result<bool> {
    match f.place {
        Place::Parameter(own, _) if own == parameter => Ok(true),
        _ if f.place.depends_on(parameter) => {
            Err(Diagnostic::error("the point of this series moves with that parameter")
                .hint("apply this before `series`")
                .caused_by(Cause::NotInRing))
        }
        _ => Ok(false),
    }
}

/// [`Value::map_elements`] for a map after which the unseen terms of a series are other functions.
fn map_functions(f: &Value, map: &mut dyn FnMut(&Element) -> Result<Element>) -> Result<Value> {
    f.map_entries(&mut |entry| match entry.as_series() {
        Some(f) => Ok(Expansion::new(f.place.clone(), f.series.map(&mut *map)?, []).into()),
        None => map(&*entry.element()?).map(Value::from),
    })
}
