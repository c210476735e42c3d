//! Between the elements of a closure and the polynomials that operators are made of.

use super::operator::Ratio;
use crate::arith::Poly;
use crate::closure::{Closure, Element};
use crate::diagnostic::{Diagnostic, Result};

pub fn polynomial(p: &Poly, closure: &mut Closure) -> Result<Element> {
    if p.degree() == 0 {
        return Ok(p.leading().into());
    }
    closure.variable()?;
    Ok(Element::embed(&closure.ring.polynomial(p).expect("the ring has a variable")))
}

/// A coefficient of an equation.
pub fn ratio(coefficient: &Element, closure: &Closure) -> Result<Ratio> {
    let quotient =
        closure.quotient(coefficient).ok_or_else(|| not_rational(coefficient, closure))?;
    Ok(Ratio { below: quotient.expanded_denominator(), above: quotient.numerator })
}

pub fn not_rational(coefficient: &Element, closure: &Closure) -> Diagnostic {
    let written = closure.expression(coefficient);
    Diagnostic::error(format!("the coefficient `{written}` is no rational function"))
        .hint("only the terms without the unknown may be other functions")
}
