//! Factorisation of integer polynomials in one variable.
//!
//! A square-free part is factored modulo a small prime, the factors are lifted to a power of it,
//! and the true factors are found among their products: by trying subsets if they are few, and by
//! lattice reduction otherwise. Chance affects only the running time.

mod finite_field;
mod hensel;
mod knapsack;
mod lattice;
mod log_derivative;
mod subsets;
#[cfg(test)]
mod tests;

use dashu_int::IBig;

use super::int_poly::IntPoly;
use super::integer::exact_sqrt;
use super::mod_poly::{ModPoly, PrimeField};
use crate::limits;
use finite_field::DistinctDegrees;
use hensel::Lifted;

/// Up to this many modular factors, trying their subsets is quicker than reducing a lattice.
const MOST_FOR_SUBSETS: usize = 16;

/// The irreducible factors of a primitive polynomial with their multiplicities. They are
/// primitive, and like it they have positive leading coefficients.
pub fn factor(f: &IntPoly) -> Vec<(IntPoly, usize)> {
    let order = f.coefficients().iter().take_while(|c| c.is_zero()).count();
    let mut factors = Vec::new();
    if order > 0 {
        factors.push((IntPoly::from_residues(&[0, 1]), order));
    }
    for (part, multiplicity) in square_free(f.coefficients()[order..].iter().cloned().collect()) {
        factors.extend(split(part).into_iter().map(|factor| (factor, multiplicity)));
    }
    factors
}

/// Yun's decomposition into powers of coprime square-free polynomials.
fn square_free(f: IntPoly) -> Vec<(IntPoly, usize)> {
    match f.degree() {
        0 => return Vec::new(),
        1 => return vec![(f, 1)],
        _ => {}
    }
    let (_, mut rest, mut slope) = f.gcd_and_cofactors(&f.derivative());
    let mut parts = Vec::new();
    let mut multiplicity = 0;
    while rest.degree() > 0 {
        multiplicity += 1;
        let part;
        (part, rest, slope) = rest.gcd_and_cofactors(&(&slope - &rest.derivative()));
        if part.degree() > 0 {
            parts.push((part, multiplicity));
        }
    }
    parts
}

/// The irreducible factors of a primitive square-free polynomial with a constant term.
fn split(f: IntPoly) -> Vec<IntPoly> {
    match f.coefficients() {
        [_, _] => vec![f],
        [c, b, a] => split_quadratic(a, b, c).unwrap_or_else(|| vec![f]),
        _ => match best_reduction(&f) {
            None => vec![f],
            Some(reduction) => recombine(f, reduction.field(), &reduction.factors()),
        },
    }
}

/// The irreducible factors of f, given those in `field`. Trying subsets always succeeds, but its
/// time doubles with each modular factor.
fn recombine(f: IntPoly, field: PrimeField, factors: &[ModPoly]) -> Vec<IntPoly> {
    if factors.len() > MOST_FOR_SUBSETS
        && let Some(found) = knapsack::recombine(&f, field, factors)
    {
        return found;
    }
    let lifted = Lifted::new(&f, field, factors, factor_bits(&f));
    subsets::recombine(f, lifted)
}

fn split_quadratic(a: &IBig, b: &IBig, c: &IBig) -> Option<Vec<IntPoly>> {
    let root = exact_sqrt(&(b * b - a * c * 4))?;
    Some([b - &root, b + root].map(|low| IntPoly::new(vec![low, a * 2]).primitive().1).into())
}

/// The bits that hold, with its sign, any coefficient of g·lc(f)/lc(g) for g dividing f. By
/// Mignotte it is below 2^deg(f)·‖f‖₂.
fn factor_bits(f: &IntPoly) -> usize {
    f.degree() + f.bits() + f.degree().ilog2() as usize / 2 + 2
}

/// The square-free reduction with the fewest factors among a few, or `None` if the degrees of
/// their factors prove f irreducible.
fn best_reduction(f: &IntPoly) -> Option<DistinctDegrees> {
    const PRIMES_TRIED: usize = 5;
    const FEW_FACTORS: usize = 3;
    let reductions = PrimeField::ascending().filter_map(|field| {
        limits::tick();
        let image = field.reduce(f);
        let usable =
            image.len() > f.degree() && field.gcd(&image, &field.derivative(&image)).len() == 1;
        usable.then(|| DistinctDegrees::new(field, field.monic(&image)))
    });
    let mut possible = vec![true; f.degree()];
    let mut best: Option<DistinctDegrees> = None;
    for reduction in reductions.take(PRIMES_TRIED) {
        possible.iter_mut().zip(reduction.divisor_degrees()).for_each(|(p, q)| *p &= q);
        if !possible[1..].contains(&true) {
            return None;
        }
        if reduction.count() <= FEW_FACTORS {
            return Some(reduction);
        }
        if best.as_ref().is_none_or(|best| reduction.count() < best.count()) {
            best = Some(reduction);
        }
    }
    Some(best.expect("only the divisors of the discriminant are unusable"))
}
