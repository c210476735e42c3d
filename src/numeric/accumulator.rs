//! Sums of long numbers times short ones, and their quotients, with no allocation in between.

use dashu_int::{DoubleWord, IBig, Sign, UBig, Word};

use super::gaussian::Gaussian;

/// An integer in two's complement, the least word first. Its last two words leave room for carries.
#[derive(Default)]
struct Words {
    words: Vec<Word>,
    /// The first summand is stored with a plus, which spares most sums a negation.
    is_negated: bool,
}

fn split(wide: DoubleWord) -> (Word, Word) {
    (wide as Word, (wide >> Word::BITS) as Word)
}

/// The sign and the size of an integer that has one word at most.
fn short(n: &IBig) -> Option<(Sign, Word)> {
    match n.as_sign_words() {
        (sign, []) => Some((sign, 0)),
        (sign, &[word]) => Some((sign, word)),
        _ => None,
    }
}

/// By a reciprocal, after Möller and Granlund (2011).
fn divide(words: &mut [Word], divisor: Word) {
    let shift = divisor.leading_zeros();
    let divisor = divisor << shift;
    let reciprocal = split(DoubleWord::MAX / DoubleWord::from(divisor)).0;
    let mut rest: Word = 0;
    for word in words.iter_mut().rev() {
        // The last bits of a shifted remainder are 0, so the first of the next word fit in.
        let (low, high) = split(DoubleWord::from(*word) << (shift % Word::BITS));
        let high = high | rest;
        let whole = DoubleWord::from(high) << Word::BITS | DoubleWord::from(low);
        let (fraction, guess) =
            split(DoubleWord::from(high) * DoubleWord::from(reciprocal) + whole);
        let left = low.wrapping_sub(divisor).wrapping_sub(guess.wrapping_mul(divisor));
        let is_high = left > fraction;
        rest = std::hint::select_unpredictable(is_high, left.wrapping_add(divisor), left);
        *word = guess.wrapping_add(Word::from(!is_high));
        if rest >= divisor {
            std::hint::cold_path();
            (rest, *word) = (rest - divisor, *word + 1);
        }
    }
}

/// With a `MASK` of ones it subtracts, as the complement of a − b is b plus that of a.
fn add_multiple<const MASK: Word>(sum: &mut [Word], factor: Word, term: &[Word]) {
    let ((low, high), mut carry) = (sum.split_at_mut(term.len()), 0);
    for (word, &next) in low.iter_mut().zip(term) {
        let (own, over) = next.carrying_mul_add(factor, *word ^ MASK, carry);
        (*word, carry) = (own ^ MASK, over);
    }
    for word in high {
        let (own, over) = (*word ^ MASK).overflowing_add(carry);
        (*word, carry) = (own ^ MASK, over.into());
    }
}

impl Words {
    fn is_negative(&self) -> bool {
        self.words.last().is_some_and(|last| last >> (Word::BITS - 1) == 1)
    }

    #[inline]
    fn add(&mut self, (sign, factor): (Sign, Word), term: &IBig) {
        let (own_sign, term) = term.as_sign_words();
        if factor == 0 || term.is_empty() {
            return;
        }
        let is_subtracted = sign != own_sign;
        if self.words.is_empty() {
            self.is_negated = is_subtracted;
        }
        if self.words.len() < term.len() + 2 {
            self.words.resize(term.len() + 2, if self.is_negative() { Word::MAX } else { 0 });
        }
        match is_subtracted == self.is_negated {
            true => add_multiple::<0>(&mut self.words, factor, term),
            false => add_multiple::<{ Word::MAX }>(&mut self.words, factor, term),
        }
    }

    /// Rounds towards zero, and leaves 0 behind.
    #[inline]
    fn take(&mut self, (mut sign, divisor): (Sign, Word)) -> IBig {
        if self.words.is_empty() {
            return IBig::ZERO;
        } else if self.is_negated {
            sign = -sign;
        }
        if self.is_negative() {
            let lowest = self.words.iter().position(|&word| word != 0).unwrap_or(0);
            self.words[lowest] -= 1;
            self.words[lowest..].iter_mut().for_each(|word| *word = !*word);
            sign = -sign;
        }
        let length = self.words.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1);
        if divisor > 1 {
            divide(&mut self.words[..length], divisor);
        }
        let quotient = IBig::from_parts(sign, UBig::from_words(&self.words[..length]));
        self.words.clear();
        quotient
    }
}

/// A sum of Gaussian integers. Factors and divisors of any length work, but short ones are fast.
#[derive(Default)]
pub struct Accumulator {
    re: Words,
    im: Words,
    long: Gaussian,
}

impl Accumulator {
    #[inline]
    pub fn add_product(&mut self, factor: &Gaussian, term: &Gaussian) {
        let Some((re, im)) = short(&factor.re).zip(short(&factor.im)) else {
            return self.long.add_product(factor, term);
        };
        self.re.add(re, &term.re);
        if im.1 != 0 || !term.im.is_zero() {
            self.re.add((-im.0, im.1), &term.im);
            self.im.add(re, &term.im);
            self.im.add(im, &term.re);
        }
    }

    /// The sum over `divisor`, rounded towards zero. The next sum starts from 0.
    pub fn take(&mut self, divisor: &Gaussian) -> Gaussian {
        let word = short(&divisor.re).filter(|_| divisor.im.is_zero() && self.long.is_zero());
        let first = word.unwrap_or((Sign::Positive, 1));
        let mut sum = Gaussian { re: self.re.take(first), im: self.im.take(first) };
        if word.is_some() {
            return sum;
        }
        sum += &std::mem::take(&mut self.long);
        sum.over(divisor)
    }
}

#[test]
fn it_agrees_with_long_arithmetic() {
    let (mut rng, mut accumulator) = (fastrand::Rng::with_seed(1), Accumulator::default());
    let mut integer = |most: usize| {
        let word = |rng: &mut fastrand::Rng| match rng.u8(..4) {
            0 => [0, 1, Word::MAX][rng.usize(..3)],
            _ => rng.u64(..) as Word >> rng.u32(..Word::BITS).saturating_sub(20),
        };
        let words: Vec<_> = (0..rng.usize(..=most)).map(|_| word(&mut rng)).collect();
        IBig::from_parts(
            if rng.bool() { Sign::Positive } else { Sign::Negative },
            UBig::from_words(&words),
        )
    };
    for round in 0..5000 {
        let mut number = |most| Gaussian { re: integer(most), im: integer(most * (round % 2)) };
        let (mut sum, divisor) = (Gaussian::ZERO, number(1));
        if !divisor.is_zero() {
            for _ in 0..round % 5 {
                let (factor, term) = (number(1 + usize::from(round % 7 == 0)), number(5));
                accumulator.add_product(&factor, &term);
                sum.add_product(&factor, &term);
            }
            assert_eq!(accumulator.take(&divisor), sum.over(&divisor));
        }
    }
}
