//! Reading a linear equation from its syntax.

use std::collections::BTreeMap;

use crate::diagnostic::{Diagnostic, Result};
use crate::equations::not_rational;
use crate::expr::{Clause, Comparison, Expr, Node, Operator};
use crate::lang::builtins::{self, Role};
use crate::lang::scope::Bound;
use crate::lang::value::Factor;
use crate::lang::{Interpreter, Value};
use crate::limits::{self, Limit};

pub type Locals = Vec<(String, Bound)>;

/// A sum of multiples of derivatives of the unknown, and of values without it. A coefficient is an
/// element, a series or a matrix.
#[derive(Clone, Default)]
struct Form(Vec<(Option<usize>, Value)>);

/// The names that stand for the unknown, or for an argument that holds it.
type Unknowns = [(String, Form)];

/// P·y = `right`. In each row, the highest derivative of its own unknown has the coefficient 1.
pub struct Equation {
    /// The coefficients that are not 0, by column and derivative.
    pub rows: Vec<BTreeMap<(usize, usize), Value>>,
    pub right: Vec<Value>,
    pub is_system: bool,
}

pub fn mentions(expr: &Expr, name: &str) -> bool {
    expr.is_name(name)
        || matches!(expr.node(), Node::Call(own, _) if own == name)
        || expr.children().iter().any(|child| mentions(child, name))
}

fn holds(expr: &Expr, unknowns: &Unknowns) -> bool {
    unknowns.iter().any(|unknown| mentions(expr, &unknown.0))
}

fn is_zero(value: &Value) -> bool {
    matches!(value, Value::Number(number) if number.is_zero())
}

fn not_linear(unknowns: &Unknowns) -> Diagnostic {
    let y = &unknowns[0].0;
    Diagnostic::error(format!("the equation is not linear in `{y}`")).hint(format!(
        "`dsolve` takes sums of multiples of `{y}` and its derivatives, and terms without it"
    ))
}

impl Interpreter {
    /// The items of a list or a comprehension as they are written, each with the local names that
    /// it sees.
    pub(super) fn written_items(&mut self, list: &Expr) -> Result<Option<Vec<(Expr, Locals)>>> {
        let (item, clauses) = match list.node() {
            Node::List(items) => {
                return Ok(Some(items.iter().map(|i| (i.clone(), self.locals.clone())).collect()));
            }
            Node::Comprehension(item, clauses) => (item, clauses),
            _ => return Ok(None),
        };
        let names: Vec<_> = clauses.iter().filter_map(Clause::variable).collect();
        let tuple = Expr::list(names.iter().map(|name| Expr::name(name)));
        let tuples = self.evaluate(&Node::Comprehension(tuple, clauses.clone()).into())?.list()?;
        let instance = |tuple: &Value| {
            let mut locals = self.locals.clone();
            for (name, value) in names.iter().zip(tuple.list()?.iter()) {
                locals.push((name.to_string(), self.bind_value(value.clone())));
            }
            Ok((item.clone(), locals))
        };
        tuples.iter().map(instance).collect::<Result<_>>().map(Some)
    }

    fn form(&mut self, expr: &Expr, unknowns: &Unknowns) -> Result<Form> {
        if !holds(expr, unknowns) {
            let value = self.evaluate_as(expr, |value| value.map_entries(&mut Value::operand))?;
            return Ok(Form(vec![(None, value)]));
        }
        self.nested(|this| this.form_of_node(expr, unknowns)).map_err(|error| expr.blame(error))
    }

    fn form_of_node(&mut self, expr: &Expr, unknowns: &Unknowns) -> Result<Form> {
        let (y, known) = (&unknowns[0].0, |name: &str| unknowns.iter().find(|own| own.0 == name));
        match expr.node() {
            Node::Name(name) => Ok(known(name).map(|own| own.1.clone()).unwrap_or_default()),
            Node::Sum(summands) => {
                let mut sum = Form::default();
                for (is_subtracted, summand) in summands {
                    for (derivative, value) in self.form(summand, unknowns)?.0 {
                        sum.0.push((derivative, self.add(&[(*is_subtracted, value)])?));
                    }
                }
                Ok(sum)
            }
            Node::Product(factors) => self.form_of_product(factors, unknowns),
            Node::Power(base, exponent)
                if !holds(exponent, unknowns) && self.evaluate(exponent)?.integer() == Ok(1) =>
            {
                self.form(base, unknowns)
            }
            Node::Conditional(condition, then, otherwise) if !holds(condition, unknowns) => {
                let is_true = self.evaluate_as(condition, Value::truth)?;
                self.form(if is_true { then } else { otherwise }, unknowns)
            }
            Node::Call(name, _) if known(name).is_some() => {
                Err(Diagnostic::error(format!("`{name}` takes no argument"))
                    .hint(format!("write `{name}`, and `E({name}, a)` for its value at a")))
            }
            Node::Call(name, arguments)
                if let Some(function) = self.function(name)
                    && function.parameters.len() == arguments.len() =>
            {
                let (mut inner, mut locals) = (Vec::new(), Vec::new());
                for (name, argument) in function.parameters.iter().cloned().zip(arguments) {
                    match holds(argument, unknowns) {
                        true => inner.push((name, self.form(argument, unknowns)?)),
                        false => locals.push((name, self.evaluate_bound(argument)?)),
                    }
                }
                self.with_locals(locals, |this| this.form(&function.body, &inner))
            }
            Node::Call(..) if self.built_in(expr).is_none() => {
                Err(self.evaluate(expr).err().unwrap_or_else(|| not_linear(unknowns)))
            }
            Node::Index(..) | Node::List(_) | Node::Comprehension(..) => {
                Err(Diagnostic::error(format!("the equation must take `{y}` as a whole"))
                    .hint(format!("write a system with a matrix, as `D({y}) == A*{y}`")))
            }
            _ => self.form_of_call(expr, unknowns),
        }
    }

    fn form_of_call(&mut self, expr: &Expr, unknowns: &Unknowns) -> Result<Form> {
        let variable = self.settings().variable.clone();
        match self.built_in(expr) {
            Some((Operator::DERIVATIVE, [f, rest @ ..])) => {
                let order = match rest {
                    [x, order @ ..] if x.is_name(&variable) => order,
                    _ => rest,
                };
                let order = match order {
                    [] => Some(1),
                    [order] if !holds(order, unknowns) => self.evaluate(order)?.integer().ok(),
                    _ => None,
                };
                let order = order.filter(|&order| order >= 0).ok_or_else(|| {
                    Diagnostic::error(format!("expected a derivative by `{variable}`"))
                        .hint("write `D(y)`, or `D(y, n)` for the n-th")
                })?;
                limits::require(Limit::Depth, order as f64);
                (0..order).try_fold(self.form(f, unknowns)?, |f, _| self.derive_form(&f, &0.into()))
            }
            Some((Operator::FACTORED, [rates, f])) if !holds(rates, unknowns) => {
                let (rates, f) = (self.evaluate_as(rates, Value::list)?, self.form(f, unknowns)?);
                rates.iter().rev().try_fold(f, |f, rate| self.derive_form(&f, &rate.operand()?))
            }
            Some((Operator::SUM, [list])) if let Some(items) = self.written_items(list)? => {
                let mut sum = Form::default();
                for (item, locals) in items {
                    sum.0.extend(self.with_locals(locals, |this| this.form(&item, unknowns))?.0);
                }
                Ok(sum)
            }
            Some((operator, _))
                if matches!(builtins::entry(operator).role, Role::Calculus | Role::Binding) =>
            {
                let y = &unknowns[0].0;
                Err(Diagnostic::error(format!("the equation cannot apply `{operator}` to `{y}`"))
                    .hint("it holds only derivatives; conditions come after it in the list"))
            }
            _ => Err(not_linear(unknowns)),
        }
    }

    fn form_of_product(&mut self, factors: &[(bool, Expr)], unknowns: &Unknowns) -> Result<Form> {
        let mut places = (0..factors.len()).filter(|&i| holds(&factors[i].1, unknowns));
        let (Some(place), None) = (places.next().filter(|&i| !factors[i].0), places.next()) else {
            return Err(not_linear(unknowns));
        };
        let mut product = |factors: &[(bool, Expr)]| {
            let one = (false, Expr::number(1));
            self.evaluate(&Node::Product([&[one], factors].concat()).into())
        };
        let (left, right) = (product(&factors[..place])?, product(&factors[place + 1..])?);
        if right.list().is_ok() {
            return Err(Diagnostic::error("a matrix must stand to the left of the unknown")
                .hint("transpose it"));
        }
        let mut form = self.form(&factors[place].1, unknowns)?;
        for (_, value) in &mut form.0 {
            *value = self.multiply(&[&left, &*value, &right].map(|f| Factor::new(f, 1)))?;
        }
        Ok(form)
    }

    /// (∂ − `rate`) of a form, with like terms collected so that it stays short.
    fn derive_form(&mut self, form: &Form, rate: &Value) -> Result<Form> {
        let mut parts = BTreeMap::<_, Vec<_>>::new();
        for (derivative, value) in &form.0 {
            limits::tick();
            let is_list = value.list().is_ok();
            let own = [(false, self.derive(value)?), (true, self.times(rate, value)?)];
            parts.entry((*derivative, is_list)).or_default().extend(own);
            if let Some(k) = derivative {
                parts.entry((Some(k + 1), is_list)).or_default().push((false, value.clone()));
            }
        }
        let terms = parts.into_iter().map(|(key, summands)| Ok((key.0, self.add(&summands)?)));
        let mut terms = terms.collect::<Result<Vec<_>>>()?;
        terms.retain(|term| !is_zero(&term.1));
        Ok(Form(terms))
    }

    pub(super) fn read_equation(&mut self, equation: &Expr, unknown: &str) -> Result<Equation> {
        let Node::Compare(Comparison::Equal, left, right) = equation.node() else {
            let hint = format!("as in `D({unknown}) == x*{unknown}`");
            return Err(equation.blame(Diagnostic::error("expected an equation").hint(hint)));
        };
        let difference = Node::Sum(vec![(false, left.clone()), (true, right.clone())]);
        let unknowns = [(unknown.to_string(), Form(vec![(Some(0), 1.into())]))];
        let form = self.form(&difference.into(), &unknowns);
        form.and_then(|form| self.arrange(form, unknown)).map_err(|error| equation.blame(error))
    }

    /// Sorts the terms into rows.
    fn arrange(&mut self, Form(terms): Form, unknown: &str) -> Result<Equation> {
        let length = terms.iter().find_map(|term| term.1.list().ok()).map(|list| list.len());
        let size = length.unwrap_or(1);
        let misfit = || {
            Diagnostic::error("the sizes of the matrices and vectors in this equation differ")
                .hint(format!("a system of n equations is `D({unknown}) == A*{unknown} + b`, with n rows and columns in A, and n entries in b"))
        };
        let (mut rows, mut right) = (vec![BTreeMap::<_, Vec<_>>::new(); size], vec![vec![]; size]);
        for (derivative, value) in terms.into_iter().filter(|term| !is_zero(&term.1)) {
            let entries: Vec<(usize, usize, Value)> = match (derivative, value.list()) {
                (_, Ok(list)) if list.len() != size => return Err(misfit()),
                (None, Err(_)) if length.is_some() => return Err(misfit()),
                (_, Err(_)) => (0..size).map(|i| (i, i, value.clone())).collect(),
                (None, Ok(list)) => (0..size).map(|i| (i, i, list[i].clone())).collect(),
                (Some(_), Ok(_)) => {
                    let matrix = value.square_matrix()?;
                    let places = (0..size).flat_map(|i| (0..size).map(move |j| (i, j)));
                    places.map(|(i, j)| (i, j, matrix[i][j].clone())).collect()
                }
            };
            for (i, j, entry) in entries.into_iter().filter(|entry| !is_zero(&entry.2)) {
                match derivative {
                    Some(k) => rows[i].entry((j, k)).or_default().push((false, entry)),
                    None => right[i].push((true, entry.operand()?)),
                }
            }
        }
        let mut equation = Equation { rows: vec![], right: vec![], is_system: length.is_some() };
        for (i, (row, right)) in rows.into_iter().zip(right).enumerate() {
            let sums = row.into_iter().map(|(key, summands)| Ok((key, self.add(&summands)?)));
            let mut row = sums.collect::<Result<BTreeMap<_, _>>>()?;
            row.retain(|_, coefficient| !is_zero(coefficient));
            let Some((_, leading)) = row.iter().rfind(|entry| entry.0.0 == i) else {
                let place = length.map_or(String::new(), |_| format!("[{}]", i + 1));
                return Err(Diagnostic::error(format!(
                    "this is no equation for `{unknown}{place}`"
                ))
                .hint("it does not occur there, or its terms cancel"));
            };
            let (reciprocal, mut right) = (self.reciprocal_of_leading(leading)?, self.add(&right)?);
            for value in row.values_mut().chain([&mut right]) {
                *value = self.times(&reciprocal, value)?;
            }
            equation.rows.push(row);
            equation.right.push(right);
        }
        match equation.rows.is_empty() {
            true => Err(misfit()),
            false => Ok(equation),
        }
    }

    fn reciprocal_of_leading(&mut self, leading: &Value) -> Result<Value> {
        if let Some(leading) = leading.element().ok().filter(|f| f.as_base().is_none()) {
            return Err(not_rational(&leading, self.closure()));
        }
        self.multiply(&[Factor::new(leading, -1)])
    }
}
