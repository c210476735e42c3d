//! Lyndon words, the generator set S, and the structure theorems.

use std::rc::Rc;

use super::{Builtin, Call, in_base_ring, natural};
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::Operator;
use crate::lang::Value;
use crate::limits::{self, Limit};
use crate::words::{Letter, generators, lyndon_words};

pub const TABLE: &[Builtin] = &[
    Builtin {
        operator: Operator::named("lyndon"),
        arity: 2..=2,
        usage: "`lyndon(letters, n)`",
        summary: "The Lyndon words of length n, ascending. `letters` is a list in ascending order, or a rank k for `[0, …, k - 1]`.",
        example: ("", "lyndon(2, 3) == [[0, 0, 1], [0, 1, 1]]"),
        run: |call| {
            let (letters, length) = alphabet_and_length(call)?;
            Ok(lyndon_words(letters.len() as Letter, length)
                .iter()
                .map(|word| spell(&letters, word))
                .collect())
        },
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::named("generators"),
        arity: 2..=2,
        usage: "`generators(letters, w)`",
        summary: "The pairs `[V, W]` of weight w in the set S, whose constants `c(V, W)` generate all others.",
        example: ("", "generators(2, 2) == [[[0], [0]], [[0], [1]], [[1], [1]]]"),
        run: |call| {
            let (letters, weight) = alphabet_and_length(call)?;
            let pairs = generators(letters.len() as Letter, weight);
            Ok(pairs
                .iter()
                .map(|pair| {
                    <[_; 2]>::from(pair.words()).iter().map(|word| spell(&letters, word)).collect()
                })
                .collect())
        },
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::LYNDON_FORM,
        arity: 1..=1,
        usage: "`lyndon_form(f)`",
        summary: "f itself, shown as a polynomial in the nested integrals of Lyndon words.",
        example: ("", "lyndon_form(I(1/x, 1/x)) == I(1/x)^2/2 - c([1/x], [1/x])/2"),
        rule: Some("Lyndon factorisation"),
        run: |call| {
            let f = call.get(0, Value::element)?;
            let polynomial = call.closure().lyndon_form(&f)?;
            Ok(Value::Shown(Rc::new((Rc::unwrap_or_clone(f).into(), polynomial))))
        },
        ..Builtin::RESERVED
    },
    Builtin {
        operator: Operator::named("independent"),
        arity: 1..=1,
        usage: "`independent(list)`",
        summary: "Whether elements of the base ring are linearly independent modulo derivatives, which is when their nested integrals are independent. If not, a report shows the dependency.",
        example: ("", "not independent([1/x, 1/x + 1])"),
        run: |call| {
            let integrands: Vec<_> =
                call.get(0, |list| list.list()?.iter().map(in_base_ring).collect::<Result<_>>())?;
            let dependency = call.closure().dependency(&integrands);
            Ok(dependency
                .map_or(Value::Bool(true), |(sum, integral)| Value::Dependent(sum, integral)))
        },
        ..Builtin::RESERVED
    },
];

fn alphabet_and_length(call: &mut Call) -> Result<(Vec<Value>, usize)> {
    let too_many =
        || Diagnostic::error("an alphabet has at most 65,535 letters").hint("use fewer letters");
    let letters = call.get(0, |value| {
        let Value::List(letters) = value else {
            let rank = Letter::try_from(natural(value)?).map_err(|_| too_many())?;
            return Ok((0..usize::from(rank)).map(Value::from).collect());
        };
        Letter::try_from(letters.len()).map_err(|_| too_many())?;
        for (i, letter) in letters.iter().enumerate() {
            limits::tick();
            if letters[..i].iter().any(|earlier| earlier.equals(letter) == Ok(true)) {
                return Err(Diagnostic::error(format!("letter {} repeats an earlier one", i + 1))
                    .hint("list each letter once"));
            }
        }
        Ok(letters.to_vec())
    })?;
    let length = call.get(1, natural)?;
    limits::require(Limit::Depth, length as f64);
    Ok((letters, length))
}

fn spell(letters: &[Value], word: &[Letter]) -> Value {
    word.iter().map(|&letter| letters[usize::from(letter)].clone()).collect()
}
