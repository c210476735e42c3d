//! Shifts of partial fractions, and Abramov's reduction modulo differences.
//!
//! The difference of r·zⁿ is L(r)·zⁿ, with L(r) = r(n) − r(n − 1)/z.

use super::{Fractions, PartialFractions, Pole, atoms, parts};
use crate::arith::{Poly, Scalar, binomial};
use crate::limits::{self, Limit};
use crate::linear::Sum;

/// p(n + `steps`).
fn moved(p: &Poly, steps: i64) -> Poly {
    p.compose(&Poly::new(vec![steps.into(), Scalar::ONE]), &Poly::one())
}

/// The s for which p(n − s) represents the shifts of a monic p. The roots of that one have their
/// mean in [0, 1), if parameters count as 0, so none of them is a positive integer.
fn distance(p: &Poly) -> i64 {
    let mean = -&(&p.coefficient(p.degree() - 1) / &p.degree().into());
    let (rational, mut constant) = (mean.terms(), Scalar::ZERO);
    if let Some(term) = rational.iter().find(|term| term.0.powers().next().is_none()) {
        constant = term.1.clone();
    }
    -constant.floor().unwrap_or_else(|| limits::exceed(Limit::Degree))
}

/// The polynomial q with L(q) = p, and without a constant term if z is 1.
fn polynomial_sum(p: &Poly, z: &Scalar) -> Poly {
    let (rise, reciprocal) = (usize::from(z.is_one()), z.inverse());
    let (mut rest, mut sum) = (p.coefficients().to_vec(), vec![Scalar::ZERO; p.degree() + 2]);
    for degree in (0..rest.len()).rev() {
        limits::tick();
        let power = degree + rise;
        let image = |k: usize| {
            let term = &Scalar::from(binomial(power as u64, k as u64)) * &reciprocal;
            &Scalar::from(usize::from(k == power))
                + &if (power - k).is_multiple_of(2) { -&term } else { term }
        };
        sum[power] = &rest[degree] / &image(degree);
        if !sum[power].is_zero() {
            (0..degree).for_each(|k| rest[k] -= &(&sum[power] * &image(k)));
        }
    }
    Poly::new(sum)
}

impl Fractions {
    /// A shift keeps a polynomial monic and irreducible, so nothing is factored.
    fn moved_part(
        &mut self,
        (pole, order, a): &(Pole, usize, Poly),
        steps: i64,
    ) -> PartialFractions {
        let pole = self.poles.intern(moved(&self.poles[*pole], steps));
        atoms(pole, *order, &moved(a, steps)).collect()
    }

    /// L(r).
    pub fn difference(&mut self, r: &PartialFractions, z: &Scalar) -> PartialFractions {
        let (mut difference, factor) = (Sum::default(), -&z.inverse());
        difference.add(r, &Scalar::ONE);
        parts(r).for_each(|part| difference.add(&self.moved_part(&part, -1), &factor));
        difference.finish()
    }

    /// The q and the t of r = L(q) + t, where t has no polynomial part, and only poles that
    /// represent their shifts. Each other pole is walked there, one step at a time.
    pub fn split_difference(&mut self, r: &PartialFractions, z: &Scalar) -> [PartialFractions; 2] {
        let (mut sum, mut remainder) = (Sum::default(), Sum::default());
        for part in parts(r) {
            if part.1 == 0 {
                sum.add(&super::polynomial(&polynomial_sum(&part.2, z)), &Scalar::ONE);
                continue;
            }
            let away = distance(self.pole(part.0));
            limits::require(Limit::Degree, away.abs() as f64);
            let sign = Scalar::from(away.signum());
            for steps in (1 - away..=0).chain(1..=-away) {
                limits::tick();
                sum.add(&self.moved_part(&part, steps), &(&sign * &z.power(steps)));
            }
            remainder.add(&self.moved_part(&part, -away), &z.power(-away));
        }
        [sum.finish(), remainder.finish()]
    }
}
