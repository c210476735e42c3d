//! The rest of an integral to infinity, along a ray on which every h₁⋯hₖ decays.
//!
//! If Re ρₖ ≤ −κ on the ray, then ∫|yₖ| is at most (|yₖ| at its start + ∫|yₖ₊₁|)/κ. A ray that is
//! tilted off the real axis turns an oscillation into such a decay.

use dashu_int::IBig;

use super::term::{Rate, Term};
use super::walk::Walk;
use crate::arith::{Poly, Scalar};
use crate::numeric::ball::Ball;
use crate::numeric::rational::{self, max, power_of_two, rough_log2};
use crate::numeric::{Enclosures, sign};

const ROUGH: usize = 64;

fn polynomial_part(rate: &Rate) -> Poly {
    rate.above.div_rem(&rate.below).0
}

/// A direction near `axis` in which the products of all prefixes decay.
pub fn direction(word: &[Term], axis: &Scalar) -> Option<Scalar> {
    let parts: Vec<_> = (1..=word.len()).map(|k| polynomial_part(&Rate::of(&word[..k]))).collect();
    // A tilt of at most one radian in the highest power stays in the sector of the axis.
    let tilt = &Scalar::i() / &(parts.iter().map(Poly::degree).max()? + 1).into();
    let decays = |ray: &Scalar| {
        let leading = |p: &Poly| (&p.leading() * &ray.pow(p.degree() as u64 + 1)).real_part();
        parts.iter().all(|p| sign(&leading(p)).is_some_and(|sign| sign.is_lt()))
    };
    [axis.clone(), axis + &tilt, axis - &tilt].into_iter().find(decays)
}

impl Enclosures {
    /// A rational bound on the sum of the moduli of the coefficients.
    fn height(&mut self, p: &Poly) -> Option<Scalar> {
        let moduli = p.coefficients().iter().map(|c| Some(self.scalar(c, ROUGH)?.upper_modulus()));
        Some(&rational::integer(&moduli.sum::<Option<IBig>>()?) * &power_of_two(-(ROUGH as i64)))
    }

    /// From here on, each denominator is at least half its leading term.
    pub(super) fn beyond_roots(&mut self, word: &[Term]) -> Option<Scalar> {
        let rates = (1..=word.len()).map(|k| Rate::of(&word[..k]).below);
        let mut bound = Scalar::ONE;
        for p in rates.chain(word.iter().flat_map(Term::polynomials)) {
            bound = max(bound, self.height(&p.monic())?);
        }
        Some(power_of_two(rough_log2(&bound) + 2))
    }
}

impl Walk {
    /// A κ for one rate, which may still be negative. Nothing while the decay is not yet monotone.
    fn decay(&self, numbers: &mut Enclosures, rate: &Rate, ray: &Scalar) -> Option<Scalar> {
        let [above, below] = rate.whole();
        let (part, rest) = above.div_rem(&below);
        let along =
            part.compose(&Poly::new(vec![self.here.clone(), ray.clone()]), &Poly::one()).scale(ray);
        let is_falling = |c: &Scalar| numbers.sign(&c.real_part()).is_some_and(|sign| sign.is_le());
        along.coefficients()[1..].iter().all(is_falling).then_some(())?;
        let first = numbers.scalar(&along.coefficient(0).real_part(), ROUGH)?;
        let first =
            &rational::integer(&(first.centre.re + first.radius)) * &power_of_two(-(ROUGH as i64));
        let rest = numbers.height(&rest.scale(&below.leading().inverse()))?;
        Some(&-&first - &(&(&rest * &4_i64.into()) / &rational::abs(&self.here.real_part())))
    }

    /// A bound on ∫|y₁| along the ray, whose direction has a modulus of at most 2.
    fn remainder(&self, numbers: &mut Enclosures, ray: &Scalar) -> Option<IBig> {
        let mut levels = self.rates.iter().zip(&self.values).skip(1).rev();
        levels.try_fold(IBig::ZERO, |inner, (rate, value)| {
            let decay =
                self.decay(numbers, rate, ray).filter(|k| !k.is_negative() && !k.is_zero())?;
            let (above, below) = rational::parts(&decay);
            Some(((value.upper_modulus() + inner) * below / above + IBig::ONE) << 1)
        })
    }

    /// The limit of y₀, for a walk that has come beyond all roots.
    pub fn limit(mut self, numbers: &mut Enclosures, ray: &Scalar) -> Option<Ball> {
        loop {
            if let Some(remainder) =
                self.has_faded().then(|| self.remainder(numbers, ray)).flatten()
            {
                self.values[0].radius += remainder;
                return Some(self.values.swap_remove(0));
            }
            let goal = &self.here + &(ray * &self.stride());
            self.go_to(numbers, &goal)?;
        }
    }
}
