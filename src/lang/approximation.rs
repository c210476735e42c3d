//! Decimals: exact ones in a program, and the approximations that `N` gives.

use std::fmt;

use crate::arith::{Scalar, parse_integer};
use crate::limits::{self, Limit};
use crate::numeric::{Approximation, Part};

/// The value of a number as the lexer reads it.
pub fn exact_value(text: &str) -> Scalar {
    if let Ok(small) = text.parse::<i64>() {
        return small.into();
    }
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent = exponent.parse::<i32>().unwrap_or_else(|_| limits::exceed(Limit::Digits));
    scaled(&format!("{whole}{fraction}"), i64::from(exponent) - fraction.len() as i64)
}

/// digits · 10^exponent.
fn scaled(digits: &str, exponent: i64) -> Scalar {
    limits::require(Limit::Digits, (digits.len() as f64).max(exponent.abs() as f64));
    let (integer, power) =
        (Scalar::from(parse_integer(digits)), Scalar::from(10_i64).pow(exponent.unsigned_abs()));
    if exponent < 0 { &integer / &power } else { &integer * &power }
}

/// A numerical value.
#[derive(PartialEq)]
pub struct Decimal(pub Approximation);

/// The printed number, and how far the true one may be from it.
fn interval(part: &Part) -> (Scalar, Scalar) {
    match part {
        Part::Zero => (Scalar::ZERO, Scalar::ZERO),
        Part::Below { exponent } => (Scalar::ZERO, scaled("1", *exponent)),
        Part::Digits { negative, digits, exponent } => {
            let last_place = exponent + 1 - digits.len() as i64;
            let magnitude = scaled(digits, last_place);
            (if *negative { -&magnitude } else { magnitude }, scaled("1", last_place))
        }
    }
}

impl Decimal {
    /// Nothing unless the value is real.
    pub fn interval(&self) -> Option<(Scalar, Scalar)> {
        (self.0.imaginary == Part::Zero).then(|| interval(&self.0.real))
    }

    pub fn printed(&self) -> Scalar {
        &interval(&self.0.real).0 + &(&Scalar::i() * &interval(&self.0.imaginary).0)
    }
}

/// The sign and the magnitude. An exponent is used where zeros would not be significant.
fn written(part: &Part) -> (bool, String) {
    match part {
        Part::Zero => (false, "0".into()),
        Part::Below { exponent } => (false, format!("0 +- 1e{exponent}")),
        Part::Digits { negative, digits, exponent } => {
            let pointed = |at: usize| {
                format!("{}.{}", &digits[..at], &digits[at..]).trim_end_matches('.').to_string()
            };
            let magnitude = match *exponent {
                -5..0 => format!("0.{}{digits}", "0".repeat((-exponent - 1) as usize)),
                _ if (0..digits.len() as i64).contains(exponent) => pointed(*exponent as usize + 1),
                _ => format!("{}e{exponent}", pointed(1)),
            };
            (*negative, magnitude)
        }
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Approximation { real, imaginary } = &self.0;
        let ((negative, x), (subtracted, y)) = (written(real), written(imaginary));
        let grouped = |text: String| if text.contains(' ') { format!("({text})") } else { text };
        let sign = |negative| if negative { "-" } else { "" };
        match (real, imaginary) {
            (_, Part::Zero) => write!(f, "{}{x}", sign(negative)),
            (Part::Zero, _) => write!(f, "{}{}*i", sign(subtracted), grouped(y)),
            _ => write!(
                f,
                "{}{} {} {}*i",
                sign(negative),
                grouped(x),
                if subtracted { '-' } else { '+' },
                grouped(y)
            ),
        }
    }
}
