//! The rings `exponential` and `radical`. They admit fewer grades, and scale them in their own way.

use super::{Hyperexponential, over};
use crate::arith::{Poly, Scalar};
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::Expr;
use crate::rings::fractions::{Atom, PartialFractions, polynomial};
use crate::rings::{BaseRing, RingOptions, Vector};

#[derive(Clone)]
pub enum Subring {
    Whole,
    /// Of exp(g), for a real g without a constant term in its partial fractions.
    Exponential,
    /// Of 1/√p, for one square-free p, which is kept whole and as its author wrote it.
    Radical(Poly, Expr),
}

pub fn exponential(options: RingOptions) -> Result<Box<dyn BaseRing>> {
    Ok(over(options.names, Subring::Exponential))
}

pub fn radical(RingOptions { names, radicand, .. }: RingOptions) -> Result<Box<dyn BaseRing>> {
    let (p, written) = radicand.filter(|p| p.0.degree() > 0).ok_or_else(|| {
        Diagnostic::error("the radicand must be a polynomial of positive degree")
            .hint("for example `1 - x^2`")
    })?;
    if p.has_symbols() {
        let message = "the radicand must have rational coefficients, or parameters";
        return Err(
            Diagnostic::error(message).hint("the ring `hyperexponential` needs no radicand")
        );
    } else if let Some((factor, _)) = p.factor().iter().find(|factor| factor.1 > 1) {
        let factor = Expr::sum(names.polynomial(&factor.primitive().1, 0));
        let message = format!("the radicand is not square-free: `{factor}` is repeated");
        return Err(Diagnostic::error(message).hint("take the square out of the root"));
    }
    Ok(over(names, Subring::Radical(p, written)))
}

impl Hyperexponential {
    pub(super) fn plain_exponential(&mut self, g: PartialFractions) -> Result<Vector> {
        let constant = g.coefficient(&Atom::ONE);
        if g.iter().any(|term| !term.1.is_real()) {
            return Err(Diagnostic::error("the ring `exponential` has only real exponents")
                .hint("the ring `hyperexponential` has sines and cosines"));
        } else if !constant.is_zero() {
            let constant = self.space.names.scalar(&constant);
            let message =
                format!("this exponent has the constant term {constant} in its partial fractions");
            return Err(Diagnostic::error(message)
                .hint("leave the `ring` out, or choose `hyperexponential`"));
        }
        Ok(self.term(g, [], &Scalar::ONE))
    }

    /// Only a rational square times an odd power of p has a root whose sign is certain.
    pub(super) fn power_of_radicand(
        &mut self,
        (p, written): (Poly, Expr),
        f: &Vector,
        exponent: &Scalar,
    ) -> Result<Vector> {
        let Some((halves, 2)) = exponent.to_small_ratio() else {
            let hint = format!("only the radicand `{written}` also has half-integer powers");
            return Err(Diagnostic::error("an exponent must be an integer").hint(hint));
        };
        let found = self.space.fraction(f).and_then(|f| {
            let (fractions, degree) = (&mut self.space.fractions, |p: &Poly| p.degree() as i64);
            let quotient = fractions.quotient(&f);
            let odd = (degree(&quotient.numerator) - degree(&quotient.expanded_denominator()))
                / degree(&p);
            let ratio = fractions.power_product(&[(&f, 1), (&polynomial(&p), -odd)]);
            let square = ratio.multiple_of(&Atom::ONE).filter(|c| c.is_rational() && odd % 2 != 0);
            Some((square?.sqrt()?, odd))
        });
        let (scale, odd) = found.ok_or_else(|| {
            Diagnostic::error(format!("this ring has only the root of its radicand, `{written}`"))
                .hint("write the integrand with that root, or give this block another `radicand`")
        })?;
        let root = self.term(PartialFractions::zero(), [(p, Scalar::ratio(odd, 2))], &scale);
        self.power_product(&[(root, halves)])
    }

    /// The first coefficient in the series of a grade with this exponent, or why there is none.
    pub(super) fn start(&self, exponent: &PartialFractions) -> std::result::Result<Scalar, String> {
        match &self.subring {
            Subring::Exponential
                if !self.space.fractions.quotient(exponent).numerator.coefficient(0).is_zero() =>
            {
                Err("its value there is not in the constant field".into())
            }
            Subring::Radical(p, _) => {
                let root = p.coefficient(0).sqrt().filter(|root| !root.is_zero());
                root.map(|root| root.inverse()).ok_or_else(|| {
                    let value = self.space.names.scalar(&p.coefficient(0));
                    format!(
                        "the radicand is {value} there, not a nonzero square in the constant field"
                    )
                })
            }
            _ => Ok(Scalar::ONE),
        }
    }
}
