//! How other systems ask for integrals, derivatives, series, limits, sums and solutions.

use super::translation::{Translator, call};
use crate::expr::{Clause, Comparison, Expr, Node, Operator};
use crate::lang::builtins;

/// What Maple and SymPy take if no order is given.
const USUAL_ORDER: usize = 6;

/// `x -> a` and `x = a`.
pub fn equation(expr: &Expr) -> Option<[Expr; 2]> {
    match expr.node() {
        Node::Compare(Comparison::Equal, left, right) => Some([left.clone(), right.clone()]),
        _ => None,
    }
}

/// `{x, a, b}`, `(x, a, b)` and `x = a..b`.
pub fn range(expr: &Expr) -> Option<[Expr; 3]> {
    let parts = match (expr.node(), equation(expr)) {
        (Node::List(parts), _) => parts.clone(),
        (_, Some([name, ref ends])) if let Node::Range(a, b) = ends.node() => {
            vec![name, a.clone(), b.clone()]
        }
        _ => return None,
    };
    <[Expr; 3]>::try_from(parts).ok().filter(|parts| matches!(parts[0].node(), Node::Name(_)))
}

/// `[f for k in a..b]`. Mathematica may leave out a = 1.
pub fn comprehension(f: &Expr, ranges: &[Expr]) -> Option<Expr> {
    let clauses = ranges.iter().map(|given| {
        let [name, a, b] = range(given).or_else(|| match given.node() {
            Node::List(parts) if let [name, b] = &parts[..] => {
                range(&Expr::list([name.clone(), Expr::number(1), b.clone()]))
            }
            _ => None,
        })?;
        Some(Clause::For(name.to_string(), Node::Range(a, b).into()))
    });
    Some(Node::Comprehension(f.clone(), clauses.collect::<Option<_>>()?).into())
}

fn apply<const N: usize>(operator: Operator, f: &Expr, rest: [Expr; N]) -> Expr {
    Expr::apply(operator, [f.clone()].into_iter().chain(rest))
}

pub fn next(n: &Expr, step: i64) -> Expr {
    match n.to_string().parse::<i32>() {
        Ok(n) => Expr::integer(i64::from(n) + step),
        Err(_) => Node::Sum(vec![(false, n.clone()), (step < 0, Expr::number(step.abs()))]).into(),
    }
}

impl Translator<'_> {
    pub fn calculus(&mut self, name: &str, arguments: &[Expr]) -> Option<Expr> {
        let x = Expr::name(self.variable());
        Some(match (name.to_lowercase().as_str(), arguments) {
            ("int" | "integrate" | "integral" | "nintegrate" | "quad", [f, ranges @ ..]) => {
                // Only Mathematica names the outermost integral first.
                let mut ranges: Vec<_> = ranges.iter().collect();
                if name.ends_with("Integrate") {
                    ranges.reverse();
                }
                let integral = match ranges.into_iter().map(range).collect::<Option<Vec<_>>>() {
                    Some(ranges) if !ranges.is_empty() => ranges
                        .into_iter()
                        .fold(f.clone(), |f, range| apply(Operator::INTEGRAL, &f, range)),
                    _ if ["Int", "integrate"].contains(&name) => return None,
                    _ => Expr::apply(Operator::INTEGRAL, arguments.to_vec()),
                };
                match name {
                    "NIntegrate" | "quad" => apply(Operator::APPROXIMATION, &integral, []),
                    _ => integral,
                }
            }
            ("derivative", [f]) => match f.node() {
                Node::Name(own) if self.is_own_function(own) => {
                    apply(Operator::DERIVATIVE, &Expr::call(own, [x]), [])
                }
                Node::Apply(Operator::DERIVATIVE, inner) if inner.len() == 1 => {
                    apply(Operator::DERIVATIVE, &inner[0], [Expr::number(2)])
                }
                _ => apply(Operator::DERIVATIVE, f, []),
            },
            ("at", [f, point]) if *point == x => f.clone(),
            ("at", [f, point]) => apply(Operator::SUBSTITUTION, f, [x, point.clone()]),
            ("d" | "diff" | "derivative", [f, variables @ ..]) => {
                let [variable, order] = match variables {
                    [pair]
                        if matches!(pair.node(), Node::List(_))
                            || call(pair, "Repeated").is_some() =>
                    {
                        pair.operands().try_into().ok()?
                    }
                    [first, _, ..]
                        if matches!(first.node(), Node::Name(_))
                            && variables.iter().all(|v| v == first) =>
                    {
                        [first.clone(), Expr::number(variables.len())]
                    }
                    _ if ["D", "diff"].contains(&name) => return None,
                    _ => return Some(Expr::apply(Operator::DERIVATIVE, arguments.to_vec())),
                };
                apply(Operator::DERIVATIVE, f, [variable, order])
            }
            ("series" | "taylor", [f, place @ ..]) => {
                let [variable, point, order] = match place {
                    [given] if let Some([variable, point, last]) = range(given) => {
                        [variable, point, next(&last, 1)]
                    }
                    [given, order @ ..] if let Some([variable, point]) = equation(given) => [
                        variable,
                        point,
                        order.first().cloned().unwrap_or(Expr::number(USUAL_ORDER)),
                    ],
                    _ if place.iter().all(|given| *given == x) => {
                        [x.clone(), Expr::number(0), Expr::number(USUAL_ORDER)]
                    }
                    _ if name == "series" => return None,
                    _ => return Some(Expr::apply(Operator::SERIES, arguments.to_vec())),
                };
                match point.is_number("0") {
                    true => apply(Operator::SERIES, f, [variable, order]),
                    false => apply(Operator::SERIES, f, [variable, point, order]),
                }
            }
            ("limit" | "lim", [f, place]) => apply(Operator::LIMIT, f, equation(place)?),
            ("sum" | "summation" | "add", [f, ranges @ ..]) if !ranges.is_empty() => {
                match range(&ranges[0]) {
                    Some(range)
                        if ranges.len() == 1 && !matches!(range[2].node(), Node::Number(_)) =>
                    {
                        apply(Operator::NESTED_SUM, f, range)
                    }
                    _ => apply(Operator::SUM, &comprehension(f, ranges)?, []),
                }
            }
            ("dsolve", [equations]) => {
                let y = unknown_function(equations, &x)?;
                let equations = without_arguments(equations, &y, &x);
                let is_expression = !matches!(equations.node(), Node::List(_) | Node::Compare(..));
                let zero = Node::Compare(Comparison::Equal, equations.clone(), Expr::number(0));
                Expr::call("dsolve", [if is_expression { zero.into() } else { equations }, y])
            }
            ("dsolve" | "dsolvevalue", [equations, unknown, ..])
                if !matches!(unknown.node(), Node::Name(_)) || name != "dsolve" =>
            {
                let y = match unknown.node() {
                    Node::Call(y, _) => Expr::name(y),
                    Node::Index(y, _) => y.clone(),
                    _ => unknown.clone(),
                };
                Expr::call("dsolve", [without_arguments(equations, &y, &x), y])
            }
            _ => return None,
        })
    }
}

/// The first y(x) that is no built-in.
fn unknown_function(expr: &Expr, x: &Expr) -> Option<Expr> {
    match expr.node() {
        Node::Call(y, all) if all[..] == [x.clone()] && builtins::find(y).is_none() => {
            Some(Expr::name(y))
        }
        _ => expr.children().iter().find_map(|child| unknown_function(child, x)),
    }
}

/// y(x) as y, and y(a) as `E(y, a)`.
fn without_arguments(expr: &Expr, y: &Expr, x: &Expr) -> Expr {
    let (f, point) = match expr.node() {
        Node::Call(name, points)
            if let [point] = &points[..]
                && y.is_name(name) =>
        {
            (y.clone(), point)
        }
        Node::Index(f, point) if f == y => (y.clone(), point),
        Node::Apply(Operator::SUBSTITUTION, all) if let [f, _, point] = &all[..] => {
            (without_arguments(f, y, x), point)
        }
        _ => return expr.map_children(|child| without_arguments(child, y, x)),
    };
    if point == x { f } else { apply(Operator::EVALUATION, &f, [point.clone()]) }
}
