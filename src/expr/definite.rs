//! How the values of hyperexponential integrals are written.

use super::{Expr, Names, Node, Operator, Term};
use crate::arith::{Component, Definite, Integrand, Scalar, Special};

impl From<Special> for Operator {
    fn from(function: Special) -> Operator {
        match function {
            Special::Gamma => Operator::GAMMA,
            Special::Erf => Operator::ERF,
            Special::Erfi => Operator::ERFI,
            Special::Ei => Operator::EXPONENTIAL_INTEGRAL,
            Special::Si => Operator::SINE_INTEGRAL,
            Special::Ci => Operator::COSINE_INTEGRAL,
        }
    }
}

impl Names {
    fn integrand(&self, Integrand { powers, exponent: [above, below], wave }: &Integrand) -> Term {
        let mut term = powers.iter().fold(Term::default(), |term, (p, e)| {
            let mut base = self.polynomial(p, 0);
            if base[0].negative {
                base.reverse();
            }
            self.times_power(term, Expr::sum(base), e)
        });
        let part = |part: fn(&Scalar) -> Scalar| {
            let above = above.map(part);
            (!above.is_zero()).then(|| match below.degree() {
                0 => Expr::sum(self.polynomial(&above.scale(&below.leading().inverse()), 0)),
                _ => Expr::sum([self.fraction(&above, &[(below.clone(), 1)])]),
            })
        };
        let wave =
            wave.map(|wave| if wave == Component::Real { Operator::COS } else { Operator::SIN });
        let functions =
            [(Some(Operator::EXP), part(Scalar::real_part)), (wave, part(Scalar::imaginary_part))];
        term.numerator
            .extend(functions.into_iter().filter_map(|(f, g)| Some(Expr::apply(f?, [g?]))));
        term
    }

    /// A definite integral, or an evaluation where that would diverge.
    pub(super) fn definite(&self, definite: &Definite) -> Expr {
        let Definite { word, end, is_infinite, branches, converges } = definite;
        let nested = |word: &[Integrand]| {
            Expr::apply(Operator::NESTED, word.iter().map(|h| Expr::sum([self.integrand(h)])))
        };
        let infinity =
            Term { negative: end.is_negative(), ..Term::of(Expr::constant(Operator::INFINITY)) };
        let point = if *is_infinite { Expr::sum([infinity]) } else { self.scalar(end) };
        let integrand = || {
            Expr::sum([self
                .integrand(&word[0])
                .times((word.len() > 1).then(|| nested(&word[1..])))])
        };
        let (operator, arguments) = match converges {
            _ if !end.is_real() => (Operator::SUBSTITUTION, vec![nested(word), self.x(), point]),
            true => (Operator::INTEGRAL, vec![integrand(), Expr::number(0), point]),
            false => (Operator::EVALUATION, vec![nested(word), point]),
        };
        Expr::apply(
            operator,
            arguments.into_iter().chain(branches.then(|| Node::Text("above".into()).into())),
        )
    }
}
