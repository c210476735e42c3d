//! Sines and their inverses, and the classical integrals of exponentials.

use super::{Builtin, Role, Spellings};
use crate::arith::{Scalar, Symbol};
use crate::closure::Element;
use crate::diagnostic::Result;
use crate::expr::Operator;
use crate::lang::value::Factor;
use crate::lang::{Interpreter, Value};
use crate::numeric::Side;

const FUNCTION: Builtin = Builtin { role: Role::Pointwise, arity: 1..=1, ..Builtin::NEW };
const ELEMENTARY: Builtin = Builtin { role: Role::Elementary, ..FUNCTION };

pub const TABLE: &[Builtin] = &[
    Builtin {
        operator: Operator::SIN,
        usage: "`sin(g)`",
        summary: "The sine of anything that `exp` takes.",
        example: ("--closure internal", "Int(x*sin(x)) == sin(x) - x*cos(x)"),
        latex: Some("\\sin"),
        foreign: Spellings::of(["Sin", "sin", "sin", "sin_"]),
        run: |call| call.entrywise(0, |this, g| wave(this, g, &Scalar::i(), true)),
        ..ELEMENTARY
    },
    Builtin {
        operator: Operator::COS,
        usage: "`cos(g)`",
        summary: "The cosine.",
        example: ("", "exp(i*x) == cos(x) + i*sin(x)"),
        latex: Some("\\cos"),
        foreign: Spellings::of(["Cos", "cos", "cos", "cos_"]),
        run: |call| call.entrywise(0, |this, g| wave(this, g, &Scalar::i(), false)),
        ..ELEMENTARY
    },
    Builtin {
        operator: Operator::named("tan"),
        usage: "`tan(g)`",
        summary: "The tangent of a number, or inside `series` and `limit`. It is no element of a ring.",
        example: ("", "series(tan(x), 4) == x + x^3/3 + O(x^4)"),
        latex: Some("\\tan"),
        foreign: Spellings::of(["Tan", "tan", "tan", "tan_"]),
        run: |call| {
            call.entrywise(0, |this, g| {
                let (sine, cosine) =
                    (wave(this, g, &Scalar::i(), true)?, wave(this, g, &Scalar::i(), false)?);
                this.multiply(&[Factor::new(&sine, 1), Factor::new(&cosine, -1)])
            })
        },
        ..ELEMENTARY
    },
    Builtin {
        operator: Operator::named("sinh"),
        usage: "`sinh(g)`",
        summary: "The hyperbolic sine, which is written in exponentials.",
        example: ("", "2*sinh(x) == exp(x) - exp(-x)"),
        latex: Some("\\sinh"),
        foreign: Spellings::of(["Sinh", "sinh", "sinh", "sinh_"]),
        run: |call| call.entrywise(0, |this, g| wave(this, g, &Scalar::ONE, true)),
        ..ELEMENTARY
    },
    Builtin {
        operator: Operator::named("cosh"),
        usage: "`cosh(g)`",
        summary: "The hyperbolic cosine.",
        example: ("", "cosh(x + 1)^2 - sinh(x + 1)^2 == 1"),
        latex: Some("\\cosh"),
        foreign: Spellings::of(["Cosh", "cosh", "cosh", "cosh_"]),
        run: |call| call.entrywise(0, |this, g| wave(this, g, &Scalar::ONE, false)),
        ..ELEMENTARY
    },
    Builtin {
        operator: Operator::ARCSIN,
        aliases: &["asin"],
        usage: "`arcsin(g)`",
        summary: "The principal inverse sine.",
        example: (
            "--closure internal",
            "arcsin(x) == Int(1/sqrt(1 - x^2)) and arcsin(1/2) == pi/6",
        ),
        latex: Some("\\arcsin"),
        foreign: Spellings::of(["ArcSin", "asin", "asin", "asin_"]),
        run: |call| call.entrywise(0, |this, g| inverse_sine(this, g, &Scalar::i())),
        ..FUNCTION
    },
    Builtin {
        operator: Operator::named("arccos"),
        aliases: &["acos"],
        usage: "`arccos(g)`",
        summary: "`pi/2 - arcsin(g)`.",
        example: ("", "arccos(-1) == pi"),
        latex: Some("\\arccos"),
        foreign: Spellings::of(["ArcCos", "acos", "acos", "acos_"]),
        run: |call| {
            call.entrywise(0, |this, g| {
                let sine = inverse_sine(this, g, &Scalar::i())?;
                this.add(&[
                    (false, Value::Number(&Scalar::pi() * &Scalar::ratio(1, 2))),
                    (true, sine),
                ])
            })
        },
        ..FUNCTION
    },
    Builtin {
        operator: Operator::ARSINH,
        aliases: &["asinh", "arcsinh"],
        usage: "`arsinh(g)`",
        summary: "The principal inverse hyperbolic sine.",
        example: ("--closure internal", "arsinh(x) == Int(1/sqrt(1 + x^2))"),
        latex: Some("\\operatorname{arsinh}"),
        foreign: Spellings::of(["ArcSinh", "asinh", "asinh", "asinh_"]),
        run: |call| call.entrywise(0, |this, g| inverse_sine(this, g, &Scalar::ONE)),
        ..FUNCTION
    },
    Builtin {
        operator: Operator::ERF,
        usage: "`erf(g)`",
        summary: "The error function.",
        example: ("--closure internal", "Int(exp(-x^2)) == sqrt(pi)/2*erf(x)"),
        latex: Some("\\operatorname{erf}"),
        foreign: Spellings::of(["Erf", "erf", "", "erf"]),
        run: |call| call.entrywise(0, |this, g| error_function(this, g, -1)),
        ..FUNCTION
    },
    Builtin {
        operator: Operator::ERFI,
        usage: "`erfi(g)`",
        summary: "The imaginary error function, `erf(i*g)/i`.",
        example: ("--closure internal", "Int(exp(x^2)) == sqrt(pi)/2*erfi(x)"),
        latex: Some("\\operatorname{erfi}"),
        foreign: Spellings::of(["Erfi", "erfi", "", "erfi"]),
        run: |call| call.entrywise(0, |this, g| error_function(this, g, 1)),
        ..FUNCTION
    },
    Builtin {
        operator: Operator::EXPONENTIAL_INTEGRAL,
        usage: "`Ei(g)`",
        summary: "The exponential integral, which is real on the whole real line.",
        example: ("--closure internal", "Int((exp(x) - 1)/x) == Ei(x) - ln(x) - euler_gamma"),
        foreign: Spellings::of(["ExpIntegralEi", "Ei", "", "Ei"]),
        run: |call| {
            call.entrywise(0, |this, g| {
                let value =
                    integral_at(this, g, &Scalar::symbol(Symbol::EulerGamma), |this, x| {
                        this.exponential(x).and_then(|f| over(this, &f, x))
                    })?;
                let is_real = g
                    .element()
                    .ok()
                    .is_none_or(|g| g.is_real() && (g.is_constant() || !this.has_side()));
                value.map_elements(&mut |f| {
                    Ok(if is_real { f.map_coefficients(Scalar::real_part) } else { f.clone() })
                })
            })
        },
        ..FUNCTION
    },
    Builtin {
        operator: Operator::SINE_INTEGRAL,
        usage: "`Si(g)`",
        summary: "The sine integral.",
        example: ("--closure internal", "Int(sin(x)/x) == Si(x)"),
        foreign: Spellings::of(["SinIntegral", "Si", "", "Si"]),
        run: |call| {
            call.entrywise(0, |this, g| {
                integral_at(this, g, &Scalar::ZERO, |this, x| {
                    wave(this, x, &Scalar::i(), true).and_then(|f| over(this, &f, x))
                })
            })
        },
        ..FUNCTION
    },
    Builtin {
        operator: Operator::COSINE_INTEGRAL,
        usage: "`Ci(g)`",
        summary: "The principal cosine integral.",
        example: ("--closure internal", "Int(cos(2*x)/x) == Ci(2*x) - ln(2) - euler_gamma"),
        foreign: Spellings::of(["CosIntegral", "Ci", "", "Ci"]),
        run: |call| {
            call.entrywise(0, |this, g| {
                integral_at(this, g, &Scalar::symbol(Symbol::EulerGamma), |this, x| {
                    wave(this, x, &Scalar::i(), false).and_then(|f| over(this, &f, x))
                })
            })
        },
        ..FUNCTION
    },
];

fn over(interpreter: &mut Interpreter, f: &Value, g: &Value) -> Result<Value> {
    interpreter.multiply(&[Factor::new(f, 1), Factor::new(g, -1)])
}

/// (exp(unit·g) + exp(−unit·g))/2, or if it `is_odd` their difference over 2·unit.
fn wave(interpreter: &mut Interpreter, g: &Value, unit: &Scalar, is_odd: bool) -> Result<Value> {
    let mut summands = Vec::new();
    for (is_second, factor) in [(false, unit.clone()), (true, -unit)] {
        let exponent = interpreter.times(g, &Value::Number(factor))?;
        summands.push((is_odd && is_second, interpreter.exponential(&exponent)?));
    }
    let sum = interpreter.add(&summands)?;
    over(interpreter, &sum, &Value::Number(if is_odd { unit + unit } else { 2_i64.into() }))
}

/// ln(unit·g + √(1 + (unit·g)²))/unit. That logarithm never meets its cut.
fn inverse_sine(interpreter: &mut Interpreter, g: &Value, unit: &Scalar) -> Result<Value> {
    let scaled = interpreter.times(g, &Value::Number(unit.clone()))?;
    let square = interpreter.times(&scaled, &scaled)?;
    let radicand = interpreter.add(&[(false, 1.into()), (false, square)])?;
    let root = interpreter.square_root(&radicand)?;
    let argument = interpreter.add(&[(false, scaled), (false, root)])?;
    let (logarithm, _) = interpreter.traced(|this| this.logarithm(&argument))?;
    over(interpreter, &logarithm, &Value::Number(unit.clone()))
}

/// 2/√π·∫exp(`sign`·x²), composed with g.
fn error_function(interpreter: &mut Interpreter, g: &Value, sign: i64) -> Result<Value> {
    let scale = &Scalar::symbol_power(Symbol::Pi, (-1, 2).into()) * &Scalar::from(2_i64);
    integral_at(interpreter, g, &Scalar::ZERO, |this, x| {
        let exponent =
            this.multiply(&[Factor::new(&Value::Number(sign.into()), 1), Factor::new(x, 2)])?;
        this.exponential(&exponent).and_then(|bell| this.times(&bell, &Value::Number(scale)))
    })
}

/// `constant` + ∫`integrand`(x), composed with g. A cut along the negative axis is met from above.
fn integral_at(
    interpreter: &mut Interpreter,
    g: &Value,
    constant: &Scalar,
    integrand: impl FnOnce(&mut Interpreter, &Value) -> Result<Value>,
) -> Result<Value> {
    let inner = g.point().map_or_else(|_| g.element(), |_| Ok(Element::zero().into()))?;
    let function = interpreter.at_origin(|this| {
        let x = this.variable()?;
        let integrand = this.outside_series(|this| integrand(this, &x))?.element()?;
        Ok(&this.closure().integrate(&integrand)? + &Element::from(constant.clone()))
    })?;
    if !constant.is_zero() {
        interpreter.note_branches(&inner, &[Scalar::ZERO], false);
    }
    let side = interpreter.leaning(&inner)?;
    interpreter.compose_local(&function, g, side.unwrap_or(Side::Above))
}
