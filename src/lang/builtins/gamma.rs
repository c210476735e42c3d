//! The Gamma function near integers and half-integers.

use super::{Builtin, Role, Spellings};
use crate::arith::{Scalar, Symbol};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::Operator;
use crate::lang::value::Factor;
use crate::lang::{Interpreter, Value};
use crate::limits::{self, Limit};

pub const TABLE: &[Builtin] = &[
    Builtin {
        operator: Operator::GAMMA,
        role: Role::Pointwise,
        arity: 1..=1,
        usage: "`Gamma(z)`",
        summary: "Γ at an integer or a half-integer. Inside `series` or `coeff`, z may be such a number plus terms that vanish, as in `Gamma(1 - 2*epsilon)`.",
        example: (
            "--parameters epsilon",
            "coeff(Gamma(1 + epsilon), epsilon, 2) == euler_gamma^2/2 + pi^2/12",
        ),
        latex: Some("\\Gamma"),
        foreign: Spellings::of(["Gamma", "gamma", "tgamma", "Gamma"]),
        run: |call| call.entrywise(0, |this, z| this.exactly_or_in_series(z, gamma)),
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

/// Γ(z), from Γ(1 + rest) or Γ(1/2 + rest) by the functional equation.
fn gamma(interpreter: &mut Interpreter, z: &Value) -> Result<Value> {
    let centre = if z.as_series().is_some() { interpreter.order_zero(z)? } else { z.clone() };
    let rest = interpreter.add(&[(false, z.clone()), (true, centre.clone())])?;
    let halves = centre.number().and_then(|centre| Value::Number(&centre + &centre).integer()).ok();
    let halves =
        halves.filter(|_| rest.as_series().is_none_or(|rest| rest.series.valuation() > Some(0)));
    let halves = halves.ok_or_else(|| {
        Diagnostic::error("`Gamma` is known at integers and half-integers, and in series at those")
            .hint("expand it, as in `series(Gamma(1 + epsilon), epsilon, 3)`")
            .caused_by(Cause::NotInRing)
    })?;
    if halves <= 0 && halves % 2 == 0 && rest.as_series().is_none() {
        return Err(Diagnostic::error("`Gamma` has a pole here")
            .hint("expand it in a parameter")
            .caused_by(Cause::Diverges));
    }
    limits::require(Limit::Degree, halves.abs() as f64 / 2.0);
    let start = 2 - halves.rem_euclid(2);
    let mut factors = vec![Factor::new(&near_start(interpreter, &rest, start == 1)?, 1)];
    for step in (start.min(halves)..start.max(halves)).step_by(2) {
        let factor = interpreter
            .add(&[(false, rest.clone()), (false, Value::Number(Scalar::ratio(step, 2)))])?;
        factors.push(Factor::new(&factor, if halves > start { 1 } else { -1 }));
    }
    interpreter.multiply(&factors)
}

/// ln Γ(1 + z) is −γz + Σ ζ(k)·(−z)ᵏ/k. At 1/2, ζ(k) has the factor 2ᵏ − 1, and γ gains ln 4.
fn near_start(interpreter: &mut Interpreter, rest: &Value, is_half: bool) -> Result<Value> {
    let value = Value::Number(if is_half {
        Scalar::symbol_power(Symbol::Pi, (1, 2).into())
    } else {
        Scalar::ONE
    });
    let Some(rest) = rest.as_series() else { return Ok(value) };
    let (precision, numbers) = (rest.series.precision().unwrap_or(1), &mut interpreter.numbers);
    let gain = numbers.periods.logarithm(&Scalar::from(if is_half { 4_i64 } else { 1 }))?;
    let mut taylor = vec![Scalar::ZERO, -&(&Scalar::symbol(Symbol::EulerGamma) + &gain)];
    for k in 2..precision {
        let factor =
            if is_half { &Scalar::from(2_i64).power(k) - &Scalar::ONE } else { Scalar::ONE };
        taylor.push(
            &(&numbers.periods.zeta(&[k])? * &factor)
                / &Scalar::from(if k % 2 == 0 { k } else { -k }),
        );
    }
    let logarithm = rest.series.substitute_into(
        |k| taylor[k as usize].clone(),
        precision,
        interpreter.closure(),
    )?;
    let series = interpreter.exponential(&rest.with(logarithm).into())?;
    interpreter.times(&value, &series)
}
