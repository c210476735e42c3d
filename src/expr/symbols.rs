//! How the symbols in a scalar are written.

use std::collections::BTreeMap;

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
            Symbol::Arbitrary(own) => {
                Expr::apply(Operator::ARBITRARY, [Expr::number(own.number())])
            }
            Symbol::EulerGamma => Expr::constant(Operator::EULER_GAMMA),
            Symbol::Exponential(argument) => Expr::apply(Operator::EXP, [self.scalar(argument)]),
            Symbol::Pi => Expr::constant(Operator::PI),
            Symbol::Logarithm(argument) => Expr::apply(Operator::LN, [self.germ(argument)]),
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
            Symbol::Nested(arguments) => {
                let letters = Expr::list(arguments[1..].iter().map(|letter| self.scalar(letter)));
                Expr::apply(Operator::G, [letters, self.scalar(&arguments[0])])
            }
            Symbol::Special(function, argument) => {
                Expr::apply(Operator::from(*function), [self.scalar(argument)])
            }
            Symbol::Definite(definite, component) => {
                component_of(self.definite(definite), *component, definite.is_real())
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

    /// An irreducible that is positive near the origin, as in `1 - a`.
    fn germ(&self, p: &Scalar) -> Expr {
        let written = self.scalar(p);
        match written.node() {
            Node::Sum(terms) if !p.has_symbols() && terms[0].0 => {
                let mut terms: Vec<_> = terms.iter().rev().cloned().collect();
                terms.sort_by_key(|term| term.0);
                Node::Sum(terms).into()
            }
            _ => written,
        }
    }

    /// The terms of a sum of functions, with the rational function that several share taken out.
    fn collected(&self, terms: &[(Product, Scalar)]) -> Vec<Term> {
        let mut groups = BTreeMap::<Scalar, Vec<_>>::new();
        for (product, coefficient) in terms {
            let (number, function) = coefficient.split_number();
            groups.entry(function).or_default().push((product, number));
        }
        let term = |(function, group): (Scalar, Vec<(&Product, Scalar)>)| {
            if let [(product, number)] = &group[..] {
                return self.symbol_term(product, &(number * &function));
            }
            let numbers = Poly::new(group.iter().rev().map(|term| term.1.clone()).collect());
            let common = if function.is_one() { Scalar::ONE } else { numbers.primitive().0 };
            let sum =
                Expr::sum(group.iter().map(|(p, number)| self.symbol_term(p, &(number / &common))));
            self.term(&(&function * &common)).with_power(sum, 1)
        };
        groups.into_iter().map(term).collect()
    }

    /// Multiplies the numerator or the denominator by any power.
    pub fn times_power(&self, mut term: Term, base: Expr, exponent: &Scalar) -> Term {
        if let Some(whole) = exponent.to_i64() {
            return term.with_power(base, whole);
        }
        let divides = exponent.is_rational() && exponent.is_negative();
        let exponent = if divides { -exponent } else { exponent.clone() };
        let power = match exponent.to_small_ratio() {
            Some((1, 2)) => Expr::apply(Operator::SQRT, [base]),
            _ => Node::Power(base, self.scalar(&exponent)).into(),
        };
        if divides { &mut term.denominator } else { &mut term.numerator }.push(power);
        term
    }

    /// Roots of one order share their sign, as in `sqrt(6)`.
    fn symbol_term(&self, product: &Product, coefficient: &Scalar) -> Term {
        let mut term = self.term(coefficient);
        term.numerator
            .extend(product.is_imaginary().then(|| Expr::constant(Operator::IMAGINARY_UNIT)));
        let (mut roots, mut others) = (Vec::<(Scalar, Exponent)>::new(), Vec::new());
        let mut argument = Scalar::ZERO;
        for (symbol, exponent) in product.powers().skip(product.is_imaginary().into()) {
            match (symbol, roots.iter_mut().find(|root| root.1 == exponent)) {
                (Symbol::Radicand(base), Some(root)) => root.0 = &root.0 * base,
                (Symbol::Radicand(base), None) => roots.push((base.clone(), exponent)),
                _ if let Some(base) = symbol.radicand() => {
                    others.push((self.scalar(base), exponent))
                }
                (Symbol::Exponential(unit), _) => {
                    argument += &(unit * &Scalar::ratio(*exponent.numer(), *exponent.denom()))
                }
                _ => others.push((self.symbol(symbol), exponent)),
            }
        }
        let argument = Some(argument).filter(|argument| !argument.is_zero());
        others.extend(
            argument.map(|argument| (self.symbol(&Symbol::Exponential(argument)), 1.into())),
        );
        let roots = roots.iter().map(|(base, exponent)| (self.scalar(base), *exponent));
        roots.chain(others).fold(term, |term, (base, exponent)| {
            self.times_power(term, base, &Scalar::ratio(*exponent.numer(), *exponent.denom()))
        })
    }

    /// The terms of a scalar without a denominator, the real ones first. Phases become sines.
    fn symbol_terms(&self, scalar: &Scalar) -> Vec<Term> {
        if scalar.symbols().iter().any(|symbol| symbol.parameters().next().is_some())
            && scalar.waves().iter().all(|(angle, _)| angle.is_zero())
        {
            let mut terms = scalar.terms().into_owned();
            terms.sort_by_key(|term| term.0.is_imaginary());
            return self.collected(&terms);
        }
        let mut terms = Vec::new();
        for (angle, parts) in scalar.waves() {
            let waves = [Operator::COS, Operator::SIN]
                .map(|wave| (!angle.is_zero()).then(|| Expr::apply(wave, [self.scalar(&angle)])));
            for (part, wave) in parts.iter().zip(waves).take(if angle.is_zero() { 1 } else { 2 }) {
                terms.extend(part.terms().iter().map(|(product, c)| {
                    let mut term = self.symbol_term(product, c);
                    term.numerator.extend(wave.clone());
                    (product.is_imaginary(), term)
                }));
            }
        }
        terms.sort_by_key(|term| term.0);
        terms.into_iter().map(|term| term.1).collect()
    }

    /// A nonzero scalar with symbols.
    pub(super) fn extended_term(&self, scalar: &Scalar) -> Term {
        if let Some((negative, square)) = scalar.as_nested_root() {
            let root = Expr::apply(Operator::SQRT, [self.scalar(&square)]);
            return Term { negative, ..Term::default() }.with_power(root, 1);
        }
        let sum = |scalar: &Scalar| Term::bracket(self.symbol_terms(scalar));
        let Some(below) = scalar.symbol_denominator() else { return sum(scalar) };
        // Centred between its outermost phases, a sine or a cosine is real again.
        let terms = below.terms();
        let ends = [terms.first(), terms.last()]
            .map(|term| term.map_or(Scalar::ZERO, |term| term.0.exponent_of_e().imaginary_part()));
        let turn = (&(&(&ends[0] + &ends[1]) * &Scalar::ratio(-1, 2)) * &Scalar::i()).exponential();
        let turn = if (&below * &turn).real_part().is_zero() { &turn * &Scalar::i() } else { turn };
        let waves = (&below * &turn).waves().into_values().flatten().collect();
        let scale = &turn
            / &if below.has_phases() { Poly::new(waves).primitive().0 } else { below.content() };
        let above = Scalar::from_terms(scalar.terms().into_owned());
        let (mut term, divisor) = (sum(&(&above * &scale)), sum(&(&below * &scale)));
        term.negative ^= divisor.negative;
        term.numerator.extend(divisor.denominator);
        term.denominator.extend(divisor.numerator);
        term
    }
}
