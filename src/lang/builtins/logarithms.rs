//! The classical names of nested integrals, and the functions that only some rings have.

use super::{ANY, Builtin, Call, Role, Spellings};
use crate::arith::Scalar;
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::Operator;
use crate::lang::value::Factor;
use crate::lang::{Interpreter, Value};
use crate::limits::{self, Limit};
use crate::numeric::Side;

const IN_LETTERS: Option<&str> = Some("expansion in letters");

pub const TABLE: &[Builtin] = &[
    Builtin {
        operator: Operator::LN,
        aliases: &["log"],
        role: Role::Pointwise,
        arity: 1..=1,
        usage: "`ln(g)`",
        summary: "The principal logarithm of a number, a series or an element of the base ring: `I(D(g)/g)` plus the logarithm of the first coefficient of g.",
        example: ("", "ln(2 - 2*x^2) == ln(2) + ln(1 - x) + ln(1 + x)"),
        latex: Some("\\ln"),
        rule: IN_LETTERS,
        foreign: Spellings::of(["Log", "log", "log", "ln_"]),
        run: |call| call.entrywise(0, |this, g| this.logarithm(g)),
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::LI,
        aliases: &["polylog"],
        role: Role::Pointwise,
        arity: 2..=2,
        usage: "`Li(n, g)`",
        summary: "The polylogarithm. `Li(n, x)` is `I(1/x, …, 1/x, 1/(1 - x))` for n ≥ 1, and a rational function otherwise. On the cut from 1 to ∞ it is the limit from below.",
        example: ("--closure internal", "Li(2, x) + Li(2, 1 - x) == pi^2/6 - ln(x)*ln(1 - x)"),
        rule: IN_LETTERS,
        foreign: Spellings::of(["PolyLog", "polylog", "Li", "lin_"]),
        run: |call| {
            let weight = call.get(0, Value::integer)?;
            call.entrywise(1, |this, g| polylogarithm(this, weight, g))
        },
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::G,
        role: Role::Pointwise,
        arity: 0..=ANY,
        usage: "`G(a1, …, an)`, `G(list)`, `G(list, g)`, `G(a1, …, an; g)`",
        summary: "The hyperlogarithm with the letters `1/(x - a)`, at x or at g. A last argument that is no constant is g too. If a letter lies between 0 and g, add `\"above\"` or `\"below\"`.",
        example: ("", "G(0, 1) == -Li(2, x) and G([0, 1], 1) == -pi^2/6"),
        rule: IN_LETTERS,
        foreign: Spellings::of(["G", "", "G", "G"]),
        run: |call| hyperlogarithm(call, |letter| Ok((vec![letter.number()?], false))),
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::H,
        role: Role::Pointwise,
        arity: 0..=ANY,
        usage: "`H(m1, …, mn)`, `H(list)`, `H(list, g)`, `H(m1, …, mn; g)`",
        summary: "The harmonic polylogarithm, with the letters `1/x`, `1/(1 - x)` and `1/(1 + x)` for 0, 1 and -1. An index ±m stands for m − 1 zeros and ±1. Its arguments are as those of `G`.",
        example: ("", "H(0, -1) == -Li(2, -x) and H(2; x) == Li(2, x)"),
        rule: IN_LETTERS,
        foreign: Spellings::of(["HPL", "", "H", "H"]),
        run: |call| {
            hyperlogarithm(call, |index| {
                let index = index.integer()?;
                limits::require(Limit::Depth, index.abs() as f64);
                let zeros = (1..index.abs()).map(|_| Scalar::ZERO);
                Ok((zeros.chain([index.signum().into()]).collect(), index > 0))
            })
        },
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::ARCTAN,
        aliases: &["atan"],
        role: Role::Pointwise,
        arity: 1..=1,
        usage: "`arctan(g)`",
        summary: "The principal inverse tangent.",
        example: ("", "arctan(x) + arctan(1/x) == pi/2"),
        latex: Some("\\arctan"),
        rule: IN_LETTERS,
        foreign: Spellings::of(["ArcTan", "atan", "atan", "atan_"]),
        run: |call| call.entrywise(0, |this, g| inverse_tangent(this, g, &Scalar::i())),
        ..Builtin::NEW
    },
    Builtin {
        operator: Operator::ARTANH,
        aliases: &["atanh", "arctanh"],
        role: Role::Pointwise,
        arity: 1..=1,
        usage: "`artanh(g)`",
        latex: Some("\\operatorname{artanh}"),
        summary: "The principal inverse hyperbolic tangent, `(ln(1 + g) - ln(1 - g))/2`.",
        example: ("", "artanh(x) == I(1/(1 - x^2))"),
        rule: IN_LETTERS,
        foreign: Spellings::of(["ArcTanh", "atanh", "atanh", "atanh_"]),
        run: |call| call.entrywise(0, |this, g| inverse_tangent(this, g, &Scalar::ONE)),
        ..Builtin::NEW
    },
    Builtin {
        operator: Operator::EXP,
        role: Role::Elementary,
        arity: 1..=1,
        usage: "`exp(g)`",
        summary: "The exponential of a number, a series, or a rational function plus multiples of logarithms and arctangents of such. The ring `exponential` takes only exponents without a constant term.",
        example: ("", "Q(x*exp(x)) == (x - 1)*exp(x)"),
        latex: Some("\\exp"),
        foreign: Spellings::of(["Exp", "exp", "exp", "exp_"]),
        run: |call| call.get(0, Value::operand).and_then(|g| call.interpreter.exponential(&g)),
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::SQRT,
        role: Role::Elementary,
        arity: 1..=1,
        usage: "`sqrt(p)`",
        summary: "The root that is principal at 0⁺, of a number, a rational function or a series. The ring `radical` has only that of its radicand.",
        example: ("", "D(sqrt(1 - x^2)) == -x/sqrt(1 - x^2)"),
        foreign: Spellings::of(["Sqrt", "sqrt", "sqrt", "sqrt_"]),
        run: |call| call.get(0, Value::operand).and_then(|p| call.interpreter.square_root(&p)),
        ..Builtin::RESERVED
    },
];

impl Call<'_> {
    /// A function of one argument, whose errors point at it.
    pub(super) fn entrywise(
        &mut self,
        index: usize,
        apply: impl Fn(&mut Interpreter, &Value) -> Result<Value>,
    ) -> Result<Value> {
        let g = self.value(index)?;
        g.map_entries(&mut |g| apply(self.interpreter, &g.operand()?))
            .map_err(|error| self.blame(index, error))
    }
}

fn negated(interpreter: &mut Interpreter, value: Value) -> Result<Value> {
    interpreter.add(&[(true, value)])
}

/// `letters` gives the letters that an index stands for, and whether it changes the sign.
fn hyperlogarithm(
    call: &mut Call,
    letters: impl Fn(&Value) -> Result<(Vec<Scalar>, bool)>,
) -> Result<Value> {
    let side = call.take_side()?;
    let mut values =
        (0..call.arguments.len()).map(|index| call.value(index)).collect::<Result<Vec<_>>>()?;
    let is_named = call
        .arguments
        .last()
        .is_some_and(|last| last.is_name(&call.interpreter.settings().variable));
    let has_argument = match &values[..] {
        [Value::List(_), _] | [.., Value::Element(_) | Value::Series(_)] => true,
        _ => is_named,
    };
    let argument = match values.pop_if(|_| has_argument) {
        Some(argument) => argument.operand().map_err(|error| call.blame(values.len(), error))?,
        None => call.require_variable().and_then(|()| call.interpreter.variable())?,
    };
    let (mut word, mut is_negated) = (Vec::new(), false);
    for (index, value) in values.iter().enumerate() {
        let items = match value {
            Value::List(items) if values.len() == 1 => items.to_vec(),
            _ => vec![value.clone()],
        };
        for item in items {
            let (own, flips) = letters(&item).map_err(|error| call.blame(index, error))?;
            word.extend(own);
            is_negated ^= flips;
        }
    }
    let value = call.interpreter.hyperlogarithm(&word, &argument, side, None)?;
    if is_negated { negated(call.interpreter, value) } else { Ok(value) }
}

fn polylogarithm(interpreter: &mut Interpreter, weight: i64, g: &Value) -> Result<Value> {
    if weight <= 0 {
        return rational_polylogarithm(interpreter, weight.unsigned_abs() as usize, g);
    }
    if let Value::Number(point) = g
        && point.parameters().is_empty()
        && !(weight == 1 && point.is_one())
    {
        return interpreter
            .numbers
            .periods
            .polylogarithm(weight as usize, point)
            .map(Value::Number);
    }
    limits::require(Limit::Depth, weight as f64);
    let letters: Vec<_> = (1..weight).map(|_| Scalar::ZERO).chain([Scalar::ONE]).collect();
    let value = interpreter.hyperlogarithm(&letters, g, None, Some(Side::Below))?;
    negated(interpreter, value)
}

/// Li₋ₙ(g) is Σ k!·S(n + 1, k + 1)·(g/(1 − g))^(k + 1), with Stirling's numbers of the second kind.
fn rational_polylogarithm(interpreter: &mut Interpreter, n: usize, g: &Value) -> Result<Value> {
    limits::require(Limit::Degree, n as f64 + 1.0);
    let mut coefficients = vec![Scalar::ONE];
    for _ in 0..n {
        limits::tick();
        let of = |k: usize| coefficients.get(k).map_or(Scalar::ZERO, |c| c * &(k + 1).into());
        coefficients = (0..=coefficients.len()).map(|k| &of(k) + &of(k.wrapping_sub(1))).collect();
    }
    let rest = interpreter.add(&[(false, 1.into()), (true, g.clone())])?;
    if matches!(&rest, Value::Number(rest) if rest.is_zero()) {
        return Err(Diagnostic::error("this polylogarithm has a pole at 1")
            .hint("`zeta` is not continued here"));
    }
    let ratio = interpreter.multiply(&[Factor::new(g, 1), Factor::new(&rest, -1)])?;
    coefficients.into_iter().try_rfold(Value::from(0), |sum, coefficient| {
        let sum = interpreter.add(&[(false, sum), (false, Value::Number(coefficient))])?;
        interpreter.times(&sum, &ratio)
    })
}

/// (ln(1 + unit·g) − ln(1 − unit·g))/(2·unit).
fn inverse_tangent(interpreter: &mut Interpreter, g: &Value, unit: &Scalar) -> Result<Value> {
    let scaled = interpreter.times(g, &Value::Number(unit.clone()))?;
    let mut summands = Vec::new();
    let is_real = g.element().is_ok_and(|g| g.is_real()) && !unit.is_one();
    let ((), breaks) = interpreter.traced(|this| {
        for is_subtracted in [false, true] {
            let argument = this.add(&[(false, 1.into()), (is_subtracted, scaled.clone())])?;
            summands.push((is_subtracted, this.logarithm(&argument)?));
        }
        Ok(())
    })?;
    // For a real g the two logarithms never meet their cuts, and only a pole makes a jump.
    match g.element() {
        Ok(g) if is_real => interpreter.note_branches(&g, &[], true),
        _ => interpreter.note_breaks(breaks),
    }
    let difference = interpreter.add(&summands)?;
    interpreter.times(&difference, &Value::Number((unit + unit).inverse()))
}
