//! The coefficient φ = A/B of one equation over one step, and its bounds on the unit disc.
//!
//! The norm of a series is the sum of the moduli of its coefficients.

use dashu_int::IBig;
use dashu_int::ops::Abs;
use num_integer::gcd;

use crate::arith::Poly;
use crate::numeric::Enclosures;
use crate::numeric::gaussian::{Gaussian, ROUNDING, norm};

/// The bits and the terms of the series of 1/B that the bounds are taken from.
const ROUGH: usize = 40;
const TERMS: usize = 32;

pub struct Equation {
    /// The coefficients of A, the first of which is 0, and those of B, whose first is positive.
    pub above: Vec<Gaussian>,
    pub below: Vec<Gaussian>,
    /// Bounds the norm of what was rounded off A and B.
    pub slack: IBig,
    /// Bounds the norm of B(0)/B.
    pub gain: IBig,
    /// The norms of exp(±∫φ/s) are at most 2 to this power.
    pub growth: usize,
}

/// What a step may cost.
#[derive(Clone, Copy)]
pub struct Budget {
    /// The least number of bits that the series of 1/B gains over its first terms.
    pub decay: usize,
    /// The most that the norm of ∫φ/s may be.
    pub size: usize,
}

/// The coefficient n of a product, as far as g is known.
fn product_at(f: &[Gaussian], g: &[Gaussian], n: usize) -> Gaussian {
    let mut sum = Gaussian::ZERO;
    let known = f.iter().enumerate().filter_map(|(k, a)| Some((a, g.get(n.checked_sub(k)?)?)));
    known.for_each(|(a, b)| sum.add_product(a, b));
    sum
}

/// The first terms C of 2^ROUGH·B(0)/B, and a bound on the norm of 2^ROUGH·B(0) − B·C.
fn reciprocal(below: &[Gaussian]) -> Option<(Vec<Gaussian>, IBig)> {
    let (divisor, opposite) = (&below[0].re, -&below[0].re);
    let stride = (0..below.len()).filter(|&k| !below[k].is_zero()).fold(0, gcd);
    let mut series = vec![Gaussian::real(IBig::ONE << ROUGH)];
    for n in 1..TERMS * stride + below.len() {
        let next = product_at(below, &series, n).divide(&opposite);
        series.push(Some(next).filter(|next| next.bit_len() < 2 * ROUGH)?);
    }
    let tail =
        (0..below.len()).map(|k| product_at(below, &series, series.len() + k).upper_modulus());
    let residual = tail.sum::<IBig>() + divisor * (ROUNDING * series.len());
    Some((series, residual))
}

impl Equation {
    /// For φ = s·`above`/`below`. Nothing if the step is too long.
    pub fn new(
        [above, below]: &[Poly; 2],
        budget: Budget,
        numbers: &mut Enclosures,
        precision: usize,
    ) -> Option<Equation> {
        let first = Some(below.coefficient(0)).filter(|first| !first.is_zero())?;
        let rotation = if first.is_rational() { first.inverse() } else { first.conjugate() };
        let all = below.coefficients().iter().chain(above.coefficients());
        let (mut all, slack) =
            numbers.integers(&Vec::from_iter(all.map(|c| c * &rotation)), precision)?;
        let above: Vec<_> =
            [Gaussian::ZERO].into_iter().chain(all.split_off(below.degree() + 1)).collect();
        let (slack, below) = (slack + std::mem::take(&mut all[0].im).abs(), all);
        let unit = Some(&below[0].re << ROUGH).filter(|unit| *unit > IBig::ZERO)?;

        // If B·C is within r ≤ 1/2 of its unit, then 1/B is within 2r·‖C‖ of C.
        let (series, residual) = reciprocal(&below)?;
        let length = norm(&series);
        let residual = Some(residual + &slack * &length).filter(|r| r << budget.decay <= unit)?;
        let integral = (1..above.len() + series.len())
            .map(|n| product_at(&above, &series, n).upper_modulus() / n + IBig::ONE);
        let unsure =
            ((norm(&above) * &length * residual / &unit + IBig::ONE) + &slack * &length) << 1;
        let size =
            Some(integral.sum::<IBig>() + unsure).filter(|size| *size <= &unit * budget.size)?;
        let growth = usize::try_from(size * 3_u8 / (unit << 1)).ok()? + 1;
        Some(Equation { above, below, slack, gain: (length >> (ROUGH - 1)) + IBig::ONE, growth })
    }
}
