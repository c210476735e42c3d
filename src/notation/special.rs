//! The names of integrals of letters that are not rational, such as erf and arcsin.

use super::coefficients::{ascending, ratio};
use super::forms::{Primitive, x};
use crate::arith::{Component, Integrand, Poly, Scalar, Special, Symbol};
use crate::expr::{Expr, Names, Operator, Term};
use crate::maps::{Numbers, sign};

fn root(square: &Scalar) -> Option<Scalar> {
    square.raise(&Scalar::ratio(1, 2))
}

/// The sign as a number, and the absolute value.
fn signed(real: &Scalar) -> Option<(Scalar, Scalar)> {
    let unit = Scalar::from(sign(real).ok()? as i64);
    Some((unit.clone(), real * &unit))
}

struct Builder<'a> {
    names: &'a Names,
    numbers: Numbers,
    primitive: Primitive,
}

/// The integral of `scale`·h without a constant term at 0, if it has a name.
pub fn primitive(scale: &Scalar, h: &Integrand, names: &Names) -> Option<Primitive> {
    let primitive = Primitive { constant: Scalar::ZERO, functions: Vec::new() };
    let mut builder = Builder { names, numbers: Numbers::default(), primitive };
    let [above, below] = &h.exponent;
    let g = Some(above.scale(&below.leading().inverse())).filter(|_| below.degree() == 0)?;
    h.powers.iter().all(|power| power.0.is_real()).then_some(())?;
    let exponents: Option<Vec<_>> =
        h.powers.iter().map(|(p, e)| Some((p, (e + e).to_i64()?))).collect();
    match (&exponents?[..], g.degree(), h.wave) {
        ([], 2, None) => builder.gaussian(scale, &g),
        ([(p, -2)], 1, _) if p.degree() == 1 => builder.over_line(scale, &g.leading(), p, h.wave),
        ([(p, -1)], 0, _) if p.degree() == 2 => builder.over_root(scale, p),
        ([(first, -1), (p, halves @ (-1 | -2))], 0, _) if **first == x() && p.degree() == 1 => {
            builder.in_root_of_x(scale, p, *halves == -1)
        }
        ([(first, -2), (p, -1)], 0, _) if **first == x() && p.degree() <= 2 => {
            builder.with_pole(scale, p)
        }
        _ => None,
    }?;
    Some(builder.primitive)
}

impl Builder<'_> {
    fn add(&mut self, scale: Scalar, function: Operator, argument: Term) {
        self.primitive.functions.push((scale, Expr::apply(function, [Expr::sum([argument])])));
    }

    fn line(&self, p: &Poly) -> Term {
        ratio(p, &Poly::one(), self.names)
    }

    fn square_root(&self, p: &Poly) -> Expr {
        Expr::apply(Operator::SQRT, [Expr::sum(ascending(p, self.names))])
    }

    /// scale·f(line), less its constant term.
    fn add_special(&mut self, scale: Scalar, function: Special, line: &Poly) -> Option<()> {
        let start = match function {
            Special::Ei | Special::Ci if line.coefficient(0).is_zero() => {
                let logarithm =
                    self.numbers.logarithm(&signed(&line.leading())?.1, self.names).ok()?;
                &logarithm + &Scalar::symbol(Symbol::EulerGamma)
            }
            _ => self.numbers.special(function, &line.coefficient(0)).ok()?,
        };
        self.primitive.constant -= &(&scale * &start);
        self.add(scale, function.into(), self.line(line));
        Some(())
    }

    fn gaussian(&mut self, scale: &Scalar, g: &Poly) -> Option<()> {
        let (a, half) = (g.leading(), Scalar::ratio(1, 2));
        let ((unit, size), centre) = (signed(&a)?, &(&g.coefficient(1) * &half) / &a);
        let factor = &(&Scalar::symbol_power(Symbol::Pi, (1, 2).into()) * &half)
            * &(&-&a * &centre.pow(2)).exponential();
        let (root, function) =
            (root(&size)?, if unit.is_negative() { Special::Erf } else { Special::Erfi });
        self.add_special(
            &(scale * &factor) / &root,
            function,
            &Poly::new(vec![centre, Scalar::ONE]).scale(&root),
        )
    }

    fn over_line(
        &mut self,
        scale: &Scalar,
        rate: &Scalar,
        p: &Poly,
        wave: Option<Component>,
    ) -> Option<()> {
        let (scale, distance) = (scale / &p.leading(), p.monic());
        let factor = (&-rate * &distance.coefficient(0)).exponential();
        let Some(wave) = wave else {
            return self.add_special(&scale * &factor, Special::Ei, &distance.scale(rate));
        };
        let (unit, speed) =
            signed(&rate.imaginary_part()).filter(|_| rate.real_part().is_zero())?;
        let part = |z: &Scalar| {
            &scale * &if wave == Component::Real { z.real_part() } else { z.imaginary_part() }
        };
        let positive = p.scale(&(&speed / &signed(&p.leading())?.1));
        self.add_special(part(&factor), Special::Ci, &positive)?;
        self.add_special(
            part(&(&(&factor * &unit) * &Scalar::i())),
            Special::Si,
            &distance.scale(&speed),
        )
    }

    /// ∫1/√p for a quadratic.
    fn over_root(&mut self, scale: &Scalar, p: &Poly) -> Option<()> {
        let ((unit, size), [c, b]) = (signed(&p.leading())?, [0, 1].map(|k| p.coefficient(k)));
        let (scale, discriminant) =
            (scale / &root(&size)?, &b.pow(2) - &(&(&p.leading() * &c) * &4_i64.into()));
        let (opposite, width) = signed(&discriminant)?;
        if opposite == unit {
            let below = Expr::sum([self.names.term(&root(&c)?), Term::of(self.square_root(p))]);
            let argument = self.line(&x().scale(&root(&size)?)).with_power(below, -1);
            self.add(&scale + &scale, Operator::ARTANH, argument);
            return Some(());
        }
        let line = p.derivative().scale(&(&unit / &root(&width)?));
        // arcsin z is ln(i·z + √(1 − z²))/i.
        let (turn, function) = if unit.is_negative() {
            (Scalar::i(), Operator::ARCSIN)
        } else {
            (Scalar::ONE, Operator::ARSINH)
        };
        let start = &line.coefficient(0) * &turn;
        let start = &start + &root(&(&Scalar::ONE + &start.pow(2)))?;
        self.primitive.constant -=
            &(&(&scale / &turn) * &self.numbers.logarithm(&start, self.names).ok()?);
        self.add(scale, function, self.line(&line));
        Some(())
    }

    /// ∫1/(√x·p) or ∫1/(√x·√p) for a line.
    fn in_root_of_x(&mut self, scale: &Scalar, p: &Poly, has_root: bool) -> Option<()> {
        let ((unit, size), start) = (signed(&p.leading())?, p.coefficient(0));
        let function = match (has_root, unit.is_negative()) {
            (true, true) => Operator::ARCSIN,
            (true, false) => Operator::ARSINH,
            (false, true) => Operator::ARTANH,
            (false, false) => Operator::ARCTAN,
        };
        let divisor = root(&if has_root { size.clone() } else { &size * &start })?;
        let argument =
            Expr::apply(Operator::SQRT, [Expr::sum([self.line(&x().scale(&(&size / &start)))])]);
        self.add(&(scale + scale) / &divisor, function, Term::of(argument));
        Some(())
    }

    /// ∫1/(x·√p), where p has a degree of at most 2.
    fn with_pole(&mut self, scale: &Scalar, p: &Poly) -> Option<()> {
        let (root, half) = (root(&p.coefficient(0))?, Scalar::ratio(1, 2));
        let rational = Poly::new(vec![p.coefficient(0), &p.coefficient(1) * &half]);
        let below = ascending(&rational, self.names)
            .into_iter()
            .chain([self.names.term(&root).times([self.square_root(p)])]);
        self.primitive.constant += &(&(scale / &root)
            * &self.numbers.logarithm(&(&p.coefficient(0) / &half), self.names).ok()?);
        self.add(
            -&(scale / &root),
            Operator::LN,
            Term::default().with_power(Expr::sum(below), 1).with_power(self.names.x(), -1),
        );
        Some(())
    }
}
