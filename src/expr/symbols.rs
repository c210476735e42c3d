//! How the symbols in a scalar are written.

use super::{Expr, Names, Node, Operator, Term};
use crate::arith::{Component, Exponent, Integral, Poly, Product, Scalar, Symbol};

fn component_of(whole: Expr, component: Component, is_real: bool) -> Expr {
    match component {
        Component::Real if is_real => whole,
        Component::Real => Expr::apply(Operator::REAL_PART, [whole]),
        Component::Imaginary => Expr::apply(Operator::IMAGINARY_PART, [whole]),
    }
}

impl Names {
    fn symbol(&self, symbol: &Symbol) -> Expr {
        let is_real = || symbol.arguments().iter().all(Scalar::is_real);
        match symbol {
            Symbol::Radicand(base) => self.scalar(base),
            Symbol::EulerGamma => Expr::constant(Operator::EULER_GAMMA),
            Symbol::Pi => Expr::constant(Operator::PI),
            Symbol::Logarithm(argument) => Expr::apply(Operator::LN, [self.scalar(argument)]),
            Symbol::Arctangent(argument) => Expr::apply(Operator::ARCTAN, [self.scalar(argument)]),
            Symbol::Zeta { indices, .. } => {
                Expr::apply(Operator::ZETA, indices.iter().map(|&index| Expr::integer(index)))
            }
            Symbol::Polylogarithm { .. } if symbol.is_catalan() => {
                Expr::constant(Operator::CATALAN)
            }
            Symbol::Polylogarithm { weight, argument, component } => {
                let whole =
                    Expr::apply(Operator::LI, [Expr::number(weight), self.scalar(argument)]);
                component_of(whole, *component, is_real())
            }
            Symbol::Hyperlogarithm { letters, component } => {
                let letters = Expr::list(letters.iter().map(|letter| self.scalar(letter)));
                component_of(
                    Expr::apply(Operator::G, [letters, Expr::number(1)]),
                    *component,
                    is_real(),
                )
            }
            Symbol::Integral(integral, component) => {
                component_of(self.integral(integral), *component, !integral.branches)
            }
        }
    }

    /// A definite integral, or an evaluation if the outermost letter is like 1/x at its end ∞.
    fn integral(&self, Integral { word, end, branches }: &Integral) -> Expr {
        let letter = |(power, pole): &(usize, Vec<Scalar>)| {
            self.fraction(&Poly::monomial(Scalar::ONE, *power), &[(Poly::new(pole.clone()), 1)])
        };
        let nested =
            |word: &[_]| Expr::apply(Operator::NESTED, word.iter().map(|l| Expr::sum([letter(l)])));
        let diverges = end.is_none() && word[0].0 + 2 == word[0].1.len();
        let end = end.as_ref().map_or(Expr::constant(Operator::INFINITY), |end| self.scalar(end));
        let side = branches.then(|| Node::Text("above".into()).into());
        if diverges {
            return Expr::apply(Operator::EVALUATION, [nested(word), end].into_iter().chain(side));
        }
        let integrand = letter(&word[0]).times((word.len() > 1).then(|| nested(&word[1..])));
        Expr::apply(
            Operator::INTEGRAL,
            [Expr::sum([integrand]), Expr::number(0), end].into_iter().chain(side),
        )
    }

    /// `base` to a positive power.
    fn raised(&self, base: Expr, exponent: Exponent) -> Expr {
        match (*exponent.numer(), *exponent.denom()) {
            (whole, 1) => base.pow(whole),
            (1, 2) => Expr::apply(Operator::SQRT, [base]),
            (p, q) => Node::Power(base, self.scalar(&Scalar::ratio(p, q))).into(),
        }
    }

    /// Roots of one order share their sign, as in `sqrt(6)`.
    fn symbol_term(&self, product: &Product, coefficient: &Scalar) -> Term {
        let mut term = self.term(coefficient);
        term.numerator
            .extend(product.is_imaginary().then(|| Expr::constant(Operator::IMAGINARY_UNIT)));
        let (mut roots, mut others) = (Vec::<(Scalar, Exponent)>::new(), Vec::new());
        for (symbol, exponent) in product.powers().skip(product.is_imaginary().into()) {
            match (symbol, roots.iter_mut().find(|root| root.1 == exponent)) {
                (Symbol::Radicand(base), Some(root)) => root.0 = &root.0 * base,
                (Symbol::Radicand(base), None) => roots.push((base.clone(), exponent)),
                _ => others.push((self.symbol(symbol), exponent)),
            }
        }
        let roots = roots.iter().map(|(base, exponent)| (self.scalar(base), *exponent));
        for (base, exponent) in roots.chain(others) {
            match exponent > 0.into() {
                true => term.numerator.push(self.raised(base, exponent)),
                false => term.denominator.push(self.raised(base, -exponent)),
            }
        }
        term
    }

    /// A nonzero scalar with symbols. The real terms come first.
    pub(super) fn extended_term(&self, scalar: &Scalar) -> Term {
        let sum = |scalar: &Scalar, scale: &Scalar| {
            let mut terms = scalar.terms().into_owned();
            terms.sort_by_key(|term| term.0.is_imaginary());
            Term::bracket(terms.iter().map(|(p, c)| self.symbol_term(p, &(c * scale))).collect())
        };
        let Some(below) = scalar.symbol_denominator() else { return sum(scalar, &Scalar::ONE) };
        let scale = below.content().inverse();
        let (mut term, divisor) = (sum(scalar, &scale), sum(&below, &scale));
        term.negative ^= divisor.negative;
        term.denominator.extend(divisor.numerator);
        term
    }
}
