//! The names of integrals of letters that are not rational, such as erf and arcsin.

use super::forms::Form;
use crate::arith::Scalar;
use crate::closure::Shape;
use crate::expr::Names;

/// The letter as a combination of forms, each with its `primitive` where that has a name. Nothing
/// leaves the letter as it is, which is `plain`. Forms with equal integrands are one form, so
/// e^(ix)/x and e^(−ix)/x can share cos(x)/x and sin(x)/x.
pub fn forms(_letter: &Shape, _plain: &Form, _names: &Names) -> Vec<(Form, Scalar)> {
    Vec::new()
}
