//! The roots of irreducible polynomials, where roots of rationals can express them.

use num_rational::BigRational;

use crate::arith::{Exponent, Poly, Scalar};

/// The roots of x² + b·x + c, where 2·`centre` = −b.
fn around(centre: &Scalar, constant: &Scalar) -> Option<[Scalar; 2]> {
    let discriminant = &(centre * centre) - constant;
    // A negative sum has no root as it stands, but its opposite may have.
    let root = match discriminant.rough_value() {
        Some(value) if value < 0.0 => &(-&discriminant).plain_square_root()? * &Scalar::i(),
        _ => discriminant.plain_square_root()?,
    };
    Some([centre + &root, centre - &root])
}

/// All solutions of xⁿ = `power`.
fn radicals(power: &Scalar, n: i64) -> Option<Vec<Scalar>> {
    let first = match power.to_rational() {
        _ if n == 1 => power.clone(),
        _ if n == 2 => power.plain_square_root()?,
        Some(q) if n % 2 == 1 && q < BigRational::default() => {
            -&(-power).fractional_power(Exponent::new(1, n))?
        }
        _ => power.fractional_power(Exponent::new(1, n))?,
    };
    (0..n).map(|k| Some(&first * &Scalar::root_of_unity(Exponent::new(2 * k, n))?)).collect()
}

/// The irreducibles without roots in their coefficients that share a root with a nonzero p.
pub fn irreducibles(p: &Poly) -> Vec<Poly> {
    let monic = p.monic();
    let norm = monic.conjugates().map_or(monic.clone(), |conjugates| &monic * &conjugates);
    norm.factor().into_iter().map(|factor| factor.0).collect()
}

/// The complex roots of a monic irreducible, if all are scalars. That is found for polynomials of
/// degree 1 or 2 in a power of x + c, and with parameters for (x + c)² plus a square.
pub fn roots(polynomial: &Poly) -> Option<Vec<Scalar>> {
    let degree = polynomial.degree();
    let centre = &polynomial.coefficient(degree - 1) / &-&Scalar::from(degree);
    if degree == 1 {
        return Some(vec![centre]);
    } else if polynomial.coefficients().iter().any(|c| !c.parameters().is_empty()) {
        let square = Some(polynomial.evaluate(&centre)).filter(|_| degree == 2)?;
        let offset = &square.sqrt()? * &Scalar::i();
        return Some(vec![&centre + &offset, &centre - &offset]);
    } else if degree > 48 {
        return None;
    }
    let shifted = polynomial.compose(&Poly::line(&-&centre), &Poly::one());
    let mut middle = (1..degree).filter(|&k| !shifted.coefficient(k).is_zero());
    let constant = shifted.coefficient(0);
    let offsets = match (middle.next(), middle.next()) {
        (None, _) if degree == 2 => around(&Scalar::ZERO, &constant)?.to_vec(),
        (None, _) => radicals(&-&constant, degree as i64)?,
        (Some(k), None) if 2 * k == degree => {
            let [a, b] = around(&(&shifted.coefficient(k) * &Scalar::ratio(-1, 2)), &constant)?;
            [radicals(&a, k as i64)?, radicals(&b, k as i64)?].concat()
        }
        _ => return None,
    };
    Some(offsets.iter().map(|offset| offset + &centre).collect())
}

/// Each root of a monic irreducible p, with the residue of `numerator`/p there.
pub fn residues(numerator: &Poly, p: &Poly) -> Option<Vec<(Scalar, Scalar)>> {
    let slope = p.derivative();
    let residue = |root: &Scalar| &numerator.evaluate(root) / &slope.evaluate(root);
    Some(roots(p)?.into_iter().map(|root| (root.clone(), residue(&root))).collect())
}
