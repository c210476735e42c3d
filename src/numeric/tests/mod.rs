//! Building the functions that the tests evaluate, and reading their values.

mod identities;
mod plots;
mod values;

use num_rational::BigRational;

use super::{Function, Letter, Part, Term, rational};
use crate::arith::{Poly, Scalar};

fn fraction(text: &str) -> BigRational {
    text.parse().unwrap()
}

/// From the constant coefficient up.
fn poly(coefficients: &[i64]) -> Poly {
    Poly::new(coefficients.iter().map(|&c| c.into()).collect())
}

/// x − root.
fn linear(root: &str) -> Poly {
    Poly::new(vec![(-fraction(root)).into(), Scalar::ONE])
}

fn letter(power: usize, pole: &[i64]) -> Letter {
    Letter { power, pole: poly(pole) }
}

fn integral(word: &[Letter]) -> Function {
    let term = Term { numerator: poly(&[1]), denominator: vec![], word: (0..word.len()).collect() };
    Function { letters: word.to_vec(), terms: vec![term] }
}

/// G(a1, …, an; x), from its indices with spaces between them.
fn g(indices: &str) -> Function {
    let letters = indices.split_whitespace().map(|a| Letter { power: 0, pole: linear(a) });
    integral(&letters.collect::<Vec<_>>())
}

fn polylog(weight: usize) -> Function {
    g(&("0 ".repeat(weight - 1) + "1")).times(&[-1])
}

impl Function {
    fn times(mut self, factor: &[i64]) -> Function {
        self.terms.iter_mut().for_each(|term| term.numerator = &term.numerator * &poly(factor));
        self
    }

    fn over(mut self, factor: Poly, power: usize) -> Function {
        self.terms.iter_mut().for_each(|term| term.denominator.push((factor.clone(), power)));
        self
    }

    fn plus(mut self, other: Function) -> Function {
        for mut term in other.terms {
            term.word.iter_mut().for_each(|index| *index += self.letters.len());
            self.terms.push(term);
        }
        self.letters.extend(other.letters);
        self
    }
}

fn text(part: &Part) -> String {
    match part {
        Part::Zero => "0".into(),
        Part::Below { exponent } => format!("0 +- 1e{exponent}"),
        Part::Digits { negative, digits, exponent } => {
            let sign = if *negative { "-" } else { "" };
            format!("{sign}{}.{}e{exponent}", &digits[..1], &digits[1..])
        }
    }
}

fn number(part: &Part) -> Scalar {
    let Part::Digits { negative, digits, exponent } = part else { return Scalar::ZERO };
    let unit = rational::power_of_ten(exponent + 1 - digits.len() as i64);
    let size = &Scalar::from(fraction(digits)) * &unit;
    if *negative { -&size } else { size }
}
