//! Mathematica's names and shapes in our language, where the meaning is the same.

use crate::expr::{Expr, Node, Operator};
use crate::lang::builtins::{self, Builtin, Role};

fn spelled(name: &str, is_constant: bool) -> Option<&'static Builtin> {
    let is_kind = |builtin: &&Builtin| (builtin.role == Role::Constant) == is_constant;
    builtins::all().filter(is_kind).find(|builtin| builtin.foreign.mathematica == name)
}

fn exp(exponent: Expr) -> Node {
    Node::Apply(Operator::EXP, vec![exponent])
}

fn quotient(above: Expr, below: Expr) -> Node {
    Node::Product(vec![(false, above), (true, below)])
}

fn flagged(operands: &[Expr]) -> Vec<(bool, Expr)> {
    operands.iter().map(|operand| (false, operand.clone())).collect()
}

/// A name, a call or a power whose parts are translated already. Nothing if it is not Mathematica's.
pub fn translated(expr: &Expr) -> Option<Expr> {
    let node = match expr.node() {
        Node::Name(name) if !name.starts_with(|c: char| c.is_ascii_uppercase()) => return None,
        Node::Name(name) => match name.as_str() {
            "E" => exp(Expr::number(1)),
            "True" | "False" => Node::Bool(name == "True"),
            _ => Node::Constant(spelled(name, true)?.operator),
        },
        Node::Power(base, exponent) => match base.application()? {
            (Operator::EXP, [one]) if one.is_number("1") => exp(exponent.clone()),
            (Operator::ORDER, [variable]) => Node::Apply(
                Operator::ORDER,
                vec![Node::Power(variable.clone(), exponent.clone()).into()],
            ),
            _ => return None,
        },
        Node::Call(name, arguments) => call(name, arguments)?,
        _ => return None,
    };
    Some(Expr::new(node, expr.span()))
}

fn call(name: &str, arguments: &[Expr]) -> Option<Node> {
    let ln = |argument: &Expr| Expr::apply(Operator::LN, [argument.clone()]);
    let is_list = |expr: &Expr| matches!(expr.node(), Node::List(_));
    Some(match (name, arguments) {
        ("List", _) => Node::List(arguments.into()),
        ("Plus", [_, ..]) => Node::Sum(flagged(arguments)),
        ("Times" | "Dot", [_, ..]) if name == "Times" || arguments.iter().all(is_list) => {
            Node::Product(flagged(arguments))
        }
        ("Minus", [a]) => Node::Sum(vec![(true, a.clone())]),
        ("Subtract", [a, b]) => Node::Sum(vec![(false, a.clone()), (true, b.clone())]),
        ("Rational" | "Divide", [a, b]) => quotient(a.clone(), b.clone()),
        ("Power", [base, exponent]) => {
            let power = Node::Power(base.clone(), exponent.clone()).into();
            translated(&power).unwrap_or(power).node().clone()
        }
        ("Complex", [re, im]) => {
            let imaginary =
                Expr::product(vec![im.clone(), Expr::constant(Operator::IMAGINARY_UNIT)]);
            Node::Sum(flagged(&[re.clone(), imaginary]))
        }
        ("Log", [base, argument]) => quotient(ln(argument), ln(base)),
        ("MZV", [indices]) if is_list(indices) => Node::Apply(Operator::ZETA, indices.operands()),
        // With a list first, the last argument is the point whatever it holds.
        ("G" | "H" | "HPL", [indices @ .., point]) => {
            let indices = match indices {
                [list] if is_list(list) => list.clone(),
                _ => Expr::list(indices.to_vec()),
            };
            let operator = if name == "G" { Operator::G } else { Operator::H };
            Node::Apply(operator, vec![indices, point.clone()])
        }
        ("Integrate" | "Sum", [f, range]) if is_list(range) && range.operands().len() == 3 => {
            let operator = if name == "Sum" { Operator::NESTED_SUM } else { Operator::INTEGRAL };
            Node::Apply(operator, [vec![f.clone()], range.operands()].concat())
        }
        // The bound comes first there. A negative order is a power, where ours alternates.
        ("HarmonicNumber", [bound, order @ ..]) => {
            let order = match order {
                [] => Expr::number(1),
                [order] if matches!(order.node(), Node::Number(_)) => order.clone(),
                _ => return None,
            };
            Node::Apply(Operator::HARMONIC_SUM, vec![Expr::list([order]), bound.clone()])
        }
        // Mathematica's `Zeta[-1]` is −1/12, and its `Zeta[s, a]` is Hurwitz's.
        ("Zeta", [index]) if !matches!(index.node(), Node::Number(_)) => return None,
        ("PolyLog" | "Binomial", [_, _]) | (_, [_]) => {
            Node::Apply(spelled(name, false)?.operator, arguments.into())
        }
        _ => return None,
    })
}
