//! Roots of polynomials over any scalars.

use crate::arith;
use crate::arith::{Exponent, Poly, Scalar};
use crate::periods::Periods;

/// One of the square roots of a single term.
fn square_root(square: &Scalar) -> Option<Scalar> {
    if square.is_zero() { Some(Scalar::ZERO) } else { square.fractional_power(Exponent::new(1, 2)) }
}

/// Roots that hold square roots of sums. Their logarithms show how those are related.
#[derive(Default)]
struct Nested(Periods);

impl Nested {
    fn square_root(&mut self, square: &Scalar) -> Option<Scalar> {
        let (real, imaginary, half) =
            (square.real_part(), square.imaginary_part(), Scalar::ratio(1, 2));
        if let Some(root) = square_root(square) {
            return Some(root);
        } else if imaginary.is_zero() {
            return Some((&self.0.logarithm(square).ok()? * &half).exponential());
        }
        let size = self.square_root(&(square * &square.conjugate()))?;
        let first = self.square_root(&(&(&size + &real) * &half))?;
        Some(&first + &(&(&imaginary * &Scalar::i()) / &(&first + &first)))
    }

    fn of_quadratic(&mut self, p: &Poly) -> Option<Vec<Scalar>> {
        let centre = &p.coefficient(1) * &Scalar::ratio(-1, 2);
        let square = -&p.evaluate(&centre);
        (p.degree() == 2 && square.is_algebraic() && square.is_determinate()).then_some(())?;
        let root = self.square_root(&square)?;
        Some(vec![&centre + &root, &centre - &root])
    }

    /// By Descartes, x⁴ + p·x² + q·x + r is (x² + s·x + t)·(x² − s·x + u), where s² is a root of
    /// z³ + 2p·z² + (p² − 4r)·z − q². Square roots suffice if that has a rational root.
    fn of_quartic(&mut self, f: &Poly) -> Option<Vec<Scalar>> {
        (f.degree() == 4 && f.coefficients().iter().all(Scalar::is_rational)).then_some(())?;
        let (centre, half) = (&f.coefficient(3) * &Scalar::ratio(-1, 4), Scalar::ratio(1, 2));
        let depressed = f.compose(&Poly::line(&-&centre), &Poly::one());
        let [r, q, p] = [0, 1, 2].map(|k| depressed.coefficient(k));
        let gap = &p.pow(2) - &(&r * &4_i64.into());
        let resolvent = Poly::new(vec![-&q.pow(2), gap.clone(), &p + &p, Scalar::ONE]);
        let line = resolvent.factor().into_iter().find(|factor| factor.0.degree() == 1)?.0;
        let z = if q.is_zero() { Scalar::ZERO } else { -&line.coefficient(0) };
        let s = square_root(&z)?;
        let difference = if z.is_zero() { square_root(&gap)? } else { &q / &s };
        let factors = [(s.clone(), -&difference), (-&s, difference)].map(|(s, difference)| {
            Poly::new(vec![&(&(&p + &z) + &difference) * &half, s, Scalar::ONE])
        });
        let offsets = [self.of_quadratic(&factors[0])?, self.of_quadratic(&factors[1])?].concat();
        Some(offsets.iter().map(|offset| offset + &centre).collect())
    }
}

/// All roots of a monic divisor of an irreducible.
fn roots_of_part(part: &Poly, irreducible: &Poly) -> Option<Vec<Scalar>> {
    let centre = &part.coefficient(1) * &Scalar::ratio(-1, 2);
    match part.degree() {
        1 => Some(vec![-&part.coefficient(0)]),
        2 if let Some(root) = square_root(&(&(&centre * &centre) - &part.coefficient(0))) => {
            Some(vec![&centre + &root, &centre - &root])
        }
        _ => {
            let mut nested = Nested::default();
            let Some(all) = arith::roots(irreducible).or_else(|| nested.of_quartic(irreducible))
            else {
                return nested.of_quadratic(part);
            };
            let own: Vec<_> =
                all.into_iter().filter(|root| part.evaluate(root).is_zero()).collect();
            if own.len() == part.degree() { Some(own) } else { nested.of_quadratic(part) }
        }
    }
}

/// The distinct roots of a nonzero polynomial that are scalars, and a factor whose roots are not.
pub fn roots(f: &Poly) -> (Vec<Scalar>, Option<Poly>) {
    if f.degree() == 1 {
        return (vec![-&(&f.coefficient(0) / &f.leading())], None);
    }
    let (mut found, mut unsolved) = (Vec::new(), None);
    for irreducible in arith::irreducibles(f) {
        let part = if f.has_symbols() { f.gcd(&irreducible) } else { irreducible.clone() };
        match roots_of_part(&part, &irreducible) {
            Some(roots) => found.extend(roots),
            None => unsolved = Some(part),
        }
    }
    (found, unsolved)
}
