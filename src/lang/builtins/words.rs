//! Lyndon words, the generator set S, and the structure theorems.

use std::cmp::Ordering;
use std::rc::Rc;

use super::{Builtin, Call, in_base_ring, natural};
use crate::closure::Element;
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::Operator;
use crate::lang::Value;
use crate::limits::{self, Limit};
use crate::words::{Letter, generators, lyndon_factors, lyndon_words, maximal_shuffle};

pub const TABLE: &[Builtin] = &[
    Builtin {
        operator: Operator::LYNDON_WORDS,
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
        operator: Operator::GENERATORS,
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
        operator: Operator::LYNDON_FACTORS,
        arity: 1..=1,
        usage: "`lyndon_factors(W)`",
        summary: "The Lyndon words, none greater than the one before, whose concatenation is W. The letters are numbers, or elements of the base ring in the order of letters.",
        example: ("", "lyndon_factors([1, 0, 1, 0, 0, 1]) == [[1], [0, 1], [0, 0, 1]]"),
        run: |call| {
            let (letters, words) = ranked_words(call)?;
            Ok(lyndon_factors(&words[0]).map(|factor| spell(&letters, factor)).collect())
        },
        ..Builtin::NEW
    },
    Builtin {
        operator: Operator::named("maximal_shuffle"),
        arity: 2..=2,
        usage: "`maximal_shuffle(V, W)`",
        summary: "The lexicographically greatest word in the shuffle product of V and W.",
        example: ("", "maximal_shuffle([0], [0, 1]) == [0, 1, 0]"),
        run: |call| {
            let (letters, words) = ranked_words(call)?;
            Ok(spell(&letters, &maximal_shuffle(&words[0], &words[1])))
        },
        ..Builtin::NEW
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
        operator: Operator::INDEPENDENT,
        arity: 1..=1,
        usage: "`independent(list)`",
        summary: "Whether elements of the base ring are linearly independent modulo derivatives. Then their nested integrals are linearly independent over the ring. The converse holds in `internal`, but not in `free`, whose new constants can tell them apart. If not, a report shows the dependency.",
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
    let letters = call.get(0, |value| {
        let Value::List(letters) = value else {
            let rank = Letter::try_from(natural(value)?).map_err(|_| too_many_letters())?;
            return Ok((0..usize::from(rank)).map(Value::from).collect());
        };
        Letter::try_from(letters.len()).map_err(|_| too_many_letters())?;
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

/// The letters of all the arguments in ascending order, and each argument in their ranks.
fn ranked_words(call: &mut Call) -> Result<(Vec<Value>, Vec<Vec<Letter>>)> {
    let letter = |letter: &Value| in_base_ring(letter).map(|f| Element::embed(&f));
    let word = |word: &Value| word.list()?.iter().map(letter).collect::<Result<Vec<_>>>();
    let words = (0..call.arguments.len()).map(|index| call.get(index, word));
    let words: Vec<_> = words.collect::<Result<_>>()?;
    let closure = call.closure();
    let order = |f: &Element, g: &Element| match (f.as_scalar(), g.as_scalar()) {
        (Some(a), Some(b)) => a.compare(&b),
        (Some(_), None) => Ordering::Less,
        (None, Some(_)) => Ordering::Greater,
        (None, None) => closure.compare_integrands(f, g),
    };
    let mut letters = words.concat();
    letters.sort_by(order);
    letters.dedup();
    Letter::try_from(letters.len()).map_err(|_| too_many_letters())?;
    let rank = |f: &Element| letters.partition_point(|g| order(g, f).is_lt()) as Letter;
    let words = words.iter().map(|word| word.iter().map(rank).collect()).collect();
    Ok((letters.into_iter().map(Value::from).collect(), words))
}

fn too_many_letters() -> Diagnostic {
    Diagnostic::error("an alphabet has at most 65,535 letters").hint("use fewer letters")
}

fn spell(letters: &[Value], word: &[Letter]) -> Value {
    word.iter().map(|&letter| letters[usize::from(letter)].clone()).collect()
}
