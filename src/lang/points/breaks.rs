//! The points beyond which a formula may mean another branch than its germ does.

use crate::arith::{Poly, Scalar};
use crate::closure::Element;
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::{Expr, Operator};
use crate::lang::{Interpreter, Value};
use crate::maps::{self, Approach, is_negative_real, real_factors};
use crate::rings::{Quotient, Summand};

/// The real roots of a polynomial, which is factored only if somebody leaves 0. The zero polynomial
/// stands for points that are not known.
#[derive(Clone, Debug, PartialEq)]
pub struct Break {
    pub at: Poly,
    /// Whether one function jumps there although its germ goes on smoothly, as arctan(1/x) does.
    pub is_jump: bool,
    /// Whether the branches differ by a factor, which the derivative keeps, as for √(x²).
    pub is_factor: bool,
}

impl Break {
    pub fn new(at: Poly, is_jump: bool) -> Break {
        Break { at, is_jump, is_factor: false }
    }

    pub fn real_factors<'a>(breaks: impl IntoIterator<Item = &'a Break>) -> Result<Vec<Poly>> {
        let each = breaks
            .into_iter()
            .map(|own| Some(&own.at).filter(|at| !at.is_zero()).map(real_factors));
        Ok(each.collect::<Option<Vec<_>>>().ok_or_else(|| {
            Diagnostic::error("cannot tell where the complex argument of a logarithm crosses its cut")
                .hint("write the logarithm in real terms, or continue the germ with a last argument \"above\"")
        })?.concat())
    }

    pub fn substituted(&self, values: &[Scalar]) -> Option<Break> {
        let coefficients = self
            .at
            .primitive()
            .1
            .coefficients()
            .iter()
            .map(|c| c.substitute(values))
            .collect::<Option<_>>();
        Some(Break { at: Poly::new(coefficients?), ..self.clone() })
    }

    /// The same points in t, where x is this quotient.
    pub fn pulled_back(&self, [above, below]: &[Poly; 2]) -> Break {
        Break { at: self.at.compose(above, below), ..self.clone() }
    }
}

/// The polynomial at whose roots p is real, without the root 0 if that is known to be harmless.
fn crossings(p: &Poly, starts_off_the_cut: bool) -> Poly {
    let imaginary = p.coefficients().iter().map(Scalar::imaginary_part);
    Poly::new(imaginary.skip_while(|c| starts_off_the_cut && c.is_zero()).collect())
}

impl Interpreter {
    pub(in crate::lang) fn note_breaks(&mut self, breaks: impl IntoIterator<Item = Break>) {
        for new in breaks.into_iter().filter(|new| new.at.degree() > 0 || new.at.is_zero()) {
            if !self.breaks.contains(&new) {
                self.breaks.push(new);
            }
        }
    }

    /// Runs `work`, and returns the breaks of the formulas that it met instead of keeping them.
    pub(in crate::lang) fn traced<T>(
        &mut self,
        work: impl FnOnce(&mut Interpreter) -> Result<T>,
    ) -> Result<(T, Vec<Break>)> {
        let outer = std::mem::take(&mut self.breaks);
        let value = work(self);
        let breaks = std::mem::replace(&mut self.breaks, outer);
        Ok((value?, breaks))
    }

    /// Whether the result of an operator owes nothing to the branches of its operands, as the
    /// derivative of arctan(1/x) and any evaluation do.
    pub(in crate::lang) fn has_forgotten_branches(
        &mut self,
        operator: Operator,
        result: &Value,
    ) -> bool {
        let closure = &*self.closure();
        let is_plain = |f: &Element| {
            closure.quotient(f).is_some() && f.iter().all(|term| term.1.is_algebraic())
        };
        result.all_entries(&|entry| {
            entry
                .element()
                .ok()
                .is_none_or(|f| is_plain(&f) || f.is_constant() && operator != Operator::DERIVATIVE)
        })
    }

    /// Notes where a function with these singular points may change its branch at g.
    pub(in crate::lang) fn note_branches(
        &mut self,
        g: &Element,
        singular: &[Scalar],
        jumps_at_poles: bool,
    ) {
        let Some(quotient) = self.closure().quotient(g) else {
            // Where another g meets a singular point, a letter has a pole.
            let poles = self
                .closure()
                .anatomy(g)
                .quotients()
                .map(Quotient::expanded_denominator)
                .collect::<Vec<_>>();
            return self.note_breaks(poles.into_iter().map(|at| Break::new(at, jumps_at_poles)));
        };
        let below = quotient.expanded_denominator();
        let at = |value: &Scalar| Break::new(&quotient.numerator - &below.scale(value), false);
        self.note_breaks(
            singular.iter().map(at).chain([Break::new(below.clone(), jumps_at_poles)]),
        );
    }

    /// Notes the polynomials at whose roots a product of powers may gain a factor.
    pub(in crate::lang) fn note_factors(
        &mut self,
        all: impl Iterator<Item = Poly>,
        power: &Element,
    ) {
        let power = self.closure().anatomy(power);
        let bases = power.factors().flatten().flat_map(Summand::bases);
        let roots: Vec<_> = bases.flat_map(maps::factors).collect();
        self.note_breaks(all.map(|at| Break {
            is_jump: !roots.contains(&at),
            is_factor: true,
            at,
        }));
    }

    /// Notes the zeros and poles of the base of a power, and where it may cross the cut.
    pub(in crate::lang) fn note_power(&mut self, base: &Element, power: &Element) -> Result<()> {
        for Summand { coefficient, .. } in self.closure().anatomy(base).factors().flatten() {
            let Quotient { numerator, denominator } = coefficient;
            let poles = denominator.iter().map(|factor| factor.0.clone());
            self.note_factors(maps::factors(numerator).into_iter().chain(poles), power);
            if !numerator.monic().is_real() {
                let start =
                    &numerator.coefficient(0) * &coefficient.expanded_denominator().coefficient(0);
                let at = crossings(numerator, !is_negative_real(&start)?);
                self.note_breaks([Break { at, is_jump: true, is_factor: true }]);
            }
        }
        Ok(())
    }

    /// Notes where a complex g crosses the real axis, and so perhaps a cut.
    pub(super) fn note_cut(&mut self, g: &Element, starts_off_the_cut: bool) {
        if g.is_real() {
            return;
        }
        let numerator =
            self.closure().quotient(g).map_or(Poly::zero(), |quotient| quotient.numerator);
        self.note_breaks([Break::new(crossings(&numerator, starts_off_the_cut), true)]);
    }

    /// Fails if the way from 0⁺ to `goal` passes a break.
    pub(in crate::lang) fn require_no_break<'a>(
        &mut self,
        breaks: impl IntoIterator<Item = &'a Break>,
        goal: &Approach,
    ) -> Result<()> {
        if *goal == Approach::ORIGIN {
            return Ok(());
        }
        for p in Break::real_factors(breaks)? {
            if goal.passes_root_of(&p)? {
                let names = &self.closure().names;
                let p = Expr::sum(names.polynomial(&p.primitive().1, 0));
                return Err(Diagnostic::error(format!(
                    "this value is a germ at 0, and its formula may mean another branch beyond the branch point or jump where `{p}` vanishes"
                ))
                .hint("type the formula in place in `Int` or `limit`, or continue the germ with a last argument \"above\" or \"below\""));
            }
        }
        Ok(())
    }
}
