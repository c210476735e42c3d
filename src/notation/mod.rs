//! Elements of the closure `internal` in the functions that mathematics has names for.
//!
//! Letters are first changed to `forms`, most of them logarithmic derivatives. By Radford's theorem
//! an element then is one `polynomial` in Lyndon words. Each classical function, such as
//! Li₂(1 − x) for one of the `arguments`, is a polynomial in those too. So it can take the place
//! of a word, as a column does in the simplex method; the `search` makes such exchanges until no
//! word is left, and goes on while the formula gets shorter.

mod arguments;
mod coefficients;
mod forms;
mod generators;
mod polylogarithms;
mod polynomial;
mod primitives;
mod search;
mod signs;
mod special;
mod typed;
mod writing;

pub use signs::is_rearrangement;
pub use typed::as_typed;

use crate::closure::{Closure, Element};
use crate::expr::{Expr, Term};
use generators::Rewriter;

/// How a word is written that has no classical name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rest {
    /// As H or G if its poles are in the constant field, and else as an integral.
    Shortest,
    /// As H or G wherever the poles can be written down, be they complex.
    Hyperlogarithms,
    Integrals,
    /// As H, G or `I`, and no product of integrals is formed. This is right in every closure.
    Formal,
}

/// A product of functions, with what multiplies it.
pub struct Multiple {
    /// It has no integrals.
    pub coefficient: Element,
    pub functions: Vec<Expr>,
    /// The number of integrations in the functions.
    pub weight: usize,
}

/// The summands of f in the order of the page, which has the greatest weight first.
pub fn multiples(closure: &Closure, f: &Element, rest: Rest) -> Vec<Multiple> {
    let (mut rewriter, words) = Rewriter::new(closure, f, rest);
    rewriter.multiples(&words)
}

pub fn terms(closure: &Closure, f: &Element, rest: Rest) -> Vec<Term> {
    multiples(closure, f, rest).iter().flat_map(|multiple| multiple.terms(closure)).collect()
}
