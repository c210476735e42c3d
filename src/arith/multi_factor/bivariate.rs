//! Hensel lifting from one variable x to two, x and y, modulo a prime.

use crate::arith::mod_poly::{ModPoly, PrimeField};
use crate::limits;

/// The polynomials in x at each power of y.
pub type Bivariate = Vec<ModPoly>;

/// The first `count` coefficients of f(y + offset).
pub fn translate(field: PrimeField, mut f: Bivariate, offset: u32, count: usize) -> Bivariate {
    for low in 0..count.min(f.len()) {
        limits::tick();
        for k in (low + 1..f.len()).rev() {
            let [lower, upper] = &mut f[k - 1..=k] else { unreachable!("the range has two") };
            lower.resize(lower.len().max(upper.len()), 0);
            for (a, &b) in lower.iter_mut().zip(&*upper) {
                *a = field.sum(*a, field.product(b, offset));
            }
        }
    }
    f.resize(count, Vec::new());
    f.into_iter().map(|c| field.poly(c.into_iter())).collect()
}

/// The factor of f that is a multiple of `start` at y = 0, as a series as long as f. Its leading
/// coefficient is the series `leading`, which is free of x. Nothing unless `start` divides f at
/// y = 0 and is coprime to its cofactor.
pub fn lift(
    field: PrimeField,
    f: &Bivariate,
    start: &[u32],
    leading: &Bivariate,
) -> Option<Bivariate> {
    let first = field.monic(start);
    let rest = field.quotient(&f[0], &first);
    if field.multiply(&first, &rest) != f[0] || field.gcd(&first, &rest).len() != 1 {
        return None;
    }
    let inverse = field.inverse_modulo(&rest, &first);
    let (mut g, mut h) = (vec![first], vec![rest]);
    for wanted in &f[1..] {
        limits::tick();
        let known = field.sum_of_products(g[1..].iter().zip(h[1..].iter().rev()));
        // Solve error = σ·h₀ + τ·g₀ with deg σ < deg g₀.
        let error = field.subtract(wanted, &known);
        let sigma = field.multiply_modulo(&field.remainder(&error, &g[0]), &inverse, &g[0]);
        h.push(field.quotient(&field.subtract(&error, &field.multiply(&sigma, &h[0])), &g[0]));
        g.push(sigma);
    }
    let scaled = |k: usize| field.sum_of_products(leading.iter().zip(g[..=k].iter().rev()));
    Some((0..g.len()).map(scaled).collect())
}
