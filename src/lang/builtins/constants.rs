//! The new constants and their relations.

use std::rc::Rc;

use super::{ANY, Builtin, Call, Role, natural, word};
use crate::closure::Element;
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::Operator;
use crate::lang::{Interpreter, Value};
use crate::limits::{self, Limit};
use crate::words::{Letter, count_shuffles};

pub const TABLE: &[Builtin] = &[
    Builtin {
        operator: Operator::EPSILON,
        role: Role::Calculus,
        arity: 1..=ANY,
        usage: "`eps(f0, f1, …, fn)`, `eps(f0, word)`",
        summary: "The constant `E(f0*I(f1, …, fn))`, also of series.",
        example: ("", "Int(1) == x - eps(x)"),
        rule: Some("evaluation"),
        run: |call| {
            let (factor, integrands) =
                (call.get(0, Value::operand)?, call.spread(1, Value::operand)?);
            let integral = call.interpreter.nested_integral(&integrands)?;
            let product = match (factor.element(), integral.element()) {
                (Ok(f), Ok(g)) => return call.closure().evaluate_product(&f, &g).map(Value::from),
                _ => call.interpreter.times(&factor, &integral)?,
            };
            call.interpreter.evaluation(&product)
        },
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::PAIR,
        role: Role::Calculus,
        arity: 2..=2,
        usage: "`c(V, W)`, `c(m, n)`",
        summary: "The constant `E(I(V)*I(W))`, as a polynomial in the generators. In a ring with one letter, a length stands for the word.",
        example: ("--ring constants", "2*c(2, 2) == 3*c(1, 3) + c(1, 1)^2"),
        rule: Some("evaluation"),
        run: |call| {
            let (v, w) = (word_or_length(call, 0)?, word_or_length(call, 1)?);
            let (f, g) = (call.closure().nested_integral(&v)?, call.closure().nested_integral(&w)?);
            call.closure().evaluate_product(&f, &g).map(Value::from)
        },
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::RELATION,
        arity: 3..=3,
        usage: "`relation(U, V, W)`",
        summary: "The relation r(U, V, W) of three nonempty words of non-integrable integrands. It is shown unreduced, and reduces to 0.",
        example: ("--ring differential --functions a,b", "relation([a], [a, b], [b]) == 0"),
        run: relation,
        ..Builtin::RESERVED
    },
];

fn word_or_length(call: &mut Call, index: usize) -> Result<Vec<Rc<Element>>> {
    let value = call.value(index)?;
    let word = match natural(&value) {
        Ok(length) => {
            limits::require(Limit::Depth, length as f64);
            call.interpreter.only_letter().and_then(|letter| Ok(vec![letter.element()?; length]))
        }
        Err(_) => word(&value),
    };
    word.map_err(|error| call.blame(index, error))
}

fn relation(call: &mut Call) -> Result<Value> {
    let mut integrands: Vec<Rc<Element>> = Vec::new();
    let mut words = Vec::new();
    for index in 0..3 {
        let word = word_or_length(call, index)?;
        let ring = &mut call.closure().ring;
        if word.is_empty()
            || !word
                .iter()
                .all(|f| f.as_base().is_some_and(|f| ring.split(&f).quasi_integral.is_zero()))
        {
            let error = Diagnostic::error(
                "a relation takes nonempty words of non-integrable elements of the base ring",
            );
            return Err(call.blame(index, error.hint("`T(f)` is the non-integrable part of f")));
        }
        limits::require(Limit::Depth, 3.0 * word.len() as f64);
        integrands.extend(word.iter().cloned());
        words.push(word);
    }
    integrands.sort_by(|a, b| call.interpreter.closure().compare_integrands(a, b));
    integrands.dedup();
    let rank = |f| integrands.iter().position(|g| g == f).unwrap_or(0) as Letter;
    let words: Vec<Vec<Letter>> =
        words.iter().map(|word| word.iter().map(rank).collect()).collect();
    limits::require(
        Limit::Terms,
        count_shuffles(&words[0], &words[1]) + count_shuffles(&words[1], &words[2]),
    );
    let (value, unreduced) =
        call.closure().relation(&integrands, [&words[0], &words[1], &words[2]])?;
    Ok(Value::Shown(Rc::new((value.into(), unreduced))))
}

impl Interpreter {
    pub(in crate::lang) fn only_letter(&mut self) -> Result<Value> {
        let letter = self.closure().ring.only_letter().ok_or_else(|| {
            Diagnostic::error(format!("a length names a word only in a ring with one letter, and `{}` is not one", self.settings().ring))
                .hint("give the words, as in `c([1/x], [1/x, 1/x])`, or choose the ring `constants` or `laurent`")
        })?;
        Ok(Element::embed(&letter).into())
    }
}
