//! Partial fractions over a factored denominator.

use super::Poly;
use crate::limits;

/// Decomposes numerator/∏ pᵢ^mᵢ, for distinct monic irreducibles pᵢ and multiplicities mᵢ ≥ 1.
///
/// Returns the polynomial part and, for each i, the mᵢ numerators over pᵢ, pᵢ², …, each of lower
/// degree than pᵢ.
pub fn partial_fractions(
    numerator: &Poly,
    denominator: &[(Poly, usize)],
) -> (Poly, Vec<Vec<Poly>>) {
    let degree: f64 = denominator.iter().map(|(p, m)| p.degree() as f64 * *m as f64).sum();
    limits::require(limits::Limit::Degree, degree);
    if let [(p, multiplicity)] = denominator {
        return expand_in_powers(numerator, p, *multiplicity);
    }
    let powers: Vec<Poly> = denominator.iter().map(|(p, m)| p.pow(*m)).collect();
    let polynomial = powers.iter().fold(numerator.clone(), |rest, power| rest.div_rem(power).0);
    let parts = denominator.iter().zip(&powers).enumerate().map(|(i, ((p, m), power))| {
        let reduce = |f: &Poly| f.div_rem(power).1;
        let others = powers[..i].iter().chain(&powers[i + 1..]);
        let cofactor = others.fold(Poly::one(), |product, q| reduce(&(&product * &reduce(q))));
        polar_part(reduce(numerator), &cofactor, p, *m)
    });
    (polynomial, parts.collect())
}

/// Over a single power of p, the numerators are the digits in base p.
fn expand_in_powers(numerator: &Poly, p: &Poly, multiplicity: usize) -> (Poly, Vec<Vec<Poly>>) {
    let mut rest = numerator.clone();
    let mut digits = vec![Poly::zero(); multiplicity];
    for digit in digits.iter_mut().rev() {
        (rest, *digit) = rest.div_rem(p);
    }
    (rest, vec![digits])
}

/// The numerators over p, p², … in rest/(cofactor·p^multiplicity), found from the highest down.
fn polar_part(mut rest: Poly, cofactor: &Poly, p: &Poly, multiplicity: usize) -> Vec<Poly> {
    let inverse = cofactor.inverse_modulo(p).expect("distinct irreducibles are coprime");
    let mut digits = vec![Poly::zero(); multiplicity];
    for (k, digit) in digits.iter_mut().enumerate().rev() {
        limits::tick();
        *digit = (&rest.div_rem(p).1 * &inverse).div_rem(p).1;
        if k > 0 {
            rest = (&rest - &(&*digit * cofactor)).div_rem(p).0;
        }
    }
    digits
}
