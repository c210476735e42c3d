//! Logarithms of any numbers, as ln of positive ones and arctan.
//!
//! Outside Q(i) and Q(√−3) there are no primes to factor into. An algebraic number is compared with
//! those met before: digits suggest a multiplicative relation, and exact arithmetic proves it.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::fields::{self, Field};
use super::relation::integer_relation;
use crate::arith::{Poly, Scalar, Symbol, prime_factors};
use crate::diagnostic::{Diagnostic, Result};
use crate::numeric::{self, Enclosures};

/// The most earlier numbers with which one is compared, and the largest exponent in a relation.
const MOST_KNOWN: usize = 16;
const MOST_EXPONENT: i64 = 2000;
/// The longest period of a continued fraction that is followed to a fundamental unit.
const LONGEST_PERIOD: usize = 12;

#[derive(Default)]
pub struct Logarithms {
    known: FxHashMap<Scalar, Scalar>,
    /// Irrational arguments of the symbols `Logarithm` and `Arctangent`, in the order of their use.
    moduli: Vec<Scalar>,
    tangents: Vec<Scalar>,
    enclosures: Enclosures,
}

fn sign(real: &Scalar) -> Result<Ordering> {
    numeric::sign(real).ok_or_else(|| {
        Diagnostic::error("cannot decide on which side of 0, 1 or the cut a logarithm is taken")
    })
}

fn absolute(real: &Scalar) -> Result<Scalar> {
    Ok(if sign(real)?.is_lt() { -real } else { real.clone() })
}

/// The rational product of an algebraic number and its conjugates, and how many those are.
fn norm(number: &Scalar) -> (Scalar, i64) {
    let line = Poly::new(vec![number.clone(), Scalar::ONE]);
    let product = line.conjugates().map_or(line.clone(), |conjugates| &conjugates * &line);
    (&product.coefficient(0) / &product.leading(), product.degree() as i64)
}

/// The least unit above 1 of the real quadratic field of `number`, if it is small.
fn fundamental_unit(number: &Scalar) -> Option<Scalar> {
    let terms = number.terms();
    let [_, (product, _)] = &terms[..] else { return None };
    let root = Scalar::from_terms([(product.clone(), Scalar::ONE)]);
    let d = (&root * &root).to_i64().filter(|&d| d < 1 << 30)?;
    // The product of the complete quotients (p + √d)/q over a period of the continued fraction.
    let (mut p, mut q) = if d % 4 == 1 { (1, 2) } else { (0, 1) };
    let (first, mut unit) = (q, Scalar::ONE);
    for _ in 0..LONGEST_PERIOD {
        p = (p + d.isqrt()) / q * q - p;
        q = (d - p * p) / q;
        unit = &(&unit * &(&root + &p.into())) / &q.into();
        if q == first {
            return Some(unit);
        }
    }
    None
}

/// The last of `known` that share a radical with `number`.
fn related(known: &[Scalar], number: &Scalar) -> Vec<Scalar> {
    let radicals = number.symbols();
    let shares = |other: &&Scalar| other.symbols().iter().any(|symbol| radicals.contains(symbol));
    known.iter().rev().filter(shares).take(MOST_KNOWN).cloned().collect()
}

fn product_of_powers(numbers: &[Scalar], exponents: &[i64]) -> Scalar {
    numbers.iter().zip(exponents).fold(Scalar::ONE, |product, (a, &n)| &product * &a.power(n))
}

/// The first of `values` as a combination of the others.
fn solve(values: &[Scalar], relation: &[i64]) -> Scalar {
    let terms = values.iter().zip(relation).skip(1);
    Scalar::sum(terms.map(|(value, &n)| value * &Scalar::ratio(-n, relation[0])))
}

/// The symbol for the logarithm of a positive number, or minus that of its reciprocal.
fn logarithm_symbol(positive: &Scalar) -> Result<Scalar> {
    Ok(match sign(&(positive - &Scalar::ONE))? {
        Ordering::Less => -&Scalar::symbol(Symbol::Logarithm(positive.inverse())),
        Ordering::Equal => Scalar::ZERO,
        Ordering::Greater => Scalar::symbol(Symbol::Logarithm(positive.clone())),
    })
}

fn of_rational(number: &Scalar) -> Result<Scalar> {
    fields::rational_logarithm(number).map_or_else(|| logarithm_symbol(&absolute(number)?), Ok)
}

impl Logarithms {
    /// Of a number other than 0.
    pub fn principal(&mut self, number: &Scalar) -> Result<Scalar> {
        if let Some(known) = self.known.get(number) {
            return Ok(known.clone());
        }
        let modulus = match number.is_real() {
            true => self.of_modulus(number)?,
            false => &self.of_modulus(&(number * &number.conjugate()))? * &Scalar::ratio(1, 2),
        };
        let value = &modulus + &(&Scalar::i() * &self.argument(number)?);
        self.known.insert(number.clone(), value.clone());
        Ok(value)
    }

    /// The logarithm of the absolute value of a real number.
    fn of_modulus(&mut self, real: &Scalar) -> Result<Scalar> {
        let terms = real.terms();
        if let Some(below) = real.symbol_denominator() {
            return Ok(&self.of_modulus(&(real * &below))? - &self.of_modulus(&below)?);
        } else if let [(product, coefficient)] = &terms[..] {
            let mut sum = of_rational(coefficient)?;
            for (symbol, exponent) in product.powers() {
                let logarithm = match symbol {
                    Symbol::Radicand(prime) => of_rational(prime)?,
                    Symbol::Exponential(unit) => unit.real_part(),
                    _ => logarithm_symbol(&absolute(&Scalar::symbol(symbol.clone()))?)?,
                };
                sum += &(&logarithm * &Scalar::ratio(*exponent.numer(), *exponent.denom()));
            }
            return Ok(sum);
        }
        // What all terms share comes out.
        let mut common = real.content();
        for symbol in real.symbols() {
            let least = terms.iter().map(|term| term.0.exponent(symbol)).min();
            common = &common * &Scalar::symbol_power(symbol.clone(), least.unwrap_or_default());
        }
        let rest = absolute(&(real / &common))?;
        let own =
            if rest.is_algebraic() { self.of_algebraic(&rest) } else { logarithm_symbol(&rest) };
        Ok(&own? + &self.of_modulus(&common)?)
    }

    /// Of a positive sum of radicals. With its norm divided out, no prime enters a relation.
    fn of_algebraic(&mut self, number: &Scalar) -> Result<Scalar> {
        if let Some(unit) = fundamental_unit(number).filter(|unit| !self.moduli.contains(unit))
            && related(&self.moduli, number).iter().all(|known| known.symbols() != unit.symbols())
        {
            self.moduli.push(unit);
        }
        let numbers = [vec![number.clone()], related(&self.moduli, number)].concat();
        let mut values = Vec::new();
        for number in &numbers {
            let (norm, degree) = norm(number);
            values.push(&logarithm_symbol(number)? - &(&of_rational(&norm)? / &degree.into()));
        }
        if let Some(relation) = self.guess(&values) {
            let product = product_of_powers(&numbers, &relation);
            if product.terms().len() == 1 {
                let logarithms =
                    numbers.iter().map(logarithm_symbol).collect::<Result<Vec<_>>>()?;
                let rest = &self.of_modulus(&product)? / &relation[0].into();
                return Ok(&solve(&logarithms, &relation) + &rest);
            }
        }
        // The form with no minus sign is the easier to read, and differs by the norm.
        let terms = number.terms().into_owned().into_iter();
        let plain =
            Scalar::from_terms(terms.map(|(p, c)| (p, if c.is_negative() { -&c } else { c })));
        let product = &plain * number;
        if product.is_rational() {
            return Ok(&of_rational(&product)? - &self.of_algebraic(&plain)?);
        }
        self.moduli.push(number.clone());
        logarithm_symbol(number)
    }

    /// A likely relation that involves the first value.
    fn guess(&mut self, values: &[Scalar]) -> Option<Vec<i64>> {
        let precision = 64 + 32 * values.len();
        let digits = values.iter().map(|value| self.enclosures.scalar(value, precision + 32));
        let digits = digits.map(|ball| Some(ball?.centre.re >> 32)).collect::<Option<Vec<_>>>()?;
        let relation = integer_relation(&digits, MOST_EXPONENT).filter(|found| found[0] != 0)?;
        let error = digits.iter().zip(&relation).map(|(x, n)| x * n).sum::<dashu_int::IBig>();
        i32::try_from(error).is_ok().then_some(relation)
    }

    /// The principal argument of a number other than 0.
    fn argument(&mut self, number: &Scalar) -> Result<Scalar> {
        if let ([(product, _)], None, true) =
            (&number.terms()[..], number.symbol_denominator(), number.has_phases())
        {
            let turn = product.exponent_of_e().imaginary_part();
            let rest = number * &(&turn * &-&Scalar::i()).exponential();
            if !rest.has_phases() {
                let (angle, whole) =
                    (&turn + &self.argument(&rest)?, &Scalar::pi() * &2_i64.into());
                if let Some(turns) = (&(&Scalar::pi() - &angle) / &whole).floor() {
                    return Ok(&angle + &(&whole * &turns.into()));
                }
            }
        }
        let (x, y) = (number.real_part(), number.imaginary_part());
        let half_turns = |numerator: i64| &Scalar::pi() * &Scalar::ratio(numerator, 2);
        Ok(match (sign(&x)?, sign(&y)?) {
            (_, Ordering::Less) => -&self.argument(&number.conjugate())?,
            (Ordering::Equal, _) => half_turns(1),
            (Ordering::Less, Ordering::Equal) => half_turns(2),
            (Ordering::Less, _) => &half_turns(2) - &self.arctangent(&(&y / &-&x))?,
            (_, Ordering::Equal) => Scalar::ZERO,
            _ => self.arctangent(&(&y / &x))?,
        })
    }

    /// Of a positive number.
    fn arctangent(&mut self, tangent: &Scalar) -> Result<Scalar> {
        let point = |tangent: &Scalar| &Scalar::ONE + &(&Scalar::i() * tangent);
        let angle = |tangent: &Scalar| Scalar::symbol(Symbol::Arctangent(tangent.clone()));
        if let Some(argument) = fields::argument(&point(tangent)) {
            return Ok(argument);
        } else if !tangent.is_algebraic() || tangent.is_rational() {
            return Ok(match sign(&(tangent - &Scalar::ONE))? {
                Ordering::Greater => {
                    let right_angle = &Scalar::pi() * &Scalar::ratio(1, 2);
                    &right_angle - &angle(&tangent.inverse())
                }
                _ => angle(tangent),
            });
        }
        let mut tangents = [vec![tangent.clone()], related(&self.tangents, tangent)].concat();
        let (norm, _) = norm(&(&Scalar::ONE + &(tangent * tangent)));
        let primes = prime_factors(&norm).unwrap_or_default();
        for field in [Field::Gaussian, Field::Eisenstein] {
            tangents
                .extend(primes.iter().filter_map(|(p, _)| field.tangent(p)).take(MOST_KNOWN / 4));
        }
        let angles: Vec<_> = tangents.iter().map(angle).chain([Scalar::pi()]).collect();
        if let Some(relation) = self.guess(&angles) {
            // The product is real, so its angle is a multiple of π, and the digits say which.
            let points: Vec<_> = tangents.iter().map(point).collect();
            if product_of_powers(&points, &relation).is_real() {
                return Ok(solve(&angles, &relation));
            }
        }
        self.tangents.push(tangent.clone());
        Ok(angle(tangent))
    }
}
