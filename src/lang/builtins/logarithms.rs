//! The classical names of nested integrals, and the functions that only some rings have.

use std::rc::Rc;

use super::{ANY, Builtin, Call, Role, in_base_ring, natural};
use crate::arith::Scalar;
use crate::closure::Element;
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::Operator;
use crate::lang::Value;
use crate::limits::{self, Limit};
use crate::rings::{Basis, Quotient, Vector};

pub const TABLE: &[Builtin] = &[
    Builtin {
        operator: Operator::LN,
        role: Role::Pointwise,
        arity: 1..=1,
        usage: "`ln(r)`",
        summary: "`I(D(r)/r)`, for r = x^k·u with u(0) = 1. Any other r would need the constant ln u(0).",
        example: ("", "ln(1 - x^2) == ln(1 - x) + ln(1 + x)"),
        latex: Some("\\ln"),
        rule: Some("expansion in letters"),
        run: logarithm,
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::LI,
        role: Role::Pointwise,
        arity: 2..=2,
        usage: "`Li(n, x)`",
        summary: "The polylogarithm `I(1/x, …, 1/x, 1/(1 - x))` of weight n ≥ 1. The second argument may be any multiple of x.",
        example: ("", "Li(2, x) == I(1/x, 1/(1 - x))"),
        rule: Some("expansion in letters"),
        run: polylogarithm,
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::G,
        role: Role::Pointwise,
        arity: 0..=ANY,
        usage: "`G(a1, …, an)`, `G(list)`",
        summary: "The hyperlogarithm with the letters `1/(x - a)`.",
        example: ("", "G(0, 1) == -Li(2, x)"),
        rule: Some("expansion in letters"),
        run: |call| {
            let poles = call.spread(0, |pole| {
                pole.number()
                    .map_err(|error| error.hint("give the poles alone: the variable is implied"))
            })?;
            hyperlogarithm(call, &poles, false)
        },
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::H,
        role: Role::Pointwise,
        arity: 0..=ANY,
        usage: "`H(m1, …, mn)`, `H(list)`",
        summary: "The harmonic polylogarithm, with the letters `1/x`, `1/(1 - x)` and `1/(1 + x)` for 0, 1 and -1.",
        example: ("", "H(0, -1) == -Li(2, -x)"),
        rule: Some("expansion in letters"),
        run: |call| {
            let poles = call.spread(0, |index| match index.integer() {
                Ok(m @ -1..=1) => Ok(Scalar::from(m)),
                _ => Err(Diagnostic::error("an index of `H` is 0, 1 or -1")
                    .hint("write the zeros out, and leave out the variable: H₂(x) is `H(0, 1)`")),
            })?;
            hyperlogarithm(call, &poles, poles.iter().filter(|pole| pole.is_one()).count() % 2 == 1)
        },
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::EXP,
        role: Role::Elementary,
        arity: 1..=1,
        usage: "`exp(g)`",
        summary: "In the ring `exponential`, the exponential of a rational function without constant term.",
        example: ("--ring exponential", "Q(x*exp(x)) == (x - 1)*exp(x)"),
        latex: Some("\\exp"),
        run: |call| call.value(0).and_then(|g| call.interpreter.exponential(&g)),
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::SQRT,
        role: Role::Elementary,
        arity: 1..=1,
        usage: "`sqrt(p)`",
        summary: "In the ring `radical`, the root of the radicand.",
        example: ("--ring radical --radicand 1-x^2", "D(sqrt(1 - x^2)) == -x/sqrt(1 - x^2)"),
        run: |call| call.value(0).and_then(|p| call.interpreter.square_root(&p)),
        ..Builtin::RESERVED
    },
];

fn variable(call: &mut Call) -> Result<Vector> {
    let name = call.closure().names.variable.clone();
    call.closure().ring.symbol(&name).ok_or_else(|| {
        Diagnostic::error(format!(
            "the ring `{}` has no variable, and so no logarithms",
            call.interpreter.settings().ring
        ))
        .hint("choose the ring `rational`")
    })
}

fn hyperlogarithm(call: &mut Call, poles: &[Scalar], negated: bool) -> Result<Value> {
    if call.operator != Operator::LI {
        call.require_variable()?;
    }
    let x = variable(call)?;
    let letter = |pole: &Scalar| {
        let inverse =
            call.closure().ring.invert(&(&x - &Vector::term(Basis::ONE, pole.clone())))?;
        Ok(Rc::new(Element::embed(&inverse)))
    };
    let letters = poles.iter().map(letter).collect::<Result<Vec<_>>>()?;
    let integral = call.closure().nested_integral(&letters)?;
    Ok(if negated { -&integral } else { integral }.into())
}

fn polylogarithm(call: &mut Call) -> Result<Value> {
    let (weight, argument, x) =
        (call.get(0, natural)?, call.get(1, in_base_ring)?, variable(call)?);
    if weight == 0 {
        return Err(call.blame(
            0,
            Diagnostic::error("the weight must be at least 1").hint("Li₀(x) is `x/(1 - x)`"),
        ));
    }
    limits::require(Limit::Depth, weight as f64);
    let scale =
        argument.multiple_of(&x[0].0).filter(|scale| !scale.is_zero()).ok_or_else(|| {
            let error = Diagnostic::error(
                "the second argument of `Li` must be a nonzero multiple of the variable",
            );
            call.blame(1, error.hint("for a value at a point, write `N(Li(2, x), 1/2, 20)`"))
        })?;
    let mut poles = vec![Scalar::ZERO; weight - 1];
    poles.push(scale.inverse());
    hyperlogarithm(call, &poles, true)
}

fn lowest_coefficient(quotient: &Quotient) -> Option<Scalar> {
    let lowest = |p: &crate::arith::Poly| p.coefficients().iter().find(|c| !c.is_zero()).cloned();
    Some(&lowest(&quotient.numerator)? / &lowest(&quotient.expanded_denominator())?)
}

fn logarithm(call: &mut Call) -> Result<Value> {
    let r = call.get(0, in_base_ring)?;
    variable(call)?;
    let closure = call.closure();
    let leading = match closure.ring.quotient(&r) {
        Some(quotient) => lowest_coefficient(&quotient),
        None => call.interpreter.leading_coefficient(&r).map_err(|error| {
            error.hint("without a series, write the integral itself: `I(D(r)/r)`")
        })?,
    };
    let closure = call.closure();
    if leading != Some(Scalar::ONE) {
        let error = match leading {
            Some(leading) => {
                let (leading, r) = (
                    closure.names.scalar(&leading),
                    closure.base_expression(&r.scale(&leading.inverse())),
                );
                Diagnostic::error(format!("this logarithm needs the constant ln({leading}), which is not in the constant field"))
                    .hint(format!("divide that factor out: `ln({r})`"))
            }
            None => Diagnostic::error("0 has no logarithm").hint("give x^k*u with u(0) = 1"),
        };
        return Err(call.blame(0, error));
    }
    let slope = closure.ring.derive(&r);
    let integrand = closure.ring.power_product(&[(slope, 1), (r, -1)])?;
    closure.integrate(&Element::embed(&integrand)).map(Value::from)
}

impl crate::lang::Interpreter {
    /// The first coefficient in the series of a nonzero element of the base ring.
    fn leading_coefficient(&mut self, r: &Vector) -> Result<Option<Scalar>> {
        let f = Element::embed(r);
        let floor = self.closure().series_floor(&f)?;
        // The limit on the order ends the search.
        let mut orders = 1;
        loop {
            let series = self.closure().expand(&f, floor + orders)?;
            if let (false, Some(first)) = (series.vanishes(), series.valuation()) {
                return series.coefficient(first, 0).map(Some);
            }
            orders *= 2;
        }
    }
}
