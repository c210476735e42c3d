//! The symbol that stands for a word.

use crate::arith::{Component, Scalar, Symbol};

/// The indices of the zeta value or alternating sum that a word in 0 and ±1 is, up to its sign.
fn zeta_indices(word: &[Scalar]) -> Option<Vec<i64>> {
    let mut previous = 1;
    let indices = word.split_inclusive(|letter| !letter.is_zero()).map(|run| {
        let sign = run[run.len() - 1].to_i64().filter(|sign| sign.abs() == 1)?;
        Some(run.len() as i64 * sign * std::mem::replace(&mut previous, sign))
    });
    indices.collect()
}

/// The real part of a convergent G(word; 1), or i times its imaginary part. The word has two or
/// more letters, and none between 0 and 1.
pub fn of_word(word: &[Scalar], component: Component) -> Scalar {
    let unit = match component {
        Component::Real => Scalar::ONE,
        Component::Imaginary if word.iter().all(Scalar::is_real) => return Scalar::ZERO,
        Component::Imaginary => Scalar::i(),
    };
    let (weight, depth) = (word.len(), word.iter().filter(|letter| !letter.is_zero()).count());
    let (symbol, signs) = match zeta_indices(word) {
        Some(indices) => (Symbol::zeta(indices), depth),
        None if depth == 1 => {
            (Symbol::Polylogarithm { weight, argument: word[weight - 1].inverse(), component }, 1)
        }
        None => (Symbol::Hyperlogarithm { letters: word.to_vec(), component }, 0),
    };
    &Scalar::symbol(symbol) * &if signs % 2 == 0 { unit } else { -&unit }
}
