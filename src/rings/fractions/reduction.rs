//! Reduction modulo the image of L(r) = r′ + rate·r (Bostan, Chen, Chyzak, Li and Xin 2013).
//!
//! If h′ = rate·h, then ∂(r·h) = L(r)·h, so this splits the multiples of any hyperexponential h.
//! Poles are lowered first. Only the images of polynomials keep them that low, and each of those
//! removes one atom. The atoms that are left are the letters.

use super::{Atom, Fractions, PartialFractions, Pole, part, poles, polynomial, polynomial_part};
use crate::limits;

/// Which atoms the images of low powers remove.
#[derive(Clone, Copy, PartialEq)]
pub enum Pivots {
    Powers,
    Poles,
}

/// The reduction for one h, which is not rational. No residue of its rate is an integer, and at a
/// simple pole each is between −1 and 1.
pub struct Reduction {
    rate: PartialFractions,
    /// The powers below this one make up `rows`.
    low_powers: usize,
    /// An echelon form: an atom, an r, and L(r), which has that atom once and no earlier one.
    rows: Vec<(Atom, PartialFractions, PartialFractions)>,
}

/// The invariant is f = L(`integral`) + `rest`.
struct Progress {
    integral: PartialFractions,
    rest: PartialFractions,
}

impl Progress {
    fn take(&mut self, r: &PartialFractions, image: &PartialFractions) {
        limits::tick();
        self.rest = &self.rest - image;
        self.integral = &self.integral + r;
    }

    fn cancel(&mut self, atom: Atom, r: &PartialFractions, image: &PartialFractions) {
        let scale = &self.rest.coefficient(&atom) / &image.coefficient(&atom);
        if !scale.is_zero() {
            self.take(&r.scale(&scale), &image.scale(&scale));
        }
    }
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

impl Reduction {
    pub fn new(fractions: &mut Fractions, rate: PartialFractions, pivots: Pivots) -> Reduction {
        let degree = poles(&rate)
            .iter()
            .map(|&(p, order)| fractions.pole(p).degree() * order)
            .sum::<usize>();
        let low_powers = 1 + if pivots == Pivots::Poles { degree } else { 0 };
        let mut rows: Vec<(Atom, _, _)> = Vec::new();
        for power in 0..low_powers {
            let r = PartialFractions::unit(Atom::power(power));
            let mut row = Progress { integral: -&r, rest: fractions.twisted_derivative(&rate, &r) };
            rows.iter().for_each(|(atom, r, image)| row.cancel(*atom, r, image));
            let is_preferred = |atom: &Atom| (atom.order > 0) == (pivots == Pivots::Poles);
            let atoms = row.rest.iter().map(|term| term.0);
            let pivot = atoms.max_by(|a, b| {
                is_preferred(a).cmp(&is_preferred(b)).then_with(|| fractions.compare(*a, *b))
            });
            rows.push((pivot.expect("h is not rational"), -&row.integral, row.rest));
        }
        Reduction { rate, low_powers, rows }
    }

    /// The r and the letters of f = L(r) + letters.
    pub fn split(
        &self,
        fractions: &mut Fractions,
        f: PartialFractions,
    ) -> (PartialFractions, PartialFractions) {
        let mut progress = Progress { integral: PartialFractions::zero(), rest: f };
        let own_poles = poles(&self.rate);
        for (pole, highest) in poles(&progress.rest) {
            let rise = own_poles.iter().find(|own| own.0 == pole).map_or(1, |own| own.1);
            for order in (rise + 1..=highest).rev() {
                self.lower(fractions, &mut progress, (pole, order), rise);
            }
        }
        let growth = polynomial_part(&self.rate);
        for power in (0..=polynomial_part(&progress.rest).degree()).rev() {
            let model =
                if growth.is_zero() { Some(power + 1) } else { power.checked_sub(growth.degree()) };
            let Some(model) = model.filter(|&model| model >= self.low_powers) else { break };
            if !progress.rest.coefficient(&Atom::power(power)).is_zero() {
                let r = PartialFractions::unit(Atom::power(model));
                progress.cancel(
                    Atom::power(power),
                    &r,
                    &fractions.twisted_derivative(&self.rate, &r),
                );
            }
        }
        self.rows.iter().for_each(|(atom, r, image)| progress.cancel(*atom, r, image));
        (progress.integral, progress.rest)
    }

    /// Cancels the part over pole^order, where L raises the order by `rise`.
    fn lower(
        &self,
        fractions: &mut Fractions,
        progress: &mut Progress,
        (pole, order): (Pole, usize),
        rise: usize,
    ) {
        let target = part(&progress.rest, pole, order);
        if target.is_zero() {
            return;
        }
        let model = PartialFractions::unit(Atom { pole, order: order - rise, power: 0 });
        let leading = part(&fractions.twisted_derivative(&self.rate, &model), pole, order);
        let p = fractions.pole(pole);
        let inverse = leading.inverse_modulo(p).expect("the model reaches the order");
        let multiplier = polynomial(&(&target * &inverse).div_rem(p).1);
        let r = fractions.multiply(&multiplier, &model);
        progress.take(&r, &fractions.twisted_derivative(&self.rate, &r));
    }
}
