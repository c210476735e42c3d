//! A letter over one step, and its product with a series.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, Gcd};

use super::ball::Ball;
use super::gaussian::{Gaussian, ROUNDING, norm};
use super::series::{Expansion, Series};
use super::taylor::{Chart, Pole};
use crate::limits;

/// Bits beyond the working precision that the coefficients of a kernel keep.
const GUARD_BITS: usize = 64;

pub enum Kernel {
    /// ds/s: the letter is 1/(x − a), and the step starts at a.
    Singular,
    Regular(Quotient),
}

/// A(s)/B(s) ds, where B = divisor − s·feedback(s), and the positive divisor dominates B.
pub struct Quotient {
    numerator: Vec<Gaussian>,
    feedback: Vec<Gaussian>,
    divisor: IBig,
    /// Bounds the norm of what was rounded off A and B.
    slack: IBig,
    /// The reciprocal bounds the norm of 1/B.
    margin: IBig,
    precision: usize,
}

impl Kernel {
    /// The form x^power/pole dx, in a chart whose step is within the reach of the pole.
    pub fn new(power: usize, pole: &Pole, chart: &Chart, precision: usize) -> Kernel {
        let denominator = chart.substitute(&pole.integers);
        if denominator[0].is_zero() {
            return Kernel::Singular;
        }
        let degree = pole.monic.degree();
        let mut monomial = vec![IBig::ZERO; power];
        monomial.push(&pole.integers[degree] * chart.denominator.pow(degree - power - 1));
        let numerator = chart.substitute(&monomial).iter().map(|c| c * &chart.step).collect();
        Kernel::Regular(Quotient::new(numerator, denominator, precision))
    }

    /// The form ds/(s − a), from a narrow disc around 1/a, of modulus about 1/2 at most.
    pub fn of_reciprocal(ratio: &Ball, precision: usize) -> Option<Kernel> {
        let (divisor, slack) = (IBig::ONE << precision, &ratio.radius << 1);
        let margin = &divisor - ratio.centre.upper_modulus() - &slack;
        let (numerator, feedback) =
            (vec![ratio.centre.scale(&IBig::NEG_ONE)], vec![ratio.centre.clone()]);
        (margin > &divisor >> 2).then_some(Kernel::Regular(Quotient {
            numerator,
            feedback,
            divisor,
            slack,
            margin,
            precision,
        }))
    }

    /// The integral of the letter times `inner`, without constant term.
    pub fn integrate(&self, inner: &Expansion) -> Expansion {
        match self {
            Kernel::Singular => inner.clone().integrate(),
            Kernel::Regular(quotient) => {
                let levels = inner.levels.iter().map(|level| quotient.multiply(level)).collect();
                Expansion { levels }.integrate()
            }
        }
    }
}

impl Quotient {
    fn new(numerator: Vec<Gaussian>, denominator: Vec<Gaussian>, precision: usize) -> Quotient {
        let first = &denominator[0];
        let rotation =
            if first.im.is_zero() { Gaussian::real(first.re.signum()) } else { first.conjugate() };
        let mut all: Vec<_> = denominator.iter().chain(&numerator).map(|c| c * &rotation).collect();

        let excess = all[0].re.bit_len().saturating_sub(precision + GUARD_BITS);
        let slack = IBig::from(if excess > 0 { ROUNDING * all.len() } else { 0 });
        if excess > 0 {
            all = all.into_iter().map(|c| c.shift_right(excess)).collect();
        } else {
            let parts = all.iter().flat_map(|c| [&c.re, &c.im]);
            let content = parts.fold(all[0].re.clone(), |gcd, part| (&gcd).gcd(part).into());
            all = all.into_iter().map(|c| c.divide(&content)).collect();
        }

        let numerator = all.split_off(denominator.len());
        let divisor = all.remove(0).re;
        let feedback: Vec<_> = all.iter().map(|c| c.scale(&IBig::NEG_ONE)).collect();
        let margin = &divisor - norm(&feedback) - &slack;
        assert!(margin > IBig::ZERO, "a step stays within the reach of every pole");
        Quotient { numerator, feedback, divisor, slack, margin, precision }
    }

    /// s·f·A/B. Rounding towards zero makes the recurrence die out, after which the residual
    /// A·f − B·g of the computed g = f·A/B consists of the roundings alone: no tail is left.
    fn multiply(&self, f: &Series) -> Series {
        if f.is_exactly_zero() {
            return Series::default();
        }
        let bits_per_term = self.divisor.bit_len() - (&self.divisor - &self.margin).bit_len();
        let expected = self.precision / bits_per_term.max(1);
        limits::require_numbers(expected as f64, self.precision as f64);

        let driven = f.rest.len() + self.numerator.len();
        let mut g: Vec<Gaussian> = Vec::with_capacity(expected.max(driven));
        let mut trailing_zeros = 0;
        while g.len() < driven || trailing_zeros < self.feedback.len() {
            let n = g.len();
            if n.is_multiple_of(64) {
                limits::tick();
            }
            let mut sum = Gaussian::ZERO;
            for (a, k) in self.numerator.iter().zip(0..=n) {
                if let Some(c) = f.stored(n - k) {
                    sum.add_product(a, c);
                }
            }
            self.feedback.iter().zip(g.iter().rev()).for_each(|(b, c)| sum.add_product(b, c));
            let next = sum.divide(&self.divisor);
            trailing_zeros = if next.is_zero() { trailing_zeros + 1 } else { 0 };
            g.push(next);
        }

        let inherited = (norm(&self.numerator) + &self.slack) * (&f.constant.radius + &f.error);
        let mut residual = inherited + &self.divisor * (ROUNDING * g.len());
        if !self.slack.is_zero() {
            residual +=
                (f.constant.centre.upper_modulus() + norm(&f.rest) + norm(&g)) * &self.slack;
        }
        g.truncate(g.len() - trailing_zeros);
        Series { constant: Ball::ZERO, rest: g, error: residual / &self.margin + IBig::ONE }
    }
}
