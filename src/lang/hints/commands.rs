//! The commands of other systems that have another shape here, or are not needed.

use super::calculus::{comprehension, equation, next, range};
use super::translation::Translator;
use crate::expr::{Expr, Node, Operator};

/// Commands that can be left out, and why.
const NEEDLESS: [(&[&str], &str); 6] = [
    (
        &[
            "simplify",
            "fullsimplify",
            "normal",
            "together",
            "cancel",
            "combine",
            "collect",
            "doit",
            "value",
            "ratsimp",
        ],
        "every result is in normal form already, so leave that out",
    ),
    (
        &["expand", "expandall", "functionexpand"],
        "every result is expanded already, so leave that out",
    ),
    (&["factor"], "a result has one form, with its denominators in factors, so leave that out"),
    (
        &["apart", "convert", "parfrac", "partfrac"],
        "a result has one form, and `Q(f)` and `T(f)` give the parts of f that matter to an integral, so leave that out",
    ),
    (
        &["latex", "texform", "tex"],
        "`idr eval --format latex` prints LaTeX, and `idr build` writes reports, so leave that out",
    ),
    (
        &["print", "pprint", "matrix", "vector", "matrixform", "integer"],
        "values are printed, and lists are matrices, so leave that out",
    ),
];

fn substituted(f: &Expr, rules: &Expr) -> Option<Expr> {
    let rules =
        if matches!(rules.node(), Node::List(_)) { rules.operands() } else { vec![rules.clone()] };
    rules.iter().try_fold(f.clone(), |f, rule| {
        Some(Expr::apply(Operator::SUBSTITUTION, [f].into_iter().chain(equation(rule)?)))
    })
}

fn difference(a: Expr, b: Expr) -> Expr {
    Node::Sum(vec![(false, a), (true, b)]).into()
}

/// A function that has no name here, in those that do.
fn defined(name: &str, f: &Expr) -> Option<Expr> {
    let of = |function: &'static str| Expr::apply(Operator::named(function), [f.clone()]);
    let over = |above, below| Expr::from(Node::Product(vec![(false, above), (true, below)]));
    let base = |n: u8| Expr::apply(Operator::LN, [Expr::number(n)]);
    Some(match name {
        "erfc" => difference(Expr::number(1), of("erf")),
        "cot" => over(of("cos"), of("sin")),
        "sec" => over(Expr::number(1), of("cos")),
        "csc" => over(Expr::number(1), of("sin")),
        "tanh" => over(of("sinh"), of("cosh")),
        "coth" => over(of("cosh"), of("sinh")),
        "sech" => over(Expr::number(1), of("cosh")),
        "log2" => over(of("ln"), base(2)),
        "log10" => over(of("ln"), base(10)),
        _ => return None,
    })
}

impl Translator<'_> {
    pub fn command(&mut self, name: &str, arguments: &[Expr]) -> Option<Expr> {
        let (lower, all) = (name.to_lowercase(), || arguments.to_vec());
        if let Some((_, note)) = NEEDLESS.iter().find(|group| group.0.contains(&lower.as_str())) {
            self.note = Some(note);
            return arguments.first().cloned();
        }
        let weight = lower.strip_prefix("li").map(|rest| rest.trim_start_matches('_'));
        Some(match (lower.as_str(), arguments) {
            ("evalf" | "n" | "float", _) if name != "N" => {
                self.note = Some("digits come from `N`");
                Expr::apply(Operator::APPROXIMATION, all())
            }
            ("abs", [f]) => {
                self.note = Some("the absolute value of a real function is a root");
                Expr::apply(Operator::SQRT, [Node::Power(f.clone(), Expr::number(2)).into()])
            }
            (_, [f]) if let Some(definition) = defined(&lower, f) => {
                self.note = Some("write this function by its definition");
                definition
            }
            ("subs", [rules, f]) if let Some(value) = substituted(f, rules) => value,
            ("subs" | "eval" | "replaceall", [f, rules]) => substituted(f, rules)?,
            ("table" | "seq", [f, ranges @ ..]) if name != "table" && !ranges.is_empty() => {
                comprehension(f, ranges)?
            }
            ("range", [ends @ .., last]) if ends.len() <= 1 => {
                let is_python = name == "range";
                let first = ends.first().cloned().unwrap_or(Expr::number(u8::from(!is_python)));
                Node::Range(first, if is_python { next(last, -1) } else { last.clone() }).into()
            }
            ("len" | "length" | "nops", [_]) => Expr::apply(Operator::COUNT, all()),
            ("total", [_]) => Expr::apply(Operator::SUM, all()),
            ("determinant", [_]) => Expr::apply(Operator::DETERMINANT, all()),
            ("inverse" | "inv" | "matrixinverse", [matrix]) => matrix.clone().pow(-1),
            ("dot", [_, _]) => Expr::product(all()),
            ("if", [condition, then, otherwise]) => {
                Node::Conditional(condition.clone(), then.clone(), otherwise.clone()).into()
            }
            ("coefficient", [f, power]) => match power.node() {
                Node::Power(x, n) => {
                    Expr::apply(Operator::COEFFICIENT, [f.clone(), x.clone(), n.clone()])
                }
                _ => {
                    Expr::apply(Operator::COEFFICIENT, [f.clone(), power.clone(), Expr::number(1)])
                }
            },
            ("coefficient", [_, _, _]) => Expr::apply(Operator::COEFFICIENT, all()),
            ("plot", [f, given]) => {
                let ([_, from, to], is_list) = (range(given)?, matches!(f.node(), Node::List(_)));
                Expr::apply(
                    Operator::PLOT,
                    [if is_list { f.clone() } else { Expr::list([f.clone()]) }, from, to],
                )
            }
            ("log", [argument, base]) if name == "log" => {
                let [above, below] =
                    [argument, base].map(|part| Expr::apply(Operator::LN, [part.clone()]));
                Node::Product(vec![(false, above), (true, below)]).into()
            }
            ("dilog", [argument]) => {
                self.note = Some("Maple's dilog(z) is Li₂(1 − z)");
                let complement = match argument.node() {
                    Node::Sum(terms)
                        if let [(false, one), (true, rest)] = &terms[..]
                            && one.is_number("1") =>
                    {
                        rest.clone()
                    }
                    _ => difference(Expr::number(1), argument.clone()),
                };
                Expr::apply(Operator::LI, [Expr::number(2), complement])
            }
            (_, [argument]) if let Some(Ok(weight)) = weight.map(str::parse::<u16>) => {
                Expr::apply(Operator::LI, [Expr::number(weight), argument.clone()])
            }
            _ => return None,
        })
    }
}
