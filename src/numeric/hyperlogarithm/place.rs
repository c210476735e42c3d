//! Where a letter lies, as seen from a step along the real axis.

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest, Gcd, SquareRoot};

use super::rows::Ratio;
use crate::arith::Scalar;
use crate::numeric::ball::Ball;
use crate::numeric::gaussian::{Gaussian, ROUNDING};
use crate::numeric::kernel::Kernel;
use crate::numeric::rational;

/// The largest d of a field Q(√−d) whose numbers are kept exact.
const MOST_RADICAND: i64 = 3;

/// x = start + length·s, in fixed point.
pub struct Step {
    pub start: IBig,
    pub length: IBig,
}

#[derive(Clone)]
pub enum Place {
    /// (re + im·√−radicand)/denominator.
    Exact {
        numerator: Gaussian,
        denominator: IBig,
        radicand: i64,
    },
    Near(Ball),
}

/// The disc of re + im·√−d, from a centre with these coordinates.
pub fn with_root(ball: &Ball, d: i64, precision: usize) -> Ball {
    let Gaussian { re, im } = &ball.centre;
    let precision = precision.max(im.bit_len());
    let im = (im * IBig::from((IBig::from(d) << (2 * precision)).sqrt())) >> precision;
    Ball { centre: Gaussian { re: re.clone(), im }, radius: &ball.radius + ROUNDING }
}

impl Place {
    /// For a letter in Q or a small imaginary quadratic field.
    pub fn exact(letter: &Scalar) -> Option<Place> {
        let (mut parts, mut radicand) = ([Scalar::ZERO, Scalar::ZERO], 1);
        if letter.is_rational() {
            parts[0] = letter.clone();
        } else {
            (letter.is_algebraic() && letter.terms().len() <= 2).then_some(())?;
            for (product, coefficient) in letter.terms().iter() {
                let part = &mut parts[usize::from(!product.is_one())];
                Some(()).filter(|()| part.is_zero() && coefficient.is_rational())?;
                *part = coefficient.clone();
                if !product.is_one() {
                    let square = Scalar::from_terms([(product.clone(), Scalar::ONE)]).pow(2);
                    radicand =
                        Some(-square.to_i64()?).filter(|d| (1..=MOST_RADICAND).contains(d))?;
                }
            }
        }
        let [(a, b), (c, d)] = parts.each_ref().map(rational::parts);
        let numerator = Gaussian { re: a * &d, im: c * &b };
        Some(Place::Exact { numerator, denominator: b * d, radicand })
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Place::Exact { numerator, .. } if numerator.is_zero())
    }

    /// For an exact letter that is not real.
    pub fn radicand(&self) -> Option<i64> {
        match self {
            Place::Exact { numerator, radicand, .. } if !numerator.im.is_zero() => Some(*radicand),
            _ => None,
        }
    }

    /// 1 − a.
    pub fn mirrored(&self, precision: usize) -> Place {
        let mut mirror = self.clone();
        let (a, one) = match &mut mirror {
            Place::Exact { numerator, denominator, .. } => (numerator, denominator.clone()),
            Place::Near(ball) => (&mut ball.centre, IBig::ONE << precision),
        };
        *a = Gaussian { re: one - &a.re, im: -&a.im };
        mirror
    }

    /// A lower bound on the distance from a real point, both in fixed point.
    pub fn distance(&self, point: &IBig, precision: usize) -> IBig {
        let modulus = |re: IBig, im: IBig, d: i64| match im.is_zero() {
            true => re.abs(),
            false => (&re * &re + &im * &im * d).sqrt().into(),
        };
        match self {
            Place::Exact { numerator: Gaussian { re, im }, denominator, radicand } => {
                modulus((re << precision) - point * denominator, im << precision, *radicand)
                    / denominator
            }
            Place::Near(Ball { centre, radius }) => {
                modulus(&centre.re - point, centre.im.clone(), 1) - radius
            }
        }
    }

    /// The form dx/(x − a) over a step.
    pub fn kernel(&self, step: &Step, precision: usize) -> Option<Kernel> {
        let mut offset = match self {
            _ if self.is_zero() && step.start.is_zero() => return Some(Kernel::Singular),
            Place::Exact { numerator, denominator, radicand } => {
                let centre = numerator.scale(&(IBig::ONE << precision)).divide(denominator);
                with_root(&Ball { centre, radius: ROUNDING.into() }, *radicand, precision)
            }
            Place::Near(ball) => ball.clone(),
        };
        offset.centre.re -= &step.start;
        let length = Ball { centre: Gaussian::real(step.length.clone()), ..Ball::ZERO };
        Kernel::of_reciprocal(&offset.inverse(precision)?.multiply(&length, precision), precision)
    }

    /// length/(a − start), if it is exact and small.
    pub fn ratio(&self, Step { start, length }: &Step, precision: usize) -> Option<Ratio> {
        let Place::Exact { numerator, denominator, radicand } = self else { return None };
        if self.is_zero() && start.is_zero() {
            return Some(Ratio::SINGULAR);
        }
        let twos = (start | length).trailing_zeros()?;
        let x = (&numerator.re << (precision - twos)) - (start >> twos) * denominator;
        let (y, length) = (&numerator.im << (precision - twos), (length >> twos) * denominator);
        let (norm, p, q) = (&x * &x + &y * &y * *radicand, &length * x, -length * y);
        let common = IBig::from((&norm).gcd(&p).gcd(&q));
        let small = |n: IBig| i64::try_from(n / &common).ok();
        Ratio::new([small(p)?, small(q)?], small(norm)?)
    }
}
