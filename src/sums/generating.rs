//! The generating function Σ xⁿ·∇S(n) of a nested sum, which is a hyperlogarithm.
//!
//! To sum a sequence is to divide its generating function by 1 − x, and to divide it by n − c is
//! to take xᶜ·∫x^(−c−1). In the variable t with t^q = x, all those powers are whole.

use num_integer::Integer;

use super::asymptotics::growth;
use super::{rational, variable};
use crate::arith::{Poly, Scalar};
use crate::closure::{Anatomy, Closure, Element, Shape};
use crate::diagnostic::{Cause, Diagnostic, Result};
use crate::expr::{Expr, Names};
use crate::limits::{self, Limit};
use crate::maps::{Arrival, Numbers, on_the_way};
use crate::numeric::{self, Side};
use crate::words::Letter;

/// A letter zⁿ/(n − p/q)^`order`, at its place in a word.
struct Level {
    /// The product of its z and of those outside it.
    ratio: Scalar,
    root: (i64, i64),
    order: usize,
}

/// `coefficient`·`function`(t), where t^`degree` is `argument`.
pub struct Generating {
    pub coefficient: Scalar,
    pub function: Anatomy,
    pub argument: Scalar,
    pub degree: i64,
}

fn levels(letters: &[Shape], word: &[Letter], names: &Names) -> Result<Vec<Level>> {
    let mut ratio = Scalar::ONE;
    let level = |&letter: &Letter| {
        let summand = &letters[usize::from(letter)][0];
        let (pole, order) = &summand.coefficient.denominator[0];
        let root = (-&pole.coefficient(0)).to_small_ratio().filter(|_| pole.degree() == 1);
        let root = root.ok_or_else(|| {
            let pole = Expr::sum(names.polynomial(&pole.primitive().1, 0));
            Diagnostic::error(format!(
                "an infinite sum with the denominator `{pole}` is no value of a hyperlogarithm"
            ))
            .hint("the roots of the denominators that do not telescope must be rational numbers")
            .caused_by(Cause::NotInRing)
        })?;
        ratio = &ratio * &summand.ratio();
        Ok(Level { ratio: ratio.clone(), root, order: *order })
    };
    word.iter().map(level).collect()
}

/// The generating function in t, and the q of t^q = x.
fn generating_function(levels: &[Level], closure: &mut Closure) -> Result<(Element, i64)> {
    let degree = levels.iter().fold(1, |degree: i64, level| {
        limits::require(Limit::Degree, degree as f64 * level.root.1 as f64);
        degree.lcm(&level.root.1)
    });
    let mut function = None;
    for Level { ratio, root, order } in levels.iter().rev() {
        let power = Poly::monomial(ratio.clone(), degree as usize);
        let divisor = rational(closure, [(&Poly::one() - &power, -1)])?;
        let inner = function.map_or_else(|| rational(closure, [(power, 1)]), Ok)?;
        let shift = root.0 * (degree / root.1);
        let (lower, raise) = (
            rational(closure, [(variable(), -shift - 1)])?,
            rational(closure, [(variable(), shift)])?,
        );
        let mut outer = closure.multiply(&inner, &divisor)?;
        for _ in 0..*order {
            let integral = closure.multiply(&outer, &lower).and_then(|f| closure.integrate(&f))?;
            outer = closure.multiply(&integral, &raise)?.scale(&degree.into());
        }
        function = Some(outer);
    }
    Ok((function.unwrap_or_else(|| Scalar::ONE.into()), degree))
}

/// The constant term of the generating function at 1, in ln(1 − x). If the sum converges, that is
/// its value, by Abel's theorem. A singular point on the way is passed above.
pub(super) fn abel_sum(
    letters: &[Shape],
    word: &[Letter],
    closure: &mut Closure,
    numbers: &mut Numbers,
) -> Result<Scalar> {
    let (function, degree) = generating_function(&levels(letters, word, &closure.names)?, closure)?;
    let function = closure.anatomy(&function);
    let letters = function.letters.iter().map(|letter| {
        let letter = &letter[0].coefficient;
        numeric::Letter { power: letter.numerator.degree(), pole: letter.denominator[0].0.clone() }
    });
    let letters: Vec<_> = letters.collect();
    let arrival = Arrival { point: Some(Scalar::ONE), scale: Scalar::ratio(-1, degree) };
    let value = on_the_way(numbers, &closure.names, &arrival, Some(Side::Above), |passage| {
        let terms = function.parts.iter().map(|part| {
            let word: Vec<_> =
                part.word.iter().map(|&letter| letters[usize::from(letter)].clone()).collect();
            let factor = part.factor[0].at_index(1).expect("its only pole is 0");
            Ok(if word.is_empty() || factor.is_zero() {
                factor
            } else {
                &factor * &passage.constant(&word)?
            })
        });
        Ok(Scalar::sum(terms.collect::<Result<Vec<_>>>()?))
    });
    value?.map_err(|crossing| crossing.error(&closure.names))
}

/// The first coefficient of a rational function of a parameter, in its series at 0.
pub(super) fn first_coefficient(f: &Scalar, parameter: usize) -> Scalar {
    let [above, below] = <[_; 2]>::from(f.as_quotient()).map(|part| {
        let part = part.polynomial_in(parameter);
        part.coefficients().iter().find(|c| !c.is_zero()).cloned().unwrap_or(Scalar::ZERO)
    });
    &above / &below
}

/// Takes those terms out of f whose words are power series in the parameter `x` and converge for
/// small x, and returns their limits.
pub fn generating_functions(f: &mut Anatomy, x: usize, names: &Names) -> Result<Vec<Generating>> {
    let (mut closure, mut functions) = (Closure::of_germs(names)?, Vec::new());
    let has_x = |scalar: &Scalar| scalar.parameters().contains(&x);
    for part in &mut f.parts {
        let Some(first) =
            part.word.first().map(|&letter| f.letters[usize::from(letter)][0].ratio())
        else {
            continue;
        };
        let constant = part.factor.iter().position(|summand| {
            summand.factors.is_empty()
                && summand.coefficient.denominator.is_empty()
                && summand.coefficient.numerator.degree() == 0
        });
        let (Some(constant), true) = (constant, has_x(&first)) else { continue };
        let (argument, mut levels) =
            (&first / &first_coefficient(&first, x), levels(&f.letters, &part.word, names)?);
        let mut is_series = true;
        for level in &mut levels {
            is_series &= growth(&level.ratio, Some(x))?.is_lt();
            level.ratio = &level.ratio / &argument;
            is_series &= !has_x(&level.ratio);
        }
        if is_series {
            let (function, degree) = generating_function(&levels, &mut closure)?;
            let coefficient = part.factor.remove(constant).coefficient.numerator.coefficient(0);
            functions.push(Generating {
                coefficient,
                function: closure.anatomy(&function),
                argument,
                degree,
            });
        }
    }
    Ok(functions)
}
