//! Each function in the notation that mathematics has for it.

use super::calculus::without_side;
use super::piece::{Binding, Height, NARROW, Piece};
use super::{Writer, atoms};
use crate::expr::{Clause, Expr, Node, Operator, Term};
use crate::lang::builtins;

const SHUFFLE: &str = "\\mathbin{\\sqcup\\mkern-3.2mu\\sqcup}";

pub(super) fn upright(name: &str) -> Piece {
    Piece::atom(format!("\\mathrm{{{}}}", name.replace('_', "\\_")), name.len())
}

pub(super) fn head(operator: Operator) -> Piece {
    match builtins::entry(operator).latex {
        Some(latex) => Piece::atom(latex, operator.name().len().min(3)),
        None => upright(operator.name()),
    }
}

impl Writer<'_> {
    pub(super) fn call(&mut self, head: Piece, arguments: &[Expr]) -> Piece {
        let arguments = self.list(arguments);
        self.apply(head, arguments).spaced()
    }

    /// A built-in whose name the user has taken is bold, so that the two differ on the page too.
    pub(super) fn qualified(&mut self, builtin: &Expr) -> Piece {
        let bold = |operator| {
            let plain = head(operator);
            Piece { latex: format!("\\boldsymbol{{{}}}", plain.latex), ..plain }
        };
        match builtin.node() {
            Node::Constant(operator) if builtins::entry(*operator).latex.is_some() => {
                bold(*operator)
            }
            Node::Apply(operator, arguments) if builtins::entry(*operator).latex.is_some() => {
                self.call(bold(*operator), arguments)
            }
            _ => self.write(builtin),
        }
    }

    pub(super) fn builtin(&mut self, operator: Operator, arguments: &[Expr]) -> Piece {
        let x = Expr::name(&self.style.settings.variable);
        match (operator, arguments) {
            (Operator::NESTED, _) => self.nested(arguments).unwrap_or_else(|| Piece::atom("1", 1)),
            (Operator::INTEGRAL, [_]) if let Some(integral) = self.signs(arguments) => integral,
            (Operator::INTEGRAL, _) if let Some(integral) = self.definite(arguments) => integral,
            (Operator::LIMIT, _) if let Some(limit) = self.limit(arguments) => limit,
            (Operator::EVALUATION, _) if let ([f, point], side) = without_side(arguments) => {
                self.evaluation_at(f, point, side)
            }
            (Operator::EPSILON, [first, rest @ ..]) => self.evaluation(first, rest),
            (Operator::PAIR, [v, w]) => self.pair([v, w]),
            (Operator::DERIVATIVE, [f]) => self.derivative(f, &Expr::number(1)),
            (Operator::DERIVATIVE, [f, name]) if self.is_variable(name) => {
                self.partial(f, name, &Expr::number(1))
            }
            (Operator::DERIVATIVE, [f, order]) => self.derivative(f, order),
            (Operator::DERIVATIVE, [f, name, order]) => self.partial(f, name, order),
            (Operator::G | Operator::H, _) => self.hyperlogarithm(operator, arguments),
            (Operator::LI, [weight, argument]) => self.polylogarithm(weight, argument),
            (Operator::HARMONIC_SUM, _) => self.harmonic_sum(arguments),
            (Operator::INTEGRAL, [f, name]) if self.is_discrete() && *name == x => {
                self.sum_to_variable(f, &[])
            }
            (Operator::ARBITRARY, [number]) => head(operator).with_script('_', self.script(number)),
            (Operator::FACTORED, [rates, f]) if let Node::List(rates) = rates.node() => {
                self.factored(rates, f)
            }
            (Operator::ZETA, _) => self.zeta(arguments),
            (Operator::TRANSPOSE, [matrix]) => {
                let matrix = self.operand(matrix, Binding::Atom);
                matrix.with_script('^', Piece::atom("\\mathsf{T}", 1)).binding(Binding::Power)
            }
            (Operator::DETERMINANT, [matrix]) => {
                let is_list = matches!(matrix.node(), Node::List(_));
                let (name, matrix) = (Piece::atom("\\det", 3), self.write(matrix));
                if is_list {
                    name.then(matrix).binding(Binding::Product)
                } else {
                    self.apply(name, matrix)
                }
            }
            (Operator::NESTED_SUM, [f, name, low, high]) if let Node::Name(name) = name.node() => {
                let range =
                    Clause::For(name.clone(), Node::Range(low.clone(), high.clone()).into());
                let sum = self.sum_sign(&Node::Comprehension(f.clone(), vec![range]).into());
                sum.unwrap_or_else(|| self.call(head(operator), arguments))
            }
            (Operator::RELATION, _) => {
                let words = arguments.iter().map(|word| self.word(word)).collect();
                self.apply(Piece::atom("r", 1), self.commas(words))
            }
            (Operator::SHUFFLE, [f, g]) => {
                let integral = |side: &Expr| {
                    if matches!(side.node(), Node::List(_)) {
                        Expr::apply(Operator::NESTED, [side.clone()])
                    } else {
                        side.clone()
                    }
                };
                let sides = [f, g]
                    .map(|side| self.write(&integral(side)))
                    .map(|side| self.at_least(side, Binding::Power));
                self.join(sides.into(), SHUFFLE, Binding::Sum)
            }
            (Operator::EXP, [exponent]) if let Some(power) = self.power_of_e(exponent) => power,
            (Operator::SQRT, [radicand]) => self.root(radicand),
            (Operator::FACTORIAL, [n]) => self
                .operand(n, Binding::Atom)
                .then(Piece::atom("!", 1))
                .binding(Binding::Power)
                .spaced(),
            (Operator::BINOMIAL, [n, k])
                if let [n, k] = [n, k].map(|part| self.script(part))
                    && n.width.max(k.width) <= NARROW =>
            {
                Piece::atom(
                    format!("\\binom{{{}}}{{{}}}", n.latex, k.latex),
                    n.width.max(k.width) + 3,
                )
                .tall()
            }
            (Operator::SUM, [list]) if let Some(sum) = self.sum_sign(list) => sum,
            (Operator::TABLE, [headers, rows]) if !self.style.has_macros => {
                let columns = "l".repeat(headers.operands().len());
                let mut row = |row: &Expr| {
                    row.operands()
                        .iter()
                        .map(|cell| self.write(cell).latex)
                        .collect::<Vec<_>>()
                        .join(" & ")
                };
                let (head, body) = (
                    row(headers),
                    rows.operands()
                        .iter()
                        .map(|cells| format!("{{}}{} \\\\ ", row(cells)))
                        .collect::<String>(),
                );
                Piece::atom(
                    format!(
                        "\\begin{{array}}{{{columns}}} {head} \\\\ \\hline {body}\\end{{array}}"
                    ),
                    0,
                )
                .tall()
            }
            (Operator::LYNDON_FORM, [f]) => self.write(f),
            (Operator::SERIES, [f, place @ .., order]) if place.len() <= 2 => {
                let variable = place.first().unwrap_or(&x).clone();
                let image = if variable == x { self.style.image(f) } else { f.clone() };
                let unknown =
                    Expr::apply(Operator::ORDER, [local_power(variable, place.get(1), order)]);
                self.write(&Node::Sum(vec![(false, image), (false, unknown)]).into())
            }
            (Operator::ORDER, [power, _]) => self.call(head(operator), std::slice::from_ref(power)),
            (Operator::COEFFICIENT, [f, name, power]) if self.is_variable(name) => {
                let monomial = self.write(&Node::Power(name.clone(), power.clone()).into());
                let f = self.write(&if *name == x { self.style.image(f) } else { f.clone() });
                self.apply(self.enclose(monomial, "[", "]"), f).binding(Binding::Product)
            }
            (Operator::COEFFICIENT, [f, power, logarithms @ ..]) => {
                let logarithms = logarithms.iter().filter(|n| !n.is_number("0"));
                let logarithms = logarithms
                    .map(|n| Node::Power(Expr::apply(Operator::LN, [x.clone()]), n.clone()).into());
                let monomial = Expr::product(
                    std::iter::once(Node::Power(x.clone(), power.clone()).into())
                        .chain(logarithms)
                        .collect(),
                );
                let (monomial, f) = (self.write(&monomial), self.write(&self.style.image(f)));
                self.apply(self.enclose(monomial, "[", "]"), f).binding(Binding::Product)
            }
            (Operator::SUBSTITUTION, _)
                if let ([f, name, value], side) = without_side(arguments)
                    && let Some(piece) = self.restricted(f, name, value, side) =>
            {
                piece
            }
            (Operator::APPROXIMATION, _) if let Some(piece) = self.approximated(arguments) => piece,
            (Operator::LN | Operator::EXP, _) => {
                Piece { is_spaced: false, ..self.call(head(operator), arguments) }
            }
            _ => self.call(head(operator), arguments),
        }
    }

    fn is_variable(&self, expr: &Expr) -> bool {
        matches!(expr.node(), Node::Name(name) if self.style.settings.declares(name))
    }

    /// (∂ − r₁)⋯(∂ − rₙ) f.
    fn factored(&mut self, rates: &[Expr], f: &Expr) -> Piece {
        let mut factors = Vec::new();
        for rate in rates {
            let summands = match rate.node() {
                Node::Sum(summands) => summands.to_vec(),
                _ if rate.is_number("0") => Vec::new(),
                _ => vec![(false, rate.clone())],
            };
            let terms = summands.iter().map(|(is_negative, term)| {
                (if *is_negative { "+" } else { "-" }, self.operand(term, Binding::Product))
            });
            let (terms, sign) = (terms.collect(), Piece::atom("\\partial", 1));
            factors.push(match summands.is_empty() {
                true => sign,
                false => self.bracket(self.chain(sign, terms, Binding::Sum)),
            });
        }
        factors.push(self.operand(f, Binding::Power));
        self.juxtapose(factors, None)
    }

    /// A derivative that names its variable.
    fn partial(&mut self, f: &Expr, variable: &Expr, order: &Expr) -> Piece {
        if self.is_discrete() && *variable == self.variable() {
            return self.derivative(f, order);
        }
        let mut sign = Piece::atom("\\partial", 1).with_script('_', self.script(variable));
        if !order.is_number("1") {
            sign = sign.with_script('^', self.script(order));
        }
        let f = self.write(f);
        self.apply(sign, f)
    }

    fn derivative(&mut self, f: &Expr, order: &Expr) -> Piece {
        let primes = ["1", "2", "3"].iter().position(|n| order.is_number(n));
        let order = self.script(order);
        let is_function = matches!(f.node(), Node::Name(name) if *name != self.style.settings.variable)
            && !self.is_discrete();
        let sign = Piece::atom(if self.is_discrete() { "\\nabla" } else { "\\partial" }, 1);
        let mut f = self.write(f);
        match (is_function, primes) {
            (true, Some(primes)) => {
                f.latex.push_str(&"'".repeat(primes + 1));
                f.binding(Binding::Power)
            }
            (true, None) => f
                .with_script('^', Piece::atom(format!("({})", order.latex), order.width + 2))
                .binding(Binding::Power),
            (false, Some(0)) => self.apply(sign, f),
            (false, _) => self.apply(sign.with_script('^', order), f),
        }
    }

    fn power_of_e(&mut self, exponent: &Expr) -> Option<Piece> {
        let is_free = !self.in_script
            && !self.style.settings.parameters.iter().any(|parameter| parameter == "e");
        let exponent = is_free
            .then(|| self.script(exponent))
            .filter(|exponent| exponent.width <= NARROW / 2)?;
        Some(upright("e").with_script('^', exponent).binding(Binding::Power).spaced())
    }

    fn root(&mut self, radicand: &Expr) -> Piece {
        let radicand = self.write(radicand);
        if self.may_break(radicand.width.saturating_sub(NARROW / 2)) {
            return self
                .bracket(radicand)
                .with_script('^', Piece::atom("1/2", 3))
                .binding(Binding::Power);
        }
        let root = Piece::atom(format!("\\sqrt{{{}}}", radicand.latex), radicand.width + 2);
        Piece { height: radicand.height.max(Height::Brackets), ..root }
            .binding(Binding::Power)
            .spaced()
    }

    fn sum_sign(&mut self, list: &Expr) -> Option<Piece> {
        let Node::Comprehension(item, clauses) = list.node() else { return None };
        let mut signs = Piece::atom("", 0).tall();
        for clause in clauses {
            let Clause::For(name, source) = clause else { return None };
            let (relation, low, high) = match source.node() {
                Node::Range(low, high) => ("=", low, Some(self.script(high))),
                _ => ("\\in", source, None),
            };
            let below = atoms::name(name).then(Piece::atom(relation, 1)).then(self.script(low));
            let sign = Piece::atom("\\sum", 1)
                .with_script('_', Some(below).filter(|below| below.width <= NARROW)?);
            signs =
                signs.then(high.into_iter().fold(sign, |sign, high| sign.with_script('^', high)));
        }
        Some(signs.then(self.operand(item, Binding::Open)).binding(Binding::Open))
    }
}

/// The power of x, x − a or 1/x at which a series stops.
fn local_power(variable: Expr, point: Option<&Expr>, order: &Expr) -> Expr {
    let is_infinite = |part: &Expr| matches!(part.node(), Node::Constant(Operator::INFINITY));
    let power = |base: Expr| Node::Power(base, order.clone()).into();
    match point.filter(|point| !point.is_number("0")) {
        Some(point) if point.contains(&is_infinite) => {
            Node::Product(vec![(false, Expr::number(1)), (true, power(variable))]).into()
        }
        Some(point) => power(Expr::sum([Term::of(variable), Term::of(point.clone()).negated()])),
        None => power(variable),
    }
}
