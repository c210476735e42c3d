//! The built-ins whose arguments another system takes in another way.

use super::System::{Form, Ginac, Mathematica, Sympy};
use super::writer::{Binding, Writer, Written};
use crate::diagnostic::Result;
use crate::expr::{Expr, Node, Operator, Term};

/// The index without its sign, and whether it had one.
fn magnitude(index: &Expr) -> (Expr, bool) {
    match index.node() {
        Node::Sum(terms) if let [(true, size)] = &terms[..] => (size.clone(), true),
        _ => (index.clone(), false),
    }
}

impl Writer<'_> {
    /// Nothing if the arguments stay as they are.
    pub fn shape(&mut self, operator: Operator, arguments: &[Expr]) -> Result<Option<Written>> {
        let (system, x) = (self.system, Expr::name(&self.settings.variable));
        let written = match (operator, arguments, system) {
            (Operator::EPSILON | Operator::PAIR, ..) => {
                let what = format!(
                    "the integration constant `{}`",
                    Expr::apply(operator, arguments.to_vec())
                );
                return Err(system
                    .cannot_express(&what)
                    .hint("in the closure `internal` it has a value"));
            }
            (Operator::G | Operator::H, [indices, point], Form) => {
                self.builtin(operator, &[indices.operands(), vec![point.clone()]].concat())?
            }
            (Operator::G, [poles, point], Mathematica) => {
                self.builtin(operator, &[poles.operands(), vec![point.clone()]].concat())?
            }
            (Operator::G, [poles, point], Sympy) => {
                let letter = |pole: Expr| {
                    let line = Expr::sum([Term::of(x.clone()), Term::of(pole).negated()]);
                    Expr::sum([Term::default().with_power(line, -1)])
                };
                self.nested(&Vec::from_iter(poles.operands().into_iter().map(letter)), point)?
            }
            // Inside an integral that is known to converge, so does this one.
            (Operator::NESTED, letters, _) if !self.dummies.is_empty() => {
                self.nested(letters, &x)?
            }
            (Operator::INTEGRAL, [f, from, to], _) => self.integral(f, from, to)?,
            (Operator::INTEGRAL | Operator::NESTED | Operator::EVALUATION, ..) => {
                let what = format!("`{}`", Expr::apply(operator, arguments.to_vec()));
                return Err(system
                    .cannot_express(&what)
                    .hint("it is no convergent integral along the real axis"));
            }
            (Operator::HARMONIC_SUM, [list, bound], _) if matches!(list.node(), Node::List(_)) => {
                self.harmonic_sum(&list.operands(), bound)?
            }
            (Operator::HARMONIC_SUM, indices, _) => self.harmonic_sum(indices, &x)?,
            (Operator::NESTED_SUM, [f, range @ ..], _) => {
                let (f, range) = (self.text(f)?, self.texts(range)?);
                self.over_range("Sum", f, &range)
                    .ok_or_else(|| system.cannot_express("a sum that is not harmonic"))?
            }
            (Operator::ZETA, [index], _) if !magnitude(index).1 => return Ok(None),
            (Operator::ZETA, indices, _) => self.multiple_zeta(indices)?,
            (Operator::ORDER, [power, point @ ..], Mathematica | Sympy) => {
                self.order(power, point.first())?
            }
            (Operator::ORDER, [power, _], _) => {
                self.builtin(operator, std::slice::from_ref(power))?
            }
            (Operator::DERIVATIVE, [f, order @ ..], Mathematica | Sympy) => {
                let [f, x] = [self.text(f)?, self.text(&x)?];
                let order = order.first().map_or(Ok("1".into()), |order| self.text(order))?;
                match system {
                    Mathematica => self.call("D", &[f, self.list(&[x, order])]),
                    _ => self.call("diff", &[f, x, order]),
                }
            }
            (Operator::TABLE, [headers, rows], _) => {
                let all = Expr::list([headers.clone()].into_iter().chain(rows.operands()));
                let all = if system == Ginac { rows } else { &all };
                (self.text(all)?, Binding::Atom)
            }
            _ => return Ok(None),
        };
        Ok(Some(written))
    }

    fn nested(&mut self, letters: &[Expr], end: &Expr) -> Result<Written> {
        let Some((first, rest)) = letters.split_first() else {
            return Ok(("1".into(), Binding::Atom));
        };
        let inner = (!rest.is_empty()).then(|| Expr::apply(Operator::NESTED, rest.to_vec()));
        let integrand = Expr::product([first.clone()].into_iter().chain(inner).collect());
        self.integral(&integrand, &Expr::number(0), end)
    }

    fn integral(&mut self, f: &Expr, from: &Expr, to: &Expr) -> Result<Written> {
        let (from, to) = (self.text(from)?, self.text(to)?);
        let (dummy, f) = self.with_dummy(f)?;
        let name = match self.system {
            Ginac => return Ok(self.call("integral", &[dummy, from, to, f])),
            Sympy => "Integral",
            Mathematica | Form => "Integrate",
        };
        self.over_range(name, f, &[dummy, from, to])
            .ok_or_else(|| Form.cannot_express("an integral that is no hyperlogarithm"))
    }

    /// A sum or an integral in the two systems that write a range as one argument.
    fn over_range(&mut self, name: &'static str, f: String, range: &[String]) -> Option<Written> {
        let range = match self.system {
            Mathematica => self.list(range),
            Sympy => format!("({})", range.join(", ")),
            Ginac | Form => return None,
        };
        Some(self.call(name, &[f, range]))
    }

    /// FORM gets the spelling of its package Summer. The others have only single sums built in.
    fn harmonic_sum(&mut self, indices: &[Expr], bound: &Expr) -> Result<Written> {
        let ([first, rest @ ..], false) = (indices, self.system == Form) else {
            let (indices, bound) = (self.texts(indices)?, self.text(bound)?);
            let indices = self.call("R", &indices).0;
            return Ok(self.call("S", &[indices, bound]));
        };
        let (size, alternates) = magnitude(first);
        if rest.is_empty() && !alternates || self.system == Ginac {
            return self.builtin(Operator::HARMONIC_SUM, &[bound.clone(), size]);
        }
        let (k, bound) = (Expr::name(&self.settings.variable), self.text(bound)?);
        let sign = alternates.then(|| Node::Power(Expr::integer(-1), k.clone()).into());
        let below = if size.is_number("1") { k } else { Node::Power(k, size).into() };
        let term =
            Term { numerator: sign.into_iter().collect(), ..Term::default() }.with_power(below, -1);
        let inner = (!rest.is_empty()).then(|| Expr::apply(Operator::HARMONIC_SUM, rest.to_vec()));
        let (index, f) = self.with_dummy(&Expr::sum([term.times(inner)]))?;
        Ok(self
            .over_range("Sum", f, &[index, "1".into(), bound])
            .expect("the others have returned"))
    }

    /// A new name, and f with that in the place of the variable.
    fn with_dummy(&mut self, f: &Expr) -> Result<(String, String)> {
        let dummy = self.names.dummy(self.dummies.len());
        self.dummies.push(dummy.clone());
        let f = self.text(f);
        self.dummies.pop();
        Ok((dummy, f?))
    }

    fn multiple_zeta(&mut self, indices: &[Expr]) -> Result<Written> {
        let (sizes, signs): (Vec<_>, Vec<_>) = indices.iter().map(magnitude).unzip();
        match self.system {
            Mathematica => self.texts(indices).map(|all| self.call("MZV", &[self.list(&all)])),
            Ginac => {
                let signs = signs.contains(&true).then(|| {
                    Expr::list(signs.iter().map(|&minus| Expr::integer(if minus { -1 } else { 1 })))
                });
                self.builtin(
                    Operator::ZETA,
                    &Vec::from_iter([Expr::list(sizes)].into_iter().chain(signs)),
                )
            }
            Form => self.builtin(Operator::ZETA, indices),
            Sympy => {
                Err(Sympy.cannot_express("a multiple zeta value").hint("`N(…)` gives its digits"))
            }
        }
    }

    /// The order of a series, which both systems tie to its variable and its point.
    fn order(&mut self, power: &Expr, infinity: Option<&Expr>) -> Result<Written> {
        let positive = match power.node() {
            Node::Product(factors) => factors[factors.len() - 1].1.clone(),
            _ => power.clone(),
        };
        let (base, exponent) = match positive.node() {
            Node::Power(base, exponent) => (base.clone(), exponent.clone()),
            _ => (positive.clone(), Expr::number(1)),
        };
        let (variable, centre) = match base.node() {
            Node::Sum(terms) => {
                let rest = terms[1..]
                    .iter()
                    .map(|(minus, term)| Term { negative: !minus, ..Term::of(term.clone()) });
                (terms[0].1.clone(), Some(Expr::sum(rest)))
            }
            _ => (base, infinity.cloned()),
        };
        let place = self.texts(&Vec::from_iter([variable].into_iter().chain(centre)))?;
        if self.system == Mathematica {
            let is_inverted = infinity.is_some() && positive == *power;
            let exponent = Expr::sum([Term { negative: is_inverted, ..Term::of(exponent) }]);
            let exponent = self.operand(&exponent, Binding::Atom)?;
            return Ok((format!("{}^{exponent}", self.call("O", &place).0), Binding::Power));
        }
        let point = match &place[..] {
            [variable, point] => Some(format!("({variable}, {point})")),
            _ => exponent.is_number("0").then(|| place[0].clone()),
        };
        let arguments: Vec<_> = [self.text(power)?].into_iter().chain(point).collect();
        Ok(self.call("O", &arguments))
    }
}
