//! Power series in machine words.
//!
//! A coefficient is a sum of signed digits in a base 2^b, and a row holds one digit of every
//! coefficient. Digits may exceed the base a little, so adding needs no carry, and dividing hands its
//! remainders to the next row. So rows stream through all the letters of a word, the most significant
//! first, and only the remainders are kept. `N` is 1 for real series, and 2 for those over √−d.

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest};

use crate::limits::{self, Limit};
use crate::numeric::ball::Ball;
use crate::numeric::gaussian::Gaussian;

/// With ratios of modulus 1/2 at most, no dividend reaches 2^this times the base and the divisor.
const HEADROOM: u32 = 6;
const MOST_DIVISOR: i64 = 1 << 40;
/// The error that a term adds: a rounding of modulus below 3, which the recurrence may double, and
/// one of modulus 2 at most.
const ERROR_PER_TERM: usize = 8;

pub type Row<const N: usize> = Vec<[i64; N]>;

/// The r of a form −r·ds/(1 − r·s), with |r| ≤ 1/2.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Ratio {
    numerator: [i64; 2],
    divisor: i64,
}

impl Ratio {
    /// The form ds/s.
    pub const SINGULAR: Ratio = Ratio { numerator: [1, 0], divisor: 0 };

    pub fn new(numerator: [i64; 2], divisor: i64) -> Option<Ratio> {
        (divisor < MOST_DIVISOR).then_some(Ratio { numerator, divisor })
    }
}

/// The largest b that cannot overflow with these ratios, for numbers of `bits` bits. A row is longer
/// than the one above it, and than that of the letter before, by less than 72 terms.
pub fn digit_bits(ratios: &[Ratio], bits: usize) -> usize {
    let terms = 72 * (bits / 16 + 1 + ratios.len().max(128)) as i64;
    limits::require(Limit::Terms, bits as f64 * ratios.len() as f64 / 4.0);
    let divisor = ratios.iter().map(|ratio| ratio.divisor).max().unwrap_or(0);
    (62 - (terms.ilog2() + 2).max(divisor.max(1).ilog2() + HEADROOM)) as usize
}

/// The digit of a number that stands `shift` bits from its end.
pub fn digit(number: &IBig, shift: usize, bits: usize) -> i64 {
    let size = i64::try_from((number.abs() >> shift) & ((1_i64 << bits) - 1)).unwrap_or(0);
    if *number < IBig::ZERO { -size } else { size }
}

/// The numbers n with 2⁶²/n, since multiplying is far faster than dividing.
#[derive(Default)]
pub struct Exponents(Vec<(i64, i64)>);

impl Exponents {
    fn below(&mut self, end: usize) -> &[(i64, i64)] {
        let missing = self.0.len() as i64..end as i64;
        self.0.extend(missing.map(|n| (n, ((1 << 62) + n / 2) / n.max(1))));
        &self.0
    }
}

/// One letter at work.
pub struct Integrator<const N: usize> {
    ratio: Ratio,
    radicand: i64,
    bits: usize,
    /// By term, those of the recurrence and those of the division by the exponent.
    remainders: Vec<[[i64; N]; 2]>,
    /// The sum of the rows so far.
    sum: [IBig; N],
}

impl<const N: usize> Integrator<N> {
    pub fn new(ratio: Ratio, radicand: i64, bits: usize) -> Self {
        Integrator { ratio, radicand, bits, remainders: Vec::new(), sum: [IBig::ZERO; N] }
    }

    /// Replaces the next row of a series by that of its integral against the letter.
    pub fn integrate(&mut self, row: &mut Row<N>, constant: [i64; N], exponents: &mut Exponents) {
        let mut length = row.len().max(self.remainders.len());
        let (mut done, mut h, mut sum) = (0, [0; N], [0; N]);
        // Rounding towards zero makes the recurrence die out, so no tail is left.
        while done < length || h != [0; N] {
            length = length.max(done + 8);
            row.resize(length, [0; N]);
            self.remainders.resize(length, [[0; N]; 2]);
            self.advance(&mut row[done..], done, &mut h, &mut sum, exponents.below(length));
            done = length;
        }
        row[0] = constant;
        for k in 0..N {
            self.sum[k] <<= self.bits;
            self.sum[k] += sum[k] + i128::from(constant[k]);
        }
        while row.len() > 1 && row.last() == Some(&[0; N]) {
            row.pop();
        }
    }

    /// The terms from the exponent `first` on. For the series f, the integrand is h = r·(s·h − f).
    #[allow(clippy::needless_range_loop, reason = "indices stay fast in builds that do not inline")]
    fn advance(
        &mut self,
        terms: &mut [[i64; N]],
        first: usize,
        last: &mut [i64; N],
        total: &mut [i128; N],
        exponents: &[(i64, i64)],
    ) {
        let (Ratio { numerator: [p, q], divisor }, bits) = (self.ratio, self.bits);
        let (cross, mut h, mut sum) = ([-q * self.radicand, q], *last, *total);
        let reciprocal = i128::from((u64::MAX / divisor.max(2) as u64) as i64);
        let remainders = &mut self.remainders[first..][..terms.len()];
        let exponents = &exponents[first..][..terms.len()];
        for n in 0..terms.len() {
            let ([own, rest], (exponent, inverse)) = (&mut remainders[n], exponents[n]);
            let mut gap = h;
            for k in 0..N {
                gap[k] -= terms[n][k];
                let dividend = (rest[k] << bits) + if divisor == 0 { terms[n][k] } else { h[k] };
                let product = i128::from(dividend << 2) * i128::from(inverse);
                let quotient = (product >> 64) as i64 - (product as i64 >> 63);
                (terms[n][k], rest[k]) = (quotient, dividend - quotient * exponent);
                sum[k] += i128::from(quotient);
            }
            for k in 0..if divisor == 0 { 0 } else { N } {
                let mixed = if N == 2 { cross[k] * gap[N - 1 - k] } else { 0 };
                let dividend = (own[k] << bits) + p * gap[k] + mixed;
                h[k] = ((i128::from(dividend) * reciprocal) >> 64) as i64 - (dividend >> 63);
                own[k] = dividend - h[k] * divisor;
            }
        }
        (*last, *total) = (h, sum);
    }

    /// The value at s = 1, given a bound on the norm of the error of the inner series. That bound
    /// carries over, since |r|/(1 − |r|) ≤ 1.
    pub fn finish(self, inherited: &IBig) -> Ball {
        let mut parts = self.sum.into_iter();
        let [re, im] = [(); 2].map(|()| parts.next().unwrap_or_default());
        let radius = inherited + ERROR_PER_TERM * self.remainders.len();
        Ball { centre: Gaussian { re, im }, radius }
    }
}

/// The values of the suffixes of a word, the shortest first, from their ratios in each step.
pub fn continued<const N: usize>(
    steps: &[Vec<Ratio>],
    radicand: i64,
    precision: usize,
    exponents: &mut Exponents,
) -> Vec<Ball> {
    let one = IBig::ONE << precision;
    let mut values = vec![Ball::ZERO; steps[0].len()];
    for ratios in steps {
        let size = values.iter().map(|value| value.upper_modulus().bit_len()).max();
        let size = size.unwrap_or(0).max(precision + 1);
        let bits = digit_bits(ratios, size);
        let mut letters: Vec<_> =
            ratios.iter().map(|&r| Integrator::<N>::new(r, radicand, bits)).collect();
        let mut row = Row::new();
        for shift in (0..size).step_by(bits).rev() {
            limits::tick();
            let digits =
                |re: &IBig, im: &IBig| std::array::from_fn(|k| digit([re, im][k], shift, bits));
            row.clear();
            row.push(digits(&one, &IBig::ZERO));
            for (letter, value) in letters.iter_mut().zip(&values) {
                letter.integrate(&mut row, digits(&value.centre.re, &value.centre.im), exponents);
            }
        }
        let mut error = IBig::ZERO;
        for (letter, value) in letters.into_iter().zip(&mut values) {
            *value = letter.finish(&(error + &value.radius));
            error = value.radius.clone();
        }
    }
    values
}
