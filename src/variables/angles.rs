//! The arguments of rational functions over Q(i), which are sums of inverse tangents.
//!
//! Each is that of one irreducible with the value 1 where its first variable vanishes. So the
//! symbols are independent of each other, and of the hyperlogarithms with rational letters.

use super::Variables;
use super::numbers::needs_side;
use crate::arith::{Poly, Scalar, Symbol, assume_branch};
use crate::diagnostic::Result;

/// The irreducible with the constant term 1 whose argument has this tangent.
fn irreducible(tangent: &Scalar, variable: usize) -> Poly {
    let (above, below) = tangent.as_quotient();
    let p = (&below + &(&Scalar::i() * &above)).polynomial_in(variable);
    p.scale(&p.coefficient(0).inverse())
}

impl Variables<'_> {
    /// The principal logarithm of real + i·imaginary, for rational functions that are not 0.
    pub(super) fn complex_logarithm(
        &mut self,
        real: &Scalar,
        imaginary: &Scalar,
    ) -> Result<Scalar> {
        let order: Vec<usize> = (0..self.names.parameters.len()).collect();
        let is_negative = |f: &Scalar| f.dominant_term(&order).0.is_negative();
        let norm = &(real * real) + &(imaginary * imaginary);
        let (mut rest, below) = (real + &(&Scalar::i() * imaginary)).as_quotient();
        let mut angles = Vec::new();
        while let Some(&variable) = rest.parameters().first() {
            let f = rest.polynomial_in(variable);
            if f.coefficient(0).is_zero() {
                assume_branch(&Scalar::parameter(variable), false);
            }
            let f: Vec<_> = f.coefficients().iter().skip_while(|c| c.is_zero()).cloned().collect();
            rest = f[0].clone();
            let mut f = Poly::new(f);
            let conjugate = f.map(Scalar::conjugate);
            for (real, _) in (&f * &conjugate).factor() {
                while let p = f.gcd(&real)
                    && p.degree() > 0
                {
                    f = f.div_rem(&p).0;
                    let p = &p.evaluate(&Scalar::parameter(variable)) / &p.coefficient(0);
                    let tangent = &p.imaginary_part() / &p.real_part();
                    angles.extend((!tangent.is_zero()).then(|| match is_negative(&tangent) {
                        true => -&Scalar::symbol(Symbol::Arctangent(-&tangent)),
                        false => Scalar::symbol(Symbol::Arctangent(tangent)),
                    }));
                }
            }
        }
        let start = if is_negative(&below) { -&rest } else { rest };
        assume_branch(&below, is_negative(&below));
        if start.is_real() && start.is_negative() {
            assume_branch(imaginary, is_negative(imaginary));
        }
        angles.push(match start.is_real() && start.is_negative() && is_negative(imaginary) {
            true => -&Scalar::pi(),
            false => self.periods.logarithm(&start)?.imaginary_part(),
        });
        let size = &self.logarithm(&norm)? * &Scalar::ratio(1, 2);
        Ok(&size + &(&Scalar::i() * &Scalar::sum(angles)))
    }

    /// An inverse tangent of the parameters, with a real value for one of them.
    pub fn angle_at(
        &mut self,
        tangent: &Scalar,
        parameter: usize,
        value: &Scalar,
    ) -> Result<Scalar> {
        let first = tangent.parameters()[0];
        let p = irreducible(tangent, first);
        // The way of p must not cross the cut, and a later parameter must stay the greater.
        let is_plain =
            p.degree() == 1 || p.coefficients()[1..].iter().all(|c| c.real_part().is_zero());
        let keeps_order = parameter == first || value.parameters().iter().all(|&own| own > first);
        let mut values: Vec<_> = (0..=parameter).map(Scalar::parameter).collect();
        values[parameter] = value.clone();
        let image = p.evaluate(&Scalar::parameter(first)).substitute(&values);
        match image.filter(|_| is_plain && keeps_order && value.is_real()) {
            Some(image) => Ok(self.logarithm(&image)?.imaginary_part()),
            None => Err(needs_side(None).hint("put this value into the formula")),
        }
    }
}
