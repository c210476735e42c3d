//! The derivation, the integration and the evaluation, on each kind of value.

use super::expansions::{Expansion, Place};
use super::{Interpreter, Value};
use crate::diagnostic::{Diagnostic, Result};
use crate::maps::Approach;

/// The series and its point, if it is one in the variable.
fn in_variable(f: &Value) -> Option<(&Expansion, &Approach)> {
    let expansion = f.as_series()?;
    let Place::Variable(approach) = &expansion.place else { return None };
    Some((expansion, approach))
}

fn require_origin(approach: &Approach) -> Result<()> {
    (*approach == Approach::ORIGIN).then_some(()).ok_or_else(|| {
        Diagnostic::error("integrals start at 0, of which a series at another point knows nothing")
            .hint("apply this before `series`; `coeff(f, 0)` is the constant term")
    })
}

impl Interpreter {
    pub(super) fn derive(&mut self, f: &Value) -> Result<Value> {
        f.map_entries(&mut |f| {
            let Some((f, approach)) = in_variable(f) else {
                return f.map_elements(&mut |f| Ok(self.closure().derive(f)));
            };
            self.require_functions("differences of series", "apply `D` before `series`")?;
            Ok(f.with(approach.derivative(&f.series)).into())
        })
    }

    pub(super) fn integrate(&mut self, f: &Value) -> Result<Value> {
        f.map_entries(&mut |f| match in_variable(f) {
            Some((f, approach)) => {
                require_origin(approach).map(|()| f.with(f.series.integrate()).into())
            }
            None => f.map_elements(&mut |f| self.closure().integrate(f)),
        })
    }

    pub(super) fn evaluation(&mut self, f: &Value) -> Result<Value> {
        f.map_entries(&mut |f| match in_variable(f) {
            Some((f, approach)) => {
                require_origin(approach).and(f.series.coefficient(0, 0)).map(Value::from)
            }
            None => f.map_elements(&mut |f| self.closure().evaluate(f)),
        })
    }

    /// ∫f₁∫f₂…∫fₙ.
    pub(super) fn nested_integral(&mut self, integrands: &[Value]) -> Result<Value> {
        integrands.iter().rev().try_fold(Value::from(1), |inner, f| {
            let integrand = self.times(f, &inner)?;
            self.integrate(&integrand)
        })
    }
}
