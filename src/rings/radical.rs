//! The field C(x)[√p], for a square-free polynomial p.
//!
//! Canonical form: r + s/√p with rational r and s.

use std::cmp::Ordering;

use super::fractions::{Atom, Graded, PartialFractions, Pivots, Pole, Reduction, polynomial};
use super::{
    BaseRing, Basis, Factor, Quotient, RingOptions, SeriesFit, SeriesQuotient, Split, Summand,
    Vector,
};
use crate::arith::{Poly, Scalar};
use crate::diagnostic::{Diagnostic, Result};
use crate::expr::{Expr, Operator, Term};
use crate::series::Series;

/// The grade of the multiples of 1/√p.
const OVER_ROOT: u32 = 1;

struct Radical {
    space: Graded,
    radicand: Poly,
    written: Expr,
    /// The irreducible factors of p.
    branches: Vec<Pole>,
    /// 1/p.
    reciprocal: PartialFractions,
    /// For the rate −p′/(2p) of 1/√p. It leaves simple poles away from the roots of p, and powers
    /// below deg p − 1.
    reduction: Reduction,
}

pub fn build(options: RingOptions) -> Result<Box<dyn BaseRing>> {
    let mut space = Graded::new(options.names);
    if options.radicand.as_ref().is_some_and(|p| p.0.has_symbols()) {
        return Err(Diagnostic::error(
            "the radicand must have rational coefficients, or parameters",
        )
        .hint("the ring `hyperexponential` needs no radicand"));
    }
    let (radicand, written) = options.radicand.filter(|p| p.0.degree() > 0).ok_or_else(|| {
        Diagnostic::error("the radicand must be a polynomial of positive degree")
            .hint("for example `1 - x^2`")
    })?;
    let factors = space.fractions.factor(&radicand);
    if let Some((pole, _)) = factors.iter().find(|factor| factor.1 > 1) {
        let factor =
            Expr::sum(space.names.polynomial(&space.fractions.pole(*pole).primitive().1, 0));
        return Err(Diagnostic::error(format!(
            "the radicand is not square-free: `{factor}` is repeated"
        ))
        .hint("take the square out of the root"));
    }
    let reciprocal = space.fractions.power_product(&[(&polynomial(&radicand), -1)]);
    let slope = polynomial(&radicand.derivative().scale(&Scalar::ratio(-1, 2)));
    let rate = space.fractions.multiply(&slope, &reciprocal);
    let branches = factors.into_iter().map(|factor| factor.0).collect();
    let reduction = Reduction::new(&mut space.fractions, rate, Pivots::Poles);
    Ok(Box::new(Radical { space, radicand, written, branches, reciprocal, reduction }))
}

impl Radical {
    fn halves(&self, f: &Vector) -> (PartialFractions, PartialFractions) {
        (self.space.part(f, 0), self.space.part(f, OVER_ROOT))
    }

    fn join(&mut self, r: &PartialFractions, s: &PartialFractions) -> Vector {
        &self.space.vector(0, r) + &self.space.vector(OVER_ROOT, s)
    }

    /// (s/√p)·(t/√p).
    fn root_product(&mut self, s: &PartialFractions, t: &PartialFractions) -> PartialFractions {
        let product = self.space.fractions.multiply(s, t);
        self.space.fractions.multiply(&product, &self.reciprocal)
    }

    /// The root of a rational square times an odd power of p. Any other has no certain sign.
    fn root(&mut self, f: &PartialFractions) -> Option<PartialFractions> {
        let quotient = self.space.fractions.quotient(f);
        let degree = quotient.numerator.degree() as i64
            - quotient.denominator.iter().map(|(p, m)| (p.degree() * m) as i64).sum::<i64>();
        let odd = Some(degree / self.radicand.degree() as i64).filter(|power| power % 2 != 0)?;
        let (p, fractions) = (polynomial(&self.radicand), &mut self.space.fractions);
        let ratio = fractions.power_product(&[(f, 1), (&p, -odd)]).multiple_of(&Atom::ONE);
        let scale = ratio.filter(Scalar::is_rational)?.sqrt()?;
        Some(fractions.power_product(&[(&p, (odd + 1) / 2)]).scale(&scale))
    }

    fn sqrt(&mut self, argument: &Vector) -> Result<Vector> {
        let root = self.space.fraction(argument).and_then(|f| self.root(&f)).ok_or_else(|| {
            Diagnostic::error(format!(
                "this ring has only the root of its radicand, `{}`",
                self.written
            ))
            .hint("write the integrand with that root, or give this block another `radicand`")
        })?;
        Ok(self.space.vector(OVER_ROOT, &root))
    }

    /// s/√p as one fraction, with whole factors p moved into the power of the root.
    fn root_term(&self, s: &PartialFractions) -> Term {
        let Quotient { mut numerator, mut denominator } = self.space.fractions.quotient(s);
        let branches: Vec<_> =
            self.branches.iter().map(|&b| self.space.fractions.pole(b)).collect();
        let order = |p: &&Poly| denominator.iter().find(|d| d.0 == **p).map_or(0, |d| d.1);
        let below = branches.iter().map(order).min().unwrap_or(0);
        denominator.iter_mut().filter(|d| branches.contains(&&d.0)).for_each(|d| d.1 -= below);
        numerator = numerator.scale(&self.radicand.leading().pow(below as u64));
        let mut halves = -1 - 2 * below as i64;
        while let (quotient, rest) = numerator.div_rem(&self.radicand)
            && rest.is_zero()
        {
            (numerator, halves) = (quotient, halves + 2);
        }
        let root = match halves.abs() {
            1 => Expr::apply(Operator::SQRT, [self.written.clone()]),
            n => {
                let exponent = self.space.names.scalar(&Scalar::ratio(n, 2));
                crate::expr::Node::Power(self.written.clone(), exponent).into()
            }
        };
        self.space.names.fraction(&numerator, &denominator).with_power(root, halves.signum())
    }
}

impl BaseRing for Radical {
    fn symbol(&mut self, name: &str) -> Option<Vector> {
        self.space.symbol(name)
    }

    fn power(&mut self, f: &Vector, exponent: &Scalar) -> Option<Result<Vector>> {
        let Some((halves, 2)) = exponent.to_small_ratio() else {
            let hint = format!("only the radicand `{}` also has half-integer powers", self.written);
            return Some(Err(Diagnostic::error("an exponent must be an integer").hint(hint)));
        };
        Some(self.sqrt(f).and_then(|root| self.power_product(&[(root, halves)])))
    }

    fn multiply(&mut self, f: &Vector, g: &Vector) -> Vector {
        let ((a, b), (c, d)) = (self.halves(f), self.halves(g));
        let plain = &self.space.fractions.multiply(&a, &c) + &self.root_product(&b, &d);
        let rooted =
            &self.space.fractions.multiply(&a, &d) + &self.space.fractions.multiply(&b, &c);
        self.join(&plain, &rooted)
    }

    fn invert(&mut self, f: &Vector) -> Result<Vector> {
        let (r, s) = self.halves(f);
        if s.is_zero() {
            let inverse = self.space.fractions.power_product(&[(&r, -1)]);
            return Ok(self.join(&inverse, &s));
        }
        let norm = &self.space.fractions.multiply(&r, &r) - &self.root_product(&s, &s);
        let [r, s] =
            [r, -&s].map(|half| self.space.fractions.power_product(&[(&half, 1), (&norm, -1)]));
        Ok(self.join(&r, &s))
    }

    fn derive(&mut self, f: &Vector) -> Vector {
        let (r, s) = self.halves(f);
        let (r, s) = (
            self.space.fractions.derive(&r),
            self.space.fractions.twisted_derivative(self.reduction.rate(), &s),
        );
        self.join(&r, &s)
    }

    fn split(&mut self, f: &Vector) -> Split {
        let (r, s) = self.halves(f);
        let (plain, rooted) =
            (self.space.fractions.split(&r), self.reduction.split(&mut self.space.fractions, s));
        Split {
            quasi_integral: self.join(&plain.0, &rooted.0),
            remainder: self.join(&plain.1, &rooted.1),
        }
    }

    fn compare(&self, a: Basis, b: Basis) -> Ordering {
        let ((g, s), (h, t)) = (self.space.atom(a), self.space.atom(b));
        g.cmp(&h).then_with(|| self.space.fractions.compare(s, t))
    }

    fn terms(&self, f: &Vector) -> Vec<Term> {
        let (r, s) = self.halves(f);
        let rooted = (!s.is_zero()).then(|| self.root_term(&s));
        rooted.into_iter().chain(self.space.fractions.terms(&r, &self.space.names)).collect()
    }

    fn summands(&self, f: &Vector) -> Vec<Summand> {
        let summands = self.space.parts(f).into_iter().rev().map(|(grade, r)| {
            let root = (grade == OVER_ROOT)
                .then(|| (Factor::SquareRoot(self.radicand.clone().into()), -1));
            Summand {
                coefficient: self.space.fractions.quotient(&r),
                factors: Vec::from_iter(root),
            }
        });
        summands.collect()
    }

    fn polynomial(&mut self, p: &Poly) -> Option<Vector> {
        Some(self.space.vector(0, &polynomial(p)))
    }

    fn series_fit(&self) -> Result<SeriesFit> {
        Ok(SeriesFit::Embeds)
    }

    fn expand(&self, basis: Basis, terms: i64) -> Result<SeriesQuotient> {
        let (grade, atom) = self.space.atom(basis);
        if grade != OVER_ROOT {
            return Ok(self.space.expand(atom, &Series::constant(Scalar::ONE)));
        }
        let at_zero = self.radicand.coefficient(0);
        let root = at_zero.sqrt().filter(|root| !root.is_zero()).ok_or_else(|| {
            let (p, value) = (self.written.clone(), self.space.names.scalar(&at_zero));
            Diagnostic::error(format!(
                "`sqrt({p})` has no series at 0: the radicand is {value} there, not a nonzero square in the constant field"
            ))
            .hint("the closures `free`, `quasi`, `shuffle` and `multiplicative` need no series")
        })?;
        let rate = (&self.radicand.derivative().scale(&Scalar::ratio(-1, 2)), &self.radicand);
        Ok(self
            .space
            .expand(atom, &Series::with_logarithmic_derivative(root.inverse(), rate, terms)))
    }

    fn quotient(&self, f: &Vector) -> Option<Quotient> {
        self.space.quotient(f)
    }
}
