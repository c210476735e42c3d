//! Partial fractions over a factored denominator.

use super::Poly;
use crate::arith::Scalar;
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
        let (digits, whole) = digits(numerator, p, *multiplicity);
        return (whole, vec![digits.into_iter().rev().collect()]);
    }
    let polynomial = match (numerator.degree() as f64) < degree {
        true => Poly::zero(),
        false => {
            denominator.iter().fold(numerator.clone(), |rest, (p, m)| rest.div_rem(&p.pow(*m)).0)
        }
    };
    let parts = denominator.iter().enumerate().map(|(i, (p, m))| {
        let others: Vec<_> = denominator[..i].iter().chain(&denominator[i + 1..]).collect();
        let mut digits = product(&digits(numerator, p, *m).0, &reciprocal(&others, p, *m), p);
        digits.reverse();
        digits
    });
    (polynomial, parts.collect())
}

/// The lowest `count` digits of f in base p, and the rest.
fn digits(f: &Poly, p: &Poly, count: usize) -> (Vec<Poly>, Poly) {
    let mut rest = f.clone();
    let mut digits = vec![Poly::zero(); count];
    for digit in &mut digits {
        (rest, *digit) = rest.div_rem(p);
    }
    (digits, rest)
}

/// As many digits of a product as each factor has.
fn product(left: &[Poly], right: &[Poly], p: &Poly) -> Vec<Poly> {
    let (mut product, mut carry) = (vec![Poly::zero(); left.len()], Poly::zero());
    let left: Vec<_> = left.iter().enumerate().filter(|(_, a)| !a.is_zero()).collect();
    for (k, digit) in product.iter_mut().enumerate() {
        let pairs = left.iter().take_while(|&&(i, _)| i <= k);
        (carry, *digit) = pairs.fold(carry, |sum, &(i, a)| &sum + &(a * &right[k - i])).div_rem(p);
    }
    product
}

/// The lowest `count` digits of u = 1/∏ qⁿ.
///
/// They come from Q·u′ + M·u = 0, with Q = ∏ q and M = Σ n·q′·Q/q, so that no power of a q is ever
/// expanded and each digit is only multiplied by short polynomials.
fn reciprocal(others: &[&(Poly, usize)], p: &Poly, count: usize) -> Vec<Poly> {
    let times = |f: &Poly, g: &Poly| (f * g).div_rem(p).1;
    let invert = |f: &Poly| f.inverse_modulo(p).expect("distinct irreducibles are coprime");
    // With parameters, small inverses spare the factoriser; numbers prefer a single one.
    let has_parameters = |f: &Poly| !f.coefficients().iter().all(Scalar::is_rational);
    let is_apart = has_parameters(p) || others.iter().any(|(q, _)| has_parameters(q));
    let inverse_of = |exponent: fn(usize) -> usize| {
        let powers = others.iter().fold(Poly::one(), |product, (q, n)| {
            let base = if is_apart { invert(q) } else { q.div_rem(p).1 };
            let n = exponent(*n);
            let power = (0..n.ilog2()).rev().fold(base.clone(), |power, bit| {
                let square = times(&power, &power);
                if n >> bit & 1 == 1 { times(&square, &base) } else { square }
            });
            times(&product, &power)
        });
        if is_apart { powers } else { invert(&powers) }
    };
    let mut digits = vec![inverse_of(|n| n)];
    if count == 1 {
        return digits;
    }
    let (q, m) = others.iter().fold((Poly::one(), Poly::zero()), |(all, m), (q, n)| {
        (&all * q, &(&m * q) + &(&all * &q.derivative().scale(&Scalar::from(*n))))
    });
    let slope = &q * &p.derivative();
    let inverse = times(&inverse_of(|_| 1), &invert(&p.derivative()));
    // What the digits so far leave of Q·u′ + M·u, divided by the power of p that they reach.
    let mut residual = Poly::zero();
    for k in 1..count {
        limits::tick();
        let last = &digits[k - 1];
        residual = &(&residual + &(&q * &last.derivative())) + &(&m * last);
        let step = times(&residual.div_rem(p).1, &inverse);
        residual = (&residual - &(&slope * &step)).div_rem(p).0;
        digits.push(step.scale(&-&Scalar::from(k).inverse()));
    }
    digits
}
