//! Factors and greatest common divisors of integer polynomials in several variables.
//!
//! One variable is kept, the others are given values, and the factors of that image are lifted.
//! Nothing rests on a lucky choice of values. Every factor is confirmed by division, and it is
//! irreducible because it has no content in the kept variable and an irreducible image of full
//! degree. By Hilbert's irreducibility theorem, most values succeed.

mod bivariate;
mod collinear;
mod gcd;
mod image;
mod lift;
mod residues;
#[cfg(test)]
mod tests;

use dashu_int::IBig;
use fastrand::Rng;

use super::mod_poly::PrimeField;
use super::multi_poly::MultiPoly;
use crate::limits;
pub use gcd::gcd;
use image::Image;
use lift::Lifting;

/// Distinct primitive irreducibles with their multiplicities.
pub type Factors = Vec<(MultiPoly, u32)>;

/// The factors of a nonzero polynomial in ascending order, without its integer content.
pub fn factor(f: &MultiPoly) -> Factors {
    let monomial = f.common_monomial();
    let mut factors: Factors =
        monomial.powers().map(|(v, e)| (MultiPoly::variable(v), e)).collect();
    if f.terms().len() > 1 {
        let rest = f.exact_quotient(&MultiPoly::term(monomial, IBig::ONE));
        split(rest.expect("it divides every term").primitive().1, &mut factors);
        factors.sort();
    }
    factors
}

/// Finds the factors of a primitive polynomial that no variable divides.
fn split(mut f: MultiPoly, found: &mut Factors) {
    let mut random = Rng::with_seed(0);
    let mut range: i64 = 1 << 8;
    while !f.is_constant() {
        limits::tick();
        if let Some(factors) = collinear::factor(&f) {
            return found.extend(factors);
        }
        let degrees = f.degrees();
        let (variable, degree) = degrees.powers().min_by_key(|&(_, d)| d).expect("not constant");
        remove_content(&mut f, variable, found);
        if degree == 1 {
            return found.push((f, 1));
        }
        if f.degrees() != degrees {
            continue;
        }
        let Some(image) = Image::choose(&f, variable, range, &mut random) else {
            return found.push((f, 1));
        };
        // Contents are far cheaper than lifting, and most factors lack some variable.
        let lacking = degrees.powers().map(|(v, _)| v).filter(|&v| v != variable);
        let lacking: Vec<usize> = lacking.filter(|&v| image.suggests_content(&f, v)).collect();
        if !lacking.into_iter().any(|v| remove_content(&mut f, v, found)) {
            remove_factors(&mut f, &image, found, &mut random);
            range = range.saturating_mul(2);
        }
    }
}

/// Moves the factors that lack a variable from f to `found`, and tells whether there were any.
fn remove_content(f: &mut MultiPoly, variable: usize, found: &mut Factors) -> bool {
    let content = gcd(&f.coefficients_in(variable));
    if content.is_constant() {
        return false;
    }
    *f = f.exact_quotient(&content).expect("it divides every coefficient");
    found.extend(factor(&content));
    true
}

/// Moves from f to `found` the factors that match those of its image, until one does not.
/// f has no content in the variable of the image.
fn remove_factors(f: &mut MultiPoly, image: &Image, found: &mut Factors, random: &mut Rng) {
    let variable = image.variable;
    for (k, (start, multiplicity)) in image.factors.iter().enumerate() {
        let multiplicity = *multiplicity as u32;
        if multiplicity == 1 && k + 1 == image.factors.len() {
            return found.push((std::mem::replace(f, MultiPoly::one()), 1));
        }
        // A factor of multiplicity m is a simple factor of the derivative of order m − 1.
        let target = (1..multiplicity).fold(f.clone(), |g, _| g.derivative(variable));
        let leading = leading_multiple(f, variable, multiplicity);
        let reduced = |field: PrimeField| {
            let point = image.point.iter().map(|&value| field.residue(&value.into()));
            (point.collect(), field.reduce(start))
        };
        let divide = |p: MultiPoly| {
            let (rest, exponent) = f.divide_out(&p, multiplicity)?;
            let is_match = p.image(variable, &image.point).primitive().1 == *start;
            is_match.then_some((p, exponent, rest))
        };
        let lifting = Lifting { f: &target, variable, leading: &leading };
        let Some((p, exponent, rest)) = lifting.find(reduced, divide, random) else { return };
        *f = rest;
        found.push((p, exponent));
        if exponent < multiplicity {
            return;
        }
    }
}

/// A multiple of the leading coefficient of any factor of f that has this multiplicity.
fn leading_multiple(f: &MultiPoly, variable: usize, multiplicity: u32) -> MultiPoly {
    let leading = f.coefficients_in(variable).pop().expect("f is nonzero");
    if multiplicity == 1 {
        return leading;
    }
    let root = MultiPoly::product(factor(&leading).iter().map(|(p, e)| (p, e / multiplicity)));
    root.scale(&leading.primitive().0)
}
