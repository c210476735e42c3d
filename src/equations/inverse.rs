//! The solutions of one equation, as nested integrals.

use super::basis::{parts, plain_basis, shortened};
use super::elements::ratio;
use super::factors::factor;
use super::hyperexponential::Hyperexponential;
use super::operator::LinearOperator;
use crate::arith::Scalar;
use crate::closure::{Closure, Element};
use crate::diagnostic::Result;
use crate::expr::Expr;

/// A monic operator L, split so that Ly = f is solved by y = h₁∫h₂∫…hₙ∫f/(h₁⋯hₙ).
pub struct Inverse {
    pub factors: Vec<Factor>,
    /// A basis of the solutions of Ly = 0. It is real if L is.
    pub kernel: Vec<Element>,
    /// Whether L is real although a factor is not.
    takes_real_parts: bool,
}

pub struct Factor {
    pub h: Element,
    pub reciprocal: Element,
}

/// h₁∫h₂∫…hₖ∫`inner`. No antiderivative has a constant in its normal form, so this is the same in
/// every closure.
fn nest(factors: &[Factor], inner: Element, closure: &mut Closure) -> Result<Element> {
    factors.iter().rev().try_fold(inner, |inner, Factor { h, .. }| {
        let integral = closure.integrate(&inner)?.without_constant();
        closure.power_product([(h, 1), (&integral, 1)])
    })
}

impl Inverse {
    /// From the coefficients of L, by ascending order. The last is 1. For errors, it has the name
    /// of the unknown, and whether this is the equation as the user gave it.
    pub fn new(
        coefficients: &[Element],
        (unknown, is_given): (&str, bool),
        closure: &mut Closure,
    ) -> Result<Inverse> {
        let ratios = coefficients.iter().map(|a| ratio(a, closure));
        let (found, rest) = factor(LinearOperator::cleared(&ratios.collect::<Result<Vec<_>>>()?));
        let inverse =
            Inverse::of_factors(&found, coefficients.iter().all(Element::is_real), closure);
        let Some(rest) = rest else { return inverse };
        let error = rest.error(unknown, is_given && found.is_empty(), closure);
        Err(match inverse {
            Ok(Inverse { kernel, .. }) if is_given && !kernel.is_empty() => {
                let solutions = Expr::list(kernel.iter().map(|y| closure.expression(y)));
                error.detail("homogeneous solutions found", solutions.to_string())
            }
            _ => error,
        })
    }

    fn of_factors(
        found: &[Hyperexponential],
        is_real_operator: bool,
        closure: &mut Closure,
    ) -> Result<Inverse> {
        let (mut factors, mut kernel) = (Vec::new(), Vec::new());
        for term in found {
            let (h, reciprocal) = (term.element(1, closure)?, term.element(-1, closure)?);
            kernel.push(nest(&factors, h.clone(), closure)?);
            factors.push(Factor { h, reciprocal });
        }
        let takes_real_parts = is_real_operator && !factors.iter().all(|own| own.h.is_real());
        let kernel = plain_basis(kernel, is_real_operator, closure);
        Ok(Inverse { factors, kernel, takes_real_parts })
    }

    fn nested_integral(&self, f: &Element, closure: &mut Closure) -> Result<Element> {
        let reciprocals = self.factors.iter().map(|own| (&own.reciprocal, 1));
        let innermost = closure.power_product(reciprocals.chain([(f, 1)]))?;
        nest(&self.factors, innermost, closure)
    }

    /// One solution of Ly = f. It is real if L and f are.
    pub fn apply(&self, f: &Element, closure: &mut Closure) -> Result<Element> {
        if !self.takes_real_parts {
            return Ok(shortened(self.nested_integral(f, closure)?, &self.kernel));
        }
        let [real, imaginary] = parts(f).map(|part| {
            self.nested_integral(&part, closure).map(|y| y.map_coefficients(Scalar::real_part))
        });
        Ok(shortened(&real? + &imaginary?.scale(&Scalar::i()), &self.kernel))
    }
}
