//! Formulas just off the real axis, at x ± i0.

use super::definite::{Bound, Integral};
use super::functions::too_few_terms;
use crate::arith::Scalar;
use crate::closure::Element;
use crate::diagnostic::{Diagnostic, Result};
use crate::lang::expansions::{Expansion, Place};
use crate::lang::{Interpreter, Value};
use crate::maps::{Approach, Composition, sign};
use crate::numeric::{self, Side};

impl Interpreter {
    /// The side of the axis to which x ± i0 moves a real function with this slope.
    fn side_of_slope(&self, slope: &Scalar) -> Result<Option<Side>> {
        let Some(reading) = &self.context.reading else { return Ok(None) };
        let Some(side) = reading.side.filter(|_| slope.is_real()) else { return Ok(None) };
        let side = reading.approach.local_side(side);
        Ok(Some(if sign(slope)?.is_lt() { side.opposite() } else { side }))
    }

    pub(in crate::lang) fn has_side(&self) -> bool {
        self.context.reading.as_ref().is_some_and(|reading| reading.side.is_some())
    }

    /// The half-plane of g, by its own imaginary part or else by that of x.
    pub(in crate::lang) fn leaning(&mut self, g: &Element) -> Result<Option<Side>> {
        let own = if g.is_constant() { None } else { self.closure().side_of(g)? };
        if own.is_some() || g.is_constant() || !self.has_side() {
            return Ok(own);
        }
        let slope = self.closure().derive(g);
        let (_, slope) = self.closure().leading_term(&slope)?;
        self.side_of_slope(&slope)
    }

    pub(in crate::lang) fn leaning_of_series(&mut self, g: &Expansion) -> Result<Option<Side>> {
        if let Some((_, first)) = g.series.terms().iter().find(|term| !term.1.is_real()) {
            if self.closure().quotient(first).is_some() {
                self.note_cut(first, false);
            }
            return self.closure().side_of(first);
        }
        if g.place != Place::ORIGIN || !self.has_side() {
            return Ok(None);
        }
        match g.series.derive().leading().and_then(|term| term.1.as_scalar()) {
            Some(slope) => self.side_of_slope(&slope),
            None => Err(too_few_terms()),
        }
    }

    /// Fails unless the integrand, continued from `start` on its side, is still the principal value
    /// of its formula at `end`. Otherwise the integral would depend on the end that it starts from.
    pub(super) fn require_one_branch(
        &mut self,
        integral: &Integral,
        integrand: &Value,
        start: &Approach,
        end: &Bound,
    ) -> Result<()> {
        let arrival = match end {
            Bound::Constant(point) => Approach { point: point.clone(), is_below: !start.is_below },
            Bound::Function(_, approach) => approach.clone(),
        };
        let side = integral.side.map(|side| start.local_side(side));
        let difference = self.at_point(integral.reading(&arrival), |this| {
            let chart = this.chart(&arrival)?;
            let inner = this.local_position(start, &chart)?;
            let composition = Composition { inner: &inner, side, precision: None };
            let continued = integrand.map_elements(&mut |f| this.compose_here(f, &composition))?;
            let (formula, _) = this.read(integral.integrand)?;
            this.add(&[(false, formula), (true, continued)])
        })?;
        let is_nonzero =
            |f: &Element| f.iter().any(|term| numeric::is_nonzero(&term.1) == Some(true));
        match difference.elements()?.iter().any(is_nonzero) {
            true => Err(Diagnostic::error(
                "the formula changes its branch on the way, also beside the axis",
            )
            .hint("split the range where it jumps, or store it under a name to continue its germ")),
            false => Ok(()),
        }
    }

    /// The local variable of `start`, where x is g.
    pub(super) fn local_position(&mut self, start: &Approach, g: &Element) -> Result<Element> {
        let [above, below] =
            start.inverse_chart().map(|p| &g.scale(&p.coefficient(1)) + &p.coefficient(0).into());
        self.closure().power_product([(&above, 1), (&below, -1)])
    }
}
