//! Linear differential equations.

use super::{Builtin, Call, Role};
use crate::arith::{Arbitrary, Scalar};
use crate::closure::Element;
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Expr, Operator};
use crate::lang::expansions::Place;
use crate::lang::variables::Variable;
use crate::lang::{Interpreter, Value};
use crate::limits::{self, Limit};

/// The greatest k of a `C(k)` that can be typed.
const MOST_CONSTANTS: i64 = 1_000_000_000;

pub const TABLE: &[Builtin] = &[
    Builtin {
        operator: Operator::SOLUTION,
        role: Role::Calculus,
        arity: 2..=4,
        usage: "`dsolve(equation, y)`, `dsolve([equation, conditions…], y)`, `dsolve(…, y, epsilon, n)`",
        summary: "The solution of a [linear differential equation](equations.md) or system in nested integrals, exactly or up to `O(epsilon^n)`. Conditions are linear in `E(y)`, `E(D(y), 1)`, `Int(y, 0, 1)` and the like, or are `regular(y, a)`.",
        example: ("", "dsolve([x*D(y, 2) + D(y) == 0, E(y, 1) == 0, E(D(y), 1) == 1], y) == ln(x)"),
        run: solve,
        ..Builtin::NEW
    },
    Builtin {
        operator: Operator::ARBITRARY,
        role: Role::Elementary,
        arity: 1..=1,
        usage: "`C(k)`",
        summary: "The k-th constant of integration in a general solution. It is an indeterminate, to which `subs` gives a value.",
        example: ("", "subs(dsolve(x*D(y) == 2*y, y), C(1), 3) == 3*x^2"),
        latex: Some("\\mathrm{C}"),
        run: |call| {
            let number = call.get(0, |k| {
                k.integer().ok().filter(|k| (1..=MOST_CONSTANTS).contains(k)).ok_or_else(|| {
                    Diagnostic::error("expected the number of a constant of integration")
                        .hint("they are `C(1)`, `C(2)`, …; a product needs its `*`")
                })
            })?;
            Ok(Value::Number(Arbitrary::Named(number as usize).into()))
        },
        ..Builtin::NEW
    },
    Builtin {
        operator: Operator::REGULAR,
        role: Role::Binding,
        arity: 2..=4,
        usage: "`regular(f, a)`",
        summary: "Whether f has a finite limit at a, in each entry and each order. It takes the arguments of `limit`. In `dsolve`, it is a condition.",
        example: ("", "regular(Li(2, x), 1) and not regular(D(Li(2, x)), 1)"),
        run: |call| match call.interpreter.divergent_parts(call.arguments) {
            Err(error) if error.cause == Cause::Diverges => Ok(Value::Bool(false)),
            parts => {
                let parts = parts?;
                let zeros = parts.map_elements(&mut |_| Ok(Element::zero()))?;
                parts.equals(&zeros).map(Value::Bool)
            }
        },
        ..Builtin::NEW
    },
    Builtin {
        operator: Operator::FACTORED,
        role: Role::Calculus,
        arity: 2..=2,
        usage: "`factored([r1, …, rn], f)`",
        summary: "The operator (∂ − r1)⋯(∂ − rn), applied to f. Derivations of `dsolve` write equations with it.",
        example: ("", "factored([1, 1/x], x^2) == 1 - x"),
        run: |call| {
            let (rates, f) = (call.get(0, Value::list)?, call.value(1)?);
            rates.iter().rev().try_fold(f.map_entries(&mut Value::operand)?, |f, rate| {
                let (rate, this) = (rate.operand()?, &mut *call.interpreter);
                let summands = [(false, this.derive(&f)?), (true, this.times(&rate, &f)?)];
                this.add(&summands)
            })
        },
        ..Builtin::NEW
    },
];

fn solve(call: &mut Call) -> Result<Value> {
    let expansion = match (call.arguments.len(), call.variable(2)) {
        (2, _) => None,
        (4, Some(Variable::Parameter(index))) => {
            let end = call.get(3, Value::integer)?;
            limits::require(Limit::Degree, end.unsigned_abs() as f64);
            Some((Place::Parameter(index, Scalar::ZERO), end))
        }
        (4, _) => {
            let error = Diagnostic::error("expected the parameter to expand in");
            return Err(call.blame(2, error.hint("declare it under `parameters`")));
        }
        _ => return Err(call.wrong_count()),
    };
    let given = [&call.arguments[0], &call.arguments[1]];
    let problem = call.interpreter.read_problem(given, expansion)?;
    call.interpreter.solve(problem)
}

impl Interpreter {
    /// The list of the coefficients that must vanish for `regular` to hold with these arguments.
    pub(in crate::lang) fn divergent_parts(&mut self, arguments: &[Expr]) -> Result<Value> {
        let reading =
            Call { interpreter: self, arguments, operator: Operator::REGULAR }.reading()?;
        Ok(self.obstacles(&arguments[0], reading)?.into_iter().map(Value::from).collect())
    }
}
