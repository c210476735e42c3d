//! Giving a value to a parameter or to a new constant.

use rustc_hash::FxHashSet;

use super::{Interpreter, Value, parse_expression};
use crate::arith::Scalar;
use crate::closure::{Element, Kind};
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::{Expr, Node, Operator};

/// Evaluates an expression with the parameter at its value.
type Special<'a> = &'a dyn Fn(&mut Interpreter, &Expr) -> Result<Value>;

/// The letters of each nested integral in a value that is written out.
fn words(expr: &Expr) -> Vec<Vec<Expr>> {
    match expr.call_of(Operator::NESTED) {
        Some(letters) => vec![letters.into()],
        None => expr.operands().iter().flat_map(words).collect(),
    }
}

/// The letters of the words with at least `length` of them, each once, in order.
fn letters(expr: &Expr, length: usize) -> impl Iterator<Item = Expr> {
    let mut seen = FxHashSet::default();
    let all = words(expr).into_iter().filter(move |word| word.len() >= length).flatten();
    all.filter(move |letter| seen.insert(letter.to_string()))
}

fn is_root(expr: &Expr) -> bool {
    expr.call_of(Operator::SQRT).is_some()
        || matches!(expr.node(), Node::Power(_, exponent) if matches!(exponent.node(), Node::Product(_)))
}

impl Interpreter {
    pub(super) fn assign(
        &mut self,
        f: &Value,
        constant: &Element,
        value: &Scalar,
    ) -> Result<Value> {
        let parameters = &self.closure.names.parameters;
        let parameter =
            (0..parameters.len()).find(|&i| constant.as_scalar() == Some(Scalar::parameter(i)));
        match (f.plain(), parameter.map(|index| parameters[index].clone())) {
            (Value::List(items), _) => {
                items.iter().map(|item| self.assign(item, constant, value)).collect()
            }
            (Value::Number(_) | Value::Element(_) | Value::Series(_), Some(name)) => {
                self.specialise(f.plain(), &name, value)
            }
            (_, _) => {
                self.closure.assign_constant(&*f.element()?, constant, value).map(Value::from)
            }
        }
    }

    /// Letters may split or merge, so the value is written out and evaluated again.
    fn specialise(&mut self, f: &Value, name: &str, value: &Scalar) -> Result<Value> {
        let expr = f.expression(&self.closure);
        let radicand = self
            .settings
            .radicand
            .as_deref()
            .map(|radicand| parse_expression(radicand, 0))
            .transpose()?;
        if radicand.is_some_and(|radicand| radicand.contains(&|part| part.is_name(name)))
            && (expr.contains(&is_root) || matches!(f, Value::Series(_)))
        {
            return Err(Diagnostic::error(format!(
                "`{name}` is in the radicand, which a ring cannot change"
            ))
            .hint("put this value into the `radicand` of another block, and compute there"));
        }
        let special = |this: &mut Interpreter, expr: &Expr| {
            this.with_locals(vec![(name.into(), Value::Number(value.clone()))], |this| {
                this.evaluate(expr)
            })
        };
        let result = special(self, &expr).and_then(|result| {
            self.require_base_point(&expr, &special)?;
            self.warn_of_lost_letters(&expr, &special).map(|()| result)
        });
        result.map_err(|error| {
            let place = format!("{name} = {}", self.closure.names.scalar(value));
            let reason = if error.cause == crate::diagnostic::Cause::DivisionByZero {
                "a denominator vanishes"
            } else {
                &error.message
            };
            Diagnostic::error(format!("the generic value does not hold at {place}: {reason}"))
                .hint("put this value into the input, and compute from there")
        })
    }

    /// In the internal closure, integrals start at 0. If a pole moves there, the integral of the
    /// special letter is not the limit of the generic one.
    fn require_base_point(&mut self, expr: &Expr, special: Special) -> Result<()> {
        if self.closure.kind != Kind::Internal {
            return Ok(());
        }
        for letter in letters(expr, 1) {
            let before = self.with_locals(Vec::new(), |this| this.evaluate(&letter))?.element()?;
            let after = special(self, &letter)?.element()?;
            if self.closure.series_floor(&after)? < self.closure.series_floor(&before)? {
                return Err(Diagnostic::error(format!(
                    "a pole of `{letter}` moves to 0, where the integrals start"
                )));
            }
        }
        Ok(())
    }

    /// The plain shuffle holds for letters only. A longer word may have come from it, and its
    /// value does not tell.
    fn warn_of_lost_letters(&mut self, expr: &Expr, special: Special) -> Result<()> {
        if self.closure.kind != Kind::Shuffle || !self.warnings.is_empty() {
            return Ok(());
        }
        for letter in letters(expr, 2) {
            let after = special(self, &letter)?.element()?.as_base();
            if after.is_some_and(|f| !self.closure.ring.split(&f).quasi_integral.is_zero()) {
                let warning = Diagnostic::warning(format!(
                    "`{letter}` stops being a letter here, so a product may change its integration constants"
                ));
                self.warnings.push(
                    warning.hint(
                        "put this value into the input, or take the closure `free` or `quasi`",
                    ),
                );
                break;
            }
        }
        Ok(())
    }
}
