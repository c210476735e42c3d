//! Exact arithmetic on the coefficients of several monomials at once, in machine integers.
//!
//! Operations wrap, and overflow is ruled out afterwards. With L = 2^(bits − 4), every sum in the
//! recursion, every total of products and every total of an equation's terms is checked to be at
//! most L in size. The first value to break this is computed from values that do not, so it is at
//! most 5L, has not wrapped, and is caught.

use num_traits::{PrimInt, Signed, WrappingAdd, WrappingMul, WrappingSub};

use super::columns::{Column, Numerators};
use crate::verify::contents::ContentId;
use crate::verify::evaluate::Arithmetic;

pub const LANES: usize = 8;

pub trait Int:
    PrimInt
    + Signed
    + Default
    + WrappingAdd
    + WrappingSub
    + WrappingMul
    + Into<i128>
    + From<u32>
    + 'static
{
    const LIMIT: Self;

    fn truncate(n: i128) -> Self;
}

impl Int for i64 {
    const LIMIT: i64 = 1 << 60;

    #[inline(always)]
    fn truncate(n: i128) -> i64 {
        n as i64
    }
}

impl Int for i128 {
    const LIMIT: i128 = 1 << 124;

    #[inline(always)]
    fn truncate(n: i128) -> i128 {
        n
    }
}

/// One numerator for each monomial of a batch.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Lanes<T>(pub [T; LANES]);

impl<T: Int> Lanes<T> {
    #[inline(always)]
    fn zip(&self, other: &Lanes<T>, operation: impl Fn(T, T) -> T) -> Lanes<T> {
        let mut result = *self;
        for lane in 0..LANES {
            result.0[lane] = operation(self.0[lane], other.0[lane]);
        }
        result
    }
}

impl<T: Int> PartialEq for Lanes<T> {
    #[inline(always)]
    fn eq(&self, other: &Lanes<T>) -> bool {
        self.zip(other, |a, b| a ^ b).0.iter().fold(T::zero(), |bits, &lane| bits | lane).is_zero()
    }
}

/// What one split of a monomial adds to a product of two constants.
pub struct Product<'a> {
    pub lane: usize,
    /// Brings it to the denominator of its lane.
    pub scale: i128,
    pub left: &'a Column,
    pub right: &'a Column,
}

/// Monomials of one content, each over a denominator of its own.
#[derive(Default)]
pub struct Batch<'a> {
    pub denominators: [u64; LANES],
    /// For a lane whose monomial is a generator, its number.
    pub generators: [Option<usize>; LANES],
    /// By the content of the left factor.
    pub products: Vec<Vec<Product<'a>>>,
    /// No total of products is greater in size.
    pub height: u128,
}

pub struct Numerator<'a, T> {
    batch: &'a Batch<'a>,
    /// The bits of every sum plus L, which stay below 2L while all is well.
    sums: Lanes<T>,
    /// After a division that left a remainder, a factor that the denominators lack.
    pub missing_factor: u64,
}

impl<'a, T: Int> Numerator<'a, T> {
    /// Unless the products are too large for `T`.
    pub fn new(batch: &'a Batch<'a>) -> Option<Self> {
        let greatest = batch.denominators.iter().fold(batch.height, |a, &b| a.max(b.into()));
        let fits = greatest <= T::LIMIT.into().unsigned_abs();
        fits.then(|| Numerator { batch, sums: Lanes::default(), missing_factor: 1 })
    }

    /// Whether nothing wrapped, given the greatest sum of the multiplicities in an equation.
    #[inline(always)]
    pub fn is_exact(&self, constants: &[Lanes<T>], heaviest_equation: u64) -> bool {
        let limit = T::truncate(T::LIMIT.into() / i128::from(heaviest_equation));
        let mut margins = Lanes::default();
        for constant in constants {
            let margin = |n: T| limit.wrapping_sub(&n) | limit.wrapping_add(&n);
            margins = margins.zip(constant, |margins, n| margins | margin(n));
        }
        margins.0.iter().all(|margin| !margin.is_negative())
            && self.sums.0.iter().all(|&bits| !bits.is_negative() && bits < T::LIMIT + T::LIMIT)
    }
}

impl<T: Int> Arithmetic for Numerator<'_, T> {
    type Value = Lanes<T>;

    #[inline(always)]
    fn add(&mut self, a: &Lanes<T>, b: &Lanes<T>) -> Lanes<T> {
        let sum = a.zip(b, |a, b| a.wrapping_add(&b));
        self.sums = self.sums.zip(&sum, |bits, sum| bits | sum.wrapping_add(&T::LIMIT));
        sum
    }

    #[inline(always)]
    fn add_products(&self, left: ContentId, pair: usize, _: ContentId, sums: &mut [Lanes<T>]) {
        for product in &self.batch.products[left] {
            let numerator = T::truncate(product.left.numerator(pair));
            if numerator.is_zero() {
                continue;
            }
            let factor = numerator.wrapping_mul(&T::truncate(product.scale));
            let (sums, lane) = (&mut sums[product.right.start..], product.lane % LANES);
            match &product.right.numerators {
                Numerators::Short(values) => add_multiples(sums, lane, factor, values),
                Numerators::Long(values) => add_multiples(sums, lane, factor, values),
                Numerators::Wide(values) => add_multiples(sums, lane, factor, values),
            }
        }
    }

    #[inline(always)]
    fn generator(&mut self, number: usize) -> Lanes<T> {
        let mut value = Lanes::default();
        for lane in (0..LANES).filter(|&lane| self.batch.generators[lane] == Some(number)) {
            value.0[lane] = T::truncate(self.batch.denominators[lane].into());
        }
        value
    }

    #[inline(always)]
    fn solve<'a>(
        &mut self,
        leading: u32,
        terms: impl Iterator<Item = (u32, &'a Lanes<T>)>,
        products: &Lanes<T>,
        other_side: &Lanes<T>,
    ) -> Option<Lanes<T>> {
        let mut multiple = other_side.zip(products, |a, b| a.wrapping_sub(&b));
        for (count, value) in terms {
            let count = <T as From<u32>>::from(count);
            multiple = multiple.zip(value, |sum, n| sum.wrapping_sub(&n.wrapping_mul(&count)));
        }
        if leading == 1 {
            return Some(multiple);
        }
        let divisor = <T as From<u32>>::from(leading);
        for n in multiple.0.iter_mut().filter(|n| !n.is_zero()) {
            let remainder: i128 = (*n % divisor).into();
            if remainder != 0 {
                let common = num_integer::gcd(leading, remainder.unsigned_abs() as u32);
                self.missing_factor = (leading / common).into();
                return None;
            }
            *n = *n / divisor;
        }
        Some(multiple)
    }
}

#[inline(always)]
fn add_multiples<T: Int, S: Copy + Into<i128>>(
    sums: &mut [Lanes<T>],
    lane: usize,
    factor: T,
    values: &[S],
) {
    for (sum, &value) in sums.iter_mut().zip(values) {
        sum.0[lane] = sum.0[lane].wrapping_add(&factor.wrapping_mul(&T::truncate(value.into())));
    }
}
