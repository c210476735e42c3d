//! Reduction modulo the image of L(r) = r′ + rate·r.
//!
//! If h′ = rate·h, then ∂(r·h) = L(r)·h, so this splits the multiples of an exponential or a root.
//! The ring decides which terms to cancel and in which order; what is left are its letters.

use super::{Atom, Fractions, PartialFractions, Pole, part, polynomial};
use crate::limits;

/// The invariant is f = L(`integral`) + `rest`.
pub struct Reduction<'a> {
    fractions: &'a mut Fractions,
    rate: &'a PartialFractions,
    pub integral: PartialFractions,
    pub rest: PartialFractions,
}

impl Fractions {
    /// L(r).
    pub fn twisted_derivative(
        &mut self,
        rate: &PartialFractions,
        r: &PartialFractions,
    ) -> PartialFractions {
        &self.derive(r) + &self.multiply(rate, r)
    }
}

impl<'a> Reduction<'a> {
    pub fn new(
        fractions: &'a mut Fractions,
        rate: &'a PartialFractions,
        f: PartialFractions,
    ) -> Reduction<'a> {
        Reduction { fractions, rate, integral: PartialFractions::zero(), rest: f }
    }

    fn take(&mut self, r: &PartialFractions) {
        limits::tick();
        self.rest = &self.rest - &self.fractions.twisted_derivative(self.rate, r);
        self.integral = &self.integral + r;
    }

    /// Cancels the part over pole^order with a polynomial multiple of `model`. L(`model`) must have
    /// exactly that order at the pole.
    pub fn cancel_pole(&mut self, pole: Pole, order: usize, model: &PartialFractions) {
        let target = part(&self.rest, pole, order);
        if target.is_zero() {
            return;
        }
        let leading = part(&self.fractions.twisted_derivative(self.rate, model), pole, order);
        let p = self.fractions.pole(pole);
        let inverse = leading.inverse_modulo(p).expect("the model reaches the order");
        let multiplier = polynomial(&(&target * &inverse).div_rem(p).1);
        let r = self.fractions.multiply(&multiplier, model);
        self.take(&r);
    }

    /// Cancels every order above `kept` at a pole where L raises the order by `rise`.
    pub fn lower_pole(&mut self, pole: Pole, highest: usize, kept: usize, rise: usize) {
        for order in (kept + 1..=highest).rev() {
            self.cancel_pole(
                pole,
                order,
                &PartialFractions::unit(Atom { pole, order: order - rise, power: 0 }),
            );
        }
    }

    /// Cancels one atom with a constant multiple of `model`. The atom must occur in L(`model`).
    pub fn cancel_atom(&mut self, atom: Atom, model: &PartialFractions) {
        let target = self.rest.coefficient(&atom);
        if !target.is_zero() {
            let leading = self.fractions.twisted_derivative(self.rate, model).coefficient(&atom);
            self.take(&model.scale(&(&target / &leading)));
        }
    }
}
