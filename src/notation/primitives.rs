//! The integrals of rational forms, in ln, arctan and artanh.

use super::coefficients::{ascending, ratio};
use super::forms::{Primitive, x};
use crate::arith::{self, Exponent, Poly, Scalar, Symbol};
use crate::expr::{Expr, Names, Operator};
use crate::numeric;
use crate::periods::Periods;

const ZERO: Primitive = Primitive { constant: Scalar::ZERO, functions: Vec::new() };

pub fn ln(argument: &Poly, names: &Names) -> Expr {
    Expr::apply(Operator::LN, [Expr::sum(ascending(argument, names))])
}

pub fn logarithm(unit: &Poly, names: &Names) -> Primitive {
    Primitive { functions: vec![(Scalar::ONE, ln(unit, names))], ..ZERO }
}

/// scale·f(above/below) for an odd f, with the sign of the argument taken out.
pub fn odd(
    f: Operator,
    scale: Scalar,
    [above, below]: [&Poly; 2],
    names: &Names,
) -> (Scalar, Expr) {
    let mut argument = ratio(above, below, names);
    let scale = if std::mem::take(&mut argument.negative) { -&scale } else { scale };
    (scale, Expr::apply(f, [Expr::sum([argument])]))
}

/// Each root of p with the residue of numerator/p there, if they can be written down.
pub fn residues(numerator: &Poly, p: &Poly) -> Option<Vec<(Scalar, Scalar)>> {
    let is_known = p.degree() == 1 || p.coefficients().iter().all(Scalar::is_rational);
    is_known.then(|| arith::residues(numerator, p)).flatten()
}

/// For a monic irreducible p of a degree above 1, and a numerator that is a power of x.
pub fn of_fraction(numerator: &Poly, p: &Poly, names: &Names) -> Option<Primitive> {
    let half = p.degree() / 2;
    let is_sparse = p.coefficients().iter().enumerate().all(|(k, c)| k % half == 0 || c.is_zero());
    if p.degree() == 2 * half && is_sparse && numerator.degree() + 1 == half {
        return of_quadratic(&p.coefficient(half), &p.coefficient(0), half, names);
    }
    let mut primitive = ZERO;
    for (root, residue) in residues(numerator, p)? {
        let (re, im) = (root.real_part(), root.imaginary_part());
        let factor = Poly::new(vec![Scalar::ONE, -&root.inverse()]);
        if im.is_zero() {
            primitive.functions.push((residue, ln(&factor, names)));
        } else if numeric::sign(&im)?.is_gt() {
            let conjugate = factor.map(Scalar::conjugate);
            primitive.functions.push((residue.real_part(), ln(&(&factor * &conjugate), names)));
            let line = Poly::line(&re).scale(&im.inverse());
            add_angle(
                &mut primitive,
                &residue.imaginary_part() * &Scalar::from(-2_i64),
                &line,
                names,
            );
        }
    }
    Some(primitive)
}

/// Adds scale·(arctan(g) − arctan(g(0))), which unlike one arctangent of a ratio never jumps.
fn add_angle(primitive: &mut Primitive, scale: Scalar, g: &Poly, names: &Names) {
    let start = g.coefficient(0);
    if !start.is_zero() {
        let turn = Periods::default().logarithm(&(&Scalar::ONE + &(&Scalar::i() * &start)));
        let angle =
            turn.map_or_else(|_| Scalar::symbol(Symbol::Arctangent(start)), |t| t.imaginary_part());
        primitive.constant -= &(&scale * &angle);
    }
    primitive.functions.push(odd(Operator::ARCTAN, scale, [g, &Poly::one()], names));
}

/// A square root of a positive rational number times the square of a function of the parameters.
fn root(square: &Scalar) -> Option<Scalar> {
    if square.has_symbols() {
        return square.fractional_power(Exponent::new(1, 2)).filter(Scalar::is_real);
    }
    let number = Scalar::from(square.factor().0);
    let rest = (square / &number).sqrt().filter(|_| !number.is_negative())?;
    Some(&rest * &number.fractional_power(Exponent::new(1, 2))?)
}

/// The integral of xᵏ⁻¹/(u² + b·u + c), where u = xᵏ.
fn of_quadratic(b: &Scalar, c: &Scalar, k: usize, names: &Names) -> Option<Primitive> {
    let (two, u) = (Scalar::from(2_i64), x().pow(k));
    let discriminant = &(b * b) - &(&(&two * &two) * c);
    let (function, root) = match root(&-&discriminant) {
        Some(root) => (Operator::ARCTAN, root),
        None => (Operator::ARTANH, root(&discriminant)?),
    };
    let scale = &two / &(&root * &Scalar::from(k));
    let mut primitive = ZERO;
    if function == Operator::ARCTAN && b.parameters().is_empty() && c.parameters().is_empty() {
        let line = &u.scale(&two) + &Poly::new(vec![b.clone()]);
        add_angle(&mut primitive, scale, &line.scale(&root.inverse()), names);
    } else {
        let below = &u.scale(b) + &Poly::new(vec![&two * c]);
        primitive.functions.push(odd(function, scale, [&u.scale(&root), &below], names));
    }
    Some(primitive)
}
