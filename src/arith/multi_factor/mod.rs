//! Factors and greatest common divisors of integer polynomials in several variables.
//!
//! One variable is kept, the others are given values, and the factors of that image are lifted.
//! Nothing rests on a lucky choice of values. Every factor is confirmed by division, and it is
//! irreducible because it has no content in the kept variable and an irreducible image of full
//! degree. By Hilbert's irreducibility theorem, most values succeed.

mod collinear;
mod image;
mod lift;

use dashu_int::IBig;
use fastrand::Rng;

use super::multi_poly::MultiPoly;
use crate::limits;
use image::Image;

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

/// The factors of the greatest common divisor of some polynomials, which are not all zero. They
/// are those factors of the shortest that divide the others.
pub fn gcd<'a>(polynomials: impl IntoIterator<Item = &'a MultiPoly>) -> Factors {
    let mut polynomials: Vec<_> = polynomials.into_iter().filter(|f| !f.is_zero()).collect();
    polynomials.sort_by_key(|f| (f.terms().len(), f.degree()));
    let shared = |(p, most): (MultiPoly, u32)| {
        let least = polynomials[1..].iter().try_fold(most, |e, f| Some(f.divide_out(&p, e)?.1))?;
        Some((p, least))
    };
    factor(polynomials[0]).into_iter().filter_map(shared).collect()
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
            let image = image.with_zeros(&f);
            lift::remove_factors(&mut f, &image, found);
            range = range.saturating_mul(2);
        }
    }
}

/// Moves the factors that lack a variable from f to `found`, and tells whether there were any.
fn remove_content(f: &mut MultiPoly, variable: usize, found: &mut Factors) -> bool {
    let content = gcd(&f.coefficients_in(variable));
    for (p, multiplicity) in &content {
        (*f, _) = f.divide_out(p, *multiplicity).expect("it divides every coefficient");
    }
    let any = !content.is_empty();
    found.extend(content);
    any
}
