//! Hensel lifting from an image in one variable, by total degree in the others.
//!
//! The leading coefficients of both factors are imposed beforehand. That makes each correction
//! unique and integral, so no modulus is needed and a false factor soon shows itself.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::image::Image;
use super::{Factors, factor, remove_content};
use crate::arith::int_poly::IntPoly;
use crate::arith::multi_poly::{Monomial, MultiPoly};
use crate::limits::{self, Limit};

/// Moves from f to `found` the factors that match those of its image, until one does not.
/// f has no content in the variable of the image.
pub fn remove_factors(f: &mut MultiPoly, image: &Image, found: &mut Factors) {
    for (k, (start, multiplicity)) in image.factors.iter().enumerate() {
        let multiplicity = *multiplicity as u32;
        if multiplicity == 1 && k + 1 == image.factors.len() {
            return found.push((std::mem::replace(f, MultiPoly::one()), 1));
        }
        let Some(p) = candidate(f, image, start, multiplicity) else { return };
        let Some((rest, exponent)) = f.divide_out(&p, multiplicity) else { return };
        *f = rest;
        found.push((p, exponent));
        if exponent < multiplicity {
            return;
        }
    }
}

/// The polynomial without content whose image is `start`, if a power of one divides f.
fn candidate(
    f: &MultiPoly,
    image: &Image,
    start: &IntPoly,
    multiplicity: u32,
) -> Option<MultiPoly> {
    let Image { variable, ref point, .. } = *image;
    // A factor of multiplicity m is a simple factor of the derivative of order m − 1.
    let mut target = (1..multiplicity).fold(f.clone(), |g, _| g.derivative(variable)).primitive().1;
    if target.degrees().exponent(variable) as usize > start.degree() {
        let expand = |g: MultiPoly| Series::new(&g.translate(point.iter().copied()), variable);
        let top = |leading: &MultiPoly, degree: usize| {
            expand(leading.times_term(&Monomial::power(variable, degree as u32), &IBig::ONE))
        };
        let rest = target.image(variable, point).exact_quotient(start)?;
        let imposed = leading_multiple(f, variable, multiplicity);
        let left = top(&imposed, start.degree());
        let right = top(&target.coefficients_in(variable).pop()?, rest.degree());
        let scale = IntPoly::constant(start.leading().clone());
        let first = start.scale(&imposed.evaluate(point)).exact_quotient(&scale)?;
        let lifted = lift(expand(&target * &imposed), (first, left), (&rest * &scale, right))?;
        target = lifted.to_poly(variable).translate(point.iter().map(|value| -value));
    }
    remove_content(&mut target, variable, &mut Vec::new());
    Some(target.primitive().1)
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

/// The terms of one total degree in the other variables, as polynomials in the kept one.
type Layer = FxHashMap<Monomial, IntPoly>;

/// A polynomial as its layers by ascending degree. The last is not empty.
struct Series(Vec<Layer>);

impl Series {
    fn new(f: &MultiPoly, variable: usize) -> Series {
        let mut series = Series(Vec::new());
        for (monomial, c) in f.terms() {
            let mut term = vec![IBig::ZERO; monomial.exponent(variable) as usize];
            term.push(c.clone());
            series.add(monomial.with_exponent(variable, 0), IntPoly::new(term));
        }
        series
    }

    /// Adds terms that it does not have yet.
    fn add(&mut self, monomial: Monomial, coefficient: IntPoly) {
        if !coefficient.is_zero() {
            let degree = monomial.degree() as usize;
            self.0.resize_with(self.0.len().max(degree + 1), Layer::default);
            let entry = self.0[degree].entry(monomial).or_default();
            *entry = &*entry + &coefficient;
        }
    }

    fn to_poly(&self, variable: usize) -> MultiPoly {
        MultiPoly::from_terms(self.0.iter().flatten().flat_map(|(monomial, f)| {
            let terms = f.coefficients().iter().zip(0..).filter(|(c, _)| !c.is_zero());
            terms.map(move |(c, k)| (monomial.with_exponent(variable, k), c.clone()))
        }))
    }
}

/// The g with f = g·h, given for each of g and h its image at the origin and its leading part.
fn lift(
    f: Series,
    (g0, mut g): (IntPoly, Series),
    (h0, mut h): (IntPoly, Series),
) -> Option<Series> {
    let (inverse, denominator) = h0.inverse_modulo(&g0)?;
    g.0[0].insert(Monomial::default(), g0.clone());
    h.0[0].insert(Monomial::default(), h0.clone());
    let layers = f.0.len();
    for (degree, mut errors) in f.0.into_iter().enumerate().skip(1) {
        for (k, left) in g.0.iter().enumerate().take(degree + 1) {
            let Some(right) = h.0.get(degree - k) else { continue };
            for (m, a) in left {
                limits::tick();
                for (n, b) in right {
                    errors.entry(m.times(n)).or_default().subtract_product(a, b);
                }
                limits::require(Limit::Terms, errors.len() as f64);
            }
        }
        // Solve error = σ·h₀ + τ·g₀ with deg σ < deg g₀.
        for (monomial, mut error) in errors.into_iter().filter(|(_, error)| !error.is_zero()) {
            let division = (&error * &inverse).pseudo_divide(&g0);
            let divisor = IntPoly::constant(division.scale * &denominator);
            let sigma = division.remainder.exact_quotient(&divisor)?;
            error.subtract_product(&sigma, &h0);
            h.add(monomial.clone(), error.exact_quotient(&g0)?);
            g.add(monomial, sigma);
        }
        if g.0.len() + h.0.len() - 1 > layers {
            return None;
        }
    }
    Some(g)
}
