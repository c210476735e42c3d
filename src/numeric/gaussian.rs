//! Gaussian integers, at little more than the cost of integers when they are real.

use std::ops::{AddAssign, Mul, SubAssign};

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Gaussian {
    pub re: IBig,
    pub im: IBig,
}

/// Rounding both parts to integers moves a number by less than this.
pub const ROUNDING: usize = 2;

impl Gaussian {
    pub const ZERO: Gaussian = Gaussian { re: IBig::ZERO, im: IBig::ZERO };

    #[inline]
    pub fn real(re: IBig) -> Gaussian {
        Gaussian { re, im: IBig::ZERO }
    }

    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    pub fn conjugate(&self) -> Gaussian {
        Gaussian { re: self.re.clone(), im: -&self.im }
    }

    /// That of the longer part.
    pub fn bit_len(&self) -> usize {
        self.re.bit_len().max(self.im.bit_len())
    }

    /// At most the modulus, and equal to it on the axes.
    pub fn lower_modulus(&self) -> IBig {
        (&self.re).abs().max((&self.im).abs())
    }

    /// Between the modulus and √2 times it, and equal to it on the axes.
    pub fn upper_modulus(&self) -> IBig {
        let (re, im) = ((&self.re).abs(), (&self.im).abs());
        let (small, large) = if re < im { (re, im) } else { (im, re) };
        large + ((small + IBig::ONE) >> 1)
    }

    pub fn scale(&self, factor: &IBig) -> Gaussian {
        Gaussian { re: &self.re * factor, im: &self.im * factor }
    }

    /// Rounds towards zero, so the modulus never exceeds that of the true quotient.
    #[inline]
    pub fn divide(self, divisor: &IBig) -> Gaussian {
        let im = if self.im.is_zero() { self.im } else { self.im / divisor };
        Gaussian { re: self.re / divisor, im }
    }

    /// Rounds likewise.
    pub fn over(self, divisor: &Gaussian) -> Gaussian {
        if divisor.im.is_zero() {
            return self.divide(&divisor.re);
        }
        let conjugate = divisor.conjugate();
        (&self * &conjugate).divide(&(divisor * &conjugate).re)
    }

    pub fn shift_right(self, bits: usize) -> Gaussian {
        Gaussian { re: self.re >> bits, im: self.im >> bits }
    }

    /// Adds `a·b`.
    #[inline]
    pub fn add_product(&mut self, a: &Gaussian, b: &Gaussian) {
        add_product(&mut self.re, &a.re, &b.re);
        add_product(&mut self.im, &a.re, &b.im);
        if !a.im.is_zero() {
            add_product(&mut self.im, &a.im, &b.re);
            self.re -= &a.im * &b.im;
        }
    }
}

#[inline]
fn add_product(sum: &mut IBig, a: &IBig, b: &IBig) {
    if a.is_zero() || b.is_zero() {
        return;
    }
    if sum.is_zero() {
        *sum = a * b;
    } else {
        *sum += a * b;
    }
}

/// An upper bound on the sum of the moduli.
pub fn norm(numbers: &[Gaussian]) -> IBig {
    numbers.iter().map(Gaussian::upper_modulus).sum()
}

impl Mul for &Gaussian {
    type Output = Gaussian;
    fn mul(self, other: &Gaussian) -> Gaussian {
        let mut product = Gaussian::ZERO;
        product.add_product(self, other);
        product
    }
}

impl AddAssign<&Gaussian> for Gaussian {
    #[inline]
    fn add_assign(&mut self, other: &Gaussian) {
        self.re += &other.re;
        if !other.im.is_zero() {
            self.im += &other.im;
        }
    }
}

impl SubAssign<&Gaussian> for Gaussian {
    #[inline]
    fn sub_assign(&mut self, other: &Gaussian) {
        self.re -= &other.re;
        if !other.im.is_zero() {
            self.im -= &other.im;
        }
    }
}
