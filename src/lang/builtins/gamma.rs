//! The Gamma function.

use super::{Builtin, Role, Spellings};
use crate::arith::{Scalar, Special, Symbol};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::Operator;
use crate::lang::value::Factor;
use crate::lang::{Interpreter, Value};
use crate::series::Series;

pub const TABLE: &[Builtin] = &[
    Builtin {
        operator: Operator::GAMMA,
        role: Role::Pointwise,
        arity: 1..=1,
        usage: "`Gamma(z)`",
        summary: "Γ of a real constant. Inside `series` or `coeff`, z may be a rational number plus terms that vanish, as in `Gamma(1 - 2*epsilon)`.",
        example: (
            "--parameters epsilon",
            "coeff(Gamma(1 + epsilon), epsilon, 2) == euler_gamma^2/2 + pi^2/12",
        ),
        latex: Some("\\Gamma"),
        foreign: Spellings::of(["Gamma", "gamma", "tgamma", "Gamma"]),
        run: |call| call.entrywise(0, |this, z| this.exactly_or_in_series(z, Interpreter::gamma)),
        ..Builtin::NEW
    },
    Builtin {
        operator: Operator::EULER_GAMMA,
        aliases: &["EulerGamma"],
        role: Role::Constant,
        usage: "`euler_gamma`",
        summary: "The constant of Euler and Mascheroni.",
        example: ("", "N(euler_gamma, 10) == 0.5772156649"),
        latex: Some("\\gamma_{\\mathrm{E}}"),
        foreign: Spellings::of(["EulerGamma", "EulerGamma", "Euler", "EulerGamma"]),
        run: |_| Ok(Value::Number(Scalar::symbol(Symbol::EulerGamma))),
        ..Builtin::NEW
    },
];

impl Interpreter {
    /// Γ of a number, or of a series that starts with one.
    pub(in crate::lang) fn gamma(&mut self, z: &Value) -> Result<Value> {
        let Some(series) = z.as_series() else {
            let z = z.number().map_err(|error| {
                error.hint("expand it, as in `series(Gamma(1 + x), 3)`").caused_by(Cause::NotInRing)
            })?;
            return self.numbers.special(Special::Gamma, &z).map(Value::Number);
        };
        let centre = self.order_zero(z)?.number()?;
        let rest = Series::sum([&series.series, &Series::constant((-&centre).into())]);
        let precision = rest.precision().unwrap_or(1);
        let taylor = self.numbers.gamma_series(&centre, &Scalar::ONE, precision + 1)?;
        let taylor = taylor.filter(|_| rest.valuation() > Some(0)).ok_or_else(|| {
            Diagnostic::error(
                "`Gamma` is expanded at rational numbers whose denominators divide 24",
            )
            .hint("as in `series(Gamma(1 + epsilon), epsilon, 3)`")
            .caused_by(Cause::NotInRing)
        })?;
        let pole = taylor.valuation().unwrap_or(0);
        let coefficient = |k| taylor.coefficient(k + pole, 0).expect("enough orders were taken");
        let regular = rest.substitute_into(coefficient, precision, self.closure())?;
        let [regular, rest] = [regular, rest].map(|own| Value::from(series.with(own)));
        if pole == 0 {
            Ok(regular)
        } else {
            self.multiply(&[Factor::new(&regular, 1), Factor::new(&rest, pole)])
        }
    }
}
