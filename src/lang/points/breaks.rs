//! The points beyond which a formula may mean another branch than its germ does.

use crate::arith::{Poly, Scalar};
use crate::closure::Element;
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::{Expr, Operator};
use crate::lang::{Interpreter, Value};
use crate::maps::{Approach, Point, has_root_between, irreducibles};

/// The real roots of a polynomial. It is factored only if somebody goes beyond 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Break {
    pub at: Poly,
    /// Whether one function jumps there although its germ goes on smoothly, as arctan(1/x) does.
    pub is_jump: bool,
}

impl Break {
    pub fn substituted(&self, values: &[Scalar]) -> Option<Break> {
        let coefficients = self
            .at
            .primitive()
            .1
            .coefficients()
            .iter()
            .map(|c| c.substitute(values))
            .collect::<Option<_>>();
        Some(Break { at: Poly::new(coefficients?), is_jump: self.is_jump })
    }

    /// The same points in t, where x is this quotient.
    pub fn pulled_back(&self, [above, below]: &[Poly; 2]) -> Break {
        Break { at: self.at.compose(above, below), is_jump: self.is_jump }
    }
}

impl Interpreter {
    pub(in crate::lang) fn note_breaks(&mut self, breaks: impl IntoIterator<Item = Break>) {
        for new in breaks.into_iter().filter(|new| new.at.degree() > 0) {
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
        let Some(quotient) = self.closure().quotient(g) else { return };
        let below = quotient.expanded_denominator();
        let at = |value: &Scalar| Break {
            at: &quotient.numerator - &below.scale(value),
            is_jump: false,
        };
        self.note_breaks(
            singular.iter().map(at).chain([Break { at: below.clone(), is_jump: jumps_at_poles }]),
        );
    }

    /// Notes where a complex g crosses the real axis, and so perhaps a cut.
    pub(super) fn note_cut(&mut self, g: &Element, starts_off_the_cut: bool) {
        let Some(quotient) = self.closure().quotient(g) else { return };
        let imaginary = quotient.numerator.coefficients().iter().map(Scalar::imaginary_part);
        let imaginary = imaginary.skip_while(|c| starts_off_the_cut && c.is_zero());
        self.note_breaks([Break { at: Poly::new(imaginary.collect()), is_jump: true }]);
    }

    /// Fails if the way from 0⁺ to `goal` passes a break.
    pub(in crate::lang) fn require_no_break<'a>(
        &mut self,
        breaks: impl IntoIterator<Item = &'a Break>,
        goal: &Approach,
    ) -> Result<()> {
        let origin = Point::Finite(Scalar::ZERO);
        let order = goal.point.compare(&origin)?;
        let is_negative = order.is_lt() || order.is_eq() && goal.is_below;
        let (low, high) = if is_negative { (&goal.point, &origin) } else { (&origin, &goal.point) };
        for p in breaks.into_iter().flat_map(|own| irreducibles(&own.at)) {
            let is_beyond_goal = goal.is_below == is_negative
                && matches!(&goal.point, Point::Finite(point) if order.is_ne() && p.evaluate(point).is_zero());
            if is_beyond_goal
                || is_negative && p.coefficient(0).is_zero()
                || has_root_between(&p, low, high)?
            {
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
