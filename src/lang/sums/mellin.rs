//! An integral from 0 to 1 whose integrand holds xⁿ.

use crate::arith::{Poly, Scalar};
use crate::closure::{Anatomy, Element};
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::Expr;
use crate::lang::scope::AlgebraId;
use crate::lang::{Interpreter, Value};
use crate::rings::{Factor, Quotient};
use crate::sums::{Moment, from_parameter, mellin_transform};

impl Interpreter {
    pub(in crate::lang) fn mellin(&mut self, integrand: &Expr, variable: &str) -> Result<Value> {
        let inner = self.inner_algebra(variable, "hyperexponential")?;
        self.linearly(integrand, variable, &|this, integrand| {
            let f = this.within((inner, variable), None, |this| this.evaluate(integrand))?;
            f.map_elements(&mut |f| {
                let (moments, names) =
                    (this.moments(inner, f)?, this.algebras[inner].closure.names.clone());
                let sequences = &mut this.algebras[this.context.algebra].closure;
                let (transform, start) =
                    mellin_transform(&moments, &names, sequences, &mut this.numbers)?;
                this.note_start(start, 1);
                Ok(transform)
            })
        })
    }

    /// f has n as its last parameter, in exponents of x and in numerators.
    fn moments(&mut self, inner: AlgebraId, f: &Element) -> Result<Vec<Moment>> {
        let (f, sequences) = (self.algebras[inner].closure.anatomy(f), self.closure());
        let n = sequences.names.parameters.len();
        let mut moments = Vec::new();
        for part in &f.parts {
            for mut summand in part.factor.iter().cloned() {
                let mut slope = 0;
                if let [(Factor::Power(base, exponent), 1)] = &summand.factors[..]
                    && base.numerator.coefficient(0).is_zero()
                    && let Some(whole @ 1..) = (exponent / &Scalar::parameter(n)).to_i64()
                {
                    (slope, summand.factors) = (whole, Vec::new());
                }
                let numerator = summand.coefficient.numerator.clone();
                for (k, c) in
                    numerator.coefficients().iter().enumerate().filter(|term| !term.1.is_zero())
                {
                    let mut part = part.clone();
                    summand.coefficient = Quotient {
                        numerator: Poly::monomial(Scalar::ONE, k),
                        ..summand.coefficient
                    };
                    part.factor = vec![summand.clone()];
                    let function = Anatomy {
                        parts: vec![part],
                        letters: f.letters.clone(),
                        constants: Vec::new(),
                    };
                    if function.parameters().contains(&n) {
                        let n = &sequences.names.variable;
                        return Err(Diagnostic::error(format!("this is no Mellin transform in `{n}`"))
                            .hint(format!("the exponent of the variable of integration must be a positive multiple of `{n}` plus an integer")));
                    }
                    moments.push(Moment {
                        factor: from_parameter(c, n, sequences)?,
                        slope,
                        function,
                    });
                }
            }
        }
        Ok(moments)
    }
}
